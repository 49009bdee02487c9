//! Whose an entry of an export is, by the names that Moodle and Canvas give.

use std::sync::LazyLock;

use regex::Regex;

#[derive(Debug, PartialEq)]
pub(super) struct Owner {
    pub name: String,
    /// Tells namesakes apart; empty outside an export.
    pub id: String,
    /// Grows with each upload.
    pub upload: u64,
    /// The student's own name for the entry; empty for a folder that the export made.
    pub file: String,
}

static FORMS: LazyLock<[Regex; 4]> = LazyLock::new(|| {
    [
        r"(?s)^(?<name>.+?)_(?<id>\d+)_assignsubmission_(?:file|onlinetext)(?:_(?<file>.*))?$",
        r"(?s)^(?:LATE_)?(?<name>anon)_(?<id>[^_]+)_(?:(?<upload>\d+)_)?(?<file>.+)$",
        r"(?s)^(?<name>[^_]+)(?:_LATE)?_(?<id>\d+)_(?<upload>\d+)_(?<file>.+)$",
        r"(?s)^(?<name>[^_]+)(?:_LATE)?_(?<id>\d+)_(?<file>(?:text|link)\.html)$",
    ]
    .map(|form| Regex::new(form).expect("the form is a regular expression"))
});

pub(super) fn owner(entry: &str) -> Owner {
    let Some(parts) = FORMS.iter().find_map(|form| form.captures(entry)) else {
        let stem = entry.rsplit_once('.').filter(|_| super::is_scala(entry) || super::is_zip(entry));
        let name = stem.map_or(entry, |(stem, _)| stem).into();
        return Owner { name, id: String::new(), upload: 0, file: entry.into() };
    };
    let part = |name| parts.name(name).map_or("", |part| part.as_str()).to_string();
    let (name, id) = (part("name"), part("id"));
    let name = if name == "anon" || name == "Participant" { format!("{name}_{id}") } else { name };
    Owner { name, id, upload: part("upload").parse().unwrap_or(0), file: part("file") }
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
            let owner = owner(entry);
            assert_eq!((&*owner.name, &*owner.id, &*owner.file), (name, id, file), "{entry}");
        }
    }
}
