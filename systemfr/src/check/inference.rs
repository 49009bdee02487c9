//! Type inference, `Θ; Γ ⊢ t ⇑ τ`.
//!
//! [`Typing::infer`] picks the rule for each form of term. The rules for variables, literals, tuples, sums, branches
//! and `let` are here; those for functions, recursion, data and primitives have modules of their own. Where an
//! inference rule and its checking twin have premises in common, a `…_premises` method here serves both.

use std::cmp::Ordering;
use std::sync::Arc;

use ferritic_source::{Located, Span};
use num_bigint::BigInt;

use super::error::{CheckError, CheckResult, ExpectedType};
use super::scope::{Binding, NamedValues, Scope};
use super::typing::Typing;
use super::unify::{Selector, unify};
use crate::derivation::Judgement;
use crate::syntax::{Branch, Kind, Literal, Param, Primitive, Reason, Side, Term, TermKind, Type, Var, let_type};

impl Typing<'_> {
    pub(super) fn infer(&mut self, scope: &Scope, term: &Term) -> CheckResult<Type> {
        self.derive(
            || Judgement::Infer(term.clone(), None),
            |this| {
                let ty = this.at_index_zero(false, |this| this.infer_by_form(scope, term))?;
                this.record_inferred(&ty);
                Ok(ty)
            },
        )
    }

    fn infer_by_form(&mut self, scope: &Scope, term: &Term) -> CheckResult<Type> {
        let site = term.span();
        match term.kind() {
            TermKind::Var(var) => self.infer_var(scope, *var, site),
            TermKind::Literal(literal) => self.infer_literal(literal, site),
            TermKind::Lambda(params, body) => self.infer_lambda(scope, params, body),
            TermKind::Apply(function, args) => self.infer_app(scope, function, args, site),
            TermKind::TypeLambda(vars, body) => self.infer_type_abs(scope, vars, body),
            TermKind::TypeApply(general, types) => self.infer_type_app(scope, general, types),
            TermKind::Instantiate(general, at) => self.infer_forall_instantiation(scope, general, at),
            TermKind::Tuple(components) => self.infer_pair(scope, components),
            TermKind::Project(tuple, component) => self.infer_proj(scope, tuple, *component),
            TermKind::Inject(side, sum, value) => self.infer_left_or_right(scope, *side, sum, value),
            TermKind::EitherMatch(on, left, right) => self.infer_either_match(scope, on, left, right),
            TermKind::If(condition, then, otherwise) => self.infer_if(scope, condition, then, otherwise),
            TermKind::Succ(number) => self.infer_succ(scope, number),
            TermKind::Match(on, zero, successor) => self.infer_match(scope, on, zero, successor),
            TermKind::Rec { motive, on, zero, previous, step } => {
                self.infer_rec(scope, motive, on, zero, *previous, step)
            }
            TermKind::Fix(group, body) => self.infer_local_functions(scope, group, body),
            TermKind::Fold { ty, constructor, fields } => match &ty.index {
                Some(index) => self.infer_fold(scope, ty, index, *constructor, fields, site),
                None => self.infer_fold_gen(scope, ty, *constructor, fields, site),
            },
            TermKind::Unfold { positive, folded, branch } => self.infer_any_unfold(scope, *positive, folded, branch),
            TermKind::Is(value, data, constructor) => self.infer_is(scope, value, *data, *constructor),
            TermKind::Field { of, data, constructor, field } => {
                self.infer_field(scope, of, *data, *constructor, *field, site)
            }
            TermKind::TypeCase { .. } => self.infer_type_case(scope, term, None),
            TermKind::Error(ty, reason) => self.infer_err(scope, ty, *reason, site),
            TermKind::Refl(left, right) => self.infer_refl(scope, left, right, site),
            TermKind::Let { var, ty, value, body } => self.infer_let(scope, *var, ty.as_ref(), value, body),
            TermKind::Size(_, value) => self.infer_size(scope, value),
            TermKind::Primitive(Primitive::Cast, types, operands)
                if let ([target], [operand]) = (&types[..], &operands[..]) =>
            {
                self.infer_cast(scope, target, operand)
            }
            TermKind::Primitive(primitive, types, operands) => {
                self.infer_primitive(scope, *primitive, types, operands, site)
            }
            TermKind::ForAll(params, body) => self.infer_quantifier(scope, params, body),
            TermKind::Choose(param, body) => self.infer_choose(scope, param, body, site),
            TermKind::Member(..) => Err(Located::new(site, CheckError::MemberOutsideGoal)),
        }
    }

    /// The type of a term without its outermost refinements, for the rules that need to see its form.
    ///
    /// ```text
    /// t ⇑ {x: τ | p}
    /// ──────────────
    /// t ⇑ τ
    /// ```
    pub(super) fn infer_drop_refinement(&mut self, scope: &Scope, term: &Term) -> CheckResult<Type> {
        let premise = self.checked.derivation.len();
        let ty = self.infer(scope, term)?;
        if ty.refined_type().is_some() {
            self.conclude_from(premise, "Infer Drop Refinement", || {
                Judgement::Infer(term.clone(), Some(ty.unrefined().clone()))
            });
        }
        Ok(ty.unrefined().clone())
    }

    /// ```text
    /// Γ(x) = τ
    /// ────────
    /// x ⇑ τ
    /// ```
    fn infer_var(&mut self, scope: &Scope, var: Var, site: Span) -> CheckResult<Type> {
        self.rule("Infer Var");
        if let Some(Binding::Value(ty)) = scope.binding(var) {
            return Ok(ty.clone());
        }
        match self.named_function(scope, var) {
            Some(function) => self.type_as_value(scope, &function, site),
            None => Err(Located::new(site, CheckError::NotInScope(var.name))),
        }
    }

    /// ```text
    /// ─────────────────────────────────────────────
    /// true, false ⇑ Bool    () ⇑ Unit    zero ⇑ Nat
    /// ```
    fn infer_literal(&mut self, literal: &Literal, site: Span) -> CheckResult<Type> {
        let (rule, ty) = match literal {
            Literal::Unit => ("Infer Unit", Type::Unit),
            Literal::Bool(true) => ("Infer True", Type::Bool),
            Literal::Bool(false) => ("Infer False", Type::Bool),
            Literal::Int(number) => match number.cmp(&BigInt::ZERO) {
                Ordering::Equal => ("Infer Zero", Type::Nat),
                Ordering::Greater => ("Infer Literal", Type::Nat),
                Ordering::Less => ("Infer Literal", Type::Int),
            },
            Literal::Bits(ty, number) if ty.holds(number) => ("Infer Literal", Type::Bits(*ty)),
            Literal::Bits(..) => return Err(Located::new(site, CheckError::LiteralOutOfRange)),
            Literal::Float(number) => ("Infer Literal", Type::Float(number.ty())),
            Literal::Real(_) => ("Infer Literal", Type::Real),
            Literal::String(_) => ("Infer Literal", Type::String),
        };
        self.rule(rule);
        Ok(ty)
    }

    /// ```text
    /// t ⇓ Nat
    /// ─────────────
    /// succ(t) ⇑ Nat
    /// ```
    fn infer_succ(&mut self, scope: &Scope, number: &Term) -> CheckResult<Type> {
        self.rule("Infer Succ");
        self.check(scope, number, &Type::Nat)?;
        Ok(Type::Nat)
    }

    /// ```text
    /// t ⇑ τ
    /// ─────────────
    /// size(t) ⇑ Nat
    /// ```
    fn infer_size(&mut self, scope: &Scope, value: &Term) -> CheckResult<Type> {
        self.rule("Infer Size");
        self.infer(scope, value)?;
        Ok(Type::Nat)
    }

    /// ```text
    /// t₁ ⇑ τ₁    t₂ ⇑ τ₂
    /// ─────────────────────
    /// (t₁, t₂) ⇑ Σx: τ₁. τ₂
    /// ```
    fn infer_pair(&mut self, scope: &Scope, components: &[Term]) -> CheckResult<Type> {
        self.rule(if components.len() == 2 { "Infer Pair" } else { "Infer Tuple" });
        let (_, types) = self.infer_in_order(scope, components)?;
        Ok(Type::tuple(types))
    }

    /// Infers the type of each term, knowing that those before it were evaluated.
    pub(super) fn infer_in_order(&mut self, scope: &Scope, terms: &[Term]) -> CheckResult<(NamedValues, Vec<Type>)> {
        let mut values = NamedValues::none(scope);
        let mut types = Vec::new();
        for term in terms {
            let ty = self.infer(&values.scope, term)?;
            values.push("operand", ty.clone(), term);
            types.push(ty);
        }
        Ok((values, types))
    }

    /// ```text
    /// t ⇑ Σx: τ₁. τ₂
    /// ───────────────────────────────────
    /// t.0 ⇑ τ₁    t.1 ⇑ Let x = t.0 in τ₂
    /// ```
    fn infer_proj(&mut self, scope: &Scope, tuple: &Term, component: usize) -> CheckResult<Type> {
        let found = self.infer_drop_refinement(scope, tuple)?;
        if let Type::Sigma(components) = &found
            && component < components.len()
        {
            self.rule(match (components.len(), component) {
                (2, 0) => "Infer Proj1",
                (2, _) => "Infer Proj2",
                _ => "Infer Component",
            });
            return Ok(dependent_part(components, component, |at| tuple.clone().project(at)));
        }
        self.mismatch(tuple.span(), ExpectedType::Tuple { at_least: component + 1 }, &found)
    }

    /// ```text
    /// t ⇓ τ₁
    /// ──────────────────────────
    /// left[τ₁ + τ₂](t) ⇑ τ₁ + τ₂
    ///
    /// t ⇓ τ₂
    /// ───────────────────────────
    /// right[τ₁ + τ₂](t) ⇑ τ₁ + τ₂
    /// ```
    fn infer_left_or_right(&mut self, scope: &Scope, side: Side, sum: &Type, value: &Term) -> CheckResult<Type> {
        self.rule(if side == Side::Left { "Infer Left" } else { "Infer Right" });
        self.well_formed(scope, sum, value.span())?;
        let Type::Sum(sides) = sum else { return Err(Located::new(value.span(), CheckError::InjectionWithoutSum)) };
        self.check(scope, value, &sides[side as usize])?;
        Ok(sum.clone())
    }

    /// ```text
    /// c ⇓ Bool    c ≡ true ⊢ t₁ ⇑ τ₁    c ≡ false ⊢ t₂ ⇑ τ₂
    /// ─────────────────────────────────────────────────────
    /// if c then t₁ else t₂ ⇑ If c Then τ₁ Else τ₂
    /// ```
    fn infer_if(&mut self, scope: &Scope, condition: &Term, then: &Term, otherwise: &Term) -> CheckResult<Type> {
        self.rule("Infer If");
        let [if_true, if_false] = self.if_premises(scope, condition)?;
        let types = [self.infer(&if_true, then)?, self.infer(&if_false, otherwise)?];
        let select = |then, otherwise| Term::conditional(condition.clone(), then, otherwise, condition.span());
        self.unify_branches(types, Selector { select: &select, binds: &[] }, otherwise.span())
    }

    /// Checks a condition, and gives the scopes in which it is true and in which it is false.
    pub(super) fn if_premises(&mut self, scope: &Scope, condition: &Term) -> CheckResult<[Scope; 2]> {
        self.check(scope, condition, &Type::Bool)?;
        Ok([scope.assume(condition.clone()), scope.assume(condition.clone().negated())])
    }

    /// ```text
    /// t ⇓ Nat    t ≡ zero ⊢ t₁ ⇑ τ₁    n: Nat, t ≡ succ(n) ⊢ t₂ ⇑ τ₂
    /// ──────────────────────────────────────────────────────────────
    /// match(t, t₁, n ⇒ t₂) ⇑ Match(t, τ₁, n ⇒ τ₂)
    /// ```
    fn infer_match(&mut self, scope: &Scope, on: &Term, zero: &Term, successor: &Branch) -> CheckResult<Type> {
        self.rule("Infer Match");
        let [at_zero, above_zero] = self.match_premises(scope, on, successor)?;
        let types = [self.infer(&at_zero, zero)?, self.infer(&above_zero, &successor.body)?];
        let select = |zero, body| {
            let successor = Branch { var: successor.var, body };
            Term::new(TermKind::Match(on.clone(), zero, successor), on.span())
        };
        self.unify_branches(types, Selector { select: &select, binds: &[successor.var] }, on.span())
    }

    /// Checks the number that is matched on, and gives the scopes of the two branches.
    pub(super) fn match_premises(&mut self, scope: &Scope, on: &Term, successor: &Branch) -> CheckResult<[Scope; 2]> {
        self.check(scope, on, &Type::Nat)?;
        let [at_zero, above_zero] = split_at_zero(scope, on);
        Ok([at_zero, above_zero.define(successor.var, Type::Nat, &predecessor(on))?])
    }

    /// ```text
    /// t ⇑ σ₁ + σ₂    x: σ₁, t ≡ left(x) ⊢ t₁ ⇑ τ₁    y: σ₂, t ≡ right(y) ⊢ t₂ ⇑ τ₂
    /// ────────────────────────────────────────────────────────────────────────────
    /// either_match(t, x ⇒ t₁, y ⇒ t₂) ⇑ Either_Match(t, x ⇒ τ₁, y ⇒ τ₂)
    /// ```
    fn infer_either_match(&mut self, scope: &Scope, on: &Term, left: &Branch, right: &Branch) -> CheckResult<Type> {
        self.rule("Infer Either Match");
        let [on_left, on_right] = self.either_premises(scope, on, [left.var, right.var])?;
        let types = [self.infer(&on_left, &left.body)?, self.infer(&on_right, &right.body)?];
        let select = |left_body, right_body| {
            let left = Branch { var: left.var, body: left_body };
            let right = Branch { var: right.var, body: right_body };
            Term::new(TermKind::EitherMatch(on.clone(), left, right), on.span())
        };
        self.unify_branches(types, Selector { select: &select, binds: &[left.var, right.var] }, on.span())
    }

    /// Infers the sum that is matched on, and gives the scopes of the two branches.
    pub(super) fn either_premises(&mut self, scope: &Scope, on: &Term, vars: [Var; 2]) -> CheckResult<[Scope; 2]> {
        let found = self.infer_drop_refinement(scope, on)?;
        let Type::Sum(sides) = &found else { return self.mismatch(on.span(), ExpectedType::Sum, &found) };
        split_by_side(scope, on, sides, vars)
    }

    /// The type of a term with two branches: the paper's `If Then Else`, `Match` and `Either_Match` on types.
    pub(super) fn unify_branches(&self, types: [Type; 2], selector: Selector, site: Span) -> CheckResult<Type> {
        let [first, second] = &types;
        // Subsets do not unify, but their bases may.
        let unify_bases = || unify(selector, first.unrefined(), second.unrefined(), site);
        unify(selector, first, second, site).or_else(unify_bases).ok_or_else(|| {
            let (first, second) = (self.printed(first), self.printed(second));
            Located::new(site, CheckError::BranchesDoNotUnify { first, second })
        })
    }

    /// ```text
    /// t₁ ⇑ τ₁    x: τ₁, x ≡ t₁ ⊢ t₂ ⇑ τ₂
    /// ───────────────────────────────────
    /// let x = t₁ in t₂ ⇑ Let x = t₁ in τ₂
    /// ```
    fn infer_let(
        &mut self,
        scope: &Scope,
        var: Var,
        annotation: Option<&Type>,
        value: &Term,
        body: &Term,
    ) -> CheckResult<Type> {
        self.rule("Infer Let");
        let inner = self.let_premises(scope, var, annotation, value)?;
        let body_type = self.infer(&inner, body)?;
        Ok(self.program.let_type(var, value, &body_type))
    }

    /// Types the value of a `let`, and gives the scope of its body.
    pub(super) fn let_premises(
        &mut self,
        scope: &Scope,
        var: Var,
        annotation: Option<&Type>,
        value: &Term,
    ) -> CheckResult<Scope> {
        let ty = match annotation {
            Some(ty) => {
                self.check_annotated(scope, value, ty)?;
                ty.clone()
            }
            None => self.infer(scope, value)?,
        };
        scope.define(var, ty, value)
    }

    /// `err` has any type, but only where it cannot be reached. There, the conditions on its type need no proof.
    ///
    /// ```text
    /// ⊢ false
    /// ──────────
    /// err[τ] ⇑ τ
    /// ```
    fn infer_err(&mut self, scope: &Scope, ty: &Type, reason: Reason, site: Span) -> CheckResult<Type> {
        self.rule("Infer Err");
        self.require(scope, Term::bool(false, site), reason, site);
        self.without_conditions(|this| this.well_formed(scope, ty, site))?;
        Ok(ty.clone())
    }

    /// The paper does not type the two sides. They are typed here because the solver assumes that terms evaluate.
    ///
    /// ```text
    /// ⊢ t₁ ≡ t₂
    /// ─────────────────────────
    /// refl[t₁, t₂] ⇑ Eq(t₁, t₂)
    /// ```
    fn infer_refl(&mut self, scope: &Scope, left: &Term, right: &Term, site: Span) -> CheckResult<Type> {
        self.rule("Infer Refl");
        let ty = Type::Equal(left.clone(), right.clone());
        self.well_formed(scope, &ty, site)?;
        self.require(scope, left.clone().equals(right.clone()), Reason::new(Kind::Equality, site), site);
        Ok(ty)
    }

    /// ```text
    /// τ is simple    x: τ ⊢ p ⇓ Bool
    /// ──────────────────────────────
    /// forall (x: τ) ⇒ p ⇑ Bool
    /// ```
    fn infer_quantifier(&mut self, scope: &Scope, params: &[Param], body: &Term) -> CheckResult<Type> {
        self.rule("Infer Quantifier");
        self.check_predicate(scope, params, body)?;
        Ok(Type::Bool)
    }

    /// No type is assumed to have a value, so it must be proved that there is one to choose.
    ///
    /// ```text
    /// τ is simple    x: τ ⊢ p ⇓ Bool    ⊢ !forall (x: τ) ⇒ !p
    /// ───────────────────────────────────────────────────────
    /// choose (x: τ) ⇒ p ⇑ τ
    /// ```
    fn infer_choose(&mut self, scope: &Scope, param: &Param, body: &Term, site: Span) -> CheckResult<Type> {
        self.rule("Infer Choose");
        self.check_predicate(scope, std::slice::from_ref(param), body)?;
        let there_is_none = Term::new(TermKind::ForAll(vec![param.clone()], body.clone().negated()), site);
        self.require(scope, there_is_none.negated(), Reason::new(Kind::Choose, site), site);
        Ok(param.ty.clone())
    }

    fn check_predicate(&mut self, scope: &Scope, params: &[Param], body: &Term) -> CheckResult<()> {
        let inner = self.declare_all(scope, params, body.span())?;
        self.check(&inner, body, &Type::Bool)
    }
}

