//! Translates functions. Their contracts move out of the body and into the type.
//!
//! `def f(x: A): B = { require(p); decreases(m); body }.ensuring(r => q)` gets the parameter `x: A`, the requirement
//! `p`, the measure `m` and the result type `{r: B | q}`. The checker's rules for functions and calls do the rest.

use ferritic_frontend::tree::{self, Annotation, ClassId, ExprKind as E, FunctionId, FunctionKind, LoopKind};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Body, Function, Kind, Param, Primitive, Reason, Requirement, Rewriter, Signature, SizeOf, Substitution, Term,
    TermKind, Type, Var,
};

use super::Lowering;
use super::clauses::{BodyClause, SignatureClauses};
use super::laws::is_law;
use super::terms::tuple;
use crate::assumption::AssumptionReason;
use crate::construction::is_trusted_as_def;
use crate::errors::{Construct, Fallible, unsupported};
use crate::hierarchy::{class_of, own_type};

/// A core function, apart from its name and its body. That of a method starts with the type parameters of its class,
/// and with `this`.
pub struct FunctionHeader {
    pub type_params: Vec<Var>,
    pub signature: Signature,
    /// The positions of the parameters that are marked `@erasable`.
    erasable: Vec<usize>,
}

impl FunctionHeader {
    pub fn new(type_params: Vec<Var>, signature: Signature) -> FunctionHeader {
        FunctionHeader { type_params, signature, erasable: Vec::new() }
    }

    /// A function that is to be checked.
    pub fn with_body(self, name: Var, body: Body, span: Span) -> Function {
        let FunctionHeader { type_params, signature, erasable } = self;
        Function { name, type_params, signature, erasable, body, library: false, span }
    }

    /// A function of which nothing is known but this header, and of which nothing is checked.
    pub fn trusted(self, name: Var, span: Span) -> Function {
        Function { library: true, ..self.with_body(name, Body::Trusted, span) }
    }

    /// The parameters, as the arguments of a call that passes them all on.
    pub fn args(&self, span: Span) -> Vec<Term> {
        self.signature.params.iter().map(|param| Term::var(param.var, span)).collect()
    }

    pub fn type_args(&self) -> Vec<Type> {
        self.type_params.iter().copied().map(Type::Var).collect()
    }
}

