//! Answers a [`Query`]: evaluates formulas in a model, and takes Z3's values apart into plain ones. Any value may turn
//! out to have no counterpart in the language, as an irrational number has none.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use z3::DeclKind;
use z3::ast::{Ast, Dynamic};

use super::ffi::{ConstructorDecls, Z3Model};
use super::floats::FloatTerms;
use super::translator::Translator;
use crate::backend::evaluation::{Constant, Evaluation, ModelValue, Query, ValueId};
use crate::backend::protocol::{ConstructorShape, SortShape};
use crate::formula::{Interner, Presence, SmtExpr, Sort};
use crate::stack::with_stack;
use crate::tuning;

pub fn evaluate<'c>(translator: &mut Translator<'c>, model: &Z3Model<'c>, query: &Query) -> Evaluation {
    let mut reader = ModelReader {
        translator,
        model,
        query,
        evaluation: Evaluation::default(),
        identities: FxHashMap::default(),
        accesses: FxHashMap::default(),
        keys: FxHashMap::default(),
        nodes_read: 0,
        function_depth: 0,
    };
    let holding = reader.first_holding();
    let wanted = query.wanted.iter().map(|expr| reader.value_of(*expr)).collect();
    reader.evaluation.holding = holding;
    reader.evaluation.wanted = wanted;
    reader.evaluation
}

struct ModelReader<'a, 'c> {
    translator: &'a mut Translator<'c>,
    model: &'a Z3Model<'c>,
    query: &'a Query,
    evaluation: Evaluation,
    /// For each uninterpreted sort, its elements that have been met. An element is known by its place among them.
    identities: FxHashMap<Sort, Interner<Dynamic>>,
    /// For each sort of function, the applications that the model reaches.
    accesses: FxHashMap<Sort, Rc<[AccessInModel]>>,
    /// For each sort of table, the keys at which the model reads one.
    keys: FxHashMap<Sort, Rc<[Dynamic]>>,
    nodes_read: usize,
    /// How many functions enclose the value that is being read.
    function_depth: u32,
}

/// An application of a function, with the values that the model gives to its parts.
#[derive(PartialEq, Eq, Hash)]
struct AccessInModel {
    accessed: Dynamic,
    args: Vec<(Dynamic, Sort)>,
    result: (Dynamic, Sort),
}

impl ModelReader<'_, '_> {
    fn first_holding(&mut self) -> Vec<usize> {
        let mut places = 0..;
        for group in &self.query.groups {
            let holding = group.iter().zip(&mut places).filter(|(formula, _)| self.may_hold(**formula));
            let holding = Vec::from_iter(holding.map(|(_, place)| place));
            if !holding.is_empty() {
                return holding;
            }
        }
        Vec::new()
    }

    /// Whether a formula is true in the model, or the model cannot tell.
    fn may_hold(&mut self, formula: SmtExpr) -> bool {
        formula.as_bool().or_else(|| self.evaluate(formula)?.0.as_bool()?.as_bool()).unwrap_or(true)
    }

    fn evaluate(&mut self, expr: SmtExpr) -> Option<(Dynamic, Sort)> {
        let value = self.model.evaluate(&self.translator.term(expr).ok()?)?;
        Some((value, self.translator.table.node(expr).sort))
    }

    fn value_of(&mut self, expr: SmtExpr) -> Option<ValueId> {
        let (value, sort) = self.evaluate(expr)?;
        self.value(&value, sort)
    }

    fn value(&mut self, value: &Dynamic, sort: Sort) -> Option<ValueId> {
        self.nodes_read += 1;
        if self.nodes_read > tuning::MOST_MODEL_NODES {
            return None;
        }
        let plain = with_stack(|| self.take_apart(value, sort))?;
        Some(self.evaluation.add(plain))
    }

    fn take_apart(&mut self, value: &Dynamic, sort: Sort) -> Option<ModelValue> {
        let context = self.translator.context;
        Some(match &*self.translator.table.shape(sort).clone() {
            SortShape::Bool => ModelValue::Constant(Constant::Bool(value.as_bool()?.as_bool()?)),
            SortShape::Int => ModelValue::Constant(Constant::Int(context.as_numeral(value)?)),
            SortShape::Real => ModelValue::Constant(Constant::Real(context.as_numeral(value)?)),
            SortShape::Bits(bits) => ModelValue::Constant(Constant::Bits(*bits, context.as_numeral(value)?)),
            SortShape::Float(ty) => {
                ModelValue::Constant(Constant::Float(*ty, FloatTerms(context).as_pattern(value, *ty)?))
            }
            SortShape::String => ModelValue::Constant(Constant::String(self.string(value, sort)?)),
            SortShape::Abstract => ModelValue::Element(self.identity(value, sort)?),
            SortShape::Function => ModelValue::Function(self.identity(value, sort)?, self.rows(value, sort)),
            SortShape::Boxed(inner) => self.boxed(value, sort, *inner)?,
            SortShape::Table { key, entry, .. } => ModelValue::Table(self.entries(value, sort, *key, *entry)?),
            SortShape::Data { constructors, .. } => self.constructed(value, sort, constructors)?,
        })
    }

    fn string(&mut self, value: &Dynamic, sort: Sort) -> Option<Vec<u16>> {
        let context = self.translator.context;
        let Some(numbers) = &self.translator.string_numbers else { return code_units(&context.as_string(value)?) };
        let literal = context.as_numeral(value)?.parse().ok().and_then(|number| numbers.literal(number));
        literal.or_else(|| {
            let (place, _) = self.identities.entry(sort).or_default().insert_full(value.clone());
            numbers.others().nth(place)
        })
    }

