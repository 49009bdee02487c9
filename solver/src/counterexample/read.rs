//! Reads the values of the inputs off a model.

use std::collections::BTreeMap;
use std::sync::Arc;

use ferritic_systemfr::eval::{ArrayValue, Table, Value};
use ferritic_systemfr::syntax::{Literal, Side};
use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashMap;

use super::Inputs;
use super::generate::simplest;
use crate::backend::{Ast, Model, Session};
use crate::encode::Encoder;
use crate::formula::{Expr, Interner, Presence, Sort, SortKind};

/// A model's values are shared, and may be huge once written out.
const MOST_NODES: usize = 100_000;
/// A function's results may hold functions, without end.
const DEEPEST_FUNCTION: u32 = 12;

/// An input that has no value in the language is left out.
pub fn read_inputs(encoder: &mut Encoder, session: &mut Session, model: &Model) -> Inputs {
    let inputs = encoder.inputs.clone();
    let (identities, accesses) = (FxHashMap::default(), FxHashMap::default());
    let mut reader = Reader { encoder, session, model, identities, accesses, nodes: 0, function_depth: 0 };
    let read = |(var, expr)| {
        let value = reader.evaluate(expr)?;
        Some((var, reader.value(value, reader.encoder.formulas.sort(expr))?))
    };
    inputs.into_iter().filter_map(read).collect()
}

struct Reader<'a, 'p> {
    encoder: &'a mut Encoder<'p>,
    session: &'a mut Session,
    model: &'a Model,
    identities: FxHashMap<Sort, Interner<Ast>>,
    /// For each sort of function or table, the operands and the result of each access that the model reaches.
    accesses: FxHashMap<Sort, Arc<[Vec<Ast>]>>,
    nodes: usize,
    function_depth: u32,
}

impl Reader<'_, '_> {
    fn evaluate(&mut self, expr: Expr) -> Option<Ast> {
        self.session.value(&mut self.encoder.formulas, self.model, expr)
    }

    fn identity(&mut self, value: Ast, sort: Sort) -> u32 {
        self.identities.entry(sort).or_default().insert_full(value).0 as u32
    }

    fn accesses(&mut self, sort: Sort) -> Arc<[Vec<Ast>]> {
        if let Some(known) = self.accesses.get(&sort) {
            return known.clone();
        }
        let mut accesses = Interner::default();
        for (access, path) in self.encoder.accesses(sort) {
            if self.session.holds(&mut self.encoder.formulas, self.model, path) != Some(false) {
                let parts = [self.encoder.formulas.args(access), &[access]].concat();
                accesses.extend(parts.into_iter().map(|part| self.evaluate(part)).collect::<Option<Vec<Ast>>>());
            }
        }
        self.accesses.entry(sort).or_insert(accesses.into_iter().collect()).clone()
    }

    fn values(&mut self, values: &[Ast], sorts: &[Sort]) -> Option<Vec<Value>> {
        values.iter().zip(sorts).map(|(value, sort)| self.value(*value, *sort)).collect()
    }

