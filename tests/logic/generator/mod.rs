//! Makes up claims. Their shapes fit, so most are well typed; their refinements are guesses, so many are false.
//!
//! A *sort* is a type with no refinements, except in the domain of a function and in arguments that are not covariant.

mod terms;
mod types;

use fastrand::Rng;

use crate::model::TABLES;
use crate::syntax::{Claim, Constructor, Data, Operator, Term, Type, Var};

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// A formula is true.
    Formula,
    /// Two terms that differ at most in their types are equal, or are not.
    Twins,
    /// One type is included in another.
    Inclusion,
    /// A term has a type.
    Typing,
    /// Some types are not all inhabited.
    Emptiness,
    /// A function in a `fix` has its type at each index.
    FixIndex,
    /// A chain can be unfolded so many times.
    TypeIndex,
    /// A value of one of several shapes has a type.
    Mixed,
    /// The fields of a constructor agree on the type that it hides.
    Hidden,
}

pub struct Generator {
    rng: Rng,
    /// Types draw from here, so that a term can be made again with other types in it.
    other_rng: Rng,
    has_subsets: bool,
    /// Each variable with its sort.
    scope: Vec<(Var, Type)>,
    last_var: Var,
    /// The index of the `fix`, which only types see.
    index: Option<Var>,
    is_in_type: bool,
    /// Whether the type that is being made must be one that a quantifier may range over.
    is_in_range: bool,
    /// How many more variables may range over functions.
    functions_left: usize,
    /// Whether the claim has a quantifier over functions, and whether it has a subset made from a function's type.
    ranges_over_function: bool,
    tests_for_function: bool,
}

impl Generator {
    pub fn new(seed: u64, has_subsets: bool) -> Generator {
        let mut rng = Rng::with_seed(seed);
        Generator {
            other_rng: rng.fork(),
            rng,
            has_subsets,
            scope: Vec::new(),
            last_var: 0,
            index: None,
            is_in_type: false,
            is_in_range: false,
            functions_left: TABLES,
            ranges_over_function: false,
            tests_for_function: false,
        }
    }

    pub fn kind(&mut self) -> Kind {
        match self.rng.u8(..if self.has_subsets { 40 } else { 35 }) {
            0..12 => Kind::Formula,
            12..17 => Kind::Twins,
            17..23 => Kind::Inclusion,
            23..28 => Kind::Typing,
            28..32 => Kind::Emptiness,
            32..34 => Kind::FixIndex,
            34 => Kind::TypeIndex,
            35..39 => Kind::Mixed,
            _ => Kind::Hidden,
        }
    }

    /// The calculus does not allow a test for a function beside a quantifier over functions.
    pub fn claim(&mut self, kind: Kind) -> Claim {
        loop {
            (self.ranges_over_function, self.tests_for_function) = (false, false);
            let claim = self.any_claim(kind);
            if !(self.ranges_over_function && self.tests_for_function) {
                return claim;
            }
        }
    }

    fn any_claim(&mut self, kind: Kind) -> Claim {
        (self.scope, self.last_var, self.index, self.functions_left) = (Vec::new(), 0, None, TABLES);
        if let Kind::FixIndex = kind {
            self.index = Some(self.fresh());
        }
        let count = self.rng.usize(..3);
        let mut params: Vec<_> = (0..count).map(|_| self.any_param()).collect();
        let (result, body) = match kind {
            Kind::Formula => (self.truth(), self.term(&Type::Bool, 3)),
            Kind::Twins => (self.truth(), self.twins()),
            Kind::Inclusion => self.inclusion(&mut params),
            Kind::Typing => {
                let sort = self.range_sort();
                (self.ty(&sort, 2), self.term(&sort, 2))
            }
            Kind::Emptiness => self.emptiness(&mut params),
            Kind::FixIndex => self.indexed(&mut params),
            Kind::TypeIndex => self.unfolding(&mut params),
            Kind::Mixed => self.mixed(&mut params),
            Kind::Hidden => (self.truth(), self.unpacking(&mut params)),
        };
        let requires = (!params.is_empty() && self.one_in(3)).then(|| self.term(&Type::Bool, 2));
        Claim { index: self.index, params, requires, result, body }
    }

    fn twins(&mut self) -> Term {
        let sort = if self.one_in(2) { self.function_sort() } else { self.pick([Type::Bool, Type::Bool, Type::Int]) };
        let is_delayed = sort == Type::Bool && self.one_in(2);
        // A formula under a lambda is compared as code, in which only the types that are read remain.
        let twin = |this: &mut Self| {
            let term = this.term(&sort, 2);
            if is_delayed { Term::Lambda(this.fresh(), Type::Unit, term.into()) } else { term }
        };
        let (rng, other_rng) = (self.rng.clone(), self.other_rng.clone());
        let first = twin(self);
        let keeps_types = self.one_in(3);
        self.rng = rng;
        if keeps_types {
            self.other_rng = other_rng;
        }
        let equation = first.binary(Operator::Equal, twin(self));
        if self.one_in(3) { equation.negated() } else { equation }
    }

    fn inclusion(&mut self, params: &mut Vec<(Var, Type)>) -> (Type, Term) {
        let sort = self.range_sort();
        // Now and then the two differ in an argument that is not covariant.
        let other = if self.one_in(3) { self.variant(&sort) } else { sort.clone() };
        let expected = self.ty(&other, 2);
        let value = self.param(&sort, params);
        let needs_cast = self.has_subsets && (self.one_in(3) || (sort != other && matches!(sort, Type::Data(..))));
        (expected.clone(), if needs_cast { Term::Cast(expected, value.into()) } else { value })
    }

