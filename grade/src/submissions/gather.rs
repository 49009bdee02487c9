//! Reads the Scala files of one submission out of folders and zips. Zips are read in memory, so nothing is written.

use std::io::{Cursor, Read};
use std::path::Path;

use super::{Submission, is_litter, is_scala, is_zip};
use crate::File;

const MAX_SCALA_BYTES: u64 = 4 << 20;
const MAX_ZIP_BYTES: u64 = 64 << 20;
/// For all that is unpacked or read of one submission.
const MAX_TOTAL_BYTES: u64 = 128 << 20;
const MAX_FILES: usize = 200;
const MAX_ZIP_DEPTH: usize = 3;

pub(super) struct Gathering {
    pub submission: Submission,
    bytes: u64,
}

impl Gathering {
    pub fn new(name: String) -> Gathering {
        Gathering { submission: Submission { name, files: Vec::new(), notes: Vec::new() }, bytes: 0 }
    }

    /// A link inside a folder is not followed, since it might lead to the solution or to another student's work.
    pub fn path(&mut self, path: &Path, name: &str) {
        let entries = walkdir::WalkDir::new(path).sort_by_file_name().into_iter();
        for entry in
            entries.filter_entry(|entry| entry.depth() == 0 || !is_litter(&entry.file_name().to_string_lossy()))
        {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    self.leave_out(name, error);
                    continue;
                }
            };
            let inner = entry.path().strip_prefix(path).unwrap_or(entry.path()).to_string_lossy();
            let name = if entry.depth() == 0 { name } else { &inner };
            if entry.depth() > 0 && entry.path_is_symlink() {
                self.leave_out(name, "it is a link");
            } else if entry.path().is_file() {
                match std::fs::File::open(entry.path()) {
                    Ok(file) => self.file(name, file, 0),
                    Err(error) => self.leave_out(name, error),
                }
            }
        }
    }

    pub fn file(&mut self, name: &str, content: impl Read, depth: usize) {
        if name.rsplit('/').next() == Some("stainless.conf") {
            self.leave_out(name, "a submission cannot change the options");
        }
        let limit = match (is_scala(name), is_zip(name)) {
            (true, _) => MAX_SCALA_BYTES,
            (_, true) if depth < MAX_ZIP_DEPTH => MAX_ZIP_BYTES,
            (_, true) => return self.leave_out(name, format!("zips may be nested {MAX_ZIP_DEPTH} deep")),
            _ => return,
        };
        if self.bytes > MAX_TOTAL_BYTES || self.submission.files.len() == MAX_FILES {
            let limits = format!("a submission may have {MAX_FILES} Scala files, and {} MiB", MAX_TOTAL_BYTES >> 20);
            return self.leave_out("the rest", limits);
        }
        let mut bytes = Vec::new();
        let read = content.take(limit + 1).read_to_end(&mut bytes);
        self.bytes += bytes.len() as u64;
        let problem = match read {
            Err(error) => error.to_string(),
            Ok(length) if length as u64 > limit => format!("it is larger than {} MiB", limit >> 20),
            Ok(_) if is_zip(name) => return self.zip(name, bytes, depth),
            Ok(_) => match ferritic_frontend::decode(&bytes).map_err(|error| error.to_string()) {
                Ok(text) => return self.submission.files.push(File { name: name.into(), text }),
                Err(problem) => problem,
            },
        };
        self.leave_out(name, problem);
    }

    fn zip(&mut self, name: &str, bytes: Vec<u8>, depth: usize) {
        let mut archive = match zip::ZipArchive::new(Cursor::new(bytes)) {
            Ok(archive) => archive,
            Err(error) => return self.leave_out(name, error),
        };
        for (inner, at) in members(&archive) {
            match archive.by_index(at) {
                Ok(member) => self.file(&inner, member, depth + 1),
                Err(error) => self.leave_out(&inner, error),
            }
        }
    }

    pub fn leave_out(&mut self, name: &str, why: impl std::fmt::Display) {
        let (note, notes) = (format!("{name} was left out: {why}"), &mut self.submission.notes);
        if notes.len() < MAX_FILES && notes.last() != Some(&note) {
            notes.push(note);
        }
    }
}

/// The names in a zip, sorted, with their places.
pub(super) fn members(archive: &zip::ZipArchive<impl Read + std::io::Seek>) -> Vec<(String, usize)> {
    let named = (0..archive.len()).filter_map(|at| Some((archive.name_for_index(at)?.ok()?.replace('\\', "/"), at)));
    let mut members: Vec<_> = named.filter(|(name, _)| !name.split('/').any(is_litter)).collect();
    members.sort();
    members
}
