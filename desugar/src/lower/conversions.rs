//! Converts a value to a type that Scala treats as a supertype of its own.
//!
//! Most conversions are no code at all, since a subclass is a refinement of its parent. But `List[Int]` and `List[Any]`
//! are different types in the core, so there the value is taken apart and built again.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Body, DataType, Function, Kind, Mentions, Param, Signature, SizeOf, Subset, Term, TermKind, Type, Var,
};

use super::Lowering;
use super::context::DataConversion;
use super::contracts::FunctionHeader;
use super::terms::{failure, fold, sequence, tuple, with_value};
use super::types::is_nothing;
use crate::errors::{Construct, Fallible, unsupported};

impl Lowering<'_> {
    pub(super) fn convert(&mut self, value: Term, from: &Type, to: &Type) -> Fallible<Term> {
        let span = value.span();
        if let TermKind::Error(_, reason) = value.kind() {
            return Ok(Term::new(TermKind::Error(to.clone(), *reason), span));
        }
        if from.same_shape(to) {
            return if hides_same_shapes(from, to) { Ok(value) } else { unsupported(span, Construct::ErasedArgument) };
        }
        if is_nothing(from) {
            return Ok(sequence(value, failure(to.clone(), Kind::Unreachable, span)));
        }
        if self.data.is_any(to) {
            return self.boxed(value, from);
        }
        // The type parameter of a class has no stand-in, so it is not represented as its bound is.
        if let Type::Var(var) = from.unrefined()
            && to.as_data().is_some()
            && self.type_params.upper_bound(*var).is_some()
        {
            return self.as_bound(value, *var, to);
        }
        if self.data.is_any(from) {
            return unsupported(span, Construct::ErasedArgument);
        }
        self.convert_parts(value, from.unrefined(), to.unrefined())
    }

    /// For two types of one form, whose parts differ.
    fn convert_parts(&mut self, value: Term, from: &Type, to: &Type) -> Fallible<Term> {
        let span = value.span();
        match from {
            Type::Data(have)
                if let Type::Data(want) = to
                    && have.id == want.id =>
            {
                if let TermKind::Fold { constructor, fields, .. } = value.kind() {
                    return self.fold_converted(fields.clone(), *constructor, have, want, span);
                }
                let type_args = type_vars_of(from, to).into_iter().map(Type::Var).collect();
                let conversion = DataConversion { from: from.clone(), to: to.clone() };
                Ok(Term::call(self.requests.request_conversion(conversion, span), type_args, vec![value], span))
            }
            Type::Sigma(have)
                if let Type::Sigma(want) = to
                    && have.len() == want.len() =>
            {
                with_value(value, |value| self.convert_tuple(&value, have, want))
            }
            Type::Pi(have)
                if let Type::Pi(want) = to
                    && have.params.len() == want.params.len() =>
            {
                with_value(value, |value| self.convert_function(value, have, want))
            }
            Type::Data(_)
            | Type::Sigma(_)
            | Type::Pi(_)
            | Type::Unit
            | Type::Bool
            | Type::Nat
            | Type::Int
            | Type::Bits(_)
            | Type::Real
            | Type::Float(_)
            | Type::String
            | Type::Top
            | Type::Var(_)
            | Type::Sum(_)
            | Type::Forall(_)
            | Type::Poly(..)
            | Type::Refine(_)
            | Type::Subset(_)
            | Type::Equal(..)
            | Type::Set(_)
            | Type::Bag(_)
            | Type::Map(_)
            | Type::Array(_) => unsupported(span, Construct::UpcastToOtherRepresentation),
        }
    }

    fn convert_tuple(&mut self, value: &Term, have: &[Param], want: &[Param]) -> Fallible<Term> {
        let mut components = Vec::new();
        for (at, (have, want)) in have.iter().zip(want).enumerate() {
            components.push(self.convert(value.clone().project(at), &have.ty, &want.ty)?);
        }
        Ok(tuple(components, value.span()))
    }

    /// Wraps a function in a lambda that converts the arguments one way and the result the other.
    fn convert_function(&mut self, function: Term, have: &Signature, want: &Signature) -> Fallible<Term> {
        let span = function.span();
        let params: Vec<Param> =
            want.params.iter().map(|param| Param::new(Var::fresh("argument"), param.ty.clone())).collect();
        let mut args = Vec::new();
        for (given, taken) in params.iter().zip(&have.params) {
            args.push(self.convert(Term::var(given.var, span), &given.ty, &taken.ty)?);
        }
        let result = Term::new(TermKind::Apply(function, args), span);
        let result = self.convert(result, &have.result, &want.result)?;
        Ok(Term::new(TermKind::Lambda(params, result), span))
    }

    /// A value that is known to have been built by `constructor`, at another instance of its data type.
    pub(super) fn rebuild(&mut self, value: Term, constructor: usize, from: &Type, to: &Type) -> Fallible<Term> {
        let span = value.span();
        if from.same_shape(to) {
            return Ok(value);
        }
        let (Some(have), Some(want)) = (from.as_data(), to.as_data()) else {
            return unsupported(span, Construct::Cast);
        };
        if have.id != want.id {
            return unsupported(span, Construct::Cast);
        }
        with_value(value, |value| {
            let count = self.data[have.id].constructors[constructor].fields.len();
            let fields = (0..count).map(|field| value.clone().field(have.id, constructor, field)).collect();
            self.fold_converted(fields, constructor, have, want, span)
        })
    }

    /// Builds a value of the type `want` from fields that would make one of the type `have`.
    fn fold_converted(
        &mut self,
        fields: Vec<Term>,
        constructor: usize,
        have: &DataType,
        want: &DataType,
        span: Span,
    ) -> Fallible<Term> {
        let declared = &self.data[have.id].constructors[constructor];
        let both = declared.fields_at(&have.args).zip(declared.fields_at(&want.args));
        let Some((given, taken)) = both.filter(|_| declared.hidden.is_none()) else {
            return unsupported(span, Construct::VarianceWithFixedArguments);
        };
        let field_types = given.into_iter().zip(taken);
        let mut converted = Vec::new();
        for (field, (from, to)) in fields.into_iter().zip(field_types) {
            converted.push(self.convert(field, &from.ty, &to.ty)?);
        }
        fold(&Type::Data(want.clone().into()), constructor, converted, span)
    }

    /// A recursive function that rebuilds each constructor of a data type.
    pub(super) fn conversion_function(
        &mut self,
        conversion: &DataConversion,
        name: Var,
        span: Span,
    ) -> Fallible<Function> {
        let DataConversion { from, to } = conversion;
        // The function is top-level, so its types cannot mention the variables of the place that needs it.
        if !Mentions::of_type(&Type::tuple([from.clone(), to.clone()])).vars.is_empty() {
            return unsupported(span, Construct::VarianceWithRefinement);
        }
        let id = from.as_data().expect("only data is converted by a function").id;
        // The conversion of `N[T]` would need that of `N[List[T]]`, and so on without end.
        if self.data.leader_of(id).is_some_and(|leader| self.hierarchies.recurses_at_larger_arguments(leader)) {
            return unsupported(span, Construct::VarianceWithNestedType);
        }
        let param = Param::new(Var::fresh("value"), from.clone());
        let value = Term::var(param.var, span);
        let mut body = failure(to.clone(), Kind::Unreachable, span);
        for constructor in (0..self.data[id].constructors.len()).rev() {
            let rebuilt = self.rebuild(value.clone(), constructor, from, to)?;
            body = Term::conditional(value.clone().is(id, constructor), rebuilt, body, span);
        }
        let measure = vec![Term::new(TermKind::Size(SizeOf::Whole, value), span)];
        let signature = Signature { measure, ..Signature::plain(vec![param], to.clone()) };
        let function =
            FunctionHeader::new(type_vars_of(from, to), signature).with_body(name, Body::Visible(body), span);
        Ok(Function { library: self.library.is_trusted(span), ..function })
    }
}

fn type_vars_of(from: &Type, to: &Type) -> Vec<Var> {
    Mentions::of_type(&Type::tuple([from.clone(), to.clone()])).type_vars.into_iter().collect()
}

/// Whether two types of one shape also agree on the shapes of the hidden fields. A `Box[Int]` and a `Box[Any]` do not.
fn hides_same_shapes(from: &Type, to: &Type) -> bool {
    let mut hidden = hidden_field_types(from).into_iter().zip(hidden_field_types(to));
    hidden.all(|(from, to)| from.same_shape(to) && hides_same_shapes(from, to))
        && from.paired_parts(to).into_iter().flatten().all(|(from, to)| hides_same_shapes(from, to))
}

/// What the type of a class says of the fields whose types are hidden, last first.
fn hidden_field_types(ty: &Type) -> Vec<&Type> {
    let layers = std::iter::successors(Some(ty), |layer| layer.refined_type());
    let propositions = layers.filter_map(Type::as_subset).flat_map(Subset::operands);
    propositions.filter_map(Type::as_subset).flat_map(Subset::operands).collect()
}
