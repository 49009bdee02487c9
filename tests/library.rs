//! The embedded library is verified like any program, termination included.

use std::time::Duration;

use ferritic::{Input, Options, Verdict};

#[test]
fn the_library_is_valid() {
    let mut options = Options::default();
    options.timeout = Some(Duration::from_secs(120));
    let report = ferritic::verify(Input::library(), &options);
    assert_eq!(report.verdict, Verdict::Valid, "{}", report.to_text(false));
    assert!(report.vcs.len() > 1_000, "only {} conditions", report.vcs.len());

    let page = include_str!("../docs/trust.md");
    let unlisted = report.assumptions.iter().filter(|trusted| !page.contains(&format!("`{}`", trusted.function)));
    assert_eq!(
        unlisted.map(|trusted| trusted.function.as_str()).collect::<Vec<_>>(),
        [""; 0],
        "docs/trust.md must list what the library trusts"
    );
}
