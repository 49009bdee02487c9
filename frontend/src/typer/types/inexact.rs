//! Refuses the choices that depend on a static type which the tree only approximates.
//!
//! scalac has unions, intersections, singleton types and traits such as `Product`, where the tree has one class or
//! `Any`. That is harmless until the type chooses among overloads, extensions or implicits. So each approximation is
//! noted where it is made, and a later choice that it could sway is refused.

use ferritic_source::{Located, Span};

use super::subsets::is_known_by_equality;
use crate::error::{Error, Unsupported, located};
use crate::syntax::{self, Modifier, Name, TypeKind};
use crate::tree::{Expr, ExprKind, FunctionId, Literal, Type, Variance};
use crate::typer::calls::Usage;
use crate::typer::expressions::is_number;
use crate::typer::names::{FoundType, Level};
use crate::typer::symbols::{MarkerTrait, Prefix, ScopeId, TermSymbol, TypeSymbol};
use crate::typer::{Typed, Typer, error};

/// A part of a written type that the tree cannot hold.
pub struct InexactPart {
    pub kind: Inexact,
    pub span: Span,
}

#[derive(PartialEq)]
pub enum Inexact {
    Marker(MarkerTrait),
    /// A literal type, or the `x.type` of a value that is no object. A refinement cannot hold one that goes by identity.
    Singleton {
        is_by_identity: bool,
    },
    /// The `A.type` of an enum's case, whose value has the type of the enum unless that is expected.
    EnumCase,
    Union,
    /// An intersection of which no part lies below the others.
    Intersection,
    /// A wildcard that has become a type parameter, which would rank the method differently.
    Wildcard,
}

/// What an approximation is recorded under.
pub(super) fn head(ty: &Type) -> Type {
    if let Type::Class(class, _) = *ty { Type::Class(class, Vec::new()) } else { ty.clone() }
}

/// Stands for a type argument that scalac takes from the arguments of a JVM type.
pub fn unread_argument() -> Type {
    Type::Foreign("Unread".to_string())
}

impl<'a> Typer<'a> {
    /// Notes that some value has this type here, and another for scalac.
    pub(in crate::typer) fn note_inexact(&mut self, ty: &Type) {
        for ty in self.constraints.lower_bounds(ty).iter().chain([ty]) {
            let ty = self.resolve_head(ty);
            let noted = head(&self.constraints.apply(&ty));
            self.late_checks.inexact_beyond_unions.insert(noted.clone());
            self.late_checks.inexact_types.insert(noted);
        }
    }

    /// The type that stands for a written union of the choices, which it notes as such.
    pub(super) fn join_union(&mut self, choices: &[Type]) -> Type {
        // A join notes its result as an inferred union, whose choices are not known.
        let beyond_unions = std::mem::take(&mut self.late_checks.inexact_beyond_unions);
        let joined = choices.iter().fold(Type::Nothing, |joined, choice| self.join(&joined, choice));
        self.note_inexact(&joined);
        let noted = head(&self.constraints.apply(&joined));
        self.late_checks.inexact_beyond_unions.remove(&noted);
        self.late_checks.inexact_beyond_unions.extend(beyond_unions);
        self.late_checks.written_unions.entry(noted).or_default().insert(choices.to_vec());
        joined
    }

    /// The choices of each union that an inexact type may be for scalac. `None` if it may be something else.
    pub(in crate::typer) fn unions_behind(&self, ty: &Type) -> Option<Vec<Vec<Type>>> {
        let noted = head(ty);
        let unions = self.late_checks.written_unions.get(&noted)?;
        let is_known = noted == *ty && !self.late_checks.inexact_beyond_unions.contains(&noted);
        is_known.then(|| unions.iter().cloned().collect())
    }

