//! Types names, selections and applications.
//!
//! `f[T](a)(b)` is typed as a whole, and not from the inside out: it is taken apart into its head `f` and a [`Usage`]
//! with all that follows. The choice of an overload and the inference of type arguments can then see every argument
//! list and the expected type.

mod adaptation;
mod applicability;
mod arguments;
mod callees;
mod collections;
mod comprehensions;
mod defaults;
mod enum_cases;
mod extensions;
mod filters;
mod for_loops;
mod foreign_arguments;
mod implicits;
mod inexact_arguments;
mod inexact_members;
mod inexact_results;
mod intrinsics;
mod left_operands;
mod overloads;
mod ranking;
mod selection;
mod specificity;
mod temporaries;
mod used_objects;
mod values;

use ferritic_source::Span;

use super::expressions::{as_ensuring, tuple_of};
use super::names::{FoundTerms, is_on_record};
use super::symbols::{Prefix, ScopeId, TermSymbol};
use super::{Site, Typed, Typer, error};
use crate::error::{NameError, NameKind};
use crate::syntax::{self, ArgumentStyle, ExprKind as Syntax, Name};
use crate::tree::{Expr, Type};

/// Everything that follows a name: its type arguments, its argument lists, and the type expected of the whole.
#[derive(Clone)]
pub struct Usage<'a> {
    pub type_args: Option<&'a [syntax::Type]>,
    pub lists: Vec<ArgumentList<'a>>,
    pub expected: Option<Type>,
    /// Followed by `_`, which makes a function of a method.
    pub as_function: bool,
    /// The name is selected from `super`.
    pub is_super: bool,
    /// The first list is the receiver of an extension method.
    pub is_extension_call: bool,
    /// How often `apply` has been put in since a written list was last used up.
    pub inserted_applies: usize,
    pub site: Site,
}

#[derive(Clone)]
pub struct ArgumentList<'a> {
    pub style: ArgumentStyle,
    pub args: Vec<CallArgument<'a>>,
    /// The application up to the end of this list.
    pub span: Span,
}

#[derive(Clone)]
pub struct CallArgument<'a> {
    pub name: Option<&'a Name>,
    pub value: ArgumentValue<'a>,
}

#[derive(Clone)]
pub enum ArgumentValue<'a> {
    Written(&'a syntax::Expr),
    /// A generated argument, or one that had to be typed to choose an overload.
    Typed(Expr),
    /// Several arguments, or none, that stand for one tuple or for `()`.
    Tupled(Vec<ArgumentValue<'a>>),
}

impl ArgumentValue<'_> {
    fn is_integer_literal(&self) -> bool {
        matches!(
            self,
            ArgumentValue::Written(syntax::Expr { kind: Syntax::Literal(syntax::Literal::Integer { .. }), .. })
        )
    }
}

impl<'a> Usage<'a> {
    pub fn bare(site: Site) -> Usage<'a> {
        Usage {
            type_args: None,
            lists: Vec::new(),
            expected: None,
            as_function: false,
            is_super: false,
            is_extension_call: false,
            inserted_applies: 0,
            site,
        }
    }

    pub fn of(args: Vec<CallArgument<'a>>, site: Site) -> Usage<'a> {
        Usage { lists: vec![ArgumentList { style: ArgumentStyle::Plain, args, span: site.span }], ..Usage::bare(site) }
    }

    /// How many of the lists stand for a receiver and not for written arguments.
    pub fn receiver_lists(&self) -> usize {
        usize::from(self.is_extension_call)
    }

    /// What is left to apply to the result, once the type arguments and `lists` lists are used up.
    pub fn after(&self, lists: usize) -> Usage<'a> {
        let inserted_applies = if lists > self.receiver_lists() { 0 } else { self.inserted_applies };
        Usage {
            lists: self.lists[lists..].to_vec(),
            expected: self.expected.clone(),
            inserted_applies,
            ..Usage::bare(self.site)
        }
    }
}

