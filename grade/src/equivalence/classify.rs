//! Sorts the candidates of one program by how they compare with its models.
//!
//! Each candidate is verified and tested first. One that passes both is then compared with each model. A candidate that
//! is proved becomes a model for the rest, since two students' answers are often closer to each other than to the model.

use std::collections::VecDeque;

use ferritic_explain::report::Status;
use ferritic_explain::{CheckedProgram, Compilation, FlawFinder, Input, Measures, Options, Report, with_checked};
use ferritic_prove::Settings;
use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::{Function, Program};
use indexmap::IndexSet;

use super::classification::{Candidate, Class, Classification};
use super::comparands::{Comparands, ResolvedComparands};
use super::comparison::{Comparison, Equivalence};
use super::signatures::{have_same_signature, without_states};
use super::testing::ScalaSides;
use crate::problem::ComparandsProblem;

/// Compares each candidate with the models. Fails with a report if the program or the comparands are rejected.
pub fn classify(input: Input, comparands: &Comparands, options: &Options) -> Result<Classification, Box<Report>> {
    let mut options = checking_everything(options);
    options.keep_going = false;
    let options = &options;
    let settings = Settings::from(options);
    match with_checked(input, options, false, |checked| classify_checked(&checked, comparands, &settings)) {
        Ok(Ok(classification)) => Ok(classification),
        Ok(Err(problem)) => Err(Box::new(Report::bad_usage(problem.to_string()))),
        Err(rejected) => Err(rejected.report),
    }
}

/// A proof of equivalence takes the contracts and the termination of both sides for granted, so no option may leave any
/// of those unchecked.
fn checking_everything(options: &Options) -> Options {
    let mut options = options.clone();
    options.functions.clear();
    options.check_measures = Measures::Yes;
    if options.infer_measures == Measures::Only {
        options.infer_measures = Measures::Yes;
    }
    options
}

fn classify_checked(
    checked: &CheckedProgram,
    comparands: &Comparands,
    settings: &Settings,
) -> Result<Classification, ComparandsProblem> {
    let program = &checked.obligations.program;
    let comparands = comparands.resolve(&checked.compilation, program)?;
    let mut flaws = FlawFinder::new(&checked.compilation, &checked.obligations, settings.clone());
    let mut trusted = Vec::new();
    for given in comparands.models.iter().chain(&comparands.norm) {
        trusted.extend(flaws.flaw(checked.compilation.run_by(program, [given.name])));
    }

    let classifier = Classifier { compilation: &checked.compilation, program, comparands, settings };
    let mut candidates = Vec::new();
    for function in &classifier.comparands.candidates {
        let class = classifier.verify_and_test(function, &mut flaws);
        candidates.push(Candidate { function: function.name.name.to_string(), class });
    }
    classifier.prove_the_unknown(&mut candidates);
    Ok(Classification { candidates, trusted })
}

struct Classifier<'a> {
    compilation: &'a Compilation,
    program: &'a Program,
    comparands: ResolvedComparands<'a>,
    settings: &'a Settings,
}

impl Classifier<'_> {
    /// A candidate with which nothing is found to be wrong is left as `UnknownEquivalence`.
    fn verify_and_test(&self, candidate: &Function, flaws: &mut FlawFinder) -> Class {
        let model = self.comparands.models[0];
        let header = without_states(candidate, self.compilation.written_arguments(candidate.name));
        if !have_same_signature(&self.comparands.domain, &header) {
            return Class::Wrong;
        }
        let flaw = flaws.flaw(self.compilation.run_by(self.program, [candidate.name])).map(Box::new);
        match (flaw, self.comparison(model, candidate).test(&self.comparands.inputs)) {
            (Some(condition), _) if condition.status == Status::Invalid => Class::Unsafe { condition },
            (_, Err(difference)) => Class::Unequivalent(difference),
            (Some(condition), Ok(_)) => Class::UnknownSafety { condition },
            (None, Ok(tested)) => Class::UnknownEquivalence { tested },
        }
    }

    /// `candidates` are in the order of the comparands.
    fn prove_the_unknown(&self, candidates: &mut [Candidate]) {
        let mut models: VecDeque<&Function> = self.comparands.models.iter().copied().collect();
        let given = models.iter().chain(&self.comparands.norm).map(|function| function.name);
        let granted = self.compilation.run_by(self.program, given);
        while let Some(model) = models.pop_front() {
            for (function, candidate) in self.comparands.candidates.iter().zip(&mut *candidates) {
                if !matches!(candidate.class, Class::UnknownEquivalence { .. }) || self.adds_trust(function, &granted) {
                    continue;
                }
                match self.comparison(model, function).prove() {
                    Equivalence::Proved => {
                        candidate.class = Class::Equivalent { model: model.name.name.to_string() };
                        models.push_back(function);
                    }
                    Equivalence::Refuted(difference) => candidate.class = Class::Unequivalent(difference),
                    Equivalence::Unknown => {}
                }
            }
        }
    }

    /// An `assume` or an `@extern` lemma of the candidate's own would prove any equivalence.
    fn adds_trust(&self, candidate: &Function, granted: &IndexSet<Node>) -> bool {
        let reached = self.compilation.run_by(self.program, [candidate.name]);
        let mut own = reached.difference(granted).filter_map(|node| node.function(self.program));
        own.any(|function| self.compilation.declared_trust(function.name).is_some())
    }

    fn comparison(&self, model: &Function, candidate: &Function) -> Comparison<'_> {
        let norm = self.comparands.norm.map(|norm| norm.name);
        let scala = ScalaSides {
            of_candidate: self.compilation,
            of_model: self.compilation,
            domain: self.comparands.models[0].name,
            model: model.name,
            norm,
            linked_types: None,
        };
        Comparison {
            program: self.program,
            domain: &self.comparands.domain,
            model: model.name,
            candidate: candidate.name,
            written: [model, candidate].map(|side| self.compilation.written_arguments(side.name)),
            norm,
            scala,
            settings: self.settings,
        }
    }
}
