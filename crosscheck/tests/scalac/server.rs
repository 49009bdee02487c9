//! A compiler that stays in one JVM, where a small program takes a fraction of a second instead of several.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use ferritic_crosscheck::{Compiler, Failure, Run};

pub struct Server {
    /// The folder of Scala 3's jars.
    jars: PathBuf,
    /// It starts with the first run, in that run's folder.
    jvm: Option<Child>,
}

impl Server {
    pub fn of(home: &Path) -> Server {
        Server { jars: home.join("lib"), jvm: None }
    }

    fn start(&self, folder: &Path) -> std::io::Result<Child> {
        let mut java = Command::new("java");
        // The optimising compiler of the JVM would cost more than it saves in a run of this length.
        java.args([
            "-XX:TieredStopAtLevel=1",
            "-XX:ReservedCodeCacheSize=256m",
            "-XX:+UseSerialGC",
            "-Xms600m",
            "-Xss8m",
            "-Dscala.usejavacp=true",
            "-cp",
        ]);
        java.arg(self.jars.join("*")).arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scalac/CompileServer.java"));
        java.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()
    }
}

impl Compiler for Server {
    fn run(&mut self, folder: &Path, args: &[String]) -> Result<Run, Failure> {
        if self.jvm.is_none() {
            self.jvm =
                Some(self.start(folder).map_err(|error| Failure::CannotStart { compiler: "java".into(), error })?);
        }
        let jvm = self.jvm.as_mut().unwrap();
        writeln!(jvm.stdin.as_mut().unwrap(), "{}", args.join("\t"))?;
        let mut output = String::new();
        for line in BufReader::new(jvm.stdout.as_mut().unwrap()).lines() {
            match line?.as_str() {
                "#passed" => return Ok(Run { succeeded: true, output }),
                "#failed" => return Ok(Run { succeeded: false, output }),
                line => output += &format!("{line}\n"),
            }
        }
        Err(Failure::Crashed { output })
    }
}

/// Waiting closes the JVM's input, which ends it.
impl Drop for Server {
    fn drop(&mut self) {
        if let Some(jvm) = &mut self.jvm {
            jvm.wait().unwrap();
        }
    }
}
