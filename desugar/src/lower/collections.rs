//! The library's primitive collections: their types, and their operations.
//!
//! The core has sets, bags, maps and arrays of its own, so most operations are one primitive on the same operands.
//! A `MutableMap` has a value for every key. It is a pair of the entries that were set and the value of all the others.

use std::sync::Arc;

use ferritic_frontend::tree::{
    ArrayOperation, BagOperation, Collection, Expr, ExprKind as E, Intrinsic, MapOperation, MutableMapOperation,
    SetOperation,
};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{BitsType, Kind, Origin, Param, Primitive, Rewriter, Term, TermKind, Type, Var};

use super::Lowering;
use super::context::DataTypes;
use super::intrinsics::by_name_code;
use super::terms::{fold, is_atom, tuple, with_value};
use crate::errors::{Construct, Fallible, unsupported};

pub fn collection_type(collection: Collection, args: &[Type]) -> Type {
    let element = || Arc::new(args[0].clone());
    let map = || Type::Map(Arc::new([args[0].clone(), args[1].clone()]));
    match collection {
        Collection::Set => Type::Set(element()),
        Collection::Bag => Type::Bag(element()),
        Collection::Array => Type::Array(element()),
        Collection::Map => map(),
        Collection::MutableMap => {
            let entries = Param::new(Var::with_origin("entries", Origin::MutableMapEntries), map());
            Type::Sigma(Arc::new([entries, Param::unnamed(args[1].clone())]))
        }
    }
}

/// Whether a core type stands for a `MutableMap`, and not for a pair that the user wrote.
pub fn is_mutable_map(ty: &Type) -> bool {
    let Type::Sigma(components) = ty.unrefined() else { return false };
    components.first().is_some_and(|entries| entries.var.origin() == Origin::MutableMapEntries)
}

/// The type arguments that the core's primitives on this collection take.
fn element_types(collection: &Type) -> Vec<Type> {
    if let Type::Set(element) | Type::Bag(element) | Type::Array(element) = collection {
        vec![Type::clone(element)]
    } else if let Type::Map(key_and_value) = collection {
        key_and_value.to_vec()
    } else if let Type::Sigma(mutable_map) = collection {
        element_types(&mutable_map[0].ty)
    } else {
        unreachable!("only a collection has operations on elements")
    }
}

/// A call of an operation on a collection, with its operands lowered.
pub struct CollectionCall {
    /// The type of the collection that it builds, or else of its first operand.
    collection: Type,
    /// A repeated argument counts as one operand for each of its elements.
    operands: Vec<Term>,
    span: Span,
}

impl Lowering<'_> {
    pub(super) fn collection_call(
        &mut self,
        intrinsic: Intrinsic,
        operands: &[&Expr],
        whole: &Expr,
    ) -> Fallible<CollectionCall> {
        let collection = self.type_of(if intrinsic.is_constructor() { whole } else { operands[0] })?;
        let mut terms = Vec::new();
        for operand in operands {
            if let E::Repeated(elements) = &operand.kind {
                terms.extend(self.exprs(elements)?);
            } else if intrinsic == Intrinsic::Array(ArrayOperation::Fill) {
                terms.push(self.expr(by_name_code(operand))?);
            } else {
                terms.push(self.expr(operand)?);
            }
        }
        Ok(CollectionCall { collection, operands: terms, span: whole.span })
    }
}

impl CollectionCall {
    pub fn on_set(&self, operation: SetOperation) -> Fallible<Term> {
        self.on_all_operands(match operation {
            SetOperation::Of => Primitive::SetOf,
            SetOperation::Add => Primitive::SetAdd,
            SetOperation::Remove => Primitive::SetRemove,
            SetOperation::Contains => Primitive::SetContains,
            SetOperation::Union => Primitive::SetUnion,
            SetOperation::Intersection => Primitive::SetIntersection,
            SetOperation::Difference => Primitive::SetDifference,
            SetOperation::Subset => Primitive::Subset,
        })
    }

    pub fn on_bag(&self, operation: BagOperation) -> Fallible<Term> {
        match operation {
            BagOperation::Of => self.adding_pairs(Primitive::EmptyBag, Primitive::BagAdd),
            BagOperation::Add => {
                let once = Term::int(1, self.span);
                Ok(self.apply(Primitive::BagAdd, vec![self.operand(0), self.operand(1), once]))
            }
            BagOperation::Count => self.on_all_operands(Primitive::BagCount),
            BagOperation::Union => self.on_all_operands(Primitive::BagUnion),
            BagOperation::Intersection => self.on_all_operands(Primitive::BagIntersection),
            BagOperation::Difference => self.on_all_operands(Primitive::BagDifference),
        }
    }

    pub fn on_map(&self, operation: MapOperation) -> Fallible<Term> {
        match operation {
            MapOperation::Of => self.adding_pairs(Primitive::EmptyMap, Primitive::MapUpdated),
            MapOperation::Get => self.on_all_operands(Primitive::MapGet),
            MapOperation::Contains => self.on_all_operands(Primitive::MapContains),
            MapOperation::Updated => self.on_all_operands(Primitive::MapUpdated),
            MapOperation::Removed => self.on_all_operands(Primitive::MapRemoved),
            MapOperation::Union => self.on_all_operands(Primitive::MapUnion),
        }
    }

