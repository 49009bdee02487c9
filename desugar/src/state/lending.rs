//! Works out which lambdas cannot outlive the call that they are given to. Such a lambda is *lent*, and what it has
//! captured may change again once the call has ended.
//!
//! There are two grounds. The callee's code may do nothing with that parameter but apply it, or lend it on. Or the
//! types of all that the call gives back may have no room for a function.

use ferritic_frontend::tree::walk::{children, in_statement, nested_types};
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, Collection, Expr, ExprKind as E, FunctionId, Intrinsic, MutableMapOperation, Owner,
    Program, SpecialFunction, Statement, Type, VariableId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::mutability::Mutability;
use crate::erasure::erased_params;
use crate::hierarchy::{Hierarchies, own_type};

pub struct Lending {
    /// The parameters of a function type whose values are only ever applied.
    only_applied: FxHashSet<VariableId>,
    /// The classes whose instances may hold a function, whatever their type arguments are.
    holding_functions: FxHashSet<ClassId>,
}

impl Lending {
    pub fn of(program: &Program, hierarchies: &Hierarchies, mutability: &Mutability) -> Lending {
        let is_holder = |class: ClassId| {
            let mut cases = hierarchies.cases(class).iter();
            // A mutable map keeps the function that gives its default.
            program[class].collection() == Some(Collection::MutableMap)
                || cases.any(|case| case.unknown || !erased_params(program, hierarchies, case.class).is_empty())
        };
        let holds_function = |class: &ClassId| {
            let ty = own_type(program, *class);
            hierarchies.held_by(&ty).into_iter().any(is_holder)
                || hierarchies.types_held_by(&ty).into_iter().any(may_be_function)
        };
        let holding_functions = program.classes().map(|(id, _)| id).filter(holds_function).collect();
        Lending { only_applied: only_applied(program, mutability), holding_functions }
    }

    /// Whether the callee does nothing with the operand at this position but apply it. The receiver counts as one.
    pub fn only_applies(&self, program: &Program, call: &Call, position: usize) -> bool {
        parameter_at(program, call, position).is_some_and(|param| self.only_applied.contains(&param))
    }

    /// `outputs` are the types of the call's result and of the states that it changes.
    pub fn lends(&self, program: &Program, call: &Call, position: usize, outputs: &[Type]) -> bool {
        let is_for_function = |param: VariableId| matches!(program[param].ty, Type::Function(..));
        self.only_applies(program, call, position)
            || parameter_at(program, call, position).is_some_and(is_for_function)
                && !outputs.iter().any(|output| self.may_hold_function(output))
    }

    pub fn may_hold_function(&self, ty: &Type) -> bool {
        self.has_room_for_function(ty) || nested_types(ty).any(|part| matches!(part, Type::Param(_)))
    }

    /// Whether a value of the type may hold a function, whatever its type parameters stand for.
    pub fn has_room_for_function(&self, ty: &Type) -> bool {
        let is_holder = |part: &Type| matches!(part, Type::Class(class, _) if self.holding_functions.contains(class));
        nested_types(ty).any(|part| may_be_function(part) || is_holder(part))
    }
}

fn may_be_function(ty: &Type) -> bool {
    matches!(ty, Type::Function(..) | Type::Any | Type::Foreign(_))
}

fn parameter_at(program: &Program, call: &Call, position: usize) -> Option<VariableId> {
    let params = &program[call.function].params;
    params.get(position.checked_sub(usize::from(call.receiver.is_some()))?).copied()
}

/// Something whose value, or whose code, may be kept beyond a call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Keepable {
    Parameter(VariableId),
    LocalFunction(FunctionId),
    /// Stands for all that is kept in any case.
    Anything,
}

/// Collects what is kept if something else is.
struct KeepingSearch<'p> {
    program: &'p Program,
    keeps: FxHashMap<Keepable, Vec<Keepable>>,
    /// For each lambda around the code, the parameter that it is given for, and each local function around it.
    around: Vec<Keepable>,
}

