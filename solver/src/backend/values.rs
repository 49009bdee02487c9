//! Asks a model for the values of formulas, and takes those values apart. Each question may fail, since Z3 can give a
//! value that has no counterpart in the language, such as an irrational number.

use ferritic_systemfr::syntax::Literal;
use z3_sys::Z3_mk_select;

use super::ffi::{Ast, ConstructorDecls, Z3Model};
use super::floats::FloatTerms;
use super::translator::Translator;
use crate::formula::{Formulas, Op, SmtExpr, Sort, SortKind};

impl Translator {
    pub fn value(&mut self, formulas: &mut Formulas, model: &Z3Model, expr: SmtExpr) -> Option<Ast> {
        model.evaluate(self.term(formulas, expr).ok()?)
    }

    /// Whether a formula is true in the model, or the model cannot tell.
    pub fn may_hold(&mut self, formulas: &mut Formulas, model: &Z3Model, formula: SmtExpr) -> bool {
        if let Some(truth) = formula.as_bool() {
            return truth;
        }
        let Some(value) = self.value(formulas, model, formula) else { return true };
        self.context.as_bool(value).unwrap_or(true)
    }

    pub fn as_literal(&self, value: Ast, kind: &SortKind) -> Option<Literal> {
        use SortKind as K;
        let numeral = || self.context.as_numeral(value);
        Some(match kind {
            K::Bool => Literal::Bool(self.context.as_bool(value)?),
            K::Int => Literal::Int(numeral()?.parse().ok()?),
            K::Bits(bits) => Literal::Bits(*bits, bits.wrap(&numeral()?.parse().ok()?)),
            K::Float(ty) => Literal::Float(FloatTerms(&self.context).as_literal(value, *ty)?),
            K::Real => Literal::Real(numeral()?.parse().ok()?),
            K::String => {
                Literal::String(self.context.as_string(value)?.into_iter().map(|character| character as u16).collect())
            }
            K::Var(_) | K::Top | K::Function(..) | K::Boxed(_) | K::Tuple(_) | K::Sum(_) | K::Data(..) => return None,
            K::Array(_) | K::Elements(_) | K::Set(_) | K::Bag(_) | K::Map(..) => return None,
        })
    }

    /// The constructor and the fields of a value.
    pub fn as_constructed(&self, value: Ast, sort: Sort) -> Option<(usize, Vec<Ast>)> {
        let (function, fields) = self.context.split(value)?;
        let builds =
            |declared: &Option<ConstructorDecls>| declared.as_ref().is_some_and(|decls| decls.make == function);
        let constructor = self.constructors.get(&sort)?.iter().position(builds)?;
        Some((constructor, fields))
    }

    /// The keys at which the value of a table is written to differ from its default.
    pub fn listed_keys(&self, mut table: Ast) -> Vec<Ast> {
        let mut keys = Vec::new();
        while let Some((function, args)) = self.context.split(table)
            && self.context.is_store(function)
        {
            keys.push(args[1]);
            table = args[0];
        }
        keys
    }

    /// What the value of a table holds at a key.
    pub fn entry(&self, model: &Z3Model, table: Ast, key: Ast) -> Option<Ast> {
        model.evaluate(self.context.binary(Z3_mk_select, &[table, key]).ok()?)
    }

    /// What an uninterpreted function gives for these values. It is `None` if no formula has used the function.
    pub fn result(&self, model: &Z3Model, op: Op, signature: Vec<Sort>, args: &[Ast]) -> Option<Ast> {
        let function = *self.functions.get(&(op, signature))?;
        model.evaluate(self.context.apply(function, args).ok()?)
    }
}
