//! Gives each local or inner class a leading field for everything that it uses from around it.

use ferritic_source::{Located, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{DefinitionError, Error, located};
use crate::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_pattern};
use crate::tree::{
    Annotations, Call, ClassId, Expr, ExprKind, Field, FunctionId, Owner, Pattern, PatternKind, Program, Type,
    Variable, VariableId,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Capture {
    Variable(VariableId),
    This(ClassId),
    /// A local function, held as a function value.
    Function(FunctionId),
}

/// What the code of one class, or of one function outside any class, binds and uses.
#[derive(Default)]
struct Usage {
    bound: FxHashSet<Capture>,
    used: Vec<(Capture, Span)>,
    built: Vec<(ClassId, Span)>,
}

type Captures = FxHashMap<ClassId, Vec<Capture>>;

pub fn close_local_classes(program: &mut Program) -> Vec<Located<Error>> {
    let classes: Vec<ClassId> = program.classes().map(|(id, _)| id).collect();
    for &class in &classes {
        let used = free(&survey(program, Unit::Class(class)), &Captures::default()).into_iter();
        let variables: Vec<_> =
            used.filter_map(|(it, _)| if let Capture::Variable(id) = it { Some(id) } else { None }).collect();
        if !variables.is_empty() {
            crate::facts::add_known_facts(program, class, variables);
        }
    }
    let usages: Vec<Usage> = classes.iter().map(|&class| survey(program, Unit::Class(class))).collect();
    let mut captures = Captures::default();
    let mut errors = Vec::new();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (&class, usage) in classes.iter().zip(&usages) {
            for (capture, span) in free(usage, &captures) {
                let known = captures.entry(class).or_default();
                if !known.contains(&capture) {
                    known.push(capture);
                    errors.extend(refusal(program, capture).map(|problem| located(span, problem)));
                    changed = true;
                }
            }
        }
    }
    if captures.is_empty() {
        return errors;
    }
    let statics = program.functions().filter(|(_, function)| matches!(function.owner, Owner::Static { .. }));
    let statics: Vec<Unit> = statics.map(|(id, _)| Unit::Function(id)).collect();
    for &unit in &statics {
        errors.extend(
            free(&survey(program, unit), &captures)
                .first()
                .map(|&(_, span)| located(span, DefinitionError::InstantiatedOutsideOwner)),
        );
    }
    if errors.is_empty() {
        let mut closer = Closer { program, captures: &captures, class: None };
        statics.into_iter().chain(classes.into_iter().map(Unit::Class)).for_each(|unit| closer.close(unit));
    }
    errors
}

fn free(usage: &Usage, captures: &Captures) -> Vec<(Capture, Span)> {
    let passed_on = usage
        .built
        .iter()
        .flat_map(|(class, span)| captures.get(class).into_iter().flatten().map(move |&capture| (capture, *span)));
    usage.used.iter().copied().chain(passed_on).filter(|(capture, _)| !usage.bound.contains(capture)).collect()
}

fn refusal(program: &Program, capture: Capture) -> Option<DefinitionError> {
    match capture {
        Capture::Variable(variable) if program[variable].mutable => {
            Some(DefinitionError::CapturedVar { name: program[variable].name.clone() })
        }
        Capture::Function(function) if !program[function].type_params.is_empty() => {
            Some(DefinitionError::CapturedGenericFunction { name: program[function].name.clone() })
        }
        _ => None,
    }
}

#[derive(Clone, Copy)]
enum Unit {
    Class(ClassId),
    Function(FunctionId),
}

/// A rewriter that owns the program, from which it takes each definition for the time of its walk.
trait ProgramRewriter: Rewriter {
    fn program(&mut self) -> &mut Program;

    fn walk(&mut self, unit: Unit) {
        match unit {
            Unit::Class(id) => {
                let mut class = self.program()[id].clone();
                walk_class(self, &mut class);
                class.members.iter().for_each(|&member| self.walk(Unit::Function(member)));
                self.program().classes[id.0 as usize] = Some(class);
            }
            Unit::Function(id) => {
                let slot = self.program().functions[id.0 as usize].as_mut().expect("it is reached");
                let body = slot.body.take();
                let mut function = crate::tree::Function { body, ..slot.clone() };
                walk_function(self, &mut function);
                self.program().functions[id.0 as usize] = Some(function);
            }
        }
    }

    fn walk_variable_type(&mut self, variable: VariableId) {
        let mut ty = self.program()[variable].ty.clone();
        self.ty(&mut ty);
        self.program().variables[variable.0 as usize].ty = ty;
    }
}

fn survey(program: &mut Program, unit: Unit) -> Usage {
    let mut usage = Usage::default();
    if let Unit::Class(id) = unit {
        usage.bound.extend(program[id].linearization.first().map(|&class| Capture::This(class)));
        usage.built.extend(program[id].parents.iter().map(|parent| (parent.class, program[id].span)));
    }
    let mut surveyor = Surveyor { program, usage };
    surveyor.walk(unit);
    surveyor.usage
}

struct Surveyor<'p> {
    program: &'p mut Program,
    usage: Usage,
}

impl ProgramRewriter for Surveyor<'_> {
    fn program(&mut self) -> &mut Program {
        self.program
    }
}

fn use_of(program: &Program, expr: &Expr) -> Option<Capture> {
    match (&expr.kind, &expr.ty) {
        (ExprKind::Variable(variable), _) => Some(Capture::Variable(*variable)),
        (ExprKind::This, Type::Class(class, _)) => Some(Capture::This(*class)),
        (ExprKind::Call(call), _) if program[call.function].owner == Owner::Local => {
            Some(Capture::Function(call.function))
        }
        _ => None,
    }
}

