//! The values of the holes in a lambda's shape.
//!
//! No run need evaluate a hole, so nothing may be assumed of one: not that it is defined, and no contract in it.

use ferritic_systemfr::syntax::{Arithmetic, Demand, Primitive, Term, TermKind as K};

use super::closures::{Binding, ClosureId, Env, Part};
use super::{Encoded, Encoder, Meaning, Stop};
use crate::error::Unsupported;
use crate::formula::{Expr, Presence, SortKind};

const NOT_PLAIN: Stop = Stop::Unsupported(Unsupported::CapturedTermNotPlain);

/// A value, which means something only where the condition holds.
#[derive(Clone, Copy)]
struct Partial {
    /// `None` if the condition is false.
    value: Option<Expr>,
    is_defined: Expr,
}

impl Partial {
    const UNDEFINED: Partial = Partial { value: None, is_defined: Expr::FALSE };
}

impl Encoder<'_> {
    /// As [`Encoder::identify`], for a lambda. A hole that is not defined counts as some fixed value of its sort: no
    /// application within the lambda's domain reaches it.
    pub(super) fn identify_by_holes(&mut self, closure: ClosureId) -> Encoded<(Vec<Part>, Vec<Expr>)> {
        let ((code, mut env), mut bindings) = (self.closures.open(closure), Vec::new());
        if self.inspects_types(closure) {
            return self.identify(closure);
        }
        for hole in &code.erased(self.program).1 {
            bindings.push(match hole.as_var() {
                Some(var) => self.lookup(var, &env),
                None => match self.total(hole, &mut env) {
                    Err(Stop::Unsupported(_)) => return self.identify(closure),
                    value => Binding::Value(value?),
                },
            });
        }
        let shape = self.erased_shape(closure);
        self.identify_by(shape, bindings)
    }

    fn total(&mut self, hole: &Term, env: &mut Env) -> Encoded {
        let Partial { value, is_defined } = self.partial(hole, env)?;
        let sort = match value {
            Some(value) => self.formulas.sort(value),
            None => self.infer_sort(hole, env)?,
        };
        let (is_defined, otherwise) = (self.refine(is_defined), self.uninterpreted(Meaning::Undefined, &[], sort));
        Ok(value.map_or(otherwise, |value| self.formulas.conditional(is_defined, value, otherwise)))
    }

    fn partial(&mut self, term: &Term, env: &mut Env) -> Encoded<Partial> {
        self.steps += 1;
        self.check_budget()?;
        let total = |value| Ok(Partial { value: Some(value), is_defined: Expr::TRUE });
        crate::with_stack(|| match term.kind() {
            K::Var(var) => match env.get(*var) {
                Some(Binding::Value(value)) => total(value),
                _ => Err(NOT_PLAIN),
            },
            K::Literal(literal) => total(self.formulas.literal(literal.clone())),
            K::Error(..) => Ok(Partial::UNDEFINED),
            K::Let { var, value, body, .. } => self.after([value], env, |this, values, env| {
                env.scoped(|env| {
                    env.set(*var, Binding::Value(values[0]));
                    this.partial(body, env)
                })
            }),
            K::If(condition, then, otherwise) => self.after([condition], env, |this, values, env| {
                let (then, otherwise) = (this.partial(then, env)?, this.partial(otherwise, env)?);
                Ok(this.either(values[0], then, otherwise))
            }),
            K::Primitive(lazy @ (Primitive::And | Primitive::Or), _, operands) => {
                self.after([&operands[0]], env, |this, values, env| {
                    let (second, is_and) = (this.partial(&operands[1], env)?, *lazy == Primitive::And);
                    let goes_on = if is_and { values[0] } else { this.formulas.not(values[0]) };
                    Ok(this.either(goes_on, second, total(Expr::of_bool(!is_and))?))
                })
            }
            K::Primitive(primitive, _, operands) if primitive.is_plain() => {
                self.after(operands, env, |this, args, _| {
                    let divides =
                        matches!(primitive, Primitive::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder, _));
                    let demand = primitive.demands().find(|it| divides || *it == Demand::PositiveModulus);
                    let is_defined = demand.map_or(Ok(Expr::TRUE), |demand| this.demand(demand, &args))?;
                    let value = this.under(is_defined, |this| this.operate(*primitive, &[], args))?;
                    Ok(Partial { value, is_defined })
                })
            }
            K::Tuple(parts) => self.after(parts, env, |this, parts, _| {
                let sorts = parts.iter().map(|part| this.formulas.sort(*part)).collect();
                let sort = this.formulas.sorts.intern(SortKind::Tuple(sorts));
                total(this.formulas.construct(sort, 0, &parts))
            }),
            K::Fold { ty, constructor, fields } => self.after(fields, env, |this, fields, env| {
                let ty = this.data_type_of(ty, env);
                total(this.construct(this.types.sort(ty), *constructor, fields)?)
            }),
            K::Is(of, _, constructor) => self.after([of], env, |this, of, _| total(this.test(of[0], *constructor)?)),
            K::Project(of, field) => self.partial_field(of, 0, *field, env),
            K::Field { of, constructor, field, .. } => self.partial_field(of, *constructor, *field, env),
            K::Apply(callee, args) => self.after(args, env, |this, args, env| this.partial_call(callee, args, env)),
            _ => Err(NOT_PLAIN),
        })
    }

    /// Goes on with the values of some terms, all of which must be defined.
    fn after<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Term>,
        env: &mut Env,
        rest: impl FnOnce(&mut Self, Vec<Expr>, &mut Env) -> Encoded<Partial>,
    ) -> Encoded<Partial> {
        let parts: Vec<Partial> = terms.into_iter().map(|term| self.partial(term, env)).collect::<Encoded<_>>()?;
        let Some(values) = parts.iter().map(|part| part.value).collect() else { return Ok(Partial::UNDEFINED) };
        let result = rest(self, values, env)?;
        Ok(Partial { is_defined: self.formulas.all(parts.iter().chain([&result]).map(|it| it.is_defined)), ..result })
    }

    fn either(&mut self, condition: Expr, then: Partial, otherwise: Partial) -> Partial {
        let value = match (then.value, otherwise.value) {
            (Some(then), Some(otherwise)) => {
                let (then, otherwise) = self.unify(then, otherwise);
                Some(self.formulas.conditional(condition, then, otherwise))
            }
            (then, otherwise) => then.or(otherwise),
        };
        Partial { value, is_defined: self.formulas.conditional(condition, then.is_defined, otherwise.is_defined) }
    }

    fn partial_field(&mut self, of: &Term, constructor: usize, field: usize, env: &mut Env) -> Encoded<Partial> {
        self.after([of], env, |this, of, _| match this.presence(of[0], constructor)? {
            Presence::Present => {
                let is_defined = this.test(of[0], constructor)?;
                Ok(Partial { value: Some(this.field(of[0], constructor, field)), is_defined })
            }
            Presence::Possible | Presence::Absent => Err(NOT_PLAIN),
        })
    }

    /// The body where other calls would be inlined, and else the call itself, which has some value for any arguments.
    fn partial_call(&mut self, callee: &Term, mut args: Vec<Expr>, env: &Env) -> Encoded<Partial> {
        let instance = self.named(callee, env)?.map(|id| self.calls.get(id)).ok_or(NOT_PLAIN)?;
        self.coerce_all(&mut args, &instance.params);
        if let Some(body) = instance.plain_body() {
            match self.partial(body, &mut self.instance_env(&instance, &args)) {
                Err(Stop::Unsupported(_)) => {}
                inlined => {
                    let inlined = inlined?;
                    return Ok(Partial { value: inlined.value.map(|it| self.coerce(it, instance.result)), ..inlined });
                }
            }
        }
        Ok(Partial { value: Some(self.call_node(&instance, &args)), is_defined: Expr::TRUE })
    }
}
