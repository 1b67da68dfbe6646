//! An input, or a family of inputs, that may break a claim.

use std::sync::Arc;

use super::site::Site;
use crate::claims::Claim;
use crate::model::{Error, Input, Options, budget, phrase};
use crate::shape::{Fit, Node, Pattern};
use crate::value::{Params, Scalar, Value};

#[derive(Clone)]
pub(super) struct Candidate {
    pub site: Arc<Site>,
    pub recipe: Recipe,
    /// Picks the member of a family, and the seeds of its screening runs.
    pub ticket: u64,
}

#[derive(Clone)]
pub(super) enum Recipe {
    /// The generator's inputs in another configuration.
    At(Params),
    /// Those with one more argument.
    Feature(String, Scalar),
    Pattern(Pattern),
    /// One input.
    Stored(Arc<Node>),
}

/// One input of a candidate, within the bounds.
pub(super) struct Member {
    pub params: Params,
    pub node: Node,
    pub input: Input,
}

impl Candidate {
    pub(super) fn with(&self, recipe: Recipe) -> Self {
        Self { recipe, ..self.clone() }
    }

    pub(super) fn pattern(&self) -> Option<&Pattern> {
        if let Recipe::Pattern(pattern) = &self.recipe { Some(pattern) } else { None }
    }

    /// Its member `number`, unless that is out of bounds, and the work of finding out.
    pub(super) fn member(
        &self,
        claim: &Claim,
        number: u64,
    ) -> Result<(Option<Member>, u64), Error> {
        let (Site { bounds, study, params, .. }, number) =
            (&*self.site, self.ticket.wrapping_add(number));
        let generated = |params: &Params| {
            let input =
                study.vary(|options| self.apply(options))?.input(claim.kind, params, number)?;
            Ok((Node::from(input.value()), input.work()))
        };
        let (made, fit) = match &self.recipe {
            Recipe::At(params) => (Error::unless_refused(generated(params))?, None),
            Recipe::Feature(..) => {
                (Error::unless_refused(generated(params))?, Some(Fit::Generated))
            }
            Recipe::Stored(node) => (Some((Node::clone(node), 0)), Some(Fit::Exact)),
            Recipe::Pattern(pattern) => {
                let sample =
                    bounds.samples.get((number % bounds.samples.len().max(1) as u64) as usize);
                let sample = sample.filter(|_| pattern.only_reorders() || !bounds.only_reorders);
                let made = sample.and_then(|it| pattern.apply(it.clone(), number).ok());
                let nodes = made.as_ref().map_or(0, Node::weight) * pattern.steps();
                (made.map(|it| (it, budget::NODE / 4 * nodes as u64)), Some(Fit::Exact))
            }
        };
        let Some((node, work)) = made else { return Ok((None, budget::INSTANCE)) };
        let work = work.saturating_add(budget::NODE * (node.weight() as u64 + 50));
        let params = if let Recipe::At(params) = &self.recipe {
            params.clone()
        } else {
            bounds.params_for(&node)
        };
        let value =
            fit.is_none_or(|fit| bounds.admit(&node, fit)).then(|| node.to_value()).flatten();
        let value: Option<Value> = value.and_then(|it| study.spec().input_type().conform(it).ok());
        Ok((value.map(|value| Member { params, node, input: Input::new(value) }), work))
    }

    /// Makes a study's inputs those of this family, in its configuration.
    pub(super) fn apply(&self, options: &mut Options) {
        options.pin(&self.site.params);
        match &self.recipe {
            Recipe::At(params) => options.pin(params),
            Recipe::Feature(name, level) => options.feature = Some((name.clone(), level.clone())),
            Recipe::Pattern(pattern) if pattern.steps() > 0 => {
                options.pattern = Some(pattern.clone())
            }
            Recipe::Pattern(_) | Recipe::Stored(_) => {}
        }
    }

    /// Such as "the pattern `sorted`".
    pub(super) fn words(&self) -> String {
        match &self.recipe {
            Recipe::Feature(name, level) => format!("generated inputs with {name} = {level}"),
            Recipe::Pattern(pattern) if pattern.steps() > 0 => format!("the pattern `{pattern}`"),
            Recipe::At(_) | Recipe::Pattern(_) => "generated inputs".into(),
            Recipe::Stored(node) => {
                format!(
                    "the input {}",
                    node.to_value().as_ref().map(phrase::input).unwrap_or_default()
                )
            }
        }
    }

    /// The same with its configuration.
    pub(super) fn words_in_place(&self) -> String {
        let params = match &self.recipe {
            Recipe::At(params) => params.clone(),
            Recipe::Stored(node) => self.site.bounds.params_for(node),
            _ => self.site.params.clone(),
        };
        if params.is_empty() {
            self.words()
        } else {
            format!("{} at {}", self.words(), phrase::params(&params))
        }
    }
}
