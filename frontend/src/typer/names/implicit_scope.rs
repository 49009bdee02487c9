//! Lists the implicits that a search may use, in levels from the nearest to the furthest.
//!
//! Those of each scope come first, from the inside out. The last level has those in the companions of the types that
//! the search is about.

use ferritic_source::Span;

use super::FoundTerms;
use crate::syntax::Import;
use crate::tree::{ClassId, Expr, ExprKind, Type, TypeParamId};
use crate::typer::symbols::{Prefix, ScopeId, ScopeKind, TermSymbol};
use crate::typer::{Site, Typer};

#[derive(Clone)]
pub struct Candidate<'a> {
    /// As it is known where it is used, so after any renaming.
    pub name: &'a str,
    /// One term, with its receiver.
    pub implicit: FoundTerms,
    /// The definitions or the import that it comes from, or `None` if it is in a companion.
    pub source: Option<ScopeId>,
    /// In a search for a member: the extension methods that the implicit is, or holds.
    pub extension: Option<FoundTerms>,
}

#[derive(Default)]
pub struct Level<'a> {
    pub candidates: Vec<Candidate<'a>>,
    /// For scalac an import opens no level of its own, unless a `val` or a lambda lies between it and the next one.
    pub may_join_next: bool,
    /// An import at this level or a nearer one, which may bring in implicits that only the JVM has.
    pub unseen_import: Option<&'a Import>,
    /// The candidates that scalac may not find: those that Scala 2 takes to be shadowed, and those of an object that is
    /// searched only for a more exact type than the tree has.
    pub doubtful: Vec<TermSymbol>,
}

/// What a walk over the parts of a type has met.
#[derive(Default)]
struct Parts {
    objects: Vec<ClassId>,
    /// The classes and traits in which a class among the parts is defined.
    outer_classes: Vec<ClassId>,
    /// The objects that are searched only if scalac has another type than the tree.
    doubtful: Vec<ClassId>,
    /// Those whose parents or bounds have been entered, since these may lead back to them.
    classes: Vec<ClassId>,
    params: Vec<TypeParamId>,
}

impl Candidate<'_> {
    /// An inherited implicit is another one in each object, where it may also have another type.
    pub fn is_same_as(&self, other: &FoundTerms) -> bool {
        self.implicit.terms == other.terms && self.implicit.receiver_type() == other.receiver_type()
    }
}

impl<'a> Level<'a> {
    fn add(&mut self, implicits: Vec<(&'a str, FoundTerms)>, source: Option<ScopeId>) {
        for (name, implicit) in implicits {
            if self.candidates.iter().all(|known| !known.is_same_as(&implicit)) {
                self.candidates.push(Candidate { name, implicit, source, extension: None });
            }
        }
    }
}

impl<'a> Typer<'a> {
    /// The implicits that are visible without a prefix.
    pub(in crate::typer) fn visible_implicits(&mut self, site: Site) -> Vec<Level<'a>> {
        let mut levels: Vec<Level> = Vec::new();
        let mut level = Level::default();
        let mut last_source = site.scope;
        let mut next = Some(site.scope);
        while let Some(scope) = next {
            next = self.scopes[scope].parent;
            let found = self.implicits_of_scope(scope, site);
            if !found.is_empty() {
                if level.candidates.is_empty()
                    && let Some(inner) = levels.last_mut()
                {
                    let owner = |scope| (self.scopes[scope].class, self.scopes[scope].function);
                    inner.may_join_next = matches!(self.scopes[last_source].kind, ScopeKind::Import(..))
                        && scope > ScopeId::ROOT
                        && owner(last_source) == owner(scope);
                }
                last_source = scope;
                if self.files.is_scala_2(site.span) {
                    for (name, implicit) in &found {
                        level.doubtful.extend(self.is_shadowed(name, implicit, site).then_some(implicit.terms[0]));
                    }
                }
                level.add(found, Some(scope));
            }
            match self.scopes[scope].kind {
                ScopeKind::Import(import, _) => {
                    if self.may_import_unseen_implicits(scope, import, site) {
                        level.unseen_import.get_or_insert(import);
                    }
                }
                _ if level.candidates.is_empty() => {}
                _ => {
                    let outer = Level { unseen_import: level.unseen_import, ..Level::default() };
                    levels.push(std::mem::replace(&mut level, outer));
                }
            }
        }
        levels.push(level);
        levels
    }

    /// Whether the name of an implicit of the user's means something else at the site.
    fn is_shadowed(&mut self, name: &str, implicit: &FoundTerms, site: Site) -> bool {
        let term = implicit.terms[0];
        if !self.is_users_term(term) {
            return false;
        }
        let Ok(Some(found)) = self.lookup::<FoundTerms>(name, site) else { return false };
        // The name of an implicit class leads to its companion.
        let class_of =
            |found: TermSymbol| self.symbols.class(found.as_object()?).companion.map(TermSymbol::Constructor);
        found.terms.iter().all(|&found| found != term && class_of(found) != Some(term))
    }

    fn implicits_of_scope(&mut self, scope: ScopeId, site: Site) -> Vec<(&'a str, FoundTerms)> {
        match &self.scopes[scope].kind {
            ScopeKind::Local(members) => members
                .implicits
                .iter()
                .map(|&(name, term)| (name, FoundTerms { terms: vec![term], receiver: None }))
                .collect(),
            &ScopeKind::Class(class) => {
                self.implicit_members(&Prefix::Value(self.enclosing_instance(class, site)), site)
            }
            &ScopeKind::Package(package, _) => self.implicit_members(&Prefix::Package(package), site),
            ScopeKind::Import(..) => self.imported_implicits(scope, site),
        }
    }

