//! Checks that generic code which takes a type parameter to hold no state is right for the arguments that it gets.
//!
//! Most generic code only passes its values around, as `List[T].reverse` does. That is right for any `T`, and the
//! analysis takes the result of such a call to share with all its arguments. Other code *relies* on the values never
//! changing. Where that is given a type with state, the parameter becomes `@mutable`, so that the code is analysed
//! like any other that handles state. The library is not written for that, so there the call is refused.

use ferritic_frontend::tree::walk::{children, patterns_in, roots, subexpressions, subpatterns};
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, Expr, ExprKind as E, Function, FunctionId, FunctionKind, Owner, PatternKind, Program,
    Type, TypeParamId,
};
use ferritic_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::measured_array;
use super::conventions;
use super::lending::Lending;
use super::mutability::{Mutability, converted_params, is_read_only_input};
use super::possible_writers::PossibleWriters;
use super::summary::StateInput;
use crate::action::{Action, operands};
use crate::erasure::erased_params;
use crate::errors::{Errors, StateError, error_at, in_source_order, unless_errors};
use crate::hierarchy::{Hierarchies, class_of, input_types, own_members, parameter_of, params_in, type_arguments};
use crate::options::LibraryFiles;

/// Code that a use with type arguments runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum GenericCode {
    Function(FunctionId),
    /// All that building an instance runs.
    Construction(ClassId),
}

/// How code relies on the values of a type parameter never changing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reliance {
    /// It gives them to code that ferritic does not see, and expects no write.
    HiddenCode,
    /// It gives them to code that may write to them, converts them to a mutable type, or computes a `val` from them.
    Unchanged,
    /// It makes a function that holds them or gives them out. That matters only if the function can leave the call.
    Closure,
    /// It moves them into or out of a collection of the JVM, in which no alias is followed.
    JvmCollection,
}

/// A type parameter, as some code sees it.
type ScopedParam = (GenericCode, TypeParamId);

/// A place where a parameter that is taken to hold no state gets an argument that does.
struct StatefulArgument {
    given_for: ScopedParam,
    span: Span,
}

/// The type parameters that have become `@mutable` for an argument, each with the place of that.
#[derive(Default)]
pub struct MadeMutable(Vec<(TypeParamId, Span)>);

impl MadeMutable {
    /// Adds the places that have made the code of an error handle state, which nothing in that code shows.
    pub fn explain(&self, program: &Program, mut errors: Errors) -> Errors {
        for (definition, params) in generic_definitions(program) {
            let causes = self.0.iter().filter(|(param, _)| params.contains(param));
            for (param, site) in
                causes.filter(|_| errors.iter().any(|error| definition.contains(error.span))).collect::<Vec<_>>()
            {
                errors.push(error_at(*site, StateError::MadeMutable { param: program[*param].name.clone() }));
            }
        }
        in_source_order(errors)
    }
}

/// Marks type parameters as `@mutable` until all generic code is right. Gives what the types then hold.
pub fn check(program: &mut Program, library: LibraryFiles) -> Result<(Mutability, MadeMutable), Errors> {
    let mut made_mutable = MadeMutable::default();
    loop {
        let mutability = Mutability::of(program);
        let mut errors = Vec::new();
        let mut stateful = linked_to_mutable(program, &mutability);
        if stateful.is_empty() {
            for (param, site) in wrongly_stateless(program, &mutability, library, &mut errors) {
                if !mutability.is_mutable(&Type::Param(param)) && !stateful.contains(&param) {
                    stateful.push(param);
                    made_mutable.0.push((param, site));
                }
            }
        }
        if stateful.is_empty() {
            return unless_errors(errors, (mutability, made_mutable));
        }
        for param in stateful {
            program.type_params[param.0 as usize].annotations.add(Annotation::Mutable);
        }
    }
}

/// An override runs on the values of what it overrides, so their type parameters must agree on whether those hold state.
fn linked_to_mutable(program: &Program, mutability: &Mutability) -> Vec<TypeParamId> {
    let is_mutable = |param: &TypeParamId| mutability.is_mutable(&Type::Param(*param));
    let mut linked = Vec::new();
    for parent in program.classes().flat_map(|(_, class)| &class.parents) {
        for (_, arg) in
            program[parent.class].type_params.iter().zip(&parent.type_args).filter(|(param, _)| is_mutable(param))
        {
            linked.extend(params_in(arg));
        }
    }
    for (_, function) in program.functions() {
        for (own, inherited) in
            function.overrides.iter().flat_map(|id| function.type_params.iter().zip(&program[*id].type_params))
        {
            if is_mutable(own) || is_mutable(inherited) {
                linked.extend([own, inherited]);
            }
        }
    }
    linked.retain(|param| !is_mutable(param));
    linked
}

