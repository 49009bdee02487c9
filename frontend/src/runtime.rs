//! The embedded library as Scala that compiles and runs.
//!
//! Most files are the verified ones. What is primitive or trusted there has its JVM version here: a whole file from
//! the crate's `runtime/` folder, or a single definition.

use std::path::PathBuf;

use crate::library::FILES;
use crate::outline::outline;

/// The first line of each file.
pub const RUNTIME_HEADER: &str = "// Written by `ferritic library`.\n";

macro_rules! files {
    ($($path:literal,)*) => { &[$(($path, include_str!(concat!("../runtime/", $path))),)*] };
}

const WHOLE_FILES: &[(&str, &str)] = files![
    "stainless/io/StdIn.scala",
    "stainless/io/StdOut.scala",
    "stainless/io/files.scala",
    "stainless/lang/Bag.scala",
    "stainless/lang/Map.scala",
    "stainless/lang/MutableMap.scala",
    "stainless/lang/Real.scala",
    "stainless/lang/Set.scala",
    "stainless/lang/StaticChecks.scala",
    "stainless/lang/package.scala",
    "stainless/math/BitVectors.scala",
    "stainless/util/Random.scala",
];

/// What those files call, which a verified program cannot name.
const SUPPORT_FILES: &[(&str, &str)] =
    files!["stainless/jvm/Contracts.scala", "stainless/jvm/DeepCopy.scala", "stainless/jvm/Order.scala",];

/// Scala 2 has no top-level functions, so what these files define moves to a package object.
const LEFT_OUT: [&str; 3] =
    ["stainless/lang/BigInt.scala", "stainless/math/elementary.scala", "stainless/math/floats.scala"];

/// The widest bit-vector that has a name on the JVM. Each name lengthens every compilation of the library.
const WIDEST_NAMED: u32 = 256;

/// By qualified name. The text stands for all the overloads.
const DEFINITIONS: &[(&str, &str)] = &[
    (
        "collection.List.apply",
        "def apply[T](elems: T*): List[T] = elems.reverse.foldLeft[List[T]](Nil())((l, x) => x :: l)",
    ),
    (
        "covcollection.List.apply",
        "def apply[T](elems: T*): List[T] = elems.reverse.foldLeft[List[T]](Nil)((l, x) => x :: l)",
    ),
    ("lang.Option.apply", "def apply[A](x: A): Option[A] = if (x == null) None[A]() else Some[A](x)"),
    ("covcollection.Option.apply", "def apply[A](x: A): Option[A] = if (x == null) None else Some[A](x)"),
    // It is in the package object too.
    ("lang.Exception", ""),
    ("math.wrapping", concat!("def wrapping[A](body: => A): A = body\n\n", include_str!("../runtime/floats.scala"))),
    (
        "util.TimePoint.now",
        "private val start = System.nanoTime\n  def now(): TimePoint = TimePoint(((System.nanoTime - start) / 1000000).toInt)",
    ),
    (
        "lang.PartialFunction.apply",
        "def apply[A, B](f: A => B): A ~> B = ~>((a: A) => stainless.jvm.Domain.admits(f(a)), f)
  def apply[A, B, C](f: (A, B) => C): (A, B) ~> C = apply(f.tupled)
  def apply[A, B, C, D](f: (A, B, C) => D): (A, B, C) ~> D = apply(f.tupled)",
    ),
];

/// `stainless.lang` has functions of these names. In Scala 3 a class also names its constructor, so importing both
/// packages would make them ambiguous. A type alias names only the type.
const ALIASED_ANNOTATIONS: [&str; 2] = ["ghost", "indexedAt"];

/// The library's own contracts are proved, and running them would take exponential time.
const UNCHECKED: &str = "import stainless.lang.StaticChecks.{Ensuring, assert, require}";

