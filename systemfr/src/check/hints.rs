//! Proves a condition with the help of terms that the program does not have, such as calls of a lemma.
//!
//! This is Check Let read backwards. If `Γ₁ ⊢ hint ⇓ Unit`, then the hint ends and meets no error wherever `Γ₁` holds.
//! So a goal that holds in `Γ₁, _ ≡ hint, Γ₂` holds in `Γ₁, Γ₂` too, and the solver has learnt what the calls state.

use ferritic_source::Located;

use super::Checker;
use super::error::{CheckError, CheckResult};
use super::scope::{Scope, checker_var};
use crate::syntax::{Mentions, Signature, Term, Type};
use crate::vc::{Context, Entry, Vc};

impl Checker<'_> {
    /// Conditions that together imply `vc`: those for typing the hints, and last `vc` with the hints in its context.
    ///
    /// The hints stand where the body of the condition's function starts, so they may use its parameters and its
    /// preconditions. Nothing local is in scope there, so they cannot call a local function behind its measure's back.
    pub fn with_hints(&self, vc: &Vc, hints: &[Term]) -> CheckResult<Vec<Vc>> {
        let entries = vc.context.entries();
        let header_length = self.program.function(vc.function).map_or(0, |function| {
            let Signature { params, requires, .. } = &function.signature;
            function.type_params.len() + params.len() + requires.len()
        });
        let is_of_header = |entry: &&&Entry| matches!(entry, Entry::TypeVar(_) | Entry::Declare(..) | Entry::Assume(_));
        let (header, rest) = entries.split_at(entries.iter().take(header_length).take_while(is_of_header).count());
        let mut typing = self.typing(vc.function);
        let mut scope = Scope::of(&extended(Context::default(), header));
        for hint in hints {
            self.mentions_only_earlier_functions(hint, vc)?;
            scope = typing.let_premises(&scope, checker_var("_"), Some(&Type::Unit), hint)?;
        }
        let mut vcs = typing.checked.vcs;
        vcs.push(Vc { context: extended(scope.context, rest), ..vc.clone() });
        Ok(vcs)
    }

    /// A call of the condition's own function, or of one that may lean on it, would assume what is to be proved.
    fn mentions_only_earlier_functions(&self, hint: &Term, vc: &Vc) -> CheckResult<()> {
        let Some(own_item) = self.program.item_of_function(vc.function) else { return Ok(()) };
        for var in Mentions::of_term(hint).vars {
            if self.program.item_of_function(var).is_some_and(|item| item >= own_item) {
                return Err(Located::new(hint.span(), CheckError::UsedTooEarly(var.name)));
            }
        }
        Ok(())
    }
}

fn extended(context: Context, entries: &[&Entry]) -> Context {
    entries.iter().fold(context, |context, entry| context.with(Entry::clone(entry)))
}
