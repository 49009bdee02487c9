//! The table as Markdown, CSV and LaTeX.

use anyhow::Result;

use crate::measure::{Measured, spread};
use crate::suites::PaperFigures;

/// The first row is the header, and the last the total.
pub struct Table(Vec<Vec<String>>);

impl Table {
    pub fn of(results: &[Measured]) -> Table {
        let total = total(results);
        let (has_paper, is_repeated) = (total.paper.is_some(), total.seconds.len() > 1);
        let mut header = vec!["row"];
        header.extend(["paper lines", "paper VCs", "paper s"].iter().filter(|_| has_paper));
        header.extend(
            ["lines", "VCs", "s"]
                .iter()
                .chain(["least s", "most s"].iter().filter(|_| is_repeated))
                .chain(&["verdict"]),
        );
        let row =
            |result: &Measured| {
                let [least, median, most] = spread(&result.seconds).map(|seconds| format!("{seconds:.2}"));
                let mut cells = vec![result.name.clone()];
                cells.extend(result.paper.iter().flat_map(|paper| {
                    [paper.lines.to_string(), paper.vcs.to_string(), format!("{:.2}", paper.seconds)]
                }));
                cells.extend([result.lines.to_string(), result.vcs.to_string(), median]);
                cells.extend([least, most].into_iter().filter(|_| is_repeated).chain([result.verdict.clone()]));
                cells
            };
        Table(
            std::iter::once(header.into_iter().map(String::from).collect())
                .chain(results.iter().chain([&total]).map(row))
                .collect(),
        )
    }

    pub fn markdown(&self) -> String {
        let escaped: Vec<Vec<String>> =
            self.0.iter().map(|row| row.iter().map(|cell| cell.replace('|', "\\|")).collect()).collect();
        let widths: Vec<usize> = (0..self.0[0].len())
            .map(|at| escaped.iter().map(|row| row[at].chars().count()).max().unwrap_or(0))
            .collect();
        let line = |cells: &[String]| {
            let padded =
                cells.iter().zip(&widths).enumerate().map(|(at, (cell, width))| {
                    if at == 0 { format!("{cell:width$}") } else { format!("{cell:>width$}") }
                });
            format!("| {} |\n", padded.collect::<Vec<_>>().join(" | "))
        };
        let rule: Vec<String> = widths
            .iter()
            .enumerate()
            .map(|(at, width)| "-".repeat(width.max(&2) - 1) + if at == 0 { "-" } else { ":" })
            .collect();
        escaped[..1].iter().chain([&rule]).chain(&escaped[1..]).map(|row| line(row)).collect()
    }

    /// A spreadsheet would run a name that starts like a formula.
    pub fn csv(&self) -> Result<String> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in &self.0 {
            writer.write_record(
                row.iter().map(
                    |cell| {
                        if cell.starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell.clone() }
                    },
                ),
            )?;
        }
        Ok(String::from_utf8(writer.into_inner()?)?)
    }

    /// For the `longtable` package.
    pub fn latex(&self) -> String {
        let escaped = |c: char| match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
            '\\' | '^' | '~' => format!("\\char{}{{}}", u32::from(c)),
            _ => c.into(),
        };
        let line = |row: &Vec<String>| {
            row.iter().map(|cell| cell.chars().map(escaped).collect()).collect::<Vec<String>>().join(" & ") + " \\\\\n"
        };
        let (columns, last) = ("r".repeat(self.0[0].len() - 1), self.0.len() - 1);
        let (header, body, total): (_, String, _) =
            (line(&self.0[0]), self.0[1..last].iter().map(line).collect(), line(&self.0[last]));
        format!(
            "\\begin{{longtable}}{{l{columns}}}\n{header}\\hline\n\\endhead\n{body}\\hline\n{total}\\end{{longtable}}\n"
        )
    }
}

fn total(results: &[Measured]) -> Measured {
    let papers: Option<Vec<PaperFigures>> = results.iter().map(|result| result.paper).collect();
    let add = |all: PaperFigures, next: PaperFigures| PaperFigures {
        lines: all.lines + next.lines,
        vcs: all.vcs + next.vcs,
        seconds: all.seconds + next.seconds,
    };
    Measured {
        name: "total".into(),
        paper: papers.and_then(|papers| papers.into_iter().reduce(add)),
        lines: results.iter().map(|result| result.lines).sum(),
        vcs: results.iter().map(|result| result.vcs).sum(),
        seconds: (0..results[0].seconds.len())
            .map(|run| results.iter().map(|result| result.seconds[run]).sum())
            .collect(),
        stages: [].into(),
        verdict: format!("{}/{}", results.iter().filter(|result| result.is_valid()).count(), results.len()),
    }
}

/// The share of the wall-clock time that each stage took.
pub fn stages(results: &[Measured]) -> String {
    let whole: f64 = results.iter().flat_map(|result| &result.seconds).sum();
    let stages = [
        ("frontend", "parsing and typing"),
        ("desugar", "desugaring"),
        ("check", "the checker"),
        ("measures", "measure inference"),
        ("solve", "the solver"),
    ];
    let share = |stage: &str| 100.0 * results.iter().filter_map(|result| result.stages.get(stage)).sum::<f64>() / whole;
    let shares: Vec<String> =
        stages.iter().map(|(stage, words)| format!("{words} {:.0}%", share(stage).abs())).collect();
    let rest = 100.0 - stages.iter().map(|(stage, _)| share(stage)).sum::<f64>();
    format!("Time by stage: {}, start-up and reports {rest:.0}%.", shares.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table() -> Table {
        let row = |name: &str, verdict: &str| Measured {
            name: name.into(),
            paper: None,
            lines: 10,
            vcs: 3,
            seconds: vec![1.0, 3.0],
            stages: [].into(),
            verdict: verdict.into(),
        };
        Table::of(&[row("=a|b_c", "valid"), row("d", "unknown")])
    }

    #[test]
    fn the_total_counts_valid_rows_and_spreads_over_repetitions() {
        assert_eq!(table().csv().unwrap().lines().last(), Some("total,20,6,4.00,2.00,6.00,1/2"));
    }

    #[test]
    fn a_name_stays_text_in_each_format() {
        assert!(table().csv().unwrap().contains("\n'=a|b_c,"));
        assert!(table().markdown().contains("| =a\\|b_c |"));
        assert!(table().latex().contains("=a|b\\_c &"));
    }
}
