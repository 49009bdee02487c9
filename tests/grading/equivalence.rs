//! `--equivchk` puts each candidate of one small program into its class, and refuses a faulty set-up.

use serde_json::{Value, json};

use crate::scratch::ScratchFolder;

const PROGRAM: &str = "import stainless.collection._
import stainless.lang._
object M {
  def has(l: List[Int], x: Int): Boolean = l.nonEmpty && (l.head == x || has(l.tail, x))
  def unique(l: List[Int]): List[Int] = if (l.isEmpty) l else if (has(l.tail, l.head)) unique(l.tail) else l.head :: unique(l.tail)
  def sign(x: BigInt): BigInt = x
  def norm(x: BigInt, result: BigInt): Boolean = result > 0
  def adder(x: BigInt): BigInt => BigInt = y => x + y
  def count(n: BigInt): BigInt = if (n <= 0) BigInt(0) else 1 + count(n - 1)
  def clear(a: Array[Int], b: Array[Int]): Unit = { require(a.length > 0 && b.length > 0); a(0) = 0 }
  def large: List[BigInt] = List(BigInt(1777))
}
object C {
  def local(l: List[Int]): List[Int] = {
    def in(x: Int, l: List[Int]): Boolean = l match { case Cons(h, t) => in(x, t) || h == x; case _ => false }
    l match { case Cons(h, t) => if (in(h, t)) local(t) else h :: local(t); case _ => Nil() }
  }
  def lazyOne(l: List[Int]): List[Int] = l
  def crashes(l: List[Int]): List[Int] = l.tail
  def other(l: List[BigInt]): List[BigInt] = l
  def twice(x: BigInt): BigInt = 2 * x
  def boasts(x: BigInt): BigInt = { if (x * 7 == 604938271) BigInt(0) else x }.ensuring(_ == x)
  def flipped(x: BigInt): BigInt => BigInt = y => y + x
  def minus(x: BigInt): BigInt => BigInt = y => x - y
  def clearOther(a: Array[Int], b: Array[Int]): Unit = { require(a.length > 0 && b.length > 0); b(0) = 0 }
  def rare(n: BigInt): BigInt = if (M.count(n) == 1777) BigInt(0) else M.count(n)
}";

fn classes(words: &[&str]) -> (Option<i32>, Value) {
    classes_in(PROGRAM, words)
}

fn classes_in(program: &str, words: &[&str]) -> (Option<i32>, Value) {
    let folder = ScratchFolder::with(&[("P.scala", program)]);
    let output =
        folder.run(&[&["P.scala", "--equivchk=true", "--equivchk-output=out.json", "--format=json"], words].concat());
    assert!(output.status.code() == Some(2) || output.stdout == folder.read("out.json").as_bytes());
    (output.status.code(), serde_json::from_slice(&output.stdout).unwrap())
}

#[test]
fn candidates_fall_into_their_classes() {
    let (status, found) = classes(&["--models=M.unique", "--comparefuns=local,lazyOne,crashes,other"]);
    assert_eq!(status, Some(1));
    assert_eq!(found["equivalent"], json!([{ "model": "M.unique", "functions": ["C.local"] }]));
    assert_eq!(found["unequivalent"][0]["function"], "C.lazyOne");
    assert_eq!(found["unsafe"][0]["condition"]["counterexample"], json!({ "l": "Nil()" }));
    assert_eq!(found["wrong"], json!(["C.other"]));
}

#[test]
fn a_norm_hides_a_difference() {
    assert_eq!(classes(&["--models=sign", "--comparefuns=twice", "--norm=norm"]).0, Some(0));
    assert_eq!(classes(&["--models=sign", "--comparefuns=twice"]).1["unequivalent"][0]["function"], "C.twice");
}

#[test]
fn returned_functions_are_compared_by_their_results() {
    let found = classes(&["--models=adder", "--comparefuns=flipped,minus"]).1;
    assert_eq!(found["equivalent"][0]["functions"], json!(["C.flipped"]));
    assert_eq!(found["unequivalent"][0]["function"], "C.minus");
}

#[test]
fn what_is_written_to_each_argument_is_compared() {
    let found = classes(&["--models=clear", "--comparefuns=clearOther"]).1;
    let expected = found["unequivalent"][0]["expected"].as_str().unwrap_or_else(|| panic!("{found}"));
    assert!(expected.starts_with("() with "), "{expected}");
}

