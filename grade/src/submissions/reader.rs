//! Reads the Scala files of one submission out of folders and zips.
//!
//! A student's upload is not trusted. Zips are read in memory, so nothing is written, and all sizes are bounded. What
//! cannot be used is left out with a note, and never stops the grading.

use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::path::Path;

use walkdir::{DirEntry, WalkDir};
use zip::ZipArchive;

use super::names::{is_hidden, is_scala, is_zip};
use crate::notes::{Note, UnusableFile};
use crate::text_file::TextFile;

const MIB: u64 = 1 << 20;
const MAX_SCALA_MIB: u64 = 4;
const MAX_ZIP_MIB: u64 = 64;
/// For all that is unpacked or read of one submission.
const MAX_TOTAL_MIB: u64 = 128;
const MAX_FILES: usize = 200;
const MAX_NOTES: usize = 200;
const MAX_ZIP_DEPTH: usize = 3;

/// What has been read of one submission so far.
#[derive(Default)]
pub(super) struct SubmissionReader {
    pub files: Vec<TextFile>,
    pub notes: Vec<Note>,
    bytes_read: u64,
}

/// A file or a folder in a zip.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ZipMember {
    /// With `/` between its parts.
    pub path: String,
    pub index: usize,
}

impl SubmissionReader {
    /// Reads a file, which is then called `name`, or all that lies in a folder. A link inside a folder is not followed,
    /// since it might lead to the solution or to another student's work.
    pub fn read_path(&mut self, path: &Path, name: &str) {
        let is_wanted = |entry: &DirEntry| entry.depth() == 0 || !is_hidden(&entry.file_name().to_string_lossy());
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_wanted) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    self.leave_out(name, UnusableFile::unreadable(error));
                    continue;
                }
            };
            let inner_path = entry.path().strip_prefix(path).unwrap_or(entry.path()).to_string_lossy();
            let name = if entry.depth() == 0 { name } else { &inner_path };
            if entry.depth() > 0 && entry.path_is_symlink() {
                self.leave_out(name, UnusableFile::Link);
            } else if entry.path().is_file() {
                match File::open(entry.path()) {
                    Ok(file) => self.read_file(name, file, 0),
                    Err(error) => self.leave_out(name, UnusableFile::unreadable(error)),
                }
            }
        }
    }

    /// `depth` counts the student's own zips that the member lies in.
    pub fn read_member(&mut self, archive: &mut ZipArchive<impl Read + Seek>, index: usize, name: &str, depth: usize) {
        match archive.by_index(index) {
            Ok(content) => self.read_file(name, content, depth),
            Err(error) => self.leave_out(name, UnusableFile::unreadable(error)),
        }
    }

    fn read_file(&mut self, name: &str, content: impl Read, depth: usize) {
        if let Err(cause) = self.try_read_file(name, content, depth) {
            self.leave_out(name, cause);
        }
    }

    /// Passes over a file that is neither Scala nor a zip.
    fn try_read_file(&mut self, name: &str, content: impl Read, depth: usize) -> Result<(), UnusableFile> {
        if name.rsplit('/').next() == Some("stainless.conf") {
            return Err(UnusableFile::Configuration);
        }
        if !is_scala(name) && !is_zip(name) {
            return Ok(());
        }
        if is_zip(name) && depth >= MAX_ZIP_DEPTH {
            return Err(UnusableFile::NestedTooDeeply { max_depth: MAX_ZIP_DEPTH });
        }
        if self.bytes_read > MAX_TOTAL_MIB * MIB || self.files.len() == MAX_FILES {
            self.note(Note::LimitsReached { max_files: MAX_FILES, max_mib: MAX_TOTAL_MIB });
            return Ok(());
        }

        if is_zip(name) {
            let bytes = self.read_bytes(content, MAX_ZIP_MIB)?;
            let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(UnusableFile::unreadable)?;
            for member in members(&archive) {
                self.read_member(&mut archive, member.index, &member.path, depth + 1);
            }
        } else {
            let bytes = self.read_bytes(content, MAX_SCALA_MIB)?;
            let text = ferritic_frontend::decode(&bytes).map_err(UnusableFile::NotText)?;
            self.files.push(TextFile { name: name.into(), text });
        }
        Ok(())
    }

    /// What is read counts toward the submission's total even if it is then left out.
    fn read_bytes(&mut self, content: impl Read, max_mib: u64) -> Result<Vec<u8>, UnusableFile> {
        let mut bytes = Vec::new();
        let outcome = content.take(max_mib * MIB + 1).read_to_end(&mut bytes);
        self.bytes_read += bytes.len() as u64;
        let length = outcome.map_err(UnusableFile::unreadable)?;
        if length as u64 > max_mib * MIB {
            return Err(UnusableFile::TooLarge { max_mib });
        }
        Ok(bytes)
    }

    fn leave_out(&mut self, file: &str, cause: UnusableFile) {
        self.note(Note::FileLeftOut { file: file.into(), cause });
    }

    fn note(&mut self, note: Note) {
        if self.notes.len() < MAX_NOTES && self.notes.last() != Some(&note) {
            self.notes.push(note);
        }
    }
}

/// The members of a zip that are not hidden, sorted by path.
pub(super) fn members(archive: &ZipArchive<impl Read + Seek>) -> Vec<ZipMember> {
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let Some(Ok(name)) = archive.name_for_index(index) else { continue };
        let path = name.replace('\\', "/");
        if !path.split('/').any(is_hidden) {
            members.push(ZipMember { path, index });
        }
    }
    members.sort();
    members
}
