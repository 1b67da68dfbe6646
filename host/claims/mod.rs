//! Tests the claims of a spec. Each kind of claim has a folder, and a line in [`KINDS`].

mod checker;
mod claim;
mod distribution;
mod gauge;
mod growth;
mod mean;
mod scout;

pub(crate) use checker::{Checker, Context, Evaluated, Memory, ReferenceRun, Runner, Share};
pub(crate) use claim::{Claim, select};
pub(crate) use scout::{Breach, Errand, Sight, Witness};

use self::checker::ClaimKind;
use crate::model::Report;

/// Pieces are numbered in this order, and resume files hold those numbers, so a new kind goes last.
pub(crate) const KINDS: &[ClaimKind] = &[mean::KIND, growth::KIND, distribution::KIND];

/// Adds to the `report` of a whole study what follows from all of its pieces together.
pub(crate) fn conclude(report: &mut Report) {
    KINDS.iter().for_each(|kind| (kind.conclude)(report));
}
