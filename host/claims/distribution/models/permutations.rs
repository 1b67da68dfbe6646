//! Every order of some items, each as likely as another.
//!
//! Whole orders are counted where they are few. At any size, so are statistics whose laws are known.

use std::ops::Range;

use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::interface::{Counts, Distance, Model, Reading, Rows, View};
use super::labelled;
use super::pool::{Pool, blocks_of, counted, even_bounds, span};
use crate::model::{Distribution, Places};
use crate::stats::fit::Cells;
use crate::stats::law::arrangements::{self, MOST_COUNTED};
use crate::value::List;

/// Whole orders are counted up to this many items, which have 5040.
const FEW: usize = 7;

/// Positions are taken in at most this many blocks. In a longer list, so many at each end stand alone,
/// since a loop that is off by one goes wrong there.
const BLOCKS: usize = 64;
const ALONE: usize = 8;

/// The places, and the ranks among the items that are left, are each taken in this many parts.
const PARTS: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Statistic {
    Order,
    /// For the first place of each block, the block of its item.
    ItemAt,
    /// For the first item of each block, the block of its place.
    PlaceOf,
    /// For each place, the rank of its item among those from there on: Lehmer's code, whose digits
    /// are independent. It uses the order of every pair, so a few draws of a long list tell much.
    Rank,
    /// Whether items 0 and 1 keep their order, and 2 and 3, and so on.
    PairsOfItems,
    /// Whether the items at places 0 and 1 are in order, and at 2 and 3, and so on.
    PairsOfPlaces,
    Successions,
    FixedPoints,
    Cycles,
    Parity,
    HeatMap,
}

use Statistic::*;

const STATISTICS: [Statistic; 11] = [
    Order,
    ItemAt,
    PlaceOf,
    Rank,
    PairsOfItems,
    PairsOfPlaces,
    Successions,
    FixedPoints,
    Cycles,
    Parity,
    HeatMap,
];

pub(in crate::claims::distribution) struct Permutations {
    pool: Pool,
    statistics: &'static [Statistic],
    views: Vec<View>,
    blocks: Blocks,
    parts: Blocks,
    tiles: Blocks,
}

/// Positions in blocks.
struct Blocks {
    bounds: Vec<usize>,
    of: Vec<u8>,
}

impl Blocks {
    fn new(bounds: Vec<usize>) -> Self {
        Self { of: blocks_of(&bounds), bounds }
    }

    fn starts(&self) -> &[usize] {
        &self.bounds[..self.bounds.len() - 1]
    }

    fn sizes(&self) -> impl Iterator<Item = f64> {
        self.bounds.windows(2).map(|ends| (ends[1] - ends[0]) as f64)
    }

    /// The first and the last position of these `blocks`.
    fn ends(&self, blocks: Range<usize>) -> (usize, usize) {
        (self.bounds[blocks.start], self.bounds[blocks.end] - 1)
    }
}

impl Permutations {
    pub fn new(items: List) -> Self {
        let n = items.len();
        let blocks = Blocks::new(if n <= BLOCKS {
            even_bounds(n, BLOCKS)
        } else {
            let middle = even_bounds(n - 2 * ALONE, BLOCKS - 2 * ALONE).into_iter();
            (0..ALONE).chain(middle.map(|it| it + ALONE)).chain(n + 1 - ALONE..=n).collect()
        });
        let [parts, tiles] = [PARTS, BLOCKS].map(|most| Blocks::new(even_bounds(n, most)));
        let statistics = match n {
            0 | 1 => &STATISTICS[..1],
            2..=FEW => &STATISTICS[..],
            _ => &STATISTICS[1..],
        };
        let weighted = |weights: Vec<f64>| View::new(Cells::weighted(weights));
        let view = |statistic: &Statistic| match statistic {
            Order => View { is_ordered: false, ..View::new(Cells::even((1..=n).product())) },
            ItemAt | PlaceOf => View {
                rows: Rows::Tested(blocks.starts().len()),
                ..weighted(blocks.sizes().collect())
            },
            Rank => {
                let weights = parts.sizes().flat_map(|size| [size; PARTS]).collect();
                View { is_ordered: false, noun: "pick", ..weighted(weights) }
            }
            PairsOfItems | PairsOfPlaces => View { noun: "pair", ..View::new(Cells::even(2)) },
            Successions => weighted(arrangements::successions(n)),
            FixedPoints => weighted(arrangements::fixed_points(n)),
            Cycles => weighted(arrangements::cycles(n).split_off(1)),
            Parity => View::new(Cells::even(2)),
            HeatMap => View {
                rows: Rows::Drawn(tiles.starts().len()),
                ..weighted(tiles.sizes().collect())
            },
        };
        let views = View::laid_out(statistics.iter().map(view));
        Self { pool: Pool::new(items), statistics, views, blocks, parts, tiles }
    }

