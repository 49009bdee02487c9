//! Z3 as the search sees it: assert, check and evaluate, over formulas.
//!
//! A condition has one [`Session`], which borrows a worker when it first needs an answer. Until then requests only
//! gather, and most conditions end with no worker at all. Solvers and models borrow their session, so none outlives the
//! context that it lies in.

use std::cell::{Cell, RefCell};

use super::config::Z3Config;
use super::evaluation::{Evaluation, Query};
use super::failure::BackendError;
use super::link::Link;
use super::pool;
use super::protocol::{Answer, Batch, Instruction, ModelId, Question, Reply, Request, SolverId};
use super::shipment::Shipped;
use crate::budget::{Budget, Halt};
use crate::error::{InternalError, WorkerFailure, Z3Error};
use crate::formula::{Formulas, SmtExpr};
use crate::trace::trace;

/// One condition's use of Z3, in a context of its own.
pub struct Session<'b> {
    budget: &'b Budget,
    /// The requests that will go with the next question.
    unsent: RefCell<Batch>,
    /// Once the worker is lost, so is all that it was told, and each later question fails in the same way.
    worker: RefCell<Option<Result<Link, BackendError>>>,
    numbers_given: Cell<u32>,
}

/// A set of facts, which can be checked and added to again and again. All its formulas must be of one [`Formulas`].
pub struct Solver<'s> {
    session: &'s Session<'s>,
    id: SolverId,
    config: Z3Config,
    shipped: Shipped,
}

/// Values for the uninterpreted symbols, under which the facts of a check are true.
pub struct Model<'s> {
    session: &'s Session<'s>,
    id: ModelId,
    solver: SolverId,
}

/// What a check of the facts gave.
pub enum CheckOutcome<'s> {
    Satisfiable(Model<'s>),
    Unsatisfiable,
    /// Z3 used up its effort, and may answer if it is given more.
    Exhausted,
    /// More effort would not help.
    Incomplete,
}

impl<'b> Session<'b> {
    pub fn new(budget: &'b Budget) -> Session<'b> {
        Session { budget, unsent: RefCell::default(), worker: RefCell::default(), numbers_given: Cell::new(0) }
    }

    pub fn solver(&self, config: Z3Config, seed: u32) -> Solver<'_> {
        let id = SolverId(self.next_number());
        self.post(Request::NewSolver { solver: id, config, seed });
        Solver { session: self, id, config, shipped: Shipped::default() }
    }

    fn next_number(&self) -> u32 {
        self.numbers_given.replace(self.numbers_given.get() + 1)
    }

    fn post(&self, request: Request) {
        self.unsent.borrow_mut().push(&request);
    }

    fn ask(&self, solver: SolverId, question: Question) -> Result<Reply, BackendError> {
        self.budget.check()?;
        self.post(Request::Ask(solver, question));
        let mut worker = self.worker.borrow_mut();
        let worker = worker.get_or_insert_with(|| pool::borrow(self.budget));
        let link = worker.as_mut().map_err(|error| error.clone())?;
        let loss = match link.exchange(self.unsent.take(), self.budget) {
            Ok(Reply::Failed(Z3Error::OutOfMemory)) => Halt::Memory.into(),
            Ok(Reply::Failed(error)) => return Err(error.into()),
            Ok(Reply::Panicked { message }) => BackendError::Internal(InternalError::Panic { message }),
            Ok(reply) => return Ok(reply),
            Err(error) => error,
        };
        // Dropping the link kills the worker.
        *worker = Err(loss.clone());
        Err(loss)
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        // A panic may have come in the middle of an exchange.
        if let Some(Ok(link)) = self.worker.take()
            && !std::thread::panicking()
        {
            pool::give_back(link);
        }
    }
}

impl<'s> Solver<'s> {
    pub fn config(&self) -> Z3Config {
        self.config
    }

    pub fn assert(&mut self, formulas: &mut Formulas, fact: SmtExpr) -> Result<(), BackendError> {
        self.ship_claim(formulas, fact)?;
        self.tell(Instruction::Assert(fact));
        Ok(())
    }

    /// Starts again with no facts.
    pub fn restart(&mut self, seed: u32) {
        self.tell(Instruction::Restart { seed });
    }

