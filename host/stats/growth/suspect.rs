//! Which parts of a cost lean over the formula.

use super::constants::{
    DIGITS_CHAINS, DYING, LEAST_RATE, LEAST_SHARE, LEAST_SHARE_OF_PAGES, LEAST_STEPS,
    LEAST_STEPS_PER_UNIT, LEAST_WILD_RATE, SECOND_LOGARITHM, STEEP_RATE, WILD_VARIATION,
};
use super::ladder::{Ladder, Table};
use super::series::{Rise, Series};
use super::slice::Slice;
use super::{Part, Sweep, digits};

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
        let slice = ladder.plan.slice;
        let levels = (slice.has_logarithm && !is_wild(slice))
            .then(|| ladder.levels_past_logarithm(&costs))
            .flatten();
        let series = series(ladder, levels.unwrap_or_else(|| ladder.levels(&costs)));
        let late = series.early_and_late().1;
        Self { part, series, late, excess: late.amount * ladder.unit() }
    }

    /// Whether the level rises all along the chains, by enough to count.
    pub fn leans(&self, ladder: &Ladder<'_>, sweep: &Sweep<'_>) -> bool {
        let (early, late) = self.series.early_and_late();
        let slack = if sweep.step > 1.0 { LEAST_SHARE_OF_PAGES * self.whole(ladder) } else { 0.0 };
        let resolution = if self.part == Part::Whole {
            sweep.resolution.max(slack) / ladder.unit()
        } else {
            0.0
        };
        // Under a large constant, a steep cost has only begun to show in the early doublings.
        let rises_early = early.rate() >= LEAST_RATE / 2.0 || early.amount >= late.amount / 100.0;
        let emerges = sweep.is_memory && self.series.rises_twice(resolution);
        let goes_on = late.amount >= DYING * (early.amount + late.amount) / 2.0;
        let shows = late.amount * late.doublings > resolution;
        shows
            && (rises_early || emerges)
            && goes_on
            && self.counts(ladder)
            && !self.has_straightened(ladder)
    }

    /// Whether the cost of one more unit of the term has stopped rising. After a change of slope, the level
    /// only creeps up to that cost.
    pub fn has_straightened(&self, ladder: &Ladder<'_>) -> bool {
        let slice = ladder.plan.slice;
        if slice.term.is_none() || slice.has_logarithm || self.series.len() < 4 {
            return false;
        }
        let [single, double] = [1, 2].map(|steps| {
            let margins = series(ladder, ladder.margins(&ladder.costs(self.part), steps));
            margins.rise(margins.len() - 2, margins.len() - 1)
        });
        // A sharp fall is no straight line, but a table that has yet to grow again.
        let is_steady = self.part == Part::Whole && slice.variation() <= LEAST_RATE;
        let error = if is_steady { double.error / 2.0 } else { double.error };
        let least = (DYING * self.late.amount).max(LEAST_RATE * double.level);
        single.rate() > -0.25 && double.amount + error < least && self.slows()
    }

    /// Whether the level rose clearly less in the last doubling than in the one before.
    pub fn slows(&self) -> bool {
        let last = self.series.len() - 1;
        self.series.rise(last - 1, last).amount < 0.8 * self.series.rise(last - 2, last - 1).amount
    }

    /// Whether the range alone tells its rise from one change of slope. That takes two rises in the cost of
    /// a further unit, or one of a half.
    pub fn bends_twice(&self, ladder: &Ladder<'_>, is_memory: bool) -> bool {
        let slice = ladder.plan.slice;
        if slice.term.is_none() || slice.has_logarithm {
            return true;
        }
        let (rungs, first) = (self.series.len(), ladder.first_in_range());
        let steps = if rungs - first >= 5 { 2 } else { 1 };
        let margins = series(ladder, ladder.margins(&ladder.costs(self.part), steps)).from(first);
        let (early, late) = margins.early_and_late();
        let twice = early.rate().min(late.rate()) >= LEAST_RATE / 2.0;
        // Memory that emerges from under an earlier peak is steep at first.
        let is_steep = late.rate() >= 1.0 / 3.0 && (!is_memory || margins.len() < 3);
        is_steep || (margins.len() >= 3 && twice)
    }

    /// Whether the digits of a text are why it leans, or `None` if there are too few chains to tell.
    pub fn is_of_digits(&self, ladder: &Ladder<'_>) -> Option<bool> {
        let levels = ladder.levels(&ladder.costs(self.part));
        let rate = series(ladder, levels.clone()).early_and_late().1.rate();
        match self.part {
            _ if ladder.plan.slice.term.is_none() => Some(false),
            part if !digits::may_explain(ladder, part, rate) => Some(false),
            Part::Whole => Some(true),
            _ if self.excess <= digits::rise(ladder) => Some(true),
            _ => (ladder.tried >= DIGITS_CHAINS).then(|| digits::explain(ladder, &levels)),
        }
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
        let slice = ladder.plan.slice;
        if slice.term.is_none() {
            let doublings = (slice.top_size() / slice.low_size()).log2();
            let gains_steps = slice.is_constant
                && matches!(self.part, Part::Code(_))
                && self.excess >= LEAST_STEPS;
            return gains_steps || self.excess * doublings >= slice.least_rise(whole);
        }
        let plain = series(ladder, ladder.levels(&ladder.costs(self.part))).early_and_late().1;
        // A branch that is taken ever more often, such as that for a repeated key, is bounded by the
        // loop around it as long as it has under one step for each unit of the formula.
        let is_rare = plain.level < 1.0 || plain.amount < LEAST_STEPS_PER_UNIT;
        let is_rare = is_rare && matches!(self.part, Part::Code(_));
        let rate = self.late.rate().min(plain.rate());
        let is_fast = match slice.has_logarithm {
            false => rate >= LEAST_RATE,
            true if is_wild(slice) => rate >= LEAST_WILD_RATE,
            // Sorted texts share ever longer prefixes, yet comparing two counts as one step. So a second
            // logarithm must show in the whole, where no linear cost can hide it.
            true if self.late.rate() < STEEP_RATE => {
                rate >= LEAST_RATE
                    && Self::of(ladder, Part::Whole).late.rate()
                        >= SECOND_LOGARITHM / slice.top_size().log2()
            }
            true => rate >= LEAST_RATE,
        };
        is_fast && self.excess >= LEAST_SHARE * whole && !is_rare
    }
}

/// Whether noise would drown the levels past a logarithm, which are differences of differences.
fn is_wild(slice: &Slice) -> bool {
    slice.variation() > WILD_VARIATION
}

/// `levels` against the places of the rungs of `ladder`.
pub(super) fn series(ladder: &Ladder<'_>, levels: Table) -> Series {
    Series::new(ladder.table(|rung| ladder.plan.place(rung.size)), levels)
}
