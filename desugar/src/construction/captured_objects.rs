//! Builds each nested object for all the values that it may capture, so that its inherited invariants are checked.
//!
//! The JVM also initialises an object where the tree has no `new` of it: as a companion, as the holder of a class, or
//! with the other cases of its enum. So each gets a function that takes its captures, assumes what is known of them
//! where the object is defined, and builds it.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_expr};
use ferritic_frontend::tree::{
    Annotation, Class, ClassId, ClassKind, ConstructionPart, Expr, ExprKind as E, Function, Origin, Owner, Program,
    Statement, Variable, VariableId,
};

use crate::build::{self, expr};
use crate::hierarchy::own_type;

pub fn add_object_builders(program: &mut Program) {
    let has_invariant = |class: &Class| class.statements.iter().any(|statement| class.is_invariant(statement));
    let needs_builder = |class: &Class| {
        class.kind == ClassKind::Object
            && !(class.fields.is_empty() && class.type_params.is_empty())
            && class.linearization[1..].iter().any(|ancestor| has_invariant(&program[*ancestor]))
    };
    let objects: Vec<ClassId> = program.classes().filter(|(_, class)| needs_builder(class)).map(|(id, _)| id).collect();
    for object in objects {
        add_builder(program, object);
    }
}

fn add_builder(program: &mut Program, object: ClassId) {
    let class = program[object].clone();
    let mut params = Vec::new();
    let mut args = Vec::new();
    for field in &class.fields {
        let param = VariableId(program.variables.len() as u32);
        program.variables.push(Variable {
            name: field.name.clone(),
            origin: Origin::Generated,
            span: field.span,
            ty: field.ty.clone(),
            mutable: false,
            annotations: field.annotations.clone(),
        });
        params.push(param);
        args.push(expr(E::Variable(param), field.ty.clone(), class.span));
    }
    let mut facts = Vec::new();
    for mut fact in class.statements.iter().filter(|statement| class.is_invariant(statement)).cloned() {
        FieldsAsParameters { object, params: &params }.expr(&mut fact);
        facts.push(Statement::Expr(fact));
    }
    let ty = own_type(program, object);
    let mut builder = Function {
        owner: Owner::Static { namespace: object.0 },
        is_final: true,
        construction: Some(ConstructionPart::Body(object)),
        type_params: class.type_params.clone(),
        params,
        body: Some(build::block(facts, expr(E::New(args), ty.clone(), class.span))),
        ..build::function(&class.qualified_name, ty, class.span)
    };
    builder.annotations.inherit(&class.annotations, &[Annotation::Wrapping]);
    build::add_function(program, builder);
}

struct FieldsAsParameters<'a> {
    object: ClassId,
    params: &'a [VariableId],
}

impl Rewriter for FieldsAsParameters<'_> {
    fn expr(&mut self, code: &mut Expr) {
        if let E::Field(receiver, class, index) = &code.kind
            && *class == self.object
            && matches!(receiver.kind, E::This)
        {
            code.kind = E::Variable(self.params[*index]);
        } else {
            walk_expr(self, code);
        }
    }
}
