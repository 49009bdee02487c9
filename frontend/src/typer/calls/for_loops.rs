//! Turns `foreach`, and so a `for` with no `yield`, into a `while` loop that has its own measure and invariants.
//!
//! The loop has a *cursor*: the next number of a range, the next index of an array or a string, or else the list of the
//! elements that are left. The body knows which values the cursor can have, and so which elements it can get.

use ferritic_source::Span;
use num_bigint::BigInt;

use super::CallArgument;
use super::filters::Traversal;
use crate::error::{ExpressionError, TypeError};
use crate::tree::{
    Call, Expr, ExprKind, LibraryClass, LibraryFunction, Literal, Operator, Statement, SyntaxForm, Type, VariableId,
};
use crate::typer::expressions::with_statements;
use crate::typer::symbols::TermSymbol;
use crate::typer::{Site, Typed, Typer, error};

/// How a loop goes through its elements. Each expression may read the cursor.
struct Walk {
    cursor: VariableId,
    first: Expr,
    has_more: Expr,
    element: Expr,
    next: Expr,
    measure: Expr,
    invariants: Vec<Expr>,
}

/// The numbers from `start` towards `end`.
struct Bounds {
    start: Expr,
    end: Expr,
    step: Expr,
    is_inclusive: Expr,
}

impl Typer<'_> {
    pub(super) fn for_loop(&mut self, call: Call, site: Site) -> Typed<Expr> {
        let mut traversal = self.traversal(call, site);
        let mut statements = self.bind_traversal(&mut traversal);
        let Traversal { mut source, guards, function, site: inside } = traversal;
        let (span, ty) = (site.span, self.widen(&source.ty));
        let head = Site { span: source.span, ..inside };
        let mut unchanged = None;
        let mut walk = if self.is_a(&ty, LibraryClass::Range) {
            let bounds = self.range_bounds(source, &mut statements, head)?;
            self.walk_numbers(bounds)
        } else if ty == Type::String || self.is_array(&ty) {
            self.bind_to_temporary(&mut source, &mut statements);
            self.walk_indices(source, &mut statements, head)?
        } else {
            let is_view = self.is_a(&ty, LibraryClass::View) || self.is_a(&ty, LibraryClass::KeyView);
            let collection = match &mut source.kind {
                ExprKind::Call(Call { receiver: Some(viewed), .. }) if is_view => viewed,
                _ => &mut source,
            };
            if self.is_a(&collection.ty, LibraryClass::MutableCollection) {
                self.bind_to_temporary(collection, &mut statements);
                unchanged = Some(self.is_unchanged(collection, &mut statements, head)?);
            }
            self.walk_list(source, &mut statements, head)?
        };

        let variable = self.variables.generate("element", walk.element.ty.clone(), head.span);
        let element = self.variables.read(variable, head.span);
        let action = Statement::Expr(self.applied(function, element.clone()));
        let action =
            self.guarded(guards, &element, with_statements(vec![action], Expr::unit_at(span)), &Expr::unit_at(span));
        let mut round = vec![
            Statement::Expr(Expr::of(ExprKind::Decreases(vec![walk.measure]), Type::Unit, head.span)),
            Statement::Let(variable, walk.element),
            Statement::Expr(action),
        ];
        // Going on after a change of the collection throws on the JVM, or skips elements.
        walk.invariants.extend(unchanged);
        let target = Box::new(self.variables.read(walk.cursor, head.span));
        round.push(Statement::Expr(Expr::of(ExprKind::Assign(target, Box::new(walk.next)), Type::Unit, head.span)));
        let looping = ExprKind::While {
            condition: Box::new(walk.has_more),
            body: Box::new(Expr::of(ExprKind::Block(round, Box::new(Expr::unit_at(span))), Type::Unit, span)),
            invariants: walk.invariants,
            opaque: false,
        };
        statements.push(Statement::Let(walk.cursor, walk.first));
        Ok(Expr::of(ExprKind::Block(statements, Box::new(Expr::of(looping, Type::Unit, span))), Type::Unit, span))
    }

    /// Adds an invariant to a loop, or with `None` makes it opaque. An invariant that is a function gets the cursor.
    pub(super) fn add_loop_clause(&mut self, code: &mut Expr, invariant: Option<Expr>, site: Site) -> Typed<()> {
        let clause = if invariant.is_some() { SyntaxForm::Invariant } else { SyntaxForm::Opaque };
        let (cursor, looping) = match &mut code.kind {
            ExprKind::Block(statements, last) if last.span == code.span => match statements.last() {
                Some(&Statement::Let(cursor, _)) => (Some(cursor), &mut **last),
                _ => (None, &mut **last),
            },
            _ => (None, code),
        };
        let ExprKind::While { invariants, opaque, .. } = &mut looping.kind else {
            return error(site.span, ExpressionError::ClauseWithoutLoop { clause });
        };
        let Some(invariant) = invariant else {
            *opaque = true;
            return Ok(());
        };
        let Type::Function(taken, _) = self.resolve_head(&invariant.ty) else {
            invariants.push(invariant);
            return Ok(());
        };
        let Some(cursor) = cursor else { return error(invariant.span, ExpressionError::InvariantOfCursor) };
        let mut cursor = self.variables.read(cursor, Span { end: invariant.span.start, ..invariant.span });
        if cursor.ty == Type::LONG {
            cursor = self.convert(cursor, &Type::INT);
        }
        if !self.is_subtype(&cursor.ty, &taken[0]) {
            let (expected, found) = (self.show(&cursor.ty), self.show(&taken[0]));
            return error(invariant.span, TypeError::Mismatch { expected, found });
        }
        let invariant = self.as_lambda(invariant);
        invariants.push(self.applied(invariant, cursor));
        Ok(())
    }

    /// Where the range is written in place, its bounds are taken as they stand, and no range is built.
    fn range_bounds(&mut self, mut range: Expr, statements: &mut Vec<Statement>, site: Site) -> Typed<Bounds> {
        if let Some(mut bounds) = self.written_bounds(&range) {
            self.bind_to_temporary(&mut bounds.start, statements);
            self.bind_to_temporary(&mut bounds.end, statements);
            return Ok(bounds);
        }
        if let ExprKind::Call(call) = &range.kind
            && let term = TermSymbol::Function(call.function)
            && self.symbols.term_name(term) == "indices"
            && !self.is_users_term(term)
            && let Some(indexed) = call.receiver.as_deref().or(call.args.first())
        {
            return self.index_bounds(indexed.clone(), statements, site);
        }
        self.bind_to_temporary(&mut range, statements);
        let mut part = |name| self.call_method(range.clone(), name, None, site);
        Ok(Bounds { start: part("start")?, end: part("end")?, step: part("step")?, is_inclusive: part("isInclusive")? })
    }

    fn index_bounds(&mut self, indexed: Expr, statements: &mut Vec<Statement>, site: Site) -> Typed<Bounds> {
        let mut end = self.call_method(indexed, "length", None, site)?;
        self.bind_to_temporary(&mut end, statements);
        let [start, step] = [0, 1].map(|number| integer(number, Type::INT, site.span));
        Ok(Bounds { start, end, step, is_inclusive: Expr::boolean_at(false, site.span) })
    }

    /// `a until b` or `a to b`, perhaps with a `by` and a literal.
    fn written_bounds(&self, range: &Expr) -> Option<Bounds> {
        let ExprKind::Call(call) = &range.kind else { return None };
        if self.is_users_term(TermSymbol::Function(call.function)) {
            return None;
        }
        match (self.symbols.term_name(TermSymbol::Function(call.function)), &call.receiver, &call.args[..]) {
            (name @ ("until" | "to"), None, [start, end]) => Some(Bounds {
                start: start.clone(),
                end: end.clone(),
                step: integer(1, Type::INT, range.span),
                is_inclusive: Expr::boolean_at(name == "to", range.span),
            }),
            ("by", Some(inner), [step]) if constant(step).is_some_and(|step| step != 0) => {
                Some(Bounds { step: step.clone(), ..self.written_bounds(inner)? })
            }
            _ => None,
        }
    }

    /// The cursor is a `Long` unless it is sure to fit an `Int` after the last step too.
    fn walk_numbers(&mut self, Bounds { start, end, step, is_inclusive }: Bounds) -> Walk {
        let span = start.span.to(end.span);
        let known_step = constant(&step);
        let is_unit = matches!(known_step, Some(1 | -1));
        let fits = is_unit && matches!(is_inclusive.kind, ExprKind::Literal(Literal::Boolean(false)));
        let ty = if fits { Type::INT } else { Type::LONG };
        let [start, end, step] = [start, end, step].map(|part| Expr { span, ..self.convert(part, &ty) });
        let (cursor, at) = self.cursor(ty.clone(), span);
        let ascends = known_step.map_or_else(
            || test(Operator::Less, &integer(0, ty.clone(), span), &step),
            |step| Expr::boolean_at(step > 0, span),
        );
        let in_order = |operator, first: &Expr, second: &Expr| {
            choice(&ascends, test(operator, first, second), test(operator, second, first))
        };
        let has_more =
            choice(&is_inclusive, in_order(Operator::LessEqual, &at, &end), in_order(Operator::Less, &at, &end));
        let mut invariants = vec![in_order(Operator::LessEqual, &start, &at)];
        invariants.push(if fits {
            in_order(Operator::LessEqual, &at, &end)
        } else {
            let beyond = arithmetic(Operator::Add, &end, &step);
            choice(&is_inclusive, in_order(Operator::LessEqual, &at, &beyond), in_order(Operator::Less, &at, &beyond))
        });
        if known_step.is_some() && !is_unit {
            let remainder = arithmetic(Operator::Remainder, &arithmetic(Operator::Subtract, &at, &start), &step);
            invariants.push(test(Operator::Equal, &remainder, &integer(0, ty, span)));
        }
        let [wide_at, wide_end] = [&at, &end].map(|part| self.convert(part.clone(), &Type::LONG));
        let left = [[&wide_end, &wide_at], [&wide_at, &wide_end]].map(|[a, b]| arithmetic(Operator::Subtract, a, b));
        let [upwards, downwards] = left;
        let (measure, next) = (choice(&ascends, upwards, downwards), arithmetic(Operator::Add, &at, &step));
        Walk { cursor, first: start, has_more, element: self.convert(at, &Type::INT), next, measure, invariants }
    }

    /// Each element is read in its own round, so the body's writes to an array show in the later ones.
    fn walk_indices(&mut self, source: Expr, statements: &mut Vec<Statement>, site: Site) -> Typed<Walk> {
        let bounds = self.index_bounds(source.clone(), statements, site)?;
        let walk = self.walk_numbers(bounds);
        let index = CallArgument::typed(walk.element.clone());
        Ok(Walk { element: self.call_method(source, "apply", Some(vec![index]), site)?, ..walk })
    }

    fn walk_list(&mut self, source: Expr, statements: &mut Vec<Statement>, site: Site) -> Typed<Walk> {
        let is_list = matches!(self.widen(&source.ty), Type::Class(class, _)
            if self.symbols.is_library_class(class, LibraryClass::List));
        let mut all = if is_list { source } else { self.call_method(source, "toList", None, site)? };
        self.bind_to_temporary(&mut all, statements);
        let (cursor, rest) = self.cursor(all.ty.clone(), site.span);
        let mut part = |name| self.call_method(rest.clone(), name, None, site);
        let (has_more, element, next) = (part("nonEmpty")?, part("head")?, part("tail")?);
        let function = self.library_function(LibraryFunction::IsPartOf);
        let call = Call::of(function, vec![element.ty.clone()], vec![rest.clone(), all.clone()]);
        let invariants = vec![Expr { is_ghost: true, ..Expr::of(ExprKind::Call(call), Type::Boolean, site.span) }];
        Ok(Walk { cursor, first: all, has_more, element, next, measure: rest, invariants })
    }

    fn is_unchanged(&mut self, collection: &Expr, statements: &mut Vec<Statement>, site: Site) -> Typed<Expr> {
        let now = self.call_method(collection.clone(), "changes", None, site)?;
        let mut before = now.clone();
        self.bind_to_temporary(&mut before, statements);
        Ok(test(Operator::Equal, &now, &before))
    }

    fn cursor(&mut self, ty: Type, span: Span) -> (VariableId, Expr) {
        let cursor = self.variables.generate("cursor", ty, span);
        self.variables[cursor].mutable = true;
        (cursor, self.variables.read(cursor, span))
    }
}

fn constant(number: &Expr) -> Option<i64> {
    if let ExprKind::Literal(Literal::Integer(value)) = &number.kind { value.try_into().ok() } else { None }
}

fn integer(value: i64, ty: Type, span: Span) -> Expr {
    Expr::of(ExprKind::Literal(Literal::Integer(BigInt::from(value))), ty, span)
}

fn arithmetic(operator: Operator, left: &Expr, right: &Expr) -> Expr {
    Expr::of(ExprKind::Operator(operator, vec![left.clone(), right.clone()]), left.ty.clone(), left.span)
}

fn test(operator: Operator, left: &Expr, right: &Expr) -> Expr {
    Expr { ty: Type::Boolean, ..arithmetic(operator, left, right) }
}

/// An `if`, or just its branch where the condition is a literal.
fn choice(condition: &Expr, then: Expr, otherwise: Expr) -> Expr {
    if let ExprKind::Literal(Literal::Boolean(holds)) = condition.kind {
        return if holds { then } else { otherwise };
    }
    let (ty, span) = (then.ty.clone(), then.span);
    Expr::of(ExprKind::If(Box::new(condition.clone()), Box::new(then), Box::new(otherwise)), ty, span)
}
