//! Wraps Z3's C interface, and holds the only unsafe code. It is used for what the `z3` crate lacks: the plain
//! incremental solver, contexts that are not tied to a thread-local, and errors that are values rather than panics.
//!
//! A context here keeps every term alive until it is dropped, so handles need no counting. Safety rests on a handle
//! being used only with the context that made it, while that lives; [`super::Translator`] keeps the two together.

use std::ffi::{CStr, CString};
use std::ptr::NonNull;
use std::sync::Mutex;

use z3_sys::*;

use super::config::{Engine, Z3Config};
use super::watchdog;
use crate::budget::{Budget, Halt};
use crate::error::{DoubtCause, InternalError, Z3Error};
#[cfg(all(target_os = "linux", target_env = "gnu"))]
use crate::tuning;

/// A term.
pub type Ast = Z3_ast;
/// A function.
pub type Decl = Z3_func_decl;
pub type Z3Sort = Z3_sort;

// The signatures of Z3's builders, so that one wrapper serves all those of a kind.
pub type Nullary = unsafe extern "C" fn(Z3_context) -> Option<Ast>;
pub type Unary = unsafe extern "C" fn(Z3_context, Ast) -> Option<Ast>;
pub type Binary = unsafe extern "C" fn(Z3_context, Ast, Ast) -> Option<Ast>;
pub type Ternary = unsafe extern "C" fn(Z3_context, Ast, Ast, Ast) -> Option<Ast>;
pub type Variadic = unsafe extern "C" fn(Z3_context, u32, *const Ast) -> Option<Ast>;
pub type Indexed = unsafe extern "C" fn(Z3_context, u32, Ast) -> Option<Ast>;
pub type Conversion = unsafe extern "C" fn(Z3_context, Ast, Ast, Z3Sort) -> Option<Ast>;
pub type BaseSort = unsafe extern "C" fn(Z3_context) -> Option<Z3Sort>;

/// Why a call to Z3 gave no result.
#[derive(Clone, Debug)]
pub enum BackendError {
    Halted(Halt),
    Z3(Z3Error),
}

impl From<Halt> for BackendError {
    fn from(halt: Halt) -> BackendError {
        BackendError::Halted(halt)
    }
}

impl From<BackendError> for DoubtCause {
    fn from(error: BackendError) -> DoubtCause {
        match error {
            BackendError::Halted(halt) => halt.into(),
            BackendError::Z3(error) => DoubtCause::Internal(InternalError::Z3(error)),
        }
    }
}

/// What Z3 was asked to make, or why it did not.
pub type Made<T = Ast> = Result<T, BackendError>;

/// The result of one check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    /// Z3 used up the effort that the check was given.
    Exhausted,
    /// Z3 gave up early, so more effort would not help.
    Incomplete,
}

/// A data type to be declared.
pub struct DataSortShape {
    pub name: String,
    /// The fields of each constructor.
    pub constructors: Vec<Vec<FieldSort>>,
}

/// A field of a data type that is being declared.
pub enum FieldSort {
    Declared(Z3Sort),
    /// The type at this place among those being declared.
    Sibling(usize),
}

/// The functions that Z3 declares for one constructor.
pub struct ConstructorDecls {
    pub make: Decl,
    pub test: Decl,
    pub fields: Vec<Decl>,
}

/// A context of Z3. Its clones share it, and it is deleted with the last of them.
#[derive(Clone)]
pub struct Z3Context(z3::Context);

/// Lets another thread stop the check that runs in a context.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Interrupter(Z3_context);

// SAFETY: Z3 lets any thread interrupt a context. The watchdog holds one only while a check of it runs.
unsafe impl Send for Interrupter {}

impl Interrupter {
    pub fn interrupt(self) {
        unsafe { Z3_interrupt(self.0) }
    }
}

/// What Z3 holds over all contexts and threads, by its own estimate.
pub fn allocated_bytes() -> u64 {
    unsafe { Z3_get_estimated_alloc_size() }
}

