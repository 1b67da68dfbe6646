//! The passes of shrinking that change values.

use super::node::{Node, whole_like};
use super::order::distinct;
use super::shrink::Shrinker;
use crate::value::Number;

/// A real is rounded to at most this many decimals.
const MOST_DECIMALS: u32 = 9;

/// Leaves beyond this many are not lowered one by one.
const MOST_LOWERED: usize = 2048;

/// The plainest whole numbers, in order.
const PLAINEST: [i128; 7] = [0, 1, -1, 2, -2, 3, -3];

/// A failure often depends on a number's last bits or digits alone, which bisection would lose.
const MODULI: [i128; 6] = [10, 16, 256, 1000, 1 << 16, 1 << 32];

/// A leaf's decimals, its size and whether it is negative. So 0, 1, -1 and 2 come in this order, and then 0.1.
pub(super) type Plainness = (u32, u128, bool);

pub(super) fn plainness(leaf: &Node) -> Plainness {
    match *leaf {
        Node::Bool(flag) => (0, flag.into(), false),
        Node::Letter(letter) => {
            (u32::from(!letter.is_ascii_lowercase()), u32::from(letter).into(), false)
        }
        Node::Number(number) => {
            let real = number.to_f64();
            let size = number.to_whole().map_or(real.abs().to_bits().into(), i128::unsigned_abs);
            (decimals(number), size, real < 0.0)
        }
        _ => (0, 0, false),
    }
}

fn decimals(number: Number) -> u32 {
    if number.to_whole().is_some() {
        return 0;
    }
    let real = number.to_f64();
    let is_exact = |decimals: &u32| (real * scale(*decimals)).round() / scale(*decimals) == real;
    (1..=MOST_DECIMALS).find(is_exact).unwrap_or(MOST_DECIMALS + 1)
}

fn scale(decimals: u32) -> f64 {
    10u64.pow(decimals) as f64
}

/// Replaces the leaves for whose place and value `with` gives another.
fn replace(root: &mut Node, with: impl Fn(usize, &Node) -> Option<Node>) {
    let mut place = 0;
    root.edit_leaves(&mut |leaf| {
        if let Some(new) = with(place, leaf) {
            *leaf = new;
        }
        place += 1;
    });
}

/// The same kind of number as `leaf`, after `change`. Only a whole number has one.
fn changed(leaf: &Node, change: impl FnOnce(i128) -> i128) -> Option<Node> {
    let number = leaf.number()?;
    Some(Node::Number(whole_like(change(number.to_whole()?), number)))
}

impl Shrinker<'_, '_> {
    fn leaves(&self) -> Vec<Node> {
        self.best.leaves().into_iter().take(MOST_LOWERED).cloned().collect()
    }

