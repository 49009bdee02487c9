//! Type parameters that a class does not pass on to the root of its hierarchy.
//!
//! A value of the root's type cannot tell what they are, so the class is written for their bounds, as on the JVM.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class};
use ferritic_frontend::tree::{ClassId, Program, Type, TypeParamId};

use crate::copy::Copy;
use crate::hierarchy::Hierarchies;
use ferritic_frontend::tree::walk::nested_types;

pub fn erased(program: &Program, hierarchies: &Hierarchies, class: ClassId) -> Vec<TypeParamId> {
    let passed = Type::Tuple(hierarchies.args_as(class, &hierarchies.own_args(class), hierarchies.root(class)));
    let is_erased = |param: &TypeParamId| nested_types(&passed).all(|part| *part != Type::Param(*param));
    program[class].type_params.iter().copied().filter(is_erased).collect()
}

/// A local class has the type parameters of the definitions around it. It gets its own for those that it erases.
pub fn own_parameters(mut program: Program) -> Program {
    let hierarchies = Hierarchies::of(&program);
    let classes: Vec<_> = program.classes().map(|(id, _)| (id, erased(&program, &hierarchies, id))).collect();
    for (id, params) in classes.into_iter().filter(|(_, params)| !params.is_empty()) {
        let (mut class, mut args) = (program[id].clone(), Vec::new());
        for param in class.type_params.iter_mut().filter(|param| params.contains(param)) {
            program.type_params.push(program[*param].clone());
            *param = TypeParamId(program.type_params.len() as u32 - 1);
            args.push(Type::Param(*param));
        }
        let mut copy = Copy { params, args, ..Copy::plain(&mut program) };
        walk_class(&mut copy, &mut class);
        class.members.iter().for_each(|member| copy.local_function(*member));
        program.classes[id.0 as usize] = Some(class);
    }
    program
}
