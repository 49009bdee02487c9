//! Unknown types, with the bounds and the solution that inference has found for each.
//!
//! An unknown is a [`Type::Param`] with a number above those of real parameters. In `Cons(1, Nil())`, for example, the
//! type argument of `Cons` starts as an unknown, and the first argument gives it the lower bound `Int`.
//! Every change is recorded, so that the typer can try a reading of some code and take it back.

use ferritic_source::Span;

use crate::limits;
use crate::tree::{Type, TypeParamId};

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
    member_unknowns: Vec<MemberUnknown>,
    /// The steps that the outermost comparison of types has taken so far.
    steps: usize,
    /// How many comparisons of types are open inside one another.
    depth: usize,
}

/// An unknown that stands for an abstract type member of a class, at one mention of that class.
#[derive(Clone)]
pub struct MemberUnknown {
    pub unknown: Type,
    pub member: TypeParamId,
    mention: Span,
}

impl Constraints {
    /// A point to roll back to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn roll_back(&mut self, mark: usize) {
        for (index, earlier) in self.trail.drain(mark..).rev() {
            self.unknowns[index] = earlier;
        }
    }

    /// Keeps the changes since `mark`, even if the typer rolls back to an earlier mark.
    pub fn commit(&mut self, mark: usize) {
        self.trail.truncate(mark);
    }

    pub fn fresh(&mut self) -> Type {
        self.unknowns.push(Unknown::default());
        Type::Param(TypeParamId(FIRST_UNKNOWN + self.unknowns.len() as u32 - 1))
    }

    pub fn fresh_for_member(&mut self, member: TypeParamId, mention: Span) -> Type {
        let unknown = self.fresh();
        self.member_unknowns.push(MemberUnknown { unknown: unknown.clone(), member, mention });
        unknown
    }

    pub fn member_unknowns(&self) -> &[MemberUnknown] {
        &self.member_unknowns
    }

    /// If the type stands for an abstract type member, the place where the member's class is mentioned.
    pub fn member_mention(&self, ty: &Type) -> Option<Span> {
        let followed = self.follow(ty);
        self.member_unknowns.iter().find(|member| self.follow(&member.unknown) == followed).map(|member| member.mention)
    }

    /// Counts a comparison of two types, and tells whether it is within the limits. Each must be ended.
    pub fn begin_comparison(&mut self) -> bool {
        if self.depth == 0 {
            self.steps = 0;
        }
        self.depth += 1;
        self.steps += 1;
        self.depth < limits::SUBTYPE_DEPTH && self.steps <= limits::SUBTYPE_STEPS
    }

    pub fn end_comparison(&mut self) {
        self.depth -= 1;
    }

    pub fn get(&self, index: usize) -> &Unknown {
        &self.unknowns[index]
    }

    /// The unknown, with its present state recorded for a roll-back.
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

    /// Whether the type is an unknown that has no solution yet.
    pub fn is_open(&self, ty: &Type) -> bool {
        unknown_index(self.follow(ty)).is_some()
    }

    /// Whether a type that is expected narrows the choice at all.
    pub fn is_informative(&self, ty: &Type) -> bool {
        !self.is_open(ty) || !self.upper_bounds(ty).is_empty()
    }

    /// Whether some part of the type is an unknown that has no solution yet.
    pub fn has_open_parts(&self, ty: &Type) -> bool {
        self.apply(ty).contains(&|part| self.is_open(part))
    }

    /// Puts in every solution found so far.
    pub fn apply(&self, ty: &Type) -> Type {
        let mut ty = self.follow(ty).clone();
        for part in ty.inner_types_mut() {
            *part = self.apply(part);
        }
        ty
    }

    /// Whether two types are the same by the solutions found so far.
    pub fn agree(&self, left: &Type, right: &Type) -> bool {
        self.apply(left) == self.apply(right)
    }

    /// Whether the unknown at `index` is a part of the type.
    pub fn occurs(&self, index: usize, ty: &Type) -> bool {
        let ty = self.follow(ty);
        unknown_index(ty) == Some(index) || ty.inner_types().any(|part| self.occurs(index, part))
    }

    /// The bounds that say something: not unknowns themselves, and not in terms of this one.
    fn useful_bounds(&self, index: usize, bounds: &[Type]) -> Vec<Type> {
        bounds.iter().filter(|bound| !self.is_open(bound) && !self.occurs(index, bound)).cloned().collect()
    }

    pub fn lower_bounds(&self, ty: &Type) -> Vec<Type> {
        unknown_index(self.follow(ty))
            .map_or(Vec::new(), |index| self.useful_bounds(index, &self.unknowns[index].lower))
    }

    pub fn upper_bounds(&self, ty: &Type) -> Vec<Type> {
        unknown_index(self.follow(ty))
            .map_or(Vec::new(), |index| self.useful_bounds(index, &self.unknowns[index].upper))
    }
}

/// Which unknown the type is, if it is one.
pub fn unknown_index(ty: &Type) -> Option<usize> {
    match ty {
        Type::Param(TypeParamId(id)) => id.checked_sub(FIRST_UNKNOWN).map(|index| index as usize),
        _ => None,
    }
}