/// The type of one part of a dependent tuple or record. It may mention earlier parts, for which `part` gives terms:
/// the second component of `p: (x: Int, {y: Int | x < y})` has the type `Let x = p.0 in {y: Int | x < y}`.
pub(super) fn dependent_part(parts: &[Param], wanted: usize, part: impl Fn(usize) -> Term) -> Type {
    let mut ty = parts[wanted].ty.clone();
    for earlier in (0..wanted).rev() {
        ty = let_type(parts[earlier].var, &part(earlier), &ty);
    }
    ty
}

pub(super) fn predecessor(number: &Term) -> Term {
    number.clone().minus(Term::int(1, number.span()))
}

pub(super) fn is_positive(number: &Term) -> Term {
    Term::int(0, number.span()).binary(Primitive::Less, number.clone())
}

/// The scope in which a natural number is zero, and the one in which it is positive.
pub(super) fn split_at_zero(scope: &Scope, number: &Term) -> [Scope; 2] {
    let is_zero = number.clone().equals(Term::int(0, number.span()));
    [scope.assume(is_zero), scope.assume(is_positive(number))]
}

/// The scopes `x: τ₁, p: t ≡ left(x)` and `y: τ₂, p: t ≡ right(y)`, for a term `t` of type `τ₁ + τ₂`.
pub(super) fn split_by_side(
    scope: &Scope,
    on: &Term,
    sides: &Arc<[Type; 2]>,
    vars: [Var; 2],
) -> CheckResult<[Scope; 2]> {
    let site = on.span();
    let scope_of = |side: Side| -> CheckResult<Scope> {
        let var = vars[side as usize];
        let injected = Term::new(TermKind::Inject(side, Type::Sum(sides.clone()), Term::var(var, site)), site);
        let inner = scope.declare(var, sides[side as usize].clone(), site)?;
        Ok(inner.assume(on.clone().equals(injected)))
    };
    Ok([scope_of(Side::Left)?, scope_of(Side::Right)?])
}
