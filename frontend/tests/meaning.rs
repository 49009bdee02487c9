//! Code that could be read in two ways, with the tree that Scala's rules give it.

mod common;

const CONTEXT: &str = "import stainless.lang._\nimport stainless.collection._\nimport stainless.annotation._\n";
const PARAMETERS: &str = "a: BigInt, b: BigInt, i: Int, p: Boolean, q: Boolean, xs: List[BigInt]";

fn check_with(definitions: &str, body: &str, expected: &str) {
    let text = format!("{CONTEXT}{definitions}\ndef subject({PARAMETERS}) =\n  {}\n", body.replace('\n', "\n  "));
    assert_eq!(common::body_of_subject(&text), expected, "{body}");
}

fn check(body: &str, expected: &str) {
    check_with("", body, expected);
}

#[test]
fn operators_follow_scalas_precedence_and_associativity() {
    check("i | i << 2 + i", "BitOr(i, ShiftLeft(i, Add(2, i)))");
    check("p & q == q & p", "BitAnd(BitAnd(p, Equal(q, q)), p)");
    check("p ==> q ==> p", "Implies(Implies(p, q), p)");
    check("a - b - a * b", "Subtract(Subtract(a, b), Multiply(a, b))");
    check("a :: b :: xs", "xs.::(b).::(a)");
    check("-a mod b", "Modulo(Negate(a), b)");
    check("-a.mod(b)", "Negate(Modulo(a, b))");
    check("i -1", "Subtract(i, 1)");
    check("-1.toLong", "-1");
    check("if (p) -2147483648 else i - -1", "(if p then -2147483648 else Subtract(i, -1))");
    check("a > b holds", "Greater(a, b).ensuring(holds: Boolean => holds)");
}

#[test]
fn patterns_nest_like_expressions() {
    let pair = "case class ::[A, B](left: A, right: B)";
    let expected = "(new ::[BigInt, ::[Int, Boolean]](a, new ::[Int, Boolean](i, p)) match \
                    case ::[BigInt, ::[Int, Boolean]](_, ::[Int, Boolean](`-1`, z)) => z)";
    check_with(pair, "::(a, ::(i, p)) match { case _ :: -1 :: z => z }", expected);
    check("a match { case `b` => 1; case b => 2 }", "(a match case `b` => 1 case b => 2)");
}

#[test]
fn line_ends_separate_statements_unless_an_operator_carries_on() {
    check("a\n-b", "{ a; Negate(b) }");
    check("a -\n  b", "Subtract(a, b)");
    check("p\n&& q\n|| p", "Or(And(p, q), p)");
    check("a\n(b)", "{ a; b }");
    check("assert(p)\n???", "{ assert(p); ??? }");
    check("p holds\nq", "And(q, p).ensuring(holds: Boolean => holds)");
    check("p holds\n\nq", "{ p.ensuring(holds: Boolean => holds); q }");
    check("/* a /* b */\nrequire(p)\n// */\nq", "q");
    let early = "def subject(n: Int): Int = {\n  if (n > 0) return n\n  n + 1\n}";
    assert_eq!(common::body_of_subject(early), "{ (if Greater(n, 0) then (return n) else ()); Add(n, 1) }");
}

#[test]
fn else_and_ensuring_attach_to_the_nearest_candidate() {
    check("if (p) if (q) assert(p) else assert(q)", "(if p then (if q then assert(p) else assert(q)) else ())");
    check(
        "if p then\n  if q then assert(p)\nelse assert(q)",
        "(if p then (if q then assert(p) else ()) else assert(q))",
    );
    check("if (p)\n  a else b", "(if p then a else b)");
    check("if (p) -a else (a)", "(if p then Negate(a) else a)");
    check("if (p) a else b ensuring (r => q)", "(if p then a else b.ensuring(r: BigInt => q))");
    check("if (p) a else b match { case x => x }", "(if p then a else (b match case x => x))");
    check("a + b match { case x => x } ensuring (r => q)", "(Add(a, b) match case x => x).ensuring(r: BigInt => q)");
    check("a match { case x => x }.ensuring(r => q)", "(a match case x => x).ensuring(r: BigInt => q)");
}

#[test]
fn an_underscore_belongs_to_the_nearest_enclosing_expression() {
    check("xs.exists(_ + 1 > a)", "xs.exists(((x$1: BigInt) => Greater(Add(x$1, 1), a)))");
    check("xs.forall(xs.contains(_))", "xs.forall(((x$1: BigInt) => xs.contains(x$1)))");
}

