//! Records the types for which scalac may have another, and tells what that one could be.
//!
//! scalac has unions, intersections, singleton types and traits such as `Product`, where the tree has one class or
//! `Any`, and it may [infer](super::guesses) a subclass. That is harmless until the type decides what a name means. So
//! each approximation is noted where it is made, and from then on every type of that class is *inexact*. A JVM type
//! always is. A choice must come out the same for all that an inexact type may be, or it is refused:
//!
//! | the inexact type is that of | see, in `calls` |
//! |---|---|
//! | a receiver, or the path of an import | `inexact_members` |
//! | an argument, an implicit, or a value that is converted | `inexact_arguments` |
//! | what is expected | `inexact_results` |

use ferritic_source::{Located, Span};

use crate::error::{Error, Unsupported, located};
use crate::syntax::Modifier;
use crate::tree::{ClassId, Expr, ExprKind, Literal, Type, Variance};
use crate::typer::expressions::is_number;
use crate::typer::symbols::MarkerTrait;
use crate::typer::{Typed, Typer, error};

/// What scalac may have in the place of an inexact type.
#[derive(Clone, PartialEq)]
pub enum Actual {
    /// Any type below it.
    Below,
    /// An ancestor.
    Above,
    /// Its intersection with this class, whether or not the program has a class below both.
    Meet(ClassId),
    Union(Vec<Type>),
    Marker(MarkerTrait),
}

/// What an approximation is recorded under.
pub(super) fn head(ty: &Type) -> Type {
    if let Type::Class(class, _) = *ty { Type::Class(class, Vec::new()) } else { ty.clone() }
}

/// Stands for a type argument that scalac takes from the arguments of a JVM type.
pub fn unread_argument() -> Type {
    Type::Foreign("Unread".to_string())
}

/// Whether some part is a JVM type. Its parents, members and arguments are unknown, and so is whether it equals another.
pub fn has_foreign_part(ty: &Type) -> bool {
    ty.contains(&|part| matches!(part, Type::Foreign(_)))
}

