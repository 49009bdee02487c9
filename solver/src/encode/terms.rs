//! Evaluates a term symbolically, construct by construct, to the formula for its value.
//!
//! The checker has typed every term that a run reaches. So evaluation may assume, on the current path, whatever the
//! typing demands: that an annotation holds, that a field is read from the right constructor, that `err` is not
//! reached.

use std::sync::Arc;

use ferritic_systemfr::syntax::{
    Body, Branch, DataType, Function, Group, Param, Primitive, Signature, Term, TermKind, Type, Var,
};

use super::code::AnalysedCode;
use super::env::{SymbolicBinding, SymbolicEnv};
use super::membership::MembershipMode;
use super::symbols::SymbolMeaning;
use super::{Encoded, Encoder, NoFormula};
use crate::error::Inexpressible;
use crate::formula::{SmtExpr, Sort};
use crate::stack::with_stack;
use crate::tuning;

impl Encoder<'_> {
    /// The value of a term that a run reaches on the current path.
    pub(super) fn term(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded {
        self.steps += 1;
        if self.steps.is_multiple_of(tuning::STEPS_BETWEEN_BUDGET_CHECKS) {
            self.check_budget()?;
        }
        let value = with_stack(|| self.evaluate(term, env))?;
        Ok(self.simplify(value))
    }

    pub(super) fn terms(&mut self, terms: &[Term], env: &mut SymbolicEnv) -> Encoded<Vec<SmtExpr>> {
        terms.iter().map(|term| self.term(term, env)).collect()
    }

    /// The value of a term that is known to have the type, if one is given. With a type, even a term that cannot be
    /// encoded has a value: some value of that type.
    pub(super) fn annotated_term(&mut self, term: &Term, ty: Option<&Type>, env: &mut SymbolicEnv) -> Encoded {
        let outcome = self.term(term, env);
        let Some(ty) = ty else { return outcome };
        let sort = self.sort_of(ty, env);
        let value = if let Err(NoFormula::Unsupported(what)) = outcome {
            self.note_omission(what);
            self.formulas.fresh(sort)
        } else {
            self.coerce(outcome?, sort)
        };
        self.assume_type(value, ty, env)?;
        Ok(value)
    }

    pub(super) fn assume_true(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded<()> {
        self.assume_truth_value(term, true, env)
    }

    pub(super) fn assume_false(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded<()> {
        self.assume_truth_value(term, false, env)
    }

    /// A conjunction is assumed piece by piece. Each piece is then a fact of its own, and simplifies the later ones.
    fn assume_truth_value(&mut self, term: &Term, truth: bool, env: &mut SymbolicEnv) -> Encoded<()> {
        with_stack(|| {
            if let TermKind::Let { var, ty, value, body } = term.kind() {
                let value = self.annotated_term(value, ty.as_ref(), env)?;
                return env.scoped(|env| {
                    env.set(*var, SymbolicBinding::Value(value));
                    self.assume_truth_value(body, truth, env)
                });
            }
            if truth && let TermKind::Member(value, ty) = term.kind() {
                let value = self.term(value, env)?;
                return self.has_type_at_any_sort(MembershipMode::Assumed, value, ty, env).map(drop);
            }
            if let TermKind::Primitive(primitive, _, operands) = term.kind() {
                let fixes_both_operands = if truth { Primitive::And } else { Primitive::Or };
                if *primitive == fixes_both_operands {
                    return operands.iter().try_for_each(|operand| self.assume_truth_value(operand, truth, env));
                }
                if *primitive == Primitive::Not {
                    return self.assume_truth_value(&operands[0], !truth, env);
                }
                // An equation that is assumed needs no witness for the case in which its sides differ.
                if *primitive == Primitive::Equal && truth {
                    let left = self.term(&operands[0], env)?;
                    let right = self.term(&operands[1], env)?;
                    let (left, right) = self.at_common_sort(left, right);
                    return self.assume_equal(left, right).map(drop);
                }
            }
            let value = self.term(term, env)?;
            let fact = if truth { value } else { self.formulas.not(value) };
            self.assume(fact)
        })
    }

    /// The value of a function's body, or of the part of it that decides that value.
    pub(super) fn body(&mut self, function: &Function, body: &Term, env: &mut SymbolicEnv) -> Encoded {
        if function.gives_unchecked_abstraction() {
            self.note_omission(Inexpressible::ValueAtTwoTypes);
            return Ok(self.formulas.fresh(Sort::TOP));
        }
        self.term(body, env)
    }

    fn evaluate(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded {
        use TermKind as K;
        if let Some(value) = term.as_var().and_then(|var| env.value(var)) {
            return Ok(value);
        }
        if let Some(instance) = self.named_function(term, env)? {
            return Ok(self.function_value(instance));
        }
        match term.kind() {
            K::Var(_) => Err(Inexpressible::ValueDependsOnIndex.into()),
            K::Literal(literal) => Ok(self.formulas.literal(literal.clone())),
            K::Lambda(..) | K::TypeLambda(..) => self.lambda(term, env),
            K::Apply(callee, args) => {
                if let Some(instance) = self.named_function(callee, env)? {
                    let args = self.terms(args, env)?;
                    return self.call(instance, args);
                }
                let callee = self.term(callee, env)?;
                let args = self.terms(args, env)?;
                self.apply(callee, args)
            }
            K::TypeApply(callee, types) => {
                let callee = self.term(callee, env)?;
                let types = self.close_types(types, env);
                self.apply_types(callee, &types)
            }
            // The argument is erased, and has no part in the value.
            K::Instantiate(general, _) => self.term(general, env),
            K::Tuple(parts) => {
                let parts = self.terms(parts, env)?;
                Ok(self.formulas.tuple(&parts))
            }
            K::Project(tuple, at) => {
                let tuple = self.term(tuple, env)?;
                self.read_field(tuple, 0, *at)
            }
            K::Inject(side, sum, value) => {
                let sort = self.sort_of(sum, env);
                let value = self.term(value, env)?;
                self.construct(sort, *side as usize, vec![value])
            }
            K::EitherMatch(on, left, right) => {
                let on = self.term(on, env)?;
                let is_left = self.has_constructor(on, 0)?;
                self.branch(
                    is_left,
                    env,
                    |this, env| this.with_only_field(on, 0, left, env),
                    |this, env| this.with_only_field(on, 1, right, env),
                )
            }
            K::If(condition, then, otherwise) => {
                let condition = self.term(condition, env)?;
                self.branch(condition, env, |this, env| this.term(then, env), |this, env| this.term(otherwise, env))
            }
            K::Succ(number) => {
                let number = self.term(number, env)?;
                let one = self.formulas.number(Sort::INT, 1);
                Ok(self.formulas.add(number, one))
            }
            K::Match(on, zero, next) => self.match_number(on, zero, next, env),
            K::Rec { motive, on, zero, previous, step } => {
                self.term(&rec_as_local_function(motive, on, zero, *previous, step), env)
            }
            K::Fix(group, body) => env.scoped(|env| {
                self.bind_group(group, env);
                self.term(body, env)
            }),
            K::Fold { ty, constructor, fields } => self.fold(ty, *constructor, fields, env),
            K::Unfold { folded, branch, .. } => {
                let folded = self.term(folded, env)?;
                self.with_only_field(folded, 0, branch, env)
            }
            K::Is(value, _, constructor) => {
                let value = self.term(value, env)?;
                self.has_constructor(value, *constructor)
            }
            K::Field { of, constructor, field, .. } => {
                let value = self.term(of, env)?;
                self.read_field(value, *constructor, *field)
            }
            K::TypeCase { .. } => self.type_case(term, env),
            K::Error(..) => self.assume_unreachable(),
            K::Refl(..) => Ok(SmtExpr::UNIT),
            K::Let { var, ty, value, body } => {
                let value = self.annotated_term(value, ty.as_ref(), env)?;
                self.with_value(*var, value, body, env)
            }
            K::Size(of, value) => {
                let value = self.term(value, env)?;
                self.size(*of, value, None)
            }
            K::Primitive(primitive, types, operands) => self.primitive(*primitive, types, operands, env),
            K::ForAll(..) => self.quantifier(term, env),
            K::Choose(param, body) => {
                let sort = self.sort_of(&param.ty, env);
                let chosen = self.unknown_function_of_captures(term, sort, env)?;
                self.offer_to_quantifiers(chosen);
                self.assume_type(chosen, &param.ty, env)?;
                let holds = self.with_value(param.var, chosen, body, env)?;
                self.assume(holds)?;
                Ok(chosen)
            }
            K::Member(value, ty) => {
                let value = self.term(value, env)?;
                self.has_type_at_any_sort(MembershipMode::Tested, value, ty, env)
            }
        }
    }

    /// The value of `body`, with `var` bound to `value`.
    fn with_value(&mut self, var: Var, value: SmtExpr, body: &Term, env: &mut SymbolicEnv) -> Encoded {
        env.scoped(|env| {
            env.set(var, SymbolicBinding::Value(value));
            self.term(body, env)
        })
    }

    /// The value of a branch, with its variable bound to the one field that the constructor has.
    fn with_only_field(
        &mut self,
        value: SmtExpr,
        constructor: usize,
        branch: &Branch,
        env: &mut SymbolicEnv,
    ) -> Encoded {
        let field = self.read_field(value, constructor, 0)?;
        self.with_value(branch.var, field, &branch.body, env)
    }

    /// A value of which it is known only that the same term with equal captures gives it again.
    pub(super) fn unknown_function_of_captures(&mut self, term: &Term, sort: Sort, env: &SymbolicEnv) -> Encoded {
        let closure = self.close(AnalysedCode::of_term(term), env);
        let lifted = self.lift(closure)?;
        if sort == Sort::UNIT {
            return Ok(SmtExpr::UNIT);
        }
        Ok(self.uninterpreted(SymbolMeaning::Code(lifted.parts), &lifted.args, sort))
    }

    fn fold(&mut self, data: &DataType, constructor: usize, fields: &[Term], env: &mut SymbolicEnv) -> Encoded {
        let ty = self.close_data_type(data, env);
        let outer = self.index_is_positive;
        if let Some(index) = &data.index {
            let is_positive = self.is_positive(index, env)?;
            self.index_is_positive = self.formulas.and(outer, is_positive);
        }
        let fields = self.terms(fields, env);
        self.index_is_positive = outer;
        let fields = fields?;
        let value = self.construct(self.types.sort(ty), constructor, fields)?;
        // The checker has shown that the new value meets its invariant.
        if !self.is_unconstrained_type(ty) && !self.skip_if_value_only() {
            self.has_closed_type(MembershipMode::Assumed, value, ty)?;
        }
        Ok(value)
    }

    /// Holds only if an index is positive. Nothing is known of one that is erased.
    fn is_positive(&mut self, index: &Term, env: &mut SymbolicEnv) -> Encoded {
        let index = self.term(index, env);
        if let Err(NoFormula::Unsupported(_)) = index {
            return Ok(SmtExpr::FALSE);
        }
        let zero = self.formulas.number(Sort::INT, 0);
        Ok(self.formulas.less(zero, index?))
    }

    fn match_number(&mut self, on: &Term, zero: &Term, next: &Branch, env: &mut SymbolicEnv) -> Encoded {
        let number = self.term(on, env)?;
        let one = self.formulas.number(Sort::INT, 1);
        let is_natural = self.formulas.is_natural(number);
        self.assume(is_natural)?;
        let is_zero = self.formulas.less(number, one);
        let predecessor = self.formulas.subtract(number, one);
        self.branch(
            is_zero,
            env,
            |this, env| this.term(zero, env),
            |this, env| this.with_value(next.var, predecessor, &next.body, env),
        )
    }
}

/// Writes the recursor on numbers as a local function, so that it is unfolded like any other:
///
/// ```text
/// fix { def rec(n) = match n { 0 => zero; m + 1 => let previous = () => rec(m) in step } } in rec(on)
/// ```
fn rec_as_local_function(motive: &(Var, Type), on: &Term, zero: &Term, previous: Var, step: &Branch) -> Term {
    let (number, result) = motive;
    let name = Var::fresh("rec");
    let span = on.span();
    let call = |argument| Term::call(name, Vec::new(), vec![argument], span);
    let thunk = Term::new(TermKind::Lambda(Vec::new(), call(Term::var(step.var, span))), span);
    let next = Branch { var: step.var, body: Term::bind(previous, None, thunk, step.body.clone()) };
    let function = Function {
        name,
        type_params: Vec::new(),
        signature: Signature::plain(vec![Param::new(*number, Type::Nat)], result.clone()),
        erasable: Vec::new(),
        body: Body::Visible(Term::new(TermKind::Match(Term::var(*number, span), zero.clone(), next), span)),
        library: true,
        span,
    };
    let group = Group { index: Some(Var::fresh("n")), functions: vec![function] };
    Term::new(TermKind::Fix(Arc::new(group), call(on.clone())), span)
}
