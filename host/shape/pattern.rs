//! A rule that turns each generated input into another of the same size, and so names a family.

use std::fmt;
use std::str::FromStr;

use rand::SeedableRng;

use super::Random;
use super::node::Node;
use super::path::Path;
use super::step::Step;

/// Steps that are taken in order, each on some part. It reads as `sorted, organ_pipe on .keys`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Pattern(pub(super) Vec<(Step, Path)>);

impl Pattern {
    /// The member of its family that `input` and `seed` give. It is an error if a step names a part
    /// that `input` does not have.
    pub(crate) fn apply(&self, mut input: Node, seed: u64) -> Result<Node, String> {
        let mut random = Random::seed_from_u64(seed);
        for (step, path) in &self.0 {
            let is_empty = input.items().is_some_and(<[_]>::is_empty);
            let parts = path.parts(&mut input);
            if parts.is_empty() && !is_empty {
                return Err(format!("the input has no part `{path}`"));
            }
            step.apply(parts, &mut random);
        }
        Ok(input)
    }

    pub(crate) fn steps(&self) -> usize {
        self.0.len()
    }

    /// Whether it only moves items, and changes none.
    pub(crate) fn only_reorders(&self) -> bool {
        self.0.iter().all(|(step, _)| step.verb.reorders())
    }

    /// Each pattern that has one step fewer.
    pub(crate) fn shorter(&self) -> impl Iterator<Item = Self> {
        (0..self.0.len()).map(|left_out| {
            let mut steps = self.0.clone();
            steps.remove(left_out);
            Self(steps)
        })
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |(step, path): &(Step, Path)| {
            if path.0.is_empty() { step.to_string() } else { format!("{step} on {path}") }
        };
        f.write_str(&self.0.iter().map(written).collect::<Vec<_>>().join(", "))
    }
}

impl FromStr for Pattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let step = |written: &str| {
            let (step, path) = written.split_once(" on ").unwrap_or((written, ""));
            Ok((step.trim().parse()?, path.trim().parse()?))
        };
        text.split(',').map(step).collect::<Result<_, _>>().map(Self)
    }
}
