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

/// The widest stretch of whole numbers that gets a slot for each, and the most slots per item.
const DENSE_SPAN: u64 = 1 << 22;
const DENSE_SLOTS_PER_ITEM: u64 = 8;

/// The distinct items of a list, with where each first appears and how often it does.
#[derive(Debug, Clone)]
pub(crate) struct Index {
    list: List,
    slots: Slots,
    distinct: usize,
}

#[derive(Debug, Clone)]
enum Slots {
    Hashed(HashTable<Slot>),
    /// Whole numbers that lie close together, such as ranks and positions, need no hashing.
    Dense(Dense),
}

#[derive(Debug, Clone, Copy)]
struct Slot {
    first: u32,
    count: u32,
}

/// One slot for each whole number from `least` on. Those that are absent have a count of 0.
#[derive(Debug, Clone)]
struct Dense {
    least: i64,
    slots: Vec<Slot>,
}

impl Dense {
    /// The slots and how many are in use, unless `cells` lie too far apart.
    fn new(cells: &[i64]) -> Option<(Self, usize)> {
        let (mut least, mut most) = (*cells.first()?, cells[0]);
        let limit = DENSE_SPAN.min(DENSE_SLOTS_PER_ITEM * cells.len() as u64);
        for &cell in cells {
            (least, most) = (least.min(cell), most.max(cell));
            if most.abs_diff(least) >= limit {
                return None;
            }
        }
        let mut slots = vec![Slot { first: 0, count: 0 }; (most - least) as usize + 1];
        for (position, &cell) in cells.iter().enumerate().rev() {
            let slot = &mut slots[(cell - least) as usize];
            *slot = Slot { first: position as u32, count: slot.count + 1 };
        }
        let distinct = slots.iter().filter(|slot| slot.count > 0).count();
        Some((Self { least, slots }, distinct))
    }

    #[inline]
    fn slot(&self, whole: i64) -> Option<&Slot> {
        let offset = usize::try_from(whole.checked_sub(self.least)?).ok()?;
        self.slots.get(offset).filter(|slot| slot.count > 0)
    }
}

impl Index {
    /// Indexes `list` in time linear in its size.
    pub fn new(list: &List) -> Self {
        let table = match list.packing() {
            Numbers(Ints(cells)) if let Some((dense, distinct)) = Dense::new(cells) => {
                return Self { list: list.clone(), slots: Slots::Dense(dense), distinct };
            }
            Numbers(Ints(cells)) => tally(list.len(), |i| cells[i] as u64),
            Numbers(cells) => tally(list.len(), |i| cells.at(i)),
            Texts(texts) => tally(list.len(), |i| texts.at(i)),
            Rows(rows) => tally(list.len(), |i| Row(rows.at(i))),
            Mixed(items) => tally(list.len(), |i| &items[i]),
        };
        Self { list: list.clone(), distinct: table.len(), slots: Slots::Hashed(table) }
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
        self.distinct
    }

    /// The distinct items, in order of first appearance.
    pub fn uniques(&self) -> List {
        if self.distinct() == self.list.len() {
            return self.list.clone();
        }
        let mut is_first = vec![false; self.list.len()];
        let mark = |slot: &Slot| is_first[slot.first as usize] |= slot.count > 0;
        match &self.slots {
            Slots::Hashed(table) => table.iter().for_each(mark),
            Slots::Dense(dense) => dense.slots.iter().for_each(mark),
        }
        self.list.select((0..is_first.len()).filter(|&position| is_first[position]))
    }

    fn slot_each<T>(&self, items: &List, f: impl Fn(Option<&Slot>) -> T) -> Vec<T> {
        let len = items.len();
        match (&self.slots, self.list.packing(), items.packing()) {
            (Slots::Dense(dense), _, Numbers(Ints(asked))) => {
                asked.iter().map(|&whole| f(dense.slot(whole))).collect()
            }
            (Slots::Hashed(table), Numbers(Ints(known)), Numbers(Ints(asked))) => {
                probe(table, len, |i| known[i] as u64, |i| asked[i] as u64, f)
            }
            (Slots::Hashed(table), Numbers(known), Numbers(asked)) => {
                probe(table, len, |i| known.at(i), |i| asked.at(i), f)
            }
            (Slots::Hashed(table), Texts(known), Texts(asked)) => {
                probe(table, len, |i| known.at(i), |i| asked.at(i), f)
            }
            (Slots::Hashed(table), Rows(known), Rows(asked)) => {
                probe(table, len, |i| Row(known.at(i)), |i| Row(asked.at(i)), f)
            }
            _ => items.iter().map(|item| f(self.slot(&item))).collect(),
        }
    }

    #[inline]
    fn slot(&self, item: &Value) -> Option<&Slot> {
        let table = match (&self.slots, item) {
            (Slots::Hashed(table), _) => table,
            (Slots::Dense(dense), Value::Number(number)) => {
                return dense.slot(number.to_whole()?.try_into().ok()?);
            }
            (Slots::Dense(_), _) => return None,
        };
        let packing = self.list.packing();
        table.find(hash_of(item), |slot| {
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

/// Looks up `len` items with no [`Value`] made for any. Each must hash as its value would.
#[inline]
fn probe<K: Hash + PartialEq, T>(
    table: &HashTable<Slot>,
    len: usize,
    known: impl Fn(usize) -> K,
    asked: impl Fn(usize) -> K,
    f: impl Fn(Option<&Slot>) -> T,
) -> Vec<T> {
    let hasher = &*HASHER;
    let find =
        |item: K| f(table.find(hasher.hash_one(&item), |slot| known(slot.first as usize) == item));
    (0..len).map(asked).map(find).collect()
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
