//! Checks the facts with several configurations of Z3 in turn, since each is hopeless on what another finds easy.
//!
//! Any configuration can give a proof. The quick ones are *inexact*: they leave some meaning out, so a model of theirs
//! may be no model of the facts. That is good enough for choosing jobs, and exact ones take over when it is not.

use std::collections::VecDeque;

use crate::backend::{
    BackendError, BitsEncoding, CheckOutcome, Engine, Evaluation, Model, Query, Session, Solver, StringEncoding,
    Z3Config, has_no_integer_form,
};
use crate::encode::Encoder;
use crate::formula::{Formulas, Op, SmtExpr};
use crate::tuning::{self, Configs, Strategy};

/// The Z3 solvers for the facts of one encoder, each made when its configuration is first tried.
pub struct Portfolio<'b> {
    session: &'b Session<'b>,
    seed: u32,
    /// The one that was used last comes first.
    solvers: Vec<FedSolver<'b>>,
    theories: TheoriesUsed,
    /// The resource units that one solver may spend on one check.
    effort: u64,
    /// Whether inexact configurations are ruled out.
    exact_only: bool,
    /// The one encoding to which the strategy keeps, if it does.
    only_encoding: Option<BitsEncoding>,
    /// Whether bit-vectors are tried as integers first even where that loses some meaning, and as bits only if need be.
    prefers_integers: bool,
    /// The configurations that the check under way has yet to try.
    untried: VecDeque<Z3Config>,
    /// The one with which that check began.
    first_choice: Option<Z3Config>,
    /// Whether one of those that it has tried would have gone on with more effort.
    has_run_out: bool,
}

impl<'b> Portfolio<'b> {
    pub fn new(session: &'b Session<'b>, seed: u32, strategy: &Strategy) -> Self {
        Portfolio {
            session,
            seed,
            solvers: Vec::new(),
            theories: TheoriesUsed::default(),
            effort: tuning::FIRST_EFFORT,
            exact_only: strategy.configs == Configs::Exact,
            only_encoding: match strategy.configs {
                Configs::Coarse => Some(BitsEncoding::Coarse),
                Configs::Mixed => Some(BitsEncoding::Mixed),
                Configs::Any | Configs::Exact => None,
            },
            prefers_integers: strategy.costs.is_focused(),
            untried: VecDeque::new(),
            first_choice: None,
            has_run_out: false,
        }
    }

