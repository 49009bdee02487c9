//! Types as the user would write them.

use ferritic_source::FileId;

use crate::tree::Type;
use crate::typer::Typer;
use crate::typer::symbols::{PackageId, ScopeId, ScopeKind};

/// Deeper parts of a type are shown as `..`.
const SHOWN_DEPTH: usize = 8;

impl Typer<'_> {
    pub(in crate::typer) fn show(&self, ty: &Type) -> String {
        self.show_within(ty, false, SHOWN_DEPTH)
    }

    pub(in crate::typer) fn show_qualified(&self, ty: &Type) -> String {
        self.show_within(ty, true, SHOWN_DEPTH)
    }

    pub(super) fn enclosing_package(&self, scope: ScopeId) -> Option<(PackageId, FileId)> {
        let mut scopes = std::iter::successors(Some(scope), |scope| self.scopes[scope.0].parent);
        scopes.find_map(|scope| match self.scopes[scope.0].kind {
            ScopeKind::Package(package, file) => Some((package, file)),
            _ => None,
        })
    }

    pub(in crate::typer) fn package_path(&self, scope: ScopeId) -> &[&str] {
        self.enclosing_package(scope).map_or(&[], |(package, _)| &self.packages[package.0].path)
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
                let symbol = self.class(*class);
                let name = match qualified {
                    true => [self.package_path(symbol.outer), &[&symbol.qualified_name]].concat().join("."),
                    false => self.class_name(*class).to_string(),
                };
                match &args[symbol.inherited_params..][..symbol.syntax.type_params.len()] {
                    [] if symbol.is_object => name + ".type",
                    [] => name,
                    own => format!("{name}[{}]", list(own)),
                }
            }
            Type::Param(param) => match self.type_params.get(param.0 as usize) {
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