#[test]
fn numbers_widen_where_the_jvm_widens_them() {
    check("(i + i): BigInt", "Add(i, i).to[BigInt]");
    check("i.toByte + 'a'", "Add(i.to[Byte].to[Int], 97)");
    check("i == a", "Equal(i.to[BigInt], a)");
    check("0xFFFFFFFF", "-1");
    check("({ i } ensuring (r => r > 0)): BigInt", "i.ensuring(r: Int => Greater(r, 0)).to[BigInt]");
    check("(a, 1) == (b, b)", "Equal((a, 1), (b, b))");
    check("Some(i) == Some(a)", "Equal(new Some[BigInt](i.to[BigInt]), new Some[BigInt](a))");
    check_with("import stainless.math.BitVectors._", "fromByte(1) + 1", "Add(1, 1)");
}

#[test]
fn strings_are_utf_16_with_escapes_only_in_plain_quotes() {
    check(r#""\t\u0041" + """\t""""#, r#"Add("\tA", "\\t")"#);
}

#[test]
fn overloads_prefer_no_conversion_and_then_the_most_specific() {
    let overloads = "def f(x: Long) = 1\ndef f(x: BigInt) = true\ndef g(x: Any) = 1\ndef g(x: List[BigInt]) = true";
    check_with(overloads, "f(i)", "f(i.to[Long])");
    check_with(overloads, "g(xs) && f(a)", "And(g(xs), f(a))");
}

#[test]
fn arguments_are_evaluated_in_the_order_written() {
    let callee = "def f(x: BigInt, y: BigInt = 2)(z: BigInt = x) = z";
    check_with(callee, "f(y = a / b, x = b)()", "{ val operand: BigInt = Divide(a, b); f(b, operand, b) }");
    check("a / b :: xs.tail", "{ val operand: BigInt = Divide(a, b); xs.tail().::(operand) }");
    check_with("inline def f(inline x: BigInt) = x", "f(a / b)", "f((() => Divide(a, b)))");
    check_with("def f(x: => BigInt) = x", "f(a / b)", "f((() => Divide(a, b)))");
}

#[test]
fn users_may_shadow_the_librarys_names() {
    check_with(
        "def require(x: Boolean) = 1\ndef forall(x: BigInt) = 2",
        "require(p) + forall(a)",
        "Add(require(p), forall(a))",
    );
    let (compiled, _) = common::compiled("def require(x: Boolean) = 1\ndef subject = require(true)");
    assert!(compiled.program.unwrap().functions().any(|(_, function)| function.name == "require"));
}

#[test]
fn the_nearest_implicit_wins() {
    let outer = "implicit val far: Int = 1\ndef wanted(implicit n: Int) = n";
    check_with(outer, "implicit val near: Int = 2\nwanted", "{ val near: Int = 2; wanted(near) }");
    check_with(outer, "wanted", "wanted(far())");
}

#[test]
fn an_opaque_type_hides_the_operators_of_its_definition() {
    let metres =
        "object M { opaque type T = BigInt; def of(n: BigInt): T = n; extension (t: T) def +(u: T): T = t - u }";
    check_with(metres, "M.of(a) + M.of(b)", "+(of(a), of(b))");
}

#[test]
fn a_local_class_holds_what_it_uses() {
    let body = "case class Local(n: BigInt) { def sum = n + a }\nLocal(b) match { case Local(m) => m }";
    check(body, "(new Local(a, b) match case Local(_, m) => m)");
}

#[test]
fn extern_code_keeps_only_its_contracts() {
    let text = "import stainless.annotation._\n@extern def subject(n: Int): Int = {\n  val m = n\n  require(m > 0)\n  \
                println(null)\n  n\n}.ensuring(_ > 0)";
    let expected = "{ val m: Int = n; require(Greater(m, 0)); <hidden> }.ensuring(x$1: Int => Greater(x$1, 0))";
    assert_eq!(common::body_of_subject(text), expected);
}

#[test]
fn scala_2_indentation_is_accepted_where_scala_3_would_refuse_it() {
    let text = "object A {\n  def first =\n    1\n    def second = 2\n  def subject = first + second\n}";
    assert_eq!(common::body_of_subject(text), "Add(first(), second())");
    assert!(common::compiled(text).0.warnings[0].problem.to_string().starts_with("read as Scala 2"));
}
