//! Reads the values of the inputs off a model, so that the evaluator can run them.
//!
//! Z3's functions and tables are infinite, and the language's collections are not. So each is read only at the
//! arguments and keys at which the condition uses it, which is all that a run can observe.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use ferritic_systemfr::eval::{ArrayValue, Table, Value};
use ferritic_systemfr::syntax::{Literal, Side};
use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashMap;

use super::InputValues;
use super::generate::simplest;
use crate::backend::{Ast, Translator, Z3Model};
use crate::encode::Encoder;
use crate::formula::{Interner, Presence, SmtExpr, Sort, SortKind};
use crate::stack::with_stack;
use crate::tuning;

/// The inputs that a model gives. One that has no value in the language is left out.
pub fn read_inputs(encoder: &mut Encoder, translator: &mut Translator, model: &Z3Model) -> InputValues {
    let declared = encoder.inputs.clone();
    let mut reader = ModelReader {
        encoder,
        translator,
        model,
        identities: FxHashMap::default(),
        accesses: FxHashMap::default(),
        nodes_read: 0,
        function_depth: 0,
    };
    let mut inputs = Vec::new();
    for (var, input) in declared {
        let sort = reader.encoder.formulas.sort(input);
        if let Some(in_model) = reader.evaluate(input)
            && let Some(value) = reader.value(in_model, sort)
        {
            inputs.push((var, value));
        }
    }
    inputs
}

/// Turns the values of one model into the evaluator's.
struct ModelReader<'a, 'p> {
    encoder: &'a mut Encoder<'p>,
    translator: &'a mut Translator,
    model: &'a Z3Model,
    /// For each uninterpreted sort, its elements that have been met. An element is known by its place among them.
    identities: FxHashMap<Sort, Interner<Ast>>,
    /// For each sort of function or table, the applications or reads that the model reaches.
    accesses: FxHashMap<Sort, Rc<[AccessInModel]>>,
    nodes_read: usize,
    /// How many functions enclose the value that is being read.
    function_depth: u32,
}

/// An application of a function or a read of a table, with the values that the model gives to its parts.
#[derive(PartialEq, Eq, Hash)]
struct AccessInModel {
    accessed: Ast,
    /// The arguments, or the one key.
    args: Vec<Ast>,
    result: Ast,
}

impl ModelReader<'_, '_> {
    fn evaluate(&mut self, expr: SmtExpr) -> Option<Ast> {
        self.translator.value(&mut self.encoder.formulas, self.model, expr)
    }

    fn value(&mut self, value: Ast, sort: Sort) -> Option<Value> {
        self.nodes_read += 1;
        if self.nodes_read > tuning::MOST_MODEL_NODES {
            return None;
        }
        let kind = self.encoder.formulas.sorts.kind(sort).clone();
        with_stack(|| match kind {
            SortKind::Bool
            | SortKind::Int
            | SortKind::Real
            | SortKind::Float(_)
            | SortKind::String
            | SortKind::Bits(_) => self.translator.as_literal(value, &kind).map(Value::Literal),
            SortKind::Var(_) | SortKind::Top => Some(Value::Abstract(self.identity(value, sort))),
            SortKind::Function(params, result) => Some(self.function(value, sort, &params, result)),
            SortKind::Boxed(inner) => self.unboxed(value, sort, inner),
            SortKind::Tuple(_) if sort == Sort::UNIT => Some(Value::UNIT),
            SortKind::Tuple(_) => {
                let (_, parts) = self.constructed(value, sort)?;
                Some(Value::Tuple(parts.into()))
            }
            SortKind::Sum(_) => {
                let (side, mut inside) = self.constructed(value, sort)?;
                Some(Value::Inject([Side::Left, Side::Right][side], Arc::new(inside.pop()?)))
            }
            SortKind::Data(id, _) => {
                let (constructor, fields) = self.constructed(value, sort)?;
                Some(Value::Data(id, constructor, fields.into()))
            }
            SortKind::Array(element) => self.array(value, sort, element),
            // The table of an array is no value by itself.
            SortKind::Elements(_) => None,
            SortKind::Set(_) => self.set(value, sort),
            SortKind::Bag(_) => self.bag(value, sort),
            SortKind::Map(..) => self.map(value, sort),
        })
    }

    fn values(&mut self, values: &[Ast], sorts: &[Sort]) -> Option<Vec<Value>> {
        values.iter().zip(sorts).map(|(value, sort)| self.value(*value, *sort)).collect()
    }

    fn identity(&mut self, value: Ast, sort: Sort) -> u32 {
        let (index, _) = self.identities.entry(sort).or_default().insert_full(value);
        index as u32
    }

    /// If no formula opens boxes of this sort, any content will do.
    fn unboxed(&mut self, value: Ast, sort: Sort, inner: Sort) -> Option<Value> {
        let cast = self.encoder.cast();
        match self.translator.result(self.model, cast, vec![sort, inner], &[value]) {
            Some(content) => self.value(content, inner),
            None => simplest(&mut self.encoder.formulas.sorts, inner),
        }
    }

