//! The rule for `typecase`, which matches on a constructor that fixes type arguments.
//!
//! Take `type Expr[X] = case Number(n: Int): Expr[Int] case …`. If an `Expr[T]` turns out to be a `Number`, then `T` is
//! `Int`. So the first branch is checked with `Int` put for `T` everywhere: in the scope, the term and its type.
//!
//! A constructor may also hide a type, as `Box[A](content: A): Item` does. Its field is then a `Top`. In the first
//! branch `A` is a new type variable, and it is known that the field can be cast to it.

use ferritic_source::{Located, Span};

use super::error::{CheckError, CheckResult, ExpectedType};
use super::scope::Scope;
use super::subsets::{cast, has_type};
use super::typing::Typing;
use crate::syntax::{
    Constructor, DataType, Mentions, Param, Rewriter, Substitution, Term, TermKind, Type, Var, alpha_equal,
};

impl Typing<'_> {
    /// Types a [`TermKind::TypeCase`]. With no expected type, the second branch gives the type of the whole.
    ///
    /// ```text
    /// t ⇑ D[σ]    C[X] builds a D[ρ]    θ unifies ρ and σ    !(t is C) ⊢ t₂ ⇑ τ
    /// θ(Γ, X, t is C, the hidden fields have their types) ⊢ θ(t₁) ⇓ θ(τ)
    /// ─────────────────────────────────────────────────────────────────────────
    /// typecase (t) is C[X] then t₁ else t₂ ⇑ τ
    /// ```
    pub(super) fn infer_type_case(&mut self, scope: &Scope, term: &Term, expected: Option<&Type>) -> CheckResult<Type> {
        self.rule(if expected.is_some() { "Check Type Case" } else { "Infer Type Case" });
        let site = term.span();
        let TermKind::TypeCase { scrutinee, data, constructor, type_params, then, otherwise } = term.kind() else {
            unreachable!("this rule is chosen by the form of the term")
        };
        let (_, ty) = self.infer_data(scope, scrutinee, *data)?;
        let declared = match self.program.data(*data).constructors.get(*constructor) {
            Some(declared) if declared.declared_params().len() == type_params.len() => declared,
            Some(_) | None => return Err(Located::new(site, CheckError::NoSuchConstructor)),
        };

        let is_match = scrutinee.clone().is(*data, *constructor);
        let unmatched = scope.assume(is_match.clone().negated());
        let result = match expected {
            Some(expected) => {
                self.check(&unmatched, otherwise, expected)?;
                // The solver represents both branches as it does the second, which only a `Top` could leave open.
                if has_top(expected) {
                    let found = self.without_conditions(|this| this.infer(&unmatched, otherwise))?;
                    if !found.same_shape(expected) {
                        return self.mismatch(otherwise.span(), ExpectedType::Exactly(self.printed(expected)), &found);
                    }
                }
                expected.clone()
            }
            None => {
                let inferred = self.infer_drop_refinement(&unmatched, otherwise)?;
                self.well_formed(scope, &inferred, site)?;
                inferred
            }
        };

        let mut instance = Substitution::of_type_vars(declared.declared_params(), type_params);
        let built_args = instance.types(&declared.result);
        let mut equations = TypeEquations::default();
        if !built_args.iter().zip(&ty.args).all(|(built, arg)| equations.solve(built, arg)) {
            let ty = self.printed(&Type::data(ty.id, ty.args.clone()));
            return Err(Located::new(site, CheckError::CannotBuild { constructor: declared.name, ty }));
        }
        let mut matched = scope.with_type_vars(type_params, site)?.assume(is_match);
        if declared.hidden.is_some() {
            self.ensure_strictly_positive(ty.id, site)?;
            for (at, field) in self.declared_fields(&ty, declared).iter().enumerate() {
                let (mut value, field_type) =
                    (scrutinee.clone().field(*data, *constructor, at), instance.ty(&field.ty));
                if declared.hides_field(at) {
                    matched = matched.assume(has_type(&value, &field_type));
                    value = cast(&value, &field_type);
                }
                let (with_field, named) = matched.name(field.var.name, field_type, &value);
                matched = with_field;
                instance.set_term(field.var, named);
            }
        }
        self.check(&matched.rewritten(&mut equations), &equations.term(then), &equations.ty(&result))?;
        Ok(result)
    }

    /// The fields of a constructor that hides types, each of which is taken from the first term that shows it.
    pub(super) fn fields_at_inferred_types(
        &mut self,
        scope: &Scope,
        ty: &DataType,
        constructor: &Constructor,
        terms: &[Term],
        site: Span,
    ) -> CheckResult<Vec<Param>> {
        let hidden = constructor.hidden.as_ref().map_or(&[][..], |hidden| &hidden.params);
        let mut shown = constructor.instance_at(&ty.args).unwrap_or_default();
        let mut instance = shown.clone();
        for (at, (field, term)) in constructor.declared_fields().iter().zip(terms).enumerate() {
            if constructor.hides_field(at) {
                let found = self.without_conditions(|this| this.infer(scope, term))?;
                // A mismatch is reported when the term is checked.
                instance.match_type(hidden, &shown.ty(&field.ty), &found);
            }
        }
        let in_fields = Mentions::of_type(&Type::Sigma(constructor.declared_fields().into())).type_vars;
        if let Some(missing) = hidden.iter().find(|var| in_fields.contains(*var) && instance.type_of(**var).is_none()) {
            return Err(Located::new(site, CheckError::HiddenTypeNotInferred(missing.name)));
        }
        // An inferred type may be well formed only on the value that it came with.
        let found: Vec<Type> = hidden.iter().filter_map(|var| instance.type_of(*var).cloned()).collect();
        self.all_well_formed(scope, &found, site)?;
        Ok(instance.telescope(&self.declared_fields(ty, constructor)))
    }

    /// The fields as they are written, with the members of the family bare if `ty` is.
    fn declared_fields(&self, ty: &DataType, constructor: &Constructor) -> Vec<Param> {
        self.program.map_family(ty.id, constructor.declared_fields(), &|member| member.bare = ty.bare)
    }
}

