//! Turns a verification condition into *facts*, and into *jobs* that would each yield more facts.
//!
//! The encoder supposes a run that meets the context and breaks the goal, and evaluates their terms symbolically. Each
//! term is evaluated under a *path*: a formula that holds only if the run reaches the term. What is learnt there is
//! recorded as `path ⇒ …`. So `if x > 0 then f(x) else 0` has the value `ite(x > 0, f(x), 0)`, and leaves a job which
//! would add the fact `x > 0 ⇒ f(x) = …`.
//!
//! **Every fact holds of such a run**, if each symbol is read as the function that it stands for. Facts with no model
//! therefore prove the condition, and it is always sound to leave a fact out.
//!
//! | files | job |
//! |---|---|
//! | `condition`, `cases`, `export` | the entry points: a whole condition, a case of one, or a script for one |
//! | `paths`, `path_cache`, `bounds` | facts, branches, and simplifying by what the path implies |
//! | `jobs`, `relevance`, `exactness` | what is put off, how near the goal it is, and how a model can avoid it |
//! | `terms`, `data`, `type_cases`, `primitives`, `demands`, `collections`, `size` | evaluation, construct by construct |
//! | `instances`, `calls`, `inlining`, `value_only`, `first_test` | named functions |
//! | `lambdas`, `accesses`, `captured_terms`, `extensionality` | functions as values, and reads of collections |
//! | `quantifiers`, `matching`, `sample_values` | `forall` |
//! | `types`, `constraints`, `membership`, `judgements`, `infer_sort`, `coercions` | types and sorts |
//! | `env`, `code`, `closures`, `symbols` | variables, syntax, and which code has which uninterpreted function |

mod accesses;
mod bounds;
mod calls;
mod captured_terms;
mod cases;
mod closures;
mod code;
mod coercions;
mod collections;
mod condition;
mod constraints;
mod data;
mod demands;
mod env;
mod exactness;
mod export;
mod extensionality;
mod first_test;
mod infer_sort;
mod inlining;
mod instances;
mod jobs;
mod judgements;
mod lambdas;
mod matching;
mod membership;
mod path_cache;
mod paths;
mod primitives;
mod quantifiers;
mod relevance;
mod sample_values;
mod size;
mod symbols;
mod terms;
mod type_cases;
mod types;
mod value_only;

use ferritic_systemfr::syntax::{Features, Program, Var};

use crate::budget::{Budget, Halt};
use crate::error::Inexpressible;
use crate::formula::{Formulas, Interner, SmtExpr};
use crate::tuning::{self, Cost, UnfoldingCosts};
use accesses::Accesses;
use calls::BodyMode;
pub use cases::InputCase;
use closures::ClosureTable;
pub use exactness::ExactnessConditions;
pub use export::{ExportStop, ScriptDefinition};
use extensionality::CallsWithLambdas;
use inlining::InliningState;
use instances::FunctionInstances;
use jobs::JobQueue;
pub use jobs::PendingJob;
use path_cache::PathCache;
use quantifiers::Quantifiers;
use relevance::Relevance;
use symbols::SymbolMeaning;
use types::ClosedTypes;

/// Why a term has no formula.
#[derive(Clone, Copy, Debug)]
pub enum NoFormula {
    /// No run reaches it, and the facts say so already. The nearest enclosing branch catches this, and is dropped.
    Unreachable,
    Unsupported(Inexpressible),
    Halted(Halt),
}

impl From<Halt> for NoFormula {
    fn from(halt: Halt) -> NoFormula {
        NoFormula::Halted(halt)
    }
}

impl From<Inexpressible> for NoFormula {
    fn from(what: Inexpressible) -> NoFormula {
        NoFormula::Unsupported(what)
    }
}

type Encoded<T = SmtExpr> = Result<T, NoFormula>;

/// Something that the encoding left out. A model in which `path` holds may be spurious.
#[derive(Clone, Copy)]
pub struct Omission {
    pub path: SmtExpr,
    pub what: Inexpressible,
}

/// The symbolic evaluator for one case of one condition.
///
/// Its state is of four kinds. The *results* only ever grow, which lets Z3 be fed incrementally. The *position* says
/// where evaluation stands, and is put back on leaving a branch or a call. The *work put off* is what later jobs draw
/// on. The *tables* number things as they are met, so that the same function at the same types gets the same symbol
/// wherever it occurs, which is how Z3 comes to know that two calls are equal.
pub struct Encoder<'p> {
    program: &'p Program,
    pub costs: UnfoldingCosts,
    /// What the condition's function reaches, which says how finely types must be told apart.
    features: Features,
    /// If the condition reaches an index: the function that it belongs to, and the number one.
    positive_index: Option<(Var, SmtExpr)>,

    // The results.
    pub formulas: Formulas<'p>,
    /// The formulas that hold of any run that breaks the goal, in the order in which Z3 is given them.
    pub facts: Interner<SmtExpr>,
    /// The declared variables and their values, in order.
    pub inputs: Vec<(Var, SmtExpr)>,
    pub omissions: Vec<Omission>,

    // The position.
    /// Holds only if a run reaches the term that is being evaluated.
    path: SmtExpr,
    path_cache: PathCache,
    /// Inside the fields of a `fold` with an index, holds only if that is not zero.
    index_is_positive: SmtExpr,
    /// The cost of the job under way, from which the costs of new jobs are counted.
    cost: Cost,
    inlining: InliningState,
    body_mode: BodyMode,
    /// Is set during a [dry run](Encoder::dry_run), and gathers the calls, applications and reads in it.
    dry_run_uses: Option<Vec<SmtExpr>>,

    // The work put off.
    jobs: JobQueue,
    relevance: Relevance,
    accesses: Accesses,
    quantifiers: Quantifiers,
    calls_with_lambdas: CallsWithLambdas,

    // The tables.
    /// What each uninterpreted symbol stands for. A symbol's number is its place here.
    meanings: Interner<SymbolMeaning>,
    types: ClosedTypes,
    closures: ClosureTable,
    instances: FunctionInstances,

    budget: &'p Budget,
    /// The work done so far, which is about the number of terms evaluated.
    steps: u64,
    /// How many of those steps have been taken from the budget.
    steps_charged: u64,
}

impl<'p> Encoder<'p> {
    pub fn new(program: &'p Program, budget: &'p Budget, costs: UnfoldingCosts) -> Self {
        Encoder {
            program,
            costs,
            features: Features::default(),
            positive_index: None,
            formulas: Formulas::new(program),
            facts: Interner::default(),
            inputs: Vec::new(),
            omissions: Vec::new(),
            path: SmtExpr::TRUE,
            path_cache: PathCache::default(),
            index_is_positive: SmtExpr::TRUE,
            cost: 0,
            inlining: InliningState::default(),
            body_mode: BodyMode::Whole,
            dry_run_uses: None,
            jobs: JobQueue::default(),
            relevance: Relevance::default(),
            accesses: Accesses::default(),
            quantifiers: Quantifiers::default(),
            calls_with_lambdas: CallsWithLambdas::default(),
            meanings: Interner::default(),
            types: ClosedTypes::default(),
            closures: ClosureTable::default(),
            instances: FunctionInstances::default(),
            budget,
            steps: 0,
            steps_charged: 0,
        }
    }

    /// Charges the steps since the last call, and fails if a limit is reached.
    fn check_budget(&mut self) -> Result<(), Halt> {
        self.budget.spend(self.steps - self.steps_charged);
        self.steps_charged = self.steps;
        if self.formulas.count() > tuning::MOST_FORMULAS {
            return Err(Halt::Memory);
        }
        self.budget.check()
    }
}
