//! Types `value.name` and `super.name`.
//!
//! In Scala's order, the name is a member of the value's class, a built-in operation, an exported member, an extension
//! method, or a member of what an implicit conversion makes of the value.

use std::cell::Cell;

use ferritic_source::Located;

use super::applicability::Fit;
use super::extensions::Extenders;
use super::{ArgumentValue, Usage};
use crate::error::{Error, ExpressionError, NameError, Unsupported};
use crate::syntax::{self, ArgumentStyle, ClassForm, ExprKind as Syntax, Name};
use crate::tree::{Annotation, ClassId, Expr, ExprKind, LibraryClass, Origin, Statement, Type};
use crate::typer::expressions::{BuiltIn, add_proof, built_in, is_claim, with_statements};
use crate::typer::names::{FoundTerms, start_of, takes_one_int};
use crate::typer::state::SuperCall;
use crate::typer::symbols::{Prefix, TermSymbol};
use crate::typer::types::has_foreign_part;
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    pub(in crate::typer) fn select(&mut self, mut receiver: Expr, name: &Name, usage: &Usage<'a>) -> Typed<Expr> {
        let site = usage.site;
        if let ("because", [proof], true) = (name.text.as_str(), &usage.lists[..], is_claim(&receiver))
            && !self.is_redefined(&receiver, "because", site)
        {
            add_proof(&mut receiver, self.check_argument(&proof.as_one(), &Type::Boolean, site)?);
            return Ok(Expr { span: site.span, ..receiver });
        }
        if name.origin == Origin::Generated && usage.lists.is_empty() && name.text == "withFilter" {
            return self.unfiltered(receiver, site);
        }
        let ty = self.widen(&receiver.ty);
        let terms = self.members_of_value(&receiver, &name.text, site.scope)?;
        // scalac looks for an extension of `T` before it takes a member of what a pattern shows `T` to be.
        if let Type::Param(param) = self.resolve_head(&receiver.ty)
            && self.type_params.is_narrowed_at(param, name.span)
            && ty != Type::Param(param)
            && self.has_users_extender(&receiver, name, site)
        {
            return self.narrowed_choice(&name.text, param, name.span);
        }
        self.refuse_inexact_selection(&receiver, &terms, name, usage)?;
        if let Some(part) = self.as_part_with_member(&receiver, &terms, name, site)? {
            return self.select(part, name, usage);
        }
        // The parser makes up a selection for the library alone where a generator filters.
        if name.origin == Origin::Generated && terms.first().is_none_or(|&term| self.is_users_term(term)) {
            return error(name.span, Unsupported::CaseGenerator { ty: self.show(&ty) });
        }
        if !terms.is_empty() {
            let stand_in = Prefix::Value(Expr::of(ExprKind::Hidden, ty.clone(), receiver.span));
            self.refuse_exported_overload(&stand_in, &terms, &name.text, site)?;
            // The `==` of every value takes any operand as it is, and so comes before an overload that needs a conversion.
            if matches!(built_in(&Type::Any, &name.text), Some(BuiltIn::Equality(_))) && self.is_users_term(terms[0]) {
                return self
                    .without_conversions(name.span, |typer| typer.select_member(receiver, &ty, terms, name, usage));
            }
            return self.select_member(receiver, &ty, terms, name, usage);
        }
        if let Some(member) = built_in(&ty, &name.text)
            && (member.is_on_jvm(&ty) || !self.has_users_extender(&receiver, name, site))
        {
            return self.apply_built_in(member, receiver, name, usage);
        }
        if name.text == "apply" && matches!(ty, Type::Function(..)) {
            return self.apply_value(receiver, usage);
        }
        if let Some(exported) = self.exported(&Prefix::Value(receiver.clone()), &name.text, site)? {
            // A member that is exported from an object has no use for the receiver, which is evaluated all the same.
            let stand_in = Prefix::Value(Expr::of(ExprKind::Hidden, receiver.ty.clone(), receiver.span));
            let path = self.exported::<FoundTerms>(&stand_in, &name.text, site)?.and_then(|found| found.receiver);
            let is_dropped =
                !path.is_some_and(|path| matches!(start_of(&path).kind, ExprKind::Hidden)) && !self.is_path(&receiver);
            let statements = if is_dropped { vec![Statement::Expr(receiver)] } else { Vec::new() };
            return Ok(with_statements(statements, self.apply_found(exported, name, usage)?));
        }
        if matches!(name.text.as_str(), "eq" | "ne" | "hashCode" | "getClass" | "synchronized") {
            return error(name.span, Unsupported::JvmMember { name: name.text.clone() });
        }
        let mut extenders = self.extenders(&receiver, name, site)?;
        let has_users = extenders.terms().any(|term| self.is_users_term(term));
        if self.takes_own_member(&ty, name, usage) || has_users && self.may_have_jvm_member(&ty, &name.text, site.scope)
        {
            // The library writes some members of the built-in types as extensions.
            extenders.retain(|term| !self.is_users_term(term));
            if extenders.is_empty() && has_users {
                return error(name.span, Unsupported::JvmMember { name: name.text.clone() });
            }
        }
        if extenders.is_empty() {
            return match self.wrapper_member(&ty, &name.text, site)? {
                Some(found) => self.apply_extension(found, receiver, name, usage),
                None => Err(self.unknown_member(&ty, name)),
            };
        }
        self.extend(&extenders, receiver, name, usage)
    }

    /// Whether scalac would take a member that the type has on the JVM, and so look for no extension.
    fn takes_own_member(&mut self, ty: &Type, name: &Name, usage: &Usage<'a>) -> bool {
        if let Some(list) = usage.lists.first()
            && takes_one_int(ty, &name.text)
        {
            let argument = self.dry_run(|typer| {
                typer.infer_argument(&list.as_one(), None, usage.site).map(|value| typer.widen(&value.ty))
            });
            return argument != Ok(Type::BigInt);
        }
        self.has_jvm_member(ty, &name.text)
    }

    /// Uses one of `terms`, which are the members of that name in the receiver's type `ty`.
    fn select_member(
        &mut self,
        receiver: Expr,
        ty: &Type,
        terms: Vec<TermSymbol>,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let extenders = if usage.lists.is_empty() {
            Extenders::default()
        } else {
            self.extenders(&receiver, name, usage.site).unwrap_or_default()
        };
        // In Stainless, the trusted operations of sets and maps are extensions themselves, so the user's own win.
        if let (&[TermSymbol::Function(member)], Type::Class(class, _)) = (&terms[..], ty)
            && self.class_annotations(*class)?.intrinsic.is_some()
            && self.function_annotations(member)?.has(Annotation::Extern)
            && !self.files.is_embedded(name.span.file)
            && let Some(extended) = self.extended_member(receiver.clone(), name, usage)?
        {
            return Ok(extended);
        }
        // Most members of an array come from a conversion in `Predef`, so the user's own win there too.
        if self.is_array(ty)
            && !self.has_jvm_member(ty, &name.text)
            && self.has_users_extender(&receiver, name, usage.site)
            && let Some(extended) = self.extended_member(receiver.clone(), name, usage)?
        {
            return Ok(extended);
        }
        if extenders.is_empty() {
            return self.apply_found(FoundTerms { terms, receiver: Some(receiver) }, name, usage);
        }
        // A member that does not suit the arguments gives way to an extension that does.
        let may_suit = usage.lists[0].args.iter().any(|arg| passes_on_parameter(&arg.value))
            && terms.iter().any(|&term| self.takes_any_value(term));
        let members = FoundTerms { terms, receiver: Some(receiver.clone()) };
        let rival = extenders.terms().max_by_key(|&term| self.is_users_term(term)).expect("there is an extender");
        // Scala 3 puts no `()` into an empty list. The typer does, but not to the cost of an extension.
        let lacks_unit = usage.lists[0].args.is_empty()
            && !self.files.is_scala_2(name.span)
            && members.terms.iter().all(|&term| self.tuples_arguments(term, usage));
        if lacks_unit && self.is_users_term(rival) {
            return self.extend_past_member(&extenders, receiver, name, usage);
        }
        let may_take_unit = usage.lists[0].args.is_empty()
            && self.files.is_scala_2(name.span)
            && self.fitting(&members.terms, Some(ty), usage, Fit::Shape)?.is_empty()
            && members.terms.iter().any(|&term| self.takes_any_value(term));
        if may_take_unit && self.is_users_term(rival) {
            return error(name.span, Unsupported::InsertedUnit { name: name.text.clone() });
        }
        let coercions = self.late_checks.doubtful_coercions;
        let terms = members.terms.clone();
        // Set if the member fails, to whether that was for a name which our library may lack.
        let failure = Cell::new(None);
        let call = self.with_fallback(
            |typer| match typer.unless_narrowed(rival, name.span, |typer| typer.apply_found(members, name, usage))? {
                Err(Located { problem: Error::Expression(ExpressionError::UntypedParameter { .. }), span })
                    if may_suit =>
                {
                    error(span, Unsupported::UntypedFunctionForMember { name: name.text.clone() })
                }
                outcome => outcome.inspect_err(|error| failure.set(Some(error.problem.missing_name().is_some()))),
            },
            |typer| typer.extend_past_member(&extenders, receiver, name, usage),
        )?;
        if !self.is_users_term(rival) {
            return Ok(call);
        }
        if self.late_checks.doubtful_coercions > coercions {
            return Err(self.inexact_choice(&name.text, ty, name.span));
        }
        match failure.get() {
            Some(true) => error(name.span, Unsupported::PassedOver { name: name.text.clone() }),
            // Scala's collections have more overloads than the library's, and take more types of arguments.
            Some(false) if self.classes_of(ty).first().is_some_and(|&class| self.is_collection_class(class)) => {
                error(name.span, Unsupported::PassedOver { name: name.text.clone() })
            }
            Some(false) => self.refuse_doubtful_mismatch(&terms, name, usage).map(|()| call),
            None => self.refuse_doubtful_match(&terms, name).map(|()| call),
        }
    }

    /// Refuses to pass over the `members` for an argument that scalac may take: one whose type it knows better, or a
    /// string or an array, which `Predef` converts to a function.
    fn refuse_doubtful_mismatch(&mut self, members: &[TermSymbol], name: &Name, usage: &Usage<'a>) -> Typed<()> {
        let mut params = Vec::new();
        for &member in members {
            params.extend(self.term_signature(member)?.iter().flat_map(|it| it.params()).map(|param| param.ty.clone()));
        }
        for argument in &usage.lists[0].args {
            self.would_succeed(|typer| {
                let own = typer.infer_argument(&argument.value, None, usage.site)?.ty;
                let own = typer.solve_head_if_bounded(&own);
                for param in &params {
                    if (typer.is_inexact(&own) || has_foreign_part(param)) && typer.could_pass_as(&own, param) {
                        return Err(typer.inexact_choice(&name.text, &own, name.span));
                    }
                    let is_indexed = own == Type::String || typer.is_array(&own);
                    if is_indexed && matches!(param, Type::Function(taken, _) if taken.len() == 1)
                        || typer.is_function_on_jvm(&own, param)
                    {
                        return error(name.span, Unsupported::PassedOver { name: name.text.clone() });
                    }
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Whether the method has a parameter that could take a function, and tells nothing of its type.
    fn takes_any_value(&mut self, method: TermSymbol) -> bool {
        let Ok(Some(signature)) = self.term_signature(method) else { return false };
        signature.params().any(|param| matches!(param.ty, Type::Any | Type::Param(_)))
    }

    /// Whether the receiver has a member of that name, or can be given one.
    pub(in crate::typer) fn has_member(&mut self, receiver: &Expr, name: &Name, site: Site) -> Typed<bool> {
        let stand_in = Expr::of(ExprKind::Hidden, receiver.ty.clone(), receiver.span);
        let ty = self.widen(&receiver.ty);
        Ok(self.term_member(&Prefix::Value(stand_in), &name.text, site)?.is_some()
            || self.other_part_has_member(receiver, name, site)
            || self.is_added_on_jvm(&ty, &name.text)
            || self.is_a(&ty, LibraryClass::IterableOnce) && self.has_jvm_member(&ty, &name.text)
            || !self.extenders(receiver, name, site)?.is_empty())
    }

    pub(super) fn super_member(&mut self, parent: Option<&Name>, name: &Name, site: Site) -> Typed<FoundTerms> {
        let Some(class) = self.scopes[site.scope].class else {
            return error(site.span, ExpressionError::SuperOutsideClass);
        };
        let this = self.enclosing_instance(class, site);
        let ancestors = self.classes_of(&this.ty).split_off(1);
        let searched: Vec<ClassId> = match parent {
            None => ancestors,
            Some(parent) => {
                let ancestry = self.ancestry(class)?;
                let is_named =
                    |ty: &Type| matches!(ty, Type::Class(it, _) if self.symbols.class_name(*it) == parent.text);
                match ancestry.parents.iter().find(|(ty, _)| is_named(ty)) {
                    Some((ty, _)) => self.classes_of(ty),
                    None => return error(parent.span, NameError::NotAParent { name: parent.text.clone() }),
                }
            }
        };
        let mut terms: Vec<TermSymbol> = Vec::new();
        for base in searched {
            for term in self.symbols.class(base).members.terms_named(&name.text) {
                if !self.is_accessible(term, base, class, site.scope) {
                    continue;
                }
                let mut hidden = false;
                for known in &mut terms {
                    let same = self.same_signature(class, *known, term)?;
                    if same && self.is_abstract(*known) && !self.is_abstract(term) {
                        *known = term;
                    }
                    hidden |= same;
                }
                if !hidden {
                    terms.push(term);
                }
            }
        }
        if terms.is_empty() {
            return error(name.span, NameError::NotInParents { name: name.text.clone() });
        }
        if self.symbols.class(class).syntax.form == ClassForm::Trait {
            for &target in &terms {
                self.symbols.add_super_call(SuperCall {
                    in_trait: class,
                    target,
                    names_parent: parent.is_some(),
                    span: name.span,
                });
            }
        }
        Ok(FoundTerms { terms, receiver: Some(this) })
    }
}

/// Whether it is a function such as `f(1, _)`, whose parameter scalac can give the type that `f` takes.
fn passes_on_parameter(argument: &ArgumentValue) -> bool {
    let ArgumentValue::Written(syntax::Expr { kind: Syntax::Lambda(params, body), .. }) = argument else {
        return false;
    };
    let Syntax::Apply(_, list) = &body.kind else { return false };
    let is_param = |name: &Name| params.iter().any(|param| param.name.text == name.text);
    list.style == ArgumentStyle::Plain
        && list.args.iter().any(|arg| matches!(&arg.value.kind, Syntax::Name(name) if is_param(name)))
}
