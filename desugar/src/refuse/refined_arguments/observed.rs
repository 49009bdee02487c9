//! Finds the type parameters of which some code can tell what values they have.
//!
//! A quantifier, a `choose`, a type test, a cast and the result of a user's `@extern` can. So can the code that passes
//! its own parameter on to one of those.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_type};
use ferritic_frontend::tree::walk::{patterns_in, subpatterns};
use ferritic_frontend::tree::{
    Annotation, Expr, ExprKind as E, Intrinsic, Owner, PatternKind, Program, SpecialFunction, Type, TypeParamId,
    VariableId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::hierarchy::{params_in, type_arguments};
use crate::options::LibraryFiles;

pub fn observed_params(program: &Program, library: LibraryFiles) -> FxHashSet<TypeParamId> {
    let mut search = Search { program, pending: Vec::new(), passed: FxHashMap::default(), binds_overrides: false };
    for (_, function) in program.functions() {
        if let Some(Intrinsic::Special(SpecialFunction::Forall | SpecialFunction::Choose)) =
            function.annotations.intrinsic
        {
            search.pending.extend(&function.type_params);
        }
        if function.annotations.has(Annotation::Extern) && !library.contain(function.span) {
            search.pending.extend(params_in(&function.result));
        }
        for &overridden in &function.overrides {
            for (&own, &theirs) in function.type_params.iter().zip(&program[overridden].type_params) {
                search.passed.entry(own).or_default().push(theirs);
            }
        }
        search.binds_overrides = matches!(function.owner, Owner::Class(_)) && !function.is_final;
        walk_function(&mut search, &mut function.clone());
    }
    for (_, class) in program.classes() {
        for parent in &class.parents {
            for (&param, arg) in program[parent.class].type_params.iter().zip(&parent.type_args) {
                search.pass(param, arg);
                // A value of the parent's type may run the child's code.
                params_in(arg).for_each(|own| search.passed.entry(own).or_default().push(param));
            }
        }
        walk_class(&mut search, &mut class.clone());
    }
    let mut observed = FxHashSet::default();
    while let Some(param) = search.pending.pop() {
        if observed.insert(param) {
            search.pending.extend(search.passed.remove(&param).into_iter().flatten());
        }
    }
    observed
}

struct Search<'p> {
    program: &'p Program,
    /// Those that are found to be observed.
    pending: Vec<TypeParamId>,
    /// For each parameter, those that are observed if it is.
    passed: FxHashMap<TypeParamId, Vec<TypeParamId>>,
    /// Whether the postconditions at hand are owed by overrides, and so at some type arguments only.
    binds_overrides: bool,
}

impl Search<'_> {
    fn pass(&mut self, param: TypeParamId, arg: &Type) {
        self.passed.entry(param).or_default().extend(params_in(arg));
    }

    fn test(&mut self, known: &Type, claimed: &Type) {
        self.pending.extend(params_in(claimed).filter(|param| params_in(known).all(|other| other != *param)));
    }
}

impl Rewriter for Search<'_> {
    fn expr(&mut self, code: &mut Expr) {
        let program = self.program;
        // What is proved for every type argument holds for the unrefined one, and has no bearing on any result.
        if matches!(code.kind, E::Assert(_)) {
            return;
        }
        if let E::Ensuring { body, .. } = &mut code.kind
            && !self.binds_overrides
        {
            return self.expr(body);
        }
        if let E::Call(call) = &code.kind {
            type_arguments(program, call).for_each(|(param, arg)| self.pass(param, arg));
        } else if let E::Cast(value) = &code.kind {
            self.test(&value.ty, &code.ty);
        }
        let known = if let E::Match(scrutinee, _) = &code.kind { &scrutinee.ty } else { &Type::Any };
        for pattern in patterns_in(code).into_iter().flat_map(subpatterns) {
            if matches!(pattern.kind, PatternKind::TypeTest) {
                self.test(known, &pattern.ty);
            }
        }
        walk_expr(self, code);
    }

    fn ty(&mut self, ty: &mut Type) {
        // The invariant of a class is assumed of every value of its type.
        if let Type::Class(class, args) = &*ty {
            let program = self.program;
            program[*class].type_params.iter().zip(args).for_each(|(param, arg)| self.pass(*param, arg));
        }
        walk_type(self, ty);
    }

    fn binder(&mut self, variable: &mut VariableId) {
        self.ty(&mut self.program[*variable].ty.clone());
    }
}
