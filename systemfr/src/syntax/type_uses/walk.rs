//! Works out the [`TypeUses`] of each item, in one walk over the program.

use ferritic_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::TypeUses;
use crate::stack;
use crate::syntax::{
    Body, DataType, Function, Group, Item, Mentions, Primitive, Program, Rewriter, Signature, Term, TermKind, Type, Var,
};

/// Whether a type may differ from another of its shape.
fn is_narrow(ty: &Type) -> bool {
    matches!(ty, Type::Nat | Type::Refine(_) | Type::Subset(_) | Type::Equal(..) | Type::Forall(_) | Type::Poly(..))
        || matches!(ty, Type::Data(data) if data.bare || data.index.is_some())
        || ty.direct_parts().into_iter().any(is_narrow)
}

/// One for each item. An item mentions only earlier ones, so one pass is enough.
pub fn of_items(program: &Program) -> Vec<TypeUses> {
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
        let mut walk = Walk {
            program,
            earlier,
            uses,
            local_params: Vec::new(),
            local_functions: FxHashMap::default(),
            indices: FxHashMap::default(),
            erased: Vec::new(),
            is_at_callee: false,
            enclosing: Vec::new(),
            site: Span::default(),
        };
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
    local_functions: FxHashMap<Var, Signature>,
    /// For each function of a `fix` that has been met, the index of that `fix`.
    indices: FxHashMap<Var, Var>,
    /// The indices of a `fix` and the erasable parameters that are in scope.
    erased: Vec<Var>,
    /// Whether the next term is the name in a call, as opposed to a function that is used as a value.
    is_at_callee: bool,
    /// The functions around the current term, outermost first. A lambda has no name.
    enclosing: Vec<Option<Var>>,
    /// Where the innermost term or definition stands.
    site: Span,
}

