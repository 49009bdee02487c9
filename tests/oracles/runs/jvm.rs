//! Runs probes on the JVM, compiled by Scala 3 against ferritic's runtime library.
//!
//! One JVM serves all the tests, and one run of the compiler takes many programs, each in a package of its own.

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, Mutex};

use regex::Regex;

use super::Outcome;
use crate::subject::Subject;

/// The heading of an error, and the first line of its message.
static ERROR: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?m)^-- .*Error: \S*p(\d+)_(\d+)\.scala:(\d+):(?s:.*?\^+\n +\| *)(.*)").unwrap());

/// The outcome of each probe by its expression, or the first error of a program that does not compile.
pub type Runs = Result<BTreeMap<String, Outcome>, String>;

pub struct Jvm {
    jars: PathBuf,
    /// The classes of the runtime library.
    library: PathBuf,
    /// It ends when this process does, which closes its input.
    server: Option<Child>,
}

/// `None`, and a note of the skip, if there is no Scala 3.
pub fn shared() -> Option<&'static Mutex<Jvm>> {
    static SHARED: LazyLock<Option<Mutex<Jvm>>> =
        LazyLock::new(|| std::env::var_os("FERRITIC_SCALA3").map(|home| Mutex::new(Jvm::of(Path::new(&home)))));
    if SHARED.is_none() {
        crate::common::skip("FERRITIC_SCALA3 does not name the folder of a Scala 3 compiler");
    }
    SHARED.as_ref()
}

impl Jvm {
    /// The library takes long to compile, so it is kept under a hash of its text.
    fn of(home: &Path) -> Jvm {
        let (files, mut hasher) = (ferritic::runtime_library(), DefaultHasher::new());
        (&files, home).hash(&mut hasher);
        let library = PathBuf::from(format!("{}/library-{:x}", env!("CARGO_TARGET_TMPDIR"), hasher.finish()));
        let mut jvm = Jvm { jars: std::path::absolute(home.join("lib/*")).unwrap(), library, server: None };
        if !jvm.library.exists() {
            let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
            let texts =
                files.into_iter().enumerate().map(|(at, (path, text))| (format!("{at}/{}", path.display()), text));
            jvm.compile(folder.path(), texts.collect()).expect("the runtime library compiles");
            fs::rename(folder.path().join("classes"), &jvm.library).unwrap();
            // A JVM does not see a folder that appears on its class path later.
            jvm.stop();
        }
        jvm
    }

    pub fn run(&mut self, subjects: &[Subject]) -> Vec<Runs> {
        let folder = tempfile::tempdir().unwrap();
        let mut batch: BTreeMap<usize, Subject> = subjects.iter().cloned().enumerate().collect();
        let mut runs: Vec<Runs> = vec![Err("it has no probe".to_string()); subjects.len()];
        loop {
            batch.retain(|_, subject| !subject.probes.is_empty());
            let Err(errors) = self.compile(folder.path(), packaged(&batch)) else { break };
            if !drop_refused(&errors, &mut batch, &mut runs) {
                return self.run_in_halves(subjects, &errors);
            }
        }
        for (number, subject) in &batch {
            let outcomes = subject.probes.iter().enumerate().map(|(at, probe)| {
                (probe.expression.clone(), self.run_probe(&folder.path().join("classes"), *number, probe.file, at))
            });
            runs[*number] = Ok(outcomes.collect());
        }
        runs
    }

    /// Finds the program that is behind an error with no position, such as a crash of the compiler.
    fn run_in_halves(&mut self, subjects: &[Subject], errors: &str) -> Vec<Runs> {
        if subjects.len() == 1 {
            return vec![Err(errors.trim().to_string())];
        }
        subjects.chunks(subjects.len().div_ceil(2)).flat_map(|half| self.run(half)).collect()
    }