/// Makes the settings that hold for the whole process.
fn prepare() {
    // Paths share their beginnings, which flattening would copy.
    z3::set_global_param("rewriter.flat_and_or", "false");
    // Left alone, glibc would return the tables of each context to the system, and fault them in again for the next.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, tuning::LARGEST_HEAP_BLOCK);
        libc::mallopt(libc::M_TRIM_THRESHOLD, tuning::KEPT_FREE_HEAP);
    }
}

/// Marks the part of this thread's heap where Z3's first tables will lie as fit for huge pages. Faulting them in by
/// small pages takes a good part of a short run.
fn ask_for_huge_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        const HUGE_PAGE: usize = 2 << 20;
        let mut block = std::ptr::null_mut();
        if libc::posix_memalign(&mut block, HUGE_PAGE, tuning::HUGE_PAGE_BYTES_PER_THREAD) == 0 {
            libc::madvise(block, tuning::HUGE_PAGE_BYTES_PER_THREAD, libc::MADV_HUGEPAGE);
            libc::free(block);
        }
    }
}

fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "")).unwrap_or_default()
}

/// Calls a function of Z3 on the context, and turns a null result into the context's error.
macro_rules! make {
    ($context:expr, $function:expr $(, $arg:expr)*) => {
        $context.checked(unsafe { $function($context.raw() $(, $arg)*) })
    };
}

impl Z3Context {
    pub fn new() -> Made<Z3Context> {
        static PREPARED: std::sync::Once = std::sync::Once::new();
        thread_local!(static HEAP_PREPARED: () = ask_for_huge_pages());
        PREPARED.call_once(prepare);
        HEAP_PREPARED.with(|()| ());
        let out_of_memory = || BackendError::Halted(Halt::Memory);
        unsafe {
            let config = Z3_mk_config().ok_or_else(out_of_memory)?;
            let raw = Z3_mk_context(config);
            Z3_del_config(config);
            let raw = raw.ok_or_else(out_of_memory)?;
            Z3_set_error_handler(raw, None);
            Ok(Z3Context(z3::Context::from_raw(raw)))
        }
    }

    fn raw(&self) -> Z3_context {
        self.0.get_z3_context()
    }

    fn text(&self, text: Z3_string) -> String {
        if text.is_null() { String::new() } else { unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned() }
    }

    fn last_error(&self) -> Made<()> {
        let code = unsafe { Z3_get_error_code(self.raw()) };
        if code == ErrorCode::Ok {
            return Ok(());
        }
        let message = self.text(unsafe { Z3_get_error_msg(self.raw(), code) });
        Err(BackendError::Z3(Z3Error::Reported { message }))
    }

    fn checked<T>(&self, made: Option<T>) -> Made<T> {
        if let Some(made) = made {
            return Ok(made);
        }
        self.last_error()?;
        Err(BackendError::Z3(Z3Error::NoResult))
    }

    fn symbol(&self, name: &str) -> Made<Z3_symbol> {
        make!(self, Z3_mk_string_symbol, c_string(name).as_ptr())
    }

    pub fn base_sort(&self, make: BaseSort) -> Made<Z3Sort> {
        make!(self, make)
    }

    pub fn bits_sort(&self, width: u32) -> Made<Z3Sort> {
        make!(self, Z3_mk_bv_sort, width)
    }

    pub fn table_sort(&self, key: Z3Sort, entry: Z3Sort) -> Made<Z3Sort> {
        make!(self, Z3_mk_array_sort, key, entry)
    }

    pub fn uninterpreted_sort(&self, name: &str) -> Made<Z3Sort> {
        make!(self, Z3_mk_uninterpreted_sort, self.symbol(name)?)
    }

