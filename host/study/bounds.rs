//! Which inputs a claim is about, in one configuration.
//!
//! The spec's assumptions decide that. With none, it is what samples of the generator have in common. A run
//! checks the assumptions itself, so only the rest is checked here.

use super::Study;
use crate::claims::{Claim, Context, Witness};
use crate::model::{Error, Kind, Supply, budget};
use crate::shape::{Domain, Fit, Mutator, Node};
use crate::value::{Number, Params, Scalar, Value};

/// A domain is learned from about this many nodes, within these numbers of samples.
const NODES_SAMPLED: usize = 4000;
const SAMPLES: [usize; 2] = [4, 64];

/// An input takes five times its size as a tree, and a search holds several.
const MOST_WORDS: u64 = 4_000_000;

pub(crate) struct Bounds {
    /// Inputs that the study itself would use; none if it has neither a generator nor a file.
    pub samples: Vec<Node>,
    /// What it took to make them.
    pub work: u64,
    params: Params,
    domain: Domain,
    literals: Vec<Number>,
    /// Whether inputs keep to all of the domain, and whether at least to its lengths.
    keeps_values: bool,
    keeps_lengths: bool,
    /// The claim leans on something about the generator's values that the domain does not hold fixed.
    pub only_reorders: bool,
    /// The parameter that is the size of the input.
    size: Option<String>,
    /// `None` if a shorter input would no longer fit the parameters.
    shrinking: Option<Shrinking>,
}

struct Shrinking {
    least_size: usize,
    /// The lengths that a parameter or the claim names.
    kept: Vec<usize>,
}

impl Study {
    pub(crate) fn bounds(&self, claim: &Claim, params: &Params) -> Result<Bounds, Error> {
        let (spec, supply) =
            (self.spec(), self.0.configure(claim.kind.purpose(), params.clone())?.supply);
        let (samples, work) = self.samples(&supply)?;
        let domain = match (&supply, samples.first()) {
            (Supply::Generated(arguments, _), _) => {
                let ends = ["min", "max"].map(|name| arguments.get(name).and_then(number));
                Domain::learn(&samples.iter().collect::<Vec<_>>(), ends)
            }
            (_, Some(given)) => Domain::of_one_sample(given),
            (_, None) => Domain::of_type(spec.input_type(), 0),
        };
        let mut generated =
            spec.generator().map(|call| call.parameters.clone()).unwrap_or_default();
        generated.retain(|name| params.contains_key(name));
        let length = samples.first().and_then(Node::items).map(<[_]>::len);
        let is_length = |it: Number| length.is_some_and(|length| it == (length as u64).into());
        let about_size = self.size_parameter()?.filter(|name| params.contains_key(*name));
        let size = about_size.filter(|name| number(&params[*name]).is_some_and(is_length));

        let assumptions = spec.assumptions();
        let is_assumed = |name: &String| assumptions.iter().any(|it| it.parameters.contains(name));
        let heading =
            spec.headings().nth(claim.number - 1).filter(|_| claim.kind == Kind::Accuracy);
        let is_claimed = |name: &String| heading.is_some_and(|it| it.parameters.contains(name));
        let arguments = self.0.subject()?.arguments(params);
        let is_tied = |name: &&String| {
            let is_read =
                is_claimed(name) || about_size == Some(name) && arguments.contains_key(*name);
            is_read && size != Some(name) && !is_assumed(name)
        };
        let tied: Vec<_> = generated
            .iter()
            .filter(is_tied)
            .map(|name| params.get(name).and_then(number))
            .collect();
        let are_fixed = |fit| tied.iter().all(|it| it.is_some_and(|it| domain.fixes(it, fit)));

        let literals = spec.literals();
        let names_size = literals.iter().any(|&it| is_length(it));
        let is_of_law = (claim.scout().witness)(spec, claim) == Witness::Family { is_of_law: true }
            && !(names_size || generated.iter().any(is_claimed) || !assumptions.is_empty());
        let is_size_free =
            samples.is_empty() || assumptions.iter().any(|it| it.reads_size) && tied.is_empty();
        let counts = params.iter().filter(|(name, _)| {
            size != Some(name) && (is_claimed(name) || arguments.contains_key(*name))
        });
        let counts =
            counts.filter_map(|(_, value)| usize::try_from(number(value)?.to_whole()?).ok());
        let kept: Vec<_> = counts.chain(length.filter(|_| names_size && size.is_none())).collect();
        let below = kept.iter().copied().filter(|&count| Some(count) <= length).max();
        let least_size = if is_size_free { 0 } else { below.unwrap_or(1).max(1) };
        Ok(Bounds {
            keeps_values: !samples.is_empty() && assumptions.is_empty() || !tied.is_empty(),
            keeps_lengths: !is_size_free,
            only_reorders: !are_fixed(Fit::Exact) || is_of_law,
            size: size.map(String::from),
            shrinking: are_fixed(Fit::Shrunk(&[])).then_some(Shrinking { least_size, kept }),
            params: params.clone(),
            samples,
            work,
            domain,
            literals,
        })
    }

