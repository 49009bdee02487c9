//! Checks the facts with several set-ups of Z3 in turn, since each is hopeless on what another finds easy.

use crate::backend::{Answer, Backend, Engine, Failure, Model, Session, Solver, is_bitwise};
use crate::budget::Budget;
use crate::encode::Encoder;
use crate::formula::{Expr, Formulas, Op, SortKind};

/// Z3's resource units for a first try at a check.
const FIRST_EFFORT: u64 = 100_000;
const EFFORT_PER_FACT: u64 = 400;

pub enum Outcome {
    Model(Model),
    Absurd,
    Unknown(Answer),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Setup {
    engine: Engine,
    bits_as_integers: bool,
    /// Without this, two tables with the same entries may differ, unless the facts compare them outright.
    extensional: bool,
}

/// What the formulas so far make use of.
#[derive(Default)]
struct Features {
    scanned: usize,
    tables: bool,
    bits: bool,
    strings: bool,
    /// Something that has no counterpart on integers.
    inexpressible: bool,
    nonlinear: bool,
}

struct Lane {
    setup: Setup,
    solver: Solver,
    session: Session,
    facts_sent: usize,
    side_facts_sent: usize,
}

pub struct Prover<'b> {
    backend: &'b Backend,
    budget: &'b Budget,
    seed: u32,
    /// The one that answered last comes first.
    lanes: Vec<Lane>,
    features: Features,
    effort: u64,
    /// Whether set-ups whose models may be spurious are ruled out.
    exact: bool,
}

impl Features {
    fn scan(&mut self, formulas: &Formulas) {
        for expr in formulas.since(std::mem::replace(&mut self.scanned, formulas.count())) {
            let (op, args, sort) = (formulas.op(expr), formulas.args(expr), formulas.sort(expr));
            let varies = |at: usize| formulas.as_literal(args[at]).is_none();
            self.tables |= formulas.sorts.table(sort).is_some();
            self.strings |= *formulas.kind(expr) == SortKind::String;
            self.bits |= formulas.bits(sort).is_some();
            self.inexpressible |= op == Op::ForAll || is_bitwise(formulas, expr);
            self.nonlinear |= match op {
                Op::Multiply => varies(0),
                Op::Divide | Op::Modulo | Op::Remainder => varies(1),
                _ => op == Op::ProductFits,
            };
        }
    }
}

impl Lane {
    fn new(backend: &Backend, setup: Setup, seed: u32) -> Result<Lane, Failure> {
        let session = backend.session(setup.bits_as_integers)?;
        let solver = session.solver(setup.engine, setup.extensional, seed)?;
        Ok(Lane { setup, solver, session, facts_sent: 0, side_facts_sent: 0 })
    }

    fn restart(&mut self, seed: u32) -> Result<(), Failure> {
        self.solver = self.session.solver(self.setup.engine, self.setup.extensional, seed)?;
        (self.facts_sent, self.side_facts_sent) = (0, 0);
        Ok(())
    }

    fn assert(&mut self, formulas: &mut Formulas, fact: Expr) -> Result<(), Failure> {
        self.solver.assert(self.session.term(formulas, fact)?)
    }

    fn check(
        &mut self,
        encoder: &mut Encoder,
        assumed: Expr,
        effort: u64,
        budget: &Budget,
    ) -> Result<Outcome, Failure> {
        while let Some(&fact) = encoder.facts.get_index(self.facts_sent) {
            self.assert(&mut encoder.formulas, fact)?;
            self.facts_sent += 1;
            budget.check()?;
        }
        let assumptions =
            (assumed != Expr::TRUE).then(|| self.session.term(&mut encoder.formulas, assumed)).transpose()?;
        for fact in &self.session.side_facts[self.side_facts_sent..] {
            self.solver.assert(*fact)?;
        }
        self.side_facts_sent = self.session.side_facts.len();
        let before = budget.spent();
        let answer = self.solver.check(assumptions.as_slice(), effort, budget)?;
        trace!("    {answer:?} after {} units, by {:?}", budget.spent() - before, self.setup);
        Ok(match answer {
            Answer::Satisfiable => self.solver.model().map_or(Outcome::Unknown(Answer::Incomplete), Outcome::Model),
            Answer::Unsatisfiable => Outcome::Absurd,
            answer @ (Answer::Exhausted | Answer::Incomplete) => Outcome::Unknown(answer),
        })
    }
}

