//! A fingerprint of a value's content.

use sha2::{Digest, Sha256};

use super::{List, Number, Packing, Value};

impl Value {
    /// The SHA-256 of the content, in hexadecimal. It does not depend on how lists are packed.
    pub fn digest(&self) -> String {
        let mut hash = Sha256::new();
        feed(self, &mut hash);
        hexadecimal(hash)
    }
}

/// The SHA-256 of `bytes`, in hexadecimal.
pub fn digest(bytes: &[u8]) -> String {
    hexadecimal(Sha256::new_with_prefix(bytes))
}

fn hexadecimal(hash: Sha256) -> String {
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn feed(value: &Value, hash: &mut Sha256) {
    match value {
        Value::Bool(flag) => head(b'b', usize::from(*flag), hash),
        Value::Number(number) => feed_number(*number, hash),
        Value::Text(text) => feed_text(text, hash),
        Value::List(list) => feed_list(list, hash),
        Value::Map(map) => {
            hash.update(b"m");
            feed_list(map.keys(), hash);
            feed_list(map.values(), hash);
        }
        Value::Record(record) => {
            head(b'r', record.fields().len(), hash);
            for (name, field) in record.fields() {
                feed_text(name, hash);
                feed(field, hash);
            }
        }
        Value::Matrix(matrix) => {
            head(b'x', matrix.rows(), hash);
            feed_cells(matrix.cells(), f64::to_le_bytes, hash);
        }
        Value::Tensor(tensor) => {
            hash.update(b"s");
            feed_cells(tensor.shape(), u32::to_le_bytes, hash);
            feed_cells(tensor.coordinates(), u32::to_le_bytes, hash);
            feed_cells(tensor.values(), f64::to_le_bytes, hash);
            feed_cells(tensor.imaginary(), f64::to_le_bytes, hash);
        }
    }
}

fn head(tag: u8, length: usize, hash: &mut Sha256) {
    hash.update([tag]);
    hash.update((length as u64).to_le_bytes());
}

fn feed_number(number: Number, hash: &mut Sha256) {
    let (tag, bits) = match number.to_whole() {
        Some(whole) => (if whole < 0 { b'-' } else { b'+' }, whole.unsigned_abs() as u64),
        None => (b'.', number.to_f64().to_bits()),
    };
    hash.update([tag]);
    hash.update(bits.to_le_bytes());
}

fn feed_text(text: &str, hash: &mut Sha256) {
    head(b't', text.len(), hash);
    hash.update(text);
}

fn feed_list(list: &List, hash: &mut Sha256) {
    head(b'l', list.len(), hash);
    match list.packing() {
        Packing::Texts(texts) => (0..list.len()).for_each(|at| feed_text(texts.at(at), hash)),
        _ => list.iter().for_each(|item| feed(&item, hash)),
    }
}

fn feed_cells<T: Copy, const N: usize>(cells: &[T], bytes: fn(T) -> [u8; N], hash: &mut Sha256) {
    head(b'c', cells.len(), hash);
    cells.iter().for_each(|&cell| hash.update(bytes(cell)));
}
