//! `Θ; Γ ⊢ t ⇑ τ`: the dispatch on terms, and the rules for those that are neither functions nor data.

use std::sync::Arc;

use ferritic_source::{Diagnostic, Span};

use super::scope::{Binding, Scope};
use super::unify::{let_type, unify};
use super::{Judgement, Typed, Typing};
use crate::syntax::{
    Branch, Kind, Literal, Param, Primitive, Reason, Rewriter, Side, Substitution, Term, TermKind, Type, Var,
};

impl Typing<'_> {
    pub(super) fn infer(&mut self, scope: &Scope, term: &Term) -> Typed<Type> {
        let rule = |this: &mut Self| this.infer_by_shape(scope, term).inspect(|ty| this.note_inferred(ty));
        self.derive(|| Judgement::Infer(term.clone(), None), rule)
    }

    fn infer_by_shape(&mut self, scope: &Scope, term: &Term) -> Typed<Type> {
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
            TermKind::Fix(group, body) => self.infer_let_fix(scope, group, body),
            TermKind::Fold { ty, constructor, fields } => match &ty.index {
                Some(index) => self.infer_fold(scope, ty, index, *constructor, fields, site),
                None => self.infer_fold_gen(scope, ty, *constructor, fields, site),
            },
            TermKind::Unfold { positive, folded, branch } => self.infer_any_unfold(scope, *positive, folded, branch),
            TermKind::Is(value, data, constructor) => self.infer_is(scope, value, *data, *constructor),
            TermKind::Field { of, data, constructor, field } => {
                self.infer_field(scope, of, (*data, *constructor, *field), site)
            }
            TermKind::TypeCase { .. } => self.infer_type_case(scope, term, None),
            TermKind::Error(ty, reason) => self.infer_err(scope, ty, *reason, site),
            TermKind::Refl(left, right) => self.infer_refl(scope, left, right, site),
            TermKind::Let { var, ty, value, body } => self.infer_let(scope, *var, ty.as_ref(), value, body),
            TermKind::Size(_, value) => self.infer_size(scope, value),
            TermKind::Primitive(primitive, types, operands) => {
                self.infer_primitive(scope, *primitive, types, operands, site)
            }
            TermKind::ForAll(params, body) => self.infer_quantifier(scope, params, body),
            TermKind::Choose(param, body) => self.infer_choose(scope, param, body, site),
            TermKind::Member(..) => Err(Diagnostic::new(site, "a membership test can only be a goal")),
        }
    }

    /// For rules that need the form of a type.
    pub(super) fn infer_drop_refinement(&mut self, scope: &Scope, term: &Term) -> Typed<Type> {
        self.infer(scope, term).map(|ty| ty.unrefined().clone())
    }

    fn infer_var(&mut self, scope: &Scope, var: Var, site: Span) -> Typed<Type> {
        self.rule("Infer Var");
        match (scope.binding(var), self.named_function(scope, var)) {
            (Some(Binding::Value(ty)), _) => Ok(ty.clone()),
            (_, Some((group, at))) => self.type_of_component(scope, &group, at, site),
            _ => Err(Diagnostic::new(site, format!("`{}` is not in scope", var.name))),
        }
    }

    fn infer_literal(&mut self, literal: &Literal, site: Span) -> Typed<Type> {
        let (rule, ty) = match literal {
            Literal::Unit => ("Infer Unit", Type::Unit),
            Literal::Bool(true) => ("Infer True", Type::Bool),
            Literal::Bool(false) => ("Infer False", Type::Bool),
            Literal::Int(number) => match number.sign() {
                num_bigint::Sign::NoSign => ("Infer Zero", Type::Nat),
                num_bigint::Sign::Plus => ("Infer Literal", Type::Nat),
                num_bigint::Sign::Minus => ("Infer Literal", Type::Int),
            },
            Literal::Bits(ty, number) if ty.holds(number) => ("Infer Literal", Type::Bits(*ty)),
            Literal::Bits(..) => return Err(Diagnostic::new(site, "this number does not fit in its type")),
            Literal::Float(number) => ("Infer Literal", Type::Float(number.ty())),
            Literal::Real(_) => ("Infer Literal", Type::Real),
            Literal::String(_) => ("Infer Literal", Type::String),
        };
        self.rule(rule);
        Ok(ty)
    }

    fn infer_succ(&mut self, scope: &Scope, number: &Term) -> Typed<Type> {
        self.rule("Infer Succ");
        self.check(scope, number, &Type::Nat).map(|()| Type::Nat)
    }

    fn infer_size(&mut self, scope: &Scope, value: &Term) -> Typed<Type> {
        self.rule("Infer Size");
        self.infer(scope, value).map(|_| Type::Nat)
    }

    fn infer_pair(&mut self, scope: &Scope, components: &[Term]) -> Typed<Type> {
        self.rule("Infer Pair");
        Ok(Type::tuple(self.infer_in_order(scope, components)?.2))
    }

    /// Each term is typed knowing that those before it were evaluated. Gives a variable for each, and its type.
    pub(super) fn infer_in_order(&mut self, scope: &Scope, terms: &[Term]) -> Typed<(Scope, Vec<Term>, Vec<Type>)> {
        let (mut scope, mut names, mut types) = (scope.clone(), Vec::new(), Vec::new());
        for term in terms {
            let ty = self.infer(&scope, term)?;
            let (extended, name) = scope.name("operand", ty.clone(), term);
            scope = extended;
            names.push(name);
            types.push(ty);
        }
        Ok((scope, names, types))
    }

    fn infer_proj(&mut self, scope: &Scope, tuple: &Term, component: usize) -> Typed<Type> {
        self.rule(if component == 0 { "Infer Proj1" } else { "Infer Proj2" });
        match self.infer_drop_refinement(scope, tuple)? {
            Type::Sigma(components) if component < components.len() => {
                Ok(dependent_part(&components, component, |at| tuple.clone().project(at)))
            }
            found => self.mismatch(tuple.span(), &format!("a tuple of at least {} components", component + 1), &found),
        }
    }

    fn infer_left_or_right(&mut self, scope: &Scope, side: Side, sum: &Type, value: &Term) -> Typed<Type> {
        self.rule(if side == Side::Left { "Infer Left" } else { "Infer Right" });
        self.well_formed(scope, sum, value.span())?;
        let Type::Sum(sides) = sum else { return Err(Diagnostic::new(value.span(), "an injection needs a sum type")) };
        self.check(scope, value, &sides[side as usize]).map(|()| sum.clone())
    }

    fn infer_if(&mut self, scope: &Scope, condition: &Term, then: &Term, otherwise: &Term) -> Typed<Type> {
        self.rule("Infer If");
        let [yes, no] = self.if_premises(scope, condition)?;
        let types = [self.infer(&yes, then)?, self.infer(&no, otherwise)?];
        self.join(types, &[], otherwise.span(), &|then, otherwise| {
            Term::conditional(condition.clone(), then, otherwise, condition.span())
        })
    }

    pub(super) fn if_premises(&mut self, scope: &Scope, condition: &Term) -> Typed<[Scope; 2]> {
        self.check(scope, condition, &Type::Bool)?;
        Ok([scope.assume(condition.clone()), scope.assume(condition.clone().negated())])
    }

    fn infer_match(&mut self, scope: &Scope, on: &Term, zero: &Term, successor: &Branch) -> Typed<Type> {
        self.rule("Infer Match");
        let [at_zero, above] = self.match_premises(scope, on, successor)?;
        let types = [self.infer(&at_zero, zero)?, self.infer(&above, &successor.body)?];
        self.join(types, &[successor.var], on.span(), &|zero, body| {
            Term::new(TermKind::Match(on.clone(), zero, Branch { var: successor.var, body }), on.span())
        })
    }

    pub(super) fn match_premises(&mut self, scope: &Scope, on: &Term, successor: &Branch) -> Typed<[Scope; 2]> {
        self.check(scope, on, &Type::Nat)?;
        let (at_zero, above) = zero_or_above(scope, on);
        Ok([at_zero, above.define(successor.var, Type::Nat, &predecessor(on))?])
    }

    fn infer_either_match(&mut self, scope: &Scope, on: &Term, left: &Branch, right: &Branch) -> Typed<Type> {
        self.rule("Infer Either Match");
        let [on_left, on_right] = self.either_premises(scope, on, [left.var, right.var])?;
        let types = [self.infer(&on_left, &left.body)?, self.infer(&on_right, &right.body)?];
        self.join(types, &[left.var, right.var], on.span(), &|first, second| {
            let branches = (Branch { var: left.var, body: first }, Branch { var: right.var, body: second });
            Term::new(TermKind::EitherMatch(on.clone(), branches.0, branches.1), on.span())
        })
    }

    pub(super) fn either_premises(&mut self, scope: &Scope, on: &Term, vars: [Var; 2]) -> Typed<[Scope; 2]> {
        match self.infer_drop_refinement(scope, on)? {
            Type::Sum(sides) => either_side(scope, on, &sides, vars),
            found => self.mismatch(on.span(), "a sum", &found),
        }
    }

    /// `If Then Else`, `Match` and `Either_Match` on types.
    pub(super) fn join(
        &self,
        types: [Type; 2],
        bound: &[Var],
        site: Span,
        by: &dyn Fn(Term, Term) -> Term,
    ) -> Typed<Type> {
        unify(by, bound, &types[0], &types[1], site).ok_or_else(|| {
            let [first, second] = types.each_ref().map(|ty| self.show(ty));
            Diagnostic::new(site, format!("the branches have types `{first}` and `{second}`, which do not unify"))
        })
    }

    fn infer_let(&mut self, scope: &Scope, var: Var, ty: Option<&Type>, value: &Term, body: &Term) -> Typed<Type> {
        self.rule("Infer Let");
        let inner = self.let_premise(scope, var, ty, value)?;
        Ok(let_type(var, value, &self.infer(&inner, body)?))
    }

    pub(super) fn let_premise(&mut self, scope: &Scope, var: Var, ty: Option<&Type>, value: &Term) -> Typed<Scope> {
        let ty = match ty {
            Some(ty) => self.check_annotated(scope, value, ty).map(|()| ty.clone())?,
            None => self.infer(scope, value)?,
        };
        scope.define(var, ty, value)
    }

    fn infer_err(&mut self, scope: &Scope, ty: &Type, reason: Reason, site: Span) -> Typed<Type> {
        self.rule("Infer Err");
        self.require(scope, Term::bool(false, site), reason, site);
        self.quietly(|this| this.well_formed(scope, ty, site)).map(|()| ty.clone())
    }

    /// The paper does not type the two sides, but the solver reasons only about terms that evaluate.
    fn infer_refl(&mut self, scope: &Scope, left: &Term, right: &Term, site: Span) -> Typed<Type> {
        self.rule("Infer Refl");
        let ty = Type::Equal(left.clone(), right.clone());
        self.well_formed(scope, &ty, site)?;
        self.require(scope, left.clone().equals(right.clone()), Reason::new(Kind::Equality, site), site);
        Ok(ty)
    }

    fn infer_quantifier(&mut self, scope: &Scope, params: &[Param], body: &Term) -> Typed<Type> {
        self.rule("Infer Quantifier");
        let inner = self.declare_all(scope, params, body.span())?;
        self.check(&inner, body, &Type::Bool).map(|()| Type::Bool)
    }

    /// No type is taken to have a value, so a choice owes a witness.
    fn infer_choose(&mut self, scope: &Scope, param: &Param, body: &Term, site: Span) -> Typed<Type> {
        self.infer_quantifier(scope, std::slice::from_ref(param), body)?;
        self.rule("Infer Choose");
        let none = Term::new(TermKind::ForAll(vec![param.clone()], body.clone().negated()), site);
        self.require(scope, none.negated(), Reason::new(Kind::Choose, site), site);
        Ok(param.ty.clone())
    }
}

