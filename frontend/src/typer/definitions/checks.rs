//! Checks the rules on definitions that typing their bodies does not enforce: overriding, variance and inheritance.
//!
//! It also refuses the legal Scala that the typed tree could not represent faithfully, such as a secondary constructor.
//! Only the user's definitions are checked. A test checks the library's.

use ferritic_source::Span;

use crate::error::{ClassName, DefinitionError, MemberName, TypeError, Unsupported};
use crate::syntax::{ClassForm, Modifier, Name};
use crate::tree::{ClassId, Expr, ExprKind, FunctionId, FunctionKind, Owner, Type, Variance};
use crate::typer::expressions::selector_position;
use crate::typer::names::product_members;
use crate::typer::symbols::{ClassSymbol, Initialiser, Parameter, ParameterList, Passing, ScopeKind, TermSymbol};
use crate::typer::{Typed, Typer, error};

impl Typer<'_> {
    pub(in crate::typer) fn check_function(&mut self, id: FunctionId) -> Typed<()> {
        self.check_unique(id)?;
        let syntax = self.symbols.function(id).syntax;
        let term = TermSymbol::Function(id);
        let name = syntax.name.text.as_str();
        let span = syntax.name.span;
        if syntax.modifiers.has(Modifier::Implicit) || syntax.extension.is_some() {
            self.refuse_inexact_signature(term)?;
        }
        self.refuse_inexact_implicit_params(id)?;
        if syntax.modifiers.has(Modifier::Transparent)
            && self.result_type(id)?.contains(&|part| matches!(part, Type::Any | Type::Class(..) | Type::Param(_)))
        {
            return error(span, Unsupported::TransparentResult);
        }
        self.check_generated_namesake(id)?;
        let Owner::Class(class) = self.symbols.function(id).owner else { return Ok(()) };
        let signature = self.signature(id)?;
        let result = self.result_type(id)?;
        let overridden = self.overridden(id)?;
        if name == "this" {
            return error(span, Unsupported::SecondaryConstructor);
        }
        if syntax.modifiers.has(Modifier::Override)
            && overridden.is_empty()
            && !matches!(name, "toString" | "hashCode" | "equals")
            && !name.ends_with("_=")
        {
            return error(span, DefinitionError::OverridesNothing { name: name.to_string() });
        }
        if overridden.is_empty() && self.is_unseen_outside_given(id, class) {
            return error(span, Unsupported::RichGiven);
        }
        for other in overridden {
            self.check_override(class, id, other)?;
        }
        if !self.symbols.is_private(term) {
            for param in signature.params() {
                self.check_variance(&param.ty, Variance::Contravariant, param.syntax.name.span)?;
            }
            let position = if syntax.kind == FunctionKind::Var { Variance::Invariant } else { Variance::Covariant };
            self.check_variance(&result, position, span)?;
        }
        Ok(())
    }

    /// A given with parameters has the type of its parent, which lacks this new member of its class. That matters if the
    /// member is an extension, or if another definition of its name could be used in its place.
    fn is_unseen_outside_given(&self, member: FunctionId, class: ClassId) -> bool {
        let modifiers = &self.symbols.class(class).syntax.modifiers;
        let syntax = self.symbols.function(member).syntax;
        let competes = syntax.extension.is_some() || self.symbols.users_definitions(&syntax.name.text) > 1;
        let is_given = modifiers.has(Modifier::Anonymous) && modifiers.has(Modifier::Given);
        is_given && competes && !syntax.modifiers.has(Modifier::Private)
    }

    /// Refuses an overload of a member that every object has, if a call could suit both. The typer sees only this one.
    fn check_generated_namesake(&mut self, id: FunctionId) -> Typed<()> {
        let symbol = self.symbols.function(id);
        let (syntax, name) = (symbol.syntax, &symbol.syntax.name);
        let Some(class) =
            self.scopes[symbol.outer].class.filter(|_| symbol.owner != Owner::Local && syntax.extension.is_none())
        else {
            return Ok(());
        };
        let is_flexible = !syntax.type_params.is_empty() || self.signature(id)?.lists.first().is_some_and(is_flexible);
        let is_universal = matches!(name.text.as_str(), "==" | "!=" | "equals" | "toString")
            || self.has_jvm_member(&self.symbols.own_type(class), &name.text) && self.symbols.is_case(class)
            || name.text == "hashCode";
        // No such member takes more than one argument.
        let is_needed = |param: &&Parameter| param.syntax.default.is_none() && param.passing != Passing::Repeated;
        let signature = self.signature(id)?;
        let first = signature.lists.first().filter(|list| !list.syntax.implicit);
        let needs_more = first.is_some_and(|list| list.params.iter().filter(is_needed).count() > 1);
        if is_flexible && is_universal && !needs_more && !self.is_jvm_class(class) {
            return error(name.span, Unsupported::OverloadedJvmMember { name: name.text.clone() });
        }
        Ok(())
    }

    /// A pattern reads a field of a case class through `_1`, `_2` and so on, which the class may not replace.
    fn check_selectors(&mut self, id: ClassId) -> Typed<()> {
        let symbol = self.symbols.class(id);
        let fields = symbol
            .syntax
            .fields()
            .enumerate()
            .filter(|(at, (_, param))| selector_position(&param.name.text) != Some(*at));
        let mut names: Vec<&Name> = fields.map(|(_, (_, param))| &param.name).collect();
        for base in self.classes_of(&self.symbols.own_type(id)) {
            let functions = self.symbols.class(base).functions.iter().map(|&it| self.symbols.function(it));
            names.extend(functions.filter(|it| it.syntax.body.is_some() && !it.is_forwarder).map(|it| &it.syntax.name));
        }
        match names.into_iter().find(|name| selector_position(&name.text).is_some()) {
            Some(name) => error(name.span, Unsupported::OwnSelector { name: name.text.clone() }),
            None => Ok(()),
        }
    }

    /// A member such as `productPrefix` either gives way to the generated one, or changes how the class is printed,
    /// hashed and ordered. So does the `ordinal` of an enum.
    fn check_product_members(&mut self, id: ClassId) -> Typed<()> {
        let bases = self.classes_of(&self.symbols.own_type(id));
        for name in product_members().chain(self.symbols.is_enum_case(id).then_some("ordinal")) {
            if bases.iter().any(|&base| !self.symbols.class(base).members.terms_named(name).is_empty()) {
                let span = self.symbols.class(id).syntax.name.span;
                return error(span, Unsupported::ProductMember { name: name.to_string() });
            }
        }
        Ok(())
    }

    /// `derives` adds a given to the companion. That of `CanEqual`, which the library lacks, changes no result.
    fn check_derivations(&mut self, id: ClassId) -> Typed<()> {
        let &ClassSymbol { syntax, outer, .. } = self.symbols.class(id);
        for path in &syntax.derives {
            let last = &path[path.len() - 1];
            if last.text != "CanEqual" || self.type_name(path, outer).is_ok() {
                return error(last.span, Unsupported::Derivation);
            }
        }
        Ok(())
    }

    /// Checks that the function `id` of `class` may override `other`.
    fn check_override(&mut self, class: ClassId, id: FunctionId, other: TermSymbol) -> Typed<()> {
        let symbol = self.symbols.function(id);
        let span = symbol.syntax.name.span;
        let name = symbol.syntax.name.text.clone();
        let TermSymbol::Function(other_id) = other else { return error(span, Unsupported::OverridingFieldOrObject) };
        let other_syntax = self.symbols.function(other_id).syntax;
        if !symbol.is_forwarder {
            let other_is_val = matches!(other_syntax.kind, FunctionKind::Val | FunctionKind::LazyVal);
            if symbol.syntax.kind == FunctionKind::Def && other_is_val {
                return error(span, DefinitionError::DefOverridesVal { name });
            }
            if other_syntax.modifiers.has(Modifier::Final) {
                return error(span, DefinitionError::OverridesFinal { name });
            }
            self.check_override_is_written(id, other_id, span)?;
        }
        // A default is chosen by the static type here, but by the dynamic one on the JVM.
        let signature = self.signature(id)?;
        if signature.has_defaults() && self.signature(other_id)?.has_defaults() {
            return error(span, Unsupported::OverridingDefault);
        }
        let type_args: Vec<Type> = signature.type_params.iter().copied().map(Type::Param).collect();
        let result = self.result_type(id)?;
        let promised = self.member_result(class, other, &type_args)?;
        if !self.is_subtype(&result, &promised) {
            return error(
                span,
                DefinitionError::OverrideType { name, found: self.show(&result), overridden: self.show(&promised) },
            );
        }
        Ok(())
    }

    /// scalac lets a concrete member replace another only under `override`. So if it accepts two without that, they are
    /// overloads, which differ in something that the tree does not keep.
    pub(super) fn check_override_is_written(&mut self, id: FunctionId, other: FunctionId, span: Span) -> Typed<()> {
        let (own, overridden) = (self.symbols.function(id).syntax, self.symbols.function(other));
        let Owner::Class(class) = overridden.owner else { return Ok(()) };
        if own.body.is_none() || overridden.syntax.body.is_none() || own.modifiers.has(Modifier::Override) {
            return Ok(());
        }
        // Programs for early versions of Stainless implement a `???` as they would a member with no body.
        if !self.symbols.is_concrete(class) && Option::as_ref(&*self.body(other)?).is_some_and(Expr::is_unimplemented) {
            return Ok(());
        }
        let class = self.symbols.class_name(class).to_string();
        error(span, DefinitionError::MissingOverride { name: own.name.text.clone(), class })
    }

    /// Of overloads with the same parameters, reports all but the first.
    fn check_unique(&mut self, id: FunctionId) -> Typed<()> {
        let symbol = self.symbols.function(id);
        let name = &symbol.syntax.name;
        let container = self.scopes.outwards(symbol.outer).find_map(|scope| match self.scopes[scope].kind {
            // A member of a package sees no class's type parameters, so it can be compared as seen from any class.
            ScopeKind::Package(package, _) => Some((&self.symbols.package(package).members, ClassId(0))),
            ScopeKind::Class(class) => Some((&self.symbols.class(class).members, class)),
            ScopeKind::Local(_) | ScopeKind::Import(..) => None,
        });
        let Some((members, class)) = container else { return Ok(()) };
        let overloads = members.terms_named(&name.text);
        let position = overloads.iter().position(|&term| term == TermSymbol::Function(id)).unwrap_or(0);
        for &earlier in &overloads[..position] {
            if name.text != "_" && self.same_signature(class, earlier, TermSymbol::Function(id))? {
                return error(name.span, DefinitionError::DuplicateOverload { name: name.text.clone() });
            }
        }
        Ok(())
    }

    /// Checks that each type parameter in `ty` has a variance that allows it in this position.
    fn check_variance(&self, ty: &Type, position: Variance, span: Span) -> Typed<()> {
        // A value that the library uses at other type arguments is converted as a whole, so any position is safe there.
        if self.files.is_embedded(span.file) {
            return Ok(());
        }
        let flipped = match position {
            Variance::Invariant => Variance::Invariant,
            Variance::Covariant => Variance::Contravariant,
            Variance::Contravariant => Variance::Covariant,
        };
        match ty {
            Type::Param(param) => match self.type_params.get(*param) {
                Some(param) if param.variance != Variance::Invariant && param.variance != position => error(
                    span,
                    TypeError::WrongVariance { param: param.name.clone(), declared: param.variance, position },
                ),
                _ => Ok(()),
            },
            Type::Class(class, args) => {
                let own =
                    self.variances(*class).into_iter().zip(args).skip(self.symbols.class(*class).inherited_params);
                own.into_iter().try_for_each(|(variance, arg)| match variance {
                    Variance::Invariant => self.check_variance(arg, variance, span),
                    Variance::Covariant => self.check_variance(arg, position, span),
                    Variance::Contravariant => self.check_variance(arg, flipped, span),
                })
            }
            Type::Function(params, result) => {
                params.iter().try_for_each(|param| self.check_variance(param, flipped, span))?;
                self.check_variance(result, position, span)
            }
            other => other.inner_types().try_for_each(|part| self.check_variance(part, position, span)),
        }
    }

    pub(in crate::typer) fn check_class(&mut self, id: ClassId) -> Typed<()> {
        let &ClassSymbol { syntax, is_local, .. } = self.symbols.class(id);
        for (position, (ty, parent)) in self.ancestry(id)?.parents.iter().enumerate() {
            let Type::Class(class, _) = *ty else { continue };
            let base = self.symbols.class(class).syntax;
            let span = parent.ty.span;
            let parent = base.name.text.clone();
            if self.symbols.is_final(class) {
                return error(span, DefinitionError::FinalParent { parent });
            }
            if base.modifiers.has(Modifier::Sealed) && base.span.file != syntax.span.file && !self.is_jvm_class(id) {
                return error(span, DefinitionError::SealedParent { parent });
            }
            if position > 0 && base.form != ClassForm::Trait {
                return error(span, DefinitionError::ClassAsMixin { parent });
            }
            if !is_local {
                self.check_variance(ty, Variance::Covariant, span)?;
            }
        }
        self.check_derivations(id)?;
        self.check_fields(id)?;
        self.check_identity(id)?;
        self.check_dispatch(id)?;
        self.check_ignored_values(id)?;
        if syntax.modifiers.has(Modifier::Implicit) && syntax.form == ClassForm::Class {
            self.refuse_inexact_signature(TermSymbol::Constructor(id))?;
        }
        if self.symbols.is_case(id) {
            self.check_escape(id, syntax.name.span)?;
            self.check_selectors(id)?;
            self.check_product_members(id)?;
        }
        if self.symbols.is_concrete(id) { self.check_inherited_members(id) } else { Ok(()) }
    }

    /// The tree builds an object anew at each mention, so a nested one can have no state. It also compares a case
    /// class by all of its fields, where the JVM compares only the first list.
    fn check_identity(&mut self, id: ClassId) -> Typed<()> {
        let symbol = self.symbols.class(id);
        let has_state =
            symbol.functions.iter().any(|&member| self.symbols.function(member).syntax.kind == FunctionKind::Var);
        if symbol.is_object && symbol.is_nested && has_state {
            return error(symbol.syntax.name.span, Unsupported::VarInNestedObject);
        }
        if !self.symbols.is_case(id) {
            return Ok(());
        }
        let explicit_later_lists = symbol.syntax.params.iter().skip(1).filter(|list| !list.implicit);
        match explicit_later_lists.flat_map(|list| &list.params).next() {
            Some(param) => error(param.name.span, Unsupported::SecondCaseParameterList),
            None => Ok(()),
        }
    }

    fn check_fields(&mut self, id: ClassId) -> Typed<()> {
        for (index, param) in self.constructor(id)?.params().enumerate() {
            let position =
                if param.syntax.modifiers.has(Modifier::Var) { Variance::Invariant } else { Variance::Covariant };
            self.check_variance(&param.ty, position, param.syntax.name.span)?;
            // Each class keeps its own parameter, which is right only while both hold the same value.
            let overridden = self.overridden_by(id, TermSymbol::Field(id, index))?;
            let Some(&TermSymbol::Field(base, position)) =
                overridden.iter().find(|term| matches!(term, TermSymbol::Field(..)))
            else {
                continue;
            };
            let passed_on = passes_on(&*self.initialiser(id)?, (id, index), (base, position));
            if !passed_on
                || param.syntax.modifiers.has(Modifier::Var)
                || self.symbols.field_syntax(base, position).modifiers.has(Modifier::Var)
            {
                return error(param.syntax.name.span, Unsupported::OverridingFieldValue);
            }
        }
        Ok(())
    }

    fn check_inherited_members(&mut self, id: ClassId) -> Typed<()> {
        let name = &self.symbols.class(id).syntax.name;
        let class = if self.symbols.class(id).syntax.modifiers.has(Modifier::Anonymous) {
            ClassName::Anonymous
        } else {
            ClassName::Named(name.text.clone())
        };
        for base in self.classes_of(&self.symbols.own_type(id)) {
            for function in self.symbols.class(base).functions.clone() {
                let term = TermSymbol::Function(function);
                if self.symbols.is_private(term)
                    || self.is_ignored(term)
                    || self.symbols.function(function).is_forwarder
                {
                    continue;
                }
                let member = MemberName {
                    class: self.symbols.class_name(base).to_string(),
                    name: self.symbols.term_name(term).to_string(),
                };
                let versions = self.versions_of(id, term)?;
                match versions.into_iter().find(|&(_, version)| !self.is_abstract(version)) {
                    None if self.imply_setter(id, function)? => {}
                    None => return error(name.span, DefinitionError::Unimplemented { class, member }),
                    Some((_, TermSymbol::Object(_))) => {
                        return error(name.span, Unsupported::ImplementedByObject { member });
                    }
                    Some(_) => {}
                }
            }
        }
        Ok(())
    }
}

/// Whether a class gives its own `field`, unchanged, as the argument for its parent's field. Each field is a class and
/// a position in that class's constructor.
fn passes_on(initialiser: &Initialiser, field: (ClassId, usize), (base, position): (ClassId, usize)) -> bool {
    let Some(parent) = initialiser.parents.iter().find(|parent| parent.class == base) else { return false };
    let Some(mut argument) = parent.args.get(position) else { return false };
    while let ExprKind::Upcast(inner) = &argument.kind {
        argument = inner;
    }
    matches!(argument.kind, ExprKind::Field(_, class, index) if (class, index) == field)
}

/// Whether the list takes anything but one evaluated argument for each parameter.
fn is_flexible(list: &ParameterList) -> bool {
    let is_plain = |param: &Parameter| param.syntax.default.is_none() && param.passing == Passing::ByValue;
    list.syntax.implicit || !list.params.iter().all(is_plain)
}
