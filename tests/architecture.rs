//! Holds the source to the layout that `ARCHITECTURE.md` describes, so that no import runs back up unnoticed.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use regex::Regex;

/// Each library crate, and the crates of this project that it may use.
const LAYERS: &[(&str, &[&str])] = &[
    ("source", &[]),
    ("frontend", &["source"]),
    ("interpreter", &["source", "frontend"]),
    ("crosscheck", &["source", "frontend"]),
    ("systemfr", &["source"]),
    ("desugar", &["source", "frontend", "systemfr"]),
    ("solver", &["source", "systemfr"]),
    ("prove", &["source", "systemfr", "solver"]),
    ("explain", &["source", "frontend", "interpreter", "crosscheck", "systemfr", "desugar", "solver", "prove"]),
    ("grade", &["source", "frontend", "interpreter", "systemfr", "desugar", "solver", "prove", "explain"]),
    ("lsp", &["source", "frontend", "interpreter", "systemfr", "desugar", "solver", "prove", "explain"]),
];

/// A dependency, by the start of its name, and the one crate that may know it.
const CONFINED: [(&str, &str); 2] = [("tree-sitter", "frontend"), ("z3", "solver")];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn manifest(folder: &str) -> toml::Table {
    std::fs::read_to_string(root().join(folder).join("Cargo.toml")).unwrap().parse().unwrap()
}

/// The folders of the library crates, and that of the root crate.
fn crates() -> impl Iterator<Item = &'static str> {
    LAYERS.iter().map(|(folder, _)| *folder).chain(["."])
}

/// Each Rust file of a crate, by its path under `src`, with its text.
fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let src = root().join(folder).join("src");
    let paths = walkdir::WalkDir::new(&src).into_iter().map(|entry| entry.unwrap().into_path());
    let rust = paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs"));
    rust.map(|path| (path.strip_prefix(&src).unwrap().into(), std::fs::read_to_string(&path).unwrap())).collect()
}

#[test]
fn a_crate_uses_only_the_crates_below_it() {
    let workspace = manifest(".");
    let members = workspace["workspace"]["members"].as_array().unwrap().iter().filter_map(toml::Value::as_str);
    let libraries: BTreeSet<&str> = members.filter(|member| *member != "benchmarks").collect();
    assert_eq!(libraries, LAYERS.iter().map(|(folder, _)| *folder).collect());
    for (folder, allowed) in LAYERS {
        let manifest = manifest(folder);
        let dependencies = manifest.get("dependencies").and_then(toml::Value::as_table);
        for name in dependencies.into_iter().flat_map(toml::Table::keys) {
            if let Some(other) = name.strip_prefix("ferritic-") {
                assert!(allowed.contains(&other), "{folder} uses {other}");
            }
            for (confined, owner) in CONFINED {
                assert!(!name.starts_with(confined) || *folder == owner, "{folder} uses {name}");
            }
        }
    }
}

#[test]
fn the_top_level_modules_of_a_crate_form_no_cycle() {
    let mut faults = Vec::new();
    for folder in crates() {
        let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (path, text) in sources(folder) {
            let modules = module_path(&path);
            if let Some(top) = modules.first().filter(|top| !["lib", "main"].contains(&top.as_str())) {
                let is_test_code = modules.iter().any(|module| module == "tests");
                let used = if is_test_code { BTreeSet::new() } else { used_from_root(&text, modules.len()) };
                uses.entry(top.clone()).or_default().extend(used.into_iter().filter(|other| other != top));
            }
        }
        faults.extend(unordered(uses).into_iter().map(|(module, used)| format!("{folder}: {module} uses {used:?}")));
    }
    assert!(faults.is_empty(), "these lie on a cycle, or use what the crate's root defines:\n{}", faults.join("\n"));
}

#[test]
fn every_module_opens_with_a_header() {
    for folder in crates() {
        for (path, text) in sources(folder) {
            assert!(text.starts_with("//!"), "{folder}/src/{} does not say what it is for", path.display());
        }
    }
}

/// The modules that lead to a file: `a/b.rs` and `a/b/mod.rs` are both `[a, b]`.
fn module_path(file: &Path) -> Vec<String> {
    let parts = file.with_extension("");
    parts.iter().map(|part| part.to_string_lossy().into_owned()).filter(|part| part != "mod").collect()
}

/// The names that a file `depth` modules down takes from its crate's root. Comments and its own tests do not count.
fn used_from_root(text: &str, depth: usize) -> BTreeSet<String> {
    let outside_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap_or_default();
    let code = Regex::new("//.*").unwrap().replace_all(outside_tests, "");
    let to_root = Regex::new(&format!(r"[^:\w](?:crate::|(?:super::){{{depth}}})")).unwrap();
    to_root.find_iter(&code).flat_map(|prefix| first_segments(&code[prefix.end()..])).collect()
}

/// `a` for `a::b`, and both `a` and `c` for `{a::{x, y}, c}`.
fn first_segments(path: &str) -> Vec<String> {
    let word = |text: &str| text.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    if !path.starts_with('{') {
        return vec![word(path)];
    }
    let (mut segments, mut depth) = (Vec::<String>::new(), 0);
    for (at, c) in path.char_indices() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        match (depth, c) {
            (0, _) => break,
            (1, '{' | ',') => segments.push(word(&path[at + 1..])),
            _ => {}
        }
    }
    segments.retain(|segment| !segment.is_empty());
    segments
}

/// Takes away the modules that use nothing, and then those that use only such, until no more can go.
fn unordered(mut uses: BTreeMap<String, BTreeSet<String>>) -> BTreeMap<String, BTreeSet<String>> {
    while let Some(lowest) = uses.iter().find(|(_, used)| used.is_empty()).map(|(module, _)| module.clone()) {
        uses.remove(&lowest);
        for used in uses.values_mut() {
            used.remove(&lowest);
        }
    }
    uses
}

#[test]
fn a_cycle_is_seen_in_every_form_of_import() {
    let names = |names: &[&str]| names.iter().map(|name| name.to_string()).collect::<BTreeSet<_>>();
    let text = " use crate::{a::{x, y}, b};\n use super::super::c::z;\n use super::near;\n crate::d(); // crate::e";
    assert_eq!(used_from_root(text, 2), names(&["a", "b", "c", "d"]));
    let uses = [("a", names(&["b", "c"])), ("b", names(&["a"])), ("c", names(&[]))];
    let left = unordered(uses.into_iter().map(|(module, used)| (module.to_string(), used)).collect());
    assert_eq!(left.into_keys().collect::<BTreeSet<_>>(), names(&["a", "b"]));
}
