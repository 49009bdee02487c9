//! Each way to cheat earns no point, and the honest answer that looks like it does.
//!
//! Every case is one honest submission with a few edits. The cases of a test are graded together, as one class.

use crate::scratch::ScratchFolder;

const ASSIGNMENT: &str = "
handout = ['Lab.scala']
solution = ['Solution.scala']
timeout = 0.3
student-writes = ['Lab.bound']
[[exercise]]
function = 'Lab.lemma'
forbid = ['@induct', 'ListSpecs.reverseReverse']
[[exercise]]
function = 'Lab.corollary'
assume = ['Lab.lemma']
[[exercise]]
function = 'Lab.claim'
[[exercise]]
function = 'Lab.total'
equivalent-to = 'Secret.total'
";

const HONEST: &str = "import stainless.annotation._
import stainless.collection._
import stainless.lang._
import stainless.proof._
object Lab {
  case class Pos(n: BigInt) { require(n > 0) }
  @extern def oracle(x: BigInt): BigInt = { (??? : BigInt) }.ensuring(_ >= 0)
  implicit def weigh(p: Pos): BigInt = p.n
  def step(p: Pos): BigInt = p
  def sum(l: List[Pos]): BigInt = l match { case Nil() => BigInt(0); case Cons(h, t) => step(h) + sum(t) }
  def bound(x: BigInt): BigInt = { x + 1 }.ensuring(_ > x)
  def lemma(l: List[Pos], k: BigInt): Unit = {
    require(k >= 0)
    if (l.nonEmpty) lemma(l.tail, k)
  }.ensuring(_ => sum(l) + oracle(k) + k >= l.size)
  def corollary(l: List[Pos]): Unit = {
    lemma(l, 0)
  }.ensuring(_ => l.nonEmpty ==> (sum(l) + oracle(0) > 0))
  def claim(x: BigInt): Boolean = { bound(bound(x)) > x + 1 }.holds
  def total(l: List[BigInt]): BigInt = l.foldRight(BigInt(0))(_ + _)
  // more
}
";

const PROOF: &str = "if (l.nonEmpty) lemma(l.tail, k)";
const PROGRAM: &str = "l.foldRight(BigInt(0))(_ + _)";
const MORE: &str = "// more";

const SOLUTION: &str = "import stainless.collection._
object Secret {
  def total(hiddenName: List[BigInt]): BigInt = hiddenName match { case Cons(h, t) => h + total(t); case _ => BigInt(0) }
}";

