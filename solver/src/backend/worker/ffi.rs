//! Adds to the `z3` crate what it lacks, through Z3's C interface.
//!
//! Terms are the crate's, and so is every operation on a term that the crate runs in that term's context. But it has no
//! plain incremental solver, and it makes sorts, functions, literals and sums only in a context of its own for each
//! thread, which would double the time that a worker takes to start. So those are made here, and **nothing of the
//! crate's that takes no term or context may be called**: its result would belong to another context.
//!
//! Safety rests on three things. A term keeps its context alive, and every other handle borrows it. A context keeps all
//! that it has made until it is dropped, so sorts and functions need no counting. And a thread has one context at a
//! time, so handles cannot be mixed.

use std::cell::Cell;
use std::ffi::{CStr, CString};
use std::marker::PhantomData;
use std::ptr::NonNull;
use std::sync::{Mutex, Once};

use ferritic_systemfr::syntax::FloatType;
use z3::ast::{Ast, BV, Bool, Dynamic, Float, RoundingMode};
use z3_sys::*;

use crate::backend::config::{Engine, Z3Config};
use crate::backend::protocol::Answer;
use crate::error::Z3Error;

/// What Z3 was asked to make, or why it did not.
pub type Made<T = Dynamic> = Result<T, Z3Error>;

/// A handle into the context that `'c` borrows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Handle<'c, T>(T, PhantomData<&'c Z3Context>);

pub type Z3Sort<'c> = Handle<'c, Z3_sort>;
/// A function.
pub type Decl<'c> = Handle<'c, Z3_func_decl>;

#[derive(Clone, Copy)]
pub enum BaseSort {
    Bool,
    Int,
    Real,
    String,
    Float(FloatType),
    /// Bit-vectors of this width.
    Bits(u32),
}

/// The operators that take any number of operands, and give a result of their sort.
#[derive(Clone, Copy)]
pub enum Variadic {
    And,
    Or,
    Add,
    Subtract,
    Multiply,
    Concatenate,
    Union,
    Intersection,
}

#[derive(Clone, Copy)]
pub enum Rounding {
    ToNearest,
    Down,
    Up,
    TowardsZero,
}

/// What is converted to a float.
#[derive(Clone, Copy)]
pub enum Conversion {
    Float,
    Signed,
    Unsigned,
}

/// A data type to be declared.
pub struct DataSortShape<'c> {
    pub name: String,
    /// The fields of each constructor.
    pub constructors: Vec<Vec<FieldSort<'c>>>,
}

/// A field of a data type that is being declared.
pub enum FieldSort<'c> {
    Declared(Z3Sort<'c>),
    /// The type at this place among those being declared.
    Sibling(usize),
}

/// The functions that Z3 declares for one constructor.
pub struct ConstructorDecls<'c> {
    pub make: Decl<'c>,
    pub test: Decl<'c>,
    pub fields: Vec<Decl<'c>>,
}

/// A term as one of the crate's sorted types.
pub fn typed<T: TryFrom<Dynamic>>(term: &Dynamic) -> Made<T> {
    T::try_from(term.clone()).map_err(|_| Z3Error::WrongSort)
}

/// Applies one of the crate's operations to the first term.
pub fn unary<T: TryFrom<Dynamic>, R: Into<Dynamic>>(args: &[Dynamic], make: impl FnOnce(&T) -> R) -> Made {
    Ok(make(&typed(&args[0])?).into())
}

/// Applies one of the crate's operations to the first two terms.
pub fn binary<T: TryFrom<Dynamic>, R: Into<Dynamic>>(args: &[Dynamic], make: impl FnOnce(&T, T) -> R) -> Made {
    Ok(make(&typed(&args[0])?, typed(&args[1])?).into())
}

fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "")).unwrap_or_default()
}

fn raw_terms(terms: &[impl Ast]) -> Vec<Z3_ast> {
    terms.iter().map(Ast::get_z3_ast).collect()
}

fn raw_sorts(sorts: &[Z3Sort]) -> Vec<Z3_sort> {
    sorts.iter().map(|sort| sort.0).collect()
}

