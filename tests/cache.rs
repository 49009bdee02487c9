//! The cache changes how long a run takes, and nothing else.

use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;
use ferritic::{Input, Options, Report, Status, Verdict};

/// Each `«a¦b»` is a choice, and the first alternatives together verify.
const TEMPLATE: &str = "
import stainless.annotation._
import stainless.collection._
import stainless.lang._

case class Stock(count: BigInt) { require(count >= «1¦0¦2») }

object Shop {
  «¦@opaque¦@extern» def fee(x: BigInt): BigInt = { x + «1¦0¦2» }.ensuring(_ «>¦>=» x)

  @extern def low: BigInt = ???
  @extern def high: BigInt = ???
  def same: Boolean = { low == «low¦high» }.holds

  def price(x: BigInt): BigInt = { require(x «>¦>=¦!=» 0); fee(fee(x)) }.ensuring(_ >= x + «2¦1¦3»)

  def share(stock: Stock): BigInt = 100 / stock.count

  def small(x: «Int¦Long»): Boolean = { x.toLong <= Int.MaxValue }.holds

  def total(xs: List[BigInt]): BigInt = xs match {
    case Nil() => «0¦1»
    case Cons(x, rest) => fee(«0¦x¦1») + total(rest)
  }

  def counts(xs: List[BigInt]): Boolean = { total(xs) «>=¦==» xs.size }.holds
}
";

fn program(mut choose: impl FnMut(usize, usize) -> usize) -> String {
    let parts = TEMPLATE.split(['«', '»']).enumerate().map(|(at, part)| {
        let alternatives: Vec<&str> = part.split('¦').collect();
        alternatives[if at % 2 == 0 { 0 } else { choose(at / 2, alternatives.len()) }]
    });
    parts.collect()
}

fn original() -> String {
    program(|_, _| 0)
}

fn verify(source: &str, cache: Option<&Path>) -> Report {
    let mut options = Options::default();
    (options.timeout, options.resource_limit, options.cache) = (None, Some(1_000_000), cache.map(Into::into));
    ferritic::verify(Input::scala([("Shop.scala", source)]), &options)
}

fn outcomes(report: &Report) -> Vec<(&str, &str, Status)> {
    report.vcs.iter().map(|vc| (&*vc.function, vc.kind, vc.status)).collect()
}

fn asked(report: &Report) -> Vec<&str> {
    let functions = report.vcs.iter().filter(|vc| !vc.cached).map(|vc| &*vc.function);
    functions.collect::<BTreeSet<_>>().into_iter().collect()
}

fn warm_cache() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let report = verify(&original(), Some(folder.path()));
    assert_eq!(report.verdict, Verdict::Valid, "{}", report.to_text(false));
    folder
}

#[test]
fn random_edits_give_the_verdicts_of_a_fresh_run() {
    let (folder, mut random, mut seen) = (warm_cache(), Rng::with_seed(6), (0, 0));
    for _ in 0..60 {
        let source = program(|_, count| if random.u8(..3) == 0 { random.usize(..count) } else { 0 });
        let (cached, fresh) = (verify(&source, Some(folder.path())), verify(&source, None));
        assert_eq!(outcomes(&cached), outcomes(&fresh), "{source}");
        assert_eq!(cached.inductions.len(), fresh.inductions.len(), "{source}");
        seen.0 += cached.vcs.iter().filter(|vc| vc.cached).count();
        seen.1 += cached.vcs.iter().filter(|vc| vc.status == Status::Invalid).count();
    }
    assert!(seen.0 > 100 && seen.1 > 30, "{seen:?} hits and counterexamples");
}

#[test]
fn comments_layout_order_and_local_names_keep_every_hit() {
    let (folder, share) = (warm_cache(), "def share(stock: Stock): BigInt = 100 / stock.count");
    let moved =
        original().replace(share, "").replace("object Shop {", &format!("object Shop {{\n  // A note.\n  {share}"));
    let report = verify(&moved.replace("rest", "others").replace(" + ", "  +  "), Some(folder.path()));
    assert_eq!((report.verdict, asked(&report)), (Verdict::Valid, vec![]));
    assert_eq!(report.inductions[0].function, "Shop.counts");
}

