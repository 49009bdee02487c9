//! Types the left operand of `a +: c` where Scala 2 converts it.
//!
//! Scala 2 reads that as `{ val x = a; c.+:(x) }`, so a conversion of `x` runs after `c`. Scala 3 converts `a` first.

use super::ArgumentList;
use crate::syntax::ArgumentStyle;
use crate::tree::{Expr, Statement, Type};
use crate::typer::{Site, Typed, Typer};

impl<'a> Typer<'a> {
    /// If the list is a left operand in Scala 2 that must be converted to `ty`, this adds the `val` to the statements,
    /// and gives the conversion of its variable.
    pub(super) fn convert_left_operand_late(
        &mut self,
        list: &ArgumentList<'a>,
        ty: &Type,
        statements: &mut Vec<Statement>,
        site: Site,
    ) -> Typed<Option<Expr>> {
        if list.style != ArgumentStyle::LeftOperand || !self.files.is_scala_2(list.span) {
            return Ok(None);
        }
        let operand = list.as_one();
        let mut is_converted = false;
        self.would_succeed(|typer| {
            let value = typer.infer_argument(&operand, None, site)?;
            let before = typer.definition.conversions();
            typer.coerce(value, ty, site.scope)?;
            is_converted = typer.definition.conversions() > before;
            Ok(())
        })?;
        if !is_converted {
            return Ok(None);
        }
        let mut value = self.infer_argument(&operand, None, site)?;
        self.bind_to_temporary(&mut value, statements);
        self.coerce(value, ty, site.scope).map(Some)
    }
}
