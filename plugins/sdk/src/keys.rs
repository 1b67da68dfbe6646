//! The input of an algorithm that needs only to hash its items.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::Range;

use crate::lists::select;
use crate::rng::GOLDEN;
use crate::{Error, FromValue, IntoValue, Numbers, Texts, Value, mix};

/// A `list of any`: numbers, words, rows or a mixture.
///
/// Items stay as they came, so hashing them is charged to the algorithm. Items that a spec takes
/// as equal, such as `1` and `1.0`, hash alike.
#[derive(Debug, Clone, PartialEq)]
pub struct Keys(Items);

#[derive(Debug, Clone, PartialEq)]
enum Items {
    Numbers(Numbers),
    Texts(Texts),
    Mixed(Vec<Value>),
}

impl Keys {
    /// How many items there are, repeats included.
    pub fn len(&self) -> usize {
        match &self.0 {
            Items::Numbers(numbers) => numbers.len(),
            Items::Texts(texts) => texts.len(),
            Items::Mixed(items) => items.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A 64-bit hash of the item at `position`. Each seed picks another hash function.
    #[inline]
    pub fn hash(&self, position: usize, seed: u64) -> u64 {
        let mut result = 0;
        self.for_each_hash(position..position + 1, seed, |hash| result = hash);
        result
    }

    /// Calls `visit` with the [`hash`](Self::hash) of each item in `range`. This is the fast way.
    #[inline]
    pub fn for_each_hash(&self, range: Range<usize>, seed: u64, visit: impl FnMut(u64)) {
        let salt = mix(!seed);
        match &self.0 {
            Items::Numbers(Numbers::Integers(cells)) => {
                cells[range].iter().map(|&cell| hash_word(cell as u64, salt)).for_each(visit);
            }
            Items::Numbers(Numbers::Naturals(cells)) => {
                cells[range].iter().map(|&cell| hash_natural(cell, salt)).for_each(visit);
            }
            Items::Numbers(Numbers::Reals(cells)) => {
                cells[range].iter().map(|&cell| hash_real(cell, salt)).for_each(visit);
            }
            Items::Texts(texts) => range.map(|at| hash_text(&texts[at], salt)).for_each(visit),
            Items::Mixed(items) => {
                items[range].iter().map(|item| hash_value(item, salt)).for_each(visit);
            }
        }
    }

    /// The items at `positions`, in that order.
    pub fn select(&self, positions: &[usize]) -> Self {
        Self(match &self.0 {
            Items::Numbers(numbers) => Items::Numbers(numbers.select(positions)),
            Items::Texts(texts) => Items::Texts(positions.iter().map(|&at| &texts[at]).collect()),
            Items::Mixed(items) => Items::Mixed(select(items, positions)),
        })
    }

    /// Each item once, in order of first appearance. Items are told apart by a 64-bit hash.
    pub fn distinct(&self) -> Self {
        let mut seen = HashSet::<u64, BuildHasherDefault<Prehashed>>::default();
        seen.reserve(self.len().min(1 << 14));
        let (mut firsts, mut position) = (Vec::new(), 0);
        self.for_each_hash(0..self.len(), 0, |hash| {
            if seen.insert(hash) {
                firsts.push(position);
            }
            position += 1;
        });
        self.select(&firsts)
    }
}

impl<T: IntoValue> FromIterator<T> for Keys {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let list = T::list_into_value(items.into_iter().collect());
        Self::from_value(list).expect("any list is a list of keys")
    }
}

impl FromValue for Keys {
    fn from_value(value: Value) -> Result<Self, Error> {
        Ok(Self(match value {
            Value::Numbers(numbers) => Items::Numbers(numbers),
            Value::Texts(texts) => Items::Texts(texts),
            other => Items::Mixed(other.into_items()?),
        }))
    }
}

impl IntoValue for Keys {
    fn into_value(self) -> Value {
        match self.0 {
            Items::Numbers(numbers) => Value::Numbers(numbers),
            Items::Texts(texts) => Value::Texts(texts),
            Items::Mixed(items) => Value::list(items),
        }
    }

