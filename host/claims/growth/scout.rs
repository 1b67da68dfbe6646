//! Claims about growth, as a search sees them.

use crate::claims::checker::Memory;
use crate::claims::scout::{Errand, Scout, Sight, Witness};
use crate::model::{Aim, Cost, Error, Kind, Run, Tracing};

/// The call stack is not in a guest's memory, so each open call counts as this much.
const CALL_BYTES: u64 = 32;

/// Added to each figure for memory, so that a ratio of two small ones is near 1.
const LEAST_BYTES: u64 = 256;

pub(super) const SCOUT: Scout = Scout { witness: |_, _| Witness::Sizes, sight, lean: |_| None };

fn sight(errand: Errand<'_>) -> Result<Sight, Error> {
    let Errand { runner, claim, configuration, input, id } = errand;
    let source = &runner.context().spec().costs()[claim.index];
    let is_of_memory = claim.kind == Kind::Space && source.counted.is_none();
    let made = runner.run(
        configuration,
        input,
        id,
        if is_of_memory { Memory::Fine } else { Memory::Coarse },
    )?;
    let charged = |run: &Run| -> Cost {
        let phase = source.label.as_ref().and_then(|label| run.usage.phases.get(label));
        phase.copied().unwrap_or(run.usage.total)
    };
    let metered = match &made {
        Ok(run) if is_of_memory => {
            let source = run.usage.memory_source;
            let how = Tracing {
                aim: Aim::Memory(source),
                fuel: runner.work(input, run).saturating_mul(4),
                heeds_meter: true,
            };
            let trace = runner.trace(configuration, input, id, how)?.ok().flatten();
            let stack = CALL_BYTES * trace.map_or(0, |it| it.total.depth);
            charged(run).memory_bytes + stack + source.resolution().max(LEAST_BYTES)
        }
        Ok(run) => charged(run).fuel,
        Err(_) => 0,
    };
    let sight = errand.sight_of(made, |run| {
        let strain = run.count(claim.index)?.unwrap_or(metered as f64);
        Ok(Sight { strain, terms: run.terms(claim.index)?, ..Sight::default() })
    })?;
    Ok(Sight {
        work: sight.work.map(|work| work.saturating_mul(if is_of_memory { 4 } else { 1 })),
        ..sight
    })
}
