//! The only unsafe code: Z3's C interface, for what the `z3` crate lacks. That is the plain incremental solver,
//! contexts that are not tied to a thread-local, and errors that are values rather than panics.
//!
//! A context here keeps every term alive until it is dropped, so handles need no counting. Safety rests on a handle
//! being used only with the context that made it, while that lives; [`super::Session`] keeps the two together.

use std::ffi::{CStr, CString};
use std::ptr::NonNull;
use std::sync::Mutex;

use z3_sys::*;

use super::watchdog;
use crate::budget::{Budget, Halt};
use crate::error::{DoubtCause, InternalError, Z3Error};

pub type Ast = Z3_ast;
pub type Decl = Z3_func_decl;
pub type SmtSort = Z3_sort;

pub type Nullary = unsafe extern "C" fn(Z3_context) -> Option<Ast>;
pub type Unary = unsafe extern "C" fn(Z3_context, Ast) -> Option<Ast>;
pub type Binary = unsafe extern "C" fn(Z3_context, Ast, Ast) -> Option<Ast>;
pub type Ternary = unsafe extern "C" fn(Z3_context, Ast, Ast, Ast) -> Option<Ast>;
pub type Variadic = unsafe extern "C" fn(Z3_context, u32, *const Ast) -> Option<Ast>;
pub type Indexed = unsafe extern "C" fn(Z3_context, u32, Ast) -> Option<Ast>;
pub type Conversion = unsafe extern "C" fn(Z3_context, Ast, Ast, SmtSort) -> Option<Ast>;
pub type BaseSort = unsafe extern "C" fn(Z3_context) -> Option<SmtSort>;

#[derive(Clone, Debug)]
pub enum Failure {
    Halted(Halt),
    Z3(Z3Error),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Halted(halt)
    }
}

impl From<Failure> for DoubtCause {
    fn from(failure: Failure) -> DoubtCause {
        match failure {
            Failure::Halted(halt) => halt.into(),
            Failure::Z3(error) => DoubtCause::Internal(InternalError::Z3(error)),
        }
    }
}

pub type Made<T = Ast> = Result<T, Failure>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    /// It used up its effort.
    Exhausted,
    /// More effort would not help.
    Incomplete,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// The incremental core.
    Incremental,
    /// The same, with Z3's older arithmetic, which has other strengths.
    OldArithmetic,
    /// Z3's own choice of tactics, for one check with no assumptions.
    Tactics,
    /// The incremental core, kept apart from others because it is given quantifiers.
    Quantifiers,
}

/// A field of a data type that is being declared.
pub enum FieldSort {
    Declared(SmtSort),
    /// The type at this place among those being declared.
    Sibling(usize),
}

pub struct Constructor {
    pub make: Decl,
    pub test: Decl,
    pub fields: Vec<Decl>,
}

#[derive(Clone)]
pub struct Context(z3::Context);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Interrupter(Z3_context);

// SAFETY: Z3 lets any thread interrupt a context. The watchdog holds one only while a check of it runs.
unsafe impl Send for Interrupter {}

impl Interrupter {
    pub fn interrupt(self) {
        unsafe { Z3_interrupt(self.0) }
    }
}

pub fn allocated_bytes() -> u64 {
    unsafe { Z3_get_estimated_alloc_size() }
}

/// The settings that hold for the whole process.
fn prepare() {
    // Paths share their beginnings, which flattening would copy.
    z3::set_global_param("rewriter.flat_and_or", "false");
    // Each context makes tables of many megabytes. Left alone, glibc would return them to the system and fault them
    // in again for the next one, which takes longer than most checks.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 64 << 20);
    }
}

