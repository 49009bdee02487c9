//! Plans `if` and `match`. Each branch gives, with its value, the new state of whatever any branch changes.
//!
//! If the value is a mutable object, as in `val c = if (p) a else b`, each branch also gives its own number. Then `c`
//! can be an alias of "`a` if branch 0 ran, `b` if branch 1 did", and a write through `c` reaches the right one.

use std::collections::BTreeSet;

use ferritic_frontend::tree::walk::plain;
use ferritic_frontend::tree::{Expr, ExprKind as E, Type, VariableId};
use ferritic_source::Span;

use super::Analysis;
use super::aliases::{AliasTable, Provenance, Reference, TrackedValue};
use super::shared_places::SharedPart;
use crate::errors::EffectFreeCode;
use crate::state::places::{Guard, GuardTest, ObjectPlace, PlacePath, Root};
use crate::state::plan::{PlannedCase, PlannedPattern, Step, Value, ValueKind};

/// An `if` or a `match` whose branches have been walked, but not yet given their results.
pub struct WalkedBranches<End> {
    /// The condition or the scrutinee.
    subject: Value,
    /// For a `match`, the pattern and the guard of each case.
    cases: Option<Vec<(PlannedPattern, Option<Value>)>>,
    /// The steps of each branch, and what walking its code gave.
    branches: Vec<(Vec<Step>, End)>,
}

/// How a branch ends, when the code goes on after it.
struct BranchEnd {
    value: TrackedValue,
    /// The value as it is there.
    read: Value,
    aliases: AliasTable,
}

/// A variable after the branches, which tells something that only the branch which ran can know.
struct ExportedVariable {
    variable: VariableId,
    /// The number of a branch and an index that is local to it. `None` for the variable that tells which branch ran.
    copies: Option<(usize, VariableId)>,
}

/// Where the mutable objects in the value of some branches are, in terms that still mean something after them.
#[derive(Default)]
struct ExportedPlaces {
    parts: Vec<SharedPart>,
    variables: Vec<ExportedVariable>,
}

impl<End> WalkedBranches<End> {
    /// `result` makes the value of a branch from its number and its end.
    pub fn into_value(self, code: &Expr, mut result: impl FnMut(usize, End) -> Value) -> Value {
        let mut bodies = Vec::new();
        for (number, (steps, end)) in self.branches.into_iter().enumerate() {
            bodies.push(result(number, end).after(steps));
        }
        let ty = bodies.first().map_or(Type::Nothing, |body| body.ty.clone());
        let Some(cases) = self.cases else {
            let branches = ValueKind::If(self.subject.into(), bodies.remove(0).into(), bodies.remove(0).into());
            return Value::new(branches, ty, code.span);
        };
        let cases = cases.into_iter().zip(bodies).map(|((pattern, guard), body)| PlannedCase { pattern, guard, body });
        Value::new(ValueKind::Match(self.subject.into(), cases.collect()), ty, code.span)
    }
}

