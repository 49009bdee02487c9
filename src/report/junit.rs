//! The report as JUnit XML, which CI services show as test results.

use std::time::Duration;

use indexmap::IndexMap;
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::{Condition, Report, Status, Style};

impl Report {
    /// A suite for each file and a case for each function. An unknown condition is a failure too.
    pub fn to_junit(&self) -> String {
        let mut files: IndexMap<&str, IndexMap<&str, Vec<Condition>>> = IndexMap::new();
        for vc in &self.vcs {
            files.entry(&vc.location.file).or_default().entry(&vc.function).or_default().push(vc.clone());
        }
        let mut cases: IndexMap<&str, Vec<TestCase>> = IndexMap::new();
        for (file, functions) in files {
            cases.insert(file, functions.iter().map(|(function, vcs)| self.junit_case(function, vcs)).collect());
        }
        for error in &self.errors {
            let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
            status.set_type("rejected").set_message(&error.message);
            cases.entry(&error.location.file).or_default().push(TestCase::new(error.location.to_string(), status));
        }
        let mut junit = quick_junit::Report::new("ferritic");
        for (file, mut cases) in cases {
            cases.iter_mut().for_each(|case| _ = case.set_classname(file));
            let mut suite = TestSuite::new(file);
            suite.add_test_cases(cases);
            junit.add_test_suite(suite);
        }
        junit.to_string().expect("a string takes any text")
    }

    fn junit_case(&self, function: &str, vcs: &[Condition]) -> TestCase {
        let (worst, mut status) = (Status::of_all(vcs), TestCaseStatus::success());
        if let Some(first) = vcs.iter().find(|vc| vc.status == worst && worst != Status::Valid) {
            status = TestCaseStatus::non_success(NonSuccessKind::Failure);
            status.set_type(worst.to_string()).set_message(first.to_string());
            status.set_description(self.failures_to_text(vcs, Style::default()));
        }
        let mut case = TestCase::new(function, status);
        case.set_time(Duration::from_secs_f64(vcs.iter().map(|vc| vc.seconds).sum::<f64>().abs()));
        case
    }
}
