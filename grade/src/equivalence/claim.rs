//! The statement that two functions agree, in the pieces that tests and proofs are written from.
//!
//! Functions that return functions are compared by what those give. So for `adder(x): BigInt => BigInt` the claim is
//! `left(x)(y) == right(x)(y)`, with `y` as one more input. Functions that write to their arguments must also leave each
//! argument in the same state.

use ferritic_prove::guess::steps::instance;
use ferritic_source::Span;
use ferritic_systemfr::eval::Value;
use ferritic_systemfr::syntax::{
    Body, Function, Kind, Param, Program, Requirement, Rewriter, Signature, Substitution, Term, TermKind, Type, Var,
};

/// `left(x) == right(x)` for all `x` that meet a precondition.
#[derive(Clone)]
pub(super) struct Claim {
    pub left: Var,
    pub right: Var,
    /// For each parameter of `right`, which of `left`'s it is given.
    pub order: Vec<usize>,
    pub type_params: Vec<Var>,
    /// Those of `left`, and then those of the function that it returns, if it does.
    pub params: Vec<Param>,
    pub requires: Vec<Requirement>,
    /// Says that the results are equal, or that their norms are, and that the new states are.
    pub goal: Term,
    /// The position of all the terms that are written for it.
    pub site: Span,
}

impl Claim {
    /// On the inputs that meet the precondition of `domain`, which has the signature of `left` without its new states.
    /// `written` are the inputs whose new states each side gives after its result.
    pub fn new(
        domain: &Function,
        [left, right]: [Var; 2],
        order: Vec<usize>,
        norm: Option<Var>,
        written: [&[usize]; 2],
    ) -> Claim {
        let site = domain.span;
        // Substituting nothing gives the claim variables of its own.
        let header = Function { body: Body::Trusted, ..domain.clone() };
        let Function { type_params, signature, .. } = Substitution::default().function(&header);
        let Signature { mut params, requires, result: mut result_type, .. } = signature;

        let types: Vec<Type> = type_params.iter().copied().map(Type::Var).collect();
        let args = variables(&params, site);
        let permuted = order.iter().map(|at| args[*at].clone()).collect();
        let calls =
            [Term::call(left, types.clone(), args.clone(), site), Term::call(right, types.clone(), permuted, site)];
        let state_after = |side: usize, input: usize| match written[side].iter().position(|own| *own == input) {
            Some(at) => calls[side].clone().project(at + 1),
            None => args[input].clone(),
        };
        let changed = (0..args.len()).filter(|input| written.iter().any(|own| own.contains(input)));
        let same_states: Vec<Term> = changed.map(|input| state_after(0, input).equals(state_after(1, input))).collect();
        let mut results = [0, 1]
            .map(|side| if written[side].is_empty() { calls[side].clone() } else { calls[side].clone().project(0) });
        while norm.is_none()
            && let Type::Pi(returned) = result_type.unrefined().clone()
            && returned.requires.is_empty()
        {
            let more_args = variables(&returned.params, site);
            results = results.map(|result| Term::new(TermKind::Apply(result, more_args.clone()), site));
            params.extend(returned.params.iter().cloned());
            result_type = returned.result.clone();
        }

        let [first, second] = results.map(|result| match norm {
            Some(norm) => Term::call(norm, types.clone(), args.iter().cloned().chain([result]).collect(), site),
            None => result,
        });
        let goal = same_states.into_iter().fold(first.equals(second), Term::and);
        Claim { left, right, order, type_params, params, requires, goal, site }
    }

    /// Narrows the claim to the inputs that meet the precondition of `right` too.
    pub fn where_both_apply(mut self, program: &Program) -> Claim {
        if let Some(right) = program.function(self.right) {
            let mut instance = instance(right, &self.type_args(), &self.args_of_side(self.right));
            self.requires.extend(right.signature.requires.iter().map(|clause| instance.requirement(clause)));
        }
        self
    }

    /// The values that a counterexample has for the parameters, if it has one for each.
    pub fn arguments_in(&self, counterexample: &[(Var, Value)]) -> Option<Vec<Value>> {
        let value_of = |param: &Param| counterexample.iter().find(|(var, _)| *var == param.var);
        self.params.iter().map(|param| value_of(param).map(|(_, value)| value.clone())).collect()
    }

    pub fn sides(&self) -> [Var; 2] {
        [self.left, self.right]
    }

    pub fn type_args(&self) -> Vec<Type> {
        self.type_params.iter().copied().map(Type::Var).collect()
    }

    /// The claim's own parameters, as terms.
    pub fn args(&self) -> Vec<Term> {
        variables(&self.params, self.site)
    }

    /// The arguments that the claim gives to one side.
    pub fn args_of_side(&self, side: Var) -> Vec<Term> {
        let args = self.args();
        (0..self.order.len()).map(|at| args[self.input_for(side, at)].clone()).collect()
    }

    /// The arguments at which the claim speaks of a given call to one side.
    pub fn args_matching_call(&self, side: Var, call_args: &[Term]) -> Vec<Term> {
        let mut args = self.args();
        for (at, arg) in call_args.iter().enumerate() {
            args[self.input_for(side, at)] = arg.clone();
        }
        args
    }

    /// Which of the claim's parameters a parameter of one side is given.
    fn input_for(&self, side: Var, param: usize) -> usize {
        if side == self.left { param } else { self.order[param] }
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

fn variables(params: &[Param], site: Span) -> Vec<Term> {
    params.iter().map(|param| Term::var(param.var, site)).collect()
}
