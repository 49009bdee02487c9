//! Makes up terms of a sort.

use super::Generator;
use crate::syntax::{Constructor, Data, Helper, Operator, Term, Type, Var};

impl Generator {
    pub(super) fn term(&mut self, sort: &Type, depth: usize) -> Term {
        let Some(below) = depth.checked_sub(1) else {
            let variable = self.variable(sort).filter(|_| !self.one_in(5));
            return variable.unwrap_or_else(|| self.built(sort, 0));
        };
        match self.rng.u8(..32) {
            0..2 => {
                let test = self.term(&Type::Bool, below);
                let otherwise = if self.one_in(6) { Term::Error(sort.clone()) } else { self.term(sort, below) };
                Term::If(test.into(), self.term(sort, below).into(), otherwise.into())
            }
            2..4 => {
                let bound = if self.one_in(3) { self.function_sort() } else { self.data_sort() };
                let ty = self.one_in(3).then(|| self.ty(&bound, 1));
                let value = self.term(&bound, below);
                let (var, body) = self.under(&bound, |this, _| this.term(sort, depth));
                Term::Let(var, ty, value.into(), body)
            }
            4..6 if !matches!(sort, Type::Function(..) | Type::Data(Data::Sink, _)) => self.choice(sort, below),
            6 if self.has_subsets => Term::Cast(self.ty(sort, 1), self.term(sort, below).into()),
            7 if self.has_subsets && self.one_in(2) => self.witnessed(sort, below),
            8 if matches!(sort, Type::Unit | Type::Bool | Type::Int) => {
                let domain = self.domain();
                let function = self.term(&Type::function(domain.clone(), sort.clone()), below);
                Term::Apply(function.into(), self.member(&domain, below).into())
            }
            9..15 if let Some(part) = self.taken_apart(sort, below) => part,
            _ => self.built(sort, depth),
        }
    }

    /// A term that is likely to be in a domain.
    pub(super) fn member(&mut self, domain: &Type, depth: usize) -> Term {
        match domain.shape() {
            Type::Int if self.one_in(2) => Term::Int(self.rng.i64(0..2)),
            shape => self.term(&shape, depth),
        }
    }

    /// A formula that is likely to say something of the variable.
    pub(super) fn predicate(&mut self, var: Var, sort: &Type, depth: usize) -> Term {
        if self.one_in(2) {
            return self.term(&Type::Bool, depth.max(usize::from(!self.is_in_type)));
        }
        let operator = if *sort == Type::Int && self.one_in(2) { Operator::Less } else { Operator::Equal };
        // Hides the variable, which is the last in scope, so that it is compared with something else.
        let hidden = self.scope.pop();
        let relation = Term::Var(var).binary(operator, self.term(sort, depth));
        self.scope.extend(hidden);
        if self.one_in(3) { relation.negated() } else { relation }
    }

    /// Most often the sort of a variable in scope.
    pub(super) fn sort_at_hand(&mut self) -> Type {
        let at_hand = self.rng.choice(&self.scope).map(|(_, sort)| sort.clone());
        at_hand.filter(|_| !self.one_in(5)).unwrap_or_else(|| self.plain_sort(1))
    }

    fn variable(&mut self, sort: &Type) -> Option<Term> {
        let mut vars: Vec<Var> = self.scope.iter().filter(|(_, found)| found == sort).map(|(var, _)| *var).collect();
        // The innermost counts twice.
        vars.extend(vars.last().copied());
        vars.extend(self.index.filter(|_| self.is_in_type && *sort == Type::Int));
        self.rng.choice(vars).map(Term::Var)
    }

    fn choice(&mut self, sort: &Type, depth: usize) -> Term {
        let range = self.range(sort, depth.min(1));
        if self.one_in(5) {
            return Term::Call(Helper::Pick, vec![range], vec![self.term(sort, 0)]);
        }
        let (var, holds) = self.under(sort, |this, var| this.predicate(var, sort, depth));
        Term::Choose(var, range, holds)
    }

