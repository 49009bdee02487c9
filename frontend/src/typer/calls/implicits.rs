//! Searches for implicit arguments and implicit conversions.
//!
//! This finds the candidates that have a suitable type, and uses them. `ranking` decides which of several is used.

use ferritic_source::{Located, Span};

use super::ranking::Search;
use super::{CallArgument, Usage};
use crate::error::{CallError, Error, NameError, Unsupported, WantedImplicit};
use crate::tree::{Expr, ExprKind, LibraryClass, Type, Variance};
use crate::typer::names::{Candidate, FoundTerms, Level, written_path};
use crate::typer::symbols::{Lazy, MethodSignature, Passing, ScopeId, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// An implicit whose type is being inferred from a body cannot be used in that body.
    fn is_usable(&mut self, term: TermSymbol) -> bool {
        if let TermSymbol::Function(function) = term {
            let symbol = self.symbols.function(function);
            let is_being_typed = matches!(symbol.body, Lazy::Running) || matches!(symbol.result, Lazy::Running);
            if symbol.syntax.result.is_none() && is_being_typed {
                return false;
            }
        }
        // An ignored implicit is a candidate for scalac all the same, and is refused if it wins.
        term.as_function().is_none_or(|function| self.symbols.function(function).syntax.result.is_some())
            || !self.is_ignored(term)
    }

    /// Whether the implicit needs a written argument list, and so is no value.
    pub(in crate::typer) fn is_conversion(&self, term: TermSymbol) -> bool {
        let lists = match term {
            TermSymbol::Function(function) => &self.symbols.function(function).syntax.params,
            TermSymbol::Constructor(class) => &self.symbols.class(class).syntax.params,
            _ => return false,
        };
        lists.first().is_some_and(|list| !list.implicit)
    }

    /// The type of an implicit that is not a conversion, with unknowns for its type parameters.
    pub(in crate::typer) fn declared_value_type(&mut self, candidate: &FoundTerms) -> Option<Type> {
        let term = candidate.terms[0];
        let receiver = candidate.receiver_type();
        if self.is_conversion(term) || !self.is_usable(term) {
            return None;
        }
        match term {
            TermSymbol::Function(function) => {
                let instance =
                    self.instantiate(term, receiver, Vec::new(), self.symbols.function(function).syntax.span).ok()?;
                self.instance_result(&instance).ok()
            }
            _ => Some(self.term_result(term).ok()?.with_params(&self.receiver_substitution(term, receiver))),
        }
    }

    pub(in crate::typer) fn implicit_value(
        &mut self,
        wanted: &Type,
        passing: Passing,
        site: Site,
    ) -> Typed<Option<Expr>> {
        self.solve_bounded_parts(wanted);
        let wanted = self.constraints.apply(wanted);
        if self.implicit_searches.is_lazy_cycle(&wanted, passing) {
            return error(site.span, Unsupported::RecursiveImplicit { ty: self.show(&wanted) });
        }
        if !self.implicit_searches.begin(&wanted, passing) {
            return Ok(None);
        }
        let found = self.search(&wanted, site);
        self.implicit_searches.end();
        self.refuse_search_for_part(&wanted, site.span)?;
        if self.implicit_searches.gave_up() {
            return error(site.span, CallError::ImplicitSearchTooLong { ty: self.show(&wanted) });
        }
        found
    }

    fn search(&mut self, wanted: &Type, site: Site) -> Typed<Option<Expr>> {
        let levels = self.implicit_levels(&[wanted], site);
        let doubtful = self.refuse_inexact_search(&levels, wanted, site.span)?;
        let as_function = |typer: &Self| error(site.span, Unsupported::ImplicitFunction { ty: typer.show(wanted) });
        let mut levels = self.eligible(levels, site.span, |typer, candidate| {
            typer.refuse_ignored_instance(&candidate.implicit, wanted, site.span)?;
            typer.refuse_context_function(&candidate.implicit, wanted, site.span)?;
            Ok(typer.dry_run(|typer| {
                typer.type_as_value(&candidate.implicit, site.span).is_some_and(|ty| typer.is_subtype(&ty, wanted))
            }))
        })?;

        // `Predef` has the identity function, which comes before the companions and before a default argument.
        let is_identity = self.suits_identity(wanted);
        if is_identity {
            levels.pop();
        }
        // Scala 2 takes the `Show[Animal]` for a `Show[-T]` of cats, and Scala 3 the `Show[Cat]`.
        let is_contravariant = wanted.contains(
            &|part| matches!(*part, Type::Class(class, _) if self.variances(class).contains(&Variance::Contravariant)),
        );
        let search = Search {
            wanted: &|typer| WantedImplicit::Value(typer.show(wanted)),
            apply: &|typer, candidate| {
                if typer.is_conversion(candidate.implicit.terms[0]) {
                    as_function(typer)
                } else {
                    typer.use_implicit(&candidate.implicit, wanted, site)
                }
            },
            unranked: is_contravariant.then(|| Unsupported::ContravariantImplicits { ty: self.show(wanted) }),
            site,
        };
        match self.use_best(&levels, &search) {
            Some(Ok(value)) => Ok(Some(value)),
            Some(Err(refusal)) if refusal.problem.is_final() => Err(refusal),
            _ if is_identity => as_function(self).map(Some),
            None if let Some(name) = doubtful => Err(self.inexact_choice(name, wanted, site.span)),
            _ => Ok(None),
        }
    }

    fn suits_identity(&mut self, wanted: &Type) -> bool {
        let Type::Function(params, result) = wanted else { return false };
        params.len() == 1 && self.dry_run(|typer| typer.is_subtype(&params[0], result))
    }

    /// Like [`Typer::declared_value_type`], but a conversion counts as a function.
    pub(super) fn type_as_value(&mut self, candidate: &FoundTerms, span: Span) -> Option<Type> {
        if !self.is_conversion(candidate.terms[0]) {
            return self.declared_value_type(candidate);
        }
        if !self.is_users_term(candidate.terms[0]) {
            return None;
        }
        if !self.is_usable(candidate.terms[0]) {
            return None;
        }
        let instance = self.instantiate(candidate.terms[0], candidate.receiver_type(), Vec::new(), span).ok()?;
        let params = instance.signature.lists[0].params.iter().map(|it| it.ty.with_params(&instance.substitution));
        Some(Type::Function(params.collect(), Box::new(self.instance_result(&instance).ok()?)))
    }

    /// scalac applies a candidate of the type `A ?=> B` to get a `B`, and looks for a `B` where that type is wanted.
    fn refuse_context_function(&mut self, candidate: &FoundTerms, wanted: &Type, span: Span) -> Typed<()> {
        let result_of = |typer: &Self, mut ty: Type| {
            while let Some((_, result)) = typer.context_function(&ty) {
                ty = result;
            }
            ty
        };
        let competes = self.is_users_term(candidate.terms[0])
            && self.dry_run(|typer| {
                let Some(own) = typer.declared_value_type(candidate) else { return false };
                (typer.context_function(&own).is_some() || typer.context_function(wanted).is_some())
                    && !typer.is_subtype(&own, wanted)
                    && typer.is_subtype(&result_of(typer, own), &result_of(typer, wanted.clone()))
            });
        if competes { error(span, Unsupported::ImplicitContextFunction { ty: self.show(wanted) }) } else { Ok(()) }
    }

    /// An implicit whose type is an `@ignore`d class cannot be typed, though it may have the wanted type on the JVM.
    fn refuse_ignored_instance(&mut self, candidate: &FoundTerms, wanted: &Type, span: Span) -> Typed<()> {
        let TermSymbol::Function(function) = candidate.terms[0] else { return Ok(()) };
        let Type::Class(class, _) = *wanted else { return Ok(()) };
        if self.symbols.function(function).syntax.result.is_some()
            && let Err(Located { problem: problem @ Error::Name(NameError::Ignored { .. }), .. }) =
                self.declared_result(function)
            && self.has_ignored_descendant(class)
        {
            return error(span, problem);
        }
        Ok(())
    }

    fn use_implicit(&mut self, candidate: &FoundTerms, wanted: &Type, site: Site) -> Typed<Expr> {
        self.implicit_searches.count_candidate();
        let term = candidate.terms[0];
        self.refuse_ignored(term, site.span)?;
        if self.is_users_term(term) {
            self.definition.count_choice();
        }
        let receiver = candidate.receiver.clone();
        let value = match term {
            TermSymbol::Function(_) => {
                self.call(term, receiver, &Usage { expected: Some(wanted.clone()), ..Usage::bare(site) })?
            }
            _ => self.value_of(term, receiver, site)?,
        };
        if self.is_subtype(&value.ty, wanted) {
            Ok(self.upcast(value, wanted))
        } else {
            error(site.span, CallError::ImplicitOfOtherType)
        }
    }

    /// What an implicit method of one parameter, or a given `Conversion`, takes and gives.
    pub(in crate::typer) fn conversion_type(&mut self, candidate: &FoundTerms, span: Span) -> Option<(Type, Type)> {
        let term = candidate.terms[0];
        let receiver = candidate.receiver_type();
        if !self.is_conversion(term) {
            let ty = self.declared_value_type(candidate).filter(|ty| !self.constraints.is_open(ty))?;
            if let Type::Function(params, result) = self.constraints.follow(&ty)
                && self.files.is_scala_2(span)
            {
                let [param] = &params[..] else { return None };
                return Some((param.clone(), (**result).clone()));
            }
            let class = self
                .classes_of(&ty)
                .into_iter()
                .find(|&class| self.symbols.is_library_class(class, LibraryClass::Conversion))?;
            return self.base_arguments(&ty, class).map(|args| (args[0].clone(), args[1].clone()));
        }
        if !self.is_usable(term) {
            return None;
        }
        let instance = self.instantiate(term, receiver, Vec::new(), span).ok()?;
        let [param] = &instance.signature.lists[0].params[..] else { return None };
        Some((param.ty.with_params(&instance.substitution), self.instance_result(&instance).ok()?))
    }

    /// Whether the candidate converts `value` to a result that `suits`.
    pub(super) fn converts(
        &mut self,
        candidate: &FoundTerms,
        value: &Expr,
        suits: impl Fn(&mut Self, &Type) -> bool,
    ) -> Typed<bool> {
        self.takes_value(candidate.terms[0], value, |typer| {
            let (param, result) = typer.conversion_type(candidate, value.span)?;
            suits(typer, &result).then_some(param)
        })
    }

    /// Whether a conversion, or an extension that a search has found, takes the value for the parameter that `param`
    /// gives. Scala 3 widens only a constant for it, since widening is a conversion itself and conversions do not chain.
    pub(super) fn takes_value(
        &mut self,
        term: TermSymbol,
        value: &Expr,
        param: impl FnOnce(&mut Self) -> Option<Type>,
    ) -> Typed<bool> {
        self.dry_run(|typer| {
            let Some(param) = param(typer) else { return Ok(false) };
            if typer.is_subtype(&value.ty, &param) {
                return Ok(true);
            }
            if param == Type::BigInt || !typer.weakly_conforms(&value.ty, &param) {
                return Ok(false);
            }
            if !typer.is_users_term(term) || typer.files.is_scala_2(value.span) {
                return Ok(true);
            }
            // A given `Conversion` must take the value's own type.
            if !typer.is_conversion(term) {
                return Ok(false);
            }
            let widens = matches!(value.kind, ExprKind::Literal(_));
            if !widens && typer.may_give_constant(value) {
                let name = typer.symbols.term_name(term).to_string();
                return error(value.span, Unsupported::WidenedConstant { name });
            }
            Ok(widens)
        })
    }

    /// The refusal for rivals among the conversions, if Scala 2 ranks one of them by rules of its own.
    pub(super) fn unranked_in_scala_2(&mut self, levels: &[Level<'a>], span: Span) -> Option<Unsupported> {
        if !self.files.is_scala_2(span) {
            return None;
        }
        let mut terms = levels.iter().flat_map(|level| &level.candidates).map(|candidate| candidate.implicit.terms[0]);
        let is_special = |term| {
            let takes_by_name =
                |signature: &MethodSignature| signature.params().any(|it| it.passing == Passing::ByName);
            self.is_users_term(term)
                && (!self.is_conversion(term)
                    || self.term_signature(term).is_ok_and(|signature| signature.is_some_and(|it| takes_by_name(&it))))
        };
        terms.any(is_special).then_some(Unsupported::UnrankedInScala2)
    }

    /// Refuses a conversion of the user's among the `levels`, if one that only the JVM has may come before it.
    pub(super) fn refuse_replaceable_conversions(&self, levels: &[Level<'a>], span: Span) -> Typed<()> {
        let first = levels.iter().find(|level| !level.candidates.is_empty());
        match first.and_then(|level| Some((level.unseen_import?, &level.candidates))) {
            Some((import, candidates)) if candidates.iter().any(|it| self.is_users_term(it.implicit.terms[0])) => {
                error(span, Unsupported::ReplaceableConversion { path: written_path(import) })
            }
            _ => Ok(()),
        }
    }

    /// The conversions from the value to the type, by level.
    pub(in crate::typer) fn conversions_to(
        &mut self,
        value: &Expr,
        expected: &Type,
        scope: ScopeId,
    ) -> Typed<Vec<Level<'a>>> {
        let levels = self.implicit_levels(&[&value.ty, expected], Site { scope, span: value.span });
        self.conversions_among(levels, value, expected)
    }

    fn conversions_among(&mut self, levels: Vec<Level<'a>>, value: &Expr, expected: &Type) -> Typed<Vec<Level<'a>>> {
        self.refuse_inexact_conversion(&levels, &value.ty, expected, value.span)?;
        let levels = self.eligible(levels, value.span, |typer, candidate| {
            typer.converts(&candidate.implicit, value, |typer, result| typer.is_subtype(result, expected))
        })?;
        self.refuse_replaceable_conversions(&levels, value.span)?;
        Ok(if levels.iter().all(|level| level.candidates.is_empty()) { Vec::new() } else { levels })
    }

    /// Applies the best of the conversions, of which there must be some.
    pub(in crate::typer) fn convert_by(
        &mut self,
        conversions: &[Level<'a>],
        value: &Expr,
        expected: &Type,
        scope: ScopeId,
    ) -> Typed<Expr> {
        let search = Search {
            wanted: &|typer| WantedImplicit::Conversion(typer.show(expected)),
            apply: &|typer, conversion| typer.apply_conversion(conversion, value.clone(), Some(expected), scope),
            unranked: self.unranked_in_scala_2(conversions, value.span),
            site: Site { scope, span: value.span },
        };
        self.use_best(conversions, &search).expect("there is a conversion")
    }

    /// Whether the user wrote the definition.
    pub(in crate::typer) fn is_users_term(&self, term: TermSymbol) -> bool {
        match term {
            TermSymbol::Function(function) => !self.files.is_embedded(self.symbols.function(function).syntax.span.file),
            TermSymbol::Object(class) | TermSymbol::Constructor(class) | TermSymbol::Field(class, _) => {
                !self.files.is_embedded(self.symbols.class(class).syntax.span.file)
            }
            _ => true,
        }
    }

    /// The implicits in scope that the user wrote. scalac tries them before those of the standard library.
    pub(super) fn users_implicits(&mut self, site: Site) -> Vec<Level<'a>> {
        if self.files.is_embedded(site.span.file) {
            return Vec::new();
        }
        let mut levels = self.visible_implicits(site);
        for level in &mut levels {
            level.candidates.retain(|candidate| self.is_users_term(candidate.implicit.terms[0]));
        }
        levels
    }

    /// The user's conversions that take the place of a widening, such as that of an `Int` to a `BigInt`.
    pub(in crate::typer) fn conversions_over_widening(
        &mut self,
        value: &Expr,
        target: &Type,
        scope: ScopeId,
    ) -> Typed<Vec<Level<'a>>> {
        // A literal takes a primitive type with no search, and in Scala 2 so does every number.
        if (matches!(value.kind, ExprKind::Literal(_)) || self.files.is_scala_2(value.span)) && *target != Type::BigInt
        {
            return Ok(Vec::new());
        }
        let levels = self.users_implicits(Site { scope, span: value.span });
        self.conversions_among(levels, value, target)
    }

    pub(super) fn apply_conversion(
        &mut self,
        conversion: &Candidate<'a>,
        value: Expr,
        expected: Option<&Type>,
        scope: ScopeId,
    ) -> Typed<Expr> {
        let site = Site { scope, span: value.span };
        let (term, receiver) = (conversion.implicit.terms[0], conversion.implicit.receiver.clone());
        self.refuse_ignored(term, site.span)?;
        if self.is_users_term(term) {
            self.definition.count_choice();
        }
        let usage = Usage { expected: expected.cloned(), ..Usage::of(vec![CallArgument::typed(value)], site) };
        match term {
            TermSymbol::Function(_) | TermSymbol::Constructor(_) => self.call(term, receiver, &usage),
            _ => {
                let given = self.value_of(term, receiver, site)?;
                self.apply_value(given, &usage)
            }
        }
    }
}
