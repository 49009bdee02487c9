//! The code action that writes an inferred measure into the source, as a `decreases` clause.
//!
//! The measure was found in the core program, and its spelling in Scala is only a guess. So each spelling is written into
//! a copy of the text, and is offered only if the function's termination is then proved.

use ferritic_explain::report::{InferredMeasure, Report, Verdict};
use ferritic_explain::{Analysis, Measures, Options, verify};
use ferritic_frontend::code::{Code, Contracts, bare};
use ferritic_frontend::tree::{Expr, ExprKind};
use ferritic_prove::Settings;
use ferritic_source::Span;

use crate::files::DOCUMENT;
use crate::placement::{Replacement, line_start, place_clause, place_import};
use crate::project::Project;

/// The user is waiting, so each condition of a trial gets little work.
const TRIAL_MILLISECONDS: u64 = 1_000;

pub(crate) struct MeasureInsertion {
    /// Such as `decreases(xs)`.
    pub clause: String,
    /// The clause, and an import if it needs one. The last in the text comes first.
    pub replacements: Vec<Replacement>,
}

/// The function or the loop that a measure belongs to.
struct MeasuredCode<'a> {
    whole: Span,
    body: &'a Expr,
}

/// One for each function or loop around the offset whose measure was inferred.
pub(crate) fn insertions(
    analysis: &Analysis,
    project: &Project,
    offset: usize,
    options: &Options,
) -> Vec<MeasureInsertion> {
    let Some(code) = analysis.compilation.code() else { return Vec::new() };
    let cursor = Span::new(DOCUMENT, offset, offset);
    let mut insertions = Vec::new();
    for measure in &analysis.report.measures {
        let Some(measured) = measure.location.span().and_then(|span| measured_code(code, span)) else { continue };
        if measured.whole.file != DOCUMENT {
            continue;
        }
        // The cursor may stand in the indentation before the heading.
        let start = line_start(&project.text, measured.whole.start as usize) as u32;
        if !(Span { start, ..measured.whole }).contains(cursor) {
            continue;
        }
        let Some(owner) = code.functions().find(|function| function.span.contains(measured.whole)) else { continue };
        let options = termination_only(options, &owner.qualified_name);
        insertions.extend(first_verified_spelling(measure, &measured, project, &options));
    }
    insertions
}

/// `span` is that of the core function: the name of a function, or a place in a loop.
fn measured_code(code: Code<'_>, span: Span) -> Option<MeasuredCode<'_>> {
    if let Some((_, function)) = code.tree.functions().find(|(_, function)| function.name_span == span) {
        return Some(MeasuredCode { whole: function.span, body: Contracts::of(function).body? });
    }
    for enclosing in code.route(span)?.steps.into_iter().rev() {
        if let ExprKind::While { body, .. } = &bare(enclosing).kind {
            return Some(MeasuredCode { whole: enclosing.span, body });
        }
    }
    None
}

fn termination_only(options: &Options, function: &str) -> Options {
    let mut options = options.clone();
    options.functions = vec![function.into()];
    options.check_measures = Measures::Only;
    options.resource_limit = Settings::from(&options).brief_limits(TRIAL_MILLISECONDS).resources;
    options
}

fn first_verified_spelling(
    measure: &InferredMeasure,
    measured: &MeasuredCode,
    project: &Project,
    options: &Options,
) -> Option<MeasureInsertion> {
    let mut needs_import = false;
    for spelling in &measure.spellings {
        let clause = format!("decreases({spelling})");
        let mut replacements = vec![place_clause(&project.text, measured.whole, measured.body, &clause)];
        if needs_import {
            replacements.push(place_import(&project.text));
        }
        let mut report = verify_with(project, &replacements, options);
        if !needs_import && report.errors.iter().any(|error| error.missing_name() == Some("decreases")) {
            needs_import = true;
            replacements.push(place_import(&project.text));
            report = verify_with(project, &replacements, options);
        }
        if report.verdict == Verdict::Valid {
            return Some(MeasureInsertion { clause, replacements });
        }
    }
    None
}

fn verify_with(project: &Project, replacements: &[Replacement], options: &Options) -> Report {
    let mut edited = project.clone();
    for replacement in replacements {
        edited.text.replace_range(replacement.range.clone(), &replacement.text);
    }
    verify(edited.input(), options)
}
