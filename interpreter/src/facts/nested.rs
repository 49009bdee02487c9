//! Finds the local and inner objects whose initialisation runs code. It makes no difference when the others are built.

use ferritic_frontend::tree::{Class, ClassId, ClassKind, FunctionKind, Program};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct NestedObjects {
    running_code: FxHashSet<ClassId>,
    /// The cases of nested enums that have no parameters, by the companion that builds them.
    enum_values: FxHashMap<u32, Vec<ClassId>>,
}

impl NestedObjects {
    pub fn of(tree: &Program) -> NestedObjects {
        let has_code = |class: &Class| {
            let mut members = class.members.iter().filter_map(|member| tree.functions[member.0 as usize].as_ref());
            class.statements.iter().any(|statement| !class.is_invariant(statement))
                || class.parents.iter().any(|parent| !parent.args.is_empty())
                || members.any(|member| member.kind != FunctionKind::Def)
        };
        let mut found = NestedObjects::default();
        for (id, object) in tree.classes().filter(|(_, class)| class.is_nested && class.kind == ClassKind::Object) {
            if object.linearization.iter().any(|class| has_code(&tree[*class])) {
                found.running_code.insert(id);
                if let Some(&holder) = object.initialised_first.first().filter(|_| object.is_enum_value) {
                    found.enum_values.entry(holder).or_default().push(id);
                }
            }
        }
        found
    }

    pub fn is_empty(&self) -> bool {
        self.running_code.is_empty()
    }

    pub fn runs_code(&self, object: ClassId) -> bool {
        self.running_code.contains(&object)
    }

    pub fn enum_values(&self, holder: u32) -> Vec<ClassId> {
        self.enum_values.get(&holder).cloned().unwrap_or_default()
    }
}
