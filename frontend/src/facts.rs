//! What is known of its captured values where a local class is defined becomes an invariant of the class.
//!
//! Every instance is built in that scope, so the invariant can be proved. A fact must not fail where it is moved to:
//! it is one of the first preconditions of the function, or is made of numbers and operators that are defined everywhere.

use rustc_hash::FxHashSet;

use crate::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_type};
use crate::tree::{
    Annotation, ClassId, Collection, Expr, ExprKind, FunctionId, FunctionKind, Intrinsic, Operator, Owner, Program,
    SpecialFunction, Statement, Type, VariableId,
};

/// `captured` are the variables around it that the class uses.
pub fn add_known_facts(program: &mut Program, class: ClassId, mut captured: Vec<VariableId>) {
    let span = program[class].span;
    let around = program.functions().filter(|(_, it)| it.owner != Owner::Local && it.span.contains(span));
    let Some((function, _)) = around.min_by_key(|(_, it)| it.span.end - it.span.start) else { return };
    let mut path = Path { program, class, facts: Vec::new() };
    path.local_function(function);
    let mut related = preconditions(program, function, class);
    // The later ones may be well defined only because the earlier ones hold.
    while related.last().is_some_and(|(_, read)| !read.iter().any(|it| captured.contains(it))) {
        related.pop();
    }
    let mut related: Vec<Expr> = related.into_iter().map(|(fact, _)| fact).collect();
    let mut unrelated = path.facts;
    while let Some(at) = unrelated.iter().position(|(_, read)| read.iter().any(|it| captured.contains(it))) {
        let (fact, read) = unrelated.remove(at);
        related.push(fact.wrapped(ExprKind::Require, Type::Unit));
        captured.extend(read);
    }
    program.classes[class.0 as usize].iter_mut().for_each(|class| drop(class.statements.splice(0..0, related.clone())));
}

/// The `require`s that a function starts with, up to one that a class invariant could not hold, with what each reads.
fn preconditions(program: &Program, function: FunctionId, class: ClassId) -> Vec<(Expr, Vec<VariableId>)> {
    let mut body = program[function].body.as_ref();
    while let Some(ExprKind::Ensuring { body: inner, .. }) = body.map(|it| &it.kind) {
        body = Some(inner);
    }
    let Some(ExprKind::Block(statements, _)) = body.map(|it| &it.kind) else { return Vec::new() };
    let passed = Type::Tuple(program[class].parents.iter().flat_map(|parent| parent.type_args.clone()).collect());
    let is_erased = |part: &Type| {
        matches!(part, Type::Param(_)) && !program[class].parents.is_empty() && !passed.contains(&|it| it == part)
    };
    let movable = |statement: &Statement| {
        let Statement::Expr(fact @ Expr { kind: ExprKind::Require(_), .. }) = statement else { return None };
        let mut reach = Reach { program, class, read: Vec::new(), seen: FxHashSet::default(), is_movable: true };
        reach.expr(&mut fact.clone());
        reach.read.retain(|variable| program[function].params.contains(variable));
        let is_kept = reach.read.iter().all(|variable| !program[*variable].ty.contains(&is_erased));
        (reach.is_movable && is_kept && !fact.span.contains(program[class].span)).then(|| (fact.clone(), reach.read))
    };
    let is_static = matches!(program[function].owner, Owner::Static { .. });
    statements.iter().filter(|_| is_static).map_while(movable).collect()
}

/// Looks through all that some code reaches, for state and for relatives of the class, whose invariant would need itself.
struct Reach<'p> {
    program: &'p Program,
    class: ClassId,
    read: Vec<VariableId>,
    seen: FxHashSet<Result<FunctionId, ClassId>>,
    is_movable: bool,
}

