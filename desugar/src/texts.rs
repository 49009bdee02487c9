//! Finds the uses of `toString` whose text may show an address, and so is not a function of the value.
//!
//! Two instances of a plain class with equal fields are equal in the core, but the JVM prints them differently. Each such
//! use gets a copy of the library's `textOf` that is not `@pure`, whose calls `occasions` keeps apart. A text that is
//! only printed needs none of this.
//!
//! The same goes for a text that the program's own `toString` makes from an address, input or the clock. A `hashCode`
//! of that kind would make a set lose its members, so it is refused.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function};
use ferritic_frontend::tree::walk::{children, nested_types, preorder, roots, subexpressions};
use ferritic_frontend::tree::{
    Annotation, Annotations, ClassId, ClassKind, Expr, ExprKind as E, Function, FunctionId, LibraryClass,
    LibraryFunction, Operator, Program, Type,
};
use rustc_hash::FxHashSet;

use crate::action::Action;
use crate::build;
use crate::construction::{Constructions, may_run_unasked};
use crate::erasure::erased_params;
use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::hierarchy::{Hierarchies, inherited_members};
use crate::occasions::looks_outside;
use crate::options::LibraryFiles;

pub fn separate_addresses(
    program: Program,
    hashing_methods: &[FunctionId],
    library: LibraryFiles,
) -> Result<Program, Errors> {
    let text_of = program.functions().find(|(_, it)| it.known == Some(LibraryFunction::TextOf)).map(|(id, _)| id);
    if text_of.is_none() && hashing_methods.is_empty() {
        return Ok(program);
    }
    let hierarchies = Hierarchies::of(&program);
    let addresses = Addresses::of(&program, &hierarchies, library);
    let unstable = hashing_methods.iter().filter(|id| addresses.varying_methods.contains(id)).map(|id| &program[*id]);
    let refusal = |it: &Function| error_at(it.name_span, JvmMismatch::UnaskedVarying { method: it.name.clone() });
    unless_errors(unstable.map(refusal).collect(), ())?;
    let Some(text_of) = text_of else { return Ok(program) };

    let mut output = program.clone();
    let varying = add_impure_copy(&mut output, text_of);
    let mut redirect = Redirect { addresses, text_of, varying };
    for function in output.functions.iter_mut().flatten().filter(|function| !library.contain(function.span)) {
        walk_function(&mut redirect, function);
    }
    for class in output.classes.iter_mut().flatten().filter(|class| !library.contain(class.span)) {
        walk_class(&mut redirect, class);
    }
    Ok(output)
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
    library: LibraryFiles<'p>,
    /// Whether the program lets such a value stand for a type parameter anywhere.
    are_behind_parameters: bool,
    /// Whether it has such a value at all. Variance, overriding and patterns can each make an `Any` of one unseen.
    are_behind_any: bool,
    /// The methods that the JVM may call unasked, and whose result may depend on more than the value.
    varying_methods: Vec<FunctionId>,
}

