//! Types a call of one chosen method or constructor.
//!
//! Each type argument that is not written starts as an unknown. A parameter list with no arguments is filled with
//! implicits or, if it is an ordinary one, makes the method into a function of that list.

use std::rc::Rc;

use ferritic_source::Span;

use super::arguments::Operands;
use super::{ArgumentList, CallArgument, Usage};
use crate::error::{CallError, TypeError, Unsupported};
use crate::syntax::{self, ArgumentStyle, Modifier};
use crate::tree::walk::plain;
use crate::tree::{
    Call, Expr, ExprKind, FunctionKind, Intrinsic, LibraryClass, Origin, Owner, SpecialFunction, Statement,
    Substitution, Type, VariableId,
};
use crate::typer::expressions::with_statements;
use crate::typer::symbols::{MethodSignature, ParameterList, Passing, ScopeId, TermSymbol};
use crate::typer::types::Decorations;
use crate::typer::{Site, Typed, Typer, error};

/// A method or constructor with types, known or not yet, for its type parameters and its class's.
pub struct Instantiation<'a> {
    pub term: TermSymbol,
    pub signature: Rc<MethodSignature<'a>>,
    /// Covers the type parameters of both the term and its class.
    pub substitution: Substitution,
    /// Those for the term's own type parameters.
    pub type_args: Vec<Type>,
}

/// Where the arguments of a parameter list come from.
#[derive(Clone, Copy, PartialEq)]
pub enum ListOrigin {
    /// The argument list at this position.
    Written(usize),
    Implicit,
    /// An empty list that was left out.
    Empty,
    /// The method becomes a function of this list.
    Missing,
}

/// How the parameter lists of one call get their arguments.
struct ListPlan<'p> {
    origins: &'p [ListOrigin],
    /// The parameters of the function literal for each missing list.
    lambda_params: &'p [Vec<VariableId>],
    result: &'p Type,
    /// What is expected of that result.
    expected: Option<&'p Type>,
}