fn has_top(ty: &Type) -> bool {
    *ty.unrefined() == Type::Top || ty.unrefined().direct_parts().into_iter().any(has_top)
}

/// Values for type variables: the most general ones that make some pairs of types equal, refinements included.
///
/// As a rewriter it puts those values in. It renames only a type binder that would hide or capture one of their
/// variables, which is enough because no value has a free term variable.
#[derive(Default)]
struct TypeEquations {
    solutions: Vec<(Var, Type)>,
    /// The binders around the current point of a rewriting, each with the variable that takes its place.
    binders: Vec<(Var, Var)>,
}

impl TypeEquations {
    /// Adds what makes two types equal, and says whether that can be done.
    fn solve(&mut self, left: &Type, right: &Type) -> bool {
        let (left, right) = (self.ty(left), self.ty(right));
        if alpha_equal(&left, &right) {
            return true;
        }
        if let Type::Var(var) = left {
            return self.solve_for(var, right);
        }
        if let Type::Var(var) = right {
            return self.solve_for(var, left);
        }
        let Some(parts) = left.paired_parts(&right) else { return false };
        // The parts leave out refinements and indices, so the whole types are compared again afterwards.
        parts.into_iter().all(|(left, right)| self.solve(left, right)) && alpha_equal(&self.ty(&left), &self.ty(&right))
    }

    fn solve_for(&mut self, var: Var, ty: Type) -> bool {
        let mentions = Mentions::of_type(&ty);
        if mentions.type_vars.contains(&var) || !mentions.vars.is_empty() {
            return false;
        }
        self.solutions.push((var, ty));
        true
    }
}

impl Rewriter for TypeEquations {
    fn enter(&mut self, var: Var) -> Var {
        let clashes =
            |(solved, solution): &(Var, Type)| *solved == var || Mentions::of_type(solution).type_vars.contains(&var);
        let renamed = if self.solutions.iter().any(clashes) { var.refresh() } else { var };
        self.binders.push((var, renamed));
        renamed
    }

    fn leave(&mut self, count: usize) {
        self.binders.truncate(self.binders.len() - count);
    }

    fn ty(&mut self, ty: &Type) -> Type {
        let Type::Var(var) = ty else { return self.type_parts(ty) };
        if let Some((_, renamed)) = self.binders.iter().rfind(|(bound, _)| bound == var) {
            return Type::Var(*renamed);
        }
        let Some((_, solution)) = self.solutions.iter().find(|(solved, _)| solved == var).cloned() else {
            return ty.clone();
        };
        // A solution may mention variables that were solved after it, and lies outside the binders.
        let binders = std::mem::take(&mut self.binders);
        let solution = self.ty(&solution);
        self.binders = binders;
        solution
    }
}
