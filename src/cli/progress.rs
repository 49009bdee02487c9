//! On a terminal, each failure is printed as it is found, above a progress bar.

use std::time::Duration;

use ferritic::{Condition, Observer, Report, Style};
use indicatif::{ProgressBar, ProgressStyle};

use super::output::print;

/// The bar goes when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    style: Style,
}

fn look(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is well formed").progress_chars("=> ")
}

impl Progress {
    pub fn new(style: Style) -> Progress {
        let bar = ProgressBar::no_length().with_style(look("checking types and finding measures, {elapsed}"));
        bar.enable_steady_tick(Duration::from_millis(200));
        Progress { bar, style }
    }
}

impl Observer for Progress {
    fn started(&self, _: &Report, conditions: usize) {
        self.bar.set_length(conditions as u64);
        self.bar.set_style(look("[{bar:30}] {pos}/{len} conditions, {elapsed}"));
    }

    fn decided(&self, report: &Report, condition: &Condition) {
        let text = report.failures_to_text(std::slice::from_ref(condition), self.style);
        if !text.is_empty() {
            self.bar.suspend(|| print(&text));
        }
        self.bar.update(|state| state.set_pos(state.len().unwrap_or(0).min(state.pos() + 1)));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
