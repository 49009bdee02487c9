//! Finds and runs what the JVM would start: a `@main` function, a `main` method or an `App`.

use ferritic_frontend::code::Code;
use ferritic_frontend::tree::{
    Annotation, Class, ClassId, ClassKind, Collection, Function, FunctionId, LibraryClass, Owner, Program, Type,
};
use ferritic_source::Span;

use super::{Dispatch, Interpreter};
use crate::facts::is_abstract;
use crate::stop::Stop;
use crate::value::Value;

/// A place where a program can start.
#[derive(Clone, Copy, Debug)]
pub struct MainProgram {
    /// The object that is initialised first, unless the function is static.
    object: Option<ClassId>,
    /// `None` for an `App`.
    function: Option<FunctionId>,
    /// Where the function's name or the object stands.
    pub span: Span,
}

/// Those of the user's files, in the order written.
pub fn main_programs(code: Code) -> Vec<MainProgram> {
    let tree = code.tree;
    let mut found = Vec::new();
    for (id, function) in tree.functions().filter(|(_, function)| matches!(function.owner, Owner::Static { .. })) {
        if function.annotations.has(Annotation::Main) || is_main_method(tree, function) {
            found.push(MainProgram { object: None, function: Some(id), span: function.name_span });
        }
    }
    let is_static_object = |class: &Class| class.kind == ClassKind::Object && class.fields.is_empty();
    for (id, object) in tree.classes().filter(|(_, class)| is_static_object(class)) {
        let mut members = object.linearization.iter().flat_map(|class| &tree[*class].members).copied();
        let is_main = |member: &FunctionId| {
            let function = &tree[*member];
            (function.annotations.has(Annotation::Main) || is_main_method(tree, function))
                && !is_abstract(tree, *member)
        };
        let function = members.find(is_main);
        if function.is_some() || object.linearization.iter().any(|class| tree[*class].known == Some(LibraryClass::App))
        {
            found.push(MainProgram { object: Some(id), function, span: object.span });
        }
    }
    found.retain(|main| code.is_users(main.span));
    found.sort_by_key(|main| main.span);
    found
}

fn is_main_method(tree: &Program, function: &Function) -> bool {
    function.name == "main" && matches!(function.params[..], [only] if is_argument_array(tree, &tree[only].ty))
}

fn is_argument_array(tree: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Class(class, args) if tree[*class].collection() == Some(Collection::Array) && args[..] == [Type::String])
}

impl MainProgram {
    /// Whether it is a `@main` function with parameters, which the command line would have to supply.
    pub fn needs_arguments(&self, tree: &Program) -> bool {
        let mut params = self.function.into_iter().flat_map(|function| &tree[function].params);
        params.any(|param| !is_argument_array(tree, &tree[*param].ty) && !is_repeated(tree, &tree[*param].ty))
    }
}

fn is_repeated(tree: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Class(class, _) if tree[*class].known == Some(LibraryClass::Seq))
}

impl Interpreter<'_> {
    /// Runs it with no arguments on the command line.
    pub fn run_main(&mut self, main: MainProgram) -> Result<(), Stop> {
        let receiver = main.object.map(|object| self.build(object, Vec::new())).transpose()?;
        let Some(function) = main.function else { return Ok(()) };
        let tree = self.tree;
        let mut args = Vec::new();
        for ty in tree[function].params.iter().map(|param| &tree[*param].ty) {
            let is_array = is_argument_array(tree, ty);
            args.push(if is_array {
                Value::array(Vec::new())
            } else {
                self.enter(|this| this.list_of(Vec::new(), ty, main.span))?
            });
        }
        self.call(function, receiver, args, Dispatch::Virtual).map(drop)
    }
}
