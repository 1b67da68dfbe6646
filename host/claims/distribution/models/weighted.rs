//! One of some items, each in proportion to its weight.

use std::ops::Range;

use super::interface::{Counts, Distance, Model, Reading, View};
use super::labelled;
use crate::model::{Distribution, phrase};
use crate::stats::fit::Cells;
use crate::value::{Index, List};

/// Beyond this many items, light ones share cells that have at most the inverse of it as their share.
const MOST_APART: usize = 1 << 16;

const IMPOSSIBLE: u32 = u32::MAX;

pub(in crate::claims::distribution) struct Weighted {
    items: List,
    index: Index,
    /// The cell of each item that is the first of its value.
    cell_of: Vec<u32>,
    /// For each cell, its first item and how many it has.
    members: Vec<(usize, usize)>,
    views: Vec<View>,
}

impl Weighted {
    /// There is one weight for each item. They are finite and not negative, and their sum is above 0.
    pub fn new(items: List, weights: &[f64]) -> Self {
        let index = Index::new(&items);
        let mut summed = vec![0.0; weights.len()];
        let firsts = index.position_each(&items, |first| first.unwrap_or(0));
        firsts.into_iter().zip(weights).for_each(|(first, weight)| summed[first] += weight);
        // A fault often follows the weight, so items that weigh alike are put side by side.
        let mut order: Vec<_> = (0..summed.len()).filter(|&item| summed[item] > 0.0).collect();
        order.sort_by(|&one, &other| summed[other].total_cmp(&summed[one]));
        let room = weights.iter().sum::<f64>() / MOST_APART as f64;
        let room = if order.len() > MOST_APART { room } else { 0.0 };
        let mut cell_of = vec![IMPOSSIBLE; summed.len()];
        let (mut members, mut masses) = (Vec::<(usize, usize)>::new(), Vec::<f64>::new());
        for item in order {
            match members.last_mut().zip(masses.last_mut()) {
                Some(((_, count), mass)) if *mass + summed[item] <= room => {
                    (*count, *mass) = (*count + 1, *mass + summed[item]);
                }
                _ => {
                    members.push((item, 1));
                    masses.push(summed[item]);
                }
            }
            cell_of[item] = members.len() as u32 - 1;
        }
        let views = vec![View { is_ordered: false, ..View::new(Cells::weighted(masses)) }];
        Self { items, index, cell_of, members, views }
    }
}

impl Model for Weighted {
    fn views(&self) -> &[View] {
        &self.views
    }

    fn read(&self, draws: &List, _: u64) -> Result<Reading, String> {
        let keys =
            self.index.position_each(draws, |it| it.map_or(IMPOSSIBLE, |it| self.cell_of[it]));
        match keys.iter().position(|&key| key == IMPOSSIBLE).map(|at| draws.at(at)) {
            Some(stray) if self.index.count(&stray) > 0 => {
                Err(format!("{stray}, whose weight is 0"))
            }
            Some(stray) => Err(format!("{stray}, which is not among the items")),
            None => Ok(Reading::of_keys(keys)),
        }
    }

    fn event(&self, _: usize, _: usize, cells: Range<usize>) -> String {
        let first = self.items.at(self.members[cells.start].0);
        match self.members[cells].iter().map(|(_, count)| *count as u64).sum::<u64>() - 1 {
            0 => format!("of {first}"),
            others => format!("of {first} or the next {} by weight", phrase::count(others, "item")),
        }
    }

    fn distance(&self, counts: &Counts, _: Option<&Counts>, beta: f64) -> Distance {
        labelled::distance(&self.views[0], |cell| self.members[cell].1 > 1, (counts, None), beta)
    }

    fn measure(&self, size: &str) -> String {
        labelled::measure(size)
    }

    fn picture(&self, counts: &Counts, _: Option<&Counts>) -> Distribution {
        labelled::picture(&self.views[0], |cells| self.event(0, 0, cells), (counts, None))
    }
}
