//! Writes proofs of a claim. They are guesses: the checker treats each like a lemma that the user wrote.

use ferritic_systemfr::syntax::{
    Body, Function, Group, Program, Rewriter, Substitution, Term, TermKind as K, Type, Var,
};

use super::claim::Claim;
use ferritic_prove::guess::steps::{after, induction_on, instance, invoked, is_recursive, when};

/// Bounds on how far a proof looks into the functions that a side calls.
const MAX_DEPTH: usize = 4;
const MAX_CALLS: usize = 200;

/// A claim about two helpers, and the lemma that proves it.
pub(super) type Proved = (Claim, Function);

#[derive(Clone, Copy)]
pub(super) enum Scheme {
    /// No induction.
    Direct,
    /// The claim holds at each recursive call of one side, down to this many levels.
    Functional(Var, usize),
    /// The claim holds of the parts of one parameter.
    Structural(usize),
}

impl Scheme {
    pub fn all(program: &Program, claim: &Claim) -> Vec<Scheme> {
        let sides = [claim.left, claim.right].into_iter().filter(|side| is_recursive(program, *side));
        let along = |levels| sides.clone().map(move |side| Scheme::Functional(side, levels));
        let direct = (sides.clone().count() < 2).then_some(Scheme::Direct);
        along(1).chain(direct).chain(along(2)).chain((0..claim.order.len()).map(Scheme::Structural)).collect()
    }
}

/// The lemma with its proof, or `None` if the scheme does not apply.
pub(super) fn proof(program: &Program, claim: &Claim, scheme: Scheme, proved: &[Proved]) -> Option<Group> {
    let mut lemma = claim.lemma();
    let mut steps = Vec::new();
    if let Scheme::Structural(at) = scheme {
        let (measure, parts) = induction_on(program, &claim.args()[at], &claim.params[at].ty)?;
        for smaller in parts {
            let mut args = claim.args();
            args[at] = smaller.value;
            steps.push(when(smaller.exists, invoked(&lemma, &claim.type_args(), args)));
        }
        lemma.signature.measure = vec![measure];
    }
    for side in [claim.left, claim.right] {
        let (function, args) = (program.function(side)?, claim.args_of(side));
        let mut hints = Hints { program, claim, lemma: &lemma, proved, follows: None, open: Vec::new(), calls: 0 };
        match scheme {
            Scheme::Functional(leader, levels) if leader == side => {
                hints.follows = Some((side, levels));
                steps.extend(hints.inside(function, &claim.type_args(), &args));
                let measure = instance(function, &claim.type_args(), &args).terms(&function.signature.measure);
                lemma.signature.measure = Some(measure).filter(|measure| !measure.is_empty())?;
            }
            _ => {
                steps.extend(hints.lemmas(side, &claim.type_args(), &args));
                steps.extend(hints.inside(function, &claim.type_args(), &args));
            }
        }
    }
    lemma.body = Body::Opaque(after(steps, Term::unit(claim.site)));
    Some(Group { index: (!lemma.signature.measure.is_empty()).then(|| Var::fresh("n")), functions: vec![lemma] })
}

/// Copies a body, with a call of each lemma that applies before each call in it.
struct Hints<'a> {
    program: &'a Program,
    claim: &'a Claim,
    lemma: &'a Function,
    proved: &'a [Proved],
    follows: Option<(Var, usize)>,
    /// The functions whose bodies are being copied.
    open: Vec<Var>,
    calls: usize,
}

impl Hints<'_> {
    /// Runs a function's body for the sake of its hints, if it has any.
    fn inside(&mut self, function: &Function, types: &[Type], args: &[Term]) -> Option<Term> {
        let mut instance = instance(function, types, args);
        let (body, before) = (instance.term(function.body.term()?), self.calls);
        self.open.push(function.name);
        let body = self.term(&body);
        self.open.pop();
        let ty = instance.ty(function.signature.result.unrefined());
        (self.calls > before).then(|| Term::bind(Var::fresh("_"), Some(ty), body, Term::unit(function.span)))
    }

    fn lemmas(&mut self, callee: Var, types: &[Type], args: &[Term]) -> Vec<Term> {
        let proved = self.proved.iter().map(|(claim, lemma)| (claim, lemma));
        let about = proved.filter(|(claim, _)| [claim.left, claim.right].contains(&callee));
        // A claim about returned functions has parameters for which a call has no arguments.
        let about = about.filter(|(claim, _)| claim.params.len() == args.len());
        let hypothesis = self.follows.filter(|(side, _)| *side == callee).map(|_| (self.claim, self.lemma));
        let steps = about.chain(hypothesis).map(|(claim, lemma)| invoked(lemma, types, claim.args_for(callee, args)));
        let steps: Vec<Term> = steps.collect();
        self.calls += steps.len();
        steps
    }

    fn looks_into(&self, callee: Var) -> bool {
        let times = self.open.iter().filter(|open| **open == callee).count();
        let allowed = self.follows.filter(|(side, _)| *side == callee).map_or(1, |(_, levels)| levels);
        times < allowed && self.open.len() < MAX_DEPTH && self.calls < MAX_CALLS
    }
}

impl Rewriter for Hints<'_> {
    fn term(&mut self, term: &Term) -> Term {
        let (callee, args) = match term.kind() {
            // What stands under a binder is not known to be run.
            K::Lambda(..) | K::ForAll(..) | K::Choose(..) => return term.clone(),
            K::Apply(callee, args) => (callee, args),
            _ => return self.term_parts(term),
        };
        let Some((function, types)) =
            callee.as_callee().and_then(|(name, types)| Some((self.program.function(name)?, types)))
        else {
            return self.term_parts(term);
        };
        let (before, args) = (self.calls, self.terms(args));
        let vars: Vec<Var> = function.signature.params.iter().map(|param| param.var.refresh()).collect();
        let names: Vec<Term> = vars.iter().map(|var| Term::var(*var, term.span())).collect();
        let mut steps = self.lemmas(function.name, types, &names);
        steps.extend(self.looks_into(function.name).then(|| self.inside(function, types, &names)).flatten());
        if self.calls == before {
            return term.clone();
        }
        let mut instance: Substitution = instance(function, types, &names);
        let call = after(steps, Term::new(K::Apply(callee.clone(), names), term.span()));
        let bindings = vars.into_iter().zip(&function.signature.params).zip(args);
        bindings.rfold(call, |rest, ((var, param), arg)| Term::bind(var, Some(instance.ty(&param.ty)), arg, rest))
    }

    fn ty(&mut self, ty: &Type) -> Type {
        ty.clone()
    }

    fn function(&mut self, local: &Function) -> Function {
        local.clone()
    }
}
