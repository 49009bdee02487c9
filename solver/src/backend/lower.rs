//! Translates formulas into Z3's terms, each once.

use std::cell::{Cell, OnceCell};

use ferritic_systemfr::syntax::Literal;
use rustc_hash::FxHashMap;
use z3_sys::*;

use super::ffi::{Ast, Binary, Constructor, Context, Decl, Engine, Failure, FieldSort, Made, Model, SmtSort, Solver};
use super::floats::Floats;
use super::integers::{Integers, is_bitwise};
use crate::error::Z3Error;
use crate::formula::{Expr, Formulas, Op, Pointwise, Presence, Sort, SortKind};

/// The Z3 context of one verification condition. It is made only if it is needed, since that is slow.
#[derive(Default)]
pub struct Backend {
    context: OnceCell<Context>,
    sessions: Cell<u32>,
}

impl Backend {
    pub fn session(&self, bits_as_integers: bool) -> Made<Session> {
        let context = match self.context.get() {
            Some(context) => context,
            None => {
                let context = Context::new()?;
                self.context.get_or_init(|| context)
            }
        };
        Ok(Session {
            context: context.clone(),
            number: self.sessions.replace(self.sessions.get() + 1),
            bits_as_integers,
            side_facts: Vec::new(),
            terms: Vec::new(),
            sorts: FxHashMap::default(),
            constructors: FxHashMap::default(),
            functions: FxHashMap::default(),
        })
    }
}

/// What one set of formulas is in a Z3 context.
pub struct Session {
    context: Context,
    /// Keeps its data types apart from those of other sessions.
    number: u32,
    bits_as_integers: bool,
    /// That the integers which stand for bit-vectors are in range.
    pub side_facts: Vec<Ast>,
    terms: Vec<Option<Ast>>,
    sorts: FxHashMap<Sort, SmtSort>,
    /// `None` for a constructor that is absent.
    constructors: FxHashMap<Sort, Vec<Option<Constructor>>>,
    functions: FxHashMap<(Op, Vec<Sort>), Decl>,
}

impl Session {
    pub fn solver(&self, engine: Engine, extensional: bool, seed: u32) -> Made<Solver> {
        Solver::new(&self.context, engine, extensional, seed)
    }

    /// `None` if the model cannot tell.
    pub fn holds(&mut self, formulas: &mut Formulas, model: &Model, formula: Expr) -> Option<bool> {
        formula.as_bool().or_else(|| self.value(formulas, model, formula).and_then(|value| self.context.as_bool(value)))
    }

    pub fn value(&mut self, formulas: &mut Formulas, model: &Model, expr: Expr) -> Option<Ast> {
        model.evaluate(self.term(formulas, expr).ok()?)
    }

    pub fn as_literal(&self, value: Ast, kind: &SortKind) -> Option<Literal> {
        let numeral = || self.context.as_numeral(value);
        Some(match kind {
            SortKind::Bool => Literal::Bool(self.context.as_bool(value)?),
            SortKind::Int => Literal::Int(numeral()?.parse().ok()?),
            SortKind::Bits(bits) => Literal::Bits(*bits, bits.wrap(&numeral()?.parse().ok()?)),
            SortKind::Float(ty) => Literal::Float(Floats(&self.context).as_literal(value, *ty)?),
            SortKind::Real => Literal::Real(numeral()?.parse().ok()?),
            SortKind::String => {
                Literal::String(self.context.as_string(value)?.into_iter().map(|character| character as u16).collect())
            }
            _ => return None,
        })
    }

    /// The constructor and the fields of a value.
    pub fn as_constructed(&self, value: Ast, sort: Sort) -> Option<(usize, Vec<Ast>)> {
        let (function, fields) = self.context.split(value)?;
        let builds = |constructor: &Option<Constructor>| constructor.as_ref().is_some_and(|c| c.make == function);
        Some((self.constructors.get(&sort)?.iter().position(builds)?, fields))
    }