    /// A value that is at hand may be taken for a member of a type that is like its own.
    fn emptiness(&mut self, params: &mut Vec<(Var, Type)>) -> (Type, Term) {
        let sort = self.range_sort();
        let body = if self.one_in(2) {
            self.param(&sort, params);
            Term::Bool(false)
        } else {
            let (like, at_hand) = (self.variant(&sort), self.term(&sort, 1));
            let range = self.range(&like, 1);
            let is_empty = Term::Forall(self.fresh(), range, Term::Bool(false).into());
            let said = if self.one_in(2) { is_empty } else { is_empty.negated() };
            Term::Let(self.fresh(), None, at_hand.into(), said.into())
        };
        (self.truth(), body)
    }

    fn indexed(&mut self, params: &mut Vec<(Var, Type)>) -> (Type, Term) {
        let index = Term::Var(self.index.expect("the claim is in a `fix`"));
        let is_within = |var| Box::new(index.clone().binary(Operator::Less, Term::Var(var)).negated());
        // A function whose signature does not name the index would need a measure.
        let var = self.fresh();
        params.push((var, Type::Refine(var, Type::BIT.into(), is_within(var))));
        self.scope.push((var, Type::Int));
        if self.one_in(4) {
            // The index gets into the result by way of a range, which must be refused.
            let (var, holds) = self.under(&Type::Int, |this, var| this.predicate(var, &Type::Int, 1));
            let range = Type::Refine(var, Type::Between(0, 2).into(), is_within(var));
            return (Type::Bool, Term::Forall(var, range, holds));
        }
        let sort = self.pick([Type::Bool, Type::Int]);
        (self.ty(&sort, 1), self.term(&sort, 2))
    }

    fn unfolding(&mut self, params: &mut Vec<(Var, Type)>) -> (Type, Term) {
        let (number, chain) = (self.fresh(), self.fresh());
        let index = |this: &mut Self| {
            let constant = Term::Int(this.rng.i64(0..2));
            Box::new(if this.one_in(2) { constant } else { Term::Var(number).binary(Operator::Plus, constant) })
        };
        params.extend([(number, Type::BIT), (chain, Type::Chain(index(self)))]);
        let (whole, result) = (Box::new(Term::Var(chain)), Type::Chain(index(self)));
        let rest = Term::Field(whole.clone(), Constructor::Link, 1);
        let linked = |rest| Term::Fold(result.clone(), Constructor::Link, vec![Term::Bool(true), rest]);
        let end = Term::Fold(result.clone(), Constructor::End, Vec::new());
        let value = self.pick([Term::Var(chain), linked(Term::Var(chain)), linked(rest.clone()), rest]);
        let value = if self.has_subsets && self.one_in(3) { Term::Cast(result.clone(), value.into()) } else { value };
        (result, Term::If(Term::Is(whole, Constructor::Link).into(), value.into(), end.into()))
    }

    fn mixed(&mut self, params: &mut Vec<(Var, Type)>) -> (Type, Term) {
        let sorts = [self.plain_sort(1), self.plain_sort(1)];
        let var = self.fresh();
        params.push((var, self.mixed_type(&sorts, 2, true)));
        let expected = self.mixed_type(&sorts, 2, false);
        let value = Box::new(Term::Var(var));
        if self.one_in(2) {
            (expected.clone(), Term::Cast(expected, value))
        } else {
            (Type::Judgement(value, expected.into()), Term::Unit)
        }
    }

    fn unpacking(&mut self, params: &mut Vec<(Var, Type)>) -> Term {
        let pack = Type::Data(Data::Pack, Vec::new());
        let (given, built, item) = (self.fresh(), self.fresh(), self.fresh());
        params.push((given, pack.clone()));
        let hidden = self.domain();
        let fields = vec![Term::Var(item), self.term(&Type::function(hidden.clone(), Type::Bool), 1)];
        let fold = Term::Fold(pack, Constructor::Pack, fields);
        let value = Term::Let(item, Some(hidden.clone()), self.member(&hidden, 1).into(), fold.into());
        let [left, right] = [(); 2].map(|()| {
            let [tester, other] = self.pick([[given, built], [built, given], [built, given]]);
            Term::Unpack(tester, if self.one_in(6) { other } else { tester })
        });
        let operator = self.pick([Operator::Equal, Operator::Or, Operator::And]);
        Term::Let(built, None, value.into(), left.binary(operator, right).into())
    }

    fn truth(&mut self) -> Type {
        let var = self.fresh();
        Type::Refine(var, Type::Bool.into(), Term::Var(var).into())
    }

    fn any_param(&mut self) -> (Var, Type) {
        let (sort, mut params) = (self.range_sort(), Vec::new());
        self.param(&sort, &mut params);
        params.remove(0)
    }

    fn param(&mut self, sort: &Type, params: &mut Vec<(Var, Type)>) -> Term {
        let depth = self.rng.usize(..3);
        let (ty, var) = (self.ty(sort, depth), self.fresh());
        params.push((var, ty));
        self.scope.push((var, sort.clone()));
        Term::Var(var)
    }

    /// Makes something under a new variable of a sort.
    fn under<T>(&mut self, sort: &Type, make: impl FnOnce(&mut Self, Var) -> T) -> (Var, Box<T>) {
        let var = self.fresh();
        self.scope.push((var, sort.clone()));
        let made = make(self, var);
        self.scope.pop();
        (var, made.into())
    }

    fn fresh(&mut self) -> Var {
        self.last_var += 1;
        self.last_var
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn pick<T, const N: usize>(&mut self, options: [T; N]) -> T {
        self.rng.choice(options).expect("there is an option")
    }
}
