//! Tells whether a type constrains its values at all. `List[Int]` does not and `List[Nat]` does. Most types do not, and
//! knowing so spares unfolding their membership level by level, which would never end and never say anything.

use ferritic_systemfr::syntax::{DataId, Type};

use super::Encoder;
use super::closures::ClosureId;
use super::types::{ClosedType, ClosedTypeKind};
use crate::formula::{Interner, Presence, Sort, SortKind};
use crate::tuning;

/// What one level of a type demands of a value.
enum TypeConstraint {
    /// It demands something by itself, or might.
    Own,
    /// It demands only that parts of the value have these types.
    OnlyOfParts(Vec<ClosedType>),
}

impl Encoder<'_> {
    /// Whether the type holds every value of its sort. That is so if no type inside it demands anything by itself.
    pub(super) fn is_unconstrained_type(&mut self, ty: ClosedType) -> bool {
        if let Some(known) = self.types.unconstrained.get(&ty) {
            return *known;
        }
        let mut seen = Interner::from_iter([ty]);
        let mut visited = 0;
        while let Some(&part) = seen.get_index(visited) {
            visited += 1;
            let known = self.types.unconstrained.get(&part).copied();
            if known == Some(true) {
                continue;
            }
            let may_go_on = known.is_none() && visited < tuning::MOST_TYPES_SEARCHED;
            match self.constraint_of(part) {
                TypeConstraint::OnlyOfParts(parts) if may_go_on => seen.extend(parts),
                TypeConstraint::OnlyOfParts(_) | TypeConstraint::Own => {
                    self.types.unconstrained.insert(ty, false);
                    return false;
                }
            }
        }
        self.types.unconstrained.extend(seen.into_iter().map(|part| (part, true)));
        true
    }

    fn constraint_of(&mut self, ty: ClosedType) -> TypeConstraint {
        let sort = self.types.sort(ty);
        match self.types.kind(ty).clone() {
            _ if self.may_be_partial(sort) => TypeConstraint::Own,
            ClosedTypeKind::Plain => TypeConstraint::OnlyOfParts(Vec::new()),
            ClosedTypeKind::Nat | ClosedTypeKind::Unknown(_) => TypeConstraint::Own,
            // The parameter types of a function only limit where its result type applies.
            ClosedTypeKind::Composite(parts) if matches!(self.formulas.sorts.kind(sort), SortKind::Function(..)) => {
                TypeConstraint::OnlyOfParts(parts[parts.len() - 1..].to_vec())
            }
            ClosedTypeKind::Composite(parts) => TypeConstraint::OnlyOfParts(parts),
            ClosedTypeKind::Dependent(closure) => self.constraint_of_dependent(closure),
            ClosedTypeKind::Data { id, mut args, bare, indexed } if self.formulas.sorts.is_huge(sort) => {
                if !self.program.data(id).constructors.iter().all(|it| it.is_uniform() && it.hidden.is_none()) {
                    return TypeConstraint::Own;
                }
                // Its constructors are the same at all arguments, so what it demands beyond what its arguments do can
                // be found at small ones.
                let units = vec![self.plain_type(Sort::UNIT); args.len()];
                let small_sort = self.formulas.sorts.intern(SortKind::Data(id, vec![Sort::UNIT; args.len()]));
                args.push(self.types.intern(small_sort, ClosedTypeKind::Data { id, args: units, bare, indexed }));
                TypeConstraint::OnlyOfParts(args)
            }
            ClosedTypeKind::Data { id, bare, .. } if !bare && self.has_invariant(id) => TypeConstraint::Own,
            ClosedTypeKind::Data { .. } => self.constraint_of_fields(ty),
        }
    }

    fn has_invariant(&self, id: DataId) -> bool {
        self.program.data(id).invariant.is_some()
    }

    fn constraint_of_dependent(&mut self, closure: ClosureId) -> TypeConstraint {
        let (code, env) = self.closures.open(closure);
        let parts = match code.ty() {
            Type::Pi(signature) => vec![self.close_type(&signature.result, &env)],
            Type::Forall(all) => vec![self.close_type(&all.1, &env)],
            Type::Sigma(components) => self.close_types(components.iter().map(|component| &component.ty), &env),
            Type::Refine(_) | Type::Subset(_) | Type::Equal(..) | Type::Poly(..) => return TypeConstraint::Own,
            Type::Unit
            | Type::Bool
            | Type::Nat
            | Type::Int
            | Type::Bits(_)
            | Type::Real
            | Type::Float(_)
            | Type::String
            | Type::Top
            | Type::Var(_)
            | Type::Sum(_)
            | Type::Data(_)
            | Type::Set(_)
            | Type::Bag(_)
            | Type::Map(_)
            | Type::Array(_) => unreachable!("such a type is not kept as a closure"),
        };
        TypeConstraint::OnlyOfParts(parts)
    }

    fn constraint_of_fields(&mut self, ty: ClosedType) -> TypeConstraint {
        let sort = self.types.sort(ty);
        // The type is empty, though Z3 gives its sort a value.
        if !self.formulas.sorts.is_buildable(sort) {
            return TypeConstraint::Own;
        }
        let mut parts = Vec::new();
        for (constructor, variant) in self.formulas.sorts.variants(sort).iter().enumerate() {
            match variant.presence {
                Presence::Present if self.is_surely_built_by(ty, constructor) => {
                    let (fields, env) = self.open_constructor(ty, constructor);
                    parts.extend(self.close_types(fields.iter().map(|field| &field.ty), &env));
                }
                Presence::Present | Presence::Possible => return TypeConstraint::Own,
                Presence::Absent => {}
            }
        }
        TypeConstraint::OnlyOfParts(parts)
    }
}
