//! Plots each row's time against its lines, beside the paper's time where there is one.
//!
//! Both axes are logarithmic, since the rows differ in size by orders of magnitude.

use std::ops::Range;

use anyhow::Result;
use plotters::prelude::*;

use crate::measure::MeasuredRow;
use crate::statistics::Spread;

const OURS: RGBColor = RGBColor(0, 114, 178);
const PAPERS: RGBColor = RGBColor(213, 94, 0);

pub fn svg(results: &[MeasuredRow]) -> Result<String> {
    let mut ours = Vec::new();
    let mut papers = Vec::new();
    for row in results {
        ours.push((row.lines as f64, Spread::of(&row.seconds).median));
        papers.extend(row.paper.map(|paper| (row.lines as f64, paper.seconds)));
    }
    let (lines, seconds): (Vec<f64>, Vec<f64>) = ours.iter().chain(&papers).copied().unzip();

    let mut text = String::new();
    let area = SVGBackend::with_string(&mut text, (760, 480)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(60)
        .build_cartesian_2d(axis(&lines).log_scale(), axis(&seconds).log_scale())?;
    let number = |value: &f64| format!("{}", (value * 1e3).round() / 1e3);
    chart
        .configure_mesh()
        .x_desc("lines")
        .y_desc("seconds")
        .x_label_formatter(&number)
        .y_label_formatter(&number)
        .label_style(("sans-serif", 15))
        .max_light_lines(0)
        .draw()?;
    for (label, points, colour) in [("the paper (another machine)", &papers, PAPERS), ("ferritic", &ours, OURS)] {
        if !points.is_empty() {
            let dots = points.iter().map(|point| Circle::new(*point, 3, colour.filled()));
            chart.draw_series(dots)?.label(label).legend(move |(x, y)| Circle::new((x + 10, y), 3, colour.filled()));
        }
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .draw()?;
    area.present()?;
    // These borrow the text.
    drop(chart);
    drop(area);
    Ok(text)
}

/// It has a margin around the values, and stays above zero, which has no logarithm.
fn axis(values: &[f64]) -> Range<f64> {
    const SMALLEST: f64 = 1e-3;
    const MARGIN: f64 = 1.5;
    let Spread { least, most, .. } = Spread::of(values);
    least.max(SMALLEST) / MARGIN..most.max(SMALLEST) * MARGIN
}
