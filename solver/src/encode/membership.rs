//! Encodes whether a value has a type, which is all that the type says beyond its sort: refinements, invariants, and
//! the same of its parts. The formula is exact and not merely implied, so it may serve as a fact, a guard or a goal.

use ferritic_systemfr::syntax::{DataId, Mentions, Param, Requirement, Type};

use super::accesses::AccessRule;
use super::env::{SymbolicBinding, SymbolicEnv};
use super::jobs::Job;
use super::path_cache::PathQuestion;
use super::symbols::SymbolMeaning;
use super::types::{ClosedType, ClosedTypeKind};
use super::{Encoded, Encoder, NoFormula};
use crate::error::Inexpressible;
use crate::formula::{Presence, SmtExpr, Sort, SortKind};

/// Whether a membership is known to hold, or is being asked about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MembershipMode {
    /// Each part is assumed as soon as it is met, and the formula that remains is `true`.
    Assumed,
    /// Nothing is assumed of the answer, and the formula tells it.
    Tested,
}

impl Encoder<'_> {
    pub(super) fn assume_type(&mut self, value: SmtExpr, ty: &Type, env: &mut SymbolicEnv) -> Encoded<()> {
        self.has_type(MembershipMode::Assumed, value, ty, env).map(drop)
    }

    /// Whether a value has a type. What cannot be encoded is left open, and noted as an omission.
    pub(super) fn has_type(
        &mut self,
        mode: MembershipMode,
        value: SmtExpr,
        ty: &Type,
        env: &mut SymbolicEnv,
    ) -> Encoded {
        let outcome = self.has_type_by_form(mode, value, ty, env);
        if let Err(NoFormula::Unsupported(what)) = outcome {
            return Ok(self.unknown_membership(mode, what));
        }
        outcome
    }

    fn has_type_by_form(&mut self, mode: MembershipMode, value: SmtExpr, ty: &Type, env: &mut SymbolicEnv) -> Encoded {
        match ty {
            Type::Unit
            | Type::Bool
            | Type::Int
            | Type::Bits(_)
            | Type::Real
            | Type::Float(_)
            | Type::String
            | Type::Top => Ok(SmtExpr::TRUE),
            Type::Refine(refinement) => {
                let (param, requirement) = &**refinement;
                let (params, requirements) = (std::slice::from_ref(param), std::slice::from_ref(requirement));
                env.scoped(|env| self.fit_params(mode, &[value], params, requirements, env))
            }
            Type::Subset(subset) => self.is_in_subset(mode, value, subset, env),
            Type::Poly(..) if mode == MembershipMode::Assumed => Ok(SmtExpr::TRUE),
            Type::Poly(..) => Err(Inexpressible::UnknownPolymorphicValue.into()),
            Type::Equal(left, right) => {
                let left = self.term(left, env)?;
                let right = self.term(right, env)?;
                let same = self.equal(left, right)?;
                self.assume_or_give(mode, same)
            }
            Type::Sigma(components) => {
                let sort = self.sort_of(ty, env);
                let value = self.coerce(value, sort);
                let values: Vec<SmtExpr> = (0..components.len()).map(|at| self.field(value, 0, at)).collect();
                env.scoped(|env| self.fit_params(mode, &values, components, &[], env))
            }
            Type::Forall(all) => {
                let (index, body) = &**all;
                let whole = self.close_type(ty, env);
                if self.is_unconstrained_type(whole) {
                    return self.has_closed_type(mode, value, whole);
                }
                // The intersection is its body if there is an index at all, and the body is the same for each.
                if !matches!(index.ty, Type::Nat | Type::Int) || Mentions::of_type(body).vars.contains(&index.var) {
                    return Err(Inexpressible::IntersectionType.into());
                }
                self.has_type(mode, value, body, env)
            }
            Type::Nat
            | Type::Var(_)
            | Type::Pi(_)
            | Type::Sum(_)
            | Type::Data(_)
            | Type::Set(_)
            | Type::Bag(_)
            | Type::Map(_)
            | Type::Array(_) => {
                let ty = self.close_type(ty, env);
                self.has_closed_type(mode, value, ty)
            }
        }
    }

    /// Whether the values have the parameters' types and meet the requirements. It binds the parameters in `env`. Each
    /// part is encoded under the earlier ones, since it may be well typed only if they hold.
    pub(super) fn fit_params(
        &mut self,
        mode: MembershipMode,
        values: &[SmtExpr],
        params: &[Param],
        requirements: &[Requirement],
        env: &mut SymbolicEnv,
    ) -> Encoded {
        let mut so_far = SmtExpr::TRUE;
        for (param, &value) in params.iter().zip(values) {
            let sort = self.sort_of(&param.ty, env);
            let value = self.coerce(value, sort);
            so_far = self.and_then(so_far, |this| this.has_type(mode, value, &param.ty, env))?;
            env.set(param.var, SymbolicBinding::Value(value));
        }
        for requirement in requirements {
            match mode {
                MembershipMode::Assumed => self.assume_true(&requirement.holds, env)?,
                MembershipMode::Tested => so_far = self.and_then(so_far, |this| this.term(&requirement.holds, env))?,
            }
        }
        Ok(so_far)
    }

    pub(super) fn has_closed_type(&mut self, mode: MembershipMode, value: SmtExpr, ty: ClosedType) -> Encoded {
        if mode == MembershipMode::Tested && (self.may_depend_on_index(self.types.sort(ty)) || self.has_blank_index(ty))
        {
            return Ok(self.unknown_membership(mode, Inexpressible::IndexedTypeMembership));
        }
        if self.is_unconstrained_type(ty) {
            return Ok(SmtExpr::TRUE);
        }
        let value = self.coerce(value, self.types.sort(ty));
        match self.types.kind(ty).clone() {
            ClosedTypeKind::Plain => Ok(SmtExpr::TRUE),
            ClosedTypeKind::Nat => {
                let is_natural = self.formulas.is_natural(value);
                self.assume_or_give(mode, is_natural)
            }
            ClosedTypeKind::Unknown(_) => {
                let membership = self.uninterpreted_membership(value, ty);
                self.assume_or_give(mode, membership)
            }
            ClosedTypeKind::Data { .. } => self.has_data_type(mode, value, ty),
            ClosedTypeKind::Composite(parts) => self.has_composite_type(mode, value, ty, &parts),
            ClosedTypeKind::Dependent(closure) => {
                let (code, mut env) = self.closures.open(closure);
                if let Type::Pi(_) = code.ty() {
                    return self.has_function_type(mode, value, ty);
                }
                self.has_type(mode, value, code.ty(), &mut env)
            }
        }
    }

    fn has_composite_type(
        &mut self,
        mode: MembershipMode,
        value: SmtExpr,
        ty: ClosedType,
        parts: &[ClosedType],
    ) -> Encoded {
        use SortKind as K;
        match self.formulas.kind(value) {
            K::Tuple(_) => self.all_have_types(mode, parts, |this, at| this.field(value, 0, at)),
            K::Sum(_) => self.by_constructor(value, |this, side| {
                let inside = this.field(value, side, 0);
                this.has_closed_type(mode, inside, parts[side])
            }),
            K::Function(..) => self.has_function_type(mode, value, ty),
            K::Array(_) | K::Set(_) | K::Bag(_) | K::Map(..) => self.fits_at_every_access(mode, value, ty),
            K::Bool
            | K::Int
            | K::Real
            | K::Float(_)
            | K::String
            | K::Bits(_)
            | K::Var(_)
            | K::Top
            | K::Boxed(_)
            | K::Data(..)
            | K::Elements(_) => unreachable!("no composite type has this sort"),
        }
    }

    /// Whether `value_at(0)` has the first of these types, `value_at(1)` the second, and so on.
    pub(super) fn all_have_types(
        &mut self,
        mode: MembershipMode,
        types: &[ClosedType],
        value_at: impl Fn(&mut Self, usize) -> SmtExpr,
    ) -> Encoded {
        let mut so_far = SmtExpr::TRUE;
        for (at, ty) in types.iter().enumerate() {
            let value = value_at(self, at);
            so_far = self.and_then(so_far, |this| this.has_closed_type(mode, value, *ty))?;
        }
        Ok(so_far)
    }

    /// The type of a function or a collection is a quantifier in disguise. Where it holds, it is applied to each
    /// access, and where it fails, a job picks an argument or a key at which it does.
    pub(super) fn fits_at_every_access(&mut self, mode: MembershipMode, value: SmtExpr, ty: ClosedType) -> Encoded {
        let membership = self.uninterpreted_membership(value, ty);
        if self.simplify(membership) == SmtExpr::TRUE {
            return Ok(SmtExpr::TRUE);
        }
        let holds = self.assume_or_give(mode, membership)?;
        let where_it_holds = self.formulas.and(self.path, holds);
        let fails = self.formulas.not(holds);
        self.add_rule(AccessRule::HasType(ty), value, where_it_holds);
        let where_it_fails = self.formulas.and(self.path, fails);
        self.schedule_at(Job::NonMember(value, ty), where_it_fails, self.cost);
        Ok(holds)
    }

    /// Assumes that a function or a collection misses its type at some new argument or key.
    pub(super) fn witness_non_member(&mut self, value: SmtExpr, ty: ClosedType) -> Encoded<()> {
        let fits = if let SortKind::Function(..) = self.formulas.kind(value) {
            self.fits_at_fresh_arguments(value, ty)?
        } else {
            self.fits_at_fresh_key(value, ty)?
        };
        let misses = self.formulas.not(fits);
        self.assume(misses)
    }

    /// Membership in a data type is recursive, so it is an uninterpreted predicate that is unfolded like a call.
    fn has_data_type(&mut self, mode: MembershipMode, value: SmtExpr, ty: ClosedType) -> Encoded {
        let sort = self.types.sort(ty);
        if self.formulas.sorts.is_huge(sort) {
            return Ok(self.unknown_membership(mode, Inexpressible::GrowingTypeArguments));
        }
        if !self.formulas.sorts.is_buildable(sort) {
            return self.assume_or_give(mode, SmtExpr::FALSE);
        }
        let membership = self.uninterpreted_membership(value, ty);
        if self.types.is_indexed(ty) && mode == MembershipMode::Tested {
            return Ok(self.unknown_membership(mode, Inexpressible::IndexedTypeMembership));
        }
        let holds = self.assume_or_give(mode, membership)?;
        if self.path_cache.get(&PathQuestion::Unfolding(membership)).is_none() {
            if self.has_one_possible_constructor(value) && self.may_inline() {
                self.inlined(|this| this.unfold_member(value, ty))?;
            } else {
                self.schedule(Job::Member(value, ty));
            }
        }
        Ok(self.simplify(holds))
    }

    /// Says what it means for a value to have a data type, one level deep.
    pub(super) fn unfold_member(&mut self, value: SmtExpr, ty: ClosedType) -> Encoded<()> {
        let membership = self.uninterpreted_membership(value, ty);
        if !self.path_cache.insert_if_new(PathQuestion::Unfolding(membership), membership) {
            return Ok(());
        }
        // Membership in an indexed type is only ever assumed.
        let fact = if self.types.is_indexed(ty) || self.simplify(membership) == SmtExpr::TRUE {
            self.fields_and_invariant_hold(MembershipMode::Assumed, value, ty)?
        } else {
            let definition = self.fields_and_invariant_hold(MembershipMode::Tested, value, ty)?;
            self.formulas.equal(membership, definition)
        };
        self.assume(fact)
    }

    /// That the fields of a value have the types which the data type gives them, and that its invariant holds.
    pub(super) fn fields_and_invariant_hold(
        &mut self,
        mode: MembershipMode,
        value: SmtExpr,
        ty: ClosedType,
    ) -> Encoded {
        let ClosedTypeKind::Data { id, args, bare, indexed } = self.types.kind(ty).clone() else {
            unreachable!("only membership in data types is unfolded");
        };
        let variants = self.formulas.sorts.variants(self.types.sort(ty));
        let fields_fit = self.by_constructor(value, |this, constructor| {
            let is_present = variants[constructor].presence == Presence::Present;
            if mode == MembershipMode::Tested && !(is_present && this.is_surely_built_by(ty, constructor)) {
                return Ok(this.unknown_membership(mode, Inexpressible::SubclassFixesTypeParameter));
            }
            // Nothing can be said of its fields, which is noted as an omission where one is read.
            if !is_present {
                return Ok(SmtExpr::TRUE);
            }
            if !this.is_surely_built_by(ty, constructor) {
                this.note_omission(Inexpressible::SubclassFixesTypeParameter);
            }
            let (mut fields, mut env) = this.open_constructor(ty, constructor);
            let values: Vec<SmtExpr> = (0..fields.len()).map(|at| this.field(value, constructor, at)).collect();
            if indexed {
                // The index is not known and may be zero, so nothing is known of the recursive fields, nor of those
                // whose types mention them.
                let mut lost = Vec::new();
                for field in &mut fields {
                    if this.mentions_family_of(&field.ty, id) || Mentions::of_type(&field.ty).has_any(&lost) {
                        lost.push(field.var);
                        *field = Param::unnamed(Type::Top);
                    }
                }
            }
            this.fit_params(mode, &values, &fields, &[], &mut env)
        })?;
        let Some(invariant) = self.program.data(id).invariant else { return Ok(fields_fit) };
        if bare || indexed {
            return Ok(fields_fit);
        }
        self.and_then(fields_fit, |this| {
            let instance = this.instance(SymbolicBinding::TopLevel(invariant), args)?;
            this.call(instance, vec![value])
        })
    }

    fn mentions_family_of(&self, ty: &Type, id: DataId) -> bool {
        let family = self.program.data(id).family;
        Mentions::of_type(ty).data.iter().any(|mention| self.program.data(mention.0).family == family)
    }

    fn uninterpreted_membership(&mut self, value: SmtExpr, ty: ClosedType) -> SmtExpr {
        self.uninterpreted(SymbolMeaning::Member(ty), &[value], Sort::BOOL)
    }

    /// Treats one part of a membership as the mode says.
    pub(super) fn assume_or_give(&mut self, mode: MembershipMode, formula: SmtExpr) -> Encoded {
        match mode {
            MembershipMode::Assumed => self.assume(formula).map(|()| SmtExpr::TRUE),
            MembershipMode::Tested => Ok(formula),
        }
    }

    /// A membership that cannot be encoded. If it is assumed it says nothing, and if it is tested it may go either way.
    fn unknown_membership(&mut self, mode: MembershipMode, what: Inexpressible) -> SmtExpr {
        self.note_omission(what);
        match mode {
            MembershipMode::Assumed => SmtExpr::TRUE,
            MembershipMode::Tested => self.formulas.fresh(Sort::BOOL),
        }
    }
}
