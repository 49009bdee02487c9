//! Ghost code is erased before a program runs, so real code may not depend on it.
//!
//! This pass refuses a ghost value that flows into a real one, and finds the code that never runs. `state` refuses a
//! write to real state from there.

use ferritic_frontend::tree::{
    Annotation, Expr, ExprKind as E, Function, FunctionId, Intrinsic, Owner, Pattern, PatternKind, Program,
    SpecialFunction, Statement, Type, VariableId,
};
use ferritic_source::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use ferritic_frontend::tree::walk::{children, subexpressions};

/// The code that is there only for proofs, in order, and without what lies inside other such code.
pub struct GhostCode(Vec<Span>);

impl GhostCode {
    fn new(mut pieces: Vec<Span>) -> GhostCode {
        pieces.sort_by_key(|piece| (piece.file, piece.start, std::cmp::Reverse(piece.end)));
        pieces.dedup_by(|later, earlier| earlier.contains(*later));
        GhostCode(pieces)
    }

    /// The piece that holds the span.
    pub fn around(&self, span: Span) -> Option<Span> {
        let before = &self.0[..self.0.partition_point(|piece| (piece.file, piece.start) <= (span.file, span.start))];
        before.last().copied().filter(|piece| piece.contains(span))
    }
}

/// Also gives the warnings.
pub fn ghosts(
    program: &Program,
    is_embedded: &dyn Fn(Span) -> bool,
) -> Result<(GhostCode, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut flow = Flow {
        program,
        is_embedded,
        binders: FxHashSet::default(),
        code: program.static_checks.clone(),
        errors: Vec::new(),
        warnings: Vec::new(),
    };
    for (id, _) in program.functions().filter(|(_, it)| it.owner != Owner::Local && !is_embedded(it.span)) {
        flow.function(id);
    }
    for (_, class) in
        program.classes().filter(|(_, class)| !is_embedded(class.span) && !class.annotations.has(Annotation::Ghost))
    {
        class.statements.iter().for_each(|statement| flow.discarded(statement));
        for parent in &class.parents {
            let fields = program[parent.class].fields.iter().map(|field| field.annotations.has(Annotation::Ghost));
            let leak = flow.arguments(parent.args.iter().zip(fields));
            flow.refuse(leak, "a real parameter of a parent");
        }
    }
    crate::for_reports(&mut flow.errors);
    if flow.errors.is_empty() { Ok((GhostCode::new(flow.code), flow.warnings)) } else { Err(flow.errors) }
}

/// A law or an invariant, which is a contract though it is written as a method.
fn is_statement(function: &Function) -> bool {
    function.annotations.has(Annotation::Law) || function.annotations.has(Annotation::Invariant)
}

/// A ghost definition that a value depends on, and where it is used.
type Leak<'p> = Option<(&'p str, Span)>;

