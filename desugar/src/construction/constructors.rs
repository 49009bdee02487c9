//! Writes the steps of a construction as a method, the *constructor*, and makes each `new` call it.
//!
//! The core stores only a class's parameters, and a `val` is a function of the instance. The constructor calls those
//! functions and runs the statements, so whatever a `new` runs is in the call graph: a `val` that builds another
//! instance of its class is a recursion, and needs a measure. The `require`s stay behind as the class's invariant,
//! which the `new` itself owes.
//!
//! Nothing calls the constructor of an object. That runs at most once, so it cannot take part in an endless recursion
//! unless it uses the object too early, which `early_reads` has refused.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr};
use ferritic_frontend::tree::walk::plain;
use ferritic_frontend::tree::{
    Annotation, Annotations, Call, ClassId, ClassKind, ConstructionPart, Expr, ExprKind as E, Function, FunctionId,
    FunctionKind, Origin, Owner, Program, Statement, Type, Variable, VariableId,
};
use ferritic_source::Span;
use rustc_hash::FxHashMap;

use super::captured_objects::add_object_builders;
use super::steps::{Constructions, Step};
use crate::build::{self, expr};
use crate::hierarchy::{Hierarchies, class_of, own_type, without_upcasts};

/// Takes a tree that has no state. A class whose construction runs no code gets no constructor.
pub fn add_constructors(program: &mut Program) {
    let mut classes: Vec<ClassId> = program.classes().map(|(id, _)| id).collect();
    for &class in &classes {
        name_arguments(program, class);
    }
    // A constructor calls those of its ancestors, which have shorter linearisations.
    classes.sort_by_key(|class| program[*class].linearization.len());
    let mut writer = ConstructorWriter {
        constructions: Constructions::of(program),
        hierarchies: Hierarchies::of(program),
        constructors: FxHashMap::default(),
    };
    let mut bodies = Vec::new();
    for class in classes {
        if let Some(body) = writer.body(class) {
            writer.constructors.insert(class, FunctionId((program.functions.len() + bodies.len()) as u32));
            bodies.push((class, body));
        }
    }
    let mut constructors = writer.constructors;
    for (id, body) in bodies {
        add_method(program, id, body);
        let invariants = program[id].statements.iter().filter(|code| program[id].is_invariant(code));
        build::class_mut(program, id).statements = invariants.cloned().collect();
    }
    constructors.retain(|class, _| program[*class].kind != ClassKind::Object);
    add_object_builders(program);
    call_constructors(program, &constructors);
}

/// Whether computing it can neither fail nor call anything.
fn is_inert(program: &Program, code: &Expr) -> bool {
    let code = without_upcasts(code);
    if let E::Field(receiver, class, _) = &code.kind {
        return matches!(receiver.kind, E::This) && program[*class].kind != ClassKind::Trait;
    }
    let is_object = matches!(code.ty, Type::Class(class, _) if program[class].kind == ClassKind::Object);
    matches!(code.kind, E::Literal(_) | E::Lambda(..) | E::Hidden)
        || is_object && matches!(&code.kind, E::New(args) if args.is_empty())
}

/// Moves each argument for a parent into a method, so that the constructor and a read of the parameter share it.
fn name_arguments(program: &mut Program, class: ClassId) {
    let mut parents = std::mem::take(&mut build::class_mut(program, class).parents);
    for arg in parents.iter_mut().flat_map(|parent| &mut parent.args) {
        if !is_inert(program, arg) {
            let method = add_method(program, class, arg.clone());
            let this = expr(E::This, own_type(program, class), arg.span);
            *arg = direct_call(method, Some(this), arg.ty.clone(), arg.span);
        }
    }
    build::class_mut(program, class).parents = parents;
}

/// A report shows it as the class. It is a `val`, since nobody is there to meet a precondition of it.
fn add_method(program: &mut Program, id: ClassId, body: Expr) -> FunctionId {
    let class = &program[id];
    let mut method = Function {
        kind: FunctionKind::Val,
        owner: Owner::Class(id),
        is_final: true,
        construction: Some(ConstructionPart::Body(id)),
        ..build::function(&class.qualified_name, body.ty.clone(), class.span)
    };
    method.annotations.inherit(&class.annotations, &[Annotation::Wrapping]);
    build::add_function(program, Function { body: Some(body), ..method })
}

