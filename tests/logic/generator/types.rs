//! Makes up sorts, and finite types of a sort.

use super::Generator;
use crate::syntax::{Data, Operator, Term, Type};

impl Generator {
    /// A sort whose values are made of numbers and Booleans in the ordinary ways.
    pub(super) fn plain_sort(&mut self, depth: usize) -> Type {
        match self.rng.u8(..if depth == 0 { 9 } else { 14 }) {
            0 => Type::Unit,
            1..5 => Type::Bool,
            5..9 => Type::Int,
            9 => Type::Pair(0, self.plain_sort(depth - 1).into(), self.plain_sort(depth - 1).into()),
            10 => Type::Sum(self.plain_sort(depth - 1).into(), self.plain_sort(depth - 1).into()),
            11 => Type::Set(self.plain_sort(0).into()),
            _ => Type::Data(Data::Opt, vec![self.plain_sort(depth - 1)]),
        }
    }

    /// A sort that holds no function.
    pub(super) fn data_sort(&mut self) -> Type {
        match self.rng.u8(..12) {
            0 => Type::Data(Data::Tag, vec![self.argument()]),
            1 => {
                let first = self.argument();
                Type::Data(Data::Same, vec![self.argument_like(&first), first])
            }
            2 => Type::Data(Data::Only, vec![self.domain()]),
            _ => self.plain_sort(2),
        }
    }

    pub(super) fn function_sort(&mut self) -> Type {
        Type::function(self.domain(), self.plain_sort(0))
    }

    /// A sort for a variable that takes all its values.
    pub(super) fn range_sort(&mut self) -> Type {
        let sort = match self.rng.u8(..20) {
            0..5 if let Some((_, sort)) = self.rng.choice(&self.scope) => sort.clone(),
            5..9 => self.function_sort(),
            9 => Type::Data(Data::Sink, vec![self.domain()]),
            _ => self.data_sort(),
        };
        if !matches!(sort, Type::Function(..) | Type::Data(Data::Sink, _)) {
            return sort;
        }
        let Some(left) = self.functions_left.checked_sub(1) else { return Type::Bool };
        self.functions_left = left;
        sort
    }

    /// A closed type with few values. Some are the same set in other words.
    pub(super) fn domain(&mut self) -> Type {
        const VAR: usize = 1000;
        let refined = |base: Type, holds: Term| Type::Refine(VAR, base.into(), holds.into());
        let single = |number| Box::new(Type::Singleton(Type::Int.into(), Term::Int(number).into()));
        match self.rng.u8(..if self.has_subsets { 16 } else { 15 }) {
            0..5 => Type::Bool,
            5..8 => Type::BIT,
            8 => Type::Unit,
            9 => Type::Between(0, 0),
            10 => Type::Between(1, 0),
            11 => Type::Between(0, 2),
            12 => refined(Type::Between(0, 2), Term::Var(VAR).binary(Operator::Less, Term::Int(2))),
            13 => refined(Type::Bool, Term::Var(VAR)),
            14 => refined(Type::Bool, Term::Bool(self.rng.bool())),
            _ => Type::Union(single(0), single(1)),
        }
    }

    /// An argument that a constructor may fix.
    fn argument(&mut self) -> Type {
        if self.one_in(4) { self.pick([Type::Int, Type::Int, Type::Nat]) } else { self.domain() }
    }

    fn argument_like(&mut self, ty: &Type) -> Type {
        if self.one_in(5) { self.argument() } else { self.of_shape(ty, Self::argument) }
    }

    fn of_shape(&mut self, ty: &Type, make: fn(&mut Self) -> Type) -> Type {
        std::iter::repeat_with(|| make(self)).find(|made| made.shape() == ty.shape()).expect("the search has no end")
    }

    /// The sort with other refinements in the places that are not covariant.
    pub(super) fn variant(&mut self, sort: &Type) -> Type {
        match sort {
            Type::Function(_, domain, result) => Type::function(self.of_shape(domain, Self::domain), *result.clone()),
            Type::Data(data @ (Data::Sink | Data::Only), args) => {
                Type::Data(*data, vec![self.of_shape(&args[0], Self::domain)])
            }
            Type::Data(data @ (Data::Tag | Data::Same), args) => {
                Type::Data(*data, args.iter().map(|arg| self.of_shape(arg, Self::argument)).collect())
            }
            _ => sort.clone(),
        }
    }