    /// The place of a value's constructor, and its fields.
    fn constructed(&mut self, value: Ast, sort: Sort) -> Option<(usize, Vec<Value>)> {
        let (constructor, fields) = self.translator.as_constructed(value, sort)?;
        let variant = &self.encoder.formulas.sorts.variants(sort)[constructor];
        if variant.presence != Presence::Present {
            return None;
        }
        Some((constructor, self.values(&fields, &variant.fields)?))
    }

    fn set(&mut self, table: Ast, sort: Sort) -> Option<Value> {
        let mut elements = Vec::new();
        for (element, is_member) in self.entries(table, sort)? {
            if let Value::Literal(Literal::Bool(true)) = is_member {
                elements.push(element);
            }
        }
        Some(Value::Set(elements.into()))
    }

    fn bag(&mut self, table: Ast, sort: Sort) -> Option<Value> {
        let mut entries = Vec::new();
        for (element, count) in self.entries(table, sort)? {
            if let Value::Literal(Literal::Int(count)) = count
                && count.is_positive()
            {
                entries.push((element, count));
            }
        }
        Some(Value::Bag(entries.into()))
    }

    fn map(&mut self, table: Ast, sort: Sort) -> Option<Value> {
        let mut entries = Vec::new();
        for (key, optional) in self.entries(table, sort)? {
            if let Value::Inject(Side::Right, value) = optional {
                entries.push((key, Value::clone(&value)));
            }
        }
        Some(Value::Map(entries.into()))
    }

    fn array(&mut self, value: Ast, sort: Sort, element: Sort) -> Option<Value> {
        let (_, fields) = self.translator.as_constructed(value, sort)?;
        let length = as_index(&self.value(fields[0], Sort::INDEX)?).unwrap_or(0);
        let table_sort = self.encoder.formulas.sorts.variants(sort)[0].fields[1];
        let mut entries = BTreeMap::new();
        for (index, entry) in self.entries(fields[1], table_sort)? {
            if let Some(index) = as_index(&index)
                && index < length
            {
                entries.insert(index, entry);
            }
        }
        // The other places get an element that was read if there is one, since that is known to meet any refinement.
        let rest = entries.values().next().cloned().or_else(|| simplest(&mut self.encoder.formulas.sorts, element));
        if rest.is_none() && length > 0 {
            return None;
        }
        Some(Value::Array(Arc::new(ArrayValue { length, entries, rest })))
    }

    /// What a table holds at the keys that its value lists, and at those at which any table of its sort is read.
    fn entries(&mut self, table: Ast, sort: Sort) -> Option<Vec<(Value, Value)>> {
        let (key_sort, entry_sort) = self.encoder.formulas.sorts.table(sort)?;
        let mut keys = Interner::from_iter(self.translator.listed_keys(table));
        keys.extend(self.accesses(sort).iter().map(|access| access.args[0]));
        let mut entries = Vec::new();
        for key in keys {
            let entry = self.translator.entry(self.model, table, key)?;
            entries.push((self.value(key, key_sort)?, self.value(entry, entry_sort)?));
        }
        Some(entries)
    }

    /// A function, as a table with one row for each of its applications that the model reaches.
    fn function(&mut self, value: Ast, sort: Sort, params: &[Sort], result: Sort) -> Value {
        let identity = self.identity(value, sort);
        let mut rows = Vec::new();
        if self.function_depth < tuning::DEEPEST_MODEL_FUNCTION {
            self.function_depth += 1;
            for access in self.accesses(sort).iter().filter(|access| access.accessed == value) {
                if let (Some(args), Some(output)) =
                    (self.values(&access.args, params), self.value(access.result, result))
                {
                    rows.push((args, output));
                }
            }
            self.function_depth -= 1;
        }
        let otherwise = match rows.first() {
            Some((_, output)) => Some(output.clone()),
            None => simplest(&mut self.encoder.formulas.sorts, result),
        };
        Value::Table(Arc::new(Table { identity, rows, otherwise }))
    }

    fn accesses(&mut self, sort: Sort) -> Rc<[AccessInModel]> {
        if let Some(known) = self.accesses.get(&sort) {
            return known.clone();
        }
        let mut distinct = Interner::default();
        for access in self.encoder.accesses_at(sort) {
            if self.translator.may_hold(&mut self.encoder.formulas, self.model, access.path)
                && let Some(in_model) = self.evaluate_access(access.expr)
            {
                distinct.insert(in_model);
            }
        }
        let accesses: Rc<[AccessInModel]> = distinct.into_iter().collect();
        self.accesses.insert(sort, accesses.clone());
        accesses
    }

    fn evaluate_access(&mut self, access: SmtExpr) -> Option<AccessInModel> {
        let operands = self.encoder.formulas.args(access).to_vec();
        let accessed = self.evaluate(operands[0])?;
        let args = operands[1..].iter().map(|arg| self.evaluate(*arg)).collect::<Option<_>>()?;
        Some(AccessInModel { accessed, args, result: self.evaluate(access)? })
    }
}

fn as_index(value: &Value) -> Option<u32> {
    let Value::Literal(Literal::Bits(_, index)) = value else { return None };
    index.to_u32()
}
