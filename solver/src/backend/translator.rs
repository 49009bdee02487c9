//! Keeps the correspondence between one encoder's formulas and the terms, sorts and functions of a Z3 context, so that
//! each is translated once however many checks use it.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashMap;

use super::config::{BitsEncoding, Z3Config};
use super::ffi::{Ast, ConstructorDecls, Decl, Made, Z3Context, Z3Solver, Z3Sort};
use crate::formula::{Formulas, Op, SmtExpr, Sort};

/// The Z3 context of one condition. It is made on first use, since that is slow and most conditions need none.
#[derive(Default)]
pub struct LazyContext {
    context: OnceCell<Z3Context>,
    translators_made: Cell<u32>,
}

/// Spares this thread's first condition the time that Z3 takes to lay out its memory.
pub fn warm_up() {
    // If Z3 cannot make a context, the first condition that needs one will say so.
    drop(Z3Context::new());
}

impl LazyContext {
    pub fn translator(&self, bits_encoding: BitsEncoding) -> Made<Translator> {
        let context = match self.context.get() {
            Some(context) => context,
            None => {
                let context = Z3Context::new()?;
                self.context.get_or_init(|| context)
            }
        };
        let number = self.translators_made.get();
        self.translators_made.set(number + 1);
        Ok(Translator {
            context: context.clone(),
            number,
            bits_encoding,
            range_facts: Vec::new(),
            terms: Vec::new(),
            sorts: FxHashMap::default(),
            constructors: FxHashMap::default(),
            functions: FxHashMap::default(),
        })
    }
}

/// What the formulas of one encoder are in a Z3 context. It holds that context, which keeps all its handles valid.
pub struct Translator {
    pub(super) context: Z3Context,
    /// Goes into the names of its data types, to keep them apart from those of other translators in the context.
    pub(super) number: u32,
    pub(super) bits_encoding: BitsEncoding,
    /// The facts that the integers which stand for bit-vectors are in range. A solver must be given these too.
    pub range_facts: Vec<Ast>,
    /// For each formula, its term if it has been translated.
    pub(super) terms: Vec<Option<Ast>>,
    pub(super) sorts: FxHashMap<Sort, Z3Sort>,
    /// For each sort with constructors, what Z3 made of each. An absent constructor has `None`.
    pub(super) constructors: FxHashMap<Sort, Vec<Option<ConstructorDecls>>>,
    /// The uninterpreted functions, by operator and [signature](Formulas::signature).
    pub(super) functions: FxHashMap<(Op, Vec<Sort>), Decl>,
}

impl Translator {
    pub fn solver(&self, config: Z3Config, seed: u32) -> Made<Z3Solver> {
        Z3Solver::new(&self.context, config, seed)
    }

    /// The term for a formula. Formulas can be very deep, so this keeps its own stack.
    pub fn term(&mut self, formulas: &mut Formulas, expr: SmtExpr) -> Made {
        self.terms.resize(formulas.count(), None);
        let mut open = vec![expr];
        while let Some(&next) = open.last() {
            if self.terms[next.index()].is_some() {
                open.pop();
                continue;
            }
            let height = open.len();
            open.extend(formulas.args(next).iter().rev().filter(|arg| self.terms[arg.index()].is_none()));
            let operands_are_ready = open.len() == height;
            if operands_are_ready {
                let args: Vec<Ast> = formulas.args(next).iter().map(|arg| self.translated(*arg)).collect();
                self.terms[next.index()] = Some(match self.bits_encoding {
                    BitsEncoding::BitVectors => self.lower(formulas, next, &args)?,
                    BitsEncoding::Integers => self.lower_with_integers(formulas, next, &args)?,
                });
            }
        }
        Ok(self.translated(expr))
    }

    pub(super) fn translated(&self, expr: SmtExpr) -> Ast {
        self.terms[expr.index()].expect("the parts of a formula are translated before it")
    }

    /// Applies the uninterpreted function for `op` at the signature of `expr`, and declares it on its first use.
    pub(super) fn uninterpreted(&mut self, formulas: &Formulas, op: Op, expr: SmtExpr, args: &[Ast]) -> Made {
        let key = (op, formulas.signature(expr));
        if let Some(function) = self.functions.get(&key) {
            return self.context.apply(*function, args);
        }
        let sorts: Vec<Z3Sort> = key.1.iter().map(|sort| self.sorts[sort]).collect();
        let (params, result) = (&sorts[..args.len()], sorts[args.len()]);
        let function = self.context.function(self.functions.len(), params, result)?;
        self.functions.insert(key, function);
        self.context.apply(function, args)
    }

    /// Gives a name to the uninterpreted function that `head` applies, before any formula uses it.
    pub fn declare_named(&mut self, formulas: &mut Formulas, head: SmtExpr, name: &str) -> Made<()> {
        self.declare_with(formulas, head, |context, params, result| context.named_function(name, params, result))
    }

    /// As [`Translator::declare_named`], for a function to which [`Translator::define`] will give a body.
    pub fn declare_recursive(&mut self, formulas: &mut Formulas, head: SmtExpr, name: &str) -> Made<()> {
        self.declare_with(formulas, head, |context, params, result| context.recursive_function(name, params, result))
    }

    fn declare_with(
        &mut self,
        formulas: &mut Formulas,
        head: SmtExpr,
        make: impl FnOnce(&Z3Context, &[Z3Sort], Z3Sort) -> Made<Decl>,
    ) -> Made<()> {
        let signature = formulas.signature(head);
        let mut sorts: Vec<Z3Sort> = signature.iter().map(|sort| self.sort(formulas, *sort)).collect::<Made<_>>()?;
        let result = sorts.pop().expect("a signature ends with the result");
        let function = make(&self.context, &sorts, result)?;
        self.functions.insert((formulas.op(head), signature), function);
        Ok(())
    }

    /// `head` applies a function that was declared as recursive to distinct constants, which `body` may mention.
    pub fn define(&mut self, formulas: &mut Formulas, head: SmtExpr, body: SmtExpr) -> Made<()> {
        let constants = formulas.args(head).to_vec();
        let mut params: Vec<Ast> = constants.iter().map(|param| self.term(formulas, *param)).collect::<Made<_>>()?;
        let body = self.term(formulas, body)?;
        let function = self.functions[&(formulas.op(head), formulas.signature(head))];
        self.context.define(function, &mut params, body)
    }
}
