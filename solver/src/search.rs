//! The loop: ask Z3 for a model of the facts; with none the condition is proved; else run the model's inputs, and if
//! they do not fail, do the jobs that the model reaches.

use ferritic_systemfr::eval::{self, Hidden, Replay};
use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;

use crate::backend::{Answer, Ast, Engine, Failure, Model, Session, Solver};
use crate::budget::{Budget, Halt};
use crate::counterexample::{Generator, Inputs, read_inputs, shrink};
use crate::encode::{Closing, Encoder, Pending, Stop};
use crate::formula::Expr;
use crate::{Decision, Limits};

/// Z3's resource units for a first try at a check.
const FIRST_EFFORT: u64 = 300_000;
/// The evaluator's steps for inputs that are only a guess, and for those that should fail.
const FUEL_FOR_GUESS: u64 = 5_000;
const FUEL_FOR_MODEL: u64 = 5_000_000;

/// The search goes on for as long as its steps give `Ok`.
type Step<T = ()> = Result<T, Decision>;

impl From<Halt> for Decision {
    fn from(halt: Halt) -> Decision {
        Decision::Undecided(halt.to_string())
    }
}

impl From<Failure> for Decision {
    fn from(failure: Failure) -> Decision {
        match failure {
            Failure::Halted(halt) => halt.into(),
            Failure::Z3(message) => Decision::Undecided(format!("Z3 failed: {message}")),
        }
    }
}

impl From<Stop> for Decision {
    fn from(stop: Stop) -> Decision {
        match stop {
            Stop::Unreachable => Decision::Proved,
            Stop::Unsupported(what) => unsupported(what),
            Stop::Halted(halt) => halt.into(),
        }
    }
}

fn unsupported(what: &str) -> Decision {
    Decision::Undecided(format!("the solver cannot express this: {what}"))
}

pub fn decide(program: &Program, vc: &Vc, limits: &Limits) -> Step<std::convert::Infallible> {
    let budget = Budget::new(limits);
    budget.check()?;
    let mut encoder = Encoder::new(program, &budget);
    encoder.suppose_broken(vc)?;
    do_certain_jobs(&mut encoder, 2)?;
    let session = Session::new()?;
    let solver = session.solver(Engine::Incremental, limits.seed)?;
    let mut search = Search {
        program,
        vc,
        budget: &budget,
        seed: limits.seed,
        encoder,
        session,
        solver,
        asserted: Vec::new(),
        effort: FIRST_EFFORT,
        horizon: 0,
        generator: Generator::default(),
        guesses: 0,
        trace: std::env::var_os("FERRITIC_TRACE").is_some(),
    };
    let mut round = 0;
    loop {
        search.round(round)?;
        round += 1;
    }
}

/// Does the jobs up to a cost that every run needs.
fn do_certain_jobs(encoder: &mut Encoder, horizon: u32) -> Step {
    loop {
        let mut jobs = encoder.pending();
        jobs.retain(|job| job.cost <= horizon && job.blocker == Expr::TRUE);
        if jobs.is_empty() {
            return Ok(());
        }
        jobs.into_iter().try_for_each(|job| encoder.perform(job))?;
    }
}

struct Search<'a> {
    program: &'a Program,
    vc: &'a Vc,
    budget: &'a Budget,
    seed: u32,
    encoder: Encoder<'a>,
    session: Session,
    solver: Solver,
    asserted: Vec<Ast>,
    effort: u64,
    /// Jobs that cost more wait until no cheaper one is reached.
    horizon: u32,
    generator: Generator,
    guesses: u64,
    trace: bool,
}

enum Outcome {
    Model(Model),
    Absurd,
    Unknown(Answer),
}

