//! On a terminal, prints each failure as it is found, above a progress bar.
//!
//! One hard condition can take seconds, and the user can be reading the other failures meanwhile.

use std::time::Duration;

use ferritic::{Condition, Observer, Report, Style};
use indicatif::{ProgressBar, ProgressStyle};

use super::console::print;

/// The bar goes when this is dropped.
pub struct TerminalProgress {
    bar: ProgressBar,
    style: Style,
}

fn bar_style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is well formed").progress_chars("=> ")
}

impl TerminalProgress {
    pub fn new(style: Style) -> TerminalProgress {
        let bar = ProgressBar::no_length().with_style(bar_style("checking types and finding measures, {elapsed}"));
        bar.enable_steady_tick(Duration::from_millis(200));
        TerminalProgress { bar, style }
    }
}

impl Observer for TerminalProgress {
    fn started(&self, _: &Report, conditions: usize) {
        self.bar.set_length(conditions as u64);
        self.bar.set_style(bar_style("[{bar:30}] {pos}/{len} conditions, {elapsed}, about {eta} left"));
    }

    fn decided(&self, report: &Report, condition: &Condition) {
        let text = report.failures_to_text(std::slice::from_ref(condition), self.style);
        if !text.is_empty() {
            self.bar.suspend(|| print(&text));
        }
        // An input on which a function loops comes in addition to the conditions, and must not overfill the bar.
        self.bar.update(|state| state.set_pos(state.len().unwrap_or(0).min(state.pos() + 1)));
    }
}

impl Drop for TerminalProgress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
