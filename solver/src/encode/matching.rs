//! Finds values for the variables of a quantifier, by matching the uses in its body against those outside.

use ferritic_systemfr::syntax::{Float, Literal, Primitive};

use super::agenda::{Cost, Job};
use super::closures::Binding;
use super::quantifiers::{Active, Role};
use super::{Encoded, Encoder};
use crate::formula::{Expr, Op, Presence, Sort, SortKind};

/// How deep a value that is built from nothing may be.
const DEEPEST_SAMPLE: u32 = 3;

/// What a match costs extra if the arguments that are no variables need not be equal.
const LOOSE_MATCH: Cost = 1;

/// Values for some of a quantifier's variables.
#[derive(Clone, PartialEq, Eq)]
pub struct Partial {
    values: Vec<Option<Expr>>,
    /// Where a run has the values at hand, and the match is a real one.
    path: Expr,
    cost: Cost,
    /// Whether it was made of two others. Two such need never be joined, as their parts will be.
    is_joint: bool,
}

impl Partial {
    fn empty(vars: &[Expr], path: Expr, cost: Cost) -> Partial {
        Partial {
            values: vars.iter().map(|var| (*var == Expr::UNIT).then_some(*var)).collect(),
            path,
            cost,
            is_joint: false,
        }
    }

    fn adds_to(&self, other: &Partial) -> bool {
        self.values.iter().zip(&other.values).any(|(own, other)| own.is_some() && other.is_none())
    }
}