fn direct_call(function: FunctionId, receiver: Option<Expr>, ty: Type, span: Span) -> Expr {
    let receiver = receiver.map(Box::new);
    let call = Call { function, is_super: receiver.is_some(), receiver, type_args: Vec::new(), args: Vec::new() };
    expr(E::Call(call), ty, span)
}

struct ConstructorWriter<'p> {
    constructions: Constructions<'p>,
    hierarchies: Hierarchies<'p>,
    /// Those so far. They are added to the program last.
    constructors: FxHashMap<ClassId, FunctionId>,
}

impl ConstructorWriter<'_> {
    fn body(&self, class: ClassId) -> Option<Expr> {
        let steps = self.constructions.own_steps(class).into_iter();
        let statements: Vec<Statement> = steps.filter_map(|step| self.code(class, step)).map(Statement::Expr).collect();
        let span = self.constructions.program[class].span;
        (!statements.is_empty()).then(|| build::block(statements, build::unit(span)))
    }

    fn code(&self, class: ClassId, step: Step) -> Option<Expr> {
        let program = self.constructions.program;
        let this = |span| expr(E::This, own_type(program, class), span);
        match step {
            Step::Argument(code) => (!is_inert(program, code)).then(|| code.clone()),
            Step::Statement(code) => (!program[class].is_invariant(code)).then(|| code.clone()),
            Step::Value(id) => {
                let value = &program[id];
                let receiver = Some(this(value.name_span));
                let runs_code = class_of(value).is_some()
                    && !value.annotations.has(Annotation::Extern)
                    && !is_inert(program, value.body.as_ref()?);
                runs_code.then(|| direct_call(id, receiver, plain(&value.result), value.name_span))
            }
            Step::Parent(ancestor) => {
                let constructor = *self.constructors.get(&ancestor)?;
                let span = program[class].span;
                let ty = Type::Class(ancestor, self.hierarchies.args_passed_to(class, ancestor));
                Some(direct_call(constructor, Some(build::upcast(this(span), &ty)), Type::Unit, span))
            }
            Step::Use(_) | Step::Publish(_) | Step::EnumValue(_) => None,
        }
    }
}

fn call_constructors(program: &mut Program, constructors: &FxHashMap<ClassId, FunctionId>) {
    if constructors.is_empty() {
        return;
    }
    let mut caller = ConstructorCaller { constructors, variables: &mut program.variables };
    for body in program.functions.iter_mut().flatten().filter_map(|function| function.body.as_mut()) {
        caller.expr(body);
    }
    for class in program.classes.iter_mut().flatten() {
        walk_class(&mut caller, class);
    }
}

/// Turns `new C(..)` into `{ val instance = new C(..); instance.constructor; instance }`.
struct ConstructorCaller<'a> {
    constructors: &'a FxHashMap<ClassId, FunctionId>,
    variables: &'a mut Vec<Variable>,
}

impl Rewriter for ConstructorCaller<'_> {
    fn expr(&mut self, code: &mut Expr) {
        walk_expr(self, code);
        let (E::New(_), Type::Class(class, _), false) = (&code.kind, &code.ty, code.is_ghost) else { return };
        let Some(&constructor) = self.constructors.get(class) else { return };
        let (ty, span) = (code.ty.clone(), code.span);
        let variable = VariableId(self.variables.len() as u32);
        let instance = expr(E::Variable(variable), ty.clone(), span);
        let (origin, annotations) = (Origin::Generated, Annotations::default());
        self.variables.push(Variable { name: "instance".into(), origin, span, ty, mutable: false, annotations });
        let built = Statement::Let(variable, std::mem::replace(code, build::unit(span)));
        let run = Statement::Expr(direct_call(constructor, Some(instance.clone()), Type::Unit, span));
        *code = build::block(vec![built, run], instance);
    }

    /// The code in a type never runs.
    fn ty(&mut self, _: &mut Type) {}
}
