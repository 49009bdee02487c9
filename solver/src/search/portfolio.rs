//! Checks the facts with several configurations of Z3 in turn, since each is hopeless on what another finds easy.
//!
//! Any configuration can give a proof. The quick ones are *inexact*: they leave some meaning out, so a model of theirs
//! may be no model of the facts. That is good enough for choosing jobs, and exact ones take over when it is not.

use crate::backend::{
    Answer, BackendError, BitsEncoding, Engine, LazyContext, Translator, Z3Config, Z3Model, Z3Solver,
    has_no_integer_form,
};
use crate::budget::Budget;
use crate::encode::Encoder;
use crate::formula::{Formulas, Op, SmtExpr, SortKind};
use crate::trace::trace;
use crate::tuning;

/// What a check of the facts gave.
pub enum CheckOutcome {
    Satisfiable(Z3Model),
    Unsatisfiable,
    /// Z3 used up its effort, and may answer if it is given more.
    Exhausted,
    /// More effort would not help.
    Incomplete,
}

/// The Z3 solvers for the facts of one encoder, each made when its configuration is first tried.
pub struct Portfolio<'b> {
    context: &'b LazyContext,
    budget: &'b Budget,
    seed: u32,
    /// The one that was used last comes first.
    solvers: Vec<ConfiguredSolver>,
    theories: TheoriesUsed,
    /// The resource units that one solver may spend on one check.
    effort: u64,
    /// Whether inexact configurations are ruled out.
    exact_only: bool,
}

impl<'b> Portfolio<'b> {
    pub fn new(context: &'b LazyContext, budget: &'b Budget, seed: u32) -> Self {
        Portfolio {
            context,
            budget,
            seed,
            solvers: Vec::new(),
            theories: TheoriesUsed::default(),
            effort: tuning::FIRST_EFFORT,
            exact_only: false,
        }
    }

    /// Checks the facts alone, until some configuration answers. If none does, the next check gets more effort.
    pub fn check(&mut self, encoder: &mut Encoder) -> Result<CheckOutcome, BackendError> {
        self.theories.scan(&encoder.formulas);
        self.effort = self.effort.max(tuning::EFFORT_PER_FACT * encoder.facts.len() as u64);
        let configs = self.promising_configs();
        let mut failure = CheckOutcome::Incomplete;
        for &config in &configs {
            self.switch_to(config)?;
            match self.solvers[0].check(encoder, SmtExpr::TRUE, self.effort, self.budget)? {
                answer @ (CheckOutcome::Satisfiable(_) | CheckOutcome::Unsatisfiable) => return Ok(answer),
                CheckOutcome::Exhausted => failure = CheckOutcome::Exhausted,
                CheckOutcome::Incomplete => {}
            }
        }
        self.switch_to(configs[0])?;
        self.effort = self.effort.saturating_mul(tuning::EFFORT_GROWTH);
        Ok(failure)
    }

    /// One try with the most promising configuration, with something assumed for this check alone.
    pub fn check_assuming(&mut self, encoder: &mut Encoder, assumed: SmtExpr) -> Result<CheckOutcome, BackendError> {
        self.theories.scan(&encoder.formulas);
        self.switch_to(self.promising_configs()[0])?;
        self.solvers[0].check(encoder, assumed, self.effort, self.budget)
    }

    /// One exact try in a new solver, with further facts that may be quantified.
    pub fn check_quantified(
        &mut self,
        encoder: &mut Encoder,
        further: &[SmtExpr],
    ) -> Result<CheckOutcome, BackendError> {
        self.theories.scan(&encoder.formulas);
        self.switch_to(Z3Config { engine: Engine::Quantifiers, bits: BitsEncoding::BitVectors, extensional: true })?;
        let solver = &mut self.solvers[0];
        solver.restart(self.seed)?;
        for fact in further {
            solver.assert(&mut encoder.formulas, *fact)?;
        }
        solver.check(encoder, SmtExpr::TRUE, self.effort, self.budget)
    }

    /// The translator through which the latest model has to be read.
    pub fn translator(&mut self) -> &mut Translator {
        &mut self.solvers[0].translator
    }

    /// Whether the latest model is sure to be one of the facts.
    pub fn last_model_was_exact(&self) -> bool {
        self.is_exact(self.solvers[0].config)
    }

    pub fn insist_on_exact_models(&mut self) {
        self.exact_only = true;
    }

    /// Whether the formulas use nothing that this configuration leaves out.
    fn is_exact(&self, config: Z3Config) -> bool {
        let loses_extensionality = self.theories.tables && !config.extensional;
        let loses_operations = self.theories.beyond_integers && config.bits == BitsEncoding::Integers;
        !loses_extensionality && !loses_operations
    }

