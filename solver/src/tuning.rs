//! Every number that steers or bounds the solver's work, with the reason for which it exists.
//!
//! Soundness rests on no value here: a change can only win or lose verdicts, or time. A reason says why there is a
//! bound and what it trades, and does not derive the exact figure, so run the benchmarks after changing one. *Work* is
//! counted in the units of [`Limits::resources`](crate::Limits::resources).

use std::time::Duration;

// ---- The costs of jobs ----

/// How far a job is from the condition itself: the cost of the job that led to it, plus a step for its own kind.
/// Cheaper jobs are done first.
pub type Cost = u32;

/// The step in cost for each kind of unfolding. Their proportions set the order of unfolding.
#[derive(Clone, Copy, Debug)]
pub struct UnfoldingCosts {
    /// Assuming the result type of a call.
    pub contract: Cost,
    /// The body of a recursive function whose contract says little, so that a proof is likely to need the body. Also
    /// one level of `size` or of a data type's invariant, and one instance of a quantifier.
    pub definition: Cost,
    /// The body of a function whose contract may say all that a proof needs.
    pub body_behind_contract: Cost,
    /// The assertions in a body, and the statement of a lemma that only another proof uses.
    pub proof: Cost,
    /// As `definition`, for a function that is not recursive. Unfolding those comes to an end, so it is cheap.
    pub helper: Cost,
    /// What it adds to the invariant of a value that is not in the condition itself. Each has fields with invariants in
    /// turn, and few proofs need them.
    pub nested: Cost,
    /// What it adds for each fact that lies between a job and the goal.
    pub distance: Cost,
}

impl UnfoldingCosts {
    /// Whether the search keeps close to the goal. It then inlines very little, so that a call in the context stays one
    /// small formula until it matters.
    pub fn is_focused(&self) -> bool {
        self.distance > 0
    }
}

/// A contract comes before the body behind it, which is quicker on balanced trees. Proofs come late, since the
/// assertions and lemma calls in a body are rarely needed and would swamp the facts that are.
pub const USUAL_COSTS: UnfoldingCosts =
    UnfoldingCosts { contract: 2, definition: 2, body_behind_contract: 3, proof: 3, helper: 1, nested: 3, distance: 0 };

/// One generation of calls at a time, outwards from the goal. It suits a long context.
const FOCUSED_COSTS: UnfoldingCosts =
    UnfoldingCosts { contract: 1, definition: 1, body_behind_contract: 1, proof: 2, helper: 1, nested: 2, distance: 1 };

/// The distance from the goal of an entry of the context that shares no call with anything nearer.
pub const DISTANCE_OF_CONTEXT: u32 = 3;

/// This many entries at the end of the context count as next to the goal, since a hint stands just before its use.
pub const RECENT_ENTRIES: usize = 3;

/// Looking for the calls in this many formulas counts as one unit of work.
pub const FORMULAS_SCANNED_PER_STEP: u64 = 16;

/// The step for relating an application or a read to a lambda or a type. It is small because that is usually needed,
/// and above zero because the result may be applied or read in turn, without end.
pub const ACCESS_COST: Cost = 1;

/// The step for what lies inside an inlined recursive call, so that deep levels do not rank with the condition itself.
pub const INLINED_RECURSION_COST: Cost = 1;

/// What each weakness adds to a match of a quantifier, so that exact matches are tried first. A weakness is an equation
/// that the match needs, a part of the pattern that it ignores, a value that no pattern gave, or a join of two matches.
pub const WEAK_MATCH_COST: Cost = 1;

/// What it adds to try the simplest value for a variable that a pattern binds anyway. Matches are likelier to help.
pub const SAMPLE_VALUE_COST: Cost = 3;

// ---- Strategies ----

/// One way to search. Several take turns, since no one order of unfolding suits all proofs.
pub struct Strategy {
    pub costs: UnfoldingCosts,
    pub configs: Configs,
    /// It gets its first turn once each running strategy has done this much work, so easy conditions never pay for it.
    pub delay: u64,
}