    /// Declares data types that may be recursive together, and gives the sort and the constructors of each.
    pub fn data_sorts(&self, shapes: &[DataSortShape]) -> Made<Vec<(Z3Sort, Vec<ConstructorDecls>)>> {
        let mut names = Vec::new();
        let mut lists = Vec::new();
        let mut all_constructors = Vec::new();
        for DataSortShape { name, constructors } in shapes {
            let first = all_constructors.len();
            for (at, fields) in constructors.iter().enumerate() {
                all_constructors.push(self.constructor(&format!("{name}.{at}"), fields)?);
            }
            names.push(self.symbol(name)?);
            let own = &all_constructors[first..];
            lists.push(make!(self, Z3_mk_constructor_list, own.len() as u32, own.as_ptr())?);
        }
        let mut sorts: Vec<Option<Z3Sort>> = vec![None; shapes.len()];
        let out = sorts.as_mut_ptr().cast();
        unsafe { Z3_mk_datatypes(self.raw(), shapes.len() as u32, names.as_ptr(), out, lists.as_mut_ptr()) };
        // The next call to Z3 clears the error.
        let outcome = self.last_error();
        for list in lists {
            unsafe { Z3_del_constructor_list(self.raw(), list) };
        }
        for constructor in all_constructors {
            unsafe { Z3_del_constructor(self.raw(), constructor) };
        }
        outcome?;

        let mut declared = Vec::new();
        for (sort, shape) in sorts.into_iter().zip(shapes) {
            let sort = self.checked(sort)?;
            let mut constructors = Vec::new();
            for (at, fields) in shape.constructors.iter().enumerate() {
                constructors.push(self.constructor_decls(sort, at as u32, fields.len() as u32)?);
            }
            declared.push((sort, constructors));
        }
        Ok(declared)
    }

    fn constructor(&self, name: &str, fields: &[FieldSort]) -> Made<Z3_constructor> {
        let names: Vec<_> = (0..fields.len()).map(|at| self.symbol(&format!("{name}.{at}"))).collect::<Made<_>>()?;
        let (sorts, mut siblings): (Vec<_>, Vec<_>) = fields
            .iter()
            .map(|field| match field {
                FieldSort::Declared(sort) => (Some(*sort), 0),
                FieldSort::Sibling(at) => (None, *at as u32),
            })
            .unzip();
        let make = self.symbol(name)?;
        let test = self.symbol(&format!("is-{name}"))?;
        let count = fields.len() as u32;
        make!(self, Z3_mk_constructor, make, test, count, names.as_ptr(), sorts.as_ptr(), siblings.as_mut_ptr())
    }

    fn constructor_decls(&self, sort: Z3Sort, at: u32, fields: u32) -> Made<ConstructorDecls> {
        let field = |field| make!(self, Z3_get_datatype_sort_constructor_accessor, sort, at, field);
        Ok(ConstructorDecls {
            make: make!(self, Z3_get_datatype_sort_constructor, sort, at)?,
            test: make!(self, Z3_get_datatype_sort_recognizer, sort, at)?,
            fields: (0..fields).map(field).collect::<Made<_>>()?,
        })
    }

    /// An uninterpreted function, which has a number for its name.
    pub fn function(&self, number: usize, params: &[Z3Sort], result: Z3Sort) -> Made<Decl> {
        let name = make!(self, Z3_mk_int_symbol, number as i32)?;
        make!(self, Z3_mk_func_decl, name, params.len() as u32, params.as_ptr(), result)
    }

    pub fn named_function(&self, name: &str, params: &[Z3Sort], result: Z3Sort) -> Made<Decl> {
        make!(self, Z3_mk_func_decl, self.symbol(name)?, params.len() as u32, params.as_ptr(), result)
    }

    /// A function that has no meaning until [`Z3Context::define`] gives it one.
    pub fn recursive_function(&self, name: &str, params: &[Z3Sort], result: Z3Sort) -> Made<Decl> {
        make!(self, Z3_mk_rec_func_decl, self.symbol(name)?, params.len() as u32, params.as_ptr(), result)
    }

