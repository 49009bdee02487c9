//! Finds the lambdas that code may get hold of without having made them.
//!
//! The searches for early reads and for unasked recursion count a lambda's code where the lambda is made. That misses
//! one which was made before the search began, and which comes out of a field. So wherever code takes a function value
//! out of data, it is taken to get every lambda that the program may have put into any.

use ferritic_frontend::tree::{Collection, Expr, ExprKind as E, Program, Statement, Type, VariableId};
use rustc_hash::FxHashSet;

use crate::hierarchy::Hierarchies;
use crate::options::LibraryFiles;

pub struct StoredLambdas<'p> {
    program: &'p Program,
    pub lambdas: Vec<&'p Expr>,
    /// The parameters of `def`s and the local values. The search has seen the code that gives each its value.
    traced: FxHashSet<VariableId>,
}

impl<'p> StoredLambdas<'p> {
    /// A node must come before its parts in `nodes`.
    pub fn of(
        program: &'p Program,
        hierarchies: &Hierarchies,
        nodes: &[&'p Expr],
        library: LibraryFiles,
    ) -> StoredLambdas<'p> {
        let mut traced: FxHashSet<VariableId> = program.functions().flat_map(|(_, it)| &it.params).copied().collect();
        let mut lambdas = Vec::new();
        let mut only_applied = FxHashSet::default();
        for &node in nodes {
            if let E::Block(statements, _) = &node.kind {
                traced.extend(statements.iter().filter_map(|statement| match statement {
                    Statement::Let(variable, _) => Some(*variable),
                    Statement::Destructure(..) | Statement::Function(_) | Statement::Expr(_) => None,
                }));
            } else if let E::Call(call) = &node.kind {
                let callee = &program[call.function];
                for (arg, param) in call.args.iter().zip(&callee.params) {
                    // The library can keep an argument that it knows to be a function only in its result.
                    if matches!((&arg.kind, &program[*param].ty), (E::Lambda(..), Type::Function(..)))
                        && library.contain(callee.span)
                        && !hierarchies.types_held_by(&callee.result).into_iter().any(|ty| keeps_code(program, ty))
                    {
                        only_applied.insert(std::ptr::from_ref(arg));
                    }
                }
            } else if matches!(node.kind, E::Lambda(..)) && !only_applied.contains(&std::ptr::from_ref(node)) {
                lambdas.push(node);
            }
        }
        StoredLambdas { program, lambdas, traced }
    }

    /// Whether the value of the node may be one of these lambdas, though none of its parts or callees shows that.
    pub fn may_come_from(&self, node: &Expr) -> bool {
        let is_function = |ty: &Type| matches!(ty, Type::Function(..));
        if !is_function(&node.ty) {
            return false;
        }
        if let E::Call(call) = &node.kind {
            let callee = &self.program[call.function];
            return !is_function(&callee.result) || callee.body.is_none();
        }
        if let E::Variable(variable) = &node.kind {
            return !self.traced.contains(variable);
        }
        if let E::Upcast(inner) = &node.kind {
            return !is_function(&inner.ty);
        }
        !matches!(node.kind, E::Lambda(..) | E::Block(..) | E::If(..) | E::Match(..) | E::Ensuring { .. })
    }
}

fn keeps_code(program: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Function(..))
        || matches!(ty, Type::Class(class, _) if program[*class].collection() == Some(Collection::MutableMap))
}
