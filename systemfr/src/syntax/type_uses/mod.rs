//! Finds the types that have a part in what a program computes.
//!
//! In the paper no type has, so erasure drops them all. But `forall (x: A) => p` depends on `A`, and so does a generic
//! function that quantifies over its type parameter. Such code *reads* its types. Erasure, the equality of functions,
//! the checker and the solver all ask here which code does, so that they agree.

mod walk;

use ferritic_source::Span;
use rustc_hash::FxHashSet;

use super::{
    Body, Constructor, DataDef, DataId, Function, Group, Item, Mentions, Param, Program, Rewriter, Term, TermKind,
    Type, Var,
};

pub(super) use walk::of_items;

/// How one item of a program uses types.
#[derive(Clone, Debug, Default)]
pub struct TypeUses {
    /// It is generic, and its results may depend on its type arguments.
    reads_type_args: bool,
    /// Its type variables over which a quantifier or a choice ranges, here or in what it uses.
    ranged_over: FxHashSet<Var>,
    /// The types in it over which one ranges: directly, or as the argument for such a variable.
    pub ranges: Vec<(Type, Span)>,
    /// Its type variables over which one ranges although no call fixes them, so that their types are not known then.
    pub unknown_ranges: Vec<(Var, Span)>,
    /// Where it first mentions the index of a `fix` or an erasable parameter. A measure does not count as a mention.
    pub erased_mention: Option<Span>,
    /// Where it first has a subset that asks whether a value has a type that may hold a function.
    pub function_test: Option<Span>,
    /// Where it first mentions `Top`, or hides a type in a value. Values of different shapes can then be compared.
    pub shapeless_use: Option<Span>,
    /// The data types that it mentions with an index.
    indexed: FxHashSet<DataId>,
    pub reaches: Features,
}

/// What some item has, or something that it uses at any remove.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Features {
    /// A cast, or a [`Type::Subset`].
    pub judgements: bool,
    /// A quantifier or a choice over a type that holds functions.
    pub ranges_over_functions: bool,
    /// A data type with an index.
    pub indices: bool,
    /// A function, or a type argument, that allows only some values of its shape.
    pub narrow_domains: bool,
    /// A function value that takes a function, or a type argument that holds one.
    pub higher_order_values: bool,
    /// A type `forall x: A. B`.
    pub forall_types: bool,
    /// A closure inside a `fix` that mentions a function of that `fix`.
    pub recursive_closures: bool,
    /// An application of a value, as opposed to a call of a named function.
    pub applied_values: bool,
    /// A `typecase`, in whose branch a value may have another shape than outside.
    pub type_cases: bool,
}

impl Features {
    pub(super) fn add(&mut self, other: Features) {
        self.judgements |= other.judgements;
        self.ranges_over_functions |= other.ranges_over_functions;
        self.indices |= other.indices;
        self.narrow_domains |= other.narrow_domains;
        self.higher_order_values |= other.higher_order_values;
        self.forall_types |= other.forall_types;
        self.recursive_closures |= other.recursive_closures;
        self.applied_values |= other.applied_values;
        self.type_cases |= other.type_cases;
    }
}

impl Program {
    /// What a top-level function reaches. For any other name, it is what the whole program has.
    pub fn features_of(&self, function: Var) -> Features {
        self.item_of_function(function).map_or_else(|| self.whole_features(), |item| self.type_uses()[item].reaches)
    }

    pub fn ranges_over_functions(&self) -> bool {
        self.whole_features().ranges_over_functions
    }

    /// Whether a closure inside some `fix` mentions a function of that `fix`.
    pub fn has_recursive_closures(&self) -> bool {
        self.whole_features().recursive_closures
    }

    /// Whether a closure anywhere may have results only on the domain at which it was checked. That can come about
    /// through a `fix`, a cast, a `typecase` or an index.
    pub fn has_partial_closures(&self) -> bool {
        let Features { recursive_closures, judgements, type_cases, indices, .. } = self.whole_features();
        recursive_closures || judgements || type_cases || indices
    }