impl Walk<'_> {
    fn item(&mut self, item: &Item) {
        match item {
            Item::Group(group) => {
                self.note_fix(group);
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

    fn note_fix(&mut self, group: &Group) {
        self.indices.extend(group.functions.iter().filter_map(|function| Some((function.name, group.index?))));
    }

    /// Whether this mention of a function lies in its own `fix`, and is other than a call from the body itself.
    fn is_recursive_closure(&self, name: Var, is_callee: bool) -> bool {
        let Some(index) = self.indices.get(&name) else { return false };
        let is_in_fix = |around: &Option<Var>| around.is_some_and(|it| self.indices.get(&it) == Some(index));
        self.enclosing.iter().rposition(is_in_fix).is_some_and(|at| !is_callee || at + 1 < self.enclosing.len())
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

    /// A type that a function value takes, or that a type variable stands for and so may be taken.
    fn domain(&mut self, ty: &Type) {
        let reaches = &mut self.uses.reaches;
        if !reaches.narrow_domains {
            reaches.narrow_domains = is_narrow(ty);
        }
        if !reaches.higher_order_values && !matches!(ty, Type::Var(_)) {
            reaches.higher_order_values = self.program.types_within(ty).iter().any(|part| matches!(part, Type::Pi(_)));
        }
    }

    fn signature_of_value(&mut self, signature: &Signature) {
        self.uses.reaches.narrow_domains |= !signature.requires.is_empty();
        signature.params.iter().for_each(|param| self.domain(&param.ty));
    }

    fn is_named(&self, callee: &Term) -> bool {
        let is_function = |name| self.program.function(name).is_some() || self.local_functions.contains_key(&name);
        callee.as_callee().is_some_and(|(name, _)| is_function(name))
    }
}

impl Rewriter for Walk<'_> {
    fn function(&mut self, function: &Function) -> Function {
        // Nothing is known of a trusted function, so its result may depend on anything.
        self.uses.reads_type_args |= function.body == Body::Trusted;
        let outer = std::mem::replace(&mut self.site, function.span);
        self.enclosing.push(Some(function.name));
        let outer_erased = self.erased.len();
        self.erased.extend(self.indices.get(&function.name));
        self.erased.extend(function.erasable.iter().map(|at| function.signature.params[*at].var));
        let function = self.function_parts(function);
        self.erased.truncate(outer_erased);
        self.enclosing.pop();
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
        } else if let TermKind::Lambda(params, _) = term.kind() {
            params.iter().for_each(|param| self.domain(&param.ty));
        } else if let TermKind::TypeApply(_, args) = term.kind() {
            args.iter().for_each(|arg| self.domain(arg));
        } else if let TermKind::Fix(group, _) = term.kind() {
            self.note_fix(group);
            self.local_functions
                .extend(group.functions.iter().map(|function| (function.name, function.signature.clone())));
            let generic = group.functions.iter().filter(|function| !function.type_params.is_empty());
            self.local_params.extend(generic.map(|function| (function.name, function.type_params.clone())));
        }
        if let TermKind::Fold { ty, constructor, .. } = term.kind()
            && self.program.data(ty.id).constructors[*constructor].hidden.is_some()
        {
            self.uses.shapeless_use.get_or_insert(self.site);
        }
        self.uses.reaches.type_cases |= matches!(term.kind(), TermKind::TypeCase { .. });
        if term.as_var().is_some_and(|var| self.erased.contains(&var)) {
            self.uses.erased_mention.get_or_insert(self.site);
        }
        if let TermKind::Apply(callee, _) | TermKind::TypeApply(callee, _) = term.kind() {
            self.uses.reaches.applied_values |= !self.is_named(callee);
        }
        let is_callee = std::mem::take(&mut self.is_at_callee);
        if let Some((name, _)) = term.as_callee() {
            self.uses.reaches.recursive_closures |= self.is_recursive_closure(name, is_callee);
        }
        if !is_callee && let Some((name, _)) = term.as_callee() {
            let signature = self.program.function(name).map(|function| &function.signature);
            if let Some(signature) = signature.or(self.local_functions.get(&name)).cloned() {
                self.signature_of_value(&signature);
            }
        }
        self.is_at_callee = matches!(term.kind(), TermKind::Apply(callee, _) if callee.as_callee().is_some())
            || is_callee && matches!(term.kind(), TermKind::Instantiate(..));
        if let TermKind::TypeApply(general, args) = term.kind()
            && let Some(name) = general.as_var()
        {
            self.function_at(name, args);
            self.types(args);
        } else if let Some(name) = term.as_var() {
            self.function_at(name, &[]);
        } else {
            let depth = self.enclosing.len();
            self.enclosing.extend(term.is_abstraction().then_some(None));
            stack::with_room(|| self.term_parts(term));
            self.enclosing.truncate(depth);
        }
        self.site = outer;
        term.clone()
    }

    fn ty(&mut self, ty: &Type) -> Type {
        if let Type::Subset(subset) = ty {
            self.uses.reaches.judgements = true;
            if subset.operands().into_iter().any(|tested| self.program.may_hold_function(tested)) {
                self.uses.function_test.get_or_insert(self.site);
            }
        }
        if *ty == Type::Top {
            self.uses.shapeless_use.get_or_insert(self.site);
        }
        self.uses.reaches.forall_types |= matches!(ty, Type::Forall(_));
        if let Type::Pi(signature) = ty {
            self.signature_of_value(signature);
        }
        self.type_parts(ty)
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        self.uses.reaches.indices |= ty.index.is_some();
        self.uses.indexed.extend(ty.index.as_ref().map(|_| ty.id));
        ty.args.iter().for_each(|arg| self.domain(arg));
        for item in self.program.items_behind(ty.id, |item| item < self.earlier.len()) {
            let behind = self.uses_of(Some(item));
            let (reaches, ranges_over_params) = (behind.reaches, !behind.ranged_over.is_empty());
            self.uses.reaches.add(reaches);
            if ranges_over_params {
                ty.args.iter().for_each(|arg| self.range(arg));
            }
        }
        self.data_type_parts(ty)
    }
}
