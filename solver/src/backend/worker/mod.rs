//! The worker's end: carries out requests in Z3, for one condition after another, each in a fresh context.
//!
//! Each solver has a `translator`, which turns the formulas of its `table` into Z3's terms, with the help of `sorts`,
//! `lower`, `integers`, `mixed`, `ranges`, `strings` and `floats`. `values` reads a model. `ffi` adds what the `z3` crate lacks.

#[allow(unsafe_code)]
mod ffi;
mod floats;
mod integers;
mod lower;
mod mixed;
mod ranges;
mod sorts;
mod strings;
mod table;
mod translator;
mod values;

use std::io::{self, BufReader, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use rustc_hash::FxHashMap;

use super::config::Z3Config;
use super::protocol::{self, Answer, Batch, Instruction, ModelId, Question, Reply, Request, SolverId};
use super::system::{self, WorkerLine};
use crate::error::Z3Error;
use crate::stack::panic_message;
use crate::tuning;
use ffi::{Made, Z3Context, Z3Model, Z3Solver};
use translator::Translator;

/// Answers requests until the line is closed or the worker is of no more use.
pub fn serve(line: WorkerLine) {
    let (input, mut output) = line.halves();
    let share_of_limit = system::memory_limit().map_or(u64::MAX, |limit| limit / tuning::MEMORY_PER_STACK_BYTE);
    let stack_bytes = tuning::STACK_FOR_Z3.min(share_of_limit.try_into().unwrap_or(usize::MAX));
    let conditions = || serve_conditions(&mut BufReader::new(input), &mut output);
    if let Err(panic) = catch_unwind(AssertUnwindSafe(|| stacker::grow(stack_bytes, conditions))) {
        // If nobody is listening, there is nobody to tell.
        _ = send(&mut output, &Reply::Panicked { message: panic_message(&*panic) });
    }
}

fn serve_conditions(input: &mut impl Read, output: &mut impl Write) -> io::Result<()> {
    let mut greeting = Some(Reply::Ready { build: protocol::BUILD.into() });
    loop {
        // This takes longer than most checks, and is done while the parent encodes the next condition.
        let context = match Z3Context::new() {
            Ok(context) => context,
            Err(error) => return send(output, &Reply::Failed(error)),
        };
        if let Some(greeting) = greeting.take() {
            send(output, &greeting)?;
        }
        Condition { context: &context, solvers: FxHashMap::default(), models: FxHashMap::default() }
            .serve(input, output)?;
    }
}

fn send(output: &mut impl Write, reply: &Reply) -> io::Result<()> {
    output.write_all(&Batch::of(reply).into_bytes())
}

/// All that Z3 holds for one condition.
struct Condition<'c> {
    context: &'c Z3Context,
    /// An instruction that fails leaves its error in place of the solver, so no check can go on with a fact missing.
    solvers: FxHashMap<SolverId, Made<FedSolver<'c>>>,
    models: FxHashMap<ModelId, Z3Model<'c>>,
}

impl Condition<'_> {
    fn serve(&mut self, input: &mut impl Read, output: &mut impl Write) -> io::Result<()> {
        loop {
            for request in protocol::read_batch(input)? {
                match request {
                    Request::NewSolver { solver, config, seed } => {
                        self.solvers.insert(solver, FedSolver::new(self.context, config, seed));
                    }
                    Request::Tell(solver, instruction) => self.tell(solver, instruction),
                    Request::Ask(solver, question) => {
                        send(output, &self.answer(solver, question).unwrap_or_else(Reply::Failed))?;
                    }
                    Request::DropSolver(solver) => drop(self.solvers.remove(&solver)),
                    Request::DropModel(model) => drop(self.models.remove(&model)),
                    Request::EndCondition => return Ok(()),
                }
            }
        }
    }

    fn tell(&mut self, solver: SolverId, instruction: Instruction) {
        let place = self.solvers.get_mut(&solver).expect("a solver is made before it is used");
        if let Ok(solver) = place
            && let Err(error) = solver.follow(instruction)
        {
            *place = Err(error);
        }
    }

    fn answer(&mut self, solver: SolverId, question: Question) -> Result<Reply, Z3Error> {
        let solver = self.solvers.get_mut(&solver).expect("a solver is made before it is used");
        let FedSolver { solver, translator, side_facts_sent, .. } = solver.as_mut().map_err(|error| error.clone())?;
        match question {
            Question::Check { assumed, effort, model: id } => {
                let assumed = assumed.map(|assumed| translator.term(assumed)).transpose()?;
                // These come last, since translating a formula may add to them.
                for fact in &translator.side_facts[*side_facts_sent..] {
                    solver.assert(fact)?;
                }
                *side_facts_sent = translator.side_facts.len();
                let (mut answer, units) = solver.check(assumed.as_ref(), effort)?;
                if answer == Answer::Satisfiable {
                    match solver.model() {
                        Some(model) => drop(self.models.insert(id, model)),
                        None => answer = Answer::Incomplete,
                    }
                }
                Ok(Reply::Checked { answer, units })
            }
            Question::Evaluate(model, query) => {
                Ok(Reply::Evaluated(values::evaluate(translator, &self.models[&model], &query)))
            }
            Question::Script => Ok(Reply::Script(solver.script())),
        }
    }
}

/// A solver of Z3's, with the translator through which it gets its facts.
struct FedSolver<'c> {
    config: Z3Config,
    solver: Z3Solver<'c>,
    translator: Translator<'c>,
    side_facts_sent: usize,
}

impl<'c> FedSolver<'c> {
    fn new(context: &'c Z3Context, config: Z3Config, seed: u32) -> Made<Self> {
        let translator = Translator::new(context, config);
        Ok(FedSolver { config, solver: Z3Solver::new(context, config, seed)?, translator, side_facts_sent: 0 })
    }

    fn follow(&mut self, instruction: Instruction) -> Made<()> {
        let translator = &mut self.translator;
        match instruction {
            Instruction::Sort(sort, shape) => translator.table.add_sort(sort, shape),
            Instruction::Formula(expr, node) => translator.table.add_formula(expr, node),
            Instruction::Assert(fact) => self.solver.assert(&translator.term(fact)?)?,
            Instruction::Restart { seed } => {
                self.solver = Z3Solver::new(translator.context, self.config, seed)?;
                self.side_facts_sent = 0;
            }
            Instruction::Declare { head, name, is_recursive } => translator.declare(head, &name, is_recursive)?,
            Instruction::Define { head, body } => translator.define(head, body)?,
        }
        Ok(())
    }
}
