//! The tree of scopes, through which a name is looked up from the inside out.
//!
//! A package clause, a class body, a block and an import each open a scope. An import opens one for the statements
//! after it, so a scope tells exactly which names are visible at one point of the code.

use std::ops::{Index, IndexMut};

use ferritic_source::FileId;

use crate::typer::symbols::{LexicalScope, Members, PackageId, ScopeId, ScopeKind};

/// A scope is added after its parent, so the ids get smaller on the way out.
pub struct ScopeTree<'a> {
    all: Vec<LexicalScope<'a>>,
}

impl<'a> ScopeTree<'a> {
    /// The scopes that every file sees: the root package, the package `scala`, and [`ScopeId::ROOT`]. The last is
    /// empty until the typer has entered `Predef`.
    pub fn new() -> ScopeTree<'a> {
        let no_file = FileId(u32::MAX);
        let kind = ScopeKind::Package(PackageId::ROOT, no_file);
        let outermost = LexicalScope { parent: None, kind, class: None, function: None, is_in_package_object: false };
        let mut scopes = ScopeTree { all: vec![outermost] };
        let scala = scopes.add(ScopeId::TOP_LEVEL_PACKAGES, ScopeKind::Package(PackageId::SCALA, no_file));
        scopes.add_local(scala);
        scopes
    }

    pub fn add(&mut self, parent: ScopeId, kind: ScopeKind<'a>) -> ScopeId {
        let (class, function) = match kind {
            ScopeKind::Class(class) => (Some(class), None),
            _ => (self[parent].class, self[parent].function),
        };
        let is_in_package_object = self[parent].is_in_package_object && !matches!(kind, ScopeKind::Package(..));
        self.all.push(LexicalScope { parent: Some(parent), kind, class, function, is_in_package_object });
        ScopeId(self.all.len() - 1)
    }

    /// An empty scope for parameters or for the definitions of a block.
    pub fn add_local(&mut self, parent: ScopeId) -> ScopeId {
        self.add(parent, ScopeKind::Local(Members::default()))
    }

    /// `scope` must come from [`ScopeTree::add_local`].
    pub fn local_members_mut(&mut self, scope: ScopeId) -> &mut Members<'a> {
        match &mut self[scope].kind {
            ScopeKind::Local(members) => members,
            _ => unreachable!("a block has a local scope"),
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = ScopeId> + use<> {
        (0..self.all.len()).map(ScopeId)
    }

    /// The scope itself, and then those around it.
    pub fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&inner| self[inner].parent)
    }

    /// The innermost package around the scope, and the file whose package clause opens it.
    pub fn enclosing_package(&self, scope: ScopeId) -> Option<(PackageId, FileId)> {
        self.outwards(scope).find_map(|scope| match self[scope].kind {
            ScopeKind::Package(package, file) => Some((package, file)),
            _ => None,
        })
    }

    /// The object in which scalac puts the top-level definitions around the scope. Each file has one for each package,
    /// and a package object is another.
    pub fn top_level_object(&self, scope: ScopeId) -> (u32, FileId) {
        let (package, file) = self.enclosing_package(scope).expect("the outermost scope is a package");
        // Objects are numbered from the bottom and these from the top, so that they never meet.
        (u32::MAX - 2 * package.0 as u32 - u32::from(self[scope].is_in_package_object), file)
    }
}

impl<'a> Index<ScopeId> for ScopeTree<'a> {
    type Output = LexicalScope<'a>;
    fn index(&self, id: ScopeId) -> &LexicalScope<'a> {
        &self.all[id.0]
    }
}

impl<'a> IndexMut<ScopeId> for ScopeTree<'a> {
    fn index_mut(&mut self, id: ScopeId) -> &mut LexicalScope<'a> {
        &mut self.all[id.0]
    }
}
