//! Types the calls of `map` that a `for` makes in some versions of Scala and not in others.
//!
//! Since 3.8, `for (x <- xs) yield x` is just `xs`, and `for (x <- xs; y = e; ..)` computes `y` with no `map`. That
//! changes no result for the library's types, but the user's `map` may do anything.

use ferritic_source::Located;

use super::{ArgumentList, Usage};
use crate::error::{Unsupported, Warning};
use crate::syntax::{self, Arguments, MapPurpose, Name};
use crate::tree::{Call, Expr, ExprKind, LibraryFunction, Type};
use crate::typer::expressions::with_statements;
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    pub(in crate::typer) fn optional_map(
        &mut self,
        purpose: MapPurpose,
        source: &'a syntax::Expr,
        function: &'a Arguments,
        expected: Option<&Type>,
        site: Site,
    ) -> Typed<Expr> {
        let name = Name::new("map", source.span);
        let lists = vec![ArgumentList::written(function, site.span)];
        let usage = Usage { lists, expected: expected.cloned(), ..Usage::bare(site) };
        let source = self.infer(source, None, site.scope)?;
        if self.has_users_member(&source, &name, site)? {
            match purpose {
                MapPurpose::Identity => return self.mapped_or_not(source, &name, &usage),
                MapPurpose::Values => self.log.warn(Located::new(function.args[0].value.span, Warning::MapForValues)),
            }
        }
        self.select(source, &name, &usage)
    }

    /// The source of a generator in Scala 2 whose pattern always matches. Some versions filter it all the same.
    pub(super) fn unfiltered(&mut self, source: Expr, site: Site) -> Typed<Expr> {
        for name in ["withFilter", "filter"] {
            if self.has_users_member(&source, &Name::new(name, source.span), site)? {
                return error(source.span, Unsupported::FilteredInScala2 { name: name.to_string() });
            }
        }
        Ok(source)
    }

    fn has_users_member(&mut self, receiver: &Expr, name: &Name, site: Site) -> Typed<bool> {
        let members = self.members_of_value(receiver, &name.text, site.scope)?;
        if members.is_empty() {
            return Ok(self.has_users_extender(receiver, name, site));
        }
        Ok(members.into_iter().any(|member| self.is_users_term(member)))
    }

    /// `if (dropsIdentityMap) source else source.map(..)`. No proof knows the condition, so each holds both ways.
    fn mapped_or_not(&mut self, mut source: Expr, name: &Name, usage: &Usage<'a>) -> Typed<Expr> {
        let span = usage.site.span;
        let mut statements = Vec::new();
        self.bind_to_temporary(&mut source, &mut statements);
        let mapped = self.select(source.clone(), name, usage)?;
        if let Some(expected) = &usage.expected {
            self.is_subtype(&mapped.ty, expected);
        }
        // A call that changes the type is always made.
        if !self.equate(&mapped.ty, &source.ty) {
            return Ok(with_statements(statements, mapped));
        }
        let call = Call::of(self.library_function(LibraryFunction::DropsIdentityMap), Vec::new(), Vec::new());
        let is_dropped = Expr::of(ExprKind::Call(call), Type::Boolean, span);
        let ty = mapped.ty.clone();
        let either = ExprKind::If(Box::new(is_dropped), Box::new(self.upcast(source, &ty)), Box::new(mapped));
        Ok(with_statements(statements, Expr::of(either, ty, span)))
    }
}
