//! Patterns for a class that fixes the type arguments of its parent, as `Number extends Expr[BigInt]` does.
//!
//! Where such a pattern has matched an `Expr[T]`, Scala knows that `T` is `BigInt`. The core learns that only inside a
//! type case, so a case of a match [opens](crate::gadts) its subject with one. Where that cannot be done, as for the
//! pattern of a `val`, each value that needs the equation is wrapped in a type case of its own.

use ferritic_frontend::tree::{self, Pattern, PatternKind};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{DataId, Kind, Mentions, Rewriter, Substitution, Term, TermKind, Type, Var};

use super::Lowering;
use super::terms::{ascribed, failure, with_value};
use crate::errors::{Construct, Fallible, unsupported};
use crate::gadts::is_opened;

/// `typecase (subject) is constructor[type_params] then …`, for a subject that has passed that test already.
#[derive(Clone)]
pub struct Opening {
    subject: Term,
    data: DataId,
    constructor: usize,
    type_params: Vec<Var>,
}

/// Where a pattern stands.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum PatternPlace {
    Case,
    #[default]
    Elsewhere,
}

/// A value that is known to have been built by a constructor with no type parameters of its own.
pub struct KnownCase {
    opening: Opening,
    /// Each type variable in the value's type, with what the constructor makes it.
    equations: Vec<(Var, Type)>,
}

/// What the patterns around the code have found out, outermost first.
#[derive(Default)]
pub struct KnownCases {
    /// The equations that hold because the code lies inside a type case.
    opened: Vec<(Var, Type)>,
    /// The type variables that those type cases bind.
    bound: Vec<Var>,
    unopened: Vec<KnownCase>,
    /// That of the pattern that is being lowered.
    pub place: PatternPlace,
}

impl Opening {
    /// Puts a term of some type inside the type case.
    pub fn around(&self, then: Term, ty: &Type) -> Term {
        let Opening { subject: scrutinee, data, constructor, type_params } = self.clone();
        let span = then.span();
        let otherwise = failure(ty.clone(), Kind::Unreachable, span);
        Term::new(TermKind::TypeCase { scrutinee, data, constructor, type_params, then, otherwise }, span)
    }
}

impl KnownCase {
    /// Gives the value at a type that it has once the equations hold.
    pub fn cast(&self, value: Term, ty: &Type) -> Term {
        ascribed(self.opening.around(value, ty), ty.clone())
    }
}

impl KnownCases {
    /// A type as the checker sees it inside the type cases around the code.
    pub fn in_opened(&self, ty: &Type) -> Type {
        with_equations(ty, &self.opened)
    }

    /// The innermost case whose equations give two different types the same shape.
    fn equating(&self, left: &Type, right: &Type) -> Option<&KnownCase> {
        if self.unopened.is_empty() || left.same_shape(right) {
            return None;
        }
        self.unopened
            .iter()
            .rfind(|case| with_equations(left, &case.equations).same_shape(&with_equations(right, &case.equations)))
    }
}

fn with_equations(ty: &Type, equations: &[(Var, Type)]) -> Type {
    let apply =
        |ty: Type, (var, fixed): &(Var, Type)| Substitution::of_types(&[*var], std::slice::from_ref(fixed)).ty(&ty);
    equations.iter().fold(ty.clone(), apply)
}

/// Adds what gives two types one shape, as far as that can be done. The checker solves the same equations.
fn equate(left: &Type, right: &Type, equations: &mut Vec<(Var, Type)>) {
    let (left, right) = (with_equations(left, equations), with_equations(right, equations));
    for (one, other) in [(&left, &right), (&right, &left)] {
        if let Type::Var(var) = one {
            if !Mentions::of_type(other).type_vars.contains(var) {
                equations.push((*var, other.clone()));
            }
            return;
        }
    }
    for (left, right) in left.paired_parts(&right).unwrap_or_default() {
        equate(left, right, equations);
    }
}