    /// The visible implicits, and as the last level those in the companions of `types`.
    pub(in crate::typer) fn implicit_levels(&mut self, types: &[&Type], site: Site) -> Vec<Level<'a>> {
        let mut levels = self.visible_implicits(site);
        let last = levels.last_mut().expect("there is always one");
        let mut parts = Parts::default();
        for ty in types {
            self.collect_companions(ty, &mut parts);
        }
        for &object in &parts.objects {
            last.add(self.implicit_members(&Prefix::Value(self.object_value(object, site.span)), site), None);
        }
        let certain = last.candidates.len();
        for object in self.objects_below(&parts.outer_classes).into_iter().chain(parts.doubtful) {
            last.add(self.implicit_members(&Prefix::Value(self.object_value(object, site.span)), site), None);
        }
        last.doubtful.extend(last.candidates[certain..].iter().map(|candidate| candidate.implicit.terms[0]));
        levels
    }

    /// The companions of the classes in a type, in its bounds and in their ancestors, and the objects that hold those classes.
    pub(in crate::typer) fn companions(&mut self, ty: &Type, span: Span) -> Vec<Expr> {
        let mut parts = Parts::default();
        self.collect_companions(ty, &mut parts);
        parts.objects.into_iter().map(|object| self.object_value(object, span)).collect()
    }

    fn object_value(&self, object: ClassId, span: Span) -> Expr {
        Expr::of(ExprKind::New(Vec::new()), self.symbols.own_type(object), span)
    }

    /// The user's objects that inherit from one of the classes.
    pub(in crate::typer) fn objects_below(&mut self, classes: &[ClassId]) -> Vec<ClassId> {
        if classes.is_empty() {
            return Vec::new();
        }
        let mut objects: Vec<ClassId> = self.symbols.class_ids().collect();
        objects.retain(|&object| {
            self.symbols.class(object).is_object
                && self.is_users_term(TermSymbol::Object(object))
                && self.classes_of(&self.symbols.own_type(object)).iter().any(|base| classes.contains(base))
        });
        objects
    }

    /// The user's companions of the classes below a type. scalac searches some of them if it has a union in its place.
    fn companions_below(&mut self, ty: &Type) -> Vec<ClassId> {
        let mut objects = Vec::new();
        for class in self.symbols.class_ids() {
            let symbol = self.symbols.class(class);
            let Some(object) = (if symbol.is_object { Some(class) } else { symbol.companion }) else { continue };
            let symbol = self.symbols.class(object);
            let may_inherit = !symbol.syntax.parents.is_empty() && !self.symbols.is_case(object);
            if self.is_users_term(TermSymbol::Object(object))
                && !symbol.is_local
                && (may_inherit || !symbol.members.implicits.is_empty())
                && match *ty {
                    Type::Class(base, _) => self.derives_from(class, base),
                    _ => *ty == Type::Any,
                }
            {
                objects.push(object);
            }
        }
        objects
    }

    fn collect_companions(&mut self, written: &Type, parts: &mut Parts) {
        // Where an opaque type is known to be an alias, only what it stands for is sure to count.
        let ty = self.resolve_head(written);
        if let Type::Class(opaque, _) = *self.constraints.follow(written)
            && *self.constraints.follow(written) != ty
        {
            parts.doubtful.extend(self.symbols.class(opaque).companion);
        }
        if self.may_be_union(&ty) {
            parts.doubtful.extend(self.companions_below(&ty));
        }
        let mut found = Vec::new();
        let mut related = Vec::new();
        match ty {
            Type::Class(own, _) if !parts.classes.contains(&own) => {
                parts.classes.push(own);
                // An opaque type with a bound has the classes of that bound.
                for class in self.classes_of(&ty).into_iter().chain(self.symbols.class(own).opaque.map(|_| own)) {
                    let symbol = self.symbols.class(class);
                    found.extend(if symbol.is_object { Some(class) } else { symbol.companion });
                    found.extend(self.enclosing_classes(self.symbols.class(class).outer));
                    related.extend(self.base_arguments(&ty, class).unwrap_or_default());
                }
            }
            Type::Param(param) if self.type_params.get(param).is_some() && !parts.params.contains(&param) => {
                parts.params.push(param);
                let (lower, upper) = self.bounds(param).unwrap_or_default();
                related.extend(upper);
                // scalac searches the lower bound of a wildcard, which has become a type parameter too.
                let mut below = Parts { params: parts.params.clone(), ..Parts::default() };
                lower.iter().for_each(|lower| self.collect_companions(lower, &mut below));
                parts.doubtful.extend(below.objects);
            }
            Type::Param(unknown) if !parts.params.contains(&unknown) => {
                parts.params.push(unknown);
                related
                    .extend(self.constraints.lower_bounds(&ty).into_iter().chain(self.constraints.upper_bounds(&ty)));
            }
            Type::Function(ref params, _) if params.len() == 1 => found.extend(self.built_in_companion("Function1")),
            Type::Tuple(ref parts) if parts.len() == 2 => found.extend(self.built_in_companion("Tuple2")),
            Type::Bits { .. } | Type::BigInt | Type::Char | Type::Float | Type::Double | Type::String => {
                found.extend(self.built_in_companion(&self.show(&ty)));
            }
            _ => {}
        }
        for class in found {
            let list = if self.symbols.class(class).is_object { &mut parts.objects } else { &mut parts.outer_classes };
            if !list.contains(&class) {
                list.push(class);
            }
        }
        for part in ty.inner_types().chain(&related) {
            self.collect_companions(part, parts);
        }
    }
}
