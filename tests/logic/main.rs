//! The logic is sound: what ferritic proves of finite types is true, and what it refutes by a run is false.
//!
//! | module | job |
//! |---|---|
//! | `syntax`, `text` | claims as a tree, and as core text |
//! | `generator` | makes up claims |
//! | `model` | decides a claim by brute force |
//! | `verifier` | asks ferritic |
//! | `tally` | compares the two |
//!
//! `docs/testing.md` lists the settings. A claim that shows a fault is saved under `target/tmp`.

mod generator;
mod model;
mod syntax;
mod tally;
mod text;
mod verifier;

use itertools::Itertools;

use generator::{Generator, Kind};
use model::Truth;
use tally::Tally;

const QUICK: u64 = 1000;
const CLAIMS_PER_FILE: usize = 50;

/// A claim that the model has decided.
struct Case {
    seed: u64,
    kind: Kind,
    definition: String,
    holds: bool,
}

/// Most claims that are made up are false, and many of those by a term that fails. So the seed says which truth is
/// wanted, and claims are drawn until one has it.
fn case(seed: u64, has_subsets: bool) -> Case {
    use Truth::{Fails, Holds, WrongResult};
    let wanted: &[Truth] =
        [&[Holds][..], &[WrongResult], &[Holds], &[WrongResult], &[WrongResult, Fails]][seed as usize % 5];
    let mut generator = Generator::new(seed, has_subsets);
    let kind = generator.kind();
    let mut claims = std::iter::repeat_with(|| generator.claim(kind));
    let claim = claims.find(|claim| wanted.contains(&model::decide(claim))).expect("the search has no end");
    Case { seed, kind, definition: text::definition(&format!("claim{seed}"), &claim), holds: wanted == [Holds] }
}

#[test]
fn ferritic_agrees_with_a_finite_model() {
    let setting = |name: &str| std::env::var(name).ok().map(|value| value.parse().expect("the setting is a number"));
    let first = setting("FERRITIC_ORACLE_SEED").unwrap_or(0);
    let seeds = first..first + setting("FERRITIC_ORACLE_PROGRAMS").unwrap_or(QUICK);
    let has_subsets = setting("FERRITIC_ORACLE_SUBSETS") != Some(0);
    let (prelude, mut tally) = (text::prelude(has_subsets), Tally::default());
    for seeds in &seeds.chunks(CLAIMS_PER_FILE) {
        let cases = seeds.map(|seed| case(seed, has_subsets)).collect_vec();
        // A program that mentions an index may hold no quantifier over functions, so those claims get a file of their own.
        let (indexed, plain): (Vec<_>, Vec<_>) = cases.iter().partition(|case| matches!(case.kind, Kind::FixIndex));
        for cases in [indexed, plain] {
            let definitions = cases.iter().map(|case| case.definition.as_str()).collect_vec();
            for (case, answer) in cases.iter().zip(verifier::ask(&prelude, &definitions)) {
                tally.add(&prelude, case, &answer);
            }
        }
    }
    tally.conclude();
}