impl<'a> ArgumentList<'a> {
    pub fn written(arguments: &'a syntax::Arguments, span: Span) -> ArgumentList<'a> {
        ArgumentList { style: arguments.style, args: CallArgument::written(arguments), span }
    }

    /// The arguments as one value, for an operator or a parameter that takes them all.
    pub fn as_one(&self) -> ArgumentValue<'a> {
        match &self.args[..] {
            [only] => only.value.clone(),
            args => ArgumentValue::Tupled(args.iter().map(|arg| arg.value.clone()).collect()),
        }
    }
}

impl<'a> CallArgument<'a> {
    pub fn written(arguments: &'a syntax::Arguments) -> Vec<CallArgument<'a>> {
        arguments
            .args
            .iter()
            .map(|arg| CallArgument { name: arg.name.as_ref(), value: ArgumentValue::Written(&arg.value) })
            .collect()
    }

    pub fn typed(value: Expr) -> CallArgument<'a> {
        CallArgument { name: None, value: ArgumentValue::Typed(value) }
    }
}

impl<'a> Typer<'a> {
    pub(super) fn application(
        &mut self,
        expr: &'a syntax::Expr,
        expected: Option<&Type>,
        scope: ScopeId,
    ) -> Typed<Expr> {
        let site = Site { scope, span: expr.span };
        match as_ensuring(expr) {
            Some((body, arguments)) => self.ensuring(body, arguments, expected, site),
            None => self.application_chain(expr, Usage { expected: expected.cloned(), ..Usage::bare(site) }),
        }
    }

    pub(super) fn method_value(
        &mut self,
        method: &'a syntax::Expr,
        expected: Option<&Type>,
        scope: ScopeId,
    ) -> Typed<Expr> {
        self.application_chain(
            method,
            Usage { expected: expected.cloned(), as_function: true, ..Usage::bare(Site { scope, span: method.span }) },
        )
    }

    /// Moves the argument lists and type arguments around `head` into `usage`, and types what they are applied to.
    fn application_chain(&mut self, mut head: &'a syntax::Expr, mut usage: Usage<'a>) -> Typed<Expr> {
        while let (Syntax::Apply(function, arguments), None) = (&head.kind, as_ensuring(head)) {
            usage.lists.push(ArgumentList::written(arguments, head.span));
            head = function;
        }
        usage.lists.reverse();
        if let Syntax::TypeApply(function, types) = &head.kind {
            (head, usage.type_args) = (function, Some(&types[..]));
        }
        let scope = usage.site.scope;
        match &head.kind {
            Syntax::Name(name) => {
                let found = self.lookup(&name.text, Site { scope, span: name.span })?;
                let mut found = found.ok_or_else(|| self.unknown_name(name, NameKind::Value, scope))?;
                if usage.lists.is_empty() && usage.type_args.is_none() {
                    found = self.past_constructor_proxy(found, name, scope)?;
                }
                match self.shared_receiver(&found, name, usage.site)? {
                    Some(receiver) => self.with_fallback(
                        |typer| typer.select(receiver, name, &usage),
                        |typer| typer.apply_found(found.clone(), name, &usage),
                    ),
                    None => self.apply_found(found, name, &usage),
                }
            }
            Syntax::Select(qualifier, name) => self.selection(qualifier, name, usage),
            _ => {
                let value = self.infer(head, None, scope)?;
                self.apply_value(value, &usage)
            }
        }
    }

    fn selection(&mut self, qualifier: &'a syntax::Expr, name: &Name, usage: Usage<'a>) -> Typed<Expr> {
        let scope = usage.site.scope;
        if let Syntax::Super(parent) = &qualifier.kind {
            let found = self.super_member(parent.as_ref(), name, Site { scope, span: qualifier.span })?;
            return self.apply_found(found, name, &Usage { is_super: true, ..usage });
        }
        if let Some(prefix) = self.as_package(qualifier, scope)? {
            let Some(found) = self.term_member(&prefix, &name.text, usage.site)? else {
                let hint = self.counterpart(&name.text);
                let package = self.files.text(qualifier.span).to_string();
                if let Prefix::Package(id) = prefix
                    && is_on_record(&self.symbols.package(id).path.join("."), &name.text)
                {
                    return error(name.span, NameError::NotYet { owner: package, name: name.text.clone() });
                }
                return error(name.span, NameError::NotInPackage { package, name: name.text.clone(), hint });
            };
            return self.apply_found(found, name, &usage);
        }
        if let ("==" | "!=", [list]) = (name.text.as_str(), &usage.lists[..]) {
            return self.comparison(qualifier, name, &list.as_one(), &usage);
        }
        let receiver = self.as_receiver(qualifier, &name.text, |typer| typer.infer_alone(qualifier, scope))?;
        if is_assignment_operator(&name.text)
            && usage.lists.len() == 1
            && !self.has_member(&receiver, name, usage.site)?
        {
            self.refuse_inexact_syntax(&receiver, name, usage.site)?;
            return self.compound_assignment(qualifier, receiver, name, &usage);
        }
        self.select(receiver, name, &usage)
    }

