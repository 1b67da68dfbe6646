//! The patterns that are worth trying on inputs of one shape, and new ones bred from them.
//!
//! Breeding patterns in place of inputs follows Wei, Chen, Feng, Ferles and Dillig, "Singularity: pattern
//! fuzzing for worst case complexity" (2018): what is found at one size can be tested at any other.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Random;
use super::node::{Kind, Node};
use super::path::{Path, Turn};
use super::pattern::Pattern;
use super::step::{Step, Verb};

/// A list of up to this many sequences is taken as a tuple, whose members have roles of their own.
const TUPLE: usize = 3;

/// More parts than this, and more steps than this in a pattern, are not tried.
const MOST_PARTS: usize = 12;
const MOST_STEPS: usize = 6;

/// Strides go up to this power of two.
const MOST_BITS: u32 = 44;

pub(crate) struct Catalogue {
    /// The sequences whose items can be arranged.
    sequences: Vec<Path>,
    /// The records and tuples, whose members can be made alike.
    groups: Vec<Path>,
    /// The parts that can be relabelled, each with the steps that suit its keys.
    keyed: Vec<(Path, Vec<Step>)>,
}

impl Catalogue {
    /// For inputs that look like `sample`.
    pub(crate) fn new(sample: &Node) -> Self {
        let mut catalogue = Self { sequences: Vec::new(), groups: Vec::new(), keyed: Vec::new() };
        catalogue.add(sample, &Path::default());
        catalogue.sequences.truncate(MOST_PARTS);
        catalogue.keyed.truncate(MOST_PARTS);
        catalogue
    }

    fn add(&mut self, node: &Node, path: &Path) {
        let Node::Sequence(kind, children) = node else { return };
        if !path.0.contains(&Turn::Each) {
            self.keyed.push((path.clone(), relabellings(node)));
        }
        let is_nested = children.iter().any(|it| matches!(it, Node::Sequence(..)));
        let is_tuple = is_nested && children.len() <= TUPLE && *kind == Kind::List;
        if is_tuple || matches!(kind, Kind::Record(_)) {
            self.groups.push(path.clone());
        }
        if let Kind::Record(names) = kind {
            for (name, field) in names.iter().zip(children) {
                self.add(field, &path.then(Turn::Field(name.clone())));
            }
        } else if is_tuple {
            for (place, member) in children.iter().enumerate() {
                self.add(member, &path.then(Turn::Item(place)));
            }
        } else if let Some(first) = children.first() {
            self.sequences.push(path.clone());
            self.add(first, &path.then(Turn::Each));
        }
    }

