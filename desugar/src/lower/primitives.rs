//! Calls of the library's `@primitive` functions.

use ferritic_frontend::tree::{
    ArrayOperation, BagOperation, Call, Expr, ExprKind as E, FloatOperation, Intrinsic, MapOperation,
    MutableMapOperation, SetOperation, SpecialFunction, StringOperation, VariableId,
};
use ferritic_source::{Diagnostic, Span};
use ferritic_systemfr::syntax::{
    BitsType, FloatOp, FloatType, Kind, Param, Primitive as P, Rewriter, Substitution, Term, TermKind, Type, Var,
};

use super::Lowering;
use super::contracts::Contracts;
use super::conversions::{ascribed, failure, sharing};
use super::data::{fold, indexed, partial_function};
use crate::{Lowered, unsupported};

/// Those that are one core primitive on the same operands.
const DIRECT: &[(Intrinsic, P)] = &[
    (Intrinsic::Set(SetOperation::Add), P::SetAdd),
    (Intrinsic::Set(SetOperation::Remove), P::SetRemove),
    (Intrinsic::Set(SetOperation::Contains), P::SetContains),
    (Intrinsic::Set(SetOperation::Union), P::SetUnion),
    (Intrinsic::Set(SetOperation::Intersection), P::SetIntersection),
    (Intrinsic::Set(SetOperation::Difference), P::SetDifference),
    (Intrinsic::Set(SetOperation::Subset), P::Subset),
    (Intrinsic::Bag(BagOperation::Count), P::BagCount),
    (Intrinsic::Bag(BagOperation::Union), P::BagUnion),
    (Intrinsic::Bag(BagOperation::Intersection), P::BagIntersection),
    (Intrinsic::Bag(BagOperation::Difference), P::BagDifference),
    (Intrinsic::Map(MapOperation::Updated), P::MapUpdated),
    (Intrinsic::Map(MapOperation::Removed), P::MapRemoved),
    (Intrinsic::Map(MapOperation::Contains), P::MapContains),
    (Intrinsic::Map(MapOperation::Get), P::MapGet),
    (Intrinsic::Map(MapOperation::Union), P::MapUnion),
    (Intrinsic::Array(ArrayOperation::Length), P::ArrayLength),
    (Intrinsic::Array(ArrayOperation::Get), P::ArrayGet),
    (Intrinsic::Array(ArrayOperation::Updated), P::ArrayUpdated),
    (Intrinsic::Float(FloatOperation::Same), P::Equal),
    (Intrinsic::Float(FloatOperation::IsNaN), P::Float(FloatOp::IsNaN)),
    (Intrinsic::Float(FloatOperation::IsInfinite), P::Float(FloatOp::IsInfinite)),
    (Intrinsic::Float(FloatOperation::Abs), P::Float(FloatOp::Absolute)),
    (Intrinsic::Float(FloatOperation::Sqrt), P::Float(FloatOp::SquareRoot)),
    (Intrinsic::Float(FloatOperation::Floor), P::Float(FloatOp::Floor)),
    (Intrinsic::Float(FloatOperation::Ceil), P::Float(FloatOp::Ceiling)),
    (Intrinsic::Float(FloatOperation::Rint), P::Float(FloatOp::Nearest)),
    (Intrinsic::Float(FloatOperation::Encode), P::Float(FloatOp::Encode)),
    (Intrinsic::Float(FloatOperation::DecodeFloat), P::Float(FloatOp::Decode(FloatType::F32))),
    (Intrinsic::Float(FloatOperation::DecodeDouble), P::Float(FloatOp::Decode(FloatType::F64))),
    (Intrinsic::String(StringOperation::Length), P::StringLength),
    (Intrinsic::String(StringOperation::Substring), P::Substring),
];

fn peeled(expr: &Expr) -> &Expr {
    match &expr.kind {
        E::Upcast(inner) => peeled(inner),
        E::Block(statements, result) if statements.is_empty() => peeled(result),
        _ => expr,
    }
}

/// The code of a by-name argument, or any other argument as it is.
fn forced(argument: &Expr) -> &Expr {
    match &argument.kind {
        E::Lambda(params, body) if params.is_empty() => body,
        _ => argument,
    }
}

fn element_types(collection: &Type) -> Vec<Type> {
    match collection {
        Type::Set(element) | Type::Bag(element) | Type::Array(element) => vec![Type::clone(element)],
        Type::Map(parts) => parts.to_vec(),
        Type::Sigma(mutable_map) => element_types(&mutable_map[0].ty),
        _ => Vec::new(),
    }
}

