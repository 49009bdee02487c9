//! A program, with closed expressions to run against it.
//!
//! Each such probe becomes a function on a line of its own at the end of a file. So every way of running it reads the
//! same text, and an error on that line costs only that probe.

use ferritic_frontend::code::Code;
use ferritic_frontend::tree::{FunctionId, Program};
use ferritic_source::{Diagnostic, Sources, Span};

#[derive(Clone)]
pub struct Subject {
    /// Fit for the name of a file.
    pub name: String,
    pub files: Vec<String>,
    pub probes: Vec<Probe>,
}

#[derive(Clone)]
pub struct Probe {
    /// The file whose package and imports it sees.
    pub file: usize,
    pub expression: String,
}

/// A subject as the frontend has read it.
pub struct Typed {
    pub sources: Sources,
    pub tree: Program,
}

impl Subject {
    pub fn of_one_file(name: &str, text: String, expressions: impl IntoIterator<Item = String>) -> Subject {
        let probes = expressions.into_iter().map(|expression| Probe { file: 0, expression }).collect();
        Subject { name: name.to_string(), files: vec![text], probes }
    }

    /// The files with their probes.
    pub fn texts(&self) -> Vec<String> {
        let mut texts: Vec<String> =
            self.files.iter().enumerate().map(|(at, text)| format!("{text}\nobject Probes{at} {{\n")).collect();
        for (at, probe) in self.probes.iter().enumerate() {
            texts[probe.file] += &format!("def probe{at}() = {}\n", probe.expression);
        }
        texts.into_iter().map(|text| text + "}\n").collect()
    }

    /// The probe on a line of one of the [`Subject::texts`], where lines count from 1.
    pub fn probe_at(&self, file: usize, line: usize) -> Option<usize> {
        let place = line.checked_sub(self.files.get(file)?.matches('\n').count() + 3)?;
        (0..self.probes.len()).filter(|at| self.probes[*at].file == file).nth(place)
    }

    pub fn probe_of(&self, sources: &Sources, span: Span) -> Option<usize> {
        self.probe_at(span.file.0 as usize, sources.file(span.file).position(span.start).0)
    }

    pub fn retain_probes(&mut self, mut keeps: impl FnMut(usize) -> bool) {
        let numbered = std::mem::take(&mut self.probes).into_iter().enumerate();
        self.probes = numbered.filter(|(at, _)| keeps(*at)).map(|(_, probe)| probe).collect();
    }

    /// Runs the frontend, and then `next`. Drops the probes that either refuses, and fails on any other error.
    pub fn compile<T>(&mut self, next: impl Fn(&Typed) -> Result<T, Vec<Diagnostic>>) -> Result<(Typed, T), String> {
        loop {
            let mut sources = Sources::default();
            for (at, text) in self.texts().into_iter().enumerate() {
                sources.add(format!("File{at}.scala"), text);
            }
            let compiled = ferritic_frontend::compile(&mut sources);
            let errors = match compiled.program {
                None => compiled.errors.into_iter().map(Diagnostic::from).collect(),
                Some(tree) => {
                    let typed = Typed { sources, tree };
                    match next(&typed) {
                        Ok(made) => return Ok((typed, made)),
                        Err(errors) => {
                            sources = typed.sources;
                            errors
                        }
                    }
                }
            };
            let refused: Vec<usize> = errors.iter().filter_map(|error| self.probe_of(&sources, error.span)).collect();
            if refused.is_empty() || self.probes.len() == 1 {
                return Err(errors[0].message.clone());
            }
            self.retain_probes(|at| !refused.contains(&at));
        }
    }

    pub fn typed(&mut self) -> Result<Typed, String> {
        self.compile(|_| Ok(())).map(|(typed, ())| typed)
    }
}

impl Typed {
    pub fn code(&self) -> Code<'_> {
        Code { tree: &self.tree, sources: &self.sources }
    }

    /// The function of each probe, in order.
    pub fn probes(&self) -> Vec<FunctionId> {
        let numbered = self.tree.functions().filter_map(|(id, function)| {
            let number: usize = function.name.strip_prefix("probe")?.parse().ok()?;
            function.qualified_name.starts_with("Probes").then_some((number, id))
        });
        numbered.collect::<std::collections::BTreeMap<_, _>>().into_values().collect()
    }
}
