//! What each variable stands for at one point of a function, and what a write does to that.
//!
//! A reference is either known exactly, as a place within an owner, and then sees every write; or it is an owner
//! itself that may share objects with others. Writing to a shared object makes the other owners stale, and using a
//! stale one is refused.

use std::collections::BTreeMap;

use ferritic_frontend::tree::{Expr, ExprKind as E, Operator, Statement, Type, VariableId};
use ferritic_source::Span;

use super::Threading;
use super::build::{self, expr};
use super::mutability::Cells;
use super::places::{Overlap, Place, Root, Step};

#[derive(Clone, Debug, Default)]
pub struct Store {
    pub bindings: BTreeMap<Root, Binding>,
    /// The kinds of object that two owners may have in common; an owner with itself, those that it may hold twice.
    /// The relation is kept transitive.
    pub sharing: BTreeMap<(Root, Root), Cells>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Binding {
    /// The variable that holds its present value; `None` for `this` as it came in.
    Owner(Option<VariableId>),
    Alias(Reference),
    /// It may share an object with this other one, which has been written to.
    Stale(Root),
}

/// The first place whose guard holds. A guard says that a variable holds a number.
pub type Reference = Vec<(Vec<(VariableId, usize)>, Place)>;

#[derive(Clone, Debug)]
pub enum Value {
    Made(Expr, Origins),
    /// With its type and where it is written.
    Reference(Reference, Type, Span),
}

/// Where the mutable objects in a value come from, if they are not new.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    pub within: Vec<(Place, Cells)>,
    /// What the value may hold twice.
    pub repeated: Cells,
}

/// What a write does to the objects at and under its place.
#[derive(Clone, Copy, PartialEq)]
pub enum Write {
    /// Puts another object there.
    Replaces,
    /// Changes the object, and may replace its parts.
    Rewires,
    /// Changes only what holds no mutable object.
    Edits,
}

pub fn common(left: &Cells, right: &Cells) -> Cells {
    left.intersection(right).copied().collect()
}

impl Value {
    pub fn plain(expr: Expr) -> Value {
        Value::Made(expr, Origins::default())
    }
}

impl Store {
    pub fn sharers(&self, root: Root) -> Vec<(Root, Cells)> {
        let other =
            |(left, right): (Root, Root)| if left == root { Some(right) } else { (right == root).then_some(left) };
        self.sharing.iter().filter_map(|(pair, cells)| Some((other(*pair)?, cells.clone()))).collect()
    }

    pub fn shared(&self, left: Root, right: Root) -> Cells {
        self.sharing.get(&(left.min(right), left.max(right))).cloned().unwrap_or_default()
    }

    pub fn link(&mut self, left: Root, right: Root, cells: Cells) {
        if !cells.is_empty() {
            self.sharing.entry((left.min(right), left.max(right))).or_default().extend(cells);
        }
    }

    /// The owners that a value shares objects with, directly or not.
    pub fn owners(&self, origins: &Origins) -> Vec<(Root, Cells)> {
        let with_sharers = |(place, cells): &(Place, Cells)| {
            let indirect = self.sharers(place.root).into_iter().map(|(other, shared)| (other, common(cells, &shared)));
            indirect.chain([(place.root, cells.clone())]).filter(|(_, cells)| !cells.is_empty()).collect::<Vec<_>>()
        };
        origins.within.iter().flat_map(with_sharers).collect()
    }

    pub fn repeated(&self, origins: &Origins) -> Cells {
        let inherited =
            origins.within.iter().flat_map(|(place, cells)| common(cells, &self.shared(place.root, place.root)));
        inherited.chain(origins.repeated.iter().copied()).collect()
    }

    /// An owner comes to hold a value.
    pub fn absorb(&mut self, owner: Root, origins: &Origins) {
        let (others, repeated) = (self.owners(origins), self.repeated(origins));
        others.into_iter().for_each(|(other, cells)| self.link(owner, other, cells));
        self.link(owner, owner, repeated);
    }