    /// The classic hard cases, the likeliest first.
    pub(crate) fn classics(&self) -> Vec<Pattern> {
        let on = |steps: &[Step], path: &Path| {
            steps.iter().map(|&it| (it, path.clone())).collect::<Vec<_>>()
        };
        let arranged = arrangements().into_iter().flat_map(|steps| {
            let each: Vec<_> = self.sequences.iter().map(|path| on(&steps, path)).collect();
            let together = each.concat();
            each.into_iter().chain([together])
        });
        let relabelled = self
            .keyed
            .iter()
            .flat_map(|(path, steps)| steps.iter().map(move |&step| on(&[step], path)));
        // The two kinds take turns, since a small budget does not reach the end.
        let turns = arranged
            .enumerate()
            .chain(relabelled.enumerate().map(|(at, steps)| (2 * at + 1, steps)));
        let mut turns: Vec<_> = turns.collect();
        turns.sort_by_key(|(turn, _)| *turn);
        let mut all: Vec<_> = turns.into_iter().map(|(_, steps)| steps).collect();
        // Members that are pieces of each other, as a needle is of a text that it nearly matches everywhere.
        for group in self.groups.iter().take(MOST_PARTS) {
            let members = self
                .sequences
                .iter()
                .filter(|it| it.0.starts_with(&group.0) && it.0.len() == group.0.len() + 1);
            let firsts = [
                Verb::Spike.by(100),
                Verb::Spike.by(0),
                Verb::Spike.by(50),
                Verb::Periodic.by(2),
                Verb::Shuffled.by(0),
            ];
            let made = firsts.into_iter().zip([100, 0, 50, 0, 100]).map(|(first, at)| {
                let steps = members.clone().map(|member| (first, member.clone()));
                steps.chain([(Verb::Cut.by(at), group.clone())]).collect()
            });
            all.splice(all.len().min(4)..all.len().min(4), made);
        }
        let all = all.into_iter().filter(|steps| !steps.is_empty()).map(Pattern);
        all.collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    /// `parent` with a step added, dropped or replaced, or with the end of `mate`.
    pub(crate) fn breed(&self, parent: &Pattern, mate: &Pattern, random: &mut Random) -> Pattern {
        let mut steps = parent.0.clone();
        let place = random.random_range(0..=steps.len());
        match random.random_range(0..8) {
            0 if place < steps.len() => _ = steps.remove(place),
            1 | 2 if place < steps.len() => _ = steps.splice(place..=place, self.step(random)),
            3 => steps.extend_from_slice(&mate.0[random.random_range(0..=mate.0.len())..]),
            4 | 5 => _ = steps.splice(place..place, self.step(random)),
            _ => steps.extend(self.step(random)),
        }
        steps.drain(..steps.len().saturating_sub(MOST_STEPS));
        Pattern(steps)
    }

    fn step(&self, random: &mut Random) -> Option<(Step, Path)> {
        if random.random_ratio(1, 5) {
            let (path, steps) = self.keyed.choose(random)?;
            return Some((*steps.choose(random)?, path.clone()));
        }
        if let Some(group) = self.groups.choose(random).filter(|_| random.random_ratio(1, 6)) {
            return Some((Verb::Cut.by(*[0, 50, 100].choose(random)?), group.clone()));
        }
        let count = *[2, 2, 2, 3, 3, 4, 5, 8, 16, 64].choose(random)?;
        let percent = *[2, 10, 20, 25, 33, 50, 50, 50, 67, 75, 90].choose(random)?;
        let sign = *[1, -1].choose(random)?;
        let steps = [
            Verb::Sorted.by(0),
            Verb::Reversed.by(0),
            Verb::OrganPipe.by(0),
            Verb::Zigzag.by(0),
            Verb::Sawtooth.by(count),
            Verb::Riffle.by(count),
            Verb::Rotated.by(sign * (count - 1)),
            Verb::Turned.by(percent),
            Verb::Mirrored.by(sign * percent),
            Verb::Few.by(count - 1),
            Verb::Periodic.by(count),
            if sign > 0 { Verb::Spike.by(percent) } else { Verb::Dip.by(percent) },
        ];
        Some((*steps.choose(random)?, self.sequences.choose(random)?.clone()))
    }
}

fn arrangements() -> Vec<Vec<Step>> {
    let [sorted, reversed, pipe] =
        [Verb::Sorted, Verb::Reversed, Verb::OrganPipe].map(|it| it.by(0));
    let of_sorted = [
        &[][..],
        &[reversed],
        &[pipe],
        &[reversed, pipe],
        &[Verb::Zigzag.by(0)],
        &[Verb::Zigzag.by(0), reversed],
        &[Verb::Rotated.by(1)],
        &[Verb::Rotated.by(-1)],
        &[Verb::Turned.by(50)],
        &[Verb::Sawtooth.by(2)],
        &[Verb::Sawtooth.by(16)],
        &[Verb::Riffle.by(2)],
        &[Verb::Riffle.by(2), reversed],
        &[Verb::Mirrored.by(50)],
        &[Verb::Mirrored.by(-50)],
        &[Verb::Few.by(16)],
    ]
    .map(|rest| [&[sorted], rest].concat());
    let alone = [
        Verb::Few.by(1),
        Verb::Few.by(2),
        Verb::Few.by(16),
        Verb::Periodic.by(2),
        Verb::Periodic.by(16),
        Verb::Spike.by(100),
        Verb::Spike.by(50),
        Verb::Spike.by(10),
        Verb::Spike.by(0),
        Verb::Dip.by(100),
        Verb::Dip.by(0),
        Verb::Shuffled.by(0),
    ];
    of_sorted.into_iter().chain(alone.map(|step| vec![step])).collect()
}

/// The relabellings that suit the keys of `node`.
fn relabellings(node: &Node) -> Vec<Step> {
    let (keys, mut steps) = (node.keys(), Vec::new());
    if keys.iter().filter(|key| key.number().is_some()).count() > 1 {
        let likeliest = [16, 0, 8, 12, 32, 20, 4];
        let powers = likeliest.into_iter().chain(0..=MOST_BITS).map(|bits| 1 << bits);
        // Tables also reduce their keys by round numbers, by Mersenne numbers and by 31 times a letter.
        let others = [10, 1000, 100_000, 31, 255, 65_535, 65_537, (1 << 31) - 1];
        steps.extend(powers.chain(others).map(|stride| Verb::Stride.by(stride)));
        steps.extend([Verb::Outlier, Verb::Extremes, Verb::Powers].map(|it| it.by(0)));
    }
    if keys.iter().filter(|key| key.is_text()).count() > 1 {
        steps.extend([Verb::Prefix.by(0), Verb::Suffix.by(0)]);
    }
    steps
}
