//! Checks claims about how a cost grows: `TIME` and `SPACE`.

mod cells;
mod checker;
mod conclude;
mod probe;
mod sample;
mod scout;
mod trend;
mod wording;

use self::checker::GrowthChecker;
use super::checker::ClaimKind;
use crate::spec::Form;

pub(super) const KIND: ClaimKind = ClaimKind {
    form: Form::Growth,
    // Costs are mostly free of noise, so they need little.
    alpha_share: Some(0.1),
    checker: |context, claims, share| Ok(Box::new(GrowthChecker::new(context, &claims, share)?)),
    conclude: trend::conclude,
    scout: scout::SCOUT,
};