    /// The keys that the value of a table lists.
    pub fn listed_keys(&self, mut table: Ast) -> Vec<Ast> {
        let mut keys = Vec::new();
        while let Some((_, args)) = self.context.split(table).filter(|(function, _)| self.context.is_store(*function)) {
            keys.push(args[1]);
            table = args[0];
        }
        keys
    }

    pub fn entry(&self, model: &Model, table: Ast, key: Ast) -> Option<Ast> {
        model.evaluate(self.context.binary(Z3_mk_select, &[table, key]).ok()?)
    }

    /// Applies an uninterpreted function that some formula has used.
    pub fn result(&self, model: &Model, op: Op, signature: Vec<Sort>, args: &[Ast]) -> Option<Ast> {
        model.evaluate(self.context.apply(*self.functions.get(&(op, signature))?, args).ok()?)
    }

    /// Gives a name to the uninterpreted function that an expression applies, before any formula uses it.
    pub fn name(&mut self, formulas: &mut Formulas, expr: Expr, name: &str, recursive: bool) -> Made<()> {
        let signature = formulas.signature(expr);
        let mut sorts: Vec<SmtSort> = signature.iter().map(|sort| self.sort(formulas, *sort)).collect::<Made<_>>()?;
        let result = sorts.pop().expect("a signature ends with the result");
        let function = self.context.named_function(name, &sorts, result, recursive)?;
        self.functions.insert((formulas.op(expr), signature), function);
        Ok(())
    }

    /// `head` applies a function that was named as recursive to distinct constants.
    pub fn define(&mut self, formulas: &mut Formulas, head: Expr, body: Expr) -> Made<()> {
        let params = formulas.args(head).to_vec().into_iter().map(|param| self.term(formulas, param));
        let mut params: Vec<Ast> = params.collect::<Made<_>>()?;
        let body = self.term(formulas, body)?;
        self.context.define(self.functions[&(formulas.op(head), formulas.signature(head))], &mut params, body)
    }

    fn sort(&mut self, formulas: &mut Formulas, sort: Sort) -> Made<SmtSort> {
        if let Some(known) = self.sorts.get(&sort) {
            return Ok(*known);
        }
        if formulas.sorts.has_constructors(sort) {
            self.declare(formulas, sort)?;
            return Ok(self.sorts[&sort]);
        }
        let made = match (formulas.sorts.table(sort), formulas.sorts.kind(sort)) {
            (Some((key, entry)), _) => {
                let (key, entry) = (self.sort(formulas, key)?, self.sort(formulas, entry)?);
                self.context.table_sort(key, entry)
            }
            (_, SortKind::Bool) => self.context.base_sort(Z3_mk_bool_sort),
            (_, SortKind::Int) => self.context.base_sort(Z3_mk_int_sort),
            (_, SortKind::Real) => self.context.base_sort(Z3_mk_real_sort),
            (_, SortKind::Float(ty)) => Floats(&self.context).sort(*ty),
            (_, SortKind::String) => self.context.base_sort(Z3_mk_string_sort),
            (_, SortKind::Bits(_)) if self.bits_as_integers => self.context.base_sort(Z3_mk_int_sort),
            (_, SortKind::Bits(bits)) => self.context.bits_sort(bits.width),
            _ => self.context.uninterpreted_sort(&format!("U{}", sort.index())),
        }?;
        self.sorts.insert(sort, made);
        Ok(made)
    }

