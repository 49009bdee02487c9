//! Lets several branches share the code that follows them, when some of them `return`.
//!
//! The branches give an *outcome*, which is either `Returned(result)` or `Proceeded(value)`. One match on that then
//! gives the result or runs the rest. A proof of the rest still knows which branches can have proceeded.

use ferritic_frontend::tree::{
    Annotation, Annotations, Case, Class, ClassId, ClassKind, Expr, ExprKind as E, Field, Parent, Pattern, PatternKind,
    Program, Statement, Type, TypeParam, TypeParamId, VariableId, Variance,
};
use ferritic_source::Span;

use super::{Continuation, JumpRemoval, Postcondition};
use crate::build::{self, expr};
use crate::errors::Fallible;

/// `sealed trait Outcome[R, V]`, with `case class Returned(result: R)` and `case class Proceeded(value: V)`.
#[derive(Clone, Copy)]
pub struct OutcomeClasses {
    outcome: ClassId,
    returned: ClassId,
    proceeded: ClassId,
}

impl OutcomeClasses {
    fn add_to(program: &mut Program, span: Span) -> OutcomeClasses {
        let outcome = add_class(program, "Outcome", None, span);
        let returned = add_class(program, "Returned", Some((outcome, 0)), span);
        OutcomeClasses { outcome, returned, proceeded: add_class(program, "Proceeded", Some((outcome, 1)), span) }
    }
}

/// `case_of` has the parent, and which of the two type parameters the field has.
fn add_class(program: &mut Program, name: &str, case_of: Option<(ClassId, usize)>, span: Span) -> ClassId {
    let type_params = ["R", "V"].map(|name| {
        let mut annotations = Annotations::default();
        annotations.add(Annotation::Mutable);
        let (name, variance) = (name.into(), Variance::Invariant);
        program.type_params.push(TypeParam {
            name,
            variance,
            lower: None,
            upper: None,
            annotations,
            existential_for: None,
        });
        TypeParamId(program.type_params.len() as u32 - 1)
    });
    let id = ClassId(program.classes.len() as u32);
    let mut class = Class { type_params: type_params.into(), ..Class::empty(id, name, ClassKind::Trait, span) };
    if let Some((parent, held)) = case_of {
        let (ty, annotations) = (Type::Param(type_params[held]), Annotations::default());
        class.fields.push(Field { name: "value".into(), span, ty, mutable: false, compared: true, annotations });
        class.parents.push(Parent { class: parent, type_args: type_params.map(Type::Param).into(), args: Vec::new() });
        class.linearization.push(parent);
        (class.kind, class.case) = (ClassKind::Concrete, true);
    }
    program.classes.push(Some(class));
    id
}

impl JumpRemoval<'_> {
    /// Like [`JumpRemoval::then_continue`], with one copy of the rest.
    pub(super) fn then_share(&mut self, code: Expr, rest: &Continuation) -> Fallible<Expr> {
        let span = code.span;
        let classes = *self.outcome_classes.get_or_insert_with(|| OutcomeClasses::add_to(self.program, span));
        let outcome = Type::Class(classes.outcome, vec![self.function_result.clone(), code.ty.clone()]);
        let outer = (std::mem::replace(&mut self.result, outcome), std::mem::replace(&mut self.gives_outcome, true));
        let value = build::add_temporary(self.program, "_", code.ty.clone(), span);
        let proceed =
            Continuation { value, code: self.outcome(classes.proceeded, build::read(self.program, value, span)) };
        let outcome = self.branch_by_branch(code, Some(&proceed));
        (self.result, self.gives_outcome) = outer;

        let result = build::add_temporary(self.program, "result", self.function_result.clone(), span);
        let returned = self.returning(build::read(self.program, result, span));
        Ok(self.on_outcome(outcome?, (result, returned), (rest.value, rest.code.clone())))
    }

    /// The code that makes a value the function's result.
    pub(super) fn returning(&self, value: Expr) -> Expr {
        let value = build::upcast(value, &self.function_result);
        if self.gives_outcome { self.outcome(self.classes().returned, value) } else { value }
    }

    fn classes(&self) -> OutcomeClasses {
        self.outcome_classes.expect("they are added before the first outcome is made")
    }

    fn outcome(&self, case: ClassId, value: Expr) -> Expr {
        let span = value.span;
        build::upcast(expr(E::New(vec![value]), as_case(&self.result, case), span), &self.result)
    }

    /// Each branch comes with the variable for what its case holds.
    fn on_outcome(&self, outcome: Expr, returned: (VariableId, Expr), proceeded: (VariableId, Expr)) -> Expr {
        let (ty, span) = (returned.1.ty.clone(), outcome.span);
        let case = |class, (variable, body): (VariableId, Expr)| {
            let pattern = |kind, ty| Pattern { kind, ty, span };
            let held = self.program[variable].ty.clone();
            let binder =
                pattern(PatternKind::Bind(variable, pattern(PatternKind::Wildcard, held.clone()).into()), held);
            Case {
                pattern: pattern(PatternKind::Constructor(vec![binder]), as_case(&outcome.ty, class)),
                guard: None,
                body,
            }
        };
        let cases = vec![case(self.classes().returned, returned), case(self.classes().proceeded, proceeded)];
        expr(E::Match(outcome.into(), cases), ty, span)
    }

    /// For a loop that gives an outcome: what it returns meets the function's postconditions, and if it proceeds then
    /// `on_exit` holds. Innermost first.
    pub(super) fn postconditions_of_outcome(
        &mut self,
        on_exit: impl Iterator<Item = Expr>,
        span: Span,
    ) -> Vec<Postcondition> {
        let result = build::add_temporary(self.program, "outcome", self.result.clone(), span);
        let returned = build::add_temporary(self.program, "result", self.function_result.clone(), span);
        let unit = build::add_temporary(self.program, "_", Type::Unit, span);
        let either = |if_returned, if_proceeded, span| {
            let outcome = build::read(self.program, result, span);
            Postcondition { result, holds: self.on_outcome(outcome, (returned, if_returned), (unit, if_proceeded)) }
        };
        let mut all: Vec<_> = on_exit.map(|holds| either(build::boolean(true, span), holds, span)).collect();
        for Postcondition { result, holds } in self.postconditions.iter().rev() {
            let value = build::upcast(build::read(self.program, returned, holds.span), &self.program[*result].ty);
            let if_returned = build::block(vec![Statement::Let(*result, value)], holds.clone());
            all.push(either(if_returned, build::boolean(true, span), holds.span));
        }
        all
    }
}

fn as_case(outcome: &Type, case: ClassId) -> Type {
    let Type::Class(_, args) = outcome else { unreachable!("an outcome is an instance") };
    Type::Class(case, args.clone())
}
