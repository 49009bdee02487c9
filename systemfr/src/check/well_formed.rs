//! The check that a type is well formed: its names are in scope, and the terms inside it evaluate.
//!
//! The paper has no such judgement, and leaves it to the verification conditions in which those terms appear. Checking
//! it separately lets the solver assume it, and lets a report name the fault: `{x: Int | 1 / x == 0}` fails as a
//! division by zero, in the type itself.

use ferritic_source::{Located, Span};

use super::error::{CheckError, CheckResult, ExpectedType};
use super::scope::{Binding, Scope, checker_var};
use super::typing::Typing;
use crate::syntax::{DataId, DataType, Kind, Param, Signature, Subset, SubsetForm, Term, Type};

impl Typing<'_> {
    pub(super) fn well_formed(&mut self, scope: &Scope, ty: &Type, site: Span) -> CheckResult<()> {
        match ty {
            Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) => Ok(()),
            Type::String | Type::Top => Ok(()),
            Type::Var(var) if matches!(scope.binding(*var), Some(Binding::TypeVar)) => Ok(()),
            Type::Var(var) => Err(Located::new(site, CheckError::TypeNotInScope(var.name))),
            Type::Pi(signature) if !signature.measure.is_empty() => {
                Err(Located::new(site, CheckError::MeasureInFunctionType))
            }
            Type::Pi(signature) => {
                let inner = self.declare_domain(scope, signature, site)?;
                self.well_formed(&inner, &signature.result, site)
            }
            Type::Sigma(parts) => {
                self.declare_all(scope, parts, site)?;
                Ok(())
            }
            Type::Sum(parts) | Type::Map(parts) => self.all_well_formed(scope, &parts[..], site),
            Type::Set(element) | Type::Bag(element) | Type::Array(element) => self.well_formed(scope, element, site),
            Type::Forall(forall) => {
                let (param, body) = &**forall;
                let inner = self.declare(scope, param, site)?;
                self.well_formed(&inner, body, site)
            }
            Type::Poly(vars, body) => self.well_formed(&scope.with_type_vars(vars, site)?, body, site),
            Type::Data(data) => self.well_formed_data_type(scope, data, site),
            Type::Refine(refinement) => {
                let (param, requirement) = &**refinement;
                let inner = self.declare(scope, param, site)?;
                self.check(&inner, &requirement.holds, &Type::Bool)
            }
            Type::Subset(subset) => self.well_formed_subset(scope, subset, site),
            Type::Equal(left, right) => self.check(scope, &left.clone().equals(right.clone()), &Type::Bool),
        }
    }

    fn well_formed_subset(&mut self, scope: &Scope, subset: &Subset, site: Span) -> CheckResult<()> {
        let base = &subset.base;
        match &subset.form {
            SubsetForm::Bottom => Ok(()),
            SubsetForm::Singleton(only) => {
                let value = checker_var("value");
                let inner = self.declare(scope, &Param::new(value, base.clone()), site)?;
                self.check(&inner, &Term::var(value, site).equals(only.clone()), &Type::Bool)
            }
            SubsetForm::Intersection(other) => self.all_well_formed(scope, &[base.clone(), other.clone()], site),
            SubsetForm::Union(sides) => self.all_well_formed(scope, sides, site),
            SubsetForm::Exists(param, body) => {
                // The base is used where there is no witness, so it may not rely on there being one.
                self.well_formed(scope, base, site)?;
                let inner = self.declare(scope, param, site)?;
                self.well_formed(&inner, body, site)
            }
            SubsetForm::Inhabited(var, proposition) => {
                let inner = self.declare(scope, &Param::new(*var, base.clone()), site)?;
                self.well_formed(&inner, proposition, site)
            }
            SubsetForm::Judgement(term, ty) => {
                self.infer(scope, term)?;
                self.well_formed(scope, ty, site)
            }
        }
    }

    fn well_formed_data_type(&mut self, scope: &Scope, ty: &DataType, site: Span) -> CheckResult<()> {
        let definition = self.program.data(ty.id);
        self.well_formed_args(scope, definition.type_params.len(), &ty.args, site)?;
        let Some(index) = &ty.index else { return Ok(()) };
        if self.polarities.has_invariants(ty.id) {
            return Err(Located::new(index.span(), CheckError::IndexWithInvariant(definition.name)));
        }
        if self.polarities.hides_types(ty.id) {
            return Err(Located::new(index.span(), CheckError::IndexWithHiddenType(definition.name)));
        }
        let found = self.infer(scope, index)?;
        if !found.same_shape(&Type::Nat) {
            return self.mismatch(index.span(), ExpectedType::Natural, &found);
        }
        if !self.postponed_indices.contains(&index.address()) {
            self.check_natural(scope, index, &found, Kind::TypeIndex);
        }
        Ok(())
    }

    /// Checks the type arguments of something that takes `expected` of them.
    pub(super) fn well_formed_args(
        &mut self,
        scope: &Scope,
        expected: usize,
        types: &[Type],
        site: Span,
    ) -> CheckResult<()> {
        if types.len() != expected {
            return Err(Located::new(site, CheckError::TypeArgumentCount { expected, found: types.len() }));
        }
        self.all_well_formed(scope, types, site)
    }

    pub(super) fn all_well_formed(&mut self, scope: &Scope, types: &[Type], site: Span) -> CheckResult<()> {
        types.iter().try_for_each(|ty| self.well_formed(scope, ty, site))
    }

    /// Checks the types in the definition of a data type.
    pub(super) fn well_formed_definition(&mut self, id: DataId) -> CheckResult<()> {
        let definition = self.program.data(id);
        for constructor in &definition.constructors {
            let scope = Scope::default().with_type_vars(constructor.declared_params(), definition.span)?;
            self.well_formed_args(&scope, definition.type_params.len(), &constructor.result, definition.span)?;
            // The fields are used at each of these types of their family, which say less than the plain one.
            let fields = constructor.declared_fields();
            let has_invariants = self.polarities.has_invariants(id);
            let bare_fields = self.program.map_family(id, fields, &|member| member.bare = has_invariants);
            self.declare_all(&scope, &bare_fields, definition.span)?;
            if self.program.is_ever_indexed(id) && !has_invariants && !self.polarities.hides_types(id) {
                let index = checker_var("n");
                let at_index = |member: &mut DataType| member.index = Some(Term::var(index, definition.span));
                let with_index = scope.declare(index, Type::Nat, definition.span)?;
                self.declare_all(&with_index, &self.program.map_family(id, fields, &at_index), definition.span)?;
                self.declare_all(&scope, &self.base_types(id, fields), definition.span)?;
            }
        }
        Ok(())
    }

    /// Checks the type of a parameter, and brings the parameter into scope.
    fn declare(&mut self, scope: &Scope, param: &Param, site: Span) -> CheckResult<Scope> {
        self.well_formed(scope, &param.ty, site)?;
        scope.declare(param.var, param.ty.clone(), site)
    }

    pub(super) fn declare_all(&mut self, scope: &Scope, params: &[Param], site: Span) -> CheckResult<Scope> {
        let mut scope = scope.clone();
        for param in params {
            scope = self.declare(&scope, param, site)?;
        }
        Ok(scope)
    }

    /// Checks the parameters and then the preconditions of a signature, and gives the scope in which they all hold.
    ///
    /// In `(n: Int, s: Stream at (n)) requires 0 <= n`, only the precondition makes the index natural, so that is
    /// demanded last. Until then the type has a meaning all the same, since a negative index counts as zero.
    pub(super) fn declare_domain(&mut self, scope: &Scope, signature: &Signature, site: Span) -> CheckResult<Scope> {
        let indices: Vec<&Term> = signature.params.iter().filter_map(|it| it.ty.as_data()?.index.as_ref()).collect();
        let outer = std::mem::replace(&mut self.postponed_indices, indices.iter().map(|it| it.address()).collect());
        let declared = self.declare_all(scope, &signature.params, site);
        self.postponed_indices = outer;
        let mut scope = declared?;
        for precondition in &signature.requires {
            self.check(&scope, &precondition.holds, &Type::Bool)?;
            scope = scope.assume(precondition.holds.clone());
        }
        for index in indices {
            let found = self.without_conditions(|this| this.infer(&scope, index))?;
            self.check_natural(&scope, index, &found, Kind::TypeIndex);
        }
        Ok(scope)
    }
}
