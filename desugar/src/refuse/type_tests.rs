//! Refuses a type test or a cast that the core would decide by the bound of a type parameter.
//!
//! In the core, `T <: Animal` is `Animal`. On the JVM, a `ClassTag` tests for the real argument, an `Array[T]` checks
//! what is stored in it, and `B >: A` is `Object`. So a test or a cast may not make a `T` of what was none, nor hide
//! that a type argument is `T`.

use ferritic_frontend::tree::walk::{plain, roots, subexpressions, substitute};
use ferritic_frontend::tree::{Expr, ExprKind as E, Pattern, PatternKind, Program, Statement, Type, TypeParamId};
use ferritic_source::Span;
use rustc_hash::FxHashSet;

use crate::erasure::erased_params;
use crate::errors::{Errors, JvmMismatch, error_at, unless_errors};
use crate::hierarchy::{Hierarchies, params_in};
use crate::options::LibraryFiles;

pub fn type_tests(program: &Program, hierarchies: &Hierarchies, library: LibraryFiles) -> Result<(), Errors> {
    let erased = program.classes().flat_map(|(class, _)| erased_params(program, hierarchies, class)).collect();
    let mut tests = TypeTests { program, hierarchies, erased, errors: Vec::new() };
    for root in roots(program).filter(|root| !library.contain(root.span)) {
        subexpressions(program, root).for_each(|node| tests.in_node(node));
    }
    unless_errors(tests.errors, ())
}

struct TypeTests<'p> {
    program: &'p Program,
    hierarchies: &'p Hierarchies<'p>,
    /// The parameters that a class does not pass to its parent.
    erased: FxHashSet<TypeParamId>,
    errors: Errors,
}

impl TypeTests<'_> {
    fn in_node(&mut self, node: &Expr) {
        if let E::Cast(value) = &node.kind {
            if node.ty == Type::Unit {
                self.errors.push(error_at(node.span, JvmMismatch::CastToUnit));
            }
            self.check(&value.ty, &node.ty, node.span);
        } else if let E::Match(scrutinee, cases) = &node.kind {
            cases.iter().for_each(|case| self.in_pattern(&case.pattern, &scrutinee.ty));
        } else if let E::Block(statements, _) = &node.kind {
            for statement in statements {
                if let Statement::Destructure(pattern, value) = statement {
                    self.in_pattern(pattern, &value.ty);
                }
            }
        }
    }

    fn in_pattern(&mut self, pattern: &Pattern, subject: &Type) {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Equals(_) => {}
            PatternKind::TypeTest => self.check(subject, &pattern.ty, pattern.span),
            PatternKind::Bind(_, inner) => self.in_pattern(inner, subject),
            PatternKind::Alternatives(options) => options.iter().for_each(|option| self.in_pattern(option, subject)),
            PatternKind::Tuple(parts) => {
                let tuple = if matches!(subject, Type::Tuple(_)) { subject } else { &pattern.ty };
                parts.iter().zip(tuple.inner_types()).for_each(|(part, ty)| self.in_pattern(part, ty));
            }
            PatternKind::Constructor(parts) => {
                let Type::Class(class, args) = &pattern.ty else { return };
                let class = &self.program[*class];
                for (part, field) in parts.iter().zip(&class.fields) {
                    self.in_pattern(part, &plain(&substitute(&field.ty, &class.type_params, args)));
                }
            }
            PatternKind::Extractor { parts, .. } => {
                parts.iter().for_each(|(value, part)| self.in_pattern(part, &value.ty));
            }
        }
    }

    fn check(&mut self, from: &Type, to: &Type, span: Span) {
        if let Some(param) = self.changed_param(&plain(from), &plain(to)) {
            self.errors.push(error_at(span, JvmMismatch::TestedParameter { param: self.program[param].name.clone() }));
        }
    }

    fn changed_param(&self, from: &Type, to: &Type) -> Option<TypeParamId> {
        if self.is_below(from, to) {
            return None;
        }
        if let Type::Param(param) = from
            && let Some(bound) = &self.program[*param].upper
        {
            return self.changed_param(bound, to);
        }
        let hierarchies = self.hierarchies;
        if let (Type::Class(own, own_args), Type::Class(class, args)) = (from, to) {
            if hierarchies.extends(*own, *class) {
                return self.changed_argument(&hierarchies.args_as(*own, own_args, *class), args);
            }
            if hierarchies.extends(*class, *own) {
                let passed = hierarchies.args_as(*class, args, *own);
                let is_passed = |param| passed.iter().flat_map(params_in).any(|other| other == param);
                // A nested class has the parameters around it as its first arguments, though no test writes them.
                let unpassed = self.bounded_in(to).find(|param| !self.program[*class].is_nested && !is_passed(*param));
                return self.changed_argument(own_args, &passed).or(unpassed);
            }
        }
        if matches!((from, to), (Type::Tuple(_), Type::Tuple(_)) | (Type::Function(..), Type::Function(..))) {
            return self.changed_argument(from.inner_types(), to.inner_types());
        }
        self.bounded_in(to).next()
    }

    fn changed_argument<'t>(
        &self,
        known: impl IntoIterator<Item = &'t Type>,
        claimed: impl IntoIterator<Item = &'t Type>,
    ) -> Option<TypeParamId> {
        let mut changed = known.into_iter().zip(claimed).filter(|(known, claimed)| known != claimed);
        changed.find_map(|(known, claimed)| self.bounded_in(claimed).chain(self.bounded_in(known)).next())
    }

    /// Whether a chain of lower bounds shows that each value of `from` is one of `to`.
    fn is_below(&self, from: &Type, to: &Type) -> bool {
        let lower = if let Type::Param(param) = to { self.program[*param].lower.as_ref() } else { None };
        from == to || *from == Type::Nothing || lower.is_some_and(|lower| self.is_below(from, lower))
    }

    /// The parameters in a type that the core may write as a bound, or as `Any`.
    fn bounded_in(&self, ty: &Type) -> impl Iterator<Item = TypeParamId> {
        params_in(ty).filter(|param| {
            let declared = &self.program[*param];
            declared.upper.as_ref().is_some_and(|bound| *bound != Type::Any)
                || matches!(declared.lower, Some(Type::Param(_)))
                || self.erased.contains(param)
        })
    }
}