    fn spec_type() -> String {
        "list of any".into()
    }
}

/// Keeps apart values of different kinds that have the same bits.
#[derive(Clone, Copy)]
enum Kind {
    Bool,
    Natural,
    Real,
    Text,
    List,
    Keyed,
}

impl Kind {
    #[inline]
    fn salt(self, salt: u64) -> u64 {
        salt ^ mix(self as u64 + 1)
    }
}

#[inline]
fn hash_word(word: u64, salt: u64) -> u64 {
    mix(word.wrapping_mul(GOLDEN).wrapping_add(salt))
}

#[inline]
fn hash_natural(natural: u64, salt: u64) -> u64 {
    hash_word(natural, if natural >> 63 == 0 { salt } else { Kind::Natural.salt(salt) })
}

#[inline]
fn hash_real(real: f64, salt: u64) -> u64 {
    const SIGNED_END: f64 = (1u64 << 63) as f64;
    if real.fract() == 0.0 && (-SIGNED_END..SIGNED_END).contains(&real) {
        hash_word(real as i64 as u64, salt)
    } else if (SIGNED_END..2.0 * SIGNED_END).contains(&real) {
        hash_natural(real as u64, salt)
    } else {
        hash_word(if real.is_nan() { f64::NAN } else { real }.to_bits(), Kind::Real.salt(salt))
    }
}

#[inline]
fn hash_text(text: &str, salt: u64) -> u64 {
    let (words, rest) = text.as_bytes().as_chunks();
    let start = Kind::Text.salt(salt);
    let hash = words.iter().fold(start, |hash, &word| hash_word(u64::from_le_bytes(word), hash));
    // The leading 1 marks where the last bytes start, so that trailing zeros count.
    hash_word(rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)), hash)
}

fn hash_value(value: &Value, salt: u64) -> u64 {
    let items = |list: &Value| list.clone().into_items().unwrap_or_default();
    let reals = |cells: &[f64], start| cells.iter().fold(start, |hash, &x| hash_real(x, hash));
    // Sums do not depend on the order of a map's keys or a record's fields.
    let keyed = Kind::Keyed.salt(salt);
    match value {
        Value::Bool(flag) => hash_word((*flag).into(), Kind::Bool.salt(salt)),
        Value::Integer(whole) => hash_word(*whole as u64, salt),
        Value::Natural(whole) => hash_natural(*whole, salt),
        Value::Real(real) => hash_real(*real, salt),
        Value::Text(text) => hash_text(text, salt),
        Value::Map(lists) => (items(&lists[0]).iter().zip(&items(&lists[1])))
            .map(|(key, item)| hash_value(item, hash_value(key, keyed)))
            .fold(mix(keyed), u64::wrapping_add),
        Value::Record(fields) => (fields.iter())
            .map(|(name, item)| hash_value(item, hash_text(name, keyed)))
            .fold(mix(!keyed), u64::wrapping_add),
        Value::Tensor(tensor) => {
            let indices = tensor.shape.iter().chain(&tensor.coordinates);
            let pattern = indices.fold(keyed, |hash, &index| hash_word(index.into(), hash));
            reals(&tensor.imaginary, mix(reals(&tensor.values, pattern)))
        }
        list => {
            let start = Kind::List.salt(salt);
            mix(items(list).iter().fold(start, |hash, item| hash_value(item, mix(hash))))
        }
    }
}

/// The hasher for words that are hashes already.
#[derive(Default)]
struct Prehashed(u64);

impl Hasher for Prehashed {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.try_into().map_or(0, u64::from_ne_bytes);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_numbers_hash_alike_however_they_are_stored() {
        let integers = Keys::from_iter([0_i64, 7]);
        let reals = Keys::from_iter([-0.0, 7.0]);
        let mixed = Keys::from_iter([Value::Natural(0), Value::Real(7.0), "a".into_value()]);
        for at in 0..2 {
            assert_eq!(integers.hash(at, 5), reals.hash(at, 5));
            assert_eq!(integers.hash(at, 5), mixed.hash(at, 5));
            assert_ne!(integers.hash(at, 5), integers.hash(at, 6));
        }
    }

    #[test]
    fn items_that_look_alike_stay_distinct() {
        let texts = ["", "\0", "1", "12345678", "12345678\0"].map(IntoValue::into_value);
        let rows = [vec![], vec![1], vec![1, 2], vec![2, 1]].map(Vec::<i32>::into_value);
        let others = [Value::Integer(1), Value::Integer(-1), Value::Natural(u64::MAX)];
        let all = [&texts[..], &rows, &others, &[Value::Bool(true), Value::Real(1.5)]].concat();
        let twice: Keys = all.iter().chain(&all).collect();
        assert_eq!(twice.distinct(), all.into_iter().collect());
    }
}