/// Calls a function of Z3 on the context, and turns a null result into the context's error.
macro_rules! make {
    ($context:expr, $function:expr $(, $arg:expr)*) => {
        $context.checked(unsafe { $function($context.raw() $(, $arg)*) })
    };
}

pub struct Z3Context {
    context: z3::Context,
    numbers_given: Cell<u32>,
}

impl Z3Context {
    pub fn new() -> Made<Z3Context> {
        static PREPARED: Once = Once::new();
        PREPARED.call_once(|| {
            // Paths share their beginnings, which flattening would copy.
            z3::set_global_param("rewriter.flat_and_or", "false");
            // A character is then what it is on the JVM: any 16 bits.
            z3::set_global_param("encoding", "bmp");
        });
        unsafe {
            let config = Z3_mk_config().ok_or(Z3Error::OutOfMemory)?;
            let raw = Z3_mk_context(config);
            Z3_del_config(config);
            let raw = raw.ok_or(Z3Error::OutOfMemory)?;
            Z3_set_error_handler(raw, None);
            Ok(Z3Context { context: z3::Context::from_raw(raw), numbers_given: Cell::new(0) })
        }
    }

    /// A number for names that must differ within the context.
    pub fn fresh_number(&self) -> u32 {
        self.numbers_given.replace(self.numbers_given.get() + 1)
    }

    fn raw(&self) -> Z3_context {
        self.context.get_z3_context()
    }

    fn text(&self, text: Z3_string) -> String {
        if text.is_null() { String::new() } else { unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned() }
    }

    fn last_error(&self) -> Made<()> {
        let code = unsafe { Z3_get_error_code(self.raw()) };
        if code == ErrorCode::Ok {
            return Ok(());
        }
        if code == ErrorCode::MemoutFail {
            return Err(Z3Error::OutOfMemory);
        }
        Err(Z3Error::Reported { message: self.text(unsafe { Z3_get_error_msg(self.raw(), code) }) })
    }

    fn checked<T>(&self, made: Option<T>) -> Made<T> {
        if let Some(made) = made {
            return Ok(made);
        }
        self.last_error()?;
        Err(Z3Error::NoResult)
    }

