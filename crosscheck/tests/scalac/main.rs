//! Cross-checks every Scala test program that the project accepts, and shows that a misreading would be noticed.
//!
//! It needs `java`, and Scala 3.4.2 in the folder that `FERRITIC_SCALA3` names, which `.ci/run` installs.
//!
//! scalac must compile each program, unless it uses what Scala 3 lacks: a refinement type, or Scala 2's
//! syntax. Any other program that it refuses must say why in a comment, `// scalac refuses: REASON`. A known
//! difference is marked `// scalac differs: REASON`. A mark that does not hold fails the test.

mod misreadings;
mod server;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ferritic_crosscheck::{Comparison, Failure, Omission, Reading, Scalac, compare};
use ferritic_frontend::error::Warning;
use ferritic_frontend::tree::{Program, Type, walk};
use ferritic_source::Sources;
use libtest_mimic::{Arguments, Failed, Trial};
use misreadings::{MISREADINGS, versions};
use server::Server;

/// Each folder of programs, with the depth to which it is searched.
const FOLDERS: [(&str, usize); 4] = [
    ("tests/scala", usize::MAX),
    ("benchmarks/paper", usize::MAX),
    ("benchmarks/programs", usize::MAX),
    ("examples", 1),
];

const STACK_BYTES: usize = 1 << 30;

/// The one compiler of all the tests, which the first of them starts.
struct Shared {
    home: PathBuf,
    scalac: Mutex<Option<Result<Scalac<Server>, String>>>,
}

impl Shared {
    fn read(&self, sources: &Sources) -> Result<Reading, Failure> {
        let mut scalac = self.scalac.lock().unwrap();
        match scalac.get_or_insert_with(|| Scalac::prepare(Server::of(&self.home)).map_err(|error| error.to_string())) {
            Ok(scalac) => scalac.read(sources),
            Err(output) => Err(Failure::Unsuitable { output: output.clone() }),
        }
    }
}

fn main() {
    let Some(home) = std::env::var_os("FERRITIC_SCALA3") else {
        return eprintln!("skipped: FERRITIC_SCALA3 does not name the folder of a Scala 3 compiler");
    };
    let shared = Arc::new(Shared { home: home.into(), scalac: Mutex::default() });
    let mut trials = vec![
        trial("what_is_not_compared_is_listed".into(), &shared, what_is_not_compared_is_listed),
        trial("a_refusal_has_its_place".into(), &shared, a_refusal_has_its_place),
    ];
    for (name, program, error) in MISREADINGS {
        trials.push(trial(format!("misreading/{name}"), &shared, |shared| misreading_is_found(shared, program, error)));
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    for (folder, depth) in FOLDERS {
        for entry in walkdir::WalkDir::new(root.join(folder)).max_depth(depth).sort_by_file_name() {
            let path = entry.unwrap().into_path();
            if path.extension().is_some_and(|extension| extension == "scala") {
                let text = std::fs::read_to_string(&path).unwrap();
                if !text.contains("// expect: rejected") {
                    let name = path.strip_prefix(root).unwrap().display().to_string();
                    trials.push(trial(name, &shared, move |shared| both_read_alike(shared, &text)));
                }
            }
        }
    }
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials);
    // Exiting would leave the compiler's folder behind.
    drop(shared);
    conclusion.exit();
}

fn trial(
    name: String,
    shared: &Arc<Shared>,
    test: impl FnOnce(&Shared) -> Result<(), Failed> + Send + 'static,
) -> Trial {
    let shared = shared.clone();
    Trial::test(name, move || {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || test(&shared))?;
        thread.join().unwrap_or_else(|_| Err("it panicked".into()))
    })
}

fn sources_of(text: &str) -> Sources {
    let mut sources = Sources::default();
    sources.add("Test.scala", text);
    sources
}

