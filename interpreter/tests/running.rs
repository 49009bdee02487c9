//! Runs small programs, and holds what they print and how they end against what the JVM and the docs say.

use std::cell::RefCell;

use ferritic_frontend::Dialect;
use ferritic_frontend::code::Code;
use ferritic_interpreter::{Check, Dispatch, Hidden, Interpreter, Limit, Options, SkippedPart, Stop, Termination};
use ferritic_source::Sources;

const IMPORTS: &str = "import stainless.lang._; import stainless.collection._; import stainless.annotation._\n\
                       import stainless.io.StdOut.println\n";

struct Outcome {
    /// The lines printed, joined by spaces.
    printed: String,
    result: Result<String, Stop>,
    /// For a failure, the text of its site and of its false conjunct.
    blamed: Option<(String, String)>,
    skipped: Vec<(SkippedPart, Hidden)>,
}

fn run_with(program: &str, options: Options) -> Outcome {
    run_in(None, program, options)
}

/// Calls the program's `test`, on the ordinary stack of a test thread.
fn run_in(dialect: Option<Dialect>, program: &str, options: Options) -> Outcome {
    let mut sources = Sources::default();
    sources.add("Test.scala".to_string(), format!("{IMPORTS}{program}"));
    let compiled = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(64 << 20);
        thread.spawn_scoped(scope, || ferritic_frontend::compile_in(&mut sources, dialect)).unwrap().join().unwrap()
    });
    let tree = compiled.program.unwrap_or_else(|| panic!("{:?}", compiled.errors));
    let (test, _) = tree.functions().find(|(_, function)| function.name == "test").unwrap();
    let printed = RefCell::new(String::new());
    let mut interpreter = Interpreter::new(Code { tree: &tree, sources: &sources }, options);
    interpreter.print_to(|text| printed.borrow_mut().push_str(text));
    let result = interpreter.call(test, None, Vec::new(), Dispatch::Virtual).map(|value| interpreter.to_scala(&value));
    let blamed = if let Err(Stop::Failed(failure)) = &result {
        Some((sources.text(failure.site).to_string(), sources.text(failure.conjunct).to_string()))
    } else {
        None
    };
    let skipped = interpreter.skipped().iter().map(|skipped| (skipped.part, skipped.cause)).collect();
    Outcome { printed: printed.take().trim_end().replace('\n', " "), result, blamed, skipped }
}

fn run(program: &str) -> Outcome {
    run_with(program, Options { termination: Termination::Measures, ..Options::default() })
}

#[track_caller]
fn prints(program: &str, expected: &str) {
    let outcome = run_with(program, Options { strict_arithmetic: false, ..Options::default() });
    assert_eq!(
        (outcome.printed.as_str(), outcome.result.map_err(|stop| format!("{stop:?}"))),
        (expected, Ok("()".into()))
    );
}

#[track_caller]
fn gives(program: &str, expected: &str) {
    assert_eq!(run(program).result.map_err(|stop| format!("{stop:?}")), Ok(expected.into()));
}

#[track_caller]
fn fails(program: &str, check: Check, site: &str) -> String {
    let outcome = run(program);
    assert!(matches!(&outcome.result, Err(Stop::Failed(failure)) if failure.check == check), "{:?}", outcome.result);
    let (blamed, conjunct) = outcome.blamed.unwrap();
    assert!(blamed.starts_with(site), "{blamed}");
    conjunct
}

