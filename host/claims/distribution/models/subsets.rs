//! Every choice of so many items, in any order, each as likely as another.
//!
//! Whole subsets are counted where they are few. At any size, so are statistics whose laws are known.

use std::ops::Range;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use statrs::function::factorial::binomial;

use super::interface::{Counts, Distance, Model, Reading, Rows, View};
use super::pool::{Pool, counted, even_bounds};
use crate::model::{Bin, Distribution};
use crate::stats::fit::{Cells, Edges};
use crate::stats::law::{Law, hypergeometric};
use crate::value::List;

/// Whole subsets are counted if there are at most this many.
const FEW: f64 = 5000.0;

/// The members are counted in each of so many blocks of the items, and in halves.
const BLOCKS: usize = 8;

/// The cells of a count, and the bars of the histogram.
const CELLS: usize = 64;

enum Statistic {
    Subset,
    /// How many members are among these items.
    Among(Range<usize>, Tops),
    /// How many members follow another in the list.
    Adjacent(Tops),
    /// One member, picked at random, which is then uniform over the items.
    AnyMember,
    /// Whether each item is a member.
    Members,
}

use Statistic::*;

/// The least value of a count, and the greatest of each of its cells.
struct Tops(usize, Vec<f64>);

impl Tops {
    fn of(law: &Law<'_>) -> Option<(Self, View)> {
        let Edges { tops, cells, .. } = Edges::new(law, CELLS).ok()?;
        Some((Self(law.low as usize, tops), View::new(cells)))
    }

    fn cell(&self, count: usize) -> usize {
        self.1.partition_point(|&top| top < count as f64)
    }

    fn named(&self, cells: Range<usize>, noun: &str) -> String {
        let first = cells.start.checked_sub(1).map_or(self.0, |before| self.1[before] as usize + 1);
        counted(first, self.1[cells.end - 1] as usize, noun)
    }
}

pub(in crate::claims::distribution) struct Subsets {
    pool: Pool,
    size: usize,
    statistics: Vec<Statistic>,
    views: Vec<View>,
    /// The bounds of the blocks in which `AnyMember` is counted.
    bounds: Vec<usize>,
}

impl Subsets {
    /// `size` is at most the number of items.
    pub fn new(items: List, size: usize) -> Self {
        let (n, k) = (items.len() as f64, size as f64);
        let (subsets, bounds) = (choose(items.len(), size), even_bounds(items.len(), 16 * CELLS));
        let mut all = Vec::new();
        if subsets <= FEW {
            all.push((
                Subset,
                View { is_ordered: false, ..View::new(Cells::even(subsets as usize)) },
            ));
        }
        if subsets > 1.0 {
            let blocks = even_bounds(items.len(), BLOCKS);
            let blocks = blocks.windows(2).map(|ends| ends[0]..ends[1]);
            for block in std::iter::once(0..items.len() / 2).chain(blocks) {
                let tops = Tops::of(&hypergeometric(n, block.len() as f64, k));
                all.extend(tops.map(|(tops, view)| (Among(block, tops), view)));
            }
            // Of the subsets, C(k - 1, a) C(n - k + 1, k - a) have a adjacent pairs.
            let tops = Tops::of(&hypergeometric(n, k - 1.0, k));
            all.extend(tops.map(|(tops, view)| (Adjacent(tops), view)));
            let sizes = bounds.windows(2).map(|ends| (ends[1] - ends[0]) as f64);
            all.push((AnyMember, View { noun: "member", ..View::new(Cells::weighted(sizes)) }));
            let rows = Rows::Events(items.len());
            all.push((Members, View { rows, ..View::new(Cells::weighted([k, n - k])) }));
        }
        let (statistics, views): (_, Vec<_>) = all.into_iter().unzip();
        Self { pool: Pool::new(items), size, statistics, views: View::laid_out(views), bounds }
    }

