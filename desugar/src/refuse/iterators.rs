//! Refuses the uses of an `Iterator` in which its laziness would show.
//!
//! The library's iterator holds the elements that are left, and a method such as `map` works them all out at once and
//! leaves the receiver as it was. That is what the JVM computes too if nothing looks at the receiver again, and if the
//! function, or the other collection, gives the same answers at any time.

use ferritic_frontend::tree::walk::{children, roots, subexpressions};
use ferritic_frontend::tree::{Expr, ExprKind as E, LibraryClass, Owner, Program, Statement, Type, VariableId};

use crate::action::unwrapped;
use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::options::LibraryFiles;
use crate::sequences::is_a;
use crate::state::mutability::Mutability;

/// The methods that leave an iterator in a known state.
const STEPS: [&str; 5] = ["hasNext", "isEmpty", "next", "nextOption", "nonEmpty"];

pub fn iterators(program: &Program, library: LibraryFiles) -> Result<(), Errors> {
    if program.classes().all(|(_, class)| class.known != Some(LibraryClass::Iterator)) {
        return Ok(());
    }
    let check = Check { program, library, mutability: Mutability::of(program) };
    let mut errors = Vec::new();
    for root in roots(program).filter(|root| !library.contain(root.span)) {
        for code in subexpressions(program, root) {
            let E::Call(call) = &code.kind else { continue };
            let (function, Some(receiver)) = (&program[call.function], call.receiver.as_deref()) else { continue };
            if !check.is_iterator(&receiver.ty) || STEPS.contains(&function.name.as_str()) {
                continue;
            }
            if !check.is_new(receiver) && !check.is_only_use(receiver, root) {
                errors.push(error_at(receiver.span, JvmMismatch::SharedIterator));
            }
            for arg in call.args.iter().filter(|_| check.is_iterator(&code.ty)) {
                if matches!(arg.ty, Type::Function(..)) {
                    if !matches!(unwrapped(arg).kind, E::Lambda(..)) || !check.is_timeless(arg) {
                        errors.push(error_at(arg.span, JvmMismatch::LazyFunction));
                    }
                } else if check.is_list(&arg.ty) && function.name != "scanLeft" && !check.is_timeless_list(arg, root) {
                    errors.push(error_at(arg.span, JvmMismatch::LazyOperand));
                }
            }
        }
    }
    unless_errors(errors, ())
}

struct Check<'p> {
    program: &'p Program,
    library: LibraryFiles<'p>,
    mutability: Mutability,
}

impl Check<'_> {
    fn is_iterator(&self, ty: &Type) -> bool {
        is_a(self.program, ty, LibraryClass::Iterator)
    }

    /// Whether the library has just made it.
    fn is_new(&self, iterator: &Expr) -> bool {
        let E::Call(call) = &unwrapped(iterator).kind else { return false };
        let function = &self.program[call.function];
        self.library.contain(function.span) && self.is_iterator(&function.result)
    }

    /// Whether it reads a `val` that holds a new iterator, and that is read nowhere else and at most once.
    fn is_only_use(&self, iterator: &Expr, root: &Expr) -> bool {
        let E::Variable(variable) = unwrapped(iterator).kind else { return false };
        let is_read = |part: &&Expr| matches!(part.kind, E::Variable(other) if other == variable);
        let defines = |statement: &Statement| matches!(statement, Statement::Let(defined, value) if *defined == variable && self.is_new(value));
        let mut parts = subexpressions(self.program, root);
        let block = parts.find(|part| matches!(&part.kind, E::Block(statements, _) if statements.iter().any(defines)));
        block.is_some_and(|block| {
            subexpressions(self.program, block).filter(is_read).count() == 1 && self.reads_once(block, variable)
        })
    }

    /// Whether the code reads the variable outside all loops and functions.
    fn reads_once(&self, code: &Expr, variable: VariableId) -> bool {
        if let E::Block(statements, result) = &code.kind {
            let values = statements.iter().filter_map(|statement| match statement {
                Statement::Let(_, value) | Statement::Destructure(_, value) | Statement::Expr(value) => Some(value),
                Statement::Function(_) => None,
            });
            return values.chain([&**result]).any(|part| self.reads_once(part, variable));
        }
        matches!(code.kind, E::Variable(other) if other == variable)
            || !matches!(code.kind, E::Lambda(..) | E::While { .. })
                && children(self.program, code).into_iter().any(|part| self.reads_once(part, variable))
    }

    fn is_list(&self, ty: &Type) -> bool {
        is_a(self.program, ty, LibraryClass::List) || is_a(self.program, ty, LibraryClass::Seq)
    }

    /// An iterator that nothing else uses cannot change before it is read.
    fn is_timeless_list(&self, list: &Expr, root: &Expr) -> bool {
        self.is_timeless(list)
            || matches!(&unwrapped(list).kind, E::Call(call) if call.args.is_empty()
                && call.receiver.as_deref().is_some_and(|receiver| self.is_only_use(receiver, root)))
    }

    /// Whether the code reaches no state from outside, and does not return. A local function is followed to its code.
    fn is_timeless(&self, whole: &Expr) -> bool {
        let (mut pending, mut followed) = (vec![whole], Vec::new());
        while let Some(code) = pending.pop() {
            for part in subexpressions(self.program, code) {
                let is_outer = |variable: VariableId| !code.span.contains(self.program[variable].span);
                let may_change = self.mutability.mentions_state(&part.ty) || matches!(part.ty, Type::Function(..));
                if matches!(part.kind, E::Return(_)) && std::ptr::eq(code, whole)
                    || matches!(part.kind, E::This) && self.mutability.mentions_state(&part.ty)
                    || matches!(part.kind, E::Variable(it) if is_outer(it) && (may_change || self.program[it].mutable))
                {
                    return false;
                }
                if let E::Call(call) = &part.kind
                    && self.program[call.function].owner == Owner::Local
                    && !followed.contains(&call.function)
                {
                    followed.push(call.function);
                    pending.extend(&self.program[call.function].body);
                }
            }
        }
        true
    }
}
