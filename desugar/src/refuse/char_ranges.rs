//! Refuses to keep a range of characters as a `Seq`.
//!
//! On the JVM its `reverse` throws, since a `Char` cannot be a negative step, and its `tail` and `init` may wrap around.
//! A list cannot stand for that, so such a range may only be compared, or given to a method that reads its elements.

use ferritic_frontend::tree::walk::{nested_types, roots, subexpressions};
use ferritic_frontend::tree::{Expr, ExprKind as E, LibraryClass, Program, Type};
use rustc_hash::FxHashSet;

use crate::action::operands;
use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::options::LibraryFiles;
use crate::sequences::{is_a, is_merged};

/// The methods that give a sequence, and never a range.
const BUILDING: [&str; 12] = [
    "++",
    "++:",
    "+:",
    ":+",
    ":++",
    "appended",
    "appendedAll",
    "concat",
    "prepended",
    "prependedAll",
    "zip",
    "zipWithIndex",
];

pub fn char_ranges(program: &Program, library: LibraryFiles) -> Result<(), Errors> {
    if program.classes().all(|(_, class)| class.known != Some(LibraryClass::AnyRange)) {
        return Ok(());
    }
    let may_be_range = |ty: &Type| is_merged(program, ty) && !is_a(program, ty, LibraryClass::Vector);
    let (mut errors, mut read) = (Vec::new(), FxHashSet::default());
    for code in roots(program).filter(|root| !library.contain(root.span)).flat_map(|root| subexpressions(program, root))
    {
        if let E::Upcast(inner) = &code.kind {
            if read.contains(&std::ptr::from_ref(code)) {
                read.insert(std::ptr::from_ref::<Expr>(inner));
            } else if is_merged(program, &code.ty) && is_char_range(program, &inner.ty) {
                errors.push(error_at(code.span, JvmMismatch::KeptCharRange));
            }
        } else if let E::Operator(_, parts) = &code.kind {
            read.extend(parts.iter().map(std::ptr::from_ref));
        } else if let E::Call(call) = &code.kind
            && let function = &program[call.function]
            && library.contain(function.span)
            && (BUILDING.contains(&function.name.as_str()) || !nested_types(&function.result).any(may_be_range))
        {
            let params = function.params.iter().map(|param| is_merged(program, &program[*param].ty));
            let is_read = call.receiver.iter().map(|_| true).chain(params);
            read.extend(
                operands(call).zip(is_read).filter(|(_, is_read)| *is_read).map(|(it, _)| std::ptr::from_ref(it)),
            );
        }
    }
    unless_errors(errors, ())
}

fn is_char_range(program: &Program, ty: &Type) -> bool {
    is_a(program, ty, LibraryClass::AnyRange)
        && matches!(ty, Type::Class(class, _) if program[*class].parents.iter().any(|it| it.type_args == [Type::Char]))
}
