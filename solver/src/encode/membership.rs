//! Whether a value belongs to a type. The formula is exact, so it may serve as a fact, a guard or a goal.

use ferritic_systemfr::syntax::{Mentions, Param, Requirement, Type};

use super::agenda::Job;
use super::closures::{Binding, Env};
use super::knowledge::Subject;
use super::types::{Ty, TyKind};
use super::uses::Interest;
use super::{Encoded, Encoder, Meaning, Stop};
use crate::error::Unsupported;
use crate::formula::{Expr, Presence, Sort, SortKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Each part is assumed as soon as it is met, and the formula that remains is `true`.
    Assumed,
    Tested,
}

impl Encoder<'_> {
    pub(super) fn assume_type(&mut self, value: Expr, ty: &Type, env: &mut Env) -> Encoded<()> {
        self.has_type(Mode::Assumed, value, ty, env).map(drop)
    }

    fn conclude(&mut self, mode: Mode, formula: Expr) -> Encoded {
        match mode {
            Mode::Assumed => self.assume(formula).map(|()| Expr::TRUE),
            Mode::Tested => Ok(formula),
        }
    }

    /// Something that the encoding cannot tell, and which a model may therefore get wrong.
    fn undetermined(&mut self, mode: Mode, what: Unsupported) -> Expr {
        self.note_gap(what);
        if mode == Mode::Assumed { Expr::TRUE } else { self.formulas.fresh(Sort::BOOL) }
    }

    pub(super) fn has_type(&mut self, mode: Mode, value: Expr, ty: &Type, env: &mut Env) -> Encoded {
        match self.has_spelled_type(mode, value, ty, env) {
            Err(Stop::Unsupported(what)) => Ok(self.undetermined(mode, what)),
            outcome => outcome,
        }
    }

    fn has_spelled_type(&mut self, mode: Mode, value: Expr, ty: &Type, env: &mut Env) -> Encoded {
        match ty {
            Type::Unit
            | Type::Bool
            | Type::Int
            | Type::Bits(_)
            | Type::Real
            | Type::Float(_)
            | Type::String
            | Type::Top => Ok(Expr::TRUE),
            Type::Refine(refinement) => {
                let (param, condition) = &**refinement;
                env.scoped(|env| {
                    self.meets(mode, &[value], std::slice::from_ref(param), std::slice::from_ref(condition), env)
                })
            }
            Type::Equal(left, right) => {
                let (left, right) = (self.term(left, env)?, self.term(right, env)?);
                let same = self.equal(left, right)?;
                self.conclude(mode, same)
            }
            Type::Sigma(components) => {
                let sort = self.sort_of(ty, env);
                let value = self.coerce(value, sort);
                let values: Vec<Expr> = (0..components.len()).map(|at| self.field(value, 0, at)).collect();
                env.scoped(|env| self.meets(mode, &values, components, &[], env))
            }
            Type::Forall(all) => {
                let (index, body) = &**all;
                let whole = self.type_of(ty, env);
                if self.is_trivial(whole) {
                    return Ok(Expr::TRUE);
                }
                if !matches!(index.ty, Type::Nat | Type::Int) || Mentions::of_type(body).vars.contains(&index.var) {
                    return Err(Stop::Unsupported(Unsupported::IntersectionType));
                }
                self.has_type(mode, value, body, env)
            }
            _ => {
                let ty = self.type_of(ty, env);
                self.member(mode, value, ty)
            }
        }
    }

    /// Whether the values have the parameters' types and meet the conditions. Binds the parameters.
    pub(super) fn meets(
        &mut self,
        mode: Mode,
        values: &[Expr],
        params: &[Param],
        conditions: &[Requirement],
        env: &mut Env,
    ) -> Encoded {
        let mut so_far = Expr::TRUE;
        for (param, &value) in params.iter().zip(values) {
            let sort = self.sort_of(&param.ty, env);
            let value = self.coerce(value, sort);
            so_far = self.and_then(so_far, |this| this.has_type(mode, value, &param.ty, env))?;
            env.set(param.var, Binding::Value(value));
        }
        for condition in conditions {
            match mode {
                Mode::Assumed => self.assume_term(&condition.holds, env)?,
                Mode::Tested => so_far = self.and_then(so_far, |this| this.term(&condition.holds, env))?,
            }
        }
        Ok(so_far)
    }

    pub(super) fn member(&mut self, mode: Mode, value: Expr, ty: Ty) -> Encoded {
        if self.is_trivial(ty) {
            return Ok(Expr::TRUE);
        }
        let sort = self.types.sort(ty);
        let value = self.coerce(value, sort);
        match (self.types.kind(ty).clone(), self.formulas.sorts.kind(sort)) {
            (TyKind::Plain, _) => Ok(Expr::TRUE),
            (TyKind::Nat, _) => {
                let natural = self.formulas.is_natural(value);
                self.conclude(mode, natural)
            }
            (TyKind::Data { .. }, _) => self.data_member(mode, value, ty),
            (TyKind::Composite(parts), SortKind::Tuple(_)) => {
                self.all_members(mode, &parts, |this, at| this.field(value, 0, at))
            }
            (TyKind::Composite(sides), SortKind::Sum(_)) => self.by_constructor(value, |this, side| {
                let inside = this.field(value, side, 0);
                this.member(mode, inside, sides[side])
            }),
            (TyKind::Composite(_), _) => self.pointwise_member(mode, value, ty),
            (TyKind::Dependent(closure), _) => {
                let (code, mut env) = self.closures.open(closure);
                match code.ty() {
                    Type::Pi(_) => self.pointwise_member(mode, value, ty),
                    spelled => self.has_type(mode, value, spelled, &mut env),
                }
            }
        }
    }

    pub(super) fn all_members(
        &mut self,
        mode: Mode,
        types: &[Ty],
        value: impl Fn(&mut Self, usize) -> Expr,
    ) -> Encoded {
        let mut so_far = Expr::TRUE;
        for (at, ty) in types.iter().enumerate() {
            let value = value(self, at);
            so_far = self.and_then(so_far, |this| this.member(mode, value, *ty))?;
        }
        Ok(so_far)
    }

    fn member_atom(&mut self, value: Expr, ty: Ty) -> Expr {
        self.uninterpreted(Meaning::Member(ty), &[value], Sort::BOOL)
    }

    /// The type of a function or a collection speaks of each application or read.
    fn pointwise_member(&mut self, mode: Mode, value: Expr, ty: Ty) -> Encoded {
        let atom = self.member_atom(value, ty);
        if self.refine(atom) == Expr::TRUE {
            return Ok(Expr::TRUE);
        }
        let result = self.conclude(mode, atom)?;
        let (inside, fails) = (self.formulas.and(self.path, result), self.formulas.not(result));
        self.watch(Interest::Typed(ty), value, inside);
        let outside = self.formulas.and(self.path, fails);
        self.schedule_at(Job::Outsider(value, ty), outside, self.cost);
        Ok(result)
    }

    pub(super) fn find_outsider(&mut self, value: Expr, ty: Ty) -> Encoded<()> {
        let fits = match self.formulas.kind(value) {
            SortKind::Function(..) => self.some_result_fits(value, ty)?,
            _ => self.some_element_fits(value, ty)?,
        };
        let misfit = self.formulas.not(fits);
        self.assume(misfit)
    }

    fn data_member(&mut self, mode: Mode, value: Expr, ty: Ty) -> Encoded {
        let sort = self.types.sort(ty);
        if self.formulas.sorts.is_huge(sort) {
            return Ok(self.undetermined(mode, Unsupported::GrowingTypeArguments));
        }
        if !self.formulas.sorts.is_buildable(sort) {
            return self.conclude(mode, Expr::FALSE);
        }
        let atom = self.member_atom(value, ty);
        let indexed = matches!(self.types.kind(ty), TyKind::Data { indexed: true, .. });
        if indexed && mode == Mode::Tested {
            return Ok(self.undetermined(mode, Unsupported::IndexedTypeMembership));
        }
        let result = self.conclude(mode, atom)?;
        let shape_is_known = self.known_constructor(value).is_some() || self.formulas.sorts.variants(sort).len() == 1;
        if self.knowledge.get(&Subject::Expansion(atom)).is_none() {
            if shape_is_known && self.may_inline() {
                self.inlining(|this| this.unfold_member(value, ty))?;
            } else {
                self.schedule(Job::Member(value, ty));
            }
        }
        Ok(self.refine(result))
    }

    pub(super) fn unfold_member(&mut self, value: Expr, ty: Ty) -> Encoded<()> {
        let atom = self.member_atom(value, ty);
        if !self.knowledge.set(Subject::Expansion(atom), atom) {
            return Ok(());
        }
        let assumed =
            matches!(self.types.kind(ty), TyKind::Data { indexed: true, .. }) || self.refine(atom) == Expr::TRUE;
        let definition = self.spell_member(if assumed { Mode::Assumed } else { Mode::Tested }, value, ty)?;
        let defined = if assumed { definition } else { self.formulas.equal(atom, definition) };
        self.assume(defined)
    }

    /// That the fields have their types, and the invariant holds.
    pub(super) fn spell_member(&mut self, mode: Mode, value: Expr, ty: Ty) -> Encoded {
        let TyKind::Data { id, args, bare, indexed } = self.types.kind(ty).clone() else {
            unreachable!("only membership in data types is unfolded");
        };
        let variants = self.formulas.sorts.variants(self.types.sort(ty));
        let fields_fit = self.by_constructor(value, |this, constructor| {
            if variants[constructor].presence != Presence::Present {
                return Ok(this.undetermined(mode, Unsupported::SubclassFixesTypeParameter));
            }
            let (mut fields, mut env) = this.open_constructor(ty, constructor);
            let values: Vec<Expr> = (0..fields.len()).map(|at| this.field(value, constructor, at)).collect();
            if indexed {
                let family = this.program.data(id).family;
                let recurs =
                    |ty: &Type| Mentions::of_type(ty).data.iter().any(|m| this.program.data(m.0).family == family);
                for (field, value) in std::mem::take(&mut fields).into_iter().zip(&values) {
                    env.set(field.var, Binding::Value(*value));
                    fields.push(if recurs(&field.ty) { Param::unnamed(Type::Top) } else { field });
                }
            }
            this.meets(mode, &values, &fields, &[], &mut env)
        })?;
        let Some(invariant) = self.program.data(id).invariant.filter(|_| !bare && !indexed) else {
            return Ok(fields_fit);
        };
        self.and_then(fields_fit, |this| {
            let instance = this.instance(Binding::TopLevel(invariant), args)?;
            this.call(instance, vec![value])
        })
    }
}
