//! Counts what an oracle has seen, and saves the programs that show a fault.

use std::collections::BTreeMap;

#[derive(Default)]
pub struct Findings {
    counts: BTreeMap<String, usize>,
    faults: usize,
}

impl Findings {
    pub fn count(&mut self, outcome: &str) {
        *self.counts.entry(outcome.to_string()).or_default() += 1;
    }

    /// Also counts the message, without the names in it, so that a long run shows which refusals are common.
    pub fn refusal(&mut self, by: &str, message: &str) {
        self.count(&format!("refused by {by}"));
        let words: Vec<&str> = message.lines().next().unwrap_or_default().split('`').step_by(2).collect();
        self.count(&format!("refused by {by}: {:.80}", words.join("_")));
    }

    pub fn fault(&mut self, name: &str, source: &str, problem: &str) {
        let path = format!("{}/{name}.scala", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&path, format!("{source}// {problem}\n")).expect("the folder is writable");
        println!("{path}: {problem:.400}");
        self.faults += 1;
    }

    /// Fails on any fault, and if too few programs had one of the outcomes that give the oracle its force.
    pub fn conclude(&self, at_least: &[(&str, usize)]) {
        for (outcome, count) in &self.counts {
            println!("{count:6} {outcome}");
        }
        assert_eq!(self.faults, 0, "there are faults");
        for (outcome, least) in at_least {
            assert!(self.counts.get(*outcome).unwrap_or(&0) >= least, "too few of: {outcome}");
        }
    }
}
