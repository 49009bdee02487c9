//! Gives all of Scala's immutable sequences one representation, that of `List`, and unties the other collections.
//!
//! `List(1) == Vector(1)` on the JVM, and the core's equality is structural, so the two must be one value. `Seq`,
//! `Vector`, `Iterable` and the like become `List`, and their methods become its own. A `Range`, a `Set` or an `Option`
//! keeps its class and loses those parents: where it is used as one of them, its `toList` is called, or for a
//! range a method that asks for more.
//!
//! What tells the merged classes apart on the JVM is dealt with before: the typer refuses tests of them, and
//! `refuse::iterables` the comparisons that are not by elements. `texts` learns here that a `List` may print otherwise.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_type};
use ferritic_frontend::tree::walk::{nested_types, operands_mut, roots, subexpressions, substitute, value_mut};
use ferritic_frontend::tree::{
    Call, ClassId, Expr, ExprKind as E, FunctionId, HELD_AS_SEQ, LibraryClass, LibraryFunction, Owner, Program,
    Statement, Type, TypeParamId,
};
use ferritic_source::Span;

use crate::build;
use crate::hierarchy::{class_of, inherited_members};
use crate::options::LibraryFiles;

/// The methods of `Iterable` that build as many elements as they read, or whose code in `List` does not use the length.
const CONSUMING: [&str; 11] =
    ["fold", "max", "min", "mkString", "product", "reduce", "reduceLeft", "sum", "toArray", "toSet", "toVector"];

pub fn is_merged(program: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Class(class, _) if program[*class].known.is_some_and(LibraryClass::is_held_as_list))
}

/// Whether the type's class is the known one, or extends it.
pub fn is_a(program: &Program, ty: &Type, known: LibraryClass) -> bool {
    let Type::Class(class, _) = ty else { return false };
    program[*class].linearization.iter().any(|ancestor| program[*ancestor].known == Some(known))
}

/// Whether the call gives a view of a mutable collection or of an array, which shows the later changes of that.
pub fn makes_view(program: &Program, code: &Expr) -> bool {
    let E::Call(call) = &code.kind else { return false };
    let is_mutable = |operand: &Expr| is_a(program, &operand.ty, LibraryClass::MutableCollection);
    let is_view = [LibraryClass::View, LibraryClass::KeyView].iter().any(|view| is_a(program, &code.ty, *view));
    // What `map` gives is new, and only a view takes no argument.
    is_view && call.args.is_empty() && call.receiver.as_deref().is_some_and(is_mutable)
        || program[call.function].known == Some(LibraryFunction::WrapArray)
}

pub fn merge_into_list(program: &mut Program, library: LibraryFiles) {
    let with = |wanted: fn(LibraryClass) -> bool| -> Vec<ClassId> {
        program.classes().filter(|(_, class)| class.known.is_some_and(wanted)).map(|(id, _)| id).collect()
    };
    let merged = with(LibraryClass::is_held_as_list);
    if merged.is_empty() {
        return;
    }
    let marks = with(|known| matches!(known, LibraryClass::MutableCollection | LibraryClass::AnyRange));
    // With no `List`, nothing has the type of a merged class, which is then only a parent.
    if let [list] = with(|known| known == LibraryClass::List)[..] {
        let has_other_sequences = has_other_sequences(program, library);
        rewrite_code(program, list, &merged);
        move_members(program, list, &merged);
        if has_other_sequences {
            build::class_mut(program, list).known = Some(LibraryClass::Seq);
        }
    }
    for id in marks.iter().copied() {
        let known = program[id].known;
        for class in program.classes.iter_mut().flatten().filter(|class| class.derives_from(id)) {
            class.known = known;
        }
    }
    remove_classes(program, &[merged, marks].concat());
}

/// Whether a value that the core holds as a `List` may be of another class on the JVM.
fn has_other_sequences(program: &Program, library: LibraryFiles) -> bool {
    let is_other = |ty: &Type| {
        is_merged(program, ty)
            && !matches!(ty, Type::Class(class, _) if program[*class].known == Some(LibraryClass::IterableOnce))
    };
    let is_users = |span: Span| !library.contain(span);
    let code = roots(program).filter(|root| is_users(root.span)).flat_map(|root| subexpressions(program, root));
    let code =
        code.filter(|part| !matches!(&part.kind, E::Upcast(list) if is_a(program, &list.ty, LibraryClass::List)));
    let variables = program.variables.iter().filter(|it| is_users(it.span)).map(|it| &it.ty);
    let fields = program.classes().flat_map(|(_, class)| &class.fields).filter(|it| is_users(it.span));
    code.map(|part| &part.ty).chain(variables).chain(fields.map(|it| &it.ty)).flat_map(nested_types).any(is_other)
}

