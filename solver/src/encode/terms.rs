//! Symbolic evaluation, construct by construct.

use std::sync::Arc;

use ferritic_systemfr::syntax::{
    Body, Branch, DataType, Function, Group, Param, Primitive, Signature, Term, TermKind, Type, Var,
};

use super::calls::InstanceId;
use super::closures::{Binding, Env};
use super::code::Code;
use super::membership::Mode;
use super::{Encoded, Encoder, Meaning, Stop};
use crate::error::Unsupported;
use crate::formula::{Expr, Presence, Sort};

/// The budget is looked at once in this many steps.
const STEPS_BETWEEN_CHECKS: u64 = 256;

const NOT_DATA: Stop = Stop::Unsupported(Unsupported::UnknownTypeTakenApart);
const UNDETERMINED_CASE: Unsupported = Unsupported::SubclassFixesTypeParameter;

impl Encoder<'_> {
    pub(super) fn term(&mut self, term: &Term, env: &mut Env) -> Encoded {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_BETWEEN_CHECKS) {
            self.check_budget()?;
        }
        let value = crate::with_stack(|| self.evaluate(term, env))?;
        Ok(self.refine(value))
    }

    pub(super) fn terms(&mut self, terms: &[Term], env: &mut Env) -> Encoded<Vec<Expr>> {
        terms.iter().map(|term| self.term(term, env)).collect()
    }

    /// Assumes that a term is `true`. Each conjunct is then known while the next is encoded.
    pub(super) fn assume_term(&mut self, term: &Term, env: &mut Env) -> Encoded<()> {
        self.assume_value(term, true, env)
    }

    pub(super) fn deny(&mut self, term: &Term, env: &mut Env) -> Encoded<()> {
        self.assume_value(term, false, env)
    }

    fn assume_value(&mut self, term: &Term, truth: bool, env: &mut Env) -> Encoded<()> {
        crate::with_stack(|| match (term.kind(), truth) {
            (TermKind::Primitive(Primitive::And, _, operands), true)
            | (TermKind::Primitive(Primitive::Or, _, operands), false) => {
                operands.iter().try_for_each(|operand| self.assume_value(operand, truth, env))
            }
            (TermKind::Primitive(Primitive::Not, _, operands), _) => self.assume_value(&operands[0], !truth, env),
            (TermKind::Primitive(Primitive::Equal, _, operands), true) => {
                let (left, right) = (self.term(&operands[0], env)?, self.term(&operands[1], env)?);
                let (left, right) = self.unify(left, right);
                self.equate(left, right).map(drop)
            }
            (TermKind::Let { var, ty, value, body }, _) => {
                let value = self.annotated(value, ty.as_ref(), env)?;
                env.scoped(|env| {
                    env.set(*var, Binding::Value(value));
                    self.assume_value(body, truth, env)
                })
            }
            _ => {
                let value = self.term(term, env)?;
                let fact = if truth { value } else { self.formulas.not(value) };
                self.assume(fact)
            }
        })
    }

    /// The value of a term that is known to have the type.
    pub(super) fn annotated(&mut self, term: &Term, ty: Option<&Type>, env: &mut Env) -> Encoded {
        let value = self.term(term, env);
        let Some(ty) = ty else { return value };
        let sort = self.sort_of(ty, env);
        let value = match value {
            Err(Stop::Unsupported(what)) => {
                self.note_gap(what);
                self.formulas.fresh(sort)
            }
            _ => self.coerce(value?, sort),
        };
        self.assume_type(value, ty, env)?;
        Ok(value)
    }

    /// The named function that a term stands for, if it does.
    pub(super) fn named(&mut self, term: &Term, env: &Env) -> Encoded<Option<InstanceId>> {
        let Some((var, types)) = term.as_callee() else { return Ok(None) };
        let binding @ (Binding::TopLevel(_) | Binding::Local(..)) = self.lookup(var, env) else { return Ok(None) };
        let types = self.types_of(types, env);
        self.instance(binding, types).map(Some)
    }

    fn with_value(&mut self, var: Var, value: Expr, body: &Term, env: &mut Env) -> Encoded {
        env.scoped(|env| {
            env.set(var, Binding::Value(value));
            self.term(body, env)
        })
    }

    fn evaluate(&mut self, term: &Term, env: &mut Env) -> Encoded {
        use TermKind as K;
        if let Some(Binding::Value(value)) = term.as_var().and_then(|var| env.get(var)) {
            return Ok(value);
        }
        if let Some(instance) = self.named(term, env)? {
            return Ok(self.function_value(instance));
        }
        match term.kind() {
            K::Var(_) => Err(Stop::Unsupported(Unsupported::ValueDependsOnIndex)),
            K::Literal(literal) => Ok(self.formulas.literal(literal.clone())),
            K::Lambda(..) | K::TypeLambda(..) => self.lambda(term, env),
            K::Apply(callee, args) => match self.named(callee, env)? {
                Some(instance) => {
                    let args = self.terms(args, env)?;
                    self.call(instance, args)
                }
                None => {
                    let (callee, args) = (self.term(callee, env)?, self.terms(args, env)?);
                    self.apply(callee, args)
                }
            },
            K::TypeApply(callee, types) => {
                let (callee, types) = (self.term(callee, env)?, self.types_of(types, env));
                self.apply_types(callee, &types)
            }
            K::Instantiate(general, _) => self.term(general, env),
            K::Tuple(parts) => {
                let parts = self.terms(parts, env)?;
                let sorts = parts.iter().map(|part| self.formulas.sort(*part)).collect();
                let sort = self.formulas.sorts.intern(crate::formula::SortKind::Tuple(sorts));
                Ok(self.formulas.construct(sort, 0, &parts))
            }
            K::Project(tuple, at) => {
                let tuple = self.term(tuple, env)?;
                self.take_field(tuple, 0, *at)
            }
            K::Inject(side, sum, value) => {
                let (sort, value) = (self.sort_of(sum, env), self.term(value, env)?);
                self.construct(sort, *side as usize, vec![value])
            }
            K::EitherMatch(on, left, right) => {
                let on = self.term(on, env)?;
                let is_left = self.test(on, 0)?;
                self.branch(
                    is_left,
                    env,
                    |this, env| this.open(on, 0, left, env),
                    |this, env| this.open(on, 1, right, env),
                )
            }
            K::If(condition, then, otherwise) => {
                let condition = self.term(condition, env)?;
                self.branch(condition, env, |this, env| this.term(then, env), |this, env| this.term(otherwise, env))
            }
            K::Succ(number) => {
                let (number, one) = (self.term(number, env)?, self.formulas.number(Sort::INT, 1));
                Ok(self.formulas.add(number, one))
            }
            K::Match(on, zero, next) => self.match_number(on, zero, next, env),
            K::Rec { motive, on, zero, previous, step } => self.term(&recursor(motive, on, zero, *previous, step), env),
            K::Fix(group, body) => env.scoped(|env| {
                self.bind_group(group, env);
                self.term(body, env)
            }),
            K::Fold { ty, constructor, fields } => self.fold(ty, *constructor, fields, env),
            K::Unfold { folded, branch, .. } => {
                let folded = self.term(folded, env)?;
                self.open(folded, 0, branch, env)
            }
            K::Is(value, _, constructor) => {
                let value = self.term(value, env)?;
                self.test(value, *constructor)
            }
            K::Field { of, constructor, field, .. } => {
                let value = self.term(of, env)?;
                self.take_field(value, *constructor, *field)
            }
            K::TypeCase { .. } => self.type_case(term, env),
            K::Error(..) => self.assume(Expr::FALSE).map(|()| Expr::UNIT),
            K::Refl(..) => Ok(Expr::UNIT),
            K::Let { var, ty, value, body } => {
                let value = self.annotated(value, ty.as_ref(), env)?;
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
                let chosen = self.function_of_captures(term, sort, env)?;
                self.offer(chosen);
                self.assume_type(chosen, &param.ty, env)?;
                let holds = self.with_value(param.var, chosen, body, env)?;
                self.assume(holds).map(|()| chosen)
            }
            K::Member(value, ty) => {
                let value = self.term(value, env)?;
                self.has_type(Mode::Tested, value, ty, env)
            }
        }
    }

    /// A value of which it is known only that equal captures give it again.
    fn function_of_captures(&mut self, term: &Term, sort: Sort, env: &Env) -> Encoded {
        let closure = self.close(Code::of_term(term), env);
        let (parts, captures) = self.identify(closure)?;
        Ok(if sort == Sort::UNIT { Expr::UNIT } else { self.uninterpreted(Meaning::Code(parts), &captures, sort) })
    }

    pub(super) fn presence(&mut self, value: Expr, constructor: usize) -> Encoded<Presence> {
        let variants = self.formulas.sorts.variants(self.formulas.sort(value));
        Ok(variants.get(constructor).ok_or(NOT_DATA)?.presence)
    }

    pub(super) fn test(&mut self, value: Expr, constructor: usize) -> Encoded {
        self.presence(value, constructor)?;
        Ok(self.formulas.is(value, constructor))
    }

    fn take_field(&mut self, value: Expr, constructor: usize, field: usize) -> Encoded {
        let test = self.test(value, constructor)?;
        self.assume(test)?;
        match self.presence(value, constructor)? {
            Presence::Present => Ok(self.field(value, constructor, field)),
            Presence::Possible | Presence::Absent => Err(Stop::Unsupported(UNDETERMINED_CASE)),
        }
    }

    fn open(&mut self, value: Expr, constructor: usize, branch: &Branch, env: &mut Env) -> Encoded {
        let inside = self.take_field(value, constructor, 0)?;
        self.with_value(branch.var, inside, &branch.body, env)
    }

    pub(super) fn construct(&mut self, sort: Sort, constructor: usize, mut fields: Vec<Expr>) -> Encoded {
        let variants = self.formulas.sorts.variants(sort);
        let variant = variants.get(constructor).filter(|variant| variant.presence == Presence::Present);
        let sorts = &variant.ok_or(Stop::Unsupported(UNDETERMINED_CASE))?.fields;
        self.coerce_all(&mut fields, sorts);
        Ok(self.formulas.construct(sort, constructor, &fields))
    }

    fn fold(&mut self, data: &DataType, constructor: usize, fields: &[Term], env: &mut Env) -> Encoded {
        let (ty, fields) = (self.data_type_of(data, env), self.terms(fields, env)?);
        let value = self.construct(self.types.sort(ty), constructor, fields)?;
        if !self.is_trivial(ty) && !self.skims() {
            self.member(Mode::Assumed, value, ty)?;
        }
        Ok(value)
    }

    fn match_number(&mut self, on: &Term, zero: &Term, next: &Branch, env: &mut Env) -> Encoded {
        let (number, one) = (self.term(on, env)?, self.formulas.number(Sort::INT, 1));
        let natural = self.formulas.is_natural(number);
        self.assume(natural)?;
        let (is_zero, before) = (self.formulas.less(number, one), self.formulas.subtract(number, one));
        self.branch(
            is_zero,
            env,
            |this, env| this.term(zero, env),
            |this, env| this.with_value(next.var, before, &next.body, env),
        )
    }

    fn type_case(&mut self, term: &Term, env: &mut Env) -> Encoded {
        let TermKind::TypeCase { scrutinee, constructor, type_params, then, otherwise, .. } = term.kind() else {
            unreachable!("it is called on type cases");
        };
        let value = self.term(scrutinee, env)?;
        let test = self.test(value, *constructor)?;
        let variant = self.formulas.sorts.variants(self.formulas.sort(value))[*constructor].clone();
        let matching = |this: &mut Self, env: &mut Env| {
            if variant.presence != Presence::Present {
                this.note_gap(UNDETERMINED_CASE);
                let sort = this.infer_sort(otherwise, env)?;
                return this.function_of_captures(term, sort, env);
            }
            let types: Vec<_> = variant.type_args.iter().map(|sort| this.plain(*sort)).collect();
            env.scoped(|env| {
                env.set_types(type_params, &types);
                this.term(then, env)
            })
        };
        self.branch(test, env, matching, |this, env| this.term(otherwise, env))
    }
}

/// `rec` as a local recursive function.
fn recursor(motive: &(Var, Type), on: &Term, zero: &Term, previous: Var, step: &Branch) -> Term {
    let (name, number, span) = (Var::fresh("rec"), motive.0, on.span());
    let call = |argument| Term::call(name, Vec::new(), vec![argument], span);
    let thunk = Term::new(TermKind::Lambda(Vec::new(), call(Term::var(step.var, span))), span);
    let next = Branch { var: step.var, body: Term::bind(previous, None, thunk, step.body.clone()) };
    let function = Function {
        name,
        type_params: Vec::new(),
        signature: Signature::plain(vec![Param::new(number, Type::Nat)], motive.1.clone()),
        erasable: Vec::new(),
        body: Body::Visible(Term::new(TermKind::Match(Term::var(number, span), zero.clone(), next), span)),
        library: true,
        span,
    };
    let group = Group { index: Some(Var::fresh("n")), functions: vec![function] };
    Term::new(TermKind::Fix(Arc::new(group), call(on.clone())), span)
}
