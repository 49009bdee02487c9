//! Turns `for` into calls of `map`, `flatMap`, `withFilter` and `foreach`, as Scala does.
//!
//! For example, `for (x <- xs if p(x)) yield f(x)` becomes `xs.withFilter(x => p(x)).map(x => f(x))`.

use ferritic_source::Located;

use super::{Built, SyntaxBuilder, required};
use crate::error::{SyntaxError, Unsupported};
use crate::parse::concrete::ParseNode;
use crate::syntax::{ArgumentStyle, Arguments, Case, Expr, ExprKind, Literal, Name, Param, Pattern, PatternKind};

enum Enumerator {
    Generator(Pattern, Expr),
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
                    Enumerator::Generator(pattern, value)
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
        let Some(Enumerator::Generator(pattern, source)) = steps.next() else {
            return Err(Located::new(node.span, SyntaxError::ForWithoutGenerator));
        };
        Ok(self.generate(pattern, source, steps, body, node.has("yield")))
    }

    /// The code for the generator `pattern <- source`, the `steps` after it, and the body.
    fn generate(
        &mut self,
        mut pattern: Pattern,
        mut source: Expr,
        mut steps: std::vec::IntoIter<Enumerator>,
        body: Expr,
        yields: bool,
    ) -> Expr {
        if !is_irrefutable(&pattern) {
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
                Some(Enumerator::Generator(inner, inner_source)) => {
                    let rest = self.generate(inner, inner_source, steps, body, yields);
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

fn is_irrefutable(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Wildcard | PatternKind::Typed(_) => true,
        PatternKind::Bind(_, inner) => is_irrefutable(inner),
        PatternKind::Tuple(parts) => parts.iter().all(is_irrefutable),
        _ => false,
    }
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
