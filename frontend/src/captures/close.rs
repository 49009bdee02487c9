//! Adds the fields for captured values to their classes, and rewrites the code to match.
//!
//! Inside a class, a use of a captured value becomes a read of its field. Each `new`, each call of a parent's
//! constructor and each constructor pattern gets the extra fields in front, and the other fields move up.

use ferritic_source::Span;

use super::survey::{Capture, Captures};
use super::units::{CodeUnit, ProgramRewriter};
use crate::tree::rewrite::{Rewriter, walk_expr, walk_pattern};
use crate::tree::walk::plain;
use crate::tree::{
    Annotations, Call, ClassId, ClassKind, Expr, ExprKind, Field, FunctionId, Pattern, PatternKind, Program, Type,
    Variable, VariableId,
};

pub fn close_units(program: &mut Program, captures: &Captures, units: &[CodeUnit]) {
    let mut closer = Closer { program, captures, class: None };
    for &unit in units {
        closer.close(unit);
    }
    // The fields in these paths move up too. Their variables stay, since no class's code is at hand.
    closer.class = None;
    let mut holders = std::mem::take(&mut closer.program.singleton_holders);
    holders.iter_mut().flat_map(|holder| &mut holder.value).for_each(|value| closer.expr(value));
    closer.program.singleton_holders = holders;
}

struct Closer<'p> {
    program: &'p mut Program,
    captures: &'p Captures,
    /// The class whose code is being rewritten.
    class: Option<ClassId>,
}

impl ProgramRewriter for Closer<'_> {
    fn program(&mut self) -> &mut Program {
        self.program
    }
}

impl<'p> Closer<'p> {
    fn close(&mut self, unit: CodeUnit) {
        self.class = if let CodeUnit::Class(class) = unit { Some(class) } else { None };
        self.walk(unit);
        let Some(id) = self.class else { return };
        let mut class = self.program[id].clone();
        for parent in &mut class.parents {
            parent.args.splice(0..0, self.captured_values(parent.class, class.span));
        }
        class.fields.splice(0..0, self.captured(id).iter().map(|&capture| self.field(capture)));
        if class.kind == ClassKind::Object {
            class.captured = self.captured(id).iter().map(|&capture| self.value(capture, class.span)).collect();
        }
        self.program.classes[id.0 as usize] = Some(class);
    }

    fn captured(&self, class: ClassId) -> &'p [Capture] {
        self.captures.get(&class).map_or(&[], Vec::as_slice)
    }

    /// The field that holds a capture.
    fn field(&self, capture: Capture) -> Field {
        let program = &*self.program;
        let (name, span, ty, annotations) = match capture {
            Capture::Variable(id) => {
                let variable = &program[id];
                (variable.name.clone(), variable.span, plain(&variable.ty), variable.annotations.clone())
            }
            Capture::This(id) => (
                format!("{}.this", program[id].name),
                program[id].span,
                self.program.own_type(id),
                Annotations::default(),
            ),
            Capture::Function(id) => {
                let function = &program[id];
                let params = function.params.iter().map(|&param| program[param].ty.clone()).collect();
                let ty = plain(&Type::Function(params, Box::new(function.result.clone())));
                (function.name.clone(), function.name_span, ty, Annotations::default())
            }
        };
        Field { name, span, ty, mutable: false, compared: false, annotations }
    }

    /// A read of the capture from a field of the current class, if that class has one for it.
    fn read(&self, capture: Capture, span: Span) -> Option<Expr> {
        let class = self.class?;
        let index = self.captured(class).iter().position(|&known| known == capture)?;
        let this = Expr::of(ExprKind::This, self.program.own_type(class), span);
        Some(this.wrapped(|this| ExprKind::Field(this, class, index), self.field(capture).ty))
    }

    /// The leading arguments for a constructor of the class.
    fn captured_values(&mut self, class: ClassId, span: Span) -> Vec<Expr> {
        let mut values = Vec::new();
        for &capture in self.captured(class) {
            values.push(self.read(capture, span).unwrap_or_else(|| self.value(capture, span)));
        }
        values
    }

    /// The capture as a value, in the code that defines it.
    fn value(&mut self, capture: Capture, span: Span) -> Expr {
        let kind = match capture {
            Capture::Variable(variable) => ExprKind::Variable(variable),
            Capture::This(_) => ExprKind::This,
            Capture::Function(function) => self.lambda_calling(function, span),
        };
        Expr::of(kind, self.field(capture).ty, span)
    }

    /// `(a, b) => function(a, b)`
    fn lambda_calling(&mut self, function: FunctionId, span: Span) -> ExprKind {
        let mut params = Vec::new();
        let mut args = Vec::new();
        for declared in self.program[function].params.clone() {
            let ty = plain(&self.program[declared].ty);
            let param = VariableId(self.program.variables.len() as u32);
            self.program.variables.push(Variable { ty: ty.clone(), ..self.program[declared].clone() });
            params.push(param);
            args.push(Expr::of(ExprKind::Variable(param), ty, span));
        }
        let call = ExprKind::Call(Call::of(function, Vec::new(), args));
        ExprKind::Lambda(params, Box::new(Expr::of(call, plain(&self.program[function].result), span)))
    }
}

impl Rewriter for Closer<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        walk_expr(self, expr);
        let held = Capture::used_by(self.program, expr).and_then(|capture| self.read(capture, expr.span));
        match (&mut expr.kind, &expr.ty, held) {
            (ExprKind::Call(call), _, Some(held)) => {
                expr.kind = ExprKind::Apply(Box::new(held), std::mem::take(&mut call.args))
            }
            (_, _, Some(held)) => {
                *expr = Expr { is_ghost: expr.is_ghost, used_objects: std::mem::take(&mut expr.used_objects), ..held }
            }
            (ExprKind::New(args), Type::Class(class, _), _) => {
                args.splice(0..0, self.captured_values(*class, expr.span));
                for used in expr.used_objects.iter_mut().filter(|used| used.after_arguments > 0) {
                    used.after_arguments += self.captured(*class).len() as u32;
                }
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
        self.walk(CodeUnit::Function(function));
    }
}
