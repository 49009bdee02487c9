//! Finds the uses of a name that could mean a given definition, without typing anything.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::members::Member;
use super::mentions::stem;
use crate::syntax::ClassForm;

/// Where a member has a name.
#[derive(Clone, Copy)]
pub enum Position {
    Header,
    Code,
    Selector,
}

/// One use of a name.
#[derive(Clone, Copy)]
struct Use<'s> {
    member: usize,
    position: Position,
    /// For a selection, the last name of what it selects from, if that ends in one.
    qualifier: Option<Option<&'s str>>,
}

/// The uses of a name that may mean a definition.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Reach<'s> {
    members: Range<usize>,
    /// The object that has it, if a selection from anything but that name or `this` means something else.
    only_from: Option<&'s str>,
}

pub struct NameUses<'m, 's> {
    members: &'m [Member<'s>],
    /// By the stem of the name.
    uses: FxHashMap<&'s str, Vec<Use<'s>>>,
}

impl<'m, 's> NameUses<'m, 's> {
    pub fn new(members: &'m [Member<'s>]) -> NameUses<'m, 's> {
        let mut uses: FxHashMap<&str, Vec<Use>> = FxHashMap::default();
        for (at, member) in members.iter().enumerate() {
            let mut add = |name: &'s str, position, qualifier| {
                uses.entry(stem(name)).or_default().push(Use { member: at, position, qualifier })
            };
            for (mentions, position) in [(&member.header, Position::Header), (&member.body, Position::Code)] {
                mentions.names.iter().for_each(|name| add(name, position, None));
                mentions.selections.iter().for_each(|(from, name)| add(name, position, Some(*from)));
            }
            member.selected().for_each(|name| add(name, Position::Selector, None));
        }
        NameUses { members, uses }
    }

    /// Each use of the name within the reach, with the member that has it.
    pub fn of(&self, name: &str, reach: &Reach) -> Vec<(usize, Position)> {
        let is_from_owner = |(from, object): (Option<&str>, &str)| from == Some(object) || from == Some("this");
        let uses = self.uses.get(stem(name)).into_iter().flatten();
        uses.filter(|it| {
            reach.members.contains(&it.member) && it.qualifier.zip(reach.only_from).is_none_or(is_from_owner)
        })
        .map(|it| (it.member, it.position))
        .collect()
    }

    /// The class, object or opaque type of the same name beside it. Each holds implicits for the other.
    pub fn companions(&self, at: usize) -> impl Iterator<Item = usize> {
        let key = |at: usize| {
            let member = &self.members[at];
            let name = member.name().filter(|_| member.function().is_none())?;
            Some((member.container, name.span.file, &name.text))
        };
        let own = key(at);
        (0..own.map_or(0, |_| self.members.len())).filter(move |other| *other != at && key(*other) == own)
    }

    pub fn everywhere(&self) -> Reach<'s> {
        Reach { members: 0..self.members.len(), only_from: None }
    }

    /// The members that can get at a definition. Nothing gets into an object that no code outside it names.
    pub fn reach(&self, at: usize) -> Reach<'s> {
        let containers = std::iter::successors(self.members[at].container, |it| self.members[*it].container);
        let is_sealed_off = |object: &usize| {
            let member = &self.members[*object];
            let mut uses = member.name().and_then(|name| self.uses.get(stem(&name.text))).into_iter().flatten();
            member.is_object()
                && !member.is_package_object()
                && self.companions(*object).next().is_none()
                && uses.all(|it| member.inner.contains(&it.member))
        };
        let around = containers.into_iter().find(is_sealed_off);
        let is_extension = self.members[at].function().is_some_and(|function| function.extension.is_some());
        Reach {
            members: around.map_or(0..self.members.len(), |it| self.members[it].inner.clone()),
            only_from: self.members[at].container.filter(|_| !is_extension).and_then(|it| self.only_name(it)),
        }
    }

    /// The name of an object that is never a value, has no parents, and is neither renamed nor exported from.
    fn only_name(&self, object: usize) -> Option<&'s str> {
        let member = &self.members[object];
        let class = member.class().filter(|it| it.parents.is_empty() && it.self_name.is_none())?;
        let name = class.name.text.as_str();
        let gives_another_name = |(at, other): (usize, &Member)| {
            let is_it = |value: &&str| *value == name || *value == "this" && member.inner.contains(&at);
            let mentions = [&other.header, &other.body];
            mentions.iter().any(|it| it.values.iter().any(is_it) || it.synonyms.iter().any(|(_, old)| *old == name))
                || mentions.iter().any(|it| it.has_export)
        };
        let is_plain = class.form == ClassForm::Object && !member.is_implicit();
        (is_plain && !self.members.iter().enumerate().any(gives_another_name)).then_some(name)
    }
}
