//! Works out the constructors of a sort, with the sorts of their fields. Z3's data types take no arguments, so each
//! data type is declared anew at each list of type arguments, with only the constructors that fit those.

use std::rc::Rc;

use ferritic_systemfr::syntax::{Constructor, DataId, Mentions, Type, Var};
use serde::{Deserialize, Serialize};

use super::{Sort, SortKind, Sorts};
use crate::formula::Interner;
use crate::tuning;

/// Whether a constructor builds values of a sort. Take one that builds only `Expr[Int]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Presence {
    /// It does, as at `Expr[Int]`.
    Present,
    /// It does only if type variables stand for the right types, as at `Expr[T]`. Its one field is then opaque.
    Possible,
    /// It does not, as at `Expr[Bool]`.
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

/// The comparison, so far, of a constructor's result type with the sort at which it is wanted.
struct ResultMatch {
    /// For each of the constructor's type parameters, the sort that it has met.
    found: Vec<Option<Sort>>,
    presence: Presence,
}

impl Sorts<'_> {
    pub fn has_constructors(&self, sort: Sort) -> bool {
        matches!(self.kind(sort), SortKind::Tuple(_) | SortKind::Sum(_) | SortKind::Data(..) | SortKind::Array(_))
    }

    /// One for each constructor of the sort, in order.
    pub fn variants(&mut self, sort: Sort) -> Rc<[Variant]> {
        use SortKind as K;
        if let Some(known) = self.variants.get(&sort) {
            return known.clone();
        }
        let plain = |fields| Variant { presence: Presence::Present, fields, type_args: Vec::new() };
        let variants: Rc<[Variant]> = match self.kind(sort).clone() {
            K::Tuple(parts) => [plain(parts)].into(),
            K::Sum(sides) => sides.map(|side| plain(vec![side])).into(),
            K::Array(element) => [plain(vec![Sort::INDEX, self.intern(K::Elements(element))])].into(),
            K::Data(id, args) => {
                let constructors = &self.program.data(id).constructors;
                constructors.iter().map(|constructor| self.variant(sort, id, &args, constructor)).collect()
            }
            K::Bool | K::Int | K::Real | K::Float(_) | K::String | K::Bits(_) | K::Var(_) | K::Top => [].into(),
            K::Function(..) | K::Boxed(_) | K::Elements(_) | K::Set(_) | K::Bag(_) | K::Map(..) => [].into(),
        };
        self.variants.insert(sort, variants.clone());
        variants
    }

    /// `owner` is the sort of the data type `id` at the arguments `args`.
    fn variant(&mut self, owner: Sort, id: DataId, args: &[Sort], constructor: &Constructor) -> Variant {
        let ResultMatch { found, presence } = self.match_result(constructor, args);
        if presence != Presence::Present {
            return Variant { presence, fields: vec![Sort::TOP], type_args: Vec::new() };
        }
        let type_args: Vec<Sort> = found.into_iter().map(|sort| sort.unwrap_or(Sort::TOP)).collect();
        let bound = |var| constructor.type_params.iter().position(|param| *param == var).map(|at| type_args[at]);
        let mut fields = Vec::new();
        for field in &constructor.fields {
            let sort = self.of_type(&field.ty, &bound);
            let needs_box = self.grows(owner, id, sort) || self.recurs_through_table(id, sort);
            fields.push(if needs_box { self.intern(SortKind::Boxed(sort)) } else { sort });
        }
        Variant { presence, fields, type_args }
    }

    fn match_result(&mut self, constructor: &Constructor, args: &[Sort]) -> ResultMatch {
        let params = &constructor.type_params;
        let mut result = ResultMatch { found: vec![None; params.len()], presence: Presence::Present };
        for (pattern, &arg) in constructor.result.iter().zip(args) {
            // In the usual case each argument is a new parameter, and no sort need be made for the pattern.
            if let Type::Var(var) = pattern
                && let Some(at) = params.iter().position(|param| param == var)
                && result.found[at].is_none()
            {
                result.found[at] = Some(arg);
                continue;
            }
            let pattern = self.of_type(pattern, &|_| None);
            self.match_sort(params, pattern, arg, &mut result);
        }
        result
    }

    /// Compares a sort with a pattern in which `params` may stand for anything.
    fn match_sort(&self, params: &[Var], pattern: Sort, sort: Sort, result: &mut ResultMatch) {
        let is_unknown = |sort| matches!(self.kind(sort), SortKind::Var(_) | SortKind::Top);
        if let Some(at) = params.iter().position(|param| *self.kind(pattern) == SortKind::Var(*param)) {
            // A parameter that occurs twice must meet the same sort both times.
            let earlier = *result.found[at].get_or_insert(sort);
            self.match_sort(&[], earlier, sort, result);
        } else if self.have_same_head(pattern, sort) {
            for (pattern, sort) in self.arguments(pattern).into_iter().zip(self.arguments(sort)) {
                self.match_sort(params, pattern, sort, result);
            }
        } else if !is_unknown(pattern) && !is_unknown(sort) {
            result.presence = Presence::Absent;
        } else if result.presence == Presence::Present {
            result.presence = Presence::Possible;
        }
    }

    /// Whether two sorts differ at most in their arguments.
    fn have_same_head(&self, left: Sort, right: Sort) -> bool {
        if let (SortKind::Data(left, _), SortKind::Data(right, _)) = (self.kind(left), self.kind(right)) {
            return left == right;
        }
        let count = self.arguments(left).len();
        if count == 0 {
            return left == right;
        }
        std::mem::discriminant(self.kind(left)) == std::mem::discriminant(self.kind(right))
            && count == self.arguments(right).len()
    }

    /// Whether `field` mentions the family of `owner` at arguments that are larger than its own, and too large. The
    /// tail of `Nest[T] = Cons(head: T, tail: Nest[(T, T)])` comes to do so after a few levels.
    fn grows(&self, owner: Sort, id: DataId, field: Sort) -> bool {
        // Z3 does not see the sorts inside that of a function.
        if let SortKind::Function(..) = self.kind(field) {
            return false;
        }
        if let SortKind::Data(other, _) = self.kind(field)
            && self.program.data(*other).family == self.program.data(id).family
        {
            return self.depth(field) > self.depth(owner).max(tuning::DEEPEST_GROWING_SORT);
        }
        self.arguments(field).into_iter().any(|argument| self.grows(owner, id, argument))
    }

    /// Whether `field` holds a collection whose elements lead back to `owner`.
    fn recurs_through_table(&self, owner: DataId, field: Sort) -> bool {
        if let SortKind::Function(..) = self.kind(field) {
            return false;
        }
        if self.is_collection(field) {
            return self.leads_to(field, owner);
        }
        self.arguments(field).into_iter().any(|argument| self.recurs_through_table(owner, argument))
    }

    /// Whether a sort is written with a data type that mentions `target`, other than inside a function.
    fn leads_to(&self, sort: Sort, target: DataId) -> bool {
        if let SortKind::Function(..) = self.kind(sort) {
            return false;
        }
        if let SortKind::Data(id, _) = self.kind(sort)
            && self.mentions(*id, target)
        {
            return true;
        }
        self.arguments(sort).into_iter().any(|argument| self.leads_to(argument, target))
    }

    /// Whether `from` is `target`, or its fields mention it at any remove.
    fn mentions(&self, from: DataId, target: DataId) -> bool {
        let mut seen = Interner::from_iter([from]);
        let mut next = 0;
        while let Some(&id) = seen.get_index(next) {
            for field in self.program.data(id).constructors.iter().flat_map(|constructor| &constructor.fields) {
                seen.extend(Mentions::of_type(&field.ty).data.iter().map(|mention| mention.0));
            }
            next += 1;
        }
        seen.contains(&target)
    }

    /// This sort, and the sorts with constructors that can be reached from it field by field. Only those that
    /// `is_wanted` accepts are included and followed.
    pub fn reachable(&mut self, sort: Sort, is_wanted: impl Fn(Sort) -> bool) -> Interner<Sort> {
        let mut seen = Interner::from_iter([sort]);
        let mut next = 0;
        while let Some(&sort) = seen.get_index(next) {
            let variants = self.variants(sort);
            let fields = variants.iter().flat_map(|variant| &variant.fields);
            seen.extend(fields.filter(|field| self.has_constructors(**field) && is_wanted(**field)));
            next += 1;
        }
        seen
    }

    /// The sorts of a constructor's fields, with a simple sort for each type that it hides. `pick` chooses among so many.
    pub fn revealed_fields(
        &mut self,
        sort: Sort,
        constructor: usize,
        mut pick: impl FnMut(usize) -> usize,
    ) -> Vec<Sort> {
        const SIMPLE: [Sort; 3] = [Sort::INT, Sort::INDEX, Sort::BOOL];
        let variant = &self.variants(sort)[constructor];
        let SortKind::Data(id, _) = *self.kind(sort) else { return variant.fields.clone() };
        let declared = &self.program.data(id).constructors[constructor];
        let Some(hidden) = &declared.hidden else { return variant.fields.clone() };
        let shown = declared.type_params.iter().copied().zip(variant.type_args.iter().copied());
        let picked = hidden.params.iter().map(|param| (*param, SIMPLE[pick(SIMPLE.len())]));
        let bound: Vec<_> = shown.chain(picked).collect();
        let sort_of_var = |var| bound.iter().find(|(param, _)| *param == var).map(|(_, sort)| *sort);
        hidden.fields.iter().map(|field| self.of_type(&field.ty, &sort_of_var)).collect()
    }

    /// Whether finitely many constructors can build a value. If not, as for `Loop(next: Loop)`, every type of this sort
    /// is empty.
    pub fn is_buildable(&mut self, sort: Sort) -> bool {
        if !self.has_constructors(sort) {
            return true;
        }
        if let Some(known) = self.buildable.get(&sort) {
            return *known;
        }
        let reachable = self.reachable(sort, |_| true);
        // Each pass removes the sorts that have a constructor whose fields are all known to be buildable.
        let mut unbuilt: Vec<Sort> = reachable.iter().copied().collect();
        loop {
            let before = unbuilt.clone();
            let builds = |variant: &Variant| {
                variant.presence != Presence::Absent && !variant.fields.iter().any(|field| before.contains(field))
            };
            unbuilt.retain(|sort| !self.variants[sort].iter().any(builds));
            if unbuilt.len() == before.len() {
                break;
            }
        }
        self.buildable.extend(reachable.into_iter().map(|sort| (sort, !unbuilt.contains(&sort))));
        self.buildable[&sort]
    }
}