/// The configurations of Z3 that a strategy uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Configs {
    Any,
    /// Those that leave nothing out.
    Exact,
    /// One with the inexact encoding of bit-vectors of this name. Such a strategy only seeks a proof, and only where that
    /// encoding differs from the usual ones.
    Coarse,
    Mixed,
}

/// The strategies for a whole condition. The first starts at once.
pub static STRATEGIES: [Strategy; 8] = [
    Strategy { costs: USUAL_COSTS, configs: Configs::Any, delay: 0 },
    Strategy { costs: FOCUSED_COSTS, configs: Configs::Any, delay: 500_000 },
    // This one favours what is stated of calls, for proofs that are chains of lemmas and contracts.
    Strategy {
        costs: UnfoldingCosts { definition: 3, body_behind_contract: 4, nested: 4, ..FOCUSED_COSTS },
        configs: Configs::Any,
        delay: 800_000,
    },
    // This one favours the same, all over the context.
    Strategy {
        costs: UnfoldingCosts { contract: 1, definition: 3, body_behind_contract: 5, proof: 2, ..USUAL_COSTS },
        configs: Configs::Any,
        delay: 1_500_000,
    },
    // This one favours what calls compute, for conditions in which the contracts only get in the way.
    Strategy {
        costs: UnfoldingCosts { contract: 5, definition: 2, body_behind_contract: 2, proof: 4, ..USUAL_COSTS },
        configs: Configs::Exact,
        delay: 2_500_000,
    },
    // Where these two find a proof, they find it soon.
    Strategy { costs: USUAL_COSTS, configs: Configs::Coarse, delay: 200_000 },
    Strategy { costs: FOCUSED_COSTS, configs: Configs::Coarse, delay: 200_000 },
    Strategy { costs: FOCUSED_COSTS, configs: Configs::Mixed, delay: 400_000 },
];

/// A strategy is charged this much work in advance for each fact after its first turn. Checks of many facts are slow, so
/// in a long context those that keep close to the goal start early, and in a short one they hardly get in the way.
pub const ADVANCE_PER_FACT: u64 = 2_000;

/// A strategy with the coarse encoding ends after this much work. Its rounds are cheap, so by then it has unfolded far more
/// than a proof needs.
pub const MOST_COARSE_WORK: u64 = 1_500_000;

/// In a long context, a unit of Z3's work on circuits takes about this many times as long as one on integers.
pub const WEIGHT_OF_CIRCUITS: u64 = 4;

/// A context counts as long for that from this many facts on. In a short one, circuits are often the quickest.
pub const FACTS_OF_SLOW_CIRCUITS: usize = 100;

/// The strategy that splits an input with a small range into its values. It starts early, since each case is often
/// plain evaluation.
pub static BY_CASES: Strategy = Strategy { costs: USUAL_COSTS, configs: Configs::Any, delay: 150_000 };

/// The most values into which an input is split. Each case is encoded afresh. The range from 0 to 64 still fits.
pub const MOST_CASES: u32 = 70;

/// An input that is tested for being this many numbers is likely to be one of them.
pub const FEWEST_LISTED_CASES: usize = 8;

// ---- The rounds of one strategy ----

/// Jobs up to this cost that every run reaches are done before Z3 is first asked. Under [`USUAL_COSTS`] those are the
/// contracts and the definitions of the calls in the condition itself, which is all that many proofs need.
pub const FIRST_COST_LIMIT: Cost = 2;

/// The most jobs to do when Z3 gives no model to choose them by. More facts may make the proof plain, but too many
/// would make Z3 slower still.
pub const MOST_JOBS_WITHOUT_MODEL: usize = 16;

/// Z3 is asked for a model that reaches no job once in this many rounds. It costs a second check, but it finds a small
/// counterexample that the other models keep avoiding.
pub const ROUNDS_BETWEEN_EXACT_SEARCHES: u32 = 4;

/// With more pending jobs than this, the instances of quantifiers are multiplying, and it is best to seek a model at
/// once, while the facts are still few.
pub const JOBS_FOR_EARLY_EXACT_SEARCH: usize = 200;