    /// Writes the classes to `classes` in the folder.
    fn compile(&mut self, folder: &Path, files: Vec<(String, String)>) -> Result<(), String> {
        if files.is_empty() {
            return Ok(());
        }
        let classes = folder.join("classes");
        fs::create_dir_all(&classes).unwrap();
        let mut request = format!("compile\t-color:never\t-nowarn\t-encoding\tUTF-8\t-d\t{}", classes.display());
        for (name, text) in files {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, text).unwrap();
            request += &format!("\t{}", path.display());
        }
        match self.ask(&request).expect("the JVM answers").strip_prefix("errors") {
            Some(errors) => Err(errors.to_string()),
            None => Ok(()),
        }
    }

    fn run_probe(&mut self, classes: &Path, program: usize, file: usize, probe: usize) -> Outcome {
        let mut entries = walkdir::WalkDir::new(classes.join(format!("p{program}"))).into_iter().flatten();
        let holder =
            entries.find(|entry| *entry.file_name() == *format!("Probes{file}$.class")).expect("it is compiled");
        let name = holder.path().strip_prefix(classes).unwrap().with_extension("").to_string_lossy().replace('/', ".");
        let answer = self.ask(&format!("run\t{}\t{name}\tprobe{probe}", classes.display())).unwrap_or_default();
        match answer.trim_end().split_once(' ') {
            Some(("value", value)) => Outcome::Value(value.to_string()),
            Some(("failed", exception)) => Outcome::Failed(exception.to_string()),
            _ => Outcome::Unknown,
        }
    }

    /// `None` if the JVM ends instead. The next request starts another.
    fn ask(&mut self, request: &str) -> Option<String> {
        let server = self.server.get_or_insert_with(|| start(&self.jars, &self.library));
        writeln!(server.stdin.as_mut().unwrap(), "{request}").expect("the JVM is running");
        let mut answer = String::new();
        for line in BufReader::new(server.stdout.as_mut().unwrap()).lines().map_while(Result::ok) {
            if line == "#end" {
                return Some(answer);
            }
            answer += &format!("{line}\n");
        }
        self.stop();
        None
    }

    fn stop(&mut self) {
        if let Some(mut server) = self.server.take() {
            server.wait().unwrap();
        }
    }
}

fn start(jars: &Path, library: &Path) -> Child {
    let mut java = Command::new("java");
    // The optimising compiler of the JVM would cost more than it saves.
    java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms800m", "-Xmx2g", "-Xss16m"]);
    java.args(["-Dscala.usejavacp=true", "-Dfile.encoding=UTF-8", "-cp"]);
    java.arg(std::env::join_paths([jars, library]).unwrap());
    java.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/oracles/runs/Server.java"));
    java.current_dir(env!("CARGO_TARGET_TMPDIR")).stdin(Stdio::piped()).stdout(Stdio::piped());
    java.spawn().expect("java is installed")
}

fn packaged(batch: &BTreeMap<usize, Subject>) -> Vec<(String, String)> {
    let mut files = Vec::new();
    for (number, subject) in batch {
        for (at, text) in subject.texts().into_iter().enumerate() {
            files.push((format!("p{number}_{at}.scala"), format!("package p{number}\n{text}")));
        }
    }
    files
}

/// Takes each probe or program that has an error out of the batch. Gives whether there was one.
fn drop_refused(errors: &str, batch: &mut BTreeMap<usize, Subject>, runs: &mut [Runs]) -> bool {
    let mut refused: BTreeMap<usize, Vec<Option<usize>>> = BTreeMap::new();
    for error in ERROR.captures_iter(errors) {
        let [program, file, line] = [1, 2, 3].map(|group| error[group].parse::<usize>().unwrap());
        if !refused.contains_key(&program) {
            runs[program] = Err(error[4].to_string());
        }
        // The package clause has taken a line.
        refused.entry(program).or_default().push(batch[&program].probe_at(file, line - 1));
    }
    for (program, probes) in &refused {
        let subject = batch.get_mut(program).unwrap();
        subject.retain_probes(|at| !probes.contains(&None) && !probes.contains(&Some(at)));
    }
    !refused.is_empty()
}
