//! The examination of one slice: more and more chains, until a part is convicted or none is in doubt.

use super::chain::{Layout, Plan};
use super::choose::Chosen;
use super::constants::{
    DOUBLINGS_BEYOND, DYING, FIRST_CHAINS, FREE_WORK, LEAST_RATE, LOWER_ORDER_SHARE, MOST_CHAINS,
    SURE_CHAINS, WANTED_MARGIN, WORK_BEYOND,
};
use super::ladder::{Ladder, Table};
use super::pace::pace;
use super::series::mean_at;
use super::slice::Slice;
use super::suspect::Suspect;
use super::{Pace, Part, Probe, Sweep};

/// The looks at one slice, each with twice the chains of the one before.
const LOOKS: u32 = (MOST_CHAINS / FIRST_CHAINS).ilog2() + 1;

/// A part that leans is worth more chains if chance explains it less often than this.
const WORTH_A_LOOK: f64 = 0.1;

/// What a slice shows.
pub(super) enum Finding {
    Within,
    /// A rise dies away beyond the range, or is a single change of slope.
    Settles,
    /// It grows along an axis that the formula lacks, by less than the formula does elsewhere.
    LowerOrder,
    /// A part leans, but noise may explain that.
    Leans,
    /// The cost leans, over too few values to tell whether that goes on.
    Sparse,
    /// These parts grow too fast.
    Exceeds(Vec<Suspect>),
}

pub(super) struct Examined<'a> {
    pub finding: Finding,
    pub ladder: Ladder<'a>,
    pub pace: Pace,
}

pub(super) struct Examiner<'a, 'p> {
    pub sweep: &'a Sweep<'a>,
    pub probe: &'a mut Probe<'p>,
    /// The shares of one slice.
    pub alpha: f64,
    pub budget: f64,
}

