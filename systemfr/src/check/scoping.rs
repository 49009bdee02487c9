//! What each item may mention. The order of items is what makes a program's definitions well founded.

use std::sync::Arc;

use ferritic_source::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::Typed;
use crate::syntax::{
    Body, DataDef, DataId, DataType, Function, Group, Item, Mentions, Program, Rewriter, Signature, Term, Type, Var,
    alpha_equal,
};

pub(super) fn errors(program: &Program) -> Vec<Diagnostic> {
    let mut seen = Seen { program, functions: FxHashSet::default(), data: FxHashSet::default() };
    let mut errors = Vec::new();
    for item in program.items() {
        match item {
            Item::Family(members) => {
                seen.data.extend(members);
                errors.extend(members.iter().filter_map(|id| seen.data_type(*id).err()));
            }
            Item::Group(group) => {
                errors.extend(within_group(group).err());
                // A type has its invariant only after this item, so the invariant cannot lean on itself.
                errors.extend(group.functions.iter().filter_map(|function| seen.function(group, function).err()));
                seen.functions.extend(group.functions.iter().map(|function| function.name));
            }
        }
    }
    errors
}

/// The type of a `fix` is outside the scope of its components, and without `fix` so are their bodies.
pub(super) fn within_group(group: &Group) -> Typed<()> {
    for function in &group.functions {
        let header = Function { body: Body::Trusted, ..function.clone() };
        let mentions = Mentions::of_function(if group.index.is_some() { &header } else { function });
        let Some(callee) = group.functions.iter().find(|callee| mentions.vars.contains(&callee.name)) else { continue };
        let (name, callee) = (function.name.name, callee.name.name);
        let message = match group.index {
            None => format!("`{name}` calls `{callee}`, but they are not in a `fix`"),
            Some(_) if name == callee => {
                format!("a contract or a measure of `{name}` calls `{name}` itself, which would be circular")
            }
            Some(_) => format!(
                "a contract or a measure of `{name}` calls `{callee}`, which leads back to `{name}` and would be circular"
            ),
        };
        return Err(Diagnostic::new(function.span, message));
    }
    Ok(())
}

struct Seen<'p> {
    program: &'p Program,
    functions: FxHashSet<Var>,
    data: FxHashSet<DataId>,
}

impl Seen<'_> {
    fn function(&self, group: &Group, function: &Function) -> Typed<()> {
        let mut mentions = Mentions::of_function(function);
        mentions.vars.retain(|var| group.functions.iter().all(|sibling| sibling.name != *var));
        self.allows(&mentions, None, function.span)
    }

    fn allows(&self, mentions: &Mentions, defining: Option<DataId>, site: Span) -> Typed<()> {
        let too_early =
            |name| Err(Diagnostic::new(site, format!("`{name}` is used in a definition that it depends on")));
        if let Some(var) =
            mentions.vars.iter().find(|var| self.program.function(**var).is_some() && !self.functions.contains(var))
        {
            return too_early(var.name);
        }
        for &(id, bare) in &mentions.data {
            let data = self.program.data(id);
            let lacks_invariant = |(_, member): (DataId, &DataDef)| {
                member.family == data.family
                    && member.invariant.is_some_and(|invariant| !self.functions.contains(&invariant))
            };
            if !self.data.contains(&id)
                || !bare && defining != Some(data.family) && self.program.all_data().any(lacks_invariant)
            {
                return too_early(data.name);
            }
        }
        Ok(())
    }

    fn data_type(&self, id: DataId) -> Typed<()> {
        let data = self.program.data(id);
        let error = |message: &str| Err(Diagnostic::new(data.span, format!("`{}` {message}", data.name)));
        for constructor in &data.constructors {
            let result = Mentions::of_type(&Type::tuple(constructor.result.clone()));
            if constructor.result.len() != data.type_params.len()
                || !constructor.type_params.iter().all(|var| result.type_vars.contains(var))
            {
                return error("has a constructor whose type parameters do not follow from the type of its values");
            }
            let fields = Type::Sigma(constructor.fields[..].into());
            self.allows(&result, Some(data.family), data.span)?;
            self.allows(&Mentions::of_type(&fields), Some(data.family), data.span)?;
            let mut recursion = PlainRecursion { program: self.program, family: data.family, plain: true };
            recursion.ty(&fields);
            if !recursion.plain {
                return error("mentions its own family with an index, as bare, or inside a refinement");
            }
        }
        let Some(invariant) = data.invariant else { return Ok(()) };
        let is_predicate = self.program.function(invariant).is_some_and(|function| {
            let args = function.type_params.iter().copied().map(Type::Var).collect();
            let expected =
                Type::function([Type::Data(Arc::new(DataType { id, args, index: None, bare: true }))], Type::Bool);
            let actual = Type::Pi(Arc::new(Signature { measure: Vec::new(), ..function.signature.clone() }));
            function.type_params.len() == data.type_params.len() && alpha_equal(&actual, &expected)
        });
        if is_predicate { Ok(()) } else { error("has an invariant that is not a predicate on its bare values") }
    }
}

/// Finds out whether a family is mentioned only as the `α` of its `Rec`.
struct PlainRecursion<'p> {
    program: &'p Program,
    family: DataId,
    plain: bool,
}

impl Rewriter for PlainRecursion<'_> {
    fn term(&mut self, term: &Term) -> Term {
        self.plain &= Mentions::of_term(term).data.iter().all(|(id, _)| self.program.data(*id).family != self.family);
        term.clone()
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        self.plain &= self.program.data(ty.id).family != self.family || ty.index.is_none() && !ty.bare;
        self.data_type_parts(ty)
    }
}
