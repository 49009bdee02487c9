//! Evaluates the terms that a lambda captures: its parts that need no parameter, like `n + 1` in `x => x > n + 1`. Two
//! lambdas of one shape are equal if those have equal values, so this one equals `x => x > m` when `m` is `n + 1`.
//!
//! No run need evaluate such a term, since the lambda may never be applied. So unlike `terms`, this module assumes
//! nothing: not that the term is defined, and no contract in it. It handles only *plain* terms, which need no such
//! facts.

use ferritic_systemfr::lambda_shape::SplitCode;
use ferritic_systemfr::syntax::{Arithmetic, Demand, Primitive, Term, TermKind as K};

use super::closures::ClosureId;
use super::env::{SymbolicBinding, SymbolicEnv};
use super::symbols::{LiftedClosure, SymbolMeaning};
use super::{Encoded, Encoder, NoFormula};
use crate::error::Inexpressible;
use crate::formula::{Presence, SmtExpr, Sort};
use crate::stack::with_stack;
use crate::tuning;

const NOT_PLAIN: NoFormula = NoFormula::Unsupported(Inexpressible::CapturedTermNotPlain);

/// The value of a term that may fail. That of `1 / n` is defined where `n != 0`.
#[derive(Clone, Copy)]
struct PartialValue {
    /// It is `None` if the term is never defined.
    value: Option<SmtExpr>,
    is_defined: SmtExpr,
}

impl PartialValue {
    const UNDEFINED: PartialValue = PartialValue { value: None, is_defined: SmtExpr::FALSE };

    fn defined(value: SmtExpr) -> PartialValue {
        PartialValue { value: Some(value), is_defined: SmtExpr::TRUE }
    }
}

