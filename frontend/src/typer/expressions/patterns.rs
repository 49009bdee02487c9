//! Types patterns against the type of the value that they match.
//!
//! A pattern may narrow that type, and may tell something about a type parameter in it. A test that can never succeed
//! is an error.

use std::sync::Arc;

use ferritic_source::Span;

use super::is_number;
use crate::error::{PatternError, TypeError, Unsupported};
use crate::syntax::{self, Modifier, Name, PatternKind as Syntax};
use crate::tree::{
    ClassId, Expr, ExprKind, Intrinsic, LibraryClass, Pattern, PatternKind, SyntaxForm, Type, TypeParamId, Variance,
    walk,
};
use crate::typer::names::Container;
use crate::typer::symbols::{MarkerTrait, Prefix, ScopeId, TermSymbol};
use crate::typer::types::{Actual, Decorations, Inexact, Preference};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// Names in the pattern are looked up in `scope`, and those that it binds are added to `binders`.
    pub(super) fn pattern(
        &mut self,
        pattern: &'a syntax::Pattern,
        subject: &Type,
        scope: ScopeId,
        binders: ScopeId,
    ) -> Typed<Pattern> {
        let (span, site) = (pattern.span, Site { scope, span: pattern.span });
        let (kind, ty) = match &pattern.kind {
            Syntax::Wildcard => (PatternKind::Wildcard, subject.clone()),
            Syntax::Bind(name, inner) => {
                let is_value = matches!(inner.kind, Syntax::Value(_));
                let inner = match &inner.kind {
                    Syntax::Typed(ty) => self.typed_pattern(ty, Some(name), subject, site)?,
                    _ => self.pattern(inner, subject, scope, binders)?,
                };
                self.note_bound_type(&inner, subject, is_value);
                let variable = self.variables.declare(name, inner.ty.clone());
                self.add_term(Container::Block(binders), name, TermSymbol::Variable(variable));
                let ty = inner.ty.clone();
                (PatternKind::Bind(variable, Box::new(inner)), ty)
            }
            Syntax::Typed(ty) => return self.typed_pattern(ty, None, subject, site),
            Syntax::Value(value) => {
                let hint =
                    matches!(value.kind, syntax::ExprKind::Literal(syntax::Literal::Integer { .. })).then_some(subject);
                let value = self.infer(value, hint, scope)?;
                return self.value_pattern(value, subject, site);
            }
            Syntax::Tuple(parts) => return self.tuple_pattern(parts, subject, site, binders),
            Syntax::Extract(extractor, parts) => return self.extract(extractor, parts, subject, site, binders),
            Syntax::Alternatives(choices) => {
                if let Some(name) = pattern.binders().first() {
                    return error(name.span, PatternError::BinderInAlternative);
                }
                let choices = choices.iter().map(|choice| self.pattern(choice, subject, scope, binders));
                (PatternKind::Alternatives(choices.collect::<Typed<_>>()?), subject.clone())
            }
            Syntax::Unsupported(what) => return error(span, what.clone()),
        };
        Ok(Pattern { kind, ty, span })
    }

    /// In a `case`, scalac gives a name that is bound to the pattern the subject's type too, and in a `val` it does not.
    /// A value leaves the name only the subject's type, and alternatives give it a union.
    fn note_bound_type(&mut self, pattern: &Pattern, subject: &Type, is_value: bool) {
        let ty = pattern.ty.clone();
        match pattern.kind {
            PatternKind::Wildcard | PatternKind::Equals(_) => {}
            PatternKind::Alternatives(_) => self.note_inexact(&ty),
            _ if is_value => self.note_actual(&ty, Actual::Above),
            _ if self.dry_run(|typer| typer.is_subtype(&ty, subject)) => {
                if let Type::Class(class, _) = *self.constraints.follow(&ty)
                    && self.is_inexact_at_top(subject)
                    && !self.classes_below(class).is_empty()
                {
                    self.note_actual(&ty, Actual::Below);
                }
            }
            _ => {
                self.note_inexact(&ty);
                if let Type::Class(class, _) = self.widen(subject) {
                    self.note_actual(&ty, Actual::Meet(class));
                }
            }
        }
    }

    /// Relates a tested type to the subject's, which settles its unknowns, and refuses a test that cannot succeed.
    pub(super) fn narrow(&mut self, tested: &Type, subject: &Type, span: Span) -> Typed<Type> {
        if !self.may_overlap(tested, subject) {
            return error(span, TypeError::ImpossibleTest { subject: self.show(subject), tested: self.show(tested) });
        }
        if !self.constraints.has_open_parts(subject) {
            self.solve_tested(tested);
        }
        let wide = self.constraints.apply(subject);
        self.refuse_collection_test(tested, &wide, span)?;
        self.late_checks.tests_number_type |= is_number(tested) && !is_number(&wide);
        self.note_type_test(tested, &wide, span);
        Ok(self.constraints.apply(tested))
    }

    /// Whether one value could have both types.
    pub(in crate::typer) fn may_overlap(&mut self, tested: &Type, subject: &Type) -> bool {
        if self.is_subtype(tested, subject) || self.is_subtype(subject, tested) {
            return true;
        }
        let wide = self.widen(subject);
        if self.is_subtype(tested, &wide) || self.join_unnoted(tested, &wide) != Type::Any {
            return true;
        }
        // A `Number` that extends `Expr[BigInt]` may be an `Expr[T]`, for some `T`.
        if let (Type::Class(class, _), Type::Class(base, _)) = (tested, &wide)
            && wide.contains(&|part| matches!(part, Type::Param(_)))
            && self.derives_from(*class, *base)
        {
            return true;
        }
        // An unseen class could extend an open one and the other type too.
        [tested, &wide].into_iter().any(|ty| match ty {
            Type::Class(class, _) => {
                !self.symbols.is_concrete(*class) && !self.symbols.class(*class).syntax.modifiers.has(Modifier::Sealed)
            }
            other => matches!(other, Type::Param(_)),
        })
    }

    /// Keeps in the tree the existentials, made after the first `skipped`, of the classes that have an ancestor. Only
    /// a pattern for such a class can tell something of a type.
    pub(super) fn keep_existentials(&mut self, pattern: &Pattern, skipped: usize) {
        for part in walk::subpatterns(pattern) {
            let Type::Class(class, args) = self.constraints.apply(&part.ty) else { continue };
            let Ok(ancestry) = self.ancestry(class) else { continue };
            if ancestry.bases.iter().any(|(base, _)| *base != class) {
                for (param, arg) in self.symbols.class_substitution(class, &args) {
                    self.type_params.keep_existential(&arg, skipped, param);
                }
            }
        }
    }

    /// Where an `Expr[T]` is a `Number`, which extends `Expr[BigInt]`, `T` is `BigInt`. Where it is a `Pair[A, B]`,
    /// which extends `Expr[(A, B)]`, `T` is a pair of existentials, which are among those after the first `skipped`.
    pub(super) fn learn_type_arguments(&mut self, matched: &Type, subject: &Type, skipped: usize) {
        let Type::Class(class, args) = self.constraints.apply(subject) else { return };
        let Type::Class(own, own_args) = self.constraints.apply(matched) else { return };
        if !self.symbols.is_concrete(own) {
            return;
        }
        let instance = self.symbols.class_substitution(own, &own_args);
        let declared = self.base_arguments(&self.symbols.own_type(own), class).unwrap_or_default();
        for ((arg, declared), variance) in args.iter().zip(declared).zip(self.variances(class)) {
            // No test checks a type argument that a pattern spells out, so nothing follows from one.
            let is_known = instance.iter().all(|(param, own_arg)| {
                let is_new = self.type_params.existential_bound(own_arg, skipped).is_some();
                is_new && self.type_params.is_kept_existential(own_arg)
                    || !declared.contains(&|part| *part == Type::Param(*param))
            });
            if let (&Type::Param(param), Variance::Invariant, false) = (arg, variance, self.constraints.is_open(arg))
                && is_known
            {
                self.type_params.assume_equal(param, declared.with_params(&instance));
            }
        }
    }

    /// Gives the body of a case a type without the existentials of its pattern, which are those after `skipped`.
    pub(super) fn hide_existentials(
        &mut self,
        body: Expr,
        skipped: usize,
        expected: Option<&Type>,
        scope: ScopeId,
    ) -> Typed<Expr> {
        if self.type_params.existential_count() == skipped {
            return Ok(body);
        }
        if let Some(expected) = expected.filter(|ty| !self.constraints.has_open_parts(ty)) {
            return self.coerce(body, expected, scope);
        }
        self.solve_bounded_parts(&body.ty);
        let mut visible = self.constraints.apply(&body.ty);
        self.erase_existentials(&mut visible, skipped);
        if !self.is_subtype(&body.ty, &visible) {
            return error(body.span, Unsupported::EscapingPatternType);
        }
        Ok(self.upcast(body, &visible))
    }

    fn erase_existentials(&self, ty: &mut Type, skipped: usize) {
        while let Some(bound) = self.type_params.existential_bound(ty, skipped) {
            *ty = bound;
        }
        for part in ty.inner_types_mut() {
            self.erase_existentials(part, skipped);
        }
    }

    /// A type argument of a pattern may be anything that its bounds allow. A covariant one is taken to be the largest,
    /// unless the parents hide it. Any other is an existential, so that what one `Box(_)` holds cannot be handed to another.
    fn solve_tested(&mut self, ty: &Type) {
        if let Type::Class(class, args) = self.constraints.follow(ty).clone() {
            for (param, arg) in self.symbols.class_substitution(class, &args) {
                if self.type_params[param].variance == Variance::Covariant && !self.is_hidden_by_parents(class, param)
                    || !self.constraints.is_open(&arg)
                    || !self.constraints.lower_bounds(&arg).is_empty()
                {
                    continue;
                }
                let upper = self.constraints.upper_bounds(&arg).into_iter().next().unwrap_or(Type::Any);
                if !self.constraints.has_open_parts(&upper) {
                    let name = format!("{}${}", self.type_params[param].name, self.type_params.existential_count() + 1);
                    let existential = self.type_params.add_existential(&name, self.constraints.apply(&upper));
                    self.equate(&arg, &Type::Param(existential));
                }
            }
        }
        if self.constraints.is_open(ty)
            && self.constraints.upper_bounds(ty).is_empty()
            && self.constraints.lower_bounds(ty).is_empty()
        {
            self.equate(ty, &Type::Any);
        }
        for part in self.solve_head(ty, Preference::Upper).inner_types() {
            self.solve_tested(part);
        }
    }

    /// Whether the class has parents, and passes the parameter to none of them.
    fn is_hidden_by_parents(&mut self, class: ClassId, param: TypeParamId) -> bool {
        let Ok(ancestry) = self.ancestry(class) else { return false };
        let is_passed = |parent: &Type| parent.contains(&|part| *part == Type::Param(param));
        !ancestry.parents.is_empty() && !ancestry.parents.iter().any(|(parent, _)| is_passed(parent))
    }

    /// The type of a test or a cast. It must not be one that the tree takes to have more values than it has.
    pub(super) fn tested_type(&mut self, written: &'a syntax::Type, scope: ScopeId) -> Typed<Type> {
        let tested = self.written_type(written, scope, Decorations::Pattern)?;
        let is_wider = |kind: &Inexact| {
            matches!(
                kind,
                Inexact::Marker(MarkerTrait::OfSomeValues | MarkerTrait::AnyVal)
                    | Inexact::Singleton { .. }
                    | Inexact::Intersection
                    | Inexact::Hashed
            )
        };
        if self.inexact_parts(written, scope).iter().any(|part| is_wider(&part.kind)) {
            return error(written.span, Unsupported::InexactTypeTest);
        }
        Ok(tested)
    }

    pub(in crate::typer) fn typed_pattern(
        &mut self,
        written: &'a syntax::Type,
        name: Option<&'a Name>,
        subject: &Type,
        site: Site,
    ) -> Typed<Pattern> {
        if let syntax::TypeKind::Union(choices) = &written.kind {
            let choices =
                choices.iter().map(|choice| self.typed_pattern(choice, name, subject, site)).collect::<Typed<_>>()?;
            return Ok(Pattern { kind: PatternKind::Alternatives(choices), ty: subject.clone(), span: site.span });
        }
        let tested = self.tested_type(written, site.scope)?;
        let has_wildcard = tested.contains(&|ty| self.constraints.is_open(ty));
        let ty = self.narrow(&tested, subject, site.span)?;
        let plain = Pattern { kind: PatternKind::TypeTest, ty: ty.clone(), span: site.span };
        if has_wildcard {
            return Ok(plain);
        }
        match self.written_type(written, site.scope, Decorations::Keep(name))? {
            same if same == tested => Ok(plain),
            Type::Refined(result, base, predicate) if *base == tested => {
                let subject_variable = self.variables.generate("subject", ty.clone(), site.span);
                let call = Box::new(self.variables.read(subject_variable, site.span));
                let succeeded = Box::new(Arc::unwrap_or_clone(predicate.0));
                let kind =
                    PatternKind::Extractor { subject: subject_variable, call, result, succeeded, parts: Vec::new() };
                Ok(self.after_type_test(Pattern { kind, ty, span: site.span }, subject))
            }
            _ => error(written.span, Unsupported::NestedRefinementTest),
        }
    }

    fn value_pattern(&mut self, mut value: Expr, subject: &Type, site: Site) -> Typed<Pattern> {
        while let ExprKind::Upcast(inner) = value.kind {
            value = *inner;
        }
        if let (ExprKind::New(_), Type::Class(class, _)) = (&value.kind, &value.ty) {
            if self.symbols.class(*class).companion.is_some_and(|companion| self.symbols.is_case(companion)) {
                return error(
                    site.span,
                    PatternError::CaseClassWithoutFields { class: self.symbols.class_name(*class).to_string() },
                );
            }
            if !self.terms_of(&value.ty, "equals", site.scope)?.is_empty() {
                return error(site.span, Unsupported::PatternWithEquals);
            }
            // `Nil` is equal to every empty sequence.
            if self.symbols.is_library_class(*class, LibraryClass::Nil) && self.is_other_sequence(subject) {
                return self.elements_pattern(&[], subject, site, site.scope);
            }
            self.excuse_prefixes_in(site.span);
            self.check_matched_object(*class, subject, site.span)?;
            let ty = self.narrow(&value.ty, subject, site.span)?;
            return Ok(Pattern { kind: PatternKind::Constructor(Vec::new()), ty, span: site.span });
        }
        let value = self.without_conversions(site.span, |typer| typer.coerce(value, subject, site.scope))?;
        Ok(Pattern { kind: PatternKind::Equals(Box::new(value)), ty: subject.clone(), span: site.span })
    }

    pub(super) fn tuple_pattern(
        &mut self,
        parts: &'a [syntax::Pattern],
        subject: &Type,
        site: Site,
        binders: ScopeId,
    ) -> Typed<Pattern> {
        let shape = Type::Tuple(parts.iter().map(|_| self.constraints.fresh()).collect());
        let shape = match self.equate(&shape, subject) {
            true => self.constraints.apply(&shape),
            false => self.narrow(&shape, subject, site.span)?,
        };
        let parts = parts.iter().zip(shape.inner_types()).map(|(part, ty)| self.pattern(part, ty, site.scope, binders));
        Ok(Pattern { kind: PatternKind::Tuple(parts.collect::<Typed<_>>()?), ty: shape, span: site.span })
    }

    fn extract(
        &mut self,
        extractor: &'a syntax::Expr,
        parts: &'a [syntax::Pattern],
        subject: &Type,
        site: Site,
        binders: ScopeId,
    ) -> Typed<Pattern> {
        let object = self.extractor_object(extractor, site.scope)?;
        if let Some(pattern) = self.sequence_pattern(&object, parts, subject, site, binders)? {
            return Ok(pattern);
        }
        let unapply = self.term_member(&Prefix::Value(object.clone()), "unapply", site)?;
        let companion = self.classes_of(&object.ty).first().and_then(|&class| self.symbols.class(class).companion);
        match (unapply, companion, parts) {
            (Some(found), _, [only])
                if self.intrinsic(found.terms[0]) == Some(Intrinsic::Syntax(SyntaxForm::Convert)) =>
            {
                match only.kind {
                    Syntax::Value(_) => self.pattern(only, subject, site.scope, binders),
                    _ => error(only.span, Unsupported::PatternInsideBigInt),
                }
            }
            (Some(found), ..) => {
                let unapply = self.choose_unapply(&found, companion, subject, site)?;
                self.custom_extractor(object, unapply, parts, subject, site, binders)
            }
            (None, Some(class), _) if self.symbols.is_case(class) && !self.symbols.class(class).is_object => {
                self.excuse_prefixes_in(extractor.span);
                self.constructor_pattern(class, &object, parts, subject, site, binders)
            }
            _ => error(
                extractor.span,
                PatternError::NotAnExtractor { name: self.files.text(extractor.span).to_string() },
            ),
        }
    }

    /// In `a :: b` the operator names an object even where a method of that name is nearer.
    fn extractor_object(&mut self, extractor: &'a syntax::Expr, scope: ScopeId) -> Typed<Expr> {
        if let syntax::ExprKind::Name(name) = &extractor.kind
            && let Some(found) = self.lookup_value(name, scope)?
        {
            return self.value_of(found.terms[0], found.receiver, Site { scope, span: name.span });
        }
        self.infer(extractor, None, scope)
    }

    fn constructor_pattern(
        &mut self,
        class: ClassId,
        companion: &Expr,
        parts: &'a [syntax::Pattern],
        subject: &Type,
        site: Site,
        binders: ScopeId,
    ) -> Typed<Pattern> {
        self.refuse_ignored(TermSymbol::Constructor(class), site.span)?;
        let instance = self.instantiate(TermSymbol::Constructor(class), Some(&companion.ty), Vec::new(), site.span)?;
        let built = self.symbols.own_type(class).with_params(&instance.substitution);
        if self.symbols.is_library_class(class, LibraryClass::Cons) && self.is_other_sequence(subject) {
            return self.if_list(subject, site, |typer, list| {
                typer.constructor_pattern(class, companion, parts, list, site, binders)
            });
        }
        let ty = self.narrow(&built, subject, site.span)?;
        let fields: Vec<Type> =
            instance.signature.params().map(|param| param.ty.with_params(&instance.substitution)).collect();
        let arity = instance.signature.lists.first().map_or(0, |list| list.params.len());
        let mut typed = match &fields[..arity] {
            [only]
                if parts.len() > 1
                    && matches!(self.resolve_head(only), Type::Tuple(inner) if inner.len() == parts.len()) =>
            {
                vec![self.tuple_pattern(parts, only, site, binders)?]
            }
            _ if parts.len() != arity => {
                let class = self.symbols.class_name(class).to_string();
                return error(site.span, PatternError::FieldCount { class, expected: arity, found: parts.len() });
            }
            _ => parts
                .iter()
                .zip(&fields)
                .map(|(part, ty)| self.pattern(part, ty, site.scope, binders))
                .collect::<Typed<_>>()?,
        };
        typed.extend(fields.into_iter().skip(arity).map(|ty| Pattern {
            kind: PatternKind::Wildcard,
            ty,
            span: site.span,
        }));
        Ok(Pattern { kind: PatternKind::Constructor(typed), ty, span: site.span })
    }
}
