//! What a generator guarantees, as far as samples of its inputs show.
//!
//! A generator declares no guarantees. Whatever all samples have in common is taken as one, so a mistake
//! here leaves inputs untried, and does not let wrong ones in.

use std::collections::BTreeSet;

use super::node::{Kind, Node};
use super::order::distinct;
use super::regularity::Regularity;
use crate::value::Number;

/// Rows of one length up to this have a domain for each column.
const MOST_COLUMNS: usize = 8;

/// A sample's extreme is within this many average gaps of the end of the range that it was drawn from.
const GAPS_TO_END: f64 = 20.0;

/// The values that one place of an input may have.
#[derive(Debug, Clone)]
pub(crate) enum Domain {
    Bool,
    Numbers(Numbers),
    Letters(Vec<char>),
    Sequences(Sequences),
    /// The samples have nothing in common that can be used, so only their own values are allowed.
    Seen(Vec<Node>),
}

#[derive(Debug, Clone)]
pub(crate) struct Numbers {
    pub(super) ends: [Number; 2],
    pub(super) are_whole: bool,
    /// How far beyond each end the generator's own inputs may still lie.
    pub(super) doubt: [f64; 2],
}

#[derive(Debug, Clone)]
pub(crate) struct Sequences {
    pub(super) kind: Kind,
    pub(super) lengths: [usize; 2],
    /// One domain for all members, or one for each.
    pub(super) members: Vec<Domain>,
    pub(super) regularities: Vec<(Regularity, u64)>,
    /// The letters with which every text starts.
    pub(super) start: Vec<Node>,
}

/// How closely an input must keep to a domain.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Fit<'a> {
    Exact,
    /// The generator made it, with other arguments, so it may pass the samples' extremes by chance.
    Generated,
    /// It may be shorter than the samples, except for sequences that have one of these lengths.
    Shrunk(&'a [usize]),
}

impl Domain {
    /// What `samples` have in common. `ends` are the least and the most that the generator was asked for.
    pub(crate) fn learn(samples: &[&Node], ends: [Option<Number>; 2]) -> Self {
        Self::of(samples, ends, false)
    }

    fn of(samples: &[&Node], ends: [Option<Number>; 2], is_row: bool) -> Self {
        let all = |is: &dyn Fn(&Node) -> bool| samples.iter().all(|it| is(it));
        match samples.first() {
            Some(Node::Bool(_)) if all(&|it| matches!(it, Node::Bool(_))) => Self::Bool,
            Some(Node::Number(_))
                if all(&|it| it.number().is_some_and(|it| it.to_f64().is_finite())) =>
            {
                Self::Numbers(Numbers::of(samples, ends))
            }
            Some(Node::Letter(_)) => {
                let letters: BTreeSet<_> = samples.iter().filter_map(|it| it.letter()).collect();
                Self::Letters(letters.into_iter().collect())
            }
            Some(Node::Sequence(kind, _))
                if all(&|it| matches!(it, Node::Sequence(its, _) if its == kind)) =>
            {
                Self::Sequences(Sequences::of(kind, samples, ends, is_row))
            }
            _ => Self::Seen(distinct(samples.iter().copied()).into_iter().cloned().collect()),
        }
    }

    /// The same, without what any one sample would have in common with itself.
    pub(crate) fn of_one_sample(sample: &Node) -> Self {
        let mut domain = Self::learn(&[sample], [None; 2]);
        domain.loosen();
        domain
    }

    fn loosen(&mut self) {
        if let Self::Sequences(sequences) = self {
            sequences.regularities.retain(|it| it.0.outlasts_shrinking());
            sequences.start.clear();
            sequences.members.iter_mut().for_each(Self::loosen);
        }
    }

    pub(crate) fn admits(&self, node: &Node, fit: Fit<'_>) -> bool {
        match (self, node) {
            (Self::Bool, Node::Bool(_)) => true,
            (Self::Numbers(numbers), Node::Number(number)) => numbers.admit(*number, fit),
            (Self::Letters(letters), Node::Letter(letter)) => letters.binary_search(letter).is_ok(),
            (Self::Sequences(sequences), Node::Sequence(..)) => sequences.admit(node, fit),
            (Self::Seen(seen), _) => seen.binary_search(node).is_ok(),
            _ => false,
        }
    }

