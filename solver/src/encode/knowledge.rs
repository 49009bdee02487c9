//! What the current path is known to imply. It simplifies terms as they are encoded.

use super::calls::InstanceId;
use super::{Encoder, Table};
use crate::formula::{Expr, Op, Presence};

/// How far into a formula [`Encoder::refine`] looks.
const REFINING_DEPTH: u32 = 4;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Subject {
    /// Its value is a literal.
    Value(Expr),
    /// Its value is the test that is true of this expression.
    Constructor(Expr),
    /// Its value is the result of a call whose facts, or else its lean facts, are recorded or on the agenda.
    Call { instance: InstanceId, args: Vec<Expr>, lean: bool },
    /// Its value is a literal that the number is not below, or not above.
    Bound(Expr, End),
    /// The size of a value, or its membership in a type, has been spelled out.
    Expansion(Expr),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum End {
    Lower,
    Upper,
}

#[derive(Default)]
pub struct Knowledge {
    /// With the place of each subject in the trail.
    known: Table<Subject, (Expr, usize)>,
    /// With what each entry replaced.
    trail: Vec<(Subject, Option<(Expr, usize)>)>,
}

impl Knowledge {
    pub fn get(&self, subject: &Subject) -> Option<Expr> {
        self.known.get(subject).map(|known| known.0)
    }

    pub fn was_known_at(&self, subject: &Subject, mark: usize) -> bool {
        self.known.get(subject).is_some_and(|known| known.1 < mark)
    }

    /// Whether the subject is new.
    pub fn set(&mut self, subject: Subject, value: Expr) -> bool {
        let new = !self.known.contains_key(&subject);
        if new {
            self.replace(subject, value);
        }
        new
    }

    pub fn replace(&mut self, subject: Subject, value: Expr) {
        let before = self.known.insert(subject.clone(), (value, self.trail.len()));
        self.trail.push((subject, before));
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn forget(&mut self, mark: usize) {
        for (subject, before) in self.trail.drain(mark..).rev() {
            match before {
                Some(before) => self.known.insert(subject, before),
                None => self.known.remove(&subject),
            };
        }
    }
}

impl Encoder<'_> {
    pub(super) fn learn(&mut self, fact: Expr, truth: bool) {
        let mut open = vec![(fact, truth)];
        while let Some((fact, truth)) = open.pop() {
            let op = self.formulas.op(fact);
            if op == Op::Not {
                open.push((self.formulas.args(fact)[0], !truth));
                continue;
            }
            if fact.as_bool().is_some() || !self.knowledge.set(Subject::Value(fact), Expr::of_bool(truth)) {
                continue;
            }
            self.learn_bounds(fact, truth);
            match (op, self.formulas.args(fact), truth) {
                (Op::And, args, true) | (Op::Or, args, false) => open.extend(args.iter().map(|arg| (*arg, truth))),
                (Op::Is(constructor), &[value], true) => self.learn_constructor(value, constructor as usize),
                (Op::Is(_), &[value], false) => self.learn_by_elimination(value),
                (Op::Equal, &[left, right], true) => {
                    for (value, other) in [(left, right), (right, left)] {
                        match self.formulas.op(other) {
                            Op::Construct(constructor) => self.learn_constructor(value, constructor as usize),
                            Op::Literal(_) => drop(self.knowledge.set(Subject::Value(value), other)),
                            _ => {}
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn learn_constructor(&mut self, value: Expr, constructor: usize) {
        let test = self.formulas.node(Op::Is(constructor as u32), &[value], crate::formula::Sort::BOOL);
        self.knowledge.set(Subject::Constructor(value), test);
    }

    fn learn_by_elimination(&mut self, value: Expr) {
        let variants = self.formulas.sorts.variants(self.formulas.sort(value));
        let mut remaining = None;
        for constructor in (0..variants.len()).filter(|at| variants[*at].presence != Presence::Absent) {
            let test = self.formulas.is(value, constructor);
            if self.refine(test) != Expr::FALSE && remaining.replace(constructor).is_some() {
                return;
            }
        }
        if let Some(constructor) = remaining {
            self.learn_constructor(value, constructor);
        }
    }

    /// The constructor that a value has on this path, if that was stated or can be seen.
    pub(super) fn known_constructor(&self, value: Expr) -> Option<usize> {
        let witness = match self.formulas.op(value) {
            Op::Construct(constructor) => return Some(constructor as usize),
            _ => self.knowledge.get(&Subject::Constructor(value))?,
        };
        match self.formulas.op(witness) {
            Op::Is(constructor) => Some(constructor as usize),
            _ => None,
        }
    }

    /// An expression that has the same value on this path.
    pub(super) fn refine(&mut self, expr: Expr) -> Expr {
        self.refine_to(expr, REFINING_DEPTH)
    }

    fn refine_to(&mut self, expr: Expr, depth: u32) -> Expr {
        if let Some(value) = self.knowledge.get(&Subject::Value(expr)) {
            return value;
        }
        match (self.formulas.op(expr), self.formulas.args(expr)) {
            (Op::Is(tested), &[value]) => match self.known_constructor(value) {
                Some(constructor) => Expr::of_bool(constructor == tested as usize),
                None => expr,
            },
            (Op::LessEqual | Op::Equal, _) => self.decide_by_bounds(expr).map_or(expr, Expr::of_bool),
            (Op::Not, &[operand]) => match self.refine_to(operand, depth) {
                same if same == operand => expr,
                refined => self.formulas.not(refined),
            },
            (op @ (Op::And | Op::Or), &[left, right]) if depth > 0 => {
                match (self.refine_to(left, depth - 1), self.refine_to(right, depth - 1)) {
                    same if same == (left, right) => expr,
                    (left, right) if op == Op::And => self.formulas.and(left, right),
                    (left, right) => self.formulas.or(left, right),
                }
            }
            (Op::If, &[condition, then, otherwise]) if depth > 0 => {
                match self.refine_to(condition, depth - 1).as_bool() {
                    Some(holds) => self.refine_to(if holds { then } else { otherwise }, depth - 1),
                    None => expr,
                }
            }
            _ => expr,
        }
    }
}