/// The two halves of a pair, for code that uses each once and in order.
fn with_halves(pair: Term, body: impl FnOnce(Term, Term) -> Term) -> Lowered<Term> {
    match pair.kind() {
        TermKind::Tuple(halves) => Ok(body(halves[0].clone(), halves[1].clone())),
        _ => sharing(pair, |pair| Ok(body(pair.clone().project(0), pair.project(1)))),
    }
}

impl Lowering<'_> {
    pub(super) fn primitive(&mut self, intrinsic: Intrinsic, call: &Call, whole: &Expr) -> Lowered<Term> {
        let span = whole.span;
        let operands: Vec<&Expr> = call.receiver.as_deref().into_iter().chain(&call.args).collect();
        match (intrinsic, &operands[..]) {
            (Intrinsic::Special(SpecialFunction::Error), _) => Ok(failure(self.type_of(whole)?, Kind::Assertion, span)),
            (Intrinsic::Special(SpecialFunction::Assume), [condition, ..]) => {
                self.trust(&self.current.clone(), crate::AssumptionReason::Assume, span);
                Ok(Term::primitive(P::Assume, vec![self.expr(forced(condition))?], span))
            }
            // Values do not change, so each is its own copy and its own past.
            (
                Intrinsic::Special(SpecialFunction::Old)
                | Intrinsic::Special(SpecialFunction::Snapshot)
                | Intrinsic::Special(SpecialFunction::FreshCopy)
                | Intrinsic::Array(ArrayOperation::Clone)
                | Intrinsic::MutableMap(MutableMapOperation::Duplicate),
                [value],
            ) => self.expr(value),
            (Intrinsic::Special(SpecialFunction::Reveal), [call]) => self.revealed(forced(call)),
            (Intrinsic::Special(SpecialFunction::Unfold), [call]) => {
                Ok(Term::bind(Var::fresh("_"), None, self.revealed(forced(call))?, Term::unit(span)))
            }
            (Intrinsic::Special(SpecialFunction::SameClass), [value]) => self.same_class(value, whole),
            (Intrinsic::Special(SpecialFunction::Wrapping), [body]) => {
                self.wrapping(true, |this| this.expr(forced(body)))
            }
            (Intrinsic::Special(SpecialFunction::Forall), [predicate]) => {
                self.predicate(predicate).map(|(params, body)| Term::new(TermKind::ForAll(params, body), span))
            }
            (Intrinsic::Special(SpecialFunction::Choose), [predicate]) => {
                let (param, body) = self.predicate(predicate).map(|(params, body)| tupled(params, body))?;
                // Two choices are the same only if they are made in one place, for the same arguments.
                let inputs = self.parameters.iter().map(|input| Term::var(*input, span));
                let occasion = [Term::int(span.file.0, span), Term::int(span.start, span)].into_iter().chain(inputs);
                let body = Term::bind(
                    Var::fresh("occasion"),
                    None,
                    Term::new(TermKind::Tuple(occasion.collect()), span),
                    body,
                );
                Ok(Term::new(TermKind::Choose(param, body), span))
            }
            (Intrinsic::Special(SpecialFunction::IndexedAt), [index, value]) => {
                let index = self.expr(index)?;
                match &peeled(value).kind {
                    E::New(args) => self.new_instance(args, peeled(value), Some(index)),
                    _ => Ok(ascribed(self.expr(value)?, indexed(&self.type_of(value)?, index)?)),
                }
            }
            (Intrinsic::Special(SpecialFunction::Passes), [input, output, examples]) => {
                self.passes(input, output, examples)
            }
            (Intrinsic::Special(SpecialFunction::Partial), [function]) => self.partial(function, whole),
            _ => self.on_collection(intrinsic, &operands, whole),
        }
    }

    fn on_collection(&mut self, intrinsic: Intrinsic, operands: &[&Expr], whole: &Expr) -> Lowered<Term> {
        let span = whole.span;
        let builds = intrinsic.is_constructor();
        let collection = self.type_of(operands.first().filter(|_| !builds).unwrap_or(&whole))?;
        let on =
            |primitive, operands| Term::new(TermKind::Primitive(primitive, element_types(&collection), operands), span);
        let written = operands.iter().flat_map(|operand| match &operand.kind {
            E::Repeated(elements) => elements.iter().collect(),
            E::Lambda(..) if intrinsic == Intrinsic::Array(ArrayOperation::Fill) => vec![forced(operand)],
            _ => vec![*operand],
        });
        let written: Vec<&Expr> = written.collect();
        let mut terms = written.into_iter().map(|operand| self.expr(operand)).collect::<Lowered<Vec<Term>>>()?;
        if let Some((_, primitive)) = DIRECT.iter().find(|(known, _)| *known == intrinsic) {
            return Ok(on(*primitive, terms));
        }
        let pair = |first, second| Term::new(TermKind::Tuple(vec![first, second]), span);
        match intrinsic {
            Intrinsic::Set(SetOperation::Of) => Ok(on(P::SetOf, terms)),
            Intrinsic::Array(ArrayOperation::Of) => Ok(on(P::ArrayOf, terms)),
            Intrinsic::Array(ArrayOperation::Fill)
                if matches!(terms[1].kind(), TermKind::Var(_) | TermKind::Literal(_)) =>
            {
                Ok(on(P::ArrayFill, terms))
            }
            // The element of an empty array is never evaluated.
            Intrinsic::Array(ArrayOperation::Fill) => sharing(terms.remove(0), |length| {
                let is_empty = length.clone().equals(Term::bits(BitsType::INT, 0, span));
                Ok(Term::conditional(
                    is_empty,
                    on(P::ArrayOf, Vec::new()),
                    on(P::ArrayFill, vec![length, terms.remove(0)]),
                    span,
                ))
            }),
            Intrinsic::Bag(BagOperation::Add) => Ok(on(P::BagAdd, [terms, vec![Term::int(1, span)]].concat())),
            Intrinsic::Bag(BagOperation::Of) | Intrinsic::Map(MapOperation::Of) => {
                let [empty, add] = if intrinsic == Intrinsic::Bag(BagOperation::Of) {
                    [P::EmptyBag, P::BagAdd]
                } else {
                    [P::EmptyMap, P::MapUpdated]
                };
                terms.into_iter().try_fold(on(empty, Vec::new()), |before, entry| {
                    with_halves(entry, |key, value| on(add, vec![before, key, value]))
                })
            }
            Intrinsic::ListOf => {
                let constructors =
                    collection.as_data().map_or(&[][..], |list| &self.data[list.id.0 as usize].constructors);
                let with_fields = |count| constructors.iter().position(|constructor| constructor.fields.len() == count);
                let (Some(cons), Some(nil)) = (with_fields(2), with_fields(0)) else {
                    return unsupported(span, "this list");
                };
                terms.into_iter().rev().try_fold(fold(&collection, nil, Vec::new(), span)?, |tail, head| {
                    fold(&collection, cons, vec![head, tail], span)
                })
            }
            Intrinsic::MutableMap(MutableMapOperation::WithDefault) => {
                Ok(pair(on(P::EmptyMap, Vec::new()), Term::new(TermKind::Apply(terms.remove(0), Vec::new()), span)))
            }
            Intrinsic::MutableMap(MutableMapOperation::Get) => sharing(terms.remove(0), |map| {
                sharing(terms.remove(0), |key| {
                    let entry = |primitive| on(primitive, vec![map.clone().project(0), key.clone()]);
                    Ok(Term::conditional(entry(P::MapContains), entry(P::MapGet), map.clone().project(1), span))
                })
            }),
            Intrinsic::MutableMap(MutableMapOperation::Updated) => sharing(terms.remove(0), |map| {
                Ok(pair(on(P::MapUpdated, [vec![map.clone().project(0)], terms].concat()), map.project(1)))
            }),
            _ => unsupported(span, &format!("`{intrinsic}` here")),
        }
    }

    /// A call, or a local value that is bound to one, with the callee's body made visible to the proof.
    fn revealed(&mut self, call: &Expr) -> Lowered<Term> {
        let term = self.expr(peeled(call))?;
        let bound = term.as_var().and_then(|var| self.calls.get(&var)).map(|bound| Substitution::default().term(bound));
        Ok(Term::primitive(P::Reveal, vec![bound.unwrap_or(term)], call.span))
    }

    /// A cast that the state pass knows to succeed, as writing to an object does not change its class.
    fn same_class(&mut self, value: &Expr, whole: &Expr) -> Lowered<Term> {
        let span = whole.span;
        sharing(self.expr(value)?, |object| {
            let known = Term::primitive(P::Assume, vec![self.type_test(&object, &value.ty, &whole.ty, span)?], span);
            Ok(Term::bind(Var::fresh("_"), None, known, self.cast(object, &value.ty, &whole.ty, span)?))
        })
    }

    /// The parameters and the body of a function value.
    fn predicate(&mut self, predicate: &Expr) -> Lowered<(Vec<Param>, Term)> {
        match (&peeled(predicate).kind, self.type_of(predicate)?) {
            (E::Lambda(params, body), _) => Ok((self.params(params)?, self.expr(body)?)),
            (_, Type::Pi(signature)) => {
                let params: Vec<Param> =
                    signature.params.iter().map(|param| Param::new(Var::fresh("x"), param.ty.clone())).collect();
                let args = params.iter().map(|param| Term::var(param.var, predicate.span)).collect();
                Ok((params, Term::new(TermKind::Apply(self.expr(predicate)?, args), predicate.span)))
            }
            _ => unsupported(predicate.span, "this predicate"),
        }
    }

    /// `(input, output) passes { case .. => expected }`: an input that no case lists passes.
    fn passes(&mut self, input: &Expr, output: &Expr, examples: &Expr) -> Lowered<Term> {
        let E::Lambda(params, body) = &peeled(examples).kind else {
            return unsupported(examples.span, "`passes` without cases");
        };
        let (E::Match(scrutinee, cases), [param]) = (&peeled(body).kind, &params[..]) else {
            return unsupported(examples.span, "`passes` without cases");
        };
        let (input, output, var) = (self.expr(input)?, self.expr(output)?, self.bind(*param));
        let tested = sharing(output, |output| {
            self.match_or(scrutinee, cases, Term::bool(true, examples.span), |this, case| {
                Ok(this.expr(&case.body)?.equals(output.clone()))
            })
        })?;
        Ok(Term::bind(var, None, input, tested))
    }

    /// `PartialFunction(f)` pairs a lambda with its own domain.
    fn partial(&mut self, function: &Expr, whole: &Expr) -> Lowered<Term> {
        let span = whole.span;
        let E::Lambda(params, body) = &peeled(function).kind else {
            return Err(Diagnostic::new(
                function.span,
                "`PartialFunction` takes a lambda, or a method as in `PartialFunction(f _)`",
            ));
        };
        let (param, defined) = self.domain(params, body, span).map(|(params, defined)| tupled(params, defined))?;
        let pre = Var::fresh("pre");
        let domain = partial_function(pre, param.ty.clone(), Type::Unit, span).params.remove(0).ty;
        let (inner, result) = tupled(self.params(params)?, self.expr(body)?);
        let total = Term::new(TermKind::Lambda(vec![Param::new(inner.var, domain)], result), function.span);
        let paired = fold(&self.type_of(whole)?, 0, vec![Term::var(pre, span), total], span)?;
        Ok(Term::bind(pre, None, Term::new(TermKind::Lambda(vec![param], defined), span), paired))
    }

    /// Where a lambda's `require`s hold, one of its cases applies, or the method that it stands for may be called.
    fn domain(&mut self, params: &[VariableId], body: &Expr, span: Span) -> Lowered<(Vec<Param>, Term)> {
        let params = self.params(params)?;
        let is_variable = |expr: &Expr| matches!(peeled(expr).kind, E::Variable(_) | E::This);
        let requires = match &peeled(body).kind {
            E::Match(scrutinee, cases)
                if !ferritic_frontend::tree::walk::children(self.scala, scrutinee)
                    .iter()
                    .any(|part| !is_variable(part)) =>
            {
                return Ok((
                    params,
                    self.match_or(scrutinee, cases, Term::bool(false, span), |_, _| Ok(Term::bool(true, span)))?,
                ));
            }
            E::Call(call) if call.receiver.as_deref().into_iter().chain(&call.args).all(is_variable) => {
                let (types, args) = self.arguments(call, span)?;
                self.instantiated(call.function, &types, &args)?.requires
            }
            _ => self.preconditions(&Contracts::of(body), Kind::Precondition)?,
        };
        Ok((params, requires.into_iter().fold(Term::bool(true, span), |all, next| all.and(next.holds))))
    }
}

/// One parameter that holds several.
fn tupled(mut params: Vec<Param>, body: Term) -> (Param, Term) {
    if params.len() == 1 {
        return (params.remove(0), body);
    }
    let tuple = Param::new(Var::fresh("tuple"), Type::Sigma(Substitution::default().telescope(&params).into()));
    let part = |at| Term::var(tuple.var, body.span()).project(at);
    let body = params
        .iter()
        .enumerate()
        .rev()
        .fold(body.clone(), |inner, (at, param)| Term::bind(param.var, None, part(at), inner));
    (tuple, body)
}