/// A round that picks at most this many jobs counts as a link of a chain, such as the descent along one long list.
pub const MOST_JOBS_IN_CHAIN_LINK: usize = 3;

/// After this many links in a row, the chain is followed without asking Z3, which would otherwise be asked once a link.
pub const LINKS_BEFORE_FOLLOWING_CHAIN: u32 = 4;

/// Following a chain may add one fact for this many that there are. The chain then takes a logarithmic number of
/// checks, and a wrong guess at it wastes only a fraction of the work.
pub const FACTS_PER_CHAIN_FACT: usize = 2;

// ---- Z3 ----

/// The work that each configuration of Z3 gets for a first try. It is small, so that one which is hopeless on these
/// facts soon makes way for the next.
pub const FIRST_EFFORT: u64 = 100_000;

/// A check gets at least this much work for each fact, since even an easy check has to read them all.
pub const EFFORT_PER_FACT: u64 = 400;

/// The factor by which the effort grows when all configurations fail. With geometric growth, the failed tries together
/// cost about as much as the last.
pub const EFFORT_GROWTH: u64 = 2;

/// Where both forms are in use, a bit-vector of at most this width is stored as a circuit. Z3 can afford to tie that many
/// bits to an integer.
pub const WIDEST_STORED_CIRCUIT: u32 = 8;

/// An integer with at most this many values gets its circuit by a test for each. The counts of a shift of a `Long` fit.
pub const MOST_LISTED_VALUES: u32 = 64;

// ---- Workers ----

/// How often a thread that waits for a worker looks at its limits, which is how late a timeout or an interrupt may come.
pub const WATCH_PERIOD: Duration = Duration::from_millis(10);

/// The limits are also looked at after this many exchanges, since a worker can grow through replies that are all quick.
pub const EXCHANGES_BETWEEN_LOOKS: u32 = 64;

/// How often a worker looks whether its parent is still there, where the system does not see to that.
#[cfg(all(unix, not(target_os = "linux")))]
pub const PARENT_WATCH_PERIOD: Duration = Duration::from_millis(50);

/// What a worker may hold before it is killed. One that ran the machine out of memory would take the others with it.
pub const BYTES_PER_CONDITION: u64 = 2 << 30;

/// A worker that holds more than this at the end of a condition is replaced. A fresh one holds about a tenth of it.
pub const MOST_BYTES_OF_KEPT_WORKER: u64 = 200 << 20;

/// Under a resource limit with no timeout, a check is taken to be stuck once it has had the time to spend all the units
/// that are left at this rate, and [`GRACE_FOR_UNCOUNTED_WORK`] besides. Z3 is usually twenty times as fast.
pub const FEWEST_UNITS_PER_SECOND: u64 = 100_000;

/// The time that such a check has in any case, which covers a busy machine.
pub const GRACE_FOR_UNCOUNTED_WORK: Duration = Duration::from_secs(10);

/// How many workers the command line forks as it starts. Each costs every run a little, and a run that needs more is
/// long enough not to notice how they start.
pub const FORKED_WORKERS: usize = 2;

/// How long conditions may wait for busy workers, all told, before another is started. That takes about half as long,
/// and on a small machine it slows the busy ones meanwhile.
pub const WAIT_BEFORE_NEW_WORKER: Duration = Duration::from_millis(12);

/// How many workers in a row may fail to start before that is taken to be more than bad luck.
pub const STARTS_TRIED: u32 = 3;

/// glibc takes blocks up to this size from its heap, and does not map them anew. Each Z3 context makes tables of many
/// megabytes, and faulting those in again for each condition takes longer than most checks.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub const LARGEST_HEAP_BLOCK: i32 = 32 << 20;

/// glibc keeps this much free memory on its heap, so that the next context finds the pages of the last one.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub const KEPT_FREE_HEAP: i32 = 64 << 20;

