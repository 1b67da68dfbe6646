//! Claims about distributions, as a search sees them.

use crate::claims::scout::{Scout, Sight, Witness};

pub(super) const SCOUT: Scout = Scout {
    witness: |spec, claim| {
        if spec.distributions()[claim.index].is_over_inputs {
            Witness::Family { is_of_law: !claim.reads_reference }
        } else {
            Witness::Input
        }
    },
    sight: |errand| {
        let samples = &errand.runner.context().spec().distributions()[errand.claim.index].samples;
        errand.sight(|run| {
            samples.iter().try_for_each(|it| run.draws(it).map(drop)).map(|()| Sight::default())
        })
    },
    lean: |check| check.statistics.first()?.estimate,
};
