//! Embeds `library/`, with an index of what each file defines so that a file is parsed only when it is needed.
//!
//! The index reads lines that start in the first column. A test compares it with what the parser finds.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo:rerun-if-changed=library");
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR").expect("cargo sets it")).join("library");
    let mut paths = Vec::new();
    collect(&root, &mut paths);
    paths.sort();
    let mut table = String::from("&[\n");
    for path in paths {
        let name = path.strip_prefix(&root).expect("it was found there").to_string_lossy().replace('\\', "/");
        let (package, names) = index(&fs::read_to_string(&path).expect("the library is UTF-8"));
        let fields = format!("path: {name:?}, package: &{package:?}, names: &{names:?}, text: include_str!({path:?})");
        writeln!(table, "LibraryFile {{ {fields} }},").expect("a string takes any text");
    }
    let output = Path::new(&env::var("OUT_DIR").expect("cargo sets it")).join("library.rs");
    fs::write(output, table + "]").expect("the build folder is writable");
}

fn collect(folder: &Path, paths: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).expect("the library is readable") {
        let path = entry.expect("the library is readable").path();
        if path.is_dir() {
            collect(&path, paths);
        } else if path.extension().is_some_and(|extension| extension == "scala") {
            paths.push(path);
        }
    }
}

/// The file's package and top-level names. `*` marks a file that any look-up in the package needs.
fn index(text: &str) -> (Vec<String>, Vec<String>) {
    let (mut package, mut names) = (Vec::new(), Vec::new());
    for line in text.lines().filter(|line| line.starts_with(|first: char| first.is_alphabetic() || first == '@')) {
        let words: Vec<&str> = line.split([' ', '[', '(', '{']).filter(|word| !word.is_empty()).collect();
        let keywords = ["class", "trait", "object", "def", "val", "type", "enum"];
        match (&words[..], words.iter().position(|word| keywords.contains(word))) {
            (["package", "object", name, ..], _) => {
                package.push(name.to_string());
                names.push("*".to_string());
            }
            (["package", path, ..], _) => package.extend(path.split('.').map(String::from)),
            _ if words.iter().take(3).any(|word| ["implicit", "given", "extension"].contains(word)) => {
                names.push("*".to_string());
            }
            (_, Some(at)) if at + 1 < words.len() => {
                let name = words[at + 1];
                let name = if name.starts_with(char::is_alphabetic) { name.trim_end_matches(':') } else { name };
                names.push(name.to_string());
            }
            _ => {}
        }
    }
    (package, names)
}
