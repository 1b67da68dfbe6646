//! Makes a failing input as small and as plain as it can be while it still fails.
//!
//! Passes propose candidates, and one is taken only if it fails and is simpler, so shrinking always ends.
//! The order of simplicity and the passes follow MacIver and Donaldson, "Test-case reduction via test-case
//! generation" (2020). Those here remove things, and those in `plainer.rs` change values.

use std::collections::HashSet;

use super::node::Node;
use super::plainer::{Plainness, plainness};

/// Passes that look at pairs of things wait until the input has at most this many nodes.
pub(super) const SMALL: usize = 64;

/// Says whether a candidate still fails, or gives nothing once it will look at no more.
type Fails<'a> = dyn FnMut(&Node) -> Option<bool> + 'a;

/// The simplest input that was found to fail as `start` does.
pub(crate) fn shrink(start: Node, fails: &mut Fails<'_>) -> Node {
    let mut shrinker = Shrinker { key: key(&start), best: start, fails, tried: HashSet::new() };
    shrinker.run();
    shrinker.best
}

/// Fewer nodes come first, then plainer values from the left, and then shorter members from the left.
type Key = (usize, Vec<Plainness>, Vec<usize>);

fn key(node: &Node) -> Key {
    let values = node.leaves().into_iter().map(plainness).collect();
    (node.weight(), values, node.children().iter().map(Node::weight).collect())
}

/// Its passes give nothing once no more candidates will be looked at.
pub(super) struct Shrinker<'a, 'f> {
    pub best: Node,
    key: Key,
    fails: &'a mut Fails<'f>,
    tried: HashSet<u64>,
}

impl Shrinker<'_, '_> {
    fn run(&mut self) -> Option<()> {
        // This costs next to nothing, and helps a reader even if the work runs out on a long input.
        self.renumber()?;
        loop {
            let before = self.key.clone();
            self.remove_from_all()?;
            self.each_sequence(Self::remove)?;
            self.each_sequence(Self::join)?;
            self.renumber()?;
            self.lower()?;
            self.each_sequence(Self::order)?;
            if self.key == before && self.key.0 <= SMALL {
                self.each_sequence(Self::remove_and_mend)?;
                self.shift()?;
                self.exchange()?;
            }
            if self.key == before {
                return Some(());
            }
        }
    }

    /// Whether the best input, after `edit`, is a new best one.
    pub(super) fn attempt(&mut self, edit: impl FnOnce(&mut Node)) -> Option<bool> {
        let mut candidate = self.best.clone();
        edit(&mut candidate);
        let key = key(&candidate);
        let is_better = key < self.key
            && self.tried.insert(candidate.fingerprint())
            && (self.fails)(&candidate)?;
        if is_better {
            (self.best, self.key) = (candidate, key);
        }
        Some(is_better)
    }

    /// Like [`Self::attempt`], for an edit of the items of the sequence at `way`.
    pub(super) fn attempt_at(
        &mut self,
        way: &[usize],
        edit: impl FnOnce(&mut Vec<Node>),
    ) -> Option<bool> {
        self.attempt(|root| root.at_mut(way).and_then(Node::items_mut).map_or((), edit))
    }

    pub(super) fn length(&self, way: &[usize]) -> usize {
        self.best.at(way).and_then(Node::items).map_or(0, <[_]>::len)
    }

    /// Makes `pass` on each sequence, the outer ones first, since they may lose the inner ones.
    fn each_sequence(&mut self, pass: fn(&mut Self, &[usize]) -> Option<()>) -> Option<()> {
        let (mut ways, mut next) = (self.best.sequences(), 0);
        while let Some(way) = ways.get(next) {
            let weight = self.key.0;
            pass(self, way)?;
            if self.key.0 != weight {
                ways = self.best.sequences();
            }
            next += 1;
        }
        Some(())
    }

    /// Offers each block of a sequence of `length` items to `remove`, from the whole down to single items.
    fn by_blocks(
        &mut self,
        length: impl Fn(&Self) -> usize,
        remove: impl Fn(&mut Node, std::ops::Range<usize>),
    ) -> Option<()> {
        let mut width = length(self);
        while width > 0 {
            let mut end = length(self);
            while end > 0 {
                let start = end.saturating_sub(width);
                self.attempt(|root| remove(root, start..end))?;
                end = start;
            }
            width = if width == 1 { 0 } else { width.div_ceil(2).min(length(self)) };
        }
        Some(())
    }

    fn remove(&mut self, way: &[usize]) -> Option<()> {
        self.by_blocks(
            |it| it.length(way),
            |root, block| root.at_mut(way).map_or((), |it| cut(it, &block)),
        )
    }

    /// Removes the same places from all members of the input, as from the columns of a table, and from a
    /// square one the rows too.
    fn remove_from_all(&mut self) -> Option<()> {
        let length = |it: &Self| {
            let lengths = it.best.children().iter().filter_map(Node::items).map(<[_]>::len);
            lengths.max().unwrap_or(0)
        };
        if self.best.items().is_some_and(|rows| rows.len() == length(self)) {
            self.by_blocks(length, |root, block| {
                cut(root, &block);
                root.children_mut().iter_mut().for_each(|row| cut(row, &block));
            })?;
        }
        self.remove(&[])?;
        self.by_blocks(length, |root, block| {
            root.children_mut().iter_mut().for_each(|it| cut(it, &block))
        })
    }

    /// Joins neighbours that are themselves sequences.
    fn join(&mut self, way: &[usize]) -> Option<()> {
        for place in (1..self.length(way)).rev() {
            if self.length(&[way, &[place]].concat()) > 0 {
                self.attempt_at(way, |items| {
                    let later = items.remove(place);
                    if let Some(earlier) = items[place - 1].items_mut() {
                        earlier.extend_from_slice(later.children());
                    }
                })?;
            }
        }
        Some(())
    }

    /// Puts the plainer items first.
    fn order(&mut self, way: &[usize]) -> Option<()> {
        let is_sorted = self.attempt_at(way, |items| items.sort_by_cached_key(key))?;
        if !is_sorted && self.key.0 <= SMALL {
            for place in 1..self.length(way) {
                for earlier in 0..place {
                    self.attempt_at(way, |items| items.swap(earlier, place))?;
                }
            }
        }
        Some(())
    }
}

fn cut(node: &mut Node, block: &std::ops::Range<usize>) {
    if let Some(items) = node.items_mut() {
        items.drain(block.start.min(items.len())..block.end.min(items.len()));
    }
}
