//! The statement that two functions agree.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Body, Function, Kind, Param, Program, Requirement, Rewriter, Signature, Substitution, Term, TermKind, Type, Var,
};

use ferritic_prove::guess::steps::instance;

/// `left(x) == right(x)` for all `x` that meet a precondition.
#[derive(Clone)]
pub(super) struct Claim {
    pub left: Var,
    pub right: Var,
    /// For each parameter of `right`, which of `left`'s it is given.
    pub order: Vec<usize>,
    pub type_params: Vec<Var>,
    /// Those of `left`; then, while the result is a function, its parameters.
    pub params: Vec<Param>,
    pub requires: Vec<Requirement>,
    pub results: [Term; 2],
    pub result_type: Type,
    /// What is compared: the results, or their norms.
    pub goal: Term,
    pub site: Span,
}

/// The types of a function's parameters, and last that of its result, in the type parameters of another.
pub(super) fn types_like(function: &Function, other: &Function) -> Option<Vec<Type>> {
    let args: Vec<Type> = other.type_params.iter().copied().map(Type::Var).collect();
    let mut renaming = Substitution::of_types(&function.type_params, &args);
    let types = function.signature.params.iter().map(|param| &param.ty).chain([&function.signature.result]);
    (function.type_params.len() == args.len()).then(|| types.map(|ty| renaming.ty(ty)).collect())
}

/// Whether the two take and give the same types, refinements aside.
pub(crate) fn have_same_signature(left: &Function, right: &Function) -> bool {
    types_like(left, left).zip(types_like(right, left)).is_some_and(|(left, right)| {
        left.len() == right.len() && left.iter().zip(&right).all(|(left, right)| left.same_shape(right))
    })
}

impl Claim {
    /// On the inputs of `domain`, which has the signature of `left`.
    pub fn new(domain: &Function, [left, right]: [Var; 2], order: Vec<usize>, norm: Option<Var>) -> Claim {
        let (site, header) = (domain.span, Function { body: Body::Trusted, ..domain.clone() });
        let Function { type_params, signature, .. } = Substitution::default().function(&header);
        let Signature { mut params, requires, result: mut result_type, .. } = signature;
        let types: Vec<Type> = type_params.iter().copied().map(Type::Var).collect();
        let args: Vec<Term> = params.iter().map(|param| Term::var(param.var, site)).collect();
        let permuted = order.iter().map(|at| args[*at].clone()).collect();
        let mut results =
            [Term::call(left, types.clone(), args.clone(), site), Term::call(right, types.clone(), permuted, site)];
        while let (Type::Pi(function), None) = (result_type.unrefined().clone(), norm)
            && function.requires.is_empty()
        {
            let more: Vec<Term> = function.params.iter().map(|param| Term::var(param.var, site)).collect();
            results = results.map(|result| Term::new(TermKind::Apply(result, more.clone()), site));
            params.extend(function.params.iter().cloned());
            result_type = function.result.clone();
        }
        let [first, second] = results.clone().map(|result| match norm {
            Some(norm) => Term::call(norm, types.clone(), args.iter().cloned().chain([result]).collect(), site),
            None => result,
        });
        Claim {
            left,
            right,
            order,
            type_params,
            params,
            requires,
            results,
            result_type,
            goal: first.equals(second),
            site,
        }
    }

    /// Narrows the claim to where `right` may be called.
    pub fn within_both(mut self, program: &Program) -> Claim {
        if let Some(right) = program.function(self.right) {
            let mut instance = instance(right, &self.type_args(), &self.args_of(self.right));
            self.requires.extend(right.signature.requires.iter().map(|condition| instance.requirement(condition)));
        }
        self
    }

    pub fn type_args(&self) -> Vec<Type> {
        self.type_params.iter().copied().map(Type::Var).collect()
    }

    pub fn args(&self) -> Vec<Term> {
        self.params.iter().map(|param| Term::var(param.var, self.site)).collect()
    }

    /// The arguments that one side is given.
    pub fn args_of(&self, side: Var) -> Vec<Term> {
        let args = self.args();
        let at = |place| if side == self.left { place } else { self.order[place] };
        (0..self.order.len()).map(|place| args[at(place)].clone()).collect()
    }

    /// The arguments of the claim that speaks of a call to one side.
    pub fn args_for(&self, side: Var, call: &[Term]) -> Vec<Term> {
        let mut args = self.args();
        for (place, arg) in call.iter().enumerate() {
            args[if side == self.left { place } else { self.order[place] }] = arg.clone();
        }
        args
    }

    /// A function of the claim's inputs.
    pub fn function(&self, name: Var, result: Type, body: Body) -> Function {
        let signature = Signature { requires: self.requires.clone(), ..Signature::plain(self.params.clone(), result) };
        let type_params = self.type_params.clone();
        Function { name, type_params, signature, erasable: Vec::new(), body, library: false, span: self.site }
    }

    /// A lemma that states the claim, with no proof yet.
    pub fn lemma(&self) -> Function {
        let states = Type::refine(Var::fresh("_"), Type::Unit, Requirement::new(self.goal.clone(), Kind::Equality));
        self.function(Var::fresh("equivalence"), states, Body::Trusted)
    }
}