    /// Whether the sequences of `node` have lengths that the samples allow, whatever they hold.
    pub(crate) fn admits_lengths(&self, node: &Node) -> bool {
        let Self::Sequences(sequences) = self else { return true };
        let ([least, most], members) = (sequences.lengths, node.children());
        (least..=most).contains(&members.len())
            && members.iter().enumerate().all(|(at, it)| sequences.member(at).admits_lengths(it))
    }

    /// Whether it holds `number` fixed: as a length, as the end of a range, or as a count of distinct values
    /// if the `fit` keeps those.
    pub(crate) fn fixes(&self, number: Number, fit: Fit<'_>) -> bool {
        match self {
            Self::Numbers(numbers) => numbers.ends.contains(&number),
            Self::Sequences(Sequences { lengths, members, regularities, .. }) => {
                let counts = regularities
                    .iter()
                    .filter(|it| matches!(it.0, Regularity::Variety | Regularity::Keys));
                *lengths == [lengths[0]; 2] && Number::from(lengths[0] as u64) == number
                    || !matches!(fit, Fit::Shrunk(_))
                        && counts.map(|it| Number::from(it.1)).any(|count| count == number)
                    || members.iter().any(|member| member.fixes(number, fit))
            }
            _ => false,
        }
    }

    /// Such as "lists (distinct) of whole numbers from 0 to 99".
    pub(crate) fn describe(&self) -> String {
        match self {
            Self::Bool => "booleans".into(),
            Self::Numbers(Numbers { ends: [low, high], are_whole: true, .. }) => {
                format!("whole numbers from {low} to {high}")
            }
            Self::Numbers(Numbers { ends, .. }) => {
                let [low, high] = ends.map(|end| end.to_f64() as f32);
                format!("numbers from {low} to {high}")
            }
            Self::Letters(letters) => format!("{} letters", letters.len()),
            Self::Seen(_) => "the generator's own values".into(),
            Self::Sequences(sequences) => sequences.describe(),
        }
    }

    /// How many values it has, if they are few enough to count.
    fn size(&self) -> Option<u64> {
        match self {
            Self::Bool => Some(2),
            Self::Letters(letters) => Some(letters.len() as u64),
            Self::Numbers(Numbers { ends: [low, high], are_whole: true, .. }) => {
                (high.to_whole()? - low.to_whole()? + 1).try_into().ok()
            }
            _ => None,
        }
    }
}

impl Numbers {
    fn of(samples: &[&Node], asked: [Option<Number>; 2]) -> Self {
        let extreme = |it: Option<&&Node>| it.and_then(|it| it.number()).unwrap_or(Number::Int(0));
        let mut ends = [extreme(samples.iter().min()), extreme(samples.iter().max())];
        let are_whole = samples.iter().all(|it| it.number().and_then(Number::to_whole).is_some());
        let width = ends[1].to_f64() - ends[0].to_f64();
        let (reach, mut doubt) = (GAPS_TO_END * width / samples.len() as f64, [0.0; 2]);
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            let end = ends[side];
            let is_near =
                |it: &Number| (0.0..=reach).contains(&(sign * (it.to_f64() - end.to_f64())));
            // A range of reals leaves out its upper end.
            match asked[side].filter(|it| is_near(it) && (are_whole || side == 0)) {
                Some(asked) if are_whole => ends[side] = asked,
                Some(asked) => ends[side] = Number::Real(asked.to_f64()),
                None if samples.iter().filter(|it| it.number() == Some(end)).count() > 1 => {}
                None => doubt[side] = reach.max(width / 20.0),
            }
        }
        Self { ends, are_whole, doubt }
    }

    fn admit(&self, number: Number, fit: Fit<'_>) -> bool {
        let ([low, high], real) = (self.ends, number.to_f64());
        let is_within = |a: Number, b| a.compare(b).is_some_and(std::cmp::Ordering::is_le);
        let is_near =
            || (low.to_f64() - self.doubt[0]..=high.to_f64() + self.doubt[1]).contains(&real);
        (!self.are_whole || number.to_whole().is_some())
            && (is_within(low, number) && is_within(number, high)
                || matches!(fit, Fit::Generated) && is_near())
    }
}

