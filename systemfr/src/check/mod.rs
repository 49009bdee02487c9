//! The bidirectional checker. Each rule of the paper is one method that bears its name, and every verification
//! condition comes out of one of them.

mod checking;
mod data;
mod derivation;
mod functions;
mod hints;
mod inference;
mod polarity;
mod primitives;
mod recursion;
mod scope;
mod scoping;
mod subsumption;
mod unify;
mod well_formed;

use std::sync::Arc;

use ferritic_source::{Diagnostic, Span};

use crate::syntax::{DataId, Group, Name, Origin, Program, Reason, Term, Type, Var};
use crate::vc::{Context, Vc};
use polarity::Polarities;
use scope::Scope;

pub use derivation::{Judgement, Step};
pub use recursion::lexicographically_below;
pub use unify::let_type;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Without it, recursion need not end and any recursive type may be unfolded: partial correctness.
    pub termination: bool,
    pub derivation: bool,
}

/// Checks the parts of one program, each on its own, in any order and on any thread.
pub struct Checker<'p> {
    program: &'p Program,
    options: Options,
    polarities: Polarities,
}

/// A part is well typed if all its conditions hold.
#[derive(Debug, Default)]
pub struct Checked {
    pub vcs: Vec<Vc>,
    pub derivation: Vec<Step>,
    /// What a measure would have to decrease on, in groups that lack one.
    pub unmeasured: Vec<RecursiveCall>,
}

#[derive(Clone, Debug)]
pub struct RecursiveCall {
    pub group: Arc<Group>,
    /// Places in the group. The caller's parameters are variables of the context.
    pub caller: usize,
    pub callee: usize,
    pub context: Context,
    pub type_args: Vec<Type>,
    /// Variables of the context.
    pub args: Vec<Term>,
    pub site: Span,
}

impl<'p> Checker<'p> {
    /// Fails if an item mentions one that it may not.
    pub fn new(program: &'p Program, options: Options) -> Result<Checker<'p>, Vec<Diagnostic>> {
        let errors = scoping::errors(program);
        if !errors.is_empty() {
            return Err(errors);
        }
        Ok(Checker { program, options, polarities: Polarities::of(program) })
    }

    /// One component of a top-level group.
    pub fn function(&self, group: &Arc<Group>, at: usize) -> Result<Checked, Diagnostic> {
        self.run(group.functions[at].name, |typing| typing.component(&Scope::default(), group, at))
    }

    /// The field types of a data type. Its conditions are reported under a variable of the type's name.
    pub fn data(&self, id: DataId) -> Result<Checked, Diagnostic> {
        self.run(checker_var(self.program.data(id).name), |typing| typing.well_formed_data(id))
    }

    /// The type of a term in the context of one of this program's conditions, with the conditions for that.
    pub fn term(&self, context: &Context, term: &Term) -> Result<(Type, Vec<Vc>), Diagnostic> {
        let mut ty = Type::Top;
        let checked =
            self.run(checker_var("term"), |typing| typing.infer(&Scope::of(context), term).map(|found| ty = found))?;
        Ok((ty, checked.vcs))
    }

    fn run(&self, function: Var, rules: impl FnOnce(&mut Typing) -> Typed<()>) -> Result<Checked, Diagnostic> {
        let (program, options, polarities) = (self.program, self.options, &self.polarities);
        let mut typing = Typing { program, options, polarities, function, depth: 0, checked: Checked::default() };
        rules(&mut typing).map(|()| typing.checked)
    }
}

/// A new variable for something that the program does not name.
fn checker_var(name: impl Into<Name>) -> Var {
    Var::with_origin(name, Origin::Checker)
}

type Typed<T> = Result<T, Diagnostic>;

struct Typing<'c> {
    program: &'c Program,
    options: Options,
    polarities: &'c Polarities,
    function: Var,
    depth: usize,
    checked: Checked,
}

impl Typing<'_> {
    /// A boxed premise of a rule.
    fn require(&mut self, scope: &Scope, goal: Term, reason: Reason, site: Span) {
        self.note_condition(&goal, reason);
        self.checked.vcs.push(Vc { function: self.function, reason, site, context: scope.context.clone(), goal });
    }

    /// Types a term again only to learn its type: its conditions have been yielded where it was written.
    fn quietly<T>(&mut self, rules: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::take(&mut self.checked);
        let result = rules(self);
        self.checked = before;
        result
    }

    fn mismatch<T>(&self, site: Span, expected: &str, found: &Type) -> Typed<T> {
        Err(Diagnostic::new(site, format!("expected {expected}, but this has type `{}`", self.show(found))))
    }

    fn show(&self, ty: &Type) -> String {
        crate::text::Printer::new(self.program).ty(ty)
    }
}
