//! The way from the start of a definition to a place in it.

use crate::tree::walk::{in_statement, subpatterns};
use crate::tree::{Case, Expr, ExprKind as E, Function, Operator, Pattern, PatternKind, Statement, VariableId};
use ferritic_source::Span;
use itertools::Itertools;

use super::Code;

pub struct Route<'a> {
    code: Code<'a>,
    /// `None` in the statements of a class's body.
    pub function: Option<&'a Function>,
    /// Each is a child of the one before.
    pub steps: Vec<&'a Expr>,
}

/// Something that a run has gone through when it gets to the end of a route.
pub enum Event<'a> {
    /// The condition of an `if`, or the left operand of a connective, and its value.
    Test(&'a Expr, bool),
    Case {
        scrutinee: &'a Expr,
        case: &'a Case,
        is_taken: bool,
    },
    /// The start of a round of this `while`.
    Round(&'a Expr),
    Statement(&'a Statement),
    /// The start of a local function.
    Entry(&'a Function),
    Binders(&'a [VariableId]),
}

impl<'a> Code<'a> {
    /// To the outermost of the smallest expressions that cover the span.
    pub fn route(&self, span: Span) -> Option<Route<'a>> {
        let bodies = self.functions().filter(|function| function.span.contains(span));
        let bodies = bodies.filter_map(|function| Some((Some(function), function.body.as_ref()?)));
        let classes = self.tree.classes().filter(|(_, class)| class.span.contains(span));
        let statements = classes.flat_map(|(_, class)| class.statements.iter().map(|statement| (None, statement)));
        let routes = bodies
            .chain(statements)
            .filter_map(|(function, root)| Some(Route { code: *self, function, steps: self.steps(root, span)? }));
        routes.min_by_key(|route| length(route.end().span))
    }

    /// A child may lie outside its parent, as a `because` does, so the whole tree is searched.
    fn steps(&self, root: &'a Expr, span: Span) -> Option<Vec<&'a Expr>> {
        let (mut nodes, mut next) = (vec![(root, None)], 0);
        while let Some(&(expr, _)) = nodes.get(next) {
            nodes.extend(self.children(expr).into_iter().map(|child| (child, Some(next))));
            next += 1;
        }
        let covering = nodes.iter().filter(|(expr, _)| expr.span.contains(span));
        let end = covering.min_by_key(|(expr, _)| length(expr.span));
        let mut steps = std::iter::successors(end, |(_, parent)| nodes.get((*parent)?)).map(|it| it.0).collect_vec();
        steps.reverse();
        end.and(Some(steps))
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

    pub fn events(&self) -> Vec<Event<'a>> {
        let mut events = Vec::new();
        for (parent, child) in self.steps.iter().copied().tuple_windows() {
            let is = |part: &Expr| std::ptr::eq(part, child);
            match &parent.kind {
                E::If(condition, then, _) if !is(condition) => events.push(Event::Test(condition, is(then))),
                E::Operator(operator @ (Operator::And | Operator::Or | Operator::Implies), operands)
                    if !is(&operands[0]) =>
                {
                    events.push(Event::Test(&operands[0], *operator != Operator::Or))
                }
                E::Match(scrutinee, cases) => {
                    let taken = cases.iter().position(|case| is(&case.body) || case.guard.as_ref().is_some_and(is));
                    let tried = cases.iter().enumerate().take(taken.map_or(0, |at| at + 1));
                    events.extend(tried.map(|(at, case)| Event::Case { scrutinee, case, is_taken: Some(at) == taken }));
                }
                E::While { body, .. } if is(body) => events.push(Event::Round(parent)),
                E::Lambda(params, _) => events.push(Event::Binders(params)),
                E::Block(statements, _) => {
                    let holds_child = |statement| in_statement(self.code.tree, statement).into_iter().any(is);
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

    /// Those in scope at the end, in the order of their declarations.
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
