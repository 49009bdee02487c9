//! The types of the paper's "Extensions of Formalization", and its sugar for them.
//!
//! Each picks out some values of a *base* type, as a refinement does, but by a condition that need not be computable.
//! The base says how the values are represented, so the rules that look at the form of a type need to know nothing
//! else. Where the values have no one form, as in `Nat || Bool`, the base is `Top`.

use std::sync::Arc;

use ferritic_source::Span;

use super::{
    Branch, Kind, Mentions, Param, Primitive, Requirement, Rewriter, Side, Substitution, Term, TermKind, Type, Var,
    alpha_equal,
};

/// The values of `base` that `form` selects.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subset {
    pub base: Type,
    pub form: SubsetForm,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SubsetForm {
    /// `⊥`: none.
    Bottom,
    /// `{t}`: the value of the term.
    Singleton(Term),
    /// `base ∩ τ`
    Intersection(Type),
    /// `τ₁ ∪ τ₂`
    Union([Type; 2]),
    /// `∃x: τ₁. τ₂`: those that are in `τ₂` for some `x`.
    Exists(Param, Type),
    /// `{x: base | τ}`, the refinement by type: those for which `τ` has a value.
    Inhabited(Var, Type),
    /// `[t : τ]`, the judgement as a type: all if `t` has the type `τ`, and otherwise none. The base is `Unit`.
    Judgement(Term, Type),
}

impl Subset {
    /// The Boolean term that says whether a value of the base is selected. It holds membership tests, and quantifiers
    /// over any type, so it may be a goal or a hypothesis but no part of a program.
    pub fn selects(&self, value: &Term) -> Term {
        let span = value.span();
        let test = |term: &Term, ty: &Type| Term::new(TermKind::Member(term.clone(), ty.clone()), span);
        match &self.form {
            SubsetForm::Bottom => Term::bool(false, span),
            SubsetForm::Singleton(only) => value.clone().equals(only.clone()),
            SubsetForm::Intersection(other) => test(value, other),
            SubsetForm::Union([left, right]) => test(value, left).or(test(value, right)),
            SubsetForm::Exists(param, body) => {
                let witness = param.var.refresh();
                let body = body.replacing(param.var, &Term::var(witness, span));
                there_is(Param::new(witness, param.ty.clone()), test(value, &body))
            }
            SubsetForm::Inhabited(var, proposition) => proposition.replacing(*var, value).has_a_value(span),
            SubsetForm::Judgement(term, ty) => test(term, ty),
        }
    }

    /// The types other than the base from which this one is made.
    pub fn operands(&self) -> Vec<&Type> {
        match &self.form {
            SubsetForm::Bottom | SubsetForm::Singleton(_) => Vec::new(),
            SubsetForm::Intersection(ty) | SubsetForm::Inhabited(_, ty) | SubsetForm::Judgement(_, ty) => vec![ty],
            SubsetForm::Union(sides) => sides.iter().collect(),
            SubsetForm::Exists(param, body) => vec![&param.ty, body],
        }
    }

    /// The base that the form alone suggests, for the forms that are written without one. A substitution may leave
    /// the actual base wider: `X || Y` keeps the base `Top` when both become `Int`, so that its values stay as they are.
    pub fn implied_base(&self) -> Option<Type> {
        match &self.form {
            SubsetForm::Bottom => Some(Type::Top),
            SubsetForm::Union([left, right]) => Some(common_base(left, right)),
            SubsetForm::Exists(param, body) => Some(base_without(param.var, body)),
            SubsetForm::Judgement(..) => Some(Type::Unit),
            SubsetForm::Singleton(_) | SubsetForm::Intersection(_) | SubsetForm::Inhabited(..) => None,
        }
    }
}

/// The forms of the paper's figure of reducibility.
impl Type {
    fn subset(base: Type, form: SubsetForm) -> Type {
        Type::Subset(Arc::new(Subset { base, form }))
    }

    pub fn bottom() -> Type {
        Type::subset(Type::Top, SubsetForm::Bottom)
    }

    pub fn singleton(base: Type, only: Term) -> Type {
        Type::subset(base, SubsetForm::Singleton(only))
    }

    /// Its values are represented as those of `left` are.
    pub fn intersection(left: Type, right: Type) -> Type {
        Type::subset(left, SubsetForm::Intersection(right))
    }

    pub fn union(left: Type, right: Type) -> Type {
        Type::subset(common_base(&left, &right), SubsetForm::Union([left, right]))
    }

    pub fn exists(param: Param, body: Type) -> Type {
        Type::subset(base_without(param.var, &body), SubsetForm::Exists(param, body))
    }

