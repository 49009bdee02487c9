//! Turns what a model gives for the inputs into values that the evaluator can run.
//!
//! Z3's functions and tables are infinite, and the language's collections are not. So each is read only at the
//! arguments and keys at which the condition uses it, which is all that a run can observe.

use std::collections::BTreeMap;
use std::sync::Arc;

use ferritic_systemfr::eval::{ArrayValue, Table, Value};
use ferritic_systemfr::syntax::{Literal, Side};
use num_traits::{Signed, ToPrimitive};

use super::InputValues;
use super::generate::simplest;
use crate::backend::{Access, Evaluation, ModelValue, Query, ValueId};
use crate::encode::Encoder;
use crate::formula::{SmtExpr, Sort, SortKind, Sorts};
use crate::stack::with_stack;

/// Asks for all that [`read_inputs`] needs, and about these [groups](Query::groups) besides.
pub fn query_for_inputs(encoder: &mut Encoder, groups: Vec<Vec<SmtExpr>>) -> Query {
    let wanted = encoder.inputs.iter().map(|(_, input)| *input).collect();
    let accesses = encoder.all_accesses().map(|access| Access { expr: access.expr, path: access.path }).collect();
    Query { groups, wanted, accesses, unbox: encoder.cast() }
}

/// The inputs that a model gives. One that has no value in the language is left out.
pub fn read_inputs(encoder: &mut Encoder, evaluation: &Evaluation) -> InputValues {
    let mut inputs = Vec::new();
    for (&(var, input), id) in encoder.inputs.iter().zip(&evaluation.wanted) {
        let sort = encoder.formulas.sort(input);
        let mut reader = ValueReader { sorts: &mut encoder.formulas.sorts, evaluation };
        inputs.extend(id.and_then(|id| reader.value(id, sort)).map(|value| (var, value)));
    }
    inputs
}

/// Turns the values of one model into the evaluator's.
struct ValueReader<'a, 'p> {
    sorts: &'a mut Sorts<'p>,
    evaluation: &'a Evaluation,
}

impl ValueReader<'_, '_> {
    fn value(&mut self, id: ValueId, sort: Sort) -> Option<Value> {
        with_stack(|| match self.evaluation.value(id) {
            ModelValue::Constant(constant) => constant.to_literal().map(Value::Literal),
            ModelValue::Element(identity) => Some(Value::Abstract(*identity)),
            ModelValue::Constructed(constructor, fields) => self.constructed(*constructor, fields, sort),
            ModelValue::Table(entries) => self.collection(entries, sort),
            ModelValue::Function(identity, rows) => self.function(*identity, rows, sort),
            ModelValue::Boxed(Some(content)) => self.value(*content, self.sorts.unboxed(sort)?),
            // If no formula opens boxes of this sort, any content will do.
            ModelValue::Boxed(None) => simplest(self.sorts, self.sorts.unboxed(sort)?),
        })
    }

    fn values(&mut self, ids: &[ValueId], sorts: &[Sort]) -> Option<Vec<Value>> {
        ids.iter().zip(sorts).map(|(id, sort)| self.value(*id, *sort)).collect()
    }

    fn constructed(&mut self, constructor: usize, fields: &[ValueId], sort: Sort) -> Option<Value> {
        let (kind, variants) = (self.sorts.kind(sort).clone(), self.sorts.variants(sort));
        let field_sorts = &variants[constructor].fields;
        if let SortKind::Array(element) = kind {
            return self.array(fields, field_sorts[1], element);
        }
        let mut fields = self.values(fields, field_sorts)?;
        Some(if let SortKind::Data(id, _) = kind {
            Value::Data(id, constructor, fields.into())
        } else if let SortKind::Sum(_) = kind {
            Value::Inject([Side::Left, Side::Right][constructor], Arc::new(fields.pop()?))
        } else if sort == Sort::UNIT {
            Value::UNIT
        } else {
            Value::Tuple(fields.into())
        })
    }

    /// A set, a bag or a map. The table of an array is no value by itself.
    fn collection(&mut self, entries: &[(ValueId, ValueId)], sort: Sort) -> Option<Value> {
        let entries = self.entries(entries, sort)?.into_iter();
        if let SortKind::Set(_) = self.sorts.kind(sort) {
            let members = entries.filter(|(_, is_member)| matches!(is_member, Value::Literal(Literal::Bool(true))));
            Some(Value::Set(Vec::from_iter(members.map(|(element, _)| element)).into()))
        } else if let SortKind::Bag(_) = self.sorts.kind(sort) {
            let counted = entries.filter_map(|(element, count)| {
                let Value::Literal(Literal::Int(count)) = count else { return None };
                count.is_positive().then_some((element, count))
            });
            Some(Value::Bag(Vec::from_iter(counted).into()))
        } else if let SortKind::Map(..) = self.sorts.kind(sort) {
            let present = entries.filter_map(|(key, optional)| {
                let Value::Inject(Side::Right, value) = optional else { return None };
                Some((key, Value::clone(&value)))
            });
            Some(Value::Map(Vec::from_iter(present).into()))
        } else {
            None
        }
    }

    fn array(&mut self, fields: &[ValueId], table_sort: Sort, element: Sort) -> Option<Value> {
        let length = as_index(&self.value(fields[0], Sort::INDEX)?).unwrap_or(0);
        let ModelValue::Table(table) = self.evaluation.value(fields[1]) else { return None };
        let mut entries = BTreeMap::new();
        for (index, entry) in self.entries(table, table_sort)? {
            if let Some(index) = as_index(&index)
                && index < length
            {
                entries.insert(index, entry);
            }
        }
        // The other places get an element that was read if there is one, since that is known to meet any refinement.
        let rest = entries.values().next().cloned().or_else(|| simplest(self.sorts, element));
        if rest.is_none() && length > 0 {
            return None;
        }
        Some(Value::Array(Arc::new(ArrayValue { length, entries, rest })))
    }

    fn entries(&mut self, entries: &[(ValueId, ValueId)], sort: Sort) -> Option<Vec<(Value, Value)>> {
        let (key_sort, entry_sort) = self.sorts.table(sort)?;
        entries
            .iter()
            .map(|(key, entry)| Some((self.value(*key, key_sort)?, self.value(*entry, entry_sort)?)))
            .collect()
    }

    /// A function, as a table with one row for each of its applications that the model reaches.
    fn function(&mut self, identity: u32, rows: &[(Vec<ValueId>, ValueId)], sort: Sort) -> Option<Value> {
        let SortKind::Function(params, result) = self.sorts.kind(sort).clone() else { return None };
        let row =
            |(args, output): &(Vec<ValueId>, ValueId)| self.values(args, &params).zip(self.value(*output, result));
        let rows: Vec<(Vec<Value>, Value)> = rows.iter().filter_map(row).collect();
        let otherwise = rows.first().map(|(_, output)| output.clone()).or_else(|| simplest(self.sorts, result));
        Some(Value::Table(Arc::new(Table { identity, rows, otherwise })))
    }
}

fn as_index(value: &Value) -> Option<u32> {
    let Value::Literal(Literal::Bits(_, index)) = value else { return None };
    index.to_u32()
}
