//! Makes a function that a class invariant reaches owe its postcondition only for values that can be built.
//!
//! Such a function is typed on bare data, so its postcondition is owed for values that break the invariant too. Often it
//! holds of those, and then the invariant and the measures may count on it. Where it does not, it is *deferred*: the
//! bare function loses it, and a copy that comes after the invariant owes it. The copy also proves that it gives what
//! the bare function does, and all later code calls the copy.

use std::sync::Arc;

use ferritic_systemfr::syntax::{
    Body, DataType, Function, Group, Item, Kind, Mentions, Origin, Primitive, Program, Requirement, Rewriter,
    Substitution, Term, Type, Var,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::origins::Origins;

/// The user's functions whose postconditions are owed on bare data.
pub fn with_bare_postconditions(program: &Program) -> Vec<Var> {
    let mut undefined = UndefinedInvariants::default();
    let mut found = Vec::new();
    for item in program.items() {
        if let Some(group) = undefined.pass(program, item) {
            let owes_one = |function: &&Function| {
                !function.library && without_postconditions(&function.signature.result) != function.signature.result
            };
            found.extend(group.functions.iter().filter(owes_one).map(|function| function.name));
        }
    }
    found
}

/// Defers the postconditions of some of those functions, and adds the origins of the copies.
pub fn defer_postconditions(program: &Program, deferred: &FxHashSet<Var>, origins: &mut Origins) -> Program {
    let mut undefined = UndefinedInvariants::default();
    // The copies that have been placed, and the groups of the family at hand that need one.
    let mut placed = Redirect { copies: FxHashMap::default(), drops_bare: false };
    let mut waiting: Vec<Group> = Vec::new();
    let mut items = Vec::new();
    for item in program.items() {
        let is_bare = undefined.pass(program, item).is_some();
        let Item::Group(group) = item else {
            items.push(item.clone());
            continue;
        };
        let mut group = placed.with_group(group, |_, group| group);
        if is_bare && needs_copy(&group, deferred, &waiting) {
            waiting.push(group.clone());
            for function in group.functions.iter_mut().filter(|function| deferred.contains(&function.name)) {
                function.signature.result = without_postconditions(&function.signature.result);
            }
        }
        items.push(Item::Group(Arc::new(group)));
        if undefined.0.is_empty() {
            let names = waiting.iter().flat_map(|group| &group.functions).map(|function| function.name);
            let mut own = Redirect { copies: names.map(|name| (name, name.refresh())).collect(), drops_bare: true };
            items.extend(waiting.drain(..).map(|group| Item::Group(Arc::new(own.copy_of(&group)))));
            for (original, copy) in own.copies {
                origins.share(original, copy);
                placed.copies.insert(original, copy);
            }
        }
    }
    program.with_items(items)
}

/// The invariants of the latest family that are yet to come. Until they all have, the functions are on bare data.
#[derive(Default)]
struct UndefinedInvariants(FxHashSet<Var>);

impl UndefinedInvariants {
    /// Goes past an item, and gives it if it is a group on bare data.
    fn pass<'p>(&mut self, program: &Program, item: &'p Item) -> Option<&'p Group> {
        match item {
            Item::Family(members) => {
                self.0.extend(members.iter().filter_map(|id| program.data(*id).invariant));
                None
            }
            Item::Group(group) => {
                let is_bare = !self.0.is_empty();
                self.0.retain(|invariant| group.functions.iter().all(|function| function.name != *invariant));
                is_bare.then_some(group)
            }
        }
    }
}

/// A caller is copied too, so that a proof which unfolds it gets the deferred postcondition.
fn needs_copy(group: &Group, deferred: &FxHashSet<Var>, waiting: &[Group]) -> bool {
    let copied: Vec<Var> = waiting.iter().flat_map(|group| &group.functions).map(|function| function.name).collect();
    let mut functions = group.functions.iter().filter(|function| function.name.origin() != Origin::Invariant);
    functions.any(|function| deferred.contains(&function.name) || Mentions::of_function(function).has_any(&copied))
}

fn without_postconditions(result: &Type) -> Type {
    let Type::Refine(refinement) = result else { return result.clone() };
    let (value, requirement) = &**refinement;
    let base = without_postconditions(&value.ty);
    if requirement.reason.kind == Kind::Postcondition {
        base
    } else {
        Type::refine(value.var, base, requirement.clone())
    }
}

/// Takes each mention of a function to its copy, if it has one.
struct Redirect {
    copies: FxHashMap<Var, Var>,
    drops_bare: bool,
}

impl Redirect {
    fn copy_of(&mut self, group: &Group) -> Group {
        let functions = group.functions.iter().map(|original| {
            // Substituting nothing gives the copy variables of its own.
            let copy = Substitution::default().function(&self.function(original));
            agreeing_with(original.name, Function { name: self.copies[&original.name], ..copy })
        });
        Group { functions: functions.collect(), index: group.index.map(Var::refresh) }
    }
}

impl Rewriter for Redirect {
    fn term(&mut self, term: &Term) -> Term {
        match term.as_var().and_then(|var| self.copies.get(&var)) {
            Some(copy) => Term::var(*copy, term.span()),
            None => self.term_parts(term),
        }
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { bare: ty.bare && !self.drops_bare, ..self.data_type_parts(ty) }
    }
}

/// Adds the postcondition that the result is that of `original`, which is what the invariant speaks of.
fn agreeing_with(original: Var, mut copy: Function) -> Function {
    // Two lambdas that call different copies are not equal.
    if matches!(copy.signature.result.unrefined(), Type::Pi(_)) {
        return copy;
    }
    let (result, span) = (Var::fresh("result"), copy.span);
    let args = copy.signature.params.iter().map(|param| Term::var(param.var, span)).collect();
    let call = Term::call(original, Type::vars(&copy.type_params), args, span);
    if let Body::Opaque(body) = &mut copy.body {
        let revealed = Term::primitive(Primitive::Reveal, vec![call.clone()], span);
        *body = Term::bind(Var::fresh("_"), None, revealed, body.clone());
    }
    let agrees = Requirement::new(Term::var(result, span).equals(call), Kind::Postcondition);
    copy.signature.result = Type::refine(result, copy.signature.result, agrees);
    copy
}
