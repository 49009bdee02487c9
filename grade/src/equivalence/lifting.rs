//! Moves local functions to the top level, where a lemma can speak of them.

use std::sync::Arc;

use ferritic_prove::Settings;
use ferritic_systemfr::syntax::{
    Body, Function, Group, Mentions, Param, Program, Rewriter, Substitution, Term, TermKind as K, Type, Var,
};
use rustc_hash::FxHashMap;

use ferritic_explain::Options;
use ferritic_prove::first_unproved;
use ferritic_prove::guess::conditions_of;
use ferritic_systemfr::graph::{Node, in_order};

/// The same functions, with their bodies all visible, and the local functions of those in `among` lifted wherever these
/// capture only parameters and still verify without what is known at their place.
pub(super) fn exposed(program: &Program, among: &indexmap::IndexSet<Node>, options: &Options) -> Program {
    let mut program = program.map_groups(|group| Arc::new(Unveiling.with_group(group, |_, group| group)));
    for owner in among {
        if let Some(lifted) = owner.function(&program).and_then(|owner| lifted(&program, owner, options)) {
            program = lifted;
        }
    }
    program
}

struct Unveiling;

impl Rewriter for Unveiling {
    fn function(&mut self, function: &Function) -> Function {
        let function = self.function_parts(function);
        Function { body: function.body.term().cloned().map_or(Body::Trusted, Body::Visible), ..function }
    }
}

fn lifted(program: &Program, owner: &Function, options: &Options) -> Option<Program> {
    let mut lifting = Lifting { program, owner, captured: FxHashMap::default(), groups: Vec::new(), escapes: false };
    let rest = Function { body: Body::Visible(lifting.term(owner.body.term()?)), ..owner.clone() };
    if lifting.groups.is_empty() || lifting.escapes {
        return None;
    }
    let replace = |function: &Function| if function.name == owner.name { &rest } else { function }.clone();
    let replaced = program.map_groups(|group| {
        Arc::new(Group { index: group.index, functions: group.functions.iter().map(replace).collect() })
    });
    let program = in_order(&replaced.extended(lifting.groups));
    let vcs = conditions_of(&program, lifting.captured.keys().copied())?;
    first_unproved(&program, &vcs, &Settings::from(options).brief_limits(500)).is_none().then_some(program)
}

struct Lifting<'a> {
    program: &'a Program,
    owner: &'a Function,
    /// For each lifted function, the owner's parameters that it takes before its own.
    captured: FxHashMap<Var, Vec<Param>>,
    groups: Vec<Group>,
    /// Whether one is used as a value.
    escapes: bool,
}

impl Lifting<'_> {
    fn captures(&self, group: &Group) -> Option<Vec<Param>> {
        let is_member = |var: &Var| group.functions.iter().any(|member| member.name == *var);
        let mut used: Vec<Var> = Vec::new();
        for var in group.functions.iter().flat_map(|member| Mentions::of_function(member).vars) {
            match self.captured.get(&var) {
                Some(params) => used.extend(params.iter().map(|param| param.var)),
                None => used.extend((!is_member(&var) && self.program.function(var).is_none()).then_some(var)),
            }
        }
        let params: Vec<Param> =
            self.owner.signature.params.iter().filter(|it| used.contains(&it.var)).cloned().collect();
        used.iter().all(|var| params.iter().any(|param| param.var == *var)).then_some(params)
    }
}

impl Rewriter for Lifting<'_> {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            K::Fix(group, body) if let Some(captures) = self.captures(group) => {
                self.captured.extend(group.functions.iter().map(|member| (member.name, captures.clone())));
                let lift = |member: &Function| {
                    let mut member = self.function(member);
                    member.type_params.splice(0..0, self.owner.type_params.iter().copied());
                    member.signature.params.splice(0..0, captures.iter().cloned());
                    member.erasable.iter_mut().for_each(|at| *at += captures.len());
                    Substitution::default().function(&member)
                };
                let functions = group.functions.iter().map(lift).collect();
                self.groups.push(Group { index: group.index, functions });
                self.term(body)
            }
            K::Apply(callee, args)
                if let Some((name, types)) = callee.as_callee()
                    && let Some(captures) = self.captured.get(&name) =>
            {
                let mut all: Vec<Term> = captures.iter().map(|param| Term::var(param.var, term.span())).collect();
                all.extend(self.terms(args));
                let types = self.owner.type_params.iter().copied().map(Type::Var).chain(self.types(types)).collect();
                Term::call(name, types, all, term.span())
            }
            _ => {
                self.escapes |= term.as_var().is_some_and(|var| self.captured.contains_key(&var));
                self.term_parts(term)
            }
        }
    }
}
