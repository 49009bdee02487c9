//! Finds the way from the start of a definition down to a position in it.
//!
//! The way tells which tests a run has passed and which variables are in scope when it gets there. An explanation
//! turns these into the facts that are known at a failing condition.

use ferritic_source::Span;
use itertools::Itertools;

use super::Code;
use crate::tree::walk::{in_statement, subpatterns};
use crate::tree::{Case, Expr, ExprKind as E, Function, Operator, Pattern, PatternKind, Statement, VariableId};

/// A chain of nested expressions, from the body of a definition down to one inside it.
pub struct Route<'a> {
    code: Code<'a>,
    /// `None` in the statements of a class's body.
    pub function: Option<&'a Function>,
    /// Each is a child of the one before, and there is at least one.
    pub steps: Vec<&'a Expr>,
}

/// Something that a run has gone through when it gets to the end of a route.
pub enum Event<'a> {
    /// The condition of an `if`, or the left operand of a connective, and its value.
    Test(&'a Expr, bool),
    /// A case that was tried.
    Case { scrutinee: &'a Expr, case: &'a Case, is_taken: bool },
    /// The start of a round of this `while`.
    Round(&'a Expr),
    /// An earlier statement of an enclosing block.
    Statement(&'a Statement),
    /// The start of a local function.
    Entry(&'a Function),
    /// The parameters of an enclosing function literal.
    Binders(&'a [VariableId]),
}

impl<'a> Code<'a> {
    /// The route to the smallest expression that covers the span. Of several with the same span, it takes the
    /// outermost.
    pub fn route(&self, span: Span) -> Option<Route<'a>> {
        let mut roots = Vec::new();
        for function in self.functions().filter(|function| function.span.contains(span)) {
            roots.extend(function.body.iter().map(|body| (Some(function), body)));
        }
        for (_, class) in self.tree.classes().filter(|(_, class)| class.span.contains(span)) {
            roots.extend(class.statements.iter().map(|statement| (None, statement)));
        }
        let route_from = |(function, root)| Some(Route { code: *self, function, steps: self.steps(root, span)? });
        roots.into_iter().filter_map(route_from).min_by_key(|route| length(route.end().span))
    }

    /// A child may lie outside its parent, as a `because` does, so the whole tree is searched.
    fn steps(&self, root: &'a Expr, span: Span) -> Option<Vec<&'a Expr>> {
        // Breadth first, with the position of each expression's parent.
        let mut nodes: Vec<(&Expr, Option<usize>)> = vec![(root, None)];
        let mut next = 0;
        while let Some(&(expr, _)) = nodes.get(next) {
            nodes.extend(self.children(expr).into_iter().map(|child| (child, Some(next))));
            next += 1;
        }
        let covering = nodes.iter().filter(|(expr, _)| expr.span.contains(span));
        let &(end, mut parent) = covering.min_by_key(|(expr, _)| length(expr.span))?;
        let mut steps = vec![end];
        while let Some(position) = parent {
            steps.push(nodes[position].0);
            parent = nodes[position].1;
        }
        steps.reverse();
        Some(steps)
    }

    /// The expression that is written at just this place.
    pub fn expr_at(&self, span: Span) -> Option<&'a Expr> {
        self.route(span).map(|route| route.end()).filter(|expr| expr.span == span)
    }
}

fn length(span: Span) -> u32 {
    span.end - span.start
}

impl<'a> Route<'a> {
    pub fn end(&self) -> &'a Expr {
        self.steps[self.steps.len() - 1]
    }

    /// What a run goes through on the way to the end, in order.
    pub fn events(&self) -> Vec<Event<'a>> {
        let mut events = Vec::new();
        for (parent, child) in self.steps.iter().copied().tuple_windows() {
            let is_next = |part: &Expr| std::ptr::eq(part, child);
            match &parent.kind {
                E::If(condition, then, _) if !is_next(condition) => events.push(Event::Test(condition, is_next(then))),
                E::Operator(operator @ (Operator::And | Operator::Or | Operator::Implies), operands)
                    if !is_next(&operands[0]) =>
                {
                    events.push(Event::Test(&operands[0], *operator != Operator::Or))
                }
                E::Match(scrutinee, cases) => {
                    let Some(taken) =
                        cases.iter().position(|case| is_next(&case.body) || case.guard.as_ref().is_some_and(is_next))
                    else {
                        continue;
                    };
                    for (position, case) in cases[..=taken].iter().enumerate() {
                        events.push(Event::Case { scrutinee, case, is_taken: position == taken });
                    }
                }
                E::While { body, .. } if is_next(body) => events.push(Event::Round(parent)),
                E::Lambda(params, _) => events.push(Event::Binders(params)),
                E::Block(statements, _) => {
                    let holds_child = |statement| in_statement(self.code.tree, statement).into_iter().any(is_next);
                    let before = statements.iter().position(holds_child).unwrap_or(statements.len());
                    events.extend(statements[..before].iter().map(Event::Statement));
                    if let Some(Statement::Function(local)) = statements.get(before) {
                        events.push(Event::Entry(&self.code.tree[*local]));
                    }
                }
                _ => {}
            }
        }
        events
    }

    /// The variables in scope at the end, in the order of their declarations.
    pub fn variables(&self) -> Vec<VariableId> {
        let binders = |pattern: &'a Pattern| {
            subpatterns(pattern).filter_map(|part| match part.kind {
                PatternKind::Bind(variable, _) => Some(variable),
                _ => None,
            })
        };
        let mut variables = self.function.map_or(Vec::new(), |function| function.params.clone());
        for event in self.events() {
            match event {
                Event::Case { case: Case { pattern, .. }, is_taken: true, .. }
                | Event::Statement(Statement::Destructure(pattern, _)) => variables.extend(binders(pattern)),
                Event::Statement(Statement::Let(variable, _)) => variables.push(*variable),
                Event::Entry(local) => variables.extend(&local.params),
                Event::Binders(params) => variables.extend(params),
                Event::Test(..) | Event::Case { .. } | Event::Round(_) | Event::Statement(_) => {}
            }
        }
        variables
    }
}
