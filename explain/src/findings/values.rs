//! Finds the values that the user's variables and expressions have where a counterexample fails.
//!
//! The condition is run once more, with a trace. A core term that has the span of a Scala expression and a value of its
//! type gives that expression's value.

use ferritic_frontend::code::bare;
use ferritic_frontend::tree::{self, Expr, ExprKind as E, Intrinsic, Operator, SpecialFunction, VariableId};
use ferritic_systemfr::eval::{self, Trace, Value};
use ferritic_systemfr::syntax::{Kind, Literal, Origin, Primitive, Program, Rewriter, Term, TermKind, Type, Var};
use ferritic_systemfr::vc::Vc;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::site::ConditionSite;
use crate::report::{Excerpt, Explanation, MeasureChange, Valued};
use crate::scala_values::scala_value;

const FUEL: u64 = 1_000_000;
const MOST_VARIABLES: usize = 12;
const MOST_PARTS: usize = 10;

/// Where an expression is evaluated.
#[derive(Clone, Copy, PartialEq)]
enum EvaluatedIn {
    /// In the code that must meet the demand, which the trace has in the condition's context.
    Site,
    /// In the clause that makes it, which the trace has in the goal.
    Clause,
}

/// Reads the values of the user's code off a trace, which has the value of each core term that was evaluated.
struct Values<'a> {
    site: &'a ConditionSite<'a>,
    program: &'a Program,
    trace: Trace,
    /// The user's variables that the condition's own function binds.
    own_variables: FxHashSet<Var>,
}

impl ConditionSite<'_> {
    /// `state` has a value for each declared variable of the condition, and breaks it.
    pub(super) fn explain_failure(&self, program: &Program, state: &[(Var, Value)]) -> Explanation {
        let mut explanation = self.path_to_it();
        let trace = eval::trace(program, self.vc, state, FUEL);
        let ends_in_failure = trace.goal.last().is_some_and(|(term, value)| *term == self.vc.goal && is_false(value));
        if !ends_in_failure {
            return explanation;
        }
        let mut binders = WrittenBinders::default();
        if let Some(function) = program.function(self.vc.function) {
            binders.function(function);
        }
        let values = Values { site: self, program, trace, own_variables: binders.0 };
        let false_part = values.false_part();
        if let Some((part, _)) = false_part {
            let conjunct = Excerpt { location: self.locate(part.span), expression: self.code.quote(part.span) };
            if self.vc.reason.kind == Kind::Postcondition && self.claim().is_some() {
                explanation.focus = conjunct.location.clone();
            }
            explanation.conjunct = Some(conjunct);
        }

        let mut at_site = values.variables();
        let mut at_clause = Vec::new();
        match (false_part, self.expr()) {
            (Some((part, EvaluatedIn::Site)), _) => at_site.extend(values.parts(part, EvaluatedIn::Site)),
            (_, Some(expr)) if !matches!(expr.kind, E::While { .. } | E::Assert(_)) => {
                at_site.extend(values.parts(expr, EvaluatedIn::Site));
            }
            _ => {}
        }
        if let Some((part, EvaluatedIn::Clause)) = false_part {
            let has_other_names = matches!(self.vc.reason.kind, Kind::Precondition | Kind::ClassInvariant);
            let list = if has_other_names { &mut at_clause } else { &mut at_site };
            list.extend(values.parts(part, EvaluatedIn::Clause));
        }
        // That the false conjunct is false has been said already.
        let conjunct = explanation.conjunct.as_ref().map(|conjunct| &conjunct.expression);
        let is_news = |shown: &Valued| conjunct != Some(&shown.expression);
        explanation.values = at_site.into_iter().unique().filter(is_news).collect();
        explanation.clause_values = at_clause.into_iter().unique().filter(is_news).collect();
        explanation.exact_result = values.exact_result();
        explanation.measure = self.measure_change(program, state);
        explanation
    }

    fn measure_change(&self, program: &Program, state: &[(Var, Value)]) -> Option<MeasureChange> {
        if self.vc.reason.kind != Kind::MeasureDecreases {
            return None;
        }
        let mut pairs = Vec::new();
        compared(&self.vc.goal, &mut pairs);
        // A loop's measure starts with its condition, which the user did not put there.
        if self.moment().is_some() && pairs.len() > 1 {
            pairs.remove(0);
        }
        let (after, before) = pairs.iter().map(|pair| (pair[0].clone(), pair[1].clone())).unzip();
        let shown = |parts| self.measure_value(program, state, parts);
        Some(MeasureChange { before: shown(before)?, after: shown(after)? })
    }

    /// A number, or a tuple of them.
    fn measure_value(&self, program: &Program, state: &[(Var, Value)], parts: Vec<Term>) -> Option<String> {
        let goal = Term::new(TermKind::Tuple(parts), self.vc.site);
        let mut trace = eval::trace(program, &Vc { goal: goal.clone(), ..self.vc.clone() }, state, FUEL);
        let (last_term, Value::Tuple(values)) = trace.goal.pop()? else { return None };
        if last_term != goal || values.is_empty() {
            return None;
        }
        let list = values.iter().map(number).collect::<Option<Vec<_>>>()?.iter().join(", ");
        Some(if values.len() > 1 { format!("({list})") } else { list })
    }
}

