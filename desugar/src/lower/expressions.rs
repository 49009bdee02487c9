//! Expressions: the dispatch on their forms, and those that need no file of their own.

use ferritic_frontend::tree::{self, Call, ClassId, Expr, ExprKind as E, Owner, VariableId};
use ferritic_source::{Diagnostic, Span};
use ferritic_systemfr::syntax::{Float, Kind, Literal, Param, Requirement, Term, TermKind, Type, Var};

use super::conversions::{ascribed, failure, sharing};
use super::data::fold;
use super::{Lowering, Role};
use crate::{Lowered, unsupported};

/// `let _: {Unit | condition} = () in rest`
pub fn asserting(condition: Requirement, span: Span, rest: Term) -> Term {
    let proof = Type::refine(Var::fresh("_"), Type::Unit, condition);
    Term::bind(Var::fresh("_"), Some(proof), Term::unit(span), rest)
}

impl Lowering<'_> {
    pub(super) fn exprs(&mut self, exprs: &[Expr]) -> Lowered<Vec<Term>> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    pub(super) fn type_of(&mut self, expr: &Expr) -> Lowered<Type> {
        self.ty(&expr.ty, expr.span)
    }

    pub(super) fn expr(&mut self, expr: &Expr) -> Lowered<Term> {
        let span = expr.span;
        let kind = match &expr.kind {
            E::Literal(literal) => TermKind::Literal(self.literal(literal, expr)?),
            E::Variable(variable) => match self.variables.get(variable) {
                Some(var) => TermKind::Var(*var),
                None => return unsupported(span, &format!("using `{}` here", self.scala[*variable].name)),
            },
            E::This => TermKind::Var(self.this.ok_or_else(|| Diagnostic::new(span, "`this` cannot be used here"))?),
            E::Call(call) => return self.call(call, expr),
            E::Apply(function, args) => TermKind::Apply(self.expr(function)?, self.exprs(args)?),
            E::Lambda(params, body) => {
                let params = self.params(params)?;
                TermKind::Lambda(params.clone(), self.under(&params, body)?)
            }
            E::New(args) => return self.new_instance(args, expr, None),
            E::Field(receiver, class, field) => {
                let held = self.field(receiver, *class, *field, expr)?;
                return self.across_erasure(held, &receiver.ty, *field, true);
            }
            E::Tuple(components) => TermKind::Tuple(self.exprs(components)?),
            E::Project(tuple, component) => TermKind::Project(self.expr(tuple)?, *component),
            E::Operator(operator, operands) => return self.operator(*operator, operands, span),
            E::Convert(number) => return self.numeric_conversion(number, expr),
            E::Upcast(inner) => {
                let (term, from, to) = (self.expr(inner)?, self.type_of(inner)?, self.type_of(expr)?);
                return self.upcast(term, &from, &to);
            }
            E::Cast(inner) => return self.expr(inner).and_then(|term| self.cast(term, &inner.ty, &expr.ty, span)),
            E::If(condition, then, otherwise) => {
                TermKind::If(self.expr(condition)?, self.expr(then)?, self.expr(otherwise)?)
            }
            E::Match(scrutinee, cases) => return self.match_expr(scrutinee, cases, expr),
            E::Block(statements, result) => {
                return self.block(&statements.iter().collect::<Vec<_>>(), |this| this.expr(result));
            }
            E::Ensuring { body, .. } if self.is_hoisted(expr) => return self.expr(body),
            E::Ensuring { body, result, condition } => {
                let (value, ty, var) = (self.expr(body)?, self.type_of(body)?, self.bind(*result));
                return Ok(ascribed(
                    value,
                    Type::refine(var, ty, Requirement::new(self.expr(condition)?, Kind::Postcondition)),
                ));
            }
            E::Require(_) | E::Assert(_) | E::Decreases(_) => {
                return Ok(self
                    .assertion(expr)?
                    .into_iter()
                    .fold(Term::unit(span), |rest, condition| asserting(condition, span, rest)));
            }
            E::Throw => return Ok(failure(self.type_of(expr)?, Kind::Assertion, span)),
            E::Unimplemented => return Ok(failure(self.type_of(expr)?, Kind::Unimplemented, span)),
            E::Hidden => return unsupported(span, "`@extern` here"),
            E::Repeated(_) => return unsupported(span, "a repeated argument here"),
            E::While { .. } | E::Assign(..) | E::Return(_) => return unsupported(span, "mutation here"),
        };
        Ok(Term::new(kind, span))
    }

    /// The body of a function or a lambda.
    pub(super) fn under(&mut self, params: &[Param], body: &Expr) -> Lowered<Term> {
        let outer = self.parameters.len();
        self.parameters.extend(params.iter().map(|param| param.var));
        let body = self.expr(body);
        self.parameters.truncate(outer);
        body
    }

    pub(super) fn is_hoisted(&self, clause: &Expr) -> bool {
        self.hoisted.contains(&std::ptr::from_ref(clause))
    }

    /// What a clause that is not part of a signature demands where it stands.
    pub(super) fn assertion(&mut self, clause: &Expr) -> Lowered<Option<Requirement>> {
        let (condition, kind) = match &clause.kind {
            _ if self.is_hoisted(clause) => return Ok(None),
            E::Assert(condition) => (condition, Kind::Assertion),
            E::Require(condition) => (condition, Kind::Precondition),
            _ => {
                return Err(Diagnostic::new(clause.span, "`decreases` must come at the start of a function or a loop"));
            }
        };
        let mut condition = Requirement::new(self.expr(condition)?, kind);
        condition.reason.clause = clause.span;
        Ok(Some(condition))
    }

    pub(super) fn params(&mut self, params: &[VariableId]) -> Lowered<Vec<Param>> {
        let lower = |param: &VariableId| {
            let ty = self.ty(&self.declared_type(*param), self.scala[*param].span)?;
            Ok(Param::new(self.bind(*param), ty))
        };
        params.iter().map(lower).collect()
    }

    fn literal(&mut self, literal: &tree::Literal, expr: &Expr) -> Lowered<Literal> {
        Ok(match (literal, self.type_of(expr)?) {
            (tree::Literal::Unit, _) => Literal::Unit,
            (tree::Literal::Boolean(value), _) => Literal::Bool(*value),
            (tree::Literal::Integer(number), Type::Bits(bits)) => Literal::Bits(bits, bits.wrap(number)),
            (tree::Literal::Integer(number), Type::Real) => Literal::Real(number.clone().into()),
            (tree::Literal::Integer(number), _) => Literal::Int(number.clone()),
            (tree::Literal::String(units), _) => Literal::String(units[..].into()),
            (tree::Literal::Floating(number), Type::Float(ty)) => Literal::Float(Float::new(ty, *number)),
            (tree::Literal::Floating(_), _) => unreachable!("a floating literal has a floating type"),
        })
    }

    fn call(&mut self, call: &Call, expr: &Expr) -> Lowered<Term> {
        let (function, span) = (&self.scala[call.function], expr.span);
        if let Some(primitive) = function.annotations.intrinsic {
            return self.primitive(primitive, call, expr);
        }
        let (types, args) = self.arguments(call, span)?;
        let callee = match function.owner {
            Owner::Local => match self.local_functions.get(&call.function) {
                Some(name) => *name,
                None => return unsupported(span, &format!("calling the local function `{}` from here", function.name)),
            },
            _ if call.is_super && self.hierarchies.is_abstract(call.function) => {
                return self.abstract_super(call.function, &types, args, span);
            }
            _ if call.is_super => self.request(Role::Body(call.function)),
            _ => self.callee(call.function),
        };
        self.within_bounds((call, expr), (types, args), |types, args| Term::call(callee, types, args, span))
    }

    /// The receiver, and the type arguments of its class, come first.
    pub(super) fn arguments(&mut self, call: &Call, span: Span) -> Lowered<(Vec<Type>, Vec<Term>)> {
        let types = self.type_arguments(call);
        let args = call.receiver.as_deref().into_iter().chain(&call.args).map(|operand| self.expr(operand));
        let (mut args, types) = (args.collect::<Lowered<Vec<_>>>()?, self.types(&types, span)?);
        self.refine_lambdas(call, &types, &mut args)?;
        Ok((types, args))
    }

    pub(super) fn new_instance(&mut self, args: &[Expr], expr: &Expr, index: Option<Term>) -> Lowered<Term> {
        let case = match &expr.ty {
            tree::Type::Class(class, _) => self.hierarchies.case_of(*class),
            _ => None,
        };
        let Some(case) = case else { return unsupported(expr.span, "building a value of this type") };
        let ty = self.type_of(expr)?;
        let ty = index.map_or(Ok(ty.clone()), |index| super::data::indexed(&ty, index))?;
        let fields = self.exprs(args)?.into_iter().map(|field| one_level_down(field, &ty)).enumerate();
        let fields =
            fields.map(|(at, field)| self.across_erasure(field, &expr.ty, at, false)).collect::<Lowered<_>>()?;
        fold(&ty, case, fields, expr.span)
    }

    fn field(&mut self, receiver: &Expr, class: ClassId, field: usize, expr: &Expr) -> Lowered<Term> {
        if let (E::This, Some((_, var))) =
            (&receiver.kind, self.earlier_fields.get(field).filter(|(of, _)| *of == class))
        {
            return Ok(Term::var(*var, expr.span));
        }
        let (of, span) = (self.expr(receiver)?, expr.span);
        if let ([(constructor, case)], data) = (&self.hierarchies.instances(class)[..], self.data_id(class)?)
            && case.class == class
            && !case.unknown
        {
            return Ok(Term::new(TermKind::Field { of, data, constructor: *constructor, field }, span));
        }
        let tree::Type::Class(own, args) = &receiver.ty else {
            return unsupported(span, "reading a field of this value");
        };
        let types = self.types(&self.hierarchies.args_as(*own, args, class), span)?;
        Ok(Term::call(self.request(Role::Accessor(class, field)), types, vec![of], span))
    }

    /// `value.asInstanceOf[to]`
    pub(super) fn cast(&mut self, value: Term, from: &tree::Type, to: &tree::Type, span: Span) -> Lowered<Term> {
        let (have, want) = (self.ty(from, span)?, self.ty(to, span)?);
        match to {
            _ if self.is_any(&have) && !self.is_any(&want) => {
                Ok(ascribed(self.cast_from_any(value, &want, span)?, want))
            }
            // The JVM checks the class alone, and what a class erases is taken on trust once it is read.
            tree::Type::Class(class, args) if !self.keeps_erased(*class, args, from) => {
                unsupported(span, "a test or a cast that names a type argument which the parent does not fix")
            }
            // The JVM checks the class alone, so nothing may be learnt of the type arguments.
            tree::Type::Class(class, _) if have.as_data().is_some() && !have.same_shape(&want) => {
                let id = self.data_id(*class)?;
                sharing(value, |value| {
                    let instances = self.hierarchies.instances(*class).into_iter().rev();
                    instances.map(|(case, _)| case).try_fold(
                        failure(want.clone(), Kind::Cast, span),
                        |otherwise, case| {
                            let rebuilt = self.rebuild(value.clone(), case, &have, &want)?;
                            Ok(Term::conditional(value.clone().is(id, case), rebuilt, otherwise, span))
                        },
                    )
                })
                .map(|rebuilt| ascribed(rebuilt, want))
            }
            _ if have.same_shape(&want) => Ok(ascribed(Term::new(value.kind().clone(), span), want)),
            _ if matches!(have, Type::Var(_)) => unsupported(span, "a cast of a value whose type is a parameter"),
            _ => self.convert(value, &have, &want).or_else(|_| unsupported(span, "this cast")),
        }
    }
}

/// A lambda that stands in a `D` at `n` takes a `D` at `n - 1`, which Scala's types cannot say.
fn one_level_down(field: Term, whole: &Type) -> Term {
    let (TermKind::Lambda(params, body), Some(whole)) = (field.kind(), whole.as_data()) else { return field };
    let lowered = |param: &Param| {
        let index = whole
            .index
            .clone()
            .filter(|_| param.ty.as_data().is_some_and(|it| it.id == whole.id && it.index.is_none()))?;
        let ty = super::data::indexed(&param.ty, index.minus(Term::int(1, field.span()))).ok()?;
        Some(Param::new(param.var, ty))
    };
    let params = params.iter().map(|param| lowered(param).unwrap_or(param.clone())).collect();
    Term::new(TermKind::Lambda(params, body.clone()), field.span())
}
