//! The tables that `--profile` prints.

use crate::report::Report;

const FUNCTIONS_SHOWN: usize = 20;

impl Report {
    /// Two tables, in milliseconds; empty unless the options asked for a profile.
    pub fn profile_to_text(&self) -> String {
        let Some(profiles) = &self.profile else { return String::new() };
        let milliseconds = |seconds: f64| format!("{:9.1}", seconds * 1e3);
        let stages = [
            ("frontend", self.seconds.frontend),
            ("desugar", self.seconds.desugar),
            ("check", self.seconds.check),
            ("measures", self.seconds.measures),
            ("solve", self.seconds.solve),
        ];
        let mut text = String::from("stage           ms\n");
        for (stage, seconds) in stages {
            text += &format!("{stage:<9}{}\n", milliseconds(seconds));
        }
        text += "\n total ms    check measures    solve   VCs cached  function (line of its slowest VC)\n";
        for profile in profiles.iter().take(FUNCTIONS_SHOWN) {
            let times = [profile.total(), profile.check, profile.measures, profile.solve].map(milliseconds).concat();
            let line = if profile.conditions > 0 { format!(" ({})", profile.slowest_line) } else { String::new() };
            text += &format!("{times}{:6}{:7}  {}{line}\n", profile.conditions, profile.cached, profile.function);
        }
        if profiles.len() > FUNCTIONS_SHOWN {
            text += &format!("and {} faster functions, which --format=json lists\n", profiles.len() - FUNCTIONS_SHOWN);
        }
        text + "\n"
    }
}
