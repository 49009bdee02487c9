//! Calls of the library's intrinsic functions, which have no Scala body and get their meaning here.
//!
//! This module has those of the specification language, such as `choose`, `forall` and `passes`. The operations of the
//! collections are in `collections`.

use ferritic_frontend::tree::walk::children;
use ferritic_frontend::tree::{
    Call, Expr, ExprKind as E, FloatOperation, Intrinsic, SpecialFunction, StringOperation, VariableId,
};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    FloatOp, FloatType, Kind, Param, Primitive, Rewriter, Substitution, Term, TermKind, Type, Var,
};

use super::Lowering;
use super::clauses::SignatureClauses;
use super::terms::{ascribed, assume, failure, fold, sequence, tuple, with_value};
use super::types::{indexed, where_defined};
use crate::action::{called_with_variables, is_variable, operands, unwrapped};
use crate::assumption::AssumptionReason;
use crate::errors::{Construct, Fallible, LoweringError, error_at, unsupported};

impl Lowering<'_> {
    pub(super) fn intrinsic_call(&mut self, intrinsic: Intrinsic, call: &Call, whole: &Expr) -> Fallible<Term> {
        let operands: Vec<&Expr> = operands(call).collect();
        match intrinsic {
            Intrinsic::Special(function) => self.special_call(function, &operands, whole),
            Intrinsic::Float(operation) => self.primitive_call(float_primitive(operation), &operands, whole.span),
            Intrinsic::String(operation) => self.primitive_call(string_primitive(operation), &operands, whole.span),
            Intrinsic::Set(operation) => self.collection_call(intrinsic, &operands, whole)?.on_set(operation),
            Intrinsic::Bag(operation) => self.collection_call(intrinsic, &operands, whole)?.on_bag(operation),
            Intrinsic::Map(operation) => self.collection_call(intrinsic, &operands, whole)?.on_map(operation),
            Intrinsic::Array(operation) => self.collection_call(intrinsic, &operands, whole)?.on_array(operation),
            Intrinsic::MutableMap(operation) => {
                self.collection_call(intrinsic, &operands, whole)?.on_mutable_map(operation)
            }
            Intrinsic::ListOf => self.collection_call(intrinsic, &operands, whole)?.list_of(&self.data),
            Intrinsic::Collection(_) | Intrinsic::Real | Intrinsic::Marker | Intrinsic::Syntax(_) => {
                unsupported(whole.span, Construct::IntrinsicCall(intrinsic))
            }
        }
    }

    fn primitive_call(&mut self, primitive: Primitive, operands: &[&Expr], span: Span) -> Fallible<Term> {
        let operands = operands.iter().map(|operand| self.expr(operand)).collect::<Fallible<_>>()?;
        Ok(Term::primitive(primitive, operands, span))
    }

    /// The library's declaration of each function fixes how many operands it has.
    fn special_call(&mut self, function: SpecialFunction, operands: &[&Expr], whole: &Expr) -> Fallible<Term> {
        let span = whole.span;
        match function {
            SpecialFunction::Error => Ok(failure(self.type_of(whole)?, Kind::Assertion, span)),
            SpecialFunction::Assume => {
                self.assumptions.record(&self.scope.definition(), AssumptionReason::Assume, span);
                Ok(assume(self.expr(by_name_code(operands[0]))?, span))
            }
            // The values of the core never change, so each is its own copy and its own past.
            SpecialFunction::Old | SpecialFunction::Snapshot | SpecialFunction::FreshCopy => self.expr(operands[0]),
            SpecialFunction::Reveal => self.revealed(by_name_code(operands[0])),
            SpecialFunction::Unfold => Ok(sequence(self.revealed(by_name_code(operands[0]))?, Term::unit(span))),
            SpecialFunction::SameClass => self.same_class(operands[0], whole),
            SpecialFunction::SameObject => Ok(assume(self.expr(operands[0])?, span)),
            SpecialFunction::Wrapping => self.with_wrapping(|this| this.expr(by_name_code(operands[0]))),
            SpecialFunction::Forall => {
                let (params, body) = self.predicate(operands[0])?;
                Ok(Term::new(TermKind::ForAll(params, body), span))
            }
            SpecialFunction::Choose => self.choose(operands[0], span),
            SpecialFunction::IndexedAt => self.at_index(operands[0], operands[1]),
            SpecialFunction::Passes => self.passes(operands[0], operands[1], operands[2]),
            SpecialFunction::Partial => self.partial_function(operands[0], whole),
            // The state pass removes each `swap` that it can see.
            SpecialFunction::Swap => unsupported(span, Construct::IntrinsicCall(Intrinsic::Special(function))),
        }
    }

    /// Two choices are known to agree only if one `choose` of the source makes both, for the same arguments of the
    /// functions around it. So the predicate mentions those, in a binding that it does not use.
    fn choose(&mut self, predicate: &Expr, span: Span) -> Fallible<Term> {
        let (params, body) = self.predicate(predicate)?;
        let (param, body) = tupled(params, body);
        let label = self.choices.label(self.scope.definition(), span);
        let mut occasion = vec![Term::int(label.function, span), Term::int(label.number, span)];
        occasion.extend(self.scope.parameters().iter().map(|parameter| Term::var(*parameter, span)));
        let body = Term::bind(Var::fresh("occasion"), None, tuple(occasion, span), body);
        Ok(Term::new(TermKind::Choose(param, body), span))
    }

    /// `indexedAt(index, value)`
    fn at_index(&mut self, index: &Expr, value: &Expr) -> Fallible<Term> {
        let index = self.expr(index)?;
        let inner = unwrapped(value);
        if let E::New(args) = &inner.kind {
            return self.new_instance(args, inner, Some(index));
        }
        Ok(ascribed(self.expr(value)?, indexed(&self.type_of(value)?, index)?))
    }

    /// A call, or a local value that is bound to one, with the callee's body made visible to the proof.
    fn revealed(&mut self, call: &Expr) -> Fallible<Term> {
        let mut term = self.expr(unwrapped(call))?;
        if let Some(bound) = term.as_var().and_then(|var| self.scope.call_bound_to(var)) {
            // An empty substitution gives the second copy binders of its own.
            term = Substitution::default().term(bound);
        }
        Ok(Term::primitive(Primitive::Reveal, vec![term], call.span))
    }

    /// A cast that the state pass knows to succeed, as writing to an object does not change its class.
    fn same_class(&mut self, value: &Expr, whole: &Expr) -> Fallible<Term> {
        let span = whole.span;
        with_value(self.expr(value)?, |object| {
            let has_class = self.type_test(&object, &value.ty, &whole.ty, span)?;
            Ok(sequence(assume(has_class, span), self.cast(object, &value.ty, &whole.ty, span)?))
        })
    }

    /// The parameters and the body of a function value. One that is not a lambda is applied to new parameters.
    fn predicate(&mut self, predicate: &Expr) -> Fallible<(Vec<Param>, Term)> {
        let ty = self.type_of(predicate)?;
        if let E::Lambda(params, body) = &unwrapped(predicate).kind {
            return Ok((self.params(params)?, self.expr(body)?));
        }
        let Type::Pi(signature) = ty else { return unsupported(predicate.span, Construct::Predicate) };
        let params: Vec<Param> =
            signature.params.iter().map(|param| Param::new(Var::fresh("x"), param.ty.clone())).collect();
        let args = params.iter().map(|param| Term::var(param.var, predicate.span)).collect();
        Ok((params, Term::new(TermKind::Apply(self.expr(predicate)?, args), predicate.span)))
    }

    /// `(input, output) passes { case .. => expected }`. An input that no case lists passes.
    fn passes(&mut self, input: &Expr, output: &Expr, examples: &Expr) -> Fallible<Term> {
        let without_cases = || unsupported(examples.span, Construct::PassesWithoutCases);
        let E::Lambda(params, body) = &unwrapped(examples).kind else { return without_cases() };
        let E::Match(scrutinee, cases) = &unwrapped(body).kind else { return without_cases() };
        let [param] = params[..] else { return without_cases() };
        let input = self.expr(input)?;
        let output = self.expr(output)?;
        let var = self.scope.bind(param);
        let is_expected = with_value(output, |output| {
            let unlisted = Term::bool(true, examples.span);
            self.match_or(scrutinee, cases, unlisted, &Type::Bool, |this, case| {
                Ok(this.expr(&case.body)?.equals(output.clone()))
            })
        })?;
        Ok(Term::bind(var, None, input, is_expected))
    }

    /// `PartialFunction(f)` pairs the test for a lambda's domain with the lambda, restricted to that domain.
    fn partial_function(&mut self, function: &Expr, whole: &Expr) -> Fallible<Term> {
        let span = whole.span;
        let E::Lambda(params, body) = &unwrapped(function).kind else {
            return Err(error_at(function.span, LoweringError::PartialFunctionWithoutLambda));
        };
        let (param, test) = self.domain_test(params, body, span)?;
        let is_defined = Var::fresh("pre");
        let domain = where_defined(is_defined, param.ty.clone(), span);
        let (argument, result) = tupled(self.params(params)?, self.expr(body)?);
        let restricted = Term::new(TermKind::Lambda(vec![Param::new(argument.var, domain)], result), function.span);
        let pair = fold(&self.type_of(whole)?, 0, vec![Term::var(is_defined, span), restricted], span)?;
        Ok(Term::bind(is_defined, None, Term::new(TermKind::Lambda(vec![param], test), span), pair))
    }

    /// A lambda is defined where one of its cases applies, where the method that it stands for may be called, or else
    /// where its `require`s hold.
    fn domain_test(&mut self, params: &[VariableId], body: &Expr, span: Span) -> Fallible<(Param, Term)> {
        let params = self.params(params)?;
        if let E::Match(scrutinee, cases) = &unwrapped(body).kind
            && children(self.scala, scrutinee).into_iter().all(is_variable)
        {
            let applies = self
                .match_or(scrutinee, cases, Term::bool(false, span), &Type::Bool, |_, _| Ok(Term::bool(true, span)))?;
            return Ok(tupled(params, applies));
        }
        let requires = if let Some(call) = called_with_variables(body) {
            let arguments = self.arguments(call, span)?;
            self.signature_at(call.function, &arguments.types, &arguments.values)?.requires
        } else {
            self.preconditions(&SignatureClauses::of(body), Kind::Precondition)?
        };
        let all_hold = requires.into_iter().fold(Term::bool(true, span), |all, next| all.and(next.holds));
        Ok(tupled(params, all_hold))
    }
}