/// The operands of each `<` in a lexicographic comparison.
fn compared<'t>(goal: &'t Term, pairs: &mut Vec<&'t [Term]>) {
    match goal.kind() {
        TermKind::Primitive(Primitive::Less, _, operands) => pairs.push(operands),
        TermKind::Primitive(Primitive::Or | Primitive::And, _, operands) => {
            operands.iter().for_each(|operand| compared(operand, pairs))
        }
        _ => {}
    }
}

impl<'a> Values<'a> {
    /// The latest value of a variable.
    fn named(&self, variable: VariableId) -> Option<&Value> {
        let tree::Variable { name, ty, .. } = &self.site.code.tree[variable];
        let is_it = |var: &Var| var.name == **name && self.own_variables.contains(var);
        let (_, value) = self.trace.variables.iter().rfind(|(var, _)| is_it(var))?;
        fits(value, ty).then_some(value)
    }

    /// The value of an expression, if the trace shows it.
    fn of(&self, expr: &Expr, evaluated_in: EvaluatedIn) -> Option<&Value> {
        // Desugaring gives the span of a value to the code that takes it apart.
        let is_source = |term: &Term| match (term.kind(), &expr.kind) {
            (kind, E::Variable(_) | E::This) => matches!(kind, TermKind::Var(_)),
            (TermKind::Field { .. }, E::Field(..)) => true,
            // A `this` that is not written has the span of its field.
            (_, E::Field(of, ..)) if of.span == expr.span => false,
            (TermKind::Field { of, .. } | TermKind::Is(of, ..), _) => of.span() != expr.span,
            (TermKind::Project(of, _), _) => of.span() != expr.span || !matches!(expr.ty, tree::Type::Tuple(_)),
            _ => true,
        };
        let terms = if evaluated_in == EvaluatedIn::Site { &self.trace.context } else { &self.trace.goal };
        let mut found =
            terms.iter().filter(|(term, value)| term.span() == expr.span && is_source(term) && fits(value, &expr.ty));
        let found = if matches!(expr.kind, E::Field(..)) { found.next() } else { found.next_back() };
        found.map(|(_, value)| value).or_else(|| match expr.kind {
            E::Variable(variable) if evaluated_in == EvaluatedIn::Site => self.named(variable),
            _ => None,
        })
    }

    /// `None` where showing the value would say nothing.
    fn valued(&self, expression: String, value: &Value) -> Option<Valued> {
        let is_shown = !matches!(value, Value::Closure(_) | Value::Literal(Literal::Unit));
        let value = scala_value(self.program, value, &Type::Top);
        (is_shown && value != expression && expression != "_").then_some(Valued { expression, value })
    }

    /// The innermost ones, if there are many.
    fn variables(&self) -> Vec<Valued> {
        let code = self.site.code;
        let in_scope = self.site.route.iter().flat_map(|route| route.variables()).rev();
        let visible = in_scope.unique_by(|variable| &code.tree[*variable].name);
        let written = visible.filter(|variable| code.tree[*variable].origin == tree::Origin::Written);
        let valued =
            written.filter_map(|variable| self.valued(code.tree[variable].name.clone(), self.named(variable)?));
        valued.take(MOST_VARIABLES).collect_vec().into_iter().rev().collect()
    }

