//! Sorts: types without their refinements, indices and invariants.

use std::rc::Rc;

use ferritic_systemfr::syntax::{BitsType, Constructor, DataId, FloatType, Mentions, Program, Type, Var};
use rustc_hash::FxHashMap;

use super::Interner;

/// A type whose recursion makes its arguments grow has infinitely many sorts. Those deeper than this are boxed.
const DEEPEST_GROWING_SORT: u32 = 5;
const DEEPEST_SORT: u32 = 40;
const LARGEST_SORT: u32 = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort(u32);

impl Sort {
    pub const BOOL: Sort = Sort(0);
    pub const INT: Sort = Sort(1);
    pub const UNIT: Sort = Sort(2);
    pub const INDEX: Sort = Sort(3);
    pub const TOP: Sort = Sort(4);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SortKind {
    Bool,
    Int,
    Real,
    Float(FloatType),
    String,
    Bits(BitsType),
    Var(Var),
    /// Values of which nothing is known; polymorphic values too.
    Top,
    Function(Vec<Sort>, Sort),
    /// An uninterpreted copy of a sort, for fields that an SMT data type cannot hold.
    Boxed(Sort),
    Tuple(Vec<Sort>),
    Sum([Sort; 2]),
    Data(DataId, Vec<Sort>),
    /// A length and a [`SortKind::Elements`], which has one fixed value at every index out of range.
    Array(Sort),
    Elements(Sort),
    Set(Sort),
    Bag(Sort),
    /// The second sort is the sum of the unit sort, for an absent key, and the sort of the values.
    Map(Sort, Sort),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Present,
    /// It builds values of the sort only if type variables stand for the right types. Its one field is opaque.
    Possible,
    Absent,
}

/// A constructor, at one sort.
#[derive(Clone, Debug)]
pub struct Variant {
    pub presence: Presence,
    pub fields: Vec<Sort>,
    /// What the constructor's own type parameters stand for.
    pub type_args: Vec<Sort>,
}

pub struct Sorts<'p> {
    program: &'p Program,
    kinds: Interner<SortKind>,
    /// The depth of each sort, and its size if written out.
    extents: Vec<(u32, u32)>,
    variants: FxHashMap<Sort, Rc<[Variant]>>,
    buildable: FxHashMap<Sort, bool>,
}

impl<'p> Sorts<'p> {
    pub fn new(program: &'p Program) -> Self {
        let fixed =
            [SortKind::Bool, SortKind::Int, SortKind::Tuple(Vec::new()), SortKind::Bits(BitsType::INT), SortKind::Top];
        let (extents, kinds) = (vec![(0, 1); fixed.len()], fixed.into_iter().collect());
        Sorts { program, kinds, extents, variants: FxHashMap::default(), buildable: FxHashMap::default() }
    }

    pub fn intern(&mut self, kind: SortKind) -> Sort {
        let (index, new) = self.kinds.insert_full(kind);
        let sort = Sort(index as u32);
        if new {
            let parts = self.arguments(sort).into_iter().map(|argument| self.extents[argument.index()]);
            let include =
                |whole: (u32, u32), part: (u32, u32)| (whole.0.max(part.0 + 1), whole.1.saturating_add(part.1));
            self.extents.push(parts.fold((0, 1), include));
        }
        sort
    }

    pub fn kind(&self, sort: Sort) -> &SortKind {
        &self.kinds[sort.index()]
    }

    pub fn map(&mut self, key: Sort, value: Sort) -> Sort {
        let entry = self.intern(SortKind::Sum([Sort::UNIT, value]));
        self.intern(SortKind::Map(key, entry))
    }

