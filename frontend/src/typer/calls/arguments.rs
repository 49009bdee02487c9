//! Matches the arguments of one list to its parameters, and types them.
//!
//! Arguments may be named, repeated, by-name or left out. The tree has exactly one for each parameter, in the order of
//! the parameters. Where that differs from the order written, they are first evaluated into temporaries.

use super::callees::Instantiation;
use super::used_objects::CalledObject;
use super::{ArgumentList, ArgumentValue, CallArgument};
use crate::error::{CallError, Unsupported};
use crate::syntax::{self, ArgumentStyle, ExprKind as Syntax};
use crate::tree::walk::nested_types;
use crate::tree::{Call, Expr, ExprKind, LibraryClass, LibraryFunction, Statement, Type};
use crate::typer::symbols::{Parameter, ParameterList, Passing, TermSymbol};
use crate::typer::types::Preference;
use crate::typer::{Site, Typed, Typer, error};

/// The operands of a call so far, and the statements that must run before it.
pub struct Operands {
    pub statements: Vec<Statement>,
    pub receiver: Option<Expr>,
    pub args: Vec<Expr>,
    pub object: CalledObject,
}

/// A function literal that needs its parameter types from the context.
pub fn lacks_parameter_types(source: &ArgumentValue) -> bool {
    fn lacks(expr: &syntax::Expr) -> bool {
        match &expr.kind {
            Syntax::Cases(_) => true,
            Syntax::Lambda(params, body) => params.iter().any(|param| param.ty.is_none()) || lacks(body),
            Syntax::Block(statements) => {
                matches!(statements.last(), Some(syntax::Statement::Expr(last)) if lacks(last))
            }
            _ => false,
        }
    }
    matches!(source, ArgumentValue::Written(expr) if lacks(expr))
}

