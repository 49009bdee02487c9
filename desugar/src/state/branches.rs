//! Threads `if` and `match`. Each branch gives, after its value, the new state of whatever any branch changes.
//!
//! If the value is a mutable object, as in `val c = if (p) a else b`, each branch also gives its own number. Then `c`
//! can be an alias of "`a` if branch 0 ran, `b` if branch 1 did", and a write through `c` reaches the right one.

use std::collections::BTreeSet;

use ferritic_frontend::tree::walk::plain;
use ferritic_frontend::tree::{Case, Expr, ExprKind as E, Pattern, Statement, Type, VariableId};
use ferritic_source::Span;

use super::Threading;
use super::aliases::{AliasTable, Guard, GuardTest, Provenance, Reference, RootBinding, TrackedValue};
use super::places::{ObjectPlace, PlacePath, Root};
use super::shared_places::SharedPart;
use crate::build::{self, expr};
use crate::errors::EffectFreeCode;

/// An `if` or a `match` whose branches have been threaded, but not yet given their results.
pub struct ThreadedBranches<End> {
    /// The condition or the scrutinee.
    subject: Expr,
    /// For a `match`, the pattern and the guard of each case.
    cases: Option<Vec<(Pattern, Option<Expr>)>>,
    /// The statements of each branch, and what threading its code gave.
    branches: Vec<(Vec<Statement>, End)>,
}

/// How a branch ends, when the code goes on after it.
struct BranchEnd {
    value: TrackedValue,
    /// The code that reads the value there.
    read: Expr,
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

impl<End> ThreadedBranches<End> {
    /// `result` makes the value of a branch from its number and its end.
    pub fn into_expr(self, code: &Expr, mut result: impl FnMut(usize, End) -> Expr) -> Expr {
        let mut bodies = Vec::new();
        for (number, (statements, end)) in self.branches.into_iter().enumerate() {
            bodies.push(build::block(statements, result(number, end)));
        }
        let Some(cases) = self.cases else {
            return build::conditional(self.subject, bodies.remove(0), bodies.remove(0));
        };
        let ty = bodies.first().map_or(Type::Nothing, |body| body.ty.clone());
        let cases = cases.into_iter().zip(bodies).map(|((pattern, guard), body)| Case { pattern, guard, body });
        expr(E::Match(self.subject.into(), cases.collect()), ty, code.span)
    }
}

impl Threading<'_> {
    /// Runs `thread` on each branch. Each starts from the alias table as it is once the subject has been evaluated, and
    /// that is also the table afterwards.
    pub(super) fn thread_branches<End>(
        &mut self,
        code: &Expr,
        mut thread: impl FnMut(&mut Self, &Expr) -> End,
    ) -> ThreadedBranches<End> {
        let mut branches = Vec::new();
        if let E::If(condition, then, otherwise) = &code.kind {
            let subject = self.evaluated(condition);
            for body in [then, otherwise] {
                let before = self.aliases.clone();
                branches.push(self.in_new_block(|this| thread(this, body)));
                self.aliases = before;
            }
            return ThreadedBranches { subject, cases: None, branches };
        }
        let E::Match(scrutinee, written_cases) = &code.kind else { unreachable!("only an `if` or a `match` branches") };
        let subject = self.subject(scrutinee);
        let mut cases = Vec::new();
        for case in written_cases {
            let before = self.aliases.clone();
            let pattern = self.pattern(&case.pattern, &subject);
            let guard = case.guard.as_ref().map(|guard| self.without_effects(guard, EffectFreeCode::Guard));
            cases.push((pattern, guard));
            branches.push(self.in_new_block(|this| thread(this, &case.body)));
            self.aliases = before;
        }
        ThreadedBranches { subject: self.read(&subject), cases: Some(cases), branches }
    }