    /// Declares a sort that has constructors, together with those that its fields lead to.
    fn declare(&mut self, formulas: &mut Formulas, sort: Sort) -> Made<()> {
        for member in formulas.sorts.closure(sort, |sort| !self.sorts.contains_key(&sort)) {
            for field in formulas.sorts.variants(member).iter().flat_map(|variant| &variant.fields) {
                if !formulas.sorts.has_constructors(*field) {
                    self.sort(formulas, *field)?;
                }
            }
        }
        let batch = formulas.sorts.closure(sort, |sort| !self.sorts.contains_key(&sort));
        let field_sort = |field: &Sort| match batch.get_index_of(field) {
            Some(at) => FieldSort::Sibling(at),
            None => FieldSort::Declared(self.sorts[field]),
        };
        let mut types = Vec::new();
        for &member in &batch {
            let variants = formulas.sorts.variants(member);
            let possible = variants.iter().filter(|variant| variant.presence != Presence::Absent);
            let mut constructors: Vec<_> =
                possible.map(|variant| variant.fields.iter().map(field_sort).collect()).collect();
            // Z3 insists on a value. No run has this one.
            constructors.extend((!formulas.sorts.is_buildable(member)).then(Vec::new));
            types.push((format!("D{}_{}", self.number, member.index()), constructors));
        }
        for (member, (made, constructors)) in batch.into_iter().zip(self.context.data_sorts(&types)?) {
            let (variants, mut constructors) = (formulas.sorts.variants(member), constructors.into_iter());
            let placed =
                variants.iter().map(|variant| (variant.presence != Presence::Absent).then(|| constructors.next())?);
            self.constructors.insert(member, placed.collect());
            self.sorts.insert(member, made);
        }
        Ok(())
    }

    fn constructor(&self, sort: Sort, constructor: u32) -> Made<&Constructor> {
        self.constructors[&sort][constructor as usize].as_ref().ok_or(Failure::Z3(Z3Error::AbsentConstructor))
    }

    pub fn term(&mut self, formulas: &mut Formulas, expr: Expr) -> Made {
        self.terms.resize(formulas.count(), None);
        let mut open = vec![expr];
        while let Some(&next) = open.last() {
            let before = open.len();
            if self.terms[next.index()].is_none() {
                open.extend(formulas.args(next).iter().rev().filter(|arg| self.terms[arg.index()].is_none()));
                if open.len() > before {
                    continue;
                }
                let args: Vec<Ast> = formulas.args(next).iter().filter_map(|arg| self.terms[arg.index()]).collect();
                self.terms[next.index()] = Some(match self.bits_as_integers {
                    true => self.integer_node(formulas, next, &args)?,
                    false => self.node(formulas, next, &args)?,
                });
            }
            open.pop();
        }
        Ok(self.terms[expr.index()].expect("it was just translated"))
    }

    fn uninterpreted(&mut self, formulas: &Formulas, op: Op, expr: Expr, args: &[Ast]) -> Made {
        let (key, number) = ((op, formulas.signature(expr)), self.functions.len());
        if let Some(function) = self.functions.get(&key) {
            return self.context.apply(*function, args);
        }
        let sorts: Vec<SmtSort> = key.1.iter().map(|sort| self.sorts[sort]).collect();
        let function = self.context.function(number, &sorts[..args.len()], sorts[args.len()])?;
        self.functions.insert(key, function);
        self.context.apply(function, args)
    }

    fn integer_node(&mut self, formulas: &mut Formulas, expr: Expr, args: &[Ast]) -> Made {
        let (op, sort) = (formulas.op(expr), formulas.sort(expr));
        self.sort(formulas, sort)?;
        let operand_bits = formulas.args(expr).first().and_then(|first| formulas.bits(formulas.sort(*first)));
        let bits = match (op, formulas.bits(sort), operand_bits) {
            // It might range over integers that are no bit-vectors. Quantifiers are only ever assumed, so they can be dropped.
            (Op::ForAll, ..) => return self.context.boolean(true),
            (Op::Float(_), None, Some(_)) => return self.uninterpreted(formulas, op, expr, args),
            (Op::Convert, None, Some(_)) => return Ok(args[0]),
            (_, Some(bits), _) | (Op::ProductFits, _, Some(bits)) => bits,
            _ => return self.node(formulas, expr, args),
        };
        let context = self.context.clone();
        let integers = Integers { context: &context, bits };
        let term = if is_bitwise(formulas, expr) {
            self.uninterpreted(formulas, op, expr, args)?
        } else if let Some(multiples) = formulas.multiples(expr) {
            let lowered = multiples.into_iter().filter_map(|(factor, part)| Some((factor, self.terms[part.index()]?)));
            return integers.sum(&lowered.collect::<Vec<_>>());
        } else if op == Op::Convert {
            let widens = operand_bits.is_some_and(|from| from.width < bits.width && (bits.signed || !from.signed));
            return if widens { Ok(args[0]) } else { integers.wrap(args[0]) };
        } else if let Some(term) = integers.operation(formulas, expr, args)? {
            return Ok(term);
        } else {
            self.node(formulas, expr, args)?
        };
        if !matches!(op, Op::Literal(_) | Op::If | Op::Modulo) {
            self.side_facts.push(integers.in_range(term)?);
        }
        Ok(term)
    }

