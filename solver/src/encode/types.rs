//! A closed type is a type whose variables have all been looked up, so that it means the same in any environment.
//! Closed types are numbered, which lets them be compared, passed as type arguments, and named in symbols and jobs.

use ferritic_systemfr::syntax::{DataId, DataType, Param, Type};
use rustc_hash::FxHashMap;

use super::Encoder;
use super::closures::ClosureId;
use super::code::AnalysedCode;
use super::env::{SymbolicBinding, SymbolicEnv};
use crate::formula::{Interner, Sort, SortKind};

/// A closed type, given by its place in [`ClosedTypes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClosedType(u32);

/// What a closed type says beyond its sort.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ClosedTypeKind {
    /// Nothing: it has all the values of its sort.
    Plain,
    Nat,
    Data {
        id: DataId,
        args: Vec<ClosedType>,
        /// Whether the invariant is left out, as it is where the invariant itself is typed.
        bare: bool,
        /// Whether the type has an index, or has a meaning only through its indices. Which one is not kept.
        indexed: bool,
    },
    /// A tuple, a sum, a function or a collection, with a type for each of its sort's
    /// [arguments](crate::formula::Sorts::arguments).
    Composite(Vec<ClosedType>),
    /// A type with terms in it, such as a refinement, which is kept as a closure.
    Dependent(ClosureId),
    /// Some type of that sort, of which nothing more is known. The number tells it from others.
    Unknown(usize),
}

/// The closed types that one encoder has met.
#[derive(Default)]
pub struct ClosedTypes {
    interned: Interner<(Sort, ClosedTypeKind)>,
    /// The answers of [`Encoder::is_unconstrained_type`].
    pub unconstrained: FxHashMap<ClosedType, bool>,
}

impl ClosedTypes {
    pub fn intern(&mut self, sort: Sort, kind: ClosedTypeKind) -> ClosedType {
        let (index, _) = self.interned.insert_full((sort, kind));
        ClosedType(index as u32)
    }

    pub fn sort(&self, ty: ClosedType) -> Sort {
        self.interned[ty.0 as usize].0
    }

    pub fn kind(&self, ty: ClosedType) -> &ClosedTypeKind {
        &self.interned[ty.0 as usize].1
    }

    pub fn is_indexed(&self, ty: ClosedType) -> bool {
        matches!(self.kind(ty), ClosedTypeKind::Data { indexed: true, .. })
    }
}

