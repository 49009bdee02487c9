//! Functions as values: elements of an uninterpreted sort, with an uninterpreted `apply`.

use ferritic_systemfr::syntax::{Term, TermKind, Type};

use super::calls::InstanceId;
use super::closures::{ClosureId, Env, Part};
use super::code::Code;
use super::membership::Mode;
use super::types::{Ty, TyKind};
use super::uses::Interest;
use super::{Encoded, Encoder, Meaning, Stop};
use crate::error::Unsupported;
use crate::formula::{Expr, Op, Sort, SortKind};

impl Encoder<'_> {
    /// The value of a `Lambda` or a `TypeLambda`.
    pub(super) fn lambda(&mut self, term: &Term, env: &mut Env) -> Encoded {
        let closure = self.close(Code::of_term(term), env);
        let sort = self.lambda_sort(closure)?;
        let (parts, holes) = self.identify_by_holes(closure)?;
        let symbol = self.symbol(Meaning::Code(parts));
        let value = self.formulas.node(Op::Lambda(symbol, closure.0), &holes, sort);
        if sort != Sort::TOP {
            self.note_creation(value);
        }
        Ok(value)
    }

    /// Terms do not spell out the result type of a lambda, so its body is evaluated once for that alone.
    fn lambda_sort(&mut self, closure: ClosureId) -> Encoded<Sort> {
        let (code, mut env) = self.closures.open(closure);
        match code.term.kind() {
            TermKind::Lambda(..) => self.infer_sort(&code.term, &mut env),
            _ => Ok(Sort::TOP),
        }
    }

    /// States how a lambda compares with others, once it is more than the head of applications.
    pub(super) fn describe_lambda(&mut self, value: Expr) {
        let Op::Lambda(symbol, closure) = self.formulas.op(value) else { return };
        let shape = self.erased_shape(ClosureId(closure));
        let (actual, expected) =
            (self.uninterpreted(Meaning::Shape, &[value], Sort::INT), self.formulas.number(Sort::INT, shape));
        let has_shape = self.formulas.equal(actual, expected);
        self.state(has_shape);
        let Meaning::Code(parts) = &self.meanings[symbol.0 as usize] else { return };
        if parts[0] == Part::Shape(shape) && parts[1..].iter().all(|part| *part == Part::Argument) {
            for (at, capture) in self.formulas.args(value).to_vec().into_iter().enumerate() {
                let recovered = self.uninterpreted(Meaning::Capture(symbol, at), &[value], self.formulas.sort(capture));
                let same = self.formulas.equal(recovered, capture);
                self.state(same);
            }
        }
    }

    pub(super) fn function_value(&mut self, id: InstanceId) -> Expr {
        let instance = self.calls.get(id);
        let sort = self.formulas.sorts.intern(SortKind::Function(instance.params.clone(), instance.result));
        let value = self.uninterpreted(Meaning::FunctionValue(instance.symbol), &instance.captures, sort);
        self.watch(Interest::Named(id), value, self.path);
        value
    }

    pub(super) fn apply(&mut self, callee: Expr, mut args: Vec<Expr>) -> Encoded {
        let SortKind::Function(params, result) = self.formulas.kind(callee).clone() else {
            return Err(Stop::Unsupported(Unsupported::UnknownTypeApplied));
        };
        self.coerce_all(&mut args, &params);
        match (self.formulas.op(callee), self.formulas.args(callee)) {
            (Op::Lambda(_, closure), _) if self.may_inline() => {
                let (code, mut env) = self.closures.open(ClosureId(closure));
                let TermKind::Lambda(params, body) = code.term.kind() else { unreachable!("it has a function sort") };
                env.set_values(params.iter().map(|param| param.var), &args);
                let value = self.inlining(|this| this.term(body, &mut env))?;
                Ok(self.coerce(value, result))
            }
            (Op::If, &[condition, then, otherwise]) if self.may_inline() => self.inlining(|this| {
                let (then_args, env) = (args.clone(), &mut Env::default());
                this.branch(
                    condition,
                    env,
                    |this, _| this.apply(then, then_args),
                    |this, _| this.apply(otherwise, args),
                )
            }),
            _ => Ok(self.application(callee, &args, result)),
        }
    }

    fn application(&mut self, callee: Expr, args: &[Expr], result: Sort) -> Expr {
        let application = self.uninterpreted(Meaning::Apply, &[&[callee], args].concat(), result);
        self.record_use(application);
        if result == Sort::UNIT { Expr::UNIT } else { application }
    }

    pub(super) fn apply_types(&mut self, callee: Expr, types: &[Ty]) -> Encoded {
        if let Op::Lambda(_, closure) = self.formulas.op(callee) {
            let (code, mut env) = self.closures.open(ClosureId(closure));
            if let TermKind::TypeLambda(params, body) = code.term.kind() {
                env.set_types(params, types);
                return self.term(body, &mut env);
            }
        }
        Err(Stop::Unsupported(Unsupported::UnknownPolymorphicValue))
    }

    /// Equal lambdas may have different domains, and the facts in a body hold only within its own.
    pub(super) fn match_lambda(&mut self, closure: ClosureId, application: Expr) -> Encoded<()> {
        let (code, mut env) = self.closures.open(closure);
        let TermKind::Lambda(params, body) = code.term.kind() else { unreachable!("only lambdas are applied") };
        let args = self.formulas.args(application)[1..].to_vec();
        let in_domain = self.meets(Mode::Tested, &args, params, &[], &mut env)?;
        self.under(in_domain, |this| {
            let value = this.term(body, &mut env)?;
            this.equate(application, value)
        })
        .map(drop)
    }

    pub(super) fn match_named(&mut self, id: InstanceId, application: Expr) -> Encoded<()> {
        let instance = self.calls.get(id);
        let (signature, mut env) = (&instance.function().signature, self.instance_env(&instance, &[]));
        let args = self.formulas.args(application)[1..].to_vec();
        let in_domain = self.meets(Mode::Tested, &args, &signature.params, &signature.requires, &mut env)?;
        self.under(in_domain, |this| {
            let value = this.call(id, args)?;
            this.equate(application, value)
        })
        .map(drop)
    }

    pub(super) fn match_typed(&mut self, ty: Ty, application: Expr) -> Encoded<()> {
        let args = self.formulas.args(application)[1..].to_vec();
        self.result_fits(Mode::Assumed, ty, &args, |_| application).map(drop)
    }

    /// Whether a function has its type's result at new arguments, of which nothing is known.
    pub(super) fn some_result_fits(&mut self, function: Expr, ty: Ty) -> Encoded {
        let SortKind::Function(params, result) = self.formulas.kind(function).clone() else {
            unreachable!("only functions have results");
        };
        let args: Vec<Expr> = params.into_iter().map(|sort| self.formulas.fresh(sort)).collect();
        self.result_fits(Mode::Tested, ty, &args, |this| this.application(function, &args, result))
    }

    /// Whether the result has the result type, if the arguments are in the domain.
    fn result_fits(&mut self, mode: Mode, ty: Ty, args: &[Expr], result: impl FnOnce(&mut Self) -> Expr) -> Encoded {
        let (in_domain, fits) = match self.types.kind(ty).clone() {
            TyKind::Composite(parts) => {
                let in_domain = self.all_members(Mode::Tested, &parts[..args.len()], |_, at| args[at])?;
                let fits = self.under(in_domain, |this| {
                    let result = result(this);
                    this.member(mode, result, parts[args.len()])
                });
                (in_domain, fits?)
            }
            TyKind::Dependent(closure) => {
                let (code, mut env) = self.closures.open(closure);
                let Type::Pi(signature) = code.ty() else { unreachable!("only function types have results") };
                let in_domain = self.meets(Mode::Tested, args, &signature.params, &signature.requires, &mut env)?;
                let fits = self.under(in_domain, |this| {
                    let result = result(this);
                    this.has_type(mode, result, &signature.result, &mut env)
                });
                (in_domain, fits?)
            }
            TyKind::Plain | TyKind::Nat | TyKind::Data { .. } => unreachable!("only function types have results"),
        };
        Ok(self.formulas.implies(in_domain, fits.unwrap_or(Expr::TRUE)))
    }
}