    /// The configurations that are worth a try, the most promising first.
    fn promising_configs(&self) -> Vec<Z3Config> {
        use BitsEncoding::{BitVectors, Integers};
        let TheoriesUsed { bits, strings, beyond_integers, nonlinear, .. } = self.theories;
        let (usual, other) = if nonlinear {
            (Engine::Incremental, Engine::OldArithmetic)
        } else {
            (Engine::OldArithmetic, Engine::Incremental)
        };
        // Tactics gather statistics on their own, which for strings is not safe beside other threads.
        let last_resort = if strings { other } else { Engine::Tactics };
        let config = |engine, bits| Z3Config { engine, bits, extensional: self.exact_only };

        let mut configs = vec![config(usual, if beyond_integers { BitVectors } else { Integers })];
        if bits || beyond_integers {
            configs.push(config(last_resort, BitVectors));
        }
        if !(bits && nonlinear) {
            configs.push(config(other, Integers));
        }
        if nonlinear && !bits {
            configs.push(config(last_resort, Integers));
        }
        configs.dedup();
        if self.exact_only {
            configs.retain(|config| self.is_exact(*config));
        }
        // The one that answered last time is likely to answer again.
        if let Some(latest) = self.solvers.first()
            && let Some(at) = configs.iter().position(|config| *config == latest.config)
        {
            configs[..=at].rotate_right(1);
        }
        configs
    }

    /// Brings the solver with this configuration to the front, and makes it if need be.
    fn switch_to(&mut self, config: Z3Config) -> Result<(), BackendError> {
        match self.solvers.iter().position(|solver| solver.config == config) {
            Some(at) => self.solvers[..=at].rotate_right(1),
            None => self.solvers.insert(0, ConfiguredSolver::new(self.context, config, self.seed)?),
        }
        // Z3 gives up its tactics for good once a solver is used a second time, so that one starts afresh.
        if config.engine == Engine::Tactics && self.solvers[0].facts_sent > 0 {
            self.seed = self.seed.wrapping_add(1);
            self.solvers[0].restart(self.seed)?;
        }
        Ok(())
    }
}

/// What the formulas so far make use of, which decides the configurations that suit them.
#[derive(Default)]
struct TheoriesUsed {
    formulas_scanned: usize,
    tables: bool,
    bits: bool,
    strings: bool,
    /// Whether some operator would lose its meaning with bit-vectors as integers.
    beyond_integers: bool,
    nonlinear: bool,
}

impl TheoriesUsed {
    /// Takes in the formulas that are new since the last scan.
    fn scan(&mut self, formulas: &Formulas) {
        for expr in formulas.since(self.formulas_scanned) {
            let sort = formulas.sort(expr);
            self.tables |= formulas.sorts.table(sort).is_some();
            self.strings |= *formulas.kind(expr) == SortKind::String;
            self.bits |= formulas.bits(sort).is_some();
            self.beyond_integers |= has_no_integer_form(formulas, expr);
            self.nonlinear |= is_nonlinear(formulas, expr);
        }
        self.formulas_scanned = formulas.count();
    }
}

fn is_nonlinear(formulas: &Formulas, expr: SmtExpr) -> bool {
    let op = formulas.op(expr);
    let is_variable = |operand: usize| !formulas.is_literal(formulas.args(expr)[operand]);
    // A constant factor is always the first operand.
    (op == Op::Multiply && is_variable(0)) || (matches!(op, Op::Division(_)) && is_variable(1)) || op == Op::ProductFits
}

/// A Z3 solver, and how many of the facts it has been given. It catches up only when it is asked to check.
struct ConfiguredSolver {
    config: Z3Config,
    solver: Z3Solver,
    translator: Translator,
    facts_sent: usize,
    range_facts_sent: usize,
}

impl ConfiguredSolver {
    fn new(context: &LazyContext, config: Z3Config, seed: u32) -> Result<Self, BackendError> {
        let translator = context.translator(config.bits)?;
        let solver = translator.solver(config, seed)?;
        Ok(ConfiguredSolver { config, solver, translator, facts_sent: 0, range_facts_sent: 0 })
    }

    /// Starts again with no facts, but keeps the translated terms.
    fn restart(&mut self, seed: u32) -> Result<(), BackendError> {
        self.solver = self.translator.solver(self.config, seed)?;
        self.facts_sent = 0;
        self.range_facts_sent = 0;
        Ok(())
    }

    fn assert(&mut self, formulas: &mut Formulas, fact: SmtExpr) -> Result<(), BackendError> {
        self.solver.assert(self.translator.term(formulas, fact)?)
    }

    fn check(
        &mut self,
        encoder: &mut Encoder,
        assumed: SmtExpr,
        effort: u64,
        budget: &Budget,
    ) -> Result<CheckOutcome, BackendError> {
        while let Some(&fact) = encoder.facts.get_index(self.facts_sent) {
            self.assert(&mut encoder.formulas, fact)?;
            self.facts_sent += 1;
            budget.check()?;
        }
        let mut assumptions = Vec::new();
        if assumed != SmtExpr::TRUE {
            assumptions.push(self.translator.term(&mut encoder.formulas, assumed)?);
        }
        // These come last, since translating a formula may add to them.
        for fact in &self.translator.range_facts[self.range_facts_sent..] {
            self.solver.assert(*fact)?;
        }
        self.range_facts_sent = self.translator.range_facts.len();

        let before = budget.spent();
        let answer = self.solver.check(&assumptions, effort, budget)?;
        trace!("    {answer:?} after {} units, by {:?}", budget.spent() - before, self.config);
        Ok(match answer {
            Answer::Satisfiable => self.solver.model().map_or(CheckOutcome::Incomplete, CheckOutcome::Satisfiable),
            Answer::Unsatisfiable => CheckOutcome::Unsatisfiable,
            Answer::Exhausted => CheckOutcome::Exhausted,
            Answer::Incomplete => CheckOutcome::Incomplete,
        })
    }
}