    pub fn define(&self, function: Decl, params: &mut [Ast], body: Ast) -> Made<()> {
        unsafe { Z3_add_rec_def(self.raw(), function, params.len() as u32, params.as_mut_ptr(), body) };
        self.last_error()
    }

    pub fn apply(&self, function: Decl, args: &[Ast]) -> Made {
        make!(self, Z3_mk_app, function, args.len() as u32, args.as_ptr())
    }

    pub fn boolean(&self, value: bool) -> Made {
        if value { make!(self, Z3_mk_true) } else { make!(self, Z3_mk_false) }
    }

    pub fn numeral(&self, digits: &str, sort: Z3Sort) -> Made {
        make!(self, Z3_mk_numeral, c_string(digits).as_ptr(), sort)
    }

    pub fn string(&self, units: &[u16]) -> Made {
        let units: Vec<u32> = units.iter().map(|unit| u32::from(*unit)).collect();
        make!(self, Z3_mk_u32string, units.len() as u32, units.as_ptr())
    }

    pub fn nullary(&self, make: Nullary) -> Made {
        make!(self, make)
    }

    pub fn unary(&self, make: Unary, operand: Ast) -> Made {
        make!(self, make, operand)
    }

    pub fn binary(&self, make: Binary, args: &[Ast]) -> Made {
        make!(self, make, args[0], args[1])
    }

    pub fn ternary(&self, make: Ternary, args: &[Ast]) -> Made {
        make!(self, make, args[0], args[1], args[2])
    }

    pub fn variadic(&self, make: Variadic, args: &[Ast]) -> Made {
        make!(self, make, args.len() as u32, args.as_ptr())
    }

    pub fn indexed(&self, make: Indexed, index: u32, operand: Ast) -> Made {
        make!(self, make, index, operand)
    }

    pub fn low_bits(&self, width: u32, operand: Ast) -> Made {
        make!(self, Z3_mk_extract, width - 1, 0, operand)
    }

    pub fn bits_to_int(&self, operand: Ast, signed: bool) -> Made {
        make!(self, Z3_mk_bv2int, operand, signed)
    }

    pub fn product_fits(&self, args: &[Ast], signed: bool) -> Made {
        let is_not_high = make!(self, Z3_mk_bvmul_no_overflow, args[0], args[1], signed)?;
        if signed {
            self.variadic(Z3_mk_and, &[is_not_high, self.binary(Z3_mk_bvmul_no_underflow, args)?])
        } else {
            Ok(is_not_high)
        }
    }

    /// A number of another sort, rounded to a float.
    pub fn converted(&self, make: Conversion, rounding: Ast, operand: Ast, float: Z3Sort) -> Made {
        make!(self, make, rounding, operand, float)
    }

    /// The float that has these bits.
    pub fn decoded(&self, pattern: Ast, float: Z3Sort) -> Made {
        make!(self, Z3_mk_fpa_to_fp_bv, pattern, float)
    }

    /// A float rounded towards zero, as a signed bit-vector.
    pub fn truncated(&self, float: Ast, width: u32) -> Made {
        make!(self, Z3_mk_fpa_to_sbv, self.nullary(Z3_mk_fpa_rtz)?, float, width)
    }

    pub fn constant_table(&self, key: Z3Sort, entry: Ast) -> Made {
        make!(self, Z3_mk_const_array, key, entry)
    }

    /// The table that holds, at each key, what `function` makes of the entries of `tables` there.
    pub fn pointwise(&self, function: Decl, tables: &[Ast]) -> Made {
        make!(self, Z3_mk_map, function, tables.len() as u32, tables.as_ptr())
    }

    pub fn for_all(&self, constants: &[Ast], body: Ast) -> Made {
        let bound: Vec<Z3_app> = constants.iter().map(|ast| make!(self, Z3_to_app, *ast)).collect::<Made<_>>()?;
        make!(self, Z3_mk_forall_const, 0, bound.len() as u32, bound.as_ptr(), 0, std::ptr::null(), body)
    }

