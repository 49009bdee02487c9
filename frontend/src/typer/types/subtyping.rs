//! Subtyping, equality and least upper bounds of types.
//!
//! A comparison that meets an unknown succeeds by recording a bound on it, if that agrees with its other bounds. A
//! comparison that fails leaves no bounds behind.

use crate::error::TypingLimit;
use crate::limits;
use crate::tree::{ClassId, Type, Variance};
use crate::typer::Typer;
use crate::typer::state::unknown_index;

impl Typer<'_> {
    pub(in crate::typer) fn is_subtype(&mut self, lower: &Type, upper: &Type) -> bool {
        self.within_budget(|typer| typer.subtype_step(lower, upper))
    }

    /// Whether the types can be made the same, by solving unknowns if need be.
    pub(in crate::typer) fn equate(&mut self, left: &Type, right: &Type) -> bool {
        self.within_budget(|typer| typer.equality_step(left, right))
    }

    /// Runs one comparison, which fails if it is beyond the limits and leaves no bounds behind if it fails.
    fn within_budget(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let is_within = self.constraints.begin_comparison();
        if !is_within {
            self.definition.note_limit(TypingLimit::Comparison);
        }
        let holds = is_within && self.keep_if_true(test);
        self.constraints.end_comparison();
        holds
    }

    fn subtype_step(&mut self, lower: &Type, upper: &Type) -> bool {
        self.note_flow(lower, upper);
        let (lower, upper) = (self.resolve_head(lower), self.resolve_head(upper));
        if lower == upper || lower == Type::Nothing || upper == Type::Any {
            return true;
        }
        self.note_comparison(&lower, &upper);
        match (&lower, &upper) {
            _ if unknown_index(&lower).is_some() || unknown_index(&upper).is_some() => self.add_bound(&lower, &upper),
            _ if self.opaque_bound(&lower).is_some_and(|bound| self.is_subtype(&bound, &upper)) => true,
            (Type::Tuple(left), Type::Tuple(right)) => {
                left.len() == right.len() && left.iter().zip(right).all(|(left, right)| self.is_subtype(left, right))
            }
            (Type::Function(params, result), Type::Function(wanted_params, wanted_result)) => {
                params.len() == wanted_params.len()
                    && wanted_params.iter().zip(params).all(|(wanted, param)| self.is_subtype(wanted, param))
                    && self.is_subtype(result, wanted_result)
            }
            (Type::Class(..), Type::Class(class, wanted)) => self.is_instance(&lower, *class, wanted),
            _ => {
                let (_, above_lower) = self.known_bounds(&lower);
                if above_lower.is_some_and(|bound| self.is_subtype(&bound, &upper)) {
                    return true;
                }
                let (below_upper, _) = self.known_bounds(&upper);
                below_upper.is_some_and(|bound| self.is_subtype(&lower, &bound))
            }
        }
    }

    /// Whether `ty` derives from `class` with type arguments that conform to the `wanted` ones.
    fn is_instance(&mut self, ty: &Type, class: ClassId, wanted: &[Type]) -> bool {
        let Some(args) = self.base_arguments(ty, class) else { return false };
        self.variances(class).into_iter().zip(args.iter().zip(wanted)).all(|(variance, (arg, wanted))| match variance {
            Variance::Invariant => self.equate(arg, wanted),
            Variance::Covariant => self.is_subtype(arg, wanted),
            Variance::Contravariant => self.is_subtype(wanted, arg),
        })
    }

    /// The lower and upper bound of a type parameter, which a pattern may have narrowed to one type.
    fn known_bounds(&mut self, ty: &Type) -> (Option<Type>, Option<Type>) {
        let Type::Param(param) = *ty else { return (None, None) };
        match self.type_params.known_equal(param) {
            Some(equal) => (Some(equal.clone()), Some(equal)),
            None => self.bounds(param).unwrap_or_default(),
        }
    }

    /// Records `lower <: upper` where at least one is an unknown, and checks it against that unknown's other bounds.
    fn add_bound(&mut self, lower: &Type, upper: &Type) -> bool {
        let mut below = Vec::new();
        if let Some(index) = unknown_index(lower) {
            if self.constraints.get(index).upper.contains(upper) {
                return true;
            }
            self.constraints.change(index).upper.push(upper.clone());
            below = self.constraints.get(index).lower.clone();
        }
        let mut above = Vec::new();
        if let Some(index) = unknown_index(upper) {
            if self.constraints.get(index).lower.contains(lower) {
                return true;
            }
            self.constraints.change(index).lower.push(lower.clone());
            above = self.constraints.get(index).upper.clone();
        }
        // Between two unknowns, bounds that are unknowns too are not passed on. That keeps a long chain of them linear.
        let both_unknown = unknown_index(lower).is_some() && unknown_index(upper).is_some();
        let is_skipped = |typer: &Self, bound: &Type| both_unknown && typer.constraints.is_open(bound);
        below.iter().all(|bound| is_skipped(self, bound) || self.is_subtype(bound, upper))
            && above.iter().all(|bound| is_skipped(self, bound) || self.is_subtype(lower, bound))
    }

    fn equality_step(&mut self, left: &Type, right: &Type) -> bool {
        for (unknown, other) in [(left, right), (right, left)] {
            if self.constraints.is_open(unknown) {
                self.note_flow(unknown, other);
            }
        }
        let (left, right) = (self.resolve_head(left), self.resolve_head(right));
        match (unknown_index(&left), unknown_index(&right)) {
            _ if left == right => true,
            (Some(first), Some(second)) if first < second => self.assign(second, &left),
            (Some(index), _) => self.assign(index, &right),
            (_, Some(index)) => self.assign(index, &left),
            _ => {
                self.note_comparison(&left, &right);
                let same_shape = match (&left, &right) {
                    (Type::Class(left, _), Type::Class(right, _)) => left == right,
                    (Type::Tuple(_), Type::Tuple(_)) | (Type::Function(..), Type::Function(..)) => true,
                    _ => false,
                };
                same_shape
                    && left.inner_types().count() == right.inner_types().count()
                    && left.inner_types().zip(right.inner_types()).all(|(left, right)| self.equate(left, right))
            }
        }
    }

    /// Solves an unknown, if the solution lies within its bounds.
    fn assign(&mut self, index: usize, solution: &Type) -> bool {
        if self.constraints.occurs(index, solution) {
            return false;
        }
        let unknown = self.constraints.change(index);
        unknown.solution = Some(solution.clone());
        let (lower, upper) = (std::mem::take(&mut unknown.lower), std::mem::take(&mut unknown.upper));
        lower.iter().all(|bound| self.is_subtype(bound, solution))
            && upper.iter().all(|bound| self.is_subtype(solution, bound))
    }

    pub(in crate::typer) fn variances(&self, class: ClassId) -> Vec<Variance> {
        self.symbols.class(class).type_params.iter().map(|&param| self.type_params[param].variance).collect()
    }

    /// The type arguments of `base` as an ancestor of `ty`.
    pub(in crate::typer) fn base_arguments(&mut self, ty: &Type, base: ClassId) -> Option<Vec<Type>> {
        let Type::Class(class, args) = self.widen(ty) else { return None };
        if class == base {
            return Some(args);
        }
        let ancestry = self.ancestry(class).ok()?;
        let (_, base_args) = ancestry.bases.iter().find(|(ancestor, _)| *ancestor == base)?;
        let substitution = self.symbols.class_substitution(class, &args);
        Some(base_args.iter().map(|arg| arg.with_params(&substitution)).collect())
    }

    /// The least type above both. Of several common ancestors it takes the first in linearisation order.
    pub(in crate::typer) fn join(&mut self, left: &Type, right: &Type) -> Type {
        if !self.definition.is_probing_join && [left, right].iter().any(|ty| self.constraints.has_open_parts(ty)) {
            self.note_join_once_solved(left, right);
        }
        self.join_within(left, right, limits::JOIN_DEPTH)
    }

    /// The typer makes the open type arguments of two types equal, where scalac solves each and then joins them.
    fn note_join_once_solved(&mut self, left: &Type, right: &Type) {
        self.dry_run(|typer| {
            typer.definition.is_probing_join = true;
            typer.solve_bounded_parts(left);
            typer.solve_bounded_parts(right);
            typer.definition.is_probing_join = false;
            typer.join_within(left, right, limits::JOIN_DEPTH);
        });
    }

    /// The same, without noting the result as one that scalac may know better.
    pub(in crate::typer) fn join_unnoted(&mut self, left: &Type, right: &Type) -> Type {
        let outer = std::mem::replace(&mut self.definition.is_probing_join, true);
        let joined = self.join(left, right);
        self.definition.is_probing_join = outer;
        joined
    }

    fn join_within(&mut self, left: &Type, right: &Type, depth: usize) -> Type {
        let (left, right) = (self.solve_head_if_bounded(left), self.solve_head_if_bounded(right));
        if self.equate(&left, &right) || self.is_subtype(&right, &left) {
            return left;
        }
        if self.is_subtype(&left, &right) {
            return right;
        }
        if depth == 0 {
            self.definition.note_limit(TypingLimit::Join);
        }
        let joined = depth.checked_sub(1).map_or(Type::Any, |depth| self.join_unrelated(&left, &right, depth));
        if !self.definition.is_probing_join {
            self.note_join(&joined, &left, &right, depth < limits::JOIN_DEPTH);
        }
        joined
    }

    fn join_unrelated(&mut self, left: &Type, right: &Type, depth: usize) -> Type {
        match (self.widen(left), self.widen(right)) {
            (Type::Tuple(left), Type::Tuple(right)) if left.len() == right.len() => {
                Type::Tuple(left.iter().zip(&right).map(|(left, right)| self.join_within(left, right, depth)).collect())
            }
            (Type::Function(params, left), Type::Function(others, right)) if params.len() == others.len() => {
                let met: Option<Vec<Type>> =
                    params.iter().zip(&others).map(|(left, right)| self.meet(left, right)).collect();
                met.map_or(Type::Any, |params| Type::Function(params, Box::new(self.join_within(&left, &right, depth))))
            }
            (left @ Type::Class(..), right) => self
                .classes_of(&left)
                .into_iter()
                .find_map(|base| self.join_at(base, &left, &right, depth))
                .unwrap_or(Type::Any),
            (left, right) if left == right => left,
            _ => Type::Any,
        }
    }

    /// The lower of two types, if one is below the other.
    fn meet(&mut self, left: &Type, right: &Type) -> Option<Type> {
        if self.is_subtype(left, right) {
            Some(left.clone())
        } else {
            self.is_subtype(right, left).then(|| right.clone())
        }
    }

    /// The least type of the class `base` that is above both, if there is one.
    fn join_at(&mut self, base: ClassId, left: &Type, right: &Type, depth: usize) -> Option<Type> {
        let (left, right) = (self.base_arguments(left, base)?, self.base_arguments(right, base)?);
        let mut args = Vec::new();
        let joined = self.keep_if_true(|typer| {
            typer.variances(base).into_iter().zip(left.iter().zip(&right)).all(|(variance, (left, right))| {
                let arg = match variance {
                    Variance::Invariant => typer.equate(left, right).then(|| left.clone()),
                    Variance::Covariant => Some(typer.join_within(left, right, depth)),
                    Variance::Contravariant => typer.meet(left, right),
                };
                let Some(arg) = arg else { return false };
                args.push(arg);
                true
            })
        });
        joined.then_some(Type::Class(base, args))
    }
}
