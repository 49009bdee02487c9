//! Tells whether JVM types of one name are the same type.
//!
//! The tree knows such a type by its last name, which `java.util.Date` shares with `java.sql.Date`.

use std::collections::BTreeSet;

use crate::error::Unsupported;
use crate::syntax::{self, Name, TypeKind};
use crate::tree::Type;
use crate::typer::names::written_path;
use crate::typer::symbols::{Prefix, ScopeId, ScopeKind, TermSymbol, TypeSymbol};
use crate::typer::types::has_foreign_part;
use crate::typer::{Typed, Typer, error};

/// What the name of a JVM type refers to.
#[derive(PartialEq)]
enum Referent {
    /// A definition that the typer sees, such as an alias or an `@ignore`d class.
    Defined(TypeSymbol),
    /// One of these paths.
    Paths(BTreeSet<String>),
}

impl<'a> Typer<'a> {
    /// Refuses two members with equal parameters in the tree, unless their JVM types are known to be equal too.
    pub(in crate::typer) fn refuse_foreign_namesakes(&mut self, left: TermSymbol, right: TermSymbol) -> Typed<()> {
        let (Some(own), Some(other)) = (self.term_signature(left)?, self.term_signature(right)?) else { return Ok(()) };
        for (param, rival) in own.params().zip(other.params()).filter(|(param, _)| has_foreign_part(&param.ty)) {
            if let (Some(ty), Some(rival)) = (&param.syntax.ty, &rival.syntax.ty)
                && self.referents(ty, own.scope) != self.referents(rival, other.scope)
            {
                return error(ty.span, Unsupported::ForeignNamesake { name: self.symbols.term_name(left).to_string() });
            }
        }
        Ok(())
    }

    /// Those of the JVM types in a written type, from left to right.
    fn referents(&mut self, ty: &'a syntax::Type, scope: ScopeId) -> Vec<Referent> {
        let parts: Vec<&syntax::Type> = match &ty.kind {
            TypeKind::Named(path, _) if matches!(self.partly_foreign(ty, scope), Type::Foreign(_)) => {
                return vec![self.referent(path, scope)];
            }
            TypeKind::Named(_, parts)
            | TypeKind::Tuple(parts)
            | TypeKind::Union(parts)
            | TypeKind::Intersection(parts) => parts.iter().collect(),
            TypeKind::Function(params, result) => params.iter().chain([&**result]).collect(),
            TypeKind::Parameter(_, inner)
            | TypeKind::ByName(inner)
            | TypeKind::Repeated(inner)
            | TypeKind::Annotated(inner, _)
            | TypeKind::Refined(_, inner, _) => vec![inner],
            TypeKind::Singleton(_) | TypeKind::Literal(_) | TypeKind::Wildcard(_) | TypeKind::Unsupported(_) => {
                Vec::new()
            }
        };
        parts.into_iter().flat_map(|part| self.referents(part, scope)).collect()
    }

    fn referent(&mut self, path: &[Name], scope: ScopeId) -> Referent {
        if let Ok((symbol, _)) = self.type_name(path, scope) {
            return Referent::Defined(symbol);
        }
        let full = self.full_path(path, scope).join(".");
        let full = full.trim_start_matches("_root_.").to_string();
        if matches!(full.split_once('.'), Some(("java" | "javax" | "scala", _))) {
            return Referent::Paths(BTreeSet::from([full]));
        }
        // Any wildcard import from the JVM may supply the start of the path.
        let mut paths = BTreeSet::new();
        for clause in self.scopes.outwards(scope).collect::<Vec<_>>() {
            let ScopeKind::Import(import, _) = self.scopes[clause].kind else { continue };
            if !import.wildcard || !import.path.first().is_some_and(|name| self.files.is_users(name.span)) {
                continue;
            }
            let start = written_path(import);
            let is_seen = matches!(self.import_prefix(clause, path[0].span), Ok(Prefix::Value(_)));
            if !is_seen && start.split('.').next() != Some("stainless") {
                paths.insert(format!("{}.{full}", self.full_path(&import.path, clause).join(".")));
            }
        }
        Referent::Paths(if paths.is_empty() { BTreeSet::from([full]) } else { paths })
    }
}
