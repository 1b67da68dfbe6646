//! The steps of which patterns are made. Each is defined for a sequence of any length.

use std::fmt;
use std::iter::successors;
use std::mem::{Discriminant, discriminant};
use std::str::FromStr;

use rand::RngExt;

use super::node::Node;
use super::order::{Ranks, ascending, ranks};
use super::{Random, relabel};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Step {
    pub verb: Verb,
    /// 0 for a verb that takes no number.
    pub amount: i64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Verb {
    Sorted,
    Reversed,
    Shuffled,
    OrganPipe,
    Zigzag,
    Sawtooth,
    Riffle,
    Rotated,
    Turned,
    Mirrored,
    Few,
    Periodic,
    Spike,
    Dip,
    Cut,
    Stride,
    Outlier,
    Extremes,
    Powers,
    Prefix,
    Suffix,
}

/// Each verb with its name, and the least and the most of its number if it takes one.
const VERBS: [(Verb, &str, Option<[i64; 2]>); 21] = [
    (Verb::Sorted, "sorted", None),
    (Verb::Reversed, "reversed", None),
    (Verb::Shuffled, "shuffled", None),
    (Verb::OrganPipe, "organ_pipe", None),
    (Verb::Zigzag, "zigzag", None),
    (Verb::Sawtooth, "sawtooth", Some([2, MOST])),
    (Verb::Riffle, "riffle", Some([2, MOST])),
    (Verb::Rotated, "rotated", Some([-MOST, MOST])),
    (Verb::Turned, "turned", Some([1, 99])),
    (Verb::Mirrored, "mirrored", Some([-99, 99])),
    (Verb::Few, "few", Some([1, MOST])),
    (Verb::Periodic, "periodic", Some([1, MOST])),
    (Verb::Spike, "spike", Some([0, 100])),
    (Verb::Dip, "dip", Some([0, 100])),
    (Verb::Cut, "cut", Some([0, 100])),
    (Verb::Stride, "stride", Some([1, 1 << 53])),
    (Verb::Outlier, "outlier", None),
    (Verb::Extremes, "extremes", None),
    (Verb::Powers, "powers", None),
    (Verb::Prefix, "common_prefix", None),
    (Verb::Suffix, "common_suffix", None),
];

const MOST: i64 = 1 << 30;

impl Verb {
    pub(super) fn by(self, amount: i64) -> Step {
        Step { verb: self, amount }
    }

    /// Whether it gives the keys other values, and keeps which are equal and which are greater.
    pub(super) fn relabels(self) -> bool {
        self as usize >= Self::Stride as usize
    }

    /// Whether it only moves items.
    pub(super) fn reorders(self) -> bool {
        (self as usize) < Self::Few as usize
    }
}

impl Step {
    /// Changes `parts`, which are all that one path leads to.
    pub(super) fn apply(self, mut parts: Vec<&mut Node>, random: &mut Random) {
        if self.verb.relabels() {
            return relabel::apply(self, &mut parts, random);
        }
        if self.verb == Verb::Cut {
            return parts
                .into_iter()
                .for_each(|part| cut(part.children_mut(), self.amount as usize));
        }
        let sequences = parts.into_iter().filter_map(Node::items_mut);
        sequences.filter(|items| items.len() > 1).for_each(|items| self.arrange(items, random));
    }

    fn arrange(self, items: &mut Vec<Node>, random: &mut Random) {
        let (length, amount) = (items.len(), self.amount.unsigned_abs() as usize);
        let percent = length * amount.min(100) / 100;
        match self.verb {
            Verb::Sorted => {
                let places = ascending(items);
                permute(items, places.into_iter());
            }
            Verb::Reversed => items.reverse(),
            Verb::Shuffled => {
                (1..length)
                    .for_each(|at| items.swap(at, random.random_range(0..=at as u64) as usize));
            }
            Verb::OrganPipe => {
                let down = (1..length).step_by(2).rev();
                permute(items, (0..length).step_by(2).chain(down));
            }
            Verb::Zigzag => {
                let end =
                    |at: usize| if at.is_multiple_of(2) { at / 2 } else { length - 1 - at / 2 };
                permute(items, (0..length).map(end));
            }
            Verb::Sawtooth => permute(items, dealt(length, amount)),
            Verb::Riffle => permute(items, dealt(length, length.div_ceil(amount))),
            Verb::Rotated if self.amount < 0 => items.rotate_right(amount % length),
            Verb::Rotated => items.rotate_left(amount % length),
            Verb::Turned => items.rotate_left(percent),
            Verb::Mirrored if self.amount < 0 => items[length - percent..].reverse(),
            Verb::Mirrored => items[..percent].reverse(),
            Verb::Few => {
                let Ranks { distinct, of_each } = ranks(&*items);
                let width = distinct.len().div_ceil(amount);
                *items =
                    of_each.iter().map(|rank| distinct[rank / width * width].clone()).collect();
            }
            Verb::Periodic => {
                (amount..length).for_each(|at| items[at] = items[at - amount].clone())
            }
            _ => {
                let (Some(least), Some(most)) = (items.iter().min(), items.iter().max()) else {
                    return;
                };
                let (usual, odd) =
                    if self.verb == Verb::Spike { (least, most) } else { (most, least) };
                let (usual, odd) = (usual.clone(), odd.clone());
                items.fill(usual);
                items[percent.min(length - 1)] = odd;
            }
        }
    }
}

/// Makes each of `members` a piece of the longest, which starts this many `percent` of the way along.
fn cut(members: &mut [Node], percent: usize) {
    let longest =
        members.iter().rev().filter(|it| it.items().is_some()).max_by_key(|it| it.children().len());
    let Some(longest) = longest.cloned() else { return };
    let is_alike = |member: &&mut Node| kind_of_items(member) == kind_of_items(&longest);
    for items in members.iter_mut().filter(is_alike).filter_map(Node::items_mut) {
        let (length, all) = (items.len(), longest.children());
        items.clone_from_slice(&all[(all.len() - length) * percent / 100..][..length]);
    }
}

/// What a sequence holds, as far as its first item shows: how deep that nests, and in what it ends.
fn kind_of_items(node: &Node) -> (usize, Option<Discriminant<Node>>) {
    let firsts: Vec<_> = successors(Some(node), |it| it.children().first()).collect();
    (firsts.len(), firsts.last().map(|&it| discriminant(it)))
}

/// The places 0, `hands`, 2·`hands` and so on, then those from 1, and so on.
fn dealt(length: usize, hands: usize) -> impl Iterator<Item = usize> {
    (0..hands.min(length)).flat_map(move |first| (first..length).step_by(hands))
}

fn permute(items: &mut Vec<Node>, places: impl Iterator<Item = usize>) {
    *items = places.map(|at| std::mem::replace(&mut items[at], Node::Bool(false))).collect();
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match VERBS[self.verb as usize] {
            (_, name, None) => f.write_str(name),
            (_, name, Some(_)) => write!(f, "{name}({})", self.amount),
        }
    }
}

impl FromStr for Step {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, amount) =
            text.split_once('(').map_or((text, None), |(name, rest)| (name, Some(rest)));
        let &(verb, name, range) =
            VERBS.iter().find(|it| it.1 == name.trim()).ok_or_else(|| {
                format!(
                    "there is no step `{name}`; the steps are {}",
                    VERBS.map(|it| it.1).join(", ")
                )
            })?;
        let number = amount.and_then(|it| it.strip_suffix(')')?.trim().parse().ok());
        match (range, number) {
            (None, _) if amount.is_none() => Ok(verb.by(0)),
            (None, _) => Err(format!("`{name}` takes no number")),
            (Some([least, most]), Some(number)) if (least..=most).contains(&number) => {
                Ok(verb.by(number))
            }
            (Some([least, most]), _) => {
                Err(format!("`{name}` takes a whole number from {least} to {most}, in parentheses"))
            }
        }
    }
}
