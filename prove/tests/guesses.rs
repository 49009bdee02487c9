//! A guess can lose a proof but cannot make one, and a proof says what it rests on.

use std::sync::Arc;

use ferritic_prove::guess::{self, Accepted, Allowance, Clause, Edit, Refusal};
use ferritic_prove::{Checks, Evidence, Obligations, Outcome, ProofCache, Prover, Selection, Settings, StopAt};
use ferritic_solver::Limits;
use ferritic_source::FileId;
use ferritic_systemfr::syntax::{Function, Item, Kind, Program, Requirement, Term, Var};
use ferritic_systemfr::vc::Vc;

/// The functions whose names start with `guessed` are taken out of the program, and proposed as guesses.
const PROGRAM: &str = "
fix[n] { def down(x: Nat) measure(x) == n: Int = if x == 0 then 0 else down(pred(x)) }

def is_zero(x: Nat): {r: Unit | down(x) == 0} = ()
def is_one(x: Nat): {r: Unit | down(x) == 1} = ()
def easy(x: Nat): {r: Unit | 0 <= x} = ()
def closed(): {r: Unit | down(300) == 0} = ()

fix[n] { def guessed_zero(x: Nat) measure(x) == n: {r: Unit | down(x) == 0} = if x == 0 then () else guessed_zero(pred(x)) }
fix[n] { def guessed_loop(x: Nat) measure(x) == n: {r: Unit | down(x) == 1} = guessed_loop(x) }
def guessed_circle(x: Nat): {r: Unit | down(x) == 1} = is_one(x)
def guessed_absurd(x: Nat) requires false: {r: Unit | down(x) == 1} = ()
";

struct Example {
    with_guesses: Program,
    obligations: Obligations,
}

fn settings() -> Settings {
    let limits = Limits { resources: Some(1_000_000), ..Limits::default() };
    Settings {
        limits,
        checks: Checks::Everything,
        infer_measures: true,
        auto_induction: true,
        stop_at: StopAt::Nothing,
    }
}

fn allowance() -> Allowance<'static> {
    Allowance { limits: settings().limits, deadline: None, cache: None }
}

impl Example {
    fn new() -> Example {
        let with_guesses = ferritic_systemfr::text::parse(FileId(0), PROGRAM).unwrap();
        let is_guess =
            |item: &Item| matches!(item, Item::Group(group) if group.functions[0].name.name.starts_with("guessed"));
        let program =
            with_guesses.with_items(with_guesses.items().iter().filter(|item| !is_guess(item)).cloned().collect());
        let selection = Selection { selects: &|_| true, derivations: false };
        Example { obligations: Obligations::of(program, selection, &settings(), None).unwrap(), with_guesses }
    }

    fn function(&self, name: &str) -> &Function {
        self.with_guesses.functions().find(|function| function.name.name == name).unwrap()
    }

    fn statement(&self, name: &str) -> &Vc {
        self.obligations.vcs().filter(|vc| vc.function.name == name).last().unwrap()
    }

    /// Proposes a lemma as a help for a function.
    fn accept(&self, lemma: &str, helped: &str) -> Result<Accepted, Refusal> {
        let group = Arc::clone(self.with_guesses.place(self.function(lemma).name).unwrap().0);
        let edit = Edit::Add { group, before: Some(self.function(helped).name) };
        guess::accept(&self.obligations.program, &[edit], &allowance())
    }

    /// A call of a lemma on the parameter of the function that it helps.
    fn hint(&self, lemma: &str, helped: &str) -> Term {
        let function = self.function(helped);
        let argument = Term::var(function.signature.params[0].var, function.span);
        Term::call(self.function(lemma).name, Vec::new(), vec![argument], function.span)
    }

    /// Whether the lemma, once accepted and called, proves the function's statement.
    fn proves(&self, lemma: &str, helped: &str) -> bool {
        self.accept(lemma, helped).unwrap().proves(self.statement(helped), &[self.hint(lemma, helped)], &allowance())
    }
}

#[test]
fn an_accepted_lemma_proves_only_what_follows_from_it() {
    let example = Example::new();
    assert!(example.proves("guessed_zero", "is_zero"));
    assert!(!example.proves("guessed_zero", "is_one"));
}

#[test]
fn a_hint_owes_the_precondition_of_its_lemma() {
    assert!(!Example::new().proves("guessed_absurd", "is_one"));
}

#[test]
fn a_hint_cannot_call_the_function_that_it_helps() {
    let example = Example::new();
    let accepted = example.accept("guessed_zero", "is_one").unwrap();
    assert!(!accepted.proves(example.statement("is_one"), &[example.hint("is_one", "is_one")], &allowance()));
}

#[test]
fn a_lemma_must_end() {
    assert!(matches!(Example::new().accept("guessed_loop", "is_one"), Err(Refusal::Refuted(_))));
}

#[test]
fn a_lemma_cannot_lean_on_the_function_that_it_helps() {
    assert!(matches!(Example::new().accept("guessed_circle", "is_one"), Err(Refusal::IllFormed)));
}

#[test]
fn a_guessed_postcondition_is_proved_of_the_body() {
    let example = Example::new();
    let (down, result) = (example.function("down"), Var::fresh("result"));
    let accepts = |value: u8| {
        let holds = Term::var(result, down.span).equals(Term::int(value, down.span));
        let requirement = Requirement::new(holds, Kind::Postcondition);
        let clause = Clause { owner: down.name, function: down.name, result: Some(result), requirement };
        guess::accept(&example.obligations.program, &[Edit::Strengthen(clause)], &allowance()).is_ok()
    };
    assert!(accepts(0) && !accepts(1));
}

#[test]
fn a_proof_carries_its_evidence() {
    let (example, folder) = (Example::new(), tempfile::tempdir().unwrap());
    let cache = ProofCache::open(folder.path()).unwrap();
    let evidence = |name: &str| match Prover::new(&example.obligations, settings(), Some(&cache))
        .decide(example.statement(name))
    {
        Outcome::Proved(evidence) => Some(evidence),
        Outcome::Refuted(_) | Outcome::Undecided(_) | Outcome::MeasureMissing => None,
    };
    assert_eq!(evidence("closed"), Some(Evidence::Run));
    assert_eq!(evidence("easy"), Some(Evidence::Solver));
    assert_eq!(evidence("easy"), Some(Evidence::Cache));
    assert!(matches!(evidence("is_zero"), Some(Evidence::Guess { was_cached: false, .. })));
    assert!(matches!(evidence("is_zero"), Some(Evidence::Guess { was_cached: true, .. })));
    assert_eq!(evidence("is_one"), None);
}
