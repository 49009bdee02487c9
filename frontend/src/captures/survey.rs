//! Finds what a class or a function uses from the code around it.
//!
//! That is a variable, a local function, or the `this` of an enclosing class. Code also uses whatever is captured by
//! the classes that it builds or extends, since it must pass those values to their constructors.

use ferritic_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::units::{CodeUnit, ProgramRewriter};
use crate::tree::rewrite::{Rewriter, walk_expr};
use crate::tree::{ClassId, Expr, ExprKind, FunctionId, Owner, Program, Type, VariableId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Capture {
    Variable(VariableId),
    This(ClassId),
    /// A local function, held as a function value.
    Function(FunctionId),
}

/// What each class captures, in the order of the fields that it gets.
pub type Captures = FxHashMap<ClassId, Vec<Capture>>;

impl Capture {
    /// What the expression itself uses, leaving aside its parts.
    pub fn used_by(program: &Program, expr: &Expr) -> Option<Capture> {
        match (&expr.kind, &expr.ty) {
            (ExprKind::Variable(variable), _) => Some(Capture::Variable(*variable)),
            (ExprKind::This, Type::Class(class, _)) => Some(Capture::This(*class)),
            (ExprKind::Call(call), _) if program[call.function].owner == Owner::Local => {
                Some(Capture::Function(call.function))
            }
            _ => None,
        }
    }
}

/// What the code of one unit binds, uses and builds, with the position of each use.
#[derive(Default)]
pub struct Survey {
    bound: FxHashSet<Capture>,
    used: Vec<(Capture, Span)>,
    built: Vec<(ClassId, Span)>,
}

impl Survey {
    /// Leaves the program as it is.
    pub fn of(program: &mut Program, unit: CodeUnit) -> Survey {
        let mut survey = Survey::default();
        if let CodeUnit::Class(id) = unit {
            survey.bound.insert(Capture::This(id));
            survey.built.extend(program[id].parents.iter().map(|parent| (parent.class, program[id].span)));
        }
        let mut surveyor = Surveyor { program, survey };
        surveyor.walk(unit);
        surveyor.survey
    }

    /// What the unit needs and does not bind, given what the classes that it builds capture.
    pub fn free(&self, captures: &Captures) -> Vec<(Capture, Span)> {
        let mut needed = self.used.clone();
        for (class, span) in &self.built {
            if let Some(passed_on) = captures.get(class) {
                needed.extend(passed_on.iter().map(|&capture| (capture, *span)));
            }
        }
        needed.retain(|(capture, _)| !self.bound.contains(capture));
        needed
    }

    /// The classes that the unit builds or extends.
    pub fn built(self) -> Vec<(ClassId, Span)> {
        self.built
    }

    /// The outer variables that the unit's own code reads.
    pub fn free_variables(&self) -> Vec<VariableId> {
        let mut variables = Vec::new();
        for (capture, _) in self.free(&Captures::default()) {
            if let Capture::Variable(variable) = capture {
                variables.push(variable);
            }
        }
        variables
    }
}

struct Surveyor<'p> {
    program: &'p mut Program,
    survey: Survey,
}

impl ProgramRewriter for Surveyor<'_> {
    fn program(&mut self) -> &mut Program {
        self.program
    }
}

impl Rewriter for Surveyor<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        self.survey.used.extend(Capture::used_by(self.program, expr).map(|capture| (capture, expr.span)));
        if let (ExprKind::New(_), Type::Class(class, _)) = (&expr.kind, &expr.ty) {
            self.survey.built.push((*class, expr.span));
        }
        walk_expr(self, expr);
    }

    fn binder(&mut self, &mut variable: &mut VariableId) {
        self.survey.bound.insert(Capture::Variable(variable));
        self.walk_variable_type(variable);
    }

    fn local_function(&mut self, function: FunctionId) {
        self.survey.bound.insert(Capture::Function(function));
        self.walk(CodeUnit::Function(function));
    }
}
