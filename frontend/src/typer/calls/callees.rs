//! A call of one chosen method or constructor.

use std::rc::Rc;

use ferritic_source::Span;

use super::arguments::Operands;
use super::{Argument, ArgumentList, Usage};
use crate::error::{CallError, TypeError};
use crate::syntax::{self, ArgumentStyle, Modifier};
use crate::tree::walk::plain;
use crate::tree::{Call, Expr, ExprKind, FunctionKind, Intrinsic, SpecialFunction, Substitution, Type, VariableId};
use crate::typer::expressions::with_statements;
use crate::typer::symbols::{ParameterList, Passing, Signature, TermSymbol};
use crate::typer::types::Decorations;
use crate::typer::{Site, Typed, Typer, error};

/// A method or constructor with types, known or not yet, for its type parameters and its class's.
pub struct Instantiation<'a> {
    pub term: TermSymbol,
    pub signature: Rc<Signature<'a>>,
    pub substitution: Substitution,
    pub type_args: Vec<Type>,
}

/// Where the arguments of a parameter list come from.
#[derive(Clone, Copy, PartialEq)]
pub enum ListOrigin {
    Written(usize),
    Implicit,
    /// An empty list that was left out.
    Empty,
    /// The method becomes a function of this list.
    Missing,
}

/// Pairs parameter lists with argument lists, and tells how many of those it used.
pub fn list_origins(signature: &Signature, written: &[ArgumentList]) -> (Vec<ListOrigin>, usize) {
    let mut used = 0;
    let supply = |list: &ParameterList| match written.get(used) {
        Some(next) if !list.syntax.using || next.style == ArgumentStyle::Using => {
            used += 1;
            ListOrigin::Written(used - 1)
        }
        _ if list.syntax.implicit => ListOrigin::Implicit,
        _ if list.params.is_empty() => ListOrigin::Empty,
        _ => ListOrigin::Missing,
    };
    (signature.lists.iter().map(supply).collect(), used)
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn term_signature(&mut self, term: TermSymbol) -> Typed<Option<Rc<Signature<'a>>>> {
        match term {
            TermSymbol::Function(function) => self.signature(function).map(Some),
            TermSymbol::Constructor(class) | TermSymbol::Copy(class) => self.constructor(class).map(Some),
            _ => Ok(None),
        }
    }

    /// The type of a value, or the result type of a method, in terms of its own class's type parameters.
    pub(in crate::typer) fn term_result(&mut self, term: TermSymbol) -> Typed<Type> {
        match term {
            TermSymbol::Function(function) => self.result_type(function),
            TermSymbol::Constructor(class)
            | TermSymbol::Copy(class)
            | TermSymbol::Object(class)
            | TermSymbol::This(class) => Ok(self.symbols.own_type(class)),
            TermSymbol::Field(class, index) => {
                Ok(self.constructor(class)?.params().nth(index).map_or(Type::Nothing, |param| param.ty.clone()))
            }
            TermSymbol::Variable(variable) => Ok(match plain(&self.variables[variable].ty) {
                Type::Function(_, result) if self.variables.is_by_name(variable) => *result,
                ty => ty,
            }),
            TermSymbol::Undefined | TermSymbol::Package(_) => Ok(Type::Unit),
        }
    }

    /// The type arguments that a receiver gives to the class around a term.
    pub(super) fn receiver_substitution(&mut self, term: TermSymbol, receiver: Option<&Type>) -> Substitution {
        let Some(receiver) = receiver else { return Vec::new() };
        if let TermSymbol::Constructor(class) | TermSymbol::Copy(class) = term {
            // The receiver is an instance or the companion, and both start with the enclosing type parameters.
            let inherited = self.symbols.class(class).inherited_params;
            return match self.resolve_head(receiver) {
                Type::Class(given, args) if given == class || self.symbols.class(given).companion == Some(class) => {
                    self.symbols.class_substitution(class, &args[..inherited])
                }
                _ => Vec::new(),
            };
        }
        let Some(owner) = self.symbols.declaring_class(term) else { return Vec::new() };
        let args = self.base_arguments(receiver, owner).unwrap_or_default();
        self.symbols.class_substitution(owner, &args)
    }

    /// `explicit` gives the last type arguments; the others are unknowns.
    pub(in crate::typer) fn instantiate(
        &mut self,
        term: TermSymbol,
        receiver: Option<&Type>,
        explicit: Vec<Type>,
        span: Span,
    ) -> Typed<Instantiation<'a>> {
        let Some(signature) = self.term_signature(term)? else { return error(span, CallError::NotAMethod) };
        let mut type_args: Vec<Type> =
            (explicit.len()..signature.type_params.len()).map(|_| self.constraints.fresh()).collect();
        type_args.extend(explicit);
        let mut substitution: Substitution =
            signature.type_params.iter().copied().zip(type_args.iter().cloned()).collect();
        substitution.extend(self.receiver_substitution(term, receiver));
        for (&param, arg) in signature.type_params.iter().zip(&type_args) {
            let (lower, upper) = self.bounds(param)?;
            let within = lower.is_none_or(|bound| self.is_subtype(&bound.with_params(&substitution), arg))
                && upper.is_none_or(|bound| self.is_subtype(arg, &bound.with_params(&substitution)));
            if !within {
                let param = self.type_params[param].name.clone();
                return error(span, TypeError::ArgumentOutOfBounds { argument: self.show(arg), param });
            }
        }
        Ok(Instantiation { term, signature, substitution, type_args })
    }

    pub(super) fn instance_result(&mut self, instance: &Instantiation<'a>) -> Typed<Type> {
        Ok(self.term_result(instance.term)?.with_params(&instance.substitution))
    }

    /// How many type arguments a use of the term may write.
    fn written_arity(&self, term: TermSymbol, usage: &Usage<'a>) -> usize {
        match term {
            TermSymbol::Function(function) => {
                let syntax = self.symbols.function(function).syntax;
                syntax.type_params.len() - syntax.extension.filter(|_| usage.extends).unwrap_or(0)
            }
            TermSymbol::Constructor(class) | TermSymbol::Copy(class) => {
                self.symbols.class(class).syntax.type_params.len()
            }
            _ => 0,
        }
    }

    pub(super) fn instantiate_for(
        &mut self,
        term: TermSymbol,
        receiver: Option<&Type>,
        usage: &Usage<'a>,
    ) -> Typed<Instantiation<'a>> {
        let arity = self.written_arity(term, usage);
        let mut explicit = Vec::new();
        match usage.type_args {
            Some(written) if written.len() == arity => {
                for ty in written {
                    let decorated = self.written_type(ty, usage.site.scope, Decorations::Keep(None))?;
                    if !decorated.is_plain()
                        && matches!(
                            self.intrinsic(term),
                            Some(Intrinsic::Special(SpecialFunction::Forall | SpecialFunction::Choose))
                        )
                    {
                        return error(ty.span, TypeError::RefinedQuantifierArgument);
                    }
                    explicit.push(plain(&decorated));
                }
            }
            Some(written)
                if arity > 0 || self.term_signature(term)?.is_some_and(|signature| !signature.lists.is_empty()) =>
            {
                let name = self.symbols.term_name(term).to_string();
                return error(
                    usage.site.span,
                    TypeError::ArgumentCount { name, expected: arity, found: written.len() },
                );
            }
            _ => {}
        }
        self.instantiate(term, receiver, explicit, usage.site.span)
    }

    pub(super) fn call(&mut self, term: TermSymbol, receiver: Option<Expr>, usage: &Usage<'a>) -> Typed<Expr> {
        if usage.is_super && self.is_abstract(term) {
            return error(
                usage.site.span,
                CallError::AbstractSuperCall { method: self.symbols.term_name(term).to_string() },
            );
        }
        if let Some(special) = self.special_form(term, usage)? {
            return Ok(special);
        }
        let instance = self.instantiate_for(term, receiver.as_ref().map(|receiver| &receiver.ty), usage)?;
        let built = self.call_instance(instance, receiver, usage)?;
        Ok(match term {
            TermSymbol::Constructor(class) if self.symbols.class(class).syntax.modifiers.has(Modifier::Enum) => {
                self.as_enum(built, usage)
            }
            _ => built,
        })
    }

    /// Applying an enum case gives a value of the enum's type, unless the case's own is expected.
    fn as_enum(&mut self, built: Expr, usage: &Usage<'a>) -> Expr {
        let classes = self.classes_of(&built.ty);
        let expected = usage.expected.as_ref().map(|ty| self.expected_shape(ty));
        match (
            classes.iter().skip(1).find(|&&class| self.symbols.class(class).syntax.modifiers.has(Modifier::Enum)),
            expected,
        ) {
            (_, Some(Type::Class(wanted, _))) if classes.first() == Some(&wanted) => built,
            (Some(&parent), _) => self.as_instance_of(built, parent).0,
            _ => built,
        }
    }

    pub(super) fn call_instance(
        &mut self,
        instance: Instantiation<'a>,
        receiver: Option<Expr>,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let (term, signature) = (instance.term, instance.signature.clone());
        let result = self.instance_result(&instance)?;
        let (mut supplies, mut used) = list_origins(&signature, &usage.lists);
        let mut expected = usage.expected.clone();
        let wants_thunk = self.expected_function(expected.as_ref()).is_some_and(|(params, _)| params.is_empty());
        if usage.as_function || wants_thunk && !matches!(self.resolve_head(&result), Type::Function(..)) {
            supplies
                .iter_mut()
                .filter(|supply| **supply == ListOrigin::Empty)
                .for_each(|supply| *supply = ListOrigin::Missing);
        }
        // Constructors, and library methods that may or may not have had `()`, take one more empty list.
        let lenient = !matches!(term, TermSymbol::Function(function) if !self.files.is_embedded(self.symbols.function(function).syntax.span.file));
        let takes_arguments = matches!(self.resolve_head(&result), Type::Function(..) | Type::Param(_));
        if lenient
            && !takes_arguments
            && used == usize::from(usage.extends)
            && usage.lists.get(used).is_some_and(|list| list.args.is_empty())
        {
            used += 1;
        }
        // The library's primitives need none of the evidence that their counterparts on the JVM take.
        if usage.lists.get(used).is_some_and(|list| list.style == ArgumentStyle::Using)
            && self.intrinsic(term).is_some()
        {
            usage.lists[used]
                .args
                .iter()
                .try_for_each(|arg| self.infer_source(&arg.source, None, usage.site).map(drop))?;
            used += 1;
        }
        let span = usage.lists[..used]
            .iter()
            .map(|list| list.span)
            .reduce(Span::to)
            .filter(|_| used < usage.lists.len())
            .unwrap_or(usage.site.span);
        let site = Site { span, ..usage.site };
        let mut abstractions: Vec<Vec<VariableId>> = Vec::new();
        for (list, _) in signature.lists.iter().zip(&supplies).filter(|(_, supply)| **supply == ListOrigin::Missing) {
            let (params, rest) = self.eta_parameters(list, &instance, expected.as_ref(), usage)?;
            abstractions.push(params);
            expected = rest;
        }
        let passes_type_args = usage.type_args.is_some() && self.written_arity(term, usage) == 0;
        if let Some(expected) = expected.as_ref().filter(|_| used == usage.lists.len() && !passes_type_args)
            && self.constraints.is_informative(expected)
            && self.resolve_head(expected) != Type::Unit
        {
            let shape = self.expected_shape(expected);
            self.is_subtype(&result, &shape);
        }
        let mut operands =
            Operands { statements: Vec::new(), receiver: self.receiver_operand(term, receiver)?, args: Vec::new() };
        let mut before_abstraction = None;
        let mut parameters = abstractions.iter();
        for (list, supply) in signature.lists.iter().zip(supplies) {
            match supply {
                ListOrigin::Written(at) => {
                    self.pass_arguments(&instance, list, &usage.lists[at], &mut operands, site)?
                }
                ListOrigin::Implicit => self.pass_implicits(&instance, list, &mut operands, site)?,
                ListOrigin::Empty => {}
                ListOrigin::Missing => {
                    self.bind_operands(&instance, &mut operands);
                    before_abstraction.get_or_insert_with(|| std::mem::take(&mut operands.statements));
                    let params = parameters.next().into_iter().flatten();
                    let args = params.map(|&param| Argument::typed(self.variables.read(param, span))).collect();
                    self.pass_arguments(
                        &instance,
                        list,
                        &ArgumentList { style: ArgumentStyle::Plain, args, span },
                        &mut operands,
                        site,
                    )?;
                }
            }
        }
        let Operands { statements, receiver, args } = operands;
        let mut value = match term {
            TermSymbol::Function(function) => {
                let call = Call {
                    function,
                    receiver: receiver.map(Box::new),
                    is_super: usage.is_super,
                    type_args: instance.type_args,
                    args,
                };
                self.finish_call(call, result, site)?
            }
            _ => Expr::of(ExprKind::New(args), result, span),
        };
        value = with_statements(statements, value);
        if let Some(expected) = expected.filter(|_| !abstractions.is_empty()) {
            value = self.coerce(value, &expected, site.scope)?;
        }
        if usage.as_function && signature.lists.is_empty() {
            abstractions.push(Vec::new());
        }
        value = abstractions.into_iter().rev().fold(value, |body, params| self.lambda_of(params, body, span));
        value = with_statements(before_abstraction.unwrap_or_default(), value);
        self.apply_value(value, &Usage { type_args: usage.type_args.filter(|_| passes_type_args), ..usage.after(used) })
    }

    /// The parameters of the function that a method becomes, and the type then expected of its result.
    fn eta_parameters(
        &mut self,
        list: &ParameterList<'a>,
        instance: &Instantiation<'a>,
        expected: Option<&Type>,
        usage: &Usage<'a>,
    ) -> Typed<(Vec<VariableId>, Option<Type>)> {
        let span = usage.site.span;
        let wanted = self.expected_function(expected);
        let is_other_type = wanted.is_none()
            && expected
                .is_some_and(|ty| !self.constraints.is_open(ty) && !matches!(self.resolve_head(ty), Type::Class(..)));
        if is_other_type && !usage.as_function || list.params.iter().any(|param| param.passing == Passing::Repeated) {
            return error(
                span,
                CallError::MissingArgumentList { method: self.symbols.term_name(instance.term).to_string() },
            );
        }
        let (hints, result) = wanted.filter(|(hints, _)| hints.len() == list.params.len()).unzip();
        let mut params = Vec::new();
        for (at, param) in list.params.iter().enumerate() {
            let own = param.ty.with_params(&instance.substitution);
            let hint = hints
                .as_ref()
                .map(|hints| hints[at].clone())
                .filter(|hint| self.equate(hint, &own) || !self.constraints.is_open(hint));
            params.push(self.variables.generate(&param.syntax.name.text, hint.unwrap_or(own), span));
        }
        Ok((params, result))
    }

    fn receiver_operand(&mut self, term: TermSymbol, receiver: Option<Expr>) -> Typed<Option<Expr>> {
        let Some(receiver) = receiver else { return Ok(None) };
        match self.symbols.declaring_class(term) {
            Some(class) => Ok(Some(self.as_instance_of(receiver, class).0)),
            None if self.is_stable(&receiver) || matches!(receiver.kind, ExprKind::Field(..)) => Ok(None),
            None => error(receiver.span, CallError::ComputedObject),
        }
    }

    fn finish_call(&mut self, call: Call, ty: Type, site: Site) -> Typed<Expr> {
        let definition = self.symbols.function(call.function).syntax;
        // The library's constants, such as `Int.MaxValue`, are literals.
        if let (FunctionKind::Val, None, Some(syntax::ExprKind::Literal(literal))) =
            (definition.kind, &call.receiver, definition.body.as_ref().map(|body| &body.kind))
            && self.files.is_embedded(definition.span.file)
        {
            let literal = self.literal(literal, Some(&ty), site.span)?;
            return self.coerce(literal, &ty, site.scope);
        }
        match self.intrinsic(TermSymbol::Function(call.function)) {
            Some(intrinsic) => self.intrinsic_call(intrinsic, call, ty, site),
            None => Ok(Expr::of(ExprKind::Call(call), ty, site.span)),
        }
    }
}