    /// An `if` or a `match` after which the code goes on, so that the states of its branches have to be joined.
    pub(super) fn joined_branches(&mut self, code: &Expr) -> TrackedValue {
        let span = code.span;
        let threaded = self.thread_branches(code, |this, body| {
            let value = this.value(body);
            BranchEnd { read: this.read(&value), value, aliases: this.aliases.clone() }
        });
        let before = self.aliases.clone();
        let ends: Vec<&BranchEnd> = threaded.branches.iter().map(|(_, end)| end).collect();

        let mut changed = BTreeSet::new();
        let mut provenance = Provenance::default();
        let mut parts_by_branch = Vec::new();
        for end in &ends {
            changed.extend(before.changed_in(&end.aliases));
            self.aliases.merge_branch(&before, &end.aliases);
            let own = self.provenance(&end.value);
            parts_by_branch.push(self.parts_outside_branch(end, &own, &before));
            provenance.repeated.extend(own.repeated);
            // The merged table knows what the branch's own variables share, but not the indices that they hold.
            for (place, kinds) in own.within {
                provenance.within.push((if place.has_index() { ObjectPlace::of(place.root) } else { place }, kinds));
            }
        }
        let changed: Vec<Root> = changed.into_iter().filter(|root| self.aliases.is_owner(*root)).collect();
        let exported = match parts_by_branch.into_iter().collect() {
            Some(parts) if !provenance.is_fresh() => self.export_places(parts, span),
            Some(_) | None => None,
        };
        let is_exact = exported.is_some();
        // If each branch gives a place that was there before, the branches need only tell which of them ran.
        let is_reference = is_exact && ends.iter().all(|end| refers_only_to(&before, &end.value));
        let ExportedPlaces { parts, variables } = exported.unwrap_or_default();

        let joined = threaded.into_expr(code, |number, end| {
            let states = changed.iter().map(|root| self.version_in(&end.aliases, *root, span));
            let exports = variables.iter().map(|exported| self.exported_value(exported, number, span));
            let value = if is_reference { build::unit(span) } else { end.read };
            build::packed(value, states.chain(exports).collect())
        });
        let result = self.unpack(joined, changed.len() + variables.len(), |this, at, state| match changed.get(at) {
            Some(root) => this.update(*root, state),
            None => this.statements.push(Statement::Let(variables[at - changed.len()].variable, state)),
        });
        if is_reference {
            let reference = parts.into_iter().map(|part| (part.guard, part.original)).collect();
            return TrackedValue::Reference(reference, self.mutability.threaded(&code.ty), span);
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
        if !self.tracks_shared_places {
            return None;
        }
        self.parts_in_older_owners(value, before, &end.aliases)
    }

    /// Puts the parts of each branch in terms of new variables. The other branches give zero for an index, so this
    /// gives `None` if there is a key of a type that has no zero.
    fn export_places(&mut self, parts_by_branch: Vec<Vec<SharedPart>>, span: Span) -> Option<ExportedPlaces> {
        let branch = build::add_temporary(&mut self.output, "branch", Type::BigInt, span);
        let mut variables = vec![ExportedVariable { variable: branch, copies: None }];
        let mut parts = Vec::new();
        for (number, of_branch) in parts_by_branch.into_iter().enumerate() {
            for mut part in of_branch {
                for local in part.variables_mut() {
                    let ty = plain(&self.output[*local].ty);
                    if !matches!(ty, Type::BigInt | Type::Bits { .. } | Type::Char) {
                        return None;
                    }
                    let copies = Some((number, *local));
                    if let Some(known) = variables.iter().find(|exported| exported.copies == copies) {
                        *local = known.variable;
                    } else {
                        *local = build::add_temporary(&mut self.output, "index", ty, span);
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
    fn exported_value(&self, exported: &ExportedVariable, number: usize, span: Span) -> Expr {
        match exported.copies {
            None => build::integer(number, Type::BigInt, span),
            Some((branch, local)) if branch == number => build::read(&self.output, local, span),
            Some(_) => build::integer(0, self.output[exported.variable].ty.clone(), span),
        }
    }

    /// Reads an owner as it is at the end of a branch. Only `this` can be without a version.
    fn version_in(&self, aliases: &AliasTable, root: Root, span: Span) -> Expr {
        if let Some(RootBinding::Owner(Some(version))) = aliases.bindings.get(&root) {
            return build::read(&self.output, *version, span);
        }
        expr(E::This, self.this.clone(), span)
    }

    /// Gives the value of something [packed](build::packed), after handing each of its `count` states to `receive`.
    pub(super) fn unpack(
        &mut self,
        packed: Expr,
        count: usize,
        mut receive: impl FnMut(&mut Self, usize, Expr),
    ) -> Expr {
        if count == 0 {
            return packed;
        }
        let packed = self.in_temporary(packed);
        for at in 0..count {
            receive(self, at, build::project(&packed, at + 1));
        }
        let value = build::project(&packed, 0);
        if value.ty == Type::Unit { build::unit(value.span) } else { value }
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
