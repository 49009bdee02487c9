//! Types as the user would write them.

use crate::tree::Type;
use crate::typer::Typer;

/// Deeper parts of a type are shown as `..`.
const SHOWN_DEPTH: usize = 8;

impl Typer<'_> {
    pub(in crate::typer) fn show(&self, ty: &Type) -> String {
        self.show_within(ty, false, SHOWN_DEPTH)
    }

    pub(in crate::typer) fn show_qualified(&self, ty: &Type) -> String {
        self.show_within(ty, true, SHOWN_DEPTH)
    }

    fn show_within(&self, ty: &Type, qualified: bool, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return "..".to_string() };
        let show = |ty: &Type| self.show_within(ty, qualified, depth);
        let list = |types: &[Type]| types.iter().map(show).collect::<Vec<_>>().join(", ");
        match self.constraints.follow(ty) {
            &Type::BYTE => "Byte".to_string(),
            &Type::SHORT => "Short".to_string(),
            &Type::INT => "Int".to_string(),
            &Type::LONG => "Long".to_string(),
            Type::Bits { width, signed } => {
                format!("{}Int{}", if *signed { "" } else { "U" }, super::plain_bits(*width))
            }
            Type::Class(class, args) => {
                let symbol = self.symbols.class(*class);
                let name = match qualified {
                    true => [self.package_path(symbol.outer), &[&symbol.qualified_name]].concat().join("."),
                    false => self.symbols.class_name(*class).to_string(),
                };
                match &args[symbol.inherited_params..][..symbol.syntax.type_params.len()] {
                    [] if symbol.is_object => name + ".type",
                    [] => name,
                    own => format!("{name}[{}]", list(own)),
                }
            }
            Type::Param(param) => match self.type_params.get(*param) {
                Some(param) => param.name.clone(),
                None => {
                    let bounds = [self.constraints.upper_bounds(ty), self.constraints.lower_bounds(ty)].concat();
                    bounds.first().map_or("?".to_string(), show)
                }
            },
            Type::Tuple(parts) => format!("({})", list(parts)),
            Type::Function(params, result) => match &params[..] {
                [only] if !matches!(self.constraints.follow(only), Type::Tuple(_) | Type::Function(..)) => {
                    format!("{} => {}", show(only), show(result))
                }
                _ => format!("({}) => {}", list(params), show(result)),
            },
            Type::IndexedAt(base, _) | Type::Refined(_, base, _) => show(base),
            Type::Foreign(text) => text.clone(),
            simple => format!("{simple:?}"),
        }
    }
}
