//! What a claim says of one draw, as cells of known probability in which the draw is counted.

mod fingerprint;
mod interface;
mod labelled;
mod learned;
mod line;
mod numbers;
mod permutations;
mod pool;
mod subsets;
mod weighted;

pub(super) use interface::{Counts, Distance, Model, Reading, Rows, View};
pub(super) use learned::Pilot;
pub(super) use numbers::Numbers;
pub(super) use permutations::Permutations;
pub(super) use subsets::Subsets;
pub(super) use weighted::Weighted;
