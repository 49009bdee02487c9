//! `if` and `match`. Each branch gives, after its value, the new state of what any branch changes.

use ferritic_frontend::tree::{Case, Expr, ExprKind as E, Pattern, PatternKind, Statement, Type, VariableId};
use ferritic_source::Span;

use super::Threading;
use super::mirrors::Part;
use super::places::{Path, Place, Root, Step};
use super::store::{Binding, Guard, Origins, Reference, Store, Test, Value};
use crate::build::{self, expr};
use ferritic_frontend::tree::walk::{plain, subpatterns, substitute};

/// An `if` or a `match` whose branches have been threaded, but not yet given their results.
pub struct Fork<T> {
    subject: Expr,
    /// For a `match`.
    heads: Option<Vec<(Pattern, Option<Expr>)>>,
    pub branches: Vec<(Vec<Statement>, T)>,
}

/// A variable after a fork, and the variable of a branch that it copies, or else the number of the branch that ran.
type Told = (VariableId, Option<(usize, VariableId)>);

/// Where the mutable objects in the value of a fork are.
struct Exits {
    parts: Vec<Part>,
    told: Vec<Told>,
}

impl<T> Fork<T> {
    pub fn joined(self, code: &Expr, mut result: impl FnMut(T) -> Expr) -> Expr {
        let mut bodies: Vec<Expr> =
            self.branches.into_iter().map(|(statements, end)| build::block(statements, result(end))).collect();
        let Some(heads) = self.heads else {
            return build::conditional(self.subject, bodies.remove(0), bodies.remove(0));
        };
        let ty = bodies.first().map_or(Type::Nothing, |body| body.ty.clone());
        let cases = heads.into_iter().zip(bodies).map(|((pattern, guard), body)| Case { pattern, guard, body });
        expr(E::Match(self.subject.into(), cases.collect()), ty, code.span)
    }
}

