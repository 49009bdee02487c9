//! What it takes on each system to link with Z3's shared library, and to find it again when a program starts.

use std::path::Path;
use std::{fs, io};

use ar_archive_writer::{COFFShortExport, MachineTypes, write_import_library};
use object::Object;

/// The system that is built for, in cargo's words.
pub struct Target {
    pub os: String,
    pub arch: String,
}

impl Target {
    /// Z3's package for macOS holds a DLL as well, so the name cannot be left to what is there.
    pub fn library_name(&self) -> &'static str {
        match self.os.as_str() {
            "windows" => "libz3.dll",
            "macos" => "libz3.dylib",
            _ => "libz3.so",
        }
    }

    /// The instructions for cargo. `out` is the build script's own folder.
    pub fn link_with(&self, library: &Path, out: &Path) -> io::Result<Vec<String>> {
        let folder = library.parent().ok_or(io::ErrorKind::NotFound)?;
        if self.os != "windows" {
            let folder = folder.display();
            return Ok(vec![
                format!("rustc-link-search=native={folder}"),
                format!("rustc-link-arg=-Wl,-rpath,{folder}"),
                format!("metadata=directory={folder}"),
            ]);
        }
        // Windows has no rpath. When cargo runs a program, it puts `out` on the PATH.
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            if entry.path().extension().is_some_and(|extension| extension == "dll") {
                fs::copy(entry.path(), out.join(entry.file_name()))?;
            }
        }
        self.write_import_library(library, &out.join("libz3.lib"))?;
        Ok(vec![format!("rustc-link-search=native={}", out.display())])
    }

    /// Microsoft's linker cannot read a DLL, and Z3's package lacks the list of its functions that it reads instead.
    fn write_import_library(&self, library: &Path, destination: &Path) -> io::Result<()> {
        let machine = match self.arch.as_str() {
            "x86_64" => MachineTypes::AMD64,
            "aarch64" => MachineTypes::ARM64,
            _ => return Err(io::ErrorKind::Unsupported.into()),
        };
        let bytes = fs::read(library)?;
        let exports = object::File::parse(&bytes[..]).and_then(|file| file.exports()).map_err(io::Error::other)?;
        let functions = Vec::from_iter(exports.iter().map(|export| COFFShortExport {
            name: String::from_utf8_lossy(export.name()).into_owned(),
            ext_name: None,
            symbol_name: None,
            import_name: None,
            export_as: None,
            ordinal: 0,
            noname: false,
            data: false,
            private: false,
            constant: false,
        }));
        let (mut archive, is_for_mingw, may_be_linked_whole) = (io::Cursor::new(Vec::new()), false, true);
        write_import_library(
            &mut archive,
            self.library_name(),
            &functions,
            machine,
            is_for_mingw,
            may_be_linked_whole,
            &[],
        )?;
        fs::write(destination, archive.into_inner())
    }
}
