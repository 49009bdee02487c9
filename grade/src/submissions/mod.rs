//! Finds each student's files in a folder, or in the zip that a course platform exports.
//!
//! The top-level entries are grouped by student, which `names` reads from each entry's name. Then `reader` takes the
//! Scala files out of each group. An export gives the same submissions whether or not it has been unpacked.

mod names;
mod reader;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader};
use std::path::Path;

use itertools::Itertools;
use zip::ZipArchive;

use crate::notes::Note;
use crate::problem::{FileProblem, Problem};
use crate::text_file::TextFile;
use names::{EntryName, is_hidden};
use reader::{SubmissionReader, ZipMember, members};

/// The Scala files that one student handed in.
#[derive(Clone, Debug)]
pub struct Submission {
    pub(crate) name: String,
    /// The oldest comes first, if the export says which that is.
    pub(crate) files: Vec<TextFile>,
    /// What could not be read.
    pub(crate) notes: Vec<Note>,
}

/// A top-level entry of a class's folder or zip, with the place from which its content is read.
struct Entry<Place> {
    name: EntryName,
    place: Place,
}

impl Submission {
    /// One student's file, folder or zip.
    pub fn read(path: &Path) -> Result<Submission, Problem> {
        path.metadata().map_err(|error| Problem::at(path, error))?;
        let entry = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        let mut reader = SubmissionReader::default();
        reader.read_path(path, &entry);
        Ok(Submission { name: EntryName::parse(&entry).student, files: reader.files, notes: reader.notes })
    }

    /// From a folder or a zip in which each student has one entry or more; sorted by name.
    pub fn read_class(path: &Path) -> Result<Vec<Submission>, Problem> {
        let class = if path.is_dir() { from_folder(path) } else { from_zip(path) };
        let class = class.map_err(|error| Problem::at(path, error))?;
        if class.is_empty() {
            return Err(Problem::at(path, FileProblem::NoSubmission));
        }
        Ok(class)
    }

    pub(crate) fn of_files(name: String, files: Vec<TextFile>) -> Submission {
        Submission { name, files, notes: Vec::new() }
    }
}

fn from_folder(folder: &Path) -> io::Result<Vec<Submission>> {
    let mut entries = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if !is_hidden(&name) {
            entries.push(Entry { name: EntryName::parse(&name), place: entry.path() });
        }
    }
    Ok(by_student(entries, |reader, entry| reader.read_path(&entry.place, &entry.name.file)))
}

fn from_zip(path: &Path) -> io::Result<Vec<Submission>> {
    let mut archive = ZipArchive::new(BufReader::new(File::open(path)?))?;
    let members = members(&archive);
    let skipped = enclosing_folder(&members).map_or(0, |folder| folder.len() + "/".len());
    let mut entries = Vec::new();
    for member in &members {
        let path = &member.path[skipped..];
        if path.is_empty() {
            continue;
        }
        let (top, inner_path) = match path.split_once('/') {
            Some((top, inner_path)) => (top, Some(inner_path)),
            None => (path, None),
        };
        entries.push(Entry { name: EntryName::parse(top), place: (inner_path, member.index) });
    }
    Ok(by_student(entries, |reader, entry| {
        let (inner_path, index) = entry.place;
        reader.read_member(&mut archive, index, inner_path.unwrap_or(&entry.name.file), 0);
    }))
}

/// Zipping a folder puts everything under its name. A folder that an export named for a student is not such a one.
fn enclosing_folder(members: &[ZipMember]) -> Option<&str> {
    let mut tops = members.iter().map(|member| member.path.split_once('/').map(|(top, _)| top));
    let folder = tops.all_equal_value().ok()??;
    EntryName::parse(folder).id.is_empty().then_some(folder)
}

/// Groups the entries by student, and has each group read in the order of its uploads.
fn by_student<Place: Ord>(
    entries: Vec<Entry<Place>>,
    mut read: impl FnMut(&mut SubmissionReader, &Entry<Place>),
) -> Vec<Submission> {
    let mut students: BTreeMap<(String, String), Vec<Entry<Place>>> = BTreeMap::new();
    for entry in entries {
        students.entry((entry.name.student.clone(), entry.name.id.clone())).or_default().push(entry);
    }
    let namesakes = students.keys().map(|(name, _)| name.clone()).counts();

    let mut class = Vec::new();
    for ((name, id), mut entries) in students {
        entries.sort_by(|left, right| (left.name.upload, &left.place).cmp(&(right.name.upload, &right.place)));
        let mut reader = SubmissionReader::default();
        for entry in &entries {
            read(&mut reader, entry);
        }
        let name = if namesakes[&name] > 1 && !id.is_empty() { format!("{name}_{id}") } else { name };
        class.push(Submission { name, files: reader.files, notes: reader.notes });
    }
    class
}
