//! Holds ferritic's answers against the model's, counts them, and saves the claims that show a fault.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::Case;
use crate::verifier::Answer;

#[derive(Default)]
pub struct Tally {
    /// By the kind of claim, its truth and the answer.
    counts: BTreeMap<(String, bool, &'static str), usize>,
    refusals: BTreeMap<String, usize>,
    faults: usize,
}

const ANSWERS: [&str; 6] = ["proved", "confirmed", "unconfirmed", "unknown", "refused", "crashed"];

impl Tally {
    pub fn add(&mut self, prelude: &str, case: &Case, answer: &Answer) {
        let (column, fault) = match answer {
            Answer::Proved => (0, (!case.holds).then(|| "a false claim is proved".to_string())),
            Answer::Confirmed => (1, case.holds.then(|| "a true claim has a confirmed counterexample".to_string())),
            Answer::Unconfirmed => (2, None),
            Answer::Unknown => (3, None),
            Answer::Refused(message) => {
                *self.refusals.entry(message.split('`').step_by(2).join("_")).or_default() += 1;
                (4, None)
            }
            Answer::Crashed(complaint) => (5, Some(format!("the verifier crashes: {}", complaint.replace('\n', " ")))),
        };
        *self.counts.entry((format!("{:?}", case.kind), case.holds, ANSWERS[column])).or_default() += 1;
        if let Some(problem) = fault {
            let path = format!("{}/logic-{}.fr", env!("CARGO_TARGET_TMPDIR"), case.seed);
            std::fs::write(&path, format!("{prelude}{}\n// {problem}\n", case.definition)).expect("it is writable");
            println!("{path}: {problem:.400}");
            self.faults += 1;
        }
    }

    /// Fails on any fault, and if the run was too weak to have shown one.
    pub fn conclude(&self) {
        self.print();
        assert_eq!(self.faults, 0, "there are faults");
        let (true_claims, false_claims) = (self.count(true, &ANSWERS), self.count(false, &ANSWERS));
        let refused = self.count(true, &["refused"]) + self.count(false, &["refused"]);
        assert!(true_claims.min(false_claims) * 3 >= true_claims + false_claims, "too few true or false claims");
        assert!(self.count(true, &["proved"]) * 4 >= true_claims * 3, "too few of the true claims are proved");
        assert!(self.count(false, &["confirmed"]) * 10 >= false_claims, "too few counterexamples are confirmed");
        assert!(refused * 20 <= true_claims + false_claims, "too many claims are ill typed");
    }

    fn count(&self, holds: bool, answers: &[&str]) -> usize {
        let chosen = self.counts.iter().filter(|((_, truth, answer), _)| *truth == holds && answers.contains(answer));
        chosen.map(|(_, count)| count).sum()
    }

    fn print(&self) {
        println!("{:16}{:>12}", "", ANSWERS.iter().format(""));
        for holds in [true, false] {
            for kind in self.counts.keys().map(|(kind, ..)| kind).dedup() {
                let row = ANSWERS.map(|answer| *self.counts.get(&(kind.clone(), holds, answer)).unwrap_or(&0));
                println!("{holds:6}{kind:10}{:12}", row.iter().format(""));
            }
            println!("{holds:6}{:10}{:12}", "in all", ANSWERS.map(|it| self.count(holds, &[it])).iter().format(""));
        }
        for (message, count) in &self.refusals {
            println!("{count:6} refused: {message:.100}");
        }
    }
}
