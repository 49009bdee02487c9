//! A plot of each row's time against its lines, beside the paper's where there is one.

use anyhow::Result;
use plotters::prelude::*;

use crate::measure::{Measured, spread};

const OURS: RGBColor = RGBColor(0, 114, 178);
const PAPERS: RGBColor = RGBColor(213, 94, 0);

pub fn svg(results: &[Measured]) -> Result<String> {
    let ours: Vec<(f64, f64)> =
        results.iter().map(|result| (result.lines as f64, spread(&result.seconds)[1])).collect();
    let papers: Vec<(f64, f64)> =
        results.iter().filter_map(|result| Some((result.lines as f64, result.paper?.seconds))).collect();
    let range = |of: fn(&(f64, f64)) -> f64| {
        let values = || ours.iter().chain(&papers).map(of);
        (values().fold(f64::MAX, f64::min).max(1e-3) / 1.5..values().fold(1e-3, f64::max) * 1.5).log_scale()
    };
    let mut text = String::new();
    let area = SVGBackend::with_string(&mut text, (760, 480)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(60)
        .build_cartesian_2d(range(|point| point.0), range(|point| point.1))?;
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
    drop(chart);
    drop(area);
    Ok(text)
}
