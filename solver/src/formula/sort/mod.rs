//! A sort is a type without its refinements, indices and invariants: `{x: Int | x > 0}` and `Nat` both have the sort
//! `Int`. Z3 knows only sorts, so the encoder states the rest of a type as facts.

mod variants;

use std::rc::Rc;

use ferritic_systemfr::syntax::{BitsType, DataId, FloatType, Program, Type, Var};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Interner;
use crate::tuning;
pub use variants::{Presence, Variant};

/// A sort, given by its place in [`Sorts`]. Equal sorts have the same place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Sort(u32);

impl Sort {
    pub const BOOL: Sort = Sort(0);
    pub const INT: Sort = Sort(1);
    pub const UNIT: Sort = Sort(2);
    /// The sort of an array's length and of its indices: signed bit-vectors of 32 bits.
    pub const INDEX: Sort = Sort(3);
    pub const TOP: Sort = Sort(4);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a [`Sort`] stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SortKind {
    Bool,
    Int,
    Real,
    Float(FloatType),
    String,
    Bits(BitsType),
    /// A type variable of the condition. To Z3 it is an uninterpreted sort.
    Var(Var),
    /// Values of which nothing is known, polymorphic values among them.
    Top,
    /// The sorts of the parameters, and that of the result. To Z3 it is an uninterpreted sort.
    Function(Vec<Sort>, Sort),
    /// An uninterpreted copy of a sort, for a field that an SMT data type cannot hold. The children of
    /// `Node(children: Set[Node])` are boxed, since Z3's data types cannot recur through a table.
    Boxed(Sort),
    /// The unit sort is the tuple with no parts.
    Tuple(Vec<Sort>),
    Sum([Sort; 2]),
    Data(DataId, Vec<Sort>),
    /// A pair of a length and a [`SortKind::Elements`].
    Array(Sort),
    /// The table of an array. It has one fixed value at every index out of range, so equal arrays have equal tables.
    Elements(Sort),
    Set(Sort),
    Bag(Sort),
    /// The sort of the keys, and that of the entries. An entry is a sum of the unit sort, for an absent key, and the
    /// sort of the values.
    Map(Sort, Sort),
}

/// All the sorts that one encoder has met, with what has been worked out about each.
pub struct Sorts<'p> {
    program: &'p Program,
    kinds: Interner<SortKind>,
    /// One for each sort.
    extents: Vec<Extent>,
    /// The answers of [`Sorts::variants`].
    variants: FxHashMap<Sort, Rc<[Variant]>>,
    /// The answers of [`Sorts::is_buildable`].
    buildable: FxHashMap<Sort, bool>,
}

/// How large a sort is when written out. `List[Set[Int]]` has the depth 2 and the size 3.
#[derive(Clone, Copy)]
struct Extent {
    depth: u32,
    size: u32,
}