    /// Checks the facts alone, with one configuration. `None` means that it failed, and that the next call will try
    /// another. Once all have failed, the next check gets more effort.
    pub fn check(&mut self, encoder: &mut Encoder) -> Result<Option<CheckOutcome<'b>>, BackendError> {
        if self.untried.is_empty() {
            self.theories.scan(&encoder.formulas);
            self.effort = self.effort.max(tuning::EFFORT_PER_FACT * encoder.facts.len() as u64);
            self.untried = self.promising_configs().into();
            self.first_choice = self.untried.front().copied();
            self.has_run_out = false;
        }
        let config = self.untried.pop_front().expect("some configuration is always exact");
        self.switch_to(config);
        match self.solvers[0].check(encoder, SmtExpr::TRUE, self.effort)? {
            answer @ (CheckOutcome::Satisfiable(_) | CheckOutcome::Unsatisfiable) => {
                self.untried.clear();
                return Ok(Some(answer));
            }
            CheckOutcome::Exhausted => self.has_run_out = true,
            CheckOutcome::Incomplete => {}
        }
        if !self.untried.is_empty() {
            return Ok(None);
        }
        self.switch_to(self.first_choice.unwrap_or(config));
        self.effort = self.effort.saturating_mul(tuning::EFFORT_GROWTH);
        Ok(Some(if self.has_run_out { CheckOutcome::Exhausted } else { CheckOutcome::Incomplete }))
    }

    /// One try with the most promising configuration, with something assumed for this check alone.
    pub fn check_assuming(
        &mut self,
        encoder: &mut Encoder,
        assumed: SmtExpr,
    ) -> Result<CheckOutcome<'b>, BackendError> {
        self.theories.scan(&encoder.formulas);
        self.switch_to(self.promising_configs()[0]);
        self.solvers[0].check(encoder, assumed, self.effort)
    }

    /// One exact try in a new solver, with further facts that may be quantified.
    pub fn check_quantified(
        &mut self,
        encoder: &mut Encoder,
        further: &[SmtExpr],
    ) -> Result<CheckOutcome<'b>, BackendError> {
        self.theories.scan(&encoder.formulas);
        let strings = self.theories.string_encoding();
        self.switch_to(Z3Config {
            engine: Engine::Quantifiers,
            bits: BitsEncoding::BitVectors,
            strings,
            extensional: true,
        });
        let fed = &mut self.solvers[0];
        fed.restart(self.seed);
        for fact in further {
            fed.solver.assert(&mut encoder.formulas, *fact)?;
        }
        fed.check(encoder, SmtExpr::TRUE, self.effort)
    }

    /// Asks the latest model.
    pub fn evaluate(&mut self, encoder: &mut Encoder, model: &Model, query: Query) -> Result<Evaluation, BackendError> {
        self.solvers[0].solver.evaluate(&mut encoder.formulas, model, query)
    }

    /// Whether the latest model is sure to be one of the facts.
    pub fn last_model_was_exact(&self) -> bool {
        self.is_exact(self.solvers[0].solver.config())
    }

    pub fn insist_on_exact_models(&mut self) {
        self.exact_only = true;
    }

    /// Whether it keeps to an inexact encoding, so that it is of use only for proofs.
    pub fn only_proves(&self) -> bool {
        self.only_encoding.is_some()
    }

    /// Whether that encoding has given a model which no job can rule out.
    pub fn is_stuck(&self) -> bool {
        self.only_proves() && self.exact_only
    }

    /// Whether these configurations are worth a strategy on the formulas so far.
    pub fn could_use(&self, configs: Configs) -> bool {
        match configs {
            Configs::Coarse => self.theories.masks || self.theories.divides_bits,
            Configs::Mixed => self.theories.masks,
            Configs::Any | Configs::Exact => true,
        }
    }

    /// How many units of a strategy's share one unit of its latest check takes.
    pub fn weight_of_work(&self) -> u64 {
        let has_circuits = self.solvers.first().is_some_and(|fed| fed.solver.config().bits == BitsEncoding::BitVectors);
        let is_long = self.solvers.first().is_some_and(|fed| fed.facts_sent >= tuning::FACTS_OF_SLOW_CIRCUITS);
        if has_circuits && is_long && self.theories.masks { tuning::WEIGHT_OF_CIRCUITS } else { 1 }
    }

    /// Whether the formulas use nothing that this configuration leaves out.
    fn is_exact(&self, config: Z3Config) -> bool {
        let loses_extensionality = self.theories.tables && !config.extensional;
        let loses_operations = match config.bits {
            BitsEncoding::BitVectors => false,
            BitsEncoding::Integers => self.theories.beyond_integers,
            BitsEncoding::Mixed | BitsEncoding::Coarse => true,
        };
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
        let config = |engine, bits| Z3Config {
            engine,
            bits,
            strings: self.theories.string_encoding(),
            extensional: self.exact_only,
        };

        if let Some(encoding) = self.only_encoding.filter(|_| !self.exact_only) {
            return vec![config(usual, encoding)];
        }
        let mut configs = vec![config(usual, if beyond_integers { BitVectors } else { Integers })];
        if beyond_integers || bits && (nonlinear || !self.prefers_integers) {
            configs.push(config(last_resort, BitVectors));
        }
        if !(bits && nonlinear) {
            configs.push(config(other, Integers));
        }
        if nonlinear && !bits {
            configs.push(config(last_resort, Integers));
        }
        if self.prefers_integers && beyond_integers && !nonlinear {
            configs.insert(0, config(usual, Integers));
        }
        configs.dedup();
        if self.exact_only {
            configs.retain(|config| self.is_exact(*config));
        }
        // The one that answered last time is likely to answer again.
        if let Some(latest) = self.solvers.first()
            && let Some(at) = configs.iter().position(|config| *config == latest.solver.config())
        {
            configs[..=at].rotate_right(1);
        }
        configs
    }

    /// Brings the solver with this configuration to the front, and makes it if need be.
    fn switch_to(&mut self, config: Z3Config) {
        match self.solvers.iter().position(|fed| fed.solver.config() == config) {
            Some(at) => self.solvers[..=at].rotate_right(1),
            None => self.solvers.insert(0, FedSolver { solver: self.session.solver(config, self.seed), facts_sent: 0 }),
        }
        // Z3 gives up its tactics for good once a solver is used a second time, so that one starts afresh.
        if config.engine == Engine::Tactics && self.solvers[0].facts_sent > 0 {
            self.seed = self.seed.wrapping_add(1);
            self.solvers[0].restart(self.seed);
        }
    }
}