impl Rewriter for Surveyor<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        self.usage.used.extend(use_of(self.program, expr).map(|capture| (capture, expr.span)));
        if let (ExprKind::New(_), Type::Class(class, _)) = (&expr.kind, &expr.ty) {
            self.usage.built.push((*class, expr.span));
        }
        walk_expr(self, expr);
    }

    fn binder(&mut self, &mut variable: &mut VariableId) {
        self.usage.bound.insert(Capture::Variable(variable));
        self.walk_variable_type(variable);
    }

    fn local_function(&mut self, function: FunctionId) {
        self.usage.bound.insert(Capture::Function(function));
        self.walk(Unit::Function(function));
    }
}

struct Closer<'p> {
    program: &'p mut Program,
    captures: &'p Captures,
    class: Option<ClassId>,
}

impl ProgramRewriter for Closer<'_> {
    fn program(&mut self) -> &mut Program {
        self.program
    }
}

impl<'p> Closer<'p> {
    fn close(&mut self, unit: Unit) {
        self.class = if let Unit::Class(class) = unit { Some(class) } else { None };
        self.walk(unit);
        let Some(id) = self.class else { return };
        let mut class = self.program[id].clone();
        for parent in &mut class.parents {
            parent.args.splice(0..0, self.captured_values(parent.class, class.span));
        }
        class.fields.splice(0..0, self.captured(id).iter().map(|&capture| self.field(capture)));
        self.program.classes[id.0 as usize] = Some(class);
    }

    fn captured(&self, class: ClassId) -> &'p [Capture] {
        self.captures.get(&class).map_or(&[], Vec::as_slice)
    }

    fn own_type(&self, class: ClassId) -> Type {
        Type::Class(class, self.program[class].type_params.iter().copied().map(Type::Param).collect())
    }

    fn field(&self, capture: Capture) -> Field {
        let program = &*self.program;
        let (name, span, ty, annotations) = match capture {
            Capture::Variable(id) => {
                let variable = &program[id];
                (variable.name.clone(), variable.span, variable.ty.undecorated(), variable.annotations.clone())
            }
            Capture::This(id) => {
                (format!("{}.this", program[id].name), program[id].span, self.own_type(id), Annotations::default())
            }
            Capture::Function(id) => {
                let function = &program[id];
                let params = function.params.iter().map(|&param| program[param].ty.clone()).collect();
                let ty = Type::Function(params, Box::new(function.result.clone())).undecorated();
                (function.name.clone(), function.name_span, ty, Annotations::default())
            }
        };
        Field { name, span, ty, mutable: false, compared: false, annotations }
    }

    /// The field of the current class that holds the capture, if it has one.
    fn read(&self, capture: Capture, span: Span) -> Option<Expr> {
        let class = self.class?;
        let index = self.captured(class).iter().position(|&known| known == capture)?;
        let this = Expr::of(ExprKind::This, self.own_type(class), span);
        Some(this.wrapped(|this| ExprKind::Field(this, class, index), self.field(capture).ty))
    }

    fn captured_values(&mut self, class: ClassId, span: Span) -> Vec<Expr> {
        let values = self
            .captured(class)
            .iter()
            .map(|&capture| self.read(capture, span).unwrap_or_else(|| self.value(capture, span)));
        values.collect()
    }

    fn value(&mut self, capture: Capture, span: Span) -> Expr {
        let kind = match capture {
            Capture::Variable(variable) => ExprKind::Variable(variable),
            Capture::This(_) => ExprKind::This,
            Capture::Function(function) => {
                let (mut params, mut args) = (Vec::new(), Vec::new());
                for param in self.program[function].params.clone() {
                    let copy = Variable { ty: self.program[param].ty.undecorated(), ..self.program[param].clone() };
                    params.push(VariableId(self.program.variables.len() as u32));
                    args.push(Expr::of(ExprKind::Variable(params[params.len() - 1]), copy.ty.clone(), span));
                    self.program.variables.push(copy);
                }
                let call = Call { function, receiver: None, is_super: false, type_args: Vec::new(), args };
                ExprKind::Lambda(
                    params,
                    Box::new(Expr::of(ExprKind::Call(call), self.program[function].result.undecorated(), span)),
                )
            }
        };
        Expr::of(kind, self.field(capture).ty, span)
    }
}

impl Rewriter for Closer<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        walk_expr(self, expr);
        let held = use_of(self.program, expr).and_then(|capture| self.read(capture, expr.span));
        match (&mut expr.kind, &expr.ty, held) {
            (ExprKind::Call(call), _, Some(held)) => {
                expr.kind = ExprKind::Apply(Box::new(held), std::mem::take(&mut call.args))
            }
            (_, _, Some(held)) => *expr = held,
            (ExprKind::New(args), Type::Class(class, _), _) => {
                drop(args.splice(0..0, self.captured_values(*class, expr.span)))
            }
            (ExprKind::Field(_, class, index), ..) => *index += self.captured(*class).len(),
            _ => {}
        }
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        walk_pattern(self, pattern);
        if let (PatternKind::Constructor(parts), Type::Class(class, _)) = (&mut pattern.kind, &pattern.ty) {
            let wildcard =
                |&capture| Pattern { kind: PatternKind::Wildcard, ty: self.field(capture).ty, span: pattern.span };
            parts.splice(0..0, self.captured(*class).iter().map(wildcard));
        }
    }

    fn binder(&mut self, &mut variable: &mut VariableId) {
        self.walk_variable_type(variable);
    }

    fn local_function(&mut self, function: FunctionId) {
        self.walk(Unit::Function(function));
    }
}