    fn witnessed(&mut self, sort: &Type, depth: usize) -> Term {
        let domain = self.domain();
        let (var, body) = self.under(&domain.shape(), |this, _| this.ty(sort, 1));
        let (value, witness) = (self.term(sort, depth).into(), self.member(&domain, 0).into());
        Term::Witnessed { var, domain, body: *body, value, witness }
    }

    /// Gets a term of the sort out of a variable in scope, if the one that is drawn can give it.
    fn taken_apart(&mut self, sort: &Type, depth: usize) -> Option<Term> {
        let (var, whole_sort) = self.rng.choice(&self.scope)?.clone();
        let whole = Box::new(Term::Var(var));
        let is_formula = *sort == Type::Bool;
        // At depth 0 a match makes two more terms of that depth, so it must be rare for the term to stay small.
        let may_match = depth > 0 || self.one_in(2);
        Some(match &whole_sort {
            Type::Pair(_, first, _) if **first == *sort && self.one_in(2) => Term::Project(whole, 0),
            Type::Pair(_, _, second) if **second == *sort => Term::Project(whole, 1),
            Type::Sum(left, right) if may_match => {
                let var = self.fresh();
                let branches = [left, right].map(|side| {
                    self.scope.push((var, *side.clone()));
                    let branch = self.term(sort, depth);
                    self.scope.pop();
                    branch
                });
                Term::EitherMatch(whole, var, branches.into())
            }
            Type::Function(_, domain, result) if **result == *sort => {
                Term::Apply(whole, self.member(domain, depth).into())
            }
            Type::Set(element) if is_formula => {
                Term::Contains(*element.clone(), whole, self.term(element, depth).into())
            }
            Type::Data(Data::Opt, args) if may_match => {
                let item = Term::Field(whole.clone(), Constructor::Yes, 0);
                let (var, body) = self.under(&args[0], |this, _| this.term(sort, depth));
                let then = Term::Let(var, None, item.into(), body);
                Term::If(Term::Is(whole, Constructor::Yes).into(), then.into(), self.term(sort, depth).into())
            }
            Type::Data(Data::Sink, args) if is_formula => {
                Term::Apply(Term::Field(whole, Constructor::Sink, 0).into(), self.member(&args[0], depth).into())
            }
            Type::Data(Data::Only, args) if args[0].shape() == *sort => Term::Field(whole, Constructor::Only, 0),
            Type::Data(Data::Tag, args) if args[0].shape() == *sort && self.one_in(2) => {
                Term::Call(Helper::Read, args.clone(), vec![*whole, self.member(&args[0], 0)])
            }
            Type::Data(Data::Tag, _) if is_formula => {
                Term::Is(whole, self.pick([Constructor::OfBool, Constructor::OfBit, Constructor::OfInt]))
            }
            Type::Data(Data::Same, args) if args[1].shape() == *sort => {
                Term::Call(Helper::Coerce, args.clone(), vec![*whole, self.member(&args[0], depth)])
            }
            _ if whole_sort == *sort => *whole,
            _ => return None,
        })
    }

