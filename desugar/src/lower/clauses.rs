//! Finds the `require`, `decreases` and `ensuring` clauses of a body that belong in the function's signature.
//!
//! A `require` belongs there if the body has done nothing before it but define names. Any later one is an assertion.
//! A clause may use those earlier definitions, so it takes the ones that it needs along into the signature.

use ferritic_frontend::tree::walk::{in_statement, subexpressions, subpatterns};
use ferritic_frontend::tree::{Expr, ExprKind as E, PatternKind, Program, Statement};
use rustc_hash::FxHashSet;

/// A `require`, a `decreases` or an `ensuring`.
pub struct BodyClause<'e> {
    pub whole: &'e Expr,
    /// The local definitions before it.
    definitions: Vec<&'e Statement>,
}

/// The clauses of one body that move into its signature.
#[derive(Default)]
pub struct SignatureClauses<'e> {
    pub requires: Vec<BodyClause<'e>>,
    pub measure: Option<BodyClause<'e>>,
    /// Outermost first.
    pub ensures: Vec<BodyClause<'e>>,
}

/// The clauses that have moved into signatures, and that lowering therefore skips where they stand in the body.
/// They are known by their addresses in the tree, since copies of a clause have the same span.
#[derive(Default)]
pub struct HoistedClauses(FxHashSet<*const Expr>);

impl HoistedClauses {
    pub fn insert(&mut self, clause: &BodyClause) {
        self.0.insert(std::ptr::from_ref(clause.whole));
    }

    pub fn contains(&self, clause: &Expr) -> bool {
        self.0.contains(&std::ptr::from_ref(clause))
    }
}

/// Whether the value of some code is the function's result, so that an `ensuring` on it is a postcondition.
#[derive(Clone, Copy, PartialEq)]
enum ValueUse {
    Returned,
    Converted,
}

impl<'e> SignatureClauses<'e> {
    pub fn of(body: &'e Expr) -> SignatureClauses<'e> {
        let mut clauses = SignatureClauses::default();
        clauses.gather(body, &mut Vec::new(), ValueUse::Returned);
        clauses
    }

    fn gather(&mut self, expr: &'e Expr, definitions: &mut Vec<&'e Statement>, value: ValueUse) {
        let clause = || BodyClause { whole: expr, definitions: definitions.clone() };
        match &expr.kind {
            E::Require(_) => self.requires.push(clause()),
            E::Decreases(_) => {
                self.measure.get_or_insert_with(clause);
            }
            E::Ensuring { body, .. } => {
                if value == ValueUse::Returned {
                    self.ensures.push(clause());
                }
                self.gather(body, definitions, value);
            }
            E::Upcast(inner) => self.gather(inner, definitions, value),
            E::Convert(inner) => self.gather(inner, definitions, ValueUse::Converted),
            E::Block(statements, result) => {
                for statement in statements {
                    match statement {
                        Statement::Expr(clause @ Expr { kind: E::Require(_) | E::Decreases(_), .. }) => {
                            self.gather(clause, definitions, value)
                        }
                        Statement::Expr(_) => return self.gather_late_measure(statements, definitions),
                        Statement::Let(..) | Statement::Destructure(..) | Statement::Function(_) => {
                            definitions.push(statement)
                        }
                    }
                }
                self.gather(result, definitions, value);
            }
            // The body's own work has begun, so any clause inside stays where it is.
            E::Literal(_) | E::Variable(_) | E::This | E::Call(_) | E::Apply(..) | E::Lambda(..) | E::New(_) => {}
            E::Field(..) | E::Tuple(_) | E::Project(..) | E::Repeated(_) | E::Operator(..) | E::Cast(_) => {}
            E::If(..) | E::Match(..) | E::Assert(_) | E::While { .. } | E::Assign(..) | E::Return(_) => {}
            E::Throw | E::Unimplemented | E::Hidden => {}
        }
    }

    /// A measure is never run, so it may stand after other statements.
    fn gather_late_measure(&mut self, statements: &'e [Statement], definitions: &[&'e Statement]) {
        for statement in statements {
            if let Statement::Expr(whole @ Expr { kind: E::Decreases(_), .. }) = statement {
                self.measure.get_or_insert_with(|| BodyClause { whole, definitions: definitions.to_vec() });
            }
        }
    }
}

impl<'e> BodyClause<'e> {
    /// The definitions that the clause uses, directly or not. The body evaluates the others anyway.
    pub fn needed_definitions(&self, program: &Program) -> Vec<&'e Statement> {
        let code = if let E::Ensuring { condition, .. } = &self.whole.kind { condition } else { self.whole };
        let mut is_needed = vec![false; self.definitions.len()];
        let mut pending: Vec<&Expr> = subexpressions(program, code).collect();
        while let Some(used) = pending.pop() {
            let Some(at) = (0..is_needed.len()).find(|at| !is_needed[*at] && defines(self.definitions[*at], used))
            else {
                continue;
            };
            is_needed[at] = true;
            for code in in_statement(program, self.definitions[at]) {
                pending.extend(subexpressions(program, code));
            }
        }
        (0..is_needed.len()).filter(|at| is_needed[*at]).map(|at| self.definitions[at]).collect()
    }
}

/// Whether the statement defines the variable or the local function that this very node uses.
fn defines(statement: &Statement, used: &Expr) -> bool {
    let reads = |defined| matches!(used.kind, E::Variable(variable) if variable == defined);
    match statement {
        Statement::Let(defined, _) => reads(*defined),
        Statement::Destructure(pattern, _) => {
            subpatterns(pattern).any(|part| matches!(part.kind, PatternKind::Bind(bound, _) if reads(bound)))
        }
        Statement::Function(defined) => matches!(&used.kind, E::Call(call) if call.function == *defined),
        Statement::Expr(_) => false,
    }
}
