//! Takes broken definitions out of a typed tree, with all that stands on them.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use ferritic_source::{Sources, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::by_name::JVM_METHODS;
use super::dependencies::{Dependencies, Part};
use super::mentions::stem;
use super::{Cause, SetAside};
use crate::tree::walk::nested_types;
use crate::tree::{
    Annotation, Class, ClassId, ClassKind, Collection, Exported, FunctionId, FunctionKind, Owner, Program, Type,
    TypeParamId, VariableId,
};

/// What is known of the code that was taken out before typing. A name comes with a definition that has it.
#[derive(Debug, Default)]
pub struct Untyped {
    /// What stands in the tree for broken code: its place, its name, and whether it is a function or a statement.
    pub stubs: Vec<(Span, String, bool)>,
    /// The stems of the names that it uses.
    pub names: FxHashMap<String, String>,
    /// The names of the classes that it extends.
    pub parents: FxHashMap<String, String>,
    /// The span of a class, and the name of a member that it has lost.
    pub lost_methods: Vec<(Span, String)>,
    /// A definition that may have an `equals`, a `hashCode` or a `toString` of its own.
    pub overrides_jvm_method: Option<String>,
}

/// Removes the stubs, whatever holds an error, and their dependents. Lists all but the stubs, or gives `None` and
/// changes nothing if an error lies in no definition of the user's.
pub fn prune(program: &mut Program, sources: &Sources, untyped: &Untyped, errors: &[Span]) -> Option<Vec<SetAside>> {
    let mut search = Search {
        program,
        sources,
        dependencies: Dependencies::of(program),
        gone: FxHashMap::default(),
        pending: VecDeque::new(),
        listed: Vec::new(),
    };
    for &error in errors {
        let holders = search.holders(error);
        if holders.is_empty() {
            return None;
        }
        holders.into_iter().for_each(|part| search.take_out(part, Cause::Error(error)));
    }
    search.take_out_untyped(untyped);
    search.spread();
    while search.take_out_readers_of_state(untyped) {
        search.spread();
    }
    let is_called = |id: &FunctionId| search.set_aside_caller(Part::Function(*id), untyped).is_some();
    let called: Vec<FunctionId> = program.functions().map(|(id, _)| id).filter(is_called).collect();
    let Search { gone, mut listed, .. } = search;
    let gone: FxHashSet<Part> = gone.into_keys().collect();
    // The members of a class, and the classes in a function, go without saying.
    let wholes = listed.iter().filter(|(_, is_whole)| *is_whole).map(|(entry, _)| entry.extent);
    let stubs = program.functions().filter(|(_, it)| untyped.stubs.iter().any(|(place, ..)| *place == it.name_span));
    let wholes: Vec<Span> = wholes.chain(stubs.map(|(_, function)| function.span)).collect();
    listed.retain(|(entry, _)| {
        let is_inside = |whole: &Span| whole.contains(entry.extent) && *whole != entry.extent;
        matches!(entry.cause, Cause::Error(_)) || !wholes.iter().any(is_inside)
    });
    program.called_from_outside.extend(called);
    remove(program, &gone);
    Some(listed.into_iter().map(|(entry, _)| entry).collect())
}

struct Search<'p> {
    program: &'p Program,
    sources: &'p Sources,
    dependencies: Dependencies,
    /// Each with the name that its dependents give as their cause.
    gone: FxHashMap<Part, String>,
    pending: VecDeque<Part>,
    /// Each with whether all that is inside it goes with it.
    listed: Vec<(SetAside, bool)>,
}

