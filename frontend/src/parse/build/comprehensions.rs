//! Turns `for` into calls of `map`, `flatMap`, `withFilter` and `foreach`, as Scala does.
//!
//! For example, `for (x <- xs if p(x)) yield f(x)` becomes `xs.withFilter(x => p(x)).map(x => f(x))`.

use ferritic_source::Located;

use super::{Built, SyntaxBuilder, required};
use crate::error::{SyntaxError, Unsupported};
use crate::limits;
use crate::parse::Dialect;
use crate::parse::concrete::ParseNode;
use crate::syntax::{
    ArgumentStyle, Arguments, Case, Destructure, Expr, ExprKind, Literal, MapPurpose, Modifiers, Name, Param, Pattern,
    PatternKind, Statement,
};
use crate::tree::FunctionKind;

/// `pattern <- source`
struct Generator {
    pattern: Pattern,
    source: Expr,
    /// It skips the items that do not match, as one with `case` does. Otherwise each must match.
    filters: bool,
}

enum Enumerator {
    Generator(Generator),
    Value(Pattern, Expr),
    Guard(Expr),
}

impl SyntaxBuilder<'_> {
    pub(super) fn comprehension(&mut self, node: &ParseNode) -> Built<Expr> {
        let mut steps = Vec::new();
        let enumerators: Vec<&ParseNode> = required(node, "enumerators")?.named_children().collect();
        for (at, enumerator) in enumerators.iter().enumerate() {
            let parts: Vec<&ParseNode> = enumerator.named_children().filter(|part| part.kind != "guard").collect();
            if let [pattern, value] = parts[..] {
                // A lone name is bound however it is spelt, unless it goes into the pattern of a value after it.
                let is_binder = matches!(pattern.kind, "identifier" | "operator_identifier")
                    && pattern.token.is_identifier()
                    && !enumerator.has("=")
                    && !enumerator.has("case")
                    && enumerators[at + 1..]
                        .iter()
                        .find(|next| next.has("=") || next.has("<-"))
                        .is_none_or(|next| next.has("<-"));
                let pattern = if is_binder { Pattern::variable(self.name(pattern)?) } else { self.pattern(pattern)? };
                let value = self.full_expression(value)?;
                steps.push(if enumerator.has("=") {
                    Enumerator::Value(pattern, value)
                } else {
                    let filters =
                        enumerator.has("case") || self.dialect == Dialect::Scala2 && filters_in_scala_2(&pattern);
                    Enumerator::Generator(Generator { pattern, source: value, filters })
                });
            }
            for guard in enumerator.named_children().filter(|part| part.kind == "guard") {
                steps.push(Enumerator::Guard(self.guard(guard)?));
            }
        }
        // Each step nests the rest, or what came before, in a call.
        if steps.len() > limits::NESTING {
            return Err(Located::new(node.span, SyntaxError::NestedTooDeeply));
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
        Generator { mut pattern, mut source, filters }: Generator,
        mut steps: std::vec::IntoIter<Enumerator>,
        body: Expr,
        yields: bool,
    ) -> Expr {
        if filters {
            (pattern, source) = with_case(pattern, source);
        } else if self.dialect == Dialect::Scala2 && !is_plain_binder(&pattern) {
            // The typer checks that a call of `withFilter` could not be noticed, and leaves it out.
            let method = Name::generated("withFilter", source.span);
            source = source.select(method);
        }
        if yields && !filters && steps.as_slice().is_empty() && yields_item(&pattern, &body) {
            return self.optional_map(MapPurpose::Identity, source, function(pattern, body));
        }
        loop {
            match steps.next() {
                None => return call(source, if yields { "map" } else { "foreach" }, function(pattern, body)),
                Some(Enumerator::Guard(guard)) => source = call(source, "withFilter", function(pattern.clone(), guard)),
                Some(Enumerator::Generator(inner)) => {
                    let rest = self.generate(inner, steps, body, yields);
                    return call(source, if yields { "flatMap" } else { "foreach" }, function(pattern, rest));
                }
                Some(Enumerator::Value(defined, value)) => {
                    let mut definitions = vec![(defined, value)];
                    while let [Enumerator::Value(..), ..] = steps.as_slice()
                        && let Some(Enumerator::Value(defined, value)) = steps.next()
                    {
                        definitions.push((defined, value));
                    }
                    let (all, pairing) = self.with_values(pattern, definitions);
                    pattern = all;
                    source = match steps.as_slice() {
                        [Enumerator::Guard(_), ..] => call(source, "map", pairing),
                        _ => self.optional_map(MapPurpose::Values, source, pairing),
                    };
                }
            }
        }
    }

    /// Scala 2 always makes the call.
    fn optional_map(&self, purpose: MapPurpose, source: Expr, function: Expr) -> Expr {
        if self.dialect == Dialect::Scala2 {
            return call(source, "map", function);
        }
        let span = source.span.to(function.span);
        let arguments = Arguments::positional(ArgumentStyle::Plain, vec![function]);
        Expr { kind: ExprKind::OptionalMap(purpose, Box::new(source), arguments), span }
    }

    /// `x <- xs; y = e; z = f` is `(x, y, z) <- xs.map { x => val y = e; (x, y, f) }`. This gives that pattern and that
    /// function.
    fn with_values(&mut self, item: Pattern, mut definitions: Vec<(Pattern, Expr)>) -> (Pattern, Expr) {
        let span = definitions[0].0.span.to(definitions[0].1.span);
        let (last, last_value) = definitions.pop().expect("there is a definition");
        let (bound, whole) = self.named(item.clone());
        let (mut patterns, mut values, mut statements) = (vec![item], vec![whole], Vec::new());
        for (defined, value) in definitions {
            let (pattern, whole) = self.named(defined.clone());
            let (modifiers, kind) = (Modifiers::default(), FunctionKind::Val);
            let destructure = Destructure { modifiers, kind, span: pattern.span, pattern, value };
            statements.push(Statement::Destructure(Box::new(destructure)));
            patterns.push(defined);
            values.push(whole);
        }
        patterns.push(last);
        values.push(last_value);
        statements.push(Statement::Expr(Expr { kind: ExprKind::Tuple(values), span }));
        let pairing = function(bound, Expr { kind: ExprKind::Block(statements), span });
        (Pattern { kind: PatternKind::Tuple(patterns), span }, pairing)
    }

    /// `x @ pattern` with a fresh `x`, and a use of that `x`.
    fn named(&mut self, pattern: Pattern) -> (Pattern, Expr) {
        let name = self.fresh_name("x", pattern.span);
        (Pattern { span: pattern.span, kind: PatternKind::Bind(name.clone(), Box::new(pattern)) }, Expr::name(name))
    }
}

