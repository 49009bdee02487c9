//! Snapshot tests, a few for each pass. Each snapshot shows a small Scala program and what one pass makes of it.
//!
//! After a change, run the tests with `INSTA_UPDATE=always` and read the difference in `snapshots/`.

/// Runs a pass on a program, and compares the program and the output with the snapshot that bears the test's name.
macro_rules! assert_pass {
    ($pass:expr, $scala:expr) => {{
        let example = $crate::tests::ScalaExample::compile($scala);
        let snapshot = format!("--- Scala\n{}\n\n--- result\n{}", example.text(), $pass(&example));
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(snapshot);
        });
    }};
}

mod construction;
mod erasure;
mod lower;
mod recursion;
mod refuse;
mod state;

use std::collections::HashMap;
use std::fmt::{Display, Write};

use ferritic_frontend::tree::{Function, Program};
use ferritic_source::{FileId, Located, Sources};
use ferritic_systemfr::text::Printer;

use crate::errors::Errors;
use crate::options::{DesugarOptions, LibraryFiles};

const OPTIONS: DesugarOptions = DesugarOptions { strict_arithmetic: true, check_library: false };

/// A small program that the frontend has accepted.
struct ScalaExample {
    sources: Sources,
    file: FileId,
    scala: Program,
}

impl ScalaExample {
    /// Takes off the indentation that the text has in the test.
    fn compile(indented: &str) -> ScalaExample {
        let lines: Vec<&str> = indented.trim_matches('\n').trim_end().lines().collect();
        let margin = lines[0].len() - lines[0].trim_start().len();
        let text: Vec<&str> = lines.iter().map(|line| line.get(margin..).unwrap_or_default()).collect();
        let mut sources = Sources::default();
        let file = sources.add("Example.scala", text.join("\n"));
        let compiled = ferritic_frontend::compile(&mut sources);
        let scala = compiled.program.unwrap_or_else(|| panic!("the example does not compile: {:?}", compiled.errors));
        ScalaExample { sources, file, scala }
    }

    fn text(&self) -> &str {
        &self.sources.file(self.file).text
    }

    fn library(&self) -> LibraryFiles<'_> {
        LibraryFiles::new(&self.sources, OPTIONS)
    }

    fn with_ghosts_marked(&self) -> Program {
        let mut scala = self.scala.clone();
        crate::refuse::ghosts(&mut scala, self.library(), &mut Vec::new()).expect("no ghost value leaks");
        scala
    }

    fn without_state(&self) -> Result<Program, Errors> {
        let stored = crate::state::StoredMembers::of(&self.scala);
        crate::state::eliminate(self.with_ghosts_marked(), &stored, self.library(), &mut Vec::new())
            .map(|(scala, _)| scala)
    }

    /// One line for each message, with the line that it is about and the start of the code.
    fn show_messages(&self, label: &str, messages: &[Located<impl Display>]) -> String {
        let mut shown = String::new();
        for Located { span, problem } in messages {
            let (line, _) = self.sources.file(span.file).position(span.start);
            let code = self.sources.text(*span).lines().next().unwrap_or_default();
            writeln!(shown, "{label} on line {line}, at `{code}`: {problem}").unwrap();
        }
        shown
    }

    fn show<T>(&self, result: Result<T, Errors>, show_output: impl FnOnce(T) -> String) -> String {
        result.map_or_else(|errors| self.show_messages("error", &errors), show_output)
    }

    /// The user's classes and functions in a tree that a pass has rewritten. The variables that the pass has added
    /// are numbered, to tell the versions of one variable apart.
    fn show_tree(&self, tree: &Program) -> String {
        let mut numbered = tree.clone();
        let mut counts = HashMap::<String, u32>::new();
        for variable in &mut numbered.variables[self.scala.variables.len()..] {
            let count = counts.entry(variable.name.clone()).or_default();
            *count += 1;
            write!(variable.name, "'{count}").unwrap();
        }
        let tree = &numbered;
        let mut shown = String::new();
        for (_, class) in tree.classes().filter(|(_, class)| class.span.file == self.file) {
            let mut fields = Vec::new();
            for field in &class.fields {
                let keyword = if field.mutable { "var " } else { "" };
                fields.push(format!("{keyword}{}: {}", field.name, tree.print_type(&field.ty)));
            }
            writeln!(shown, "class {}({})", class.name, fields.join(", ")).unwrap();
        }
        for (_, function) in tree.functions() {
            if function.span.file == self.file && function.annotations.intrinsic.is_none() {
                writeln!(shown, "{}", show_function(tree, function)).unwrap();
            }
        }
        shown
    }
}

fn show_function(tree: &Program, function: &Function) -> String {
    let mut params = Vec::new();
    for param in &function.params {
        params.push(format!("{}: {}", tree[*param].name, tree.print_type(&tree[*param].ty)));
    }
    let header =
        format!("def {}({}): {}", function.qualified_name, params.join(", "), tree.print_type(&function.result));
    match &function.body {
        Some(body) => format!("{header} =\n  {}", tree.print(body)),
        None => header,
    }
}

fn show_core(program: &ferritic_systemfr::syntax::Program) -> String {
    Printer::new(program).program()
}
