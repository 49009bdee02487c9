//! Reads what the name of a file or a folder tells: what kind of file it is, and whose.
//!
//! Moodle and Canvas put the student's name and id into each entry of an export. Anywhere else, the entry's name without
//! its extension is taken for the student's.

use std::sync::LazyLock;

use regex::Regex;

/// The parts of the name of a top-level entry in a class's folder or zip.
#[derive(Debug, PartialEq)]
pub(super) struct EntryName {
    pub student: String,
    /// Tells namesakes apart. It is empty outside an export.
    pub id: String,
    /// Grows with each upload.
    pub upload: u64,
    /// The student's own name for the entry. It is empty for a folder that the export made.
    pub file: String,
}

static EXPORT_FORMS: LazyLock<[Regex; 4]> = LazyLock::new(|| {
    [
        // Moodle: `Ann Lee_17_assignsubmission_file_Lab.scala`.
        r"(?s)^(?<name>.+?)_(?<id>\d+)_assignsubmission_(?:file|onlinetext)(?:_(?<file>.*))?$",
        // Canvas, with names hidden: `anon_x7Kp2_345_Lab.scala`.
        r"(?s)^(?:LATE_)?(?<name>anon)_(?<id>[^_]+)_(?:(?<upload>\d+)_)?(?<file>.+)$",
        // Canvas: `doejane_12_345_Lab.scala`.
        r"(?s)^(?<name>[^_]+)(?:_LATE)?_(?<id>\d+)_(?<upload>\d+)_(?<file>.+)$",
        // Canvas, for an answer that is no file: `doejane_12_text.html`.
        r"(?s)^(?<name>[^_]+)(?:_LATE)?_(?<id>\d+)_(?<file>(?:text|link)\.html)$",
    ]
    .map(|form| Regex::new(form).expect("the form is a regular expression"))
});

/// What Canvas and Moodle call every student when names are hidden.
const ANONYMOUS: [&str; 2] = ["anon", "Participant"];

impl EntryName {
    pub fn parse(entry: &str) -> EntryName {
        let Some(parts) = EXPORT_FORMS.iter().find_map(|form| form.captures(entry)) else {
            let student = match entry.rsplit_once('.') {
                Some((stem, _)) if is_scala(entry) || is_zip(entry) => stem,
                _ => entry,
            };
            return EntryName { student: student.into(), id: String::new(), upload: 0, file: entry.into() };
        };
        let part = |group| parts.name(group).map_or("", |part| part.as_str());
        let name = part("name");
        let id = part("id");
        EntryName {
            student: if ANONYMOUS.contains(&name) { format!("{name}_{id}") } else { name.into() },
            id: id.into(),
            upload: part("upload").parse().unwrap_or(0),
            file: part("file").into(),
        }
    }
}

pub(super) fn is_scala(name: &str) -> bool {
    has_extension(name, "scala")
}

pub(super) fn is_zip(name: &str) -> bool {
    has_extension(name, "zip")
}

fn has_extension(name: &str, extension: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, last)| last.eq_ignore_ascii_case(extension))
}

/// Whether one part of a path is what archivers, editors and build tools leave behind.
pub(super) fn is_hidden(name: &str) -> bool {
    name == "__MACOSX" || (name.starts_with('.') && name != "." && name != "..")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_export_names_its_student() {
        for (entry, name, id, file) in [
            ("s001.scala", "s001", "", "s001.scala"),
            ("j.doe.ZIP", "j.doe", "", "j.doe.ZIP"),
            ("j.doe", "j.doe", "", "j.doe"),
            ("Zoé Núñez_17_assignsubmission_file", "Zoé Núñez", "17", ""),
            ("Zoé Núñez_17_assignsubmission_file_", "Zoé Núñez", "17", ""),
            ("A B_17_assignsubmission_file_my_1_2_lab.scala", "A B", "17", "my_1_2_lab.scala"),
            ("Participant_9_assignsubmission_file", "Participant_9", "9", ""),
            ("doejane_LATE_12_345_Lab-1.scala", "doejane", "12", "Lab-1.scala"),
            ("doejane_12_text.html", "doejane", "12", "text.html"),
            ("LATE_anon_x7Kp2_345_Lab.scala", "anon_x7Kp2", "x7Kp2", "Lab.scala"),
        ] {
            let parsed = EntryName::parse(entry);
            assert_eq!((&*parsed.student, &*parsed.id, &*parsed.file), (name, id, file), "{entry}");
        }
    }
}
