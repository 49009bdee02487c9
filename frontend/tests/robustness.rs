//! Damaged and enormous input gives a tree or a positioned error, never a panic or a hang.
//!
//! `FERRITIC_MUTANTS` sets how many damaged programs are tried, `FERRITIC_SEED` which ones, and
//! `FERRITIC_ORIGINALS` the folder of programs to damage.

mod common;

use std::time::{Duration, Instant};

use common::{compiled, errors, on_large_stack, programs};
use ferritic_frontend::error::Error;

const INSERTIONS: &[&str] = &[
    "(", ")", "{", "}", "[", "]", "_", "=>", "=", ":", ".", ",", ";", "\n", "\n  ", "\"", "'", "`", "/*", "@", "case",
    "match", "if", "else", "def", "val", "var", "new", "this", "super", "extends", "with", "implicit", "given", "type",
    "object", "override", "return", "yield", "opaque", "lazy", "T", "0", "-", "()", "???", "[Int]", "Any", "é",
];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
}

/// Names, and single characters between them.
fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|character: char| !character.is_alphanumeric()).unwrap_or(rest.len());
        let (piece, after) = rest.split_at(word.max(first.len_utf8()));
        pieces.push(piece);
        rest = after;
    }
    pieces
}

fn damaged(text: &str, random: &mut Random) -> String {
    let mut pieces = pieces(text);
    let is_name = |piece: &str| piece.starts_with(char::is_alphabetic);
    for _ in 0..=random.below(2) {
        let (at, other) = (random.below(pieces.len()), random.below(pieces.len()));
        match random.below(12) {
            0 => pieces.truncate(at + 1),
            1 | 2 => pieces[at] = "",
            3 => pieces.swap(at, other),
            4 | 5 => drop(pieces.splice(at..at, [" ", INSERTIONS[random.below(INSERTIONS.len())], " "])),
            // Most changes of one name for another get past the parser, and so test the typer.
            _ => {
                let name_from = |start: usize| (start..pieces.len()).find(|&index| is_name(pieces[index]));
                let near = if random.below(2) == 0 { other } else { at.saturating_sub(random.below(60)) };
                if let (Some(target), Some(source)) = (name_from(at), name_from(near)) {
                    pieces[target] = pieces[source];
                }
            }
        }
    }
    pieces.concat()
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("the setting is a number"))
}

#[test]
fn damaged_programs_get_a_tree_or_a_positioned_error() {
    on_large_stack(|| {
        let mut originals = programs(std::env::var("FERRITIC_ORIGINALS").unwrap_or(".".to_string()));
        originals.retain(|(_, text)| !text.is_empty());
        let mut random = Random(setting("FERRITIC_SEED", 1));
        let (total, mut accepted, mut faults) = (setting("FERRITIC_MUTANTS", 300), 0, Vec::new());
        for number in 0..total {
            let text = damaged(&originals[random.below(originals.len())].1, &mut random);
            let started = Instant::now();
            let outcome = std::panic::catch_unwind(|| {
                let (compiled, sources) = compiled(&text);
                for error in &compiled.errors {
                    assert!(!matches!(error.problem, Error::Internal(_)), "{}", error.problem);
                    let text = &sources.file(error.span.file).text;
                    assert!(text.get(error.span.start as usize..error.span.end as usize).is_some(), "{error:?}");
                }
                assert!(started.elapsed() < Duration::from_secs(10));
                compiled.program.is_some()
            });
            accepted += u64::from(matches!(outcome, Ok(true)));
            if outcome.is_err() {
                let path = format!("{}/mutant-{number}.scala", env!("CARGO_TARGET_TMPDIR"));
                std::fs::write(&path, &text).unwrap();
                faults.push(path);
            }
        }
        println!("{total} programs, of which {accepted} were accepted");
        assert_eq!(faults, Vec::<String>::new());
    });
}

