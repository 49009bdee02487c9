//! Embeds `library/`, with an index of what each file defines so that a file is parsed only when it is needed.
//!
//! A line `// include NAME with WORD = TEXT, ..` stands for `library/parts/NAME.part`, with those words replaced. That is
//! how the collections share methods whose result is the collection's own type.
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
        let text = with_parts(&root, &fs::read_to_string(&path).expect("the library is UTF-8"));
        let (package, names) = index(&text);
        let fields = format!("path: {name:?}, package: &{package:?}, names: &{names:?}, text: {text:?}");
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

fn with_parts(root: &Path, text: &str) -> String {
    let mut whole = String::new();
    for line in text.split_inclusive('\n') {
        let Some((indent, request)) = line.split_once("// include ") else {
            whole.push_str(line);
            continue;
        };
        let (name, words) = request.trim_end().split_once(" with ").unwrap_or((request.trim_end(), ""));
        let words: Vec<(&str, &str)> = words.split(", ").filter_map(|pair| pair.split_once(" = ")).collect();
        let part = fs::read_to_string(root.join(format!("parts/{name}.part"))).expect("the included part exists");
        let indented = part.lines().map(|line| if line.is_empty() { "\n".into() } else { format!("{indent}{line}\n") });
        whole.push_str(&with_words(&with_parts(root, &indented.collect::<String>()), &words));
    }
    whole
}

fn with_words(text: &str, words: &[(&str, &str)]) -> String {
    let replaced = text.split_inclusive(|letter: char| !letter.is_alphanumeric()).map(|piece| {
        let word = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        let replacement = words.iter().find(|(original, _)| *original == word).map_or(word, |(_, other)| other);
        format!("{replacement}{}", &piece[word.len()..])
    });
    replaced.collect()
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
            (["export", _, listed @ ..], _) => {
                let exported = listed.join(" ").replace('}', "");
                names.extend(exported.split(", ").filter_map(|it| it.rsplit(' ').next()).map(String::from));
            }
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