    /// Adds the counters of one draw, whose `members` are in order.
    fn count(&self, members: &[usize], rng: &mut ChaCha8Rng, counters: &mut Vec<u32>) {
        let below = |bound: usize| members.partition_point(|&member| member < bound);
        for (statistic, view) in self.statistics.iter().zip(&self.views) {
            let mut raise = |cell: usize| counters.push(view.counter(0, cell));
            match statistic {
                Subset => raise((1..).zip(members).map(|(k, &it)| choose(it, k) as usize).sum()),
                Among(block, tops) => raise(tops.cell(below(block.end) - below(block.start))),
                Adjacent(tops) => {
                    raise(tops.cell(members.windows(2).filter(|it| it[0] + 1 == it[1]).count()));
                }
                AnyMember => {
                    let member = members[rng.random_range(0..members.len())];
                    raise(self.bounds.partition_point(|&bound| bound <= member) - 1);
                }
                Members => members.iter().copied().for_each(raise),
            }
        }
    }

    /// The subset that has this number in the combinatorial number system.
    fn subset(&self, code: usize) -> String {
        let mut code = code as f64;
        let take = |k: usize| {
            let member = (k - 1..).find(|&it| choose(it + 1, k) > code).unwrap_or(0);
            code -= choose(member, k);
            member
        };
        let mut members: Vec<_> = (1..=self.size).rev().map(take).collect();
        members.reverse();
        self.pool.shown(members)
    }

    /// How often each item was a member, unless there is only one subset.
    fn memberships<'c>(&self, counts: &'c Counts) -> &'c [u64] {
        self.views[1..].last().map_or(&[], |view| counts.of(view))
    }

    fn chance(&self) -> f64 {
        self.size as f64 / self.pool.items.len() as f64
    }
}

/// C(n, k), exactly where it is small.
fn choose(n: usize, k: usize) -> f64 {
    match n.checked_sub(k).map(|rest| rest.min(k)) {
        None => 0.0,
        Some(0) => 1.0,
        Some(1) => n as f64,
        Some(_) => binomial(n as u64, k as u64),
    }
}

impl Model for Subsets {
    fn views(&self) -> &[View] {
        &self.views
    }

    fn read(&self, draws: &List, seed: u64) -> Result<Reading, String> {
        Reading::of_counters(draws, seed, |draw, rng, counters| {
            let mut members = self.pool.positions(draw, self.size, rng)?;
            members.sort_unstable();
            self.count(&members, rng, counters);
            Ok(())
        })
    }

    fn event(&self, view: usize, row: usize, cells: Range<usize>) -> String {
        let item = |at: usize| self.pool.items.at(at);
        match &self.statistics[view] {
            Subset if cells.len() == 1 && self.size <= BLOCKS => {
                format!("of the subset {}", self.subset(cells.start))
            }
            Subset => format!("of {} in particular", counted(cells.len(), cells.len(), "subset")),
            Among(block, tops) => {
                let (first, last) = (item(block.start), item(block.end - 1));
                format!(
                    "with {} among the items from {first} to {last}",
                    tops.named(cells, "member")
                )
            }
            Adjacent(tops) => format!("with {} of adjacent items", tops.named(cells, "pair")),
            AnyMember => {
                let items = self.pool.named(self.bounds[cells.start], self.bounds[cells.end] - 1);
                format!("picked at random that were {items}")
            }
            Members => format!("{} item {}", ["with", "without"][cells.start], item(row)),
        }
    }

    fn distance(&self, counts: &Counts, _: Option<&Counts>, beta: f64) -> Distance {
        let events = self.memberships(counts).iter().map(|&count| (self.chance(), count));
        Distance::of_events(events, counts.draws, beta)
    }

    fn measure(&self, size: &str) -> String {
        format!("an error of {size} in the probability that any item is chosen")
    }

    fn picture(&self, counts: &Counts, _: Option<&Counts>) -> Distribution {
        let memberships = self.memberships(counts);
        let size = memberships.len().div_ceil(CELLS).max(1);
        let bin = |(block, members): (usize, &[u64])| Bin {
            label: format!(
                "with {}",
                self.pool.named(block * size, block * size + members.len() - 1)
            ),
            ends: None,
            observed: members.iter().sum(),
            expected: counts.draws as f64 * self.chance() * members.len() as f64,
        };
        let bins = memberships.chunks(size).enumerate().map(bin).collect();
        Distribution { bins, ..Distribution::default() }
    }
}
