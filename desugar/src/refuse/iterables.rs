//! Refuses the uses of an `Iterable` for which the list of its elements cannot stand.
//!
//! Two of them with the same elements need not be equal, as a set and a sequence never are. And one that is a mutable
//! collection, or a view of one, is listed where it is made, which is right only if the library reads it at once.

use ferritic_frontend::tree::walk::{nested_types, roots, subexpressions};
use ferritic_frontend::tree::{Expr, ExprKind as E, LibraryClass, Program, Type};
use rustc_hash::FxHashSet;

use super::comparisons::compared_types;
use crate::action::operands;
use crate::errors::{Errors, Incomparable, JvmMismatch, error_at, unless_errors};
use crate::options::LibraryFiles;
use crate::sequences::{is_a, is_merged};

pub fn iterables(program: &Program, library: LibraryFiles) -> Result<(), Errors> {
    if program.classes().all(|(_, class)| class.known != Some(LibraryClass::IterableOnce)) {
        return Ok(());
    }
    let mut errors = comparisons(program, library);
    let mut read_at_once = FxHashSet::default();
    for code in roots(program).filter(|root| !library.contain(root.span)).flat_map(|root| subexpressions(program, root))
    {
        let is_read = read_at_once.contains(&std::ptr::from_ref(code));
        if is_live(program, code) && !is_read {
            errors.push(error_at(code.span, JvmMismatch::LiveIterable));
        }
        let mut read = Vec::new();
        if let E::Call(call) = &code.kind
            && library.contain(program[call.function].span)
        {
            let function = &program[call.function];
            let declared = function.params.iter().map(|param| &program[*param].ty);
            let mut operands = operands(call);
            read.extend(operands.by_ref().take(call.receiver.iter().count()));
            for (operand, declared) in operands.zip(declared) {
                match (&operand.kind, declared) {
                    (E::Lambda(_, body), Type::Function(_, result)) if is_merged(program, result) => read.push(&**body),
                    _ => read.extend(is_merged(program, declared).then_some(operand)),
                }
            }
        } else if is_read {
            read = results(code);
        }
        read_at_once.extend(read.into_iter().map(std::ptr::from_ref));
    }
    unless_errors(errors, ())
}

/// Whether it makes an `Iterable` that follows a mutable collection.
fn is_live(program: &Program, code: &Expr) -> bool {
    let is_mutable = |operand: &Expr| is_a(program, &operand.ty, LibraryClass::MutableCollection);
    if let E::Call(call) = &code.kind {
        let is_view = [LibraryClass::View, LibraryClass::KeyView].iter().any(|view| is_a(program, &code.ty, *view));
        // What `map` gives is new, and only a view takes no argument.
        return is_view && call.args.is_empty() && call.receiver.as_deref().is_some_and(is_mutable);
    }
    matches!(&code.kind, E::Upcast(inner) if is_merged(program, &code.ty) && is_mutable(inner))
}

/// The parts whose value may be that of the whole.
fn results(code: &Expr) -> Vec<&Expr> {
    if let E::Upcast(last) | E::Block(_, last) = &code.kind {
        vec![last]
    } else if let E::If(_, then, otherwise) = &code.kind {
        vec![then, otherwise]
    } else if let E::Match(_, cases) = &code.kind {
        cases.iter().map(|case| &case.body).collect()
    } else {
        Vec::new()
    }
}

/// A class of the user's is taken to hold an `Iterable` if any of them does.
fn comparisons(program: &Program, library: LibraryFiles) -> Errors {
    let is_iterable = |ty: &Type| is_merged(program, ty) && !is_a(program, ty, LibraryClass::Seq);
    let users_classes = program.classes().map(|(_, class)| class).filter(|class| !library.contain(class.span));
    let mut held = users_classes.flat_map(|class| {
        let fields = class.fields.iter().map(|field| &field.ty);
        fields.chain(class.parents.iter().flat_map(|parent| &parent.type_args))
    });
    let is_in_classes = held.any(|ty| nested_types(ty).any(is_iterable));
    let may_be_iterable = |ty: &Type| {
        is_iterable(ty)
            || is_in_classes && matches!(ty, Type::Class(class, _) if !library.contain(program[*class].span))
    };
    let compared = compared_types(program, library).into_iter();
    let refusal = JvmMismatch::Comparison(Incomparable::Collection { class: "Iterable".into() });
    let refused = compared.filter(|(ty, _)| nested_types(ty).any(may_be_iterable));
    refused.map(|(_, site)| error_at(site, refusal.clone())).collect()
}
