//! Moves the state in the body of a class to where the analysis can handle it, which is in the constructor's parameters.
//!
//! In `class Counter { var n = 0 }`, `n` becomes a field, and each `new Counter` first calls an *initialiser*, which
//! computes the first values. The instance is still built where the `new` is, so that code owes the class's invariant.

use ferritic_frontend::tree::rewrite::Rewriter;
use ferritic_frontend::tree::walk::{plain, subexpressions, substitute};
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, ClassKind, ConstructionPart, Expr, ExprKind as E, Field, Function, FunctionId,
    FunctionKind, Origin, Owner, Program, Statement, Type, VariableId,
};
use rustc_hash::FxHashMap;

use super::StoredMembers;
use super::each_expression::{rewrite_all, rewrite_code};
use super::initialisers::{Initialiser, refuse_uses_of_vars};
use crate::build::{self, expr};
use crate::construction::{Constructions, Step};
use crate::copy::Copier;
use crate::errors::{Fallible, StateError, error_at};
use crate::hierarchy::{Hierarchies, class_of, own_type, without_upcasts};

/// Gives each concrete class a field for each of these members that it has, and an initialiser.
pub fn store_in_fields(program: &mut Program, stored: &StoredMembers) -> Fallible<()> {
    if stored.is_empty() {
        return Ok(());
    }
    let source = &program.clone();
    let hierarchies = &Hierarchies::of(source);
    let constructions = &Constructions::of(source);
    for member in stored.iter() {
        build::function_mut(program, member).body = None;
    }
    let mut initialisers = Vec::new();
    for (id, class) in source.classes().filter(|(_, class)| class.kind == ClassKind::Concrete) {
        let inherited = class.linearization.iter().rev().flat_map(|ancestor| &source[*ancestor].members);
        let members: Vec<FunctionId> = inherited.copied().filter(|member| stored.contains(*member)).collect();
        if !members.is_empty() {
            let fields =
                NewFields { source, hierarchies, class: id, members: &members, steps: constructions.steps(id) };
            initialisers.push(fields.add_to(program)?);
        }
    }
    refuse_uses_of_vars(program, &initialisers)?;
    let initialisers: FxHashMap<_, _> = initialisers.iter().map(|it| (it.class, it.function)).collect();
    rewrite_all(program, &|program, code| {
        if let (E::New(args), Type::Class(class, _)) = (&code.kind, &code.ty)
            && args.len() < program[*class].fields.len()
        {
            *code = initialised(program, initialisers[class], code.clone());
        }
    });
    Ok(())
}

/// `{ val a = argument; val first = initialiser(a); new C(a, first._1, first._2) }`
fn initialised(program: &mut Program, initialiser: FunctionId, new: Expr) -> Expr {
    let (E::New(args), Type::Class(_, type_args)) = (new.kind, &new.ty) else { unreachable!("an instance is built") };
    let node = |kind, ty| Expr { is_ghost: new.is_ghost, ..expr(kind, ty, new.span) };
    let result = plain(&substitute(&program[initialiser].result, &program[initialiser].type_params, type_args));
    let mut statements = Vec::new();
    let mut name = |value: Expr| {
        let variable = build::add_temporary(program, "argument", value.ty.clone(), value.span);
        let read = Expr { is_ghost: value.is_ghost, ..build::read(program, variable, value.span) };
        statements.push(Statement::Let(variable, value));
        read
    };
    let mut args: Vec<Expr> = args.into_iter().map(&mut name).collect();
    let call = Call {
        function: initialiser,
        receiver: None,
        is_super: false,
        type_args: type_args.clone(),
        args: args.clone(),
    };
    let first = name(node(E::Call(call), result));
    let Type::Tuple(values) = &first.ty else { unreachable!("an initialiser gives a tuple") };
    args.extend((1..values.len()).map(|at| build::project(&first, at)));
    node(E::Block(statements, node(E::New(args), new.ty.clone()).into()), new.ty.clone())
}

/// The members that become fields of one concrete class.
struct NewFields<'a> {
    /// The program as it was before any class got new fields.
    source: &'a Program,
    hierarchies: &'a Hierarchies<'a>,
    class: ClassId,
    /// Its own and its ancestors', in the order in which the JVM initialises them.
    members: &'a [FunctionId],
    steps: Vec<Step<'a>>,
}

