//! Finds the types that have a part in what a program computes.
//!
//! In the paper no type has, so erasure drops them all. But `forall (x: A) => p` depends on `A`, and so does a generic
//! function that quantifies over its type parameter. Such code *reads* its types. Erasure, the equality of functions,
//! the checker and the solver all ask here which code does, so that they agree.

use ferritic_source::Span;
use rustc_hash::FxHashSet;

use super::{
    Body, DataId, DataType, Function, Item, Mentions, Primitive, Program, Rewriter, Term, TermKind, Type, Var,
};
use crate::stack;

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
    pub reaches: Features,
}

/// What some item has, or something that it uses at any remove.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    /// A cast, or a [`Type::Subset`].
    pub judgements: bool,
    /// A quantifier or a choice over a type that holds functions.
    pub ranges_over_functions: bool,
    /// A data type with an index.
    pub indices: bool,
}

impl Features {
    fn add(&mut self, other: Features) {
        self.judgements |= other.judgements;
        self.ranges_over_functions |= other.ranges_over_functions;
        self.indices |= other.indices;
    }
}

impl Program {
    /// What a top-level function reaches. For any other name, it is what the whole program has.
    pub fn features_of(&self, function: Var) -> Features {
        if let Some(item) = self.item_of_function(function) {
            return self.type_uses()[item].reaches;
        }
        let mut features = Features::default();
        self.type_uses().iter().for_each(|uses| features.add(uses.reaches));
        features
    }

    /// Whether the result of a top-level function may depend on its type arguments.
    pub fn reads_type_args(&self, function: Var) -> bool {
        let is_generic = |group: &super::Group| group.functions.iter().any(|it| !it.type_params.is_empty());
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

    /// A type and those of all the parts that its values can have, with each data type looked into once. The fields of
    /// a data type are given in terms of its own type parameters.
    pub fn types_within<'t>(&'t self, ty: &'t Type) -> Vec<&'t Type> {
        let mut found = vec![ty];
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(&ty) = found.get(next) {
            next += 1;
            found.extend(ty.direct_parts());
            if let Type::Data(data) = ty
                && seen.insert(data.id)
            {
                let constructors = &self.data(data.id).constructors;
                found.extend(constructors.iter().flat_map(|constructor| &constructor.fields).map(|field| &field.ty));
            }
        }
        found
    }
}

impl Term {
    /// Whether the outermost form of this term computes with a type.
    pub fn reads_its_types(&self) -> bool {
        matches!(self.kind(), TermKind::ForAll(..) | TermKind::Choose(..) | TermKind::Member(..))
    }
}

/// One for each item. An item mentions only earlier ones, so one pass is enough.
pub(super) fn of_items(program: &Program) -> Vec<TypeUses> {
    let mut earlier = Vec::with_capacity(program.items().len());
    for item in program.items() {
        let uses = of_item(program, &earlier, item);
        earlier.push(uses);
    }
    earlier
}

fn of_item(program: &Program, earlier: &[TypeUses], item: &Item) -> TypeUses {
    let mut ranged_over = FxHashSet::default();
    // The functions of an item pass their type variables to each other, so this goes round until nothing changes.
    loop {
        let known = ranged_over.len();
        let uses = TypeUses { ranged_over, ..TypeUses::default() };
        let mut walk = Walk { program, earlier, uses, local_params: Vec::new(), site: Span::default() };
        walk.item(item);
        if walk.uses.ranged_over.len() == known {
            return walk.uses;
        }
        ranged_over = walk.uses.ranged_over;
    }
}

struct Walk<'p> {
    program: &'p Program,
    earlier: &'p [TypeUses],
    uses: TypeUses,
    /// The type parameters of the generic local functions that have been met.
    local_params: Vec<(Var, Vec<Var>)>,
    /// Where the innermost term or definition stands.
    site: Span,
}

