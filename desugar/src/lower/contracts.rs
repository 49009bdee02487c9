//! Functions: `require`, `decreases` and `ensuring` move out of the body and into the type.

use ferritic_frontend::tree::{
    self, Annotation, Expr, ExprKind as E, FunctionId, FunctionKind, LoopKind, Owner, Statement, VariableId,
};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Body, Function, Kind, Param, Primitive, Reason, Requirement, Signature, SizeOf, Term, TermKind, Type, Var,
};

use super::Lowering;
use crate::{AssumptionReason, Lowered, unsupported};

/// A clause, with the definitions before it that it may use.
pub struct Clause<'e> {
    pub whole: &'e Expr,
    pub prefix: Vec<&'e Statement>,
}

#[derive(Default)]
pub struct Contracts<'e> {
    pub requires: Vec<Clause<'e>>,
    measure: Option<Clause<'e>>,
    /// Outermost first.
    ensures: Vec<Clause<'e>>,
}

impl<'e> Contracts<'e> {
    /// The clauses that come before the body does anything but define names, and those around its result.
    pub fn of(body: &'e Expr) -> Contracts<'e> {
        let mut contracts = Contracts::default();
        contracts.gather(body, &mut Vec::new(), true);
        contracts
    }

    fn gather(&mut self, expr: &'e Expr, prefix: &mut Vec<&'e Statement>, is_result: bool) {
        let clause = Clause { whole: expr, prefix: prefix.clone() };
        match &expr.kind {
            E::Require(_) => self.requires.push(clause),
            E::Decreases(_) if self.measure.is_none() => self.measure = Some(clause),
            E::Ensuring { body, .. } => {
                self.ensures.extend(is_result.then_some(clause));
                self.gather(body, prefix, is_result);
            }
            E::Upcast(inner) => self.gather(inner, prefix, is_result),
            E::Convert(inner) => self.gather(inner, prefix, false),
            E::Block(statements, result) => {
                for statement in statements {
                    match statement {
                        Statement::Expr(clause @ Expr { kind: E::Require(_) | E::Decreases(_), .. }) => {
                            self.gather(clause, prefix, false)
                        }
                        Statement::Expr(_) => return self.late_measure(statements, prefix),
                        Statement::Let(..) | Statement::Destructure(..) | Statement::Function(_) => {
                            prefix.push(statement)
                        }
                    }
                }
                self.gather(result, prefix, is_result);
            }
            _ => {}
        }
    }

    /// A measure is never run, so it may stand after other statements.
    fn late_measure(&mut self, statements: &'e [Statement], prefix: &[&'e Statement]) {
        let found = statements.iter().find_map(|statement| match statement {
            Statement::Expr(whole @ Expr { kind: E::Decreases(_), .. }) => {
                Some(Clause { whole, prefix: prefix.to_vec() })
            }
            _ => None,
        });
        self.measure = self.measure.take().or(found);
    }
}

/// A function's type parameters and signature.
pub struct Header {
    pub type_params: Vec<Var>,
    pub signature: Signature,
    pub erasable: Vec<usize>,
}

impl Header {
    pub fn with_body(self, name: Var, body: Body, library: bool, span: Span) -> Function {
        Function {
            name,
            type_params: self.type_params,
            signature: self.signature,
            erasable: self.erasable,
            body,
            library,
            span,
        }
    }

    pub fn args(&self, span: Span) -> Vec<Term> {
        self.signature.params.iter().map(|param| Term::var(param.var, span)).collect()
    }

    pub fn type_args(&self) -> Vec<Type> {
        self.type_params.iter().copied().map(Type::Var).collect()
    }
}