impl NewFields<'_> {
    /// Adds the fields. Gives the initialiser, a function from the constructor's parameters to `()` and their values.
    fn add_to(&self, program: &mut Program) -> Fallible<Initialiser> {
        let class = &self.source[self.class];
        // It has a variable for each field, old or new.
        let mut values = Vec::new();
        for field in &class.fields {
            values.push(build::add_val(program, &field.name, Origin::Written, field.ty.clone(), field.span));
        }
        let params = values.clone();
        // The first values may count on what the class requires of its parameters.
        let requires = class.statements.iter().filter(|code| self.is_require_on_params(code));
        let mut statements: Vec<_> =
            requires.map(|code| Statement::Expr(self.without_instance(program, code, self.class, &values))).collect();
        for &member in self.members {
            let declared = &self.source[member];
            let owner = class_of(declared).expect("a stored member has a class");
            let owner_args = self.hierarchies.args_passed_to(self.class, owner);
            let ty = substitute(&declared.result, &self.source[owner].type_params, &owner_args);
            let initial = declared.body.as_ref().expect("a stored member has an initialiser");
            let initial = self.without_instance(program, initial, owner, &values);
            if let Some(this) = use_of_this(program, &initial) {
                let error =
                    StateError::InitialiserUsesThis { member: declared.name.clone(), class: class.name.clone() };
                return Err(error_at(this.span, error));
            }
            self.add_field(program, member, &ty);
            let value = build::add_val(program, &declared.name, Origin::Written, ty, declared.name_span);
            if self.follows_look_at_state(member) {
                program.variables[value.0 as usize].annotations.add(Annotation::Pure);
            }
            values.push(value);
            statements.push(Statement::Let(value, initial));
        }

        let first = values[params.len()..].iter().map(|value| build::read(program, *value, class.span)).collect();
        let result = build::packed(build::unit(class.span), first);
        let name = format!("{}.<init>", class.qualified_name);
        let declared = build::function(&name, result.ty.clone(), class.span);
        let (owner, type_params) = (Owner::Static { namespace: self.class.0 }, class.type_params.clone());
        let construction = Some(ConstructionPart::FirstValues(self.class));
        let body = Some(build::block(statements, result));
        let function = Function { owner, construction, type_params, params, body, ..declared };
        Ok(Initialiser { class: self.class, function: build::add_function(program, function), values })
    }

    /// Whether the JVM runs a statement on the instance before it computes the member. The core runs all statements on
    /// the finished instance, so the member's first value may then write to no earlier field.
    fn follows_look_at_state(&self, member: FunctionId) -> bool {
        let mut has_member = false;
        for step in &self.steps {
            if let Step::Value(value) = step {
                if *value == member {
                    return false;
                }
                has_member |= self.members.contains(value);
            } else if let Step::Statement(code) = step {
                let is_checked_first = !has_member && self.is_require_on_params(code);
                if !is_checked_first && self.may_look_into_objects(code) {
                    return true;
                }
            }
        }
        false
    }

    /// Whether it is one of the class's own `require`s, and does nothing with the instance but read its parameters.
    fn is_require_on_params(&self, code: &Expr) -> bool {
        let class = &self.source[self.class];
        matches!(code.kind, E::Require(_))
            && class.statements.iter().any(|own| std::ptr::eq(own, code))
            && self.only_reads_fields(code, |field, _| field < class.fields.len())
    }

    /// A first value cannot assign to a field, so it changes nothing for code that reads only numbers from them.
    fn may_look_into_objects(&self, code: &Expr) -> bool {
        let is_number = |ty: &Type| matches!(ty, Type::Boolean | Type::BigInt | Type::Bits { .. });
        !self.only_reads_fields(code, |_, ty| is_number(ty))
    }

    /// Whether each use of `this` in the code reads a field whose position and type pass the test.
    fn only_reads_fields(&self, code: &Expr, passes: impl Fn(usize, &Type) -> bool) -> bool {
        let parts = || subexpressions(self.source, code);
        let reads = parts().filter(|part| self.field_read_by(part).is_some_and(|field| passes(field, &part.ty)));
        reads.count() == parts().filter(|part| matches!(part.kind, E::This)).count()
    }

    /// A copy of code from the body of `owner`. There is no instance yet, so it reads the variables for the fields.
    fn without_instance(&self, program: &mut Program, code: &Expr, owner: ClassId, values: &[VariableId]) -> Expr {
        let mut code = code.clone();
        let owner_args = self.hierarchies.args_passed_to(self.class, owner);
        Copier::new(program).with_types(self.source[owner].type_params.clone(), owner_args).expr(&mut code);
        let change = |program: &mut Program, code: &mut Expr| {
            if let Some(value) = self.field_read_by(code).and_then(|field| values.get(field)) {
                code.kind = E::Variable(*value);
                code.ty = plain(&program[*value].ty);
            }
        };
        rewrite_code(program, &mut code, &change);
        code
    }

    /// The position of the old or new field of `this` that the code reads, if that is what it does.
    fn field_read_by(&self, code: &Expr) -> Option<usize> {
        let is_this = |receiver: &Expr| matches!(without_upcasts(receiver).kind, E::This);
        if let E::Field(receiver, class, field) = &code.kind {
            return (*class == self.class && is_this(receiver)).then_some(*field);
        }
        let E::Call(call) = &code.kind else { return None };
        let position = self.members.iter().position(|member| *member == call.function)?;
        call.receiver.as_deref().is_some_and(is_this).then_some(self.source[self.class].fields.len() + position)
    }

    /// Adds a field, and makes the member read it. An inherited member gets an override that does.
    fn add_field(&self, program: &mut Program, member: FunctionId, ty: &Type) {
        let declared = &self.source[member];
        let span = declared.name_span;
        let this = expr(E::This, own_type(self.source, self.class), span);
        let read = expr(E::Field(this.into(), self.class, program[self.class].fields.len()), ty.clone(), span);
        let getter =
            Function { owner: Owner::Class(self.class), result: ty.clone(), body: Some(read), ..declared.clone() };
        if declared.owner == getter.owner {
            *build::function_mut(program, member) = getter;
        } else {
            let overrides = [&[member], &declared.overrides[..]].concat();
            let getter = build::add_function(program, Function { overrides, ..getter });
            build::class_mut(program, self.class).members.push(getter);
        }
        build::class_mut(program, self.class).fields.push(Field {
            name: declared.name.clone(),
            span,
            ty: ty.clone(),
            mutable: declared.kind == FunctionKind::Var,
            compared: false,
            annotations: declared.annotations.clone(),
        });
    }
}

fn use_of_this<'e>(program: &'e Program, code: &'e Expr) -> Option<&'e Expr> {
    subexpressions(program, code).find(|part| matches!(part.kind, E::This))
}