    /// Replaces each number by its rank, and each letter likewise, which keeps all comparisons as they are.
    pub(super) fn renumber(&mut self) -> Option<()> {
        let all: Vec<_> = distinct(self.best.leaves()).into_iter().cloned().collect();
        let (numbers, letters): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|it| it.letter().is_none());
        let least = numbers.iter().find_map(|it| it.number()?.to_whole());
        for first in [0, 1].into_iter().chain(least) {
            let ranked = |_, leaf: &Node| {
                let rank = numbers.binary_search(leaf).ok()? as i128;
                Some(Node::Number(whole_like(first + rank, leaf.number()?)))
            };
            self.attempt(|root| replace(root, ranked))?;
        }
        let ranked =
            |_, leaf: &Node| ('a'..='z').nth(letters.binary_search(leaf).ok()?).map(Node::Letter);
        self.attempt(|root| replace(root, ranked)).map(drop)
    }

    /// Lowers all equal leaves together, and then each alone.
    pub(super) fn lower(&mut self) -> Option<()> {
        for together in [true, false] {
            for place in 0..self.leaves().len() {
                let leaves = self.best.leaves();
                let leaf = leaves[place].clone();
                let alike: Vec<_> = (0..leaves.len()).filter(|&at| *leaves[at] == leaf).collect();
                match together {
                    true if alike[0] == place => self.lower_at(&alike, &leaf)?,
                    false if alike.len() > 1 => self.lower_at(&[place], &leaf)?,
                    _ => {}
                }
            }
        }
        Some(())
    }

    /// Lowers the leaves at the ascending `places`, which are all `leaf`.
    fn lower_at(&mut self, places: &[usize], leaf: &Node) -> Option<()> {
        let mut set = |new: Node| {
            self.attempt(|root| {
                replace(root, |at, _| places.binary_search(&at).is_ok().then(|| new.clone()))
            })
        };
        let number = match *leaf {
            Node::Number(number) => number,
            Node::Letter(_) => {
                return first_taken(('a'..='e').map(Node::Letter), &mut set).map(drop);
            }
            Node::Bool(_) => return set(Node::Bool(false)).map(drop),
            _ => return Some(()),
        };
        for decimals in 0..=decimals(number).min(MOST_DECIMALS) {
            let on_grid = |steps: i128| match decimals {
                0 => Node::Number(whole_like(steps, number)),
                _ => Node::Number(Number::Real(steps as f64 / scale(decimals))),
            };
            let mut set = |steps| set(on_grid(steps));
            if first_taken(PLAINEST, &mut set)?.is_some() {
                break;
            }
            let scaled = (number.to_f64() * scale(decimals)).clamp(-1e19, 1e19);
            let near = number.to_whole().unwrap_or(scaled.round() as i128);
            let remainders = MODULI.map(|modulus| near % modulus);
            let taken = first_taken(
                remainders.into_iter().chain([-near, near, near + 1, near - 1]),
                &mut set,
            )?;
            if let Some(from) = taken.or((on_grid(near) == *leaf).then_some(near)) {
                // If one step fails, so will nearly all of the search, and a second try allows for parity.
                let step = first_taken([from - from.signum(), from - 2 * from.signum()], &mut set)?;
                return step.map_or(Some(()), |from| furthest(from, 0, &mut set));
            }
        }
        Some(())
    }

    /// Removes an item, and makes up for it in another number: an index after it moves down, or a
    /// number takes in its value, with the overflow of each usual width.
    pub(super) fn remove_and_mend(&mut self, way: &[usize]) -> Option<()> {
        for place in (0..self.length(way)).rev() {
            let removed = self.best.at(way)?.children()[place].number().and_then(Number::to_whole);
            let mut mends: Vec<Box<dyn Fn(i128) -> i128>> = vec![Box::new(|index| index - 1)];
            if let Some(removed) = removed {
                for bits in [8, 16, 32, 64] {
                    mends.push(Box::new(move |whole| {
                        (whole + removed) << (128 - bits) >> (128 - bits)
                    }));
                }
            }
            let others = 0..self.leaves().len().saturating_sub(1);
            let choices = others.flat_map(|other| mends.iter().map(move |mend| (other, mend)));
            first_taken(choices, &mut |(other, mend)| {
                self.attempt(|root| {
                    root.at_mut(way).and_then(Node::items_mut).map(|items| items.remove(place));
                    replace(root, |at, leaf| changed(leaf, mend).filter(|_| at == other));
                })
            })?;
        }
        Some(())
    }

    /// Moves a number towards zero while a later one takes up the difference, or moves with it.
    pub(super) fn shift(&mut self) -> Option<()> {
        let count = self.leaves().len();
        let pairs =
            (0..count).flat_map(|first| (first + 1..count).map(move |second| (first, second)));
        for ((first, second), sign) in pairs.flat_map(|pair| [(pair, 1), (pair, -1)]) {
            let leaves = self.leaves();
            let Some(from) = leaves[first].number().and_then(Number::to_whole) else { continue };
            let mut set = |to: i128| {
                let with = |at, _: &Node| match at {
                    _ if at == first => changed(&leaves[first], |_| to),
                    _ if at == second => {
                        changed(&leaves[second], |whole| whole + sign * (from - to))
                    }
                    _ => None,
                };
                self.attempt(|root| replace(root, with))
            };
            if !set(0)? && set(from - from.signum())? {
                furthest(from - from.signum(), 0, &mut set)?;
            }
        }
        Some(())
    }

    /// Exchanges two values wherever they are.
    pub(super) fn exchange(&mut self) -> Option<()> {
        let all: Vec<_> = distinct(self.best.leaves()).into_iter().cloned().collect();
        for (place, one) in all.iter().enumerate() {
            for other in
                all[..place].iter().filter(|it| it.letter().is_some() == one.letter().is_some())
            {
                let with = |_, leaf: &Node| {
                    [(one, other), (other, one)]
                        .iter()
                        .find(|it| it.0 == leaf)
                        .map(|it| it.1.clone())
                };
                self.attempt(|root| replace(root, with))?;
            }
        }
        Some(())
    }
}

/// The first of `choices` that `take` takes.
fn first_taken<T: Clone>(
    choices: impl IntoIterator<Item = T>,
    take: &mut impl FnMut(T) -> Option<bool>,
) -> Option<Option<T>> {
    for choice in choices {
        if take(choice.clone())? {
            return Some(Some(choice));
        }
    }
    Some(None)
}

/// Bisects between a number that was `taken` and one that was `refused`.
fn furthest(
    mut taken: i128,
    mut refused: i128,
    take: &mut impl FnMut(i128) -> Option<bool>,
) -> Option<()> {
    while taken.abs_diff(refused) > 1 {
        let middle = taken.midpoint(refused);
        *(if take(middle)? { &mut taken } else { &mut refused }) = middle;
    }
    Some(())
}
