//! A hash of a value that is the same on every machine, and for all values that are equal.

use crate::value::{Number, Value};

/// The output function of SplitMix64.
fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

/// The hash of `words` in order, for the kind of value that has this `tag`.
fn sequence(tag: u64, words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(mix(tag), |hash, word| mix(hash ^ word).wrapping_add(tag))
}

fn of_number(number: Number) -> u64 {
    match number.to_whole() {
        Some(whole) => sequence(1, [whole as u64, (whole < 0).into()]),
        None if number.to_f64().is_nan() => 2,
        None => sequence(3, [number.to_f64().to_bits()]),
    }
}

fn of_text(text: &str) -> u64 {
    sequence(4, text.bytes().map(u64::from))
}

pub(super) fn fingerprint(value: &Value) -> u64 {
    let real = |&cell: &f64| of_number(Number::Real(cell));
    let entry = |key: u64, value: &Value| sequence(5, [key, fingerprint(value)]);
    match value {
        Value::Bool(flag) => sequence(6, [(*flag).into()]),
        Value::Number(number) => of_number(*number),
        Value::Text(text) => of_text(text),
        Value::List(list) => sequence(7, list.iter().map(|item| fingerprint(&item))),
        Value::Matrix(matrix) => sequence(8, matrix.cells().iter().map(real)),
        Value::Tensor(tensor) => {
            let places = tensor.coordinates().iter().map(|&it| it.into());
            sequence(9, places.chain(tensor.values().iter().map(real)))
        }
        // The order of keys and of fields makes no difference.
        Value::Map(map) => {
            map.iter().map(|(key, it)| entry(fingerprint(&key), &it)).fold(10, u64::wrapping_add)
        }
        Value::Record(record) => {
            let fields = record.fields().iter();
            fields.map(|(name, it)| entry(of_text(name), it)).fold(11, u64::wrapping_add)
        }
    }
}