impl<'a> Typer<'a> {
    /// For each argument in the order written, the parameter that it is for. Tuples them if one parameter takes all.
    pub(super) fn match_arguments(
        &mut self,
        term: TermSymbol,
        params: &ParameterList<'a>,
        list: &ArgumentList<'a>,
    ) -> Typed<Vec<(usize, ArgumentValue<'a>)>> {
        let name = self.symbols.term_name(term);
        let params = &params.params[..];
        let repeats = params.last().is_some_and(|param| param.passing == Passing::Repeated);
        if let [only] = params
            && takes_all_as_one(only, list)
        {
            return Ok(vec![(0, list.as_one())]);
        }
        let mut matched: Vec<(usize, ArgumentValue<'a>)> = Vec::with_capacity(list.args.len());
        let mut in_order = true;
        for (at, CallArgument { name: label, value: source }) in list.args.iter().enumerate() {
            let position = match label {
                Some(label) => match params.iter().position(|param| param.syntax.name.text == label.text) {
                    Some(position) if matched.iter().all(|(taken, _)| *taken != position) => position,
                    Some(_) => return error(label.span, CallError::ParameterGivenTwice { param: label.text.clone() }),
                    None => {
                        return error(
                            label.span,
                            CallError::UnknownParameter { method: name.to_string(), param: label.text.clone() },
                        );
                    }
                },
                None if !in_order => {
                    return error(list.span, CallError::PositionalAfterNamed);
                }
                None if repeats => at.min(params.len() - 1),
                None if at < params.len() => at,
                None => {
                    return error(
                        list.span,
                        CallError::TooManyArguments {
                            method: name.to_string(),
                            expected: params.len(),
                            found: list.args.len(),
                        },
                    );
                }
            };
            matched.push((position, source.clone()));
            // Scala 3 goes on by position once the named arguments have filled all the places so far.
            in_order = if self.files.is_scala_2(list.span) {
                in_order && (label.is_none() || position == at)
            } else {
                matched.iter().all(|(taken, _)| *taken <= at)
            };
        }
        for (position, param) in params.iter().enumerate() {
            let optional = list.style == ArgumentStyle::Using || self.may_be_left_out(term, param);
            if !optional && matched.iter().all(|(taken, _)| *taken != position) {
                return error(
                    list.span,
                    CallError::MissingArgument { method: name.to_string(), param: param.syntax.name.text.clone() },
                );
            }
        }
        Ok(matched)
    }

    pub(super) fn may_be_left_out(&mut self, term: TermSymbol, param: &Parameter<'a>) -> bool {
        param.passing == Passing::Repeated
            || matches!(term, TermSymbol::Copy(_))
            || self.default_of(term, param).is_some()
    }

    /// Types one argument list, and adds a value for each of its parameters to `operands`.
    pub(super) fn pass_arguments(
        &mut self,
        instance: &Instantiation<'a>,
        params: &ParameterList<'a>,
        list: &ArgumentList<'a>,
        operands: &mut Operands,
        site: Site,
    ) -> Typed<()> {
        let matched = match self.match_arguments(instance.term, params, list) {
            Err(_) if self.takes_converted_tuple(instance, params, list, site)? => vec![(0, list.as_one())],
            matched => matched?,
        };
        if matches!(&matched[..], [(_, ArgumentValue::Tupled(parts))] if parts.len() > 1)
            && self.may_take_several_on_jvm(instance.term)
        {
            let name = self.symbols.term_name(instance.term).to_string();
            return error(list.span, Unsupported::SeveralElements { name });
        }
        self.refuse_total_function(instance.term, params, list)?;
        let params = &params.params[..];
        let types: Vec<Type> = params.iter().map(|param| param.ty.with_params(&instance.substitution)).collect();
        let missing: Vec<usize> =
            (0..params.len()).filter(|position| matched.iter().all(|(taken, _)| taken != position)).collect();
        if let (TermSymbol::Copy(class), Some(receiver)) = (instance.term, &operands.receiver) {
            // The copy keeps the type arguments that its other fields have.
            let stand_in = Expr::of(ExprKind::Hidden, receiver.ty.clone(), site.span);
            for &position in &missing {
                let field = self.field(stand_in.clone(), class, operands.args.len() + position, site)?;
                self.is_subtype(&field.ty, &types[position]);
            }
        }
        let list_site = Site { span: list.span, ..site };
        let converted = match types.first() {
            Some(ty) => self.convert_left_operand_late(list, ty, &mut operands.statements, list_site)?,
            None => None,
        };
        let is_left_bound = converted.is_some();
        let mut typed = match converted {
            Some(value) => vec![(0, self.delay_if_by_name(&params[0], value))],
            None => self.check_arguments(params, &types, &matched, list_site)?,
        };

        // In `a :: f()`, the argument `a` is evaluated before the receiver.
        if list.style == ArgumentStyle::LeftOperand
            && !is_left_bound
            && operands.receiver.iter().chain(&operands.args).any(|earlier| !self.is_stable(earlier))
        {
            for (position, left) in &mut typed {
                self.bind_argument(&params[*position], left, &mut operands.statements);
            }
        }

        // A computed default may read the other operands, and named arguments are evaluated in the order written.
        let computes_defaults =
            missing.iter().any(|&position| is_computed_if_missing(instance.term, &params[position]));
        let is_in_order = typed.is_sorted_by_key(|(position, _)| *position);
        let mut first_temporary = None;
        if computes_defaults || !is_in_order {
            self.bind_operands(instance, operands);
            first_temporary = Some(operands.statements.len());
            for (position, value) in &mut typed {
                self.bind_argument(&params[*position], value, &mut operands.statements);
            }
            typed.sort_by_key(|(position, _)| *position);
        }
        if let Some(&left_out) = missing.iter().find(|&&at| self.default_of(instance.term, &params[at]).is_some()) {
            let is_positional = is_in_order && typed.iter().all(|(position, _)| *position < left_out);
            self.place_object_for_defaults(operands, params.len(), is_positional, first_temporary, site.span);
        }

        let mut typed = typed.into_iter().peekable();
        for (position, (param, ty)) in params.iter().zip(types).enumerate() {
            let mut given = Vec::new();
            while let Some((_, value)) = typed.next_if(|(taken, _)| *taken == position) {
                given.push(value);
            }
            let value = if param.passing == Passing::Repeated && !self.is_spread(param, position, &matched) {
                self.pack_repeated(param, Expr::of(ExprKind::Repeated(given), ty, list.span))
            } else if let Some(value) = given.pop() {
                value
            } else if list.style == ArgumentStyle::Using && self.default_of(instance.term, param).is_none() {
                self.implicit_argument(instance, param, &ty, operands, site)?
            } else {
                self.default_argument(instance, param, &ty, operands, site)?
            };
            operands.args.push(value);
        }
        Ok(())
    }

    /// Whether the only parameter takes several arguments as a tuple, although its written type does not show that.
    fn takes_converted_tuple(
        &mut self,
        instance: &Instantiation<'a>,
        params: &ParameterList<'a>,
        list: &ArgumentList<'a>,
        site: Site,
    ) -> Typed<bool> {
        let [only] = &params.params[..] else { return Ok(false) };
        if list.args.len() < 2 || list.args.iter().any(|arg| arg.name.is_some()) || !self.definition.may_retry() {
            return Ok(false);
        }
        let ty = only.ty.with_params(&instance.substitution);
        self.would_succeed(|typer| {
            let tuple = typer.infer_argument(&list.as_one(), None, site)?;
            // A value may be discarded for `Unit`, which would hide a wrong number of arguments.
            typer.coerce(tuple, if ty == Type::Unit { &Type::Nothing } else { &ty }, site.scope)
        })
    }

    /// Checks each of the `matched` arguments against the type of its parameter, and keeps them in the order written.
    fn check_arguments(
        &mut self,
        params: &[Parameter<'a>],
        types: &[Type],
        matched: &[(usize, ArgumentValue<'a>)],
        site: Site,
    ) -> Typed<Vec<(usize, Expr)>> {
        // Literals and functions adapt to the types that the other arguments determine, so they are typed last.
        let mut order: Vec<usize> = (0..matched.len()).collect();
        order.sort_by_key(|&at| match &matched[at].1 {
            source if lacks_parameter_types(source) => 3,
            // Among repeated arguments, an `Int` literal takes the type of the other numbers.
            ArgumentValue::Written(syntax::Expr {
                kind: Syntax::Literal(syntax::Literal::Integer { long: false, .. }),
                ..
            }) if params[matched[at].0].passing == Passing::Repeated => 2,
            ArgumentValue::Written(syntax::Expr { kind: Syntax::Literal(_), .. }) => 1,
            _ => 0,
        });
        let mut typed: Vec<(usize, Expr)> =
            matched.iter().map(|(position, _)| (*position, Expr::unit_at(site.span))).collect();
        let mut item_types = Vec::new();
        let widenings = self.definition.widenings();
        let settled_early = self.settled_by_earlier_functions(types, matched);
        for at in order {
            let (position, source) = &matched[at];
            let param = &params[*position];
            if lacks_parameter_types(source) && param.ty.contains(&|part| matches!(part, Type::Param(_))) {
                self.definition.rely_on_widenings_since(widenings);
            }
            if lacks_parameter_types(source) && self.files.is_users(site.span) {
                settled_early.iter().for_each(|unknown| self.note_inexact(unknown));
            }
            let ty = &types[*position];
            let value = match source {
                ArgumentValue::Written(syntax::Expr { kind: Syntax::Spread(items), .. })
                    if self.is_spread(param, *position, matched) =>
                {
                    let sequence = self.repeated(ty.clone());
                    if self.files.is_embedded(param.syntax.name.span.file) {
                        self.check(items, &sequence, site.scope)?
                    } else {
                        // The callee would get a view of an array, where the conversion makes a copy.
                        self.without_conversions(items.span, |typer| typer.check(items, &sequence, site.scope))?
                    }
                }
                _ if param.passing == Passing::Repeated => self.check_item(source, ty, &mut item_types, site)?,
                // The branches of an argument may each have their own type for a wildcard, so none is handed down.
                _ if param.syntax.ty.as_ref().is_some_and(syntax::Type::captures_wildcard) => {
                    let value = self.infer_argument(source, None, site)?;
                    self.coerce(value, ty, site.scope)?
                }
                _ => self.check_argument(source, ty, site)?,
            };
            typed[at].1 = self.delay_if_by_name(param, value);
        }
        Ok(typed)
    }

    /// The unknowns that scalac settles for the parameters of a function literal, before it sees the later argument from
    /// which the typer infers them.
    fn settled_by_earlier_functions(&mut self, types: &[Type], matched: &[(usize, ArgumentValue<'a>)]) -> Vec<Type> {
        let mut settled = Vec::new();
        for (at, (position, _)) in matched.iter().enumerate().filter(|(_, (_, source))| lacks_parameter_types(source)) {
            let Type::Function(params, _) = self.constraints.apply(&types[*position]) else { continue };
            for unknown in params.iter().flat_map(nested_types).filter(|part| self.constraints.is_open(part)) {
                let bounds_it = |(position, source): &(usize, ArgumentValue)| {
                    !lacks_parameter_types(source)
                        && self.constraints.apply(&types[*position]).contains(&|part| part == unknown)
                };
                if matched[at..].iter().any(bounds_it) && !matched[..at].iter().any(bounds_it) {
                    settled.push(unknown.clone());
                }
            }
        }
        settled
    }

    /// Checks one of the arguments of a repeated parameter. `earlier` collects their own types, since an `Int` literal
    /// takes the type of the others if they have just one.
    fn check_item(&mut self, item: &ArgumentValue<'a>, ty: &Type, earlier: &mut Vec<Type>, site: Site) -> Typed<Expr> {
        let mut value = self.infer_argument(item, Some(ty), site)?;
        if let [only] = &earlier[..]
            && self.constraints.is_open(ty)
            && self.is_adaptable(&value, only)
        {
            value = self.convert(value, only);
        }
        let own = self.resolve_head(&value.ty);
        if earlier.len() < 2 && !earlier.contains(&own) {
            earlier.push(own);
        }
        self.coerce(value, ty, site.scope)
    }

    /// Whether a repeated parameter is given all at once, as `items*`.
    fn is_spread(&self, param: &Parameter<'a>, position: usize, matched: &[(usize, ArgumentValue<'a>)]) -> bool {
        let given: Vec<_> = matched.iter().filter(|(taken, _)| *taken == position).collect();
        self.takes_sequence(param)
            && matches!(given[..], [(_, ArgumentValue::Written(syntax::Expr { kind: Syntax::Spread(_), .. }))])
    }

    fn pack_repeated(&mut self, param: &Parameter<'a>, items: Expr) -> Expr {
        if !self.takes_sequence(param) {
            return items;
        }
        let (element, span) = (items.ty.clone(), items.span);
        let call = Call::of(self.library_function(LibraryFunction::ListOf), vec![element.clone()], vec![items]);
        let list = Expr::of(ExprKind::Call(call), self.library_type(LibraryClass::List, &element), span);
        // The library only reads the items, so it does not matter what class of sequence it gets.
        if self.files.is_embedded(param.syntax.name.span.file) {
            return list.wrapped(ExprKind::Upcast, self.repeated(element));
        }
        let packed = Expr::of(ExprKind::New(vec![list]), self.library_type(LibraryClass::OtherSeq, &element), span);
        packed.wrapped(ExprKind::Upcast, self.repeated(element))
    }

    pub(super) fn delay_if_by_name(&self, param: &Parameter<'a>, value: Expr) -> Expr {
        let span = value.span;
        if param.passing == Passing::ByName { self.lambda_of(Vec::new(), value, span) } else { value }
    }

    /// Adds an implicit value for each parameter of the list to `operands`.
    pub(super) fn pass_implicits(
        &mut self,
        instance: &Instantiation<'a>,
        params: &ParameterList<'a>,
        operands: &mut Operands,
        site: Site,
    ) -> Typed<()> {
        for param in &params.params {
            let ty = param.ty.with_params(&instance.substitution);
            let value = self.implicit_argument(instance, param, &ty, operands, site)?;
            operands.args.push(value);
        }
        Ok(())
    }

    /// Before a search, scalac solves the type arguments that occur in explicit parameters, and the typer those that
    /// have a lower bound. These are the ones in the type of `implicit` for which the two rules differ.
    fn unsettled_arguments(&self, instance: &Instantiation<'a>, implicit: &Parameter<'a>) -> Vec<Type> {
        let mut unsettled = Vec::new();
        for (&param, arg) in instance.signature.type_params.iter().zip(&instance.type_args) {
            let occurs_in = |it: &Parameter| it.ty.contains(&|part| *part == Type::Param(param));
            if !occurs_in(implicit) || !self.constraints.is_open(arg) {
                continue;
            }
            let explicit = instance.signature.lists.iter().filter(|list| !list.syntax.implicit);
            let has_lower = !self.constraints.lower_bounds(arg).is_empty();
            let differs = if explicit.flat_map(|list| &list.params).any(occurs_in) {
                !has_lower && !self.constraints.upper_bounds(arg).is_empty()
            } else {
                has_lower
            };
            unsettled.extend(differs.then(|| arg.clone()));
        }
        unsettled
    }

    fn implicit_argument(
        &mut self,
        instance: &Instantiation<'a>,
        param: &Parameter<'a>,
        ty: &Type,
        operands: &mut Operands,
        site: Site,
    ) -> Typed<Expr> {
        // This is how `mkString` gets the texts of the elements, which are then judged like any other.
        if let Type::Function(taken, result) = ty
            && let ([element], Type::String) = (&taken[..], &**result)
            && self.files.is_embedded(param.syntax.name.span.file)
        {
            let element = self.solve(element, Preference::Lower);
            let variable = self.variables.generate("element", element, site.span);
            let text = self.text_of(self.variables.read(variable, site.span), site)?;
            return Ok(self.lambda_of(vec![variable], text, site.span));
        }
        let unsettled = self.unsettled_arguments(instance, param);
        if !unsettled.is_empty() {
            self.refuse_unsettled_search(ty, &unsettled, site)?;
        }
        if let Some(value) = self.implicit_value(ty, param.passing, site)? {
            return Ok(self.delay_if_by_name(param, value));
        }
        if self.default_of(instance.term, param).is_none() {
            let method = self.symbols.term_name(instance.term).to_string();
            return error(site.span, CallError::NoImplicit { method, ty: self.show(ty) });
        }
        self.bind_operands(instance, operands);
        self.default_argument(instance, param, ty, operands, site)
    }
}

/// Whether the only parameter takes the whole list, as a tuple or as `()`: `f(1, 2)` can mean `f((1, 2))`.
fn takes_all_as_one(param: &Parameter, list: &ArgumentList) -> bool {
    if param.passing == Passing::Repeated || list.args.iter().any(|arg| arg.name.is_some()) {
        return false;
    }
    match &param.ty {
        Type::Tuple(parts) => parts.len() == list.args.len(),
        Type::Unit => list.args.is_empty() && param.syntax.default.is_none(),
        // Scala 2 reads `a -> ()` as a call with no arguments, and then puts the `()` back.
        Type::Param(_) | Type::Any if list.args.is_empty() => {
            list.style == ArgumentStyle::Infix && param.syntax.default.is_none()
        }
        Type::Param(_) | Type::Any => list.args.len() > 1,
        _ => false,
    }
}

/// Whether leaving out the argument makes the call run code in its place, and not just take a literal or no items.
fn is_computed_if_missing(callee: TermSymbol, param: &Parameter) -> bool {
    let is_literal = matches!(param.syntax.default, Some(syntax::Expr { kind: Syntax::Literal(_), .. }));
    param.passing != Passing::Repeated && (!is_literal || matches!(callee, TermSymbol::Copy(_)))
}