impl Lowering<'_> {
    /// A function of the tree, top-level or local.
    pub(super) fn function(&mut self, id: FunctionId, name: Var) -> Fallible<Function> {
        let function = &self.scala[id];
        let has = |annotation| function.annotations.has(annotation);
        self.record_assumptions(function);
        self.refuse_merged_arguments(id)?;
        if function.kind == FunctionKind::Var && class_of(function).is_none() {
            return unsupported(function.name_span, Construct::StaticVar);
        }
        let lowered = if has(Annotation::Wrapping) {
            self.with_wrapping(|this| this.header_and_body(id, name))?
        } else {
            self.header_and_body(id, name)?
        };
        let library = self.library.is_trusted(function.span) || has(Annotation::Library) || has(Annotation::DropVcs);
        Ok(Function { library, ..lowered })
    }

    fn record_assumptions(&mut self, function: &tree::Function) {
        let has = |annotation| function.annotations.has(annotation);
        let mut record = |reason| self.assumptions.record(&function.qualified_name, reason, function.name_span);
        if has(Annotation::Extern) {
            record(AssumptionReason::Extern);
        } else if has(Annotation::Library) {
            record(AssumptionReason::Library);
        } else if has(Annotation::DropVcs) {
            record(AssumptionReason::DroppedConditions);
        }
        if is_trusted_as_def(function) {
            record(AssumptionReason::InlineVal);
        }
    }

    /// A hidden body may read anything around it, but a local function captures only what it mentions. So its result
    /// type mentions the parameters of the functions around it, in a condition that is always true.
    fn depending_on_scope(&self, result: Type, span: Span) -> Type {
        let parameters = self.scope.parameters().iter().map(|parameter| Term::var(*parameter, span)).collect();
        let holds = Term::bind(Var::fresh("captured"), None, tuple(parameters, span), Term::bool(true, span));
        Type::refine(Var::fresh("result"), result, Requirement::new(holds, Kind::Postcondition))
    }

    fn header_and_body(&mut self, id: FunctionId, name: Var) -> Fallible<Function> {
        let function = &self.scala[id];
        let mut header = self.header(id)?;
        if !is_law(function) {
            self.inherit_laws(id, &mut header)?;
        }
        if function.annotations.has(Annotation::Extern) {
            if function.owner == tree::Owner::Local {
                header.signature.result = self.depending_on_scope(header.signature.result, function.name_span);
            }
            return Ok(header.with_body(name, Body::Trusted, function.name_span));
        }
        let Some(body) = &function.body else { return unsupported(function.name_span, Construct::FunctionWithoutBody) };
        let body = self.body(&header.signature.params, body)?;
        let body = self.with_induction(id, name, &mut header, body)?;
        let body = if function.annotations.has(Annotation::Opaque) { Body::Opaque(body) } else { Body::Visible(body) };
        Ok(header.with_body(name, body, function.name_span))
    }

    /// Binds `this`, and gives the type parameters of its class with it.
    pub(super) fn receiver(&mut self, class: ClassId, span: Span) -> Fallible<(Vec<Var>, Param)> {
        let ty = self.ty(&own_type(self.scala, class), span)?;
        Ok((self.type_params.vars(&self.scala[class].type_params), Param::new(self.scope.bind_this(), ty)))
    }

    /// The header of a function that takes `this` alone.
    pub(super) fn member_header(&mut self, class: ClassId, result: Type) -> Fallible<FunctionHeader> {
        let (type_params, this) = self.receiver(class, self.scala[class].span)?;
        Ok(FunctionHeader::new(type_params, Signature::plain(vec![this], result)))
    }

    /// Leaves the parameters in scope and the clauses marked as hoisted, ready for the body to be lowered.
    pub(super) fn header(&mut self, id: FunctionId) -> Fallible<FunctionHeader> {
        let function = &self.scala[id];
        let mut type_params = Vec::new();
        let mut params = Vec::new();
        if let Some(class) = class_of(function) {
            let (of_class, this) = self.receiver(class, function.name_span)?;
            type_params.extend(of_class);
            params.push(this);
        }
        type_params.extend(self.type_params.vars(&function.type_params));
        let mut erasable = Vec::new();
        for (at, param) in function.params.iter().enumerate() {
            if self.scala[*param].annotations.has(Annotation::Erasable) {
                erasable.push(params.len() + at);
            }
        }
        params.extend(self.params(&function.params)?);

        let mut clauses = function.body.as_ref().map(SignatureClauses::of).unwrap_or_default();
        if function.kind == FunctionKind::Val && !is_trusted_as_def(function) {
            // A strict `val` runs without being called, so there is no caller to meet a precondition.
            clauses.requires.clear();
        }
        let kind = if function.loop_kind.is_some() {
            Kind::LoopInvariant
        } else if function.construction.is_some() {
            Kind::ClassInvariant
        } else {
            Kind::Precondition
        };
        let requires = self.preconditions(&clauses, kind)?;
        let measure = match &clauses.measure {
            Some(clause) => self.measure(clause)?,
            None => Vec::new(),
        };
        let result = self.result_type(function, &clauses.ensures)?;
        Ok(FunctionHeader { type_params, signature: Signature { params, requires, measure, result }, erasable })
    }

    /// The preconditions and the result type of a function at given arguments, each of which is a value or a path.
    pub(super) fn signature_at(&mut self, function: FunctionId, types: &[Type], args: &[Term]) -> Fallible<Signature> {
        let saved = self.scope.save();
        let header = self.header(function);
        self.scope.restore(saved);
        let FunctionHeader { type_params, signature, .. } = header?;
        let mut instance = Substitution::of_types(&type_params, types);
        for (param, arg) in signature.params.iter().zip(args) {
            instance.set_term(param.var, arg.clone());
        }
        let requires = signature.requires.iter().map(|condition| instance.requirement(condition)).collect();
        Ok(Signature { requires, ..Signature::plain(Vec::new(), instance.ty(&signature.result)) })
    }

    /// Lowers some code of a clause for the signature, under the local definitions that the clause needs.
    fn hoist(&mut self, clause: &BodyClause, code: &tree::Expr) -> Fallible<Term> {
        self.hoisted.insert(clause);
        self.block(&clause.needed_definitions(self.scala), code)
    }

    pub(super) fn preconditions(&mut self, clauses: &SignatureClauses, kind: Kind) -> Fallible<Vec<Requirement>> {
        let mut requires = Vec::new();
        for clause in &clauses.requires {
            let E::Require(condition) = &clause.whole.kind else { unreachable!("only a `require` is gathered as one") };
            requires.push(Requirement {
                holds: self.hoist(clause, condition)?,
                reason: Reason::new(kind, clause.whole.span),
            });
        }
        Ok(requires)
    }

    /// The declared result type, refined by each postcondition from the innermost out.
    fn result_type(&mut self, function: &tree::Function, ensures: &[BodyClause]) -> Fallible<Type> {
        let kind = match function.loop_kind {
            Some(LoopKind::Plain) => Kind::LoopInvariant,
            // A loop with a `return` in it has the postconditions of the function around it.
            Some(LoopKind::Returning) | None => Kind::Postcondition,
        };
        let declared = self.ty(&function.result, function.name_span)?;
        let mut result = declared.clone();
        for clause in ensures.iter().rev() {
            let E::Ensuring { body, result: variable, condition } = &clause.whole.kind else {
                unreachable!("only an `ensuring` is gathered as one")
            };
            // If the value is converted afterwards, the clause is about another value and stays in the body.
            let own = self.type_of(body)?;
            if !own.same_shape(&declared) {
                continue;
            }
            // The condition may count on the value being of a subclass of the declared result.
            if let Type::Refine(subclass) = &own
                && body.ty != function.result
            {
                result = Type::refine(subclass.0.var, result, subclass.1.clone());
            }
            let var = self.scope.bind(*variable);
            let holds = self.hoist(clause, condition)?;
            result = Type::refine(var, result, Requirement { holds, reason: Reason::new(kind, condition.span) });
        }
        Ok(result)
    }

    fn measure(&mut self, clause: &BodyClause) -> Fallible<Vec<Term>> {
        let E::Decreases(parts) = &clause.whole.kind else { unreachable!("only a `decreases` is gathered as one") };
        let mut measure = Vec::new();
        for part in parts {
            let part = if let E::Upcast(inner) = &part.kind { inner } else { part };
            // A measure never runs, so an overflow in it is no failure.
            let value = self.with_wrapping(|this| this.hoist(clause, part))?;
            self.add_to_measure(Term::new(value.kind().clone(), part.span), &part.ty, &mut measure);
        }
        Ok(measure)
    }

    /// Adds the numbers that stand for a value in a measure.
    pub(super) fn add_to_measure(&self, value: Term, ty: &tree::Type, measure: &mut Vec<Term>) {
        use tree::Type as T;
        let span = value.span();
        match ty {
            T::BigInt | T::Bits { .. } | T::Char => measure.push(value),
            T::Boolean => measure.push(Term::conditional(value, Term::int(1, span), Term::int(0, span), span)),
            T::String => measure.push(Term::primitive(Primitive::StringLength, vec![value], span)),
            T::Tuple(parts) => {
                for (at, part) in parts.iter().enumerate() {
                    self.add_to_measure(value.clone().project(at), part, measure);
                }
            }
            T::Refined(_, base, _) => self.add_to_measure(value, base, measure),
            T::Class(..) | T::IndexedAt(..) | T::Param(_) | T::Function(..) | T::Any | T::Foreign(_) => {
                let of = if self.hierarchies.recurses_through_arguments(ty) { SizeOf::Whole } else { SizeOf::Spine };
                measure.push(Term::new(TermKind::Size(of, value), span));
            }
            T::Nothing | T::Unit | T::Float | T::Double | T::Real => {
                measure.push(Term::new(TermKind::Size(SizeOf::Spine, value), span))
            }
        }
    }
}