    fn node(&mut self, formulas: &mut Formulas, expr: Expr, args: &[Ast]) -> Made {
        let sort = formulas.sort(expr);
        let smt_sort = self.sort(formulas, sort)?;
        let operand_sort = formulas.args(expr).first().map_or(sort, |first| formulas.sort(*first));
        let (context, bits) = (&self.context, formulas.bits(operand_sort).filter(|_| !self.bits_as_integers));
        let by_sign = |on_numbers: Binary, signed: Binary, unsigned: Binary| {
            context.binary(bits.map_or(on_numbers, |bits| if bits.signed { signed } else { unsigned }), args)
        };
        match formulas.op(expr) {
            Op::Literal(_) => match formulas.as_literal(expr).expect("it is a literal") {
                Literal::Unit => unreachable!("the unit value is a tuple"),
                Literal::Bool(value) => context.boolean(*value),
                Literal::Int(value) | Literal::Bits(_, value) => context.numeral(&value.to_string(), smt_sort),
                Literal::Real(value) => context.numeral(&value.to_string(), smt_sort),
                Literal::Float(number) => Floats(context).literal(*number),
                Literal::String(units) => context.string(units),
            },
            op @ (Op::Fresh(_) | Op::Symbol(_) | Op::Size(_)) => self.uninterpreted(formulas, op, expr, args),
            Op::Lambda(symbol, _) => self.uninterpreted(formulas, Op::Symbol(symbol), expr, args),
            Op::Not => context.unary(Z3_mk_not, args[0]),
            Op::And => context.variadic(Z3_mk_and, args),
            Op::Or => context.variadic(Z3_mk_or, args),
            Op::If => context.ternary(Z3_mk_ite, args),
            Op::Equal => context.binary(Z3_mk_eq, args),
            Op::ForAll => context.for_all(&args[..args.len() - 1], args[args.len() - 1]),
            Op::Construct(constructor) => context.apply(self.constructor(sort, constructor)?.make, args),
            Op::Is(constructor) => context.apply(self.constructor(operand_sort, constructor)?.test, args),
            Op::Field(constructor, field) => {
                context.apply(self.constructor(operand_sort, constructor)?.fields[field as usize], args)
            }
            Op::Add if bits.is_some() => {
                args[1..].iter().try_fold(args[0], |sum, arg| context.binary(Z3_mk_bvadd, &[sum, *arg]))
            }
            Op::Add => context.variadic(Z3_mk_add, args),
            Op::Multiply if bits.is_some() => context.binary(Z3_mk_bvmul, args),
            Op::Multiply => context.variadic(Z3_mk_mul, args),
            Op::Divide => by_sign(Z3_mk_div, Z3_mk_bvsdiv, Z3_mk_bvudiv),
            Op::Modulo => by_sign(Z3_mk_mod, Z3_mk_bvsmod, Z3_mk_bvurem),
            Op::Remainder => by_sign(Z3_mk_rem, Z3_mk_bvsrem, Z3_mk_bvurem),
            Op::LessEqual => by_sign(Z3_mk_le, Z3_mk_bvsle, Z3_mk_bvule),
            Op::ProductFits => context.product_fits(args, bits.is_some_and(|bits| bits.signed)),
            Op::Absolute => {
                let natural = context.binary(Z3_mk_ge, &[args[0], context.numeral("0", smt_sort)?])?;
                context.ternary(Z3_mk_ite, &[natural, args[0], context.unary(Z3_mk_unary_minus, args[0])?])
            }
            Op::BitAnd => context.binary(Z3_mk_bvand, args),
            Op::BitOr => context.binary(Z3_mk_bvor, args),
            Op::BitXor => context.binary(Z3_mk_bvxor, args),
            Op::BitNot => context.unary(Z3_mk_bvnot, args[0]),
            Op::ShiftLeft => context.binary(Z3_mk_bvshl, args),
            Op::ShiftRightSigned => context.binary(Z3_mk_bvashr, args),
            Op::ShiftRightUnsigned => context.binary(Z3_mk_bvlshr, args),
            Op::Convert => match (bits, formulas.bits(sort)) {
                (Some(from), Some(to)) if to.width <= from.width => context.low_bits(to.width, args[0]),
                (Some(from), Some(to)) => {
                    let extend = if from.signed { Z3_mk_sign_ext } else { Z3_mk_zero_ext };
                    context.indexed(extend, to.width - from.width, args[0])
                }
                (Some(from), None) => context.bits_to_int(args[0], from.signed),
                (None, Some(to)) => context.indexed(Z3_mk_int2bv, to.width, args[0]),
                (None, None) => context.unary(Z3_mk_int2real, args[0]),
            },
            Op::Float(operation) => Floats(context).operation(operation, formulas.sorts.kind(operand_sort), args),
            Op::Concatenate => context.variadic(Z3_mk_seq_concat, args),
            Op::Length => context.unary(Z3_mk_seq_length, args[0]),
            Op::Substring => context.ternary(Z3_mk_seq_extract, args),
            Op::Select => context.binary(Z3_mk_select, args),
            Op::Store => context.ternary(Z3_mk_store, args),
            Op::Everywhere => context.everywhere(self.table_sorts(formulas, sort).0, args[0]),
            Op::Pointwise(operation) => self.pointwise(formulas, operation, sort, args),
        }
    }