    /// The function and the arguments, if the term is an application.
    pub fn split(&self, ast: Ast) -> Option<(Decl, Vec<Ast>)> {
        unsafe {
            if !Z3_is_app(self.raw(), ast) {
                return None;
            }
            let app = Z3_to_app(self.raw(), ast)?;
            let args = (0..Z3_get_app_num_args(self.raw(), app)).map(|at| Z3_get_app_arg(self.raw(), app, at));
            Some((Z3_get_app_decl(self.raw(), app)?, args.collect::<Option<_>>()?))
        }
    }

    pub fn is_store(&self, function: Decl) -> bool {
        unsafe { Z3_get_decl_kind(self.raw(), function) == DeclKind::Store }
    }

    pub fn as_bool(&self, ast: Ast) -> Option<bool> {
        match unsafe { Z3_get_bool_value(self.raw(), ast) } {
            Z3_L_UNDEF => None,
            value => Some(value == Z3_L_TRUE),
        }
    }

    /// The text of a number, such as `-3` or `7/2`.
    pub fn as_numeral(&self, ast: Ast) -> Option<String> {
        unsafe { Z3_is_numeral_ast(self.raw(), ast).then(|| self.text(Z3_get_numeral_string(self.raw(), ast))) }
    }

    pub fn as_string(&self, ast: Ast) -> Option<Vec<u32>> {
        unsafe {
            if !Z3_is_string(self.raw(), ast) {
                return None;
            }
            let length = Z3_get_string_length(self.raw(), ast);
            let mut characters = vec![0; length as usize];
            Z3_get_string_contents(self.raw(), ast, length, characters.as_mut_ptr());
            Some(characters)
        }
    }
}

/// A set of asserted terms, which can be checked and added to again and again.
pub struct Z3Solver {
    context: Z3Context,
    raw: Z3_solver,
    /// The bound on each check that Z3 was last sent.
    effort: u32,
    /// The settings that are to go with the next such bound.
    unsent: Vec<(&'static str, Setting)>,
}

/// Z3's number for its older solver of arithmetic.
const SIMPLEX_ARITHMETIC: u32 = 2;

enum Setting {
    Flag(bool),
    Number(u32),
}

impl Z3Solver {
    pub fn new(context: &Z3Context, config: Z3Config, seed: u32) -> Made<Z3Solver> {
        let raw = match config.engine {
            Engine::Incremental | Engine::OldArithmetic | Engine::Quantifiers => make!(context, Z3_mk_simple_solver)?,
            Engine::Tactics => make!(context, Z3_mk_solver)?,
        };
        unsafe { Z3_solver_inc_ref(context.raw(), raw) };
        let mut settings = vec![("ctrl_c", Setting::Flag(false)), ("random_seed", Setting::Number(seed))];
        if !config.extensional {
            settings.push(("array.extensional", Setting::Flag(false)));
        }
        if config.engine == Engine::OldArithmetic {
            settings.push(("arith.solver", Setting::Number(SIMPLEX_ARITHMETIC)));
        }
        Ok(Z3Solver { context: context.clone(), raw, effort: 0, unsent: settings })
    }

    /// Z3 is slow to take settings, so they all go at once.
    fn send_settings(&mut self) -> Made<()> {
        let context = &self.context;
        let raw = context.raw();
        let names: Vec<Z3_symbol> = self.unsent.iter().map(|(name, _)| context.symbol(name)).collect::<Made<_>>()?;
        let params = make!(context, Z3_mk_params)?;
        unsafe {
            Z3_params_inc_ref(raw, params);
            for (name, (_, value)) in names.into_iter().zip(self.unsent.drain(..)) {
                match value {
                    Setting::Flag(value) => Z3_params_set_bool(raw, params, name, value),
                    Setting::Number(value) => Z3_params_set_uint(raw, params, name, value),
                }
            }
            Z3_solver_set_params(raw, self.raw, params);
            let outcome = context.last_error();
            Z3_params_dec_ref(raw, params);
            outcome
        }
    }