fn repeated(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn function(body: &str) -> String {
    format!("import stainless.lang._\nimport stainless.collection._\ndef f(x: BigInt, p: Boolean) = {body}")
}

#[test]
fn large_programs_are_accepted() {
    on_large_stack(|| {
        let nested = |before: &str, after: &str| format!("{}x{}", before.repeat(1000), after.repeat(1000));
        let bodies = [
            format!("List({})", repeated(5000, ", ", |n| n.to_string())),
            format!("Set[BigInt]({})", repeated(5000, ",\n", |n| n.to_string())),
            format!("{} :: Nil[BigInt]()", repeated(5000, " :: ", |n| n.to_string())),
            repeated(5000, " + ", |_| "x".to_string()),
            repeated(5000, " && ", |n| format!("x == {n}")),
            format!("x match {{\n{}\n}}", repeated(2000, "\n", |n| format!("case BigInt({n}) => {n}"))),
            format!("{} else x", repeated(2000, "\nelse ", |n| format!("if (x == {n}) x"))),
            format!("{{\n{}\n}}", repeated(5000, "\n", |n| format!("val v{n} = x + {n}"))),
            format!("{}Nil(){}", "Cons(x, ".repeat(1000), ")".repeat(1000)),
            nested("(x + ", ")"),
            nested("{ val y = x; ", " }"),
            nested("BigInt(1).max(", ")"),
            nested("x match { case _ => ", " }"),
            nested("(", ").ensuring(_ > 0)"),
        ];
        for body in bodies {
            let started = Instant::now();
            assert_eq!(errors(&function(&body)), [], "{}", &body[..60]);
            assert!(started.elapsed() < Duration::from_secs(10), "{}", &body[..60]);
        }
    });
}

#[test]
fn input_beyond_a_limit_is_refused_by_name() {
    on_large_stack(|| {
        let doubling = repeated(40, "\n", |n| format!("type T{} = (T{n}, T{n})", n + 1));
        let pairs = repeated(40, "\n", |n| format!("val v{} = (v{n}, v{n})", n + 1));
        let nested = |inner: &str| format!("{}{inner}{}", "(p, ".repeat(20), ")".repeat(20));
        let deep_join = function(&format!(
            "{{ val y = if (p) {} else {}; y{}.size }}",
            nested("Cons(x, Nil())"),
            nested("Nil[BigInt]()"),
            "._2".repeat(20)
        ));
        let endless_comparison = "trait N[-Z]\ntrait C extends N[N[C]]\ndef f(c: C): N[C] = c";
        let bit_vectors = |rest: &str| format!("import stainless.math.BitVectors{rest}");
        let links = repeated(15_000, "\n", |n| format!("def f{n} = f{}", n + 1));
        let chain = format!("def first = f0\n{links}\ndef f15000 = 1\ndef last = f0");
        let cases = [
            (function(&format!("{}x{}", "(".repeat(50_000), ")".repeat(50_000))), "nested more deeply"),
            (function(&repeated(30_000, " + ", |_| "x".to_string())), "nested more deeply"),
            (function(&"1".repeat(200_000)), "more than 100000 digits"),
            (" ".repeat(17 << 20), "larger than the limit"),
            (format!("type T0 = Int\n{doubling}\ndef f(x: T40) = x"), "more parts than the limit"),
            (function(&format!("{{\nval v0 = x\n{pairs}\n}}")), "more parts than the limit"),
            (
                function(&format!("{}x{}", "Some(p) == Some(".repeat(200), ")".repeat(200))),
                "limit of 1000 second readings",
            ),
            ("package a\n".repeat(300), "more parts than the limit of 256"),
            (function(&format!("for ({}) yield 1", repeated(20_001, "; ", |_| "y <- x".into()))), "nested more deeply"),
            (chain, "limit of 40000 nested"),
            (deep_join, "limit of 16 levels of type arguments"),
            (endless_comparison.into(), "for one comparison of types"),
            (bit_vectors("._\ndef f(x: UInt4097) = x"), "`UInt4097` is wider than the limit of 4096 bits"),
            (bit_vectors(".Int4097\ndef f(x: Int4097) = x"), "limit of 4096 bits"),
            (bit_vectors("\ndef f(x: BitVectors.Int99999999999) = x"), "limit of 4096 bits"),
        ];
        for (text, message) in cases {
            let found = errors(&text);
            assert!(found.iter().any(|(_, error)| error.contains(message)), "{message}: {found:?}");
        }
    });
}

#[test]
fn an_apply_that_leads_only_to_another_is_an_error() {
    for definitions in [
        "class A { def apply: A = this }",
        "class A { def apply: A = this; def apply(x: Int, y: Int): Int = x }",
        "class A { def apply[T](using a: A = this): A = this }",
        "class A { def apply: B[Int] = B() }; case class B[T]() { def apply: B[B[T]] = B() }",
        "class A; extension (a: A) def apply: A = a",
    ] {
        let found = errors(&format!("{definitions}\ndef f(a: A) = a(1)"));
        assert!(matches!(&found[..], [(2, error)] if error.contains("no `apply` takes")), "{definitions}: {found:?}");
    }
    let long_chain = format!("class A {{ def apply(x: Int): A = this }}\ndef f(a: A) = a{}", "(1)".repeat(40));
    on_large_stack(move || assert_eq!(errors(&long_chain), []));
}

#[test]
fn a_clash_with_the_library_is_reported_in_the_users_file() {
    assert_eq!(errors("package scala.runtime\nobject A { def f(x: BigInt): Unit = println(s\"$x\") }"), []);
    for text in [
        "\npackage scala.Array\nobject A { def f = new Array[Int](3) }",
        "package scala\nobject Array\nobject A { def f = new Array[Int](3) }",
        "package stainless.lang\nclass Option\nobject A { def f = Map(1 -> 2).get(1) }",
    ] {
        let found = errors(text);
        assert!(matches!(&found[0], (2, error) if error.contains("built-in library already defines")), "{found:?}");
    }
}

#[test]
fn unbalanced_text_is_reported_where_it_opens() {
    let first = |text: &str| errors(text).remove(0);
    let unclosed = |line: usize, what: &str| (line, format!("this {what} is never closed"));
    assert_eq!(first("object A {\n  def f = {\n    1\n  def g = 2\n}"), unclosed(2, "`{`"));
    assert_eq!(first("object A {\n  def f = {\n    require(true\n  }\n}"), unclosed(3, "`(`"));
    assert_eq!(first("\ndef f = \"text\n"), unclosed(2, "string"));
    assert_eq!(first("\n/* a /* b */\n"), unclosed(2, "comment"));
}
