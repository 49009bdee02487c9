//! Turns `for` into calls of `map`, `flatMap`, `withFilter` and `foreach`, as Scala does.
//!
//! For example, `for (x <- xs if p(x)) yield f(x)` becomes `xs.withFilter(x => p(x)).map(x => f(x))`.

use ferritic_source::Located;

use super::{Built, SyntaxBuilder, required};
use crate::error::{SyntaxError, Unsupported};
use crate::parse::concrete::ParseNode;
use crate::syntax::{ArgumentStyle, Arguments, Case, Expr, ExprKind, Literal, Name, Param, Pattern, PatternKind};

/// `pattern <- source`
struct Generator {
    pattern: Pattern,
    source: Expr,
    /// It starts with `case`, so it skips the items that fail even a test of their type.
    has_case: bool,
}

enum Enumerator {
    Generator(Generator),
    Value(Pattern, Expr),
    Guard(Expr),
}

impl SyntaxBuilder<'_> {
    pub(super) fn comprehension(&mut self, node: &ParseNode) -> Built<Expr> {
        let mut steps = Vec::new();
        for enumerator in required(node, "enumerators")?.named_children() {
            let parts: Vec<&ParseNode> = enumerator.named_children().filter(|part| part.kind != "guard").collect();
            if let [pattern, value] = parts[..] {
                let pattern = self.pattern(pattern)?;
                let value = self.full_expression(value)?;
                steps.push(if enumerator.has("=") {
                    Enumerator::Value(pattern, value)
                } else {
                    Enumerator::Generator(Generator { pattern, source: value, has_case: enumerator.has("case") })
                });
            }
            for guard in enumerator.named_children().filter(|part| part.kind == "guard") {
                steps.push(Enumerator::Guard(self.guard(guard)?));
            }
        }
        let body = self.full_expression(required(node, "body")?)?;
        if matches!(steps.first(), Some(Enumerator::Value(..))) {
            return Ok(Expr { kind: ExprKind::Unsupported(Unsupported::ForStartingWithDefinition), span: node.span });
        }
        let mut steps = steps.into_iter();
        let Some(Enumerator::Generator(first)) = steps.next() else {
            return Err(Located::new(node.span, SyntaxError::ForWithoutGenerator));
        };
        Ok(self.generate(first, steps, body, node.has("yield")))
    }

    /// The code for the generator `pattern <- source`, the `steps` after it, and the body.
    fn generate(
        &mut self,
        Generator { mut pattern, mut source, has_case }: Generator,
        mut steps: std::vec::IntoIter<Enumerator>,
        body: Expr,
        yields: bool,
    ) -> Expr {
        if has_case && !is_irrefutable(&pattern, has_case) {
            (pattern, source) = with_case(pattern, source);
        } else if !is_irrefutable(&pattern, has_case) {
            let span = pattern.span;
            let answer =
                |pattern, value| case(pattern, Expr { kind: ExprKind::Literal(Literal::Boolean(value)), span });
            let cases =
                vec![answer(pattern.clone(), true), answer(Pattern { kind: PatternKind::Wildcard, span }, false)];
            source = call(source, "withFilter", Expr { kind: ExprKind::Cases(cases), span });
        }
        loop {
            match steps.next() {
                None => return call(source, if yields { "map" } else { "foreach" }, function(pattern, body)),
                Some(Enumerator::Guard(guard)) => source = call(source, "withFilter", function(pattern.clone(), guard)),
                Some(Enumerator::Generator(inner)) => {
                    let rest = self.generate(inner, steps, body, yields);
                    return call(source, if yields { "flatMap" } else { "foreach" }, function(pattern, rest));
                }
                // `x <- xs; y = e` is `(x, y) <- xs.map(x => (x, e))`.
                Some(Enumerator::Value(defined, value)) => {
                    let span = defined.span.to(value.span);
                    let whole = self.fresh_name("x", pattern.span);
                    let pair = Expr { kind: ExprKind::Tuple(vec![Expr::name(whole.clone()), value]), span };
                    let bound = Pattern { kind: PatternKind::Bind(whole, Box::new(pattern.clone())), span };
                    source = call(source, "map", function(bound, pair));
                    pattern = Pattern { kind: PatternKind::Tuple(vec![pattern, defined]), span };
                }
            }
        }
    }
}

fn is_irrefutable(pattern: &Pattern, has_case: bool) -> bool {
    match &pattern.kind {
        PatternKind::Wildcard => true,
        PatternKind::Typed(_) => !has_case,
        PatternKind::Bind(_, inner) => is_irrefutable(inner, has_case),
        PatternKind::Tuple(parts) => parts.iter().all(|part| is_irrefutable(part, has_case)),
        _ => false,
    }
}

/// Turns `case p <- source` into `(a, b) <- source.withCase { case p => Some((a, b)); case _ => None() }`, where `a` and
/// `b` are the names that `p` binds. A function is verified for all arguments, so one that matched only `p` would fail.
fn with_case(pattern: Pattern, source: Expr) -> (Pattern, Expr) {
    let span = pattern.span;
    let names: Vec<Name> = pattern.binders().into_iter().cloned().collect();
    let (bound, value) = match &names[..] {
        [] => (PatternKind::Wildcard, ExprKind::Literal(Literal::Unit)),
        [name] => (Pattern::variable(name.clone()).kind, ExprKind::Name(name.clone())),
        _ => (
            PatternKind::Tuple(names.iter().cloned().map(Pattern::variable).collect()),
            ExprKind::Tuple(names.iter().cloned().map(Expr::name).collect()),
        ),
    };
    let option = |class: &str, values: Vec<Expr>| {
        let root = Expr::name(Name::new("_root_", span));
        let path = ["stainless", "lang", class].into_iter().fold(root, |path, name| path.select(Name::new(name, span)));
        path.apply(Arguments::positional(ArgumentStyle::Plain, values), span)
    };
    let cases = vec![
        case(pattern, option("Some", vec![Expr { kind: value, span }])),
        case(Pattern { kind: PatternKind::Wildcard, span }, option("None", Vec::new())),
    ];
    let method = Name::generated("withCase", source.span);
    let arguments = Arguments::positional(ArgumentStyle::Plain, vec![Expr { kind: ExprKind::Cases(cases), span }]);
    (Pattern { kind: bound, span }, source.select(method).apply(arguments, span))
}

fn case(pattern: Pattern, body: Expr) -> Case {
    Case { pattern, guard: None, body }
}

fn function(pattern: Pattern, body: Expr) -> Expr {
    let span = pattern.span.to(body.span);
    let kind = match pattern.kind {
        PatternKind::Bind(name, inner) if matches!(inner.kind, PatternKind::Wildcard) => {
            ExprKind::Lambda(vec![Param::new(name, None)], Box::new(body))
        }
        _ => ExprKind::Cases(vec![case(pattern, body)]),
    };
    Expr { kind, span }
}

fn call(receiver: Expr, method: &str, argument: Expr) -> Expr {
    let name = Name::new(method, receiver.span);
    let span = argument.span;
    receiver.select(name).apply(Arguments::positional(ArgumentStyle::Plain, vec![argument]), span)
}
