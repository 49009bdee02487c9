//! Records which of the user's objects the JVM initialises for a call, and when.
//!
//! The object of a method comes before the arguments, unless scalac evaluates those into temporaries. It does so for
//! named arguments out of order, and for some calls with defaults, which are not the ones for which the tree does.

use ferritic_source::Span;

use super::arguments::Operands;
use crate::syntax::Modifier;
use crate::tree::{ClassId, Expr, ExprKind, Origin, Owner, Statement, Type, UsedObject};
use crate::typer::Typer;
use crate::typer::symbols::TermSymbol;

/// What a call initialises.
#[derive(Default)]
pub struct CalledObject {
    /// Those on the way to a receiver that is an object, which the tree may leave out.
    on_the_way: Vec<UsedObject>,
    /// The object that has the method, or the companion of the class that is built.
    own: Option<UsedObject>,
    /// Whether only a default argument uses it, as with `new`.
    is_only_for_defaults: bool,
    /// Whether the call's node does not tell that the object is used, or when.
    is_hidden: bool,
    has_defaults: bool,
}

impl CalledObject {
    pub(super) fn used(&self) -> Vec<UsedObject> {
        self.on_the_way.iter().copied().chain(self.own.filter(|_| self.is_hidden)).collect()
    }
}

impl Typer<'_> {
    pub(super) fn object_of_call(&self, term: TermSymbol, receiver: Option<&Expr>, span: Span) -> CalledObject {
        let named = receiver.and_then(|receiver| match (&receiver.kind, &receiver.ty) {
            (ExprKind::New(_), &Type::Class(class, _)) if self.symbols.class(class).is_object => Some(class),
            _ => None,
        });
        let on_the_way = receiver.filter(|_| named.is_some()).map_or(Vec::new(), |it| it.used_objects.to_vec());
        let mut called = CalledObject { on_the_way, ..CalledObject::default() };
        match term {
            TermSymbol::Function(function) if self.is_users_term(term) => {
                let symbol = self.symbols.function(function);
                called.own = match symbol.owner {
                    _ if symbol.syntax.modifiers.has(Modifier::Inline) => None,
                    Owner::Static { namespace } => Some(at_once(namespace, symbol.syntax.span)),
                    Owner::Class(_) | Owner::Local => named.map(|object| self.used_object(object)),
                };
                // The forwarder of an `export` gets to the object once it has the arguments.
                if let Some(own) = called.own.as_mut().filter(|_| !called.on_the_way.is_empty()) {
                    own.after_arguments = symbol.syntax.params.iter().map(|list| list.params.len() as u32).sum();
                    called.is_hidden = true;
                }
            }
            TermSymbol::Constructor(class) => {
                let symbol = self.symbols.class(class);
                // Scala 2 puts a `new` in place of the generated `apply`.
                let is_apply = self.symbols.is_case(class)
                    && receiver.is_some_and(|it| matches!(it.ty, Type::Class(it, _) if Some(it) == symbol.companion))
                    && !self.files.is_scala_2(span);
                called.own = self.written_companion(class);
                (called.is_hidden, called.is_only_for_defaults) = (is_apply, !is_apply);
            }
            _ => {}
        }
        called
    }

    /// For a list of so many parameters that takes a default, before its arguments join the operands. It is positional
    /// if it only leaves out the last ones. `first_temporary` is the first of the statements that hold its arguments.
    pub(super) fn place_object_for_defaults(
        &self,
        operands: &mut Operands,
        length: usize,
        is_positional: bool,
        first_temporary: Option<usize>,
        span: Span,
    ) {
        let called = &mut operands.object;
        let Some(own) = called.own.as_mut().filter(|_| !called.has_defaults) else { return };
        (called.has_defaults, called.is_hidden) = (true, true);
        let earlier = operands.args.len();
        let is_list_first = !is_positional || called.is_only_for_defaults || earlier > 0 && self.files.is_scala_2(span);
        match first_temporary.map(|first| operands.statements.get_mut(first)) {
            None => own.after_arguments = (if is_list_first { earlier + length } else { earlier }) as u32,
            Some(Some(Statement::Let(_, value))) if !is_list_first => value.use_first(&called.used()),
            Some(_) => {}
        }
    }

    pub(in crate::typer) fn written_companion(&self, class: ClassId) -> Option<UsedObject> {
        let symbol = self.symbols.class(class);
        let companion = symbol.companion.filter(|_| !symbol.is_object && self.files.is_users(symbol.syntax.span))?;
        (self.symbols.class(companion).syntax.name.origin != Origin::Generated).then(|| self.used_object(companion))
    }

    /// The conversion to an implicit class is a method of what holds the class.
    pub(super) fn holder_of_implicit_class(&self, class: ClassId) -> Option<UsedObject> {
        let symbol = self.symbols.class(class);
        if !symbol.syntax.modifiers.has(Modifier::Implicit)
            || symbol.is_nested
            || !self.files.is_users(symbol.syntax.span)
        {
            return None;
        }
        Some(match self.scopes[symbol.outer].class {
            Some(holder) => self.used_object(holder),
            None => at_once(self.scopes.top_level_object(symbol.outer).0, symbol.syntax.span),
        })
    }

    fn used_object(&self, object: ClassId) -> UsedObject {
        at_once(object.0, self.symbols.class(object).syntax.span)
    }
}

fn at_once(namespace: u32, defined: Span) -> UsedObject {
    UsedObject { namespace, file: defined.file, after_arguments: 0 }
}
