//! Moves the guards of a `for`, and the cases of a `collect`, into the function that a collection's method gets.
//!
//! `xs.withFilter(p).map(f)` becomes `xs.mapOption(x => if (p(x)) Some(f(x)) else None)`. So `f` is checked only for the
//! elements that pass, and the two run in turns, as they do on the JVM.

use ferritic_source::Span;

use super::{ArgumentList, ArgumentValue, CallArgument};
use crate::error::Unsupported;
use crate::syntax::{self, ExprKind as Syntax};
use crate::tree::{
    Call, Case, Expr, ExprKind, Intrinsic, LibraryClass, Pattern, PatternKind, Statement, SyntaxForm, Type,
};
use crate::typer::expressions::with_statements;
use crate::typer::symbols::{ParameterList, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

/// A call of a collection's method with one function, with the calls of `withFilter` before it taken apart.
pub(super) struct Traversal {
    pub source: Expr,
    /// In the order in which they run.
    pub guards: Vec<Expr>,
    pub function: Expr,
    /// Its scope sees the library's private members.
    pub site: Site,
}

impl Typer<'_> {
    pub(in crate::typer) fn is_filter(&mut self, call: &Call) -> bool {
        self.intrinsic(TermSymbol::Function(call.function)) == Some(Intrinsic::Syntax(SyntaxForm::WithFilter))
    }

    pub(super) fn follows_filter(&mut self, call: &Call) -> bool {
        let symbol = self.symbols.function(call.function);
        self.files.is_embedded(symbol.syntax.span.file)
            && matches!(symbol.syntax.name.text.as_str(), "map" | "flatMap")
            && matches!(call.receiver.as_deref().or(call.args.first()).map(without_upcasts),
                Some(Expr { kind: ExprKind::Call(inner), .. }) if self.is_filter(inner))
    }

    pub(super) fn traversal(&mut self, call: Call, site: Site) -> Traversal {
        let site = Site { scope: self.symbols.function(call.function).outer, ..site };
        let (mut source, function) = subject_and_function(call);
        let mut guards = Vec::new();
        while let ExprKind::Call(inner) = &source.kind
            && self.is_filter(inner)
        {
            let guard;
            (source, guard) = subject_and_function(inner.clone());
            guards.insert(0, guard);
        }
        Traversal { source, guards, function, site }
    }

    /// Evaluates the operands of a traversal in their order, other than function literals.
    pub(super) fn bind_traversal(&mut self, traversal: &mut Traversal) -> Vec<Statement> {
        let mut statements = Vec::new();
        let Traversal { source, guards, function, .. } = traversal;
        if !guards.iter().chain([&*function]).all(|it| self.is_stable(it)) {
            for operand in [source].into_iter().chain(guards).chain([function]) {
                self.bind_to_temporary(operand, &mut statements);
            }
        }
        statements
    }

    pub(super) fn with_filter_inside(&mut self, call: Call, ty: &Type, site: Site) -> Typed<Expr> {
        let is_flat = self.symbols.term_name(TermSymbol::Function(call.function)) == "flatMap";
        let mut traversal = self.traversal(call, site);
        let statements = self.bind_traversal(&mut traversal);
        let Traversal { source, guards, function, site: inside } = traversal;
        let (element, _) = self.function_parts(&function);
        let variable = self.variables.generate("element", element, function.span);
        let element = self.variables.read(variable, function.span);
        let mut kept = self.applied(function, element.clone());
        if !is_flat {
            kept = self.some(kept);
        }
        let none = self.none(site.span);
        let skipped = self.coerce(none, &kept.ty, inside.scope)?;
        let body = self.guarded(guards, &element, kept, &skipped);
        let function = self.lambda_of(vec![variable], body, site.span);
        let name = if is_flat { "flatMap" } else { "mapOption" };
        let result = self.call_method(source, name, Some(vec![CallArgument::typed(function)]), inside)?;
        Ok(with_statements(statements, self.coerce(result, ty, inside.scope)?))
    }

    /// scalac takes a function as defined everywhere unless its body is written as a bare `match`. The tree does not
    /// show an ascription around one, so this goes by the syntax.
    pub(super) fn refuse_total_function(
        &mut self,
        term: TermSymbol,
        params: &ParameterList,
        list: &ArgumentList,
    ) -> Typed<()> {
        if let ([param], [CallArgument { value, .. }]) = (&params.params[..], &list.args[..])
            && matches!(param.ty, Type::Function(..))
            && self.intrinsic(term) == Some(Intrinsic::Syntax(SyntaxForm::Collect))
            && !matches!(value, ArgumentValue::Written(function) if is_written_as_cases(function))
        {
            return error(list.span, Unsupported::CollectWithoutCases);
        }
        Ok(())
    }

    /// `xs.collect { case p => e }` is `xs.mapOption { case p => Some(e); case _ => None }`.
    pub(super) fn collect(&mut self, call: Call, ty: &Type, site: Site) -> Typed<Expr> {
        let is_first = self.symbols.term_name(TermSymbol::Function(call.function)) == "collectFirst";
        let Traversal { source, guards, function, site: inside } = self.traversal(call, site);
        let (_, result) = self.function_parts(&function);
        let span = function.span;
        let ExprKind::Lambda(params, body) = without_upcasts(&function).kind.clone() else {
            return error(span, Unsupported::CollectWithoutCases);
        };
        let mut body = without_upcasts(&body);
        while let ExprKind::Block(statements, last) = &body.kind
            && statements.is_empty()
        {
            body = without_upcasts(last);
        }
        let (ExprKind::Match(scrutinee, mut cases), true) = (body.kind.clone(), guards.is_empty()) else {
            return error(span, Unsupported::CollectWithoutCases);
        };
        for case in &mut cases {
            let value = self.upcast(case.body.take_out(), &result);
            case.body = self.some(value);
        }
        let option = self.library_type(LibraryClass::Option, &result);
        let pattern = Pattern { kind: PatternKind::Wildcard, ty: scrutinee.ty.clone(), span };
        cases.push(Case { pattern, guard: None, body: self.none(span).wrapped(ExprKind::Upcast, option.clone()) });
        let function = self.lambda_of(params, Expr::of(ExprKind::Match(scrutinee, cases), option, body.span), span);
        let name = if is_first { "firstOption" } else { "mapOption" };
        let collected = self.call_method(source, name, Some(vec![CallArgument::typed(function)]), inside)?;
        self.coerce(collected, ty, inside.scope)
    }

    /// Runs `kept` if the element passes all the guards.
    pub(super) fn guarded(&mut self, guards: Vec<Expr>, element: &Expr, kept: Expr, skipped: &Expr) -> Expr {
        guards.into_iter().rev().fold(kept, |kept, guard| {
            let (ty, span) = (kept.ty.clone(), kept.span);
            let test = self.applied(guard, element.clone());
            Expr::of(ExprKind::If(Box::new(test), Box::new(kept), Box::new(skipped.clone())), ty, span)
        })
    }

    /// The body of a function literal takes the place of its application, so it may write to variables and `return`.
    pub(super) fn applied(&mut self, function: Expr, argument: Expr) -> Expr {
        let (taken, result) = self.function_parts(&function);
        let argument = self.upcast(argument, &taken);
        if let ExprKind::Lambda(params, body) = &without_upcasts(&function).kind {
            let own = self.variables.read(params[0], argument.span).ty;
            let bound = Statement::Let(params[0], self.upcast(argument, &own));
            let body = Box::new(self.upcast(Expr::clone(body), &result));
            return Expr::of(ExprKind::Block(vec![bound], body), result, function.span);
        }
        function.wrapped(|function| ExprKind::Apply(function, vec![argument]), result)
    }

    /// The parameter and the result.
    fn function_parts(&mut self, function: &Expr) -> (Type, Type) {
        let Type::Function(mut params, result) = self.resolve_head(&function.ty) else {
            unreachable!("the library declares a function")
        };
        (params.remove(0), *result)
    }

    fn some(&mut self, value: Expr) -> Expr {
        let (ty, span) = (value.ty.clone(), value.span);
        let built = Expr::of(ExprKind::New(vec![value]), self.library_type(LibraryClass::Some, &ty), span);
        built.wrapped(ExprKind::Upcast, self.library_type(LibraryClass::Option, &ty))
    }

    fn none(&mut self, span: Span) -> Expr {
        Expr::of(ExprKind::New(Vec::new()), Type::Class(self.library_class(LibraryClass::None), Vec::new()), span)
    }
}

/// The collection, at its own type, is the receiver of a method or the first argument of an extension.
fn subject_and_function(mut call: Call) -> (Expr, Expr) {
    let function = call.args.pop().expect("the library declares a function");
    let subject = call.receiver.map_or_else(|| call.args.remove(0), |receiver| *receiver);
    (if let ExprKind::Upcast(own) = subject.kind { *own } else { subject }, function)
}

fn is_written_as_cases(function: &syntax::Expr) -> bool {
    match &without_braces(function).kind {
        Syntax::Cases(_) => true,
        Syntax::Lambda(_, body) => matches!(without_braces(body).kind, Syntax::Match(..)),
        _ => false,
    }
}

fn without_braces(mut code: &syntax::Expr) -> &syntax::Expr {
    while let Syntax::Block(statements) = &code.kind
        && let [syntax::Statement::Expr(only)] = &statements[..]
    {
        code = only;
    }
    code
}

fn without_upcasts(mut value: &Expr) -> &Expr {
    while let ExprKind::Upcast(inner) = &value.kind {
        value = inner;
    }
    value
}
