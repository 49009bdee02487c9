//! Collects errors and warnings, and decides which of the errors that follow another one are shown.
//!
//! Most errors travel up as `Err` until a definition fails, and only then are reported here. On the way, the typer
//! may take an error back by trying another reading of the code.

use ferritic_source::Located;

use crate::error::{Error, Warning};
use crate::limits;

#[derive(Default)]
pub struct ErrorLog {
    errors: Vec<Located<Error>>,
    followers: Vec<FollowingError>,
    warnings: Vec<Located<Warning>>,
}

/// An error that was found by going on with a block or a match after its `first` error.
///
/// It counts only if `first` is reported in the end, since both may come from a reading that was taken back.
struct FollowingError {
    first: Located<Error>,
    error: Located<Error>,
}

impl ErrorLog {
    pub fn report(&mut self, error: Located<Error>) {
        self.errors.push(error);
    }

    pub fn report_failure(&mut self, outcome: Result<(), Located<Error>>) {
        self.errors.extend(outcome.err());
    }

    /// Reports `error` if `first` is ever reported.
    pub fn report_after(&mut self, first: &Located<Error>, error: Located<Error>) {
        self.followers.push(FollowingError { first: first.clone(), error });
    }

    pub fn warn(&mut self, warning: Located<Warning>) {
        self.warnings.push(warning);
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub fn into_errors_and_warnings(self) -> (Vec<Located<Error>>, Vec<Located<Warning>>) {
        let mut errors = self.errors;
        // An inner block's errors were noted before those of the blocks around it, on which they may depend.
        for FollowingError { first, error } in self.followers.into_iter().rev() {
            if errors.len() < limits::ERRORS && errors.contains(&first) && !errors.contains(&error) {
                errors.push(error);
            }
        }
        (errors, self.warnings)
    }
}