impl Encoder<'_> {
    /// As [`Encoder::lift`], with the values of the captured terms as the arguments, if they are all plain.
    pub(super) fn lift_lambda(&mut self, closure: ClosureId) -> Encoded<LiftedClosure> {
        if self.program.keeps_closures_apart() || self.reads_types_locally(closure) {
            return self.lift(closure);
        }
        let (code, mut env) = self.closures.open(closure);
        let SplitCode { holes, read_types: Some(read_types), .. } = code.erased(self.program) else {
            return self.lift(closure);
        };
        let mut captures: Vec<_> =
            read_types.iter().map(|ty| SymbolicBinding::Type(self.close_type(ty, &env))).collect();
        for term in holes {
            if let Some(var) = term.as_var() {
                captures.push(self.lookup(var, &env));
                continue;
            }
            let value = self.captured_value(term, &mut env);
            if let Err(NoFormula::Unsupported(_)) = value {
                return self.lift(closure);
            }
            captures.push(SymbolicBinding::Value(value?));
        }
        let shape = self.erased_shape(closure);
        self.lift_shape(closure, shape, captures)
    }

    /// Where the term is not defined, it counts as one fixed value of its sort. That is harmless, since no application
    /// within the lambda's domain reaches it then.
    fn captured_value(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded {
        let PartialValue { value, is_defined } = self.partial_value(term, env)?;
        let sort = match value {
            Some(value) => self.formulas.sort(value),
            None => self.infer_sort(term, env)?,
        };
        let is_defined = self.simplify(is_defined);
        let undefined = self.uninterpreted(SymbolMeaning::Undefined, &[], sort);
        Ok(match value {
            Some(value) => self.formulas.conditional(is_defined, value, undefined),
            None => undefined,
        })
    }

    fn partial_value(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded<PartialValue> {
        self.steps += 1;
        self.check_budget()?;
        with_stack(|| match term.kind() {
            K::Var(var) => env.value(*var).map(PartialValue::defined).ok_or(NOT_PLAIN),
            K::Literal(literal) => Ok(PartialValue::defined(self.formulas.literal(literal.clone()))),
            K::Error(..) => Ok(PartialValue::UNDEFINED),
            K::Let { var, value, body, .. } => self.with_values([value], env, |this, values, env| {
                env.scoped(|env| {
                    env.set(*var, SymbolicBinding::Value(values[0]));
                    this.partial_value(body, env)
                })
            }),
            K::If(condition, then, otherwise) => self.with_values([condition], env, |this, values, env| {
                let then = this.partial_value(then, env)?;
                let otherwise = this.partial_value(otherwise, env)?;
                Ok(this.partial_conditional(values[0], then, otherwise))
            }),
            K::Primitive(connective @ (Primitive::And | Primitive::Or), _, operands) => {
                self.with_values([&operands[0]], env, |this, values, env| {
                    let second = this.partial_value(&operands[1], env)?;
                    let (needs_second, otherwise) = if *connective == Primitive::And {
                        (values[0], SmtExpr::FALSE)
                    } else {
                        (this.formulas.not(values[0]), SmtExpr::TRUE)
                    };
                    Ok(this.partial_conditional(needs_second, second, PartialValue::defined(otherwise)))
                })
            }
            K::Primitive(primitive, types, operands) if primitive.is_plain() => {
                let sorts: Vec<Sort> = types.iter().map(|ty| self.sort_of(ty, env)).collect();
                self.with_values(operands, env, |this, args, _| this.partial_primitive(*primitive, &sorts, args))
            }
            K::Tuple(parts) => {
                self.with_values(parts, env, |this, parts, _| Ok(PartialValue::defined(this.formulas.tuple(&parts))))
            }
            K::Fold { ty, constructor, fields } => self.with_values(fields, env, |this, fields, env| {
                let ty = this.close_data_type(ty, env);
                this.construct(this.types.sort(ty), *constructor, fields).map(PartialValue::defined)
            }),
            K::Is(of, _, constructor) => self.with_values([of], env, |this, values, _| {
                this.has_constructor(values[0], *constructor).map(PartialValue::defined)
            }),
            K::Project(of, field) => {
                self.with_values([of], env, |this, values, _| this.partial_field(values[0], 0, *field))
            }
            K::Field { of, constructor, field, .. } => {
                self.with_values([of], env, |this, values, _| this.partial_field(values[0], *constructor, *field))
            }
            K::Apply(callee, args) => {
                self.with_values(args, env, |this, args, env| this.partial_call(callee, args, env))
            }
            K::Lambda(..) | K::TypeLambda(..) | K::TypeApply(..) | K::Instantiate(..) | K::Fix(..) => Err(NOT_PLAIN),
            K::Inject(..) | K::EitherMatch(..) | K::Succ(_) | K::Match(..) | K::Rec { .. } => Err(NOT_PLAIN),
            K::Unfold { .. } | K::TypeCase { .. } | K::Refl(..) | K::Size(..) | K::Primitive(..) => Err(NOT_PLAIN),
            K::ForAll(..) | K::Choose(..) | K::Member(..) => Err(NOT_PLAIN),
        })
    }

    /// Evaluates some terms and hands their values to `rest`. The result is defined only where they all are.
    fn with_values<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Term>,
        env: &mut SymbolicEnv,
        rest: impl FnOnce(&mut Self, Vec<SmtExpr>, &mut SymbolicEnv) -> Encoded<PartialValue>,
    ) -> Encoded<PartialValue> {
        let mut parts = Vec::new();
        for term in terms {
            parts.push(self.partial_value(term, env)?);
        }
        let Some(values) = parts.iter().map(|part| part.value).collect() else { return Ok(PartialValue::UNDEFINED) };
        let result = rest(self, values, env)?;
        let is_defined = self.formulas.all(parts.iter().chain([&result]).map(|part| part.is_defined));
        Ok(PartialValue { value: result.value, is_defined })
    }

    fn partial_conditional(&mut self, condition: SmtExpr, then: PartialValue, otherwise: PartialValue) -> PartialValue {
        let value = match (then.value, otherwise.value) {
            (Some(then), Some(otherwise)) => {
                let (then, otherwise) = self.at_common_sort(then, otherwise);
                Some(self.formulas.conditional(condition, then, otherwise))
            }
            (then, otherwise) => then.or(otherwise),
        };
        PartialValue { value, is_defined: self.formulas.conditional(condition, then.is_defined, otherwise.is_defined) }
    }

    /// Only a bad divisor leaves a plain primitive undefined. One that overflows has its wrapped value.
    fn partial_primitive(
        &mut self,
        primitive: Primitive,
        type_args: &[Sort],
        args: Vec<SmtExpr>,
    ) -> Encoded<PartialValue> {
        let divides = matches!(primitive, Primitive::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder, _));
        let is_defined = match primitive.demands().find(|demand| divides || *demand == Demand::PositiveModulus) {
            Some(demand_on_divisor) => self.demand(demand_on_divisor, &args)?,
            None => SmtExpr::TRUE,
        };
        let value = self.under(is_defined, |this| this.strict_primitive(primitive, type_args, args))?;
        Ok(PartialValue { value, is_defined })
    }

    fn partial_field(&mut self, of: SmtExpr, constructor: usize, field: usize) -> Encoded<PartialValue> {
        if self.presence(of, constructor)? != Presence::Present {
            return Err(NOT_PLAIN);
        }
        let is_defined = self.has_constructor(of, constructor)?;
        Ok(PartialValue { value: Some(self.field(of, constructor, field)), is_defined })
    }

    /// A small function is replaced by its body, as it is where a run calls it. Any other call is its uninterpreted
    /// application, which has some value for any arguments.
    fn partial_call(&mut self, callee: &Term, mut args: Vec<SmtExpr>, env: &SymbolicEnv) -> Encoded<PartialValue> {
        let id = self.named_function(callee, env)?.ok_or(NOT_PLAIN)?;
        let instance = self.instances.get(id);
        self.coerce_all(&mut args, &instance.params);
        if let Some(body) = instance.value_only_body()
            && !instance.is_recursive()
            && body.size <= tuning::LARGEST_ALWAYS_INLINED
        {
            let mut body_env = self.instance_env(&instance, &args);
            let outcome = self.partial_value(&body.term, &mut body_env);
            if !matches!(outcome, Err(NoFormula::Unsupported(_))) {
                let PartialValue { value, is_defined } = outcome?;
                return Ok(PartialValue { value: value.map(|value| self.coerce(value, instance.result)), is_defined });
            }
        }
        Ok(PartialValue::defined(self.call_formula(&instance, &args)))
    }
}