fn wrongly_stateless(
    program: &Program,
    mutability: &Mutability,
    library: LibraryFiles,
    errors: &mut Errors,
) -> Vec<(TypeParamId, Span)> {
    let arguments = stateful_arguments(program, mutability);
    if arguments.is_empty() {
        return Vec::new();
    }
    let hierarchies = &Hierarchies::of(program);
    let lending = &Lending::of(program, hierarchies, mutability);
    let relying = RelianceSearch::run(program, hierarchies, mutability, lending, library);
    // In a program with no effects, only code that is not seen can change anything.
    let has_effects = mutability.has_effects(program);
    let mut wrong = Vec::new();
    for StatefulArgument { given_for: (code, param), span } in arguments {
        let relies = |reliance| relying.contains(&((code, param), reliance));
        let leaks = has_effects && relies(Reliance::Closure) && can_give_out_function(program, lending, code);
        let is_lost = relies(Reliance::JvmCollection);
        if (leaks || is_lost)
            && let GenericCode::Function(id) = code
            && library.contain(program[id].span)
        {
            let (function, param) = (program[id].name.clone(), program[param].name.clone());
            errors.push(error_at(span, StateError::StatefulTypeArgument { function, param }));
        } else if leaks || is_lost || relies(Reliance::HiddenCode) || has_effects && relies(Reliance::Unchanged) {
            wrong.push((param, span));
        }
    }
    if has_effects {
        let of_library = generic_definitions(program).filter(|(span, _)| library.contain(*span));
        let of_library: FxHashSet<&TypeParamId> = of_library.flat_map(|(_, params)| params).collect();
        let mismatches = conventions::mismatches(program, mutability).into_iter();
        wrong.extend(mismatches.map(|it| (it.param, it.span)).filter(|(param, _)| !of_library.contains(param)));
    }
    wrong
}

/// The span and the type parameters of each class and function.
fn generic_definitions(program: &Program) -> impl Iterator<Item = (Span, &Vec<TypeParamId>)> {
    let of_classes = program.classes().map(|(_, class)| (class.span, &class.type_params));
    of_classes.chain(program.functions().map(|(_, function)| (function.span, &function.type_params)))
}

/// The generic code that a node runs, with each of its type parameters and the argument for that.
fn instantiated_by<'e>(program: &'e Program, code: &'e Expr) -> Vec<(ScopedParam, &'e Type)> {
    match Action::of(code) {
        Action::Calls(call) => type_arguments(program, call)
            .map(|(param, arg)| ((GenericCode::Function(call.function), param), arg))
            .collect(),
        Action::Builds(class, args) => program[class]
            .type_params
            .iter()
            .map(|param| (GenericCode::Construction(class), *param))
            .zip(args)
            .collect(),
        Action::Applies(_) | Action::Assigns(_) | Action::Jumps | Action::Computes => Vec::new(),
    }
}

fn stateful_arguments(program: &Program, mutability: &Mutability) -> Vec<StatefulArgument> {
    let mut found = Vec::new();
    for part in roots(program).flat_map(|root| subexpressions(program, root)) {
        for (given_for, arg) in instantiated_by(program, part) {
            if mutability.is_mutable(arg) && !mutability.is_mutable(&Type::Param(given_for.1)) {
                found.push(StatefulArgument { given_for, span: part.span });
            }
        }
    }
    found
}

/// Generic code can put a function of its own in a value of a type parameter only if a subclass or a bound says what
/// that stands for. Otherwise only the rest of its types count, unless it is local and so reaches the state around it.
fn can_give_out_function(program: &Program, lending: &Lending, code: GenericCode) -> bool {
    let GenericCode::Function(id) = code else { return true };
    let fixed = program.classes().flat_map(|(_, class)| &class.parents).flat_map(|parent| &parent.type_args);
    let mut known = fixed.chain(program.type_params.iter().filter_map(|param| param.lower.as_ref()));
    if program[id].owner == Owner::Local || known.any(|ty| lending.has_room_for_function(ty)) {
        return true;
    }
    let has_room = |input: &Type| {
        if matches!(input, Type::Function(..)) {
            input.inner_types().any(|part| lending.has_room_for_function(part))
        } else {
            lending.has_room_for_function(input)
        }
    };
    lending.has_room_for_function(&program[id].result) || input_types(program, id).iter().any(has_room)
}

