//! Turns what is known about captured values, where a local class is defined, into an invariant of the class.
//!
//! In `def f(n: BigInt) = { require(n > 0); class C { def g = 10 / n } }`, the method `g` sees `n` only as a field,
//! and needs `n > 0` to be an invariant. Every instance is built in that scope, so the invariant can be proved.
//!
//! A fact must not fail or change where it is moved to. So it is either one of the first preconditions of the
//! function, or is made of immutable numbers and of operators that are defined everywhere.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_type};
use crate::tree::walk::{in_statement, subexpressions};
use crate::tree::{
    Annotation, ClassId, ClassKind, Collection, Expr, ExprKind, FunctionId, FunctionKind, Intrinsic, Operator, Owner,
    Program, SpecialFunction, Statement, Type, VariableId,
};

/// A `require`, and the variables that it reads.
struct Fact {
    clause: Expr,
    reads: Vec<VariableId>,
}

impl Fact {
    fn reads_any(&self, variables: &[VariableId]) -> bool {
        self.reads.iter().any(|read| variables.contains(read))
    }
}

/// `captured` are the variables around the class that it uses.
pub fn add_known_facts(program: &mut Program, class: ClassId, mut captured: Vec<VariableId>) {
    let Some(function) = enclosing_member(program, class) else { return };

    let mut kept = movable_preconditions(program, function, class);
    // A precondition may be well defined only because the earlier ones hold, so only the last ones can be dropped.
    while kept.last().is_some_and(|fact| !fact.reads_any(&captured)) {
        kept.pop();
    }

    let mut collector = FactCollector { program, class, facts: Vec::new() };
    collector.local_function(function);
    let mut others = collector.facts;
    // A fact that is kept makes the class capture all that it reads, which may make further facts relevant.
    while let Some(position) = others.iter().position(|fact| fact.reads_any(&captured)) {
        let fact = others.remove(position);
        captured.extend(&fact.reads);
        kept.push(fact);
    }

    if let Some(class) = &mut program.classes[class.0 as usize] {
        class.statements.splice(0..0, kept.into_iter().map(|fact| fact.clause));
    }
}

/// The innermost function around the class that is not itself local.
fn enclosing_member(program: &Program, class: ClassId) -> Option<FunctionId> {
    let span = program[class].span;
    let around =
        program.functions().filter(|(_, function)| function.owner != Owner::Local && function.span.contains(span));
    around.min_by_key(|(_, function)| function.span.end - function.span.start).map(|(id, _)| id)
}

/// The `require`s that a function outside any class starts with, up to the first that an invariant could not hold.
fn movable_preconditions(program: &Program, function: FunctionId, class: ClassId) -> Vec<Fact> {
    let (Owner::Static { .. }, Some(mut body)) = (program[function].owner, program[function].body.as_ref()) else {
        return Vec::new();
    };
    while let ExprKind::Ensuring { body: inner, .. } = &body.kind {
        body = inner;
    }
    let ExprKind::Block(statements, _) = &body.kind else { return Vec::new() };

    let mut facts = Vec::new();
    for statement in statements {
        let Statement::Expr(clause @ Expr { kind: ExprKind::Require(_), .. }) = statement else { break };
        let mut check = MovabilityCheck::new(program, class);
        check.expr(&mut clause.clone());
        let mut reads = check.reads;
        reads.retain(|variable| program[function].params.contains(variable));
        let loses_a_type = reads.iter().any(|&variable| has_erased_param(program, class, &program[variable].ty));
        if !check.is_movable || loses_a_type || clause.span.contains(program[class].span) {
            break;
        }
        facts.push(Fact { clause: clause.clone(), reads });
    }
    facts
}

/// Whether the type has a parameter that the class does not pass to its parents. Desugaring turns that into `Any`.
fn has_erased_param(program: &Program, class: ClassId, ty: &Type) -> bool {
    let parents = &program[class].parents;
    let is_passed = |param: &Type| {
        parents.iter().flat_map(|parent| &parent.type_args).any(|arg| arg.contains(&|part| part == param))
    };
    !parents.is_empty() && ty.contains(&|part| matches!(part, Type::Param(_)) && !is_passed(part))
}

/// Looks through all that a precondition reaches, for what would make it unfit as an invariant: mutable state,
/// `choose`, or a relative of the class, whose invariant would then need itself.
struct MovabilityCheck<'p> {
    program: &'p Program,
    class: ClassId,
    reads: Vec<VariableId>,
    seen_functions: FxHashSet<FunctionId>,
    seen_classes: FxHashSet<ClassId>,
    is_movable: bool,
}

impl<'p> MovabilityCheck<'p> {
    fn new(program: &'p Program, class: ClassId) -> MovabilityCheck<'p> {
        MovabilityCheck {
            program,
            class,
            reads: Vec::new(),
            seen_functions: FxHashSet::default(),
            seen_classes: FxHashSet::default(),
            is_movable: true,
        }
    }

    fn visit_class(&mut self, id: ClassId) {
        if !self.seen_classes.insert(id) {
            return;
        }
        let program = self.program;
        let class = &program[id];
        let is_relative = class.linearization.iter().any(|&ancestor| program[self.class].derives_from(ancestor));
        let may_hold_state = class.annotations.has(Annotation::Mutable)
            || class.collection().is_some_and(Collection::is_mutable)
            || class.fields.iter().any(|field| field.mutable || matches!(field.ty, Type::Foreign(_)))
            || class.members.iter().any(|&member| program[member].kind == FunctionKind::Var);
        self.is_movable &= !is_relative && !may_hold_state;

        walk_class(self, &mut class.clone());
        for (subclass, _) in program.classes().filter(|(_, other)| other.derives_from(id)) {
            self.visit_class(subclass);
        }
        for &ancestor in &class.linearization {
            self.visit_class(ancestor);
        }
    }

    fn visit_function(&mut self, id: FunctionId) {
        if !self.is_movable || !self.seen_functions.insert(id) {
            return;
        }
        let program = self.program;
        walk_function(self, &mut program[id].clone());
        for (overrider, _) in program.functions().filter(|(_, function)| function.overrides.contains(&id)) {
            self.visit_function(overrider);
        }
    }
}

impl Rewriter for MovabilityCheck<'_> {
    fn expr(&mut self, code: &mut Expr) {
        match &code.kind {
            ExprKind::Variable(variable) => self.reads.push(*variable),
            ExprKind::Call(call) => {
                let intrinsic = self.program[call.function].annotations.intrinsic;
                self.is_movable &= intrinsic != Some(Intrinsic::Special(SpecialFunction::Choose));
                self.visit_function(call.function);
            }
            _ => {}
        }
        walk_expr(self, code);
    }

