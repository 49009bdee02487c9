//! Chooses a solution for an unknown type from its bounds.
//!
//! An unknown stays open for as long as possible, since later code may add bounds. It is solved when a member of it
//! is selected, when a definition takes its type from it, or when the program is finished.

use crate::tree::Type;
use crate::typer::Typer;
use crate::typer::state::unknown_index;

/// Which bound solves an unknown that has both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preference {
    /// As Scala does.
    Lower,
    /// Once typing is over any solution will do, and this one needs fewer upcasts.
    Upper,
}

impl Typer<'_> {
    /// Solves the unknown at the top of a type, if there is one.
    pub(in crate::typer) fn solve_head(&mut self, ty: &Type, preference: Preference) -> Type {
        if let Some(index) = unknown_index(self.constraints.follow(ty)) {
            let (lower, upper) = (self.constraints.lower_bounds(ty), self.constraints.upper_bounds(ty));
            let joined = |typer: &mut Self| {
                let join = lower.iter().cloned().reduce(|left, right| typer.join(&left, &right));
                join.is_some_and(|join| typer.equate(ty, &join))
            };
            let met = |typer: &mut Self| upper.iter().any(|bound| typer.equate(ty, bound));
            let solved = match preference {
                Preference::Lower => self.keep_if_true(joined) || met(self),
                Preference::Upper => met(self) || self.keep_if_true(joined),
            };
            if !solved && self.constraints.is_open(ty) {
                let last_resort = if lower.is_empty() { Type::Nothing } else { Type::Any };
                self.constraints.change(index).solution = Some(last_resort);
            }
        }
        self.resolve_head(ty)
    }

    /// Solves the unknown at the top of a type if a value has flowed into it.
    pub(in crate::typer) fn solve_head_if_bounded(&mut self, ty: &Type) -> Type {
        if self.constraints.lower_bounds(ty).is_empty() {
            self.resolve_head(ty)
        } else {
            self.solve_head(ty, Preference::Lower)
        }
    }

    /// Solves each unknown in the type that a value has flowed into, and leaves the others open.
    pub(in crate::typer) fn solve_bounded_parts(&mut self, ty: &Type) {
        for part in self.solve_head_if_bounded(ty).inner_types() {
            self.solve_bounded_parts(part);
        }
    }

    /// Solves every unknown in a type.
    pub(in crate::typer) fn solve(&mut self, ty: &Type, preference: Preference) -> Type {
        self.solve_head(ty, preference);
        let mut ty = self.constraints.follow(ty).clone();
        for part in ty.inner_types_mut() {
            *part = self.solve(part, preference);
        }
        ty
    }

    /// The type with solutions, and opaque aliases that are visible here, followed at its top.
    pub(in crate::typer) fn resolve_head(&mut self, ty: &Type) -> Type {
        let mut ty = self.constraints.follow(ty).clone();
        // A chain of opaque types that is longer than this is cyclic, which is reported elsewhere.
        for _ in 0..self.symbols.alias_count() {
            if !self.is_transparent_here(&ty) {
                break;
            }
            let Some(Ok(revealed)) = self.reveal(&ty) else { break };
            ty = self.constraints.follow(&revealed).clone();
        }
        ty
    }

    /// The type whose members a value of this type has: a type parameter stands for its upper bound.
    pub(in crate::typer) fn widen(&mut self, ty: &Type) -> Type {
        match self.solve_head(ty, Preference::Lower) {
            Type::Param(param) if let Some(equal) = self.type_params.known_equal(param) => equal,
            Type::Param(param) => match self.bounds(param) {
                Ok((_, Some(upper))) => self.widen(&upper),
                _ => Type::Param(param),
            },
            other => match self.opaque_bound(&other) {
                Some(upper) => self.widen(&upper),
                None => other,
            },
        }
    }
}
