//! The steps that give an input's keys other values. Equal keys stay equal, and the order stays.
//!
//! New values start at a random place, so that the inputs of a family have few keys in common. A fixed hash
//! function is unlucky on some set of keys, and that is no fault.

use rand::RngExt;

use super::Random;
use super::node::{Kind, Node, whole_like};
use super::order::{Ranks, distinct, ranks};
use super::step::{Step, Verb};
use crate::value::Number;

/// Real numbers are placed on a grid of 2^32 steps across their range.
const REAL_STEPS: f64 = 4_294_967_296.0;

/// Relabels the numbers in `parts` together, and likewise the texts.
pub(super) fn apply(step: Step, parts: &mut [&mut Node], random: &mut Random) {
    let Ranks { distinct: keys, of_each } = ranks(parts.iter().flat_map(|part| part.keys()));
    let is_for_texts = matches!(step.verb, Verb::Prefix | Verb::Suffix);
    let is_changed = |key: &&Node| match is_for_texts {
        true => key.is_text(),
        false => key.number().is_some_and(|it| it.to_f64().is_finite()),
    };
    let old = keys.iter().copied().filter(is_changed);
    let new = match is_for_texts {
        true => texts(&old.collect::<Vec<_>>(), step.verb == Verb::Suffix, random),
        false => numbers(&old.filter_map(Node::number).collect::<Vec<_>>(), step, random),
    };
    let Some(mut new) = new.map(Vec::into_iter) else { return };
    let by_rank: Vec<_> =
        keys.iter().map(|key| is_changed(key).then(|| new.next()).flatten()).collect();
    let mut replacements = of_each.into_iter().map(|rank| &by_rank[rank]);
    for part in parts {
        part.edit_keys(&mut |key| {
            if let Some(Some(new)) = replacements.next() {
                *key = new.clone();
            }
        });
    }
}

/// New values for the ascending `old` ones. They lie within the old ones' range if that has room.
fn numbers(old: &[Number], step: Step, random: &mut Random) -> Option<Vec<Node>> {
    let (&least, &most) = (old.first()?, old.last()?);
    let wholes = old.iter().all(|it| it.to_whole().is_some());
    let room = if wholes { most.to_whole()? - least.to_whole()? } else { REAL_STEPS as i128 };
    let last = old.len() as i128 - 1;
    let mut start = |span: i128| random.random_range(0..=(room - span).max(0));
    let offsets: Vec<i128> = match step.verb {
        Verb::Stride => {
            let stride = i128::from(step.amount);
            let first = start(last * stride);
            (0..=last).map(|rank| first + rank * stride).collect()
        }
        Verb::Outlier => {
            let first = start(room - room / 1024).min(room - last);
            (0..last).map(|rank| first + rank).chain([room]).collect()
        }
        Verb::Extremes => (0..=last)
            .map(|rank| if rank <= last / 2 { rank } else { room - (last - rank) })
            .collect(),
        _ => {
            let power =
                |rank: i128| ((room - last + 1) as f64).powf(rank as f64 / last.max(1) as f64);
            (0..=last).map(|rank| rank + (power(rank) as i128 - 1).min(room - last)).collect()
        }
    };
    let (low, high) = (least.to_f64(), most.to_f64());
    let number = |offset: i128| match least.to_whole().filter(|_| wholes) {
        Some(first) => whole_like(first + offset, least),
        None => Number::Real(low + (high - low) * (offset as f64 / REAL_STEPS)),
    };
    Some(offsets.into_iter().map(number).map(Node::Number).collect())
}

/// Texts of the same lengths and letters as the ascending `old` ones, which differ only in a counter.
fn texts(old: &[&Node], counter_is_first: bool, random: &mut Random) -> Option<Vec<Node>> {
    let alphabet = distinct(old.iter().flat_map(|text| text.children()));
    let base = alphabet.len();
    let digits = 1 + old.len().checked_sub(1)?.max(1).checked_ilog(base)? as usize;
    let longest = old.iter().map(|text| text.children().len()).max()?;
    // A start that the old texts share is kept, since their generator may promise it.
    let (first, last) = (old[0].children(), old[old.len() - 1].children());
    let shared = first.iter().zip(last).take_while(|(a, b)| a == b).count();
    let mut filler = first[..shared].to_vec();
    filler.resize_with(longest, || alphabet[random.random_range(0..base as u64) as usize].clone());
    let text = |(rank, old): (usize, &&Node)| {
        let length = old.children().len().max(shared + digits);
        let mut letters: Vec<_> = filler.iter().cycle().take(length).cloned().collect();
        let (start, mut rest) = (if counter_is_first { shared } else { length - digits }, rank);
        for letter in letters[start..start + digits].iter_mut().rev() {
            (*letter, rest) = (alphabet[rest % base].clone(), rest / base);
        }
        Node::Sequence(Kind::Text, letters)
    };
    Some(old.iter().enumerate().map(text).collect())
}
