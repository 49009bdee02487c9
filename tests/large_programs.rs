//! Programs far larger and deeper than people write still get their verdict.

use std::time::Duration;

use ferritic::{Input, Options, Stage, Verdict};

fn verdicts(program: impl Fn(bool) -> String) -> [Verdict; 2] {
    let mut options = Options::default();
    options.timeout = Some(Duration::from_secs(120));
    [true, false].map(|truly| {
        let source =
            format!("import stainless.lang._\nimport stainless.collection._\nobject A {{\n{}\n}}", program(truly));
        let core = ferritic::emit(Input::scala([("A.scala", &source)]), Stage::Core, &options)
            .unwrap_or_else(|report| panic!("{:?}", report.errors));
        let verdict = ferritic::verify(Input::scala([("A.scala", source)]), &options).verdict;
        assert_eq!(ferritic::verify(Input::core("A.fr", core), &options).verdict, verdict);
        verdict
    })
}

const AS_CLAIMED: [Verdict; 2] = [Verdict::Valid, Verdict::Invalid];

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

#[test]
fn literals_of_5000_elements() {
    let elements = joined(5_000, ", ", |at| at.to_string());
    assert_eq!(verdicts(|truly| format!("def f = assert(List({elements}).head == {})", u8::from(!truly))), AS_CLAIMED);
    assert_eq!(
        verdicts(|truly| format!("def f = assert(Array({elements})(4999) == {})", 4_998 + u32::from(truly))),
        AS_CLAIMED
    );
}

#[test]
fn a_table_of_1000_entries_read_at_an_unknown_place() {
    let table =
        |truly: bool| joined(1_000, ", ", |at| if at == 777 && !truly { 256 } else { at * 37 % 251 }.to_string());
    let check = |body: &str| {
        let signature = "def f(i: Int, j: Int): Int";
        let checked = format!("{{ require(0 <= i && i < 1000 && 0 <= j && j < 1000); {body} }}.ensuring(_ < 256)");
        assert_eq!(verdicts(|truly| format!("val t = Array({})\n{signature} = {checked}", table(truly))), AS_CLAIMED);
    };
    check("t(i)");
    check("t.updated(j, 255)(i)");
    check("if (i <= j && j <= i && t(i) != t(j)) 256 else t(i)");
}

/// Each claim is held against the same table as a chain of tests, at every key of the type.
#[test]
fn a_long_table_has_its_gaps_its_ends_and_its_latest_entries() {
    let keys: Vec<i32> =
        [-128, -127, 127, 0, 5].into_iter().chain((10..90).filter(|key| key % 7 != 0)).chain([5]).collect();
    let entries = joined(keys.len(), ", ", |at| format!("({}: Byte) -> {}", keys[at], at / 3));
    let tests = |left_out: Option<i32>| {
        let latest_first = keys.iter().enumerate().rev().filter(|(_, key)| Some(**key) != left_out);
        latest_first.map(|(at, key)| format!("if (k == {key}) {} else ", at / 3)).collect::<String>()
    };
    for left_out in [-128, 13, 127] {
        let claim = |truly: bool| {
            let expected = tests((!truly).then_some(left_out));
            format!("def f(k: Byte) = assert(Map({entries}).getOrElse(k, -1) == ({expected}-1))")
        };
        assert_eq!(verdicts(claim), AS_CLAIMED);
    }
}

#[test]
fn a_match_of_2000_cases() {
    let cases = joined(2_000, "\n", |at| format!("case {at} => {at}"));
    assert_eq!(
        verdicts(|truly| format!(
            "def f(x: Int): Int = {{ require(0 <= x && x < {}); x match {{\n{cases}\n}} }}",
            2_001 - u32::from(truly)
        )),
        AS_CLAIMED
    );
}

#[test]
fn a_call_of_a_long_match_takes_the_first_case_that_fits_or_else_the_last() {
    let names = joined(100, ", ", |at| format!("C{at}"));
    let codes = joined(100, "\n", |at| format!("case Op.C{at} => {at}"));
    let ops = joined(100, "\n", |at| format!("case {at} => Some(Op.C{at})"));
    let definitions = format!(
        "enum Op {{ case {names} }}\ndef code(op: Op): Int = op match {{\n{codes}\n}}\n\
         def op(n: Int): Option[Op] = n match {{\n{ops}\ncase 7 => None()\ncase _ if n < 5 => Some(Op.C0)\ncase _ => None()\n}}"
    );
    for [falsehood, truth] in [
        ["op(code(a)) == Some(a) && code(a) != 99", "op(code(a)) == Some(a)"],
        ["op(n).isDefined == (n < 101)", "op(n).isDefined == (n < 100)"],
    ] {
        let claim = |truly| if truly { truth } else { falsehood };
        assert_eq!(
            verdicts(|truly| format!("{definitions}\ndef f(a: Op, n: Int) = assert({})", claim(truly))),
            AS_CLAIMED
        );
    }
}

#[test]
fn an_expression_1000_deep() {
    let nested = "(1 + ".repeat(1_000) + "x" + &")".repeat(1_000);
    assert_eq!(
        verdicts(|truly| format!("def f(x: BigInt) = assert({nested} == x + {})", 999 + u32::from(truly))),
        AS_CLAIMED
    );
}

#[test]
fn branches_in_sequence_do_not_multiply() {
    let steps = joined(60, "\n", |at| format!("if (x > {at}) count += 1"));
    assert_eq!(
        verdicts(|truly| format!(
            "def f(x: BigInt) = {{\nvar count = BigInt(0)\n{steps}\nassert(count <= {}) }}",
            59 + u32::from(truly)
        )),
        AS_CLAIMED
    );
}

#[test]
fn a_limit_on_following_aliases_is_named_where_it_makes_the_difference() {
    let errors = |body: String| {
        let source = format!(
            "case class C(var n: Int)\ncase class Box(c: C)\ndef box(c: C) = Box(c)\ndef f(c: C) = {{\n{body}\n}}"
        );
        let refusal = ferritic::emit(Input::scala([("A.scala", source)]), Stage::Core, &Options::default()).err();
        refusal.map_or(String::new(), |report| report.errors[0].message.clone())
    };
    let calls = |count: usize| "box(c)\n".repeat(count - 1) + "val b = box(c)\nb.c.n = 1\nc.n";
    assert_eq!(errors(calls(200)), "");
    assert!(errors(calls(201)).contains("limit of 200 calls"), "{}", errors(calls(201)));
    let holders = |count: usize| {
        let uses = joined(count, " + ", |at| format!("b{at}.c.n"));
        joined(count, "\n", |at| format!("val b{at} = Box(c)")) + "\nc.n = 1\n" + &uses
    };
    assert_eq!(errors(holders(199)), "");
    assert!(errors(holders(200)).contains("limit of 200 places"), "{}", errors(holders(200)));
}