    /// Checks the facts, with something assumed for this check alone. It spends at most `effort` of Z3's resource
    /// units, and charges the budget for what it spends.
    pub fn check(
        &mut self,
        formulas: &mut Formulas,
        assumed: SmtExpr,
        effort: u64,
    ) -> Result<CheckOutcome<'s>, BackendError> {
        let Solver { session, id: solver, .. } = *self;
        let assumed = (assumed != SmtExpr::TRUE).then_some(assumed);
        if let Some(assumed) = assumed {
            self.ship_claim(formulas, assumed)?;
        }
        let effort = effort.min(session.budget.remaining()).try_into().unwrap_or(u32::MAX);
        let model = ModelId(session.next_number());
        let Reply::Checked { answer, units } = session.ask(solver, Question::Check { assumed, effort, model })? else {
            return Err(WorkerFailure::Garbled.into());
        };
        // Every check costs something, so that a search cannot go on for ever within a limit.
        let cost = u64::from(units) + 1;
        session.budget.spend(cost);
        trace!("    {answer:?} after {cost} units, by {:?}", self.config);
        Ok(match answer {
            Answer::Satisfiable => CheckOutcome::Satisfiable(Model { session, id: model, solver }),
            Answer::Unsatisfiable => CheckOutcome::Unsatisfiable,
            Answer::Exhausted => CheckOutcome::Exhausted,
            Answer::Incomplete => CheckOutcome::Incomplete,
        })
    }

    /// Asks a model that this solver gave. Whatever the model leaves open gets some value, which it then keeps.
    pub fn evaluate(
        &mut self,
        formulas: &mut Formulas,
        model: &Model,
        query: Query,
    ) -> Result<Evaluation, BackendError> {
        let is_own = std::ptr::addr_eq(self.session, model.session) && self.id == model.solver;
        assert!(is_own, "a model is read through the solver that gave it");
        for &claim in query.groups.iter().flatten().chain(query.accesses.iter().map(|access| &access.path)) {
            self.ship_claim(formulas, claim)?;
        }
        for &expr in query.wanted.iter().chain(query.accesses.iter().map(|access| &access.expr)) {
            self.ship(formulas, expr)?;
        }
        let Reply::Evaluated(evaluation) = self.session.ask(self.id, Question::Evaluate(model.id, query))? else {
            return Err(WorkerFailure::Garbled.into());
        };
        Ok(evaluation)
    }

    /// Gives a name to the uninterpreted function that `head` applies, before any fact uses it. A recursive one is
    /// given its body by [`Solver::define`].
    pub fn declare(
        &mut self,
        formulas: &mut Formulas,
        head: SmtExpr,
        name: String,
        is_recursive: bool,
    ) -> Result<(), BackendError> {
        self.ship(formulas, head)?;
        self.tell(Instruction::Declare { head, name, is_recursive });
        Ok(())
    }

    /// `head` applies a function that was declared as recursive to distinct constants, which `body` may mention.
    pub fn define(&mut self, formulas: &mut Formulas, head: SmtExpr, body: SmtExpr) -> Result<(), BackendError> {
        self.ship(formulas, body)?;
        self.tell(Instruction::Define { head, body });
        Ok(())
    }

    /// Its declarations and facts, in SMT-LIB.
    pub fn script(&self) -> Result<String, BackendError> {
        let Reply::Script(script) = self.session.ask(self.id, Question::Script)? else {
            return Err(WorkerFailure::Garbled.into());
        };
        Ok(script)
    }

    fn tell(&self, instruction: Instruction) {
        self.session.post(Request::Tell(self.id, instruction));
    }

    fn ship(&mut self, formulas: &mut Formulas, expr: SmtExpr) -> Result<(), BackendError> {
        let tell = &mut |instruction| self.session.post(Request::Tell(self.id, instruction));
        self.shipped.add(formulas, expr, tell).map_err(BackendError::Internal)
    }

    fn ship_claim(&mut self, formulas: &mut Formulas, claim: SmtExpr) -> Result<(), BackendError> {
        formulas.check_is_claim(claim).map_err(BackendError::Internal)?;
        self.ship(formulas, claim)
    }
}

