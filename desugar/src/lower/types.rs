//! Translates types. Those of classes are in `classes`, and those of the primitive collections in `collections`.

use std::sync::Arc;

use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{self, Expr};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{BitsType, DataType, FloatType, Kind, Param, Requirement, Signature, Term, Type, Var};

use super::Lowering;
use super::collections::collection_type;
use crate::errors::{Fallible, LoweringError, error_at};

impl Lowering<'_> {
    pub(super) fn type_of(&mut self, expr: &Expr) -> Fallible<Type> {
        self.ty(&expr.ty, expr.span)
    }

    pub(super) fn types(&mut self, types: &[tree::Type], span: Span) -> Fallible<Vec<Type>> {
        types.iter().map(|ty| self.ty(ty, span)).collect()
    }

    pub(super) fn ty(&mut self, ty: &tree::Type, span: Span) -> Fallible<Type> {
        Ok(match ty {
            tree::Type::Nothing => nothing(span),
            tree::Type::Unit => Type::Unit,
            tree::Type::Boolean => Type::Bool,
            tree::Type::BigInt => Type::Int,
            tree::Type::Bits { width, signed } => Type::Bits(BitsType { width: *width, signed: *signed }),
            tree::Type::Char => Type::Bits(BitsType::CHAR),
            tree::Type::Real => Type::Real,
            tree::Type::String => Type::String,
            tree::Type::Any => Type::data(self.data.any(span), Vec::new()),
            tree::Type::Float => Type::Float(FloatType::F32),
            tree::Type::Double => Type::Float(FloatType::F64),
            tree::Type::Param(param) => match self.type_params.stand_in(*param).cloned() {
                Some(bound) => self.ty(&bound, span)?,
                None => Type::Var(self.type_params.var(*param)),
            },
            tree::Type::Tuple(components) => Type::tuple(self.types(components, span)?),
            tree::Type::Function(params, result) => self.function_type(params, result, span)?,
            tree::Type::Class(class, args) => match self.scala[*class].collection() {
                Some(collection) => collection_type(collection, &self.types(args, span)?),
                None => self.class_type(*class, args, span)?,
            },
            tree::Type::IndexedAt(inner, index) => {
                let inner = self.ty(inner, span)?;
                indexed(&inner, self.expr(&index.0)?)?
            }
            tree::Type::Refined(variable, base, condition) => {
                let base = self.ty(base, span)?;
                let var = self.scope.bind(*variable);
                Type::refine(var, base, Requirement::new(self.expr(&condition.0)?, Kind::Refinement))
            }
            tree::Type::Foreign(text) => Type::data(self.data.foreign(text, span), Vec::new()),
        })
    }
}

/// Scala's `Nothing` is `{Unit | false}`.
fn nothing(span: Span) -> Type {
    Type::refine(Var::fresh("nothing"), Type::Unit, Requirement::new(Term::bool(false, span), Kind::Unreachable))
}

pub fn is_nothing(ty: &Type) -> bool {
    let Type::Refine(refinement) = ty else { return false };
    let (param, condition) = &**refinement;
    param.ty == Type::Unit && condition.holds.as_bool() == Some(false) && condition.reason.kind == Kind::Unreachable
}

/// Whether the user wrote more in a type than Scala's own typing sees: an index or a refinement.
pub fn says_more_than_scala(ty: &tree::Type) -> bool {
    nested_types(ty).any(|part| matches!(part, tree::Type::IndexedAt(..) | tree::Type::Refined(..)))
}

/// `ty @indexedAt(index)`
pub fn indexed(ty: &Type, index: Term) -> Fallible<Type> {
    if let Type::Refine(refinement) = ty {
        let (param, condition) = &**refinement;
        return Ok(Type::refine(param.var, indexed(&param.ty, index)?, condition.clone()));
    }
    let Type::Data(data) = ty else { return Err(error_at(index.span(), LoweringError::IndexOnOtherType)) };
    Ok(Type::Data(Arc::new(DataType { index: Some(index), ..DataType::clone(data) })))
}

/// `{argument: domain | is_defined(argument)}`
pub fn where_defined(is_defined: Var, domain: Type, span: Span) -> Type {
    let argument = Var::fresh("argument");
    let holds = Term::call(is_defined, Vec::new(), vec![Term::var(argument, span)], span);
    Type::refine(argument, domain, Requirement::new(holds, Kind::Precondition))
}

/// `{argument: domain | is_defined(argument)} => result`
pub fn partial_function_type(is_defined: Var, domain: Type, result: Type, span: Span) -> Type {
    Type::Pi(Arc::new(Signature::plain(vec![Param::unnamed(where_defined(is_defined, domain, span))], result)))
}