    fn identity(&mut self, value: &Dynamic, sort: Sort) -> Option<u32> {
        let (index, _) = self.identities.entry(sort).or_default().insert_full(value.clone());
        index.try_into().ok()
    }

    fn boxed(&mut self, value: &Dynamic, sort: Sort, inner: Sort) -> Option<ModelValue> {
        let unbox = self.translator.functions.get(&(self.query.unbox, vec![sort, inner]));
        let opened = unbox.and_then(|unbox| self.translator.context.apply(*unbox, std::slice::from_ref(value)).ok());
        Some(ModelValue::Boxed(match opened.and_then(|opened| self.model.evaluate(&opened)) {
            Some(content) => Some(self.value(&content, inner)?),
            None => None,
        }))
    }

    fn constructed(&mut self, value: &Dynamic, sort: Sort, shapes: &[ConstructorShape]) -> Option<ModelValue> {
        let head = self.translator.context.head(value).ok()?;
        let builds = |declared: &Option<ConstructorDecls>| declared.as_ref().is_some_and(|decls| decls.make == head);
        let constructor = self.translator.constructors.get(&sort)?.iter().position(builds)?;
        let ConstructorShape { presence: Presence::Present, fields: sorts } = &shapes[constructor] else { return None };
        let fields = value.children().into_iter().zip(sorts).map(|(field, sort)| self.value(&field, *sort));
        Some(ModelValue::Constructed(constructor, fields.collect::<Option<_>>()?))
    }

    /// What a table holds at the keys that its value lists, and at those at which any table of its sort is read.
    fn entries(
        &mut self,
        table: &Dynamic,
        sort: Sort,
        key_sort: Sort,
        entry_sort: Sort,
    ) -> Option<Vec<(ValueId, ValueId)>> {
        let mut keys = listed_keys(table.clone());
        keys.extend(self.keys_read(sort).iter().cloned());
        let table = table.as_array()?;
        let mut entries = Vec::new();
        for key in keys {
            let entry = self.model.evaluate(&table.select(&key))?;
            entries.push((self.value(&key, key_sort)?, self.value(&entry, entry_sort)?));
        }
        Some(entries)
    }

    /// One row for each application of the function that the model reaches.
    fn rows(&mut self, function: &Dynamic, sort: Sort) -> Vec<(Vec<ValueId>, ValueId)> {
        let mut rows = Vec::new();
        if self.function_depth < tuning::DEEPEST_MODEL_FUNCTION {
            self.function_depth += 1;
            for access in self.accesses(sort).iter().filter(|access| access.accessed == *function) {
                let args: Option<Vec<ValueId>> = access.args.iter().map(|(arg, sort)| self.value(arg, *sort)).collect();
                rows.extend(args.zip(self.value(&access.result.0, access.result.1)));
            }
            self.function_depth -= 1;
        }
        rows
    }

    /// Only the keys are evaluated. The tables may be the prefixes of one long chain of writes.
    fn keys_read(&mut self, sort: Sort) -> Rc<[Dynamic]> {
        if let Some(known) = self.keys.get(&sort) {
            return known.clone();
        }
        let mut distinct = Interner::default();
        for read in self.reached_accesses(sort) {
            distinct.extend(self.evaluate(self.translator.table.node(read).args[1]).map(|(key, _)| key));
        }
        self.keys.entry(sort).or_insert(distinct.into_iter().collect()).clone()
    }

    /// The applications or reads of something of this sort, on the paths that the model takes.
    fn reached_accesses(&mut self, sort: Sort) -> Vec<SmtExpr> {
        let mut reached = Vec::new();
        for access in &self.query.accesses {
            let table = &self.translator.table;
            if table.node(table.node(access.expr).args[0]).sort == sort && self.may_hold(access.path) {
                reached.push(access.expr);
            }
        }
        reached
    }

    fn accesses(&mut self, sort: Sort) -> Rc<[AccessInModel]> {
        if let Some(known) = self.accesses.get(&sort) {
            return known.clone();
        }
        let mut distinct = Interner::default();
        for access in self.reached_accesses(sort) {
            distinct.extend(self.evaluate_access(access));
        }
        let accesses: Rc<[AccessInModel]> = distinct.into_iter().collect();
        self.accesses.insert(sort, accesses.clone());
        accesses
    }

    fn evaluate_access(&mut self, access: SmtExpr) -> Option<AccessInModel> {
        let operands = self.translator.table.node(access).args.clone();
        let (accessed, _) = self.evaluate(operands[0])?;
        let args = operands[1..].iter().map(|arg| self.evaluate(*arg)).collect::<Option<_>>()?;
        Some(AccessInModel { accessed, args, result: self.evaluate(access)? })
    }
}

/// The keys at which the value of a table is written to differ from its default.
fn listed_keys(mut table: Dynamic) -> Interner<Dynamic> {
    let mut keys = Interner::default();
    while table.safe_decl().is_ok_and(|head| head.kind() == DeclKind::Store)
        && let [before, key, _] = &table.children()[..]
    {
        keys.insert(key.clone());
        table = before.clone();
    }
    keys
}

/// Z3 is told to use characters of 16 bits. If it gave a larger one, cutting that down could make two strings equal.
fn code_units(characters: &[u32]) -> Option<Vec<u16>> {
    characters.iter().map(|character| u16::try_from(*character).ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_that_is_no_code_unit_is_not_cut_down() {
        assert_eq!(code_units(&[0x41, 0xffff]), Some(vec![0x41, 0xffff]));
        assert_eq!(code_units(&[0x41, 0x1_0041]), None);
    }
}