impl Analysis<'_> {
    /// Runs `walk` on each branch. Each starts from the alias table as it is once the subject has been evaluated, and
    /// that is also the table afterwards.
    pub(super) fn walk_branches<End>(
        &mut self,
        code: &Expr,
        mut walk: impl FnMut(&mut Self, &Expr) -> End,
    ) -> WalkedBranches<End> {
        let mut branches = Vec::new();
        if let E::If(condition, then, otherwise) = &code.kind {
            let subject = self.evaluated(condition);
            for body in [then, otherwise] {
                let before = self.walk.aliases.clone();
                branches.push(self.in_new_block(|this| walk(this, body)));
                self.walk.aliases = before;
            }
            return WalkedBranches { subject, cases: None, branches };
        }
        let E::Match(scrutinee, written_cases) = &code.kind else { unreachable!("only an `if` or a `match` branches") };
        let subject = self.subject(scrutinee);
        let mut cases = Vec::new();
        for case in written_cases {
            let before = self.walk.aliases.clone();
            let pattern = self.pattern(&case.pattern, &subject);
            let guard = case.guard.as_ref().map(|guard| self.without_effects(guard, EffectFreeCode::Guard));
            cases.push((pattern, guard));
            branches.push(self.in_new_block(|this| walk(this, &case.body)));
            self.walk.aliases = before;
        }
        WalkedBranches { subject: self.read(&subject), cases: Some(cases), branches }
    }

    /// An `if` or a `match` after which the code goes on, so that the states of its branches have to be joined.
    pub(super) fn joined_branches(&mut self, code: &Expr) -> TrackedValue {
        let span = code.span;
        let walked = self.walk_branches(code, |this, body| {
            let value = this.value(body);
            BranchEnd { read: this.read(&value), value, aliases: this.walk.aliases.clone() }
        });
        let before = self.walk.aliases.clone();
        let ends: Vec<&BranchEnd> = walked.branches.iter().map(|(_, end)| end).collect();

        let mut changed = BTreeSet::new();
        let mut provenance = Provenance::default();
        let mut parts_by_branch = Vec::new();
        for end in &ends {
            changed.extend(before.changed_in(&end.aliases));
            self.walk.aliases.merge_branch(&before, &end.aliases);
            let own = self.provenance(&end.value);
            parts_by_branch.push(self.parts_outside_branch(end, &own, &before));
            provenance.repeated.extend(own.repeated);
            // The merged table knows what the branch's own variables share, but not the indices that they hold.
            for (place, kinds) in own.within {
                provenance.within.push((if place.has_index() { ObjectPlace::of(place.root) } else { place }, kinds));
            }
        }
        let changed: Vec<Root> = changed.into_iter().filter(|root| self.walk.aliases.is_owner(*root)).collect();
        let exported = match parts_by_branch.into_iter().collect() {
            Some(parts) if !provenance.is_fresh() => self.export_places(parts, span),
            Some(_) | None => None,
        };
        let is_exact = exported.is_some();
        // If each branch gives a place that was there before, the branches need only tell which of them ran.
        let is_reference = is_exact && ends.iter().all(|end| refers_only_to(&before, &end.value));
        let ExportedPlaces { parts, variables } = exported.unwrap_or_default();

        let joined = walked.into_value(code, |number, end| {
            let states = changed.iter().map(|root| self.version(*root, end.aliases.bindings.get(root), span));
            let exports = variables.iter().map(|exported| self.exported_value(exported, number, span));
            let value = if is_reference { Value::unit(span) } else { end.read };
            value.with_states(states.chain(exports).collect())
        });
        let exported_roots = variables.iter().map(|exported| Root::Variable(exported.variable));
        let types = changed.iter().copied().chain(exported_roots).map(|root| self.root_type(root)).collect();
        let (result, states) = self.receive(joined, types);
        for (at, state) in states.into_iter().enumerate() {
            match changed.get(at) {
                Some(root) => self.update(*root, state),
                None => self.walk.steps.push(Step::Let(variables[at - changed.len()].variable, state)),
            }
        }
        if is_reference {
            let reference = parts.into_iter().map(|part| (part.guard, part.original)).collect();
            return TrackedValue::Reference(reference, code.ty.clone(), span);
        }
        TrackedValue::Computed(result, Provenance { exact: is_exact.then_some(parts), ..provenance })
    }

    /// Where the objects in the value of a branch are among the owners from `before` it, if that is known.
    fn parts_outside_branch(
        &self,
        end: &BranchEnd,
        value: &Provenance,
        before: &AliasTable,
    ) -> Option<Vec<SharedPart>> {
        if let TrackedValue::Reference(reference, ..) = &end.value
            && outlives_branch(before, reference)
        {
            let (_, place) = &reference[0];
            return Some(vec![SharedPart { guard: Guard::new(), path: PlacePath::new(), original: place.clone() }]);
        }
        if !self.walk.tracks_shared_places {
            return None;
        }
        self.parts_in_older_owners(value, before, &end.aliases)
    }

    /// Puts the parts of each branch in terms of new variables. The other branches give zero for an index, so this
    /// gives `None` if there is a key of a type that has no zero.
    fn export_places(&mut self, parts_by_branch: Vec<Vec<SharedPart>>, span: Span) -> Option<ExportedPlaces> {
        let branch = self.temporary("branch", &Type::BigInt, span);
        let mut variables = vec![ExportedVariable { variable: branch, copies: None }];
        let mut parts = Vec::new();
        for (number, of_branch) in parts_by_branch.into_iter().enumerate() {
            for mut part in of_branch {
                for local in part.variables_mut() {
                    let ty = plain(&self.declared(*local).ty);
                    if !matches!(ty, Type::BigInt | Type::Bits { .. } | Type::Char) {
                        return None;
                    }
                    let copies = Some((number, *local));
                    if let Some(known) = variables.iter().find(|exported| exported.copies == copies) {
                        *local = known.variable;
                    } else {
                        *local = self.temporary("index", &ty, span);
                        variables.push(ExportedVariable { variable: *local, copies });
                    }
                }
                part.guard.insert(0, GuardTest::BranchTaken(branch, number));
                parts.push(part);
            }
        }
        Some(ExportedPlaces { parts, variables })
    }

    /// What the branch with this number gives for an exported variable.
    fn exported_value(&self, exported: &ExportedVariable, number: usize, span: Span) -> Value {
        match exported.copies {
            None => Value::integer(number, Type::BigInt, span),
            Some((branch, local)) if branch == number => self.read_variable(local, span),
            Some(_) => Value::integer(0, self.declared(exported.variable).ty.clone(), span),
        }
    }
}

/// Whether a value is a reference into roots of this table.
fn refers_only_to(aliases: &AliasTable, value: &TrackedValue) -> bool {
    let TrackedValue::Reference(reference, ..) = value else { return false };
    reference.iter().all(|(_, place)| aliases.bindings.contains_key(&place.root))
}

/// Whether a reference that was made in a branch mentions nothing that is local to the branch.
fn outlives_branch(before: &AliasTable, reference: &Reference) -> bool {
    reference.iter().all(|(guard, place)| guard.is_empty() && !place.has_index() && before.is_owner(place.root))
}
