//! Takes broken code out of the syntax tree, with all the code whose meaning could depend on it.
//!
//! A function whose fault is in its body keeps its signature. Names then resolve as if it were whole, and `by_use` finds
//! what calls it. Where a signature or a type is not known, nobody can say what a name would have meant. So all the code
//! that has the name goes too. If the definition can be used without its name, as an implicit can, its container goes.

use ferritic_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::by_use::Untyped;
use super::members::Member;
use super::mentions::stem;
use super::name_uses::{NameUses, Position, Reach};
use super::{Cause, SetAside};
use crate::parse::{Stray, Unclosed, Unreadable};
use crate::syntax::{ClassForm, Expr, ExprKind, Function, Modifier, Modifiers, Name, Statement, Type};
use crate::tree::{Annotation, FunctionKind};

/// The methods that code calls without naming them.
const UNNAMED_METHODS: [&str; 5] = ["apply", "update", "unapply", "unapplySeq", "this"];
/// The methods that the JVM calls on any value.
pub const JVM_METHODS: [&str; 4] = ["equals", "canEqual", "hashCode", "toString"];
/// The methods that a `for` or a pattern calls. The syntax tree names those of a `for`, but unreadable text does not.
const SUGAR_METHODS: [&str; 7] = ["map", "flatMap", "withFilter", "filter", "foreach", "get", "isEmpty"];

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum State {
    Kept,
    /// Its code is replaced by a `throw`.
    Emptied,
    Removed,
    /// It is taken as never written, so nothing goes with it.
    LeftOut,
}

/// What has been taken out so far.
pub struct Exclusions<'m, 's> {
    members: &'m [Member<'s>],
    unreadable: &'m [Unreadable],
    strays: &'m [Stray],
    states: Vec<State>,
    causes: Vec<Option<Cause>>,
    uses: NameUses<'m, 's>,
    /// The stems of the names whose meaning is not known, each with the uses for which that is so.
    doubtful: FxHashSet<(&'s str, Reach<'s>)>,
    pending: Vec<(usize, State, Cause)>,
    /// Whether something is missing that any code might have used.
    is_everything: bool,
}