    /// `left == right`. If that fails as it stands, `left` is typed again with the type of `right` as its hint.
    fn comparison(
        &mut self,
        left: &'a syntax::Expr,
        operator: &Name,
        right: &ArgumentValue<'a>,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let compare = |typer: &mut Self, hint: Option<&Type>| {
            let left = match hint {
                Some(_) => typer.without_conversions(left.span, |typer| typer.infer(left, hint, usage.site.scope))?,
                None => typer.infer_alone(left, usage.site.scope)?,
            };
            typer.select(left, operator, usage)
        };
        let type_of_right = |typer: &mut Self| -> Typed<Type> {
            let right = typer.infer_argument(right, None, usage.site)?;
            typer.solve_bounded_parts(&right.ty);
            let ancestor = typer.topmost_ancestor(&right.ty);
            Ok(typer.constraints.apply(&ancestor))
        };
        self.with_fallback(
            |typer| compare(typer, None),
            |typer| {
                let hint = typer.dry_run(type_of_right)?;
                compare(typer, Some(&hint))
            },
        )
    }

    /// The package that the expression names, if it names one.
    fn as_package(&mut self, path: &syntax::Expr, scope: ScopeId) -> Typed<Option<Prefix>> {
        let site = Site { scope, span: path.span };
        let found: Option<FoundTerms> = match &path.kind {
            Syntax::Name(name) => self.lookup(&name.text, site)?,
            Syntax::Select(outer, name) => match self.as_package(outer, scope)? {
                Some(outer) => self.term_member(&outer, &name.text, site)?,
                None => None,
            },
            _ => None,
        };
        Ok(found.and_then(|found| {
            if let TermSymbol::Package(package) = found.terms[0] { Some(Prefix::Package(package)) } else { None }
        }))
    }

    pub(super) fn infer_argument(
        &mut self,
        source: &ArgumentValue<'a>,
        expected: Option<&Type>,
        site: Site,
    ) -> Typed<Expr> {
        match source {
            ArgumentValue::Written(expr) => self.infer(expr, expected, site.scope),
            ArgumentValue::Typed(expr) => Ok(expr.clone()),
            ArgumentValue::Tupled(parts) if parts.is_empty() => Ok(Expr::unit_at(site.span)),
            ArgumentValue::Tupled(parts) => {
                let hints = match expected.map(|ty| self.expected_shape(ty)) {
                    Some(Type::Tuple(hints)) if hints.len() == parts.len() => hints,
                    _ => Vec::new(),
                };
                let parts = parts.iter().enumerate().map(|(at, part)| match hints.get(at) {
                    // The hint only bounds a type argument of the tuple, so it does not decide how digits are read.
                    Some(hint) if part.is_integer_literal() => {
                        let literal = self.infer_argument(part, None, site)?;
                        self.coerce(literal, hint, site.scope)
                    }
                    Some(hint) => self.check_argument(part, hint, site),
                    None => self.infer_argument(part, None, site),
                });
                Ok(tuple_of(parts.collect::<Typed<_>>()?, site.span))
            }
        }
    }

    pub(super) fn check_argument(&mut self, source: &ArgumentValue<'a>, expected: &Type, site: Site) -> Typed<Expr> {
        let typed = self.infer_argument(source, Some(expected), site)?;
        self.coerce(typed, expected, site.scope)
    }
}

/// `+=` and `::=` are, but `<=` and `===` are not.
fn is_assignment_operator(name: &str) -> bool {
    let Some(stem) = name.strip_suffix('=') else { return false };
    !matches!(stem, "" | "<" | ">" | "!") && !stem.starts_with('=')
}
