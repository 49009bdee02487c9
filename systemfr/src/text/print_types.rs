//! Writes types, and the parameters and requirements in them.
//!
//! The kind of a requirement is written, after `because`, only where it is not the one that the parser would assume.

use super::print_terms::Precedence;
use super::printer::{Printer, end_of_tuple};
use super::spelling::{bits_name, float_name};
use crate::syntax::{DataType, Kind, Param, Requirement, Subset, SubsetForm, Type, Var, alpha_equal};

impl Printer<'_> {
    pub(super) fn put_type(&mut self, ty: &Type) -> &mut Self {
        self.put_type_with_default_kind(ty, Kind::Refinement)
    }

    /// `default` is the kind that the parser assumes for the type's outermost refinement.
    pub(super) fn put_type_with_default_kind(&mut self, ty: &Type, default: Kind) -> &mut Self {
        match ty {
            Type::Unit => self.put("Unit"),
            Type::Bool => self.put("Bool"),
            Type::Nat => self.put("Nat"),
            Type::Int => self.put("Int"),
            Type::Bits(bits) => self.put(&bits_name(*bits)),
            Type::Real => self.put("Real"),
            Type::Float(float) => self.put(float_name(*float)),
            Type::String => self.put("String"),
            Type::Top => self.put("Top"),
            Type::Var(var) => self.put_var(*var),
            Type::Pi(signature) => {
                self.put_list("(", ")", &signature.params, Self::put_param_or_its_type);
                self.put_preconditions(&signature.requires).put(" -> ").put_type(&signature.result)
            }
            Type::Sigma(parts) => {
                self.put_list("(", end_of_tuple(parts.len()), &parts[..], Self::put_param_or_its_type)
            }
            Type::Sum(sides) => self.put("((").put_type(&sides[0]).put(") + ").put_type(&sides[1]).put(")"),
            Type::Forall(forall) => {
                let (param, body) = &**forall;
                self.put("forall ").put_var(param.var).put(": (").put_type(&param.ty).put("). ").put_type(body)
            }
            Type::Poly(vars, body) => self.put("forall ").put_type_binders(vars).put(". ").put_type(body),
            Type::Data(data) => self.put_data_type(data),
            Type::Refine(refinement) => {
                let (param, requirement) = &**refinement;
                self.put("{").put_param(param).put(" | ").put_requirement(requirement, default).put("}")
            }
            Type::Subset(subset) => match subset.implied_base() {
                Some(implied) if !alpha_equal(&implied, &subset.base) => {
                    self.put("((").put_type(&subset.base).put(") && ").put_subset(subset).put(")")
                }
                Some(_) | None => self.put_subset(subset),
            },
            Type::Equal(left, right) => self.put("Eq(").put_term(left).put(", ").put_term(right).put(")"),
            Type::Set(element) => self.put("Set[").put_type(element).put("]"),
            Type::Bag(element) => self.put("Bag[").put_type(element).put("]"),
            Type::Array(element) => self.put("Array[").put_type(element).put("]"),
            Type::Map(parts) => self.put("Map").put_type_args(&parts[..]),
        }
    }

    fn put_subset(&mut self, Subset { base, form }: &Subset) -> &mut Self {
        match form {
            SubsetForm::Bottom => self.put("{}"),
            SubsetForm::Singleton(only) => self.put("{").put_type(base).put(" = ").put_term(only).put("}"),
            SubsetForm::Intersection(other) => self.put("((").put_type(base).put(") && ").put_type(other).put(")"),
            SubsetForm::Union([left, right]) => self.put("((").put_type(left).put(") || ").put_type(right).put(")"),
            SubsetForm::Exists(param, body) => self
                .put("(exists ")
                .put_var(param.var)
                .put(": (")
                .put_type(&param.ty)
                .put("). ")
                .put_type(body)
                .put(")"),
            SubsetForm::Inhabited(var, proposition) => {
                self.put("{").put_var(*var).put(": ").put_type(base).put(" where ").put_type(proposition).put("}")
            }
            SubsetForm::Judgement(term, ty) => self.put("[").put_term(term).put(" : ").put_type(ty).put("]"),
        }
    }

    pub(super) fn put_data_type(&mut self, data: &DataType) -> &mut Self {
        if data.bare {
            self.put("bare ");
        }
        self.put_data_name(data.id).put_type_args(&data.args);
        if let Some(index) = &data.index {
            self.put(" at (").put_term(index).put(")");
        }
        self
    }

    pub(super) fn put_type_binders(&mut self, vars: &[Var]) -> &mut Self {
        if vars.is_empty() { self } else { self.put_list("[", "]", vars.iter().copied(), Self::put_var) }
    }

    pub(super) fn put_type_args(&mut self, types: &[Type]) -> &mut Self {
        if types.is_empty() { self } else { self.put_list("[", "]", types, Self::put_type) }
    }

    pub(super) fn put_params(&mut self, params: &[Param]) -> &mut Self {
        self.put_list("(", ")", params, Self::put_param)
    }

    pub(super) fn put_param(&mut self, param: &Param) -> &mut Self {
        self.put_var(param.var).put(": ").put_type(&param.ty)
    }

    /// Inside a type, a parameter that was made by [`Param::unnamed`] is written as its type alone.
    fn put_param_or_its_type(&mut self, param: &Param) -> &mut Self {
        if param.is_unnamed() { self.put_type(&param.ty) } else { self.put_param(param) }
    }

    pub(super) fn put_preconditions(&mut self, requires: &[Requirement]) -> &mut Self {
        for precondition in requires {
            self.put_line_break().put("requires ").put_requirement(precondition, Kind::Precondition);
        }
        self
    }

    fn put_requirement(&mut self, requirement: &Requirement, default: Kind) -> &mut Self {
        self.put_operand(&requirement.holds, Precedence::LOOSEST_INFIX).put_kind(requirement.reason.kind, default)
    }

    pub(super) fn put_kind(&mut self, kind: Kind, default: Kind) -> &mut Self {
        if kind == default { self } else { self.put(" because \"").put(kind.name()).put("\"") }
    }
}
