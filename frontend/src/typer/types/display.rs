//! Shows types in error messages, as the user would write them.
//!
//! A type may still hold unknowns here. One is shown as its solution, or else as one of its bounds, or else as `?`.

use super::{is_bit_vector, plain_bits};
use crate::error::TypeText;
use crate::tree::type_text::{TypePrinter, bit_vector_name};
use crate::tree::{ClassId, Expr, Type, TypeParamId, VariableId};
use crate::typer::Typer;

/// Deeper parts of a type are shown as `..`.
const SHOWN_DEPTH: usize = 8;

impl Typer<'_> {
    pub(in crate::typer) fn show(&self, ty: &Type) -> TypeText {
        MessageTypes { typer: self, with_packages: false, depth_left: SHOWN_DEPTH }.part(ty)
    }

    /// With the full path of each class, to tell apart two classes of one name.
    pub(in crate::typer) fn show_qualified(&self, ty: &Type) -> TypeText {
        MessageTypes { typer: self, with_packages: true, depth_left: SHOWN_DEPTH }.part(ty)
    }
}

struct MessageTypes<'t, 'a> {
    typer: &'t Typer<'a>,
    with_packages: bool,
    depth_left: usize,
}

impl TypePrinter for MessageTypes<'_, '_> {
    fn part(&self, ty: &Type) -> String {
        let Some(depth_left) = self.depth_left.checked_sub(1) else { return "..".to_string() };
        match self.typer.constraints.follow(ty) {
            bits @ &Type::Bits { width, signed } if is_bit_vector(bits) => bit_vector_name(plain_bits(width), signed),
            other => MessageTypes { depth_left, ..*self }.whole(other),
        }
    }

    fn is_bare_parameter(&self, param: &Type) -> bool {
        !matches!(self.typer.constraints.follow(param), Type::Tuple(_) | Type::Function(..))
    }

    fn class(&self, class: ClassId, args: &[Type]) -> String {
        let symbol = self.typer.symbols.class(class);
        let name = if self.with_packages {
            [self.typer.package_path(symbol.outer), &[&symbol.qualified_name]].concat().join(".")
        } else {
            symbol.syntax.name.text.clone()
        };
        // The arguments for enclosing definitions and for type members are never written.
        let written = &args[symbol.inherited_params..][..symbol.syntax.type_params.len()];
        if symbol.is_object && written.is_empty() { name + ".type" } else { name + &self.type_arguments(written) }
    }

    fn param(&self, param: TypeParamId) -> String {
        if let Some(declared) = self.typer.type_params.get(param) {
            return declared.name.clone();
        }
        let unknown = Type::Param(param);
        let constraints = &self.typer.constraints;
        let bounds = [constraints.upper_bounds(&unknown), constraints.lower_bounds(&unknown)].concat();
        bounds.first().map_or("?".to_string(), |bound| self.part(bound))
    }

    fn indexed(&self, base: &Type, _index: &Expr) -> String {
        self.part(base)
    }

    fn refined(&self, _binder: VariableId, base: &Type, _condition: &Expr) -> String {
        self.part(base)
    }
}