/// The parameters that a subclass fixes to a type with state, and whose values one of its overrides may write to, keep
/// or give out. Generic code that calls the method would know nothing of that.
fn fixed_by_overrides(
    program: &Program,
    hierarchies: &Hierarchies,
    mutability: &Mutability,
    lending: &Lending,
) -> Vec<ScopedParam> {
    let writers = PossibleWriters::of(program, mutability);
    let mut fixed = Vec::new();
    for (id, function) in program.functions() {
        let Some(class) = class_of(function).filter(|_| !function.overrides.is_empty()) else { continue };
        let mut signature = function.params.iter().map(|param| &program[*param].ty).chain([&function.result]);
        if !writers.contains(id)
            && !mutability.is_mutable(&function.result)
            && !signature.any(|ty| lending.has_room_for_function(ty))
        {
            continue;
        }
        for (method, overridden) in function.overrides.iter().map(|id| (GenericCode::Function(*id), &program[*id])) {
            let Some(ancestor) = class_of(overridden) else { continue };
            let declared = overridden.params.iter().map(|param| &program[*param].ty).chain([&overridden.result]);
            let mentioned: Vec<TypeParamId> = declared.flat_map(params_in).collect();
            for (param, arg) in program[ancestor].type_params.iter().zip(hierarchies.args_passed_to(class, ancestor)) {
                if mentioned.contains(param) && mutability.is_mutable(&arg) {
                    fixed.push((method, *param));
                }
            }
        }
    }
    fixed
}

/// Finds what each piece of generic code relies on, itself or through the code that it runs.
struct RelianceSearch<'a> {
    program: &'a Program,
    hierarchies: &'a Hierarchies<'a>,
    mutability: &'a Mutability,
    lending: &'a Lending,
    library: LibraryFiles<'a>,
    /// For each parameter, those whose values it may get. They rely on whatever it does.
    suppliers: FxHashMap<ScopedParam, Vec<ScopedParam>>,
    found: Vec<(ScopedParam, Reliance)>,
}

impl<'a> RelianceSearch<'a> {
    fn run(
        program: &'a Program,
        hierarchies: &'a Hierarchies<'a>,
        mutability: &'a Mutability,
        lending: &'a Lending,
        library: LibraryFiles<'a>,
    ) -> FxHashSet<(ScopedParam, Reliance)> {
        let fixed = fixed_by_overrides(program, hierarchies, mutability, lending);
        let found = fixed.into_iter().map(|param| (param, Reliance::Unchanged)).collect();
        let suppliers = FxHashMap::default();
        let mut search = RelianceSearch { program, hierarchies, mutability, lending, library, suppliers, found };
        for (id, function) in program.functions() {
            search.function(id, function);
        }
        for (id, _) in program.classes() {
            search.construction(id);
        }
        let mut relying = FxHashSet::default();
        while let Some((param, reliance)) = search.found.pop() {
            if relying.insert((param, reliance)) {
                let suppliers = search.suppliers.get(&param).into_iter().flatten();
                search.found.extend(suppliers.map(|supplier| (*supplier, reliance)));
            }
        }
        relying
    }

    fn relies(&mut self, code: GenericCode, on: &Type, reliance: Reliance) {
        self.found.extend(params_in(on).map(|param| ((code, param), reliance)));
    }

    fn supplies(&mut self, code: GenericCode, ty: &Type, to: ScopedParam) {
        self.suppliers.entry(to).or_default().extend(params_in(ty).map(|param| (code, param)));
    }

    fn function(&mut self, id: FunctionId, function: &Function) {
        let program = self.program;
        let code = GenericCode::Function(id);
        let is_hidden = function.annotations.has(Annotation::Extern) || self.mutability.is_open(id);
        if is_hidden && !self.library.contain(function.span) {
            for (at, input) in input_types(program, id).iter().enumerate() {
                if !is_read_only_input(program, function, StateInput::Argument(at)) {
                    self.relies(code, input, Reliance::HiddenCode);
                }
            }
        }
        if is_hidden && self.library.contain(function.span) {
            let signature: Vec<Type> = input_types(program, id).into_iter().chain([function.result.clone()]).collect();
            if signature.iter().any(|ty| matches!(ty, Type::Foreign(_))) {
                signature.iter().for_each(|ty| self.relies(code, ty, Reliance::JvmCollection));
            }
        }
        for &overridden in &function.overrides {
            let caller = GenericCode::Function(overridden);
            for (own, inherited) in function.type_params.iter().zip(&program[overridden].type_params) {
                self.supplies(caller, &Type::Param(*inherited), (code, *own));
            }
            let Some((class, ancestor)) = class_of(function).zip(class_of(&program[overridden])) else { continue };
            for (inherited, arg) in
                program[ancestor].type_params.iter().zip(self.hierarchies.args_passed_to(class, ancestor))
            {
                params_in(&arg).for_each(|own| self.supplies(caller, &Type::Param(*inherited), (code, own)));
            }
        }
        let Some(body) = &function.body else { return };
        self.code(code, body);
        if class_of(function).is_some() && function.kind != FunctionKind::Def && parameter_of(program, id).is_none() {
            self.recomputed(code, body);
        }
    }