/// Marks the part of this thread's heap where Z3's first tables will lie as fit for huge pages. Faulting them in by
/// small pages takes a good part of a short run.
fn ask_for_huge_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        const HUGE_PAGE: usize = 2 << 20;
        const TABLES: usize = 20 << 20;
        let mut block = std::ptr::null_mut();
        if libc::posix_memalign(&mut block, HUGE_PAGE, TABLES) == 0 {
            libc::madvise(block, TABLES, libc::MADV_HUGEPAGE);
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

impl Context {
    pub fn new() -> Made<Context> {
        static PREPARED: std::sync::Once = std::sync::Once::new();
        thread_local!(static HEAP_PREPARED: () = ask_for_huge_pages());
        PREPARED.call_once(prepare);
        HEAP_PREPARED.with(|()| ());
        let out_of_memory = || Failure::Halted(Halt::Memory);
        unsafe {
            let config = Z3_mk_config().ok_or_else(out_of_memory)?;
            let raw = Z3_mk_context(config);
            Z3_del_config(config);
            let raw = raw.ok_or_else(out_of_memory)?;
            Z3_set_error_handler(raw, None);
            Ok(Context(z3::Context::from_raw(raw)))
        }
    }

    fn raw(&self) -> Z3_context {
        self.0.get_z3_context()
    }

    fn text(&self, text: Z3_string) -> String {
        if text.is_null() { String::new() } else { unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned() }
    }

    fn last_error(&self) -> Made<()> {
        match unsafe { Z3_get_error_code(self.raw()) } {
            ErrorCode::Ok => Ok(()),
            code => {
                let message = self.text(unsafe { Z3_get_error_msg(self.raw(), code) });
                Err(Failure::Z3(Z3Error::Reported { message }))
            }
        }
    }

    fn checked<T>(&self, made: Option<T>) -> Made<T> {
        made.ok_or_else(|| self.last_error().err().unwrap_or(Failure::Z3(Z3Error::NoResult)))
    }

    fn symbol(&self, name: &str) -> Made<Z3_symbol> {
        make!(self, Z3_mk_string_symbol, c_string(name).as_ptr())
    }

    pub fn base_sort(&self, make: BaseSort) -> Made<SmtSort> {
        make!(self, make)
    }

    pub fn bits_sort(&self, width: u32) -> Made<SmtSort> {
        make!(self, Z3_mk_bv_sort, width)
    }

    pub fn table_sort(&self, key: SmtSort, entry: SmtSort) -> Made<SmtSort> {
        make!(self, Z3_mk_array_sort, key, entry)
    }

    pub fn uninterpreted_sort(&self, name: &str) -> Made<SmtSort> {
        make!(self, Z3_mk_uninterpreted_sort, self.symbol(name)?)
    }

    /// Declares data types that may be recursive together. Each has a name, and the fields of each constructor.
    pub fn data_sorts(&self, types: &[(String, Vec<Vec<FieldSort>>)]) -> Made<Vec<(SmtSort, Vec<Constructor>)>> {
        let (mut names, mut lists, mut all) = (Vec::new(), Vec::new(), Vec::new());
        for (name, constructors) in types {
            let first = all.len();
            for (at, fields) in constructors.iter().enumerate() {
                all.push(self.constructor(&format!("{name}.{at}"), fields)?);
            }
            names.push(self.symbol(name)?);
            lists.push(make!(self, Z3_mk_constructor_list, constructors.len() as u32, all[first..].as_ptr())?);
        }
        let mut sorts: Vec<Option<SmtSort>> = vec![None; types.len()];
        let out = sorts.as_mut_ptr().cast();
        unsafe { Z3_mk_datatypes(self.raw(), types.len() as u32, names.as_ptr(), out, lists.as_mut_ptr()) };
        let declared = self.last_error();
        lists.into_iter().for_each(|list| unsafe { Z3_del_constructor_list(self.raw(), list) });
        all.into_iter().for_each(|constructor| unsafe { Z3_del_constructor(self.raw(), constructor) });
        declared?;
        let describe = |(sort, (_, constructors)): (Option<SmtSort>, &(String, Vec<Vec<FieldSort>>))| {
            let sort = self.checked(sort)?;
            let described = (0..).zip(constructors).map(|(at, fields)| self.describe(sort, at, fields.len() as u32));
            Ok((sort, described.collect::<Made<_>>()?))
        };
        sorts.into_iter().zip(types).map(describe).collect()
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
        let (make, test, count) = (self.symbol(name)?, self.symbol(&format!("is-{name}"))?, fields.len() as u32);
        make!(self, Z3_mk_constructor, make, test, count, names.as_ptr(), sorts.as_ptr(), siblings.as_mut_ptr())
    }

    fn describe(&self, sort: SmtSort, at: u32, fields: u32) -> Made<Constructor> {
        let field = |field| make!(self, Z3_get_datatype_sort_constructor_accessor, sort, at, field);
        Ok(Constructor {
            make: make!(self, Z3_get_datatype_sort_constructor, sort, at)?,
            test: make!(self, Z3_get_datatype_sort_recognizer, sort, at)?,
            fields: (0..fields).map(field).collect::<Made<_>>()?,
        })
    }

    pub fn function(&self, number: usize, params: &[SmtSort], result: SmtSort) -> Made<Decl> {
        let name = make!(self, Z3_mk_int_symbol, number as i32)?;
        make!(self, Z3_mk_func_decl, name, params.len() as u32, params.as_ptr(), result)
    }

    /// A recursive function has no meaning until [`Context::define`] gives it one.
    pub fn named_function(&self, name: &str, params: &[SmtSort], result: SmtSort, recursive: bool) -> Made<Decl> {
        let make = if recursive { Z3_mk_rec_func_decl } else { Z3_mk_func_decl };
        make!(self, make, self.symbol(name)?, params.len() as u32, params.as_ptr(), result)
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

    pub fn numeral(&self, digits: &str, sort: SmtSort) -> Made {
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
        let below = make!(self, Z3_mk_bvmul_no_overflow, args[0], args[1], signed)?;
        if signed {
            self.variadic(Z3_mk_and, &[below, self.binary(Z3_mk_bvmul_no_underflow, args)?])
        } else {
            Ok(below)
        }
    }

    pub fn converted(&self, make: Conversion, rounding: Ast, operand: Ast, float: SmtSort) -> Made {
        make!(self, make, rounding, operand, float)
    }

    pub fn decoded(&self, pattern: Ast, float: SmtSort) -> Made {
        make!(self, Z3_mk_fpa_to_fp_bv, pattern, float)
    }

    pub fn truncated(&self, float: Ast, width: u32) -> Made {
        make!(self, Z3_mk_fpa_to_sbv, self.nullary(Z3_mk_fpa_rtz)?, float, width)
    }

    pub fn everywhere(&self, key: SmtSort, entry: Ast) -> Made {
        make!(self, Z3_mk_const_array, key, entry)
    }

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
            let app = Z3_is_app(self.raw(), ast).then(|| Z3_to_app(self.raw(), ast))??;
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

    /// An integer, or a fraction with a slash.
    pub fn as_numeral(&self, ast: Ast) -> Option<String> {
        unsafe { Z3_is_numeral_ast(self.raw(), ast).then(|| self.text(Z3_get_numeral_string(self.raw(), ast))) }
    }

    pub fn as_string(&self, ast: Ast) -> Option<Vec<u32>> {
        unsafe {
            let length = Z3_is_string(self.raw(), ast).then(|| Z3_get_string_length(self.raw(), ast))?;
            let mut characters = vec![0; length as usize];
            Z3_get_string_contents(self.raw(), ast, length, characters.as_mut_ptr());
            Some(characters)
        }
    }
}

pub struct Solver {
    context: Context,
    raw: Z3_solver,
    effort: u32,
    unsent: Vec<(&'static str, Setting)>,
}

enum Setting {
    Flag(bool),
    Number(u32),
}

impl Solver {
    pub fn new(context: &Context, engine: Engine, extensional: bool, seed: u32) -> Made<Solver> {
        let raw = match engine {
            Engine::Incremental | Engine::OldArithmetic | Engine::Quantifiers => make!(context, Z3_mk_simple_solver)?,
            Engine::Tactics => make!(context, Z3_mk_solver)?,
        };
        unsafe { Z3_solver_inc_ref(context.raw(), raw) };
        let mut settings = vec![("ctrl_c", Setting::Flag(false)), ("random_seed", Setting::Number(seed))];
        settings.extend((!extensional).then_some(("array.extensional", Setting::Flag(false))));
        settings.extend((engine == Engine::OldArithmetic).then_some(("arith.solver", Setting::Number(2))));
        Ok(Solver { context: context.clone(), raw, effort: 0, unsent: settings })
    }

    /// Z3 is slow to take settings, so they all go at once.
    fn send_settings(&mut self) -> Made<()> {
        let (context, raw) = (&self.context, self.context.raw());
        let names: Vec<Z3_symbol> = self.unsent.iter().map(|setting| context.symbol(setting.0)).collect::<Made<_>>()?;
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
        let (context, before) = (self.context.raw(), self.resources_used());
        let answer = watchdog::watch(Interrupter(context), budget, || unsafe {
            Z3_solver_check_assumptions(context, self.raw, assumptions.len() as u32, assumptions.as_ptr())
        })?;
        let used = self.resources_used().wrapping_sub(before);
        budget.spend(u64::from(used) + 1);
        Ok(match answer {
            Z3_L_TRUE => Answer::Satisfiable,
            Z3_L_FALSE => Answer::Unsatisfiable,
            _ if used >= effort => Answer::Exhausted,
            _ => Answer::Incomplete,
        })
    }

    /// By the whole context so far, modulo the range of the result.
    fn resources_used(&self) -> u32 {
        // Z3's solver for strings names its statistics in a table that all contexts share, with no lock.
        static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
        let (context, _turn) = (self.context.raw(), ONE_AT_A_TIME.lock());
        unsafe {
            let Some(statistics) = Z3_solver_get_statistics(context, self.raw) else { return 0 };
            Z3_stats_inc_ref(context, statistics);
            let is_count = |at: &u32| CStr::from_ptr(Z3_stats_get_key(context, statistics, *at)) == c"rlimit count";
            let count = (0..Z3_stats_size(context, statistics)).rev().find(is_count).map_or(0, |at| {
                match Z3_stats_is_uint(context, statistics, at) {
                    true => Z3_stats_get_uint_value(context, statistics, at),
                    false => Z3_stats_get_double_value(context, statistics, at) as u64 as u32,
                }
            });
            Z3_stats_dec_ref(context, statistics);
            count
        }
    }

    /// Its declarations and assertions, in SMT-LIB.
    pub fn script(&self) -> String {
        self.context.text(unsafe { Z3_solver_to_string(self.context.raw(), self.raw) })
    }

    pub fn model(&self) -> Option<Model> {
        let raw = unsafe { Z3_solver_get_model(self.context.raw(), self.raw) }?;
        unsafe { Z3_model_inc_ref(self.context.raw(), raw) };
        Some(Model { context: self.context.clone(), raw })
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        unsafe { Z3_solver_dec_ref(self.context.raw(), self.raw) }
    }
}

pub struct Model {
    context: Context,
    raw: Z3_model,
}

impl Model {
    /// Whatever the model leaves open gets some value, which it then keeps.
    pub fn evaluate(&self, ast: Ast) -> Option<Ast> {
        let mut value = NonNull::dangling();
        unsafe { Z3_model_eval(self.context.raw(), self.raw, ast, true, &mut value) }.then_some(value)
    }
}

impl Drop for Model {
    fn drop(&mut self) {
        unsafe { Z3_model_dec_ref(self.context.raw(), self.raw) }
    }
}
