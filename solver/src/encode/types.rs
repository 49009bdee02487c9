//! Types whose variables have been looked up, so that they can be compared and passed as arguments.

use ferritic_systemfr::syntax::{DataId, DataType, Param, Type};

use super::closures::{Binding, ClosureId, Env};
use super::code::Code;
use super::{Encoder, Table};
use crate::formula::{Interner, Presence, Sort, SortKind};

/// A type is searched for refinements through this many of the types inside it.
const MOST_INSTANCES: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TyKind {
    /// All the values of its sort.
    Plain,
    Nat,
    Data {
        id: DataId,
        args: Vec<Ty>,
        bare: bool,
        indexed: bool,
    },
    /// A tuple, a sum, a function or a collection, with a type for each of [`crate::formula::Sorts::arguments`].
    Composite(Vec<Ty>),
    /// A type with terms in it.
    Dependent(ClosureId),
}

#[derive(Default)]
pub struct Types {
    interned: Interner<(Sort, TyKind)>,
    trivial: Table<Ty, bool>,
}

impl Types {
    fn intern(&mut self, sort: Sort, kind: TyKind) -> Ty {
        Ty(self.interned.insert_full((sort, kind)).0 as u32)
    }

    pub fn sort(&self, ty: Ty) -> Sort {
        self.interned[ty.0 as usize].0
    }

    pub fn kind(&self, ty: Ty) -> &TyKind {
        &self.interned[ty.0 as usize].1
    }
}

/// Whether a term other than an index occurs in the type.
fn has_terms(ty: &Type) -> bool {
    match ty {
        Type::Unit
        | Type::Bool
        | Type::Nat
        | Type::Int
        | Type::Bits(_)
        | Type::Real
        | Type::Float(_)
        | Type::String => false,
        Type::Top | Type::Var(_) | Type::Poly(..) => false,
        Type::Refine(_) | Type::Equal(..) | Type::Forall(_) => true,
        Type::Pi(signature) => {
            !signature.requires.is_empty() || any_has_terms(&signature.params) || has_terms(&signature.result)
        }
        Type::Sigma(components) => any_has_terms(components),
        Type::Sum(parts) | Type::Map(parts) => parts.iter().any(has_terms),
        Type::Data(data) => data.args.iter().any(has_terms),
        Type::Set(element) | Type::Bag(element) | Type::Array(element) => has_terms(element),
    }
}

fn any_has_terms(params: &[Param]) -> bool {
    params.iter().any(|param| has_terms(&param.ty))
}