impl Search<'_> {
    /// The smallest of the user's definitions around a place.
    fn holders(&self, place: Span) -> Vec<Part> {
        let functions = self.program.functions().filter(|(_, function)| function.owner != Owner::Local);
        let functions = functions.map(|(id, function)| (Part::Function(id), function.span));
        let classes = self.program.classes().map(|(id, class)| (Part::Class(id), class.span));
        let mut around: Vec<(Part, Span)> = functions.chain(classes).filter(|(_, span)| span.contains(place)).collect();
        let least = around.iter().map(|(_, span)| span.end - span.start).min();
        around.retain(|(_, span)| Some(span.end - span.start) == least && !self.sources.file(span.file).embedded);
        around.into_iter().map(|(part, _)| part).collect()
    }

    fn take_out_untyped(&mut self, untyped: &Untyped) {
        let program = self.program;
        for (place, name, is_function) in &untyped.stubs {
            let functions = program.functions().filter(|(_, function)| function.name_span == *place);
            let parts =
                if *is_function { functions.map(|(id, _)| Part::Function(id)).collect() } else { self.holders(*place) };
            parts.into_iter().for_each(|part| self.mark(part, name.clone()));
        }
        for (id, class) in program.classes() {
            let is_out_of_reach = class.closed && self.sources.file(class.span.file).embedded;
            if let Some(child) = untyped.parents.get(stem(&class.name))
                && class.kind != ClassKind::Object
                && !is_out_of_reach
            {
                self.take_out(Part::Class(id), Cause::MayUse(child.clone()));
            }
            // The lost method may have overridden one of these, or been overridden by it.
            for (owner, name) in &untyped.lost_methods {
                let Some(owner) = class.linearization.iter().find(|base| program[**base].span == *owner) else {
                    continue;
                };
                let cause = Cause::MayUse(format!("{}.{name}", program[*owner].qualified_name));
                let members = class.linearization.iter().filter(|base| *base != owner);
                for &member in members.flat_map(|base| &program[*base].members) {
                    if stem(&program[member].name) == stem(name) {
                        self.take_out(Part::Function(member), cause.clone());
                    }
                }
            }
        }
        if let Some(name) = &untyped.overrides_jvm_method {
            self.mark(Part::Any, name.clone());
        }
    }

    fn mark(&mut self, part: Part, name: String) {
        if let Entry::Vacant(place) = self.gone.entry(part) {
            place.insert(name);
            self.pending.push_back(part);
        }
    }

    fn take_out(&mut self, part: Part, cause: Cause) {
        if self.gone.contains_key(&part) {
            return;
        }
        let name = match (self.entry(part, &cause), cause) {
            (Some(entry), _) => {
                self.listed.push(entry.clone());
                entry.0.name
            }
            (None, Cause::Uses(name) | Cause::MayUse(name)) => name,
            (None, Cause::Error(_)) => unreachable!("what holds an error is listed"),
        };
        self.mark(part, name);
    }

    /// `None` for what the user did not write as a definition, and for what is exported but not in the tree.
    fn entry(&self, part: Part, cause: &Cause) -> Option<(SetAside, bool)> {
        let (name, place, extent, is_method, is_whole, is_made_up) = match part {
            Part::Function(id) => {
                let function = self.program.functions[id.0 as usize].as_ref()?;
                let is_made_up = function.owner == Owner::Local
                    || function.annotations.has(Annotation::Forwarder)
                    || self.sources.text(function.name_span).trim_matches('`') != function.name
                        && !function.name.starts_with("given_");
                let is_method = function.kind == FunctionKind::Def;
                (&function.qualified_name, function.name_span, function.span, is_method, true, is_made_up)
            }
            Part::Class(id) => {
                let class = self.program.classes[id.0 as usize].as_ref()?;
                // The classes inside an object may stay.
                let is_whole = class.kind != ClassKind::Object || !class.members.is_empty();
                let text = self.sources.text(class.span);
                let place = name_in(text, &class.name).map_or(class.span, |at| {
                    let start = class.span.start as usize + at;
                    Span::new(class.span.file, start, start + class.name.len())
                });
                (&class.qualified_name, place, class.span, false, is_whole, false)
            }
            Part::TypeParam(_) | Part::Variable(_) | Part::Initialiser(..) | Part::Any => return None,
        };
        let is_hidden = is_made_up || self.sources.file(extent.file).embedded;
        let entry = SetAside { name: name.clone(), place, extent, is_method, cause: cause.clone() };
        (!is_hidden || matches!(cause, Cause::Error(_))).then_some((entry, is_whole))
    }

    fn spread(&mut self) {
        while let Some(part) = self.pending.pop_front() {
            let cause = Cause::Uses(self.gone[&part].clone());
            for dependent in self.dependencies.dependents(part).to_vec() {
                self.take_out(dependent, cause.clone());
            }
            if let Part::Function(id) = part
                && let Some(function) = &self.program.functions[id.0 as usize]
                && matches!(function.owner, Owner::Class(_))
                && JVM_METHODS.contains(&function.name.as_str())
                && !self.sources.file(function.span.file).embedded
            {
                self.take_out(Part::Any, cause);
            }
        }
    }

    /// Proofs know the contents of a `val` that nothing writes to, and the code that is set aside may be what does.
    /// Tells whether there were any more readers of such a value.
    fn take_out_readers_of_state(&mut self, untyped: &Untyped) -> bool {
        let program = self.program;
        let stateful = stateful_classes(program);
        for (id, value) in program.functions() {
            if matches!(value.kind, FunctionKind::Val | FunctionKind::LazyVal)
                && value.owner != Owner::Local
                && value.body.is_some()
                && may_hold_state(program, &stateful, &value.result)
                && let Some(writer) = self.indirect_set_aside_caller(Part::Function(id), untyped)
            {
                let mut readers = self.dependencies.callers(Part::Function(id)).to_vec();
                readers.retain(|reader| *reader != Part::Function(id));
                readers.into_iter().for_each(|reader| self.take_out(reader, Cause::MayUse(writer.clone())));
            }
        }
        !self.pending.is_empty()
    }

    /// The name of something that is set aside and may call the part.
    fn set_aside_caller(&self, part: Part, untyped: &Untyped) -> Option<String> {
        let by_name =
            if let Part::Function(id) = part { untyped.names.get(stem(&self.program[id].name)) } else { None };
        by_name.or_else(|| self.dependencies.callers(part).iter().find_map(|caller| self.gone.get(caller))).cloned()
    }

    fn indirect_set_aside_caller(&self, part: Part, untyped: &Untyped) -> Option<String> {
        let (mut pending, mut seen) = (vec![part], FxHashSet::default());
        while let Some(part) = pending.pop() {
            if let Some(caller) = self.set_aside_caller(part, untyped) {
                return Some(caller);
            }
            pending.extend(self.dependencies.callers(part).iter().filter(|caller| seen.insert(**caller)));
        }
        None
    }
}

