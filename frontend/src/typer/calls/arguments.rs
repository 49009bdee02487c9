//! Arguments: positional, named, default, repeated and by-name, evaluated in the order written.

use super::callees::Instantiation;
use super::{Argument, ArgumentList, ArgumentValue};
use crate::error::{CallError, Unsupported};
use crate::syntax::{self, ArgumentStyle, ExprKind as Syntax};
use crate::tree::rewrite::{Rewriter, walk_expr};
use crate::tree::{Annotation, Call, Expr, ExprKind, LibraryFunction, Statement, Substitution, Type, VariableId};
use crate::typer::names::Container;
use crate::typer::symbols::{Parameter, ParameterList, Passing, TermSymbol};
use crate::typer::types::Preference;
use crate::typer::{Site, Typed, Typer, error};

/// The operands of a call so far, and the statements that must run before it.
pub struct Operands {
    pub statements: Vec<Statement>,
    pub receiver: Option<Expr>,
    pub args: Vec<Expr>,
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
        let (name, params) = (self.symbols.term_name(term), &params.params[..]);
        let repeats = params.last().is_some_and(|param| param.passing == Passing::Repeated);
        if let [only] = params
            && !repeats
            && list.args.iter().all(|arg| arg.name.is_none())
            && match &only.ty {
                Type::Tuple(parts) => parts.len() == list.args.len(),
                Type::Unit => list.args.is_empty() && only.syntax.default.is_none(),
                Type::Param(_) | Type::Any => list.args.len() > 1,
                _ => false,
            }
        {
            return Ok(vec![(0, list.as_one())]);
        }
        let mut matched: Vec<(usize, ArgumentValue<'a>)> = Vec::with_capacity(list.args.len());
        let mut in_order = true;
        for (at, Argument { name: label, source }) in list.args.iter().enumerate() {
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
            in_order &= label.is_none() || position == at;
            matched.push((position, source.clone()));
        }
        for (position, param) in params.iter().enumerate() {
            let optional = list.style == ArgumentStyle::Using
                || param.passing == Passing::Repeated
                || matches!(term, TermSymbol::Copy(_))
                || self.default_of(term, param).is_some();
            if !optional && matched.iter().all(|(taken, _)| *taken != position) {
                return error(
                    list.span,
                    CallError::MissingArgument { method: name.to_string(), param: param.syntax.name.text.clone() },
                );
            }
        }
        Ok(matched)
    }

    /// The method that gives the parameter a default, which may be an overridden one, and the parameter's position.
    fn default_of(&mut self, term: TermSymbol, param: &Parameter<'a>) -> Option<(TermSymbol, usize)> {
        let position = self.term_signature(term).ok()??.params().position(|other| other.variable == param.variable)?;
        let inherited =
            if let TermSymbol::Function(function) = term { self.overridden(function).ok()? } else { Vec::new() };
        let has_default = |typer: &mut Self, term| {
            typer.term_signature(term).ok().flatten().is_some_and(|signature| {
                signature.params().nth(position).is_some_and(|param| param.syntax.default.is_some())
            })
        };
        std::iter::once(term).chain(inherited).find(|&term| has_default(self, term)).map(|term| (term, position))
    }