impl Rewriter for Reach<'_> {
    fn expr(&mut self, code: &mut Expr) {
        match &code.kind {
            ExprKind::Variable(variable) => self.read.push(*variable),
            ExprKind::Call(call) => {
                self.is_movable &= self.program[call.function].annotations.intrinsic
                    != Some(Intrinsic::Special(SpecialFunction::Choose));
                self.local_function(call.function);
            }
            _ => {}
        }
        walk_expr(self, code);
    }

    fn ty(&mut self, ty: &mut Type) {
        let program = self.program;
        match *ty {
            Type::Param(param) => self.is_movable &= !program[param].annotations.has(Annotation::Mutable),
            Type::Class(id, _) if self.seen.insert(Err(id)) => {
                let class = &program[id];
                self.is_movable &= !class.linearization.iter().any(|it| program[self.class].linearization.contains(it))
                    && !class.annotations.has(Annotation::Mutable)
                    && !class.collection().is_some_and(Collection::is_mutable)
                    && class.fields.iter().all(|field| !field.mutable && !matches!(field.ty, Type::Foreign(_)))
                    && class.members.iter().all(|member| program[*member].kind != FunctionKind::Var);
                walk_class(self, &mut class.clone());
                let heirs =
                    program.classes().filter(|(_, heir)| heir.linearization.contains(&id)).map(|(heir, _)| heir);
                heirs
                    .chain(class.linearization.iter().copied())
                    .for_each(|it| self.ty(&mut Type::Class(it, Vec::new())));
            }
            _ => {}
        }
        walk_type(self, ty);
    }

    fn local_function(&mut self, id: FunctionId) {
        if self.is_movable && self.seen.insert(Ok(id)) {
            walk_function(self, &mut self.program[id].clone());
            let overriders = self.program.functions().filter(|(_, function)| function.overrides.contains(&id));
            overriders.for_each(|(overrider, _)| self.local_function(overrider));
        }
    }
}

/// Follows the code down to the class.
struct Path<'p> {
    program: &'p Program,
    class: ClassId,
    /// Each with the variables that it reads.
    facts: Vec<(Expr, Vec<VariableId>)>,
}

impl Path<'_> {
    fn learn(&mut self, fact: Expr) {
        match fact.kind {
            ExprKind::Operator(Operator::And, parts) => parts.into_iter().for_each(|part| self.learn(part)),
            _ => self.facts.extend(self.variables(&fact).map(|read| (fact, read))),
        }
    }

    /// `None` if the expression could fail, or change its value.
    fn variables(&self, code: &Expr) -> Option<Vec<VariableId>> {
        use Operator::{
            Add, And, Equal, Greater, GreaterEqual, Implies, Less, LessEqual, Multiply, Negate, Not, NotEqual, Or,
            Subtract,
        };
        let is_total = |operator| match operator {
            Add | Subtract | Multiply | Negate => code.ty == Type::BigInt,
            _ => matches!(
                operator,
                Less | LessEqual | Greater | GreaterEqual | Equal | NotEqual | Not | And | Or | Implies
            ),
        };
        match &code.kind {
            _ if !matches!(code.ty, Type::Boolean | Type::BigInt | Type::Bits { .. } | Type::Char) => None,
            ExprKind::Literal(_) => Some(Vec::new()),
            ExprKind::Variable(variable) if !self.program[*variable].mutable => Some(vec![*variable]),
            ExprKind::Operator(operator, operands) if is_total(*operator) => {
                Some(operands.iter().map(|operand| self.variables(operand)).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }
}

impl Rewriter for Path<'_> {
    fn expr(&mut self, code: &mut Expr) {
        let target = self.program[self.class].span;
        match &code.kind {
            _ if !code.span.contains(target) => return,
            ExprKind::If(condition, then, _) if then.span.contains(target) => self.learn(Expr::clone(condition)),
            ExprKind::If(condition, _, otherwise) if otherwise.span.contains(target) => self.learn(Expr::of(
                ExprKind::Operator(Operator::Not, vec![Expr::clone(condition)]),
                Type::Boolean,
                condition.span,
            )),
            ExprKind::Block(statements, _) => {
                for statement in statements {
                    match statement {
                        Statement::Expr(Expr {
                            kind: ExprKind::Require(fact) | ExprKind::Assert(fact), span, ..
                        }) if span.end <= target.start => self.learn(Expr::clone(fact)),
                        Statement::Let(variable, value) if value.span.end <= target.start => {
                            let read = Expr::of(ExprKind::Variable(*variable), value.ty.clone(), value.span);
                            self.learn(Expr::of(
                                ExprKind::Operator(Operator::Equal, vec![read, value.clone()]),
                                Type::Boolean,
                                value.span,
                            ));
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        walk_expr(self, code);
    }

    fn ty(&mut self, _: &mut Type) {}

    fn local_function(&mut self, function: FunctionId) {
        self.program[function].body.clone().iter_mut().for_each(|body| self.expr(body));
    }
}
