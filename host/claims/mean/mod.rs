//! Checks claims about means: probabilities, expectations, variances, quantiles and plain conditions.
//!
//! A `Layout` says how a claim is tested. A `Trial` is one check of it, with a `PartTest` for each
//! of its parts. An `Experiment` holds the trials that share a configuration's runs, and a cohort the
//! experiments that share inputs. No experiment's result depends on any other's.

mod calibrated;
mod cheapest;
mod checker;
mod cohort;
mod combine;
mod conclude;
mod edge;
mod evidence;
mod examples;
mod experiment;
mod layout;
mod paper;
mod part_test;
mod promise;
mod purse;
mod remarks;
mod ruled_out;
mod scout;
mod totals;
mod trial;
mod variance;

use self::checker::MeanChecker;
use super::checker::ClaimKind;
use crate::spec::Form;

pub(super) const KIND: ClaimKind = ClaimKind {
    form: Form::Mean,
    alpha_share: None,
    checker: |context, claims, share| Ok(Box::new(MeanChecker::new(context, &claims, share)?)),
    conclude: |report| {
        cheapest::conclude(report);
        remarks::conclude(report);
    },
    scout: scout::SCOUT,
};