impl Walk<'_> {
    fn item(&mut self, item: &Item) {
        match item {
            Item::Group(group) => {
                self.with_group(group, |_, _| ());
                self.uses.reads_type_args &= group.functions.iter().any(|function| !function.type_params.is_empty());
            }
            Item::Family(members) => {
                for definition in members.iter().map(|id| self.program.data(*id)) {
                    self.site = definition.span;
                    for constructor in &definition.constructors {
                        self.types(&constructor.result);
                        self.telescope(constructor.declared_fields());
                        if let Some(hidden) = &constructor.hidden {
                            self.uses.reaches.judgements = true;
                            self.must_not_be_ranged_over(&hidden.params);
                        }
                    }
                }
            }
        }
    }

    fn range(&mut self, ty: &Type) {
        let holds_function = self.program.types_within(ty).iter().any(|part| matches!(part, Type::Pi(_)));
        self.uses.reaches.ranges_over_functions |= holds_function;
        self.uses.ranged_over.extend(Mentions::of_type(ty).type_vars);
        self.uses.ranges.push((ty.clone(), self.site));
    }

    fn must_not_be_ranged_over(&mut self, vars: &[Var]) {
        let ranged_over = vars.iter().filter(|var| self.uses.ranged_over.contains(var));
        self.uses.unknown_ranges.extend(ranged_over.map(|var| (*var, self.site)));
    }

    /// The uses of an item, which is this one if it is not an earlier one.
    fn uses_of(&self, item: Option<usize>) -> &TypeUses {
        item.and_then(|item| self.earlier.get(item)).unwrap_or(&self.uses)
    }

    /// A mention of a function, with its type arguments if it is given any.
    fn function_at(&mut self, name: Var, args: &[Type]) {
        let item = self.program.item_of_function(name);
        let local = || self.local_params.iter().rfind(|(local, _)| *local == name).map(|(_, params)| params);
        let Some(params) = self.program.function(name).map(|function| &function.type_params).or_else(local) else {
            return;
        };
        let callee = self.uses_of(item);
        let (reaches, reads_type_args) = (callee.reaches, callee.reads_type_args);
        let ranged_over: Vec<(usize, Var)> =
            params.iter().copied().enumerate().filter(|(_, param)| callee.ranged_over.contains(param)).collect();
        self.uses.reaches.add(reaches);
        self.uses.reads_type_args |= reads_type_args;
        for (at, param) in ranged_over {
            match args.get(at) {
                Some(arg) => self.range(arg),
                None => self.uses.unknown_ranges.push((param, self.site)),
            }
        }
    }

    /// The items that give a data type its meaning: its family, and the invariants of all the members.
    fn items_behind(&self, id: DataId) -> Vec<Option<usize>> {
        let family = self.program.item_of_data(id);
        let Some(Item::Family(members)) = family.map(|item| &self.program.items()[item]) else { return Vec::new() };
        let invariants = members.iter().filter_map(|member| self.program.data(*member).invariant);
        let defined = |item: &Option<usize>| item.is_some_and(|item| item < self.earlier.len());
        invariants.map(|invariant| self.program.item_of_function(invariant)).filter(defined).chain([family]).collect()
    }
}

impl Rewriter for Walk<'_> {
    fn function(&mut self, function: &Function) -> Function {
        // Nothing is known of a trusted function, so its result may depend on anything.
        self.uses.reads_type_args |= function.body == Body::Trusted;
        let outer = std::mem::replace(&mut self.site, function.span);
        let function = self.function_parts(function);
        self.site = outer;
        function
    }

    fn term(&mut self, term: &Term) -> Term {
        let outer = std::mem::replace(&mut self.site, term.span());
        self.uses.reads_type_args |= term.reads_its_types();
        self.uses.reaches.judgements |= matches!(term.kind(), TermKind::Primitive(Primitive::Cast, ..));
        if let TermKind::ForAll(params, _) = term.kind() {
            params.iter().for_each(|param| self.range(&param.ty));
        } else if let TermKind::Choose(param, _) = term.kind() {
            self.range(&param.ty);
        } else if let TermKind::TypeLambda(vars, _) | TermKind::TypeCase { type_params: vars, .. } = term.kind() {
            self.must_not_be_ranged_over(vars);
        } else if let TermKind::Fix(group, _) = term.kind() {
            let generic = group.functions.iter().filter(|function| !function.type_params.is_empty());
            self.local_params.extend(generic.map(|function| (function.name, function.type_params.clone())));
        }
        if let TermKind::TypeApply(general, args) = term.kind()
            && let Some(name) = general.as_var()
        {
            self.function_at(name, args);
            self.types(args);
        } else if let Some(name) = term.as_var() {
            self.function_at(name, &[]);
        } else {
            stack::with_room(|| self.term_parts(term));
        }
        self.site = outer;
        term.clone()
    }

    fn ty(&mut self, ty: &Type) -> Type {
        self.uses.reaches.judgements |= matches!(ty, Type::Subset(_));
        self.type_parts(ty)
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        self.uses.reaches.indices |= ty.index.is_some();
        for item in self.items_behind(ty.id) {
            let behind = self.uses_of(item);
            let (reaches, ranges_over_params) = (behind.reaches, !behind.ranged_over.is_empty());
            self.uses.reaches.add(reaches);
            if ranges_over_params {
                ty.args.iter().for_each(|arg| self.range(arg));
            }
        }
        self.data_type_parts(ty)
    }
}
