//! A chart in the units of its data, and the same laid out for the page.
//!
//! Places on the page are percentages, so that a plot fills any width and its text keeps its size.

use serde::Serialize;

use super::scale::{Scale, WIDE, extent, spans};

/// The class of the style sheet that colours a mark.
pub(super) type Tone = &'static str;

/// The tones of the series of one chart.
pub(super) const SERIES: [Tone; 5] = ["first", "second", "third", "fourth", "fifth"];

/// Marks whose numbers would be nearer than this, in percent across and up, share one label.
const LABEL_ROOM: [f64; 2] = [9.0, 7.0];

#[derive(Default)]
pub(super) struct Chart {
    pub title: String,
    pub caption: String,
    pub x: Axis,
    pub y: Axis,
    /// The corners of a shaded area. An infinite one lies on the frame.
    pub band: Vec<[f64; 2]>,
    pub lines: Vec<Line>,
    pub bars: Vec<Bar>,
    pub tiles: Vec<Tile>,
    pub dots: Vec<Dot>,
    /// The legend: the classes of a swatch, and what it stands for.
    pub key: Vec<(String, String)>,
    /// Whether it says so little that the page folds it away.
    pub is_minor: bool,
}

#[derive(Default)]
pub(super) struct Axis {
    pub label: String,
    /// It turns logarithmic when the dots span this factor.
    pub logarithmic_from: Option<f64>,
    /// Values that it must show, besides those of the marks.
    pub includes: Vec<f64>,
    /// Labels to use in place of round numbers.
    pub ticks: Option<Vec<(f64, String)>>,
}

impl Axis {
    pub(super) fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    /// An axis for amounts that may span many powers of ten.
    pub(super) fn of_sizes(label: impl Into<String>) -> Self {
        Self { logarithmic_from: Some(WIDE), ..Self::new(label) }
    }

    fn scale(&self, dots: Vec<f64>, others: impl Iterator<Item = f64>) -> Scale {
        let logarithmic = self.logarithmic_from.is_some_and(|it| spans(dots.iter().copied(), it));
        // A line that dives towards 0 would stretch a logarithmic axis without end.
        let floor = extent(dots.iter().copied()).map_or(0.0, |(least, _)| least / 3.0);
        let others = others.chain(self.includes.iter().copied());
        let others = others.filter(|&it| !logarithmic || it >= floor);
        Scale::around(dots.into_iter().chain(others), logarithmic)
    }

    fn lay_out(self, scale: &Scale, place: impl Fn(f64) -> f64) -> PlotAxis {
        let ticks = self.ticks.unwrap_or_else(|| scale.ticks());
        PlotAxis {
            label: self.label + if scale.logarithmic { " (log scale)" } else { "" },
            ticks: ticks.into_iter().map(|(value, label)| (place(value), label)).collect(),
        }
    }
}

#[derive(Serialize)]
pub(super) struct Line {
    pub points: Vec<[f64; 2]>,
    pub tone: Tone,
}

#[derive(Serialize)]
pub(super) struct Bar {
    /// Two opposite corners.
    pub corners: [[f64; 2]; 2],
    pub tip: String,
}

/// One cell of a heat map. The axes must include it.
#[derive(Serialize)]
pub(super) struct Tile {
    /// Two opposite corners.
    pub corners: [[f64; 2]; 2],
    pub tone: Tone,
    /// From 0 for no colour to 1 for all of it.
    pub strength: f64,
    pub tip: String,
}

#[derive(Serialize)]
pub(super) struct Dot {
    pub at: [f64; 2],
    /// The ends of a vertical interval through it.
    pub interval: Option<[f64; 2]>,
    pub tone: Tone,
    /// What hovering shows.
    pub tip: String,
    /// Whether it is numbered, and its tip listed under the plot.
    pub named: bool,
}

impl Dot {
    pub(super) fn new(at: [f64; 2], tone: Tone, tip: String) -> Self {
        Self { at, interval: None, tone, tip, named: false }
    }
}

/// A chart whose places are percentages from the top left.
#[derive(Serialize)]
pub(super) struct Plot {
    title: String,
    caption: String,
    x: PlotAxis,
    y: PlotAxis,
    band: Vec<[f64; 2]>,
    lines: Vec<Line>,
    bars: Vec<Bar>,
    tiles: Vec<Tile>,
    dots: Vec<Dot>,
    labels: Vec<([f64; 2], String)>,
    key: Vec<(String, String)>,
    is_minor: bool,
}

#[derive(Serialize)]
struct PlotAxis {
    label: String,
    ticks: Vec<(f64, String)>,
}

impl Chart {
    pub(super) fn explain(&mut self, swatch: &str, tone: Tone, meaning: impl Into<String>) {
        self.key.push((format!("{swatch} {tone}"), meaning.into()));
    }

    pub(super) fn lay_out(self) -> Plot {
        let Self {
            title,
            caption,
            mut x,
            y,
            mut band,
            mut lines,
            mut bars,
            mut tiles,
            mut dots,
            key,
            is_minor,
        } = self;
        let others = || {
            let corners = bars.iter().flat_map(|bar| &bar.corners);
            lines.iter().flat_map(|line| &line.points).chain(&band).chain(corners)
        };
        let intervals = dots.iter().filter_map(|dot| dot.interval).flatten();
        let along = |axis: usize| dots.iter().map(|dot| dot.at[axis]).collect();
        let across = x.scale(along(0), others().map(|at| at[0]));
        let up = y.scale(along(1), others().map(|at| at[1]).chain(intervals));

        let down = |value: f64| (100.0 * (100.0 - up.percent(value))).round() / 100.0;
        let place = |at: &mut [f64; 2]| *at = [across.percent(at[0]), down(at[1])];
        let whole = !dots.is_empty() && dots.iter().all(|dot| dot.at[0].fract() == 0.0);
        if whole && x.ticks.is_none() {
            x.ticks =
                Some(across.ticks().into_iter().filter(|(at, _)| at.fract() == 0.0).collect());
        }
        lines.iter_mut().for_each(|line| line.points.retain(|at| up.holds(at[1])));
        band.iter_mut().for_each(place);
        lines.iter_mut().flat_map(|line| &mut line.points).for_each(place);
        bars.iter_mut().flat_map(|bar| &mut bar.corners).for_each(place);
        tiles.iter_mut().flat_map(|tile| &mut tile.corners).for_each(place);
        for dot in &mut dots {
            place(&mut dot.at);
            dot.interval = dot.interval.map(|ends| ends.map(down));
        }
        let (x, y) = (x.lay_out(&across, |it| across.percent(it)), y.lay_out(&up, down));
        Plot {
            title,
            caption,
            x,
            y,
            band,
            lines,
            bars,
            tiles,
            labels: labels(&dots),
            dots,
            key,
            is_minor,
        }
    }
}

/// The numbers of the named dots, from 1.
fn labels(dots: &[Dot]) -> Vec<([f64; 2], String)> {
    let mut labels: Vec<([f64; 2], String)> = Vec::new();
    for (number, dot) in (1..).zip(dots.iter().filter(|dot| dot.named)) {
        let near = |at: &[f64; 2]| (0..2).all(|it| (at[it] - dot.at[it]).abs() < LABEL_ROOM[it]);
        match labels.iter_mut().find(|(at, _)| near(at)) {
            Some((_, label)) => *label += &format!(",{number}"),
            None => labels.push((dot.at, number.to_string())),
        }
    }
    labels
}