    /// Notes that a number is widened only to share a type with another, which Scala 3 does not do. That is refused if
    /// it changes the value or its text, as from `'5'` to `53` or from `1` to `1.0`.
    pub(in crate::typer) fn note_guessed_widening(&mut self, from: &Type, to: &Type, value: &Expr) -> Typed<()> {
        if *from == Type::Char || matches!(to, Type::Float | Type::Double) {
            return error(value.span, Unsupported::MixedNumbers { from: self.show(from), to: self.show(to) });
        }
        self.late_checks.guessed_widening.get_or_insert(value.span);
        self.note_inexact(to);
        Ok(())
    }

    pub(in crate::typer) fn note_joined(&mut self, ty: &Type) {
        self.late_checks.joined_types.insert(head(ty));
    }

    /// Whether scalac may have a union of classes below the type.
    pub(in crate::typer) fn may_be_union(&self, ty: &Type) -> bool {
        self.is_inexact_at_top(ty) || self.late_checks.joined_types.contains(&head(ty))
    }

    fn is_inexact_at_top(&self, ty: &Type) -> bool {
        self.late_checks.inexact_types.contains(&head(ty))
    }

    pub(in crate::typer) fn is_inexact(&self, ty: &Type) -> bool {
        let noted = &self.late_checks.inexact_types;
        !noted.is_empty() && self.constraints.apply(ty).contains(&|part| noted.contains(&head(part)))
            || self.holds_guessed_argument(ty, Variance::Covariant)
    }

    /// Whether a value of an inexact type could suit the parameter, at the type that scalac has for it.
    pub(in crate::typer) fn could_pass_as(&mut self, ty: &Type, param: &Type) -> bool {
        if *ty == unread_argument()
            || is_number(ty) && is_number(param)
            || self.dry_run(|typer| typer.may_overlap(param, ty))
        {
            return true;
        }
        // An invariant argument may be the inexact part.
        let Type::Class(class, wanted) = param else { return false };
        self.base_arguments(ty, *class).is_some_and(|args| {
            args.iter().zip(wanted).all(|(arg, wanted)| {
                matches!(wanted, Type::Param(_))
                    || arg == wanted
                    || self.is_inexact(arg) && self.could_pass_as(arg, wanted)
            })
        })
    }

    pub(in crate::typer) fn inexact_choice(&self, name: &str, ty: &Type, span: Span) -> Located<Error> {
        located(span, Unsupported::InexactType { name: name.to_string(), ty: self.show(ty) })
    }

