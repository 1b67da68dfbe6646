//! Which parts of a cost lean over the formula.

use super::constants::{DYING, LEAST_RATE, LEAST_SHARE, LEAST_SHARE_OF_CONSTANT, LEAST_UNITS};
use super::fit::least_squares;
use super::ladder::{Ladder, Table};
use super::series::{Rise, Series, centred};
use super::Part;

/// The levels of one part.
pub(super) struct Suspect {
    pub part: Part,
    pub series: Series,
    /// The rise at the top of the range.
    pub late: Rise,
    /// What that rise comes to in steps, bytes or calls.
    pub excess: f64,
}

impl Suspect {
    pub fn of(ladder: &Ladder<'_>, part: Part) -> Self {
        let costs = ladder.costs(part);
        let has_logarithm = ladder.plan.slice.has_logarithm;
        let levels = has_logarithm.then(|| ladder.levels_past_logarithm(&costs)).flatten();
        let series = series(ladder, levels.unwrap_or_else(|| ladder.levels(&costs)));
        let late = series.early_and_late().1;
        Self { part, series, late, excess: late.amount * ladder.unit() }
    }

    /// Whether the level rises all along the chains, by enough to count. `resolution` is that of the whole.
    pub fn leans(&self, ladder: &Ladder<'_>, resolution: f64) -> bool {
        let (early, late) = self.series.early_and_late();
        // Under a large constant, a steep cost has only begun to show in the early doublings.
        let rises_early = early.rate() >= LEAST_RATE / 2.0 || early.amount >= late.amount / 100.0;
        let goes_on = late.amount >= DYING * (early.amount + late.amount) / 2.0;
        let shows = self.part != Part::Whole || self.excess * late.doublings > resolution;
        late.amount > 0.0 && rises_early && goes_on && shows && self.counts(ladder)
    }

    /// The mean at the top of what this part is a part of.
    pub fn whole(&self, ladder: &Ladder<'_>) -> f64 {
        ladder.top(&match self.part {
            Part::Code(_) => ladder.table(|rung| rung.reading.all_steps()),
            Part::Whole | Part::Stack => ladder.costs(self.part),
        })
    }

    fn counts(&self, ladder: &Ladder<'_>) -> bool {
        let whole = self.whole(ladder);
        if ladder.plan.slice.term.is_none() {
            return self.excess >= (LEAST_SHARE_OF_CONSTANT * whole).min(LEAST_UNITS);
        }
        let levels = ladder.levels(&ladder.costs(self.part));
        let plain = series(ladder, levels.clone()).early_and_late().1;
        // A branch that is taken ever more often, such as that for a repeated key, is bounded by the
        // loop around it as long as it has under one step for each unit of the formula.
        let is_rare = self.part != Part::Whole && plain.level < 1.0;
        self.late.rate().min(plain.rate()) >= LEAST_RATE
            && self.excess >= LEAST_SHARE * whole
            && !is_rare
            && !self.follows_digits(ladder, plain, &levels)
    }

    /// Numbers up to n have log n digits, yet reading or printing one counts as a single step. A part
    /// is excused if it follows their digits, which come in steps, far more closely than a logarithm.
    /// The whole is a mixture, so it is excused if it rises no faster than they do.
    fn follows_digits(&self, ladder: &Ladder<'_>, plain: Rise, levels: &Table) -> bool {
        let of_text = |which: usize| {
            ladder.levels(&ladder.table(|rung| rung.reading.digits[which] * rung.term))
        };
        let (early, late) = series(ladder, of_text(2)).early_and_late();
        if self.part == Part::Whole {
            return plain.rate() <= 1.5 * early.rate().max(late.rate());
        }
        let values = centred(levels);
        let unexplained = |columns: &[Table]| {
            let columns: Vec<_> = columns.iter().map(centred).collect();
            least_squares(&columns, &values, &vec![1.0; values.len()]).residual
        };
        let logarithm = ladder.levels(&ladder.table(|rung| rung.size.ln() * rung.term));
        let is_as_slow = plain.rate() <= 4.0 * early.rate().max(late.rate());
        is_as_slow && unexplained(&[of_text(0), of_text(1)]) < unexplained(&[logarithm]) / 2.0
    }
}

/// `levels` against the places of the rungs of `ladder`.
pub(super) fn series(ladder: &Ladder<'_>, levels: Table) -> Series {
    Series::new(ladder.table(|rung| ladder.plan.place(rung.size)), levels)
}