    pub(super) fn pass_arguments(
        &mut self,
        instance: &Instantiation<'a>,
        params: &ParameterList<'a>,
        list: &ArgumentList<'a>,
        operands: &mut Operands,
        site: Site,
    ) -> Typed<()> {
        let matched = self.match_arguments(instance.term, params, list)?;
        let types: Vec<Type> = params.params.iter().map(|param| param.ty.with_params(&instance.substitution)).collect();
        let missing: Vec<usize> =
            (0..types.len()).filter(|position| matched.iter().all(|(taken, _)| taken != position)).collect();
        if let (TermSymbol::Copy(class), Some(receiver)) = (instance.term, &operands.receiver) {
            // The copy keeps the type arguments that its other fields have.
            let stand_in = Expr::of(ExprKind::Hidden, receiver.ty.clone(), site.span);
            for &position in &missing {
                let field = self.field(stand_in.clone(), class, operands.args.len() + position, site)?;
                self.is_subtype(&field.ty, &types[position]);
            }
        }
        // Literals and functions adapt to the types that the other arguments settle, so they are typed last.
        let turn = |source: &ArgumentValue| match source {
            _ if lacks_parameter_types(source) => 2,
            ArgumentValue::Written(syntax::Expr { kind: Syntax::Literal(_), .. }) => 1,
            _ => 0,
        };
        let mut order: Vec<usize> = (0..matched.len()).collect();
        order.sort_by_key(|&at| turn(&matched[at].1));
        let mut typed: Vec<(usize, Expr)> =
            matched.iter().map(|(position, _)| (*position, Expr::unit_at(site.span))).collect();
        for at in order {
            let (position, source) = &matched[at];
            let value = match (source, self.is_spread(&params.params[*position], *position, &matched)) {
                (ArgumentValue::Written(syntax::Expr { kind: Syntax::Spread(items), .. }), true) => {
                    let sequence = self.repeated(types[*position].clone());
                    self.check(items, &sequence, site.scope)?
                }
                _ => self.check_source(source, &types[*position], Site { span: list.span, ..site })?,
            };
            typed[at].1 = self.delay_if_by_name(&params.params[*position], value);
        }
        if let (ArgumentStyle::LeftOperand, [(position, left)]) = (list.style, &mut typed[..])
            && operands.receiver.as_ref().is_some_and(|receiver| !self.is_stable(receiver))
        {
            self.bind_argument(&params.params[*position], left, &mut operands.statements);
        }
        let is_literal =
            |param: &Parameter| matches!(param.syntax.default, Some(syntax::Expr { kind: Syntax::Literal(_), .. }));
        let computes_defaults = missing.iter().map(|&position| &params.params[position]).any(|param| {
            param.passing != Passing::Repeated && (!is_literal(param) || matches!(instance.term, TermSymbol::Copy(_)))
        });
        if computes_defaults || !typed.is_sorted_by_key(|(position, _)| *position) {
            self.bind_operands(instance, operands);
            for (position, value) in &mut typed {
                self.bind_argument(&params.params[*position], value, &mut operands.statements);
            }
            typed.sort_by_key(|(position, _)| *position);
        }
        let mut typed = typed.into_iter().peekable();
        for (position, (param, ty)) in params.params.iter().zip(types).enumerate() {
            let mut given =
                std::iter::from_fn(|| typed.next_if(|(taken, _)| *taken == position)).map(|(_, value)| value);
            let value = if param.passing == Passing::Repeated && !self.is_spread(param, position, &matched) {
                self.pack_repeated(param, Expr::of(ExprKind::Repeated(given.collect()), ty, list.span))
            } else if let Some(value) = given.next() {
                value
            } else if list.style == ArgumentStyle::Using {
                self.implicit_argument(instance, param, &ty, operands, site)?
            } else {
                self.default_argument(instance, param, &ty, operands, site)?
            };
            operands.args.push(value);
        }
        Ok(())
    }