impl Typer<'_> {
    /// Notes that some value has this type here, and any subtype for scalac.
    pub(in crate::typer) fn note_inexact(&mut self, ty: &Type) {
        self.note_actual(ty, Actual::Below);
        self.note_inexact_arguments(ty);
    }

    /// A subtype may have other arguments, except where they are invariant or have no subtypes.
    fn note_inexact_arguments(&mut self, ty: &Type) {
        let ty = self.constraints.apply(ty);
        for (variance, part) in self.part_variances(&ty).into_iter().zip(ty.inner_types()) {
            let is_primitive = is_number(part) || matches!(part, Type::Boolean | Type::Unit | Type::String);
            if variance != Variance::Invariant && !is_primitive && *part != Type::Nothing {
                self.note_inexact(part);
            }
        }
    }

    /// Notes what scalac may have for the type as a whole.
    pub(in crate::typer) fn note_actual(&mut self, ty: &Type, actual: Actual) {
        for ty in self.constraints.lower_bounds(ty).iter().chain([ty]) {
            let noted = head(&self.resolve_head(ty));
            let known = self.late_checks.inexact_types.entry(self.constraints.apply(&noted)).or_default();
            if !known.contains(&actual) {
                known.push(actual.clone());
            }
        }
    }

    /// The type that stands for a written union of the choices, which it notes as such.
    pub(super) fn join_union(&mut self, choices: &[Type]) -> Type {
        let joined = choices.iter().fold(Type::Nothing, |joined, choice| self.join_unnoted(&joined, choice));
        self.note_actual(&joined, Actual::Union(choices.to_vec()));
        self.note_inexact_arguments(&joined);
        joined
    }

    /// Notes the common ancestor of two types of which neither lies below the other. `is_part` tells that they are
    /// parts of the types that are joined.
    pub(super) fn note_join(&mut self, joined: &Type, left: &Type, right: &Type, is_part: bool) {
        self.late_checks.joined_types.insert(head(joined));
        // scalac widens a union only at the top of a type.
        if is_part {
            self.late_checks.guessed_arguments.insert((Variance::Covariant, self.constraints.apply(&head(joined))));
        }
        // scalac keeps a union, or all the ancestors that the two have in common.
        let (kept, others) = (self.classes_of(joined), self.classes_of(right));
        let is_transparent = |&class: &ClassId| self.symbols.class(class).syntax.modifiers.has(Modifier::Transparent);
        if *joined == Type::Any {
            self.note_actual(joined, Actual::Union(vec![self.constraints.apply(left), self.constraints.apply(right)]));
        } else if kept.first().is_some_and(is_transparent)
            || self.classes_of(left).iter().any(|base| others.contains(base) && !kept.contains(base))
        {
            self.note_actual(joined, Actual::Below);
        }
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

    /// What scalac may have for the type as a whole. Nothing if it has the same.
    pub(in crate::typer) fn actual_types(&self, ty: &Type) -> &[Actual] {
        match self.constraints.follow(ty) {
            Type::Foreign(_) => &[Actual::Below],
            _ if self.late_checks.inexact_types.is_empty() => &[],
            ty => self.late_checks.inexact_types.get(&self.constraints.apply(&head(ty))).map_or(&[], Vec::as_slice),
        }
    }

    pub(in crate::typer) fn is_inexact_at_top(&self, ty: &Type) -> bool {
        !self.actual_types(ty).is_empty()
    }

    pub(in crate::typer) fn is_inexact(&self, ty: &Type) -> bool {
        self.is_inexact_at_top(ty)
            || self.holds_guessed_argument(ty, Variance::Covariant)
            || self.constraints.follow(ty).inner_types().any(|part| self.is_inexact(part))
    }

    /// Whether scalac may have a union of classes below the type.
    pub(in crate::typer) fn may_be_union(&self, ty: &Type) -> bool {
        self.is_inexact_at_top(ty) || self.late_checks.joined_types.contains(&head(ty))
    }

    /// The other classes whose members scalac may see in an inexact type of the class `base`.
    pub(in crate::typer) fn classes_within(&mut self, base: ClassId) -> Vec<ClassId> {
        let mut classes = self.classes_below(base);
        let actuals = self.actual_types(&Type::Class(base, Vec::new()));
        classes.extend(actuals.iter().filter_map(|it| if let Actual::Meet(other) = *it { Some(other) } else { None }));
        classes
    }

    pub(in crate::typer) fn classes_below(&mut self, base: ClassId) -> Vec<ClassId> {
        self.symbols.class_ids().filter(|&class| class != base && self.derives_from(class, base)).collect()
    }

    /// Whether a value whose type is inexact as a whole may be known to scalac as an instance of the class.
    pub(in crate::typer) fn may_derive_from(&mut self, ty: &Type, class: ClassId) -> bool {
        let Type::Class(base, _) = self.widen(ty) else { return matches!(ty, Type::Any | Type::Param(_)) };
        self.classes_within(base).into_iter().any(|within| self.derives_from(within, class))
    }

    /// Whether a value of an inexact type could suit the parameter, at the type that scalac has for it.
    pub(in crate::typer) fn could_pass_as(&mut self, ty: &Type, param: &Type) -> bool {
        let (ty, param) = (&self.constraints.apply(ty), &self.constraints.apply(param));
        if matches!(ty, Type::Foreign(_))
            || matches!(param, Type::Foreign(_))
            || is_number(ty) && is_number(param)
            || self.dry_run(|typer| typer.may_overlap(param, ty))
        {
            return true;
        }
        // An invariant argument may be the inexact part.
        match self.corresponding_parts(ty, param) {
            Some(parts) => parts.iter().all(|(own, wanted)| {
                matches!(wanted, Type::Param(_))
                    || own == wanted
                    || (self.is_inexact(own) || self.is_inexact(wanted)) && self.could_pass_as(own, wanted)
            }),
            None => matches!(*param, Type::Class(class, _) if self.may_derive_from(ty, class)),
        }
    }

    /// Each inner type of `wanted` after the one that `own` has in its place, if `own` has that shape.
    pub(in crate::typer) fn corresponding_parts(&mut self, own: &Type, wanted: &Type) -> Option<Vec<(Type, Type)>> {
        let parts = match (own, wanted) {
            (_, Type::Class(class, _)) => self.base_arguments(own, *class)?,
            (Type::Tuple(_), Type::Tuple(_)) | (Type::Function(..), Type::Function(..)) => {
                own.inner_types().cloned().collect()
            }
            _ => return None,
        };
        let is_as_long = parts.len() == wanted.inner_types().count();
        is_as_long.then(|| parts.into_iter().zip(wanted.inner_types().cloned()).collect())
    }

    pub(in crate::typer) fn inexact_choice(&self, name: &str, ty: &Type, span: Span) -> Located<Error> {
        located(span, Unsupported::InexactType { name: name.to_string(), ty: self.show(ty) })
    }
}

/// Whether the value is an integer literal that the floating-point type holds with no rounding.
pub fn is_exact_as(value: &Expr, ty: &Type) -> bool {
    let ExprKind::Literal(Literal::Integer(value)) = &value.kind else { return false };
    let digits = value.bits() - value.trailing_zeros().unwrap_or(0);
    digits <= u64::from(if *ty == Type::Float { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS })
}