    /// The JVM runs this code once for each instance, but the core runs it whenever its value is read.
    fn recomputed(&mut self, code: GenericCode, value: &Expr) {
        let program = self.program;
        for ty in subexpressions(program, value).flat_map(|part| types_looked_into(program, part)) {
            self.relies(code, ty, Reliance::Unchanged);
        }
    }

    fn construction(&mut self, id: ClassId) {
        let program = self.program;
        let (class, code) = (&program[id], GenericCode::Construction(id));
        for statement in class.statements.iter().chain(class.parents.iter().flat_map(|parent| &parent.args)) {
            self.code(code, statement);
        }
        for parent in &class.parents {
            for arg in &parent.args {
                self.recomputed(code, arg);
                // The parent's field would be a second place for an object that a field of the class holds.
                if !matches!(arg.ty, Type::Function(..)) {
                    self.relies(code, &arg.ty, Reliance::Unchanged);
                }
            }
            for (param, arg) in program[parent.class].type_params.iter().zip(&parent.type_args) {
                self.supplies(code, arg, (GenericCode::Construction(parent.class), *param));
            }
        }
        // The argument for an erased parameter is known only where the instance is built.
        let erased = erased_params(program, self.hierarchies, id);
        for (member, function) in own_members(program, id) {
            for param in if function.kind == FunctionKind::Val { &class.type_params } else { &erased } {
                self.supplies(code, &Type::Param(*param), (GenericCode::Function(member), *param));
            }
        }
    }

    fn code(&mut self, code: GenericCode, root: &Expr) {
        let program = self.program;
        let is_library = self.library.contain(root.span);
        let mut only_applied = FxHashSet::default();
        for part in subexpressions(program, root) {
            for (given_for, arg) in instantiated_by(program, part) {
                self.supplies(code, arg, given_for);
            }
            if let E::Call(call) = &part.kind {
                only_applied.extend(self.only_applied_by(call).map(std::ptr::from_ref));
            } else if let E::Apply(_, args) = &part.kind {
                for arg in args.iter().filter(|arg| self.mutability.is_mutable(&arg.ty)) {
                    self.relies(code, &arg.ty, Reliance::Unchanged);
                }
            } else if matches!(part.kind, E::Lambda(..))
                && !part.is_ghost
                && !only_applied.contains(&std::ptr::from_ref(part))
            {
                self.closure(code, root, part);
            }
            // The library converts values only to compare or to print them.
            if !is_library {
                self.conversions(code, part);
            }
        }
    }

    fn only_applied_by<'e>(&self, call: &'e Call) -> impl Iterator<Item = &'e Expr> {
        operands(call)
            .enumerate()
            .filter(|(at, _)| self.lending.only_applies(self.program, call, *at))
            .map(|(_, operand)| operand)
    }

    /// Through a local function, a lambda may reach anything in the code around it.
    fn closure(&mut self, code: GenericCode, root: &Expr, lambda: &Expr) {
        let program = self.program;
        let is_local_call =
            |part: &Expr| matches!(&part.kind, E::Call(call) if program[call.function].owner == Owner::Local);
        let reached = if subexpressions(program, lambda).any(is_local_call) { root } else { lambda };
        let params: FxHashSet<TypeParamId> =
            subexpressions(program, reached).flat_map(|part| params_in(&part.ty)).collect();
        self.found.extend(params.into_iter().map(|param| ((code, param), Reliance::Closure)));
    }

    fn conversions(&mut self, code: GenericCode, part: &Expr) {
        for (param, other) in converted_params(self.program, part) {
            if self.mutability.is_mutable(other) {
                self.found.push(((code, param), Reliance::Unchanged));
            }
        }
    }
}

/// The types of the values whose state may decide what the node itself gives.
fn types_looked_into<'e>(program: &'e Program, code: &'e Expr) -> Vec<&'e Type> {
    let mut types = Vec::new();
    if matches!(code.kind, E::Call(_) | E::Apply(..) | E::Operator(..)) && measured_array(program, code).is_none() {
        types.extend(children(program, code).into_iter().map(|operand| &operand.ty));
    }
    for pattern in patterns_in(code).into_iter().flat_map(subpatterns) {
        if let PatternKind::Equals(value) = &pattern.kind {
            types.extend([&pattern.ty, &value.ty]);
        }
    }
    types
}
