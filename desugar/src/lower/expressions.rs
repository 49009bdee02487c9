//! Translates expressions. This is the dispatch on their forms, with the forms that need no module of their own.

use ferritic_frontend::tree::{self, Call, Expr, ExprKind as E, Owner, VariableId};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Float, Kind, Literal, Param, Reason, Requirement, Term, TermKind, Type};

use super::Lowering;
use super::context::FunctionRole;
use super::terms::{ascribed, asserting, failure};
use crate::action::operands;
use crate::errors::{Construct, Fallible, LoweringError, error_at, unsupported};

/// What a call passes. For a method, the receiver and the type arguments of its class come first.
pub struct CallArguments {
    pub types: Vec<Type>,
    pub values: Vec<Term>,
}

impl Lowering<'_> {
    pub(super) fn exprs(&mut self, exprs: &[Expr]) -> Fallible<Vec<Term>> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    pub(super) fn expr(&mut self, expr: &Expr) -> Fallible<Term> {
        let span = expr.span;
        let term = |kind| Ok(Term::new(kind, span));
        match &expr.kind {
            E::Literal(literal) => term(TermKind::Literal(lower_literal(literal, &self.type_of(expr)?))),
            E::Variable(variable) => match self.scope.variable(*variable) {
                Some(var) => term(TermKind::Var(var)),
                None => unsupported(span, Construct::VariableOutOfScope { name: self.scala[*variable].name.clone() }),
            },
            E::This => match self.scope.this() {
                Some(this) => term(TermKind::Var(this)),
                None => Err(error_at(span, LoweringError::MisplacedThis)),
            },
            E::Call(call) => self.call(call, expr),
            E::Apply(function, args) => term(TermKind::Apply(self.expr(function)?, self.exprs(args)?)),
            E::Lambda(params, body) => {
                let params = self.params(params)?;
                let body = self.body(&params, body)?;
                term(TermKind::Lambda(params, body))
            }
            E::New(args) => self.new_instance(args, expr, None),
            E::Field(receiver, class, field) => self.read_field(receiver, *class, *field, span),
            E::Tuple(components) => term(TermKind::Tuple(self.exprs(components)?)),
            E::Project(tuple, component) => term(TermKind::Project(self.expr(tuple)?, *component)),
            E::Operator(operator, operands) => {
                let terms = self.exprs(operands)?;
                self.arithmetic.operator(*operator, operands, terms, span)
            }
            E::Convert(number) => {
                let value = self.expr(number)?;
                let from = self.type_of(number)?;
                let to = self.type_of(expr)?;
                self.arithmetic.numeric_conversion(value, &from, &to, span)
            }
            E::Upcast(inner) => {
                let value = self.expr(inner)?;
                let from = self.type_of(inner)?;
                let to = self.type_of(expr)?;
                self.upcast(value, &from, &to)
            }
            E::Cast(inner) => {
                let value = self.expr(inner)?;
                self.cast(value, &inner.ty, &expr.ty, span)
            }
            E::If(condition, then, otherwise) => {
                term(TermKind::If(self.expr(condition)?, self.expr(then)?, self.expr(otherwise)?))
            }
            E::Match(scrutinee, cases) => self.match_expr(scrutinee, cases, expr),
            E::Block(statements, result) => self.block(&statements.iter().collect::<Vec<_>>(), result),
            E::Ensuring { body, .. } if self.hoisted.contains(expr) => self.expr(body),
            E::Ensuring { body, result, condition } => {
                let value = self.expr(body)?;
                let ty = self.type_of(body)?;
                let var = self.scope.bind(*result);
                let postcondition = Requirement::new(self.expr(condition)?, Kind::Postcondition);
                Ok(ascribed(value, Type::refine(var, ty, postcondition)))
            }
            E::Require(_) | E::Assert(_) | E::Decreases(_) => Ok(match self.assertion(expr)? {
                Some(condition) => asserting(condition, span, Term::unit(span)),
                None => Term::unit(span),
            }),
            E::Throw => Ok(failure(self.type_of(expr)?, Kind::Assertion, span)),
            E::Unimplemented => Ok(failure(self.type_of(expr)?, Kind::Unimplemented, span)),
            E::Hidden => unsupported(span, Construct::HiddenCode),
            E::Repeated(_) => unsupported(span, Construct::RepeatedArgument),
            E::While { .. } | E::Assign(..) | E::Return(_) => unsupported(span, Construct::Mutation),
        }
    }

    /// Binds the parameters of a function or a lambda.
    pub(super) fn params(&mut self, params: &[VariableId]) -> Fallible<Vec<Param>> {
        let mut lowered = Vec::new();
        for &param in params {
            let declared = self.lambda_refinements.type_of(self.scala, param);
            let ty = self.ty(&declared, self.scala[param].span)?;
            lowered.push(Param::new(self.scope.bind(param), ty));
        }
        Ok(lowered)
    }

    /// The body of a function or a lambda that has these parameters.
    pub(super) fn body(&mut self, params: &[Param], body: &Expr) -> Fallible<Term> {
        self.scope.enter_body(params);
        let body = self.expr(body);
        self.scope.leave_body(params);
        body
    }

    /// What a `require`, an `assert` or a `decreases` demands where it stands: nothing, if it is in the signature.
    pub(super) fn assertion(&mut self, clause: &Expr) -> Fallible<Option<Requirement>> {
        if self.hoisted.contains(clause) {
            return Ok(None);
        }
        let (E::Assert(condition) | E::Require(condition)) = &clause.kind else {
            return Err(error_at(clause.span, LoweringError::MisplacedMeasure));
        };
        let kind = if matches!(clause.kind, E::Assert(_)) { Kind::Assertion } else { Kind::Precondition };
        Ok(Some(Requirement { holds: self.expr(condition)?, reason: Reason::new(kind, clause.span) }))
    }

    fn call(&mut self, call: &Call, whole: &Expr) -> Fallible<Term> {
        let function = &self.scala[call.function];
        if let Some(intrinsic) = function.annotations.intrinsic {
            return self.intrinsic_call(intrinsic, call, whole);
        }
        let mut arguments = self.unrefined_arguments(call, whole.span)?;
        let named = self.name_refining_arguments(call, &mut arguments);
        self.refine_lambda_arguments(call, &mut arguments)?;
        let applied = self.call_with(call, arguments, whole)?;
        Ok(named.into_iter().rfold(applied, |body, (var, value)| Term::bind(var, None, value, body)))
    }

    fn call_with(&mut self, call: &Call, arguments: CallArguments, whole: &Expr) -> Fallible<Term> {
        let function = &self.scala[call.function];
        let callee = if function.owner == Owner::Local {
            let Some(name) = self.scope.local_function(call.function) else {
                return unsupported(whole.span, Construct::LocalFunctionOutOfScope { name: function.name.clone() });
            };
            name
        } else if !call.is_super {
            self.callee(call.function)
        } else if self.hierarchies.is_abstract(call.function) {
            return self.abstract_super_call(call.function, &arguments.types, arguments.values, whole.span);
        } else {
            self.requests.request(FunctionRole::Body(call.function))
        };
        self.call_at_stand_ins(callee, arguments, call, whole)
    }

    pub(super) fn arguments(&mut self, call: &Call, span: Span) -> Fallible<CallArguments> {
        let mut arguments = self.unrefined_arguments(call, span)?;
        self.refine_lambda_arguments(call, &mut arguments)?;
        Ok(arguments)
    }

    fn unrefined_arguments(&mut self, call: &Call, span: Span) -> Fallible<CallArguments> {
        let types = self.refined_type_arguments(call);
        let values = operands(call).map(|operand| self.expr(operand)).collect::<Fallible<_>>()?;
        Ok(CallArguments { types: self.types(&types, span)?, values })
    }
}

fn lower_literal(literal: &tree::Literal, ty: &Type) -> Literal {
    match literal {
        tree::Literal::Unit => Literal::Unit,
        tree::Literal::Boolean(value) => Literal::Bool(*value),
        tree::Literal::Integer(number) if let Type::Bits(bits) = ty => Literal::Bits(*bits, bits.wrap(number)),
        tree::Literal::Integer(number) if *ty == Type::Real => Literal::Real(number.clone().into()),
        tree::Literal::Integer(number) => Literal::Int(number.clone()),
        tree::Literal::String(units) => Literal::String(units[..].into()),
        tree::Literal::Floating(number) => {
            let Type::Float(ty) = ty else { unreachable!("a floating literal has a floating type") };
            Literal::Float(Float::new(*ty, *number))
        }
    }
}