#[test]
fn an_edit_loses_the_hits_of_what_reaches_it() {
    let folder = warm_cache();
    let report = verify(&original().replace("x + 1", "1 + x"), Some(folder.path()));
    let asked = asked(&report);
    assert!(["Shop.fee", "Shop.price", "Shop.counts"].iter().all(|name| asked.contains(name)), "{asked:?}");
    assert!(["Shop.same", "Shop.share", "Shop.small"].iter().all(|name| !asked.contains(name)), "{asked:?}");
}

const LEMMAS: &str = "
import stainless.annotation._
import stainless.lang._

object Lemmas {
  @opaque def next(x: BigInt): BigInt = { x + 1 }.ensuring(_ >= x)
  @opaque def grows(x: BigInt): Unit = { unfold(next(x)); assert(x < x + 2) }.ensuring(_ => next(x) > x)
  def forwards(x: BigInt): Unit = grows(x)
  def unrelated(): Unit = unfold((x: BigInt) => x)
  def client(x: BigInt): Boolean = { forwards(x); next(x) != x }.holds
}
";

#[test]
fn an_edit_to_the_proof_of_an_opaque_lemma_keeps_the_hits_of_its_callers() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(verify(LEMMAS, Some(folder.path())).verdict, Verdict::Valid);
    let report = verify(&LEMMAS.replace("x + 2", "x + 3"), Some(folder.path()));
    assert_eq!((report.verdict, asked(&report)), (Verdict::Valid, vec!["Lemmas.grows"]));
    let report = verify(&LEMMAS.replace("next(x) > x", "next(x) >= x"), Some(folder.path()));
    assert_eq!(report.verdict, Verdict::Invalid);
}

#[test]
fn a_proof_that_unfolds_a_lemma_is_lost_with_its_body() {
    for lemma in ["grows", "forwards"] {
        let folder = tempfile::tempdir().unwrap();
        let source = LEMMAS.replace("forwards(x); next(x) != x", &format!("unfold({lemma}(x)); x > 5"));
        let client = |source: &str| {
            let report = verify(source, Some(folder.path()));
            report.vcs.iter().filter(|vc| vc.function == "Lemmas.client").all(|vc| vc.status == Status::Valid)
        };
        assert!(client(&source.replace("x < x + 2", "x > 5")), "{lemma}");
        assert!(!client(&source), "{lemma}");
    }
}

const CHOICES: &str = "
import stainless.lang._

object Choices {
  def other(x: BigInt): BigInt = x
  def pick(x: BigInt): BigInt = { choose[BigInt](_ > x) }.ensuring(_ >= x + 1)
  def twice(x: BigInt): Boolean = { pick(pick(x)) > x + 1 }.holds
}
";

#[test]
fn a_choose_keeps_its_hits_when_it_moves() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(asked(&verify(CHOICES, Some(folder.path()))), ["Choices.pick", "Choices.twice"]);

    let commented = CHOICES.replace("  def pick", "  // A note.\n  def pick");
    let report = verify(&commented, Some(folder.path()));
    assert_eq!((report.verdict, asked(&report)), (Verdict::Valid, vec![]));

    let with_earlier_choice = CHOICES.replace("BigInt = x\n", "BigInt = choose[BigInt](_ < x)\n");
    let report = verify(&with_earlier_choice, Some(folder.path()));
    assert_eq!((report.verdict, asked(&report)), (Verdict::Valid, vec!["Choices.other"]));
}