impl Search<'_> {
    fn round(&mut self, round: u32) -> Step {
        self.send_facts()?;
        let pending = self.encoder.pending();
        let outcome = self.check_hard()?;
        if self.trace {
            eprintln!(
                "round {round}: {} facts, {} pending, horizon {}, spent {}",
                self.asserted.len(),
                pending.len(),
                self.horizon,
                self.budget.spent()
            );
        }
        let needed = match outcome {
            Outcome::Absurd => return Err(Decision::Proved),
            Outcome::Model(model) => {
                let needed = self.reached(&model, &pending);
                if needed.is_empty() {
                    return Err(self.conclude(&model)?);
                }
                self.try_model(&model)?;
                needed
            }
            Outcome::Unknown(Answer::Incomplete) if pending.is_empty() => {
                self.guess(2_000)?;
                return Err(Decision::Undecided("Z3 could not decide it".into()));
            }
            Outcome::Unknown(_) => pending.clone(),
        };
        if round >= 3 {
            self.guess(self.budget.spent() / 2_000)?;
            if round.is_multiple_of(3) {
                self.seek_exact_model()?;
            }
        }
        self.horizon = self.horizon.max(needed.iter().map(|job| job.cost).min().unwrap_or(0));
        for job in needed.into_iter().filter(|job| job.cost <= self.horizon) {
            if self.trace {
                eprintln!("  {} {}", job.cost, self.encoder.describe(job));
            }
            self.encoder.perform(job)?;
        }
        do_certain_jobs(&mut self.encoder, self.horizon)
    }

    fn lower(&mut self, formula: Expr) -> Step<Ast> {
        Ok(self.session.term(&mut self.encoder.formulas, formula)?)
    }

    fn send_facts(&mut self) -> Step {
        while let Some(&fact) = self.encoder.facts.get_index(self.asserted.len()) {
            let fact = self.lower(fact)?;
            if self.trace && std::env::var_os("FERRITIC_FACTS").is_some() {
                eprintln!("(assert {})", self.session.show(fact));
            }
            self.solver.assert(fact)?;
            self.asserted.push(fact);
        }
        Ok(())
    }

    fn outcome(solver: &Solver, answer: Answer) -> Outcome {
        match answer {
            Answer::Satisfiable => solver.model().map_or(Outcome::Unknown(Answer::Incomplete), Outcome::Model),
            Answer::Unsatisfiable => Outcome::Absurd,
            Answer::Exhausted | Answer::Incomplete => Outcome::Unknown(answer),
        }
    }

    fn check(&mut self, assumptions: &[Ast], effort: u64) -> Step<Outcome> {
        let answer = self.solver.check(assumptions, effort, self.budget)?;
        Ok(Self::outcome(&self.solver, answer))
    }

    /// Checks the facts, with other engines if the incremental one fails.
    fn check_hard(&mut self) -> Step<Outcome> {
        let mut worst = match self.check(&[], self.effort)? {
            Outcome::Unknown(answer) => answer,
            decided => return Ok(decided),
        };
        self.seed = self.seed.wrapping_add(1);
        for engine in [Engine::Tactics, Engine::OldArithmetic] {
            match self.check_apart(engine, &[])? {
                Outcome::Unknown(Answer::Exhausted) => worst = Answer::Exhausted,
                Outcome::Unknown(_) => {}
                decided => return Ok(decided),
            }
        }
        self.guess(self.budget.spent() / 2_000)?;
        self.effort = self.effort.saturating_mul(2);
        Ok(Outcome::Unknown(worst))
    }

    fn may_hold(&mut self, model: &Model, formula: Expr) -> bool {
        self.session.holds(&mut self.encoder.formulas, model, formula) != Some(false)
    }

    fn reached(&mut self, model: &Model, pending: &[Pending]) -> Vec<Pending> {
        pending.iter().copied().filter(|job| self.may_hold(model, job.blocker)).collect()
    }

    /// Checks the facts and some more in a solver of their own.
    fn check_apart(&mut self, engine: Engine, more: &[Expr]) -> Step<Outcome> {
        let mut solver = self.session.solver(engine, self.seed)?;
        self.asserted.iter().try_for_each(|fact| solver.assert(*fact))?;
        for fact in more {
            solver.assert(self.lower(*fact)?)?;
        }
        let answer = solver.check(&[], self.effort, self.budget)?;
        Ok(Self::outcome(&solver, answer))
    }

    /// Models that need more jobs may lead ever deeper, while a small counterexample needs none.
    fn seek_exact_model(&mut self) -> Step<Option<Decision>> {
        let Closing { exact, quantifiers } = self.encoder.closing();
        self.send_facts()?;
        let outcome = match quantifiers.is_empty() {
            _ if exact == Expr::FALSE => Outcome::Absurd,
            true => {
                let exact = self.lower(exact)?;
                self.check(&[exact], self.effort)?
            }
            false => {
                let more: Vec<Expr> = quantifiers.iter().map(|quantifier| quantifier.0).chain([exact]).collect();
                self.check_apart(Engine::Incremental, &more)?
            }
        };
        if let Outcome::Model(model) = outcome {
            return self.judge(&model).map(Some);
        }
        let sound: Vec<Expr> = quantifiers.into_iter().filter_map(|(whole, sound)| sound.then_some(whole)).collect();
        if !sound.is_empty() && matches!(self.check_apart(Engine::Incremental, &sound)?, Outcome::Absurd) {
            return Err(Decision::Proved);
        }
        Ok(None)
    }

    /// The verdict when a model reaches no job, so that nothing is left to unfold for it.
    fn conclude(&mut self, model: &Model) -> Step<Decision> {
        let gap = self.encoder.gaps.clone().into_iter().find(|gap| self.may_hold(model, gap.0));
        let reason = if gap.is_none() && !self.encoder.has_quantifiers() {
            self.judge(model)?
        } else {
            self.try_model(model)?;
            let no_proof = || Decision::Undecided("no instance of a quantifier that was tried gives a proof".into());
            self.seek_exact_model()?.or(gap.map(|gap| unsupported(gap.1))).unwrap_or_else(no_proof)
        };
        self.guess(2_000)?;
        Ok(reason)
    }

    /// Ends the search if a model of all that proofs can see is a counterexample. Otherwise says why it is none.
    fn judge(&mut self, model: &Model) -> Step<Decision> {
        let inputs = read_inputs(&mut self.encoder, &mut self.session, model);
        match self.replay(&inputs, FUEL_FOR_MODEL)? {
            Replay::Unrunnable(hidden) | Replay::Survives { hidden: Some(hidden) } => {
                Err(self.unconfirmed(inputs, hidden)?)
            }
            Replay::OutOfFuel => Ok(Decision::Undecided("a possible counterexample takes too long to run".into())),
            Replay::Survives { hidden: None } | Replay::Breaks => {
                Ok(Decision::Undecided("Z3 gave a model that is no counterexample".into()))
            }
        }
    }

    fn unconfirmed(&mut self, inputs: Inputs, hidden: Hidden) -> Step<Decision> {
        self.guess(100)?;
        Ok(Decision::Refuted { inputs, hidden: Some(hidden) })
    }

    fn try_model(&mut self, model: &Model) -> Step {
        let inputs = read_inputs(&mut self.encoder, &mut self.session, model);
        self.replay(&inputs, FUEL_FOR_GUESS).map(drop)
    }

    /// Runs made-up inputs, until `total` have been tried.
    fn guess(&mut self, total: u64) -> Step {
        let total = if self.encoder.inputs.is_empty() { 1 } else { total };
        while self.guesses < total {
            self.guesses += 1;
            let size = 1 + (self.guesses % u64::from(2 + self.guesses.ilog2())) as usize;
            let formulas = &mut self.encoder.formulas;
            let made_up = self.encoder.inputs.iter().map(|(var, input)| {
                let sort = formulas.sort(*input);
                Some((*var, self.generator.value(&mut formulas.sorts, sort, size)?))
            });
            if let Some(inputs) = made_up.collect::<Option<Inputs>>() {
                self.replay(&inputs, FUEL_FOR_GUESS)?;
            }
        }
        Ok(())
    }

    /// Ends the search if the inputs break the condition.
    fn replay(&self, inputs: &Inputs, fuel: u64) -> Step<Replay> {
        self.budget.check()?;
        let run = |inputs: &Inputs, fuel| eval::replay(self.program, self.vc, inputs, fuel);
        match run(inputs, fuel) {
            Replay::Breaks => {
                let breaks =
                    |inputs: &Inputs| self.budget.check().is_ok() && run(inputs, FUEL_FOR_GUESS) == Replay::Breaks;
                Err(Decision::Refuted { inputs: shrink(inputs.clone(), breaks), hidden: None })
            }
            other => Ok(other),
        }
    }
}