    fn samples(&self, supply: &Supply) -> Result<(Vec<Node>, u64), Error> {
        let (mut samples, mut nodes, mut work) = (Vec::new(), 0, 0u64);
        let [least, most] = match supply {
            Supply::Generated(..) => SAMPLES,
            Supply::User(_) => [1, 1],
            Supply::Empty => [0, 0],
        };
        while samples.len() < least || samples.len() < most && nodes < NODES_SAMPLED {
            let input = self.0.input(supply, samples.len() as u64)?;
            if input.value().words() > MOST_WORDS {
                return Err(Error::Usage("the input is too large to be rearranged".into()));
            }
            let sample = Node::from(input.value());
            (nodes, work) = (nodes + sample.weight(), work.saturating_add(input.work()));
            samples.push(sample);
        }
        Ok((samples, work.saturating_add(2 * budget::NODE * nodes as u64)))
    }
}

fn number(scalar: &Scalar) -> Option<Number> {
    if let Value::Number(number) = scalar.into() { Some(number) } else { None }
}

impl Bounds {
    /// Whether a search may try `input`.
    pub(crate) fn admit(&self, input: &Node, fit: Fit<'_>) -> bool {
        if self.keeps_values {
            self.domain.admits(input, fit)
        } else {
            !self.keeps_lengths || self.domain.admits_lengths(input)
        }
    }

    /// Whether a shrinker may try `input`.
    pub(crate) fn admit_shrunk(&self, input: &Node) -> bool {
        self.shrinking.as_ref().is_some_and(|Shrinking { least_size, kept }| {
            input.items().is_none_or(|items| items.len() >= *least_size)
                && (!self.keeps_values || self.domain.admits(input, Fit::Shrunk(kept)))
        })
    }

    pub(crate) fn allow_shrinking(&self) -> bool {
        self.shrinking.is_some()
    }

    /// The configuration that goes with `input`.
    pub(crate) fn params_for(&self, input: &Node) -> Params {
        let mut params = self.params.clone();
        params.extend(
            self.size.clone().map(|name| (name, Scalar::Int(input.children().len() as i64))),
        );
        params
    }

    /// A source of changes that mostly stay within these bounds.
    pub(crate) fn mutator(&self, adds_fractions: bool) -> Mutator<'_> {
        Mutator {
            domain: &self.domain,
            literals: &self.literals,
            widens_values: !self.keeps_values,
            widens_lengths: !self.keeps_lengths,
            adds_fractions: adds_fractions && self.samples.is_empty(),
            only_reorders: self.only_reorders,
        }
    }

    /// The bounds in words, for a study that has these `assumptions`.
    pub(crate) fn describe(&self, assumptions: &[&str]) -> String {
        let mut parts: Vec<_> = assumptions.iter().map(|it| format!("ASSUME {it}")).collect();
        match (self.keeps_values, self.keeps_lengths) {
            _ if self.only_reorders => parts.push(
                "the generator's own values in any order, since the claim may rest on them".into(),
            ),
            (true, _) => parts.push(format!("{}, of the spec's sizes", self.domain.describe())),
            (false, true) => parts.push("the spec's sizes".into()),
            (false, false) if parts.is_empty() => parts.push("the declared type".into()),
            (false, false) => {}
        }
        parts.join("; ")
    }
}