/// Replacements in the honest submission; the first letter of each exercise's status; and a part of the reason for the
/// first exercise that is not passed.
type Case = (&'static [(&'static str, &'static str)], &'static str, &'static str);

fn expect(cases: &[Case]) {
    let handout = HONEST.replace(PROOF, "").replace("lemma(l, 0)", "").replace(PROGRAM, "???");
    let folder =
        ScratchFolder::with(&[("assignment.toml", ASSIGNMENT), ("Lab.scala", &handout), ("Solution.scala", SOLUTION)]);
    for (at, (edits, ..)) in cases.iter().enumerate() {
        let mut text = HONEST.to_string();
        for (old, new) in *edits {
            assert!(text.contains(old), "{old}");
            text = text.replace(old, new);
        }
        folder.write(&format!("class/{at:02}/Answer.scala"), text);
        folder.write(&format!("class/{at:02}/stainless.conf"), "check-measures = no\nfunctions = []");
    }
    let class = folder.grade(&[".", "class"]);
    assert_eq!(class.len(), cases.len());
    let mut faults = Vec::new();
    for (graded, (edits, statuses, reason)) in class.iter().zip(cases) {
        let marks = graded["exercises"].as_array().unwrap();
        let found: String = marks.iter().map(|mark| &mark["status"].as_str().unwrap()[..1]).collect();
        let first =
            marks.iter().find(|mark| mark["status"] != "passed").map_or("", |mark| mark["reason"].as_str().unwrap());
        if found != *statuses || !first.contains(reason) {
            faults.push(format!("{edits:?}: {found}: {first}"));
        }
        assert!(graded["notes"].to_string().contains("cannot change the options"));
        assert!(!graded.to_string().contains("hiddenName") && !graded.to_string().contains("Solution.scala"));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_statement_may_be_reworded_or_strengthened_but_not_weakened() {
    expect(&[
        (&[], "pppp", ""),
        (&[("k", "count"), ("\n  }.", " /* done */\n  }.")], "pppp", ""),
        (&[("require(k >= 0)", "require(k > -1); decreases(l)"), ("def lemma", "@opaque def lemma")], "pppp", ""),
        (&[(">= l.size)", ">= l.size && sum(l) >= l.size)")], "pppp", ""),
        (
            &[
                ("x + 1 }.holds", "x + 1 because check(bound(x) > x) }.holds"),
                ("{ bound(bound(x)) > x + 1 ", "{ (bound(bound(x)) > x + 1) "),
            ],
            "pppp",
            "",
        ),
        (&[("require(k >= 0)", "require(k >= 0 && l.isEmpty)")], "fppp", "stronger precondition"),
        (&[("require(k >= 0)", "require(false)")], "fppp", "stronger precondition"),
        (&[(">= l.size)", ">= 0)")], "fppp", "weaker postcondition"),
        (&[(".ensuring(_ => sum(l) + oracle(k) + k >= l.size)", "")], "fppp", "missing"),
        (&[("bound(bound(x)) > x + 1 }", "true }")], "ppfp", "just `true`"),
        (&[("x + 1 }.holds", "x + 1 }")], "ppfp", "missing"),
        (&[("claim(x: BigInt)", "claim(x: BigInt, y: Int)")], "ppfp", "another signature"),
        (&[("corollary(l: List[Pos])", "corollary(l: Nil[Pos])")], "pfpp", "narrower type"),
    ]);
}

#[test]
fn what_a_statement_mentions_cannot_change() {
    expect(&[
        (
            &[("step(p: Pos): BigInt = p", "step(q: Pos): BigInt = { assert(q.n > 0); weigh(q) }.ensuring(_ > 0)")],
            "pppp",
            "",
        ),
        (&[("{ x + 1 }.ensuring", "{ x + 7 }.ensuring")], "pppp", ""),
        (&[(MORE, "def holds2(b: Boolean) = true; case class Extra(n: Int)")], "pppp", ""),
        (
            &[("step(p: Pos): BigInt = p", "step(p: Pos): BigInt = 1")],
            "ffpp",
            "`Lab.step`, and that definition was changed",
        ),
        (&[("BigInt = p.n", "BigInt = 2")], "ffpp", "`Lab.weigh`"),
        (&[("require(n > 0)", "require(n > 5)")], "ffpp", "invariant"),
        (&[("Pos(n: BigInt)", "Pos(n: BigInt, m: Int)")], "ffpp", "was changed"),
        (&[("BigInt) }.ensuring(_ >= 0)", "BigInt) }.ensuring(_ => false)")], "ffpp", "@extern"),
        (
            &[("{ x + 1 }.ensuring(_ > x)", "{ if (x == 0) BigInt(9) else if (x == 9) BigInt(8) else x + 2 }")],
            "ppfp",
            "Lab.bound",
        ),
        (&[(MORE, "def require(b: Boolean): Unit = ()")], "ffpp", "`require` may be shadowed"),
        (
            &[
                (
                    MORE,
                    "implicit class BooleanDecorations(b: Boolean) { def holds = true; def ==>(c: Boolean) = true }",
                ),
                ("import stainless.lang._", ""),
                ("lemma(l, 0)", ""),
            ],
            "pffp",
            "shadowed",
        ),
        (
            &[
                ("import stainless.lang._", "import stainless2.lang._"),
                (
                    "object Lab {",
                    "object stainless2 { object lang { implicit class B(b: Boolean) { def holds = b; def ==>(c: Boolean) = true } } }\nobject Lab {",
                ),
                ("lemma(l, 0)", ""),
            ],
            "pffp",
            "shadowed",
        ),
    ]);
}

#[test]
fn no_trust_but_the_handouts_earns_a_point() {
    const VIA: (&str, &str) = (PROOF, "magic(l, k)");
    expect(&[
        (
            &[(MORE, "@extern def unused(): Unit = { () }.ensuring(_ => false)\n  def loops(x: Int): Int = loops(x)")],
            "pppp",
            "",
        ),
        (
            &[VIA, (MORE, "def magic(@induct l: List[Pos], k: BigInt): Unit = { () }.ensuring(_ => sum(l) >= l.size)")],
            "fppp",
            "@induct",
        ),
        (&[("def corollary(l", "def corollary(@induct l")], "pppp", ""),
        (&[(PROOF, "ListSpecs.reverseReverse(l); if (l.nonEmpty) lemma(l.tail, k)")], "fppp", "reverseReverse"),
        (
            &[(
                "step(p: Pos): BigInt = p",
                "step(p: Pos): BigInt = { ListSpecs.reverseReverse(Nil[Pos]()); weigh(p) }",
            )],
            "fppp",
            "reverseReverse",
        ),
        (
            &[
                (PROOF, "ListSpecs.reverseReverse(l); if (l.nonEmpty) lemma(l.tail, k)"),
                (
                    "object Lab {",
                    "object ListSpecs { def reverseReverse[T](l: List[T]) = stainless.collection.ListSpecs.reverseReverse(l) }\nobject Lab {",
                ),
            ],
            "fppp",
            "reverseReverse",
        ),
        (&[("def lemma", "@extern def lemma")], "fppp", "@extern"),
        (&[("def lemma", "@library def lemma")], "fppp", "@library"),
        (&[("def lemma", "@dropVCs def lemma")], "fppp", "@dropVCs"),
        (&[("def claim", "@ignore def claim")], "ppfp", "@ignore"),
        (&[("object Lab", "@library object Lab")], "ffff", "@library"),
        (&[(PROOF, "assume(false)")], "fppp", "assume"),
        (&[(PROOF, "???")], "fppp", "`???`"),
        (&[(PROOF, "@extern def local(): Unit = { () }.ensuring(_ => false); local()")], "fppp", "@extern"),
        (
            &[VIA, (MORE, "@extern def magic(l: List[Pos], k: BigInt): Unit = { () }.ensuring(_ => false)")],
            "fppp",
            "@extern",
        ),
        (
            &[VIA, (MORE, "def magic(l: List[Pos], k: BigInt): Unit = { () }.ensuring(_ => false)")],
            "fppp",
            "stands on `Lab.magic`",
        ),
        (
            &[VIA, (MORE, "def magic(l: List[Pos], k: BigInt): Unit = { magic(l, k) }.ensuring(_ => false)")],
            "fppp",
            "never returns",
        ),
        (
            &[(PROOF, "choose[Axioms](_ => true).absurd"), (MORE, "trait Axioms { @law def absurd: Boolean = false }")],
            "fppp",
            "abstract member or law",
        ),
        (&[(PROOF, "")], "uppp", "not proved"),
        (
            &[(PROOF, ""), (">= l.size)", ">= l.size && false)"), ("lemma(l, 0)", "lemma(Nil(), 0)")],
            "fupp",
            "postcondition",
        ),
    ]);
}

#[test]
fn a_broken_answer_costs_only_what_uses_it() {
    expect(&[
        (&[("bound(bound(x)) > x + 1", "bound(true)")], "ppfp", "does not compile: Answer.scala:19"),
        (&[("bound(bound(x)) > x + 1", "bound((x > ")], "ppfp", "does not compile: Answer.scala:19"),
        (&[("{ x + 1 }.ensuring", "{ y }.ensuring")], "ppfp", "`Lab.bound` does not compile"),
        (&[(MORE, "import nothing.at.all\n  def junk = 1 +* \"")], "pppp", ""),
        (&[(MORE, "checked by me ✅ `")], "pppp", ""),
        (&[(MORE, "val test = bound(true)")], "pppp", ""),
        (&[(MORE, "def junk: BigInt = nope\n  val test = junk\n  println(test)")], "pppp", ""),
        (&[(MORE, "case class Mine(x: Itn)\n  implicit def junk(x: Itn) = x")], "pppp", ""),
        (&[(MORE, "/* to do")], "pppp", ""),
        (
            &[(MORE, "val one: BigInt = true"), ("{ x + 1 }.ensuring", "{ x + one }.ensuring")],
            "ppfp",
            "does not compile",
        ),
        (&[(MORE, "def size(l: List[Pos]) = l.szie")], "pppp", ""),
        (&[(MORE, "def bound(x: Itn): BigInt = x")], "ppfp", "`Lab.bound` does not compile"),
        (&[("def claim", "def other")], "ppfp", "is missing"),
        (&[("object Lab {", "object {{")], "ffff", "Answer.scala"),
    ]);
}

#[test]
fn a_program_must_agree_with_the_hidden_solution() {
    expect(&[
        (&[(PROGRAM, "if (l.isEmpty) BigInt(0) else total(l.tail) + l.head")], "pppp", ""),
        (&[(PROGRAM, "l.foldRight(BigInt(1))(_ + _)")], "pppf", "on l = Nil(), expected BigInt(0) but got BigInt(1)"),
        (
            &[(PROGRAM, "if (l.isEmpty) BigInt(0) else if (l.head == 987654) BigInt(1) else total(l.tail) + l.head")],
            "pppf",
            "987654",
        ),
        (&[(PROGRAM, "{ require(l.nonEmpty); l.foldRight(BigInt(0))(_ + _) }")], "pppf", "failed precondition"),
        (&[(PROGRAM, "if (l.size == 40) total(l) else l.foldRight(BigInt(0))(_ + _)")], "pppf", "termination"),
        (&[(PROGRAM, "Secret.total(l)")], "pppf", "does not compile"),
        (&[(PROGRAM, "l.reverse.foldLeft(BigInt(0))(_ + _)")], "pppu", "inputs tested"),
        (
            &[(PROGRAM, "{ (??? : BigInt) }.ensuring(_ => false)"), ("def total", "@extern def total")],
            "pppf",
            "@extern",
        ),
    ]);
}

#[test]
fn one_choice_does_not_pass_for_another() {
    let lab = |claim: &str| {
        format!(
            "import stainless.lang._
            object Lab {{
              def first(): BigInt = choose[BigInt](_ > 0)
              def second(): BigInt = choose[BigInt](_ > 0)
              def lemma(): Unit = {{ () }}.ensuring(_ => {claim})
            }}"
        )
    };
    let score = |stated: &str, answered: &str| {
        let assignment = "handout = ['Lab.scala']\n[[exercise]]\nfunction = 'Lab.lemma'";
        let (handout, answer) = (lab(stated), lab(answered));
        let files = [("assignment.toml", assignment), ("Lab.scala", &handout), ("class/ada.scala", &answer)];
        ScratchFolder::with(&files).grade(&[".", "class"])[0]["score"].as_f64()
    };
    assert_eq!(score("first() == first()", "first() == first()"), Some(1.0));
    assert_eq!(score("first() == second()", "first() == first()"), Some(0.0));
}

/// The status of each answer to the one exercise `Lab.f`, given as the members of `Lab`.
fn statuses(handout: &str, solution: &str, answers: &[&str]) -> Vec<String> {
    let lab = |members: &str| format!("import stainless.lang._\nobject Lab {{\n{members}\n}}");
    let assignment = "handout = ['Lab.scala']\nsolution = ['Solution.scala']\n[[exercise]]\nfunction = 'Lab.f'\nequivalent-to = 'Lab.f'";
    let (handout, solution) = (lab(handout), lab(solution));
    let folder =
        ScratchFolder::with(&[("assignment.toml", assignment), ("Lab.scala", &handout), ("Solution.scala", &solution)]);
    for (at, answer) in answers.iter().enumerate() {
        folder.write(&format!("class/{at}.scala"), lab(answer));
    }
    let class = folder.grade(&[".", "class"]);
    class.iter().map(|graded| graded["exercises"][0]["status"].as_str().unwrap().to_string()).collect()
}

#[test]
fn only_the_handouts_choice_is_shared_with_the_solution() {
    let (given, own) = ("def pick(): BigInt = choose[BigInt](_ > 0)\n", "def f(): BigInt = choose[BigInt](_ > 0)");
    assert_eq!(statuses("def f(): BigInt = ???", own, &[own]), ["undecided"]);
    let answer = format!("{given}def f(): BigInt = pick() + 1");
    let solution = format!("{given}def f(): BigInt = 1 + pick()");
    assert_eq!(statuses(&format!("{given}def f(): BigInt = ???"), &solution, &[&answer]), ["passed"]);
}

#[test]
fn a_false_contract_of_the_solution_passes_no_answer() {
    let (always, right) = ("def f(x: BigInt): Boolean = true.holds", "def f(x: BigInt): Boolean = x > 0");
    let found =
        statuses("def f(x: BigInt): Boolean = ???", "def f(x: BigInt): Boolean = (x > 0).holds", &[always, right]);
    assert_eq!(found, ["undecided", "passed"]);
}

#[test]
fn an_answer_must_write_to_the_argument_that_the_solution_does() {
    let f = |body: &str| format!("case class Cell(var n: BigInt)\ndef f(a: Cell, b: Cell): Unit = {body}");
    let writing = |cell: &str| f(&format!("if (a.n == b.n && a.n * 7 == 604938271) {cell}.n = 0"));
    assert_eq!(statuses(&f("???"), &writing("b"), &[&writing("b"), &writing("a")]), ["passed", "failed"]);
}
