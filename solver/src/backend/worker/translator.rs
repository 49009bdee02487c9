//! Keeps the correspondence between one solver's formulas and the terms, sorts and functions of a Z3 context, so that
//! each is translated once however many checks use it.
//!
//! Z3's answers depend on the order in which its terms are made. A term is made when a fact or a query first needs it,
//! its operands from left to right before it.

use rustc_hash::FxHashMap;
use z3::ast::{Bool, Dynamic};

use super::ffi::{ConstructorDecls, Decl, Made, Z3Context, Z3Sort};
use super::mixed::Forms;
use super::ranges::Ranges;
use super::strings::StringNumbers;
use super::table::FormulaTable;
use crate::backend::config::{BitsEncoding, StringEncoding, Z3Config};
use crate::formula::{Op, SmtExpr, Sort};

/// What the formulas of one solver are in a Z3 context.
pub struct Translator<'c> {
    pub context: &'c Z3Context,
    pub table: FormulaTable,
    /// Goes into the names of its data types, to keep them apart from those of other translators in the context.
    pub number: u32,
    pub bits_encoding: BitsEncoding,
    /// `None` if strings are Z3's own.
    pub string_numbers: Option<StringNumbers>,
    pub ranges: Ranges,
    pub forms: Forms<'c>,
    /// What is known of the integers that stand for bit-vectors, such as their range. A solver must be given it too.
    pub side_facts: Vec<Bool>,
    /// For each formula, its term if it has been translated.
    terms: Vec<Option<Dynamic>>,
    pub sorts: FxHashMap<Sort, Z3Sort<'c>>,
    /// For each sort with constructors, what Z3 made of each. An absent constructor has `None`.
    pub constructors: FxHashMap<Sort, Vec<Option<ConstructorDecls<'c>>>>,
    /// The uninterpreted functions, by operator and [signature](FormulaTable::signature).
    pub functions: FxHashMap<(Op, Vec<Sort>), Decl<'c>>,
}

impl<'c> Translator<'c> {
    pub fn new(context: &'c Z3Context, config: Z3Config) -> Self {
        Translator {
            context,
            table: FormulaTable::default(),
            number: context.fresh_number(),
            bits_encoding: config.bits,
            string_numbers: (config.strings == StringEncoding::Numbers).then(StringNumbers::default),
            ranges: Ranges::default(),
            forms: Forms::default(),
            side_facts: Vec::new(),
            terms: Vec::new(),
            sorts: FxHashMap::default(),
            constructors: FxHashMap::default(),
            functions: FxHashMap::default(),
        }
    }

    /// The term for a formula. Formulas can be very deep, so this keeps its own stack.
    pub fn term(&mut self, expr: SmtExpr) -> Made {
        self.terms.resize(self.table.count(), None);
        // There the operands are not all wanted in the form in which they are stored.
        if self.bits_encoding == BitsEncoding::Mixed && self.terms[expr.index()].is_none() {
            self.terms[expr.index()] = Some(self.lower_mixed(expr)?);
        }
        let mut open = vec![expr];
        while let Some(&next) = open.last() {
            if self.terms[next.index()].is_some() {
                open.pop();
                continue;
            }
            let (height, operands) = (open.len(), &self.table.node(next).args);
            open.extend(operands.iter().rev().filter(|arg| self.terms[arg.index()].is_none()));
            let operands_are_ready = open.len() == height;
            if operands_are_ready {
                let args: Vec<Dynamic> = operands.iter().map(|arg| self.translated(*arg).clone()).collect();
                self.terms[next.index()] = Some(match self.bits_encoding {
                    BitsEncoding::BitVectors => self.lower(next, &args)?,
                    BitsEncoding::Integers | BitsEncoding::Mixed | BitsEncoding::Coarse => {
                        self.lower_with_integers(next, &args)?
                    }
                });
            }
        }
        Ok(self.translated(expr).clone())
    }

    pub fn translated(&self, expr: SmtExpr) -> &Dynamic {
        self.terms[expr.index()].as_ref().expect("the parts of a formula are translated before it")
    }

    /// Applies the uninterpreted function for `op` at the signature of `expr`, and declares it on its first use.
    pub fn uninterpreted(&mut self, op: Op, expr: SmtExpr, args: &[Dynamic]) -> Made {
        let key = (op, self.table.signature(expr));
        if let Some(function) = self.functions.get(&key) {
            return self.context.apply(*function, args);
        }
        let sorts: Vec<Z3Sort> = key.1.iter().map(|sort| self.sorts[sort]).collect();
        let (params, result) = (&sorts[..args.len()], sorts[args.len()]);
        let function = self.context.function(self.functions.len(), params, result)?;
        self.functions.insert(key, function);
        self.context.apply(function, args)
    }

    /// Gives a name to the function that `head` applies, before any formula uses it.
    pub fn declare(&mut self, head: SmtExpr, name: &str, is_recursive: bool) -> Made<()> {
        let signature = self.table.signature(head);
        let mut params: Vec<Z3Sort> = signature.iter().map(|sort| self.sort(*sort)).collect::<Made<_>>()?;
        let result = params.pop().expect("a signature ends with the result");
        let make = if is_recursive { Z3Context::recursive_function } else { Z3Context::named_function };
        self.functions.insert((self.table.node(head).op, signature), make(self.context, name, &params, result)?);
        Ok(())
    }

    /// `head` applies a function that was declared as recursive to distinct constants, which `body` may mention.
    pub fn define(&mut self, head: SmtExpr, body: SmtExpr) -> Made<()> {
        let constants = self.table.node(head).args.clone();
        let params: Vec<Dynamic> = constants.into_iter().map(|param| self.term(param)).collect::<Made<_>>()?;
        let body = self.term(body)?;
        let function = self.functions[&(self.table.node(head).op, self.table.signature(head))];
        self.context.define(function, &params, &body)
    }
}
