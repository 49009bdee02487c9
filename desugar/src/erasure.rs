//! Finds the type parameters that a class does not pass on to the root of its hierarchy.
//!
//! Given `case class Box[T](value: T) extends Item`, nothing in the type `Item` says what `T` is. Such a parameter is
//! *erased*. Lowering [hides](crate::gadts) it if it can, and else writes the class for the parameter's bound, or for `Any`.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class};
use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{ClassId, Program, Type, TypeParamId};

use crate::copy::Copier;
use crate::hierarchy::Hierarchies;

pub fn erased_params(program: &Program, hierarchies: &Hierarchies, class: ClassId) -> Vec<TypeParamId> {
    let passed = hierarchies.args_passed_to(class, hierarchies.root(class));
    let is_passed = |param: TypeParamId| passed.iter().flat_map(nested_types).any(|part| *part == Type::Param(param));
    program[class].type_params.iter().copied().filter(|param| !is_passed(*param)).collect()
}

/// Gives each class new type parameters in the place of those that it erases. A local class shares its parameters with
/// the definitions around it, and those must not be erased along with it.
pub fn separate_erased_params(mut program: Program) -> Program {
    let hierarchies = Hierarchies::of(&program);
    let classes: Vec<_> = program.classes().map(|(id, _)| (id, erased_params(&program, &hierarchies, id))).collect();
    for (id, erased) in classes {
        if erased.is_empty() {
            continue;
        }
        let mut class = program[id].clone();
        let mut replacements = Vec::new();
        for param in class.type_params.iter_mut().filter(|param| erased.contains(param)) {
            program.type_params.push(program[*param].clone());
            *param = TypeParamId(program.type_params.len() as u32 - 1);
            replacements.push(Type::Param(*param));
        }
        let mut copier = Copier::new(&mut program).with_types(erased, replacements);
        walk_class(&mut copier, &mut class);
        for member in &class.members {
            copier.local_function(*member);
        }
        program.classes[id.0 as usize] = Some(class);
    }
    program
}