#[test]
fn a_proof_about_one_choose_is_no_proof_about_two() {
    let choice = "choose[BigInt](_ > 0)";
    let program = |claim: &str| {
        format!(
            "import stainless.lang._
             package a {{ object Same {{ def pick: BigInt = {choice} }} }}
             package b {{ object Same {{ def pick: BigInt = {choice}; def other: BigInt = {choice} }} }}
             object Claim {{ def claim: Boolean = {{ {claim} }}.holds }}"
        )
    };
    let folder = tempfile::tempdir().unwrap();
    let verdict = |claim: &str| verify(&program(claim), Some(folder.path())).verdict;
    assert_eq!(verdict("b.Same.pick == b.Same.pick"), Verdict::Valid);
    for claim in ["a.Same.pick == b.Same.pick", "b.Same.pick == b.Same.other", &format!("{choice} == {choice}")] {
        assert_eq!(verdict(claim), Verdict::Invalid, "{claim}");
    }
}

#[test]
fn a_damaged_file_is_a_miss() {
    let folder = warm_cache();
    let file = std::fs::read_dir(folder.path()).unwrap().next().unwrap().unwrap().path();
    let flipped: Vec<u8> = std::fs::read(&file).unwrap().iter().map(|byte| byte ^ 1).collect();
    for damage in [&flipped[..], b"", b"not a cache at all"] {
        std::fs::write(&file, damage).unwrap();
        let report = verify(&original(), Some(folder.path()));
        assert_eq!(report.verdict, Verdict::Valid);
        assert!(asked(&report).contains(&"Shop.price"));
        assert_eq!(asked(&verify(&original(), Some(folder.path()))), [""; 0]);
    }
}

#[test]
fn runs_may_share_a_cache_at_once() {
    let folder = &tempfile::tempdir().unwrap();
    std::thread::scope(|scope| {
        for edited in 0..6 {
            scope.spawn(move || {
                let source = program(|at, _| usize::from(at == edited));
                assert_eq!(outcomes(&verify(&source, Some(folder.path()))), outcomes(&verify(&source, None)));
            });
        }
    });
}

#[test]
fn a_folder_that_cannot_be_used_is_a_warning() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let report = verify(&original(), Some(file.path()));
    assert_eq!(report.verdict, Verdict::Valid);
    assert!(report.warnings[0].message.contains("no proofs can be kept"));
}

#[test]
fn a_local_trusted_function_is_not_taken_for_another() {
    // The two assertions read alike, but only the first is about the very function that `first` returns a value of.
    let assertion = "let trusted def fee(): Int in
      let _: Unit = if 0 < x then let _: {u: Unit | first(x - 1) == fee()} = () in () else () in fee()";
    let source = format!(
        "fix[n] {{ def first(x: Int) requires 0 <= x measure(x) == n: Int = {assertion} }}
        def second(x: Int) requires 0 <= x: Int = {assertion}"
    );
    let (folder, mut options) = (tempfile::tempdir().unwrap(), Options::default());
    (options.jobs, options.cache) = (Some(1), Some(folder.path().into()));
    let report = ferritic::verify(Input::core("fees.fr", source), &options);
    let failures = report.vcs.iter().filter(|vc| vc.status != Status::Valid);
    assert_eq!(failures.map(|vc| &*vc.function).collect::<Vec<_>>(), ["second"]);
}

#[test]
fn a_proof_outside_a_fix_is_no_proof_inside_it() {
    // Outside its `fix`, `nought` may be read at the index one, where its type is absurd.
    let body = "let uses_index = head in
      let _: {u: Unit | n == 0} = if n == 0 then () else let _ = inst(nought, n - 1)() in () in ()";
    let source = format!(
        "type Stream = case Stream(next: Unit -> Stream)
        def head(s: Stream at (1)): Bool = true
        fix[n] {{ def nought(): {{u: Unit | n == 0}} = {body} }}
        def outside(n: Nat): Unit = {body}"
    );
    let (folder, mut options) = (tempfile::tempdir().unwrap(), Options::default());
    (options.timeout, options.resource_limit, options.cache) = (None, Some(200_000), Some(folder.path().into()));
    for _ in 0..2 {
        let report = ferritic::verify(Input::core("nought.fr", source.clone()), &options);
        let failures = report.vcs.iter().filter(|vc| vc.status != Status::Valid);
        assert_eq!(failures.map(|vc| &*vc.function).collect::<Vec<_>>(), ["nought"]);
    }
}
