//! Small random changes to one input, and new inputs from nothing.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Random;
use super::domain::{Domain, Numbers, Sequences};
use super::node::{Kind, Node, whole_like};
use super::regularity::Regularity;
use crate::value::Number;

/// A sequence does not grow beyond this many items, unless the generator's are longer.
const LONGEST: usize = 4096;

/// Letters that text handling often gets wrong: white space, capitals, and those of two to four bytes.
const AWKWARD_LETTERS: [char; 8] = [' ', 'A', '0', '-', 'é', 'İ', '中', '🙂'];

/// Proposes inputs. The caller refuses those that its domain or its assumptions do not allow.
pub(crate) struct Mutator<'a> {
    pub domain: &'a Domain,
    /// The numbers that the spec names, which are likely to be edges.
    pub literals: &'a [Number],
    /// Whether values may leave the domain.
    pub widens_values: bool,
    /// Whether lengths may.
    pub widens_lengths: bool,
    /// Whether numbers may be fractions though the domain's are whole.
    pub adds_fractions: bool,
    /// Whether items may only be moved.
    pub only_reorders: bool,
}

impl Mutator<'_> {
    /// A new input.
    pub(crate) fn invent(&self, random: &mut Random) -> Node {
        self.draw(self.domain, random)
    }

    /// `input` with one change or a few.
    pub(crate) fn mutate(&self, input: &Node, random: &mut Random) -> Node {
        let mut changed = input.clone();
        for _ in 0..1 << random.random_range(0..6u32).saturating_sub(2) {
            self.change(&mut changed, self.domain, random);
        }
        changed
    }

    fn change(&self, node: &mut Node, domain: &Domain, random: &mut Random) {
        let Domain::Sequences(sequences) = domain else {
            if !self.only_reorders {
                *node = self.near(node, domain, random);
            }
            return;
        };
        let length = node.children().len();
        match node.items_mut() {
            Some(items)
                if length == 0 || sequences.members.len() == 1 && random.random_ratio(3, 5) =>
            {
                self.rearrange(items, sequences, random);
            }
            _ if length == 0 => {}
            _ => {
                // The ends of a sequence are where most slips are.
                let place = [0, length - 1].get(random.random_range(0..8)).copied();
                let place = place.unwrap_or_else(|| random.random_range(0..length));
                self.change(&mut node.children_mut()[place], sequences.member(place), random);
            }
        }
        if let Some(items) = node.items_mut().filter(|_| !self.widens_values || random.random()) {
            restore_order(items, sequences);
        }
    }

    fn rearrange(&self, items: &mut Vec<Node>, sequences: &Sequences, random: &mut Random) {
        let (length, member) = (items.len(), sequences.member(0));
        let resizes = !self.only_reorders
            && (self.widens_lengths || sequences.lengths[0] < sequences.lengths[1]);
        if length == 0 {
            return items.extend(resizes.then(|| self.draw(member, random)));
        }
        let width = (1usize << random.random_range(0..=length.ilog2() + 1)).min(length);
        let (start, other) =
            (random.random_range(0..=length - width), random.random_range(0..length));
        let block = start..start + width;
        let choices = if self.only_reorders {
            5
        } else if resizes {
            14
        } else {
            9
        };
        match random.random_range(0..choices) {
            0 => items.swap(start, other),
            1 => items[block].reverse(),
            2 => items[block].sort_unstable(),
            3 => items[start.min(other)..=start.max(other)].rotate_left(1),
            4 => items[start.min(other)..=start.max(other)].rotate_right(1),
            5 => items[start] = items[other].clone(),
            6 => items[start] = self.near(&items[other], member, random),
            7 => {
                let filler =
                    if random.random() { items[other].clone() } else { self.draw(member, random) };
                items[block].fill(filler);
            }
            8 => block.skip(1).for_each(|at| items[at] = self.near(&items[at - 1], member, random)),
            9 | 10 => drop(items.drain(block)),
            _ if length + width > LONGEST.max(sequences.lengths[1]) => {}
            11 => items.extend_from_within(block),
            _ => items.insert(random.random_range(0..=length), self.draw(member, random)),
        }
    }

    /// A value that has something in common with `node`, or else any.
    fn near(&self, node: &Node, domain: &Domain, random: &mut Random) -> Node {
        let mut near = node.clone();
        match (node, domain) {
            (Node::Sequence(..), Domain::Sequences(_)) => self.change(&mut near, domain, random),
            (&Node::Number(number), Domain::Numbers(numbers)) if random.random() => {
                near = Node::Number(nudged(number, numbers, random));
            }
            _ => near = self.draw(domain, random),
        }
        near
    }

    fn draw(&self, domain: &Domain, random: &mut Random) -> Node {
        match domain {
            Domain::Bool => Node::Bool(random.random()),
            Domain::Numbers(numbers) => Node::Number(self.number(numbers, random)),
            Domain::Letters(letters) => {
                let is_awkward = self.widens_values && random.random_ratio(1, 10);
                let letters = if is_awkward { &AWKWARD_LETTERS } else { &letters[..] };
                Node::Letter(letters.choose(random).copied().unwrap_or('a'))
            }
            Domain::Seen(seen) => {
                seen.choose(random).cloned().unwrap_or(Node::Number(Number::Int(0)))
            }
            Domain::Sequences(sequences) => {
                let [least, most] = sequences.lengths;
                let most = random.random_range(least..=most);
                let places = 0..random.random_range(least..=most);
                let mut items: Vec<_> =
                    places.map(|at| self.draw(sequences.member(at), random)).collect();
                if !matches!(sequences.kind, Kind::Record(_)) {
                    restore_order(&mut items, sequences);
                }
                Node::Sequence(sequences.kind.clone(), items)
            }
        }
    }

    fn number(&self, numbers: &Numbers, random: &mut Random) -> Number {
        let Numbers { ends: [low, high], are_whole, .. } = *numbers;
        let sign = if random.random() { 1 } else { -1 };
        let beside =
            |whole: i128, random: &mut Random| whole_like(whole + random.random_range(-1..=1), low);
        let edge = match random.random_range(0..10) {
            0 => Some(if sign > 0 { high } else { low }),
            1 => Some(whole_like(random.random_range(-2..=3), low)),
            2 => Some(beside(sign << random.random_range(1..=53), random)),
            3 => Some(beside(sign << [7, 8, 15, 16, 31, 32][random.random_range(0..6)], random)),
            4 | 5 => self.literals.choose(random).map(|it| match it.to_whole() {
                Some(whole) => beside(sign * whole, random),
                None => *it,
            }),
            _ => None,
        };
        let takes_fractions = !are_whole || self.adds_fractions;
        let is_allowed = |it: &Number| {
            (takes_fractions || it.to_whole().is_some())
                && (self.widens_values || (low.to_f64()..=high.to_f64()).contains(&it.to_f64()))
        };
        edge.filter(is_allowed).unwrap_or_else(|| match (low.to_whole(), high.to_whole()) {
            (Some(least), Some(most)) if !takes_fractions || are_whole && random.random() => {
                whole_like(random.random_range(least..=most), low)
            }
            _ => {
                Number::Real(low.to_f64() + (high.to_f64() - low.to_f64()) * random.random::<f64>())
            }
        })
    }
}

/// `number`, moved by a step of any scale within the range.
fn nudged(
    number: Number,
    Numbers { ends: [low, high], are_whole, .. }: &Numbers,
    random: &mut Random,
) -> Number {
    let (width, sign) = (high.to_f64() - low.to_f64(), if random.random() { 1 } else { -1 });
    match number.to_whole().filter(|_| *are_whole) {
        Some(whole) if random.random_ratio(1, 3) => whole_like(whole + sign, number),
        Some(whole) => whole_like(
            whole + (sign << random.random_range(0..=width.max(1.0).log2() as u32)),
            number,
        ),
        None => Number::Real(
            number.to_f64() + sign as f64 * width / 2f64.powi(random.random_range(1..50)),
        ),
    }
}

fn restore_order(items: &mut [Node], sequences: &Sequences) {
    match sequences
        .regularities
        .iter()
        .find(|it| matches!(it.0, Regularity::Ascending | Regularity::Descending))
    {
        Some((Regularity::Ascending, _)) => items.sort_unstable(),
        Some(_) => items.sort_unstable_by(|left, right| right.cmp(left)),
        None => {}
    }
}
