//! Types the uses of terms that are not methods, the application of a value to arguments, and `new`.
//!
//! A value that is applied is either a function, or has an `apply` member that is then called like any other method.

use ferritic_source::Span;

use super::{ArgumentList, CallArgument, Usage};
use crate::error::{CallError, ExpressionError, NameError, TypeError};
use crate::limits;
use crate::syntax::{self, Modifier, Name, TypeKind};
use crate::tree::{ClassId, Collection, Expr, ExprKind, FunctionKind, Intrinsic, LibraryFunction, Literal, Type};
use crate::typer::expressions::with_statements;
use crate::typer::names::FoundTerms;
use crate::typer::symbols::{Passing, TermSymbol, TypeSymbol};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// Types a use of a name that has been looked up, and picks the overload if there are several.
    pub(in crate::typer) fn apply_found(&mut self, found: FoundTerms, name: &Name, usage: &Usage<'a>) -> Typed<Expr> {
        let pretyped;
        let (term, usage) = match found.terms[..] {
            [only] => (only, usage),
            _ => {
                pretyped = self.resolve_overload(&found, name, usage)?;
                (pretyped.0, &pretyped.1)
            }
        };
        self.refuse_ignored(term, name.span)?;
        match term {
            TermSymbol::Function(function) if name.span.start < self.symbols.function(function).usable_from => {
                error(name.span, NameError::ForwardReferenceOverValue { name: name.text.clone() })
            }
            TermSymbol::Function(_) | TermSymbol::Constructor(_) | TermSymbol::Copy(_) => {
                self.call(term, found.receiver, usage)
            }
            TermSymbol::Undefined => {
                error(name.span, NameError::UsedBeforeDefinition { name: Some(name.text.clone()) })
            }
            _ => {
                let span = found
                    .receiver
                    .as_ref()
                    .filter(|receiver| usage.site.span.contains(receiver.span))
                    .map_or(name.span, |receiver| receiver.span.to(name.span));
                let value = self.value_of(term, found.receiver, Site { span, ..usage.site })?;
                if let Some(case) =
                    term.as_object().filter(|&it| usage.lists.is_empty() && self.symbols.is_enum_case(it))
                {
                    return Ok(self.as_enum(value, case, usage));
                }
                let wants_function =
                    usage.lists.is_empty() && self.expected_function(usage.expected.as_ref()).is_some();
                // Only the companion of a case class stands for its `apply`.
                let is_factory = term.as_object().is_some_and(|object| {
                    !self.is_users_term(term)
                        || self.symbols.class(object).companion.is_some_and(|class| self.symbols.is_case(class))
                });
                if wants_function && is_factory {
                    return self.select_apply(value, span, usage);
                }
                self.apply_value(value, usage)
            }
        }
    }

    /// The term as a value, with nothing applied to it.
    pub(in crate::typer) fn value_of(&mut self, term: TermSymbol, receiver: Option<Expr>, site: Site) -> Typed<Expr> {
        let span = site.span;
        match term {
            TermSymbol::Variable(variable) => {
                Ok(apply_if_by_name(self.variables.read(variable, span), self.variables.is_by_name(variable)))
            }
            TermSymbol::Field(class, index) => {
                let receiver = receiver.unwrap_or_else(|| Expr::of(ExprKind::This, self.symbols.own_type(class), span));
                self.field(receiver, class, index, site)
            }
            TermSymbol::Object(object) => {
                let ty =
                    self.seen_from(self.symbols.own_type(object), self.symbols.class(object).outer, receiver.as_ref())?;
                self.check_prefix(object, receiver.as_ref(), site)?;
                let used_objects = receiver.map(|receiver| receiver.used_objects).unwrap_or_default();
                Ok(Expr { used_objects, ..Expr::of(ExprKind::New(Vec::new()), ty, span) })
            }
            TermSymbol::This(class) => Ok(self.enclosing_instance(class, site)),
            TermSymbol::Package(_) => error(span, ExpressionError::PackageAsValue),
            TermSymbol::Undefined => error(span, NameError::UsedBeforeDefinition { name: None }),
            TermSymbol::Function(_) | TermSymbol::Constructor(_) | TermSymbol::Copy(_) => {
                self.call(term, receiver, &Usage::bare(site))
            }
        }
    }

    pub(super) fn field(&mut self, receiver: Expr, class: ClassId, index: usize, site: Site) -> Typed<Expr> {
        let constructor = self.constructor(class)?;
        let param = constructor.params().nth(index).expect("a field is a constructor parameter");
        let (receiver, args) = self.as_instance_of(receiver, class);
        let ty = self
            .variables
            .read(param.variable, site.span)
            .ty
            .with_params(&self.symbols.class_substitution(class, &args));
        Ok(apply_if_by_name(
            Expr::of(ExprKind::Field(Box::new(receiver), class, index), ty, site.span),
            param.passing == Passing::ByName,
        ))
    }

    /// Upcasts a value to one of its ancestors, and gives that one's type arguments.
    pub(in crate::typer) fn as_instance_of(&mut self, value: Expr, class: ClassId) -> (Expr, Vec<Type>) {
        let args = self.base_arguments(&value.ty, class).unwrap_or_default();
        (self.upcast(value, &Type::Class(class, args.clone())), args)
    }

    /// A value in a path: an import prefix, or the start of a type.
    pub(in crate::typer) fn stable_value(&mut self, found: FoundTerms, name: &Name, site: Site) -> Typed<Expr> {
        let is_stable = |term: TermSymbol| match term {
            TermSymbol::Function(function) => {
                matches!(self.symbols.function(function).syntax.kind, FunctionKind::Val | FunctionKind::LazyVal)
            }
            TermSymbol::Variable(variable) => !self.variables[variable].mutable && !self.variables.is_by_name(variable),
            TermSymbol::Field(class, index) => !self.symbols.field_syntax(class, index).modifiers.has(Modifier::Var),
            _ => true,
        };
        match found.terms.iter().copied().find(|&term| is_stable(term)) {
            Some(term) => self.value_of(term, found.receiver, site),
            None => error(name.span, NameError::UnstablePath { name: name.text.clone() }),
        }
    }

    /// Puts in an `apply` that is not written. One that takes no arguments gives a value that may need another.
    fn select_apply(&mut self, value: Expr, span: Span, usage: &Usage<'a>) -> Typed<Expr> {
        if usage.inserted_applies == limits::INSERTED_APPLIES {
            return error(span, CallError::EndlessApply);
        }
        let usage = Usage { inserted_applies: usage.inserted_applies + 1, ..usage.clone() };
        self.select(value, &Name::new("apply", span), &usage)
    }

    /// Applies a value to whatever the usage has left, which may be nothing.
    pub(in crate::typer) fn apply_value(&mut self, value: Expr, usage: &Usage<'a>) -> Typed<Expr> {
        if let Some(parts) = self.context_function(&value.ty) {
            return self.apply_context(value, parts, usage);
        }
        if usage.lists.is_empty() && usage.type_args.is_none() {
            return Ok(value);
        }
        let ty = self.widen(&value.ty);
        let (Type::Function(params, result), Some(list), None) = (&ty, usage.lists.first(), usage.type_args) else {
            let name = Name::new("apply", value.span);
            if !self.has_member(&value, &name, usage.site)? {
                let ty = self.show(&ty);
                let problem = match usage.type_args {
                    Some(_) => CallError::TakesNoTypeArguments { ty },
                    None => CallError::TakesNoArguments { ty },
                };
                return error(value.span, problem);
            }
            return self.select_apply(value, name.span, usage);
        };
        let site = Site { span: list.span, ..usage.site };
        if let Some(name) = list.args.iter().find_map(|arg| arg.name) {
            return error(name.span, CallError::NamedArgumentOfFunction);
        }
        let mut statements = Vec::new();
        let converted = match &params[..] {
            [only] => self.convert_left_operand_late(list, only, &mut statements, site)?,
            _ => None,
        };
        let is_left_bound = converted.is_some();
        let mut args = match &params[..] {
            _ if let Some(value) = converted => vec![value],
            [only] => vec![self.check_argument(&list.as_one(), only, site)?],
            _ if params.len() != list.args.len() => {
                return error(
                    list.span,
                    CallError::FunctionArgumentCount { expected: params.len(), found: list.args.len() },
                );
            }
            _ => list
                .args
                .iter()
                .zip(params)
                .map(|(arg, param)| self.check_argument(&arg.value, param, site))
                .collect::<Typed<_>>()?,
        };
        // In `a +: f()`, the argument `a` is evaluated before the function.
        if list.style == syntax::ArgumentStyle::LeftOperand && !is_left_bound {
            for arg in &mut args {
                self.bind_to_temporary(arg, &mut statements);
            }
        }
        let applied = Expr::of(ExprKind::Apply(Box::new(self.upcast(value, &ty)), args), (**result).clone(), list.span);
        self.apply_value(with_statements(statements, applied), &usage.after(1))
    }

    /// Calls a method that the language names, such as `update`.
    pub(in crate::typer) fn call_method(
        &mut self,
        receiver: Expr,
        name: &str,
        args: Option<Vec<CallArgument<'a>>>,
        site: Site,
    ) -> Typed<Expr> {
        let usage = args.map_or(Usage::bare(site), |args| Usage::of(args, site));
        self.select(receiver, &Name::new(name, site.span), &usage)
    }

    /// `new C(..)`
    pub(in crate::typer) fn new_instance(
        &mut self,
        written: &'a syntax::Parent,
        expected: Option<&Type>,
        site: Site,
    ) -> Typed<Expr> {
        // In `new C(..)` with no type arguments, `C` is not a whole type, and they are inferred.
        let mut class_alone = None;
        let mut is_named = false;
        if let TypeKind::Named(path, args) = &written.ty.kind
            && let (TypeSymbol::Class(class), prefix) = self.type_name(path, site.scope)?
        {
            self.check_prefix(class, prefix.as_ref(), site)?;
            is_named = true;
            if args.is_empty() {
                class_alone = Some(class);
            }
        }
        let (class, ty) = match class_alone {
            Some(class) => (class, None),
            None => match self.plain_type(&written.ty, site.scope)? {
                ty @ Type::Class(class, _) => (class, Some(ty)),
                other => return error(written.ty.span, ExpressionError::NewOfNonClass { ty: self.show(&other) }),
            },
        };
        self.refuse_ignored(TermSymbol::Constructor(class), written.ty.span)?;
        if !is_named {
            self.check_unknown_prefix(class, site.span);
        }
        let array = ty.clone().or_else(|| expected.map(|ty| self.constraints.apply(ty)));
        if let (Some(Intrinsic::Collection(Collection::Array)), Some(Type::Class(_, element)), [length]) =
            (self.class_annotations(class)?.intrinsic, &array, &written.args[..])
            && element.len() == 1
        {
            return self.zeroed_array(&element[0], length, site);
        }
        if !self.symbols.is_concrete(class)
            || self.symbols.class(class).is_object
            || self.class_annotations(class)?.intrinsic.is_some()
        {
            return error(
                written.ty.span,
                ExpressionError::NotInstantiable { class: self.symbols.class_name(class).to_string() },
            );
        }
        if matches!(&ty, Some(Type::Class(_, args)) if !args.is_empty()) {
            self.note_instance_arguments(&written.ty, site.scope)?;
        }
        self.construct(class, ty.as_ref(), &written.args, expected, site)
    }

    /// `new Array[T](length)`
    fn zeroed_array(&mut self, element: &Type, length: &'a syntax::Arguments, site: Site) -> Typed<Expr> {
        let zero = match element {
            Type::Bits { .. } | Type::Char => Literal::Integer(0.into()),
            Type::Float | Type::Double => Literal::Floating(0.0),
            Type::Boolean => Literal::Boolean(false),
            _ => return error(site.span, ExpressionError::ArrayOfNulls),
        };
        let mut usage =
            Usage::of(vec![CallArgument::typed(Expr::of(ExprKind::Literal(zero), element.clone(), site.span))], site);
        usage.lists.insert(0, ArgumentList::written(length, site.span));
        let fill = self.library_function(LibraryFunction::ArrayFill);
        self.call(TermSymbol::Function(fill), None, &usage)
    }

    /// Calls a constructor. `ty` fixes the class's type arguments.
    pub(in crate::typer) fn construct(
        &mut self,
        class: ClassId,
        ty: Option<&Type>,
        lists: &'a [syntax::Arguments],
        expected: Option<&Type>,
        site: Site,
    ) -> Typed<Expr> {
        let span = site.span;
        let mut usage = Usage { expected: expected.cloned(), ..Usage::bare(site) };
        usage.lists.extend(lists.iter().map(|list| ArgumentList::written(list, span)));
        if usage.lists.first().is_none_or(|list| list.style == syntax::ArgumentStyle::Using)
            && self.symbols.class(class).syntax.params.first().is_some_and(|list| !list.implicit)
        {
            usage.lists.insert(0, ArgumentList { style: syntax::ArgumentStyle::Plain, args: Vec::new(), span });
        }
        let instance = self.instantiate(TermSymbol::Constructor(class), ty, Vec::new(), span)?;
        if let Some(ty) = ty
            && !self.equate(&self.symbols.own_type(class).with_params(&instance.substitution), ty)
        {
            return error(span, TypeError::ClassOutOfBounds { ty: self.show(ty) });
        }
        self.call_instance(instance, None, &usage)
    }
}

/// A by-name parameter is a function that each use applies.
fn apply_if_by_name(value: Expr, by_name: bool) -> Expr {
    match value.ty.clone() {
        Type::Function(_, result) if by_name => value.wrapped(|thunk| ExprKind::Apply(thunk, Vec::new()), *result),
        _ => value,
    }
}