/// How much of a worker's heap is marked for huge pages. It is meant to cover the tables of a first context.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub const HUGE_PAGE_BYTES: usize = 20 << 20;

// ---- Inlining ----

/// The most nodes in a function that is not recursive and is always inlined. Such a body costs less than the round of
/// checks that a job for it would take.
pub const LARGEST_ALWAYS_INLINED: usize = 60;

/// The same for a strategy that keeps close to the goal. It is enough for an accessor or a forwarder.
pub const LARGEST_INLINED_IN_FOCUS: usize = 12;

/// The most nodes in a function that is inlined where its first test is decided, even if it is recursive. It is larger,
/// since only one branch is then encoded.
pub const LARGEST_INLINED_WHEN_DECIDED: usize = 120;

/// The most nodes in a function that is not recursive and is inlined where it is handed a lambda. It is larger still,
/// since a lambda that is applied on the spot never has to be paired with other applications.
pub const LARGEST_INLINED_WITH_LAMBDA: usize = 400;

/// How deep inlining may nest. It ends the inlining of a lambda that applies itself, or of a record that holds itself.
pub const DEEPEST_INLINING: u32 = 80;

/// The steps after which one job, or one entry of the context, inlines no more. Functions that each call the next one
/// twice would otherwise take exponential time.
pub const MOST_INLINED_STEPS: u64 = 40_000;

/// The most recursive calls that one job, or one entry of the context, inlines. Recursion on a large number must not
/// be run to its end, though that on any of [`MOST_CASES`] small ones can be.
pub const MOST_INLINED_RECURSIVE_CALLS: u32 = 72;

// ---- The encoder ----

/// With more formulas than this, one condition would take hundreds of megabytes.
pub const MOST_FORMULAS: usize = 1_000_000;

/// The budget is looked at once in this many steps, since that reads the clock.
pub const STEPS_BETWEEN_BUDGET_CHECKS: u64 = 256;

/// How many levels of a formula are simplified by what the path implies. It is done to the value of every term, so it
/// must take constant time.
pub const DEEPEST_PATH_SIMPLIFICATION: u32 = 4;

/// How many levels of conjunction are searched for equations between collections, when two records are compared. It is
/// done at every `==`, so it must take constant time.
pub const DEEPEST_COMPARED_FIELD: u32 = 6;

/// How many calls of one function with lambdas are compared with each other. That takes quadratic time, and the calls
/// that a proof turns on are among the first.
pub const MOST_PAIRED_CALLS: usize = 32;

/// A filled array of at most this known length is written out, which is exact and needs no fact at each read.
pub const LONGEST_WRITTEN_OUT_ARRAY: usize = 16;

/// Constant strings are joined only below this length, since repeated doubling would exhaust memory.
pub const LONGEST_FOLDED_STRING: usize = 1 << 16;

/// How deep a value that is built to instantiate a quantifier may be. A recursive type may have no finite value at all.
pub const DEEPEST_SAMPLE_VALUE: u32 = 3;

/// A type is searched for refinements through this many of the types inside it, and is then taken to have one. A type
/// whose recursion changes its arguments may hold ever new ones.
pub const MOST_TYPES_SEARCHED: usize = 2_000;

/// A thread's cache of analysed syntax is emptied above this many entries. It keeps that syntax alive, and a language
/// server compiles one program after another.
pub const MOST_CACHED_CODE: usize = 20_000;

/// The work allowed for writing one SMT-LIB script, which polymorphic recursion could keep going.
pub const SMT_LIB_RESOURCES: u64 = 5_000_000;

// ---- Formulas and sorts ----

/// The formulas that there is room for at first, so that a small condition does not grow its table several times.
pub const INITIAL_FORMULA_CAPACITY: usize = 256;

/// A table that lists this many entries at literal numbers is read by a binary search. Z3 copes with fewer stores,
/// and each read of those is one formula.
pub const SHORTEST_SEARCHED_TABLE: usize = 32;

/// The search looks under this many later writes at unknown keys. Every read of any table pays for looking.
pub const MOST_WRITES_OVER_LISTED_TABLE: usize = 8;

