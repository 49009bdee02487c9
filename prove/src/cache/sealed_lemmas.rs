//! Finds the lemmas whose proofs no other proof can see, so that an edit to one of those loses only its own conditions.

use ferritic_systemfr::graph::data_as_function;
use ferritic_systemfr::syntax::{Body, Function, Item, Primitive, Program, Rewriter, Term, TermKind, Type, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The opaque top-level functions that give `()`, and that no `reveal` reaches.
///
/// No value depends on the body of such a function, and the solver never assumes the facts in it. A lemma that is in a
/// recursion with another kind of function is left out, so that the cycle keeps all its members.
pub(super) fn sealed_lemmas(program: &Program) -> FxHashSet<Var> {
    let Some(revealed) = revealed_functions(program) else { return FxHashSet::default() };
    let is_sealed = |function: &Function| {
        matches!(function.body, Body::Opaque(_))
            && *function.signature.result.unrefined() == Type::Unit
            && !revealed.contains(&function.name)
    };
    let groups = program.items().iter().filter_map(|item| match item {
        Item::Group(group) => Some(&group.functions),
        Item::Family(_) => None,
    });
    groups.filter(|functions| functions.iter().all(is_sealed)).flatten().map(|function| function.name).collect()
}

/// `None` if a `reveal` is of a variable or of a call of one, for which any lemma might be put.
fn revealed_functions(program: &Program) -> Option<FxHashSet<Var>> {
    let mut found = Reveals::default();
    program.functions().for_each(|function| _ = found.function(function));
    program.all_data().for_each(|(_, data)| _ = found.function(&data_as_function(data)));
    let mut revealed = FxHashSet::default();
    while let Some(name) = found.callees.pop() {
        if revealed.insert(name) {
            found.callees.extend(*found.forwarded_to.get(&name)?);
        }
    }
    Some(revealed)
}

#[derive(Default)]
struct Reveals {
    /// What the operand of each `reveal` calls, or the variable that it is.
    callees: Vec<Var>,
    /// Each named function, local ones too, with what it calls if its body is just a call. A `reveal` goes on to that.
    forwarded_to: FxHashMap<Var, Option<Var>>,
}

fn callee_of(term: &Term) -> Option<Var> {
    let TermKind::Apply(callee, _) = term.kind() else { return None };
    callee.as_callee().map(|(name, _)| name)
}

impl Rewriter for Reveals {
    fn term(&mut self, term: &Term) -> Term {
        if let TermKind::Primitive(Primitive::Reveal, _, operands) = term.kind() {
            self.callees.extend(callee_of(&operands[0]).or(operands[0].as_var()));
        }
        self.term_parts(term)
    }

    fn function(&mut self, function: &Function) -> Function {
        self.forwarded_to.insert(function.name, function.body.term().and_then(callee_of));
        self.function_parts(function)
    }
}
