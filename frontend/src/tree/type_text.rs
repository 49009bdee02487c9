//! Writes a type as Scala text.
//!
//! Error messages, the editor's hover text and the dump of the tree all show types. They differ only in where they
//! look names up and in how they show an expression inside a type, which is what [`TypePrinter`] supplies.

use itertools::Itertools;

use super::{ClassId, Expr, Program, Type, TypeParamId, VariableId};

pub trait TypePrinter {
    fn class(&self, class: ClassId, args: &[Type]) -> String;

    fn param(&self, param: TypeParamId) -> String;

    fn indexed(&self, base: &Type, index: &Expr) -> String;

    fn refined(&self, binder: VariableId, base: &Type, condition: &Expr) -> String;

    /// The text of a type that is a part of another.
    fn part(&self, ty: &Type) -> String {
        self.whole(ty)
    }

    /// Whether the only parameter of a function type is written with no parentheses, as in `A => B`.
    fn is_bare_parameter(&self, _param: &Type) -> bool {
        false
    }

    fn whole(&self, ty: &Type) -> String {
        match ty {
            Type::Nothing => "Nothing".to_string(),
            Type::Any => "Any".to_string(),
            Type::Unit => "Unit".to_string(),
            Type::Boolean => "Boolean".to_string(),
            Type::BigInt => "BigInt".to_string(),
            Type::Char => "Char".to_string(),
            Type::Float => "Float".to_string(),
            Type::Double => "Double".to_string(),
            Type::Real => "Real".to_string(),
            Type::String => "String".to_string(),
            &Type::BYTE => "Byte".to_string(),
            &Type::SHORT => "Short".to_string(),
            &Type::INT => "Int".to_string(),
            &Type::LONG => "Long".to_string(),
            Type::Bits { width, signed } => bit_vector_name(*width, *signed),
            Type::Class(class, args) => self.class(*class, args),
            Type::Param(param) => self.param(*param),
            Type::Tuple(parts) => format!("({})", self.list(parts)),
            Type::Function(params, result) => match &params[..] {
                [only] if self.is_bare_parameter(only) => format!("{} => {}", self.part(only), self.part(result)),
                _ => format!("({}) => {}", self.list(params), self.part(result)),
            },
            Type::IndexedAt(base, index) => self.indexed(base, &index.0),
            Type::Refined(binder, base, condition) => self.refined(*binder, base, &condition.0),
            Type::Foreign(text) => text.clone(),
        }
    }

    fn list(&self, types: &[Type]) -> String {
        types.iter().map(|ty| self.part(ty)).join(", ")
    }

    /// `[A, B]`, or nothing if there are no arguments.
    fn type_arguments(&self, args: &[Type]) -> String {
        if args.is_empty() { String::new() } else { format!("[{}]", self.list(args)) }
    }
}

/// The name that `stainless.math.BitVectors` has for the type.
pub fn bit_vector_name(width: u32, signed: bool) -> String {
    if signed { format!("Int{width}") } else { format!("UInt{width}") }
}

/// Prints the types of a finished program, and uses `code` for the expressions inside them.
pub struct ProgramTypes<'p, F> {
    pub program: &'p Program,
    pub code: F,
}

impl<F: Fn(&Expr) -> String> TypePrinter for ProgramTypes<'_, F> {
    fn class(&self, class: ClassId, args: &[Type]) -> String {
        format!("{}{}", self.program[class].name, self.type_arguments(args))
    }

    fn param(&self, param: TypeParamId) -> String {
        self.program[param].name.clone()
    }

    fn indexed(&self, base: &Type, index: &Expr) -> String {
        format!("{} @indexedAt({})", self.part(base), (self.code)(index))
    }

    fn refined(&self, binder: VariableId, base: &Type, condition: &Expr) -> String {
        format!("{{ {}: {} with {} }}", self.program[binder].name, self.part(base), (self.code)(condition))
    }
}
