//! What each variable stands for at one point of a function, and which objects it may share.
//!
//! A reference is either known exactly, as a place within an owner, and then sees every write; or it is an owner
//! itself that may share objects with others. Writing to a shared object makes the other owners stale, unless
//! `mirrors` say where they hold it, and using a stale one is refused.

use std::collections::{BTreeMap, BTreeSet};

use ferritic_frontend::tree::{Expr, ExprKind as E, Operator, Statement, Type, VariableId};
use ferritic_source::Span;

use super::Threading;
use super::mirrors::{Mirror, Part};
use super::mutability::Cells;
use super::places::{Overlap, Place, Root};
use crate::build::{self, expr};

#[derive(Clone, Debug, Default)]
pub struct Store {
    pub bindings: BTreeMap<Root, Binding>,
    /// The kinds of object that two owners may have in common; an owner with itself, those that it may hold twice.
    /// The relation is kept transitive.
    pub sharing: BTreeMap<(Root, Root), Cells>,
    pub mirrors: Vec<Mirror>,
    /// The pairs of `sharing` that the mirrors account for.
    pub explained: BTreeSet<(Root, Root)>,
    /// The pairs that share only as they did at the start of the function, which its callers know of.
    pub inherited: BTreeSet<(Root, Root)>,
    /// What lambdas that may still be called have captured.
    pub captured: BTreeSet<Root>,
    /// The owners of the values of `old`.
    pub past: BTreeSet<Root>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Binding {
    /// The variable that holds its present value; `None` for `this` as it came in.
    Owner(Option<VariableId>),
    Alias(Reference),
    /// It may share an object with this other one, which has been written to.
    Stale(Root),
}

/// Places of which exactly one has a guard that holds.
pub type Reference = Vec<(Guard, Place)>;

pub type Guard = Vec<Test>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    /// The variable holds the number of a branch.
    Took(VariableId, usize),
    /// Two variables hold the same index or key.
    Same(VariableId, VariableId),
}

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
    /// Where in the value each of them is, if that is known of all.
    pub exact: Option<Vec<Part>>,
    /// Whether it is the value of an `old`.
    pub is_past: bool,
}

impl Origins {
    pub fn loose(within: Vec<(Place, Cells)>, repeated: Cells) -> Origins {
        Origins { within, repeated, ..Origins::default() }
    }

    pub fn is_fresh(&self) -> bool {
        self.within.iter().all(|(_, cells)| cells.is_empty())
    }

    pub fn parts(&self) -> Option<Vec<Part>> {
        if self.is_fresh() { Some(Vec::new()) } else { self.exact.clone() }
    }

    /// Of some part of the value, which holds only these kinds of object.
    pub fn narrowed(self, cells: &Cells) -> Origins {
        let within = self.within.into_iter().map(|(place, held)| (place, common(&held, cells)));
        Origins { is_past: self.is_past, ..Origins::loose(within.collect(), common(&self.repeated, cells)) }
    }
}

pub fn pair(left: Root, right: Root) -> (Root, Root) {
    (left.min(right), left.max(right))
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
        self.sharing.get(&pair(left, right)).cloned().unwrap_or_default()
    }

    pub fn link(&mut self, left: Root, right: Root, cells: Cells) {
        if !cells.is_empty() {
            self.sharing.entry(pair(left, right)).or_default().extend(cells);
            self.explained.remove(&pair(left, right));
            self.inherited.remove(&pair(left, right));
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
        let origin = if let Root::Variable(variable) = root {
            self.output[variable].origin
        } else {
            ferritic_frontend::tree::Origin::Written
        };
        let version = build::add_named(&mut self.output, &name, origin, ty, span);
        self.store.bindings.insert(root, Binding::Owner(Some(version)));
        version
    }

    pub(super) fn guard(&self, guard: &[Test], span: Span) -> Option<Expr> {
        let read = |variable| build::read(&self.output, variable, span);
        let holds = |test: &Test| {
            build::test(
                Operator::Equal,
                match *test {
                    Test::Took(selector, number) => vec![read(selector), build::integer(number, Type::BigInt, span)],
                    Test::Same(left, right) => vec![read(left), read(right)],
                },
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
                let whole = |(guard, original): (Guard, Place)| Part { guard, path: Vec::new(), original };
                let exact = self.is_exact.then(|| reference.iter().cloned().map(whole).collect());
                Origins { within: within.collect(), exact, ..Origins::default() }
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
        self.store.past.extend(origins.is_past.then_some(Root::Variable(variable)));
        self.store.start(Root::Variable(variable), origins);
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

    /// A variable for a value, of which the store knows nothing.
    pub(super) fn named(&mut self, value: Expr) -> Expr {
        let (variable, span) =
            (build::add_variable(&mut self.output, "value", value.ty.clone(), value.span), value.span);
        self.statements.push(Statement::Let(variable, value));
        build::read(&self.output, variable, span)
    }
}