/// How many conditionals are lifted out of the operands of a union of maps. Each may double the unions.
pub const DEEPEST_LIFTED_CONDITIONAL: u32 = 5;

/// A call whose body is a match with this many cases is equated with the value of each case by itself. With fewer, one
/// equation is as quick, and is a smaller formula.
pub const FEWEST_CASES_EQUATED_SINGLY: usize = 32;

/// Sums with more terms are left as they are, so that building one term by term takes linear time.
pub const LONGEST_NORMALISED_SUM: usize = 24;

/// The most parts of two sums that are visited to compare them without Z3. Sums share their parts, so written out they
/// can be exponentially long.
pub const LONGEST_COMPARED_SUM: usize = 20_000;

/// Constants with this many bits are not multiplied out, since repeated squaring would exhaust memory.
pub const MOST_FOLDED_BITS: u64 = 1 << 14;

/// Two constructed values are compared field by field only if that visits fewer pairs than this. Values share their
/// parts, so written out they can be exponentially large.
pub const MOST_COMPARED_FIELDS: usize = 256;

/// A data type whose recursion makes its arguments grow has infinitely many sorts, and Z3 needs all the sorts of a data
/// type at once. Fields whose sorts are deeper than this are boxed, which ends the series.
pub const DEEPEST_GROWING_SORT: u32 = 5;

/// Nothing is unfolded at a deeper sort. Only polymorphic recursion makes one, and it would go on without end.
pub const DEEPEST_SORT: u32 = 40;

/// Likewise for the size of a sort when written out, which recursion from `T` to `(T, T)` doubles at each level.
pub const LARGEST_SORT: u32 = 1_000;

// ---- Running inputs ----

/// One made-up input is run for this many units of work, so that testing takes a steady share of a long search.
pub const WORK_PER_GUESS: u64 = 4_000;

/// The made-up inputs that have been run before a condition is left undecided with work to spare. They are its last
/// chance of a verdict.
pub const GUESSES_BEFORE_GIVING_UP: u64 = 2_000;

/// The made-up inputs that have been run before an unconfirmed counterexample is reported. A confirmed one is better,
/// but the verdict is known already.
pub const GUESSES_BEFORE_UNCONFIRMED: u64 = 100;

/// The evaluator's steps for inputs that may well not fail. There are many of those, so each must be cheap.
pub const FUEL_FOR_GUESS: u64 = 5_000;

/// The evaluator's steps for inputs that should fail, and for a condition with no inputs. The verdict hangs on this
/// run.
pub const FUEL_FOR_MODEL: u64 = 5_000_000;

// ---- Reading and shrinking counterexamples ----

/// The most nodes that are read off one model. Its values share their parts, and may be huge once written out.
pub const MOST_MODEL_NODES: usize = 100_000;

/// How deep the functions in a model are read. A function's results may hold functions, without end.
pub const DEEPEST_MODEL_FUNCTION: u32 = 12;

/// The most smaller inputs that are tried for one counterexample. Each is a run of the evaluator.
pub const MOST_SHRINKING_TRIES: usize = 400;

/// How far down a value changes are tried. A change copies all that lies above it, so deep ones are slow.
pub const DEEPEST_SHRINKING: u32 = 24;

/// After 0, 1 and -1, a number is replaced by these with its own sign. Many failures need no more than two or three.
pub const SHRINKING_MAGNITUDES: [u32; 2] = [2, 3];

/// It is then divided by each of these in turn. The first brings a huge number down in few tries.
pub const SHRINKING_DIVISORS: [u32; 2] = [256, 2];

/// A float is rounded to each of these counts of decimals in turn, the easiest to read first.
pub const SHRINKING_DECIMALS: [usize; 3] = [0, 2, 6];

// ---- Making up inputs ----

/// The largest size of the first guess. It grows by one each time that the count of guesses doubles, since most bugs
/// show on small inputs, which are also quick to run.
pub const FIRST_GUESS_SIZE: usize = 2;

