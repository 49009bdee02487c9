//! The rules that fold and unfold recursive types.

use std::sync::Arc;

use ferritic_source::{Diagnostic, Span};

use super::inference::{dependent_part, is_positive, predecessor, zero_or_above};
use super::scope::Scope;
use super::subsumption::evidently_is;
use super::unify::let_type;
use super::{Typed, Typing, checker_var};
use crate::syntax::{
    Branch, DataId, DataType, Kind, Mentions, Param, Reason, Rewriter, Substitution, Term, TermKind, Type, Var,
    alpha_equal,
};

impl Typing<'_> {
    fn fields(&self, ty: &DataType, constructor: usize, site: Span) -> Typed<Vec<Param>> {
        let definition = self.program.data(ty.id);
        let Some(declared) = definition.constructors.get(constructor) else {
            return Err(Diagnostic::new(site, format!("`{}` has no such constructor", definition.name)));
        };
        let mut instance = Substitution::default();
        let mut pairs = declared.result.iter().zip(&ty.args);
        let exact = declared.is_uniform()
            || pairs.clone().all(|(pattern, arg)| instance.match_type(&declared.type_params, pattern, arg).is_some())
                && pairs.all(|(pattern, arg)| alpha_equal(&instance.ty(pattern), arg));
        self.program.fields(ty, constructor).filter(|_| exact).ok_or_else(|| {
            let shown = self.show(&Type::Data(Arc::new(ty.clone())));
            Diagnostic::new(site, format!("`{}` is not known to build a `{shown}`", declared.name))
        })
    }

    /// `τ[α ↦ Rec(pred(n))]`. Members of the family among the type arguments are not `α`.
    fn fields_below(&self, ty: &DataType, index: &Term, constructor: usize, site: Span) -> Typed<Vec<Param>> {
        self.generically(ty, constructor, site, |fields| {
            self.program.map_family(ty.id, &fields, &|member| member.index = Some(predecessor(index)))
        })
    }

    /// `basetype(τ)`
    fn fields_at_zero(&self, ty: &DataType, constructor: usize, site: Span) -> Typed<Vec<Param>> {
        self.generically(ty, constructor, site, |fields| self.base_parts(ty.id, &fields, &mut Vec::new()))
    }

    /// Changes the field types before the type arguments go in.
    fn generically(
        &self,
        ty: &DataType,
        constructor: usize,
        site: Span,
        change: impl FnOnce(Vec<Param>) -> Vec<Param>,
    ) -> Typed<Vec<Param>> {
        let vars: Vec<Var> = ty.args.iter().map(|_| checker_var("argument")).collect();
        let generic = DataType { args: vars.iter().copied().map(Type::Var).collect(), ..ty.clone() };
        Ok(Substitution::of_types(&vars, &ty.args).telescope(&change(self.fields(&generic, constructor, site)?)))
    }

    /// `lost` gathers the parts whose types were weakened, of which later types can then say nothing.
    fn base_parts(&self, family: DataId, parts: &[Param], lost: &mut Vec<Var>) -> Vec<Param> {
        let base = |part: &Param| {
            let ty = self.basetype(family, &part.ty, lost);
            if !alpha_equal(&ty, &part.ty) {
                lost.push(part.var);
            }
            Param::new(part.var, ty)
        };
        parts.iter().map(base).collect()
    }

    fn basetype(&self, family: DataId, ty: &Type, lost: &mut Vec<Var>) -> Type {
        match ty {
            Type::Sigma(parts) => Type::Sigma(self.base_parts(family, parts, lost).into()),
            Type::Sum(sides) => Type::Sum(Arc::new(sides.each_ref().map(|side| self.basetype(family, side, lost)))),
            _ => {
                let mentions = Mentions::of_type(ty);
                let recursive =
                    |(id, _): &(DataId, bool)| self.program.data(*id).family == self.program.data(family).family;
                let unknown = mentions.data.iter().any(recursive) || lost.iter().any(|var| mentions.vars.contains(var));
                if unknown { Type::Top } else { ty.clone() }
            }
        }
    }

    /// The side condition `spos(α, τ)`.
    fn require_positive(&self, id: DataId, site: Span) -> Typed<()> {
        if self.polarities.is_positive(id) || !self.options.termination {
            return Ok(());
        }
        let name = self.program.data(id).name;
        Err(Diagnostic::new(
            site,
            format!(
                "`{name}` occurs to the left of an arrow in its own definition, which allows a loop with no recursive \
                 function; it can only be built and taken apart at an index"
            ),
        ))
    }

    fn check_fields(
        &mut self,
        scope: &Scope,
        terms: &[Term],
        fields: &[Param],
        site: Span,
    ) -> Typed<(Scope, Vec<Term>)> {
        if terms.len() != fields.len() {
            return Err(Diagnostic::new(
                site,
                format!("this constructor has {} fields, not {}", fields.len(), terms.len()),
            ));
        }
        self.check_in_order(scope, terms, fields, &mut Substitution::default())
    }

    pub(super) fn infer_fold(
        &mut self,
        scope: &Scope,
        ty: &Arc<DataType>,
        index: &Term,
        constructor: usize,
        terms: &[Term],
        site: Span,
    ) -> Typed<Type> {
        self.rule("Infer Fold");
        let folded = Type::Data(ty.clone());
        self.well_formed(scope, &folded, site)?;
        let (at_zero, above) = zero_or_above(scope, index);
        self.check_fields(&at_zero, terms, &self.fields_at_zero(ty, constructor, site)?, site)?;
        self.check_fields(&above, terms, &self.fields_below(ty, index, constructor, site)?, site)?;
        Ok(folded)
    }

    pub(super) fn infer_fold_gen(
        &mut self,
        scope: &Scope,
        ty: &Arc<DataType>,
        constructor: usize,
        terms: &[Term],
        site: Span,
    ) -> Typed<Type> {
        self.rule("Infer Fold Gen");
        let folded = Type::Data(ty.clone());
        self.well_formed(scope, &folded, site)?;
        self.require_positive(ty.id, site)?;
        let (inner, fields) = self.check_fields(scope, terms, &self.fields(ty, constructor, site)?, site)?;
        let definition = self.program.data(ty.id);
        if let Some(invariant) = definition.invariant.filter(|_| !ty.bare) {
            let bare = Arc::new(DataType { bare: true, ..DataType::clone(ty) });
            let candidate = Term::new(TermKind::Fold { ty: bare, constructor, fields }, site);
            let holds = Term::call(invariant, ty.args.clone(), vec![candidate], site);
            self.require(&inner, holds, Reason::new(Kind::ClassInvariant, definition.span), site);
        }
        Ok(folded)
    }

    fn infer_data(&mut self, scope: &Scope, value: &Term, data: DataId) -> Typed<(Type, DataType)> {
        let ty = self.infer(scope, value)?;
        match ty.as_data() {
            Some(found) if found.id == data => Ok((ty.clone(), found.clone())),
            _ => self.mismatch(value.span(), &format!("a `{}`", self.program.data(data).name), &ty),
        }
    }

    /// The label of a sum survives in `basetype`, so it can be read at any index.
    pub(super) fn infer_is(&mut self, scope: &Scope, value: &Term, data: DataId, constructor: usize) -> Typed<Type> {
        self.rule("Infer Unfold");
        self.infer_data(scope, value, data)?;
        match constructor < self.program.data(data).constructors.len() {
            true => Ok(Type::Bool),
            false => Err(Diagnostic::new(value.span(), "there is no such constructor")),
        }
    }

    /// Unfolds, matches on one label with `err` for the others, and projects.
    pub(super) fn infer_field(
        &mut self,
        scope: &Scope,
        of: &Term,
        place: (DataId, usize, usize),
        site: Span,
    ) -> Typed<Type> {
        let (data, constructor, field) = place;
        let (actual, ty) = self.infer_data(scope, of, data)?;
        if field >= self.fields(&ty, constructor, site)?.len() {
            return Err(Diagnostic::new(site, "there is no such field"));
        }
        if self.program.data(data).constructors.len() > 1 && !evidently_is(scope, of, &actual, constructor) {
            let (inner, value) = scope.name("value", actual, of);
            self.require(&inner, value.is(data, constructor), Reason::new(Kind::Cast, site), site);
        }
        let part = |fields: &[Param]| dependent_part(fields, field, |at| of.clone().field(data, constructor, at));
        let Some(index) = &ty.index else { return Ok(part(&self.infer_unfold_gen(&ty, constructor, site)?)) };
        let at_zero = part(&self.fields_at_zero(&ty, constructor, site)?);
        if alpha_equal(&at_zero, &part(&self.fields_below(&ty, index, constructor, site)?)) {
            self.rule("Infer Unfold");
            return Ok(at_zero);
        }
        Ok(part(&self.infer_unfold_positive(scope, &ty, index, constructor, site)?))
    }

    fn infer_unfold_gen(&mut self, ty: &DataType, constructor: usize, site: Span) -> Typed<Vec<Param>> {
        self.rule("Infer Unfold Gen");
        self.require_positive(ty.id, site)?;
        self.fields(ty, constructor, site)
    }

    fn infer_unfold_positive(
        &mut self,
        scope: &Scope,
        ty: &DataType,
        index: &Term,
        constructor: usize,
        site: Span,
    ) -> Typed<Vec<Param>> {
        self.rule("Infer Unfold Positive");
        self.require(scope, is_positive(index), Reason::new(Kind::TypeIndex, index.span()), site);
        self.fields_below(ty, index, constructor, site)
    }

    fn infer_unfold(
        &mut self,
        scope: &Scope,
        ty: &DataType,
        index: &Term,
        site: Span,
    ) -> Typed<Vec<(Scope, Vec<Param>)>> {
        self.rule("Infer Unfold");
        let (at_zero, above) = zero_or_above(scope, index);
        Ok(vec![(at_zero, self.fields_at_zero(ty, 0, site)?), (above, self.fields_below(ty, index, 0, site)?)])
    }

    /// The one or two contexts for the body of an `unfold`, the unfolded value, and the index that parts the two.
    fn unfold_premises(
        &mut self,
        scope: &Scope,
        positive: bool,
        folded: &Term,
        var: Var,
    ) -> Typed<(Vec<Scope>, Term, Option<Term>)> {
        let site = folded.span();
        let found = self.infer_drop_refinement(scope, folded)?;
        let is_plain =
            |ty: &&DataType| matches!(&self.program.data(ty.id).constructors[..], [only] if only.fields.len() == 1);
        let Some(ty) = found.as_data().filter(is_plain) else {
            return self.mismatch(site, "a recursive type of one constructor with one field", &found);
        };
        let cases = match &ty.index {
            None => vec![(scope.clone(), self.infer_unfold_gen(ty, 0, site)?)],
            Some(index) if positive => vec![(scope.clone(), self.infer_unfold_positive(scope, ty, index, 0, site)?)],
            Some(index) => self.infer_unfold(scope, ty, index, site)?,
        };
        let value = folded.clone().field(ty.id, 0, 0);
        let scopes = cases.into_iter().map(|(scope, mut fields)| scope.define(var, fields.remove(0).ty, &value));
        Ok((scopes.collect::<Typed<_>>()?, value, ty.index.clone()))
    }

    pub(super) fn infer_any_unfold(
        &mut self,
        scope: &Scope,
        positive: bool,
        folded: &Term,
        branch: &Branch,
    ) -> Typed<Type> {
        let (scopes, value, index) = self.unfold_premises(scope, positive, folded, branch.var)?;
        let types = scopes.iter().map(|scope| Ok(let_type(branch.var, &value, &self.infer(scope, &branch.body)?)));
        let mut types = types.collect::<Typed<Vec<Type>>>()?;
        match (types.remove(0), types.pop(), index) {
            (at_zero, Some(above), Some(index)) => {
                self.join([above, at_zero], &[], folded.span(), &|above, at_zero| {
                    Term::conditional(is_positive(&index), above, at_zero, index.span())
                })
            }
            (only, ..) => Ok(only),
        }
    }

    pub(super) fn check_unfold(
        &mut self,
        scope: &Scope,
        positive: bool,
        folded: &Term,
        branch: &Branch,
        expected: &Type,
    ) -> Typed<()> {
        let (scopes, ..) = self.unfold_premises(scope, positive, folded, branch.var)?;
        scopes.iter().try_for_each(|scope| self.check(scope, &branch.body, expected))
    }

    /// In the first branch the scrutinee's type arguments are the constructor's, throughout the judgement.
    pub(super) fn infer_type_case(&mut self, scope: &Scope, term: &Term, expected: Option<&Type>) -> Typed<Type> {
        self.rule("Infer Type Case");
        let site = term.span();
        let TermKind::TypeCase { scrutinee, data, constructor, type_params, then, otherwise } = term.kind() else {
            return Err(Diagnostic::new(site, "expected a type case"));
        };
        let (_, ty) = self.infer_data(scope, scrutinee, *data)?;
        let declared = self
            .program
            .data(*data)
            .constructors
            .get(*constructor)
            .filter(|c| c.type_params.len() == type_params.len());
        let declared = declared.ok_or_else(|| Diagnostic::new(site, "there is no such constructor"))?;
        let test = scrutinee.clone().is(*data, *constructor);
        let elsewhere = scope.assume(test.clone().negated());
        let result = match expected {
            Some(expected) => self.check(&elsewhere, otherwise, expected).map(|()| expected.clone())?,
            None => {
                let inferred = self.infer_drop_refinement(&elsewhere, otherwise)?;
                self.well_formed(scope, &inferred, site).map(|()| inferred)?
            }
        };
        let own: Vec<Type> = type_params.iter().copied().map(Type::Var).collect();
        let mut equations = Equations::default();
        for (pattern, arg) in
            Substitution::of_types(&declared.type_params, &own).types(&declared.result).iter().zip(&ty.args)
        {
            equations.solve(pattern, arg).ok_or_else(|| {
                Diagnostic::new(
                    site,
                    format!("`{}` cannot build a `{}`", declared.name, self.show(&Type::data(ty.id, ty.args.clone()))),
                )
            })?;
        }
        let inner = scope.with_type_vars(type_params, site)?.assume(test).rewritten(&mut equations);
        self.check(&inner, &equations.term(then), &equations.ty(&result))?;
        Ok(result)
    }
}

/// A most general unifier of types whose refinements agree. It renames no binder, which is safe because the types
/// that it puts in have no free term variables.
#[derive(Default)]
struct Equations(Vec<(Var, Type)>);

impl Equations {
    fn solve(&mut self, pattern: &Type, arg: &Type) -> Option<()> {
        match (&self.ty(pattern), &self.ty(arg)) {
            (pattern, arg) if alpha_equal(pattern, arg) => Some(()),
            (Type::Var(var), ty) | (ty, Type::Var(var)) => {
                let mentions = Mentions::of_type(ty);
                (!mentions.type_vars.contains(var) && mentions.vars.is_empty()).then(|| self.0.push((*var, ty.clone())))
            }
            (pattern, arg) => {
                pattern.paired_parts(arg)?.into_iter().try_for_each(|(pattern, arg)| self.solve(pattern, arg))?;
                alpha_equal(&self.ty(pattern), &self.ty(arg)).then_some(())
            }
        }
    }
}

impl Rewriter for Equations {
    fn ty(&mut self, ty: &Type) -> Type {
        match self.0.iter().find(|(var, _)| *ty == Type::Var(*var)) {
            Some((_, solution)) => self.ty(&solution.clone()),
            None => self.type_parts(ty),
        }
    }
}
