//! The rules that fold and unfold recursive types.
//!
//! The paper has one `fold` and two `unfold`s, each with an index and without. Named constructors add `t is C` and
//! `t.C.field`, which unfold and match in one step. [`super::fields`] says what types the fields have at each index.

use std::sync::Arc;

use ferritic_source::{Located, Span};

use super::error::{CheckError, CheckResult, ExpectedType};
use super::inference::{dependent_part, is_positive};
use super::scope::{NamedValues, Scope};
use super::subsumption::evidently_is;
use super::typing::Typing;
use super::unify::Selector;
use crate::syntax::{
    Branch, DataId, DataType, Kind, Param, Reason, Substitution, Term, TermKind, Type, Var, alpha_equal, let_type,
};

/// What the premises of an `unfold` give to its body.
struct Unfolded {
    /// The value that the `unfold` binds.
    value: Term,
    scopes: UnfoldedScopes,
}

enum UnfoldedScopes {
    One(Scope),
    /// The index may be zero, so the body is typed twice.
    ByIndex {
        index: Term,
        at_zero: Scope,
        above_zero: Scope,
    },
}

impl Typing<'_> {
    /// ```text
    /// n ⇓ Nat    n ≡ zero ⊢ t ⇓ basetype(τ)    n ≡ succ(m) ⊢ t ⇓ τ[α ↦ Rec(m)(α ⇒ τ)]
    /// ───────────────────────────────────────────────────────────────────────────────
    /// fold[Rec(n)(α ⇒ τ)](t) ⇑ Rec(n)(α ⇒ τ)
    /// ```
    pub(super) fn infer_fold(
        &mut self,
        scope: &Scope,
        ty: &Arc<DataType>,
        index: &Term,
        constructor: usize,
        terms: &[Term],
        site: Span,
    ) -> CheckResult<Type> {
        self.rule(if self.is_plain_rec(ty) { "Infer Fold" } else { "Infer Constructor" });
        let folded = Type::Data(ty.clone());
        self.well_formed(scope, &folded, site)?;
        let [at_zero, above_zero] = split_by_index(scope, index);
        let base_fields = self.fields_at_zero(ty, constructor, site)?;
        self.at_index_zero(true, |this| this.check_fields(&at_zero, terms, &base_fields, site))?;
        self.check_fields(&above_zero, terms, &self.fields_above_zero(ty, index, constructor, site)?, site)?;
        Ok(folded)
    }

    /// Builds a value with no index. If the type has an invariant, this is where it is demanded.
    ///
    /// ```text
    /// spos(α, τ)    t ⇓ τ[α ↦ Rec(α ⇒ τ)]
    /// ───────────────────────────────────
    /// fold[Rec(α ⇒ τ)](t) ⇑ Rec(α ⇒ τ)
    /// ```
    pub(super) fn infer_fold_gen(
        &mut self,
        scope: &Scope,
        ty: &Arc<DataType>,
        constructor: usize,
        terms: &[Term],
        site: Span,
    ) -> CheckResult<Type> {
        self.rule(if self.is_plain_rec(ty) { "Infer Fold Gen" } else { "Infer Constructor Gen" });
        let folded = Type::Data(ty.clone());
        self.well_formed(scope, &folded, site)?;
        self.ensure_strictly_positive(ty.id, site)?;
        let mut field_types = self.fields(ty, constructor, site)?;
        let declared = &self.program.data(ty.id).constructors[constructor];
        if declared.hidden.is_some() {
            field_types = self.fields_at_inferred_types(scope, ty, declared, terms, site)?;
        }
        let fields = self.check_fields(scope, terms, &field_types, site)?;
        let definition = self.program.data(ty.id);
        if let Some(invariant) = definition.invariant
            && !ty.bare
        {
            let bare = Arc::new(DataType { bare: true, ..DataType::clone(ty) });
            let candidate = Term::new(TermKind::Fold { ty: bare, constructor, fields: fields.names }, site);
            let holds = Term::call(invariant, ty.args.clone(), vec![candidate], site);
            self.require(&fields.scope, holds, Reason::new(Kind::ClassInvariant, definition.span), site);
        }
        Ok(folded)
    }

    /// Whether a data type is the paper's own `Rec(α ⇒ τ)`, which has one constructor with one field.
    fn is_plain_rec(&self, ty: &DataType) -> bool {
        matches!(&self.program.data(ty.id).constructors[..], [only] if only.fields.len() == 1)
    }

    fn check_fields(
        &mut self,
        scope: &Scope,
        terms: &[Term],
        fields: &[Param],
        site: Span,
    ) -> CheckResult<NamedValues> {
        if terms.len() != fields.len() {
            return Err(Located::new(site, CheckError::FieldCount { expected: fields.len(), found: terms.len() }));
        }
        self.check_in_order(scope, terms, fields, &mut Substitution::default())
    }

    /// The side condition `spos(α, τ)` of the rules with no index. Without it, a term could loop with no recursion.
    pub(super) fn ensure_strictly_positive(&self, id: DataId, site: Span) -> CheckResult<()> {
        if self.options.termination && !self.polarities.is_positive(id) {
            return Err(Located::new(site, CheckError::NotStrictlyPositive(self.program.data(id).name)));
        }
        Ok(())
    }

    /// Infers the type of a value of a given data type. Gives it with its refinements, and without.
    pub(super) fn infer_data(&mut self, scope: &Scope, value: &Term, data: DataId) -> CheckResult<(Type, DataType)> {
        let ty = self.infer(scope, value)?;
        match ty.as_data() {
            Some(found) if found.id == data => Ok((ty.clone(), found.clone())),
            Some(_) | None => self.mismatch(value.span(), ExpectedType::Data(self.program.data(data).name), &ty),
        }
    }

    /// `basetype` keeps the structure of a sum, so the constructor of a value can be read at any index, zero included.
    ///
    /// ```text
    /// t ⇑ D    C is a constructor of D
    /// ────────────────────────────────
    /// t is C ⇑ Bool
    /// ```
    pub(super) fn infer_is(
        &mut self,
        scope: &Scope,
        value: &Term,
        data: DataId,
        constructor: usize,
    ) -> CheckResult<Type> {
        self.rule("Infer Is");
        self.infer_data(scope, value, data)?;
        if constructor >= self.program.data(data).constructors.len() {
            return Err(Located::new(value.span(), CheckError::NoSuchConstructor));
        }
        Ok(Type::Bool)
    }

    /// `of.C.field` unfolds, matches on `C` with `err` for the other constructors, and projects.
    ///
    /// ```text
    /// t ⇑ D    C has the field x: τ in a D    ⊢ t is C
    /// ────────────────────────────────────────────────
    /// t.C.x ⇑ τ
    /// ```
    pub(super) fn infer_field(
        &mut self,
        scope: &Scope,
        of: &Term,
        data: DataId,
        constructor: usize,
        field: usize,
        site: Span,
    ) -> CheckResult<Type> {
        self.rule("Infer Field");
        let (refined, ty) = self.infer_data(scope, of, data)?;
        if field >= self.fields(&ty, constructor, site)?.len() {
            return Err(Located::new(site, CheckError::NoSuchField));
        }
        if self.program.data(data).constructors.len() > 1 && !evidently_is(scope, of, &refined, constructor) {
            let (inner, value) = scope.name("value", refined, of);
            self.require(&inner, value.is(data, constructor), Reason::new(Kind::Cast, site), site);
        }
        let field_type = |fields: &[Param]| dependent_part(fields, field, |at| of.clone().field(data, constructor, at));
        let Some(index) = &ty.index else { return Ok(field_type(&self.fields_with_no_index(&ty, constructor, site)?)) };

        // A field whose type is the same at every index, such as the head of a stream, needs no positive index.
        let at_zero = field_type(&self.fields_at_zero(&ty, constructor, site)?);
        let above_zero = field_type(&self.fields_above_zero(&ty, index, constructor, site)?);
        if alpha_equal(&at_zero, &above_zero) {
            return Ok(at_zero);
        }
        Ok(field_type(&self.fields_at_positive_index(scope, &ty, index, constructor, site)?))
    }

    fn fields_with_no_index(&self, ty: &DataType, constructor: usize, site: Span) -> CheckResult<Vec<Param>> {
        self.ensure_strictly_positive(ty.id, site)?;
        self.fields(ty, constructor, site)
    }

    /// Demands that the index is positive.
    fn fields_at_positive_index(
        &mut self,
        scope: &Scope,
        ty: &DataType,
        index: &Term,
        constructor: usize,
        site: Span,
    ) -> CheckResult<Vec<Param>> {
        self.require(scope, is_positive(index), Reason::new(Kind::TypeIndex, index.span()), site);
        self.fields_above_zero(ty, index, constructor, site)
    }

    /// Gives the type of `x`, as the one field of the value.
    ///
    /// ```text
    /// spos(α, τ)    t₁ ⇑ Rec(α ⇒ τ)    x: τ[α ↦ Rec(α ⇒ τ)], t₁ ≡ fold(x) ⊢ t₂ ⇑ τ₂
    /// ─────────────────────────────────────────────────────────────────────────────
    /// unfold t₁ in x ⇒ t₂ ⇑ τ₂
    /// ```
    fn infer_unfold_gen(&mut self, ty: &DataType, site: Span) -> CheckResult<Vec<Param>> {
        self.rule("Infer Unfold Gen");
        self.fields_with_no_index(ty, 0, site)
    }

    /// Gives the type of `x`, as the one field of the value.
    ///
    /// ```text
    /// t₁ ⇑ Rec(n)(α ⇒ τ)    ⊢ 0 < n    x: τ[α ↦ Rec(pred(n))(α ⇒ τ)], t₁ ≡ fold(x) ⊢ t₂ ⇑ τ₂
    /// ──────────────────────────────────────────────────────────────────────────────────────
    /// unfold_pos t₁ in x ⇒ t₂ ⇑ τ₂
    /// ```
    fn infer_unfold_positive(
        &mut self,
        scope: &Scope,
        ty: &DataType,
        index: &Term,
        site: Span,
    ) -> CheckResult<Vec<Param>> {
        self.rule("Infer Unfold Positive");
        self.fields_at_positive_index(scope, ty, index, 0, site)
    }

    /// The fields of a value at any index: those where it is zero, and those where it is positive.
    ///
    /// ```text
    /// t₁ ⇑ Rec(n)(α ⇒ τ)    x: basetype(τ), t₁ ≡ fold(x), n ≡ zero ⊢ t₂ ⇑ τ₂
    /// x: τ[α ↦ Rec(pred(n))(α ⇒ τ)], t₁ ≡ fold(x), 0 < n ⊢ t₂ ⇑ τ₂′
    /// ──────────────────────────────────────────────────────────────────────
    /// unfold t₁ in x ⇒ t₂ ⇑ If 0 < n Then τ₂′ Else τ₂
    /// ```
    fn infer_unfold(&mut self, ty: &DataType, index: &Term, site: Span) -> CheckResult<[Vec<Param>; 2]> {
        self.rule("Infer Unfold");
        Ok([self.fields_at_zero(ty, 0, site)?, self.fields_above_zero(ty, index, 0, site)?])
    }

    /// Infers the folded value, and applies whichever of the three rules for `unfold` fits its type.
    fn unfold_premises(&mut self, scope: &Scope, positive: bool, folded: &Term, var: Var) -> CheckResult<Unfolded> {
        let site = folded.span();
        let found = self.infer_drop_refinement(scope, folded)?;
        let ty = match found.as_data() {
            Some(ty) if self.is_plain_rec(ty) => ty,
            Some(_) | None => return self.mismatch(site, ExpectedType::Unfoldable, &found),
        };
        let value = folded.clone().field(ty.id, 0, 0);
        let bind = |scope: &Scope, fields: Vec<Param>| scope.define(var, fields[0].ty.clone(), &value);
        let scopes = match &ty.index {
            None => UnfoldedScopes::One(bind(scope, self.infer_unfold_gen(ty, site)?)?),
            Some(index) if positive => {
                UnfoldedScopes::One(bind(scope, self.infer_unfold_positive(scope, ty, index, site)?)?)
            }
            Some(index) => {
                let [fields_at_zero, fields_above_zero] = self.infer_unfold(ty, index, site)?;
                let [at_zero, above_zero] = split_by_index(scope, index);
                UnfoldedScopes::ByIndex {
                    index: index.clone(),
                    at_zero: bind(&at_zero, fields_at_zero)?,
                    above_zero: bind(&above_zero, fields_above_zero)?,
                }
            }
        };
        Ok(Unfolded { value, scopes })
    }

    pub(super) fn infer_any_unfold(
        &mut self,
        scope: &Scope,
        positive: bool,
        folded: &Term,
        branch: &Branch,
    ) -> CheckResult<Type> {
        let Unfolded { value, scopes } = self.unfold_premises(scope, positive, folded, branch.var)?;
        let mut infer_body =
            |scope: &Scope| self.infer(scope, &branch.body).map(|ty| let_type(branch.var, &value, &ty));
        match scopes {
            UnfoldedScopes::One(inner) => infer_body(&inner),
            UnfoldedScopes::ByIndex { index, at_zero, above_zero } => {
                let type_at_zero = infer_body(&at_zero)?;
                let type_above_zero = infer_body(&above_zero)?;
                let select = |above, at_zero| Term::conditional(is_positive(&index), above, at_zero, index.span());
                let selector = Selector { select: &select, binds: &[] };
                self.unify_branches([type_above_zero, type_at_zero], selector, folded.span())
            }
        }
    }

    /// ```text
    /// the premises of a rule for unfold, with t₂ ⇓ τ₂
    /// ───────────────────────────────────────────────
    /// unfold t₁ in x ⇒ t₂ ⇓ τ₂
    /// ```
    pub(super) fn check_unfold(
        &mut self,
        scope: &Scope,
        positive: bool,
        folded: &Term,
        branch: &Branch,
        expected: &Type,
    ) -> CheckResult<()> {
        let scopes = self.unfold_premises(scope, positive, folded, branch.var)?.scopes;
        self.rule("Check Unfold");
        match scopes {
            UnfoldedScopes::One(inner) => self.check(&inner, &branch.body, expected),
            UnfoldedScopes::ByIndex { at_zero, above_zero, .. } => {
                self.check(&at_zero, &branch.body, expected)?;
                self.check(&above_zero, &branch.body, expected)
            }
        }
    }
}

/// The scope in which an index is zero or less, and the one in which it is positive.
fn split_by_index(scope: &Scope, index: &Term) -> [Scope; 2] {
    [scope.assume(is_positive(index).negated()), scope.assume(is_positive(index))]
}