/// The offset of the first whole word in the text that is the name.
fn name_in(text: &str, name: &str) -> Option<usize> {
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    let mut offsets = text.match_indices(name).map(|(at, _)| at);
    offsets.find(|at| !text[..*at].ends_with(is_letter) && !text[at + name.len()..].starts_with(is_letter))
}

fn may_hold_state(program: &Program, stateful: &FxHashSet<ClassId>, ty: &Type) -> bool {
    nested_types(ty).any(|part| match part {
        Type::Class(class, _) => stateful.contains(class),
        Type::Param(param) => program.type_params[param.0 as usize].annotations.has(Annotation::Mutable),
        other => matches!(other, Type::Any | Type::Foreign(_)),
    })
}

/// The classes in whose instances something may be written to, and their ancestors.
fn stateful_classes(program: &Program) -> FxHashSet<ClassId> {
    let mut stateful = FxHashSet::default();
    loop {
        let has_state = |class: &Class| {
            let is_state = |member: &FunctionId| match program[*member].kind {
                FunctionKind::Var => true,
                FunctionKind::Val | FunctionKind::LazyVal => {
                    may_hold_state(program, &stateful, &program[*member].result)
                }
                FunctionKind::Def => false,
            };
            matches!(class.collection(), Some(Collection::Array | Collection::MutableMap))
                || class.annotations.has(Annotation::Mutable)
                || class.fields.iter().any(|field| field.mutable || may_hold_state(program, &stateful, &field.ty))
                || class.members.iter().any(is_state)
        };
        let with_state = program.classes().filter(|(_, it)| it.linearization.iter().any(|it| has_state(&program[*it])));
        let found: FxHashSet<ClassId> = with_state.flat_map(|(_, class)| class.linearization.clone()).collect();
        if found == stateful {
            return stateful;
        }
        stateful = found;
    }
}

fn remove(program: &mut Program, gone: &FxHashSet<Part>) {
    let has_class = |id: ClassId| !gone.contains(&Part::Class(id));
    let has_function = |id: FunctionId| !gone.contains(&Part::Function(id));
    let classes = program.classes().filter(|(id, _)| !has_class(*id));
    // The classes inside an object may stay.
    let classes = classes.flat_map(|(_, class)| match class.kind {
        ClassKind::Object => class.statements.iter().map(|statement| statement.span).collect(),
        _ => vec![class.span],
    });
    let functions = program.functions().filter(|(id, _)| !has_function(*id)).map(|(_, function)| function.span);
    let extents: Vec<Span> = classes.chain(functions).collect();
    for (id, class) in (0..).map(ClassId).zip(&mut program.classes) {
        class.take_if(|_| !has_class(id));
        class.iter_mut().for_each(|class| class.members.retain(|member| has_function(*member)));
    }
    for (id, function) in (0..).map(FunctionId).zip(&mut program.functions) {
        function.take_if(|_| !has_function(id));
    }
    for (id, variable) in (0..).map(VariableId).zip(&mut program.variables) {
        if gone.contains(&Part::Variable(id)) {
            variable.ty = Type::Nothing;
        }
    }
    for (id, param) in (0..).map(TypeParamId).zip(&mut program.type_params) {
        if gone.contains(&Part::TypeParam(id)) {
            (param.lower, param.upper) = (None, None);
        }
    }
    program.exports.retain(|export| match export.target {
        Exported::Function(function) => has_function(function),
        Exported::Class(class) => has_class(class),
    });
    program.super_targets.retain(|it| has_class(it.class) && has_function(it.named) && has_function(it.meant));
    program.parent_objects.retain(|object| has_class(object.child));
    program.foreign_prefixes.retain(|(class, _)| has_class(*class));
    program.written_arguments.retain(|argument| {
        argument.child.map_or_else(|| !extents.iter().any(|extent| extent.contains(argument.span)), has_class)
    });
    program.called_from_outside.retain(|function| has_function(*function));
}