    /// In the order of evaluation; the outermost ones, if there are many.
    fn parts(&self, whole: &'a Expr, evaluated_in: EvaluatedIn) -> Vec<Valued> {
        let code = self.site.code;
        let is_constant = |part: &'a Expr| {
            let varies = |inner: &Expr| matches!(inner.kind, E::Variable(_) | E::This | E::Call(_));
            !code.subexpressions(part).any(varies)
        };
        let is_written = |part: &Expr| !matches!(part.kind, E::This) || code.sources.text(part.span) == "this";
        let mut pending = std::collections::VecDeque::from([whole]);
        let mut found = Vec::new();
        while found.len() < MOST_PARTS
            && let Some(part) = pending.pop_front().map(bare)
        {
            let has_value = !matches!(part.kind, E::Block(..) | E::Assign(..));
            if whole.span.contains(part.span)
                && is_written(part)
                && has_value
                && let Some(valued) =
                    self.of(part, evaluated_in).and_then(|value| self.valued(code.quote(part.span), value))
                && !is_constant(part)
            {
                found.push((part.span, valued));
            }
            match &part.kind {
                E::Lambda(..) | E::Assign(..) => {}
                // Its argument is evaluated at another time, under the same text.
                E::Call(call)
                    if code.tree[call.function].annotations.intrinsic
                        == Some(Intrinsic::Special(SpecialFunction::Old)) => {}
                _ => pending.extend(code.children(part)),
            }
        }
        found.sort_by_key(|(span, _)| (span.end, std::cmp::Reverse(span.start)));
        found.into_iter().map(|(_, valued)| valued).collect()
    }

    /// The first conjunct of the demand that is false.
    fn false_part(&self) -> Option<(&'a Expr, EvaluatedIn)> {
        let (mut part, evaluated_in) = match (self.site.claim(), self.site.clause) {
            (Some(claim), _) => (claim, EvaluatedIn::Site),
            // An override of a law can also fail by being false itself.
            (None, Some(law))
                if self.site.vc.reason.kind == Kind::Law
                    && !self.of(law, EvaluatedIn::Clause).is_some_and(is_false) =>
            {
                return None;
            }
            (None, Some(clause)) => (clause, EvaluatedIn::Clause),
            (None, None) => (self.false_invariant()?, EvaluatedIn::Clause),
        };
        loop {
            part = match &bare(part).kind {
                E::Operator(Operator::And, operands) if self.of(bare(&operands[0]), evaluated_in).is_some() => {
                    &operands[usize::from(!self.of(bare(&operands[0]), evaluated_in).is_some_and(is_false))]
                }
                E::Block(_, result) => result,
                _ => return Some((bare(part), evaluated_in)),
            }
        }
    }

    fn false_invariant(&self) -> Option<&'a Expr> {
        if self.site.vc.reason.kind != Kind::ClassInvariant {
            return None;
        }
        let mut statements = self.site.code.tree.classes().flat_map(|(_, class)| &class.statements);
        statements.find_map(|statement| match &statement.kind {
            E::Require(condition) if self.of(bare(condition), EvaluatedIn::Clause).is_some_and(is_false) => {
                Some(&**condition)
            }
            _ => None,
        })
    }

    /// What an operation that overflows would give on unbounded integers.
    fn exact_result(&self) -> Option<String> {
        use ferritic_systemfr::syntax::{Arithmetic as A, Demand};
        let TermKind::Primitive(Primitive::Meets(Demand::NoOverflow(operation)), ..) = self.site.vc.goal.kind() else {
            return None;
        };
        let operands = self.trace.goal.iter().filter_map(|(_, value)| number(value)).collect_vec();
        let exact = match (operation, &operands[..]) {
            (A::Add, &[left, right]) => left + right,
            (A::Subtract, &[left, right]) => left - right,
            (A::Multiply, &[left, right]) => left * right,
            // Only the least number divided by -1 overflows.
            (A::Negate | A::Divide, &[least, ..]) => -least,
            _ => return None,
        };
        Some(exact.to_string())
    }
}

#[derive(Default)]
struct WrittenBinders(FxHashSet<Var>);

impl Rewriter for WrittenBinders {
    fn enter(&mut self, var: Var) -> Var {
        if var.origin() == Origin::Written {
            self.0.insert(var);
        }
        var
    }
}

fn is_false(value: &Value) -> bool {
    matches!(value, Value::Literal(Literal::Bool(false)))
}

fn number(value: &Value) -> Option<&num_bigint::BigInt> {
    match value {
        Value::Literal(Literal::Int(number) | Literal::Bits(_, number)) => Some(number),
        _ => None,
    }
}

/// Tells a Scala value from one that desugaring has packed with state, converted or tested.
fn fits(value: &Value, ty: &tree::Type) -> bool {
    use tree::Type as T;
    match (ty, value) {
        (T::Refined(_, base, _) | T::IndexedAt(base, _), _) => fits(value, base),
        (T::Tuple(types), Value::Tuple(parts)) => {
            types.len() == parts.len() && parts.iter().zip(types).all(|(part, ty)| fits(part, ty))
        }
        (T::Tuple(_), _) | (_, Value::Tuple(_)) | (T::Class(..) | T::Function(..), Value::Literal(_)) => false,
        (T::Boolean, _) | (_, Value::Literal(Literal::Bool(_))) => {
            *ty == T::Boolean && matches!(value, Value::Literal(Literal::Bool(_)))
        }
        (T::BigInt, _) => matches!(value, Value::Literal(Literal::Int(_))),
        (T::Bits { width, .. }, _) => matches!(value, Value::Literal(Literal::Bits(bits, _)) if bits.width == *width),
        (T::Unit, _) => false,
        _ => true,
    }
}
