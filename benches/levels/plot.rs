//! Levels solved against time, and time against size.

use std::path::Path;

use plotters::prelude::*;

use super::{Result, Run};

const LEAST_MS: f64 = 0.1;
const COLOURS: [RGBColor; 2] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0)];

pub fn draw(runs: &[Run], path: &Path) -> Result<()> {
    let longest = runs.iter().flat_map(Run::times).fold(1.0, f64::max) * 1.1;
    let canvas = SVGBackend::new(path, (720, 420)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&canvas)
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(56)
        .build_cartesian_2d((LEAST_MS..longest).log_scale(), 0..runs[0].levels.len())?;
    chart
        .configure_mesh()
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .label_style(("sans-serif", 16))
        .x_label_formatter(&time_label)
        .x_desc("time for each level")
        .y_desc(format!("levels solved, of {}", runs[0].levels.len()))
        .draw()?;
    for (run, colour) in runs.iter().zip(COLOURS) {
        let (times, pen) = (run.times(), colour.stroke_width(2));
        let points = times.iter().map(|ms| ms.max(LEAST_MS)).zip(1..);
        chart
            .draw_series(LineSeries::new(points.chain([(longest, times.len())]), pen))?
            .label(&run.name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], pen));
    }
    let mut legend = chart.configure_series_labels();
    legend.label_font(("sans-serif", 16)).position(SeriesLabelPosition::LowerRight).draw()?;
    Ok(canvas.present()?)
}

/// A point for each solved level. The sizes are those that the first run knows.
pub fn draw_by_size(runs: &[Run], path: &Path) -> Result<()> {
    let longest = runs.iter().flat_map(Run::times).fold(1.0, f64::max) * 1.5;
    let most = runs[0].boxes.values().max().map_or(1.0, |&boxes| boxes as f64) * 1.5;
    let canvas = SVGBackend::new(path, (720, 420)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&canvas)
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(88)
        .build_cartesian_2d((1.0..most).log_scale(), (LEAST_MS..longest).log_scale())?;
    chart
        .configure_mesh()
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .label_style(("sans-serif", 16))
        .x_label_formatter(&|boxes| format!("{boxes}"))
        .y_label_formatter(&time_label)
        .x_desc("boxes")
        .y_desc("time to solve")
        .draw()?;
    for (run, colour) in runs.iter().zip(COLOURS) {
        let points = run.levels.iter().filter_map(|(index, solved)| {
            Some((*runs[0].boxes.get(index)? as f64, solved.as_ref()?.ms.max(LEAST_MS)))
        });
        chart
            .draw_series(points.map(|point| Circle::new(point, 4, colour.filled())))?
            .label(&run.name)
            .legend(move |(x, y)| Circle::new((x + 10, y), 4, colour.filled()));
    }
    let mut legend = chart.configure_series_labels();
    legend.label_font(("sans-serif", 16)).position(SeriesLabelPosition::UpperLeft).draw()?;
    Ok(canvas.present()?)
}

fn time_label(&ms: &f64) -> String {
    if ms < 1e3 { format!("{ms} ms") } else { format!("{} s", ms / 1e3) }
}
