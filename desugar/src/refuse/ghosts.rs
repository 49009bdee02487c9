//! Finds and marks the ghost code, and refuses a ghost value that flows into a real one.
//!
//! Ghost code is there only for proofs and is erased before a program runs, so real code may not depend on it. It is
//! what is marked `@ghost`, and any contract or statement that uses such a thing. `state` refuses a write to real state
//! from there, and `comparisons` lets it compare anything.

use ferritic_frontend::tree::walk::{children, subexpressions, subpatterns};
use ferritic_frontend::tree::{
    Annotation, Annotations, Class, ClassId, Expr, ExprKind as E, FunctionId, Intrinsic, Origin, Owner, Pattern,
    PatternKind, Program, SpecialFunction, Statement, Type, VariableId,
};
use ferritic_source::{Located, Span};
use rustc_hash::FxHashSet;

use crate::errors::{DesugarWarning, Errors, GhostSink, JvmMismatch, Warnings, error_at, unless_errors};
use crate::ghost_code::GhostPieces;
use crate::hierarchy::{parameter_of, with_overridden};
use crate::options::LibraryFiles;

pub fn ghosts(program: &mut Program, library: LibraryFiles, warnings: &mut Warnings) -> Result<(), Errors> {
    inherit_ghost_parameters(program, library);
    let mut flow = GhostFlow {
        program,
        library,
        inferred: FxHashSet::default(),
        pieces: GhostPieces::default(),
        errors: Vec::new(),
        warnings,
    };
    for (id, function) in program.functions() {
        if function.owner != Owner::Local && !library.contain(function.span) {
            flow.function(id);
        }
    }
    for (_, class) in program.classes().filter(|(_, class)| !library.contain(class.span)) {
        flow.class(class);
    }
    let GhostFlow { pieces, errors, .. } = flow;
    pieces.mark_in(program);
    unless_errors(errors, ())
}

/// An override gets the arguments of a call of what it overrides, so a parameter that is ghost there is ghost in it.
fn inherit_ghost_parameters(program: &mut Program, library: LibraryFiles) {
    let mut inheriting = Vec::new();
    for (_, function) in program.functions() {
        for overridden in function.overrides.iter().map(|id| &program[*id]).filter(|it| !library.contain(it.span)) {
            let pairs = function.params.iter().zip(&overridden.params);
            inheriting.extend(pairs.filter(|(_, other)| is_marked(&program[**other].annotations)).map(|(own, _)| *own));
        }
    }
    for param in inheriting {
        program.variables[param.0 as usize].annotations.add(Annotation::Ghost);
    }
}

fn is_marked(annotations: &Annotations) -> bool {
    annotations.has(Annotation::Ghost)
}

/// A use of a ghost definition, on which some value depends.
#[derive(Clone, Copy)]
struct GhostUse<'p> {
    name: &'p str,
    span: Span,
}

/// Walks the user's code. A method that visits a value gives the first ghost use that the value depends on, and it is
/// for the caller to refuse that or not. Each visits all the parts, also after it has found one.
struct GhostFlow<'p> {
    program: &'p Program,
    library: LibraryFiles<'p>,
    /// The variables that have no mark, and are ghost because of what they are bound to.
    inferred: FxHashSet<VariableId>,
    pieces: GhostPieces,
    errors: Errors,
    warnings: &'p mut Warnings,
}

impl<'p> GhostFlow<'p> {
    fn refuse(&mut self, used: Option<GhostUse>, sink: GhostSink) {
        if let Some(GhostUse { name, span }) = used {
            self.errors.push(error_at(span, JvmMismatch::GhostFlow { ghost: name.into(), sink }));
        }
    }

    /// An override of a ghost method is ghost. The marks in the library do not bind the user's code.
    fn is_ghost_function(&self, id: FunctionId) -> bool {
        let mut family = with_overridden(self.program, id).map(|member| &self.program[member]);
        family.any(|member| is_marked(&member.annotations) && !self.library.contain(member.span))
    }