/// What the formulas so far make use of, which decides the configurations that suit them.
#[derive(Default)]
struct TheoriesUsed {
    formulas_scanned: usize,
    tables: bool,
    bits: bool,
    /// Whether strings are joined, measured or cut, and not just compared.
    strings: bool,
    /// Whether some operator would lose its meaning with bit-vectors as integers.
    beyond_integers: bool,
    /// Whether such an operator is a bitwise one or a shift.
    masks: bool,
    divides_bits: bool,
    nonlinear: bool,
}

impl TheoriesUsed {
    fn string_encoding(&self) -> StringEncoding {
        if self.strings { StringEncoding::Sequences } else { StringEncoding::Numbers }
    }

    /// Takes in the formulas that are new since the last scan.
    fn scan(&mut self, formulas: &Formulas) {
        for expr in formulas.since(self.formulas_scanned) {
            let sort = formulas.sort(expr);
            self.tables |= formulas.sorts.table(sort).is_some();
            self.strings |=
                matches!(formulas.op(expr), Op::Concatenate | Op::Length | Op::Substring | Op::ToCode | Op::FromCode);
            self.bits |= formulas.bits(sort).is_some();
            if has_no_integer_form(formulas, expr) {
                self.beyond_integers = true;
                self.masks |= matches!(formulas.op(expr), Op::Bitwise(_) | Op::Shift(_));
            }
            self.divides_bits |= formulas.bits(sort).is_some() && matches!(formulas.op(expr), Op::Division(_));
            self.nonlinear |= is_nonlinear(formulas, expr);
        }
        self.formulas_scanned = formulas.count();
    }
}

fn is_nonlinear(formulas: &Formulas, expr: SmtExpr) -> bool {
    let op = formulas.op(expr);
    let is_variable = |operand: usize| !formulas.is_literal(formulas.args(expr)[operand]);
    // A constant factor is always the first operand.
    (op == Op::Multiply && is_variable(0))
        || (matches!(op, Op::Division(_)) && is_variable(1))
        || (op == Op::ProductFits && is_variable(0) && is_variable(1))
}

/// A Z3 solver, and how many of the facts it has been given. It catches up only when it is asked to check.
struct FedSolver<'b> {
    solver: Solver<'b>,
    facts_sent: usize,
}

impl<'b> FedSolver<'b> {
    fn restart(&mut self, seed: u32) {
        self.solver.restart(seed);
        self.facts_sent = 0;
    }

    fn check(
        &mut self,
        encoder: &mut Encoder,
        assumed: SmtExpr,
        effort: u64,
    ) -> Result<CheckOutcome<'b>, BackendError> {
        while let Some(&fact) = encoder.facts.get_index(self.facts_sent) {
            self.solver.assert(&mut encoder.formulas, fact)?;
            self.facts_sent += 1;
        }
        self.solver.check(&mut encoder.formulas, assumed, effort)
    }
}