impl Encoder<'_> {
    pub(super) fn plain(&mut self, sort: Sort) -> Ty {
        self.types.intern(sort, TyKind::Plain)
    }

    pub(super) fn sort_of(&mut self, ty: &Type, env: &Env) -> Sort {
        let bound = |var| match env.get(var)? {
            Binding::Type(ty) => Some(self.types.sort(ty)),
            _ => None,
        };
        self.formulas.sorts.of_type(ty, &bound)
    }

    pub(super) fn types_of<'t>(&mut self, types: impl IntoIterator<Item = &'t Type>, env: &Env) -> Vec<Ty> {
        types.into_iter().map(|ty| self.type_of(ty, env)).collect()
    }

    pub(super) fn type_of(&mut self, ty: &Type, env: &Env) -> Ty {
        let kind = match ty {
            Type::Var(var) => match env.get(*var) {
                Some(Binding::Type(ty)) => return ty,
                _ => TyKind::Plain,
            },
            Type::Data(data) => return self.data_type_of(data, env),
            Type::Unit | Type::Bool | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) | Type::String => {
                TyKind::Plain
            }
            Type::Top | Type::Poly(..) => TyKind::Plain,
            Type::Nat => TyKind::Nat,
            Type::Sum(parts) | Type::Map(parts) => TyKind::Composite(self.types_of(parts.iter(), env)),
            Type::Set(element) | Type::Bag(element) | Type::Array(element) => {
                TyKind::Composite(vec![self.type_of(element, env)])
            }
            Type::Sigma(components) if !has_terms(ty) => {
                TyKind::Composite(self.types_of(components.iter().map(|component| &component.ty), env))
            }
            Type::Pi(signature) if !has_terms(ty) => {
                let parts = signature.params.iter().map(|param| &param.ty).chain([&signature.result]);
                TyKind::Composite(self.types_of(parts, env))
            }
            Type::Sigma(_) | Type::Pi(_) | Type::Refine(_) | Type::Equal(..) | Type::Forall(_) => {
                TyKind::Dependent(self.close(Code::of_type(ty), env))
            }
        };
        let sort = self.sort_of(ty, env);
        self.types.intern(sort, kind)
    }

    pub(super) fn data_type_of(&mut self, data: &DataType, env: &Env) -> Ty {
        let args = self.types_of(&data.args, env);
        let sort =
            self.formulas.sorts.intern(SortKind::Data(data.id, args.iter().map(|ty| self.types.sort(*ty)).collect()));
        self.types.intern(sort, TyKind::Data { id: data.id, args, bare: data.bare, indexed: data.index.is_some() })
    }

    /// The fields of a constructor that is present in a data type, and the environment in which their types lie.
    pub(super) fn open_constructor(&mut self, ty: Ty, constructor: usize) -> (Vec<Param>, Env) {
        let TyKind::Data { id, args, bare, .. } = self.types.kind(ty).clone() else {
            unreachable!("only data types have constructors");
        };
        let definition = &self.program.data(id).constructors[constructor];
        let mut env = Env::default();
        let sorts = &self.formulas.sorts.variants(self.types.sort(ty))[constructor].type_args;
        for (param, sort) in definition.type_params.iter().zip(sorts) {
            env.set(*param, Binding::Type(self.plain(*sort)));
        }
        for (pattern, arg) in definition.result.iter().zip(args) {
            self.bind_pattern(pattern, arg, &mut env);
        }
        let own = DataType { id, args: definition.result.clone(), index: None, bare };
        let bare_fields = bare.then(|| self.program.fields(&own, constructor)).flatten();
        (bare_fields.unwrap_or_else(|| definition.fields.clone()), env)
    }

    fn bind_pattern(&mut self, pattern: &Type, ty: Ty, env: &mut Env) {
        let patterns: Vec<&Type> = match pattern {
            Type::Var(var) => return env.set(*var, Binding::Type(ty)),
            _ => pattern.paired_parts(pattern).into_iter().flatten().map(|pair| pair.0).collect(),
        };
        if let TyKind::Data { args, .. } | TyKind::Composite(args) = self.types.kind(ty).clone() {
            patterns.into_iter().zip(args).for_each(|(pattern, arg)| self.bind_pattern(pattern, arg, env));
        }
    }

    /// Whether the type holds every value of its sort, so that membership says nothing.
    pub(super) fn is_trivial(&mut self, ty: Ty) -> bool {
        if let Some(known) = self.types.trivial.get(&ty) {
            return *known;
        }
        let mut seen: Interner<Ty> = [ty].into_iter().collect();
        let mut next = 0;
        while let Some(&part) = seen.get_index(next) {
            next += 1;
            let known = self.types.trivial.get(&part).copied();
            if known == Some(true) {
                continue;
            }
            match self.constraining_parts(part) {
                Some(parts) if known.is_none() && next < MOST_INSTANCES => seen.extend(parts),
                _ => {
                    self.types.trivial.insert(ty, false);
                    return false;
                }
            }
        }
        self.types.trivial.extend(seen.into_iter().map(|part| (part, true)));
        true
    }

    /// The types on which membership in this one depends, or `None` if it constrains values by itself.
    fn constraining_parts(&mut self, ty: Ty) -> Option<Vec<Ty>> {
        let sort = self.types.sort(ty);
        match self.types.kind(ty).clone() {
            TyKind::Plain => Some(Vec::new()),
            TyKind::Nat => None,
            TyKind::Composite(parts) => match self.formulas.sorts.kind(sort) {
                SortKind::Function(..) => Some(parts[parts.len() - 1..].to_vec()),
                _ => Some(parts),
            },
            TyKind::Dependent(closure) => {
                let (code, env) = self.closures.open(closure);
                match code.ty() {
                    Type::Pi(signature) => Some(vec![self.type_of(&signature.result, &env)]),
                    Type::Forall(all) => Some(vec![self.type_of(&all.1, &env)]),
                    Type::Sigma(components) => Some(self.types_of(components.iter().map(|part| &part.ty), &env)),
                    _ => None,
                }
            }
            TyKind::Data { id, mut args, bare, indexed } if self.formulas.sorts.is_huge(sort) => {
                // What a uniform type demands beyond what its arguments do is the same at all arguments.
                self.program.data(id).constructors.iter().all(|constructor| constructor.is_uniform()).then_some(())?;
                let small = vec![self.plain(Sort::UNIT); args.len()];
                let sort = self.formulas.sorts.intern(SortKind::Data(id, vec![Sort::UNIT; args.len()]));
                args.push(self.types.intern(sort, TyKind::Data { id, args: small, bare, indexed }));
                Some(args)
            }
            TyKind::Data { id, bare, .. } => {
                if (!bare && self.program.data(id).invariant.is_some()) || !self.formulas.sorts.is_buildable(sort) {
                    return None;
                }
                let mut parts = Vec::new();
                for (constructor, variant) in self.formulas.sorts.variants(sort).iter().enumerate() {
                    if variant.presence == Presence::Present {
                        let (fields, env) = self.open_constructor(ty, constructor);
                        parts.extend(self.types_of(fields.iter().map(|field| &field.ty), &env));
                    }
                }
                Some(parts)
            }
        }
    }
}
