//! Encodes functions as values. Such a value is an element of an uninterpreted sort, and applying it is one more
//! uninterpreted function. A lambda that is applied on the spot is inlined. For any other application, `accesses` makes
//! a job for each lambda, named function or type that the callee might have, and those jobs are done here.

use ferritic_systemfr::lambda_shape::is_flat;
use ferritic_systemfr::syntax::{Term, TermKind, Type};

use super::accesses::AccessRule;
use super::closures::ClosureId;
use super::code::AnalysedCode;
use super::env::SymbolicEnv;
use super::instances::InstanceId;
use super::membership::MembershipMode;
use super::symbols::{SymbolMeaning, SymbolPart};
use super::types::{ClosedType, ClosedTypeKind};
use super::{Encoded, Encoder};
use crate::error::Inexpressible;
use crate::formula::{Op, SmtExpr, Sort, SortKind};

impl Encoder<'_> {
    /// The value of a `Lambda` or a `TypeLambda`.
    pub(super) fn lambda(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded {
        let closure = self.close(AnalysedCode::of_term(term), env);
        let sort = self.lambda_sort(closure)?;
        let lifted = self.lift_lambda(closure)?;
        let symbol = self.symbol(SymbolMeaning::Code(lifted.parts));
        let value = self.formulas.node(Op::Lambda(symbol, closure.0), &lifted.args, sort);
        let is_checked = self.index_is_positive;
        if sort != Sort::TOP {
            self.under(is_checked, |this| {
                this.record_lambda(value);
                Ok(())
            })?;
        }
        if is_checked == SmtExpr::TRUE {
            return Ok(value);
        }
        // At the index zero no lambda in a field is checked. It still has its value, but its code must not be entered.
        let is_unchecked = self.formulas.not(is_checked);
        self.under(is_unchecked, |this| {
            this.note_omission(Inexpressible::ValueDependsOnIndex);
            Ok(())
        })?;
        let apart = SymbolMeaning::Code(vec![SymbolPart::Unique(self.meanings.len())]);
        let symbol = if self.program.keeps_closures_apart() { self.symbol(apart) } else { symbol };
        let without_code = self.formulas.node(Op::Symbol(symbol), &lifted.args, sort);
        Ok(self.formulas.conditional(is_checked, value, without_code))
    }

    fn lambda_sort(&mut self, closure: ClosureId) -> Encoded<Sort> {
        let (code, mut env) = self.closures.open(closure);
        if let TermKind::Lambda(..) = code.term.kind() { self.infer_sort(&code.term, &mut env) } else { Ok(Sort::TOP) }
    }

    /// The closure of a lambda, if the formula is one.
    pub(super) fn closure_of_lambda(&self, value: SmtExpr) -> Option<ClosureId> {
        let Op::Lambda(_, closure) = self.formulas.op(value) else { return None };
        Some(ClosureId(closure))
    }

    /// Adds the facts that make a lambda differ from those with another shape, or with other data as captures.
    pub(super) fn distinguish_lambda(&mut self, value: SmtExpr) {
        let Op::Lambda(symbol, closure) = self.formulas.op(value) else { return };
        if !is_flat(&self.closures.code(ClosureId(closure)).erased(self.program).shape)
            || self.closure_depends_on_types(ClosureId(closure))
            || self.captures_erasable_params(ClosureId(closure))
        {
            return;
        }
        let shape = self.erased_shape(ClosureId(closure));
        let shape_of_value = self.uninterpreted(SymbolMeaning::ShapeNumber, &[value], Sort::INT);
        let shape_number = self.formulas.number(Sort::INT, shape.0);
        let has_shape = self.formulas.equal(shape_of_value, shape_number);
        self.add_fact(has_shape);

        // The captures can be read back only if the operands are exactly what the evaluator would compare.
        let SymbolMeaning::Code(parts) = self.meaning(symbol) else { return };
        if parts[0] != SymbolPart::Shape(shape) || parts[1..].iter().any(|part| *part != SymbolPart::Argument) {
            return;
        }
        for (at, capture) in self.formulas.args(value).to_vec().into_iter().enumerate() {
            // If a lambda told apart the functions that it captures, Russell's paradox would follow.
            if !self.holds_no_function(self.formulas.sort(capture)) {
                continue;
            }
            let read_back =
                self.uninterpreted(SymbolMeaning::Capture(symbol, at), &[value], self.formulas.sort(capture));
            let same = self.formulas.equal(read_back, capture);
            self.add_fact(same);
        }
    }

    /// A named function that is used as a value.
    pub(super) fn function_value(&mut self, id: InstanceId) -> SmtExpr {
        let instance = self.instances.get(id);
        let sort = self.formulas.sorts.intern(SortKind::Function(instance.params.clone(), instance.result));
        let unique = self.unique_part_for(instance.binding).map(|part| SymbolMeaning::Code(vec![part]));
        let meaning = unique.unwrap_or(SymbolMeaning::FunctionValue(instance.symbol));
        let value = self.uninterpreted(meaning, &instance.captures, sort);
        self.add_rule(AccessRule::IsNamed(id), value, self.path);
        value
    }

    /// The result of applying a function value.
    pub(super) fn apply(&mut self, callee: SmtExpr, mut args: Vec<SmtExpr>) -> Encoded {
        let SortKind::Function(params, result) = self.formulas.kind(callee).clone() else {
            return Err(Inexpressible::UnknownTypeApplied.into());
        };
        self.coerce_all(&mut args, &params);
        if !self.may_inline() {
            return Ok(self.uninterpreted_application(callee, &args, result));
        }
        if let Some(closure) = self.closure_of_lambda(callee) {
            let (code, mut env) = self.closures.open(closure);
            let TermKind::Lambda(params, body) = code.term.kind() else { unreachable!("it has a function sort") };
            env.set_values(params.iter().map(|param| param.var), &args);
            let value = self.inlined(|this| this.term(body, &mut env))?;
            return Ok(self.coerce(value, result));
        }
        // Each branch may be a lambda, which can then be inlined.
        if let Some([condition, then, otherwise]) = self.formulas.as_conditional(callee) {
            let apply_then = |this: &mut Self, _: &mut SymbolicEnv| this.apply(then, args.clone());
            let apply_otherwise = |this: &mut Self, _: &mut SymbolicEnv| this.apply(otherwise, args.clone());
            return self
                .inlined(|this| this.branch(condition, &mut SymbolicEnv::default(), apply_then, apply_otherwise));
        }
        Ok(self.uninterpreted_application(callee, &args, result))
    }

    fn uninterpreted_application(&mut self, callee: SmtExpr, args: &[SmtExpr], result: Sort) -> SmtExpr {
        let application = self.uninterpreted(SymbolMeaning::Apply, &[&[callee], args].concat(), result);
        self.record_use(application);
        if result == Sort::UNIT { SmtExpr::UNIT } else { application }
    }

    pub(super) fn apply_types(&mut self, callee: SmtExpr, types: &[ClosedType]) -> Encoded {
        let closure = self.closure_of_lambda(callee).ok_or(Inexpressible::UnknownPolymorphicValue)?;
        let (code, mut env) = self.closures.open(closure);
        let TermKind::TypeLambda(params, body) = code.term.kind() else {
            return Err(Inexpressible::UnknownPolymorphicValue.into());
        };
        env.set_types(params, types);
        self.term(body, &mut env)
    }

    /// The arguments of an application, without its callee.
    fn arguments_of(&self, application: SmtExpr) -> Vec<SmtExpr> {
        self.formulas.args(application)[1..].to_vec()
    }

    /// Equates an application with the body of the lambda that its callee equals. Equal lambdas may have different
    /// domains, and the facts in a body hold only within its own, so the arguments are tested first.
    pub(super) fn unfold_lambda_application(&mut self, closure: ClosureId, application: SmtExpr) -> Encoded<()> {
        let (code, mut env) = self.closures.open(closure);
        let TermKind::Lambda(params, body) = code.term.kind() else { unreachable!("only lambdas are applied") };
        let args = self.arguments_of(application);
        let in_domain = self.fit_params(MembershipMode::Tested, &args, params, &[], &mut env)?;
        self.under(in_domain, |this| {
            let value = this.term(body, &mut env)?;
            this.assume_equal(application, value)
        })?;
        Ok(())
    }

    /// Equates an application with a call of the named function that its callee equals, within that function's domain.
    pub(super) fn unfold_named_application(&mut self, id: InstanceId, application: SmtExpr) -> Encoded<()> {
        let instance = self.instances.get(id);
        let signature = &instance.function().signature;
        let mut env = self.instance_env(&instance, &[]);
        let args = self.arguments_of(application);
        let in_domain =
            self.fit_params(MembershipMode::Tested, &args, &signature.params, &signature.requires, &mut env)?;
        self.under(in_domain, |this| {
            let value = this.call(id, args)?;
            this.assume_equal(application, value)
        })?;
        Ok(())
    }

    /// Assumes what the function type `ty` says of an application whose callee has that type.
    pub(super) fn assume_result_type(&mut self, ty: ClosedType, application: SmtExpr) -> Encoded<()> {
        let args = self.arguments_of(application);
        self.result_fits(MembershipMode::Assumed, ty, &args, |_| application).map(drop)
    }

    /// Whether a function meets its type at new arguments, of which nothing is known.
    pub(super) fn fits_at_fresh_arguments(&mut self, function: SmtExpr, ty: ClosedType) -> Encoded {
        let SortKind::Function(params, result) = self.formulas.kind(function).clone() else {
            unreachable!("only functions have results");
        };
        let args: Vec<SmtExpr> = params.into_iter().map(|sort| self.formulas.fresh(sort)).collect();
        self.result_fits(MembershipMode::Tested, ty, &args, |this| {
            this.uninterpreted_application(function, &args, result)
        })
    }

    /// That if the arguments are in the domain of the function type `ty`, the result has its result type.
    fn result_fits(
        &mut self,
        mode: MembershipMode,
        ty: ClosedType,
        args: &[SmtExpr],
        result: impl FnOnce(&mut Self) -> SmtExpr,
    ) -> Encoded {
        match self.types.kind(ty).clone() {
            ClosedTypeKind::Composite(parts) => {
                let (param_types, result_type) = (&parts[..args.len()], parts[args.len()]);
                let in_domain = self.all_have_types(MembershipMode::Tested, param_types, |_, at| args[at])?;
                self.implies_then(in_domain, |this| {
                    let result = result(this);
                    this.has_closed_type(mode, result, result_type)
                })
            }
            ClosedTypeKind::Dependent(closure) => {
                let (code, mut env) = self.closures.open(closure);
                let Type::Pi(signature) = code.ty() else { unreachable!("only function types have results") };
                let in_domain =
                    self.fit_params(MembershipMode::Tested, args, &signature.params, &signature.requires, &mut env)?;
                self.implies_then(in_domain, |this| {
                    let result = result(this);
                    this.has_type(mode, result, &signature.result, &mut env)
                })
            }
            ClosedTypeKind::Plain | ClosedTypeKind::Nat | ClosedTypeKind::Data { .. } | ClosedTypeKind::Unknown(_) => {
                unreachable!("only function types have results")
            }
        }
    }
}