impl Encoder<'_> {
    pub(super) fn same_head(&self, pattern: Expr, ground: Expr) -> bool {
        let formulas = &self.formulas;
        formulas.op(pattern) == formulas.op(ground) && formulas.signature(pattern) == formulas.signature(ground)
    }

    /// For each variable, whether some pattern gives it a value at every match.
    pub(super) fn matchable(&mut self, vars: &[Expr], patterns: &[Expr]) -> Vec<bool> {
        let mut partial = Partial::empty(vars, Expr::TRUE, 0);
        for pattern in patterns {
            for arg in self.formulas.args(*pattern).to_vec() {
                let anything = self.formulas.fresh(self.formulas.sort(arg));
                self.bind(vars, arg, anything, &mut partial);
            }
        }
        partial.values.iter().map(Option::is_some).collect()
    }

    /// The values that a candidate has for variables that are in no pattern, with the places of those.
    pub(super) fn free_choices(&self, active: &Active, role: Role, candidate: Expr) -> Vec<(usize, Expr)> {
        let values = if role == Role::Value { &[candidate] } else { self.formulas.args(candidate) };
        let choices = active.unmatched.iter().flat_map(|at| values.iter().map(|value| (*at, *value)));
        choices.filter(|(at, value)| self.formulas.sort(active.vars[*at]) == self.formulas.sort(*value)).collect()
    }

    pub(super) fn match_candidate(&mut self, quantifier: usize, candidate: usize) -> Encoded<()> {
        let (active, (role, occurrence)) =
            (&self.quantifiers.active[quantifier], self.quantifiers.candidates[candidate]);
        let (vars, patterns) = (active.vars.clone(), active.patterns.clone());
        let start = Partial::empty(&vars, occurrence.path, self.cost);
        for (at, value) in self.free_choices(active, role, occurrence.expr) {
            let mut partial = Partial { cost: start.cost + 1, ..start.clone() };
            partial.values[at] = Some(value);
            self.join(quantifier, partial)?;
        }
        for pattern in patterns {
            if role == Role::Use && self.same_head(pattern, occurrence.expr) {
                let mut partial = start.clone();
                self.bind_args(&vars, pattern, occurrence.expr, &mut partial);
                if !partial.adds_to(&start) {
                    continue;
                }
                // A call with other arguments may come to the same once it is unfolded.
                if partial.path != start.path && !self.is_access(pattern) {
                    let loose = Partial { path: start.path, cost: partial.cost + LOOSE_MATCH, ..partial.clone() };
                    let args = self.formulas.args(occurrence.expr);
                    if loose.values.iter().flatten().all(|value| args.contains(value)) {
                        self.join(quantifier, loose)?;
                    }
                }
                if partial.path != Expr::FALSE {
                    self.join(quantifier, partial)?;
                }
            }
        }
        Ok(())
    }

    fn bind_args(&mut self, vars: &[Expr], pattern: Expr, ground: Expr, partial: &mut Partial) {
        // A read of one table bears on the tables from which it is derived, so the tables need not be equal.
        let ignores_table = self.formulas.op(pattern) == Op::Select && !vars.contains(&self.formulas.args(pattern)[0]);
        for (pattern, ground) in self.formulas.paired_args(pattern, ground).into_iter().skip(ignores_table.into()) {
            self.bind(vars, pattern, ground, partial);
        }
    }

    fn require_equal(&mut self, left: Expr, right: Expr, partial: &mut Partial) {
        let same = self.formulas.equal(left, right);
        partial.path = self.formulas.and(partial.path, same);
        partial.cost += Cost::from(same != Expr::TRUE);
    }

    fn bind(&mut self, vars: &[Expr], pattern: Expr, ground: Expr, partial: &mut Partial) {
        if let Some(at) = vars.iter().position(|var| *var == pattern) {
            let earlier = *partial.values[at].get_or_insert(ground);
            return self.require_equal(earlier, ground, partial);
        }
        if !self.mentions(pattern, vars) {
            return self.require_equal(pattern, ground, partial);
        }
        let args = self.formulas.args(pattern).to_vec();
        match self.formulas.op(pattern) {
            Op::Construct(constructor) => {
                let test = self.formulas.is(ground, constructor as usize);
                partial.path = self.formulas.and(partial.path, test);
                for (at, arg) in args.into_iter().enumerate() {
                    let field = self.formulas.field(ground, constructor as usize, at);
                    self.bind(vars, arg, field, partial);
                }
            }
            Op::Add => {
                let open: Vec<Expr> = args.into_iter().filter(|arg| self.mentions(*arg, vars)).collect();
                if let [unknown] = open[..] {
                    let offset = self.formulas.subtract(pattern, unknown);
                    let solution = self.formulas.subtract(ground, offset);
                    self.bind(vars, unknown, solution, partial);
                }
            }
            Op::Symbol(_) | Op::Select | Op::Field(..) if self.same_head(pattern, ground) => {
                self.bind_args(vars, pattern, ground, partial);
            }
            _ => partial.cost += 1,
        }
    }

    /// Adds a partial match, and all that it makes together with earlier ones.
    fn join(&mut self, quantifier: usize, partial: Partial) -> Encoded<()> {
        let mut open = vec![partial];
        while let Some(partial) = open.pop() {
            self.steps += 1;
            self.check_budget()?;
            let active = &self.quantifiers.active[quantifier];
            if let Some(values) = partial.values.iter().copied().collect() {
                let path = self.formulas.and(active.path, partial.path);
                self.schedule_at(Job::Instantiate(active.closure, values), path, partial.cost);
                continue;
            }
            let subsumes = |known: &Partial| {
                known.values == partial.values && (known.path == partial.path || known.path == Expr::TRUE)
            };
            if active.partials.iter().any(subsumes) {
                continue;
            }
            let complements = active.partials.iter().filter(|other| {
                !(other.is_joint && partial.is_joint) && other.adds_to(&partial) && partial.adds_to(other)
            });
            for other in complements.cloned().collect::<Vec<_>>() {
                let path = self.formulas.and(partial.path, other.path);
                let mut joint = Partial {
                    values: partial.values.clone(),
                    path,
                    cost: partial.cost.max(other.cost) + 1,
                    is_joint: true,
                };
                for (at, value) in other.values.into_iter().enumerate() {
                    let Some(value) = value else { continue };
                    let earlier = *joint.values[at].get_or_insert(value);
                    self.require_equal(earlier, value, &mut joint);
                }
                if joint.path != Expr::FALSE {
                    open.push(joint);
                }
            }
            self.quantifiers.active[quantifier].partials.push(partial);
        }
        Ok(())
    }

    /// Tries the values that need no match: the simplest of each sort, and those to which the body compares a variable.
    pub(super) fn seed(&mut self, quantifier: usize, body: Expr) -> Encoded<()> {
        let active = &self.quantifiers.active[quantifier];
        let (vars, unmatched) = (active.vars.clone(), active.unmatched.clone());
        let captures = self.closures.captures(active.closure).to_vec();
        let start = Partial::empty(&vars, Expr::TRUE, self.cost);
        if vars.iter().all(|var| *var == Expr::UNIT) {
            return self.join(quantifier, start);
        }
        let parts = self.formulas.parts(&[body]);
        for (at, &var) in vars.iter().enumerate() {
            let sort = self.formulas.sort(var);
            let mut values: Vec<Expr> = Vec::new();
            for &part in parts.iter().filter(|part| self.formulas.op(**part) == Op::Equal) {
                let sides = self.formulas.args(part);
                values.extend((0..2).filter(|side| sides[1 - side] == var).map(|side| sides[side]));
            }
            values.retain(|value| {
                !self.mentions(*value, &vars) && (self.has_only_real_values(sort) || self.is_at_hand(*value, &captures))
            });
            let named = values.len();
            // For several variables that patterns give values to, samples would only multiply the matches.
            if vars.len() == 1 || unmatched.contains(&at) {
                values.extend(self.sample(sort, DEEPEST_SAMPLE));
            }
            for (rank, value) in values.into_iter().enumerate() {
                let penalty = if rank < named || unmatched.contains(&at) { 0 } else { 3 };
                let mut partial = Partial { cost: start.cost + penalty, ..start.clone() };
                partial.values[at] = Some(value);
                self.join(quantifier, partial)?;
            }
        }
        Ok(())
    }

    fn is_at_hand(&self, value: Expr, captures: &[Binding]) -> bool {
        captures.contains(&Binding::Value(value))
            || matches!(self.formulas.op(value), Op::Literal(_) | Op::Construct(_) | Op::Store | Op::Everywhere)
                && self.formulas.args(value).iter().all(|arg| self.is_at_hand(*arg, captures))
    }

    /// A value that can be built whatever the type variables stand for.
    fn sample(&mut self, sort: Sort, depth: u32) -> Option<Expr> {
        match self.formulas.sorts.kind(sort) {
            SortKind::Bool => Some(Expr::FALSE),
            SortKind::Int | SortKind::Real | SortKind::Bits(_) => Some(self.formulas.number(sort, 0)),
            SortKind::Float(ty) => Some(self.formulas.literal(Literal::Float(Float::new(*ty, 0.0)))),
            SortKind::String => Some(self.formulas.literal(Literal::String([].into()))),
            SortKind::Set(_) | SortKind::Bag(_) | SortKind::Map(..) => Some(self.formulas.empty(sort)),
            SortKind::Array(_) => self.collection(Primitive::ArrayOf, &[], sort).ok(),
            _ => {
                let (variants, depth) = (self.formulas.sorts.variants(sort), depth.checked_sub(1)?);
                let mut present: Vec<usize> =
                    (0..variants.len()).filter(|at| variants[*at].presence == Presence::Present).collect();
                present.sort_by_key(|at| variants[*at].fields.len());
                present.into_iter().find_map(|at| {
                    let fields = variants[at].fields.iter().map(|field| self.sample(*field, depth));
                    let fields = fields.collect::<Option<Vec<Expr>>>()?;
                    Some(self.formulas.construct(sort, at, &fields))
                })
            }
        }
    }
}