    pub fn refine_by_type(param: Param, proposition: Type) -> Type {
        Type::subset(param.ty, SubsetForm::Inhabited(param.var, proposition))
    }

    /// `A` for `A && B`, if `A` is written as a subset of `B`. So `List[X && Animal]` at `Dog` is just `List[Dog]`.
    pub(super) fn without_idle_intersection(self) -> Type {
        let Some(Subset { base, form: SubsetForm::Intersection(other) }) = self.as_subset() else { return self };
        let is_in_other = |layer: &Type| {
            let form = layer.as_subset().map(|subset| &subset.form);
            alpha_equal(layer, other) || matches!(form, Some(SubsetForm::Intersection(own)) if alpha_equal(own, other))
        };
        let is_idle = std::iter::successors(Some(base), |layer| layer.refined_type()).any(is_in_other);
        if is_idle { base.clone() } else { self }
    }

    pub fn as_subset(&self) -> Option<&Subset> {
        if let Type::Subset(subset) = self { Some(subset) } else { None }
    }

    /// The Boolean term that says whether this type, read as a proposition, is true.
    pub fn has_a_value(&self, span: Span) -> Term {
        if *self.unrefined() == Type::Unit || matches!(self.unrefined(), Type::Equal(..)) {
            return Term::new(TermKind::Member(Term::unit(span), self.clone()), span);
        }
        // One proof must serve for every argument or index, which it does only if there is no choice of proof.
        if let Type::Pi(signature) = self
            && has_one_proof(&signature.result)
        {
            let preconditions = signature.requires.iter().map(|precondition| precondition.holds.clone());
            let allowed = preconditions.fold(Term::bool(true, span), Term::and);
            let conclusion = allowed.negated().or(signature.result.has_a_value(span));
            return signature.params.iter().rfold(conclusion, |conclusion, param| for_all(param.clone(), conclusion));
        }
        if let Type::Forall(forall) = self
            && let (param, body) = &**forall
            && has_one_proof(body)
        {
            return for_all(param.clone(), body.has_a_value(span));
        }
        match self.as_subset().map(|subset| &subset.form) {
            Some(SubsetForm::Bottom) => Term::bool(false, span),
            Some(SubsetForm::Union([left, right])) => left.has_a_value(span).or(right.has_a_value(span)),
            Some(SubsetForm::Exists(param, body)) => there_is(param.clone(), body.has_a_value(span)),
            Some(_) | None => {
                let proof = Param::new(Var::fresh("proof"), self.clone());
                Term::new(TermKind::ForAll(vec![proof], Term::bool(false, span)), span).negated()
            }
        }
    }
}

/// The paper's figure of sugar.
impl Type {
    /// `[t : τ]`, which is `∃x: τ. x ≡ t`.
    pub fn judgement(term: Term, ty: Type) -> Type {
        Type::subset(Type::Unit, SubsetForm::Judgement(term, ty))
    }

    /// `{x: ⊤ | [x : τ] → ⊥}`
    pub fn complement(ty: Type, span: Span) -> Type {
        let value = Var::fresh("x");
        Type::refine_by_type(Param::new(value, Type::Top), Type::judgement(Term::var(value, span), ty).negation())
    }

    /// `{y: codomain | ∃x: τ. f x ≡ y}`. The paper has `⊤` for the codomain, which an equation here must know.
    pub fn image(function: Term, ty: Type, codomain: Type) -> Type {
        let (argument, result, span) = (Var::fresh("x"), Var::fresh("y"), function.span());
        let applied = Term::new(TermKind::Apply(function, vec![Term::var(argument, span)]), span);
        let is_reached = Type::exists(Param::new(argument, ty), Type::Equal(applied, Term::var(result, span)));
        Type::refine_by_type(Param::new(result, codomain), is_reached)
    }

    /// `{x: domain | [f x : τ]}`. The paper has `⊤` for the domain, but `f x` must be well typed here.
    pub fn preimage(function: Term, ty: Type, domain: Type) -> Type {
        let (argument, span) = (Var::fresh("x"), function.span());
        let applied = Term::new(TermKind::Apply(function, vec![Term::var(argument, span)]), span);
        Type::refine_by_type(Param::new(argument, domain), Type::judgement(applied, ty))
    }

    /// `{x: τ₁ | b} ∪ {x: τ₂ | not(b)}`
    pub fn if_then_else(condition: Term, then: Type, otherwise: Type) -> Type {
        Type::union(then.provided(condition.clone()), otherwise.provided(condition.negated()))
    }