#[test]
fn apply_initialises_the_companion_and_new_does_not() {
    let classes = "def say(s: String): Int = { println(s); 1 }
                   trait Named { println(\"trait\") }
                   case class A(x: Int); object A { println(\"A\") }
                   case class B(x: Int); object B extends Named { val y = say(\"B\") }";
    let test = |body: &str| format!("{classes}\ndef test: Unit = {{ {body}; () }}");
    prints(&test("A(say(\"x\")); A(say(\"y\")); B.apply(1); B(2)"), "A x y trait B");
    prints(&test("new A(say(\"x\")); new B(1).copy(x = say(\"y\"))"), "x y");
}

const SAY: &str = "def n(i: Int): Int = { println(i); i }\n";

#[test]
fn a_pattern_initialises_the_companion_once_the_class_is_right() {
    let program = "sealed trait T; case class A(x: Int) extends T; object A { println(\"A\") }
                   case class B(x: Int) extends T; object B { println(\"B\") }
                   def test(): Unit = (new B(1): T) match { case A(_) => (); case B(x) => println(x) }";
    prints(program, "B 1");
}

#[test]
fn scala_2_builds_and_matches_a_case_class_without_its_companion() {
    let program = "case class A(x: Int); object A { println(\"A\") }
                   case class B(x: Int, y: Int = 2); object B { println(\"B\") }
                   object Test { def test(): Unit = { A(1) match { case A(x) => println(x) }; B({ println(2); 2 }); () } }";
    assert_eq!(run_in(Some(Dialect::Scala2), program, Options::default()).printed, "1 2 B");
}

#[test]
fn the_body_of_an_app_waits_for_main_only_in_scala_2() {
    let program = "object A extends App { println(\"A\"); val x: Int = 1 }
                   object Test { def test(): Unit = println(A.x) }";
    assert_eq!(run_in(Some(Dialect::Scala2), program, Options::default()).printed, "0");
    prints(program, "A 1");
}

#[test]
fn named_and_default_arguments_decide_when_the_object_is_initialised() {
    let cases = [
        ("case class A(x: Int, y: Int)", "", "A(y = n(1), x = n(2))", "1 2 A"),
        ("case class A(x: Int, y: Int = n(9))", "", "A(n(1))", "A 1 9"),
        ("class A(x: Int, y: Int = 2)", "", "new A(n(1))", "1 A"),
        ("class A(x: Int = n(9), y: Int)", "", "new A(y = n(1))", "1 A 9"),
        ("class A(x: Int = n(9)); class B extends A()", "", "new B", "A 9"),
        ("", "def f(x: Int, y: Int = n(9)) = x", "A.f(n(1))", "A 1 9"),
        ("", "def f(x: Int = 9, y: Int) = x", "A.f(y = n(1))", "1 A"),
        ("", "def f(a: Int)(x: Int, y: Int = n(9)) = x", "A.f(n(1))(n(2))", "1 A 2 9"),
        ("", "def f(a: Int)(x: Int, y: Int = 9) = x", "A.f(n(1))(n(2))", "1 A 2"),
    ];
    for (class, member, call, expected) in cases {
        let object = format!("object A {{ println(\"A\"); {member} }}");
        prints(&format!("{SAY}{class}\n{object}\ndef test(): Unit = {{ {call}; () }}"), expected);
    }
}

#[test]
fn an_object_is_initialised_by_what_scalac_puts_in_it() {
    let cases = [
        ("", "var v = 0", "A.v = n(1)", "A 1"),
        ("", "@inline def f = 1", "A.f", "A"),
        ("", "inline def f = 1", "A.f", ""),
        ("", "implicit class Rich(x: Int) { def g = n(1) }", "import A._; 1.g", "A 1"),
        ("class A(val x: Int) extends AnyVal { def g = n(2) }", "", "val a = new A(n(1)); a.g", "1 A 2"),
        ("object B { println(\"B\"); def f(x: Int) = x }", "export B.f", "A.f(n(1))", "A 1 B"),
    ];
    for (other, member, code, expected) in cases {
        let object = format!("object A {{ println(\"A\"); {member} }}");
        prints(&format!("{SAY}{other}\n{object}\ndef test(): Unit = {{ {code}; () }}"), expected);
    }
}

#[test]
fn each_run_of_a_block_and_each_instance_has_its_own_objects() {
    prints(
        "def local(k: Int): Unit = {
           def twice = k * 2
           case class L(x: Int); object L { println(twice) }
           class Maker { def make = L(1) }
           new L(1); println(\"new\"); new Maker().make; L(2)
         }
         def test(): Unit = { local(1); local(1) }",
        "new 2 new 2",
    );
    prints(
        "def test(): Unit = {
           var i = 0
           while (i < 2) { case class L(x: Int); object L { println(\"L\") }; L(1); L(2); i += 1 }
           val f = (x: Int) => { object O { println(\"O\"); def g = 1 }; O.g + O.g }
           f(1); f(1)
         }",
        "L L O O",
    );
    prints(
        "class Outer { case class I(x: Int); object I { println(\"I\") }; def go = new I(1) match { case I(x) => x } }
         def test(): Unit = { val outer = new Outer; outer.go; outer.go; println(0); new Outer().go }",
        "I 0 I",
    );
}

#[test]
fn a_constant_is_what_scalac_folds() {
    let reads = |value: &str, expected: &str| {
        let objects = format!("object B {{ println(\"B\"); val one: 1 = 1 }}; object A {{ println(\"A\"); {value} }}");
        prints(&format!("{objects}\ndef test(): Unit = println(A.a)"), expected);
    };
    for constant in
        ["final val a = 3 - 1", "final val a: 2 = 2", "final lazy val a = 2.toLong", "final val a = B.one + 1"]
    {
        reads(constant, "2");
    }
    reads("final val a = { println(0); 2 }", "2");
    for computed in
        ["val a: 2 = 2", "final val a = (2: Int)", "final val a = BigInt(2)", "final val a = if (true) 2 else 3"]
    {
        reads(computed, "A 2");
    }
    prints("class C { val early: Int = a; final val a = 3 }; def test(): Unit = println(new C().early)", "3");
}

#[test]
fn only_strict_arithmetic_fails_a_fill_of_negative_length() {
    prints("def test(): Unit = println(Array.fill(-1)(0).length)", "0");
    fails("def test() = Array.fill(-1)(0)", Check::ArrayLength, "Array.fill");
    let outcome =
        run_with("def test() = new Array[Int](-1)", Options { strict_arithmetic: false, ..Options::default() });
    assert!(matches!(outcome.result, Err(Stop::Failed(failure)) if failure.check == Check::ArrayLength));
}

#[test]
fn constructors_run_in_the_order_of_the_linearisation() {
    prints(
        "def say(s: String): Int = { println(s); 1 }
         abstract class Base(n: Int) { println(\"base \" + early); def early: Int }
         trait A { say(\"a\") }
         trait B extends A { val b: Int = say(\"b\") }
         class C extends Base(say(\"arg\")) with B { val early: Int = 7; println(early) }
         def test(): Unit = new C",
        "arg base 0 a b 7",
    );
}

#[test]
fn named_arguments_of_a_parent_are_evaluated_once() {
    prints(
        "def say(n: Int): Int = { println(n); n }
         abstract class Base(val a: Int, val b: Int)
         class C extends Base(b = say(2), a = say(1))
         def test(): Unit = println((new C).a)",
        "2 1 1",
    );
}

#[test]
fn an_object_is_initialised_once_at_its_first_use() {
    prints(
        "object A { println(\"A\"); val x: Int = B.y + 1 }
         object B { println(\"B\"); val y: Int = A.x + 10 }
         def test(): Unit = { println(\"start\"); println(A.x); println(B.y) }",
        "start A B 11 10",
    );
}

#[test]
fn the_cases_of_an_enum_are_built_together_with_its_companion() {
    prints(
        "enum E(n: Int) { case A extends E({ println(1); 1 }); case B extends E({ println(2); 2 }) }
         object E { println(3) }
         def test(): Unit = { println(0); val b = E.B; println(4); val a = E.A }",
        "0 1 2 3 4",
    );
}

#[test]
fn a_constant_is_read_without_its_object() {
    prints(
        "object A { println(\"A\"); final val constant = 1; final val typed: Int = 2 }
         def test(): Unit = { println(A.constant); println(A.typed) }",
        "1 A 2",
    );
}

#[test]
fn dispatch_finds_the_override_and_super_does_not() {
    prints(
        "abstract class A { def name: String = \"a\"; def twice: String = name + name }
         class B extends A { override def name: String = \"b\" + super.name }
         trait Sized { val size: Int }
         class Box(val size: Int) extends Sized
         def test(): Unit = { val a: A = new B; println(a.twice); val s: Sized = new Box(3); println(s.size) }",
        "baba 3",
    );
}

#[test]
fn names_share_objects_and_closures_share_variables() {
    prints(
        "class Counter(var n: Int)
         def test(): Unit = {
           val a = new Counter(0); val b = a; b.n = 5; println(a.n); println(a == b); println(a == new Counter(5))
           var total = 0
           val add = (n: Int) => total += n
           add(2); add(3); println(total)
           val rows = Array.fill(2)(Array(0)); rows(0)(0) = 1; println(rows(1)(0))
         }",
        "5 true false 5 0",
    );
}

#[test]
fn lazy_values_run_once_and_by_name_arguments_each_time() {
    prints(
        "def twice(n: => Int): Int = n + n
         def test(): Unit = {
           lazy val x: Int = { println(\"x\"); 1 }
           println(\"before\"); println(x + x); println(twice { println(\"n\"); 2 })
         }",
        "before x 2 n n 4",
    );
}

#[test]
fn a_return_in_a_lambda_leaves_its_function() {
    gives(
        "def each(f: Int => Unit): Unit = { f(1); f(2); f(3) }
         def test(): Int = { each(n => if (n == 2) return n * 10); 0 }",
        "20",
    );
    fails(
        "def make(): () => Int = () => return (() => 1)
         def test(): Int = make()()",
        Check::LateReturn,
        "return",
    );
}

#[test]
fn the_programs_own_equals_hash_code_and_to_string_are_called() {
    prints(
        "class Mod(val n: Int) {
           override def equals(other: Any): Boolean = other match { case that: Mod => n % 10 == that.n % 10; case _ => false }
           override def hashCode: Int = n % 10
           override def toString: String = \"#\" + n
         }
         case class Pair(first: Mod, second: Int)
         def test(): Unit = {
           println(Pair(new Mod(1), 2) == Pair(new Mod(11), 2)); println(Pair(new Mod(1), 2))
           val many = Set(new Mod(1), new Mod(2), new Mod(3), new Mod(4), new Mod(5), new Mod(15))
           println(many.size); println(many.contains(new Mod(23)))
         }",
        "true Pair(#1,2) 5 true",
    );
}

#[test]
fn arithmetic_and_texts_are_the_jvms() {
    prints(
        "def test(): Unit = {
           val big = Int.MaxValue; val minus = -7; val count = 33
           println(big + 1); println(minus / 2); println(minus % 2); println(BigInt(minus) mod 2)
           println(1 << count); println(minus >>> 28); println(1L << count); println(200.toByte); println((big * 1e3).toInt)
           println(1.0f / 3); println(1e7); println(0.001); println(1e-4); println(100.0); println(0.0 / 0.0); println(-0.0)
           println('a' + 1); println(('a' + 1).toChar); println(\"\\uD83D\\uDE00\".bigLength()); println((1, \"a\", ()))
         }",
        "-2147483648 -3 -1 1 2 15 8589934592 -56 2147483647 0.33333334 1.0E7 0.001 1.0E-4 100.0 NaN -0.0 98 b 2 (1,a,())",
    );
}

#[test]
fn strict_arithmetic_fails_unless_the_code_wraps() {
    fails("def test(): Int = { val n = Int.MaxValue; n + 1 }", Check::Overflow, "n + 1");
    fails("def test(): Byte = { val n = 200; n.toByte }", Check::Narrowing, "n.toByte");
    fails("def test(): Int = { val n = 33; 1 << n }", Check::ShiftCount, "1 << n");
    gives("def test(): Int = { val n = 32; 1 << n }", "1");
    fails("def test(): Boolean = Double.NaN < 1.0", Check::NotANumber, "Double.NaN < 1.0");
    gives("def test(): Int = { val n = Int.MaxValue; stainless.math.wrapping(n + 1) }", "-2147483648");
    gives("@wrapping def test(): Byte = { val n = 200; n.toByte }", "(-56: Byte)");
}

#[test]
fn a_failure_names_its_site_and_its_false_conjunct() {
    let program = "def half(n: Int): Int = { require(n >= 0 && n % 2 == 0); n / 2 }
                   def test(): Int = half(2) + half(3)";
    assert_eq!(fails(program, Check::Precondition, "half(3)"), "n % 2 == 0");
    fails("def test(): BigInt = Nil[BigInt]().head", Check::Precondition, "Nil[BigInt]().head");
    fails("def test(): Int = { val a = Array(1); a(1) }", Check::ArrayIndex, "a(1)");
    fails("def test(): Int = { val n = 1; n match { case 0 => 0 } }", Check::Match, "n match");
    fails("def f(n: {v: Int with v > 0}): Int = n\ndef test(): Int = f(0)", Check::Refinement, "f(0)");
}

#[test]
fn a_postcondition_sees_the_old_state_and_early_returns() {
    let bump = |by| {
        format!(
            "case class Box(var n: Int)
             def bump(box: Box): Unit = {{ box.n += {by} }}.ensuring(_ => box.n == old(box).n + 1)
             def test(): Unit = bump(Box(1))"
        )
    };
    gives(&bump(1), "()");
    fails(&bump(2), Check::Postcondition, "box.n += 2");
    fails("def test(): Int = { if (true) return 0; 1 }.ensuring(_ > 0)", Check::Postcondition, "return 0");
}

#[test]
fn an_override_keeps_the_contracts_and_laws_of_its_parent() {
    let program = |call| {
        format!(
            "abstract class Shape {{ def area: Int = {{ ??? : Int }}.ensuring(_ >= 0); @law def big: Boolean = sides > 2; def sides: Int }}
             case class Line() extends Shape {{ override def area: Int = -1; def sides: Int = 1 }}
             def test(): Unit = {{ val shape: Shape = Line(); shape.{call} }}"
        )
    };
    fails(&program("area"), Check::Postcondition, "area");
    fails(&program("big"), Check::Law, "big");
}

#[test]
fn a_class_invariant_is_owed_by_construction_and_by_each_write_that_it_reads() {
    let program = |code| {
        format!(
            "case class Part(var n: Int) {{ def dip(): Unit = {{ n -= 10; n += 10 }} }}
             case class Whole(part: Part) {{ require(part.n >= 0) }}
             def test(): Unit = {{ val whole = Whole(Part(1)); val alias = whole.part; {code} }}"
        )
    };
    gives(&program("alias.dip()"), "()");
    fails(&program("alias.n = -1"), Check::ClassInvariant, "alias.n = -1");
    fails(&program("Whole(Part(-1))"), Check::ClassInvariant, "Whole(Part(-1))");
}

#[test]
fn loops_and_recursions_keep_their_invariants_and_measures() {
    let counting = |measure, invariant| {
        format!(
            "def test(): Int = {{ var i = 0; (while (i < 5) {{ decreases({measure}); i += 1 }}).invariant({invariant}); i }}"
        )
    };
    gives(&counting("5 - i", "i <= 5"), "5");
    fails(&counting("5 - i", "i <= 4"), Check::LoopInvariant, "(while");
    fails(&counting("i", "true"), Check::MeasureDecreases, "(while");
    fails(&counting("3 - i", "true"), Check::NonNegativeMeasure, "(while");
    fails(
        "def even(n: Int): Boolean = { decreases(n); n == 0 || odd(n) }
         def odd(n: Int): Boolean = { decreases(n); even(n - 1) }
         def test(): Boolean = even(2)",
        Check::MeasureDecreases,
        "odd(n)",
    );
}

#[test]
fn a_repeated_call_or_round_is_noticed_when_asked() {
    let options = Options { termination: Termination::Repeats, ..Options::default() };
    let repeats =
        |program| matches!(run_with(program, options).result, Err(Stop::Failed(it)) if it.check == Check::Repeat);
    assert!(repeats("def f(n: Int): Int = 1 + f((n + 1) % 3)\ndef test(): Int = f(0)"));
    assert!(repeats("def test(): Unit = { val a = Array(0); while (true) { a(0) = 1 - a(0) } }"));
    assert!(!repeats("def test(): Unit = { var n = 0; val next = () => { n += 1; n < 9 }; while (next()) {} }"));
}

#[test]
fn quantifiers_run_over_finite_ranges() {
    let sorted = "forall((i: Int, j: Int) => (0 <= i && i < j && j < a.length) ==> (a(i) <= a(j)))";
    gives(&format!("def test(): Boolean = {{ val a = Array(1, 2, 3); {sorted} }}"), "true");
    gives(&format!("def test(): Boolean = {{ val a = Array(1, 3, 2); {sorted} }}"), "false");
    gives("def test(): Boolean = forall((p: Boolean, q: Boolean) => !(p && q) == (!p || !q))", "true");
    gives("enum Light { case Red, Green }\ndef test(): Boolean = forall((l: Light) => l == Light.Red)", "false");
    gives("def test(): Boolean = forall((n: Int) => Set(2, 4).contains(n) ==> (n % 2 == 0))", "true");
}

#[test]
fn a_clause_that_cannot_be_run_is_skipped_and_noted() {
    let outcome = run("def test(): Int = { assert(forall((n: BigInt) => n * n >= 0)); 1 }");
    assert_eq!(outcome.result.unwrap(), "1");
    assert_eq!(outcome.skipped, [(SkippedPart::Clause(Check::Assertion), Hidden::Quantifier)]);
    let outcome = run("def test(): BigInt = choose((n: BigInt) => n > 0)");
    assert!(matches!(outcome.result, Err(Stop::Unrunnable(Hidden::Choose, _))));
}

#[test]
fn ghost_code_prints_nothing_and_compares_by_structure() {
    prints(
        "def test(): Unit = { ghost { println(1); assert(Array(1) == Array(1)) }; println(Array(1) == Array(1)) }",
        "false",
    );
    let outcome = run("def test(): Int = { @ghost val n = choose((n: Int) => n > 0); assert(n > 0); 1 }");
    assert_eq!(outcome.result.unwrap(), "1");
}

#[test]
fn functions_are_equal_by_shape_and_captures() {
    prints(
        "def adder(n: Int): Int => Int = (x: Int) => x + n
         def test(): Unit = {
           val one = 1
           println(adder(1) == adder(1)); println(adder(1) == adder(2)); println(adder(1) == ((y: Int) => y + one))
         }",
        "true false true",
    );
}

#[test]
fn a_partial_function_made_from_a_method_has_its_precondition_as_domain() {
    let program = "def gap(x: Int, y: Int): Int = { val d = x - y; require(d > 0); d }.ensuring(_ > 0)
        def test() = { val f = PartialFunction(gap _); (f.pre(0, 0), f.pre(3, 1), f(3, 1)) }";
    gives(program, "(false, true, 2)");
}

#[test]
fn a_cast_to_a_type_parameter_fails_where_the_caller_gets_the_value() {
    let program = |ty: &str| format!("def as[T](x: Any): T = x.asInstanceOf[T]\ndef test(): {ty} = as[{ty}](3)");
    gives(&program("Int"), "3");
    fails(&program("BigInt"), Check::Cast, "as[BigInt](3)");
}

#[test]
fn every_run_is_bounded() {
    let ends_at = |program, fuel| match run_with(program, Options { fuel, ..Options::default() }).result {
        Err(Stop::Exceeded(limit)) => limit,
        other => panic!("{other:?}"),
    };
    assert_eq!(ends_at("def test(): Unit = while (true) {}", 10_000), Limit::Fuel);
    assert_eq!(ends_at("def test(): Int = 1 + test()", u64::MAX), Limit::Depth);
    assert_eq!(ends_at("def test(): Unit = { var n = BigInt(2); while (true) { n = n * n } }", 1_000_000), Limit::Fuel);
}

#[test]
fn time_is_linear_and_long_chains_are_dropped_without_recursion() {
    let program = "def count(n: Int, list: List[Int]): List[Int] = if (n == 0) list else count(n - 1, Cons(n, list))
        def test(): Int = {
          val a = Array.fill(100000)(0)
          var i = 0
          var f = () => 0
          while (i < a.length) { a(i) = i; val g = f; f = () => g(); i += 1 }
          count(100000, Nil()).head + a(99999)
        }";
    assert_eq!(run(program).result.unwrap(), "100000");
}
