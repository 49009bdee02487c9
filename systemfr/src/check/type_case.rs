//! The rule for `typecase`, which matches on a constructor that fixes type arguments.
//!
//! Take `type Expr[X] = case Number(n: Int): Expr[Int] case …`. If an `Expr[T]` turns out to be a `Number`, then `T` is
//! `Int`. So the first branch is checked with `Int` put for `T` everywhere: in the scope, the term and its type.

use ferritic_source::Located;

use super::error::{CheckError, CheckResult};
use super::scope::Scope;
use super::typing::Typing;
use crate::syntax::{Mentions, Rewriter, Substitution, Term, TermKind, Type, Var, alpha_equal};

impl Typing<'_> {
    /// Types a [`TermKind::TypeCase`]. With no expected type, the second branch gives the type of the whole.
    pub(super) fn infer_type_case(&mut self, scope: &Scope, term: &Term, expected: Option<&Type>) -> CheckResult<Type> {
        self.rule("Infer Type Case");
        let site = term.span();
        let TermKind::TypeCase { scrutinee, data, constructor, type_params, then, otherwise } = term.kind() else {
            unreachable!("this rule is chosen by the form of the term")
        };
        let (_, ty) = self.infer_data(scope, scrutinee, *data)?;
        let declared = match self.program.data(*data).constructors.get(*constructor) {
            Some(declared) if declared.type_params.len() == type_params.len() => declared,
            Some(_) | None => return Err(Located::new(site, CheckError::NoSuchConstructor)),
        };

        let is_match = scrutinee.clone().is(*data, *constructor);
        let unmatched = scope.assume(is_match.clone().negated());
        let result = match expected {
            Some(expected) => {
                self.check(&unmatched, otherwise, expected)?;
                expected.clone()
            }
            None => {
                let inferred = self.infer_drop_refinement(&unmatched, otherwise)?;
                self.well_formed(scope, &inferred, site)?;
                inferred
            }
        };

        let built_args = Substitution::of_type_vars(&declared.type_params, type_params).types(&declared.result);
        let mut equations = TypeEquations::default();
        if !built_args.iter().zip(&ty.args).all(|(built, arg)| equations.solve(built, arg)) {
            let ty = self.printed(&Type::data(ty.id, ty.args.clone()));
            return Err(Located::new(site, CheckError::CannotBuild { constructor: declared.name, ty }));
        }
        let matched = scope.with_type_vars(type_params, site)?.assume(is_match).rewritten(&mut equations);
        self.check(&matched, &equations.term(then), &equations.ty(&result))?;
        Ok(result)
    }
}

/// Values for type variables: the most general ones that make some pairs of types equal, refinements included.
///
/// As a rewriter it puts those values in. It renames no binder, which is safe because no value has a free term
/// variable.
#[derive(Default)]
struct TypeEquations {
    solutions: Vec<(Var, Type)>,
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
    fn ty(&mut self, ty: &Type) -> Type {
        match self.solutions.iter().find(|(var, _)| *ty == Type::Var(*var)) {
            // A solution may mention variables that were solved after it.
            Some((_, solution)) => self.ty(&solution.clone()),
            None => self.type_parts(ty),
        }
    }
}