    fn handle<T>(&self, made: Made<T>) -> Made<Handle<'_, T>> {
        made.map(|raw| Handle(raw, PhantomData))
    }

    /// If `T` is not of the term's sort, Z3 refuses what is then built from it.
    fn term<T: Ast>(&self, made: Made<Z3_ast>) -> Made<T> {
        made.map(|raw| unsafe { T::wrap(&self.context, raw) })
    }

    fn symbol(&self, name: &str) -> Made<Z3_symbol> {
        make!(self, Z3_mk_string_symbol, c_string(name).as_ptr())
    }

    pub fn base_sort(&self, sort: BaseSort) -> Made<Z3Sort<'_>> {
        self.handle(match sort {
            BaseSort::Bool => make!(self, Z3_mk_bool_sort),
            BaseSort::Int => make!(self, Z3_mk_int_sort),
            BaseSort::Real => make!(self, Z3_mk_real_sort),
            BaseSort::String => make!(self, Z3_mk_string_sort),
            BaseSort::Float(FloatType::F32) => make!(self, Z3_mk_fpa_sort_32),
            BaseSort::Float(FloatType::F64) => make!(self, Z3_mk_fpa_sort_64),
            BaseSort::Bits(width) => make!(self, Z3_mk_bv_sort, width),
        })
    }

    pub fn table_sort(&self, key: Z3Sort, entry: Z3Sort) -> Made<Z3Sort<'_>> {
        self.handle(make!(self, Z3_mk_array_sort, key.0, entry.0))
    }

    pub fn uninterpreted_sort(&self, name: &str) -> Made<Z3Sort<'_>> {
        self.handle(make!(self, Z3_mk_uninterpreted_sort, self.symbol(name)?))
    }

    /// Declares data types that may be recursive together, and gives the sort and the constructors of each.
    pub fn data_sorts(&self, shapes: &[DataSortShape]) -> Made<Vec<(Z3Sort<'_>, Vec<ConstructorDecls<'_>>)>> {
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
        let mut sorts: Vec<Option<Z3_sort>> = vec![None; shapes.len()];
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
            let sort = self.handle(self.checked(sort))?;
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
                FieldSort::Declared(sort) => (Some(sort.0), 0),
                FieldSort::Sibling(at) => (None, *at as u32),
            })
            .unzip();
        let make = self.symbol(name)?;
        let test = self.symbol(&format!("is-{name}"))?;
        let count = fields.len() as u32;
        make!(self, Z3_mk_constructor, make, test, count, names.as_ptr(), sorts.as_ptr(), siblings.as_mut_ptr())
    }

    fn constructor_decls(&self, sort: Z3Sort, at: u32, fields: u32) -> Made<ConstructorDecls<'_>> {
        let field = |field| self.handle(make!(self, Z3_get_datatype_sort_constructor_accessor, sort.0, at, field));
        Ok(ConstructorDecls {
            make: self.handle(make!(self, Z3_get_datatype_sort_constructor, sort.0, at))?,
            test: self.handle(make!(self, Z3_get_datatype_sort_recognizer, sort.0, at))?,
            fields: (0..fields).map(field).collect::<Made<_>>()?,
        })
    }

    /// An uninterpreted function, which has a number for its name.
    pub fn function(&self, number: usize, params: &[Z3Sort], result: Z3Sort) -> Made<Decl<'_>> {
        // Z3 refuses a number that is too large.
        self.function_with(make!(self, Z3_mk_int_symbol, number.try_into().unwrap_or(i32::MAX))?, params, result)
    }

    pub fn named_function(&self, name: &str, params: &[Z3Sort], result: Z3Sort) -> Made<Decl<'_>> {
        self.function_with(self.symbol(name)?, params, result)
    }

    fn function_with(&self, name: Z3_symbol, params: &[Z3Sort], result: Z3Sort) -> Made<Decl<'_>> {
        self.handle(make!(self, Z3_mk_func_decl, name, params.len() as u32, raw_sorts(params).as_ptr(), result.0))
    }

    /// A function that has no meaning until [`Z3Context::define`] gives it one.
    pub fn recursive_function(&self, name: &str, params: &[Z3Sort], result: Z3Sort) -> Made<Decl<'_>> {
        let name = self.symbol(name)?;
        self.handle(make!(self, Z3_mk_rec_func_decl, name, params.len() as u32, raw_sorts(params).as_ptr(), result.0))
    }

    pub fn define(&self, function: Decl, params: &[Dynamic], body: &Dynamic) -> Made<()> {
        let mut params = raw_terms(params);
        unsafe { Z3_add_rec_def(self.raw(), function.0, params.len() as u32, params.as_mut_ptr(), body.get_z3_ast()) };
        self.last_error()
    }

    pub fn apply(&self, function: Decl, args: &[Dynamic]) -> Made {
        self.term(make!(self, Z3_mk_app, function.0, args.len() as u32, raw_terms(args).as_ptr()))
    }

    /// The function that a term applies.
    pub fn head(&self, term: &Dynamic) -> Made<Decl<'_>> {
        if !term.is_app() {
            return Err(Z3Error::NoApplication);
        }
        let application = make!(self, Z3_to_app, term.get_z3_ast())?;
        self.handle(make!(self, Z3_get_app_decl, application))
    }

    pub fn boolean(&self, value: bool) -> Made<Bool> {
        self.term(if value { make!(self, Z3_mk_true) } else { make!(self, Z3_mk_false) })
    }

    pub fn numeral<T: Ast>(&self, digits: &str, sort: Z3Sort) -> Made<T> {
        self.term(make!(self, Z3_mk_numeral, c_string(digits).as_ptr(), sort.0))
    }

    pub fn string(&self, units: &[u16]) -> Made {
        let units: Vec<u32> = units.iter().map(|unit| u32::from(*unit)).collect();
        self.term(make!(self, Z3_mk_u32string, units.len() as u32, units.as_ptr()))
    }

    pub fn code_of_string(&self, string: &Dynamic) -> Made {
        self.term(make!(self, Z3_mk_string_to_code, string.get_z3_ast()))
    }

    pub fn string_of_code(&self, code: &Dynamic) -> Made {
        self.term(make!(self, Z3_mk_string_from_code, code.get_z3_ast()))
    }

    pub fn variadic<T: Ast>(&self, operator: Variadic, args: &[T]) -> Made<T> {
        let make = match operator {
            Variadic::And => Z3_mk_and,
            Variadic::Or => Z3_mk_or,
            Variadic::Add => Z3_mk_add,
            Variadic::Subtract => Z3_mk_sub,
            Variadic::Multiply => Z3_mk_mul,
            Variadic::Concatenate => Z3_mk_seq_concat,
            Variadic::Union => Z3_mk_set_union,
            Variadic::Intersection => Z3_mk_set_intersect,
        };
        self.term(make!(self, make, args.len() as u32, raw_terms(args).as_ptr()))
    }

    pub fn rounding(&self, rounding: Rounding) -> Made<RoundingMode> {
        self.term(match rounding {
            Rounding::ToNearest => make!(self, Z3_mk_fpa_rne),
            Rounding::Down => make!(self, Z3_mk_fpa_rtn),
            Rounding::Up => make!(self, Z3_mk_fpa_rtp),
            Rounding::TowardsZero => make!(self, Z3_mk_fpa_rtz),
        })
    }

    /// A number of another sort, rounded to a float.
    pub fn converted(&self, from: Conversion, rounding: &RoundingMode, operand: &Dynamic, float: Z3Sort) -> Made {
        let make = match from {
            Conversion::Float => Z3_mk_fpa_to_fp_float,
            Conversion::Signed => Z3_mk_fpa_to_fp_signed,
            Conversion::Unsigned => Z3_mk_fpa_to_fp_unsigned,
        };
        self.term(make!(self, make, rounding.get_z3_ast(), operand.get_z3_ast(), float.0))
    }

    /// The float that has these bits.
    pub fn decoded(&self, pattern: &BV, float: Z3Sort) -> Made<Float> {
        self.term(make!(self, Z3_mk_fpa_to_fp_bv, pattern.get_z3_ast(), float.0))
    }

    pub fn constant_table(&self, key: Z3Sort, entry: &Dynamic) -> Made {
        self.term(make!(self, Z3_mk_const_array, key.0, entry.get_z3_ast()))
    }

    /// The table that holds, at each key, what `function` makes of the entries of `tables` there.
    pub fn pointwise(&self, function: Decl, tables: &[Dynamic]) -> Made {
        self.term(make!(self, Z3_mk_map, function.0, tables.len() as u32, raw_terms(tables).as_ptr()))
    }

    pub fn for_all(&self, constants: &[Dynamic], body: &Dynamic) -> Made {
        let bound = constants.iter().map(|constant| make!(self, Z3_to_app, constant.get_z3_ast()));
        let (bound, body) = (bound.collect::<Made<Vec<Z3_app>>>()?, body.get_z3_ast());
        self.term(make!(self, Z3_mk_forall_const, 0, bound.len() as u32, bound.as_ptr(), 0, std::ptr::null(), body))
    }

    /// The text of a number of any size, such as `-3` or `7/2`.
    pub fn as_numeral(&self, term: &Dynamic) -> Option<String> {
        let term = term.get_z3_ast();
        unsafe { Z3_is_numeral_ast(self.raw(), term).then(|| self.text(Z3_get_numeral_string(self.raw(), term))) }
    }

    /// The characters of a string. The crate gives them as text, with escapes and no lone surrogates.
    pub fn as_string(&self, term: &Dynamic) -> Option<Vec<u32>> {
        let term = term.get_z3_ast();
        unsafe {
            if !Z3_is_string(self.raw(), term) {
                return None;
            }
            let length = Z3_get_string_length(self.raw(), term);
            let mut characters = vec![0; length as usize];
            Z3_get_string_contents(self.raw(), term, length, characters.as_mut_ptr());
            Some(characters)
        }
    }
}