impl<'b> Prover<'b> {
    pub fn new(backend: &'b Backend, budget: &'b Budget, seed: u32, exact: bool) -> Self {
        Prover { backend, budget, seed, lanes: Vec::new(), features: Features::default(), effort: FIRST_EFFORT, exact }
    }

    /// The session of the latest model.
    pub fn session(&mut self) -> &mut Session {
        &mut self.lanes[0].session
    }

    fn is_exact(&self, setup: Setup) -> bool {
        let Features { tables, inexpressible, .. } = self.features;
        (setup.extensional || !tables) && !(setup.bits_as_integers && inexpressible)
    }

    /// Whether the latest model is sure to be one of the facts.
    pub fn was_exact(&self) -> bool {
        self.is_exact(self.lanes[0].setup)
    }

    pub fn insist_on_exact_models(&mut self) {
        self.exact = true;
    }

    /// The set-ups that are worth a try, the most promising first.
    fn setups(&self) -> Vec<Setup> {
        let Features { bits, strings, inexpressible, nonlinear, .. } = self.features;
        let (usual, other) = if nonlinear {
            (Engine::Incremental, Engine::OldArithmetic)
        } else {
            (Engine::OldArithmetic, Engine::Incremental)
        };
        let setup = |engine, bits_as_integers| Setup { engine, bits_as_integers, extensional: self.exact };
        // Tactics gather statistics on their own, which for strings is not safe beside other threads.
        let (last_resort, integers) = (if strings { other } else { Engine::Tactics }, !inexpressible);
        let mut setups = vec![setup(usual, integers)];
        setups.extend((bits || inexpressible).then(|| setup(last_resort, false)));
        setups.extend((!(bits && nonlinear)).then(|| setup(other, true)));
        setups.extend((nonlinear && !bits).then(|| setup(last_resort, true)));
        setups.dedup();
        setups.retain(|setup| !self.exact || self.is_exact(*setup));
        let latest = self.lanes.first().and_then(|lane| setups.iter().position(|setup| *setup == lane.setup));
        setups[..=latest.unwrap_or(0)].rotate_right(1);
        setups
    }

    fn choose(&mut self, setup: Setup) -> Result<(), Failure> {
        match self.lanes.iter().position(|lane| lane.setup == setup) {
            Some(at) => self.lanes[..=at].rotate_right(1),
            None => self.lanes.insert(0, Lane::new(self.backend, setup, self.seed)?),
        }
        // Z3 gives up its tactics for good once a solver is used a second time.
        if setup.engine == Engine::Tactics && self.lanes[0].facts_sent > 0 {
            self.seed = self.seed.wrapping_add(1);
            self.lanes[0].restart(self.seed)?;
        }
        Ok(())
    }

    /// Checks the facts alone. Each time that all set-ups fail, they get more effort.
    pub fn check(&mut self, encoder: &mut Encoder) -> Result<Outcome, Failure> {
        self.features.scan(&encoder.formulas);
        self.effort = self.effort.max(EFFORT_PER_FACT * encoder.facts.len() as u64);
        let (setups, mut answer) = (self.setups(), Answer::Incomplete);
        for &setup in &setups {
            self.choose(setup)?;
            match self.lanes[0].check(encoder, Expr::TRUE, self.effort, self.budget)? {
                Outcome::Unknown(Answer::Exhausted) => answer = Answer::Exhausted,
                Outcome::Unknown(_) => {}
                decided => return Ok(decided),
            }
        }
        self.choose(setups[0])?;
        self.effort = self.effort.saturating_mul(2);
        Ok(Outcome::Unknown(answer))
    }

    /// One try, with something supposed for this check alone.
    pub fn check_assuming(&mut self, encoder: &mut Encoder, assumed: Expr) -> Result<Outcome, Failure> {
        self.features.scan(&encoder.formulas);
        self.choose(self.setups()[0])?;
        self.lanes[0].check(encoder, assumed, self.effort, self.budget)
    }

    /// One exact try with quantified facts, in a solver of its own.
    pub fn check_with(&mut self, encoder: &mut Encoder, more: &[Expr]) -> Result<Outcome, Failure> {
        self.features.scan(&encoder.formulas);
        self.choose(Setup { engine: Engine::Quantifiers, bits_as_integers: false, extensional: true })?;
        let lane = &mut self.lanes[0];
        lane.restart(self.seed)?;
        more.iter().try_for_each(|fact| lane.assert(&mut encoder.formulas, *fact))?;
        lane.check(encoder, Expr::TRUE, self.effort, self.budget)
    }
}