/// The type of one part of a dependent tuple or record, given a term for each part.
pub(super) fn dependent_part(parts: &[Param], at: usize, part: impl Fn(usize) -> Term) -> Type {
    let earlier = parts[..at].iter().enumerate().rev();
    earlier.fold(parts[at].ty.clone(), |ty, (at, earlier)| let_type(earlier.var, &part(at), &ty))
}

pub(super) fn predecessor(number: &Term) -> Term {
    number.clone().minus(Term::int(1, number.span()))
}

pub(super) fn is_positive(number: &Term) -> Term {
    Term::int(0, number.span()).binary(Primitive::Less, number.clone())
}

pub(super) fn zero_or_above(scope: &Scope, number: &Term) -> (Scope, Scope) {
    (scope.assume(number.clone().equals(Term::int(0, number.span()))), scope.assume(is_positive(number)))
}

/// `x: τ₁, p: t ≡ left(x)` and `x: τ₂, p: t ≡ right(x)`
pub(super) fn either_side(scope: &Scope, on: &Term, sides: &Arc<[Type; 2]>, vars: [Var; 2]) -> Typed<[Scope; 2]> {
    let site = on.span();
    let scope_of = |side: Side| -> Typed<Scope> {
        let var = vars[side as usize];
        let injected = Term::new(TermKind::Inject(side, Type::Sum(sides.clone()), Term::var(var, site)), site);
        Ok(scope.declare(var, sides[side as usize].clone(), site)?.assume(on.clone().equals(injected)))
    };
    Ok([scope_of(Side::Left)?, scope_of(Side::Right)?])
}

/// `τ[x ↦ y]`
pub(super) fn renamed(ty: &Type, from: Var, to: &Term) -> Type {
    Substitution::of_term(from, to.clone()).ty(ty)
}
