//! Checks that a function value is called in the way in which it was written.
//!
//! A function value gives back the new state of each parameter whose type is mutable. So a `T => Unit` is called in one
//! way in generic code where `T` holds no state, and in another where `T` is known to be `Array[Int]`. The analysis
//! bridges that for an argument that is a function itself, and for a function that is applied at once. This module
//! finds the other places where a generic type meets an instance of it that is called differently.

use ferritic_frontend::tree::walk::{nested_types, patterns_in, roots, subexpressions, subpatterns, substitute};
use ferritic_frontend::tree::{ClassId, Expr, ExprKind as E, Function, PatternKind, Program, Type, TypeParamId};
use ferritic_source::Span;
use rustc_hash::FxHashSet;

use super::mutability::Mutability;
use crate::errors::{Errors, StateError, error_at, unless_errors};
use crate::hierarchy::{Hierarchies, class_of, params_in, type_arguments};

/// A type parameter that is mutable where its argument is not, or the other way round, and where that matters.
pub struct Mismatch {
    pub param: TypeParamId,
    pub span: Span,
}

pub fn check(program: &Program, mutability: &Mutability) -> Result<(), Errors> {
    let refusal =
        |Mismatch { param, span }| error_at(span, StateError::FunctionOverState { param: program[param].name.clone() });
    unless_errors(mismatches(program, mutability).into_iter().map(refusal).collect(), ())
}

pub fn mismatches(program: &Program, mutability: &Mutability) -> Vec<Mismatch> {
    let mut search = MismatchSearch { program, mutability, bridged: FxHashSet::default(), found: Vec::new() };
    for part in roots(program).flat_map(|root| subexpressions(program, root)) {
        search.node(part);
    }
    let hierarchies = &Hierarchies::of(program);
    for (_, function) in program.functions() {
        search.overriding(hierarchies, function);
    }
    search.found
}

struct MismatchSearch<'a> {
    program: &'a Program,
    mutability: &'a Mutability,
    /// The addresses of the nodes whose values are applied or assigned at once.
    bridged: FxHashSet<*const Expr>,
    found: Vec<Mismatch>,
}

/// Type parameters, and what they stand for at one place.
struct Instance<'a> {
    params: &'a [TypeParamId],
    args: &'a [Type],
    span: Span,
}

impl<'a> MismatchSearch<'a> {
    fn node(&mut self, code: &Expr) {
        let program = self.program;
        let is_bridged = self.bridged.contains(&std::ptr::from_ref(code));
        if let E::Apply(function, _) | E::Assign(function, _) = &code.kind {
            self.bridged.insert(std::ptr::from_ref(&**function));
        } else if let E::Call(call) = &code.kind
            && program[call.function].annotations.intrinsic.is_none()
        {
            let (params, args): (Vec<_>, Vec<_>) =
                type_arguments(program, call).map(|(param, arg)| (param, arg.clone())).unzip();
            let instance = Instance { params: &params, args: &args, span: code.span };
            for param in &program[call.function].params {
                self.compare(&program[*param].ty, &instance, true);
            }
            self.compare(&program[call.function].result, &instance, is_bridged);
        } else if let E::Field(whole, class, field) = &code.kind
            && let Type::Class(_, args) = &whole.ty
        {
            self.field(*class, *field, args, code.span, is_bridged);
        } else if let (E::New(parts), Type::Class(class, args)) = (&code.kind, &code.ty) {
            (0..parts.len()).for_each(|field| self.field(*class, field, args, code.span, true));
        }
        for pattern in patterns_in(code).into_iter().flat_map(subpatterns) {
            if let (PatternKind::Constructor(parts), Type::Class(class, args)) = (&pattern.kind, &pattern.ty) {
                for (field, part) in parts.iter().enumerate() {
                    if !matches!(part.kind, PatternKind::Wildcard) {
                        self.field(*class, field, args, part.span, false);
                    }
                }
            }
        }
    }

    fn field(&mut self, class: ClassId, field: usize, args: &[Type], span: Span, is_bridged: bool) {
        let class = &self.program[class];
        self.compare(&class.fields[field].ty, &Instance { params: &class.type_params, args, span }, is_bridged);
    }

    /// An override is called with the arguments of what it overrides, with no bridge in between.
    fn overriding(&mut self, hierarchies: &Hierarchies, function: &Function) {
        let program = self.program;
        for overridden in function.overrides.iter().map(|id| &program[*id]) {
            let Some((class, ancestor)) = class_of(function).zip(class_of(overridden)) else { continue };
            let args = &hierarchies.args_passed_to(class, ancestor);
            let instance = Instance { params: &program[ancestor].type_params, args, span: function.name_span };
            for declared in overridden.params.iter().map(|param| &program[*param].ty).chain([&overridden.result]) {
                self.compare(declared, &instance, false);
            }
        }
    }

    /// A bridge makes up for the parameters of the outermost function type alone.
    fn compare(&mut self, declared: &Type, instance: &Instance, is_bridged: bool) {
        let Instance { params, args, span } = *instance;
        let is_mutable = |ty: &Type| self.mutability.is_mutable(ty);
        let differs = |ty: &Type| is_mutable(ty) != is_mutable(&substitute(ty, params, args));
        for part in nested_types(declared).skip(usize::from(is_bridged)) {
            let Type::Function(inputs, _) = part else { continue };
            for input in inputs.iter().filter(|input| differs(input)) {
                let causes = params_in(input).filter(|param| differs(&Type::Param(*param)));
                self.found.extend(causes.map(|param| Mismatch { param, span }));
            }
        }
    }
}