/// No test finds the one input that tells these apart.
const WRITERS: &str = "case class Cell(var n: BigInt)
case class Checked(n: BigInt) { val inverse: BigInt = 1 / (n - 987654) }
object Table { val size: BigInt = { assert(false); 1 }; def id(x: BigInt): BigInt = x }
object M {
  def model(a: Cell, b: Cell): Unit = if (a.n == b.n && a.n * 7 == 604938271) b.n = 0 else if (a.n == b.n) b.n = a.n
  def same(a: Cell, b: Cell): Unit = { val old = a.n; a.n = 1; if (old == b.n && old * 7 == 604938271) b.n = 0; a.n = old }
  def other(a: Cell, b: Cell): Unit = if (a.n == b.n && a.n * 7 == 604938271) a.n = 0
  def pure(a: Cell, b: Cell): (Unit, Cell) = ((), Cell(if (a.n == b.n && a.n * 7 == 604938271) BigInt(0) else b.n))
  def id(x: BigInt): BigInt = x
  def builds(x: BigInt): BigInt = Checked(x).n
  def uses(x: BigInt): BigInt = if (x * 7 == 604938271) Table.id(x) else x
  def avoids(x: BigInt): BigInt = Cell(x).n
}";

#[test]
fn a_proof_compares_which_argument_is_written() {
    let found = classes_in(WRITERS, &["--models=model", "--comparefuns=same,other,pure"]).1;
    assert_eq!(found["equivalent"], json!([{ "model": "M.model", "functions": ["M.same"] }]));
    assert_eq!(found["unequivalent"][0]["function"], "M.other");
    assert_eq!(found["wrong"], json!(["M.pure"]));
}

#[test]
fn a_candidate_stands_on_the_initialisers_that_it_runs() {
    let found = classes_in(WRITERS, &["--models=M.id", "--comparefuns=builds,uses,avoids"]).1;
    assert_eq!(found["equivalent"], json!([{ "model": "M.id", "functions": ["M.avoids"] }]));
    assert_eq!([&found["unsafe"][0]["function"], &found["unsafe"][1]["function"]], ["M.builds", "M.uses"]);
}

#[test]
fn a_candidate_stands_on_the_methods_that_the_jvm_calls_unasked() {
    let program = "case class Loud(n: BigInt) { override def toString: String = { assert(n != 987654); \"loud\" } }
        case class Quiet(n: BigInt) { override def toString: String = \"quiet\" }
        def id(x: BigInt): BigInt = x
        def loud(x: BigInt): BigInt = { val text = \"\" + (Loud(x), 1); x }
        def quiet(x: BigInt): BigInt = { val text = \"\" + (Quiet(x), 1); x }";
    let found = classes_in(program, &["--models=id", "--comparefuns=loud,quiet"]).1;
    assert_eq!(found["equivalent"], json!([{ "model": "id", "functions": ["quiet"] }]));
    assert_eq!(found["unsafe"][0]["function"], "loud");
}

#[test]
fn a_candidate_is_not_proved_from_its_own_assumptions() {
    let program = "import stainless.annotation._
        @extern def lemma(x: BigInt): Unit = ().ensuring(_ => x * 7 != 604938271)
        @extern def note(x: BigInt): Unit = ()
        def id(x: BigInt): BigInt = { note(x); x }
        def honest(x: BigInt): BigInt = { note(x); x + 0 }
        def cheat(x: BigInt): BigInt = { lemma(x); if (x * 7 == 604938271) BigInt(0) else x }";
    let found = classes_in(program, &["--models=id", "--comparefuns=honest,cheat"]).1;
    assert_eq!(found["equivalent"], json!([{ "model": "id", "functions": ["honest"] }]));
    assert_eq!(found["unknownEquivalence"][0]["function"], "cheat");
}

#[test]
fn listed_inputs_are_tried() {
    let found = classes(&["--models=count", "--comparefuns=rare", "--equivchk-tests=large"]).1;
    assert_eq!(found["unequivalent"][0]["input"], json!({ "n": "BigInt(1777)" }));
}

#[test]
fn a_class_does_not_list_inputs_just_by_being_named_list() {
    let program = "case class List[T](first: T, second: T)
        def inputs: List[BigInt] = List(BigInt(1), BigInt(2))
        def model(x: BigInt): BigInt = x
        def candidate(x: BigInt): BigInt = x + 0";
    let words = ["P.scala", "--equivchk", "--models=model", "--comparefuns=candidate", "--equivchk-tests=inputs"];
    let output = ScratchFolder::with(&[("P.scala", program)]).run(&words);
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(said.contains("`inputs` must take nothing, and give a List"), "{said}");
}

#[test]
fn a_faulty_set_up_is_refused() {
    for words in [
        &["--models=sign"][..],
        &["--models=sign", "--comparefuns=sign"],
        &["--models=sign,unique", "--comparefuns=twice"],
        &["--models=sign", "--comparefuns=absent"],
        &["--models=sign", "--comparefuns=twice", "--norm=has"],
        &["--models=unique", "--comparefuns=local", "--equivchk-tests=large"],
    ] {
        assert_eq!(classes(words).0, Some(2), "{words:?}");
    }
}

#[test]
fn no_option_lets_a_false_contract_prove_an_equivalence() {
    let (status, found) = classes(&["--models=M.sign", "--comparefuns=boasts", "--infer-measures=only"]);
    assert_eq!((status, &found["unsafe"][0]["function"]), (Some(1), &json!("C.boasts")));
}
