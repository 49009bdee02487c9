//! Finds the type arguments that may be refined although they are not written.
//!
//! The typer infers them from unrefined types. Here each expression, variable and type argument is a place, and a
//! refinement spreads from where it is declared to the places whose types are inferred from there. It is known by its
//! base, and stops at a place whose type does not hold that.

use ferritic_frontend::tree::walk::{children, nested_types, plain, subpatterns};
use ferritic_frontend::tree::{
    ClassId, Expr, ExprKind as E, FunctionId, Pattern, PatternKind, Program, Statement, Type, TypeParamId, VariableId,
    WrittenArgument,
};
use ferritic_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::declared_types;
use crate::action::operands;
use crate::hierarchy::{class_of, own_type, params_in, type_arguments};
use crate::options::LibraryFiles;

/// Each such parameter, with the call that gives it the argument.
pub fn inferred_refinements(program: &Program, library: LibraryFiles) -> Vec<(TypeParamId, Span)> {
    let mut flow = Flow {
        program,
        library,
        written: FxHashMap::default(),
        replaced: program
            .written_arguments
            .iter()
            .filter_map(|it| Some((it.replaced_call?, &it.refined[..])))
            .collect(),
        places: Vec::new(),
        variables: FxHashMap::default(),
        results: FxHashMap::default(),
        pending: Vec::new(),
        inferred: Vec::new(),
    };
    for argument in &program.written_arguments {
        flow.written.entry(argument.param).or_default().push(argument);
    }
    flow.add_program();
    let mut reached = FxHashSet::default();
    while let Some((at, base)) = flow.pending.pop() {
        let place = &flow.places[at];
        if place.ty.is_none_or(|ty| nested_types(&plain(ty)).any(|part| *part == base))
            && reached.insert((at, base.clone()))
        {
            flow.pending.extend(place.next.iter().map(|next| (*next, base.clone())));
        }
    }
    let refined: FxHashSet<usize> = reached.into_iter().map(|(at, _)| at).collect();
    flow.inferred.into_iter().filter(|(at, ..)| refined.contains(at)).map(|(_, param, span)| (param, span)).collect()
}

struct Place<'p> {
    /// `None` lets every refinement through.
    ty: Option<&'p Type>,
    next: Vec<usize>,
}

struct Flow<'p> {
    program: &'p Program,
    library: LibraryFiles<'p>,
    written: FxHashMap<TypeParamId, Vec<&'p WrittenArgument>>,
    /// The calls that are not in the tree, each with the bases of the refinements in a type argument.
    replaced: Vec<(Span, &'p [Type])>,
    places: Vec<Place<'p>>,
    variables: FxHashMap<VariableId, usize>,
    results: FxHashMap<FunctionId, usize>,
    /// The bases of the refinements that have come to a place.
    pending: Vec<(usize, Type)>,
    /// The places of the type arguments that are not written.
    inferred: Vec<(usize, TypeParamId, Span)>,
}

