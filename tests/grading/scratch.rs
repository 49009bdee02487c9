//! What the grading tests share: a folder to run the binary in, and a lab with one easy exercise.

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

/// A scratch folder in which the binary is run.
pub struct ScratchFolder(tempfile::TempDir);

impl ScratchFolder {
    pub fn with(files: &[(&str, &str)]) -> ScratchFolder {
        let folder = ScratchFolder(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    /// With one exercise: to return a number above `x`.
    pub fn with_easy_lab(settings: &str) -> ScratchFolder {
        let assignment =
            format!("handout = ['Lab.scala']\n{settings}\n[[exercise]]\nfunction = 'Lab.above'\npoints = 2");
        ScratchFolder::with(&[("assignment.toml", &assignment), ("Lab.scala", &easy_lab("(??? : BigInt)"))])
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, words: &[&str]) -> Output {
        Command::new(env!("CARGO_BIN_EXE_ferritic")).current_dir(self.0.path()).args(words).output().unwrap()
    }

    /// Gives the JSON of each submission.
    pub fn grade(&self, words: &[&str]) -> Vec<Value> {
        let output = self.run(&[&["grade", "--format=json"], words].concat());
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice::<Value>(&output.stdout).unwrap()["submissions"].as_array().unwrap().clone()
    }
}

/// The easy lab's file, with this body for its exercise.
pub fn easy_lab(answer: &str) -> String {
    format!("object Lab {{\n  def above(x: BigInt): BigInt = {{ {answer} }}.ensuring(_ > x)\n}}\n")
}

/// Each student's name and score.
pub fn scores(class: &[Value]) -> Vec<(&str, f64)> {
    class.iter().map(|graded| (graded["name"].as_str().unwrap(), graded["score"].as_f64().unwrap())).collect()
}
