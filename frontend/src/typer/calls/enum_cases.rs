//! Decides whether the value of an enum's case has the type of the case or that of the enum.
//!
//! scalac gives the result of a case's `apply` or `copy` the enum's type, unless that would not suit the place where it
//! stands. So `Shape.Circle(5)` is a `Shape`, but the receiver in `Shape.Circle(5).radius` is a `Circle`.

use super::Usage;
use crate::syntax::{self, ExprKind as Syntax, Modifier};
use crate::tree::{ClassId, Expr, Type};
use crate::typer::expressions::built_in;
use crate::typer::types::Actual;
use crate::typer::{Typed, Typer};

impl<'a> Typer<'a> {
    /// Runs `infer`, which types an expression that the member `name` is selected from.
    pub(in crate::typer) fn as_receiver(
        &mut self,
        receiver: &syntax::Expr,
        name: &str,
        infer: impl FnOnce(&mut Self) -> Typed<Expr>,
    ) -> Typed<Expr> {
        // scalac expects no member of the result of a block.
        let is_call = matches!(&receiver.kind, Syntax::Apply(_, arguments) if !arguments.fills_block);
        let selection = is_call.then(|| (receiver.span, name.to_string()));
        let outer = std::mem::replace(&mut self.definition.selection, selection);
        let typed = infer(self);
        self.definition.selection = outer;
        typed
    }

    /// Gives what a use of `case` has built the type that scalac has for it.
    pub(super) fn as_enum(&mut self, built: Expr, case: ClassId, usage: &Usage<'a>) -> Expr {
        let classes = self.classes_of(&built.ty);
        if classes.first() != Some(&case) {
            // Where `apply` becomes a function, scalac may widen its result.
            if matches!(built.ty, Type::Function(..)) {
                self.note_actual(&self.symbols.own_type(case), Actual::Above);
            }
            return built;
        }
        let is_enum = |class: &&ClassId| self.symbols.class(**class).syntax.modifiers.has(Modifier::Enum);
        let Some(&parent) = classes[1..].iter().find(is_enum) else { return built };
        let expected = usage.expected.as_ref().map(|ty| self.expected_shape(ty));
        if matches!(expected, Some(Type::Class(wanted, _)) if wanted == case) {
            return built;
        }
        if self.symbols.class(case).syntax.parents.len() > 1 {
            // scalac has the intersection of the parents.
            self.note_actual(&built.ty, Actual::Above);
            return built;
        }
        let widened = Type::Class(parent, self.base_arguments(&built.ty, parent).unwrap_or_default());
        if self.symbols.class(case).is_object || self.suits_place(&widened, usage) {
            return self.upcast(built, &widened);
        }
        built
    }

    /// Whether the type has the member that is selected or is what is expected, with no extension or conversion.
    fn suits_place(&mut self, ty: &Type, usage: &Usage<'a>) -> bool {
        if let Some((_, name)) = self.definition.selection.clone().filter(|(span, _)| *span == usage.site.span) {
            return built_in(ty, &name).is_some()
                || self.terms_of(ty, &name, usage.site.scope).is_ok_and(|terms| !terms.is_empty());
        }
        usage.expected.as_ref().is_none_or(|expected| self.dry_run(|typer| typer.is_subtype(ty, expected)))
    }
}