/// One guess in this many may have the square of that size, for the bugs that need a long list.
pub const GUESSES_PER_LARGE_GUESS: u64 = 8;

/// One guess in this many has its numbers near one that the condition mentions, since bugs gather at such boundaries.
pub const GUESSES_PER_CENTRED_GUESS: usize = 3;

/// Below this size, such numbers start at one above the boundary, so that small guesses land on both sides of it.
pub const SIZE_FOR_STAYING_BELOW_CENTRE: usize = 8;

/// One integer in this many is the exception: negative, or small in a guess that has a centre. Preconditions often
/// reject negative numbers, so most are not.
pub const INTEGERS_PER_EXCEPTION: usize = 5;

/// One float in this many is from [`EDGE_FLOATS`], and another is negative. The rest are the ordinary ones that get
/// past preconditions.
pub const FLOATS_PER_EDGE_CASE: usize = 4;

/// The floats on which laws of arithmetic fail: NaN, infinities, minus zero, and the tiny and the huge of each width.
pub const EDGE_FLOATS: [f64; 8] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -0.0, 1e-320, 1e-45, 3e38, 1e308];

/// Other floats are multiples of one over this. Binary fractions cannot hold tenths, so they show errors of rounding.
pub const FLOAT_DENOMINATOR: usize = 10;

/// Strings are at most this long. With few possible strings, two in one guess are often equal.
pub const LONGEST_MADE_UP_STRING: usize = 3;

/// Strings are made of this many letters, for the same reason.
pub const LETTERS_IN_MADE_UP_STRINGS: usize = 2;

/// The values of a type variable are numbered up to this, so that equal and distinct ones both come up.
pub const GREATEST_ABSTRACT_VALUE: usize = 3;

/// The most elements of a set, or keys of a map, a bag or a function. A few show most bugs, and each is compared with
/// all the others.
pub const MOST_MADE_UP_KEYS: usize = 4;

/// A bag holds an element at most this often, which is enough to tell it from a set.
pub const GREATEST_MADE_UP_COUNT: usize = 2;

/// Arrays are at most this long, so that a loop over one ends within [`FUEL_FOR_GUESS`].
pub const LONGEST_MADE_UP_ARRAY: usize = 5;

/// An element of a collection, or a result of a function, gets the size of the whole divided by this, so that nested
/// collections stay small.
pub const ELEMENT_SIZE_DIVISOR: usize = 2;

/// A constructor is the most branching of at least this many draws. With one draw, half of all lists would be empty.
pub const LEAST_CONSTRUCTOR_DRAWS: usize = 2;

/// There is one more draw for this many nodes that are left, so that a value tends to reach its size.
pub const NODES_PER_CONSTRUCTOR_DRAW: usize = 4;

/// How many constructors are tried for one node: the drawn one, and the simplest. Trying all would take exponential
/// time on a type that has no small value.
pub const CONSTRUCTORS_TRIED: usize = 2;

/// How deep a value may go on once its size is used up, to reach constructors with no recursive fields.
pub const SPARE_DEPTH: u32 = 6;

// ---- Stacks ----

/// Z3 recurses on the depth of terms, and cannot grow its stack as it goes. This is generous, since only the pages that
/// are touched cost memory.
pub const STACK_FOR_Z3: usize = 256 << 20;

/// Under a limit on memory the whole stack counts, so it gets only one byte in this many.
pub const MEMORY_PER_STACK_BYTE: u64 = 32;

/// A condition starts on a new stack if less than this is left, for the walks over types that do not grow theirs.
pub const LEAST_STACK_FOR_CONDITION: usize = 4 << 20;

/// The size of that stack.
pub const NEW_STACK_FOR_CONDITION: usize = 64 << 20;

/// A recursion over the user's program moves to a new stack if less than this is left. It has to cover all the frames
/// between two such tests.
pub const LEAST_STACK_FOR_RECURSION: usize = 1 << 20;

/// The size of that stack, which is large enough that a new one is seldom needed.
pub const NEW_STACK_FOR_RECURSION: usize = 16 << 20;