/// Pairs parameter lists with argument lists, and tells how many of those it used.
pub fn list_origins(signature: &MethodSignature, written: &[ArgumentList]) -> (Vec<ListOrigin>, usize) {
    let mut used = 0;
    let origin = |list: &ParameterList| match written.get(used) {
        Some(next) if !list.syntax.using || next.style == ArgumentStyle::Using => {
            used += 1;
            ListOrigin::Written(used - 1)
        }
        _ if list.syntax.implicit => ListOrigin::Implicit,
        _ if list.params.is_empty() => ListOrigin::Empty,
        _ => ListOrigin::Missing,
    };
    (signature.lists.iter().map(origin).collect(), used)
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn term_signature(&mut self, term: TermSymbol) -> Typed<Option<Rc<MethodSignature<'a>>>> {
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
    pub(in crate::typer) fn receiver_substitution(
        &mut self,
        term: TermSymbol,
        receiver: Option<&Type>,
    ) -> Substitution {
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
                // In `x.f[B]`, the type parameters before the `def` of an extension are not written.
                let unwritten = if usage.is_extension_call { syntax.extension.unwrap_or(0) } else { 0 };
                // Nor are those that stand for wildcards, which follow them.
                let rest = syntax.type_params[unwritten..].iter();
                rest.skip_while(|param| param.is_wildcard()).count()
            }
            TermSymbol::Constructor(class) | TermSymbol::Copy(class) => {
                self.symbols.class(class).syntax.type_params.len()
            }
            _ => 0,
        }
    }

    /// Instantiates the term with the type arguments that the usage writes, if it writes any.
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
                let params = self.term_signature(term)?.map(|it| it.type_params.clone()).unwrap_or_default();
                for (position, ty) in (params.len().saturating_sub(arity)..).zip(written) {
                    let decorated = self.written_type(ty, usage.site.scope, Decorations::Keep(None))?;
                    if let Some(&param) = params.get(position) {
                        self.note_call_argument(term, param, &decorated, ty.span, usage.site.span);
                    }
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
        if usage.is_super && self.is_abstract(term) && !self.is_in_abstract_override(term, usage.site.scope) {
            return error(
                usage.site.span,
                CallError::AbstractSuperCall { method: self.symbols.term_name(term).to_string() },
            );
        }
        if let Some(special) = self.special_form(term, usage)? {
            return Ok(special);
        }
        match self.with_evidence_left_out(term, usage)? {
            Some(later_reading) => self.with_fallback(
                |typer| typer.call_as_written(term, receiver.clone(), usage),
                |typer| typer.call_as_written(term, receiver.clone(), &later_reading),
            ),
            None => self.call_as_written(term, receiver, usage),
        }
    }

    /// Since Scala 3.6 only a `using` list gives the evidence for context bounds, and a plain list in its place is for
    /// the result. This is that reading of a usage, if it is another one than Scala 3.4's.
    fn with_evidence_left_out(&mut self, term: TermSymbol, usage: &Usage<'a>) -> Typed<Option<Usage<'a>>> {
        let Some(signature) = self.term_signature(term)? else { return Ok(None) };
        let is_evidence = |list: &&ParameterList| {
            let is_generated = |param: &syntax::Param| param.name.origin == Origin::Generated;
            list.syntax.implicit && list.syntax.params.iter().all(is_generated)
        };
        if signature.lists.last().filter(is_evidence).is_none() || self.files.is_scala_2(usage.site.span) {
            return Ok(None);
        }
        let Some(&ListOrigin::Written(at)) = list_origins(&signature, &usage.lists).0.last() else { return Ok(None) };
        let ArgumentList { style, span, .. } = usage.lists[at];
        Ok((style != ArgumentStyle::Using).then(|| {
            let mut later = usage.clone();
            let span = Span { end: span.start, ..span };
            later.lists.insert(at, ArgumentList { style: ArgumentStyle::Using, args: Vec::new(), span });
            later
        }))
    }

    fn call_as_written(&mut self, term: TermSymbol, receiver: Option<Expr>, usage: &Usage<'a>) -> Typed<Expr> {
        if let Some(receiver) = &receiver {
            self.check_builder(term, receiver, usage.site)?;
        }
        let instance = self.instantiate_for(term, receiver.as_ref().map(|receiver| &receiver.ty), usage)?;
        let mut built = self.call_instance(instance, receiver, usage)?;
        if let TermSymbol::Constructor(class) = term {
            built.use_first(self.holder_of_implicit_class(class).as_slice());
        }
        Ok(match term {
            TermSymbol::Constructor(class) | TermSymbol::Copy(class) if self.symbols.is_enum_case(class) => {
                self.as_enum(built, class, usage)
            }
            _ => built,
        })
    }

    /// Whether the scope is in an `abstract override` of the member, whose `super` is found when its trait is mixed in.
    fn is_in_abstract_override(&mut self, member: TermSymbol, scope: ScopeId) -> bool {
        let mut enclosing = self.scopes.outwards(scope).filter_map(|scope| self.scopes[scope].function);
        let method = enclosing.find(|&function| self.symbols.function(function).owner != Owner::Local);
        drop(enclosing);
        method.is_some_and(|method| {
            self.symbols.function(method).syntax.modifiers.has(Modifier::Abstract)
                && self.overridden(method).is_ok_and(|overridden| overridden.contains(&member))
        })
    }

    /// Types the call, and applies its result to any argument lists that are left over.
    pub(super) fn call_instance(
        &mut self,
        instance: Instantiation<'a>,
        receiver: Option<Expr>,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let term = instance.term;
        let signature = instance.signature.clone();
        let result = self.instance_result(&instance)?;
        let (origins, used) = self.assign_lists(&instance, &result, usage)?;
        let used = used.max(usize::from(self.takes_inherited_parentheses(&instance, usage)));
        let is_whole_usage = used == usage.lists.len();
        let span = match usage.lists[..used].iter().map(|list| list.span).reduce(Span::to) {
            Some(own_lists) if !is_whole_usage => own_lists,
            _ => usage.site.span,
        };
        let site = Site { span, ..usage.site };

        // Each missing list makes the call the body of one more function literal.
        let mut expected = usage.expected.clone();
        let mut lambda_params: Vec<Vec<VariableId>> = Vec::new();
        for (list, origin) in signature.lists.iter().zip(&origins) {
            if *origin == ListOrigin::Missing {
                let (params, expected_of_body) = self.eta_parameters(list, &instance, expected.as_ref(), usage)?;
                lambda_params.push(params);
                expected = expected_of_body;
            }
        }

        let type_args_are_for_result = usage.type_args.is_some() && self.written_arity(term, usage) == 0;
        let bound = expected.as_ref().filter(|_| is_whole_usage && !type_args_are_for_result);
        self.settle_foreign_arguments(&instance, &result, bound, span)?;
        self.expect_declared_bounds(&instance)?;
        let plan = ListPlan { origins: &origins, lambda_params: &lambda_params, result: &result, expected: bound };
        let object = self.object_of_call(term, receiver.as_ref(), span);
        let receiver = self.receiver_operand(term, receiver)?;
        let mut operands = Operands { statements: Vec::new(), receiver, args: Vec::new(), object };
        let before_lambdas = self.pass_lists(&instance, &plan, &usage.lists, &mut operands, site)?;
        self.refuse_unread_argument(&instance, span)?;
        if let TermSymbol::Function(function) = term {
            self.pass_on_inexactness(function, &instance.substitution)?;
        }
        let Operands { mut statements, receiver, args, object } = operands;
        let mut call = match term {
            TermSymbol::Function(function) => {
                let receiver = receiver.map(Box::new);
                let call = Call { function, receiver, is_super: usage.is_super, type_args: instance.type_args, args };
                self.finish_call(call, result, site)?
            }
            _ => {
                // A `copy` that replaces every field has no use for its receiver, which is evaluated all the same.
                statements.extend(receiver.filter(|receiver| !self.is_path(receiver)).map(Statement::Expr));
                Expr::of(ExprKind::New(args), result, span)
            }
        };
        call.use_first(&object.used());

        let mut value = with_statements(statements, call);
        if !lambda_params.is_empty()
            && let Some(expected) = expected
        {
            value = self.coerce(value, &expected, site.scope)?;
        }
        if usage.as_function && signature.lists.is_empty() {
            lambda_params.push(Vec::new());
        }
        for params in lambda_params.into_iter().rev() {
            value = self.lambda_of(params, value, span);
        }
        let type_args = if type_args_are_for_result { usage.type_args } else { None };
        self.apply_value(with_statements(before_lambdas, value), &Usage { type_args, ..usage.after(used) })
    }

    /// An override of Java's `toString()` or `hashCode()` may be called with `()`, though it is written without.
    fn takes_inherited_parentheses(&self, instance: &Instantiation<'a>, usage: &Usage<'a>) -> bool {
        instance.signature.lists.is_empty()
            && usage.lists.first().is_some_and(|list| list.args.is_empty())
            && matches!(self.symbols.term_name(instance.term), "toString" | "hashCode")
    }

    /// Where each parameter list gets its arguments, and how many of the usage's lists the call takes.
    fn assign_lists(
        &mut self,
        instance: &Instantiation<'a>,
        result: &Type,
        usage: &Usage<'a>,
    ) -> Typed<(Vec<ListOrigin>, usize)> {
        let (mut origins, mut used) = list_origins(&instance.signature, &usage.lists);
        // Where a `() => T` is wanted, `f` stands for `() => f()` and not for `f()`.
        // A method that gives a function itself is called, if only that can have the type.
        let thunk = self.expected_function(usage.expected.as_ref()).filter(|(params, _)| params.is_empty());
        let wants_thunk = thunk.is_some_and(|(_, wanted)| {
            !matches!(self.resolve_head(result), Type::Function(..))
                || self.resolve_head(&wanted) == Type::Unit
                || self.dry_run(|typer| typer.is_subtype(result, &wanted))
        });
        if usage.as_function || wants_thunk {
            for origin in origins.iter_mut().filter(|origin| **origin == ListOrigin::Empty) {
                *origin = ListOrigin::Missing;
            }
        }
        // A constructor, or a library method that has `()` in some versions of Stainless, may take an extra empty list.
        let is_lenient = match instance.term {
            TermSymbol::Function(function) => self.files.is_embedded(self.symbols.function(function).syntax.span.file),
            _ => true,
        };
        let result_takes_arguments = matches!(self.resolve_head(result), Type::Function(..) | Type::Param(_));
        let next_is_empty = usage.lists.get(used).is_some_and(|list| list.args.is_empty());
        if is_lenient && !result_takes_arguments && used == usage.receiver_lists() && next_is_empty {
            used += 1;
        }
        // The library's primitives need none of the evidence that their counterparts on the JVM take.
        if let Some(evidence) = usage.lists.get(used)
            && evidence.style == ArgumentStyle::Using
            && self.intrinsic(instance.term).is_some()
        {
            for arg in &evidence.args {
                self.infer_argument(&arg.value, None, usage.site)?;
            }
            used += 1;
        }
        Ok((origins, used))
    }

    /// Fills `operands` from every parameter list. If some list is missing, it gives the statements that must run
    /// once, before the function literal is made, and leaves in `operands` those that run at each call.
    fn pass_lists(
        &mut self,
        instance: &Instantiation<'a>,
        plan: &ListPlan,
        written: &[ArgumentList<'a>],
        operands: &mut Operands,
        site: Site,
    ) -> Typed<Vec<Statement>> {
        let mut before_lambdas = None;
        let mut lambda_params = plan.lambda_params.iter();
        let widenings = self.definition.widenings();
        // The lists before the last written one are typed with no regard to the expected type. So `foldLeft(0)(_ + _)`
        // adds `Int`s even where a `BigInt` is expected, and only the sum is converted.
        let last_written = plan.origins.iter().rposition(|origin| matches!(origin, ListOrigin::Written(_)));
        if last_written.is_none() {
            self.bound_result(plan);
        }
        for (position, (list, origin)) in instance.signature.lists.iter().zip(plan.origins).enumerate() {
            if Some(position) == last_written {
                self.bound_result(plan);
            }
            match *origin {
                ListOrigin::Written(at) => {
                    self.pass_arguments(instance, list, &written[at], operands, site)?;
                    // Scala 2 settles what a list bounds before it looks at the next.
                    if Some(position) != last_written
                        && self.files.is_scala_2(site.span)
                        && self.is_users_term(instance.term)
                    {
                        for arg in &instance.type_args {
                            self.solve_head_if_bounded(arg);
                        }
                    }
                }
                ListOrigin::Implicit => {
                    if !instance.type_args.is_empty() {
                        self.definition.rely_on_widenings_since(widenings);
                    }
                    self.pass_implicits(instance, list, operands, site)?;
                }
                ListOrigin::Empty => {}
                ListOrigin::Missing => {
                    self.bind_operands(instance, operands);
                    if before_lambdas.is_none() {
                        before_lambdas = Some(std::mem::take(&mut operands.statements));
                    }
                    let params = lambda_params.next().expect("each missing list has its parameters");
                    let args = params.iter().map(|&param| CallArgument::typed(self.variables.read(param, site.span)));
                    let args = ArgumentList { style: ArgumentStyle::Plain, args: args.collect(), span: site.span };
                    self.pass_arguments(instance, list, &args, operands, site)?;
                }
            }
        }
        Ok(before_lambdas.unwrap_or_default())
    }

    /// Bounds the type arguments by the expected type, if they allow that. A mismatch is converted or reported later.
    fn bound_result(&mut self, plan: &ListPlan) {
        if let Some(expected) = plan.expected
            && self.constraints.is_informative(expected)
            && self.resolve_head(expected) != Type::Unit
        {
            let shape = self.expected_shape(expected);
            self.is_subtype(plan.result, &shape);
        }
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
        let wanted = self.expected_function_or_method(expected);
        let is_other_type = wanted.is_none()
            && expected
                .is_some_and(|ty| !self.constraints.is_open(ty) && !matches!(self.resolve_head(ty), Type::Class(..)));
        if is_other_type && !usage.as_function || list.params.iter().any(|param| param.passing == Passing::Repeated) {
            return error(
                span,
                CallError::MissingArgumentList { method: self.symbols.term_name(instance.term).to_string() },
            );
        }
        // scalac's function would take that parameter by name too.
        if wanted.is_none() && list.params.iter().any(|param| param.passing == Passing::ByName) {
            return error(span, Unsupported::ByNameFunction);
        }
        let (hints, result) = wanted.filter(|(hints, _)| hints.len() == list.params.len()).unzip();
        let mut params = Vec::new();
        for (at, param) in list.params.iter().enumerate() {
            let own = param.ty.with_params(&instance.substitution);
            let hint = hints
                .as_ref()
                .map(|hints| hints[at].clone())
                .filter(|hint| self.guess_from_parameter(hint, &own) || !self.constraints.is_open(hint));
            params.push(self.variables.generate(&param.syntax.name.text, hint.unwrap_or(own), span));
        }
        Ok((params, result))
    }

    /// The receiver as the tree has it. A member of a namespace has none, so its receiver must be safe to drop.
    fn receiver_operand(&mut self, term: TermSymbol, receiver: Option<Expr>) -> Typed<Option<Expr>> {
        let Some(receiver) = receiver else { return Ok(None) };
        match self.symbols.declaring_class(term) {
            Some(class) => Ok(Some(self.as_instance_of(receiver, class).0)),
            None if self.is_path(&receiver) => Ok(None),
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
        // Scala gives the keys of a map the type `Iterable`, and the library that of the set which they are.
        if definition.name.text == "keys"
            && self.files.is_embedded(definition.span.file)
            && self.is_a(&ty, LibraryClass::Set)
        {
            self.note_inexact(&ty);
        }
        if self.files.is_embedded(definition.span.file) && !self.files.is_embedded(site.span.file) {
            self.note_inexact_collections(&ty);
        }
        match self.intrinsic(TermSymbol::Function(call.function)) {
            Some(intrinsic) => self.intrinsic_call(intrinsic, call, ty, site),
            None if self.follows_filter(&call) => self.with_filter_inside(call, &ty, site),
            None => Ok(Expr::of(ExprKind::Call(call), ty, site.span)),
        }
    }
}
