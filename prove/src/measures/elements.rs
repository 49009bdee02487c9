//! Lets a measure decrease through a higher-order function, as in `children.map(child => depth(child))`.
//!
//! The lambda is checked for every value of its parameter's type. So the call is instantiated at a narrower type, of
//! the values that are smaller than the container, which the checker knows the container's elements to be.

use ferritic_source::Span;
use ferritic_systemfr::graph::{Node, reach};
use ferritic_systemfr::syntax::{
    Group, Mentions, Param, Program, Rewriter, Substitution, Term, TermKind, Type, Var, visit_terms,
};

/// `None` if the group has no such call.
pub(super) fn refine(program: &Program, group: &Group) -> Option<Group> {
    let mut narrower = Narrower { program, recursive: Vec::new(), changed: false };
    narrower.enter_group(group);
    let refined = narrower.with_group(group, |_, group| group);
    narrower.changed.then_some(refined)
}

struct Narrower<'p> {
    program: &'p Program,
    /// The functions of the groups that the walk has entered.
    recursive: Vec<Var>,
    changed: bool,
}

impl Narrower<'_> {
    fn enter_group(&mut self, group: &Group) {
        if group.index.is_some() {
            self.recursive.extend(group.functions.iter().map(|function| function.name));
        }
    }

    /// The call at the narrower type, if it takes a container first and a lambda that recurses.
    fn narrowed(&self, callee: &Term, args: &[Term], span: Span) -> Option<Term> {
        let (name, types) = callee.as_callee()?;
        if self.recursive.contains(&name) {
            return None;
        }
        let function = self.program.function(name)?;
        let (container, others) = function.signature.params.split_first()?;
        let held = &container.ty.as_data()?.args;
        let position = function.type_params.iter().position(|param| held.contains(&Type::Var(*param)))?;
        let element = function.type_params[position];
        // Nothing else may have to be of the narrower type: elements only flow into the lambdas.
        let only_takes_elements = |param: &Param| match &param.ty {
            Type::Pi(signature) => !Mentions::of_type(&signature.result).type_vars.contains(&element),
            other => !Mentions::of_type(other).type_vars.contains(&element),
        };
        let recurses = |arg: &Term| {
            matches!(arg.kind(), TermKind::Lambda(..))
                && self.recursive.iter().any(|name| Mentions::of_term(arg).vars.contains(name))
        };
        if !others.iter().all(only_takes_elements) || !args.iter().any(recurses) || quantifies(self.program, name) {
            return None;
        }
        let whole = Var::fresh("container");
        let mut types = types.to_vec();
        *types.get_mut(position)? = Type::smaller_than(types.get(position)?.clone(), &Term::var(whole, span));
        let mut instance = Substitution::of_types(&function.type_params, &types);
        let narrowed = others.iter().zip(&args[1..]).map(|(param, arg)| match (&param.ty, arg.kind()) {
            (Type::Pi(signature), TermKind::Lambda(params, body)) => {
                let narrow = |(own, declared): (&Param, &Param)| Param::new(own.var, instance.ty(&declared.ty));
                Term::new(
                    TermKind::Lambda(params.iter().zip(&signature.params).map(narrow).collect(), body.clone()),
                    arg.span(),
                )
            }
            _ => arg.clone(),
        });
        let call =
            Term::call(name, types.clone(), std::iter::once(Term::var(whole, span)).chain(narrowed).collect(), span);
        Some(Term::bind(whole, None, args.first()?.clone(), call))
    }
}

/// Whether a generic function that this one reaches has a `forall` or a `choose`. That may range over the type argument,
/// and at a narrower type the call would then compute something else.
fn quantifies(program: &Program, name: Var) -> bool {
    let mut found = false;
    for node in reach(program, [Node::Function(name)]) {
        if let Some(generic) = node.function(program).filter(|function| !function.type_params.is_empty()) {
            visit_terms(generic, |term| found |= matches!(term.kind(), TermKind::ForAll(..) | TermKind::Choose(..)));
        }
    }
    found
}

impl Rewriter for Narrower<'_> {
    fn term(&mut self, term: &Term) -> Term {
        if let TermKind::Fix(group, _) = term.kind() {
            self.enter_group(group);
        }
        let term = self.term_parts(term);
        let TermKind::Apply(callee, args) = term.kind() else { return term };
        let narrowed = self.narrowed(callee, args, term.span());
        self.changed |= narrowed.is_some();
        narrowed.unwrap_or(term)
    }
}
