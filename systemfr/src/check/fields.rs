//! The types that a constructor's fields have in a value of a given data type.
//!
//! A data type is `Rec(n)(α ⇒ τ)`, where `α` stands for every member of its family. With no index, the fields have
//! their declared types. At a positive index `n`, each `α` in them has the index `n - 1`. At zero, nothing is known of
//! the fields that mention `α`: a `Stream at (0)` has a head, but its tail is only a `Top`.

use std::sync::Arc;

use ferritic_source::{Located, Span};

use super::error::{CheckError, CheckResult};
use super::inference::predecessor;
use super::scope::checker_var;
use super::typing::Typing;
use crate::syntax::{DataId, DataType, Mentions, Param, Program, Rewriter, Substitution, Term, Type, Var, alpha_equal};

impl Typing<'_> {
    /// The declared fields, at the type arguments of `ty`.
    pub(super) fn fields(&self, ty: &DataType, constructor: usize, site: Span) -> CheckResult<Vec<Param>> {
        let definition = self.program.data(ty.id);
        let Some(declared) = definition.constructors.get(constructor) else {
            return Err(Located::new(site, CheckError::NoSuchConstructorOf(definition.name)));
        };
        if declared.builds_exactly(&ty.args)
            && let Some(fields) = self.program.fields(ty, constructor)
        {
            return Ok(fields);
        }
        let ty = self.printed(&Type::Data(Arc::new(ty.clone())));
        Err(Located::new(site, CheckError::NotKnownToBuild { constructor: declared.name, ty }))
    }

    /// `τ[α ↦ Rec(pred(index))]`
    pub(super) fn fields_above_zero(
        &self,
        ty: &DataType,
        index: &Term,
        constructor: usize,
        site: Span,
    ) -> CheckResult<Vec<Param>> {
        self.changed_fields(ty, constructor, site, |fields| {
            self.program.map_family(ty.id, fields, &|member| member.index = Some(predecessor(index)))
        })
    }

    /// `basetype(τ)`
    pub(super) fn fields_at_zero(&self, ty: &DataType, constructor: usize, site: Span) -> CheckResult<Vec<Param>> {
        self.changed_fields(ty, constructor, site, |fields| self.base_types(ty.id, fields))
    }

    pub(super) fn base_types(&self, id: DataId, fields: &[Param]) -> Vec<Param> {
        BaseTypes { program: self.program, family: self.program.data(id).family, weakened: Vec::new() }.parts(fields)
    }

    /// Changes the types of the fields before the type arguments go in, because a member of the family among the
    /// arguments is not `α`. In a `List[List[Int]] at (n)`, the tail has an index and the head has none.
    fn changed_fields(
        &self,
        ty: &DataType,
        constructor: usize,
        site: Span,
        change: impl FnOnce(&[Param]) -> Vec<Param>,
    ) -> CheckResult<Vec<Param>> {
        let placeholders: Vec<Var> = ty.args.iter().map(|_| checker_var("argument")).collect();
        let generic = DataType { args: Type::vars(&placeholders), ..ty.clone() };
        let changed = change(&self.fields(&generic, constructor, site)?);
        Ok(Substitution::of_types(&placeholders, &ty.args).telescope(&changed))
    }
}

/// Works out the paper's `basetype` for the fields of one constructor.
struct BaseTypes<'p> {
    program: &'p Program,
    family: DataId,
    /// The parts so far whose types lost something. A later type that mentions one might no longer be well formed.
    weakened: Vec<Var>,
}

impl BaseTypes<'_> {
    fn parts(&mut self, parts: &[Param]) -> Vec<Param> {
        let mut base_parts = Vec::new();
        for part in parts {
            let base = self.basetype(&part.ty);
            if !alpha_equal(&base, &part.ty) {
                self.weakened.push(part.var);
            }
            base_parts.push(Param::new(part.var, base));
        }
        base_parts
    }

    /// Keeps the structure of tuples and sums. Any other type becomes `Top` if it mentions `α` or a weakened part.
    fn basetype(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Sigma(parts) => Type::Sigma(self.parts(parts).into()),
            Type::Sum(sides) => Type::Sum(Arc::new([self.basetype(&sides[0]), self.basetype(&sides[1])])),
            Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) => ty.clone(),
            Type::String | Type::Top | Type::Var(_) => ty.clone(),
            Type::Pi(_)
            | Type::Forall(_)
            | Type::Poly(..)
            | Type::Data(_)
            | Type::Refine(_)
            | Type::Subset(_)
            | Type::Equal(..)
            | Type::Set(_)
            | Type::Bag(_)
            | Type::Map(_)
            | Type::Array(_) => {
                let mentions = Mentions::of_type(ty);
                let is_lost = self.program.family_is_among(self.family, &mentions) || mentions.has_any(&self.weakened);
                if is_lost { Type::Top } else { ty.clone() }
            }
        }
    }
}