    pub fn assert(&self, fact: Ast) -> Made<()> {
        unsafe { Z3_solver_assert(self.context.raw(), self.raw, fact) };
        self.context.last_error()
    }

    /// Spends at most `effort` of Z3's resource units, and charges the budget for what it spends.
    pub fn check(&mut self, assumptions: &[Ast], effort: u64, budget: &Budget) -> Made<Answer> {
        budget.check()?;
        let effort = effort.min(budget.remaining()).try_into().unwrap_or(u32::MAX);
        if effort != self.effort {
            self.unsent.push(("rlimit", Setting::Number(effort)));
            self.send_settings()?;
            self.effort = effort;
        }
        let context = self.context.raw();
        let before = self.resources_used();
        let answer = watchdog::watch(Interrupter(context), budget, || unsafe {
            Z3_solver_check_assumptions(context, self.raw, assumptions.len() as u32, assumptions.as_ptr())
        })?;
        let used = self.resources_used().wrapping_sub(before);
        // Every check costs something, so that a search cannot go on for ever within a limit.
        budget.spend(u64::from(used) + 1);
        Ok(match answer {
            Z3_L_TRUE => Answer::Satisfiable,
            Z3_L_FALSE => Answer::Unsatisfiable,
            _ if used >= effort => Answer::Exhausted,
            _ => Answer::Incomplete,
        })
    }

    /// The resource units that the whole context has used so far. The count wraps.
    fn resources_used(&self) -> u32 {
        // Z3's solver for strings names its statistics in a table that all contexts share, with no lock.
        static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
        let _turn = ONE_AT_A_TIME.lock();
        let context = self.context.raw();
        unsafe {
            let Some(statistics) = Z3_solver_get_statistics(context, self.raw) else { return 0 };
            Z3_stats_inc_ref(context, statistics);
            let is_count = |at: &u32| CStr::from_ptr(Z3_stats_get_key(context, statistics, *at)) == c"rlimit count";
            let count = match (0..Z3_stats_size(context, statistics)).rev().find(is_count) {
                Some(at) if Z3_stats_is_uint(context, statistics, at) => {
                    Z3_stats_get_uint_value(context, statistics, at)
                }
                Some(at) => Z3_stats_get_double_value(context, statistics, at) as u64 as u32,
                None => 0,
            };
            Z3_stats_dec_ref(context, statistics);
            count
        }
    }

    /// Its declarations and assertions, in SMT-LIB.
    pub fn script(&self) -> String {
        self.context.text(unsafe { Z3_solver_to_string(self.context.raw(), self.raw) })
    }

    pub fn model(&self) -> Option<Z3Model> {
        let raw = unsafe { Z3_solver_get_model(self.context.raw(), self.raw) }?;
        unsafe { Z3_model_inc_ref(self.context.raw(), raw) };
        Some(Z3Model { context: self.context.clone(), raw })
    }
}

impl Drop for Z3Solver {
    fn drop(&mut self) {
        unsafe { Z3_solver_dec_ref(self.context.raw(), self.raw) }
    }
}

/// Values for the uninterpreted symbols, under which the terms of a check are true.
pub struct Z3Model {
    context: Z3Context,
    raw: Z3_model,
}

impl Z3Model {
    /// Whatever the model leaves open gets some value, which it then keeps.
    pub fn evaluate(&self, ast: Ast) -> Option<Ast> {
        let mut value = NonNull::dangling();
        let succeeded = unsafe { Z3_model_eval(self.context.raw(), self.raw, ast, true, &mut value) };
        succeeded.then_some(value)
    }
}

impl Drop for Z3Model {
    fn drop(&mut self) {
        unsafe { Z3_model_dec_ref(self.context.raw(), self.raw) }
    }
}
