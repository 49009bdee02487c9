//! What a failure says. Each precondition leaves one counterexample, so that the values do not depend on the solver.

use serde_json::{Value, json};

use super::{Folder, assert_has};

const IMPORTS: &str = "import stainless.collection._\nimport stainless.lang._\nimport stainless.proof._\n";

/// The one condition that is not valid, and the text of the report.
fn failure(members: &str) -> (Value, String) {
    let folder = Folder::with(&[("A.scala", &format!("{IMPORTS}object A {{\n{members}\n}}\n"))]);
    let flags = ["A.scala", "--timeout=0", "--resource-limit=300000", "--auto-induction=false"];
    let report = folder.ferritic(&[&flags[..], &["--format=json"]].concat()).json();
    let failures: Vec<&Value> = report["vcs"].as_array().unwrap().iter().filter(|vc| vc["status"] != "valid").collect();
    let [vc] = failures[..] else { panic!("{report:#}") };
    (vc.clone(), folder.ferritic(&flags).out)
}

fn pairs(list: &Value, second: &str) -> Vec<String> {
    let pair = |it: &Value| format!("{} -> {}", it["expression"].as_str().unwrap(), it[second].as_str().unwrap());
    list.as_array().unwrap().iter().map(pair).collect()
}

#[test]
fn a_field_that_is_read_without_this_shows_its_own_value() {
    let (vc, _) = failure(
        "case class Size(cm: BigInt)
         case class Shirt(size: Size) {
           def check(): Unit = assert(size.cm != 40)
         }",
    );
    assert_eq!(pairs(&vc["explanation"]["values"], "value"), ["size -> Size(BigInt(40))", "size.cm -> BigInt(40)"]);
}

#[test]
fn a_postcondition_shows_its_conjunct_its_branch_and_the_values() {
    let (vc, text) = failure(
        "def f(xs: List[BigInt]): BigInt = {
           require(xs == List(BigInt(3)))
           xs match {
             case Nil() => BigInt(9)
             case Cons(x, rest) =>
               val twice = x * 2
               if (x < 0) BigInt(9) else twice - rest.size
           }
         }.ensuring(res => res > 0 && res + xs.size > 8)",
    );
    let explanation = &vc["explanation"];
    assert_eq!(explanation["conjunct"]["expression"], "res + xs.size > 8");
    assert_eq!(pairs(&explanation["branches"], "outcome"), ["Cons(x, rest) -> matched", "x < 0 -> false"]);
    assert_eq!(
        pairs(&explanation["values"], "value"),
        [
            "x -> BigInt(3)",
            "rest -> Nil()",
            "twice -> BigInt(6)",
            "rest.size -> BigInt(0)",
            "twice - rest.size -> BigInt(6)",
            "res -> BigInt(6)",
            "xs.size -> BigInt(1)",
            "res + xs.size -> BigInt(7)",
        ]
    );
    assert_has(&text, &["in this case", "when this is false", "- this is false", "(res + xs.size) = BigInt(7)"]);
}

#[test]
fn a_precondition_shows_the_call_and_the_require_each_in_its_own_names() {
    let (vc, text) = failure(
        "def half(n: BigInt): BigInt = { require(n >= 0 && n % 2 == 0); n / 2 }
         def f(n: BigInt): BigInt = { require(n == 4); half(n + 1) }",
    );
    assert_eq!(pairs(&vc["explanation"]["values"], "value"), ["n + 1 -> BigInt(5)"]);
    assert_eq!(pairs(&vc["explanation"]["clause_values"], "value"), ["n -> BigInt(5)", "n % 2 -> BigInt(1)"]);
    assert_has(&text, &["half(n + 1)", "require(n >= 0 && n % 2 == 0)", "in the `require`:"]);
}

#[test]
fn a_claim_is_narrowed_to_its_false_conjunct() {
    for claim in ["{ require(a == 1); a > 0 && a + 1 < 2 }.holds", "{ require(a == 1); check(a > 0 && a + 1 < 2) }"] {
        let (vc, _) = failure(&format!("def f(a: BigInt): Boolean = {claim}"));
        assert_eq!(vc["explanation"]["conjunct"]["expression"], "a + 1 < 2", "{claim}");
        assert_eq!(pairs(&vc["explanation"]["values"], "value"), ["a + 1 -> BigInt(2)"], "{claim}");
    }
}

#[test]
fn an_operand_with_state_is_told_from_those_before_it() {
    for (limit, conjunct) in [(5, "got == 7"), (1, "c.n < 1")] {
        let (vc, _) = failure(&format!(
            "case class Counter(var n: BigInt) {{ def next(): BigInt = {{ n += 1; n }} }}
             def f(c: Counter): Unit = {{ require(c.n == 0); c.n += 1 }}.ensuring {{ _ =>
               c.n > 0 && c.n < {limit} && {{ val own = Counter(c.n); val got = own.next(); got == 7 && own.n > 0 }}
             }}"
        ));
        assert_eq!(vc["explanation"]["conjunct"]["expression"], conjunct);
    }
}

#[test]
fn a_class_invariant_shows_the_require_of_the_class() {
    let (vc, _) = failure(
        "case class Span(low: BigInt, high: BigInt) { require(0 <= low && low <= high) }
         def f(n: BigInt): Span = { require(n == 2); Span(n + 1, n) }",
    );
    assert_eq!(vc["explanation"]["conjunct"]["expression"], "low <= high");
    assert_eq!(pairs(&vc["explanation"]["clause_values"], "value"), ["low -> BigInt(3)", "high -> BigInt(2)"]);
}

