//! `Any` is a data type, with a case for each type without parameters that the program puts in it, and one for all else.
//!
//! Of a value of any other type, all that is known once it is an `Any` is that it can be taken back.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    BitsType, Body, Constructor, DataId, FloatType, Function, Kind, Param, Requirement, Signature, Term, Type, Var,
};

use super::conversions::{failure, sharing};
use super::data::fold;
use super::{Lowering, Role};
use crate::{Lowered, unsupported};

const NAME: &str = "Any";

impl Lowering<'_> {
    pub(super) fn any(&mut self, span: Span) -> DataId {
        self.foreign(NAME, span)
    }

    pub(super) fn is_any(&self, ty: &Type) -> bool {
        ty.as_data().is_some_and(|data| self.foreign_ids.get(NAME) == Some(&data.id))
    }

    /// The case that holds the type, if the JVM can tell its values from all others.
    fn case_for(&mut self, ty: &Type, span: Span) -> Option<usize> {
        let name = match ty.unrefined() {
            Type::Unit => "Unit",
            Type::Bool => "Boolean",
            Type::Int => "BigInt",
            Type::String => "String",
            Type::Float(FloatType::F32) => "Float",
            Type::Float(FloatType::F64) => "Double",
            &Type::Bits(BitsType::CHAR) => "Char",
            Type::Bits(BitsType { width: width @ (8 | 16 | 32 | 64), signed: true }) => {
                ["Byte", "Short", "Int", "Long"][width.ilog2() as usize - 3]
            }
            Type::Data(data) if data.args.is_empty() && self.transparent.contains(&data.id) => {
                &self.data[data.id.0 as usize].name
            }
            _ => return None,
        };
        let (name, id) = (format!("identity[{name}]").into(), self.any(span));
        let cases = &mut self.data[id.0 as usize].constructors;
        let known = cases.iter().skip(1).position(|case| case.fields[0].ty == *ty.unrefined());
        Some(known.map(|at| at + 1).unwrap_or_else(|| {
            let fields = vec![Param::new(Var::fresh("value"), ty.unrefined().clone())];
            cases.push(Constructor { name, type_params: Vec::new(), result: Vec::new(), fields, singleton: false });
            cases.len() - 1
        }))
    }

    pub(super) fn boxed(&mut self, value: Term, ty: &Type) -> Lowered<Term> {
        let span = value.span();
        let case = if self.is_erasing { None } else { self.case_for(ty, span) };
        match case {
            Some(case) => fold(&Type::data(self.any(span), Vec::new()), case, vec![value], span),
            None => Ok(self.through(Role::Box, value, ty)),
        }
    }

    /// For a value that is known to have had the type.
    pub(super) fn unboxed(&mut self, value: Term, ty: &Type) -> Term {
        self.through(Role::Unbox, value, ty)
    }

    fn through(&mut self, role: fn(Span) -> Role, value: Term, ty: &Type) -> Term {
        let (span, any) = (value.span(), self.any(value.span()));
        Term::call(self.request(role(self.data[any.0 as usize].span)), vec![ty.clone()], vec![value], span)
    }

    /// The test that an `Any` has the representation of the type, and its content once it has passed.
    pub(super) fn content(&mut self, value: &Term, ty: &Type, span: Span) -> Lowered<(Term, Term)> {
        let Some(case) = self.case_for(ty, span) else {
            return unsupported(span, "telling a value of this type from the others in an `Any`");
        };
        Ok((value.clone().is(self.any(span), case), value.clone().field(self.any(span), case, 0)))
    }

    pub(super) fn cast_from_any(&mut self, value: Term, ty: &Type, span: Span) -> Lowered<Term> {
        sharing(value, |value| {
            let (test, content) = self.content(&value, ty, span)?;
            Ok(Term::conditional(test, content, failure(ty.unrefined().clone(), Kind::Cast, span), span))
        })
    }

    pub(super) fn boxing(&mut self, is_inward: bool, name: Var, span: Span) -> Function {
        let (param, value, result) = (Var::fresh("T"), Var::fresh("value"), Var::fresh("result"));
        let (own, any) = (Type::Var(param), Type::data(self.any(span), Vec::new()));
        let signature = if is_inward {
            let is_kept = self.unboxed(Term::var(result, span), &own).equals(Term::var(value, span));
            let result = Type::refine(result, any, Requirement::new(is_kept, Kind::Postcondition));
            Signature::plain(vec![Param::new(value, own)], result)
        } else {
            Signature::plain(vec![Param::new(value, any)], own)
        };
        Function {
            name,
            type_params: vec![param],
            signature,
            erasable: Vec::new(),
            body: Body::Trusted,
            library: true,
            span,
        }
    }
}
