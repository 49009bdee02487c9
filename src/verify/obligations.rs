//! A core program, with the measures that it lacked, and all that the checker asks of it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ferritic_source::Diagnostic;
use ferritic_systemfr::check::{self, Checked, Checker};
use ferritic_systemfr::syntax::{Function, Group, Program, Var};
use ferritic_systemfr::text::Printer;
use ferritic_systemfr::vc::Vc;
use indexmap::IndexMap;
use rayon::prelude::*;

use super::Decider;
use crate::cache::Store;
use crate::link::Node;
use crate::report::{InferredMeasure, Report};
use crate::{Measures, Options, measures};

pub(crate) struct Obligations {
    pub program: Program,
    /// For each function that is verified.
    pub functions: Vec<(Var, Checked)>,
    data: Vec<Checked>,
    /// For the same functions, in the same order.
    pub efforts: IndexMap<Var, Effort>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    pub check: Duration,
    pub measures: Duration,
}

impl Obligations {
    pub fn of(
        program: Program,
        options: &Options,
        derivation: bool,
        store: Option<&Store>,
        report: &mut Report,
    ) -> Result<Obligations, Box<Report>> {
        let is_known = |pattern: &&String| {
            program.functions().any(|function| !function.library && Options::selects(pattern, &function.name.name))
        };
        if let Some(pattern) = options.functions.iter().find(|pattern| !is_known(pattern)) {
            return Err(Report::bad_usage(format!("--functions: there is no function `{pattern}` to verify")).into());
        }
        let is_selected = |function: &Function| {
            options.functions.is_empty() || options.functions.iter().any(|it| Options::selects(it, &function.name.name))
        };
        Obligations::of_functions(program, &is_selected, options, derivation, store, report)
    }

    pub fn of_functions(
        program: Program,
        is_selected: &dyn Fn(&Function) -> bool,
        options: &Options,
        derivation: bool,
        store: Option<&Store>,
        report: &mut Report,
    ) -> Result<Obligations, Box<Report>> {
        let start = Instant::now();
        let rules = check::CheckOptions { termination: options.checks_termination(), derivation };
        let mut obligations =
            Obligations::checked(program, is_selected, rules).map_err(|errors| report.reject(&errors))?;
        report.seconds.check = start.elapsed().as_secs_f64();

        let unmeasured: Vec<Var> = obligations
            .functions
            .iter()
            .filter(|(name, checked)| measures::may_help(&obligations.program, *name, checked))
            .map(|(name, _)| *name)
            .collect();
        if !unmeasured.is_empty() && options.infer_measures != Measures::No {
            let measures::Inferred { program, functions, times } =
                measures::infer(&Decider::new(&obligations.program, store), &unmeasured, options);
            let mut printer = Printer::new(&program);
            for function in functions {
                report.measures.push(InferredMeasure::of(report, &program, &mut printer, &function));
            }
            obligations = Obligations::checked(program, is_selected, rules).map_err(|errors| report.reject(&errors))?;
            for (leader, time) in times {
                obligations.efforts.entry(leader).and_modify(|effort| effort.measures = time);
            }
            report.seconds.measures = start.elapsed().as_secs_f64() - report.seconds.check;
        }
        if options.checks_only_termination() {
            let all = obligations.functions.iter_mut().map(|(_, checked)| checked).chain(&mut obligations.data);
            all.for_each(|checked| checked.vcs.retain(|vc| vc.reason.kind.is_about_termination()));
        }
        Ok(obligations)
    }

    fn checked(
        program: Program,
        is_selected: &dyn Fn(&Function) -> bool,
        rules: check::CheckOptions,
    ) -> Result<Obligations, Vec<Diagnostic>> {
        let checker = Checker::new(&program, rules)
            .map_err(|errors| errors.into_iter().map(Diagnostic::from).collect::<Vec<_>>())?;
        let is_wanted = |(group, at): &(&Arc<Group>, usize)| {
            let function = &group.functions[*at];
            // The library's proof of termination does not cover a cycle that goes through the user's code.
            let is_users = group.functions.iter().any(|member| !member.library)
                && (!function.library || rules.termination && group.index.is_some());
            is_users && is_selected(function)
        };
        let components = program.groups().flat_map(|group| (0..group.functions.len()).map(move |at| (group, at)));
        let components: Vec<_> = components.filter(is_wanted).collect();
        let timed = components.par_iter().map(|(group, at)| {
            let (start, name) = (Instant::now(), group.functions[*at].name);
            let checked = checker.function(group, *at).map(|checked| (name, checked));
            (checked, (name, Effort { check: start.elapsed(), ..Effort::default() }))
        });
        let (functions, efforts): (Vec<_>, Vec<_>) = timed.unzip();
        let data: Vec<_> = program.all_data().map(|(id, _)| checker.data(id)).collect();
        let errors =
            functions.iter().filter_map(|it| it.as_ref().err()).chain(data.iter().filter_map(|it| it.as_ref().err()));
        let errors: Vec<Diagnostic> = errors.cloned().map(Diagnostic::from).collect();
        if !errors.is_empty() {
            return Err(errors);
        }
        Ok(Obligations {
            functions: functions.into_iter().flatten().collect(),
            data: data.into_iter().flatten().collect(),
            efforts: efforts.into_iter().collect(),
            program,
        })
    }

    /// `None` for a function that is not verified, such as one of the library.
    pub fn of_node(&self, node: Node) -> Option<&Checked> {
        match node {
            Node::Function(name) => self.efforts.get_index_of(&name).map(|at| &self.functions[at].1),
            Node::Data(id) => self.data.get(id.0 as usize),
        }
    }

    pub fn vcs(&self) -> impl Iterator<Item = &Vc> {
        self.data.iter().chain(self.functions.iter().map(|(_, checked)| checked)).flat_map(|checked| &checked.vcs)
    }
}
