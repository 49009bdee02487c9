//! Checks contracts while a program runs: preconditions, the refinements of types, and invariants.
//!
//! The values of a run do not depend on its contracts. So one that cannot be run, such as a `forall`, is passed over,
//! and so are the contracts that are met while another is being evaluated.

use ferritic_source::Span;

use super::env::Env;
use super::machine::Machine;
use super::stop::{Failure, Stop};
use super::value::Value;
use crate::syntax::{DataDef, Kind, Primitive, Reason, Requirement, Term, TermKind, Type};

impl Machine<'_> {
    /// Checks the outermost refinements of a type on a value.
    pub fn check_refinements(&mut self, value: &Value, ty: &Type, env: &Env, site: Span) -> Result<(), Stop> {
        let Type::Refine(refinement) = ty else { return Ok(()) };
        let (param, requirement) = &**refinement;
        self.check_refinements(value, &param.ty, env, site)?;
        self.check_requirement(requirement, &env.with(param.var, value.clone()), site)
    }

    /// Checks the invariant of a data type, if it has one, on a value that has just been built.
    pub fn check_invariant(&mut self, definition: &DataDef, value: &Value, site: Span) -> Result<(), Stop> {
        let Some(invariant) = definition.invariant else { return Ok(()) };
        let this = invariant.refresh();
        let holds = Term::call(invariant, Vec::new(), vec![Term::var(this, site)], site);
        let requirement = Requirement { holds, reason: Reason::new(Kind::ClassInvariant, definition.span) };
        self.check_requirement(&requirement, &Env::default().with(this, value.clone()), site)
    }

    pub fn check_requirement(&mut self, requirement: &Requirement, env: &Env, site: Span) -> Result<(), Stop> {
        if self.in_contract {
            return Ok(());
        }
        match self.as_contract(|this| this.false_conjunct(&requirement.holds, env)) {
            Ok(Some(conjunct)) => Err(Stop::Failed(Failure { reason: requirement.reason, site, conjunct })),
            Ok(None) | Err(Stop::Unrunnable(_)) => Ok(()),
            Err(stop) => Err(stop),
        }
    }

    /// Runs something with the checking of contracts turned off.
    pub fn as_contract<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.in_contract, true);
        let result = run(self);
        self.in_contract = before;
        result
    }

    /// Where the first false part of `a && b && …` stands, if there is one.
    fn false_conjunct(&mut self, condition: &Term, env: &Env) -> Result<Option<Span>, Stop> {
        let TermKind::Primitive(Primitive::And, _, conjuncts) = condition.kind() else {
            let holds = self.eval_bool(condition, env)?;
            return Ok(if holds { None } else { Some(condition.span()) });
        };
        for conjunct in conjuncts {
            if let Some(found) = self.false_conjunct(conjunct, env)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}
