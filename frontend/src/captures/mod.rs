//! Gives each local or inner class a leading field for everything that it uses from around it.
//!
//! In `def f(n: Int) = new Counter { def start = n }`, the anonymous class gets a field `n`, `start` reads that field,
//! and the `new` passes `n`. After this pass the code of a class mentions nothing from outside it, so desugaring can
//! treat every class as a top-level one.
//!
//! `survey` finds what each class uses, `facts` carries over what is known about those values, and `close` rewrites
//! the code.

mod close;
mod facts;
mod survey;
mod units;

use ferritic_source::{Located, Span};
use survey::{Capture, Captures, Survey};
use units::CodeUnit;

use crate::error::{DefinitionError, Error, Unsupported, located};
use crate::tree::{ClassId, Owner, Program};

/// Changes the program, which is of no further use if there are errors.
pub fn close_local_classes(program: &mut Program) -> Vec<Located<Error>> {
    let classes: Vec<ClassId> = program.classes().map(|(id, _)| id).collect();
    // The facts may mention further variables, so they are added before the captures are settled.
    for &class in &classes {
        let variables = Survey::of(program, CodeUnit::Class(class)).free_variables();
        if !variables.is_empty() {
            facts::add_known_facts(program, class, variables);
        }
    }
    let mut errors = Vec::new();
    let captures = find_captures(program, &classes, &mut errors);
    if captures.is_empty() {
        return errors;
    }

    let statics = program.functions().filter(|(_, function)| matches!(function.owner, Owner::Static { .. }));
    let mut units: Vec<CodeUnit> = statics.map(|(id, _)| CodeUnit::Function(id)).collect();
    // A function outside any class has no field in which to get a value that it lacks.
    for &unit in &units {
        if let Some(&(_, span)) = Survey::of(program, unit).free(&captures).first() {
            errors.push(located(span, DefinitionError::InstantiatedOutsideOwner));
        }
    }
    if errors.is_empty() {
        errors = foreign_instances(program, &classes, &captures);
    }
    if errors.is_empty() {
        units.extend(classes.into_iter().map(CodeUnit::Class));
        close::close_units(program, &captures, &units);
    }
    errors
}

/// A class is given the captures that are at hand where it is built. They are its own only inside the class that it
/// takes them from, and under no other prefix than the `this` of that class.
fn foreign_instances(program: &mut Program, classes: &[ClassId], captures: &Captures) -> Vec<Located<Error>> {
    let mut foreign = program.foreign_prefixes.clone();
    foreign.retain(|(class, _)| captures.contains_key(class));
    foreign.dedup_by_key(|(_, span)| *span);
    let unchecked = if foreign.is_empty() { classes } else { &[] };
    for &class in unchecked.iter().filter(|class| captures.contains_key(class)) {
        for (built, span) in Survey::of(program, CodeUnit::Class(class)).built() {
            let is_out_of_reach = |capture: &Capture| matches!(*capture, Capture::This(outer) if !program[outer].span.contains(program[class].span));
            if captures.get(&built).is_some_and(|needed| needed.iter().any(is_out_of_reach)) {
                foreign.push((built, span));
            }
        }
    }
    let refusal = |(class, span): (ClassId, Span)| {
        located(span, Unsupported::ForeignPrefix { class: program[class].name.clone() })
    };
    foreign.into_iter().map(refusal).collect()
}

/// A class that builds another must supply that one's captures too, so this repeats until nothing is added.
fn find_captures(program: &mut Program, classes: &[ClassId], errors: &mut Vec<Located<Error>>) -> Captures {
    let surveys: Vec<Survey> = classes.iter().map(|&class| Survey::of(program, CodeUnit::Class(class))).collect();
    let mut captures = Captures::default();
    let mut changed = true;
    while changed {
        changed = false;
        for (&class, survey) in classes.iter().zip(&surveys) {
            for (capture, span) in survey.free(&captures) {
                let known = captures.entry(class).or_default();
                if !known.contains(&capture) {
                    known.push(capture);
                    errors.extend(refusal(program, capture).map(|problem| located(span, problem)));
                    changed = true;
                }
            }
        }
    }
    captures
}

/// A field is a copy with one type, so it can stand neither for a `var` nor for a generic function.
fn refusal(program: &Program, capture: Capture) -> Option<DefinitionError> {
    match capture {
        Capture::Variable(variable) if program[variable].mutable => {
            Some(DefinitionError::CapturedVar { name: program[variable].name.clone() })
        }
        Capture::Function(function) if !program[function].type_params.is_empty() => {
            Some(DefinitionError::CapturedGenericFunction { name: program[function].name.clone() })
        }
        Capture::Variable(_) | Capture::This(_) | Capture::Function(_) => None,
    }
}
