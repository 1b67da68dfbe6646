//! What a failure shows: the part that grows too fast, its law, and the other parts beside it.

use super::ladder::Ladder;
use super::naming::{allowed_growth, excess_growth};
use super::suspect::Suspect;
use super::{Part, Point, Sweep};

/// The most parts to show, and of those the most that grow too fast.
const SHOWN: (usize, usize) = (5, 3);

/// The most chains whose levels are shown.
const CHAINS_SHOWN: usize = 4;

/// A cost that grows faster than its formula.
#[derive(Clone, Debug, PartialEq)]
pub struct Excess {
    /// The axis along which it does.
    pub axis: usize,
    /// The growth that fits, such as `n^2.0`, `n log n` or `2^k`.
    pub observed: String,
    /// The formula's growth in that parameter, or `no growth`.
    pub allowed: String,
    /// The given points of the slice, in ascending order of the axis.
    pub slice: Vec<Point>,
    /// Whether that slice fails by itself.
    pub stands_alone: bool,
    /// First the parts that grow too fast, from the worst, and then the largest others.
    pub parts: Vec<PartLevels>,
}

/// One part along a slice.
#[derive(Clone, Debug, PartialEq)]
pub struct PartLevels {
    /// Never the whole.
    pub part: Part,
    /// Whether it grows too fast.
    pub exceeds: bool,
    /// Pairs of a value on the axis and the level there, in ascending order.
    pub levels: Vec<[f64; 2]>,
}

pub(super) fn excess(sweep: &Sweep<'_>, ladder: &Ladder<'_>, convicted: &[Suspect]) -> Excess {
    let slice = ladder.plan.slice;
    let mut culprits: Vec<_> = convicted.iter().filter(|it| it.part != Part::Whole).collect();
    culprits.sort_by(|a, b| b.excess.total_cmp(&a.excess));
    let is_whole = convicted.iter().any(|it| it.part == Part::Whole);
    // The heap is no sum of parts, so a stack that also grows does not speak for it.
    let named = culprits.first().filter(|_| !(sweep.is_memory && is_whole));
    let named = named.map_or(Part::Whole, |it| it.part);

    let mut others: Vec<_> = ladder.parts().into_iter().map(|it| Suspect::of(ladder, it)).collect();
    others.retain(|it| {
        matches!(it.part, Part::Code(_)) && convicted.iter().all(|known| known.part != it.part)
    });
    let mut too_fast: Vec<Part> = culprits.iter().take(SHOWN.1).map(|it| it.part).collect();
    if named == Part::Whole {
        // Where only the sum is convicted, the part that adds most to its rise is still worth naming.
        let most = others.iter().max_by(|a, b| a.excess.total_cmp(&b.excess));
        too_fast = most.filter(|it| it.excess > 0.0).map(|it| it.part).into_iter().collect();
    }
    others.retain(|it| !too_fast.contains(&it.part));
    others.sort_by(|a, b| b.late.level.total_cmp(&a.late.level));

    let levels_of = |part: Part| {
        let values = ladder.beside_levels(|rung| slice.at(rung.size)[slice.axis]);
        let chains = values.into_iter().zip(ladder.levels(&ladder.costs(part))).take(CHAINS_SHOWN);
        let mut levels: Vec<[f64; 2]> = chains
            .flat_map(|(values, levels)| values.into_iter().zip(levels).map(Into::into))
            .collect();
        levels.sort_by(|a, b| a[0].total_cmp(&b[0]));
        PartLevels { part, exceeds: too_fast.contains(&part), levels }
    };
    let shown = too_fast.iter().copied().chain(others.iter().map(|it| it.part));
    let name = &sweep.axes[slice.axis].name;
    Excess {
        axis: slice.axis,
        observed: excess_growth(ladder, named, name, sweep),
        allowed: allowed_growth(slice, name, sweep.terms),
        slice: slice.ascending(),
        stands_alone: true,
        parts: shown.take(SHOWN.0).map(levels_of).collect(),
    }
}