    fn ty(&mut self, ty: &mut Type) {
        match *ty {
            Type::Param(param) => self.is_movable &= !self.program[param].annotations.has(Annotation::Mutable),
            Type::Class(class, _) => self.visit_class(class),
            _ => {}
        }
        walk_type(self, ty);
    }

    fn local_function(&mut self, function: FunctionId) {
        self.visit_function(function);
    }
}

/// Follows the code down to the class, and collects the tests, assertions and definitions on the way.
struct FactCollector<'p> {
    program: &'p Program,
    class: ClassId,
    facts: Vec<Fact>,
}

impl FactCollector<'_> {
    fn learn(&mut self, condition: Expr) {
        if let ExprKind::Operator(Operator::And, conjuncts) = condition.kind {
            for conjunct in conjuncts {
                self.learn(conjunct);
            }
        } else if let Some(reads) = self.reads_if_total(&condition) {
            self.facts.push(Fact { clause: condition.wrapped(ExprKind::Require, Type::Unit), reads });
        }
    }

    /// An object may be initialised before its definition is reached, by code that does not prove its facts. What is
    /// asserted after a `return` need not hold there.
    fn may_cut_off(&self, statement: &Statement) -> bool {
        let mut code =
            in_statement(self.program, statement).into_iter().flat_map(|it| subexpressions(self.program, it));
        self.program[self.class].kind == ClassKind::Object && code.any(|it| matches!(it.kind, ExprKind::Return(_)))
    }

    /// Learns from a statement of an enclosing block, if it comes before the class.
    fn learn_from(&mut self, statement: &Statement) {
        let class_start = self.program[self.class].span.start;
        match statement {
            Statement::Expr(clause) if clause.span.end <= class_start => {
                if let ExprKind::Require(condition) | ExprKind::Assert(condition) = &clause.kind {
                    self.learn(Expr::clone(condition));
                }
            }
            Statement::Let(variable, value) if value.span.end <= class_start => {
                let read = Expr::of(ExprKind::Variable(*variable), value.ty.clone(), value.span);
                let equation = ExprKind::Operator(Operator::Equal, vec![read, value.clone()]);
                self.learn(Expr::of(equation, Type::Boolean, value.span));
            }
            _ => {}
        }
    }

    /// The variables that the expression reads, or `None` if it could fail or change its value.
    fn reads_if_total(&self, code: &Expr) -> Option<Vec<VariableId>> {
        if !matches!(code.ty, Type::Boolean | Type::BigInt | Type::Bits { .. } | Type::Char) {
            return None;
        }
        match &code.kind {
            ExprKind::Literal(_) => Some(Vec::new()),
            ExprKind::Variable(variable) if !self.program[*variable].mutable => Some(vec![*variable]),
            ExprKind::Operator(operator, operands) if is_total(*operator, &code.ty) => {
                let mut reads = Vec::new();
                for operand in operands {
                    reads.extend(self.reads_if_total(operand)?);
                }
                Some(reads)
            }
            _ => None,
        }
    }
}

/// Whether the operator is defined on all operands. Arithmetic on anything but `BigInt` may overflow.
fn is_total(operator: Operator, result: &Type) -> bool {
    match operator {
        Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Negate => *result == Type::BigInt,
        Operator::Less | Operator::LessEqual | Operator::Greater | Operator::GreaterEqual => true,
        Operator::Equal | Operator::NotEqual => true,
        Operator::Not | Operator::And | Operator::Or | Operator::Implies => true,
        _ => false,
    }
}

impl Rewriter for FactCollector<'_> {
    fn expr(&mut self, code: &mut Expr) {
        let target = self.program[self.class].span;
        if !code.span.contains(target) {
            return;
        }
        match &code.kind {
            // A block that defines only classes has the span of its result, so the class may stand before its branch.
            ExprKind::If(condition, ..) if target.start < condition.span.end => {}
            ExprKind::If(condition, then, _) if target.end <= then.span.end => self.learn(Expr::clone(condition)),
            ExprKind::If(condition, _, otherwise)
                if target.end <= otherwise.span.end && !otherwise.span.contains(condition.span) =>
            {
                let negation = ExprKind::Operator(Operator::Not, vec![Expr::clone(condition)]);
                self.learn(Expr::of(negation, Type::Boolean, condition.span));
            }
            ExprKind::Block(statements, _) => {
                for statement in statements.iter().take_while(|statement| !self.may_cut_off(statement)).collect_vec() {
                    self.learn_from(statement);
                }
            }
            _ => {}
        }
        walk_expr(self, code);
    }

    fn ty(&mut self, _: &mut Type) {}

    fn local_function(&mut self, function: FunctionId) {
        if let Some(mut body) = self.program[function].body.clone() {
            self.expr(&mut body);
        }
    }
}