    /// A type that a quantifier may range over.
    pub(super) fn range(&mut self, sort: &Type, depth: usize) -> Type {
        // The index of a `fix` must be refused here, so it is not always offered.
        let index = self.index;
        self.index = index.filter(|_| self.rng.bool());
        let was_in_range = std::mem::replace(&mut self.is_in_range, true);
        let ty = self.ty(sort, depth);
        (self.index, self.is_in_range) = (index, was_in_range);
        self.ranges_over_function |= holds_function(sort);
        ty
    }

    pub(super) fn ty(&mut self, sort: &Type, depth: usize) -> Type {
        if self.is_in_type {
            return self.subset(sort, depth);
        }
        std::mem::swap(&mut self.rng, &mut self.other_rng);
        self.is_in_type = true;
        let ty = self.subset(sort, depth);
        self.is_in_type = false;
        std::mem::swap(&mut self.rng, &mut self.other_rng);
        ty
    }

    fn subset(&mut self, sort: &Type, depth: usize) -> Type {
        let ty = self.subset_of_any_form(sort, depth);
        // Sides that differ in their inner refinements have only `Top` in common, and no term could use the value.
        let has_sides =
            matches!(ty, Type::Union(..) | Type::Exists(..) | Type::If(..) | Type::IfInhabited(..) | Type::Match(..));
        let ty = if has_sides && !is_scalar(sort) { Type::Intersection(sort.clone().into(), ty.into()) } else { ty };
        self.tests_for_function |= match &ty {
            Type::Where(_, _, tested) | Type::Judgement(_, tested) => holds_function(tested),
            Type::Intersection(..) | Type::Complement(_) => holds_function(sort),
            _ => false,
        };
        ty
    }

    fn subset_of_any_form(&mut self, sort: &Type, depth: usize) -> Type {
        let Some(below) = depth.checked_sub(1) else { return self.by_parts(sort, 0) };
        let allows_subsets = self.has_subsets && (!self.is_in_range || is_scalar(sort));
        let part = |this: &mut Self| Box::new(this.subset(sort, below));
        match self.rng.u8(..if allows_subsets { 24 } else { 10 }) {
            0..5 => self.by_parts(sort, depth),
            5..10 => {
                let base = part(self);
                let (var, holds) = self.under(sort, |this, var| this.predicate(var, sort, below));
                Type::Refine(var, base, holds)
            }
            10..12 => Type::Singleton(sort.clone().into(), self.term(sort, below).into()),
            12..14 => Type::Union(part(self), part(self)),
            14 => Type::Intersection(part(self), part(self)),
            15 if !self.is_in_range => Type::Intersection(part(self), Type::Complement(part(self)).into()),
            15..18 => {
                let witness = self.plain_sort(0);
                let domain = self.subset(&witness, below);
                let (var, body) = self.under(&witness, |this, _| this.subset(sort, below.max(1)));
                Type::Exists(var, domain.into(), body)
            }
            18..20 => {
                let base = part(self);
                let (var, proposition) = self.under(sort, |this, _| this.proposition(depth));
                Type::Where(var, base, proposition)
            }
            20 => Type::If(self.term(&Type::Bool, below).into(), part(self), part(self)),
            21 if !self.is_in_range => Type::IfInhabited(self.proposition(below).into(), part(self), part(self)),
            22 => {
                let number = Term::If(self.term(&Type::Bool, 0).into(), Term::Int(0).into(), Term::Int(2).into());
                let zero = part(self);
                let (var, above) = self.under(&Type::Int, |this, _| this.subset(sort, below));
                Type::Match(number.into(), zero, var, above)
            }
            _ => self.mapped(sort, below),
        }
    }

    fn mapped(&mut self, sort: &Type, depth: usize) -> Type {
        if !matches!(sort, Type::Bool | Type::Int) {
            return self.by_parts(sort, depth);
        }
        if self.one_in(2) {
            let domain = self.domain();
            let function = self.term(&Type::function(domain.clone(), sort.clone()), 1);
            return Type::Image(function.into(), domain.into(), sort.clone().into());
        }
        let (domain, result) = (self.of_shape(sort, Self::domain), self.plain_sort(0));
        let function = self.term(&Type::function(domain.clone(), result.clone()), 1);
        Type::Preimage(function.into(), self.subset(&result, depth).into(), domain.into())
    }

