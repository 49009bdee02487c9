//! Writes the report as JUnit XML, which CI services show as test results.

use std::io;

use indexmap::IndexMap;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::human::Style;
use crate::report::{Condition, Report, Status, worst_status};

/// A function, or an error that rejected the program.
struct TestCase {
    name: String,
    seconds: f64,
    problem: Option<TestFailure>,
}

struct TestFailure {
    /// `failure` or `error`.
    element: &'static str,
    kind: String,
    message: String,
    text: String,
}

impl Report {
    /// A suite for each file and a case for each function. An unknown condition is a failure too.
    pub fn to_junit(&self) -> String {
        let mut functions: IndexMap<(&str, &str), Vec<Condition>> = IndexMap::new();
        for vc in &self.vcs {
            functions.entry((&vc.location.file, &vc.function)).or_default().push(vc.clone());
        }
        let mut suites: IndexMap<&str, Vec<TestCase>> = IndexMap::new();
        for ((file, function), vcs) in functions {
            suites.entry(file).or_default().push(self.junit_case(function, &vcs));
        }
        for error in &self.errors {
            let (message, text) = (error.message.clone(), format!("{}: {}", error.location, error.message));
            let problem = Some(TestFailure { element: "error", kind: "rejected".into(), message, text });
            let case = TestCase { name: error.location.to_string(), seconds: 0.0, problem };
            suites.entry(&error.location.file).or_default().push(case);
        }
        let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
        let written = xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None))).and_then(|()| {
            let all = xml.create_element("testsuites").with_attribute(("name", "ferritic"));
            all.write_inner_content(|xml| suites.iter().try_for_each(|(file, cases)| write_suite(xml, file, cases)))
        });
        written.expect("a buffer takes any text");
        // XML has no way to write these, not even escaped.
        let is_forbidden = |c: char| c < ' ' && !"\t\n\r".contains(c) || ['\u{fffe}', '\u{ffff}'].contains(&c);
        String::from_utf8_lossy(&xml.into_inner()).replace(is_forbidden, "\u{fffd}")
    }

    fn junit_case(&self, function: &str, vcs: &[Condition]) -> TestCase {
        let worst = worst_status(vcs);
        let problem = vcs.iter().find(|vc| vc.status == worst && worst != Status::Valid).map(|first| TestFailure {
            element: "failure",
            kind: worst.to_string(),
            message: first.to_string(),
            text: self.failures_to_text(vcs, Style::default()),
        });
        TestCase { name: function.into(), seconds: vcs.iter().map(|vc| vc.seconds).sum(), problem }
    }
}

fn write_suite(xml: &mut Writer<Vec<u8>>, file: &str, cases: &[TestCase]) -> io::Result<()> {
    let count =
        |element| cases.iter().flat_map(|case| &case.problem).filter(|problem| problem.element == element).count();
    let [tests, failures, errors] = [cases.len(), count("failure"), count("error")].map(|count| count.to_string());
    let attributes = [("name", file), ("tests", &tests), ("failures", &failures), ("errors", &errors)];
    let suite = xml.create_element("testsuite").with_attributes(attributes);
    suite.write_inner_content(|xml| cases.iter().try_for_each(|case| write_case(xml, file, case))).map(drop)
}

fn write_case(xml: &mut Writer<Vec<u8>>, file: &str, case: &TestCase) -> io::Result<()> {
    let time = format!("{:.3}", case.seconds);
    let test =
        xml.create_element("testcase").with_attributes([("name", &*case.name), ("classname", file), ("time", &time)]);
    let Some(TestFailure { element, kind, message, text }) = &case.problem else { return test.write_empty().map(drop) };
    let written = test.write_inner_content(|xml| {
        let problem = xml.create_element(*element).with_attributes([("type", &**kind), ("message", message)]);
        problem.write_text_content(BytesText::new(text)).map(drop)
    });
    written.map(drop)
}
