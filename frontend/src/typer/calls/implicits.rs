//! The search for implicit arguments and conversions: by scope from the inside out, then in companion objects.

use ferritic_source::Span;

use super::{Argument, Use};
use crate::error::CallError;
use crate::limits;
use crate::tree::{ClassId, Expr, ExprKind, LibraryClass, Type};
use crate::typer::names::Found;
use crate::typer::symbols::{Lazy, Prefix, ScopeId, Term};
use crate::typer::{Place, Typed, Typer, error};

pub type Levels<'a> = Vec<Vec<(&'a str, Found)>>;

impl<'a> Typer<'a> {
    /// The implicits in scope, and then those in the companions of `types`.
    pub(super) fn implicit_levels(&mut self, types: &[&Type], place: Place) -> Levels<'a> {
        let mut levels = self.visible_implicits(place);
        let mut last: Vec<(&str, Found)> = Vec::new();
        for companion in types.iter().flat_map(|ty| self.companions(ty, place.span)).collect::<Vec<_>>() {
            for candidate in self.implicit_members(&Prefix::Value(companion), place) {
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
        objects.into_iter().map(|object| Expr::of(ExprKind::New(Vec::new()), self.own_type(object), span)).collect()
    }

    fn collect_companions(&mut self, ty: &Type, objects: &mut Vec<ClassId>) {
        let ty = self.constraints.follow(ty).clone();
        let mut found = Vec::new();
        match ty {
            Type::Class(..) => {
                for class in self.classes_of(&ty) {
                    found.extend(self.class(class).companion);
                    found.extend(self.enclosing_classes(self.class(class).outer));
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
            if self.class(object).is_object && !objects.contains(&object) {
                objects.push(object);
            }
        }
        ty.inner_types().for_each(|part| self.collect_companions(part, objects));
    }

    /// An implicit whose type is being inferred from a body cannot be used in that body.
    fn is_usable(&mut self, term: Term) -> bool {
        let inferring = matches!(term, Term::Function(function) if {
            let symbol = self.function(function);
            symbol.syntax.result.is_none() && (matches!(symbol.body, Lazy::Running) || matches!(symbol.result, Lazy::Running))
        });
        !inferring && !self.is_ignored(term)
    }

    fn is_conversion(&self, term: Term) -> bool {
        let lists = match term {
            Term::Function(function) => &self.function(function).syntax.params,
            Term::Constructor(class) => &self.class(class).syntax.params,
            _ => return false,
        };
        lists.first().is_some_and(|list| !list.implicit && !list.params.is_empty())
    }

    /// The type of an implicit that is not a conversion, with unknowns for its type parameters.
    pub(super) fn declared_value_type(&mut self, candidate: &Found) -> Option<Type> {
        let (term, receiver) = (candidate.terms[0], candidate.receiver.as_ref().map(|receiver| &receiver.ty));
        if self.is_conversion(term) || !self.is_usable(term) {
            return None;
        }
        match term {
            Term::Function(function) => {
                let instance =
                    self.instantiate(term, receiver, Vec::new(), self.function(function).syntax.span).ok()?;
                self.instance_result(&instance).ok()
            }
            _ => Some(self.term_result(term).ok()?.with_params(&self.receiver_substitution(term, receiver))),
        }
    }

    pub(in crate::typer) fn implicit_value(&mut self, wanted: &Type, place: Place) -> Typed<Option<Expr>> {
        self.settle_bounded_parts(wanted);
        let wanted = self.constraints.apply(wanted);
        if self.open_searches.is_empty() {
            self.candidates_tried = 0;
        }
        if self.open_searches.contains(&wanted) {
            return Ok(None);
        }
        let too_long = self.candidates_tried > limits::IMPLICIT_CANDIDATES || wanted.node_count() > limits::TYPE_SIZE;
        if self.open_searches.len() == limits::IMPLICIT_DEPTH || too_long {
            self.candidates_tried = usize::MAX / 2;
            return Ok(None);
        }
        self.open_searches.push(wanted.clone());
        let found = self.search(&wanted, place);
        self.open_searches.pop();
        if self.open_searches.is_empty() && self.candidates_tried > limits::IMPLICIT_CANDIDATES {
            return error(place.span, CallError::ImplicitSearchTooLong { ty: self.show(&wanted) });
        }
        found
    }

    fn search(&mut self, wanted: &Type, place: Place) -> Typed<Option<Expr>> {
        for level in self.implicit_levels(&[wanted], place) {
            let (names, mut candidates): (Vec<&str>, Vec<Found>) = level
                .into_iter()
                .filter(|(_, candidate)| {
                    self.probe(|typer| {
                        typer.declared_value_type(candidate).is_some_and(|ty| typer.is_subtype(&ty, wanted))
                    })
                })
                .collect::<Vec<_>>()
                .into_iter()
                .unzip();
            let mut names = names.into_iter();
            let mut eligible = Vec::new();
            if candidates.len() > 1 {
                candidates.retain(|candidate| {
                    let (name, works) =
                        (names.next(), self.probe(|typer| typer.use_implicit(candidate, wanted, place).is_ok()));
                    eligible.extend(name.filter(|_| works));
                    works
                });
            }
            if candidates.is_empty() {
                continue;
            }
            let Some(best) = self.most_specific(&candidates, 0) else {
                let (first, second) = (eligible[0].to_string(), eligible[1].to_string());
                return error(place.span, CallError::AmbiguousImplicit { first, second, ty: self.show(wanted) });
            };
            if let Ok(value) = self.attempt(|typer| typer.use_implicit(&candidates[best], wanted, place)) {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    fn use_implicit(&mut self, candidate: &Found, wanted: &Type, place: Place) -> Typed<Expr> {
        self.candidates_tried += 1;
        let (term, receiver) = (candidate.terms[0], candidate.receiver.clone());
        let value = match term {
            Term::Function(_) => {
                self.call(term, receiver, &Use { expected: Some(wanted.clone()), ..Use::bare(place) })?
            }
            _ => self.value_of(term, receiver, place)?,
        };
        if self.is_subtype(&value.ty, wanted) {
            Ok(self.upcast(value, wanted))
        } else {
            error(place.span, CallError::ImplicitOfOtherType)
        }
    }

    /// What an implicit method of one parameter, or a given `Conversion`, takes and gives.
    fn conversion_type(&mut self, candidate: &Found, span: Span) -> Option<(Type, Type)> {
        let (term, receiver) = (candidate.terms[0], candidate.receiver.as_ref().map(|receiver| &receiver.ty));
        if !self.is_conversion(term) {
            let ty = self.declared_value_type(candidate).filter(|ty| !self.constraints.is_open(ty))?;
            let class = self
                .classes_of(&ty)
                .into_iter()
                .find(|&class| self.is_library_class(class, LibraryClass::Conversion))?;
            return self.base_arguments(&ty, class).map(|args| (args[0].clone(), args[1].clone()));
        }
        let instance = self.is_usable(term).then(|| self.instantiate(term, receiver, Vec::new(), span))?.ok()?;
        let [param] = &instance.signature.lists[0].params[..] else { return None };
        Some((param.ty.with_params(&instance.substitution), self.instance_result(&instance).ok()?))
    }

    /// The conversions that take `value` to a result that `suits`, best first within each level.
    pub(super) fn conversions(
        &mut self,
        levels: Levels<'a>,
        value: &Expr,
        suits: impl Fn(&mut Self, &Type) -> bool,
        place: Place,
    ) -> Vec<Found> {
        let mut ranked: Vec<Found> = Vec::new();
        for level in levels {
            let mut candidates: Vec<Found> = level.into_iter().map(|(_, candidate)| candidate).collect();
            candidates.retain(|candidate| {
                ranked.iter().all(|known| known.terms != candidate.terms)
                    && self.probe(|typer| {
                        // Reaching a `BigInt` from an `Int` is a conversion itself, and conversions do not chain.
                        typer.conversion_type(candidate, place.span).is_some_and(|(param, result)| {
                            suits(typer, &result)
                                && if param == Type::BigInt {
                                    typer.is_subtype(&value.ty, &param)
                                } else {
                                    typer.weakly_conforms(&value.ty, &param)
                                }
                        })
                    })
            });
            if let Some(best) = self.most_specific(&candidates, 1) {
                candidates[..=best].rotate_right(1);
            }
            ranked.extend(candidates);
        }
        ranked
    }

    pub(in crate::typer) fn conversion_to(
        &mut self,
        value: &Expr,
        expected: &Type,
        scope: ScopeId,
    ) -> Typed<Option<Found>> {
        let place = Place { scope, span: value.span };
        let levels = self.implicit_levels(&[&value.ty, expected], place);
        Ok(self
            .conversions(levels, value, |typer, result| typer.is_subtype(result, expected), place)
            .into_iter()
            .next())
    }

    pub(in crate::typer) fn apply_conversion(
        &mut self,
        conversion: Found,
        value: Expr,
        expected: Option<&Type>,
        scope: ScopeId,
    ) -> Typed<Expr> {
        let place = Place { scope, span: value.span };
        let usage = Use { expected: expected.cloned(), ..Use::of(vec![Argument::typed(value)], place) };
        match conversion.terms[0] {
            term @ (Term::Function(_) | Term::Constructor(_)) => self.call(term, conversion.receiver, &usage),
            term => {
                let given = self.value_of(term, conversion.receiver, place)?;
                self.apply_value(given, &usage)
            }
        }
    }
}
