//! The steps that give an input's keys other values. Equal keys stay equal, and the order stays.
//!
//! New values start at a random place, so that the inputs of a family have few keys in common. A fixed hash
//! function is unlucky on some set of keys, and that is no fault.

use rand::RngExt;

use super::Random;
use super::node::{Kind, Node, distinct, whole_like};
use super::step::{Step, Verb};
use crate::value::Number;

/// Real numbers are placed on a grid of 2^32 steps across their range.
const REAL_STEPS: f64 = 4_294_967_296.0;

/// Relabels the numbers in `parts` together, and likewise the texts.
pub(super) fn apply(step: Step, parts: &mut [&mut Node], random: &mut Random) {
    let keys = distinct(parts.iter().flat_map(|part| part.keys()));
    let (old, new): (Vec<Node>, _) = if matches!(step.verb, Verb::Prefix | Verb::Suffix) {
        let old: Vec<_> = keys.into_iter().filter(|key| key.is_text()).collect();
        let new = texts(&old, step.verb == Verb::Suffix, random);
        (old.into_iter().cloned().collect(), new)
    } else {
        let is_finite = |it: &Number| it.to_f64().is_finite();
        let old: Vec<_> = keys.into_iter().filter_map(Node::number).filter(is_finite).collect();
        let new = numbers(&old, step, random);
        (old.into_iter().map(Node::Number).collect(), new)
    };
    if let Some(new) = new {
        parts.iter_mut().for_each(|part| replace(part, &old, &new));
    }
}

fn replace(node: &mut Node, old: &[Node], new: &[Node]) {
    match node {
        Node::Sequence(kind, items) if *kind != Kind::Text => {
            items.iter_mut().for_each(|item| replace(item, old, new));
        }
        key => {
            if let Ok(rank) = old.binary_search(key) {
                *key = new[rank].clone();
            }
        }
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
