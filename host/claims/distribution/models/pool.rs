//! The items that a permutation or a subset is made of.

use std::collections::HashMap;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::model::phrase;
use crate::value::{Index, List, Value};

pub(super) struct Pool {
    pub items: List,
    index: Index,
    /// The positions of each value that occurs more than once, by the first of them.
    copies: HashMap<usize, Vec<usize>>,
}

impl Pool {
    pub(super) fn new(items: List) -> Self {
        let (index, mut copies) = (Index::new(&items), HashMap::new());
        let firsts = index.position_each(&items, |first| first.unwrap_or(0));
        for (item, first) in firsts.into_iter().enumerate().filter(|(item, first)| item != first) {
            copies.entry(first).or_insert_with(|| vec![first]).push(item);
        }
        Self { items, index, copies }
    }

    /// The positions of the items of `draw`, of which there must be `size`. Equal items get theirs at
    /// random, so that a uniform draw of values gives a uniform draw of positions.
    pub(super) fn positions(
        &self,
        draw: &Value,
        size: usize,
        rng: &mut ChaCha8Rng,
    ) -> Result<Vec<usize>, String> {
        let Value::List(list) = draw else { return Err(format!("{draw}, which is not a list")) };
        if list.len() != size {
            let count = phrase::count(list.len() as u64, "item");
            return Err(format!("{draw}, which has {count} and not {size}"));
        }
        let mut positions = self.index.position_each(list, |first| first.unwrap_or(usize::MAX));
        let (mut taken, mut left) = (vec![0u64; self.items.len().div_ceil(64)], HashMap::new());
        for (at, position) in positions.iter_mut().enumerate() {
            if *position == usize::MAX {
                return Err(format!("{draw}, in which {} is not among the items", list.at(at)));
            }
            if let Some(copies) = self.copies.get(position) {
                let left: &mut Vec<_> = left.entry(*position).or_insert_with(|| copies.clone());
                if !left.is_empty() {
                    *position = left.swap_remove(rng.random_range(0..left.len()));
                }
            }
            let (word, bit) = (&mut taken[*position / 64], 1 << (*position % 64));
            if std::mem::replace(word, *word | bit) & bit != 0 {
                return Err(format!("{draw}, which has {} too often", list.at(at)));
            }
        }
        Ok(positions)
    }

    /// The items at these `positions`, as a list.
    pub(super) fn shown(&self, positions: Vec<usize>) -> String {
        let items: Vec<_> = positions.into_iter().map(|at| self.items.at(at).to_string()).collect();
        format!("[{}]", items.join(", "))
    }

    /// The items at the positions from `first` to `last`, in words.
    pub(super) fn named(&self, first: usize, last: usize) -> String {
        match self.items.at(first) {
            item if first == last => format!("item {item}"),
            item => format!("one of the items from {item} to {}", self.items.at(last)),
        }
    }
}

/// `first`, or the range from it to `last`.
pub(super) fn span(first: usize, last: usize) -> String {
    if first == last { first.to_string() } else { format!("{first} to {last}") }
}

/// The same with a `noun`, as in `1 cycle` or `2 to 5 cycles`.
pub(super) fn counted(first: usize, last: usize, noun: &str) -> String {
    format!("{} {noun}{}", span(first, last), if (first, last) == (1, 1) { "" } else { "s" })
}

/// The bounds of at most `most` blocks of nearly one size that make up `0..count`.
pub(super) fn even_bounds(count: usize, most: usize) -> Vec<usize> {
    let blocks = count.min(most).max(1);
    (0..=blocks).map(|block| block * count / blocks).collect()
}

/// For each position, the number of its block.
pub(super) fn blocks_of(bounds: &[usize]) -> Vec<u8> {
    let blocks = (0..).zip(bounds.windows(2));
    blocks.flat_map(|(block, ends)| std::iter::repeat_n(block, ends[1] - ends[0])).collect()
}