impl Drop for Solver<'_> {
    fn drop(&mut self) {
        self.session.post(Request::DropSolver(self.id));
    }
}

impl Drop for Model<'_> {
    fn drop(&mut self) {
        self.session.post(Request::DropModel(self.id));
    }
}

#[cfg(test)]
mod tests {
    use ferritic_systemfr::syntax::{BitsType, Literal, Program};

    use super::*;
    use crate::backend::{BitsEncoding, Engine, ModelValue, StringEncoding};
    use crate::formula::{Op, Sort, SortKind, SymbolId};
    use crate::limits::Limits;

    const EXACT: Z3Config = Z3Config {
        engine: Engine::Incremental,
        bits: BitsEncoding::BitVectors,
        strings: StringEncoding::Sequences,
        extensional: true,
    };

    fn with_solver(test: impl FnOnce(&mut Formulas, Solver)) {
        let (program, budget) = (Program::default(), Budget::new(&Limits::default()));
        test(&mut Formulas::new(&program), Session::new(&budget).solver(EXACT, 0));
    }

    fn query(groups: Vec<Vec<SmtExpr>>, wanted: Vec<SmtExpr>) -> Query {
        Query { groups, wanted, accesses: Vec::new(), unbox: Op::Symbol(SymbolId(0)) }
    }

    #[test]
    fn values_come_back_whole() {
        let huge = num_bigint::BigInt::from(-3).pow(201);
        let wide = BitsType { width: 400, signed: true };
        let literals = [
            Literal::Int(huge.clone()),
            Literal::Bits(wide, huge.clone()),
            Literal::Real(num_rational::BigRational::new(huge, 1024.into())),
            Literal::String([0, 0xff, 0x100, 0xd83d, 0xde00, 0xd800, 0xffff].into()),
        ];
        with_solver(|formulas, mut solver| {
            let mut unknowns = Vec::new();
            for literal in &literals {
                let value = formulas.literal(literal.clone());
                unknowns.push(formulas.fresh(formulas.sort(value)));
                let fact = formulas.equal(unknowns[unknowns.len() - 1], value);
                solver.assert(formulas, fact).unwrap();
            }
            let Ok(CheckOutcome::Satisfiable(model)) = solver.check(formulas, SmtExpr::TRUE, 1 << 20) else { panic!() };
            let evaluation = solver.evaluate(formulas, &model, query(Vec::new(), unknowns)).unwrap();
            for (id, literal) in evaluation.wanted.iter().zip(&literals) {
                let ModelValue::Constant(constant) = evaluation.value(id.unwrap()) else { panic!() };
                assert_eq!(constant.to_literal().as_ref(), Some(literal));
            }
        });
    }

    #[test]
    fn evaluation_stops_at_the_first_group_that_holds() {
        with_solver(|formulas, mut solver| {
            let (yes, no) = (formulas.fresh(Sort::BOOL), formulas.fresh(Sort::BOOL));
            let fails = formulas.not(no);
            solver.assert(formulas, yes).unwrap();
            let Ok(CheckOutcome::Satisfiable(model)) = solver.check(formulas, fails, 1 << 20) else { panic!() };
            let groups = vec![vec![no, SmtExpr::FALSE], vec![fails, no, yes], vec![yes]];
            assert_eq!(solver.evaluate(formulas, &model, query(groups, Vec::new())).unwrap().holding, [2, 4]);
        });
    }

    #[test]
    fn a_formula_that_z3_would_misread_does_not_reach_it() {
        with_solver(|formulas, mut solver| {
            let unsigned = formulas.sorts.intern(SortKind::Bits(BitsType { width: 32, signed: false }));
            let operands = [formulas.fresh(Sort::INDEX), formulas.fresh(unsigned)];
            let mixed = formulas.node(Op::LessEqual, &operands, Sort::BOOL);
            for fact in [formulas.not(mixed), operands[0]] {
                let refused = solver.assert(formulas, fact);
                assert!(matches!(refused, Err(BackendError::Internal(InternalError::IllSorted { .. }))), "{refused:?}");
            }
        });
    }
}
