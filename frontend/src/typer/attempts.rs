//! Tries out readings of some code, and takes back what a rejected one inferred.
//!
//! Scala chooses among overloads, implicits and conversions by whether the code then types. A trial may add bounds to
//! unknown types and define local classes, and both must be undone if it fails. Work that is cached, such as the
//! signature of a function that the trial happened to need, must not be undone, so it runs independently.

use ferritic_source::{Located, Span};

use super::state::CurrentDefinition;
use super::symbols::{Lazy, ScopeId};
use super::{Typed, Typer, error};
use crate::error::{Error, NameError, Unsupported};
use crate::limits;

impl Typer<'_> {
    /// Runs `work`, and takes back all that it inferred if it fails.
    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Typed<T>) -> Typed<T> {
        let mark = self.constraints.mark();
        let local_classes = self.symbols.local_classes().len();
        let outcome = work(self);
        if outcome.is_err() {
            self.constraints.roll_back(mark);
            self.symbols.keep_local_classes(local_classes);
        }
        outcome
    }

    /// Tries a second reading if the first fails, and reports the first one's error if both do.
    pub(super) fn with_fallback<T>(
        &mut self,
        first: impl FnOnce(&mut Self) -> Typed<T>,
        second: impl FnOnce(&mut Self) -> Typed<T>,
    ) -> Typed<T> {
        match self.attempt(first) {
            Err(error) if !error.problem.is_final() && self.definition.may_retry() => {
                self.attempt(second).map_err(|other| if other.problem.is_final() { other } else { error })
            }
            outcome => outcome,
        }
    }

    /// Whether `work` succeeds. All that it inferred and defined is taken back, and only a final error is passed on.
    pub(super) fn would_succeed<T>(&mut self, work: impl FnOnce(&mut Self) -> Typed<T>) -> Typed<bool> {
        let local_classes = self.symbols.local_classes().len();
        let outcome = self.dry_run(work);
        self.symbols.keep_local_classes(local_classes);
        match outcome {
            Err(error) if error.problem.is_final() => Err(error),
            outcome => Ok(outcome.is_ok()),
        }
    }

    /// Runs `work`, and fails if it converts a value implicitly. It is for code that is given an expected type which
    /// scalac does not give it, such as an operand of `==`.
    pub(super) fn without_conversions<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Typed<T>) -> Typed<T> {
        let before = self.definition.conversions();
        let outcome = work(self)?;
        if self.definition.conversions() > before {
            return error(span, Unsupported::ConvertedComparison);
        }
        Ok(outcome)
    }

    /// Runs `test`, and takes back all that it inferred if it says no.
    pub(super) fn keep_if_true(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.constraints.mark();
        let passed = test(self);
        if !passed {
            self.constraints.roll_back(mark);
        }
        passed
    }

    /// Runs `question`, and takes back all that it inferred.
    pub(super) fn dry_run<T>(&mut self, question: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.constraints.mark();
        let answer = question(self);
        self.constraints.roll_back(mark);
        answer
    }

    /// Runs `work` on each item even if some fail, and then fails as the first of those did.
    pub(super) fn each_despite_errors<I, T>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut work: impl FnMut(&mut Self, I) -> Typed<T>,
    ) -> Typed<Vec<T>> {
        let mut done = Vec::new();
        let mut first_error = None;
        for item in items {
            match (work(self, item), &first_error) {
                (Ok(value), _) => done.push(value),
                (Err(error), None) => first_error = Some(error),
                // A value whose definition has failed stays undefined, so its uses are not errors of their own.
                (Err(Located { problem: Error::Name(NameError::UsedBeforeDefinition { .. }), .. }), Some(_)) => {}
                (Err(error), Some(first)) => self.log.report_after(first, error),
            }
        }
        first_error.map_or(Ok(done), Err)
    }

    /// Runs work on the definition in `scope`, so that no enclosing attempt can affect it or take it back.
    pub(super) fn independently<T>(&mut self, scope: ScopeId, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.constraints.mark();
        let outer_definition = std::mem::replace(&mut self.definition, CurrentDefinition::new(scope));
        let outer_searches = self.implicit_searches.suspend();
        let outcome = work(self);
        self.implicit_searches.resume(outer_searches);
        self.definition = outer_definition;
        self.constraints.commit(mark);
        outcome
    }

    /// Runs `work` one level deeper. The limit on nesting does not bound that, since definitions need one another.
    pub(super) fn deeper<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Typed<T>) -> Typed<T> {
        if self.depth >= limits::TYPING_DEPTH {
            return error(span, Unsupported::TypingTooDeep);
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    /// After a search has given up, an error in the same definition may be no fault of the code.
    fn with_limit_hit(&self, error: Located<Error>) -> Located<Error> {
        match (self.definition.limit_hit(), error.problem) {
            (Some(limit), problem) if !problem.is_final() => {
                Located::new(error.span, Error::AfterLimit { error: Box::new(problem), limit })
            }
            (_, problem) => Located::new(error.span, problem),
        }
    }

    /// Fills `slot` by `work` unless that was done before. `cycle` gives the error if the work needs its own result.
    pub(super) fn compute_once<T: Clone>(
        &mut self,
        slot: impl for<'t> Fn(&'t mut Self) -> &'t mut Lazy<T>,
        scope: ScopeId,
        cycle: impl FnOnce() -> Located<Error>,
        work: impl FnOnce(&mut Self) -> Typed<T>,
    ) -> Typed<T> {
        let is_too_deep = self.depth >= limits::TYPING_DEPTH;
        match slot(self) {
            Lazy::Done(outcome) => outcome.clone(),
            Lazy::Running => Err(cycle()),
            Lazy::Pending if is_too_deep => error(cycle().span, Unsupported::TypingTooDeep),
            pending @ Lazy::Pending => {
                *pending = Lazy::Running;
                self.depth += 1;
                let outcome =
                    self.independently(scope, |typer| work(typer).map_err(|error| typer.with_limit_hit(error)));
                self.depth -= 1;
                *slot(self) = Lazy::Done(outcome.clone());
                outcome
            }
        }
    }
}