    /// `{x: τ₁ | τ} ∪ {x: τ₂ | τ → ⊥}`
    pub fn if_inhabited(proposition: Type, then: Type, otherwise: Type) -> Type {
        let refuted = Substitution::default().ty(&proposition).negation();
        Type::union(
            Type::refine_by_type(Param::unnamed(then), proposition),
            Type::refine_by_type(Param::unnamed(otherwise), refuted),
        )
    }

    /// `{x: τ₁ | t ≡ zero} ∪ Let n = pred(t) in τ₂`. The paper's `Let` is empty where `pred` fails; here it is a `∃`.
    pub fn match_number(on: Term, at_zero: Type, predecessor: Var, above_zero: Type) -> Type {
        let span = on.span();
        let is_zero = on.clone().equals(Term::int(0, span));
        let is_predecessor = |number: Term| Term::new(TermKind::Succ(number), span).equals(on);
        Type::union(at_zero.provided(is_zero), above_zero.at_the(predecessor, Type::Nat, is_predecessor, span))
    }

    /// `(Let x = unfold_left(t) in τ₁) ∪ (Let y = unfold_right(t) in τ₂)`, for a `t` of the type `sides`.
    pub fn match_sum(on: &Term, sides: &[Type; 2], [left, right]: [(Var, Type); 2]) -> Type {
        let span = on.span();
        let on_side = |side: Side, (var, ty): (Var, Type)| {
            let is_content = |content: Term| {
                let branch = |own: Side| {
                    let var = Var::fresh("content");
                    let same = Term::primitive(Primitive::Equal, vec![Term::var(var, span), content.clone()], span);
                    Branch { var, body: if own == side { same } else { Term::bool(false, span) } }
                };
                Term::new(TermKind::EitherMatch(on.clone(), branch(Side::Left), branch(Side::Right)), span)
            };
            ty.at_the(var, sides[side as usize].clone(), is_content, span)
        };
        Type::union(on_side(Side::Left, left), on_side(Side::Right, right))
    }

    /// `τ → ⊥`
    fn negation(self) -> Type {
        Type::function([self], Type::bottom())
    }

    /// `{x: τ | condition}`, where the condition does not mention `x`.
    fn provided(self, condition: Term) -> Type {
        Type::refine(Var::fresh("x"), self, Requirement::new(condition, Kind::Refinement))
    }

    /// `∃var: {v: range | is_it(v)}. τ`
    fn at_the(self, var: Var, range: Type, is_it: impl FnOnce(Term) -> Term, span: Span) -> Type {
        let candidate = var.refresh();
        let requirement = Requirement::new(is_it(Term::var(candidate, span)), Kind::Refinement);
        Type::exists(Param::new(var, Type::refine(candidate, range, requirement)), self)
    }
}

/// `∀param. holds`. A proof that nothing looks at is an assumption, which spares the search for a value of it.
fn for_all(param: Param, holds: Term) -> Term {
    let span = holds.span();
    if !Mentions::of_term(&holds).vars.contains(&param.var) {
        return param.ty.has_a_value(span).negated().or(holds);
    }
    Term::new(TermKind::ForAll(vec![param], holds), span)
}

fn there_is(param: Param, holds: Term) -> Term {
    for_all(param, holds.negated()).negated()
}

/// Whether one fixed value is in the type whenever any is, whatever its variables stand for.
fn has_one_proof(ty: &Type) -> bool {
    if let Type::Pi(signature) = ty {
        return has_one_proof(&signature.result);
    }
    if let Type::Forall(forall) = ty {
        return has_one_proof(&forall.1);
    }
    let is_empty = ty.as_subset().is_some_and(|subset| subset.form == SubsetForm::Bottom);
    is_empty || matches!(ty.unrefined(), Type::Unit | Type::Equal(..))
}

/// A supertype of both with no outer refinement, which is `Top` unless they are represented alike.
fn common_base(left: &Type, right: &Type) -> Type {
    let (left, right) = (widened(left), widened(right));
    if alpha_equal(&left, &right) { left } else { Type::Top }
}

/// A supertype with no outer refinement that does not mention the variable.
fn base_without(var: Var, ty: &Type) -> Type {
    let base = widened(ty);
    if Mentions::of_type(&base).vars.contains(&var) { Type::Top } else { base }
}

/// A type without its outer refinements, those that `Nat` and an equation stand for included.
fn widened(ty: &Type) -> Type {
    let base = ty.unrefined();
    if *base == Type::Nat {
        return Type::Int;
    }
    if matches!(base, Type::Equal(..)) { Type::Unit } else { base.clone() }
}