    /// Adds the counters of one draw. `order` has the position of the item at each place.
    fn count(&self, order: &[usize], rng: &mut ChaCha8Rng, counters: &mut Vec<u32>) {
        let n = order.len();
        let mut places = vec![0; n];
        order.iter().enumerate().for_each(|(place, &item)| places[item] = place);
        let (digits, cycles) = (lehmer_code(order), cycles(order));
        for (statistic, view) in self.statistics.iter().zip(&self.views) {
            let mut raise = |row: usize, cell: usize| counters.push(view.counter(row, cell));
            let along = if matches!(statistic, PlaceOf | PairsOfItems) { &places } else { order };
            match statistic {
                Order => raise(0, (0..n).fold(0, |code, at| code * (n - at) + digits[at])),
                ItemAt | PlaceOf => {
                    for (row, &start) in self.blocks.starts().iter().enumerate() {
                        raise(row, self.blocks.of[along[start]].into());
                    }
                }
                Rank => {
                    for (place, digit) in digits.iter().enumerate() {
                        // A random fraction makes the part exactly uniform, however many items are left.
                        let part = (digit * PARTS + rng.next_u32() as usize % PARTS) / (n - place);
                        raise(0, usize::from(self.parts.of[place]) * PARTS + part);
                    }
                }
                PairsOfItems | PairsOfPlaces => {
                    along.chunks_exact(2).for_each(|pair| raise(0, (pair[0] > pair[1]).into()));
                }
                Successions => {
                    let kept = order.windows(2).filter(|pair| pair[0] + 1 == pair[1]);
                    raise(0, kept.count().min(MOST_COUNTED));
                }
                FixedPoints => {
                    raise(0, (0..n).filter(|&at| order[at] == at).count().min(MOST_COUNTED))
                }
                Cycles => raise(0, cycles.min(MOST_COUNTED) - 1),
                Parity => raise(0, (n - cycles) % 2),
                HeatMap => {
                    for (&item, &tile) in order.iter().zip(&self.tiles.of) {
                        raise(self.tiles.of[item].into(), tile.into());
                    }
                }
            }
        }
    }

    /// The order that has this place among all, in the order of a dictionary.
    fn order(&self, mut code: usize) -> String {
        let mut left: Vec<_> = (0..self.pool.items.len()).collect();
        let take = |size: usize| {
            let orders: usize = (1..size).product();
            let item = left.remove(code / orders);
            code %= orders;
            item
        };
        self.pool.shown((1..=self.pool.items.len()).rev().map(take).collect())
    }

    fn view(&self, statistic: Statistic) -> Option<&View> {
        Some(&self.views[self.statistics.iter().position(|&it| it == statistic)?])
    }
}

/// For each place, how many later items come earlier in the list. It takes O(n log n), by Fenwick's tree.
fn lehmer_code(order: &[usize]) -> Vec<usize> {
    let (mut tree, mut digits) = (vec![0u32; order.len() + 1], vec![0; order.len()]);
    for (digit, &item) in digits.iter_mut().zip(order).rev() {
        let (mut below, mut above) = (item, item + 1);
        while below > 0 {
            *digit += tree[below] as usize;
            below &= below - 1;
        }
        while above < tree.len() {
            tree[above] += 1;
            above += 1 << above.trailing_zeros();
        }
    }
    digits
}

