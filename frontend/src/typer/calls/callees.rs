//! A call of one chosen method or constructor.

use std::rc::Rc;

use ferritic_source::Span;

use super::arguments::Operands;
use super::{Argument, ArgumentList, Use};
use crate::error::{CallError, TypeError};
use crate::syntax::{self, ArgumentStyle};
use crate::tree::{Call, Expr, ExprKind, FunctionKind, Intrinsic, SpecialFunction, Substitution, Type, VariableId};
use crate::typer::expressions::with_statements;
use crate::typer::symbols::{Parameters, Passing, Signature, Term};
use crate::typer::types::Decorations;
use crate::typer::{Place, Typed, Typer, error};

/// A method or constructor with types, known or not yet, for its type parameters and its class's.
pub struct Instance<'a> {
    pub term: Term,
    pub signature: Rc<Signature<'a>>,
    pub substitution: Substitution,
    pub type_args: Vec<Type>,
}

/// Where the arguments of a parameter list come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Supply {
    Written(usize),
    Implicit,
    /// An empty list that was left out.
    Empty,
    /// The method becomes a function of this list.
    Missing,
}

/// Pairs parameter lists with argument lists, and tells how many of those it used.
pub fn supplies(signature: &Signature, written: &[ArgumentList]) -> (Vec<Supply>, usize) {
    let mut used = 0;
    let supply = |list: &Parameters| match written.get(used) {
        Some(next) if !list.syntax.using || next.style == ArgumentStyle::Using => {
            used += 1;
            Supply::Written(used - 1)
        }
        _ if list.syntax.implicit => Supply::Implicit,
        _ if list.params.is_empty() => Supply::Empty,
        _ => Supply::Missing,
    };
    (signature.lists.iter().map(supply).collect(), used)
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn term_signature(&mut self, term: Term) -> Typed<Option<Rc<Signature<'a>>>> {
        match term {
            Term::Function(function) => self.signature(function).map(Some),
            Term::Constructor(class) | Term::Copy(class) => self.constructor(class).map(Some),
            _ => Ok(None),
        }
    }

    /// The type of a value, or the result type of a method, in terms of its own class's type parameters.
    pub(in crate::typer) fn term_result(&mut self, term: Term) -> Typed<Type> {
        match term {
            Term::Function(function) => self.result_type(function),
            Term::Constructor(class) | Term::Copy(class) | Term::Object(class) | Term::This(class) => {
                Ok(self.own_type(class))
            }
            Term::Field(class, index) => {
                Ok(self.constructor(class)?.params().nth(index).map_or(Type::Nothing, |param| param.ty.clone()))
            }
            Term::Variable(variable) => Ok(match self.variables[variable.0 as usize].ty.undecorated() {
                Type::Function(_, result) if self.by_name.contains(&variable) => *result,
                ty => ty,
            }),
            Term::Undefined | Term::Package(_) => Ok(Type::Unit),
        }
    }

    /// The type arguments that a receiver gives to the class around a term.
    pub(super) fn receiver_substitution(&mut self, term: Term, receiver: Option<&Type>) -> Substitution {
        let Some(receiver) = receiver else { return Vec::new() };
        if let Term::Constructor(class) | Term::Copy(class) = term {
            // The receiver is an instance or the companion, and both start with the enclosing type parameters.
            let inherited = self.class(class).inherited_params;
            return match self.shallow(receiver) {
                Type::Class(given, args) if given == class || self.class(given).companion == Some(class) => {
                    self.class_substitution(class, &args[..inherited])
                }
                _ => Vec::new(),
            };
        }
        let Some(owner) = self.declaring_class(term) else { return Vec::new() };
        let args = self.base_arguments(receiver, owner).unwrap_or_default();
        self.class_substitution(owner, &args)
    }

    /// `explicit` gives the last type arguments; the others are unknowns.
    pub(in crate::typer) fn instantiate(
        &mut self,
        term: Term,
        receiver: Option<&Type>,
        explicit: Vec<Type>,
        span: Span,
    ) -> Typed<Instance<'a>> {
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
                let param = self.type_params[param.0 as usize].name.clone();
                return error(span, TypeError::ArgumentOutOfBounds { argument: self.show(arg), param });
            }
        }
        Ok(Instance { term, signature, substitution, type_args })
    }

    pub(super) fn instance_result(&mut self, instance: &Instance<'a>) -> Typed<Type> {
        Ok(self.term_result(instance.term)?.with_params(&instance.substitution))
    }

    /// How many type arguments a use of the term may write.
    fn written_arity(&self, term: Term, usage: &Use<'a>) -> usize {
        match term {
            Term::Function(function) => {
                let syntax = self.function(function).syntax;
                syntax.type_params.len() - syntax.extension.filter(|_| usage.extends).unwrap_or(0)
            }
            Term::Constructor(class) | Term::Copy(class) => self.class(class).syntax.type_params.len(),
            _ => 0,
        }
    }

    pub(super) fn instantiate_for(
        &mut self,
        term: Term,
        receiver: Option<&Type>,
        usage: &Use<'a>,
    ) -> Typed<Instance<'a>> {
        let arity = self.written_arity(term, usage);
        let mut explicit = Vec::new();
        match usage.type_args {
            Some(written) if written.len() == arity => {
                for ty in written {
                    let decorated = self.written_type(ty, usage.place.scope, Decorations::Keep(None))?;
                    if decorated != decorated.undecorated()
                        && matches!(
                            self.intrinsic(term),
                            Some(Intrinsic::Special(SpecialFunction::Forall | SpecialFunction::Choose))
                        )
                    {
                        return error(ty.span, TypeError::RefinedQuantifierArgument);
                    }
                    explicit.push(decorated.undecorated());
                }
            }
            Some(written)
                if arity > 0 || self.term_signature(term)?.is_some_and(|signature| !signature.lists.is_empty()) =>
            {
                let name = self.term_name(term).to_string();
                return error(
                    usage.place.span,
                    TypeError::ArgumentCount { name, expected: arity, found: written.len() },
                );
            }
            _ => {}
        }
        self.instantiate(term, receiver, explicit, usage.place.span)
    }

    pub(super) fn call(&mut self, term: Term, receiver: Option<Expr>, usage: &Use<'a>) -> Typed<Expr> {
        if usage.is_super && self.is_abstract(term) {
            return error(usage.place.span, CallError::AbstractSuperCall { method: self.term_name(term).to_string() });
        }
        if let Some(special) = self.special_form(term, usage)? {
            return Ok(special);
        }
        let instance = self.instantiate_for(term, receiver.as_ref().map(|receiver| &receiver.ty), usage)?;
        let built = self.call_instance(instance, receiver, usage)?;
        Ok(match term {
            Term::Constructor(class) if self.class(class).syntax.modifiers.has("enum") => self.as_enum(built, usage),
            _ => built,
        })
    }

    /// Applying an enum case gives a value of the enum's type, unless the case's own is expected.
    fn as_enum(&mut self, built: Expr, usage: &Use<'a>) -> Expr {
        let classes = self.classes_of(&built.ty);
        let expected = usage.expected.as_ref().map(|ty| self.expected_shape(ty));
        match (classes.iter().skip(1).find(|&&class| self.class(class).syntax.modifiers.has("enum")), expected) {
            (_, Some(Type::Class(wanted, _))) if classes.first() == Some(&wanted) => built,
            (Some(&parent), _) => self.as_instance_of(built, parent).0,
            _ => built,
        }
    }

    pub(super) fn call_instance(
        &mut self,
        instance: Instance<'a>,
        receiver: Option<Expr>,
        usage: &Use<'a>,
    ) -> Typed<Expr> {
        let (term, signature) = (instance.term, instance.signature.clone());
        let result = self.instance_result(&instance)?;
        let (mut supplies, mut used) = supplies(&signature, &usage.lists);
        let mut expected = usage.expected.clone();
        let wants_thunk = self.expected_function(expected.as_ref()).is_some_and(|(params, _)| params.is_empty());
        if usage.as_function || wants_thunk && !matches!(self.shallow(&result), Type::Function(..)) {
            supplies.iter_mut().filter(|supply| **supply == Supply::Empty).for_each(|supply| *supply = Supply::Missing);
        }
        // Constructors, and library methods that may or may not have had `()`, take one more empty list.
        let lenient =
            !matches!(term, Term::Function(function) if !self.is_embedded(self.function(function).syntax.span.file));
        let takes_arguments = matches!(self.shallow(&result), Type::Function(..) | Type::Param(_));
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
                .try_for_each(|arg| self.infer_source(&arg.source, None, usage.place).map(drop))?;
            used += 1;
        }
        let span = usage.lists[..used]
            .iter()
            .map(|list| list.span)
            .reduce(Span::to)
            .filter(|_| used < usage.lists.len())
            .unwrap_or(usage.place.span);
        let place = Place { span, ..usage.place };
        let mut abstractions: Vec<Vec<VariableId>> = Vec::new();
        for (list, _) in signature.lists.iter().zip(&supplies).filter(|(_, supply)| **supply == Supply::Missing) {
            let (params, rest) = self.abstraction(list, &instance, expected.as_ref(), usage)?;
            abstractions.push(params);
            expected = rest;
        }
        let passes_type_args = usage.type_args.is_some() && self.written_arity(term, usage) == 0;
        if let Some(expected) = expected.as_ref().filter(|_| used == usage.lists.len() && !passes_type_args)
            && self.constraints.says_something(expected)
            && self.shallow(expected) != Type::Unit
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
                Supply::Written(at) => self.pass(&instance, list, &usage.lists[at], &mut operands, place)?,
                Supply::Implicit => self.pass_implicits(&instance, list, &mut operands, place)?,
                Supply::Empty => {}
                Supply::Missing => {
                    self.spill_operands(&instance, &mut operands);
                    before_abstraction.get_or_insert_with(|| std::mem::take(&mut operands.statements));
                    let params = parameters.next().into_iter().flatten();
                    let args = params.map(|&param| Argument::typed(self.variable(param, span))).collect();
                    self.pass(
                        &instance,
                        list,
                        &ArgumentList { style: ArgumentStyle::Plain, args, span },
                        &mut operands,
                        place,
                    )?;
                }
            }
        }
        let Operands { statements, receiver, args } = operands;
        let mut value = match term {
            Term::Function(function) => {
                let call = Call {
                    function,
                    receiver: receiver.map(Box::new),
                    is_super: usage.is_super,
                    type_args: instance.type_args,
                    args,
                };
                self.finish_call(call, result, place)?
            }
            _ => Expr::of(ExprKind::New(args), result, span),
        };
        value = with_statements(statements, value);
        if let Some(expected) = expected.filter(|_| !abstractions.is_empty()) {
            value = self.coerce(value, &expected, place.scope)?;
        }
        if usage.as_function && signature.lists.is_empty() {
            abstractions.push(Vec::new());
        }
        value = abstractions.into_iter().rev().fold(value, |body, params| self.function_of(params, body, span));
        value = with_statements(before_abstraction.unwrap_or_default(), value);
        self.apply_value(value, &Use { type_args: usage.type_args.filter(|_| passes_type_args), ..usage.after(used) })
    }

    /// The parameters of the function that a method becomes, and the type then expected of its result.
    fn abstraction(
        &mut self,
        list: &Parameters<'a>,
        instance: &Instance<'a>,
        expected: Option<&Type>,
        usage: &Use<'a>,
    ) -> Typed<(Vec<VariableId>, Option<Type>)> {
        let span = usage.place.span;
        let wanted = self.expected_function(expected);
        let is_other_type = wanted.is_none()
            && expected.is_some_and(|ty| !self.constraints.is_open(ty) && !matches!(self.shallow(ty), Type::Class(..)));
        if is_other_type && !usage.as_function || list.params.iter().any(|param| param.passing == Passing::Repeated) {
            return error(span, CallError::MissingArgumentList { method: self.term_name(instance.term).to_string() });
        }
        let (hints, result) = wanted.filter(|(hints, _)| hints.len() == list.params.len()).unzip();
        let mut params = Vec::new();
        for (at, param) in list.params.iter().enumerate() {
            let own = param.ty.with_params(&instance.substitution);
            let hint = hints
                .as_ref()
                .map(|hints| hints[at].clone())
                .filter(|hint| self.equate(hint, &own) || !self.constraints.is_open(hint));
            params.push(self.new_variable(&param.syntax.name.text, hint.unwrap_or(own), span));
        }
        Ok((params, result))
    }

    fn receiver_operand(&mut self, term: Term, receiver: Option<Expr>) -> Typed<Option<Expr>> {
        let Some(receiver) = receiver else { return Ok(None) };
        match self.declaring_class(term) {
            Some(class) => Ok(Some(self.as_instance_of(receiver, class).0)),
            None if self.is_stable(&receiver) || matches!(receiver.kind, ExprKind::Field(..)) => Ok(None),
            None => error(receiver.span, CallError::ComputedObject),
        }
    }

    fn finish_call(&mut self, call: Call, ty: Type, place: Place) -> Typed<Expr> {
        let definition = self.function(call.function).syntax;
        // The library's constants, such as `Int.MaxValue`, are literals.
        if let (FunctionKind::Val, None, Some(syntax::ExprKind::Literal(literal))) =
            (definition.kind, &call.receiver, definition.body.as_ref().map(|body| &body.kind))
            && self.is_embedded(definition.span.file)
        {
            let literal = self.literal(literal, Some(&ty), place.span)?;
            return self.coerce(literal, &ty, place.scope);
        }
        match self.intrinsic(Term::Function(call.function)) {
            Some(intrinsic) => self.intrinsic_call(intrinsic, call, ty, place),
            None => Ok(Expr::of(ExprKind::Call(call), ty, place.span)),
        }
    }
}
