//! Unknown types, their bounds and their solutions.
//!
//! An unknown is a [`Type::Param`] with a number above those of real parameters. It stays open for as long as
//! possible: until a member of it is selected, a definition takes its type from it, or the program is finished.

use crate::tree::{Type, TypeParamId};
use crate::typer::Typer;

const FIRST_UNKNOWN: u32 = 1 << 30;

#[derive(Clone, Default)]
pub struct Unknown {
    pub lower: Vec<Type>,
    pub upper: Vec<Type>,
    pub solution: Option<Type>,
}

#[derive(Default)]
pub struct Constraints {
    unknowns: Vec<Unknown>,
    /// The earlier state of each unknown that was changed, for taking changes back.
    trail: Vec<(usize, Unknown)>,
    /// Steps taken by the current subtype check.
    pub steps: usize,
    pub depth: usize,
}

/// Which bound solves an unknown that has both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preference {
    /// As Scala does.
    Lower,
    /// Once typing is over any solution will do, and this one needs fewer upcasts.
    Upper,
}

impl Constraints {
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn roll_back(&mut self, mark: usize) {
        for (index, earlier) in self.trail.drain(mark..).rev() {
            self.unknowns[index] = earlier;
        }
    }

    pub fn commit(&mut self, mark: usize) {
        self.trail.truncate(mark);
    }

    pub fn fresh(&mut self) -> Type {
        self.unknowns.push(Unknown::default());
        Type::Param(TypeParamId(FIRST_UNKNOWN + self.unknowns.len() as u32 - 1))
    }

    pub fn get(&self, index: usize) -> &Unknown {
        &self.unknowns[index]
    }

    pub fn change(&mut self, index: usize) -> &mut Unknown {
        self.trail.push((index, self.unknowns[index].clone()));
        &mut self.unknowns[index]
    }

    /// Follows solutions at the top of a type.
    pub fn follow<'t>(&'t self, mut ty: &'t Type) -> &'t Type {
        while let Some(solution) = unknown_index(ty).and_then(|index| self.unknowns[index].solution.as_ref()) {
            ty = solution;
        }
        ty
    }

    pub fn is_open(&self, ty: &Type) -> bool {
        unknown_index(self.follow(ty)).is_some()
    }

    /// Whether a type that is expected narrows the choice at all.
    pub fn says_something(&self, ty: &Type) -> bool {
        !self.is_open(ty) || !self.upper_bounds(ty).is_empty()
    }

    /// Puts in every solution found so far.
    pub fn apply(&self, ty: &Type) -> Type {
        let mut ty = self.follow(ty).clone();
        ty.inner_types_mut().for_each(|part| *part = self.apply(part));
        ty
    }

    /// Whether two types are the same by the solutions found so far.
    pub fn agree(&self, left: &Type, right: &Type) -> bool {
        self.apply(left) == self.apply(right)
    }

    pub fn occurs(&self, index: usize, ty: &Type) -> bool {
        let ty = self.follow(ty);
        unknown_index(ty) == Some(index) || ty.inner_types().any(|part| self.occurs(index, part))
    }

    /// The bounds that say something: not unknowns themselves, and not in terms of this one.
    fn proper(&self, index: usize, bounds: &[Type]) -> Vec<Type> {
        bounds.iter().filter(|bound| !self.is_open(bound) && !self.occurs(index, bound)).cloned().collect()
    }

    pub fn lower_bounds(&self, ty: &Type) -> Vec<Type> {
        unknown_index(self.follow(ty)).map_or(Vec::new(), |index| self.proper(index, &self.unknowns[index].lower))
    }

    pub fn upper_bounds(&self, ty: &Type) -> Vec<Type> {
        unknown_index(self.follow(ty)).map_or(Vec::new(), |index| self.proper(index, &self.unknowns[index].upper))
    }
}

pub fn unknown_index(ty: &Type) -> Option<usize> {
    match ty {
        Type::Param(TypeParamId(id)) => id.checked_sub(FIRST_UNKNOWN).map(|index| index as usize),
        _ => None,
    }
}

impl Typer<'_> {
    /// Solves the unknown at the top of a type, if there is one.
    pub(in crate::typer) fn settle(&mut self, ty: &Type, preference: Preference) -> Type {
        if let Some(index) = unknown_index(self.constraints.follow(ty)) {
            let (lower, upper) = (self.constraints.lower_bounds(ty), self.constraints.upper_bounds(ty));
            let joined = |typer: &mut Self| {
                let join = lower.iter().cloned().reduce(|left, right| typer.join(&left, &right));
                join.is_some_and(|join| typer.equate(ty, &join))
            };
            let met = |typer: &mut Self| upper.iter().any(|bound| typer.equate(ty, bound));
            let solved = match preference {
                Preference::Lower => self.tentatively(joined) || met(self),
                Preference::Upper => met(self) || self.tentatively(joined),
            };
            if !solved && self.constraints.is_open(ty) {
                let last_resort = if lower.is_empty() { Type::Nothing } else { Type::Any };
                self.constraints.change(index).solution = Some(last_resort);
            }
        }
        self.shallow(ty)
    }

    /// Solves the unknown at the top of a type if a value has flowed into it.
    pub(in crate::typer) fn settle_if_bounded(&mut self, ty: &Type) -> Type {
        if self.constraints.lower_bounds(ty).is_empty() { self.shallow(ty) } else { self.settle(ty, Preference::Lower) }
    }

    pub(in crate::typer) fn settle_bounded_parts(&mut self, ty: &Type) {
        self.settle_if_bounded(ty).inner_types().for_each(|part| self.settle_bounded_parts(part));
    }

    /// Solves every unknown in a type.
    pub(in crate::typer) fn solve(&mut self, ty: &Type, preference: Preference) -> Type {
        self.settle(ty, preference);
        let mut ty = self.constraints.follow(ty).clone();
        ty.inner_types_mut().for_each(|part| *part = self.solve(part, preference));
        ty
    }

    /// The type with solutions, and opaque aliases that are visible here, followed at its top.
    pub(in crate::typer) fn shallow(&mut self, ty: &Type) -> Type {
        let mut ty = self.constraints.follow(ty).clone();
        for _ in 0..self.aliases.len() {
            match self.sees_through(&ty).then(|| self.reveal(&ty)) {
                Some(Some(Ok(revealed))) => ty = self.constraints.follow(&revealed).clone(),
                _ => break,
            }
        }
        ty
    }

    /// The type whose members a value of this type has: a type parameter stands for its upper bound.
    pub(in crate::typer) fn widen(&mut self, ty: &Type) -> Type {
        match self.settle(ty, Preference::Lower) {
            Type::Param(param) if let Some(equal) = self.known_equal(param) => equal,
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