impl Lowering<'_> {
    /// What is learnt when a subject of type `from` is found to be a `to`, if that fixes a type variable.
    pub(super) fn known_case(
        &mut self,
        subject: &Term,
        from: &tree::Type,
        to: &tree::Type,
        span: Span,
    ) -> Fallible<Option<KnownCase>> {
        let tree::Type::Class(_, subject_args) = from else { return Ok(None) };
        let tree::Type::Class(class, own_args) = to else { return Ok(None) };
        if subject_args.is_empty() || !own_args.is_empty() {
            return Ok(None);
        }
        let Some(constructor) = self.hierarchies.constructor_of(*class) else { return Ok(None) };
        let have = self.ty(from, span)?;
        let have = self.known_cases.in_opened(&have);
        let Some(have) = have.as_data() else { return Ok(None) };
        if self.data_id(*class) != Ok(have.id) {
            return Ok(None);
        }
        let mut equations = Vec::new();
        // The constructors are not there yet if this pattern is inside the data type's own definition.
        if let Some(declared) = self.data[have.id].constructors.get(constructor)
            && declared.type_params.is_empty()
        {
            for (arg, fixed) in have.args.iter().zip(&declared.result) {
                if let Type::Var(var) = arg {
                    equations.push((*var, fixed.clone()));
                }
            }
        }
        if equations.is_empty() {
            return Ok(None);
        }
        Ok(Some(KnownCase {
            opening: Opening { subject: subject.clone(), data: have.id, constructor, type_params: Vec::new() },
            equations,
        }))
    }

    /// Opens a subject of the type `from` that has been found to be of the pattern's class, if that tells anything.
    pub(super) fn open(&mut self, subject: &Term, from: &tree::Type, pattern: &Pattern) -> Fallible<Option<Opening>> {
        let (tree::Type::Class(class, args), span) = (&pattern.ty, pattern.span) else { return Ok(None) };
        let is_known = matches!(from, tree::Type::Class(own, _) if own == class);
        if is_known || !is_opened(self.scala, self.hierarchies, *class) {
            return Ok(None);
        }
        let hides = !self.type_params.hidden_fields(*class).is_empty();
        if self.known_cases.place == PatternPlace::Elsewhere {
            return if hides { unsupported(span, Construct::HiddenTypeOutsideCase) } else { Ok(None) };
        }
        let (have, want) = (self.ty(from, span)?, self.ty(&pattern.ty, span)?);
        let (have, data) = (self.known_cases.in_opened(&have), self.data_id(*class)?);
        let constructor = self.hierarchies.constructor_of(*class).expect("only a concrete class is opened");
        // The constructors are not there yet if this pattern is inside the data type's own definition.
        let Some(declared) = self.data[data].constructors.get(constructor) else { return Ok(None) };
        let mut type_params = declared.declared_params().to_vec();
        if type_params.is_empty() && Mentions::of_type(&have).type_vars.is_empty() {
            return Ok(None);
        }
        let own_params = self.type_params.vars(&self.scala[*class].type_params);
        for bound in &mut type_params {
            let arg = own_params.iter().position(|own| own == bound).map(|at| &args[at]);
            *bound = match arg {
                Some(&tree::Type::Param(param)) if self.is_unbound_existential(param) => self.type_params.var(param),
                Some(_) | None => bound.refresh(),
            };
        }
        self.known_cases.bound.extend(&type_params);
        let earlier = self.known_cases.opened.len();
        equate(have.unrefined(), want.unrefined(), &mut self.known_cases.opened);
        let learnt = self.known_cases.opened[earlier..].to_vec();
        self.note_fixed_bounds(*class, &have, &learnt, span);
        Ok(Some(Opening { subject: subject.clone(), data, constructor, type_params }))
    }

    fn is_unbound_existential(&mut self, param: tree::TypeParamId) -> bool {
        self.scala[param].existential_for.is_some() && !self.known_cases.bound.contains(&self.type_params.var(param))
    }

    /// Notes the equations of a case's pattern, if it did not open its subject.
    pub(super) fn learn_from_unopened_case(
        &mut self,
        subject: &Term,
        ty: &tree::Type,
        pattern: &Pattern,
    ) -> Fallible<()> {
        if !matches!(pattern.kind, PatternKind::Wildcard)
            && let Some(known) = self.known_case(subject, ty, &pattern.ty, pattern.span)?
        {
            self.known_cases.unopened.push(known);
        }
        Ok(())
    }

    /// Lowers a pattern with the code in its scope, and then forgets what it has shown.
    pub(super) fn in_case<T>(
        &mut self,
        place: PatternPlace,
        lower: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        let known = &mut self.known_cases;
        let counts = (known.opened.len(), known.bound.len(), known.unopened.len());
        let outer_place = std::mem::replace(&mut known.place, place);
        let lowered = lower(self);
        let known = &mut self.known_cases;
        known.opened.truncate(counts.0);
        known.bound.truncate(counts.1);
        known.unopened.truncate(counts.2);
        known.place = outer_place;
        lowered
    }

    pub(super) fn upcast(&mut self, value: Term, from: &Type, to: &Type) -> Fallible<Term> {
        let (from, to) = (&self.known_cases.in_opened(from), &self.known_cases.in_opened(to));
        match self.known_cases.equating(from, to) {
            Some(known) => with_value(value, |value| Ok(known.cast(value, to))),
            None => self.convert(value, from, to),
        }
    }
}