fn only_applied(program: &Program, mutability: &Mutability) -> FxHashSet<VariableId> {
    let mut search = KeepingSearch { program, keeps: FxHashMap::default(), around: Vec::new() };
    let mut candidates = FxHashSet::default();
    for (id, function) in program.functions() {
        let is_kept_unseen = match function.annotations.intrinsic {
            Some(intrinsic) => keeps_its_function(intrinsic),
            None => function.annotations.has(Annotation::Extern) || mutability.is_open(id),
        };
        for (at, &param) in function.params.iter().enumerate() {
            if matches!(program[param].ty, Type::Function(..)) {
                candidates.insert(param);
            } else {
                search.add(Keepable::Anything, Keepable::Parameter(param));
            }
            if is_kept_unseen {
                search.add(Keepable::Anything, Keepable::Parameter(param));
            }
            for inherited in function.overrides.iter().filter_map(|overridden| program[*overridden].params.get(at)) {
                search.add(Keepable::Parameter(param), Keepable::Parameter(*inherited));
            }
        }
        if let Some(body) = function.body.as_ref().filter(|_| function.owner != Owner::Local) {
            search.code(body, Keepable::Anything);
        }
    }
    let mut pending = vec![Keepable::Anything];
    while let Some(kept) = pending.pop() {
        if let Keepable::Parameter(param) = kept {
            candidates.remove(&param);
        }
        pending.extend(search.keeps.remove(&kept).unwrap_or_default());
    }
    candidates
}

fn keeps_its_function(intrinsic: Intrinsic) -> bool {
    matches!(
        intrinsic,
        Intrinsic::MutableMap(MutableMapOperation::WithDefault) | Intrinsic::Special(SpecialFunction::Partial)
    )
}

impl KeepingSearch<'_> {
    fn add(&mut self, keeper: Keepable, kept: Keepable) {
        self.keeps.entry(keeper).or_default().push(kept);
    }

    /// What is used here is kept along with any function around the use.
    fn used(&mut self, used: Keepable) {
        for keeper in self.around.clone() {
            self.add(keeper, used);
        }
    }

    /// The value of the code goes to `receiver`. Ghost code never runs, and so keeps nothing.
    fn code(&mut self, code: &Expr, receiver: Keepable) {
        let program = self.program;
        if code.is_ghost {
            return;
        }
        if let E::Variable(variable) = code.kind {
            if matches!(code.ty, Type::Function(..)) {
                self.add(receiver, Keepable::Parameter(variable));
                self.used(Keepable::Parameter(variable));
            }
        } else if let E::Lambda(_, body) = &code.kind {
            self.inside(receiver, body);
        } else if let E::Apply(function, args) = &code.kind
            && let E::Variable(variable) = function.kind
        {
            self.used(Keepable::Parameter(variable));
            args.iter().for_each(|arg| self.code(arg, Keepable::Anything));
        } else if let E::Call(call) = &code.kind {
            self.call(call);
        } else if let E::Block(statements, result) = &code.kind {
            statements.iter().for_each(|statement| self.statement(statement));
            self.code(result, Keepable::Anything);
        } else {
            children(program, code).into_iter().for_each(|part| self.code(part, Keepable::Anything));
        }
    }

    fn call(&mut self, call: &Call) {
        let function = &self.program[call.function];
        if function.owner == Owner::Local {
            self.used(Keepable::LocalFunction(call.function));
        }
        if let Some(receiver) = &call.receiver {
            self.code(receiver, Keepable::Anything);
        }
        for (at, arg) in call.args.iter().enumerate() {
            self.code(arg, function.params.get(at).map_or(Keepable::Anything, |param| Keepable::Parameter(*param)));
        }
    }

    fn statement(&mut self, statement: &Statement) {
        for code in in_statement(self.program, statement) {
            match statement {
                Statement::Function(id) => self.inside(Keepable::LocalFunction(*id), code),
                Statement::Let(..) | Statement::Destructure(..) | Statement::Expr(_) => {
                    self.code(code, Keepable::Anything)
                }
            }
        }
    }

    fn inside(&mut self, function: Keepable, body: &Expr) {
        self.around.push(function);
        self.code(body, Keepable::Anything);
        self.around.pop();
    }
}
