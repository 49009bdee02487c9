//! Finds what each part of a typed tree stands on.
//!
//! That is more than what it calls. A class hierarchy is one data type, a call may run any override, and a use of an
//! object or of a class runs its initialiser.

use ferritic_source::FileId;
use rustc_hash::FxHashMap;

use super::by_name::JVM_METHODS;
use crate::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_type};
use crate::tree::{
    Annotation, Class, ClassId, ClassKind, Exported, Expr, ExprKind, Function, FunctionId, FunctionKind, Owner,
    Program, Type, TypeParamId, VariableId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Class(ClassId),
    Function(FunctionId),
    TypeParam(TypeParamId),
    Variable(VariableId),
    /// What initialises an object, numbered as in [`Owner::Static`]. The top level of a package has one for each file.
    Initialiser(u32, Option<FileId>),
    /// The type `Any`, whose `equals` and `toString` are those of every class.
    Any,
}

#[derive(Default)]
pub struct Dependencies {
    /// For each part, those that stand on it directly.
    dependents: FxHashMap<Part, Vec<Part>>,
    /// For each function, those of its dependents that may get its result.
    callers: FxHashMap<Part, Vec<Part>>,
}

impl Dependencies {
    pub fn of(program: &Program) -> Dependencies {
        let mut search = Search { program, found: Dependencies::default(), user: Part::Any };
        for (id, class) in program.classes() {
            search.class(id, class);
        }
        for (id, function) in program.functions() {
            search.function(id, function);
        }
        for (id, param) in (0..).map(TypeParamId).zip(&program.type_params) {
            search.user = Part::TypeParam(id);
            param.lower.iter().chain(&param.upper).for_each(|bound| search.ty(&mut bound.clone()));
        }
        for (id, variable) in (0..).map(VariableId).zip(&program.variables) {
            search.user = Part::Variable(id);
            search.ty(&mut variable.ty.clone());
        }
        for export in &program.exports {
            let targets = match export.target {
                Exported::Function(function) => vec![Part::Function(function)],
                Exported::Class(class) => vec![Part::Class(class), Part::Initialiser(class.0, None)],
            };
            for target in targets {
                search.user = target;
                search.uses(initialiser(program, export.namespace, export.file));
            }
        }
        for object in &program.parent_objects {
            search.user = Part::Class(object.child);
            search.uses(initialiser(program, object.namespace, object.file));
        }
        search.found
    }

    pub fn dependents(&self, part: Part) -> &[Part] {
        self.dependents.get(&part).map_or(&[], Vec::as_slice)
    }

    pub fn callers(&self, part: Part) -> &[Part] {
        self.callers.get(&part).map_or(&[], Vec::as_slice)
    }
}

struct Search<'p> {
    program: &'p Program,
    found: Dependencies,
    /// The part that is being walked.
    user: Part,
}

impl Search<'_> {
    fn uses(&mut self, used: Part) {
        add_edge(&mut self.found.dependents, used, self.user);
    }

    /// The two stand or fall together.
    fn is_tied_to(&mut self, other: Part) {
        self.uses(other);
        add_edge(&mut self.found.dependents, self.user, other);
    }

    fn class(&mut self, id: ClassId, class: &Class) {
        self.user = Part::Class(id);
        for &ancestor in &class.linearization[1..] {
            self.is_tied_to(Part::Class(ancestor));
        }
        if class.kind == ClassKind::Object {
            self.is_tied_to(initialiser(self.program, id.0, class.span.file));
        }
        for &namespace in &class.initialised_first {
            self.uses(initialiser(self.program, namespace, class.span.file));
        }
        class.outer_class.into_iter().for_each(|outer| self.uses(Part::Class(outer)));
        class.type_params.iter().for_each(|param| self.uses(Part::TypeParam(*param)));
        // A local class assumes what the function around it has established.
        let around = self.program.functions().filter(|_| class.is_nested);
        for (function, _) in around.filter(|(_, function)| function.span.contains(class.span)) {
            self.is_tied_to(Part::Function(function));
        }
        walk_class(self, &mut class.clone());
    }

    fn function(&mut self, id: FunctionId, function: &Function) {
        self.user = Part::Function(id);
        let is_stored = matches!(function.kind, FunctionKind::Val | FunctionKind::Var);
        match function.owner {
            Owner::Class(class) if is_stored || shapes_its_class(function) => self.is_tied_to(Part::Class(class)),
            Owner::Class(class) => self.uses(Part::Class(class)),
            Owner::Static { namespace } => {
                let object = initialiser(self.program, namespace, function.span.file);
                // Making a function value runs none of its code.
                let is_inert = function.body.as_ref().is_some_and(|body| matches!(body.kind, ExprKind::Lambda(..)));
                if is_stored && !is_inert { self.is_tied_to(object) } else { self.uses(object) }
            }
            Owner::Local => {}
        }
        for &overridden in &function.overrides {
            self.is_tied_to(Part::Function(overridden));
            add_edge(&mut self.found.callers, self.user, Part::Function(overridden));
        }
        function.type_params.iter().for_each(|param| self.uses(Part::TypeParam(*param)));
        walk_function(self, &mut function.clone());
    }
}

fn initialiser(program: &Program, namespace: u32, file: FileId) -> Part {
    let is_object = (namespace as usize) < program.classes.len();
    Part::Initialiser(namespace, (!is_object).then_some(file))
}

/// Whether a method bears on its class even if nothing calls it.
fn shapes_its_class(method: &Function) -> bool {
    method.annotations.has(Annotation::Law)
        || method.annotations.has(Annotation::Invariant)
        || JVM_METHODS.contains(&method.name.as_str())
        || method.name.ends_with("_=")
}

fn add_edge(edges: &mut FxHashMap<Part, Vec<Part>>, from: Part, to: Part) {
    let targets = edges.entry(from).or_default();
    if targets.last() != Some(&to) {
        targets.push(to);
    }
}

impl Rewriter for Search<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        if let ExprKind::Call(call) = &expr.kind {
            self.uses(Part::Function(call.function));
            add_edge(&mut self.found.callers, Part::Function(call.function), self.user);
        }
        walk_expr(self, expr);
    }

    fn ty(&mut self, ty: &mut Type) {
        match *ty {
            Type::Class(class, _) => self.uses(Part::Class(class)),
            Type::Param(param) => self.uses(Part::TypeParam(param)),
            Type::Any => self.uses(Part::Any),
            _ => {}
        }
        walk_type(self, ty);
    }

    fn binder(&mut self, variable: &mut VariableId) {
        self.uses(Part::Variable(*variable));
    }

    fn local_function(&mut self, function: FunctionId) {
        self.is_tied_to(Part::Function(function));
        add_edge(&mut self.found.callers, Part::Function(function), self.user);
    }
}