/// The code of a by-name argument, or any other argument as it is.
pub fn by_name_code(argument: &Expr) -> &Expr {
    if let E::Lambda(params, body) = &argument.kind
        && params.is_empty()
    {
        return body;
    }
    argument
}

/// Turns a function of several parameters into a function of one tuple.
fn tupled(mut params: Vec<Param>, mut body: Term) -> (Param, Term) {
    if params.len() == 1 {
        return (params.remove(0), body);
    }
    let span = body.span();
    let tuple = Param::new(Var::fresh("tuple"), Type::Sigma(Substitution::default().telescope(&params).into()));
    for (at, param) in params.iter().enumerate().rev() {
        body = Term::bind(param.var, None, Term::var(tuple.var, span).project(at), body);
    }
    (tuple, body)
}

fn float_primitive(operation: FloatOperation) -> Primitive {
    match operation {
        FloatOperation::Same => Primitive::Equal,
        FloatOperation::IsNaN => Primitive::Float(FloatOp::IsNaN),
        FloatOperation::IsInfinite => Primitive::Float(FloatOp::IsInfinite),
        FloatOperation::Abs => Primitive::Float(FloatOp::Absolute),
        FloatOperation::Sqrt => Primitive::Float(FloatOp::SquareRoot),
        FloatOperation::Floor => Primitive::Float(FloatOp::Floor),
        FloatOperation::Ceil => Primitive::Float(FloatOp::Ceiling),
        FloatOperation::Rint => Primitive::Float(FloatOp::Nearest),
        FloatOperation::Encode => Primitive::Float(FloatOp::Encode),
        FloatOperation::DecodeFloat => Primitive::Float(FloatOp::Decode(FloatType::F32)),
        FloatOperation::DecodeDouble => Primitive::Float(FloatOp::Decode(FloatType::F64)),
    }
}

fn string_primitive(operation: StringOperation) -> Primitive {
    match operation {
        StringOperation::Length => Primitive::StringLength,
        StringOperation::Substring => Primitive::Substring,
        StringOperation::Code => Primitive::StringCode,
        StringOperation::OfChar => Primitive::CharString,
    }
}