impl Lowering<'_> {
    pub(super) fn function(&mut self, id: FunctionId, name: Var) -> Lowered<Function> {
        let function = &self.scala[id];
        let has = |annotation| function.annotations.has(annotation);
        let trusting = [
            (Annotation::Extern, AssumptionReason::Extern),
            (Annotation::Library, AssumptionReason::Library),
            (Annotation::DropVcs, AssumptionReason::DroppedConditions),
        ];
        let unchecked = trusting.into_iter().find(|(annotation, _)| has(*annotation)).map(|(_, reason)| reason);
        let deferred = (function.kind == FunctionKind::Val
            && has(Annotation::Inline)
            && matches!(function.owner, Owner::Class(_)))
        .then_some(AssumptionReason::InlineVal);
        unchecked
            .into_iter()
            .chain(deferred)
            .for_each(|reason| self.trust(&function.qualified_name, reason, function.name_span));
        if function.kind == FunctionKind::Var && !matches!(function.owner, Owner::Class(_)) {
            return unsupported(function.name_span, "a `var` here");
        }
        self.wrapping(has(Annotation::Wrapping), |this| {
            let mut header = this.header(id)?;
            if !this.is_law(id) {
                this.inherit_laws(id, &mut header)?;
            }
            let body = match &function.body {
                Some(body) if !has(Annotation::Extern) => {
                    let body = this.under(&header.signature.params, body)?;
                    let body = this.induct(id, name, &mut header, body)?;
                    if has(Annotation::Opaque) { Body::Opaque(body) } else { Body::Visible(body) }
                }
                None if !has(Annotation::Extern) => {
                    return unsupported(function.name_span, "a function with no body here");
                }
                _ => Body::Trusted,
            };
            let library = (this.is_library)(function.span) || has(Annotation::Library) || has(Annotation::DropVcs);
            Ok(header.with_body(name, body, library, function.name_span))
        })
    }

    /// The type parameters of a class, and `this`.
    pub(super) fn receiver(&mut self, class: tree::ClassId, span: Span) -> Lowered<(Vec<Var>, Param)> {
        let ty = self.ty(&tree::Type::Class(class, self.hierarchies.own_args(class)), span)?;
        Ok((self.type_vars(&self.scala[class].type_params), Param::new(*self.this.insert(Var::written("this")), ty)))
    }

    /// Leaves the parameters bound, and the clauses marked as no longer part of the body.
    pub(super) fn header(&mut self, id: FunctionId) -> Lowered<Header> {
        let (function, span) = (&self.scala[id], self.scala[id].name_span);
        let (mut type_params, mut params) = (Vec::new(), Vec::new());
        if let Owner::Class(class) = function.owner {
            let (of_class, this) = self.receiver(class, span)?;
            (type_params, params) = (of_class, vec![this]);
        }
        type_params.extend(self.type_vars(&function.type_params));
        let is_erasable = |param: &VariableId| self.scala[*param].annotations.has(Annotation::Erasable);
        let erasable =
            (params.len()..).zip(&function.params).filter(|(_, param)| is_erasable(param)).map(|(at, _)| at).collect();
        params.extend(self.params(&function.params)?);

        let mut contracts = function.body.as_ref().map(Contracts::of).unwrap_or_default();
        if function.kind == FunctionKind::Val && !function.annotations.has(Annotation::Inline) {
            // Nobody calls a strict `val`, so there is nobody to owe its precondition.
            contracts.requires.clear();
        }
        let requires = self.preconditions(&contracts, self.contract_kind(id, Kind::Precondition))?;
        let measure = contracts.measure.as_ref().map(|clause| self.measure(clause)).transpose()?.unwrap_or_default();
        let result = self.result_type(id, &contracts.ensures)?;
        Ok(Header { type_params, signature: Signature { params, requires, measure, result }, erasable })
    }

    /// The contracts of the function that a loop becomes are its invariant, unless it returns for the function around it.
    fn contract_kind(&self, id: FunctionId, usual: Kind) -> Kind {
        match self.scala[id].loop_kind {
            Some(LoopKind::Returning) if usual == Kind::Postcondition => usual,
            Some(LoopKind::Plain | LoopKind::Returning) => Kind::LoopInvariant,
            None => usual,
        }
    }

    fn clause(&mut self, clause: &Clause, inside: impl FnOnce(&mut Self) -> Lowered<Term>) -> Lowered<Term> {
        self.hoisted.insert(std::ptr::from_ref(clause.whole));
        self.block(&self.needed(clause), inside)
    }

    /// The definitions before a clause are left out if it uses none, since the body evaluates them anyway.
    fn needed<'e>(&self, clause: &Clause<'e>) -> Vec<&'e Statement> {
        let code = match &clause.whole.kind {
            E::Ensuring { condition, .. } => condition,
            _ => clause.whole,
        };
        let defines = |statement: &Statement, used: &Expr| match (statement, &used.kind) {
            (Statement::Let(defined, _), E::Variable(variable)) => defined == variable,
            (Statement::Function(defined), E::Call(call)) => *defined == call.function,
            (Statement::Destructure(pattern, _), E::Variable(variable)) => tree::walk::subpatterns(pattern)
                .any(|part| matches!(part.kind, tree::PatternKind::Bind(bound, _) if bound == *variable)),
            _ => false,
        };
        let mut uses: Vec<&Expr> = tree::walk::subexpressions(self.scala, code).collect();
        let mut needed = vec![false; clause.prefix.len()];
        while let Some(used) = uses.pop() {
            if let Some(at) = (0..needed.len()).find(|at| !needed[*at] && defines(clause.prefix[*at], used)) {
                needed[at] = true;
                let code = tree::walk::in_statement(self.scala, clause.prefix[at]);
                uses.extend(code.into_iter().flat_map(|expr| tree::walk::subexpressions(self.scala, expr)));
            }
        }
        clause.prefix.iter().zip(needed).filter(|(_, needed)| *needed).map(|(statement, _)| *statement).collect()
    }

    pub(super) fn preconditions(&mut self, contracts: &Contracts, kind: Kind) -> Lowered<Vec<Requirement>> {
        let lower = |clause: &Clause| {
            let E::Require(condition) = &clause.whole.kind else { unreachable!("only a `require` is gathered as one") };
            Ok(Requirement {
                holds: self.clause(clause, |this| this.expr(condition))?,
                reason: Reason::new(kind, clause.whole.span),
            })
        };
        contracts.requires.iter().map(lower).collect()
    }

    fn result_type(&mut self, id: FunctionId, ensures: &[Clause]) -> Lowered<Type> {
        let function = &self.scala[id];
        let declared = self.ty(&function.result, function.name_span)?;
        let mut result = declared.clone();
        for clause in ensures.iter().rev() {
            let E::Ensuring { body, result: variable, condition } = &clause.whole.kind else {
                unreachable!("only an `ensuring` is gathered as one")
            };
            let own = self.type_of(body)?;
            if !own.same_shape(&declared) {
                continue;
            }
            if let (Type::Refine(narrower), false) = (&own, body.ty == function.result) {
                result = Type::refine(narrower.0.var, result, narrower.1.clone());
            }
            let var = self.bind(*variable);
            let holds = self.clause(clause, |this| this.expr(condition))?;
            let reason = Reason::new(self.contract_kind(id, Kind::Postcondition), condition.span);
            result = Type::refine(var, result, Requirement { holds, reason });
        }
        Ok(result)
    }

    fn measure(&mut self, clause: &Clause) -> Lowered<Vec<Term>> {
        let E::Decreases(parts) = &clause.whole.kind else { unreachable!("only a `decreases` is gathered as one") };
        let mut measure = Vec::new();
        for part in parts {
            let part = match &part.kind {
                E::Upcast(inner) => inner,
                _ => part,
            };
            let value = self.wrapping(true, |this| this.clause(clause, |this| this.expr(part)))?;
            self.rank(Term::new(value.kind().clone(), part.span), &part.ty, &mut measure);
        }
        Ok(measure)
    }

    /// Adds the numbers that stand for a value in a measure.
    pub(super) fn rank(&self, value: Term, ty: &tree::Type, measure: &mut Vec<Term>) {
        let span = value.span();
        match ty {
            tree::Type::BigInt | tree::Type::Bits { .. } | tree::Type::Char => measure.push(value),
            tree::Type::Boolean => measure.push(Term::conditional(value, Term::int(1, span), Term::int(0, span), span)),
            tree::Type::String => measure.push(Term::primitive(Primitive::StringLength, vec![value], span)),
            tree::Type::Tuple(parts) => {
                parts.iter().enumerate().for_each(|(at, part)| self.rank(value.clone().project(at), part, measure))
            }
            tree::Type::Refined(_, base, _) => self.rank(value, base, measure),
            _ => {
                let of = if self.hierarchies.nests(ty) { SizeOf::Whole } else { SizeOf::Spine };
                measure.push(Term::new(TermKind::Size(of, value), span));
            }
        }
    }
}