impl Threading<'_> {
    /// Runs `branch` on each branch, from the store as it is once the subject is evaluated, and leaves that store.
    pub(super) fn fork<T>(&mut self, code: &Expr, mut branch: impl FnMut(&mut Self, &Expr) -> T) -> Fork<T> {
        let mut isolated = |this: &mut Self, head: &mut dyn FnMut(&mut Self), body: &Expr| {
            let before = this.store.clone();
            head(this);
            let threaded = this.apart(|this| branch(this, body));
            this.store = before;
            threaded
        };
        match &code.kind {
            E::If(condition, then, otherwise) => {
                let subject = self.evaluated(condition);
                Fork {
                    subject,
                    heads: None,
                    branches: [then, otherwise].map(|body| isolated(self, &mut |_| (), body)).into(),
                }
            }
            E::Match(scrutinee, cases) => {
                let (subject, mut heads) = (self.subject(scrutinee), Vec::new());
                let branches = cases.iter().map(|case| {
                    let mut head = |this: &mut Self| {
                        heads.push((
                            this.pattern(&case.pattern, &subject),
                            case.guard.as_ref().map(|guard| this.pure(guard, "a guard")),
                        ));
                    };
                    isolated(self, &mut head, &case.body)
                });
                let branches = branches.collect();
                Fork { subject: self.read(&subject), heads: Some(heads), branches }
            }
            _ => unreachable!("only an `if` or a `match` forks"),
        }
    }

    /// The owners of `before` that have another value in `after`.
    pub(super) fn changed(&self, before: &Store, after: &Store) -> Vec<Root> {
        let differs = |(root, was): &(&Root, &Binding)| matches!((was, after.bindings.get(root)), (Binding::Owner(_), Some(now @ Binding::Owner(_))) if now != *was);
        before.bindings.iter().filter(differs).map(|(root, _)| *root).collect()
    }

    pub(super) fn branching(&mut self, code: &Expr) -> Value {
        let (ty, span) = (self.mutability.threaded(&code.ty), code.span);
        let fork = self.fork(code, |this, body| {
            let value = this.value(body);
            (this.read(&value), value, this.store.clone())
        });
        let before = self.store.clone();
        let ends = || fork.branches.iter().map(|(_, end)| end);
        let mut changed: Vec<Root> = ends().flat_map(|(.., after)| self.changed(&before, after)).collect();
        crate::for_reports(&mut changed);
        let (mut origins, mut exits) = (Origins::default(), Some(Vec::new()));
        for (_, value, after) in ends() {
            self.merge(&before, after);
            let own = self.origins(value);
            let parts = match value {
                Value::Reference(reference, ..) if outlives(&before, reference) => {
                    Some(vec![Part { guard: Guard::new(), path: Path::new(), original: reference[0].1.clone() }])
                }
                _ => self.outliving(&own, &before, after).filter(|_| self.is_exact),
            };
            exits = exits.zip(parts).map(|(earlier, parts)| [earlier, vec![parts]].concat());
            // The merged store knows what the branch's own variables share, but not the indices that they hold.
            let coarse =
                |(place, cells): (Place, _)| (if is_fixed(&place) { place } else { Place::of(place.root) }, cells);
            origins.repeated.extend(own.repeated);
            origins.within.extend(own.within.into_iter().map(coarse));
        }
        changed.retain(|root| matches!(self.store.bindings.get(root), Some(Binding::Owner(_))));
        let exits = exits.filter(|_| !origins.is_fresh()).and_then(|exits| self.exits(exits, span));
        // If each branch gives a known place, the branches need only tell which of them ran.
        let is_outer = |(_, place): &(_, Place)| before.bindings.contains_key(&place.root);
        let is_reference = exits.is_some()
            && ends().all(
                |(_, value, _)| matches!(value, Value::Reference(reference, ..) if reference.iter().all(is_outer)),
            );
        let (parts, told) = exits.map_or((None, Vec::new()), |exits| (Some(exits.parts), exits.told));
        let mut numbers = 0..;
        let joined = fork.joined(code, |(read, _, after)| {
            let number = numbers.next().unwrap_or_default();
            let state = |root: &Root| match after.bindings.get(root) {
                Some(Binding::Owner(Some(version))) => build::read(&self.output, *version, span),
                _ => expr(E::This, self.this.clone(), span),
            };
            let tell = |(outside, inside): &Told| match inside {
                None => build::integer(number, Type::BigInt, span),
                Some((branch, variable)) if *branch == number => build::read(&self.output, *variable, span),
                Some(_) => build::integer(0, self.output[*outside].ty.clone(), span),
            };
            let result = if is_reference { build::unit(span) } else { read };
            build::packed(result, changed.iter().map(state).chain(told.iter().map(tell)).collect())
        });
        let result = self.unpack(joined, changed.len() + told.len(), |this, at, state| match changed.get(at) {
            Some(root) => this.advance(*root, state),
            None => this.statements.push(Statement::Let(told[at - changed.len()].0, state)),
        });
        match parts {
            Some(parts) if is_reference => {
                Value::Reference(parts.into_iter().map(|part| (part.guard, part.original)).collect(), ty, span)
            }
            exact => Value::Made(result, Origins { exact, ..origins }),
        }
    }

    /// Puts the parts of each branch in terms of new variables. `None` if a key has a type with no stand-in.
    fn exits(&mut self, branches: Vec<Vec<Part>>, span: Span) -> Option<Exits> {
        let selector = build::add_variable(&mut self.output, "branch", Type::BigInt, span);
        let mut exits = Exits { parts: Vec::new(), told: vec![(selector, None)] };
        for (number, parts) in branches.into_iter().enumerate() {
            for mut part in parts {
                for variable in part.variables() {
                    let (ty, inside) = (plain(&self.output[*variable].ty), Some((number, *variable)));
                    if !matches!(ty, Type::BigInt | Type::Bits { .. } | Type::Char) {
                        return None;
                    }
                    if exits.told.iter().all(|(_, known)| *known != inside) {
                        exits.told.push((build::add_variable(&mut self.output, "index", ty, span), inside));
                    }
                    *variable = exits.told.iter().find(|(_, known)| *known == inside)?.0;
                }
                part.guard.insert(0, Test::Took(selector, number));
                exits.parts.push(part);
            }
        }
        Some(exits)
    }

    /// Gives the value of something packed, after handing each of its `count` states to `receive`.
    pub(super) fn unpack(
        &mut self,
        packed: Expr,
        count: usize,
        mut receive: impl FnMut(&mut Self, usize, Expr),
    ) -> Expr {
        if count == 0 {
            return packed;
        }
        let packed = self.named(packed);
        (0..count).for_each(|at| receive(self, at, build::project(&packed, at + 1)));
        match build::project(&packed, 0) {
            result if result.ty == Type::Unit => build::unit(result.span),
            result => result,
        }
    }

    /// What a branch made stale stays so; so does an alias that became an owner in it.
    fn merge(&mut self, before: &Store, after: &Store) {
        for (root, was) in &before.bindings {
            match (was, &after.bindings[root]) {
                (_, stale @ Binding::Stale(_)) => _ = self.store.bindings.insert(*root, stale.clone()),
                (Binding::Alias(reference), Binding::Owner(_)) => {
                    _ = self.store.bindings.insert(*root, Binding::Stale(reference[0].1.root))
                }
                _ => {}
            }
        }
        self.store.captured.extend(&after.captured);
        self.store.merge_sharing(before, after);
    }

    /// The value that patterns take apart, as a reference if its parts can be written to.
    pub(super) fn subject(&mut self, scrutinee: &Expr) -> Value {
        match self.value(scrutinee) {
            Value::Made(made, origins) if self.mutability.is_mutable(&made.ty) => {
                let held = self.hold(Value::Made(made, origins));
                self.held(held, scrutinee.span)
            }
            value => value,
        }
    }

    /// A mutable binder is an alias of its part of the subject.
    pub(super) fn pattern(&mut self, pattern: &Pattern, subject: &Value) -> Pattern {
        let (ty, span) = (self.mutability.threaded(&pattern.ty), pattern.span);
        let part = |this: &mut Self, whole: &Value, step: Step, ty: &Type| match whole {
            Value::Reference(..) if this.mutability.is_mutable(ty) => {
                Value::Reference(this.stepped(whole.clone(), step, ty), ty.clone(), span)
            }
            _ => Value::plain(build::unit(span)),
        };
        let viewed = part(self, subject, Step::View, &ty);
        let parts = |this: &mut Self, parts: &[Pattern], step: &dyn Fn(usize) -> (Step, Type)| {
            let each = parts.iter().enumerate().map(|(at, inner)| {
                let (step, ty) = step(at);
                let value = part(this, &viewed, step, &ty);
                this.pattern(inner, &value)
            });
            each.collect()
        };
        let kind = match (&pattern.kind, &ty) {
            (PatternKind::Bind(variable, inner), _) => {
                if let Value::Reference(reference, ..) =
                    part(self, subject, Step::View, &self.output[*variable].ty.clone())
                {
                    self.store.bindings.insert(Root::Variable(*variable), Binding::Alias(reference));
                } else if self.mutability.is_mutable(&self.output[*variable].ty) {
                    self.own_unknown(*variable, subject);
                }
                PatternKind::Bind(*variable, self.pattern(inner, subject).into())
            }
            (PatternKind::Constructor(inner), Type::Class(class, args)) => {
                let declared = self.output[*class].clone();
                let field = |at: usize| {
                    (Step::Field(*class, at), substitute(&declared.fields[at].ty, &declared.type_params, args))
                };
                PatternKind::Constructor(parts(self, inner, &field))
            }
            (PatternKind::Tuple(inner), Type::Tuple(types)) => {
                PatternKind::Tuple(parts(self, inner, &|at| (Step::Project(at), types[at].clone())))
            }
            (PatternKind::Equals(value), _) => PatternKind::Equals(self.pure(value, "a pattern").into()),
            (PatternKind::Alternatives(options), _) => {
                PatternKind::Alternatives(options.iter().map(|option| self.pattern(option, subject)).collect())
            }
            (PatternKind::Extractor { subject: given, call, result, succeeded, parts }, _) => {
                let binders = parts.iter().flat_map(|(_, part)| subpatterns(part)).filter_map(|part| match part.kind {
                    PatternKind::Bind(variable, _) => Some(variable),
                    _ => None,
                });
                let named: Vec<_> = [*given, *result]
                    .into_iter()
                    .chain(binders)
                    .filter(|it| self.mutability.is_mutable(&self.output[*it].ty))
                    .collect();
                named.into_iter().for_each(|variable| self.own_unknown(variable, subject));
                let (call, succeeded) =
                    (self.pure(call, "an extractor").into(), self.pure(succeeded, "an extractor").into());
                let unknown = Value::plain(build::unit(span));
                let parts = parts
                    .iter()
                    .map(|(value, part)| (self.pure(value, "an extractor"), self.pattern(part, &unknown)))
                    .collect();
                PatternKind::Extractor { subject: *given, call, result: *result, succeeded, parts }
            }
            _ => pattern.kind.clone(),
        };
        Pattern { kind, ty, span }
    }

    /// For a binder whose place is not known: it may be any part of the subject, and cannot be written to.
    fn own_unknown(&mut self, variable: VariableId, subject: &Value) {
        self.own(
            variable,
            &Origins::loose(self.origins(subject).within, self.mutability.cells(&self.output[variable].ty)),
        );
    }
}

fn is_fixed(place: &Place) -> bool {
    !place.moves().any(|step| matches!(step, Step::Element(_) | Step::Entry(_)))
}

/// Whether a reference made in a branch mentions nothing that is local to the branch.
fn outlives(before: &Store, reference: &Reference) -> bool {
    reference.iter().all(|(guard, place)| {
        guard.is_empty() && is_fixed(place) && matches!(before.bindings.get(&place.root), Some(Binding::Owner(_)))
    })
}