    /// A term of one of the forms that give this very sort.
    fn built(&mut self, sort: &Type, depth: usize) -> Term {
        let below = depth.saturating_sub(1);
        let fold = |constructor, fields| Term::Fold(sort.clone(), constructor, fields);
        match sort {
            Type::Unit => Term::Unit,
            Type::Bool
                if depth == 0
                    && self.one_in(2)
                    && let Some(part) = self.taken_apart(sort, 0) =>
            {
                part
            }
            Type::Bool if depth == 0 => Term::Bool(self.rng.bool()),
            Type::Bool => self.formula(below),
            Type::Int if depth == 0 || self.one_in(2) => Term::Int(self.pick([-1, 0, 0, 1, 1, 2])),
            Type::Int => {
                self.term(sort, below).binary(self.pick([Operator::Plus, Operator::Minus]), self.term(sort, 0))
            }
            Type::Pair(_, first, second) => Term::Pair(self.term(first, below).into(), self.term(second, below).into()),
            Type::Sum(left, right) => {
                let side = self.rng.usize(..2);
                Term::Inject(side, sort.clone(), self.term([left, right][side], below).into())
            }
            Type::Function(_, domain, result) => self.lambda(domain, result, depth),
            Type::Set(element) => {
                let count = self.rng.usize(..3);
                Term::SetOf(*element.clone(), (0..count).map(|_| self.term(element, below)).collect())
            }
            Type::Data(Data::Opt, _) if self.one_in(3) => fold(Constructor::No, Vec::new()),
            Type::Data(Data::Opt, args) => fold(Constructor::Yes, vec![self.term(&args[0], below)]),
            Type::Data(Data::Sink, args) => fold(Constructor::Sink, vec![self.lambda(&args[0], &Type::Bool, depth)]),
            Type::Data(Data::Only, args) => fold(Constructor::Only, vec![self.member(&args[0], below)]),
            Type::Data(Data::Tag, args) if args[0] == Type::Bool => {
                fold(Constructor::OfBool, vec![self.term(&Type::Bool, below)])
            }
            Type::Data(Data::Tag, args) if args[0] == Type::BIT => fold(Constructor::OfBit, Vec::new()),
            Type::Data(Data::Tag, args) if args[0] == Type::Int => fold(Constructor::OfInt, Vec::new()),
            Type::Data(Data::Same, args) if args[0] == args[1] => fold(Constructor::Refl, Vec::new()),
            // No constructor is written for these arguments.
            _ => Term::Choose(self.fresh(), sort.clone(), Term::Bool(true).into()),
        }
    }

    fn lambda(&mut self, domain: &Type, result: &Type, depth: usize) -> Term {
        if *domain == Type::Bool && self.one_in(6) {
            return Term::Call(Helper::Constant, vec![result.clone()], vec![self.term(result, 0)]);
        }
        let callee = self.variable(&Type::function(domain.clone(), result.clone())).filter(|_| self.one_in(2));
        let depth = if self.one_in(2) { 0 } else { depth };
        let (var, body) = self.under(&domain.shape(), |this, var| match callee {
            Some(callee) => Term::Apply(callee.into(), Term::Var(var).into()),
            None => this.term(result, depth),
        });
        Term::Lambda(var, domain.clone(), body)
    }

    fn formula(&mut self, depth: usize) -> Term {
        match self.rng.u8(..22) {
            0 => self.term(&Type::Bool, depth).negated(),
            1..6 => {
                let left = self.term(&Type::Bool, depth);
                let left = if self.one_in(2) { left.negated() } else { left };
                left.binary(self.pick([Operator::And, Operator::Or]), self.term(&Type::Bool, depth))
            }
            6..12 => {
                let sort = self.sort_at_hand();
                let equation = self.term(&sort, 0).binary(Operator::Equal, self.term(&sort, depth));
                if self.one_in(3) { equation.negated() } else { equation }
            }
            12 => self.term(&Type::Int, depth).binary(Operator::Less, self.term(&Type::Int, depth)),
            13 | 14 => {
                let sort = self.data_sort();
                Term::Call(
                    self.pick([Helper::IsEmpty, Helper::IsSingle]),
                    vec![self.range(&sort, depth.min(1))],
                    vec![],
                )
            }
            15 => {
                let domain = self.domain();
                let test = self.term(&Type::function(domain.clone(), Type::Bool), depth);
                Term::Call(Helper::All, vec![domain], vec![test])
            }
            _ => {
                let sort = self.range_sort();
                let range = self.range(&sort, depth.min(1));
                let (var, holds) = self.under(&sort, |this, var| this.predicate(var, &sort, depth));
                if self.one_in(2) {
                    Term::Forall(var, range, holds)
                } else {
                    Term::Forall(var, range, holds.negated().into()).negated()
                }
            }
        }
    }
}
