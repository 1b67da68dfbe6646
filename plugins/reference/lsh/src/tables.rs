//! The hash tables, which work with any family of hash functions.

use std::iter;

use crate::Steps;

/// The hash of a tuple before any part is added. Zero would be a fixed point of the mixer.
pub const EMPTY_TUPLE: u64 = 0x243f_6a88_85a3_08d3;

const NONE: u32 = u32::MAX;

/// Positions in the input, as [query, item].
pub type Pairs = Vec<[u32; 2]>;

/// The size of a search.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    /// Hash functions for each table.
    pub k: usize,
    /// The number of tables.
    pub l: usize,
    /// How many of the first items are looked up.
    pub queries: usize,
}

impl Shape {
    /// Inserts `count` items and looks up the first ones. Each call of `draw` gives a new random
    /// hash function, which takes an item's position.
    pub fn collisions<S: Steps, H: Fn(usize) -> u64>(
        self,
        count: usize,
        mut draw: impl FnMut() -> H,
    ) -> Result<Pairs, String> {
        if self.k == 0 || self.l == 0 {
            return Err("`k` and `l` must each be at least 1".into());
        }
        let signature = |functions: &[H], item| {
            functions.iter().map(|hash| hash(item)).fold(EMPTY_TUPLE, S::combine)
        };

        axprof::phase("insert");
        let table = |_| {
            let functions: Vec<_> = (0..self.k).map(|_| draw()).collect();
            (Table::new((0..count).map(|item| signature(&functions, item)).collect()), functions)
        };
        let tables: Vec<_> = (0..self.l).map(table).collect();
        let (mut pairs, mut found) = (Vec::new(), Vec::with_capacity(count));
        let mut last_found_by = vec![usize::MAX; count];

        axprof::phase("query");
        for query in 0..self.queries.min(count) {
            for (table, functions) in &tables {
                for item in table.bucket(signature(functions, query)) {
                    if std::mem::replace(&mut last_found_by[item as usize], query) != query {
                        found.push([query as u32, item]);
                    }
                }
            }
            axprof::unmetered(|| pairs.append(&mut found));
        }
        Ok(pairs)
    }
}

/// A hash table from signatures to items, with one chain for each slot.
struct Table {
    signatures: Vec<u64>,
    heads: Vec<u32>,
    next: Vec<u32>,
}

impl Table {
    fn new(signatures: Vec<u64>) -> Self {
        let mut heads = vec![NONE; signatures.len()];
        let link = |(item, &signature): (usize, &u64)| {
            std::mem::replace(&mut heads[slot(signature, signatures.len())], item as u32)
        };
        let next = signatures.iter().enumerate().map(link).collect();
        Self { signatures, heads, next }
    }

    fn bucket(&self, signature: u64) -> impl Iterator<Item = u32> {
        let present = |item| (item != NONE).then_some(item);
        let head = present(self.heads[slot(signature, self.heads.len())]);
        iter::successors(head, move |&item| present(self.next[item as usize]))
            .filter(move |&item| self.signatures[item as usize] == signature)
    }
}

#[inline]
fn slot(signature: u64, slots: usize) -> usize {
    (((signature >> 32) * slots as u64) >> 32) as usize
}