impl<'p> Sorts<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut sorts = Sorts {
            program,
            kinds: Interner::default(),
            extents: Vec::new(),
            variants: FxHashMap::default(),
            buildable: FxHashMap::default(),
        };
        // In this order they get the numbers of the constants of `Sort`.
        let unit = SortKind::Tuple(Vec::new());
        for kind in [SortKind::Bool, SortKind::Int, unit, SortKind::Bits(BitsType::INT), SortKind::Top] {
            sorts.intern(kind);
        }
        sorts
    }

    pub fn intern(&mut self, kind: SortKind) -> Sort {
        let (index, is_new) = self.kinds.insert_full(kind);
        let sort = Sort(index as u32);
        if is_new {
            let mut whole = Extent { depth: 0, size: 1 };
            for argument in self.arguments(sort) {
                let part = self.extents[argument.index()];
                whole.depth = whole.depth.max(part.depth + 1);
                whole.size = whole.size.saturating_add(part.size);
            }
            self.extents.push(whole);
        }
        sort
    }

    pub fn kind(&self, sort: Sort) -> &SortKind {
        &self.kinds[sort.index()]
    }

    /// The sort of maps with these keys and values.
    pub fn map(&mut self, key: Sort, value: Sort) -> Sort {
        let entry = self.intern(SortKind::Sum([Sort::UNIT, value]));
        self.intern(SortKind::Map(key, entry))
    }

    /// `bound` gives the sorts of type variables. One that it does not know is a sort of its own.
    pub fn of_type(&mut self, ty: &Type, bound: &impl Fn(Var) -> Option<Sort>) -> Sort {
        let kind = match ty {
            Type::Unit | Type::Equal(..) => return Sort::UNIT,
            Type::Bool => return Sort::BOOL,
            Type::Nat | Type::Int => return Sort::INT,
            Type::Top | Type::Poly(..) => return Sort::TOP,
            Type::Bits(bits) => SortKind::Bits(*bits),
            Type::Float(float) => SortKind::Float(*float),
            Type::Real => SortKind::Real,
            Type::String => SortKind::String,
            Type::Var(var) => match bound(*var) {
                Some(sort) => return sort,
                None => SortKind::Var(*var),
            },
            Type::Pi(signature) => {
                let params = signature.params.iter().map(|param| self.of_type(&param.ty, bound)).collect();
                SortKind::Function(params, self.of_type(&signature.result, bound))
            }
            Type::Sigma(parts) => SortKind::Tuple(parts.iter().map(|part| self.of_type(&part.ty, bound)).collect()),
            Type::Sum(sides) => SortKind::Sum([self.of_type(&sides[0], bound), self.of_type(&sides[1], bound)]),
            Type::Forall(all) => return self.of_type(&all.1, bound),
            Type::Refine(refinement) => return self.of_type(&refinement.0.ty, bound),
            Type::Subset(subset) => return self.of_type(&subset.base, bound),
            Type::Data(data) => SortKind::Data(data.id, data.args.iter().map(|ty| self.of_type(ty, bound)).collect()),
            Type::Set(element) => SortKind::Set(self.of_type(element, bound)),
            Type::Bag(element) => SortKind::Bag(self.of_type(element, bound)),
            Type::Array(element) => SortKind::Array(self.of_type(element, bound)),
            Type::Map(parts) => {
                let key = self.of_type(&parts[0], bound);
                let value = self.of_type(&parts[1], bound);
                return self.map(key, value);
            }
        };
        self.intern(kind)
    }

    /// The sorts that this one is written with. For a map, those are the sorts of its keys and of its values.
    pub fn arguments(&self, sort: Sort) -> Vec<Sort> {
        use SortKind as K;
        match self.kind(sort) {
            K::Bool | K::Int | K::Real | K::Float(_) | K::String | K::Bits(_) | K::Var(_) | K::Top => Vec::new(),
            K::Function(params, result) => params.iter().chain([result]).copied().collect(),
            K::Tuple(parts) | K::Data(_, parts) => parts.clone(),
            K::Sum(sides) => sides.to_vec(),
            K::Boxed(inner) | K::Array(inner) | K::Elements(inner) | K::Set(inner) | K::Bag(inner) => vec![*inner],
            K::Map(key, entry) => vec![*key, self.arguments(*entry)[1]],
        }
    }

    pub fn contains(&self, whole: Sort, part: Sort) -> bool {
        whole == part || self.arguments(whole).into_iter().any(|argument| self.contains(argument, part))
    }

    /// The sorts of the keys and of the entries, if the values of this sort are tables.
    pub fn table(&self, sort: Sort) -> Option<(Sort, Sort)> {
        use SortKind as K;
        match *self.kind(sort) {
            K::Set(key) => Some((key, Sort::BOOL)),
            K::Bag(key) => Some((key, Sort::INT)),
            K::Map(key, entry) => Some((key, entry)),
            K::Elements(element) => Some((Sort::INDEX, element)),
            K::Bool | K::Int | K::Real | K::Float(_) | K::String | K::Bits(_) | K::Var(_) | K::Top => None,
            K::Function(..) | K::Boxed(_) | K::Tuple(_) | K::Sum(_) | K::Data(..) | K::Array(_) => None,
        }
    }

    pub fn is_collection(&self, sort: Sort) -> bool {
        matches!(self.kind(sort), SortKind::Set(_) | SortKind::Bag(_) | SortKind::Map(..) | SortKind::Array(_))
    }

    /// The sort inside a box, if this is one.
    pub fn unboxed(&self, sort: Sort) -> Option<Sort> {
        let SortKind::Boxed(inner) = self.kind(sort) else { return None };
        Some(*inner)
    }

    fn depth(&self, sort: Sort) -> u32 {
        self.extents[sort.index()].depth
    }

    /// Whether the sort is too large to go on with. Polymorphic recursion makes ever larger ones.
    pub fn is_huge(&self, sort: Sort) -> bool {
        let Extent { depth, size } = self.extents[sort.index()];
        depth > tuning::DEEPEST_SORT || size > tuning::LARGEST_SORT
    }
}
