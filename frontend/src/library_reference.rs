//! Writes `docs/library-reference.md` from the sources of Scala's library, and tests that it is current.
//!
//! With `FERRITIC_BLESS` set, the test rewrites the page.

use std::fmt::Write;

use ferritic_source::FileId;
use regex::Regex;

use crate::library::FILES;
use crate::parse::{Dialect, parse};
use crate::syntax::{ClassForm, Function, Statement};

const HEADER: &str = "# Reference of Scala's library

Every member that [the library](library.md) has, by the class or object that declares it. A class also has the members of
its parents. This page is generated: `FERRITIC_BLESS=1 cargo test -p ferritic-frontend --lib library_reference`.

A proof sees the code of a member too, so it knows more than the contract says. In a contract, `res` is the result,
`content` is the set of the elements, and `has` tests for one of them. Most members forward to those of `List`, and so
have their contracts. The objects named `…Ops` and `Rich…` hold what Scala adds to arrays, strings, options and numbers.
";

/// The folders whose files are listed, and the names that begin the others.
const LISTED: [&str; 10] = [
    "scala/collection/",
    "scala/Option",
    "scala/util/Either",
    "scala/Array",
    "scala/math/",
    "scala/runtime/ArrayOps",
    "scala/runtime/MapView",
    "scala/runtime/OptionOps",
    "scala/runtime/Rich",
    "scala/runtime/StringOps",
];

struct Member {
    name: String,
    signature: String,
    requires: String,
    ensures: String,
}

/// A class, an object, or the top level of a file.
struct Owner {
    name: String,
    is_class: bool,
    members: Vec<Member>,
}

fn owners() -> Vec<Owner> {
    let mut found = Vec::new();
    for file in FILES.iter().filter(|file| LISTED.iter().any(|start| file.path.starts_with(start))) {
        let statements = parse(FileId(0), file.text, Dialect::Scala3).expect(file.path);
        let [Statement::Package(_, statements)] = &statements[..] else { panic!("{} has one package", file.path) };
        let prefix = if file.package.ends_with(&["mutable"]) { "mutable." } else { "" };
        found.push(Owner { name: file.package.join("."), is_class: false, members: members(statements, file.text) });
        for statement in statements {
            let Statement::Class(class) = statement else { continue };
            let (name, is_class) = (format!("{prefix}{}", class.name.text), class.form != ClassForm::Object);
            found.push(Owner { name, is_class, members: members(&class.body, file.text) });
        }
    }
    found.retain(|owner| !owner.members.is_empty());
    found.sort_by_key(|owner| (owner.name.to_lowercase(), !owner.is_class));
    found
}

fn members(statements: &[Statement], text: &str) -> Vec<Member> {
    let functions = statements.iter().filter_map(|statement| match statement {
        Statement::Function(function) => Some(&**function),
        _ => None,
    });
    functions.filter_map(|function| member(function, text)).collect()
}

/// `None` for what a program cannot name, or never does.
fn member(function: &Function, text: &str) -> Option<Member> {
    let (name, end) = (function.name.span.start as usize, function.span.end as usize);
    let line = text[..name].rsplit('\n').next().unwrap_or_default();
    if line.contains("private") || function.name.text == "withCase" {
        return None;
    }
    let body = function.body.as_ref().map_or(end, |body| body.span.start as usize);
    let receiver = line.trim().strip_prefix("extension ").and_then(|rest| rest.strip_suffix("def")).unwrap_or_default();
    let refinement = Regex::new(r"\{\w+: (.*?) with .*?\}").unwrap();
    let signature = text[name..body].trim_end_matches([' ', '\n', '=']).replace("(using text: A => String)", "");
    let clause = |start: &str| text[body..end].split_once(start).map_or(String::new(), |(_, rest)| enclosed(rest));
    Some(Member {
        name: function.name.text.clone(),
        signature: format!("{receiver}{}", refinement.replace_all(&signature, "$1")),
        requires: clause("require("),
        ensures: clause(".ensuring(").trim_start_matches("res =>").into(),
    })
}

/// Up to the parenthesis that closes one which is already open.
fn enclosed(text: &str) -> String {
    let mut depth = 1;
    let is_inside = |letter: &char| {
        depth += i32::from(*letter == '(') - i32::from(*letter == ')');
        depth > 0
    };
    text.chars().take_while(is_inside).collect()
}

fn cell(code: &str) -> String {
    let code = code.split_whitespace().collect::<Vec<_>>().join(" ").replace('|', "\\|");
    if code.is_empty() { " ".into() } else { format!(" `{code}` ") }
}

fn page() -> String {
    let (mut page, mut last_heading) = (HEADER.to_string(), String::new());
    for owner in owners() {
        let form = if owner.is_class || owner.name.starts_with("scala") { "" } else { "object " };
        let heading = format!("\n## {form}`{}`\n\n| member | requires | ensures |\n|---|---|---|\n", owner.name);
        if heading != last_heading {
            page += &heading;
        }
        last_heading = heading;
        for Member { signature, requires, ensures, .. } in &owner.members {
            writeln!(page, "|{}|{}|{}|", cell(signature), cell(requires), cell(ensures)).unwrap();
        }
    }
    page
}

#[test]
fn the_page_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/library-reference.md");
    if std::env::var_os("FERRITIC_BLESS").is_some() {
        std::fs::write(path, page()).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page(), "run this test with FERRITIC_BLESS=1");
}

/// A member that only the library had would win over an extension, where scalac takes the extension.
#[test]
fn a_class_has_no_member_that_scalas_lacks() {
    let records = include_str!("typer/names/jvm_members.txt");
    let has = |class: &str, name: &str| {
        records.lines().any(|line| line.split(' ').next() == Some(class) && line.split(' ').any(|it| it == name))
    };
    let mut extra = Vec::new();
    for owner in owners().iter().filter(|owner| owner.is_class && owner.name != "Array") {
        let classes: &[&str] = match owner.name.as_str() {
            "List" | "Vector" | "IndexedSeq" => &[&owner.name, "Seq", "Iterable"],
            "Range" => &["AnyRange", "Seq", "Iterable"],
            "IterableOnce" => &["Iterator"],
            "Option" | "Either" | "Iterator" | "Ordering" | "Ordered" | "Numeric" => &[&owner.name],
            _ => &[&owner.name, "Iterable"],
        };
        let names = owner.members.iter().map(|member| &member.name).filter(|name| *name != "toString");
        let lacking = names.filter(|name| !classes.iter().any(|class| has(class, name)));
        extra.extend(lacking.map(|name| format!("{}.{name}", owner.name)));
    }
    assert_eq!(extra, [""; 0]);
}
