//! Finds the uses of `toString` whose text may show an address, and so is not a function of the value.
//!
//! Two instances of a plain class with equal fields are equal in the core, but the JVM prints them differently. Each such
//! use gets a copy of the library's `textOf` that is not `@pure`, whose calls `occasions` keeps apart. A text that is
//! only printed needs none of this.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function};
use ferritic_frontend::tree::walk::{nested_types, roots, subexpressions};
use ferritic_frontend::tree::{
    Annotation, Annotations, ClassId, ClassKind, Expr, ExprKind as E, Function, FunctionId, LibraryFunction, Operator,
    Program, Type,
};

use crate::action::Action;
use crate::build;
use crate::erasure::erased_params;
use crate::hierarchy::Hierarchies;
use crate::options::LibraryFiles;

pub fn separate_addresses(program: Program, library: LibraryFiles) -> Program {
    let Some((text_of, _)) = program.functions().find(|(_, function)| function.known == Some(LibraryFunction::TextOf))
    else {
        return program;
    };
    let hierarchies = Hierarchies::of(&program);
    let mut addresses = Addresses { program: &program, hierarchies: &hierarchies, are_behind_open_types: false };
    addresses.are_behind_open_types = addresses.get_behind_open_types(library);

    let mut output = program.clone();
    let varying = add_impure_copy(&mut output, text_of);
    let mut redirect = Redirect { addresses, text_of, varying };
    for function in output.functions.iter_mut().flatten().filter(|function| !library.contain(function.span)) {
        walk_function(&mut redirect, function);
    }
    for class in output.classes.iter_mut().flatten().filter(|class| !library.contain(class.span)) {
        walk_class(&mut redirect, class);
    }
    output
}

/// The copy still writes to no argument.
fn add_impure_copy(program: &mut Program, original: FunctionId) -> FunctionId {
    let mut copy = Function { annotations: Annotations::default(), ..program[original].clone() };
    copy.annotations.add(Annotation::Extern);
    copy.qualified_name = "toString".into();
    for param in &mut copy.params {
        let mut read_only = program[*param].clone();
        read_only.annotations.add(Annotation::Pure);
        *param = build::add_variable(program, read_only);
    }
    build::add_function(program, copy)
}

/// Tells the types whose values may show an address.
struct Addresses<'p> {
    program: &'p Program,
    hierarchies: &'p Hierarchies<'p>,
    /// Whether the program lets such a value stand for a type parameter, or for `Any`, anywhere.
    are_behind_open_types: bool,
}

impl Addresses<'_> {
    fn show_in(&self, ty: &Type) -> bool {
        let (program, hierarchies) = (self.program, self.hierarchies);
        let cases = hierarchies.held_by(ty).into_iter().flat_map(|leader| hierarchies.cases(leader));
        let classes: Vec<ClassId> = cases.filter(|case| !case.unknown).map(|case| case.class).collect();
        let held = hierarchies.types_held_by(ty);
        let is_open = || {
            held.contains(&&Type::Any)
                || nested_types(ty).any(|part| matches!(part, Type::Param(_)))
                || classes.iter().any(|class| !erased_params(program, hierarchies, *class).is_empty())
        };
        classes.iter().any(|class| self.prints_its_address(*class))
            || held.iter().any(|part| matches!(part, Type::Function(..) | Type::Foreign(_)))
            || self.are_behind_open_types && is_open()
    }

    /// An object does too, but always the same one.
    fn prints_its_address(&self, class: ClassId) -> bool {
        let class = &self.program[class];
        match class.collection() {
            Some(collection) => collection.is_mutable(),
            None => !class.case && class.kind != ClassKind::Object,
        }
    }

    /// The library's own generic code makes a text only to print it, so what is given to that does not count.
    fn get_behind_open_types(&self, library: LibraryFiles) -> bool {
        let program = self.program;
        let overridden: Vec<FunctionId> = program.functions().flat_map(|(_, it)| &it.overrides).copied().collect();
        let hides_one = |expr: &Expr| {
            let type_args = match Action::of(expr) {
                Action::Calls(call) => {
                    let is_users = !library.contain(program[call.function].span) || overridden.contains(&call.function);
                    if is_users { &call.type_args[..] } else { &[] }
                }
                Action::Builds(class, args) if !library.contain(program[class].span) => args,
                Action::Builds(..) | Action::Applies(_) | Action::Assigns(_) | Action::Jumps | Action::Computes => &[],
            };
            type_args.iter().any(|ty| self.show_in(ty))
                || matches!(&expr.kind, E::Upcast(inner)
                    if nested_types(&expr.ty).any(|part| *part == Type::Any) && self.show_in(&inner.ty))
        };
        let mut passed_to_parents =
            program.classes().flat_map(|(_, class)| &class.parents).flat_map(|it| &it.type_args);
        let users_code = roots(program).filter(|root| !library.contain(root.span));
        passed_to_parents.any(|ty| self.show_in(ty))
            || users_code.flat_map(|root| subexpressions(program, root)).any(hides_one)
    }
}

struct Redirect<'p> {
    addresses: Addresses<'p>,
    text_of: FunctionId,
    varying: FunctionId,
}

impl Redirect<'_> {
    /// Visits a value that goes to the console and nowhere else.
    fn printed(&mut self, expr: &mut Expr) {
        if let E::Operator(Operator::Add, parts) = &mut expr.kind {
            parts.iter_mut().for_each(|part| self.printed(part));
        } else if let E::Upcast(inner) = &mut expr.kind {
            self.printed(inner);
        } else if let E::Call(call) = &mut expr.kind
            && call.function == self.text_of
        {
            self.printed(&mut call.args[0]);
        } else {
            self.expr(expr);
        }
    }

    fn prints(&self, function: FunctionId) -> bool {
        use LibraryFunction::{LangPrint, Print, Println, StdOutPrint, StdOutPrintln};
        matches!(
            self.addresses.program[function].known,
            Some(Print | Println | LangPrint | StdOutPrint | StdOutPrintln)
        )
    }
}

impl Rewriter for Redirect<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        let E::Call(call) = &mut expr.kind else { return walk_expr(self, expr) };
        if self.prints(call.function) {
            return call.args.iter_mut().for_each(|arg| self.printed(arg));
        }
        if call.function == self.text_of && self.addresses.show_in(&call.args[0].ty) {
            call.function = self.varying;
        }
        walk_expr(self, expr);
    }
}
