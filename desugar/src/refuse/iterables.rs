//! Refuses the uses of an `Iterable` for which the list of its elements cannot stand.
//!
//! Two of them with the same elements need not be equal, as a set and a sequence never are. And one that is a mutable
//! collection, an array, an iterator or a view is listed where it is made, which is right only if the library reads it
//! at once.

use ferritic_frontend::tree::walk::{nested_types, roots, subexpressions};
use ferritic_frontend::tree::{Expr, ExprKind as E, LibraryClass, Program, Type};
use rustc_hash::FxHashMap;

use super::comparisons::compared_types;
use crate::action::operands;
use crate::build::is_atom;
use crate::errors::{Errors, Incomparable, JvmMismatch, error_at, unless_errors};
use crate::options::LibraryFiles;
use crate::sequences::{is_a, is_merged, makes_view};

pub fn iterables(program: &Program, library: LibraryFiles) -> Result<(), Errors> {
    if program.classes().all(|(_, class)| class.known != Some(LibraryClass::IterableOnce)) {
        return Ok(());
    }
    let mut errors = comparisons(program, library);
    // With each, whether nothing runs between it and the library. Only a plain operand can be listed after other code.
    let mut read_at_once = FxHashMap::default();
    for code in roots(program).filter(|root| !library.contain(root.span)).flat_map(|root| subexpressions(program, root))
    {
        let is_last: Option<bool> = read_at_once.get(&std::ptr::from_ref(code)).copied();
        if is_live(program, code) && is_last.is_none() {
            errors.push(error_at(code.span, JvmMismatch::LiveIterable));
        }
        let mut read = Vec::new();
        if let E::Call(call) = &code.kind
            && library.contain(program[call.function].span)
        {
            let params = program[call.function].params.iter().map(|param| Some(&program[*param].ty));
            let declared = call.receiver.iter().map(|_| None).chain(params);
            for (at, (operand, declared)) in operands(call).zip(declared).enumerate() {
                if let (E::Lambda(_, body), Some(Type::Function(_, result))) = (&operand.kind, declared) {
                    read.extend(is_merged(program, result).then_some((&**body, true)));
                } else if declared.is_none_or(|ty| is_merged(program, ty)) {
                    read.push((operand, operands(call).skip(at + 1).all(is_atom)));
                }
            }
        } else if let Some(is_last) = is_last
            && (is_last || matches!(code.kind, E::Upcast(_)))
        {
            read.extend(results(code).into_iter().map(|part| (part, is_last)));
        }
        read_at_once.extend(read.into_iter().map(|(part, is_last)| (std::ptr::from_ref(part), is_last)));
    }
    unless_errors(errors, ())
}

/// Whether it makes an `Iterable` that follows something that can change.
fn is_live(program: &Program, code: &Expr) -> bool {
    let changing = [LibraryClass::MutableCollection, LibraryClass::Iterator];
    makes_view(program, code)
        || matches!(&code.kind, E::Upcast(inner)
            if is_merged(program, &code.ty) && changing.iter().any(|known| is_a(program, &inner.ty, *known)))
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