impl Encoder<'_> {
    /// The type of all the values of a sort.
    pub(super) fn plain_type(&mut self, sort: Sort) -> ClosedType {
        self.types.intern(sort, ClosedTypeKind::Plain)
    }

    pub(super) fn unknown_type(&mut self, sort: Sort) -> ClosedType {
        self.types.intern(sort, ClosedTypeKind::Unknown(self.types.interned.len()))
    }

    pub(super) fn sort_of(&mut self, ty: &Type, env: &SymbolicEnv) -> Sort {
        let sort_of_var = |var| env.ty(var).map(|ty| self.types.sort(ty));
        self.formulas.sorts.of_type(ty, &sort_of_var)
    }

    pub(super) fn close_types<'t>(
        &mut self,
        types: impl IntoIterator<Item = &'t Type>,
        env: &SymbolicEnv,
    ) -> Vec<ClosedType> {
        types.into_iter().map(|ty| self.close_type(ty, env)).collect()
    }

    pub(super) fn close_type(&mut self, ty: &Type, env: &SymbolicEnv) -> ClosedType {
        use ClosedTypeKind::{Composite, Dependent, Nat, Plain};
        let kind = match ty {
            Type::Var(var) => match env.ty(*var) {
                Some(bound) => return bound,
                None => Plain,
            },
            Type::Data(data) => return self.close_data_type(data, env),
            Type::Unit | Type::Bool | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) | Type::String => Plain,
            Type::Top => Plain,
            Type::Nat => Nat,
            Type::Sum(parts) | Type::Map(parts) => Composite(self.close_types(parts.iter(), env)),
            Type::Set(element) | Type::Bag(element) | Type::Array(element) => {
                Composite(vec![self.close_type(element, env)])
            }
            Type::Sigma(components) if !has_terms(ty) => {
                Composite(self.close_types(components.iter().map(|component| &component.ty), env))
            }
            Type::Pi(signature) if !has_terms(ty) => {
                let parts = signature.params.iter().map(|param| &param.ty).chain([&signature.result]);
                Composite(self.close_types(parts, env))
            }
            Type::Sigma(_) | Type::Pi(_) | Type::Refine(_) | Type::Equal(..) | Type::Forall(_) => {
                Dependent(self.close(AnalysedCode::of_type(ty), env))
            }
            Type::Subset(_) | Type::Poly(..) => Dependent(self.close(AnalysedCode::of_type(ty), env)),
        };
        let sort = self.sort_of(ty, env);
        self.types.intern(sort, kind)
    }

    pub(super) fn close_data_type(&mut self, data: &DataType, env: &SymbolicEnv) -> ClosedType {
        let args = self.close_types(&data.args, env);
        let arg_sorts = args.iter().map(|ty| self.types.sort(*ty)).collect();
        let sort = self.formulas.sorts.intern(SortKind::Data(data.id, arg_sorts));
        let indexed = data.index.is_some() || self.may_be_no_fixed_point(data.id);
        self.types.intern(sort, ClosedTypeKind::Data { id: data.id, args, bare: data.bare, indexed })
    }

    /// A type that is not strictly positive is the intersection over all indices, but need not equal its own unfolding:
    /// `T = T -> {}` has no solution. It takes a judgement, an index or a quantifier to tell the difference.
    fn may_be_no_fixed_point(&self, id: DataId) -> bool {
        !self.program.polarities().is_positive(id)
            && (self.features.judgements || self.features.indices || self.program.ranges_over_params(id))
    }

    /// The fields of a constructor that is present in a data type, and an environment for their types.
    pub(super) fn open_constructor(&mut self, ty: ClosedType, constructor: usize) -> (Vec<Param>, SymbolicEnv) {
        let ClosedTypeKind::Data { id, args, bare, .. } = self.types.kind(ty).clone() else {
            unreachable!("only data types have constructors");
        };
        let definition = &self.program.data(id).constructors[constructor];
        // Only the sort of a type parameter is known, unless the type's arguments say more of it.
        let mut env = SymbolicEnv::default();
        for (pattern, arg) in definition.result.iter().zip(args) {
            self.bind_type_pattern(pattern, arg, &mut env);
        }
        let sorts = &self.formulas.sorts.variants(self.types.sort(ty))[constructor].type_args;
        for (param, sort) in definition.type_params.iter().zip(sorts) {
            if env.ty(*param).is_none() {
                env.set(*param, SymbolicBinding::Type(self.unknown_type(*sort)));
            }
        }
        if bare {
            let bare_type = DataType { id, args: definition.result.clone(), index: None, bare };
            if let Some(bare_fields) = self.program.fields(&bare_type, constructor) {
                return (bare_fields, env);
            }
        }
        (definition.fields.clone(), env)
    }

    /// Whether the values of a data type include all that a constructor builds from fields of the right types. Its
    /// presence in the sort does not show that: one that builds an `Expr[Int]` is present at `Expr[Nat]` too.
    pub(super) fn is_surely_built_by(&mut self, ty: ClosedType, constructor: usize) -> bool {
        let ClosedTypeKind::Data { id, args, .. } = self.types.kind(ty).clone() else {
            unreachable!("only data types have constructors");
        };
        let definition = &self.program.data(id).constructors[constructor];
        if definition.hidden.is_some() || definition.is_uniform() {
            return definition.hidden.is_none();
        }
        let (_, env) = self.open_constructor(ty, constructor);
        self.close_types(&definition.result, &env) == args
    }

    /// Binds each variable in `pattern` to the part of `ty` in its place.
    fn bind_type_pattern(&mut self, pattern: &Type, ty: ClosedType, env: &mut SymbolicEnv) {
        if let Type::Var(var) = pattern {
            return env.set(*var, SymbolicBinding::Type(ty));
        }
        let (ClosedTypeKind::Data { args, .. } | ClosedTypeKind::Composite(args)) = self.types.kind(ty).clone() else {
            return;
        };
        // Pairing a type with itself lists its parts.
        let Some(parts) = pattern.paired_parts(pattern) else { return };
        for ((part, _), arg) in parts.into_iter().zip(args) {
            self.bind_type_pattern(part, arg, env);
        }
    }
}

/// Whether a term other than an index occurs in the type.
fn has_terms(ty: &Type) -> bool {
    let any_has_terms = |params: &[Param]| params.iter().any(|param| has_terms(&param.ty));
    match ty {
        Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) => false,
        Type::String | Type::Top | Type::Var(_) | Type::Poly(..) => false,
        Type::Refine(_) | Type::Subset(_) | Type::Equal(..) | Type::Forall(_) => true,
        Type::Pi(signature) => {
            !signature.requires.is_empty() || any_has_terms(&signature.params) || has_terms(&signature.result)
        }
        Type::Sigma(components) => any_has_terms(components),
        Type::Sum(parts) | Type::Map(parts) => parts.iter().any(has_terms),
        Type::Data(data) => data.args.iter().any(has_terms),
        Type::Set(element) | Type::Bag(element) | Type::Array(element) => has_terms(element),
    }
}