/// A call or a `new`.
struct Application<'p> {
    whole: &'p Expr,
    type_args: Vec<(TypeParamId, &'p Type)>,
    /// Each with the declared type of its parameter.
    operands: Vec<(&'p Expr, Type)>,
    result: Type,
    /// The parameters of the receiver's class, if the receiver alone settles them.
    settled: &'p [TypeParamId],
    /// A primitive quantifier keeps the refinements of its lambda.
    is_primitive: bool,
}

impl<'p> Flow<'p> {
    fn add_program(&mut self) {
        let Flow { program, library, .. } = *self;
        for (id, function) in program.functions().filter(|(_, function)| !library.contain(function.span)) {
            if let Some(body) = &function.body {
                let (body, result) = (self.expr(body), self.result(id));
                self.declare(body, &function.result);
                if program.inferred_results.contains(&id) {
                    self.link(body, result);
                }
            }
        }
        for (_, class) in program.classes().filter(|(_, class)| !library.contain(class.span)) {
            for code in class.parents.iter().flat_map(|parent| &parent.args).chain(&class.statements) {
                self.expr(code);
            }
        }
        for ty in declared_types(program) {
            if let Type::Refined(_, _, code) | Type::IndexedAt(_, code) = ty
                && !library.contain(code.0.span)
            {
                self.expr(&code.0);
            }
        }
    }

    fn place(&mut self, ty: Option<&'p Type>) -> usize {
        self.places.push(Place { ty, next: Vec::new() });
        self.places.len() - 1
    }

    fn link(&mut self, from: usize, to: usize) {
        self.places[from].next.push(to);
    }

    /// A type is inferred from the parts of an expression, and is also expected of them.
    fn tie(&mut self, one: usize, other: usize) {
        self.link(one, other);
        self.link(other, one);
    }

    fn declare(&mut self, at: usize, ty: &Type) {
        self.pending.extend(ty.refined_bases().into_iter().map(|base| (at, base)));
    }

    fn declared_place(&mut self, ty: &'p Type) -> usize {
        let at = self.place(Some(ty));
        self.declare(at, ty);
        at
    }

    fn variable(&mut self, variable: VariableId) -> usize {
        let known = self.variables.get(&variable).copied();
        let at = known.unwrap_or_else(|| self.declared_place(&self.program[variable].ty));
        *self.variables.entry(variable).or_insert(at)
    }

    fn result(&mut self, function: FunctionId) -> usize {
        let known = self.results.get(&function).copied();
        let at = known.unwrap_or_else(|| self.declared_place(&self.program[function].result));
        *self.results.entry(function).or_insert(at)
    }

    fn expr(&mut self, code: &'p Expr) -> usize {
        let program = self.program;
        let at = self.place(Some(&code.ty));
        for (_, bases) in self.replaced.iter().filter(|(call, _)| call.contains(code.span)) {
            self.pending.extend(bases.iter().map(|base| (at, base.clone())));
        }
        match &code.kind {
            E::Variable(variable) => {
                let variable = self.variable(*variable);
                self.link(variable, at);
            }
            E::Call(call) => {
                let function = &program[call.function];
                let class = class_of(function).filter(|_| call.receiver.is_some());
                let formals = class.map(|class| own_type(program, class)).into_iter();
                // The library only says what a function of the user's may get, which scalac infers nothing from.
                let is_library = self.library.contain(function.span);
                let seen =
                    |ty: &Type| if is_library && matches!(ty, Type::Function(..)) { plain(ty) } else { ty.clone() };
                let formals = formals.chain(function.params.iter().map(|param| seen(&program[*param].ty)));
                let is_path = |code: &Expr| matches!(code.kind, E::Variable(_) | E::This | E::Field(..));
                let settled = class.filter(|_| call.receiver.as_deref().is_some_and(is_path));
                let application = Application {
                    whole: code,
                    type_args: type_arguments(program, call).collect(),
                    operands: operands(call).zip(formals).collect(),
                    result: function.result.clone(),
                    settled: settled.map_or(&[], |class| &program[class].type_params),
                    is_primitive: function.annotations.intrinsic.is_some(),
                };
                self.apply(&application, at);
                let result = self.result(call.function);
                self.link(result, at);
            }
            E::New(args) => {
                let Type::Class(id, type_args) = &code.ty else { return at };
                let class = &program[*id];
                let application = Application {
                    whole: code,
                    type_args: class.type_params.iter().copied().zip(type_args).collect(),
                    operands: args.iter().zip(class.fields.iter().map(|field| field.ty.clone())).collect(),
                    result: own_type(program, *id),
                    settled: &[],
                    is_primitive: false,
                };
                self.apply(&application, at);
            }
            E::Field(inner, class, index) => {
                self.part(inner, at);
                self.declare(at, &program[*class].fields[*index].ty);
            }
            E::Upcast(inner) => {
                self.part(inner, at);
                if let Type::Class(class, _) = inner.ty {
                    self.inherit(class, at);
                }
            }
            E::Project(inner, _) | E::Cast(inner) => self.part(inner, at),
            E::Tuple(_) | E::Repeated(_) | E::Apply(..) | E::If(..) => {
                children(program, code).into_iter().for_each(|part| self.part(part, at));
            }
            E::Lambda(params, body) => {
                for param in params {
                    let param = self.variable(*param);
                    self.tie(param, at);
                }
                self.part(body, at);
            }
            E::Match(scrutinee, cases) => {
                let scrutinee = self.expr(scrutinee);
                for case in cases {
                    self.pattern(&case.pattern, scrutinee);
                    case.guard.iter().for_each(|guard| self.part(guard, at));
                    self.part(&case.body, at);
                }
            }
            E::Block(statements, result) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.part(result, at);
            }
            E::Ensuring { body, result, condition } => {
                let result = self.variable(*result);
                self.link(at, result);
                self.part(body, at);
                self.expr(condition);
            }
            E::Assign(target, value) => {
                let target = self.expr(target);
                self.part(value, target);
            }
            E::Literal(_) | E::This | E::Throw | E::Unimplemented | E::Hidden => {}
            E::Operator(..)
            | E::Convert(_)
            | E::While { .. }
            | E::Return(_)
            | E::Require(_)
            | E::Assert(_)
            | E::Decreases(_) => {
                for part in children(program, code) {
                    self.expr(part);
                }
            }
        }
        at
    }

    fn part(&mut self, code: &'p Expr, whole: usize) {
        let part = self.expr(code);
        self.tie(part, whole);
    }

    /// Brings in the refinements that a class and its ancestors pass to their parents.
    fn inherit(&mut self, class: ClassId, at: usize) {
        let program = self.program;
        let params = program[class].linearization.iter().flat_map(|ancestor| &program[*ancestor].type_params);
        for argument in params.filter_map(|param| self.written.get(param)).flatten() {
            if argument.child.is_some_and(|child| program[class].derives_from(child)) {
                self.pending.extend(argument.refined.iter().map(|base| (at, base.clone())));
            }
        }
    }

    fn apply(&mut self, application: &Application<'p>, result: usize) {
        let Application { whole, operands, .. } = application;
        let places: Vec<usize> = operands.iter().map(|(operand, _)| self.expr(operand)).collect();
        for (place, (_, formal)) in places.iter().zip(operands) {
            self.declare(*place, formal);
        }
        // An operand that the typer made up may have the span of the whole call.
        let is_in_operand = |span| operands.iter().any(|(it, _)| it.span != whole.span && it.span.contains(span));
        for &(param, arg) in &application.type_args {
            let at = self.place(Some(arg));
            let mut written = self.written.get(&param).into_iter().flatten().copied();
            let written = written.find(|it| whole.span.contains(it.span) && !is_in_operand(it.span));
            match written {
                Some(written) => self.pending.extend(written.refined.iter().map(|base| (at, base.clone()))),
                None if application.is_primitive => {}
                None => self.inferred.push((at, param, whole.span)),
            }
            let types = operands.iter().map(|(_, formal)| formal).chain([&application.result]);
            for (position, (ty, &place)) in types.zip(places.iter().chain([&result])).enumerate() {
                if params_in(ty).any(|other| other == param) {
                    self.link(at, place);
                    if written.is_none() && (position == 0 || !application.settled.contains(&param)) {
                        self.link(place, at);
                    }
                }
            }
        }
    }

    fn statement(&mut self, statement: &'p Statement) {
        match statement {
            Statement::Let(variable, value) => {
                let (value, place) = (self.expr(value), self.variable(*variable));
                self.declare(value, &self.program[*variable].ty);
                self.link(value, place);
            }
            Statement::Destructure(pattern, value) => {
                let value = self.expr(value);
                self.pattern(pattern, value);
            }
            Statement::Expr(code) => {
                self.expr(code);
            }
            // It is among the program's functions.
            Statement::Function(_) => {}
        }
    }

    fn pattern(&mut self, pattern: &'p Pattern, scrutinee: usize) {
        let program = self.program;
        let matched = self.place(None);
        self.link(scrutinee, matched);
        for part in subpatterns(pattern) {
            let bound = match &part.kind {
                PatternKind::Bind(variable, _) => vec![*variable],
                PatternKind::Extractor { subject, call, result, .. } => {
                    let call = self.expr(call);
                    self.link(call, matched);
                    vec![*subject, *result]
                }
                PatternKind::Constructor(_) => {
                    if let Type::Class(class, _) = part.ty {
                        program[class].fields.iter().for_each(|field| self.declare(matched, &field.ty));
                    }
                    continue;
                }
                PatternKind::Wildcard
                | PatternKind::TypeTest
                | PatternKind::Tuple(_)
                | PatternKind::Equals(_)
                | PatternKind::Alternatives(_) => continue,
            };
            for variable in bound {
                let variable = self.variable(variable);
                self.link(matched, variable);
            }
        }
    }
}
