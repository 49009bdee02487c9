//! Programs that the two compilers are made to read differently, which shows that each part of the comparison can fail.
//!
//! In `«a¦b»`, scalac gets `a` and the frontend gets `b`. The two have one length, so all positions agree, and it is as
//! if the frontend had misread the text. No test here depends on a real fault of the typer.

/// A name, a program, and a part of the error that it must get.
pub const MISREADINGS: &[(&str, &str, &str)] = &[
    (
        "imported_name",
        "object A { def f: Int = 1 }; object B { def f: Int = 2 }; object M { import «A¦B»._; def t: Int = f }",
        "scalac resolves this to `A.f` (Test.scala:1:16), but ferritic to `B.f` (Test.scala:1:45)",
    ),
    (
        "shadowed_variable",
        "object M { def t(x: Int): Int = { val «x¦y» = 1; x } }",
        "but ferritic to `x` (Test.scala:1:18)",
    ),
    (
        "overloads_that_change_places",
        "object M { def f(x: «Int ¦Long»): «Long¦Int » = 1; def f(x: «Long¦Int »): «Int ¦Long» = 2; def t(n: Int) = f(f(n)) }",
        "`M.f`",
    ),
    (
        "library_definition",
        "import stainless.«   collection¦covcollection»._; object M { def t(xs: List[Int]): Boolean = xs.isEmpty }",
        "to `stainless.collection.List.isEmpty`, but ferritic to `stainless.covcollection.List.isEmpty",
    ),
    (
        "library_overload",
        "import stainless.lang._; object M { def t(s: String) = s.bigSubstring(0«   ¦, 1») }",
        "bigSubstring(BigInt)`, but ferritic to `stainless.lang.bigSubstring(",
    ),
    (
        "implicit_argument",
        "object A { implicit val n: Int = 1 }; object B { implicit val n: Int = 2 }
         object M { import «A¦B»._; def f(implicit n: Int): Int = n; def t: Int = f }",
        "scalac resolves this to `A.n`",
    ),
    (
        "implicit_conversion",
        "object M { implicit def count(b: Boolean): Int = 99; def t: «Int¦Any» = true }",
        "scalac uses `M.count` (Test.scala:1:25) here, but ferritic does not",
    ),
    (
        "given_conversion",
        "object M { case class C(n: Int)
           val a: Conversion[Int, C] = (n: Int) => C(n)
           object A { given c: Conversion[Int, C] = a }; object B { given c: Conversion[Int, C] = a }
           import «A¦B».given; def t: C = 1 }",
        "scalac resolves this to `M.A.c`",
    ),
    (
        "implicit_argument_of_a_parent",
        "object A { given n: Int = 1 }; object B { given n: Int = 2 }
         object M { import «A¦B».given; class P(b: Boolean)(using n: Int); class C extends P(true) }",
        "scalac uses `A.n`",
    ),
    (
        "conversion_around_identity",
        "object A { implicit def c(b: Boolean): Int = 1 }; object B { implicit def c(b: Boolean): Int = 2 }
         object M { import «A¦B»._; def t: Int = identity[Boolean](true) }",
        "scalac uses `A.c`",
    ),
    (
        "unwritten_apply",
        "object M { class A { def apply(n: Int): Int = 1 }; class B { def apply(n: Int): Int = 2 }; def t(f: «A¦B»): Int = f(0) }",
        "scalac resolves this to `M.A.apply`",
    ),
    (
        "method_of_a_for",
        "object M { class A { def map(f: Int => Int): Int = 1 }; class B { def map(f: Int => Int): Int = 2 }
           def t(xs: «A¦B»): Int = for (x <- xs) yield x }",
        "scalac resolves this to `M.A.map`",
    ),
    (
        "pattern",
        "object M { sealed trait S; case class P() extends S; case class Q() extends S
           def t(s: S): Int = s match { case «P¦Q»() => 1; case _ => 2 } }",
        "scalac resolves this to `M.P`",
    ),
    (
        "contract_that_does_not_run",
        "«//¦  »import stainless.lang.StaticChecks._\nobject M { def t(b: Boolean): Unit = assert(b) }",
        "but ferritic to `stainless.lang.StaticChecks.assert`",
    ),
    ("dropped_statement", "object M { def f(): Unit = (); def t(): Unit = { «f()¦   »; () } }", "scalac uses `M.f`"),
    ("added_statement", "object M { def f(): Unit = (); def t(): Unit = { «   ¦f()»; () } }", "ferritic uses `M.f`"),
    ("dropped_definition", "object M { «def f: Int = 1¦              » }", "scalac defines `M.f`"),
    (
        "precedence",
        "object M { def t(a: Int, b: Int): Int = « ¦(»a - b« ¦)» * a }",
        "scalac reads `scala.Int.-` as standing on its own",
    ),
    (
        "extent_of_a_branch",
        "object M { def f(): Unit = (); def t(b: Boolean): Unit = { if (b) « ¦{»f(); f()« ¦}» } }",
        "but ferritic as part of operand 2 of `if`",
    ),
    ("numeric_type", "object M { def t(a: «Int ¦Long») = a + a }", "the type `Int`, but ferritic `Long`"),
    ("literal", "object M { def t: Int = «1¦2» }", "different values"),
    (
        "signature",
        "object M { class A; class B; type T = «A¦B»; def t(x: (Int, T)): Unit = () }",
        "the type `M.A` in this signature, where ferritic has `M.B`",
    ),
    (
        "override",
        "object M { abstract class A { «private def f: Int = 1¦        def f: Int    » }; class B extends A { def f: Int = 2 } }",
        "for ferritic this overrides or extends `M.A.f`",
    ),
    (
        "mixed_in_override",
        "object M { trait A { def f: Int«    ¦ = 1» }; trait B { «       ¦private» def f: Int = 2 }; class C extends A with B }",
        "for scalac `M.B.f` (Test.scala:1:62) overrides `M.A.f` (Test.scala:1:26) in this class",
    ),
    ("parent", "object M { trait A; class C «extends A¦         » }", "for scalac this overrides or extends `M.A`"),
    ("linearization", "object M { trait A; trait B; class C extends «A with B¦B with A» }", "in different orders"),
];

/// The text for scalac, and that for the frontend.
pub fn versions(program: &str) -> (String, String) {
    let (mut for_scalac, mut for_ferritic) = (String::new(), String::new());
    for piece in program.split('»') {
        let (common, choice) = piece.split_once('«').unwrap_or((piece, "¦"));
        let (theirs, ours) = choice.split_once('¦').unwrap();
        assert_eq!(theirs.len(), ours.len(), "{choice}");
        for_scalac.extend([common, theirs]);
        for_ferritic.extend([common, ours]);
    }
    (for_scalac, for_ferritic)
}