fn cycles(order: &[usize]) -> usize {
    let (mut seen, mut count) = (vec![false; order.len()], 0);
    for mut at in 0..order.len() {
        count += usize::from(!seen[at]);
        while !std::mem::replace(&mut seen[at], true) {
            at = order[at];
        }
    }
    count
}

impl Model for Permutations {
    fn views(&self) -> &[View] {
        &self.views
    }

    fn read(&self, draws: &List, seed: u64) -> Result<Reading, String> {
        Reading::of_counters(draws, seed, |draw, rng, counters| {
            let order = self.pool.positions(draw, self.pool.items.len(), rng)?;
            self.count(&order, rng, counters);
            Ok(())
        })
    }

    fn event(&self, view: usize, row: usize, cells: Range<usize>) -> String {
        let (first, last) = (cells.start, cells.end - 1);
        let many = |offset: usize, noun: &str| match last + offset {
            MOST_COUNTED => format!("{} or more {noun}s", first + offset),
            last => counted(first + offset, last, noun),
        };
        let start = || self.blocks.bounds[row];
        let order = ["in their first order", "in reverse order"][first.min(1)];
        match self.statistics[view] {
            Order if first == last => format!("in the order {}", self.order(first)),
            Order => format!("in an order from {} to {}", self.order(first), self.order(last)),
            ItemAt => {
                let (from, to) = self.blocks.ends(cells);
                format!("with {} at place {}", self.pool.named(from, to), start())
            }
            PlaceOf | HeatMap => {
                let (from, to) = self.blocks.ends(cells);
                format!("with {} at place {}", self.pool.named(start(), start()), span(from, to))
            }
            Rank => {
                let (from, to) = self.parts.ends(first / PARTS..first / PARTS + 1);
                let (places, part) = (span(from, to), first % PARTS + 1);
                let ending = ["st", "nd", "rd"].get(part - 1).unwrap_or(&"th");
                format!(
                    "for place {places} from the {part}{ending} sixteenth of the unplaced items"
                )
            }
            PairsOfItems => format!("of items that began side by side and ended {order}"),
            PairsOfPlaces => format!("of items that ended side by side {order}"),
            Successions => format!("with {} still before the same neighbour", many(0, "item")),
            FixedPoints => format!("with {} left in place", many(0, "item")),
            Cycles => format!("with {}", many(1, "cycle")),
            Parity => format!("that take an {} number of swaps", ["even", "odd"][first]),
        }
    }

    fn distance(&self, counts: &Counts, _: Option<&Counts>, beta: f64) -> Distance {
        let view = self.view(Order).or(self.view(PlaceOf)).unwrap_or(&self.views[0]);
        let chances = (0..view.cells.count()).map(|cell| view.cells.mass(cell..cell + 1)).cycle();
        Distance::of_events(chances.zip(counts.of(view).iter().copied()), counts.draws, beta)
    }

    fn measure(&self, size: &str) -> String {
        let event = match self.pool.items.len() {
            ..=FEW => "of any one order".into(),
            n if n <= BLOCKS => "of any item at any place".into(),
            _ => format!("of any of {BLOCKS} items in any of {BLOCKS} blocks of places"),
        };
        format!("an error of {size} in the probability {event}")
    }

    fn picture(&self, counts: &Counts, _: Option<&Counts>) -> Distribution {
        let places = self.view(HeatMap).map(|view| Places {
            bounds: self.tiles.bounds.clone(),
            counts: counts.of(view).chunks(view.cells.count()).map(Vec::from).collect(),
        });
        let orders =
            |view| labelled::picture(view, |cells| self.event(0, 0, cells), (counts, None));
        Distribution { places, ..self.view(Order).map(orders).unwrap_or_default() }
    }
}
