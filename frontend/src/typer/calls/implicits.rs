//! Searches for implicit arguments and implicit conversions.
//!
//! Candidates come in levels: those of each scope from the inside out, and then those in the companions of the types
//! involved. The first level with a candidate that works decides, and within it the most specific one wins.

use ferritic_source::Span;

use super::{CallArgument, Usage};
use crate::error::{CallError, Unsupported};
use crate::tree::{ClassId, Expr, ExprKind, LibraryClass, Type, Variance};
use crate::typer::names::FoundTerms;
use crate::typer::symbols::{Lazy, Prefix, ScopeId, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

/// Candidates with their names, in groups from the nearest to the furthest.
pub type ImplicitLevels<'a> = Vec<Vec<(&'a str, FoundTerms)>>;

impl<'a> Typer<'a> {
    /// The implicits in scope, and then those in the companions of `types`.
    pub(super) fn implicit_levels(&mut self, types: &[&Type], site: Site) -> ImplicitLevels<'a> {
        let mut levels = self.visible_implicits(site);
        let mut last: Vec<(&str, FoundTerms)> = Vec::new();
        for companion in types.iter().flat_map(|ty| self.companions(ty, site.span)).collect::<Vec<_>>() {
            for candidate in self.implicit_members(&Prefix::Value(companion), site) {
                if last.iter().all(|(_, known)| known.terms != candidate.1.terms) {
                    last.push(candidate);
                }
            }
        }
        levels.push(last);
        levels
    }

    /// The companions of the classes in a type and of their ancestors, and the objects that hold those classes.
    pub(super) fn companions(&mut self, ty: &Type, span: Span) -> Vec<Expr> {
        let mut objects = Vec::new();
        self.collect_companions(ty, &mut objects);
        objects
            .into_iter()
            .map(|object| Expr::of(ExprKind::New(Vec::new()), self.symbols.own_type(object), span))
            .collect()
    }

    fn collect_companions(&mut self, ty: &Type, objects: &mut Vec<ClassId>) {
        let ty = self.constraints.follow(ty).clone();
        let mut found = Vec::new();
        match ty {
            Type::Class(..) => {
                for class in self.classes_of(&ty) {
                    found.extend(self.symbols.class(class).companion);
                    found.extend(self.enclosing_classes(self.symbols.class(class).outer));
                }
            }
            Type::Function(ref params, _) if params.len() == 1 => found.extend(self.built_in_companion("Function1")),
            Type::Tuple(ref parts) if parts.len() == 2 => found.extend(self.built_in_companion("Tuple2")),
            Type::Bits { .. } | Type::BigInt | Type::Char | Type::Float | Type::Double | Type::String => {
                found.extend(self.built_in_companion(&self.show(&ty)));
            }
            _ => {}
        }
        for object in found {
            if self.symbols.class(object).is_object && !objects.contains(&object) {
                objects.push(object);
            }
        }
        for part in ty.inner_types() {
            self.collect_companions(part, objects);
        }
    }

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

    fn is_conversion(&self, term: TermSymbol) -> bool {
        let lists = match term {
            TermSymbol::Function(function) => &self.symbols.function(function).syntax.params,
            TermSymbol::Constructor(class) => &self.symbols.class(class).syntax.params,
            _ => return false,
        };
        lists.first().is_some_and(|list| !list.implicit && !list.params.is_empty())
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

    pub(in crate::typer) fn implicit_value(&mut self, wanted: &Type, site: Site) -> Typed<Option<Expr>> {
        self.solve_bounded_parts(wanted);
        let wanted = self.constraints.apply(wanted);
        if !self.implicit_searches.begin(&wanted) {
            return Ok(None);
        }
        let found = self.search(&wanted, site);
        self.implicit_searches.end();
        if self.implicit_searches.gave_up() {
            return error(site.span, CallError::ImplicitSearchTooLong { ty: self.show(&wanted) });
        }
        found
    }

    fn search(&mut self, wanted: &Type, site: Site) -> Typed<Option<Expr>> {
        for level in self.implicit_levels(&[wanted], site) {
            let (names, candidates): (Vec<&str>, Vec<FoundTerms>) =
                self.eligible(level, wanted, site).into_iter().unzip();
            if candidates.is_empty() {
                continue;
            }
            // Scala 2 takes the `Show[Animal]` for a `Show[-T]` of cats, and Scala 3 the `Show[Cat]`.
            if candidates.len() > 1 && wanted.contains(&|part| matches!(*part, Type::Class(class, _) if self.variances(class).contains(&Variance::Contravariant))) {
  return error(site.span, Unsupported::ContravariantImplicits { ty: self.show(wanted) }); }
            let Some(best) = self.most_specific(&candidates, 0) else {
                let (first, second) = (names[0].to_string(), names[1].to_string());
                return error(site.span, CallError::AmbiguousImplicit { first, second, ty: self.show(wanted) });
            };
            self.refuse_ignored(candidates[best].terms[0], site.span)?;
            if let Ok(value) = self.attempt(|typer| typer.use_implicit(&candidates[best], wanted, site)) {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// The candidates of one level that have the wanted type. If there are several, those drop out whose own implicit
    /// arguments cannot be found.
    fn eligible(
        &mut self,
        mut level: Vec<(&'a str, FoundTerms)>,
        wanted: &Type,
        site: Site,
    ) -> Vec<(&'a str, FoundTerms)> {
        level.retain(|(_, candidate)| {
            self.dry_run(|typer| typer.declared_value_type(candidate).is_some_and(|ty| typer.is_subtype(&ty, wanted)))
        });
        if level.len() > 1 {
            level.retain(|(_, candidate)| self.dry_run(|typer| typer.use_implicit(candidate, wanted, site).is_ok()));
        }
        level
    }

    fn use_implicit(&mut self, candidate: &FoundTerms, wanted: &Type, site: Site) -> Typed<Expr> {
        self.implicit_searches.count_candidate();
        let term = candidate.terms[0];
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
    fn conversion_type(&mut self, candidate: &FoundTerms, span: Span) -> Option<(Type, Type)> {
        let term = candidate.terms[0];
        let receiver = candidate.receiver_type();
        if !self.is_conversion(term) {
            let ty = self.declared_value_type(candidate).filter(|ty| !self.constraints.is_open(ty))?;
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

    /// The conversions that take `value` to a result that `suits`, best first within each level.
    pub(super) fn conversions(
        &mut self,
        levels: ImplicitLevels<'a>,
        value: &Expr,
        suits: impl Fn(&mut Self, &Type) -> bool,
        site: Site,
    ) -> Vec<FoundTerms> {
        let mut ranked: Vec<FoundTerms> = Vec::new();
        for level in levels {
            let mut candidates: Vec<FoundTerms> = level.into_iter().map(|(_, candidate)| candidate).collect();
            candidates.retain(|candidate| {
                let is_new = ranked.iter().all(|known| known.terms != candidate.terms);
                is_new
                    && self.dry_run(|typer| {
                        let Some((param, result)) = typer.conversion_type(candidate, site.span) else { return false };
                        suits(typer, &result) && typer.conversion_accepts(&param, &value.ty)
                    })
            });
            if let Some(best) = self.most_specific(&candidates, 1) {
                candidates[..=best].rotate_right(1);
            }
            ranked.extend(candidates);
        }
        ranked
    }

    fn conversion_accepts(&mut self, param: &Type, argument: &Type) -> bool {
        // Reaching a `BigInt` from an `Int` is a conversion itself, and conversions do not chain.
        if *param == Type::BigInt { self.is_subtype(argument, param) } else { self.weakly_conforms(argument, param) }
    }

    pub(in crate::typer) fn conversion_to(
        &mut self,
        value: &Expr,
        expected: &Type,
        scope: ScopeId,
    ) -> Typed<Option<FoundTerms>> {
        let site = Site { scope, span: value.span };
        let levels = self.implicit_levels(&[&value.ty, expected], site);
        Ok(self.conversions(levels, value, |typer, result| typer.is_subtype(result, expected), site).into_iter().next())
    }

    /// Whether the user wrote the definition.
    pub(super) fn is_users_term(&self, term: TermSymbol) -> bool {
        match term {
            TermSymbol::Function(function) => !self.files.is_embedded(self.symbols.function(function).syntax.span.file),
            TermSymbol::Object(class) | TermSymbol::Constructor(class) | TermSymbol::Field(class, _) => {
                !self.files.is_embedded(self.symbols.class(class).syntax.span.file)
            }
            _ => true,
        }
    }

    /// The implicits in scope that the user wrote. scalac tries them before those of the standard library.
    pub(super) fn users_implicits(&mut self, site: Site) -> ImplicitLevels<'a> {
        if self.files.is_embedded(site.span.file) {
            return Vec::new();
        }
        let mut levels = self.visible_implicits(site);
        for level in &mut levels {
            level.retain(|(_, candidate)| self.is_users_term(candidate.terms[0]));
        }
        levels
    }

    /// The user's conversion that takes the place of a widening, such as that of an `Int` to a `BigInt`.
    pub(in crate::typer) fn conversion_over_widening(
        &mut self,
        value: &Expr,
        target: &Type,
        scope: ScopeId,
    ) -> Option<FoundTerms> {
        // A literal takes a primitive type with no search.
        if matches!(value.kind, ExprKind::Literal(_)) && *target != Type::BigInt {
            return None;
        }
        let site = Site { scope, span: value.span };
        let levels = self.users_implicits(site);
        self.conversions(levels, value, |typer, result| typer.is_subtype(result, target), site).into_iter().next()
    }

    pub(in crate::typer) fn apply_conversion(
        &mut self,
        conversion: FoundTerms,
        value: Expr,
        expected: Option<&Type>,
        scope: ScopeId,
    ) -> Typed<Expr> {
        let site = Site { scope, span: value.span };
        self.refuse_ignored(conversion.terms[0], site.span)?;
        let usage = Usage { expected: expected.cloned(), ..Usage::of(vec![CallArgument::typed(value)], site) };
        match conversion.terms[0] {
            term @ (TermSymbol::Function(_) | TermSymbol::Constructor(_)) => {
                self.call(term, conversion.receiver, &usage)
            }
            term => {
                let given = self.value_of(term, conversion.receiver, site)?;
                self.apply_value(given, &usage)
            }
        }
    }
}
