//! From a value to its place along an axis, and the ticks that label the axis.

use crate::model::phrase;

/// Larger values are drawn as this, so that the distance between any two is finite.
const LARGEST: f64 = 1e300;

/// The share of an axis that is left free at each end.
const MARGIN: f64 = 0.05;

/// Values whose largest is this many times their least are spread better by their logarithms.
pub(super) const WIDE: f64 = 30.0;

pub(super) struct Scale {
    /// The ends of the axis; on a logarithmic one, their logarithms.
    low: f64,
    high: f64,
    pub logarithmic: bool,
}

/// The least and the largest of the finite `values`.
pub(super) fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let values = values.into_iter().filter(|it| it.is_finite());
    let values = values.map(|it| it.clamp(-LARGEST, LARGEST));
    values.map(|it| (it, it)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// Whether `values` are positive, and the largest is at least `factor` times the least.
pub(super) fn spans(values: impl IntoIterator<Item = f64>, factor: f64) -> bool {
    extent(values).is_some_and(|(low, high)| low > 0.0 && high >= factor * low)
}

impl Scale {
    /// An axis that holds all of `values` that it can show.
    pub(super) fn around(values: impl IntoIterator<Item = f64>, logarithmic: bool) -> Self {
        let values = values.into_iter().map(|it| if logarithmic { it.log10() } else { it });
        let (low, high) = extent(values).unwrap_or((0.0, 1.0));
        let margin = match high - low {
            span if span > 1e-9 * high.abs().max(low.abs()).max(1e-200) => MARGIN * span,
            _ if high.abs() < 1e-200 => return Self { low: -MARGIN, high: 1.0, logarithmic },
            _ => 2.0 * MARGIN * high.abs(),
        };
        Self { low: low - margin, high: high + margin, logarithmic }
    }

    /// How far along the axis `value` lies, in percent. What lies beyond is held at the edge.
    pub(super) fn percent(&self, value: f64) -> f64 {
        let value = if self.logarithmic { value.log10() } else { value };
        let share = (value - self.low) / (self.high - self.low);
        if share.is_nan() { 0.0 } else { (1e4 * share.clamp(0.0, 1.0)).round() / 100.0 }
    }

    /// Whether `value` lies between the ends.
    pub(super) fn holds(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&if self.logarithmic { value.log10() } else { value })
    }

    /// A handful of round values, each with its label.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        if self.logarithmic && self.high - self.low < 2.0 {
            let decades = (0..3).map(|at| 10f64.powf(self.low.floor() + f64::from(at)));
            let values = decades.flat_map(|decade| [decade, 2.0 * decade, 5.0 * decade]);
            let values = values.filter(|&it| self.holds(it));
            return values.map(|value| (value, label(value, value))).collect();
        }
        let least = (self.high - self.low) / 5.6;
        let unit = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].map(|it| it * unit).into_iter().find(|&it| it >= least);
        let step = step.unwrap_or(10.0 * unit);
        let step = if self.logarithmic { step.ceil() } else { step };
        let first = (self.low / step).ceil();
        let places = (0..8).map(|at| (first + f64::from(at)) * step).filter(|&it| it <= self.high);
        let tick = |place: f64| {
            let value = if self.logarithmic { 10f64.powf(place) } else { place };
            (value, label(value, if self.logarithmic { value } else { step }))
        };
        places.map(tick).collect()
    }
}

/// A short label, such as `2.5M`, that tells `value` from one that is `step` away.
fn label(value: f64, step: f64) -> String {
    let units = [(1e15, ""), (1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let unit = units.into_iter().find(|(size, _)| value.abs() >= *size && step >= size / 100.0);
    let (size, suffix) = unit.filter(|(_, suffix)| !suffix.is_empty()).unwrap_or((1.0, ""));
    phrase::distinct(value / size, (value + step) / size).0 + suffix
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: [f64; 2], logarithmic: bool) -> Vec<String> {
        Scale::around(values, logarithmic).ticks().into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_and_short() {
        assert_eq!(labels([0.0, 1.0], false), ["0", "0.2", "0.4", "0.6", "0.8", "1"]);
        assert_eq!(labels([0.0, 2e6], false), ["0", "500k", "1M", "1.5M", "2M"]);
        assert_eq!(labels([8.0, 20_000.0], true), ["10", "100", "1k", "10k"]);
        assert_eq!(labels([1800.0, 21_000.0], true), ["2k", "5k", "10k", "20k"]);
    }

    #[test]
    fn any_values_get_an_axis_that_holds_them() {
        for values in [[0.0, 0.0], [7.0, 7.0], [f64::MIN, f64::MAX], [5e-324, 1e-323]] {
            let scale = Scale::around(values, false);
            assert!(values.iter().all(|&it| (0.0..=100.0).contains(&scale.percent(it))));
            assert!(scale.ticks().len() >= 2, "{values:?}");
        }
    }
}