impl<'p> Addresses<'p> {
    /// Each finding may lead to more, so this repeats until nothing is new.
    fn of(program: &'p Program, hierarchies: &'p Hierarchies<'p>, library: LibraryFiles<'p>) -> Addresses<'p> {
        let constructions = Constructions::of(program);
        let (are_behind_parameters, are_behind_any, varying_methods) = Default::default();
        let mut known =
            Addresses { program, hierarchies, library, are_behind_parameters, are_behind_any, varying_methods };
        let findings = |it: &Addresses| (it.are_behind_parameters, it.are_behind_any, it.varying_methods.len());
        loop {
            let before = findings(&known);
            known.are_behind_any = known.are_behind_any || known.are_in_users_code();
            known.are_behind_parameters = known.are_behind_parameters || known.get_behind_parameters();
            let methods = program.functions().filter(|(_, it)| may_run_unasked(&it.name)).map(|(id, _)| id);
            known.varying_methods = methods.filter(|method| known.may_vary(*method, &constructions)).collect();
            if findings(&known) == before {
                return known;
            }
        }
    }

    fn show_in(&self, ty: &Type) -> bool {
        let (program, hierarchies) = (self.program, self.hierarchies);
        let cases = hierarchies.held_by(ty).into_iter().flat_map(|leader| hierarchies.cases(leader));
        let classes: Vec<ClassId> = cases.filter(|case| !case.unknown).map(|case| case.class).collect();
        let held = hierarchies.types_held_by(ty);
        let is_open = || {
            nested_types(ty).any(|part| matches!(part, Type::Param(_)))
                || classes.iter().any(|class| !erased_params(program, hierarchies, *class).is_empty())
        };
        classes.iter().any(|class| self.prints_its_address(*class))
            || held.iter().any(|part| matches!(part, Type::Function(..) | Type::Foreign(_)))
            || self.are_behind_any && held.contains(&&Type::Any)
            || self.are_behind_parameters && is_open()
    }

    fn prints_its_address(&self, id: ClassId) -> bool {
        let program = self.program;
        let class = &program[id];
        if let Some(collection) = class.collection() {
            return collection.is_mutable();
        }
        // These print what the core does not have: a class of the JVM, an order, or an exception's message.
        let prints_more = |ancestor: &ClassId| {
            use LibraryClass::{ClassTag, Map, Seq, Set, Throwable};
            matches!(program[*ancestor].known, Some(ClassTag | Map | Seq | Set | Throwable))
        };
        // An object that is made only once always has the same address.
        !class.case && (class.kind != ClassKind::Object || class.is_nested)
            || class.linearization.iter().any(prints_more)
            || inherited_members(program, id).any(|(member, _)| self.varying_methods.contains(&member))
    }

    /// Whether the method may reach input, the clock or a text that shows an address.
    fn may_vary(&self, method: FunctionId, constructions: &Constructions<'p>) -> bool {
        let program = self.program;
        let mut seen = FxHashSet::default();
        let mut pending: Vec<&Expr> = program[method].body.iter().collect();
        while let Some(code) = pending.pop() {
            if !seen.insert(std::ptr::from_ref(code)) {
                continue;
            }
            for node in subexpressions(program, code).filter(|node| !node.is_ghost) {
                if let E::Field(_, class, field) = node.kind {
                    pending.extend(constructions.arguments_for(class, field));
                }
                let E::Call(call) = &node.kind else { continue };
                let callee = &program[call.function];
                let is_users_text = callee.known == Some(LibraryFunction::TextOf) && !self.library.contain(node.span);
                if looks_outside(callee, self.library) || is_users_text && self.show_in(&call.args[0].ty) {
                    return true;
                }
                pending.extend(constructions.callees(call).filter_map(|callee| program[callee].body.as_ref()));
            }
        }
        false
    }

    fn users_code(&self) -> impl Iterator<Item = &'p Expr> {
        roots(self.program).filter(|root| !self.library.contain(root.span))
    }

    /// A lambda that is written as an argument does not count, as it is a value only to the callee.
    fn are_in_users_code(&self) -> bool {
        let values_in = |node: &'p Expr| {
            let mut parts = children(self.program, node);
            for part in parts.iter_mut().filter(|_| matches!(node.kind, E::Call(_))) {
                if let E::Lambda(_, body) = &part.kind {
                    *part = body;
                }
            }
            parts
        };
        let mut seen = FxHashSet::default();
        let mut nodes = self.users_code().flat_map(|root| preorder(root, values_in));
        nodes.any(|node| seen.insert(&node.ty) && self.show_in(&node.ty))
    }

    /// The library's own generic code makes a text only to print it, so what is given to that does not count.
    fn get_behind_parameters(&self) -> bool {
        let library = self.library;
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
        };
        let mut passed_to_parents =
            program.classes().flat_map(|(_, class)| &class.parents).flat_map(|it| &it.type_args);
        passed_to_parents.any(|ty| self.show_in(ty))
            || self.users_code().flat_map(|root| subexpressions(program, root)).any(hides_one)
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