    /// The ghost definition that this very node uses, if any.
    fn own_use(&self, code: &Expr) -> Option<GhostUse<'p>> {
        let program = self.program;
        let (name, is_ghost) = match &code.kind {
            E::Variable(id) => (&program[*id].name, is_marked(&program[*id].annotations) || self.inferred.contains(id)),
            E::Field(_, class, at) => {
                let field = &program[*class].fields[*at];
                (&field.name, is_marked(&field.annotations))
            }
            E::Call(call) => (&program[call.function].name, self.is_ghost_function(call.function)),
            E::New(_) => {
                let Type::Class(class, _) = code.ty else { return None };
                (&program[class].name, is_marked(&program[class].annotations))
            }
            // These name no definition.
            E::Literal(_) | E::This | E::Apply(..) | E::Lambda(..) | E::Tuple(_) | E::Project(..) => return None,
            E::Repeated(_) | E::Operator(..) | E::Convert(_) | E::Upcast(_) | E::Cast(_) | E::If(..) => return None,
            E::Match(..) | E::Block(..) | E::Ensuring { .. } | E::Require(_) | E::Assert(_) => return None,
            E::Decreases(_) | E::While { .. } | E::Assign(..) | E::Return(_) => return None,
            E::Throw | E::Unimplemented | E::Hidden => return None,
        };
        is_ghost.then_some(GhostUse { name, span: code.span })
    }

    fn class(&mut self, class: &'p Class) {
        if is_marked(&class.annotations) {
            for code in class.parents.iter().flat_map(|parent| &parent.args).chain(&class.statements) {
                self.pieces.add(code);
            }
            return;
        }
        for statement in &class.statements {
            self.discarded(statement);
        }
        for parent in &class.parents {
            let used = self.constructor_arguments(parent.class, &parent.args);
            self.refuse(used, GhostSink::ParentArgument);
        }
    }

    fn function(&mut self, id: FunctionId) {
        let program = self.program;
        let Some(body) = &program[id].body else { return };
        // A law or an invariant is a contract, though it is written as a method.
        let is_contract = |member: FunctionId| {
            program[member].annotations.has(Annotation::Law) || program[member].annotations.has(Annotation::Invariant)
        };
        // The user did not write the body of the member that stands for a constructor parameter.
        let only_reads_parameter = matches!(body.kind, E::Field(..)) && parameter_of(program, id).is_some();
        if self.is_ghost_function(id) {
            self.pieces.add(body);
            // A call of a real method would run this one. A proof, which gives nothing back, may stand in for it.
            let is_real = |other: &FunctionId| !self.is_ghost_function(*other) && !is_contract(*other);
            if let Some(real) = program[id].overrides.iter().copied().find(is_real)
                && program[real].result != Type::Unit
            {
                let used = GhostUse { name: &program[id].name, span: program[id].name_span };
                self.refuse(Some(used), GhostSink::Result { function: program[real].qualified_name.clone() });
            }
        } else if with_overridden(program, id).any(is_contract) {
            self.contract(body);
        } else if !only_reads_parameter {
            let used = self.value(body);
            self.refuse(used, GhostSink::Result { function: program[id].name.clone() });
        }
    }

    /// A contract is ghost code if it speaks of something that is not there at run time.
    fn contract(&mut self, condition: &Expr) {
        use SpecialFunction::{Forall, Old, Snapshot};
        let cannot_run = |part: &Expr| {
            if let E::Call(call) = &part.kind
                && let Some(intrinsic) = self.program[call.function].annotations.intrinsic
            {
                return matches!(intrinsic, Intrinsic::Special(Old | Snapshot | Forall));
            }
            self.own_use(part).is_some()
        };
        if subexpressions(self.program, condition).any(cannot_run) {
            self.pieces.add(condition);
        }
    }

    /// Code whose value nothing uses is ghost as a whole if it depends on something ghost. Then it may do with ghost
    /// values as it likes, except to decide a `return`.
    fn discarded(&mut self, code: &'p Expr) {
        let earlier_errors = self.errors.len();
        let Some(used) = self.first_use(code) else { return };
        self.errors.truncate(earlier_errors);
        self.pieces.add(code);
        if subexpressions(self.program, code).any(|part| matches!(part.kind, E::Return(_))) {
            self.refuse(Some(used), GhostSink::Return);
        }
    }

    /// A value of type `Unit` carries nothing, so it counts as discarded.
    fn value(&mut self, code: &'p Expr) -> Option<GhostUse<'p>> {
        if code.ty == Type::Unit {
            self.discarded(code);
            return None;
        }
        self.first_use(code)
    }

    fn values(&mut self, codes: impl IntoIterator<Item = &'p Expr>) -> Option<GhostUse<'p>> {
        let mut first = None;
        for code in codes {
            first = first.or(self.value(code));
        }
        first
    }

    /// A value that is given for a parameter or a field with these annotations.
    fn argument(&mut self, arg: &'p Expr, formal: &Annotations) -> Option<GhostUse<'p>> {
        if is_marked(formal) {
            self.pieces.add(arg);
            return None;
        }
        self.value(arg)
    }

    fn constructor_arguments(&mut self, class: ClassId, args: &'p [Expr]) -> Option<GhostUse<'p>> {
        let mut first = None;
        for (arg, field) in args.iter().zip(&self.program[class].fields) {
            first = first.or(self.argument(arg, &field.annotations));
        }
        first
    }

    fn first_use(&mut self, code: &'p Expr) -> Option<GhostUse<'p>> {
        let program = self.program;
        if let Some(used) = self.own_use(code) {
            return Some(used);
        }
        match &code.kind {
            E::Call(call) => {
                let mut first = self.values(call.receiver.as_deref());
                for (arg, param) in call.args.iter().zip(&program[call.function].params) {
                    first = first.or(self.argument(arg, &program[*param].annotations));
                }
                first
            }
            E::New(args) if let Type::Class(class, _) = code.ty => self.constructor_arguments(class, args),
            E::Require(_) | E::Assert(_) | E::Decreases(_) => {
                for condition in children(program, code) {
                    self.contract(condition);
                }
                None
            }
            E::Ensuring { body, condition, .. } => {
                self.contract(condition);
                self.value(body)
            }
            E::While { condition, body, invariants, .. } => {
                for invariant in invariants {
                    self.contract(invariant);
                }
                self.discarded(body);
                self.value(condition)
            }
            E::Return(value) => {
                let used = self.value(value);
                self.refuse(used, GhostSink::Return);
                None
            }
            E::Block(statements, result) => {
                for statement in statements {
                    self.statement(statement);
                }
                self.value(result)
            }
            E::Match(scrutinee, cases) => {
                let mut first = self.value(scrutinee);
                for case in cases {
                    first = first.or(self.pattern(&case.pattern, None));
                    first = first.or(self.values(case.guard.iter().chain([&case.body])));
                }
                first
            }
            // These depend on all their parts.
            E::Apply(..) | E::Lambda(..) | E::New(_) | E::Field(..) | E::Tuple(_) | E::Project(..) | E::Repeated(_) => {
                self.values(children(program, code))
            }
            E::Operator(..) | E::Convert(_) | E::Upcast(_) | E::Cast(_) | E::If(..) | E::Assign(..) => {
                self.values(children(program, code))
            }
            E::Literal(_) | E::Variable(_) | E::This | E::Throw | E::Unimplemented | E::Hidden => None,
        }
    }

    fn statement(&mut self, statement: &'p Statement) {
        let program = self.program;
        match statement {
            Statement::Let(variable, value) if is_marked(&program[*variable].annotations) => self.pieces.add(value),
            // The user cannot mark a variable that the frontend made up, so it is ghost if its value is.
            Statement::Let(variable, value) if program[*variable].origin == Origin::Generated => {
                if self.value(value).is_some() {
                    self.pieces.add(value);
                    self.inferred.insert(*variable);
                }
            }
            Statement::Let(variable, value) => {
                let used = self.value(value);
                self.refuse(used, GhostSink::Variable { name: program[*variable].name.clone() });
            }
            Statement::Destructure(pattern, value) => {
                let binds_ghost = |part: &Pattern| {
                    let PatternKind::Bind(variable, _) = part.kind else { return false };
                    is_marked(&program[variable].annotations)
                };
                if subpatterns(pattern).any(binds_ghost) {
                    self.pieces.add(value);
                } else {
                    let used = self.value(value);
                    self.refuse(used, GhostSink::PatternDefinition);
                }
                self.pattern(pattern, None);
            }
            Statement::Function(function) => self.function(*function),
            Statement::Expr(code) => self.discarded(code),
        }
    }

    /// What the outcome of the test depends on. `ghost_field` names the ghost field that the pattern lies in, if any.
    fn pattern(&mut self, pattern: &'p Pattern, ghost_field: Option<&'p str>) -> Option<GhostUse<'p>> {
        // This is only a warning because programs that were written for Stainless do it.
        if let Some(field) = ghost_field
            && !matches!(pattern.kind, PatternKind::Wildcard | PatternKind::Bind(..) | PatternKind::Tuple(_))
        {
            self.warnings.push(Located::new(pattern.span, DesugarWarning::GhostFieldTested { field: field.into() }));
        }
        let mut first = None;
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::TypeTest => {}
            PatternKind::Bind(variable, inner) => {
                if ghost_field.is_some() {
                    self.inferred.insert(*variable);
                }
                first = self.pattern(inner, ghost_field);
            }
            PatternKind::Constructor(parts) if let Type::Class(class, _) = pattern.ty => {
                for (part, field) in parts.iter().zip(&self.program[class].fields) {
                    let own = is_marked(&field.annotations).then_some(field.name.as_str());
                    first = first.or(self.pattern(part, ghost_field.or(own)));
                }
            }
            PatternKind::Tuple(parts) | PatternKind::Alternatives(parts) | PatternKind::Constructor(parts) => {
                for part in parts {
                    first = first.or(self.pattern(part, ghost_field));
                }
            }
            PatternKind::Equals(value) => first = self.value(value),
            PatternKind::Extractor { call, succeeded, parts, .. } => {
                first = self.values([&**call, succeeded]);
                for (_, part) in parts {
                    first = first.or(self.pattern(part, ghost_field));
                }
            }
        }
        first
    }
}
