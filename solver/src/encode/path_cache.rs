//! Remembers what the current path is known to imply, and simplifies formulas by it. Under `l is Cons`, a second test
//! `l is Nil` is `false`, so its branch is never encoded and the calls in it make no jobs.

use rustc_hash::FxHashMap;

use super::Encoder;
use super::bounds::BoundSide;
use super::calls::BodyMode;
use super::instances::InstanceId;
use crate::formula::{Op, Presence, SmtExpr, Sort};
use crate::tuning;

/// A question that the cache may be able to answer. Each answer is a formula.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum PathQuestion {
    /// Which literal does this formula equal?
    Literal(SmtExpr),
    /// Which test for a constructor is true of this value?
    Constructor(SmtExpr),
    /// What is the result of this call? It is answered once the call's facts are recorded or have jobs. A call that was
    /// encoded for its value only has fewer facts, so it is another question.
    Call { instance: InstanceId, args: Vec<SmtExpr>, value_only: bool },
    /// Which literal bounds this number on this side?
    Bound(SmtExpr, BoundSide),
    /// What has this size, or this membership in a type, been unfolded to?
    Unfolding(SmtExpr),
}

impl PathQuestion {
    pub fn call(instance: InstanceId, args: &[SmtExpr], mode: BodyMode) -> PathQuestion {
        PathQuestion::Call { instance, args: args.to_vec(), value_only: mode.is_value_only() }
    }
}

/// A map from questions to answers, with a log of its changes, so that those made inside a branch can be undone.
/// What is learnt outside all branches stays for good, and serves the later jobs too.
#[derive(Default)]
pub struct PathCache {
    answers: FxHashMap<PathQuestion, CachedAnswer>,
    /// For each change, the question and the answer that it had before.
    undo_log: Vec<(PathQuestion, Option<CachedAnswer>)>,
}

#[derive(Clone, Copy)]
struct CachedAnswer {
    value: SmtExpr,
    learnt_at: CacheMark,
}

/// A moment in the history of the cache: the length that its log had then.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct CacheMark(usize);

impl PathCache {
    pub fn get(&self, question: &PathQuestion) -> Option<SmtExpr> {
        self.answers.get(question).map(|answer| answer.value)
    }

    pub fn was_known_at(&self, question: &PathQuestion, mark: CacheMark) -> bool {
        self.answers.get(question).is_some_and(|answer| answer.learnt_at < mark)
    }

    /// Keeps an earlier answer if there is one, and says whether there was none.
    pub fn insert_if_new(&mut self, question: PathQuestion, value: SmtExpr) -> bool {
        let is_new = !self.answers.contains_key(&question);
        if is_new {
            self.replace(question, value);
        }
        is_new
    }

    pub fn replace(&mut self, question: PathQuestion, value: SmtExpr) {
        let answer = CachedAnswer { value, learnt_at: self.mark() };
        let before = self.answers.insert(question.clone(), answer);
        self.undo_log.push((question, before));
    }

    pub fn mark(&self) -> CacheMark {
        CacheMark(self.undo_log.len())
    }

    pub fn roll_back_to(&mut self, mark: CacheMark) {
        for (question, before) in self.undo_log.drain(mark.0..).rev() {
            match before {
                Some(before) => self.answers.insert(question, before),
                None => self.answers.remove(&question),
            };
        }
    }
}

