//! Runs the user's compiler: once for the runtime library and the plugin, and then once for each program.
//!
//! Scala's launcher scripts pass their arguments through a shell's `eval`. So the compiler works in a folder of its
//! own, on copies of the files, and no argument that it gets comes from the user.

use std::fs;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use ferritic_source::Sources;
use tempfile::TempDir;

use crate::error::Failure;
use crate::messages::{copy_name, refusals};
use crate::reading::Reading;

const PLUGIN: &str = include_str!("../plugin/Reader.scala");
const COMMON_OPTIONS: [&str; 4] = ["-color:never", "-nowarn", "-encoding", "UTF-8"];

/// For one run of the compiler.
const TIME_LIMIT: Duration = Duration::from_secs(900);
const POLL_INTERVAL: Duration = Duration::from_millis(20);
const MAX_OUTPUT_BYTES: u64 = 1 << 20;

/// A way to run scalac.
pub trait Compiler {
    /// `folder` is the working directory, and the same in every call.
    fn run(&mut self, folder: &Path, args: &[String]) -> Result<Run, Failure>;
}

/// How a run of the compiler ended.
pub struct Run {
    pub succeeded: bool,
    /// Standard output and standard error together.
    pub output: String,
}

/// Starts a process for each run.
pub struct Launcher<'a> {
    /// A path, or a name to look for in `PATH`.
    pub program: &'a Path,
    pub is_cancelled: &'a dyn Fn() -> bool,
}

/// A compiler, with the library and the plugin compiled by it.
pub struct Scalac<C> {
    compiler: C,
    folder: TempDir,
}

impl<C: Compiler> Scalac<C> {
    pub fn prepare(mut compiler: C) -> Result<Scalac<C>, Failure> {
        let folder = tempfile::Builder::new().prefix("ferritic-").tempdir()?;
        write(&folder.path().join("support/plugin.properties"), "pluginClass=ferriticplugin.Reader\n")?;
        let mut args = arguments(&["-d", "support"]);
        let plugin = (PathBuf::from("Reader.scala"), PLUGIN.to_string());
        for (path, text) in ferritic_frontend::runtime_library().into_iter().chain([plugin]) {
            let path = format!("library/{}", path.display());
            write(&folder.path().join(&path), &text)?;
            args.push(path);
        }
        let Run { succeeded, output } = compiler.run(folder.path(), &args)?;
        if !succeeded {
            return Err(Failure::Unsuitable { output });
        }
        Ok(Scalac { compiler, folder })
    }

    /// Compiles the user's files as one program.
    pub fn read(&mut self, sources: &Sources) -> Result<Reading, Failure> {
        let folder = self.folder.path();
        let (classes, reading) = (folder.join("classes"), folder.join("reading.json"));
        fs::create_dir_all(&classes)?;
        // What the last program left must not pass for this one's.
        fs::write(&reading, "")?;
        let mut args = arguments(&["-classpath", "support", "-Xplugin:support", "-d", "classes"]);
        for (id, file) in sources.files().filter(|(_, file)| !file.embedded) {
            write(&folder.join(copy_name(id)), &file.text)?;
            args.push(copy_name(id));
        }
        let Run { succeeded, output } = self.compiler.run(folder, &args)?;
        fs::remove_dir_all(&classes)?;
        if !succeeded {
            let refusals = refusals(&output, sources);
            return Err(if refusals.is_empty() { Failure::Crashed { output } } else { Failure::Refused(refusals) });
        }
        let json = fs::read(&reading)?;
        if json.is_empty() {
            return Err(Failure::NoReading { output });
        }
        Ok(serde_json::from_slice(&json)?)
    }
}

fn arguments(options: &[&str]) -> Vec<String> {
    COMMON_OPTIONS.iter().chain(options).map(|option| option.to_string()).collect()
}

fn write(path: &Path, text: &str) -> std::io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::write(path, text)
}

impl Compiler for Launcher<'_> {
    fn run(&mut self, folder: &Path, args: &[String]) -> Result<Run, Failure> {
        // A relative path starts from the user's folder, not from the compiler's.
        let is_path = self.program.components().count() > 1;
        let program = if is_path { std::path::absolute(self.program)? } else { self.program.into() };
        // A pipe that nobody reads would fill up, and block the compiler.
        let mut log = tempfile::tempfile()?;
        let mut command = Command::new(program);
        command.args(args).current_dir(folder).stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
        let cannot_start = |error| Failure::CannotStart { compiler: self.program.display().to_string(), error };
        let mut child = command.spawn().map_err(cannot_start)?;

        let start = Instant::now();
        let status = loop {
            if let Some(status) = child.try_wait()? {
                break status;
            }
            let is_cancelled = (self.is_cancelled)();
            if is_cancelled || start.elapsed() > TIME_LIMIT {
                child.kill()?;
                child.wait()?;
                return Err(if is_cancelled {
                    Failure::Cancelled
                } else {
                    Failure::TooSlow { seconds: TIME_LIMIT.as_secs() }
                });
            }
            std::thread::sleep(POLL_INTERVAL);
        };

        let mut output = Vec::new();
        log.rewind()?;
        log.take(MAX_OUTPUT_BYTES).read_to_end(&mut output)?;
        Ok(Run { succeeded: status.success(), output: String::from_utf8_lossy(&output).into_owned() })
    }
}
