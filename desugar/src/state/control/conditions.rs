//! Moves the effects out of the conditions of loops and the guards of cases, where no state can be given back, and
//! puts the first test of a loop before its invariants.

use crate::copy::Copier;
use ferritic_frontend::tree::rewrite::Rewriter;
use ferritic_frontend::tree::walk::{children_mut, subpatterns};
use ferritic_frontend::tree::{Case, Expr, ExprKind as E, Literal, Operator, Pattern, PatternKind, Statement, Type};

use super::JumpRemoval;
use crate::build::{self, block, expr};

impl JumpRemoval<'_> {
    pub(super) fn hoist_conditions(&mut self, code: &mut Expr) {
        for part in children_mut(code) {
            self.hoist_conditions(part);
        }
        self.hoist_loop_condition(code);
        self.hoist_guards(code);
    }

    fn has_effects(&self, code: &Expr) -> bool {
        self.writers.code_writes(self.program, code)
    }

    /// A loop's condition that has effects moves before the loop and to the end of its body, and a variable takes its
    /// place. Then the invariants and the measure speak of the state that the condition leaves.
    fn hoist_loop_condition(&mut self, code: &mut Expr) {
        let E::While { condition, body, invariants, .. } = &mut code.kind else { return };
        let has_invariants = !invariants.is_empty();
        if !self.has_effects(condition) {
            if has_invariants {
                self.test_before_entering(code);
            }
            return;
        }
        let variable = build::add_temporary(self.program, "condition", Type::Boolean, condition.span);
        self.program.variables[variable.0 as usize].mutable = true;
        let read = build::read(self.program, variable, condition.span);
        let original = std::mem::replace(&mut **condition, read.clone());
        // After `{ i += 1; i < n }`, the variable is known to be `i < n`.
        if let E::Block(statements, last) = &original.kind
            && statements.iter().all(|statement| matches!(statement, Statement::Expr(_)))
            && !self.has_effects(last)
        {
            invariants.push(build::test(Operator::Equal, vec![read.clone(), Expr::clone(last)]));
        }
        let test_again = expr(E::Assign(read.into(), original.clone().into()), Type::Unit, original.span);
        **body = block(vec![Statement::Expr(Expr::clone(body))], test_again);
        if has_invariants {
            self.test_before_entering(code);
        }
        *code = block(vec![Statement::Let(variable, original)], code.clone());
    }

    /// `while (c) ..` becomes `if (c) while (c) ..`, so a loop that is skipped neither owes its invariants nor gives them.
    fn test_before_entering(&mut self, code: &mut Expr) {
        let E::While { condition, .. } = &code.kind else { return };
        if matches!(condition.kind, E::Literal(Literal::Boolean(true))) {
            return;
        }
        let mut first_test = Expr::clone(condition);
        Copier::new(self.program).expr(&mut first_test);
        let span = code.span;
        let looping = std::mem::replace(code, build::unit(span));
        *code = Expr { span, ..build::conditional(first_test, looping, build::unit(span)) };
    }

    /// Up to the last guard with effects, a variable says of each case whether it is the one that runs. The patterns
    /// are then tried twice, which makes no difference if they run no code and the scrutinee cannot change.
    fn hoist_guards(&mut self, code: &mut Expr) {
        let E::Match(scrutinee, cases) = &mut code.kind else { return };
        let has_effects = |case: &Case| case.guard.as_ref().is_some_and(|guard| self.has_effects(guard));
        let Some(last) = cases.iter().rposition(has_effects) else { return };
        let runs_code =
            |case: &Case| subpatterns(&case.pattern).any(|part| matches!(part.kind, PatternKind::Extractor { .. }));
        if self.mutability.is_mutable(&scrutinee.ty) || cases[..=last].iter().any(runs_code) {
            return;
        }
        let (subject, value) = self.replace_by_variable(scrutinee, "subject");
        let mut statements = vec![Statement::Let(subject, value)];
        let mut earlier_fail = Vec::new();
        for case in &mut cases[..=last] {
            let span = case.guard.as_ref().map_or(case.pattern.span, |guard| guard.span);
            let guard = case.guard.take().unwrap_or_else(|| build::boolean(true, span));
            let other = Pattern { kind: PatternKind::Wildcard, ty: scrutinee.ty.clone(), span };
            let tests = [(case.pattern.clone(), guard), (other, build::boolean(false, span))];
            let tests = tests.into_iter().map(|(pattern, body)| Case { pattern, guard: None, body });
            let applies = expr(E::Match(scrutinee.clone(), tests.collect()), Type::Boolean, span);
            let mut runs = build::all(earlier_fail.iter().cloned().chain([applies])).expect("there is a condition");
            let (variable, value) = self.replace_by_variable(&mut runs, "guard");
            statements.push(Statement::Let(variable, value));
            earlier_fail.push(build::test(Operator::Not, vec![runs.clone()]));
            case.guard = Some(runs);
        }
        *code = block(statements, code.clone());
    }
}