impl Encoder<'_> {
    pub(super) fn learn_true(&mut self, formula: SmtExpr) {
        self.learn(formula, true);
    }

    pub(super) fn learn_false(&mut self, formula: SmtExpr) {
        self.learn(formula, false);
    }

    /// Caches the truth value of a formula, and what plainly follows from it.
    fn learn(&mut self, formula: SmtExpr, truth: bool) {
        let mut open = vec![(formula, truth)];
        while let Some((formula, truth)) = open.pop() {
            let op = self.formulas.op(formula);
            if op == Op::Not {
                open.push((self.formulas.args(formula)[0], !truth));
                continue;
            }
            if formula.as_bool().is_some() {
                continue;
            }
            if !self.path_cache.insert_if_new(PathQuestion::Literal(formula), SmtExpr::of_bool(truth)) {
                continue;
            }
            self.learn_bounds(formula, truth);
            let args = self.formulas.args(formula);
            if (op == Op::And && truth) || (op == Op::Or && !truth) {
                open.extend(args.iter().map(|arg| (*arg, truth)));
            } else if let (Op::Is(constructor), &[value]) = (op, args) {
                if truth {
                    self.learn_constructor(value, constructor as usize);
                } else {
                    self.learn_constructor_by_elimination(value);
                }
            } else if let (Op::Equal, &[left, right]) = (op, args)
                && truth
            {
                self.learn_equal_to(left, right);
                self.learn_equal_to(right, left);
            }
        }
    }

    fn learn_equal_to(&mut self, value: SmtExpr, other: SmtExpr) {
        if let Some(constructor) = self.formulas.constructor_of(other) {
            self.learn_constructor(value, constructor);
        } else if self.formulas.is_literal(other) {
            self.path_cache.insert_if_new(PathQuestion::Literal(value), other);
        }
    }

    fn learn_constructor(&mut self, value: SmtExpr, constructor: usize) {
        let test = self.formulas.node(Op::Is(constructor as u32), &[value], Sort::BOOL);
        self.path_cache.insert_if_new(PathQuestion::Constructor(value), test);
    }

    /// If all constructors of a value but one are ruled out, it has that one.
    fn learn_constructor_by_elimination(&mut self, value: SmtExpr) {
        let variants = self.formulas.sorts.variants(self.formulas.sort(value));
        let mut remaining = None;
        for constructor in (0..variants.len()).filter(|at| variants[*at].presence != Presence::Absent) {
            let test = self.formulas.is(value, constructor);
            if self.simplify(test) == SmtExpr::FALSE {
                continue;
            }
            if remaining.is_some() {
                return;
            }
            remaining = Some(constructor);
        }
        if let Some(constructor) = remaining {
            self.learn_constructor(value, constructor);
        }
    }

    /// The constructor that a value has on this path, if it is built with one or has been tested for one.
    pub(super) fn known_constructor(&self, value: SmtExpr) -> Option<usize> {
        if let Some(constructor) = self.formulas.constructor_of(value) {
            return Some(constructor);
        }
        let test = self.path_cache.get(&PathQuestion::Constructor(value))?;
        let Op::Is(constructor) = self.formulas.op(test) else { return None };
        Some(constructor as usize)
    }

    /// A formula that has the same value on this path, and may be simpler.
    pub(super) fn simplify(&mut self, expr: SmtExpr) -> SmtExpr {
        self.simplify_to_depth(expr, tuning::DEEPEST_PATH_SIMPLIFICATION)
    }

    fn simplify_to_depth(&mut self, expr: SmtExpr, depth: u32) -> SmtExpr {
        if let Some(literal) = self.path_cache.get(&PathQuestion::Literal(expr)) {
            return literal;
        }
        let args = self.formulas.args(expr);
        match self.formulas.op(expr) {
            Op::Is(tested) => match self.known_constructor(args[0]) {
                Some(constructor) => SmtExpr::of_bool(constructor == tested as usize),
                None => expr,
            },
            Op::LessEqual | Op::Equal => self.decide_by_bounds(expr).map_or(expr, SmtExpr::of_bool),
            Op::Not => {
                let operand = args[0];
                let simplified = self.simplify_to_depth(operand, depth);
                if simplified == operand { expr } else { self.formulas.not(simplified) }
            }
            Op::And | Op::Or | Op::If if depth == 0 => expr,
            op @ (Op::And | Op::Or) => {
                let operands = [args[0], args[1]];
                let [left, right] = operands.map(|operand| self.simplify_to_depth(operand, depth - 1));
                if [left, right] == operands {
                    expr
                } else if op == Op::And {
                    self.formulas.and(left, right)
                } else {
                    self.formulas.or(left, right)
                }
            }
            Op::If => {
                let (condition, then, otherwise) = (args[0], args[1], args[2]);
                match self.simplify_to_depth(condition, depth - 1).as_bool() {
                    Some(holds) => self.simplify_to_depth(if holds { then } else { otherwise }, depth - 1),
                    None => expr,
                }
            }
            Op::Literal(_) | Op::Fresh(_) | Op::Symbol(_) | Op::Lambda(..) | Op::Size(_) | Op::ForAll => expr,
            Op::Construct(_)
            | Op::Field(..)
            | Op::Concatenate
            | Op::Length
            | Op::Substring
            | Op::ToCode
            | Op::FromCode => expr,
            Op::Add | Op::Multiply | Op::Division(_) | Op::ProductFits | Op::Absolute => expr,
            Op::Bitwise(_) | Op::BitNot | Op::Shift(_) | Op::Convert | Op::Float(_) => expr,
            Op::Select | Op::Store | Op::ConstantTable | Op::Pointwise(_) => expr,
        }
    }
}
