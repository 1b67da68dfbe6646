//! Counts the work of an evaluation, since an output may be built to make it endless.

use super::Outcome;
use crate::spec::limits::{MAX_ITEMS, MAX_STEPS, MAX_WORDS};
use crate::value::{List, Packing, Value};

/// The words that a value takes on its own, outside a packed list.
const BOXED: usize = 4;

/// The steps that one expression has spent.
#[derive(Debug, Default)]
pub(in crate::spec) struct Budget {
    pub spent: usize,
}

impl Budget {
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Outcome<()> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent > MAX_STEPS { Err(too_long()) } else { Ok(()) }
    }

    /// Pays for one pass over `value`, and returns its size in words.
    #[inline]
    pub fn read(&mut self, value: &Value) -> Outcome<usize> {
        let words = match value {
            Value::Bool(_) | Value::Number(_) => 1,
            _ => self.weigh(value)?,
        };
        self.spend(words).map(|()| words)
    }

    /// The size of `value` in words, with a shared part counted wherever it appears.
    pub fn weigh(&mut self, value: &Value) -> Outcome<usize> {
        Ok(BOXED
            + match value {
                Value::Bool(_) | Value::Number(_) => 0,
                Value::Text(text) => text.len() / 8,
                Value::List(list) => self.weigh_items(list)?,
                Value::Map(map) => {
                    self.weigh_items(map.keys())? + self.weigh_items(map.values())?
                }
                Value::Matrix(matrix) => matrix.cells().len(),
                Value::Tensor(tensor) => tensor.coordinates().len(),
                Value::Record(record) => self.weigh_each(record.fields().values())?,
            })
    }

    pub fn weigh_items(&mut self, list: &List) -> Outcome<usize> {
        Ok(match list.packing() {
            Packing::Numbers(cells) => cells.len(),
            Packing::Texts(texts) => list.len() + texts.joined().len() / 8,
            Packing::Rows(rows) => list.len() + rows.cells().len(),
            Packing::Mixed(items) => self.weigh_each(items.iter())?,
        })
    }

    fn weigh_each<'a>(&mut self, mut values: impl Iterator<Item = &'a Value>) -> Outcome<usize> {
        values
            .try_fold(0, |words, value| self.spend(1).and_then(|()| Ok(words + self.weigh(value)?)))
    }

    /// Pays for `count` new items of a loop or a range.
    pub fn items(&mut self, count: usize) -> Outcome<()> {
        if count > MAX_ITEMS {
            return Err(format!("this has more than {MAX_ITEMS} items, which is the limit"));
        }
        self.spend(count)
    }

    /// Pays for `value` as one more part of a new value that has `words` so far.
    #[inline]
    pub fn grow(&mut self, words: &mut usize, value: &Value) -> Outcome<()> {
        *words += self.read(value)?;
        check_words(*words)
    }

    pub fn collect(&mut self, items: impl Iterator<Item = Outcome>) -> Outcome<List> {
        let mut words = 0;
        items
            .map(|item| item.and_then(|item| self.grow(&mut words, &item).map(|()| item)))
            .collect()
    }
}

#[inline]
pub(super) fn check_words(words: usize) -> Outcome<()> {
    if words > MAX_WORDS { Err(too_large()) } else { Ok(()) }
}

#[cold]
fn too_large() -> String {
    format!("this value takes more than {MAX_WORDS} words of memory, which is the limit")
}

#[cold]
fn too_long() -> String {
    format!("evaluating this takes more than {MAX_STEPS} steps, which is the limit")
}