/// A set of asserted terms, which can be checked and added to again and again.
pub struct Z3Solver<'c> {
    context: &'c Z3Context,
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

impl<'c> Z3Solver<'c> {
    pub fn new(context: &'c Z3Context, config: Z3Config, seed: u32) -> Made<Self> {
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
        Ok(Z3Solver { context, raw, effort: 0, unsent: settings })
    }

    /// Z3 is slow to take settings, so they all go at once.
    fn send_settings(&mut self) -> Made<()> {
        let context = self.context;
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

    pub fn assert(&self, fact: &impl Ast) -> Made<()> {
        unsafe { Z3_solver_assert(self.context.raw(), self.raw, fact.get_z3_ast()) };
        self.context.last_error()
    }

    /// Spends at most `effort` of Z3's resource units, and tells how many it has spent.
    pub fn check(&mut self, assumed: Option<&Dynamic>, effort: u32) -> Made<(Answer, u32)> {
        if effort != self.effort {
            self.unsent.push(("rlimit", Setting::Number(effort)));
            self.send_settings()?;
            self.effort = effort;
        }
        let assumed = Vec::from_iter(assumed.map(Ast::get_z3_ast));
        let before = self.resources_used();
        let result = unsafe {
            Z3_solver_check_assumptions(self.context.raw(), self.raw, assumed.len() as u32, assumed.as_ptr())
        };
        if result == Z3_L_UNDEF && self.ran_out_of_memory() {
            return Err(Z3Error::OutOfMemory);
        }
        let used = self.resources_used().wrapping_sub(before);
        let answer = match result {
            Z3_L_TRUE => Answer::Satisfiable,
            Z3_L_FALSE => Answer::Unsatisfiable,
            _ if used >= effort => Answer::Exhausted,
            _ => Answer::Incomplete,
        };
        Ok((answer, used))
    }

    /// Z3 says so by an error or in its reason for giving up, depending on which of its parts was at work.
    fn ran_out_of_memory(&self) -> bool {
        let reason = || self.context.text(unsafe { Z3_solver_get_reason_unknown(self.context.raw(), self.raw) });
        self.context.last_error() == Err(Z3Error::OutOfMemory) || reason().contains("memory")
    }

    /// The resource units that the whole context has used so far. The count wraps.
    fn resources_used(&self) -> u32 {
        // Z3's solver for strings names its statistics in a table that all contexts share, with no lock. That
        // matters where workers are threads.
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

    pub fn model(&self) -> Option<Z3Model<'c>> {
        let raw = unsafe { Z3_solver_get_model(self.context.raw(), self.raw) }?;
        unsafe { Z3_model_inc_ref(self.context.raw(), raw) };
        Some(Z3Model { context: self.context, raw })
    }
}

impl Drop for Z3Solver<'_> {
    fn drop(&mut self) {
        unsafe { Z3_solver_dec_ref(self.context.raw(), self.raw) }
    }
}

/// Values for the uninterpreted symbols, under which the terms of a check are true.
pub struct Z3Model<'c> {
    context: &'c Z3Context,
    raw: Z3_model,
}

impl Z3Model<'_> {
    /// Whatever the model leaves open gets some value, which it then keeps.
    pub fn evaluate(&self, term: &Dynamic) -> Option<Dynamic> {
        let mut value = NonNull::dangling();
        let succeeded = unsafe { Z3_model_eval(self.context.raw(), self.raw, term.get_z3_ast(), true, &mut value) };
        succeeded.then(|| unsafe { Dynamic::wrap(&self.context.context, value) })
    }
}

impl Drop for Z3Model<'_> {
    fn drop(&mut self) {
        unsafe { Z3_model_dec_ref(self.context.raw(), self.raw) }
    }
}
