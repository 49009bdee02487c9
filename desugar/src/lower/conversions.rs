//! Upcasts and downcasts. Most cost nothing, since a subclass is a refinement; the rest rebuild the value.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Body, DataType, Function, Kind, Mentions, Param, Reason, Rewriter, Signature, SizeOf, Substitution, Term, TermKind,
    Type, Var, alpha_equal,
};

use super::data::{fold, is_nothing};
use super::{Lowering, Role};
use crate::{Lowered, unsupported};

pub fn failure(ty: Type, kind: Kind, span: Span) -> Term {
    Term::new(TermKind::Error(ty, Reason::new(kind, span)), span)
}

/// Evaluates a term once, for code that uses its value several times.
pub fn sharing(value: Term, body: impl FnOnce(Term) -> Lowered<Term>) -> Lowered<Term> {
    if value.as_var().is_some() {
        return body(value);
    }
    let var = Var::fresh("value");
    let body = body(Term::var(var, value.span()))?;
    Ok(Term::bind(var, None, value, body))
}

/// `(value: ty)`
pub fn ascribed(value: Term, ty: Type) -> Term {
    let (var, span) = (Var::fresh("value"), value.span());
    Term::bind(var, Some(ty), value, Term::var(var, span))
}

impl Lowering<'_> {
    pub(super) fn convert(&mut self, term: Term, from: &Type, to: &Type) -> Lowered<Term> {
        let span = term.span();
        if let TermKind::Error(_, reason) = term.kind() {
            return Ok(Term::new(TermKind::Error(to.clone(), *reason), span));
        }
        if from.same_shape(to) {
            return Ok(term);
        }
        if is_nothing(from) {
            return Ok(Term::bind(Var::fresh("_"), None, term, failure(to.clone(), Kind::Unreachable, span)));
        }
        match (from.unrefined(), to.unrefined(), term.kind()) {
            _ if self.is_any(to) => self.boxed(term, from),
            // Up to the bound of a type parameter that cannot stand for it.
            (Type::Var(var), Type::Data(_), _) if self.is_below(*var, to, span) => {
                let boxed = self.boxed(term, from)?;
                Ok(self.unboxed(boxed, to))
            }
            _ if self.is_any(from) && self.is_erasing => Ok(self.unboxed(term, to)),
            (Type::Data(have), Type::Data(want), TermKind::Fold { constructor, fields, .. }) if have.id == want.id => {
                self.refold(fields.clone(), *constructor, have, want, span)
            }
            (Type::Data(have), Type::Data(want), _) if have.id == want.id => {
                let (from, to) = (from.unrefined().clone(), to.unrefined().clone());
                let type_args = type_vars_of(&from, &to).into_iter().map(Type::Var).collect();
                Ok(Term::call(self.conversion_name(from, to, span), type_args, vec![term], span))
            }
            (Type::Sigma(have), Type::Sigma(want), _) if have.len() == want.len() => sharing(term, |tuple| {
                let part = |at: usize| self.convert(tuple.clone().project(at), &have[at].ty, &want[at].ty);
                Ok(Term::new(TermKind::Tuple((0..have.len()).map(part).collect::<Lowered<_>>()?), span))
            }),
            (Type::Pi(have), Type::Pi(want), _) if have.params.len() == want.params.len() => {
                sharing(term, |function| {
                    let params: Vec<Param> =
                        want.params.iter().map(|param| Param::new(Var::fresh("argument"), param.ty.clone())).collect();
                    let args = params
                        .iter()
                        .zip(&have.params)
                        .map(|(given, taken)| self.convert(Term::var(given.var, span), &given.ty, &taken.ty));
                    let applied = Term::new(TermKind::Apply(function, args.collect::<Lowered<_>>()?), span);
                    Ok(Term::new(TermKind::Lambda(params, self.convert(applied, &have.result, &want.result)?), span))
                })
            }
            _ => unsupported(span, "using this value at a supertype with another representation"),
        }
    }

    fn is_below(&mut self, var: Var, ty: &Type, span: Span) -> bool {
        let (scala, param) =
            (self.scala, self.type_vars.iter().find(|(_, known)| **known == var).map(|(param, _)| *param));
        let bound = param.and_then(|param| scala[param].upper.as_ref()).and_then(|bound| self.ty(bound, span).ok());
        bound.is_some_and(|bound| bound.same_shape(ty))
    }

    /// One function serves all the places that convert between the same two types.
    fn conversion_name(&mut self, from: Type, to: Type, site: Span) -> Var {
        let known = self.roles.iter().find(|(role, _)| matches!(role, Role::Conversion(have, want, erasing, _) if *erasing == self.is_erasing && alpha_equal(have, &from) && alpha_equal(want, &to)));
        known.map(|(_, name)| *name).unwrap_or_else(|| self.request(Role::Conversion(from, to, self.is_erasing, site)))
    }

    fn field_types(&self, ty: &DataType, constructor: usize, span: Span) -> Lowered<Vec<Param>> {
        let declared = &self.data[ty.id.0 as usize].constructors[constructor];
        match declared.is_uniform() {
            true => Ok(Substitution::of_types(&declared.type_params, &ty.args).telescope(&declared.fields)),
            false => unsupported(span, "variance in a class with a subclass that fixes its type arguments"),
        }
    }

    fn refold(
        &mut self,
        fields: Vec<Term>,
        constructor: usize,
        have: &DataType,
        want: &DataType,
        span: Span,
    ) -> Lowered<Term> {
        let (from, to) = (self.field_types(have, constructor, span)?, self.field_types(want, constructor, span)?);
        let fields = fields
            .into_iter()
            .zip(from.iter().zip(&to))
            .map(|(field, (from, to))| self.convert(field, &from.ty, &to.ty));
        let fields = fields.collect::<Lowered<_>>()?;
        fold(&Type::Data(want.clone().into()), constructor, fields, span)
    }

    /// A value that is known to have been built by `constructor`, at another instance of its data type.
    pub(super) fn rebuild(&mut self, value: Term, constructor: usize, from: &Type, to: &Type) -> Lowered<Term> {
        let span = value.span();
        match (from.as_data(), to.as_data()) {
            _ if from.same_shape(to) => Ok(value),
            (Some(have), Some(want)) if have.id == want.id => sharing(value, |value| {
                let count = self.data[have.id.0 as usize].constructors[constructor].fields.len();
                let fields = (0..count).map(|field| value.clone().field(have.id, constructor, field)).collect();
                self.refold(fields, constructor, have, want, span)
            }),
            _ => unsupported(span, "this cast"),
        }
    }

    pub(super) fn conversion(&mut self, from: &Type, to: &Type, name: Var, span: Span) -> Lowered<Function> {
        let (var, id) = (Var::fresh("value"), from.as_data().expect("only data is converted by a function").id);
        if !Mentions::of_type(&Type::tuple([from.clone(), to.clone()])).vars.is_empty() {
            return unsupported(span, "variance together with a refinement type");
        }
        let value = Term::var(var, span);
        let mut body = failure(to.clone(), Kind::Unreachable, span);
        for constructor in (0..self.data[id.0 as usize].constructors.len()).rev() {
            body = Term::conditional(
                value.clone().is(id, constructor),
                self.rebuild(value.clone(), constructor, from, to)?,
                body,
                span,
            );
        }
        let measure = vec![Term::new(TermKind::Size(SizeOf::Whole, value), span)];
        let signature = Signature { measure, ..Signature::plain(vec![Param::new(var, from.clone())], to.clone()) };
        let (type_params, body) = (type_vars_of(from, to), Body::Visible(body));
        Ok(Function {
            name,
            type_params,
            signature,
            erasable: Vec::new(),
            body,
            library: (self.is_library)(span),
            span,
        })
    }
}

fn type_vars_of(from: &Type, to: &Type) -> Vec<Var> {
    Mentions::of_type(&Type::tuple([from.clone(), to.clone()])).type_vars.into_iter().collect()
}
