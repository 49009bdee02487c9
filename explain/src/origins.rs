//! Answers questions about a core function that only its Scala can, such as which arguments it writes to.
//!
//! Grading and equivalence ask these. A function is known by its variable, through desugaring's table of origins.

use ferritic_desugar::{ConstructorOrigin, FunctionOrigin, may_run_unasked};
use ferritic_frontend::tree::{self, Annotation, ClassId, FunctionKind, Owner};
use ferritic_source::FileId;
use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::{Function, Program, TermKind, Var, visit_terms};
use indexmap::IndexSet;
use itertools::Itertools;

use crate::compilation::Compilation;
use crate::report::Assumed;

/// What the JVM initialises as a whole.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Initialised {
    /// The part of an instance that one class declares.
    Class(ClassId),
    /// An object, or the top-level definitions of a file.
    Namespace(u32, FileId),
}

impl Compilation {
    /// The places of the parameters whose new states the function gives after its result, in that order.
    pub fn written_arguments(&self, function: Var) -> &[usize] {
        self.origins.written.get(&function).map_or(&[], Vec::as_slice)
    }

    /// Whether the function stands for something in the source, and is not one that desugaring made up.
    pub(crate) fn is_written(&self, function: Var) -> bool {
        self.code().is_none() || self.origins.functions.contains_key(&function)
    }

    /// The first thing that the function, or a local one in it, asks to have trusted.
    pub fn declared_trust(&self, function: Var) -> Option<Assumed> {
        self.origins.trust.get(&function).cloned().map(|assumption| self.assumed(assumption))
    }

    /// Whether the function, or a local one in it, has `@induct`.
    pub fn asks_for_induction(&self, function: Var) -> bool {
        self.origins.inductive.contains(&function)
    }

    /// All that a run of these functions stands on. That is what they mention, and also the initialisers of each class
    /// that is built and each object that is used on the way, and the methods that the JVM calls unasked on an instance.
    /// The core need not mention those.
    pub fn run_by(&self, program: &Program, roots: impl IntoIterator<Item = Var>) -> IndexSet<Node> {
        let initialisers = program.functions().flat_map(|function| {
            self.initialised_by(function.name).into_iter().map(|part| (part, Node::Function(function.name)))
        });
        let mut initialisers = initialisers.into_group_map();
        let unasked =
            program.functions().filter_map(|it| Some((self.called_unasked_on(it.name)?, Node::Function(it.name))));
        let mut unasked = unasked.into_group_map();
        let mut reached: IndexSet<Node> = roots.into_iter().map(Node::Function).collect();
        let mut next = 0;
        while let Some(&node) = reached.get_index(next) {
            reached.extend(node.mentions(program));
            for part in node.function(program).map_or(Vec::new(), |function| self.initialised_before(function)) {
                reached.extend(initialisers.remove(&part).unwrap_or_default());
                if let Initialised::Class(class) = part {
                    reached.extend(unasked.remove(&class).unwrap_or_default());
                }
            }
            next += 1;
        }
        reached
    }

    /// The class of a method such as `toString` or `hashCode`.
    fn called_unasked_on(&self, function: Var) -> Option<ClassId> {
        let &FunctionOrigin::Body(id) = self.origins.functions.get(&function)? else { return None };
        let method = &self.code()?.tree[id];
        let Owner::Class(class) = method.owner else { return None };
        may_run_unasked(&method.name).then_some(class)
    }

    /// What the function is an initialiser of.
    fn initialised_by(&self, function: Var) -> Vec<Initialised> {
        let Some(tree) = self.code().map(|code| code.tree) else { return Vec::new() };
        match self.origins.functions.get(&function) {
            Some(&FunctionOrigin::Body(id)) => {
                let is_strict = matches!(tree[id].kind, FunctionKind::Val | FunctionKind::Var)
                    && !tree[id].annotations.has(Annotation::Inline);
                Vec::from_iter(owner_of(&tree[id]).filter(|_| is_strict))
            }
            Some(&(FunctionOrigin::Construction(class) | FunctionOrigin::Constructor(class))) => {
                vec![Initialised::Class(class), Initialised::Namespace(class.0, tree[class].span.file)]
            }
            Some(FunctionOrigin::Dispatcher(_)) | None => Vec::new(),
        }
    }

    /// What has been initialised by the time that a call of the function returns, apart from its callees' doing.
    fn initialised_before(&self, function: &Function) -> Vec<Initialised> {
        let Some(tree) = self.code().map(|code| code.tree) else { return Vec::new() };
        let mut parts = Vec::new();
        if let Some(&FunctionOrigin::Body(id)) = self.origins.functions.get(&function.name) {
            parts.extend(owner_of(&tree[id]).filter(|owner| matches!(owner, Initialised::Namespace(..))));
        }
        visit_terms(function, |term| {
            if let TermKind::Fold { ty, constructor, .. } = term.kind()
                && let Some(ConstructorOrigin::Instance { class, .. }) =
                    self.origins.constructors.get(&(ty.id, *constructor))
            {
                parts.extend(tree[*class].linearization.iter().copied().map(Initialised::Class));
            }
        });
        parts
    }
}

fn owner_of(function: &tree::Function) -> Option<Initialised> {
    match function.owner {
        Owner::Class(class) => Some(Initialised::Class(class)),
        Owner::Static { namespace } => Some(Initialised::Namespace(namespace, function.span.file)),
        Owner::Local => None,
    }
}
