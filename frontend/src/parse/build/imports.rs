//! Builds the clauses of `import` and `export`, in the spellings of both Scala 2 and Scala 3.
//!
//! A clause is a path followed by selectors. `import a.b` has the one selector `b`, just as `import a.{b}` has.

use super::{Built, SyntaxBuilder, first_child, last_child};
use crate::parse::concrete::ParseNode;
use crate::syntax::Import;

impl SyntaxBuilder<'_> {
    pub(super) fn import(&mut self, clause: &[ParseNode]) -> Built<Import> {
        let mut import = Import::default();
        let mut parts = clause.iter().filter(|part| part.kind != ".").peekable();
        while let Some(part) = parts.next() {
            match part.kind {
                "namespace_selectors" => self.selectors(&part.children[1..part.children.len() - 1], &mut import)?,
                "given" => {
                    import.givens = true;
                    import.given_types.extend(self.optional(parts.next(), Self::ty)?);
                }
                _ if parts.peek().is_some() => import.path.push(self.name(part)?),
                _ => self.selectors(std::slice::from_ref(part), &mut import)?,
            }
        }
        Ok(import)
    }

    fn selectors(&mut self, nodes: &[ParseNode], import: &mut Import) -> Built<()> {
        for group in nodes.split(|node| node.kind == ",") {
            let Some(selector) = group.first() else { continue };
            match (selector.kind, selector.token.text(self.source)) {
                (_, "given") => {
                    import.givens = true;
                    import.given_types.extend(self.optional(group.get(1), Self::ty)?);
                }
                ("arrow_renamed_identifier" | "as_renamed_identifier", _) => {
                    let alias = Some(self.name(last_child(selector)?)?).filter(|alias| alias.text != "_");
                    import.selectors.push((self.name(first_child(selector)?)?, alias));
                }
                (_, "_" | "*") => import.wildcard = true,
                _ => import.selectors.push((self.name(selector)?, Some(self.name(selector)?))),
            }
        }
        Ok(())
    }
}
