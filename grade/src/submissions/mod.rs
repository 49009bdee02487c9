//! Finds each student's files in a folder, or in the zip that a course platform exports.

mod gather;
mod names;

use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;

use super::{File, Problem};
use gather::Gathering;
use names::Owner;

#[derive(Clone, Debug)]
pub struct Submission {
    pub(super) name: String,
    /// Oldest first, where the export tells.
    pub(super) files: Vec<File>,
    pub(super) notes: Vec<String>,
}

impl Submission {
    /// One student's file, folder or zip.
    pub fn read(path: &Path) -> Result<Submission, Problem> {
        path.metadata().map_err(|error| Problem::at(path, error))?;
        let entry = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        let mut gathering = Gathering::new(names::owner(&entry).name);
        gathering.path(path, &entry);
        Ok(gathering.submission)
    }

    /// From a folder or a zip in which each student has one entry or more; sorted by name.
    pub fn read_class(path: &Path) -> Result<Vec<Submission>, Problem> {
        let class = if path.is_dir() { from_folder(path) } else { from_zip(path) };
        let class = class.map_err(|error| Problem::at(path, error))?;
        if class.is_empty() { Err(Problem::at(path, "there is no submission in it")) } else { Ok(class) }
    }
}

fn from_folder(folder: &Path) -> std::io::Result<Vec<Submission>> {
    let entries = std::fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    let entries = entries.iter().map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()));
    Ok(by_student(entries.filter(|(name, _)| !is_litter(name)), |gathering, owner, path| {
        gathering.path(&path, &owner.file)
    }))
}

fn from_zip(path: &Path) -> std::io::Result<Vec<Submission>> {
    let mut archive = zip::ZipArchive::new(std::io::BufReader::new(std::fs::File::open(path)?))?;
    let members = gather::members(&archive);
    // Zipping a folder puts everything under its name.
    let wrapper =
        members.iter().map(|(name, _)| name.split_once('/').map(|(top, _)| top)).all_equal_value().ok().flatten();
    let wrapper = wrapper.filter(|top| names::owner(top).id.is_empty()).map_or(0, |top| top.len() + 1);
    let entries = members.iter().map(|(name, at)| (&name[wrapper..], *at)).filter(|(name, _)| !name.is_empty());
    let entries = entries.map(|(name, at)| {
        let (top, inner) = name.split_once('/').map_or((name, None), |(top, inner)| (top, Some(inner)));
        (top.to_string(), (inner, at))
    });
    Ok(by_student(entries, |gathering, owner, (inner, at)| match archive.by_index(at) {
        Ok(member) => gathering.file(inner.unwrap_or(&owner.file), member, 0),
        Err(error) => gathering.leave_out(inner.unwrap_or(&owner.file), error),
    }))
}

fn by_student<T: Ord>(
    entries: impl Iterator<Item = (String, T)>,
    mut read: impl FnMut(&mut Gathering, &Owner, T),
) -> Vec<Submission> {
    let mut students: BTreeMap<(String, String), Vec<(Owner, T)>> = BTreeMap::new();
    for (entry, place) in entries {
        let owner = names::owner(&entry);
        students.entry((owner.name.clone(), owner.id.clone())).or_default().push((owner, place));
    }
    let namesakes = students.keys().map(|(name, _)| name.clone()).counts();
    let gathered = students.into_iter().map(|((name, id), mut entries)| {
        let mut gathering =
            Gathering::new(if namesakes[&name] > 1 && !id.is_empty() { format!("{name}_{id}") } else { name });
        entries.sort_by(|(left, first), (right, second)| (left.upload, first).cmp(&(right.upload, second)));
        entries.into_iter().for_each(|(owner, place)| read(&mut gathering, &owner, place));
        gathering.submission
    });
    gathered.collect()
}

fn has_extension(name: &str, extension: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, last)| last.eq_ignore_ascii_case(extension))
}

fn is_scala(name: &str) -> bool {
    has_extension(name, "scala")
}

fn is_zip(name: &str) -> bool {
    has_extension(name, "zip")
}

/// What archivers, editors and build tools leave behind.
fn is_litter(name: &str) -> bool {
    name == "__MACOSX" || name.starts_with('.') && name != "." && name != ".."
}
