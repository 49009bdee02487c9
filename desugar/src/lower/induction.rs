//! `@induct`: makes a function's body start with recursive calls on the parts of one parameter.
//!
//! For `@induct list: List[T]` that is `if (list is Cons) f(list.tail)`, whose postcondition is the induction
//! hypothesis. The checker treats these calls like any others, so they too have to make the measure smaller.

use ferritic_frontend::tree::{self, Annotation, FunctionId};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    InductionCases, Rewriter, SmallerValue, Substitution, Term, Type, Var, integer_measure, smaller_values,
};

use super::Lowering;
use super::contracts::FunctionHeader;
use super::terms::sequence;
use crate::errors::{Fallible, LoweringError, error_at};
use crate::hierarchy::{class_of, input_types};

pub fn is_inductive(scala: &tree::Program, function: &tree::Function) -> bool {
    function.annotations.has(Annotation::Induct)
        || function.params.iter().any(|param| scala[*param].annotations.has(Annotation::Induct))
}

impl Lowering<'_> {
    /// Adds the hypotheses to the body of the function `name`, and gives it a measure if the user wrote none.
    pub(super) fn with_induction(
        &mut self,
        id: FunctionId,
        name: Var,
        header: &mut FunctionHeader,
        mut body: Term,
    ) -> Fallible<Term> {
        let function = &self.scala[id];
        if !is_inductive(self.scala, function) {
            return Ok(body);
        }
        self.has_met_induction = true;
        let span = function.name_span;
        let has_measure = !header.signature.measure.is_empty();
        let mut hypotheses = Vec::new();
        for (at, ty) in input_types(self.scala, id).iter().enumerate() {
            if !is_inductive_input(self.scala, function, at) {
                continue;
            }
            let param = header.signature.params[at].clone();
            let value = Term::var(param.var, span);
            let Some(parts) = smaller_values(self.data.definitions(), &value, &param.ty, InductionCases::Uniform)
            else {
                return Err(error_at(span, LoweringError::InductionOnOtherType));
            };
            for part in parts {
                hypotheses.push(hypothesis(name, header, at, part, span));
            }
            if !has_measure {
                let size = integer_measure(&value, &param.ty).unwrap_or(value);
                self.add_to_measure(size, ty, &mut header.signature.measure);
            }
        }
        for hypothesis in hypotheses.into_iter().rev() {
            body = Term::bind(Var::fresh("_"), Some(Type::Unit), hypothesis, body);
        }
        Ok(body)
    }
}

/// On a function, the annotation is for its first input, which for a method is `this`.
fn is_inductive_input(scala: &tree::Program, function: &tree::Function, input: usize) -> bool {
    if input == 0 && function.annotations.has(Annotation::Induct) {
        return true;
    }
    let first_param = usize::from(class_of(function).is_some());
    input >= first_param && scala[function.params[input - first_param]].annotations.has(Annotation::Induct)
}

/// Calls the function with `part` for the parameter `at`, if that part exists and meets the preconditions.
fn hypothesis(function: Var, header: &FunctionHeader, at: usize, part: SmallerValue, span: Span) -> Term {
    let SmallerValue { exists, value: part } = part;
    let param = &header.signature.params[at];
    let mut instance = Substitution::of_term(param.var, part.clone());
    let mut applies = exists.and(param.ty.refinements_on(&part));
    for precondition in &header.signature.requires {
        applies = applies.and(instance.term(&precondition.holds));
    }
    let mut args = header.args(span);
    args[at] = part;
    let call = Term::call(function, header.type_args(), args, span);
    Term::conditional(applies, sequence(call, Term::unit(span)), Term::unit(span), span)
}
