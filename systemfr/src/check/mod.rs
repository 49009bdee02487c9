//! The bidirectional type checker, which turns a core program into verification conditions.
//!
//! Each rule of the paper is one method that bears its name, and every verification condition comes out of one of them.
//! A program is correct if the checker accepts it and all its conditions hold. There are two main judgements:
//! `inference` finds a type for a term, and `checking` holds a term against a type that is given. When checking meets a
//! term that it cannot take apart, it infers a type, and `subsumption` compares the two.
//!
//! The rules pass down a `Scope`, which says what is known at that point of the program. Before any of them runs,
//! `definition_order` makes sure that no definition is circular, and `ranges` that no quantifier ranges over too large
//! a type.
//! `docs/rules.md` lists the function for each rule, and each function quotes its rule. A quotation leaves out `Θ; Γ`,
//! and a premise that is a formula after `⊢` is a verification condition.

mod checking;
mod data;
mod definition_order;
mod error;
mod fields;
mod functions;
mod hints;
mod inference;
mod primitives;
mod ranges;
mod recursion;
mod scope;
mod subsets;
mod subsumption;
mod type_case;
mod typing;
mod unify;
mod well_formed;

use std::sync::Arc;

use ferritic_source::{Located, Span};

use crate::derivation::Step;
use crate::syntax::{DataId, Group, Program, Term, Type, Var};
use crate::vc::{Context, Vc};
use error::CheckResult;
use scope::{Scope, checker_var};
use typing::Typing;

pub use error::{CheckError, ExpectedType, PrintedType};
pub use recursion::lexicographically_below;

#[derive(Clone, Copy, Debug)]
pub struct CheckOptions {
    /// Whether programs must end. Without this, recursion needs no measure and any recursive type may be unfolded, so
    /// the conditions show only partial correctness.
    pub termination: bool,
    /// Whether to fill in [`Checked::derivation`].
    pub derivation: bool,
}

/// Checks the parts of one program. Each part is checked on its own, so they may go in any order and on any thread.
pub struct Checker<'p> {
    program: &'p Program,
    options: CheckOptions,
}

/// What checking one part of a program yields. The part is well typed if all its conditions hold.
#[derive(Debug, Default)]
pub struct Checked {
    pub vcs: Vec<Vc>,
    pub derivation: Vec<Step>,
    /// The recursive calls in groups that lack a measure. A guessed measure has to decrease at each of them.
    pub unmeasured: Vec<RecursiveCall>,
}

/// A call from one function of a `fix` to another, or to itself.
#[derive(Clone, Debug)]
pub struct RecursiveCall {
    pub group: Arc<Group>,
    /// The position in the group of the function that calls. Its parameters are variables of the context.
    pub caller: usize,
    /// The position in the group of the function that is called.
    pub callee: usize,
    /// What is known once the arguments have been evaluated.
    pub context: Context,
    pub type_args: Vec<Type>,
    /// For each argument, the variable of the context that holds its value.
    pub args: Vec<Term>,
    pub site: Span,
}

impl<'p> Checker<'p> {
    /// Fails if a definition is circular, a data type is malformed, or a quantifier ranges over too large a type.
    pub fn new(program: &'p Program, options: CheckOptions) -> Result<Checker<'p>, Vec<Located<CheckError>>> {
        let errors = definition_order::errors(program);
        if !errors.is_empty() {
            return Err(errors);
        }
        let errors = ranges::errors(program);
        if errors.is_empty() { Ok(Checker { program, options }) } else { Err(errors) }
    }

    /// Checks the function at one position of a top-level group.
    pub fn function(&self, group: &Arc<Group>, at: usize) -> CheckResult<Checked> {
        let mut typing = self.typing(group.functions[at].name);
        typing.check_component(&Scope::default(), group, at)?;
        Ok(typing.checked)
    }

    /// Checks the types of a data type's fields. The conditions are reported under a variable of the type's name.
    pub fn data(&self, id: DataId) -> CheckResult<Checked> {
        let mut typing = self.typing(checker_var(self.program.data(id).name));
        typing.well_formed_definition(id)?;
        Ok(typing.checked)
    }

    /// Infers the type of a term in the context of one of this program's conditions, and gives the conditions for that.
    pub fn term(&self, context: &Context, term: &Term) -> CheckResult<(Type, Vec<Vc>)> {
        let mut typing = self.typing(checker_var("term"));
        let ty = typing.infer(&Scope::of(context), term)?;
        Ok((ty, typing.checked.vcs))
    }

    fn typing(&self, function: Var) -> Typing<'_> {
        Typing::new(self.program, self.options, function)
    }
}