impl Sequences {
    fn of(kind: &Kind, samples: &[&Node], ends: [Option<Number>; 2], is_row: bool) -> Self {
        let lengths = || samples.iter().map(|it| it.children().len());
        let lengths = [lengths().min().unwrap_or(0), lengths().max().unwrap_or(0)];
        let first = samples[0].children();
        let is_tuple =
            first.len() <= 3 && first.iter().all(|it| !it.children().is_empty() && !it.is_text());
        let by_place = match kind {
            Kind::Record(_) => true,
            Kind::List => {
                lengths[0] == lengths[1] && (is_tuple || is_row && first.len() <= MOST_COLUMNS)
            }
            _ => false,
        };
        let members: Vec<_> = if by_place && !first.is_empty() {
            let column = |at| samples.iter().map(|it| &it.children()[at]).collect::<Vec<_>>();
            (0..first.len()).map(|at| Domain::of(&column(at), ends, false)).collect()
        } else {
            let all: Vec<_> = samples.iter().flat_map(|it| it.children()).collect();
            vec![Domain::of(&all, ends, *kind == Kind::List)]
        };
        let shared = |regularity: Regularity| {
            let value = regularity.of(samples[0])?;
            // Many draws from few values give them all, and that is no promise.
            let is_full = regularity == Regularity::Variety && members[0].size() == Some(value);
            let is_shared = || samples[1..].iter().all(|it| regularity.of(it) == Some(value));
            (!is_full && is_shared()).then_some((regularity, value))
        };
        let mut regularities: Vec<_> = Regularity::ALL.into_iter().filter_map(shared).collect();
        if regularities.iter().any(|it| it.0 == Regularity::Distinct) {
            regularities.retain(|it| it.0 != Regularity::Variety);
        }
        let is_shared = |(at, letter): &(usize, &Node)| {
            *kind == Kind::Text && samples.iter().all(|it| it.children().get(*at) == Some(letter))
        };
        let start = first.iter().enumerate().take_while(is_shared).map(|it| it.1.clone()).collect();
        Self { kind: kind.clone(), lengths, members, regularities, start }
    }

    pub(super) fn member(&self, place: usize) -> &Domain {
        &self.members[place.min(self.members.len() - 1)]
    }

    fn admit(&self, node: &Node, fit: Fit<'_>) -> bool {
        let ([least, most], members) = (self.lengths, node.children());
        let least = match fit {
            Fit::Shrunk(kept) if self.members.len() == 1 && !kept.contains(&least) => least.min(1),
            _ => least,
        };
        let is_kept = |&(regularity, value): &(Regularity, u64)| match fit {
            Fit::Shrunk(_) if !regularity.outlasts_shrinking() => true,
            Fit::Shrunk(_)
                if regularity == Regularity::Even && members.iter().all(Node::is_text) =>
            {
                true
            }
            _ => regularity.of(node) == Some(value),
        };
        (least..=most).contains(&members.len())
            && members.starts_with(&self.start)
            && members.iter().enumerate().all(|(at, member)| self.member(at).admits(member, fit))
            && self.regularities.iter().all(is_kept)
    }

    fn describe(&self) -> String {
        let mut marks: Vec<_> = self.regularities.iter().filter_map(|it| it.0.phrase()).collect();
        marks.dedup();
        let marks =
            if marks.is_empty() { String::new() } else { format!(" ({})", marks.join(", ")) };
        let mut members: Vec<_> = self.members.iter().map(Domain::describe).collect();
        members.dedup();
        let noun = match self.kind {
            Kind::List => "lists",
            Kind::Text => "texts",
            Kind::Matrix => "matrices",
            Kind::Record(_) => "records",
        };
        format!("{noun}{marks} of {}", members.join(" and "))
    }
}
