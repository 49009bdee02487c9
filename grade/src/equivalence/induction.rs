//! Writes proofs of a claim. They are guesses: the checker treats each like a lemma that the user wrote.
//!
//! A proof must invoke each lemma at the arguments, and under the conditions, at which the two sides make their calls.
//! A copy of a side's body has all of those at hand. So a proof is such a copy, with a *hint* before each call: an
//! invocation of a lemma about the callee. At a recursive call, that lemma is the claim itself.

use ferritic_prove::guess::steps::{after, induction_on, instance, invoked, is_recursive, when};
use ferritic_systemfr::syntax::{Body, Function, Group, Program, Rewriter, Term, TermKind, Type, Var};

use super::claim::Claim;

/// A proof looks so many calls deep into the functions that a side calls.
const MAX_DEPTH: usize = 4;
/// Once the copy of a side has so many hints, it looks into no more callees.
const MAX_HINTS: usize = 200;

/// A claim about two helpers, and the lemma that proves it.
pub(super) struct ProvedClaim {
    pub claim: Claim,
    pub lemma: Function,
}

#[derive(Clone, Copy)]
pub(super) enum ProofMethod {
    NoInduction,
    /// The claim may be used at each recursive call of one side.
    AlongRecursion(Recursion),
    /// The claim may be used for the parts of the parameter at this place.
    OnParameter(usize),
}

/// The recursion that an induction follows.
#[derive(Clone, Copy)]
pub(super) struct Recursion {
    side: Var,
    /// With two levels, the claim is also used at the recursive calls that those calls make.
    levels: usize,
}

impl ProofMethod {
    /// The likeliest come first.
    pub fn all(program: &Program, claim: &Claim) -> Vec<ProofMethod> {
        let recursive: Vec<Var> = claim.sides().into_iter().filter(|side| is_recursive(program, *side)).collect();
        let along = |levels| recursive.iter().map(move |&side| ProofMethod::AlongRecursion(Recursion { side, levels }));
        let mut methods: Vec<ProofMethod> = along(1).collect();
        if recursive.len() < 2 {
            methods.push(ProofMethod::NoInduction);
        }
        methods.extend(along(2));
        methods.extend((0..claim.order.len()).map(ProofMethod::OnParameter));
        methods
    }
}

/// The lemma with its proof, or `None` if the method does not apply.
pub(super) fn write_proof(
    program: &Program,
    claim: &Claim,
    method: ProofMethod,
    proved: &[ProvedClaim],
) -> Option<Group> {
    let mut lemma = claim.lemma();
    let types = claim.type_args();
    let mut steps = Vec::new();
    if let ProofMethod::OnParameter(at) = method {
        let (measure, parts) = induction_on(program, &claim.args()[at], &claim.params[at].ty)?;
        for smaller in parts {
            let mut args = claim.args();
            args[at] = smaller.value;
            steps.push(when(smaller.exists, invoked(&lemma, &types, args)));
        }
        lemma.signature.measure = vec![measure];
    }

    for side in claim.sides() {
        let function = program.function(side)?;
        let args = claim.args_of_side(side);
        let followed = match method {
            ProofMethod::AlongRecursion(recursion) if recursion.side == side => Some(recursion),
            _ => None,
        };
        let mut writer = HintWriter { program, claim, lemma: &lemma, proved, followed, open: Vec::new(), hints: 0 };
        // At the outermost call of the side that is followed, the claim is what is being proved.
        if followed.is_none() {
            steps.extend(writer.hints_about_call(side, &types, &args));
        }
        steps.extend(writer.hints_inside(function, &types, &args));
        if followed.is_some() {
            if function.signature.measure.is_empty() {
                return None;
            }
            lemma.signature.measure = instance(function, &types, &args).terms(&function.signature.measure);
        }
    }

    lemma.body = Body::Opaque(after(steps, Term::unit(claim.site)));
    let is_inductive = !lemma.signature.measure.is_empty();
    Some(Group { index: is_inductive.then(|| Var::fresh("n")), functions: vec![lemma] })
}

