//! The check that no definition depends on itself, except through a `fix` or a `Rec`.
//!
//! The typing rules look up a function or a data type by name, and trust its signature. That is sound only if the
//! definitions can be given a meaning one after the other. So an item may mention only those before it, a signature
//! may not mention the functions of its own `fix`, and an invariant sees only the bare values of its type.

use std::sync::Arc;

use ferritic_source::{Located, Span};
use rustc_hash::FxHashSet;

use super::error::{CheckError, CheckResult};
use crate::syntax::{
    Body, Constructor, DataDef, DataId, DataType, Function, Group, Item, Mentions, Program, Rewriter, Signature, Term,
    Type, Var, alpha_equal,
};

/// The faults in the order of a program's definitions, and in the form of its data types.
pub(super) fn errors(program: &Program) -> Vec<Located<CheckError>> {
    let mut defined = Defined { program, functions: FxHashSet::default(), data: FxHashSet::default() };
    let mut errors = Vec::new();
    for item in program.items() {
        match item {
            Item::Family(members) => {
                defined.data.extend(members);
                errors.extend(members.iter().filter_map(|id| defined.check_data(*id).err()));
            }
            Item::Group(group) => {
                errors.extend(ensure_not_circular(group).err());
                errors.extend(
                    group.functions.iter().filter_map(|function| defined.check_function(group, function).err()),
                );
                // The functions count as defined only after their group, so an invariant cannot assume itself.
                defined.functions.extend(group.functions.iter().map(|function| function.name));
            }
        }
    }
    errors
}

/// In a `fix`, only the bodies may mention the functions of the group. In any other group, nothing may.
pub(super) fn ensure_not_circular(group: &Group) -> CheckResult<()> {
    let is_fix = group.index.is_some();
    for function in &group.functions {
        let mentions = if is_fix {
            Mentions::of_function(&Function { body: Body::Trusted, ..function.clone() })
        } else {
            Mentions::of_function(function)
        };
        let Some(callee) = group.functions.iter().find(|callee| mentions.vars.contains(&callee.name)) else { continue };
        let error = if is_fix {
            CheckError::CircularContract { function: function.name.name, callee: callee.name.name }
        } else {
            CheckError::CallOutsideFix { caller: function.name.name, callee: callee.name.name }
        };
        return Err(Located::new(function.span, error));
    }
    Ok(())
}

/// The definitions that the current item may mention.
struct Defined<'p> {
    program: &'p Program,
    functions: FxHashSet<Var>,
    data: FxHashSet<DataId>,
}

impl Defined<'_> {
    fn check_function(&self, group: &Group, function: &Function) -> CheckResult<()> {
        let mut mentions = Mentions::of_function(function);
        mentions.vars.retain(|var| group.functions.iter().all(|sibling| sibling.name != *var));
        self.ensure_defined(&mentions, None, function.span)
    }

    /// `own_family` is the family that is being defined, if one is. Its fields mention it before its invariants exist.
    fn ensure_defined(&self, mentions: &Mentions, own_family: Option<DataId>, site: Span) -> CheckResult<()> {
        for var in &mentions.vars {
            if self.program.function(*var).is_some() && !self.functions.contains(var) {
                return Err(Located::new(site, CheckError::UsedTooEarly(var.name)));
            }
        }
        for &(id, bare) in &mentions.data {
            let data = self.program.data(id);
            let needs_invariants = !bare && own_family != Some(data.family);
            if !self.data.contains(&id) || (needs_invariants && !self.has_all_invariants(data.family)) {
                return Err(Located::new(site, CheckError::UsedTooEarly(data.name)));
            }
        }
        Ok(())
    }

    fn has_all_invariants(&self, family: DataId) -> bool {
        let members = self.program.all_data().filter(|(_, data)| data.family == family);
        members.filter_map(|(_, member)| member.invariant).all(|invariant| self.functions.contains(&invariant))
    }

    fn check_data(&self, id: DataId) -> CheckResult<()> {
        let data = self.program.data(id);
        for constructor in &data.constructors {
            self.check_constructor(data, constructor)?;
        }
        if let Some(invariant) = data.invariant
            && !self.is_predicate_on_bare(invariant, id)
        {
            return Err(Located::new(data.span, CheckError::InvariantNotAPredicate(data.name)));
        }
        Ok(())
    }

    fn check_constructor(&self, data: &DataDef, constructor: &Constructor) -> CheckResult<()> {
        let in_result = Mentions::of_type(&Type::tuple(constructor.result.clone()));
        if constructor.result.len() != data.type_params.len() {
            return Err(Located::new(data.span, CheckError::WrongResultOfConstructor(data.name)));
        }
        let fields = Type::Sigma(constructor.declared_fields().into());
        self.ensure_defined(&in_result, Some(data.family), data.span)?;
        self.ensure_defined(&Mentions::of_type(&fields), Some(data.family), data.span)?;
        let mut finder = IrregularMentionFinder { program: self.program, family: data.family, found: false };
        finder.ty(&fields);
        finder.types(&constructor.result);
        if finder.found {
            return Err(Located::new(data.span, CheckError::IrregularRecursion(data.name)));
        }
        Ok(())
    }

    /// Whether a function has the type `∀X. bare D[X] → Bool`.
    fn is_predicate_on_bare(&self, name: Var, id: DataId) -> bool {
        let Some(function) = self.program.function(name) else { return false };
        if function.type_params.len() != self.program.data(id).type_params.len() {
            return false;
        }
        let bare = DataType { id, args: Type::vars(&function.type_params), index: None, bare: true };
        let expected = Type::function([Type::Data(Arc::new(bare))], Type::Bool);
        let actual = Type::Pi(Arc::new(Signature { measure: Vec::new(), ..function.signature.clone() }));
        alpha_equal(&actual, &expected)
    }
}

/// Looks in a field's type for a mention of its family that cannot be read as the `α` of the `Rec`: one that has an
/// index, is bare, or lies inside a term.
struct IrregularMentionFinder<'p> {
    program: &'p Program,
    family: DataId,
    found: bool,
}

impl Rewriter for IrregularMentionFinder<'_> {
    fn term(&mut self, term: &Term) -> Term {
        self.found |= self.program.family_is_among(self.family, &Mentions::of_term(term));
        term.clone()
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        self.found |= self.program.data(ty.id).family == self.family && (ty.index.is_some() || ty.bare);
        self.data_type_parts(ty)
    }
}