    /// Refuses `receiver.name` if an extension of the user's competes for it, and the receiver's type is in doubt.
    /// `members` are those that the receiver has under the name.
    pub(in crate::typer) fn refuse_inexact_selection(
        &mut self,
        receiver: &Expr,
        members: &[TermSymbol],
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<()> {
        let site = usage.site;
        let ty = self.widen(&receiver.ty);
        // Neither the members of a JVM type nor its arguments are known.
        if members.is_empty()
            && self.constraints.apply(&ty).contains(&|part| matches!(part, Type::Foreign(_)))
            && self.has_users_extender(receiver, name, site)
        {
            return Err(self.inexact_choice(&name.text, &ty, name.span));
        }
        if self.symbols.users_definitions(&name.text) < 2 && members.len() < 2 {
            return Ok(());
        }
        if self.is_inexact_at_top(&ty) && self.has_users_extender(receiver, name, site)
            || self.is_selection_guessed((receiver, &ty), members, name, usage)?
        {
            return Err(self.inexact_choice(&name.text, &ty, name.span));
        }
        // Outside its block, scalac knows an instance of a local class only by the parents.
        for &member in members {
            let Some(owner) = self.symbols.declaring_class(member).map(|class| self.symbols.class(class)) else {
                continue;
            };
            if !owner.is_local || self.scopes.outwards(site.scope).any(|scope| scope == owner.outer) {
                continue;
            }
            let is_inherited =
                member.as_function().is_some_and(|it| self.overridden(it).is_ok_and(|it| !it.is_empty()));
            if !is_inherited && (members.len() > 1 || self.has_users_extender(receiver, name, site)) {
                return error(name.span, Unsupported::MemberOfLocalClass { name: name.text.clone() });
            }
        }
        Ok(())
    }

    /// Refuses a search for a type with an inexact argument, if several of the user's implicits have its class.
    pub(in crate::typer) fn refuse_inexact_search(
        &mut self,
        levels: &[Level<'a>],
        wanted: &Type,
        span: Span,
    ) -> Typed<()> {
        let Type::Class(class, args) = wanted else { return Ok(()) };
        if !args.iter().any(|arg| self.is_inexact(arg)) && !self.holds_guessed_argument(wanted, Variance::Covariant) {
            return Ok(());
        }
        let mut names = Vec::new();
        for candidate in levels.iter().flat_map(|level| &level.candidates) {
            let could_suit = self.is_users_term(candidate.implicit.terms[0])
                && self.dry_run(|typer| {
                    let own =
                        typer.declared_value_type(&candidate.implicit).and_then(|ty| typer.base_arguments(&ty, *class));
                    own.is_some_and(|own| own.iter().zip(args).all(|(own, arg)| typer.could_pass_as(arg, own)))
                });
            names.extend(could_suit.then_some(candidate.name));
        }
        if names.len() > 1 { Err(self.inexact_choice(names[0], wanted, span)) } else { Ok(()) }
    }

    /// Refuses to convert a value of an inexact type, if several of the user's conversions could take it.
    pub(in crate::typer) fn refuse_inexact_conversion(
        &mut self,
        levels: &[Level<'a>],
        ty: &Type,
        expected: &Type,
        span: Span,
    ) -> Typed<()> {
        if !self.is_inexact(ty) {
            return Ok(());
        }
        let mut names = Vec::new();
        for candidate in levels.iter().flat_map(|level| &level.candidates) {
            let could_suit = self.is_users_term(candidate.implicit.terms[0])
                && self.dry_run(|typer| {
                    let types = typer.conversion_type(&candidate.implicit, span);
                    types.is_some_and(|(param, result)| {
                        typer.is_subtype(&result, expected) && typer.could_pass_as(ty, &param)
                    })
                });
            names.extend(could_suit.then_some(candidate.name));
        }
        if names.len() > 1 { Err(self.inexact_choice(names[0], ty, span)) } else { Ok(()) }
    }

    /// Refuses a definition that is chosen by its signature, if the tree cannot hold that.
    pub(in crate::typer) fn refuse_inexact_signature(&mut self, term: TermSymbol) -> Typed<()> {
        match self.inexact_in_signature(term).first() {
            Some(part) => error(part.span, Unsupported::DecidingType { name: self.files.text(part.span).to_string() }),
            None => Ok(()),
        }
    }

    /// The search for an implicit parameter would take any value of the wider type.
    pub(in crate::typer) fn refuse_inexact_implicit_params(&mut self, function: FunctionId) -> Typed<()> {
        let (lists, scope) = (&self.symbols.function(function).syntax.params, self.signature(function)?.scope);
        for ty in lists.iter().filter(|list| list.implicit).flat_map(|list| &list.params).flat_map(|param| &param.ty) {
            let is_wider = |part: &InexactPart| matches!(part.kind, Inexact::Union | Inexact::Singleton { .. });
            if let Some(part) = self.inexact_parts(ty, scope).into_iter().find(is_wider) {
                return error(part.span, Unsupported::DecidingType { name: self.files.text(part.span).to_string() });
            }
        }
        Ok(())
    }

    /// The inexact parts of the parameters and bounds of a method or a constructor, and of the type of an implicit.
    pub(in crate::typer) fn inexact_in_signature(&mut self, term: TermSymbol) -> Vec<InexactPart> {
        let Ok(Some(signature)) = self.term_signature(term) else { return Vec::new() };
        let (type_params, result) = match term {
            TermSymbol::Function(function) => {
                let syntax = self.symbols.function(function).syntax;
                (&syntax.type_params, syntax.result.as_ref().filter(|_| syntax.modifiers.has(Modifier::Implicit)))
            }
            TermSymbol::Constructor(class) => (&self.symbols.class(class).syntax.type_params, None),
            _ => return Vec::new(),
        };
        let params = signature.params().flat_map(|param| &param.syntax.ty);
        let bounds = type_params.iter().flat_map(|param| &param.upper);
        let wildcards = type_params.iter().filter(|param| param.is_wildcard());
        let mut found =
            Vec::from_iter(wildcards.map(|param| InexactPart { kind: Inexact::Wildcard, span: param.name.span }));
        for ty in params.chain(bounds).chain(result) {
            if !self.files.is_embedded(ty.span.file) {
                found.extend(self.inexact_parts(ty, signature.scope));
            }
        }
        found
    }

    /// The inexact parts of a written type, and of the aliases in it.
    pub(in crate::typer) fn inexact_parts(&mut self, ty: &'a syntax::Type, scope: ScopeId) -> Vec<InexactPart> {
        let mut found = Vec::new();
        let mut aliases = Vec::new();
        let mut pending = vec![(ty, scope)];
        while let Some((ty, scope)) = pending.pop() {
            let mut note = |kind| found.push(InexactPart { kind, span: ty.span });
            let parts: Vec<&syntax::Type> = match &ty.kind {
                TypeKind::Named(path, args) => {
                    match self.path_member::<FoundType>(path, scope) {
                        Ok(Some((TypeSymbol::Marker(marker), _))) => note(Inexact::Marker(marker)),
                        Ok(Some((TypeSymbol::Alias(alias), _))) if !aliases.contains(&alias) => {
                            aliases.push(alias);
                            let alias = self.symbols.alias(alias);
                            pending.extend(alias.syntax.value.as_ref().map(|value| (value, alias.scope)));
                        }
                        _ => {}
                    }
                    args.iter().collect()
                }
                TypeKind::Singleton(path) => {
                    if let Ok(Prefix::Value(value)) = self.path_prefix(path, scope) {
                        match value.ty {
                            Type::Class(class, _) if self.symbols.is_enum_case(class) => note(Inexact::EnumCase),
                            Type::Class(class, _) if self.symbols.class(class).is_object => {}
                            _ => note(Inexact::Singleton { is_by_identity: !is_known_by_equality(&value.ty) }),
                        }
                    }
                    Vec::new()
                }
                TypeKind::Literal(_) => {
                    note(Inexact::Singleton { is_by_identity: false });
                    Vec::new()
                }
                TypeKind::Union(parts) => {
                    note(Inexact::Union);
                    parts.iter().collect()
                }
                TypeKind::Intersection(parts) => {
                    if self.lowest_parts(ty, scope).is_ok_and(|lowest| lowest.len() > 1) {
                        note(Inexact::Intersection);
                    }
                    parts.iter().collect()
                }
                TypeKind::Tuple(parts) => parts.iter().collect(),
                TypeKind::Wildcard(wildcard) => wildcard.lower.iter().chain(&wildcard.upper).collect(),
                TypeKind::Function(params, result) => params.iter().chain([&**result]).collect(),
                TypeKind::Parameter(_, inner)
                | TypeKind::ByName(inner)
                | TypeKind::Repeated(inner)
                | TypeKind::Annotated(inner, _)
                | TypeKind::Refined(_, inner, _) => vec![inner],
                TypeKind::Unsupported(_) => Vec::new(),
            };
            pending.extend(parts.into_iter().rev().map(|part| (part, scope)));
        }
        found
    }
}

/// Whether the value is an integer literal that the floating-point type holds with no rounding.
pub fn is_exact_as(value: &Expr, ty: &Type) -> bool {
    let ExprKind::Literal(Literal::Integer(value)) = &value.kind else { return false };
    let digits = value.bits() - value.trailing_zeros().unwrap_or(0);
    digits <= u64::from(if *ty == Type::Float { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS })
}
