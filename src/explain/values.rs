//! The values that the user's variables and expressions have where a counterexample fails.

use ferritic_frontend::tree::{self, Expr, ExprKind as E, Intrinsic, Operator, SpecialFunction, VariableId};
use ferritic_source::Sources;
use ferritic_systemfr::eval::{self, Trace, Value};
use ferritic_systemfr::syntax::{Kind, Literal, Primitive, Program, Rewriter, Term, TermKind, Type, Var};
use ferritic_systemfr::vc::Vc;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Scene;
use crate::report::{Excerpt, Explanation, MeasureChange, Valued, scala_value};
use crate::scala::bare;

const FUEL: u64 = 1_000_000;
const MOST_VARIABLES: usize = 12;
const MOST_PARTS: usize = 10;

/// Desugaring binds these names too, so the latest binding of one need not be the user's.
const TEMPORARIES: [&str; 9] =
    ["argument", "branch", "condition", "index", "operand", "part", "result", "subject", "value"];

/// Where an expression is evaluated.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Site,
    Clause,
}

struct Values<'a> {
    scene: &'a Scene<'a>,
    program: &'a Program,
    trace: Trace,
    variables: Variables<'a>,
}

impl Scene<'_> {
    pub(super) fn add_values(&self, program: &Program, state: &[(Var, Value)], explanation: &mut Explanation) {
        let (bound, written) = Default::default();
        let mut variables = Variables { sources: self.code.sources, bound, written };
        program.function(self.vc.function).into_iter().for_each(|function| _ = variables.function(function));
        let values = Values { scene: self, program, trace: eval::trace(program, self.vc, state, FUEL), variables };
        if !values.trace.goal.last().is_some_and(|(term, value)| *term == self.vc.goal && is_false(value)) {
            return;
        }
        let false_part = values.false_part();
        explanation.conjunct = false_part.map(|(part, _)| Excerpt {
            location: self.report.locate(part.span),
            expression: self.code.quote(part.span),
        });
        if let Some(conjunct) = explanation.conjunct.as_ref().filter(|_| self.vc.reason.kind == Kind::Postcondition)
            && self.claim().is_some()
        {
            explanation.focus = conjunct.location.clone();
        }
        explanation.values = values.variables();
        match (self.site(), false_part) {
            (_, Some((part, Side::Site))) => explanation.values.extend(values.parts(part, Side::Site)),
            (Some(site), _) if !matches!(site.kind, E::While { .. } | E::Assert(_)) => {
                explanation.values.extend(values.parts(site, Side::Site))
            }
            _ => {}
        }
        if let Some((part, Side::Clause)) = false_part {
            let is_elsewhere = matches!(self.vc.reason.kind, Kind::Precondition | Kind::ClassInvariant);
            let list = if is_elsewhere { &mut explanation.clause_values } else { &mut explanation.values };
            list.extend(values.parts(part, Side::Clause));
        }
        for list in [&mut explanation.values, &mut explanation.clause_values] {
            let is_news =
                |it: &Valued| explanation.conjunct.as_ref().is_none_or(|part| part.expression != it.expression);
            *list = list.drain(..).unique().filter(is_news).collect();
        }
        explanation.exact_result = values.exact_result();
        explanation.measure = self.measure_change(program, state);
    }

    fn measure_change(&self, program: &Program, state: &[(Var, Value)]) -> Option<MeasureChange> {
        let mut pairs = Vec::new();
        compared(&self.vc.goal, &mut pairs);
        // A loop's measure starts with its condition, which the user did not put there.
        let skipped = usize::from(self.follows_a_round().is_some() && pairs.len() > 1);
        let side = |pick: fn(&[Term]) -> &Term| {
            let parts = pairs.iter().skip(skipped).map(|pair| pick(pair).clone()).collect();
            let goal = Term::new(TermKind::Tuple(parts), self.vc.site);
            match eval::trace(program, &Vc { goal: goal.clone(), ..self.vc.clone() }, state, FUEL).goal.pop()? {
                (term, Value::Tuple(parts)) if term == goal && !parts.is_empty() => {
                    let numbers = parts.iter().map(|part| Some(number(part)?.to_string()));
                    let list = numbers.collect::<Option<Vec<_>>>()?.join(", ");
                    Some(if parts.len() > 1 { format!("({list})") } else { list })
                }
                _ => None,
            }
        };
        if self.vc.reason.kind != Kind::MeasureDecreases {
            return None;
        }
        Some(MeasureChange { before: side(|pair| &pair[1])?, after: side(|pair| &pair[0])? })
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
    fn named(&self, variable: VariableId) -> Option<&Value> {
        let tree::Variable { name, ty, .. } = &self.scene.code.tree[variable];
        let Variables { bound, written, .. } = &self.variables;
        let (var, value) = self.trace.variables.iter().rfind(|(var, _)| var.name == **name && bound.contains(var))?;
        Some(value).filter(|value| fits(value, ty) && (written.contains(var) || !TEMPORARIES.contains(&&**name)))
    }

    fn of(&self, expr: &Expr, side: Side) -> Option<&Value> {
        // Desugaring gives the span of a value to the code that takes it apart.
        let is_source = |term: &Term| match (term.kind(), &expr.kind) {
            (kind, E::Variable(_) | E::This) => matches!(kind, TermKind::Var(_)),
            (TermKind::Field { .. }, E::Field(..)) => true,
            (TermKind::Field { of, .. } | TermKind::Is(of, ..), _) => of.span() != expr.span,
            (TermKind::Project(of, _), _) => of.span() != expr.span || !matches!(expr.ty, tree::Type::Tuple(_)),
            _ => true,
        };
        let terms = if side == Side::Site { &self.trace.context } else { &self.trace.goal };
        let mut found =
            terms.iter().filter(|(term, it)| term.span() == expr.span && is_source(term) && fits(it, &expr.ty));
        let found = if matches!(expr.kind, E::Field(..)) { found.next() } else { found.next_back() };
        found.map(|(_, value)| value).or_else(|| match expr.kind {
            E::Variable(variable) if side == Side::Site => self.named(variable),
            _ => None,
        })
    }

    fn valued(&self, expression: String, value: &Value) -> Option<Valued> {
        let is_shown = !matches!(value, Value::Closure(_) | Value::Literal(Literal::Unit));
        let value = scala_value(self.program, value, &Type::Top);
        (is_shown && value != expression && expression != "_").then_some(Valued { expression, value })
    }

    /// The innermost ones, if there are many.
    fn variables(&self) -> Vec<Valued> {
        let code = self.scene.code;
        let in_scope = self.scene.route.iter().flat_map(|route| route.variables()).rev();
        let visible = in_scope.unique_by(|variable| &code.tree[*variable].name);
        let written = visible.filter(|it| code.sources.text(code.tree[*it].span).contains(&code.tree[*it].name));
        let valued = written.filter_map(|it| self.valued(code.tree[it].name.clone(), self.named(it)?));
        valued.take(MOST_VARIABLES).collect_vec().into_iter().rev().collect()
    }

    /// In the order of evaluation; the outermost ones, if there are many.
    fn parts(&self, whole: &'a Expr, side: Side) -> Vec<Valued> {
        let code = self.scene.code;
        let is_constant = |part: &'a Expr| {
            let varies = |it: &Expr| matches!(it.kind, E::Variable(_) | E::This | E::Call(_));
            !code.subexpressions(part).any(varies)
        };
        let is_written = |part: &Expr| !matches!(part.kind, E::This) || code.sources.text(part.span) == "this";
        let (mut pending, mut found) = (std::collections::VecDeque::from([whole]), Vec::new());
        while let Some(part) = pending.pop_front().map(bare).filter(|_| found.len() < MOST_PARTS) {
            if whole.span.contains(part.span) && is_written(part) && !matches!(part.kind, E::Block(..) | E::Assign(..))
            {
                let valued = self.of(part, side).and_then(|value| self.valued(code.quote(part.span), value));
                found.extend(valued.filter(|_| !is_constant(part)).map(|valued| (part.span, valued)));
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

    fn false_part(&self) -> Option<(&'a Expr, Side)> {
        let (mut part, side) = match (self.scene.claim(), self.scene.clause) {
            (Some(claim), _) => (claim, Side::Site),
            // An override of a law can also fail by being false itself.
            (None, Some(law))
                if self.scene.vc.reason.kind == Kind::Law && !self.of(law, Side::Clause).is_some_and(is_false) =>
            {
                return None;
            }
            (None, Some(clause)) => (clause, Side::Clause),
            (None, None) => (self.false_invariant()?, Side::Clause),
        };
        loop {
            part = match &bare(part).kind {
                E::Operator(Operator::And, operands) if self.of(bare(&operands[0]), side).is_some() => {
                    &operands[usize::from(!self.of(bare(&operands[0]), side).is_some_and(is_false))]
                }
                E::Block(_, result) => result,
                _ => return Some((bare(part), side)),
            }
        }
    }

    fn false_invariant(&self) -> Option<&'a Expr> {
        let statements = self.scene.code.tree.classes().flat_map(|(_, class)| &class.statements);
        statements.filter(|_| self.scene.vc.reason.kind == Kind::ClassInvariant).find_map(|it| match &it.kind {
            E::Require(condition) if self.of(bare(condition), Side::Clause).is_some_and(is_false) => Some(&**condition),
            _ => None,
        })
    }

    /// What an operation that overflows would give on unbounded integers.
    fn exact_result(&self) -> Option<String> {
        use ferritic_systemfr::syntax::{Arithmetic as A, Demand};
        let TermKind::Primitive(Primitive::Meets(Demand::NoOverflow(operation)), ..) = self.scene.vc.goal.kind() else {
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

struct Variables<'a> {
    sources: &'a Sources,
    /// By the function's own term, unlike the names that the checker gives to arguments.
    bound: FxHashSet<Var>,
    /// Read where the source has their name.
    written: FxHashSet<Var>,
}

impl Rewriter for Variables<'_> {
    fn enter(&mut self, var: Var) -> Var {
        self.bound.insert(var);
        var
    }

    fn term(&mut self, term: &Term) -> Term {
        self.written.extend(term.as_var().filter(|var| self.sources.text(term.span()) == var.name.as_str()));
        self.term_parts(term)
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
