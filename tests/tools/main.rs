//! What surrounds the verifier, end to end: explanations, report formats, editors, installation and the docs.

#[path = "../common/mod.rs"]
mod common;
mod cross_check;
mod docs;
mod explanations;
mod folders;
mod formats;
mod habits;
mod installation;
mod language_server;
mod runtime;
mod terminal;
mod ulimits;
mod workers;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;

use serde_json::Value;

const FERRITIC: &str = env!("CARGO_BIN_EXE_ferritic");

/// Only so that a fault ends the test. No test depends on speed.
const PATIENCE: Duration = Duration::from_secs(180);

const GOOD: &str = "object Good { def next(x: BigInt): BigInt = { x + 1 }.ensuring(_ > x) }\n";
const BAD: &str = "object Bad { def next(x: BigInt): BigInt = { x - 1 }.ensuring(_ > x) }\n";

/// True, and beyond any solver.
const ENDLESS: &str = "object Endless { def fermat(x: BigInt, y: BigInt, z: BigInt): Unit = { \
    require(x > 0 && y > 0 && z > 0); assert(x * x * x + y * y * y != z * z * z) } }\n";

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A folder to work in, with a cache of its own.
struct Folder(tempfile::TempDir);

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// It finds the ferritic under test on its PATH.
    fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let rest = std::env::var_os("PATH").unwrap_or_default();
        let path = std::iter::once(Path::new(FERRITIC).with_file_name("")).chain(std::env::split_paths(&rest));
        let mut command = Command::new(program);
        command.current_dir(self.path("")).env("PATH", std::env::join_paths(path).unwrap());
        command.env("FERRITIC_CACHE_DIR", self.path(".cache")).env_remove("NO_COLOR");
        command
    }

    fn ferritic(&self, words: &[&str]) -> Run {
        self.command(FERRITIC).args(words).output().unwrap().into()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Run { status: output.status.code().unwrap_or(-1), out, err }
    }
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {}{}", self.out, self.err))
    }

    #[track_caller]
    fn succeeded(self) -> Run {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in\n{text}"));
}