/// Copies the body of one side, with the hints that apply before each call in it.
struct HintWriter<'a> {
    program: &'a Program,
    claim: &'a Claim,
    /// The lemma that is being written.
    lemma: &'a Function,
    proved: &'a [ProvedClaim],
    /// `None` unless the induction follows this side.
    followed: Option<Recursion>,
    /// The functions whose bodies are being copied, outermost first.
    open: Vec<Var>,
    /// How many have been written. A copy that adds none is of no use, and is dropped.
    hints: usize,
}

impl HintWriter<'_> {
    /// A step that runs a function's body for the sake of its hints, if it has any.
    fn hints_inside(&mut self, function: &Function, types: &[Type], args: &[Term]) -> Option<Term> {
        let mut instance = instance(function, types, args);
        let body = instance.term(function.body.term()?);
        let hints_before = self.hints;
        self.open.push(function.name);
        let body = self.term(&body);
        self.open.pop();
        if self.hints == hints_before {
            return None;
        }
        let ty = instance.ty(function.signature.result.unrefined());
        Some(Term::bind(Var::fresh("_"), Some(ty), body, Term::unit(function.span)))
    }

    /// An invocation of each lemma that speaks of this call.
    fn hints_about_call(&mut self, callee: Var, types: &[Type], args: &[Term]) -> Vec<Term> {
        let mut hints = Vec::new();
        for ProvedClaim { claim, lemma } in self.proved {
            // A claim about returned functions has parameters for which a call has no arguments.
            if claim.sides().contains(&callee) && claim.params.len() == args.len() {
                hints.push(invoked(lemma, types, claim.args_matching_call(callee, args)));
            }
        }
        if self.followed.is_some_and(|recursion| recursion.side == callee) {
            hints.push(invoked(self.lemma, types, self.claim.args_matching_call(callee, args)));
        }
        self.hints += hints.len();
        hints
    }

    fn may_look_into(&self, callee: Var) -> bool {
        let times_open = self.open.iter().filter(|open| **open == callee).count();
        let times_allowed = match self.followed {
            Some(recursion) if recursion.side == callee => recursion.levels,
            _ => 1,
        };
        times_open < times_allowed && self.open.len() < MAX_DEPTH && self.hints < MAX_HINTS
    }

    /// Binds the arguments to variables, so that the hints and the call can share them.
    fn call_with_hints(&mut self, call: &Term, callee: &Term, args: &[Term]) -> Term {
        let Some((name, types)) = callee.as_callee() else { return self.term_parts(call) };
        let Some(function) = self.program.function(name) else { return self.term_parts(call) };
        let hints_before = self.hints;
        let args = self.terms(args);
        let params = &function.signature.params;
        let vars: Vec<Var> = params.iter().map(|param| param.var.refresh()).collect();
        let bound_args: Vec<Term> = vars.iter().map(|var| Term::var(*var, call.span())).collect();

        let mut steps = self.hints_about_call(name, types, &bound_args);
        if self.may_look_into(name) {
            steps.extend(self.hints_inside(function, types, &bound_args));
        }
        if self.hints == hints_before {
            return call.clone();
        }

        let mut instance = instance(function, types, &bound_args);
        let mut term = after(steps, Term::new(TermKind::Apply(callee.clone(), bound_args), call.span()));
        for ((var, param), arg) in vars.into_iter().zip(params).zip(args).rev() {
            term = Term::bind(var, Some(instance.ty(&param.ty)), arg, term);
        }
        term
    }
}

/// No hint goes into a lambda, a quantifier, a type or a local function, since what stands there is not known to be run.
impl Rewriter for HintWriter<'_> {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            TermKind::Lambda(..) | TermKind::ForAll(..) | TermKind::Choose(..) => term.clone(),
            TermKind::Apply(callee, args) => self.call_with_hints(term, callee, args),
            _ => self.term_parts(term),
        }
    }

    fn ty(&mut self, ty: &Type) -> Type {
        ty.clone()
    }

    fn function(&mut self, local: &Function) -> Function {
        local.clone()
    }
}