    pub fn on_array(&self, operation: ArrayOperation) -> Fallible<Term> {
        match operation {
            ArrayOperation::Of => self.on_all_operands(Primitive::ArrayOf),
            ArrayOperation::Fill if is_atom(&self.operands[1]) => self.on_all_operands(Primitive::ArrayFill),
            // The element is passed by name, so it is not evaluated for an empty array.
            ArrayOperation::Fill => with_value(self.operand(0), |length| {
                let is_empty = length.clone().equals(Term::bits(BitsType::INT, 0, self.span));
                let empty = self.apply(Primitive::ArrayOf, Vec::new());
                let filled = self.apply(Primitive::ArrayFill, vec![length, self.operand(1)]);
                Ok(Term::conditional(is_empty, empty, filled, self.span))
            }),
            ArrayOperation::Length => self.on_all_operands(Primitive::ArrayLength),
            ArrayOperation::Get => self.on_all_operands(Primitive::ArrayGet),
            ArrayOperation::Updated => self.on_all_operands(Primitive::ArrayUpdated),
            // The values of the core never change, so each is its own copy.
            ArrayOperation::Clone => Ok(self.operand(0)),
            ArrayOperation::Update => unsupported(self.span, Construct::IntrinsicCall(Intrinsic::Array(operation))),
        }
    }

    pub fn on_mutable_map(&self, operation: MutableMapOperation) -> Fallible<Term> {
        let span = self.span;
        let entries = |map: &Term| map.clone().project(0);
        let default = |map: &Term| map.clone().project(1);
        match operation {
            MutableMapOperation::WithDefault if throws(&self.operand(0)) => {
                unsupported(span, Construct::ThrowingDefault)
            }
            MutableMapOperation::WithDefault => {
                let default = Term::new(TermKind::Apply(self.operand(0), Vec::new()), span);
                Ok(tuple(vec![self.apply(Primitive::EmptyMap, Vec::new()), default], span))
            }
            MutableMapOperation::Get => with_value(self.operand(0), |map| {
                with_value(self.operand(1), |key| {
                    let is_set = self.apply(Primitive::MapContains, vec![entries(&map), key.clone()]);
                    let entry = self.apply(Primitive::MapGet, vec![entries(&map), key]);
                    Ok(Term::conditional(is_set, entry, default(&map), span))
                })
            }),
            MutableMapOperation::Updated => with_value(self.operand(0), |map| {
                let updated = self.apply(Primitive::MapUpdated, vec![entries(&map), self.operand(1), self.operand(2)]);
                Ok(tuple(vec![updated, default(&map)], span))
            }),
            MutableMapOperation::Duplicate => Ok(self.operand(0)),
            MutableMapOperation::Update => {
                unsupported(span, Construct::IntrinsicCall(Intrinsic::MutableMap(operation)))
            }
        }
    }

    /// `List(a, b)`, for any data type that has a constructor with two fields and one with none.
    pub fn list_of(&self, data_types: &DataTypes) -> Fallible<Term> {
        let Some(data) = self.collection.as_data() else { return unsupported(self.span, Construct::ListLiteral) };
        let constructors = &data_types[data.id].constructors;
        let with_fields = |count| constructors.iter().position(|constructor| constructor.fields.len() == count);
        let (Some(cons), Some(nil)) = (with_fields(2), with_fields(0)) else {
            return unsupported(self.span, Construct::ListLiteral);
        };
        let mut list = fold(&self.collection, nil, Vec::new(), self.span)?;
        for head in self.operands.iter().rev() {
            list = fold(&self.collection, cons, vec![head.clone(), list], self.span)?;
        }
        Ok(list)
    }

    /// Starts from an empty bag or map, and adds each operand, which is a pair.
    fn adding_pairs(&self, empty: Primitive, add: Primitive) -> Fallible<Term> {
        let mut collection = self.apply(empty, Vec::new());
        for pair in &self.operands {
            collection = if let TermKind::Tuple(halves) = pair.kind() {
                self.apply(add, vec![collection, halves[0].clone(), halves[1].clone()])
            } else {
                with_value(pair.clone(), |pair| {
                    Ok(self.apply(add, vec![collection, pair.clone().project(0), pair.project(1)]))
                })?
            };
        }
        Ok(collection)
    }

    fn operand(&self, at: usize) -> Term {
        self.operands[at].clone()
    }

    fn on_all_operands(&self, primitive: Primitive) -> Fallible<Term> {
        Ok(self.apply(primitive, self.operands.clone()))
    }

    fn apply(&self, primitive: Primitive, operands: Vec<Term>) -> Term {
        Term::new(TermKind::Primitive(primitive, element_types(&self.collection), operands), self.span)
    }
}

/// Whether code has an `error`, a `throw` or a `???`. The core works a map's default out at once, and the JVM only for
/// a missing key, so a default that is meant to fail has no translation.
fn throws(code: &Term) -> bool {
    struct Finder(bool);
    impl Rewriter for Finder {
        fn term(&mut self, term: &Term) -> Term {
            let is_implied = |kind| matches!(kind, Kind::MatchExhaustiveness | Kind::Cast);
            self.0 |= matches!(term.kind(), TermKind::Error(_, reason) if !is_implied(reason.kind));
            self.term_parts(term)
        }
    }
    let mut finder = Finder(false);
    finder.term(code);
    finder.0
}