impl<'m, 's> Exclusions<'m, 's> {
    pub fn new(members: &'m [Member<'s>], unreadable: &'m [Unreadable], strays: &'m [Stray]) -> Exclusions<'m, 's> {
        Exclusions {
            members,
            unreadable,
            strays,
            states: vec![State::Kept; members.len()],
            causes: vec![None; members.len()],
            uses: NameUses::new(members),
            doubtful: FxHashSet::default(),
            pending: Vec::new(),
            is_everything: false,
        }
    }

    /// Whether something is missing that any code might have used.
    pub fn is_everything(&self) -> bool {
        self.is_everything
    }

    /// Takes what holds a place as never written, and gives the name of each such statement that has one.
    pub fn leave_out(&mut self, place: Span) -> Vec<Option<String>> {
        let mut names = Vec::new();
        for at in self.holders(place) {
            // A statement of a class may be its invariant.
            let is_statement = matches!(self.members[at].statement, Statement::Expr(_));
            let at =
                self.members[at].container.filter(|it| is_statement && !self.members[*it].is_object()).unwrap_or(at);
            let member = &self.members[at];
            if self.states[at] != State::LeftOut {
                self.states[at..member.inner.end].fill(State::LeftOut);
                names.push(member.name().map(|_| member.title.clone()));
            }
        }
        names
    }

    /// Has the next `exclude` take out whatever stray text outside any class may bear on.
    pub fn doubt_stray(&mut self, stray: &'s Stray) {
        let cause = Cause::MayUse(stray.title.clone());
        self.is_everything |= stray.is_far_reaching;
        for name in &stray.defined {
            self.doubt_name(name, self.uses.everywhere(), &cause);
        }
        for (at, member) in self.members.iter().enumerate().filter(|(_, it)| it.container.is_none()) {
            if stray.neighbours.iter().any(|token| member.extent.contains(*token)) {
                self.pending.push((at, State::Removed, cause.clone()));
            } else if stray.may_be_value && member.function().is_some() && member.extent.file == stray.extent.file {
                self.pending.push((at, State::Emptied, cause.clone()));
            }
        }
    }

    /// Has the next `exclude` take out all that may lie in an unclosed comment or string, and what may use that.
    pub fn doubt_unclosed(&mut self, text: &'s Unclosed, title: String) {
        let cause = Cause::MayUse(title);
        let from = Span { start: text.from, end: text.from + 1, ..text.error.span };
        let members = self.members;
        let is_in_class = members.iter().any(|member| member.class().is_some() && member.extent.contains(from));
        for (at, member) in members.iter().enumerate() {
            let Span { file, start, end } = member.extent;
            // The heading of a class is whole if a member stands between it and the opener.
            let has_whole_heading = member.header.hull.is_none_or(|heading| heading.end <= from.start)
                && members[member.inner.clone()].iter().any(|inner| inner.extent.start <= from.start);
            if file != from.file || end <= from.start || has_whole_heading {
                continue;
            }
            let state = if member.has_in_code(from) { State::Emptied } else { State::Removed };
            self.pending.push((at, state, cause.clone()));
            // Brackets may be commented out too, so a definition may belong to another scope than it seems to.
            if start < from.start {
                for (name, _) in text.defined.iter().filter(|(_, offset)| *offset < end) {
                    self.doubt_name(name, self.uses.everywhere(), &cause);
                }
            } else if let Some(name) = member.name().filter(|_| is_in_class) {
                self.doubt_name(&name.text, self.uses.everywhere(), &cause);
                self.is_everything |= member.is_implicit();
            }
        }
    }

    /// What has been taken out and may be all that causes an error, as a method does whose class now lacks it.
    pub fn possible_cause(&self, error: Span) -> Option<String> {
        let is_namesake = |member: &Member, missing: &Member| {
            let mut names = member.name().map(|name| name.text.as_str()).into_iter().chain(member.selected());
            missing.name().is_some_and(|missing| names.any(|name| stem(name) == stem(&missing.text)))
        };
        let may_cause = |at: usize, missing: usize| {
            let (member, gone) = (&self.members[at], &self.members[missing]);
            let is_lost_method = self.states[missing] == State::Removed && gone.function().is_some();
            let may_lack_it = is_lost_method && gone.container.is_some() && member.class().is_some();
            at == missing || !member.has_in_code(error) && (may_lack_it || is_namesake(member, gone))
        };
        let holders = self.holders(error);
        let missing = self.outermost().find(|missing| holders.iter().any(|at| may_cause(*at, *missing)))?;
        Some(self.members[missing].title.clone())
    }

    /// Takes out what holds each place, and all that follows from that. Tells whether anything is left to type anew.
    pub fn exclude(&mut self, faults: Vec<(Span, Cause)>) -> bool {
        let before = self.states.clone();
        for (place, cause) in faults {
            let holders = self.holders(place);
            self.is_everything |= holders.is_empty();
            for at in holders {
                let (at, state) = match (before[at], self.members[at].container) {
                    (State::Kept, _) if self.members[at].has_in_code(place) => (at, State::Emptied),
                    (State::Removed, Some(container)) => (container, State::Removed),
                    _ => (at, State::Removed),
                };
                self.pending.push((at, state, cause.clone()));
            }
        }
        // In this order, a member with an error of its own gets that as its cause.
        while !self.pending.is_empty() {
            for (at, state, cause) in std::mem::take(&mut self.pending) {
                self.take_out(at, state, cause);
            }
        }
        !self.is_everything && self.states != before
    }

    /// The smallest members around a place. There are several where one phrase defines several things.
    fn holders(&self, place: Span) -> Vec<usize> {
        let around = || (0..self.members.len()).filter(|at| self.members[*at].extent.contains(place));
        let size = |at: &usize| self.members[*at].extent.end - self.members[*at].extent.start;
        let least = around().map(|at| size(&at)).min();
        around().filter(|at| Some(size(at)) == least).collect()
    }

    fn take_out(&mut self, at: usize, state: State, cause: Cause) {
        let members = self.members;
        let member = &members[at];
        // The statement is part of a construction, which must still be seen to be broken.
        let state = if matches!(member.statement, Statement::Expr(_)) { State::Emptied } else { state };
        self.is_everything |= member.container.is_none() && matches!(member.statement, Statement::Expr(_));
        if self.states[at] >= state {
            return;
        }
        self.states[at] = state;
        self.causes[at].get_or_insert(cause);
        if state == State::Emptied {
            let has_unknown_type = |it: &Function| it.result.is_none() || it.modifiers.has(Modifier::Transparent);
            if member.function().is_some_and(has_unknown_type) {
                self.doubt(at);
            }
            return;
        }
        self.states[member.inner.clone()].fill(State::Removed);
        self.is_everything |= member.is_package_object();
        let dependents: Vec<usize> = match member.statement {
            Statement::Import(_) => (at + 1..member.scope_end).collect(),
            _ => self.uses.companions(at).collect(),
        };
        let cause = Cause::MayUse(member.title.clone());
        self.pending.extend(dependents.into_iter().map(|other| (other, State::Removed, cause.clone())));
        if !matches!(member.statement, Statement::Import(_)) {
            self.doubt(at);
        }
    }

    /// Takes out whatever may use a definition whose type is not known.
    fn doubt(&mut self, at: usize) {
        let member = &self.members[at];
        let cause = Cause::MayUse(member.title.clone());
        match (member.name().filter(|_| !self.works_unnamed(at)), member.container) {
            (Some(name), _) => self.doubt_name(&name.text, self.uses.reach(at), &cause),
            (None, Some(container)) => self.pending.push((container, State::Removed, cause)),
            (None, None) => self.is_everything = true,
        }
    }

    fn doubt_name(&mut self, name: &'s str, reach: Reach<'s>, cause: &Cause) {
        if !self.doubtful.insert((stem(name), reach.clone())) {
            return;
        }
        let members = self.members;
        for (user, position) in self.uses.of(name, &reach) {
            match position {
                Position::Header => self.pending.push((user, State::Removed, cause.clone())),
                Position::Code => self.pending.push((user, State::Emptied, cause.clone())),
                Position::Selector => {
                    for (new, _) in members[user].header.synonyms.iter().filter(|(_, old)| stem(old) == stem(name)) {
                        self.doubt_name(new, reach.clone(), cause);
                    }
                }
            }
        }
    }

    /// Whether it can bear on code that does not have its name.
    fn works_unnamed(&self, at: usize) -> bool {
        let member = &self.members[at];
        let container = member.container.and_then(|it| self.members[it].class().map(|class| (it, class)));
        let is_in_hierarchy =
            container.is_some_and(|(it, class)| !self.members[it].is_object() || !class.parents.is_empty());
        let is_unnamed_method = |method: &Function| {
            let name = method.name.text.as_str();
            // A pattern reads these from the result of an `unapply`.
            let is_selector = matches!(name, "get" | "isEmpty")
                || name.strip_prefix('_').is_some_and(|number| number.parse::<u32>().is_ok());
            // A setter makes its getter a `var`.
            let is_setter = name.ends_with("_=");
            UNNAMED_METHODS.contains(&name)
                || JVM_METHODS.contains(&name)
                || is_setter
                || is_selector && method.params.is_empty()
        };
        // Whether a function literal is an instance of an open class depends on which of its members are abstract.
        let changes_abstract_members = container.zip(member.function()).is_some_and(|((_, class), function)| {
            (class.form == ClassForm::Trait || class.modifiers.has(Modifier::Abstract))
                && !class.modifiers.has(Modifier::Sealed)
                && (function.body.is_none() || !class.parents.is_empty())
        });
        member.is_implicit()
            || changes_abstract_members && self.states[at] == State::Removed
            || member.function().is_some_and(is_unnamed_method)
            || matches!(member.statement, Statement::Alias(_)) && is_in_hierarchy
    }

    /// The statements of a file without what is taken out. `next` is the position of the first among the members.
    pub fn remainder(&self, statements: &[Statement], next: &mut usize) -> Vec<Statement> {
        let mut kept = Vec::new();
        for statement in statements {
            if let Statement::Package(path, inside) = statement {
                kept.push(Statement::Package(path.clone(), self.remainder(inside, next)));
                continue;
            }
            let at = *next;
            let thrown = Expr { kind: ExprKind::Throw, span: self.members[at].place() };
            match (self.states[at], statement) {
                (State::Kept, Statement::Class(class)) => {
                    let mut class = class.clone();
                    class.body = self.remainder(&class.body, &mut (at + 1));
                    kept.push(Statement::Class(class));
                }
                (State::Kept, _) => kept.push(statement.clone()),
                (State::Emptied, Statement::Function(function)) => {
                    kept.push(Statement::Function(Box::new(Function { body: Some(thrown), ..(**function).clone() })))
                }
                (State::Emptied, _) => kept.push(Statement::Expr(thrown)),
                (State::Removed, _) if self.is_part_of_construction(at) => {
                    let span = thrown.span;
                    let name = Name::generated(format!("broken${at}"), span);
                    let value = Function::new(Modifiers::default(), FunctionKind::Val, name, span);
                    let result = Some(Type::standard("Unit", Vec::new(), span));
                    kept.push(Statement::Function(Box::new(Function { result, body: Some(thrown), ..value })));
                }
                (State::Removed | State::LeftOut, _) => {}
            }
            *next = self.members[at].inner.end;
        }
        kept
    }

    /// Whether it is a stored value, or may be an invariant or a law. A broken value then takes its place.
    fn is_part_of_construction(&self, at: usize) -> bool {
        let Some(function) = self.members[at].function() else { return false };
        let mut annotations = function.modifiers.annotations.iter().filter_map(|it| it.path.last());
        let may_bind = |name: &Name| matches!(name.text.parse(), Ok(Annotation::Invariant | Annotation::Law) | Err(_));
        let is_in_class = self.members[at].container.is_some_and(|it| !self.members[it].is_object());
        matches!(function.kind, FunctionKind::Val | FunctionKind::Var) || is_in_class && annotations.any(may_bind)
    }

    /// What is taken out of a container that stays.
    fn outermost(&self) -> impl Iterator<Item = usize> {
        let stays = |container: usize| self.states[container] == State::Kept;
        (0..self.members.len()).filter(move |at| {
            matches!(self.states[*at], State::Emptied | State::Removed) && self.members[*at].container.is_none_or(stays)
        })
    }

    /// The functions that are gone from a class or an object, with that.
    fn lost_methods(&self) -> impl Iterator<Item = (Span, &'s str)> {
        self.outermost().filter(|at| self.states[*at] == State::Removed).filter_map(|at| {
            let class = self.members[self.members[at].container?].class()?;
            Some((class.span, self.members[at].function()?.name.text.as_str()))
        })
    }

    /// Those that are taken out for a reason of their own, and not just with their container.
    pub fn list(&self) -> Vec<SetAside> {
        let outermost: FxHashSet<usize> = self.outermost().collect();
        let entry = |at: usize| {
            let cause = self.causes[at].clone()?;
            let member = &self.members[at];
            (outermost.contains(&at) || matches!(cause, Cause::Error(_))).then(|| SetAside {
                name: member.title.clone(),
                place: member.place(),
                extent: member.extent,
                is_method: member.function().is_some_and(|function| function.kind == FunctionKind::Def),
                cause,
            })
        };
        (0..self.members.len()).filter_map(entry).collect()
    }

    /// What the typed tree of the remainder does not show.
    pub fn untyped(&self) -> Untyped {
        let mut untyped = Untyped::default();
        let mut parents: Vec<(&str, &str)> = Vec::new();
        let mut names: Vec<(&str, &str)> = Vec::new();
        for at in self.outermost() {
            let member = &self.members[at];
            let title = member.title.as_str();
            if self.states[at] == State::Emptied || self.is_part_of_construction(at) {
                untyped.stubs.push((member.place(), title.to_string(), member.function().is_some()));
            }
            for part in &self.members[at..member.inner.end] {
                parents.extend(part.header.parents.iter().chain(&part.body.parents).map(|name| (*name, title)));
                names.extend(part.names().map(|name| (name, title)));
                if part.name().is_some_and(|name| JVM_METHODS.contains(&name.text.as_str())) {
                    untyped.overrides_jvm_method = Some(title.to_string());
                }
            }
            for text in self.unreadable.iter().filter(|text| text.mark.is_some_and(|it| member.extent.contains(it))) {
                parents.extend(text.parents.iter().map(|name| (name.as_str(), title)));
                names.extend(text.names.iter().map(|name| (name.as_str(), title)));
                if text.defined.iter().any(|name| JVM_METHODS.contains(&name.as_str())) {
                    untyped.overrides_jvm_method = Some(title.to_string());
                }
            }
        }
        for stray in self.strays {
            parents.extend(stray.parents.iter().map(|name| (name.as_str(), stray.title.as_str())));
            names.extend(stray.names.iter().map(|name| (name.as_str(), stray.title.as_str())));
            if stray.names.iter().any(|name| JVM_METHODS.contains(&name.as_str())) {
                untyped.overrides_jvm_method = Some(stray.title.clone());
            }
        }
        if let Some(&(_, title)) = names.first() {
            let implicits = self.members.iter().filter(|it| it.is_implicit()).filter_map(Member::name);
            let unnamed = UNNAMED_METHODS.into_iter().chain(SUGAR_METHODS).chain(implicits.map(|it| it.text.as_str()));
            names.extend(unnamed.map(|name| (name, title)));
        }
        untyped.parents = self.with_synonyms(parents);
        untyped.names = self.with_synonyms(names);
        untyped.lost_methods = self.lost_methods().map(|(class, name)| (class, name.to_string())).collect();
        untyped
    }

    /// The stems of the names and of all that they may stand for, each with the first definition that has it.
    fn with_synonyms<'n>(&'n self, mut pending: Vec<(&'n str, &'n str)>) -> FxHashMap<String, String> {
        let synonyms: Vec<&(&str, &str)> =
            self.members.iter().flat_map(|it| it.header.synonyms.iter().chain(&it.body.synonyms)).collect();
        let mut found = FxHashMap::default();
        pending.reverse();
        while let Some((name, holder)) = pending.pop() {
            if !found.contains_key(stem(name)) {
                found.insert(stem(name).to_string(), holder.to_string());
                pending.extend(synonyms.iter().filter(|(new, _)| *new == name).map(|(_, old)| (*old, holder)));
            }
        }
        found
    }
}