    /// Whether a repeated parameter of the user's is given all at once, as `items*`.
    fn is_spread(&self, param: &Parameter<'a>, position: usize, matched: &[(usize, ArgumentValue<'a>)]) -> bool {
        let given: Vec<_> = matched.iter().filter(|(taken, _)| *taken == position).collect();
        param.passing == Passing::Repeated
            && !self.files.is_embedded(param.syntax.name.span.file)
            && matches!(given[..], [(_, ArgumentValue::Written(syntax::Expr { kind: Syntax::Spread(_), .. }))])
    }

    fn pack_repeated(&mut self, param: &Parameter<'a>, items: Expr) -> Expr {
        if self.files.is_embedded(param.syntax.name.span.file) {
            return items;
        }
        let (function, ty, span) =
            (self.library_function(LibraryFunction::RepeatedOf), self.repeated(items.ty.clone()), items.span);
        let call = Call::of(function, vec![items.ty.clone()], vec![items]);
        Expr::of(ExprKind::Call(call), ty, span)
    }

    fn delay_if_by_name(&self, param: &Parameter<'a>, value: Expr) -> Expr {
        let span = value.span;
        if param.passing == Passing::ByName { self.lambda_of(Vec::new(), value, span) } else { value }
    }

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

    fn implicit_argument(
        &mut self,
        instance: &Instantiation<'a>,
        param: &Parameter<'a>,
        ty: &Type,
        operands: &mut Operands,
        site: Site,
    ) -> Typed<Expr> {
        if let Some(value) = self.implicit_value(ty, site)? {
            return Ok(self.delay_if_by_name(param, value));
        }
        if self.default_of(instance.term, param).is_none() {
            let method = self.symbols.term_name(instance.term).to_string();
            return error(site.span, CallError::NoImplicit { method, ty: self.show(ty) });
        }
        self.bind_operands(instance, operands);
        self.default_argument(instance, param, ty, operands, site)
    }

    /// The default is typed where it is defined, and then moved to the call. The operands that it may use are stable.
    fn default_argument(
        &mut self,
        instance: &Instantiation<'a>,
        param: &Parameter<'a>,
        ty: &Type,
        operands: &Operands,
        site: Site,
    ) -> Typed<Expr> {
        if let (TermSymbol::Copy(class), Some(receiver)) = (instance.term, &operands.receiver) {
            let field = self.field(receiver.clone(), class, operands.args.len(), site)?;
            let field = self.coerce(field, ty, site.scope)?;
            return Ok(self.delay_if_by_name(param, field));
        }
        let (owner, position) = self.default_of(instance.term, param).expect("the argument was allowed to be missing");
        let receiver_type = operands.receiver.as_ref().map(|receiver| receiver.ty.clone());
        let source = self.instantiate(owner, receiver_type.as_ref(), instance.type_args.clone(), site.span)?;
        let earlier: Vec<&Parameter<'a>> = source.signature.params().take(position + 1).collect();
        let (own, default) = (earlier[position], earlier[position].syntax.default.as_ref().expect("it has a default"));
        if !self.variables.begin_default(own.variable) {
            return error(default.span, Unsupported::RecursiveDefault);
        }
        let same_list = source
            .signature
            .lists
            .iter()
            .find_map(|list| list.params.iter().position(|param| param.variable == own.variable));
        let check = |typer: &mut Self, visible: usize| {
            let scope = typer.scopes.add_local(source.signature.header);
            for param in &earlier[..visible] {
                typer.add_term(
                    Container::Block(scope),
                    &param.syntax.name,
                    TermSymbol::Variable(param.variable),
                    false,
                );
            }
            let is_generic = own
                .ty
                .contains(&|part| matches!(part, Type::Param(param) if source.signature.type_params.contains(param)));
            if is_generic { typer.infer(default, Some(&own.ty), scope) } else { typer.check(default, &own.ty, scope) }
        };

        let typed =
            self.with_fallback(|typer| check(typer, position - same_list.unwrap_or(0)), |typer| check(typer, position));
        self.variables.end_default();
        let mut value = typed?;
        let this = self
            .symbols
            .declaring_class(owner)
            .zip(operands.receiver.clone())
            .map(|(class, receiver)| self.as_instance_of(receiver, class).0);
        let values = earlier.iter().map(|param| param.variable).zip(operands.args.iter().cloned()).collect();
        Relocation { typer: self, types: &source.substitution, values, this }.expr(&mut value);
        let value = self.coerce(value, ty, site.scope)?;
        Ok(self.delay_if_by_name(param, value))
    }

    /// Evaluating it has no effect, cannot fail, and gives the same value at any time.
    pub(super) fn is_stable(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Literal(_) | ExprKind::This | ExprKind::Lambda(..) => true,
            ExprKind::Variable(variable) => !self.variables[*variable].mutable,
            ExprKind::New(args) => {
                args.is_empty()
                    && matches!(value.ty, Type::Class(class, _) if {
                        let symbol = self.symbols.class(class);
                        symbol.is_object || self.symbols.is_case(class) && symbol.syntax.body.is_empty()
                    })
            }
            ExprKind::Upcast(inner) => self.is_stable(inner),
            _ => false,
        }
    }

    /// Evaluates a value now, into a variable that takes its place. A stable value needs none.
    pub(in crate::typer) fn bind_to_temporary(
        &mut self,
        value: &mut Expr,
        statements: &mut Vec<Statement>,
    ) -> Option<VariableId> {
        if self.is_stable(value) {
            return None;
        }
        let variable = self.variables.generate("operand", value.ty.clone(), value.span);
        let read = self.variables.read(variable, value.span);
        statements.push(Statement::Let(variable, std::mem::replace(value, read)));
        Some(variable)
    }

    /// The temporary of a `@ghost` or `@erasable` parameter gets the same annotation.
    fn bind_argument(&mut self, param: &Parameter<'a>, value: &mut Expr, statements: &mut Vec<Statement>) {
        let parts = match &mut value.kind {
            ExprKind::Repeated(parts) => parts,
            _ => std::slice::from_mut(value),
        };
        for part in parts {
            let Some(temporary) = self.bind_to_temporary(part, statements) else { continue };
            let declared = self.variables[param.variable].annotations.clone();
            self.variables[temporary].annotations.inherit(&declared, &[Annotation::Ghost, Annotation::Erasable]);
        }
    }

    pub(super) fn bind_operands(&mut self, instance: &Instantiation<'a>, operands: &mut Operands) {
        if let Some(receiver) = &mut operands.receiver {
            self.bind_to_temporary(receiver, &mut operands.statements);
        }
        for (param, arg) in instance.signature.params().zip(&mut operands.args) {
            self.bind_argument(param, arg, &mut operands.statements);
        }
    }
}

/// Moves a default argument from its definition to a call.
struct Relocation<'t, 'a> {
    typer: &'t mut Typer<'a>,
    types: &'t Substitution,
    values: Vec<(VariableId, Expr)>,
    this: Option<Expr>,
}

impl Rewriter for Relocation<'_, '_> {
    fn expr(&mut self, expr: &mut Expr) {
        let replacement = match (&expr.kind, &expr.ty) {
            (ExprKind::Variable(read), _) => {
                self.values.iter().find(|(param, _)| param == read).map(|(_, value)| value)
            }
            (ExprKind::This, Type::Class(class, _)) => self
                .this
                .as_ref()
                .filter(|this| matches!(self.typer.constraints.follow(&this.ty), Type::Class(own, _) if own == class)),
            _ => None,
        };
        match replacement {
            Some(value) => *expr = value.clone(),
            None => walk_expr(self, expr),
        }
    }

    fn ty(&mut self, ty: &mut Type) {
        *ty = self.typer.solve(ty, Preference::Upper).with_params(self.types);
    }

    fn binder(&mut self, &mut variable: &mut VariableId) {
        let mut ty = self.typer.variables[variable].ty.clone();
        self.ty(&mut ty);
        self.typer.variables[variable].ty = ty;
    }
}