    /// A type of the same form as the sort.
    fn by_parts(&mut self, sort: &Type, depth: usize) -> Type {
        let below = depth.saturating_sub(1);
        match sort {
            Type::Int => {
                let low = self.pick([-1, 0, 0, 0, 1]);
                Type::Between(low, low + self.pick([-1, 0, 1, 1, 1, 2, 2, 3]))
            }
            Type::Pair(_, first, second) => {
                let first_type = self.subset(first, below);
                let (var, second) = self.under(first, |this, _| this.subset(second, depth));
                Type::Pair(var, first_type.into(), second)
            }
            Type::Sum(left, right) => Type::Sum(self.subset(left, below).into(), self.subset(right, depth).into()),
            Type::Function(_, domain, result) => {
                let (var, result) = self.under(&domain.shape(), |this, _| this.subset(result, depth));
                Type::Function(var, domain.clone(), result)
            }
            Type::Set(element) => Type::Set(self.subset(element, depth).into()),
            Type::Data(Data::Opt, args) => Type::Data(Data::Opt, vec![self.subset(&args[0], depth)]),
            _ => sort.clone(),
        }
    }

    /// A type of which it only matters whether it has a value.
    fn proposition(&mut self, depth: usize) -> Type {
        let Some(below) = depth.checked_sub(1) else { return self.statement(0) };
        match self.rng.u8(..10) {
            0 if !self.is_in_range => Type::function(self.proposition(below), self.proposition(below)),
            1 => Type::Pair(0, self.proposition(below).into(), self.proposition(below).into()),
            2 => Type::Sum(self.proposition(below).into(), self.proposition(below).into()),
            3 | 4 => {
                let sort = if self.is_in_range { self.plain_sort(0) } else { self.range_sort() };
                self.subset(&sort, below)
            }
            _ => self.statement(depth),
        }
    }

    /// A proposition whose only proof is `()`.
    fn statement(&mut self, depth: usize) -> Type {
        let below = depth.saturating_sub(1);
        let sort = if self.is_in_range { self.plain_sort(0) } else { self.sort_at_hand() };
        match self.rng.u8(..if depth == 0 { 4 } else { 8 }) {
            0..2 => Type::Equal(self.term(&sort, 0).into(), self.term(&sort, depth).into()),
            2..4 => {
                let like = self.variant(&sort);
                Type::Judgement(self.term(&sort, 0).into(), self.subset(&like, below).into())
            }
            form => {
                let sort = self.plain_sort(0);
                let domain = self.subset(&sort, below).into();
                let (var, body) = self.under(&sort, |this, _| this.statement(below));
                if form < 6 && !self.is_in_range {
                    Type::Forall(var, domain, body)
                } else {
                    Type::Exists(var, domain, body)
                }
            }
        }
    }

    /// A type whose values may be of either sort.
    pub(super) fn mixed_type(&mut self, sorts: &[Type; 2], depth: usize, is_finite: bool) -> Type {
        let sort = &sorts[self.rng.usize(..2)];
        let Some(below) = depth.checked_sub(1) else {
            return if !is_finite && self.one_in(2) { sort.clone() } else { self.ty(sort, 1) };
        };
        let part = |this: &mut Self, is_finite| Box::new(this.mixed_type(sorts, below, is_finite));
        match self.rng.u8(..12) {
            0..5 => Type::Union(part(self, is_finite), part(self, is_finite)),
            5 => Type::Intersection(part(self, is_finite), part(self, false)),
            6 => Type::If(self.term(&Type::Bool, 1).into(), part(self, is_finite), part(self, is_finite)),
            7 => Type::Union(Type::Bottom.into(), part(self, is_finite)),
            8 | 9 if !is_finite => Type::Complement(part(self, false)),
            _ => *part(self, is_finite),
        }
    }
}

fn is_scalar(sort: &Type) -> bool {
    matches!(sort, Type::Unit | Type::Bool | Type::Int)
}

fn holds_function(ty: &Type) -> bool {
    match ty {
        Type::Function(..) | Type::Data(Data::Sink, _) => true,
        Type::Pair(_, first, second) | Type::Sum(first, second) => holds_function(first) || holds_function(second),
        Type::Set(part) | Type::Refine(_, part, _) => holds_function(part),
        Type::Data(_, args) => args.iter().any(holds_function),
        _ => false,
    }
}
