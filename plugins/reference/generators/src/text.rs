//! Lists of text keys.

use axprof::{Rng, Texts};

use crate::arrange::Order;
use crate::draw::Permutation;
use crate::zipf::Zipf;
use crate::{cells, shares, skews, within};

/// The most letters that tell one word from another, since 26^13 fits in 64 bits.
const MOST_DIGITS: u32 = 13;

/// Lower-case words of one length, drawn from a random vocabulary by Zipf's law.
#[axprof::generator]
pub fn words(
    /// How many words.
    #[default(1000)]
    count: usize,
    /// Zipf's exponent: 0 is uniform, and more makes a few words more frequent.
    #[default(1.1)]
    #[feature(frequency = skews())]
    skew: f64,
    /// The size of the vocabulary.
    #[default(1_000_000)]
    keys: u64,
    /// Whether no word may occur twice; skew and keys then have no effect.
    #[default(false)]
    distinct: bool,
    /// The letters in a word, after the prefix.
    #[default(8)]
    #[feature(length = 6..16)]
    length: u32,
    /// What every word starts with.
    #[default("")]
    prefix: &str,
    /// 0 is random, 1 is alphabetical, -1 is reversed.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    rng: &mut Rng,
) -> Result<Texts, String> {
    within("length", length, 1..=1_000)?;
    let width = prefix.len() + length as usize;
    cells(count, width.div_ceil(8))?;
    let digits = length.min(MOST_DIGITS);
    let (possible, needed) = (26_u64.pow(digits), if distinct { count as u64 } else { keys });
    if needed > possible {
        return Err(format!("`length` is {length}, too short for {needed} different words"));
    }
    let mut codes = if distinct {
        crate::draw::distinct(count, possible - 1, rng)
    } else {
        let (law, vocabulary) = (Zipf::new(keys, skew)?, Permutation::new(possible - 1, rng));
        (0..count).map(|_| vocabulary.apply(law.draw(rng) - 1)).collect()
    };
    Order::new(order)?.sort(&mut codes, u64::cmp, rng);

    let mut text = Vec::with_capacity(count * width);
    for code in codes {
        text.extend(prefix.bytes());
        spell(code, digits, length, &mut text);
    }
    let text = String::from_utf8(text).map_err(|error| error.to_string())?;
    Ok(Texts::with_width(text, width))
}

/// Writes `code` as `digits` letters, so that words sort as codes do, and pads them to `length`.
#[inline]
fn spell(mut code: u64, digits: u32, length: u32, text: &mut Vec<u8>) {
    let (start, mut padding) = (text.len(), Rng::new(code));
    text.extend((0..digits).map(|_| {
        let letter = b'a' + (code % 26) as u8;
        code /= 26;
        letter
    }));
    text[start..].reverse();
    text.extend((digits..length).map(|_| b'a' + padding.below(26) as u8));
}
