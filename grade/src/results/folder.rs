//! Fills the output folder with the gradebook in each form, and with a file of feedback for each student.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::gradebook::Gradebook;
use crate::problem::Problem;

/// Of a student's name, so many go into the name of a file. Even at four bytes each, they fit any file system.
const MAX_NAME_CHARACTERS: usize = 60;

impl Gradebook {
    /// Writes `results.json`, `gradebook.csv`, `class.html` and `feedback/NAME.txt`.
    pub fn write_to(&self, folder: &Path) -> Result<(), Problem> {
        let feedback = folder.join("feedback");
        std::fs::create_dir_all(&feedback).map_err(|error| Problem::at(&feedback, error))?;
        write(&folder.join("results.json"), &self.to_json())?;
        write(&folder.join("gradebook.csv"), &self.to_csv())?;
        write(&folder.join("class.html"), &self.to_html())?;
        let mut taken = FxHashSet::default();
        for graded in &self.submissions {
            write(&feedback.join(file_name(&graded.name, &mut taken)), &graded.feedback())?;
        }
        Ok(())
    }
}

fn write(path: &Path, text: &str) -> Result<(), Problem> {
    std::fs::write(path, text).map_err(|error| Problem::at(path, error))
}

/// A name that is safe on any file system, and differs from those taken even where case does not count.
fn file_name(student: &str, taken: &mut FxHashSet<String>) -> String {
    let is_unsafe = |character: char| character.is_control() || r#"/\:*?"<>|"#.contains(character);
    let stem: String = student.replace(is_unsafe, "_").chars().take(MAX_NAME_CHARACTERS).collect();
    let mut name = format!("{stem}.txt");
    let mut copy = 1;
    while !taken.insert(name.to_lowercase()) {
        copy += 1;
        name = format!("{stem} ({copy}).txt");
    }
    name
}