fn rewrite_code(program: &mut Program, list: ClassId, merged: &[ClassId]) {
    let before = program.clone();
    let params = merged.iter().flat_map(|class| &before[*class].type_params).copied().collect();
    let mut merger = Merger { before: &before, output: program, list, params };
    for (id, function) in before.functions() {
        let mut function = function.clone();
        walk_function(&mut merger, &mut function);
        *build::function_mut(merger.output, id) = function;
    }
    for (id, class) in before.classes() {
        let mut class = class.clone();
        walk_class(&mut merger, &mut class);
        *build::class_mut(merger.output, id) = class;
    }
    for (at, variable) in before.variables.iter().enumerate() {
        let mut ty = variable.ty.clone();
        merger.ty(&mut ty);
        merger.output.variables[at].ty = ty;
    }
    for (at, param) in before.type_params.iter().enumerate() {
        let mut param = param.clone();
        param.lower.iter_mut().chain(&mut param.upper).for_each(|bound| merger.ty(bound));
        merger.output.type_params[at] = param;
    }
}

fn move_members(program: &mut Program, list: ClassId, merged: &[ClassId]) {
    for &class in merged {
        let mut members = std::mem::take(&mut build::class_mut(program, class).members);
        let (implemented, declared) = members.iter().partition(|member| program[**member].body.is_some());
        (members, build::class_mut(program, class).members) = (implemented, declared);
        for &member in &members {
            build::function_mut(program, member).owner = Owner::Class(list);
        }
        build::class_mut(program, list).members.extend(members);
    }
}

fn remove_classes(program: &mut Program, removed: &[ClassId]) {
    let members: Vec<FunctionId> = removed.iter().flat_map(|class| &program[*class].members).copied().collect();
    for function in program.functions.iter_mut().flatten() {
        function.overrides.retain(|overridden| !members.contains(overridden));
    }
    for class in program.classes.iter_mut().flatten() {
        class.parents.retain(|parent| !removed.contains(&parent.class));
        class.linearization.retain(|ancestor| !removed.contains(ancestor));
    }
    members.into_iter().for_each(|member| program.functions[member.0 as usize] = None);
    removed.iter().for_each(|class| program.classes[class.0 as usize] = None);
}

struct Merger<'p> {
    before: &'p Program,
    output: &'p mut Program,
    list: ClassId,
    /// Those of the merged classes.
    params: Vec<TypeParamId>,
}