    /// What two places may have in common.
    pub fn in_common(&self, (left, holds): &(Place, Cells), (right, others): &(Place, Cells)) -> Cells {
        let both = common(holds, others);
        if left.overlap(right) == Overlap::Never { common(&both, &self.shared(left.root, right.root)) } else { both }
    }

    /// Of a value that holds all of these.
    pub fn combined(&self, parts: impl IntoIterator<Item = Origins>) -> Origins {
        parts.into_iter().fold(Origins::default(), |mut all, part| {
            let twice: Cells =
                part.within.iter().flat_map(|new| all.within.iter().flat_map(|old| self.in_common(old, new))).collect();
            all.repeated.extend(twice.into_iter().chain(part.repeated));
            all.within.extend(part.within);
            all
        })
    }
}

impl Threading<'_> {
    pub(super) fn name_of(&self, root: Root) -> String {
        match root {
            Root::This => "`this`".into(),
            Root::Variable(variable) if variable.0 as usize >= self.source.variables.len() => {
                "an intermediate value".into()
            }
            Root::Variable(variable) => format!("`{}`", self.source[variable].name),
            Root::Global => "a `val` outside any function".into(),
        }
    }

    pub(super) fn refuse_alias(&mut self, written: Root, other: Root, span: Span) {
        let (name, other_name) = (self.name_of(written), self.name_of(other));
        self.refuse(span, match written == other {
            true => format!("two parts of {name} may be the same object, so writing to one of them is not supported"),
            false => format!("{name} and {other_name} may share an object; writing through the first and using the second is not supported"),
        });
    }

    pub(super) fn root_type(&self, root: Root) -> Type {
        match root {
            Root::Variable(variable) => self.output[variable].ty.clone(),
            Root::This | Root::Global => self.this.clone(),
        }
    }

    /// Notes that the functions being threaded use a variable, and gives what it stands for.
    pub(super) fn look_up(&mut self, root: Root, span: Span) -> Option<Binding> {
        let binding = self.store.bindings.get(&root)?.clone();
        self.frames
            .iter_mut()
            .filter(|frame| frame.entry.bindings.contains_key(&root))
            .for_each(|frame| _ = frame.used.insert(root));
        if let Binding::Stale(written) = binding {
            self.refuse_alias(written, root, span);
        }
        Some(binding)
    }

    pub(super) fn current(&mut self, root: Root, span: Span) -> Expr {
        match (self.look_up(root, span), root) {
            (Some(Binding::Owner(Some(version))), _) | (_, Root::Variable(version)) => {
                build::read(&self.output, version, span)
            }
            _ => expr(E::This, self.this.clone(), span),
        }
    }

    /// Gives an owner a new value, as a new variable.
    pub(super) fn advance(&mut self, root: Root, value: Expr) {
        let version = self.new_version(root, value.span);
        self.statements.push(Statement::Let(version, value));
    }

    pub(super) fn new_version(&mut self, root: Root, span: Span) -> VariableId {
        let name = if let Root::Variable(variable) = root { self.output[variable].name.clone() } else { "this".into() };
        let ty = self.root_type(root);
        let version = build::add_variable(&mut self.output, &name, ty, span);
        self.store.bindings.insert(root, Binding::Owner(Some(version)));
        version
    }

    fn guard(&self, guard: &[(VariableId, usize)], span: Span) -> Option<Expr> {
        let holds = |(selector, number): &(VariableId, usize)| {
            build::test(
                Operator::Equal,
                vec![build::read(&self.output, *selector, span), build::integer(*number, Type::BigInt, span)],
            )
        };
        guard.iter().map(holds).reduce(|all, next| build::test(Operator::And, vec![all, next]))
    }

    pub(super) fn read(&mut self, value: &Value) -> Expr {
        let (reference, span) = match value {
            Value::Made(expr, _) => return expr.clone(),
            Value::Reference(reference, _, span) => (reference, *span),
        };
        let mut chosen = None;
        for (guard, place) in reference.iter().rev() {
            let root = self.current(place.root, span);
            let here = place.steps.iter().fold(root, |from, step| self.take_step(from, step));
            chosen = Some(match (self.guard(guard, span), chosen) {
                (Some(guard), Some(otherwise)) => build::conditional(guard, here, otherwise),
                _ => here,
            });
        }
        chosen.expect("a reference has a place")
    }

    pub(super) fn origins(&self, value: &Value) -> Origins {
        match value {
            Value::Made(_, origins) => origins.clone(),
            Value::Reference(reference, ty, _) => {
                let within = reference.iter().map(|(_, place)| (place.clone(), self.mutability.cells(ty)));
                Origins { within: within.collect(), repeated: Cells::new() }
            }
        }
    }

    /// A `var` is always an owner, since it can be pointed elsewhere.
    pub(super) fn bind(&mut self, variable: VariableId, value: Value) {
        let (root, declared) = (Root::Variable(variable), &self.output[variable]);
        let (is_var, is_mutable) = (declared.mutable, self.mutability.is_mutable(&declared.ty));
        match value {
            Value::Reference(reference, ..) if is_mutable && !is_var => {
                _ = self.store.bindings.insert(root, Binding::Alias(reference))
            }
            value => {
                let (read, origins) = (self.read(&value), self.origins(&value));
                self.statements.push(Statement::Let(variable, read));
                if is_var || is_mutable {
                    self.own(variable, &origins);
                }
            }
        }
    }

    /// For a variable that has its value already.
    pub(super) fn own(&mut self, variable: VariableId, origins: &Origins) {
        self.store.bindings.insert(Root::Variable(variable), Binding::Owner(Some(variable)));
        self.store.absorb(Root::Variable(variable), origins);
    }

    pub(super) fn variable(&mut self, root: Root, ty: Type, span: Span) -> Value {
        match self.look_up(root, span) {
            Some(Binding::Alias(reference)) => Value::Reference(reference, ty, span),
            Some(_) if self.mutability.is_mutable(&ty) => {
                Value::Reference(vec![(Vec::new(), Place::of(root))], ty, span)
            }
            _ => Value::plain(Expr { ty, ..self.current(root, span) }),
        }
    }

    /// Holds on to a value while other code runs; [`Threading::held`] gives it back.
    pub(super) fn hold(&mut self, value: Value) -> VariableId {
        let (ty, span) = match &value {
            Value::Made(Expr { ty, span, .. }, _) | Value::Reference(_, ty, span) => (ty.clone(), *span),
        };
        if let Value::Made(Expr { kind: E::Variable(variable), .. }, _) = &value
            && !self.mutability.is_mutable(&ty)
            && !self.output[*variable].mutable
        {
            return *variable;
        }
        let variable = build::add_variable(&mut self.output, "value", ty, span);
        self.bind(variable, value);
        variable
    }

    pub(super) fn held(&mut self, variable: VariableId, span: Span) -> Value {
        self.variable(Root::Variable(variable), self.output[variable].ty.clone(), span)
    }

    /// The places of a value, which is given an owner if it has none.
    pub(super) fn reference(&mut self, value: Value) -> Reference {
        match value {
            Value::Reference(reference, ..) => reference,
            made => vec![(Vec::new(), Place::of(Root::Variable(self.hold(made))))],
        }
    }

    /// Puts a value in the places of a reference. `cells` are the kinds of object that this changes.
    pub(super) fn write(&mut self, target: &Reference, value: Expr, origins: &Origins, how: Write, cells: &Cells) {
        let span = value.span;
        let value = if target.len() == 1 && target[0].1.steps.is_empty() || build::is_atom(&value) {
            value
        } else {
            self.named(value)
        };
        for (guard, place) in target {
            let is_certain = target.len() == 1;
            self.spare_aliases(place, how, is_certain, origins, span);
            for (other, _) in
                self.store.sharers(place.root).into_iter().filter(|(_, shared)| !shared.is_disjoint(cells))
            {
                match other {
                    _ if other == place.root || other == Root::Global => self.refuse_alias(place.root, other, span),
                    _ if self.store.bindings.contains_key(&other) => {
                        _ = self.store.bindings.insert(other, Binding::Stale(place.root))
                    }
                    _ => {}
                }
            }
            let before = self.current(place.root, span);
            let after = self.replaced(before.clone(), &place.steps, value.clone());
            let after = match self.guard(guard, span).filter(|_| !is_certain) {
                Some(guard) => build::conditional(guard, after, before),
                None => after,
            };
            self.advance(place.root, after);
            self.note_write(place.root, how, cells, &value.ty);
            // What is moved from the place that is overwritten is still held once.
            let is_moved = |from: &Place| {
                is_certain
                    && how == Write::Replaces
                    && from.depth() >= place.depth()
                    && from.overlap(place) == Overlap::Surely
            };
            let within = origins.within.iter().filter(|(from, _)| !is_moved(from)).cloned().collect();
            self.store.absorb(place.root, &Origins { within, repeated: origins.repeated.clone() });
        }
    }

    /// A variable for a value, of which the store knows nothing.
    pub(super) fn named(&mut self, value: Expr) -> Expr {
        let (variable, span) =
            (build::add_variable(&mut self.output, "value", value.ty.clone(), value.span), value.span);
        self.statements.push(Statement::Let(variable, value));
        build::read(&self.output, variable, span)
    }

    /// An alias keeps its object when another is put in its place, so it becomes the owner of the old one.
    fn spare_aliases(&mut self, target: &Place, how: Write, is_certain: bool, incoming: &Origins, span: Span) {
        let can_change = |step: Step| match step {
            Step::Field(class, field) => self.source[class].fields[field].mutable,
            Step::Project(_) | Step::View => false,
            Step::Element(_) | Step::Entry(_) | Step::Member(_) => true,
        };
        let is_var =
            target.depth() == 0 && matches!(target.root, Root::Variable(variable) if self.assigned.contains(&variable));
        let is_affected = |place: &Place| {
            place.overlap(target) != Overlap::Never
                && match how {
                    Write::Replaces => place.depth() >= target.depth(),
                    Write::Rewires => is_var || place.moves().skip(target.depth()).any(can_change),
                    Write::Edits => false,
                }
        };
        let affected = self.store.bindings.iter().filter_map(|(root, binding)| match (root, binding) {
            (Root::Variable(alias), Binding::Alias(reference))
                if reference.iter().any(|(_, place)| is_affected(place)) =>
            {
                Some((*alias, reference.clone()))
            }
            _ => None,
        });
        let mut spared: Vec<(Root, Cells)> = Vec::new();
        for (alias, reference) in affected.collect::<Vec<_>>() {
            let (root, ty) = (Root::Variable(alias), self.output[alias].ty.clone());
            let is_stale = |place: &Place| matches!(self.store.bindings.get(&place.root), Some(Binding::Stale(_)));
            if how == Write::Rewires || reference.iter().any(|(_, place)| is_stale(place)) {
                self.store.bindings.insert(root, Binding::Stale(target.root));
                continue;
            }
            let is_cut_off = is_certain
                && reference.iter().all(|(_, place)| place.overlap(target) == Overlap::Surely)
                && incoming.within.iter().all(|(from, _)| from.root != target.root);
            let (cells, old) = (self.mutability.cells(&ty), Value::Reference(reference, ty, span));
            for (other, shared) in self.store.owners(&self.origins(&old)).into_iter().chain(spared.clone()) {
                if other != target.root || !is_cut_off || !self.store.shared(other, other).is_empty() {
                    self.store.link(root, other, common(&cells, &shared));
                }
            }
            self.store.link(root, root, self.store.repeated(&self.origins(&old)));
            let value = self.read(&old);
            self.advance(root, value);
            spared.push((root, cells));
        }
    }
}
