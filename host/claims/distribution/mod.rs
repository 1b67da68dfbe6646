//! Checks claims about distributions: draws against a law, or against a second sample.
//!
//! A `Model` says in which cells a draw is counted, and how likely each is. A `Test` holds the counts
//! and weighs the evidence. A `Trial` is one check, from its first run to its verdict, and an
//! `Experiment` holds the trials that share a configuration's runs.

mod checker;
mod claimed;
mod conclude;
mod experiment;
mod models;
mod sampling;
mod scout;
mod test;
mod trial;

use self::checker::DistributionChecker;
use super::checker::ClaimKind;
use crate::spec::Form;

pub(super) const KIND: ClaimKind = ClaimKind {
    form: Form::Distribution,
    alpha_share: None,
    checker: |context, claims, share| {
        Ok(Box::new(DistributionChecker::new(context, claims, share)?))
    },
    conclude: |_| {},
    scout: scout::SCOUT,
};