/// The `stainless` library with working bodies, for `scalac` to compile along with a verified program: each file's
/// relative path and text.
pub fn runtime_library() -> Vec<(PathBuf, String)> {
    let files = FILES.iter().filter(|file| file.path.starts_with("stainless/") && !LEFT_OUT.contains(&file.path));
    let runnable = |name: &str, text: &str| match WHOLE_FILES.iter().find(|(path, _)| *path == name) {
        Some((_, whole)) if name.ends_with("/BitVectors.scala") => with_bit_vector_types(whole),
        Some((_, whole)) => whole.to_string(),
        None if name.starts_with("stainless/annotation/") => as_annotations(text),
        None => without_checks(&with_bodies(text)),
    };
    let files = files.map(|file| (file.path, runnable(file.path, file.text)));
    let support = SUPPORT_FILES.iter().map(|(path, text)| (*path, text.to_string()));
    files.chain(support).map(|(path, text)| (path.into(), format!("{RUNTIME_HEADER}{text}"))).collect()
}

/// Adds `IntN` and `UIntN` at the end of the file's object.
fn with_bit_vector_types(text: &str) -> String {
    let mut text = text.trim_end().trim_end_matches('}').to_string();
    for width in 1..=WIDEST_NAMED {
        let digit = |high, at: u32| format!("{}[{high}]", if width >> at & 1 == 1 { "TwiceAndOne" } else { "Twice" });
        let binary = (0..width.ilog2()).rev().fold("One".to_string(), digit);
        text += &format!("  type Int{width} = BV[Signed[{binary}]]\n  type UInt{width} = BV[Unsigned[{binary}]]\n");
    }
    text + "}\n"
}

fn as_annotations(text: &str) -> String {
    let mut runnable = String::new();
    let mut aliases = String::new();
    for line in text.lines() {
        let mut line = line.to_string();
        if line.contains("final class ") {
            line += " extends scala.annotation.StaticAnnotation";
        }
        for name in ALIASED_ANNOTATIONS {
            let rest = line.strip_prefix(&format!("final class {name}"));
            if let Some(rest) = rest.filter(|rest| rest.starts_with([' ', '('])) {
                line = format!("final class {name}Annotation{rest}");
                aliases += &format!("  type {name} = {name}Annotation\n");
            }
        }
        runnable += &format!("{line}\n");
    }
    if aliases.is_empty() { runnable } else { format!("{runnable}\nobject `package` {{\n{aliases}}}\n") }
}

fn with_bodies(original: &str) -> String {
    let (mut text, mut done) = (original.to_string(), Vec::new());
    for definition in outline(original).expect("the library parses").into_iter().rev() {
        let name = format!("{}{}", definition.package, definition.name);
        let replacement = DEFINITIONS.iter().find(|(known, _)| name.strip_prefix("stainless.") == Some(known));
        if let Some((_, body)) = replacement.filter(|_| !definition.annotations.is_empty()) {
            text.replace_range(definition.extent, if done.contains(&name) { "" } else { body });
            done.push(name);
        }
    }
    text
}

fn without_checks(text: &str) -> String {
    let clause = text.lines().rfind(|line| line.starts_with("package ") && !line.starts_with("package object"));
    clause.map_or(text.into(), |clause| text.replacen(&format!("{clause}\n"), &format!("{clause}\n\n{UNCHECKED}\n"), 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_is_left_without_a_body() {
        for (path, text) in runtime_library() {
            // A witness of a quantifier is ghost, and cannot be computed.
            let is_ghost = path.ends_with("Quantifiers.scala");
            assert!(!text.contains("@primitive") && (is_ghost || !text.contains("???")), "{}", path.display());
        }
    }

    #[test]
    fn a_whole_file_defines_all_that_it_replaces() {
        let names = regex::Regex::new(r"(?m)^[^/*\n]*\bdef ([^\s\[(:]+)").unwrap();
        for (path, runnable) in WHOLE_FILES {
            let file = FILES.iter().find(|file| file.path == *path).expect(path);
            for (_, [name]) in names.captures_iter(file.text).map(|found| found.extract()) {
                let is_inherited = path.ends_with("StaticChecks.scala") && runnable.contains("WhileDecorations(");
                let is_excused = is_inherited && !["require", "assert"].contains(&name);
                assert!(is_excused || runnable.contains(&format!("def {name}")), "{path} lacks `{name}`");
            }
        }
    }
}
