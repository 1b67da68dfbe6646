//! Finding and counting a list's items in constant time.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::LazyLock;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::NumberSlice::Ints;
use super::Packing::{Mixed, Numbers, Rows, Texts};
use super::{List, Value};

/// Seeded at random so that a guest cannot craft colliding items. No result depends on the seed.
static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::default);

pub(super) fn hash_of(item: impl Hash) -> u64 {
    HASHER.hash_one(item)
}

/// The distinct items of a list, with where each first appears and how often it does.
#[derive(Debug, Clone)]
pub struct Index {
    list: List,
    table: HashTable<Slot>,
}

#[derive(Debug, Clone, Copy)]
struct Slot {
    first: u32,
    count: u32,
}

impl Index {
    /// Indexes `list` in time linear in its size.
    pub fn new(list: &List) -> Self {
        let table = match list.packing() {
            Numbers(Ints(cells)) => tally(list.len(), |i| cells[i] as u64),
            Numbers(cells) => tally(list.len(), |i| cells.at(i)),
            Texts(texts) => tally(list.len(), |i| texts.at(i)),
            Rows(rows) => tally(list.len(), |i| Row(rows.at(i))),
            Mixed(items) => tally(list.len(), |i| &items[i]),
        };
        Self { list: list.clone(), table }
    }

    /// Where `item` first appears.
    #[inline]
    pub fn position(&self, item: &Value) -> Option<usize> {
        self.slot(item).map(|slot| slot.first as usize)
    }

    /// How often `item` appears.
    #[inline]
    pub fn count(&self, item: &Value) -> usize {
        self.slot(item).map_or(0, |slot| slot.count as usize)
    }

    /// What `f` makes of [`Self::position`] for each of `items`.
    pub fn position_each<T>(&self, items: &List, f: impl Fn(Option<usize>) -> T) -> Vec<T> {
        self.slot_each(items, |slot| f(slot.map(|slot| slot.first as usize)))
    }

    /// What `f` makes of [`Self::count`] for each of `items`.
    pub fn count_each<T>(&self, items: &List, f: impl Fn(usize) -> T) -> Vec<T> {
        self.slot_each(items, |slot| f(slot.map_or(0, |slot| slot.count as usize)))
    }

    /// How many distinct items there are.
    pub fn distinct(&self) -> usize {
        self.table.len()
    }

    /// The distinct items, in order of first appearance.
    pub fn uniques(&self) -> List {
        if self.distinct() == self.list.len() {
            return self.list.clone();
        }
        let mut firsts: Vec<u32> = self.table.iter().map(|slot| slot.first).collect();
        firsts.sort_unstable();
        firsts.into_iter().map(|first| self.list.at(first as usize)).collect()
    }

    fn slot_each<T>(&self, items: &List, f: impl Fn(Option<&Slot>) -> T) -> Vec<T> {
        let len = items.len();
        match (self.list.packing(), items.packing()) {
            (Numbers(Ints(known)), Numbers(Ints(asked))) => {
                self.probe(len, |i| known[i] as u64, |i| asked[i] as u64, f)
            }
            (Numbers(known), Numbers(asked)) => {
                self.probe(len, |i| known.at(i), |i| asked.at(i), f)
            }
            (Texts(known), Texts(asked)) => self.probe(len, |i| known.at(i), |i| asked.at(i), f),
            (Rows(known), Rows(asked)) => {
                self.probe(len, |i| Row(known.at(i)), |i| Row(asked.at(i)), f)
            }
            _ => items.iter().map(|item| f(self.slot(&item))).collect(),
        }
    }

    /// Looks up `len` items with no [`Value`] made for any. Each must hash as its value would.
    #[inline]
    fn probe<K: Hash + PartialEq, T>(
        &self,
        len: usize,
        known: impl Fn(usize) -> K,
        asked: impl Fn(usize) -> K,
        f: impl Fn(Option<&Slot>) -> T,
    ) -> Vec<T> {
        let hasher = &*HASHER;
        let find = |item: K| {
            f(self.table.find(hasher.hash_one(&item), |slot| known(slot.first as usize) == item))
        };
        (0..len).map(asked).map(find).collect()
    }

    #[inline]
    fn slot(&self, item: &Value) -> Option<&Slot> {
        let packing = self.list.packing();
        self.table.find(hash_of(item), |slot| {
            let at = slot.first as usize;
            match (packing, item) {
                (Numbers(cells), Value::Number(number)) => cells.at(at) == *number,
                (Texts(texts), Value::Text(text)) => texts.at(at) == &**text,
                (Mixed(items), _) => items[at] == *item,
                _ => self.list.at(at) == *item,
            }
        })
    }
}

/// Each `item` must hash as the [`Value`] that it stands for.
fn tally<T: Hash + PartialEq>(len: usize, item: impl Fn(usize) -> T) -> HashTable<Slot> {
    let hasher = &*HASHER;
    let mut table = HashTable::with_capacity(len.min(1 << 17));
    for position in 0..len {
        let new = item(position);
        let same = |slot: &Slot| item(slot.first as usize) == new;
        let rehash = |slot: &Slot| hasher.hash_one(item(slot.first as usize));
        match table.entry(hasher.hash_one(&new), same, rehash) {
            Entry::Occupied(mut slot) => slot.get_mut().count += 1,
            Entry::Vacant(gap) => drop(gap.insert(Slot { first: position as u32, count: 1 })),
        }
    }
    table
}

struct Row<'a>(super::NumberSlice<'a>);

impl Hash for Row<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|cell| cell.hash(state));
    }
}

impl PartialEq for Row<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().eq(other.0.iter())
    }
}