#[test]
fn a_law_shows_its_statement() {
    let (vc, _) = failure(
        "sealed abstract class Shape { def sides: BigInt; @stainless.annotation.law def closed: Boolean = sides + 1 > 3 }
         case class Line() extends Shape { def sides: BigInt = 1 }",
    );
    assert_eq!(vc["explanation"]["conjunct"]["expression"], "sides + 1 > 3");
    assert_eq!(pairs(&vc["explanation"]["values"], "value"), ["sides -> BigInt(1)", "sides + 1 -> BigInt(2)"]);
}

#[test]
fn a_failure_in_a_loop_shows_the_state_that_the_run_is_in() {
    let (vc, text) = failure(
        "def f(n: BigInt): Unit = {
           require(n == 5)
           var i = BigInt(0)
           var sum = BigInt(0)
           (while (i < n) { decreases(n - i); i += 1; sum += i }).invariant(0 <= i && sum < 5)
         }",
    );
    assert_eq!((&vc["confirmed"], &vc["explanation"]["moment"]), (&json!(true), &json!("after a round")));
    assert_eq!(pairs(&vc["explanation"]["values"], "value"), ["i -> BigInt(3)", "sum -> BigInt(6)"]);
    assert_has(&text, &["after a round:"]);
}

#[test]
fn mutation_shows_the_users_names_before_and_after() {
    let (vc, text) = failure(
        "case class Account(var balance: BigInt)
         def f(a: Account): Unit = {
           require(a.balance == 7)
           a.balance -= 2
         }.ensuring(_ => a.balance == old(a).balance - 1)",
    );
    assert_eq!(vc["counterexample"], json!({ "a": "Account(BigInt(7))" }));
    assert_has(&text, &["a = Account(BigInt(5))", "a.balance = BigInt(5)", "(old(a).balance - 1) = BigInt(6)"]);
}

#[test]
fn a_variable_is_not_mistaken_for_a_temporary_of_the_same_name() {
    let (vc, _) = failure(
        "def f(n: BigInt): Unit = {
           require(n == 2)
           var value = n
           value += 1
           val index = value * 10
           var other = BigInt(0)
           val sum = (other + 100) + { other += 1; other }
           assert(index + sum < 0)
         }",
    );
    let values = pairs(&vc["explanation"]["values"], "value");
    assert!(values.contains(&"index -> BigInt(30)".into()), "{values:?}");
    assert!(values.iter().all(|it| !it.starts_with("value") || it == "value -> BigInt(3)"), "{values:?}");
}

#[test]
fn a_measure_shows_its_value_before_and_after() {
    let (vc, text) = failure(
        "def f(n: BigInt, xs: List[Int]): BigInt = {
           require(n == 2)
           decreases(n, xs)
           if (xs == Nil[Int]()) f(n, 1 :: xs) else n
         }",
    );
    assert_eq!(vc["explanation"]["measure"], json!({ "before": "(2, 1)", "after": "(2, 2)" }));
    assert_has(&text, &["the measure is (2, 1) before this call and (2, 2) after"]);
    let (vc, _) = failure(
        "def f(): Unit = {
           var i = BigInt(3)
           (while (i == 3) { decreases(i); i = 3 }).invariant(i == 3)
         }",
    );
    assert_eq!(vc["explanation"]["measure"], json!({ "before": "3", "after": "3" }));
}

#[test]
fn an_overflow_shows_the_exact_result() {
    let (vc, _) = failure("def f(n: Int): Int = { require(n == 65536); n * n }");
    assert_eq!(vc["explanation"]["exact_result"], "4294967296");
}

#[test]
fn an_unknown_shows_its_goal_its_facts_and_what_to_try() {
    let (vc, text) = failure(
        "def total(n: BigInt): BigInt = { decreases(if (n > 0) n else BigInt(0)); if (n <= 0) BigInt(0) else total(n - 1) + 2 }
         def next(m: BigInt): BigInt = { m + 1 }.ensuring(r => r > m)
         def need(k: BigInt): Unit = require(total(k) >= 0)
         def f(a: BigInt, o: Option[BigInt]): Unit = {
           require(a > 0)
           val b = next(a + 1)
           o match { case Some(c) if c > b => need(c - b); case _ => () }
         }",
    );
    let explanation = &vc["explanation"];
    assert_eq!(explanation["goal"], "total(c - b) >= 0");
    let facts = ["a > 0", "val b = next(a + 1)", "next(a + 1) > (a + 1)  // from next", "o matches Some(c) if c > b"];
    assert_eq!(explanation["facts"], json!(facts));
    assert_has(&text, &["while unfolding `A.total`", "prove a lemma about `A.total`", "raise --resource-limit"]);
}

#[test]
fn only_the_check_of_the_library_makes_its_argument_a_fact() {
    let facts = |definition: &str| {
        let (vc, _) = failure(&format!(
            "{definition}
             def total(n: BigInt): BigInt = {{ decreases(if (n > 0) n else BigInt(0)); if (n <= 0) BigInt(0) else total(n - 1) + 2 }}
             def f(a: BigInt): Unit = {{ check(a + 1 > a); assert(total(a) >= 0) }}"
        ));
        vc["explanation"]["facts"].clone()
    };
    assert_eq!(facts(""), json!(["a + 1 > a"]));
    assert_eq!(facts("def check(claim: Boolean): Boolean = true"), json!(["check(a + 1 > a)"]));
}

#[test]
fn a_missing_measure_names_the_calls() {
    let (_, text) = failure("def f(n: BigInt): BigInt = if (n <= 1) n else if (n % 2 == 0) f(n / 2) else f(3 * n + 1)");
    assert_has(&text, &["measure missing", "smaller at `f(n / 2)` and at `f(3 * n + 1)`"]);
}
