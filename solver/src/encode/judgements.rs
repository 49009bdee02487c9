//! Encodes whether a value has a type when the checker has shown no part of that, as in a union or a cast.
//!
//! `membership` starts from a value that has the type's sort, and takes any function of that sort to be total. Neither
//! can be assumed here. A value of `Top` has a sort only if it is the cast of something of that sort, and a function
//! has a type only if it is known to end on all the arguments that the type allows.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{Features, Mentions, Param, Subset, Term, TermKind, Type, Var};

use super::closures::ClosureId;
use super::env::{SymbolicBinding, SymbolicEnv};
use super::membership::MembershipMode;
use super::symbols::SymbolMeaning;
use super::types::{ClosedType, ClosedTypeKind};
use super::{Encoded, Encoder};
use crate::error::Inexpressible;
use crate::formula::{SmtExpr, Sort, SortKind};

impl Encoder<'_> {
    pub(super) fn is_in_subset(
        &mut self,
        mode: MembershipMode,
        value: SmtExpr,
        subset: &Subset,
        env: &mut SymbolicEnv,
    ) -> Encoded {
        let sort = self.sort_of(&subset.base, env);
        let value = self.coerce(value, sort);
        let in_base = self.has_type(mode, value, &subset.base, env)?;
        let var = Var::fresh("value");
        let selects = subset.selects(&Term::var(var, Span::default()));
        env.scoped(|env| {
            env.set(var, SymbolicBinding::Value(value));
            self.and_then(in_base, |this| match mode {
                MembershipMode::Assumed => this.assume_true(&selects, env).map(|()| SmtExpr::TRUE),
                MembershipMode::Tested => this.term(&selects, env),
            })
        })
    }

    /// Whether a value has a type, which may be of another sort.
    pub(super) fn has_type_at_any_sort(
        &mut self,
        mode: MembershipMode,
        value: SmtExpr,
        ty: &Type,
        env: &mut SymbolicEnv,
    ) -> Encoded {
        let sort = self.sort_of(ty, env);
        let (value, has_sort) = self.at_sort(value, sort);
        let has_sort = self.assume_or_give(mode, has_sort)?;
        self.and_then(has_sort, |this| this.has_type(mode, value, ty, env))
    }

    /// The value of a `#cast`, which the checker has shown to have the type.
    pub(super) fn checked_cast(&mut self, term: &Term, ty: &Type, env: &mut SymbolicEnv) -> Encoded {
        let value = self.term(term, env)?;
        self.has_type_at_any_sort(MembershipMode::Assumed, value, ty, env)?;
        let sort = self.sort_of(ty, env);
        Ok(self.at_sort(value, sort).0)
    }

    /// The same value at another sort, and the formula for whether it is a value of that sort at all.
    fn at_sort(&mut self, value: SmtExpr, sort: Sort) -> (SmtExpr, SmtExpr) {
        if self.formulas.sort(value) == sort {
            return (value, SmtExpr::TRUE);
        }
        let top = self.coerce(value, Sort::TOP);
        let at_sort = self.coerce(top, sort);
        if sort == Sort::TOP {
            return (top, SmtExpr::TRUE);
        }
        self.note_omission(Inexpressible::ValueAtTwoTypes);
        let and_back = self.as_top(at_sort);
        (at_sort, self.formulas.equal(and_back, top))
    }

    /// Unlike [`Encoder::coerce`], this does not take a value that came from `Top` to be the one that it came from.
    pub(super) fn as_top(&mut self, value: SmtExpr) -> SmtExpr {
        let cast = self.cast();
        let top = self.formulas.node(cast, &[value], Sort::TOP);
        self.describe_as_top(value, top);
        top
    }

    /// Adds the facts that `top`, which is `value` seen as a `Top`, can be cast back, and has the form of its sort.
    pub(super) fn describe_as_top(&mut self, value: SmtExpr, top: SmtExpr) {
        let sort = self.formulas.sort(value);
        let cast = self.cast();
        let back = self.formulas.node(cast, &[top], sort);
        let restores = self.formulas.equal(back, value);
        self.add_fact(restores);
        if let Some(form) = self.form_of(sort) {
            let form_of_top = self.uninterpreted(SymbolMeaning::FormNumber, &[top], Sort::INT);
            let form = self.formulas.number(Sort::INT, form.index());
            let has_form = self.formulas.equal(form_of_top, form);
            self.add_fact(has_form);
        }
    }

    /// One sort for all those with the same outermost form, which may have values in common, as two sorts of list do.
    fn form_of(&mut self, sort: Sort) -> Option<Sort> {
        use SortKind as K;
        let unit = Sort::UNIT;
        let form = match self.formulas.sorts.kind(sort) {
            K::Var(_) | K::Top | K::Boxed(_) | K::Elements(_) => return None,
            K::Bool | K::Int | K::Real | K::Float(_) | K::String | K::Bits(_) => return Some(sort),
            K::Function(..) => K::Function(Vec::new(), unit),
            K::Tuple(parts) => K::Tuple(vec![unit; parts.len()]),
            K::Sum(_) => K::Sum([unit; 2]),
            K::Data(id, args) => K::Data(*id, vec![unit; args.len()]),
            K::Array(_) => K::Array(unit),
            K::Set(_) => K::Set(unit),
            K::Bag(_) => K::Bag(unit),
            K::Map(..) => return Some(self.formulas.sorts.map(unit, unit)),
        };
        Some(self.formulas.sorts.intern(form))
    }

    /// The value of which this one is a cast, if it is one.
    pub(super) fn before_cast(&mut self, value: SmtExpr) -> Option<SmtExpr> {
        let cast = self.cast();
        (self.formulas.op(value) == cast).then(|| self.formulas.args(value)[0])
    }

    /// Whether it matters here that a function of this sort may have a smaller domain than its type asks for. Elsewhere
    /// it can be read as a total one with some results made up, or is never tested against a type.
    pub(super) fn may_be_partial(&self, sort: Sort) -> bool {
        let Features { judgements, ranges_over_functions, narrow_domains, higher_order_values, .. } = self.features;
        (judgements || ranges_over_functions || narrow_domains && higher_order_values)
            && matches!(self.formulas.sorts.kind(sort), SortKind::Function(..))
    }

    /// Whether a value of the sort, or a part, an argument or a result of one, may be known only up to an index. Closed
    /// types do not keep indices, so no test can tell.
    pub(super) fn may_depend_on_index(&self, sort: Sort) -> bool {
        if !self.features.indices {
            return false;
        }
        if let SortKind::Data(id, _) = self.formulas.sorts.kind(sort) {
            let whole = Type::data(*id, Vec::new());
            let mut within = self.program.types_within(&whole).into_iter().filter_map(Type::as_data);
            if within.any(|data| self.program.is_ever_indexed(data.id)) {
                return true;
            }
        }
        self.formulas.sorts.arguments(sort).into_iter().any(|argument| self.may_depend_on_index(argument))
    }

    /// Whether a type is written with an index. It is then the same closed type as one with any other index.
    pub(super) fn has_blank_index(&self, ty: ClosedType) -> bool {
        match self.types.kind(ty) {
            _ if !self.features.indices => false,
            ClosedTypeKind::Data { args, indexed, .. } => *indexed || args.iter().any(|arg| self.has_blank_index(*arg)),
            ClosedTypeKind::Composite(parts) => parts.iter().any(|part| self.has_blank_index(*part)),
            ClosedTypeKind::Dependent(closure) => self.closure_has_blank_index(*closure),
            ClosedTypeKind::Plain | ClosedTypeKind::Nat | ClosedTypeKind::Unknown(_) => false,
        }
    }

    /// Only through a judgement can an index decide whether a value has a type that is not itself indexed.
    pub(super) fn closure_has_blank_index(&self, closure: ClosureId) -> bool {
        let is_indexed_type =
            |capture: &SymbolicBinding| matches!(capture, SymbolicBinding::Type(ty) if self.has_blank_index(*ty));
        self.features.judgements
            && (self.closures.code(closure).has_index || self.closures.captures(closure).iter().any(is_indexed_type))
    }

    pub(super) fn has_function_type(&mut self, mode: MembershipMode, value: SmtExpr, ty: ClosedType) -> Encoded {
        let mut accepts = SmtExpr::TRUE;
        if self.may_be_partial(self.types.sort(ty))
            && (mode == MembershipMode::Assumed || !self.evidently_accepts(value, ty))
        {
            accepts = self.uninterpreted(SymbolMeaning::Accepts(ty), &[value], Sort::BOOL);
            accepts = self.assume_or_give(mode, accepts)?;
            accepts = self.simplify(accepts);
            let fails = self.formulas.not(accepts);
            self.under(fails, |this| {
                this.note_omission(Inexpressible::DomainOfFunction);
                Ok(())
            })?;
        }
        self.and_then(accepts, |this| this.fits_at_every_access(mode, value, ty))
    }

    /// Whether the value is a lambda that takes all that the function type allows, and gives only data.
    fn evidently_accepts(&mut self, value: SmtExpr, ty: ClosedType) -> bool {
        let Some((code, env)) = self.closure_of_lambda(value).map(|closure| self.closures.open(closure)) else {
            return false;
        };
        let TermKind::Lambda(params, _) = code.term.kind() else { return false };
        let (Some(own), Some(allowed)) = (self.independent_types(params, &env), self.domain_of(ty)) else {
            return false;
        };
        let result = self.formulas.sorts.arguments(self.types.sort(ty))[own.len()];
        !self.features.indices
            && self.holds_no_function(result)
            && own.into_iter().zip(allowed).all(|(own, allowed)| own == allowed || self.is_unconstrained_type(own))
    }

    fn domain_of(&mut self, function: ClosedType) -> Option<Vec<ClosedType>> {
        match self.types.kind(function).clone() {
            ClosedTypeKind::Composite(parts) => Some(parts[..parts.len() - 1].to_vec()),
            ClosedTypeKind::Dependent(closure) => {
                let (code, env) = self.closures.open(closure);
                let Type::Pi(signature) = code.ty() else { return None };
                self.independent_types(&signature.params, &env)
            }
            ClosedTypeKind::Plain | ClosedTypeKind::Nat | ClosedTypeKind::Data { .. } | ClosedTypeKind::Unknown(_) => {
                None
            }
        }
    }

    /// The types of some parameters, unless one mentions another.
    fn independent_types(&mut self, params: &[Param], env: &SymbolicEnv) -> Option<Vec<ClosedType>> {
        let vars: Vec<Var> = params.iter().map(|param| param.var).collect();
        let is_dependent = params.iter().any(|param| Mentions::of_type(&param.ty).has_any(&vars));
        (!is_dependent).then(|| self.close_types(params.iter().map(|param| &param.ty), env))
    }
}