impl Examiner<'_, '_> {
    /// It is `None` if the term does not rise in any run.
    pub fn examine<'s>(&mut self, chosen: &'s Chosen) -> Option<Examined<'s>> {
        let layouts = [Layout::Offsets, Layout::Aligned, Layout::Given];
        let mut ladder =
            self.first_look(&chosen.slice, &layouts[2 * usize::from(chosen.is_flat)..])?;
        loop {
            let pace = pace(&ladder, self.sweep);
            let (finding, is_in_doubt) = self.look(&ladder, chosen.largest.as_ref());
            let doubled = 2.0 * ladder.work;
            let is_noisy = pace.noise > WANTED_MARGIN;
            let is_steep = pace.power + pace.margin >= pace.allowed + 0.5;
            // Noise can also make a rise look as if it had ended.
            let varies = chosen.slice.variation() > LEAST_RATE;
            let is_in_doubt = is_in_doubt || varies && pace.power > pace.allowed + LEAST_RATE;
            let goes_on = match finding {
                Finding::Exceeds(_) => false,
                _ if is_in_doubt || is_noisy && is_steep => {
                    ladder.tried < SURE_CHAINS || doubled <= FREE_WORK + self.budget
                }
                _ => is_noisy && doubled <= self.budget.min(FREE_WORK),
            };
            if !goes_on || ladder.tried >= MOST_CHAINS {
                return Some(Examined { finding, ladder, pace });
            }
            ladder.widen(self.probe);
        }
    }

    fn first_look<'s>(&mut self, slice: &'s Slice, layouts: &[Layout]) -> Option<Ladder<'s>> {
        let mut plans = layouts.iter().filter_map(|&layout| Plan::new(slice, layout));
        plans.find_map(|plan| Ladder::new(plan, FIRST_CHAINS, self.probe))
    }

    /// What the chains so far show, and whether more of them could change that.
    fn look(&mut self, ladder: &Ladder<'_>, largest: Option<&Slice>) -> (Finding, bool) {
        let parts = ladder.parts();
        let alpha = self.alpha / f64::from(LOOKS) / parts.len() as f64;
        let suspects = parts.into_iter().map(|part| Suspect::of(ladder, part));
        let leaning = suspects.filter(|it| it.leans(ladder, self.sweep));
        let mut leaning: Vec<_> =
            leaning.filter(|it| it.series.p_of_no_rise() < WORTH_A_LOOK).collect();
        let of_digits: Option<Vec<bool>> =
            leaning.iter().map(|it| it.is_of_digits(ladder)).collect();
        let Some(mut of_digits) = of_digits.map(Vec::into_iter) else {
            return (Finding::Leans, true);
        };
        leaning.retain(|_| of_digits.next() == Some(false));
        if leaning.is_empty() {
            return (Finding::Within, false);
        }
        if let Some(there) = largest.and_then(|it| self.first_look(it, &[ladder.plan.layout])) {
            leaning.retain(|suspect| !is_lower_order(suspect, ladder, &there));
            if leaning.is_empty() {
                return (Finding::LowerOrder, false);
            }
        }
        if ladder.plan.layout == Layout::Given && leaning[0].series.len() < 4 {
            // One jump, as when a table doubles, is no lean.
            if !ladder.costs(Part::Whole).iter().any(|row| row.is_sorted_by(|a, b| a < b)) {
                return (Finding::Within, false);
            }
            let is_clear = |it: &Suspect| it.late.amount > 3.0 * it.late.error;
            let is_clear = leaning.iter().any(is_clear) && ladder.tried >= SURE_CHAINS;
            return (if is_clear { Finding::Sparse } else { Finding::Leans }, !is_clear);
        }
        let (shown, unsure): (Vec<_>, Vec<_>) =
            leaning.into_iter().partition(|it| it.series.p_of_no_rise() < alpha);
        if shown.is_empty() {
            return (Finding::Leans, true);
        }
        match self.beyond(ladder, shown) {
            (convicted, _) if !convicted.is_empty() => (Finding::Exceeds(convicted), false),
            (_, is_in_doubt) => (Finding::Settles, is_in_doubt || !unsure.is_empty()),
        }
    }

    /// Those of `suspects` whose rise does not die away beyond the range, as far as that is affordable,
    /// and whether noise may have acquitted one of the others.
    fn beyond(&mut self, ladder: &Ladder<'_>, mut suspects: Vec<Suspect>) -> (Vec<Suspect>, bool) {
        let allowed = ladder.work + (WORK_BEYOND * ladder.work).max(FREE_WORK);
        let (mut longer, mut reach, mut is_in_doubt) = (ladder.clone(), 1.0, false);
        for _ in 0..DOUBLINGS_BEYOND {
            let (work, growth) = last_and_growth(&longer.table(|rung| rung.reading.work));
            let is_affordable = longer.work + work * growth * longer.chains.len() as f64 <= allowed;
            let slows = |suspect: &Suspect| Suspect::of(&longer, suspect.part).slows();
            if suspects.is_empty() || !(is_affordable || growth < 3.0 && suspects.iter().all(slows))
            {
                break;
            }
            reach *= growth.max(2.0);
            let Some(next) = longer.lengthened(reach, self.probe) else {
                if longer.work == ladder.work {
                    suspects.retain(|suspect| suspect.bends_twice(ladder));
                }
                break;
            };
            // A subject with arrays of a fixed size may just ignore the rest of its input.
            let gain = |ladder: &Ladder<'_>| ladder.top(&ladder.costs(Part::Whole));
            let stalls = gain(&next) < 1.02 * gain(&longer);
            if stalls && !self.sweep.is_memory && ladder.plan.slice.term.is_some() {
                break;
            }
            longer = next;
            suspects.retain(|suspect| {
                let later = Suspect::of(&longer, suspect.part);
                let (late, least) = (later.late, DYING * suspect.late.amount);
                is_in_doubt |= late.amount < least && late.amount + 2.0 * late.error >= least;
                late.amount >= least && !later.has_straightened(&longer)
            });
        }
        (suspects, is_in_doubt)
    }
}

/// The mean of the last numbers of the rows, and how many times it is that of the numbers before them.
fn last_and_growth(table: &Table) -> (f64, f64) {
    let last = table[0].len() - 1;
    (mean_at(table, last), mean_at(table, last) / mean_at(table, last - 1))
}

/// Whether a rise along an axis that the formula lacks falls behind the formula, as a reservoir's
/// replacements do under `TIME n`. `there` is the same slice where the formula is largest.
fn is_lower_order(suspect: &Suspect, here: &Ladder<'_>, there: &Ladder<'_>) -> bool {
    let later = Suspect::of(there, suspect.part);
    let formula_grows = there.plan.slice.formula_over(here.plan.slice);
    let share = |it: &Suspect, ladder: &Ladder<'_>| {
        let rise = it.series.rise(0, it.series.len() - 1);
        rise.amount * rise.doublings / it.whole(ladder)
    };
    later.excess < DYING * formula_grows * suspect.excess
        && share(&later, there) < LOWER_ORDER_SHARE
        && share(suspect, here) < 2.0 * LOWER_ORDER_SHARE
}