    fn value(&mut self, value: Ast, sort: Sort) -> Option<Value> {
        self.nodes += 1;
        if self.nodes > MOST_NODES {
            return None;
        }
        let kind = self.encoder.formulas.sorts.kind(sort).clone();
        crate::with_stack(|| match kind {
            SortKind::Bool
            | SortKind::Int
            | SortKind::Real
            | SortKind::Float(_)
            | SortKind::String
            | SortKind::Bits(_) => self.session.as_literal(value, &kind).map(Value::Literal),
            SortKind::Var(_) | SortKind::Top => Some(Value::Abstract(self.identity(value, sort))),
            SortKind::Function(params, result) => self.function(value, sort, &params, result),
            SortKind::Boxed(inner) => {
                let unboxing = self.encoder.cast();
                match self.session.result(self.model, unboxing, vec![sort, inner], &[value]) {
                    Some(unboxed) => self.value(unboxed, inner),
                    None => simplest(&mut self.encoder.formulas.sorts, inner),
                }
            }
            SortKind::Tuple(_) if sort == Sort::UNIT => Some(Value::UNIT),
            SortKind::Tuple(_) => Some(Value::Tuple(self.constructed(value, sort)?.1.into())),
            SortKind::Sum(_) => {
                let (side, mut inside) = self.constructed(value, sort)?;
                Some(Value::Inject([Side::Left, Side::Right][side], Arc::new(inside.pop()?)))
            }
            SortKind::Data(id, _) => {
                self.constructed(value, sort).map(|(at, fields)| Value::Data(id, at, fields.into()))
            }
            SortKind::Array(element) => self.array(value, sort, element),
            SortKind::Elements(_) => None,
            SortKind::Set(_) => {
                let is_member = |entry: &(Value, Value)| matches!(entry.1, Value::Literal(Literal::Bool(true)));
                Some(Value::Set(
                    self.entries(value, sort)?.into_iter().filter(is_member).map(|entry| entry.0).collect(),
                ))
            }
            SortKind::Bag(_) => {
                let counted = self.entries(value, sort)?.into_iter().filter_map(|(key, count)| match count {
                    Value::Literal(Literal::Int(count)) if count.is_positive() => Some((key, count)),
                    _ => None,
                });
                Some(Value::Bag(counted.collect()))
            }
            SortKind::Map(..) => {
                let present = self.entries(value, sort)?.into_iter().filter_map(|(key, entry)| match entry {
                    Value::Inject(Side::Right, value) => Some((key, Value::clone(&value))),
                    _ => None,
                });
                Some(Value::Map(present.collect()))
            }
        })
    }

    fn constructed(&mut self, value: Ast, sort: Sort) -> Option<(usize, Vec<Value>)> {
        let (constructor, fields) = self.session.as_constructed(value, sort)?;
        let variant = &self.encoder.formulas.sorts.variants(sort)[constructor];
        (variant.presence == Presence::Present).then_some(())?;
        Some((constructor, self.values(&fields, &variant.fields)?))
    }

    /// A table may be infinite. This keeps the keys that it lists or that something reads, which is all that counts.
    fn entries(&mut self, table: Ast, sort: Sort) -> Option<Vec<(Value, Value)>> {
        let (key_sort, entry_sort) = self.encoder.formulas.sorts.table(sort)?;
        let mut keys: Interner<Ast> = self.session.listed_keys(table).into_iter().collect();
        keys.extend(self.accesses(sort).iter().map(|access| access[1]));
        let read = |key| {
            let entry = self.session.entry(self.model, table, key)?;
            Some((self.value(key, key_sort)?, self.value(entry, entry_sort)?))
        };
        keys.into_iter().map(read).collect()
    }

    fn array(&mut self, value: Ast, sort: Sort, element: Sort) -> Option<Value> {
        let as_index = |value: &Value| match value {
            Value::Literal(Literal::Bits(_, index)) => index.to_u32(),
            _ => None,
        };
        let (_, fields) = self.session.as_constructed(value, sort)?;
        let length = as_index(&self.value(fields[0], Sort::INDEX)?).unwrap_or(0);
        let table_sort = self.encoder.formulas.sorts.variants(sort)[0].fields[1];
        let in_range = |(index, entry)| Some((as_index(&index).filter(|index| *index < length)?, entry));
        let entries: BTreeMap<u32, Value> =
            self.entries(fields[1], table_sort)?.into_iter().filter_map(in_range).collect();
        // An element that was read is known to have its type.
        let rest = entries.values().next().cloned().or_else(|| simplest(&mut self.encoder.formulas.sorts, element));
        (rest.is_some() || length == 0).then(|| Value::Array(Arc::new(ArrayValue { length, entries, rest })))
    }

    fn function(&mut self, value: Ast, sort: Sort, params: &[Sort], result: Sort) -> Option<Value> {
        let identity = self.identity(value, sort);
        let mut rows = Vec::new();
        if self.function_depth < DEEPEST_FUNCTION {
            self.function_depth += 1;
            for access in self.accesses(sort).iter().filter(|access| access[0] == value) {
                let args = self.values(&access[1..], params);
                rows.extend(args.zip(self.value(access[access.len() - 1], result)));
            }
            self.function_depth -= 1;
        }
        let known = rows.first().map(|row: &(Vec<Value>, Value)| row.1.clone());
        let otherwise = known.or_else(|| simplest(&mut self.encoder.formulas.sorts, result));
        Some(Value::Table(Arc::new(Table { identity, rows, otherwise })))
    }
}
