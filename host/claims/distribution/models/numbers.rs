//! A law of numbers.

use std::ops::Range;

use super::interface::{Counts, Distance, Model, Reading, View};
use super::line::Line;
use crate::model::Distribution;
use crate::spec::{LawKind, NamedLaw};
use crate::stats::fit::{Cells, Edges, Precision};
use crate::stats::law::Law;
use crate::value::{List, Number, NumberSlice, Packing, Value};

/// In a wide range of whole numbers, remainders by this are tested too: it has every factor up to 8.
/// Scaling a random word without rejection favours every third value, say, which no wide cell shows.
const MODULUS: u64 = 840;

/// Up to this width, 53 random bits leave the remainders even.
const WIDEST_WITH_REMAINDERS: f64 = (1u64 << 40) as f64;

/// An infinite draw is an overflow, and no fault, if the law has this much beyond 32-bit floats.
const OVERFLOWING: f64 = 1e-12;

pub(in crate::claims::distribution) struct Numbers {
    line: Line,
    views: Vec<View>,
    /// The least and the greatest draw that is possible, for each precision.
    support: [(f64, f64); 2],
    gaps: Vec<f64>,
    /// The law as the spec writes it.
    name: String,
}

impl Numbers {
    /// About `cells` cells of `law`. `origin` is the whole number that it calls 0.
    pub fn new(
        law: &Law<'_>,
        origin: i128,
        source: &NamedLaw,
        cells: usize,
    ) -> Result<Self, String> {
        let name = &source.text;
        let Edges { tops, is_wide, cells } = Edges::new(law, cells)
            .map_err(|at| format!("`{name}` falls or has no value at {}", Number::Real(at)))?;
        let has_remainders = matches!(source.kind, LawKind::Integers)
            && is_wide.contains(&true)
            && (MODULUS as f64..WIDEST_WITH_REMAINDERS).contains(&law.high);
        let remainders = has_remainders.then(|| {
            let count = |remainder| ((law.high as u64 - remainder) / MODULUS + 1) as f64;
            let cells = Cells::weighted((0..MODULUS).map(count));
            // Floats skip the larger whole numbers, so their remainders need not be even.
            let ends = [0.0, law.high].map(|end| end + origin as f64);
            let skips = |precision: Precision| !ends.iter().all(|&end| precision.counts_to(end));
            let cells = if skips(Precision::Single) { cells.only_for_doubles() } else { cells };
            (!skips(Precision::Double)).then(|| View { is_ordered: false, ..View::new(cells) })
        });
        let most = f64::from(f32::MAX);
        let overflows = law.at_most(-most) + (1.0 - law.at_most(most)) > OVERFLOWING;
        let support = [Precision::Single, Precision::Double].map(|precision| {
            let (low, high) = match law.is_whole {
                true => (law.low, law.high),
                false => (precision.around(law.low).0, precision.around(law.high).1),
            };
            if overflows { (low, high) } else { (low.max(f64::MIN), high.min(f64::MAX)) }
        });
        Ok(Self {
            line: Line { tops, bottom: law.low, is_wide, is_whole: law.is_whole, origin },
            views: View::laid_out([View::new(cells)].into_iter().chain(remainders.flatten())),
            support,
            gaps: law.gaps.clone(),
            name: name.clone(),
        })
    }

    /// Adds a draw to `reading`, if it is possible. `x` is the draw less the origin.
    #[inline]
    fn take(&self, x: f64, precision: Precision, reading: &mut Reading) -> bool {
        let (low, high) = self.support[precision as usize];
        if !(low <= x && x <= high) || self.gaps.binary_search_by(|gap| gap.total_cmp(&x)).is_ok() {
            return false;
        }
        reading.precision = reading.precision.max(precision);
        reading.keys.push(self.line.cell(x));
        if let Some(remainders) = self.views.get(1) {
            reading.others.push(remainders.counter(0, (x as u64 % MODULUS) as usize));
        }
        true
    }

    #[inline]
    fn take_number(&self, number: Number, reading: &mut Reading) -> bool {
        let real = number.to_f64();
        let x = match (self.line.is_whole, self.line.origin, number) {
            (false, ..) | (_, 0, Number::Int(_)) => real,
            (_, origin, Number::Int(whole))
                if let Some(x) =
                    i64::try_from(origin).ok().and_then(|it| whole.checked_sub(it)) =>
            {
                x as f64
            }
            (_, origin, _) => match number.to_whole() {
                Some(whole) => (whole - origin) as f64,
                None if real.fract() == 0.0 => real - origin as f64,
                None => return false,
            },
        };
        self.take(x, Precision::of(real), reading)
    }
}

impl Model for Numbers {
    fn views(&self) -> &[View] {
        &self.views
    }

    fn read(&self, draws: &List, _: u64) -> Result<Reading, String> {
        let mut reading = Reading::of_keys(Vec::with_capacity(draws.len()));
        let all_taken = match draws.packing() {
            Packing::Numbers(NumberSlice::Reals(reals)) if !self.line.is_whole => {
                reals.iter().all(|&x| self.take(x, Precision::of(x), &mut reading))
            }
            Packing::Numbers(numbers) => {
                numbers.iter().all(|it| self.take_number(it, &mut reading))
            }
            _ => draws.iter().all(|draw| match draw {
                Value::Number(number) => self.take_number(number, &mut reading),
                Value::Bool(flag) => self.take_number(Number::Int(flag.into()), &mut reading),
                _ => false,
            }),
        };
        if !all_taken {
            let stray = draws.at(reading.keys.len());
            return Err(format!("{stray}, which `{}` cannot give", self.name));
        }
        Ok(reading)
    }

    fn event(&self, view: usize, _: usize, cells: Range<usize>) -> String {
        if view == 0 {
            return self.line.event(cells);
        }
        let remainder = (self.line.origin + cells.start as i128).rem_euclid(MODULUS.into());
        format!("at values that leave {remainder} when divided by {MODULUS}")
    }

    fn distance(&self, counts: &Counts, _: Option<&Counts>, beta: f64) -> Distance {
        self.line.distance(&self.views[0], (counts, None), beta)
    }

    fn measure(&self, size: &str) -> String {
        format!("a Kolmogorov distance of {size}")
    }

    fn picture(&self, counts: &Counts, _: Option<&Counts>) -> Distribution {
        self.line.picture(&self.views[0], counts, None)
    }

    fn is_of_numbers(&self) -> bool {
        true
    }
}
