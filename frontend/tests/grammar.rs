//! Valid Scala gets no syntax error, though what it uses may be refused by name. Broken Scala gets one.

mod common;

use ferritic_frontend::error::{Error, Warning};
use ferritic_frontend::{Dialect, compile_in};
use ferritic_source::Sources;

fn errors(text: &str) -> Vec<Error> {
    let mut sources = Sources::default();
    sources.add("Test.scala", format!("import stainless.collection._\n{text}"));
    compile_in(&mut sources, Some(Dialect::Scala3)).errors.into_iter().map(|error| error.problem).collect()
}

#[test]
fn rare_layouts_and_phrases_are_accepted() {
    for text in [
        "def f(x: Int) = x match\n  case y\n  if y > 0\n    && y < 9\n  => y\n  case _ => 0",
        "def f(l: List[(Int, Int)]) = for case (a, b) <- l yield a",
        "def f(l: List[Int]) = for (x <- l if x > 0 if x < 9) yield x",
        "def f(l: List[(Int, Int)]) =\n  for (a, b) <- l\n      (c, d) <- l\n  yield a",
        "def f(l: List[Int]) = l.map { x =>\n  @inline\n  def g = x\n  g\n}",
        "def f: Int => Int => Int = { a => b =>\n  val c = a\n  c\n}",
        "def f(l: List[Int]): List[() => Int] = l.map(() => _)",
        "def f(x: Int) = x: @unchecked match { case 1 => 2 }",
        "def f(p: Boolean) =\n  if p then\n    ;\n  else ()",
        "object A {\n  private[A]\n  def f = 1\n}",
        "type Check =\n  Int =>\n    Boolean",
        "trait A\nval a: A =\n  new A:\n  end new",
        "abstract class A(val x: Int)(val y: Int)\ntrait B\ndef f: A = new A(1)(2) with B {}",
        "case class A[T]()\ngiven Int = 1\ngiven [T] => Int => A[T] = A()\ndef f = summon[A[Int]]",
        "abstract class A(f: Int => Int)\nclass B extends A({\n  case x\n  if x > 0 => x\n  case _ => 0\n})",
        "given one:\n  Int = 1",
        "def 🌀(x: Int) = \"a\\sb\"",
    ] {
        assert_eq!(errors(text), [], "{text}");
    }
}

#[test]
fn what_is_not_modelled_is_refused_by_name() {
    for (text, name) in [
        ("type E[X] = X match\n  case List[t] =>\n    t\n  case _ => X\ndef f(x: E[Int]) = x", "a match type"),
        ("def f(x: String) = x match { case s\"a${y}b\" => 1 }", "an interpolated string as a pattern"),
        ("def f(x: Int) = x match { case 1: Int => 1 }", "a type after a pattern"),
        ("def f(l: List[Int]) = for { a = 1; b <- l } yield b", "a `for` that starts with a definition"),
        ("def f = <a b=\"c\">it's</a>", "an XML literal"),
        ("def f = '{ 1 }", "a quote"),
        ("def f[A <% Int](x: A) = 1", "a view bound"),
        ("def f(g: 3 => Int) = 1", "a literal type"),
        ("trait A { class B }\ntrait C extends A { def f(x: super.B) = 1 }", "`super` in a type"),
        ("extension (using Int)(x: Int) def f = x", "a `using` clause before the receiver"),
        ("extension (x: Int)\n  def a = x\n  export a.*", "`export` in an extension"),
    ] {
        let errors = errors(text);
        let is_named = |error: &Error| matches!(error, Error::Unsupported(what) if what.to_string().starts_with(name));
        assert!(errors.iter().any(is_named), "{text}\n{errors:?}");
    }
}

#[test]
fn broken_phrases_are_syntax_errors() {
    for text in [
        "val f = (a: Int) => val b = a",
        "def f(x: Int) = x match { case y if y > 0 }",
        "type E[X] = X match { case => X }",
        "def f = { () => _ }",
        "def f = 1_",
        "def f = \"\\u+041\"",
    ] {
        assert!(matches!(errors(text)[..], [Error::Syntax(_), ..]), "{text}");
    }
}

#[test]
fn a_file_that_starts_with_a_colon_is_rejected() {
    assert_ne!(common::errors(":\n  1"), []);
}

/// Both dialects accept it, and only in Scala 3 does the `if` guard both assignments.
const AMBIGUOUS: &str = "object B { def f(p: Boolean) = {\n  var x = 0\n  if (p)\n    x = 1\n    x = 2\n  x\n} }";
/// Only in Scala 2 is `second` a member.
const ONLY_SCALA_2: &str = "object A {\n  def first =\n    1\n    def second = 2\n  def sum = first + second\n}";

#[test]
fn each_file_has_its_own_dialect() {
    let mut sources = Sources::default();
    let ambiguous = sources.add("Ambiguous.scala", AMBIGUOUS);
    let old = sources.add("Old.scala", ONLY_SCALA_2);
    sources.add(
        "Plain.scala",
        "object C {\n  def g(p: Boolean) =\n    if (p)\n      1\n    else\n      2;\n  def h = 3\n}",
    );
    let compiled = compile_in(&mut sources, None);
    assert_eq!(compiled.errors, []);
    let warnings: Vec<_> = compiled.warnings.iter().map(|warning| (warning.span.file, &warning.problem)).collect();
    let [(first, Warning::DialectsDiffer), (second, Warning::ReadAsScala2(_))] = warnings[..] else {
        panic!("{warnings:?}")
    };
    assert_eq!((first, second), (ambiguous, old));
}

#[test]
fn a_chosen_dialect_has_no_fallback() {
    assert_ne!(errors(ONLY_SCALA_2), []);
    assert_eq!(common::errors(ONLY_SCALA_2), []);
}