    fn table_sorts(&self, formulas: &Formulas, table: Sort) -> (SmtSort, SmtSort) {
        let (key, entry) = formulas.sorts.table(table).expect("it is a table");
        (self.sorts[&key], self.sorts[&entry])
    }

    fn pointwise(&self, formulas: &Formulas, operation: Pointwise, sort: Sort, tables: &[Ast]) -> Made {
        let (context, (key_sort, entry_sort)) = (&self.context, self.table_sorts(formulas, sort));
        // Z3 hands out its built-in functions only as the heads of terms.
        let sample = context.apply(context.function(0, &[], entry_sort)?, &[])?;
        let lift = |applied: Made, tables: &[Ast]| {
            let (function, _) = context.split(applied?).ok_or(Failure::Z3(Z3Error::NoApplication))?;
            context.pointwise(function, tables)
        };
        let choose = |condition, then, otherwise| {
            lift(context.ternary(Z3_mk_ite, &[context.boolean(true)?, sample, sample]), &[condition, then, otherwise])
        };
        let left_is_less = || lift(context.binary(Z3_mk_le, &[sample, sample]), tables);
        match (formulas.sorts.kind(sort), operation) {
            (SortKind::Set(_), Pointwise::Union) => context.variadic(Z3_mk_set_union, tables),
            (SortKind::Set(_), Pointwise::Intersection) => context.variadic(Z3_mk_set_intersect, tables),
            (SortKind::Set(_), Pointwise::Difference) => context.binary(Z3_mk_set_difference, tables),
            (SortKind::Map(_, entry), _) => {
                let present = context.pointwise(self.constructor(*entry, 1)?.test, &tables[1..])?;
                choose(present, tables[1], tables[0])
            }
            (_, Pointwise::Union) => lift(context.variadic(Z3_mk_add, &[sample, sample]), tables),
            (_, Pointwise::Intersection) => choose(left_is_less()?, tables[0], tables[1]),
            (_, Pointwise::Difference) => {
                let empty = context.everywhere(key_sort, context.numeral("0", entry_sort)?)?;
                choose(left_is_less()?, empty, lift(context.variadic(Z3_mk_sub, &[sample, sample]), tables)?)
            }
        }
    }
}
