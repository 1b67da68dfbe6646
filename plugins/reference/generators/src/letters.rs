//! Long texts over an alphabet.

use axprof::{Record, Rng};

use crate::zipf::Zipf;
use crate::{cells, shares, skews, within};

const LOWER_CASE: &str = "abcdefghijklmnopqrstuvwxyz";

/// One text of independent letters.
#[axprof::generator]
pub fn letters(
    /// How many letters.
    #[default(1000)]
    length: usize,
    /// The letters to draw from.
    #[default(LOWER_CASE.into())]
    alphabet: &str,
    /// Zipf's exponent: 0 is uniform, and more makes the first letters more frequent.
    #[default(0.0)]
    #[feature(frequency = skews())]
    skew: f64,
    rng: &mut Rng,
) -> Result<String, String> {
    let alphabet: Vec<_> = alphabet.chars().collect();
    if alphabet.is_empty() {
        return Err("`alphabet` is empty, but must have a letter".into());
    }
    let law = Zipf::new(alphabet.len() as u64, skew)?;
    Ok((0..cells(length, 1)?).map(|_| alphabet[law.draw(rng) as usize - 1]).collect())
}

/// The input of a substring search.
#[derive(Record)]
pub struct Haystack {
    pub text: String,
    pub needle: String,
}

/// A text of independent letters, and a needle to look for in it.
#[axprof::generator]
pub fn haystack(
    /// How many letters the text has.
    #[default(1000)]
    length: usize,
    /// How many letters the needle has.
    #[default(10)]
    #[feature(length = 1..=10)]
    needle_length: usize,
    /// The letters to draw from.
    #[default(LOWER_CASE.into())]
    alphabet: &str,
    /// Zipf's exponent: 0 is uniform, and more makes the first letters more frequent.
    #[default(0.0)]
    #[feature(frequency = skews())]
    skew: f64,
    /// The chance that the needle is cut from the text, if it fits, and not drawn by itself.
    #[default(0.5)]
    #[feature(similarity = shares())]
    present: f64,
    rng: &mut Rng,
) -> Result<Haystack, String> {
    within("present", present, 0.0..=1.0)?;
    let text = letters(length, alphabet, skew, rng)?;
    let needle = match length.checked_sub(needle_length).filter(|_| rng.chance(present)) {
        Some(last) => text.chars().skip(rng.index(last + 1)).take(needle_length).collect(),
        None => letters(needle_length, alphabet, skew, rng)?,
    };
    Ok(Haystack { text, needle })
}