impl Merger<'_> {
    /// Whether it is an upcast that has to call `toList`.
    fn lists(&self, code: &Expr) -> bool {
        matches!(&code.kind, E::Upcast(inner) if is_merged(self.before, &code.ty)
            && is_a(self.before, &inner.ty, LibraryClass::IterableOnce)
            && !is_merged(self.before, &inner.ty)
            && !is_a(self.before, &inner.ty, LibraryClass::List))
    }

    fn to_list(&self, collection: Expr, is_held: bool) -> Expr {
        let before = self.before;
        let Type::Class(class, args) = &collection.ty else { unreachable!("a collection has a class") };
        let is_declaration = |id: &FunctionId| before[*id].known == Some(LibraryFunction::ToList);
        let (id, method) = inherited_members(before, *class)
            .find(|(_, member)| is_held && member.name == HELD_AS_SEQ)
            .or_else(|| {
                inherited_members(before, *class).find(|(_, member)| member.overrides.iter().any(is_declaration))
            })
            .expect("each collection lists its elements");
        let owner = class_of(method).expect("it is a method");
        // Only a case of `Option` inherits the method, and it has the one type argument of its parent.
        let args = if owner == *class {
            args.clone()
        } else {
            let passed = before[*class].parents[0].type_args.iter();
            passed.map(|ty| substitute(ty, &before[*class].type_params, args)).collect()
        };
        let (ty, span) = (substitute(&method.result, &before[owner].type_params, &args), collection.span);
        let receiver = build::upcast(collection, &Type::Class(owner, args));
        build::call(id, Some(receiver), Vec::new(), ty, span)
    }

    /// A range is not held as a `Seq` by a method that only consumes it, and so owes less.
    fn list_consumed_range(&self, code: &mut Expr) {
        if let E::Call(Call { function, receiver: Some(receiver), .. }) = &mut code.kind
            && CONSUMING.contains(&self.before[*function].name.as_str())
            && self.lists(receiver)
            && let E::Upcast(range) = &mut receiver.kind
            && is_a(self.before, &range.ty, LibraryClass::AnyRange)
        {
            **range = Expr { is_ghost: range.is_ghost, ..self.to_list(Expr::clone(range), false) };
        }
    }

    /// The JVM reads a mutable collection only when the callee runs, so all the operands are evaluated before that.
    fn evaluate_operands_first(&mut self, code: &mut Expr) {
        let is_live = |this: &Self, operand: &Expr| {
            matches!(&operand.kind, E::Upcast(inner) if is_a(this.before, &inner.ty, LibraryClass::MutableCollection))
                && this.lists(operand)
                || makes_view(this.before, without_upcasts(operand))
        };
        let mut operands = operands_mut(code);
        let Some(first) = operands.iter().position(|operand| is_live(self, operand)) else { return };
        if operands[first + 1..].iter().all(|operand| build::is_atom(operand)) {
            return;
        }
        let mut statements = Vec::new();
        for operand in operands.iter_mut().filter(|operand| !matches!(operand.kind, E::Lambda(..))) {
            let value = evaluated_part(self.before, operand);
            let mut ty = value.ty.clone();
            self.ty(&mut ty);
            let variable = build::add_temporary(self.output, "operand", ty, value.span);
            let read = build::expr(E::Variable(variable), value.ty.clone(), value.span);
            statements.push(Statement::Let(variable, std::mem::replace(value, read)));
        }
        *code = Expr { is_ghost: code.is_ghost, ..build::block(statements, code.clone()) };
        let E::Block(statements, call) = &mut code.kind else { unreachable!("it was just made") };
        statements.iter_mut().filter_map(value_mut).for_each(|value| self.expr(value));
        walk_expr(self, call);
        self.ty(&mut code.ty);
    }

    /// What is left of a node that only goes between a merged class and its list.
    fn unwrapped(&self, code: &Expr) -> Option<Expr> {
        let before = self.before;
        if let E::Call(Call { function, receiver: Some(receiver), args, .. }) = &code.kind {
            // The abstract methods give the elements of the receiver, or make another collection of some elements.
            let is_abstract = |id: &FunctionId| before[*id].body.is_none();
            let has_list = is_merged(before, &receiver.ty) || is_a(before, &receiver.ty, LibraryClass::List);
            let converts = has_list && before[*function].overrides.iter().chain([function]).any(is_abstract);
            return converts.then(|| args.first().unwrap_or(receiver).clone());
        }
        if let E::New(args) = &code.kind {
            return is_merged(before, &code.ty).then(|| args[0].clone());
        }
        if let E::Field(receiver, ..) = &code.kind {
            return is_merged(before, &receiver.ty).then(|| Expr::clone(receiver));
        }
        None
    }
}

fn without_upcasts(code: &Expr) -> &Expr {
    if let E::Upcast(inner) = &code.kind { without_upcasts(inner) } else { code }
}

/// The part of an operand that the JVM evaluates in its turn. Of a view, that is what it shows.
fn evaluated_part<'e>(program: &Program, operand: &'e mut Expr) -> &'e mut Expr {
    if makes_view(program, operand) {
        operands_mut(operand).pop().expect("a view is of something")
    } else if matches!(operand.kind, E::Upcast(_)) {
        evaluated_part(program, operands_mut(operand).remove(0))
    } else {
        operand
    }
}

impl Rewriter for Merger<'_> {
    fn expr(&mut self, code: &mut Expr) {
        if let Some(inner) = self.unwrapped(code) {
            *code = inner;
            return self.expr(code);
        }
        if matches!(code.kind, E::Call(_)) {
            self.list_consumed_range(code);
            self.evaluate_operands_first(code);
            if !matches!(code.kind, E::Call(_)) {
                return;
            }
        }
        if self.lists(code)
            && let E::Upcast(inner) = &mut code.kind
        {
            **inner = Expr { is_ghost: inner.is_ghost, ..self.to_list(Expr::clone(inner), true) };
        }
        walk_expr(self, code);
        if let E::Upcast(inner) = &code.kind
            && inner.ty == code.ty
            && !matches!(inner.kind, E::This)
        {
            *code = Expr::clone(inner);
        }
    }

    fn ty(&mut self, ty: &mut Type) {
        if is_merged(self.before, ty)
            && let Type::Class(class, _) = ty
        {
            *class = self.list;
        }
        if matches!(ty, Type::Param(param) if self.params.contains(param)) {
            *ty = Type::Param(self.before[self.list].type_params[0]);
        }
        walk_type(self, ty);
    }
}
