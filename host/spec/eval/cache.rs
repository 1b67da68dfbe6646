//! What one scope has computed.
//!
//! Each entry is computed once, by the first thread that asks, with a step budget of its own. So
//! neither a value nor an error depends on which thread that was.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::Eval;
use super::column::Column;
use super::observe::Finder;
use super::table::Table;
use crate::spec::program::{Id, Level, Program};
use crate::value::{Index, Value};

/// The most memory, in words, that one scope spends on [`Calls`].
const MAX_REMEMBERED: usize = 2_000_000;

#[derive(Default)]
pub(super) struct Cache {
    pub slots: Box<[Slot]>,
    pub tables: Memo<Id, Arc<Table>>,
    /// By ranges and expression, like the two below.
    pub columns: Memo<(Id, Id), Column>,
    pub bounds: Memo<(Option<Id>, Id), Arc<[f64]>>,
    pub finders: Memo<(Id, Id), Arc<Finder>>,
    pub calls: Calls,
    steps: AtomicUsize,
}

/// An expression with no range variable.
#[derive(Default)]
pub(super) struct Slot {
    pub value: OnceLock<Eval>,
    pub index: OnceLock<Eval<Arc<Index>>>,
}

impl Cache {
    pub fn new(program: &Program, level: Level) -> Self {
        let slots = (0..program.slots[level as usize]).map(|_| Slot::default()).collect();
        Self { slots, ..Self::default() }
    }

    /// Counts `steps` that were taken for a result of this scope.
    pub fn count_steps(&self, steps: usize) {
        self.steps.fetch_add(steps, Relaxed);
    }

    pub fn steps(&self) -> usize {
        self.steps.load(Relaxed)
    }
}

/// The lock guards only the map, which no panic can leave half-changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

type Entry<V> = Arc<OnceLock<Eval<V>>>;

pub(super) struct Memo<K, V>(Mutex<FxHashMap<K, Entry<V>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub fn get(&self, key: K, compute: impl FnOnce() -> Eval<V>) -> Eval<V> {
        let entry = lock(&self.0).entry(key).or_default().clone();
        entry.get_or_init(compute).clone()
    }
}

/// An expression and the values of the range variables that it reads.
pub(super) type Call = (Id, Vec<Value>);

/// Costly expressions that are reached item by item, each with its value and the steps it took.
#[derive(Default)]
pub(super) struct Calls(Mutex<Remembered>);

#[derive(Default)]
struct Remembered {
    results: HashMap<Call, (Value, usize), foldhash::fast::RandomState>,
    words: usize,
}

impl Calls {
    pub fn get(&self, call: &Call) -> Option<(Value, usize)> {
        lock(&self.0).results.get(call).cloned()
    }

    /// Keeps a result whose key and value take `words`, if there is room.
    pub fn offer(&self, call: Call, result: (Value, usize), words: usize) {
        let mut remembered = lock(&self.0);
        let words = remembered.words + words + size_of::<(Call, Value, usize)>() / 8;
        if words <= MAX_REMEMBERED {
            remembered.words = words;
            remembered.results.insert(call, result);
        }
    }
}