struct Flow<'p> {
    program: &'p Program,
    is_embedded: &'p dyn Fn(Span) -> bool,
    /// The variables that are ghost by what they are bound to.
    binders: FxHashSet<VariableId>,
    code: Vec<Span>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl<'p> Flow<'p> {
    fn refuse(&mut self, leak: Leak, sink: &str) {
        let message = |name| format!("`{name}` is ghost, so {sink} cannot depend on it");
        self.errors.extend(leak.map(|(name, span)| Diagnostic::new(span, message(name))));
    }

    fn is_ghost(&self, id: FunctionId) -> bool {
        let mut family = self.program[id].overrides.iter().chain([&id]).map(|member| &self.program[*member]);
        family.any(|member| member.annotations.has(Annotation::Ghost) && !(self.is_embedded)(member.span))
    }

    /// The name of the ghost definition that this very node uses.
    fn ghost_used(&self, code: &Expr) -> Option<&'p str> {
        let program = self.program;
        let (name, is_ghost) = match (&code.kind, &code.ty) {
            (E::Variable(id), _) => {
                (&program[*id].name, program[*id].annotations.has(Annotation::Ghost) || self.binders.contains(id))
            }
            (E::Field(_, class, at), _) => {
                let field = &program[*class].fields[*at];
                (&field.name, field.annotations.has(Annotation::Ghost))
            }
            (E::Call(call), _) => (&program[call.function].name, self.is_ghost(call.function)),
            (E::New(_), Type::Class(class, _)) => {
                (&program[*class].name, program[*class].annotations.has(Annotation::Ghost))
            }
            _ => return None,
        };
        is_ghost.then_some(name)
    }

    fn function(&mut self, id: FunctionId) {
        let function = &self.program[id];
        match &function.body {
            Some(body) if self.is_ghost(id) => self.code.push(body.span),
            Some(body) if function.overrides.iter().chain([&id]).any(|it| is_statement(&self.program[*it])) => {
                self.contract(body)
            }
            // The member that stands for a constructor parameter.
            Some(Expr { kind: E::Field(..), span, .. }) if *span == function.name_span => {}
            Some(body) => {
                let leak = self.value(body);
                self.refuse(leak, &format!("the result of `{}`, which is not ghost,", function.name));
            }
            None => {}
        }
    }

    /// A contract that speaks of something that is not there at run time cannot be run.
    fn contract(&mut self, condition: &Expr) {
        let is_absent = |part: &Expr| match &part.kind {
            E::Call(call) if let Some(intrinsic) = self.program[call.function].annotations.intrinsic => {
                matches!(
                    intrinsic,
                    Intrinsic::Special(SpecialFunction::Old | SpecialFunction::Snapshot | SpecialFunction::Forall)
                )
            }
            _ => self.ghost_used(part).is_some(),
        };
        if subexpressions(self.program, condition).any(is_absent) {
            self.code.push(condition.span);
        }
    }

    /// Code whose value nothing uses is ghost as a whole if it depends on something ghost.
    fn discarded(&mut self, code: &'p Expr) {
        let errors = self.errors.len();
        if let Some(leak) = self.parts(code) {
            self.errors.truncate(errors);
            self.code.push(code.span);
            if subexpressions(self.program, code).any(|part| matches!(part.kind, E::Return(_))) {
                self.refuse(Some(leak), "a `return`");
            }
        }
    }

    fn value(&mut self, code: &'p Expr) -> Leak<'p> {
        if code.ty == Type::Unit {
            self.discarded(code);
            return None;
        }
        self.parts(code)
    }

    /// Each with whether it is given for something ghost.
    fn arguments(&mut self, args: impl Iterator<Item = (&'p Expr, bool)>) -> Leak<'p> {
        let mut leak = None;
        for (arg, is_ghost) in args {
            match is_ghost {
                // An implicit argument has the span of its whole call.
                true if matches!(arg.kind, E::Variable(_) | E::Field(..)) => {}
                true if matches!(&arg.kind, E::Call(call) if call.args.is_empty()) => {}
                true => self.code.push(arg.span),
                false => leak = leak.or(self.value(arg)),
            }
        }
        leak
    }

    fn parts(&mut self, code: &'p Expr) -> Leak<'p> {
        let program = self.program;
        if let Some(name) = self.ghost_used(code) {
            return Some((name, code.span));
        }
        match (&code.kind, &code.ty) {
            (E::Call(call), _) => {
                let params = program[call.function]
                    .params
                    .iter()
                    .map(|param| program[*param].annotations.has(Annotation::Ghost));
                self.arguments(
                    call.receiver.iter().map(|receiver| (&**receiver, false)).chain(call.args.iter().zip(params)),
                )
            }
            (E::New(args), Type::Class(class, _)) => self.arguments(
                args.iter().zip(program[*class].fields.iter().map(|field| field.annotations.has(Annotation::Ghost))),
            ),
            (E::Require(_) | E::Assert(_) | E::Decreases(_), _) => {
                children(program, code).into_iter().for_each(|condition| self.contract(condition));
                None
            }
            (E::Ensuring { body, condition, .. }, _) => {
                self.contract(condition);
                self.value(body)
            }
            (E::While { condition, body, invariants, .. }, _) => {
                invariants.iter().for_each(|invariant| self.contract(invariant));
                self.discarded(body);
                self.value(condition)
            }
            (E::Assign(target, value), _) => self.value(target).or(self.value(value)),
            (E::Return(value), _) => {
                let leak = self.value(value);
                self.refuse(leak, "a `return`");
                None
            }
            (E::Block(statements, result), _) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.value(result)
            }
            (E::Match(scrutinee, cases), _) => {
                let mut leak = self.value(scrutinee);
                for case in cases {
                    leak = leak.or(self.pattern(&case.pattern, None));
                    leak = leak.or(self.arguments(case.guard.iter().chain([&case.body]).map(|part| (part, false))));
                }
                leak
            }
            _ => self.arguments(children(program, code).into_iter().map(|part| (part, false))),
        }
    }

    fn statement(&mut self, statement: &'p Statement) {
        let program = self.program;
        match statement {
            Statement::Let(variable, value) if program[*variable].annotations.has(Annotation::Ghost) => {
                self.code.push(value.span)
            }
            Statement::Let(variable, value) => match self.value(value) {
                // The frontend has named an operand.
                Some(_) if program[*variable].span == value.span => _ = self.binders.insert(*variable),
                leak => self.refuse(leak, &format!("`{}`, which is not,", program[*variable].name)),
            },
            Statement::Destructure(pattern, value) => {
                let is_ghost = |part: &Pattern| matches!(part.kind, PatternKind::Bind(it, _) if program[it].annotations.has(Annotation::Ghost));
                let leak = self.arguments(
                    [(value, ferritic_frontend::tree::walk::subpatterns(pattern).any(is_ghost))].into_iter(),
                );
                self.refuse(leak, "a definition that is not");
                self.pattern(pattern, None);
            }
            Statement::Function(function) => self.function(*function),
            Statement::Expr(code) => self.discarded(code),
        }
    }

    /// What the outcome of the test depends on. `field` is the ghost field that the pattern is for, if any.
    fn pattern(&mut self, pattern: &'p Pattern, field: Option<&'p str>) -> Leak<'p> {
        // Stainless lets this pass.
        if let Some(name) = field
            && !matches!(pattern.kind, PatternKind::Wildcard | PatternKind::Bind(..) | PatternKind::Tuple(_))
        {
            let message = format!("this pattern tests `{name}`, which is ghost, so the program cannot run without it");
            self.warnings.push(Diagnostic::new(pattern.span, message));
        }
        match (&pattern.kind, &pattern.ty) {
            (PatternKind::Wildcard | PatternKind::TypeTest, _) => None,
            (PatternKind::Bind(variable, inner), _) => {
                self.binders.extend(field.map(|_| *variable));
                self.pattern(inner, field)
            }
            (PatternKind::Constructor(parts), Type::Class(class, _)) => {
                parts.iter().zip(&self.program[*class].fields).fold(None, |leak, (part, declared)| {
                    leak.or(self
                        .pattern(part, field.or(declared.annotations.has(Annotation::Ghost).then_some(&declared.name))))
                })
            }
            (PatternKind::Tuple(parts) | PatternKind::Alternatives(parts) | PatternKind::Constructor(parts), _) => {
                parts.iter().fold(None, |leak, part| leak.or(self.pattern(part, field)))
            }
            (PatternKind::Equals(value), _) => self.value(value),
            (PatternKind::Extractor { call, succeeded, parts, .. }, _) => {
                let leak = self.value(call).or(self.value(succeeded));
                parts.iter().fold(leak, |leak, (_, part)| leak.or(self.pattern(part, field)))
            }
        }
    }
}