    /// Whether closures of one erased code must not be taken for equal.
    ///
    /// If a partial closure equalled one that has results everywhere, a quantifier over functions could reach a result
    /// that is being defined. Each of the two may be passed in as an argument, so the whole program counts.
    pub fn keeps_closures_apart(&self) -> bool {
        self.ranges_over_functions() && self.has_partial_closures()
    }

    /// Whether the program mentions some member of a data type's family with an index.
    pub fn is_ever_indexed(&self, id: DataId) -> bool {
        let mut indexed = self.type_uses().iter().flat_map(|uses| &uses.indexed);
        indexed.any(|other| self.data(*other).family == self.data(id).family)
    }

    /// Whether a field or an invariant of a data type's family quantifies over a type parameter.
    pub fn ranges_over_params(&self, id: DataId) -> bool {
        self.items_behind(id, |_| true).into_iter().any(|item| !self.type_uses()[item].ranged_over.is_empty())
    }

    /// The items that give a data type its meaning: its family, and those invariants of the members that are wanted.
    fn items_behind(&self, id: DataId, is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let Some(family) = self.item_of_data(id) else { return Vec::new() };
        let Item::Family(members) = &self.items()[family] else { return Vec::new() };
        let invariants = members.iter().filter_map(|member| self.item_of_function(self.data(*member).invariant?));
        invariants.filter(|item| is_wanted(*item)).chain([family]).collect()
    }

    /// Whether the result of a top-level function may depend on its type arguments.
    pub fn reads_type_args(&self, function: Var) -> bool {
        let is_generic = |group: &Group| group.functions.iter().any(|it| !it.type_params.is_empty());
        self.place(function).is_some_and(|(group, _)| is_generic(group))
            && self.item_of_function(function).is_some_and(|item| self.type_uses()[item].reads_type_args)
    }

    /// Whether the value of a term may depend on the types in it, leaving aside the local functions that it captures.
    pub fn reads_types(&self, term: &Term) -> bool {
        struct Finder<'p> {
            program: &'p Program,
            found: bool,
        }
        impl Rewriter for Finder<'_> {
            fn term(&mut self, term: &Term) -> Term {
                self.found |= term.reads_its_types() || term.as_var().is_some_and(|f| self.program.reads_type_args(f));
                if self.found { term.clone() } else { self.term_parts(term) }
            }

            fn function(&mut self, function: &Function) -> Function {
                self.found |= function.body == Body::Trusted;
                self.function_parts(function)
            }
        }
        let mut finder = Finder { program: self, found: false };
        finder.term(term);
        finder.found
    }

    /// Whether it may depend on the results of a function that a value has this type. A type variable or a hidden type
    /// may stand for any type.
    pub(crate) fn may_hold_function(&self, ty: &Type) -> bool {
        let hides_type = |id| self.data(id).constructors.iter().any(|constructor| constructor.hidden.is_some());
        let may_be_function = |part: &&Type| {
            matches!(part, Type::Pi(_) | Type::Poly(..)) || part.as_data().is_some_and(|of| hides_type(of.id))
        };
        self.types_within(ty).iter().any(may_be_function) || !Mentions::of_type(ty).type_vars.is_empty()
    }

    /// A type and those of all the parts that its values can have, with each data type looked into once. The fields of
    /// a data type are given in terms of its own type parameters.
    pub fn types_within<'t>(&'t self, ty: &'t Type) -> Vec<&'t Type> {
        types_within(self.data_table(), ty, |constructor| &constructor.fields)
    }
}

/// A type, and those of all the parts that its values can have, where `fields` gives the parts of a constructor.
pub fn types_within<'t>(data: &'t [DataDef], ty: &'t Type, fields: fn(&Constructor) -> &[Param]) -> Vec<&'t Type> {
    let mut found = vec![ty];
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(&ty) = found.get(next) {
        next += 1;
        found.extend(ty.direct_parts());
        if let Type::Data(of) = ty
            && seen.insert(of.id)
        {
            found.extend(data[of.id.0 as usize].constructors.iter().flat_map(fields).map(|field| &field.ty));
        }
    }
    found
}

impl Term {
    /// Whether the outermost form of this term computes with a type.
    pub fn reads_its_types(&self) -> bool {
        matches!(self.kind(), TermKind::ForAll(..) | TermKind::Choose(..) | TermKind::Member(..))
    }
}