/// Holds the frontend's reading of a text against scalac's, and gives the differences in words too.
fn compared(text: &str, reading: &Reading) -> Result<(Comparison, String), Failed> {
    let mut sources = sources_of(text);
    let compiled = ferritic_frontend::compile(&mut sources);
    let program = compiled.program.ok_or_else(|| format!("{:?}", compiled.errors))?;
    let comparison = compare(&program, &sources, reading)?;
    let mut words = String::new();
    for difference in &comparison.differences {
        let (line, column) = sources.file(difference.span.file).position(difference.span.start);
        words += &format!("{line}:{column}: {}\n", difference.problem);
    }
    Ok((comparison, words))
}

fn both_read_alike(shared: &Shared, text: &str) -> Result<(), Failed> {
    let is_marked = text.contains("// scalac refuses: ");
    match shared.read(&sources_of(text)) {
        Ok(_) if is_marked => Err("scalac compiles it, though a comment says otherwise".into()),
        Ok(_) if text.contains("--scala=2") => Ok(()),
        Ok(reading) => match compared(text, &reading)? {
            (_, differences) if differences.is_empty() != text.contains("// scalac differs: ") => Ok(()),
            (_, differences) if differences.is_empty() => {
                Err("there is no difference, though a comment says so".into())
            }
            (_, differences) => Err(differences.into()),
        },
        Err(Failure::Refused(_)) if is_marked || is_beyond_scala_3(text) => Ok(()),
        Err(Failure::Refused(refusals)) => Err(refusals[0].problem.to_string().into()),
        Err(failure) => Err(failure.into()),
    }
}

fn is_beyond_scala_3(text: &str) -> bool {
    let compiled = ferritic_frontend::compile(&mut sources_of(text));
    let is_scala_2 = compiled.warnings.iter().any(|warning| matches!(warning.problem, Warning::ReadAsScala2(_)));
    is_scala_2 || text.contains("--scala=2") || compiled.program.is_some_and(|it| has_refinement(&it))
}

fn has_refinement(program: &Program) -> bool {
    let variables = program.variables.iter().map(|variable| &variable.ty);
    let results = program.functions().map(|(_, function)| &function.result);
    variables.chain(results).flat_map(walk::nested_types).any(|ty| matches!(ty, Type::Refined(..)))
}

/// The true twin, in which the frontend gets scalac's text, has no difference.
fn misreading_is_found(shared: &Shared, program: &str, error: &str) -> Result<(), Failed> {
    let (for_scalac, for_ferritic) = versions(program);
    let reading = shared.read(&sources_of(&for_scalac)).map_err(|failure| format!("{failure:?}"))?;
    let (_, differences) = compared(&for_ferritic, &reading)?;
    if !differences.contains(error) {
        return Err(format!("no difference says: {error}\n{differences}").into());
    }
    let (_, differences) = compared(&for_scalac, &reading)?;
    if differences.is_empty() { Ok(()) } else { Err(format!("the twin differs too: {differences}").into()) }
}

fn what_is_not_compared_is_listed(shared: &Shared) -> Result<(), Failed> {
    let text = "import stainless.annotation._ // 𝑓 takes two code units
        object M {
          def a: Int = 1; def b: Int = 2; def c: String = \"\"; def d: Int = 4
          @extern def f: Int = a
          @ignore def g: Int = b
          def h(x: Boolean): Int = { require(x, c); d }
        }";
    let (comparison, differences) = compared(text, &shared.read(&sources_of(text))?)?;
    let omissions: Vec<_> = comparison.omissions.iter().map(|it| (it.problem.0, it.problem.1.as_str())).collect();
    assert_eq!(omissions, [(Omission::Extern, "M.a"), (Omission::Ignored, "M.b"), (Omission::Message, "M.c")]);
    assert_eq!((comparison.references, differences.as_str()), (3, ""));
    Ok(())
}

fn a_refusal_has_its_place(shared: &Shared) -> Result<(), Failed> {
    let sources = sources_of("object M {\n  def f: Int = missing\n}");
    let Err(Failure::Refused(refusals)) = shared.read(&sources) else { return Err("scalac must refuse it".into()) };
    assert_eq!(refusals[0].problem.message, "Not found: missing");
    assert_eq!(sources.file(refusals[0].span.file).position(refusals[0].span.start), (2, 16));
    Ok(())
}