    /// A type variable that `bound` does not know is a sort of its own.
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
            Type::Data(data) => SortKind::Data(data.id, data.args.iter().map(|ty| self.of_type(ty, bound)).collect()),
            Type::Set(element) => SortKind::Set(self.of_type(element, bound)),
            Type::Bag(element) => SortKind::Bag(self.of_type(element, bound)),
            Type::Array(element) => SortKind::Array(self.of_type(element, bound)),
            Type::Map(parts) => {
                let (key, value) = (self.of_type(&parts[0], bound), self.of_type(&parts[1], bound));
                return self.map(key, value);
            }
        };
        self.intern(kind)
    }

    /// The sorts that this one is written with.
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

    /// The sorts of the keys and of the entries, if values of this sort are total tables.
    pub fn table(&self, sort: Sort) -> Option<(Sort, Sort)> {
        match *self.kind(sort) {
            SortKind::Set(key) => Some((key, Sort::BOOL)),
            SortKind::Bag(key) => Some((key, Sort::INT)),
            SortKind::Map(key, entry) => Some((key, entry)),
            SortKind::Elements(element) => Some((Sort::INDEX, element)),
            _ => None,
        }
    }

    pub fn is_collection(&self, sort: Sort) -> bool {
        matches!(self.kind(sort), SortKind::Set(_) | SortKind::Bag(_) | SortKind::Map(..) | SortKind::Array(_))
    }

    pub fn has_constructors(&self, sort: Sort) -> bool {
        matches!(self.kind(sort), SortKind::Tuple(_) | SortKind::Sum(_) | SortKind::Data(..) | SortKind::Array(_))
    }

    /// One for each constructor, in order.
    pub fn variants(&mut self, sort: Sort) -> Rc<[Variant]> {
        if let Some(known) = self.variants.get(&sort) {
            return known.clone();
        }
        let plain = |fields| Variant { presence: Presence::Present, fields, type_args: Vec::new() };
        let variants: Rc<[Variant]> = match self.kind(sort).clone() {
            SortKind::Tuple(parts) => [plain(parts)].into(),
            SortKind::Sum(sides) => sides.map(|side| plain(vec![side])).into(),
            SortKind::Array(element) => [plain(vec![Sort::INDEX, self.intern(SortKind::Elements(element))])].into(),
            SortKind::Data(id, args) => {
                let constructors = &self.program.data(id).constructors;
                constructors.iter().map(|constructor| self.variant(sort, id, &args, constructor)).collect()
            }
            _ => [].into(),
        };
        self.variants.insert(sort, variants.clone());
        variants
    }

    fn variant(&mut self, owner: Sort, id: DataId, args: &[Sort], constructor: &Constructor) -> Variant {
        let params = &constructor.type_params;
        let mut found = vec![None; params.len()];
        let mut presence = Presence::Present;
        for (pattern, &arg) in constructor.result.iter().zip(args) {
            if let Type::Var(var) = pattern
                && let Some(slot @ None) = params.iter().position(|param| param == var).map(|at| &mut found[at])
            {
                *slot = Some(arg);
                continue;
            }
            let pattern = self.of_type(pattern, &|_| None);
            self.match_sort(params, &mut found, pattern, arg, &mut presence);
        }
        if presence != Presence::Present {
            return Variant { presence, fields: vec![Sort::TOP], type_args: Vec::new() };
        }
        let type_args: Vec<Sort> = found.into_iter().map(|sort| sort.unwrap_or(Sort::TOP)).collect();
        let bound = |var| params.iter().position(|param| *param == var).map(|at| type_args[at]);
        let store = |field: &ferritic_systemfr::syntax::Param| {
            let sort = self.of_type(&field.ty, &bound);
            let boxed = self.grows(owner, id, sort) || self.recurs_through_table(id, sort, false);
            if boxed { self.intern(SortKind::Boxed(sort)) } else { sort }
        };
        Variant { presence, fields: constructor.fields.iter().map(store).collect(), type_args }
    }

    /// Lowers `presence` to what the comparison of `pattern` with `sort` allows.
    fn match_sort(
        &self,
        params: &[Var],
        found: &mut [Option<Sort>],
        pattern: Sort,
        sort: Sort,
        presence: &mut Presence,
    ) {
        let unknown = |sort| matches!(self.kind(sort), SortKind::Var(_) | SortKind::Top);
        let param = params.iter().position(|param| *self.kind(pattern) == SortKind::Var(*param));
        let (patterns, sorts) = (self.arguments(pattern), self.arguments(sort));
        let same_head = match (self.kind(pattern), self.kind(sort)) {
            (SortKind::Data(left, _), SortKind::Data(right, _)) => left == right,
            _ if patterns.is_empty() => pattern == sort,
            (left, right) => {
                std::mem::discriminant(left) == std::mem::discriminant(right) && patterns.len() == sorts.len()
            }
        };
        if let Some(at) = param {
            let earlier = *found[at].get_or_insert(sort);
            self.match_sort(&[], &mut [], earlier, sort, presence);
        } else if same_head {
            for (pattern, sort) in patterns.into_iter().zip(sorts) {
                self.match_sort(params, found, pattern, sort, presence);
            }
        } else if !unknown(pattern) && !unknown(sort) {
            *presence = Presence::Absent;
        } else if *presence == Presence::Present {
            *presence = Presence::Possible;
        }
    }

    fn depth(&self, sort: Sort) -> u32 {
        self.extents[sort.index()].0
    }

    /// Only polymorphic recursion makes such sorts, and it would make them without end.
    pub fn is_huge(&self, sort: Sort) -> bool {
        let (depth, size) = self.extents[sort.index()];
        depth > DEEPEST_SORT || size > LARGEST_SORT
    }

    /// Whether `field` mentions the family of `owner` at arguments that are larger, and too large.
    fn grows(&self, owner: Sort, id: DataId, field: Sort) -> bool {
        let family = self.program.data(id).family;
        match self.kind(field) {
            SortKind::Function(..) => false,
            SortKind::Data(other, _) if self.program.data(*other).family == family => {
                self.depth(field) > self.depth(owner).max(DEEPEST_GROWING_SORT)
            }
            _ => self.arguments(field).into_iter().any(|argument| self.grows(owner, id, argument)),
        }
    }

    fn recurs_through_table(&self, owner: DataId, field: Sort, in_table: bool) -> bool {
        let in_table = match self.kind(field) {
            SortKind::Function(..) => return false,
            SortKind::Data(id, _) if in_table && self.mentions(*id, owner) => return true,
            SortKind::Set(_) | SortKind::Bag(_) | SortKind::Map(..) | SortKind::Array(_) => true,
            _ => in_table,
        };
        self.arguments(field).into_iter().any(|argument| self.recurs_through_table(owner, argument, in_table))
    }

    fn mentions(&self, from: DataId, target: DataId) -> bool {
        let mut seen: Interner<DataId> = [from].into_iter().collect();
        let mut next = 0;
        while let Some(&id) = seen.get_index(next) {
            for field in self.program.data(id).constructors.iter().flat_map(|constructor| &constructor.fields) {
                seen.extend(Mentions::of_type(&field.ty).data.iter().map(|mention| mention.0));
            }
            next += 1;
        }
        seen.contains(&target)
    }

    /// This sort, and those with constructors that its fields lead to directly, as long as `follow` agrees.
    pub fn closure(&mut self, sort: Sort, follow: impl Fn(Sort) -> bool) -> Interner<Sort> {
        let mut seen: Interner<Sort> = [sort].into_iter().collect();
        let mut next = 0;
        while let Some(&sort) = seen.get_index(next) {
            let variants = self.variants(sort);
            let fields = variants.iter().flat_map(|variant| &variant.fields);
            seen.extend(fields.filter(|field| self.has_constructors(**field) && follow(**field)));
            next += 1;
        }
        seen
    }

    /// Whether finitely many constructors can build a value. If not, the sort's types are all empty.
    pub fn is_buildable(&mut self, sort: Sort) -> bool {
        if !self.has_constructors(sort) {
            return true;
        }
        if let Some(known) = self.buildable.get(&sort) {
            return *known;
        }
        let mut open: Vec<Sort> = self.closure(sort, |_| true).into_iter().collect();
        self.buildable.extend(open.iter().map(|sort| (*sort, true)));
        loop {
            let before = open.clone();
            let builds = |variant: &Variant| {
                variant.presence != Presence::Absent && !variant.fields.iter().any(|field| before.contains(field))
            };
            open.retain(|sort| !self.variants[sort].iter().any(builds));
            if open.len() == before.len() {
                self.buildable.extend(open.iter().map(|sort| (*sort, false)));
                return self.buildable[&sort];
            }
        }
    }
}