fn is_plain_binder(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Bind(_, inner) => is_plain_binder(inner),
        other => matches!(other, PatternKind::Wildcard),
    }
}

/// Whether an item could fail to match. The type in `x: T <- xs` is that of a parameter, and no test.
fn filters_in_scala_2(pattern: &Pattern) -> bool {
    fn may_fail(pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Wildcard => false,
            PatternKind::Bind(_, inner) => may_fail(inner),
            PatternKind::Tuple(parts) => parts.iter().any(may_fail),
            _ => true,
        }
    }
    match &pattern.kind {
        PatternKind::Typed(_) => false,
        PatternKind::Bind(_, inner) => filters_in_scala_2(inner),
        _ => may_fail(pattern),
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

/// Whether the body of a `for` is `()`, or only repeats the pattern of the last generator.
fn yields_item(pattern: &Pattern, body: &Expr) -> bool {
    match (&pattern.kind, &body.kind) {
        (_, ExprKind::Literal(Literal::Unit)) => true,
        (_, ExprKind::Block(statements)) => {
            matches!(&statements[..], [Statement::Expr(only)] if yields_item(pattern, only))
        }
        (PatternKind::Bind(bound, _), ExprKind::Name(name)) => bound.text == name.text,
        (PatternKind::Tuple(patterns), ExprKind::Tuple(parts)) => {
            patterns.len() == parts.len() && patterns.iter().zip(parts).all(|(it, part)| yields_item(it, part))
        }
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
