//! The single runs that the judge asks for, each made once for all claims of a sweep.

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::cells::Cells;
use super::sample::{Measured, Sample};
use crate::claims::checker::{Memory, Runner};
use crate::claims::claim::Claim;
use crate::model::{Aim, Error, Kind, MemorySource, Site, Tally, Trace, Tracing};
use crate::stats::growth::{Digits, Reading, Request};

/// A run may take this many times the fuel that is expected of it. A value that is not the spec's may
/// send a subject into a loop that never ends.
const FUEL_ROOM: f64 = 32.0;

/// What a claim is about in a run.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    /// The claim's place among those of its sweep.
    pub place: usize,
    pub kind: Kind,
    pub phase: Option<&'a str>,
    /// `None` if the subject counts the cost itself.
    pub aim: Option<Aim>,
}

/// A run, with what its instruments showed if it had any.
struct Made {
    sample: Sample,
    tallies: Option<(Tally, Vec<Tally>)>,
    digits: [Digits; 2],
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    at: Vec<u64>,
    run: u64,
    /// Whether it is traced, and if so, whether for its steps.
    traced: Option<bool>,
    fuel: u64,
}

pub(super) struct Prober<'a> {
    runner: &'a dyn Runner,
    cells: &'a Cells<'a>,
    claims: &'a [&'a Claim],
    measured: &'a [Measured],
    made: HashMap<Key, Option<Made>>,
    /// The runs that were asked for since this was last taken.
    pub runs: u64,
    /// The first error. All runs count as refused after it.
    pub failure: Option<Error>,
}

impl<'a> Prober<'a> {
    /// `measured` is the given grid, as it was run for `claims`.
    pub(super) fn new(
        runner: &'a dyn Runner,
        cells: &'a Cells<'a>,
        claims: &'a [&'a Claim],
        measured: &'a [Measured],
    ) -> Self {
        Self { runner, cells, claims, measured, made: HashMap::new(), runs: 0, failure: None }
    }

    pub(super) fn read(
        &mut self,
        target: Target<'_>,
        requests: &[Request],
    ) -> Vec<Option<Arc<Reading>>> {
        let samples = self.measured.iter().flat_map(Measured::samples);
        let costliest = samples.map(|it| it.work).max().unwrap_or(0) as f64;
        let key = |request: &Request| Key {
            at: request.at.iter().map(|value| value.to_bits()).collect(),
            run: request.run,
            traced: target.aim.filter(|_| !request.plain).map(|aim| aim == Aim::Steps),
            fuel: (FUEL_ROOM * request.reach * costliest) as u64,
        };
        let is_new = |request: &&Request| !self.made.contains_key(&key(request));
        // The largest come first, so that the jobs end together.
        let new: Vec<_> = requests.iter().rev().filter(is_new).collect();
        let make = |request: &Request| {
            let aim = target.aim.filter(|_| !request.plain);
            let made = self.make(request, aim, key(request).fuel);
            Ok((key(request), Error::unless_refused(made)?.flatten()))
        };
        match new.into_par_iter().with_max_len(1).map(make).collect::<Result<Vec<_>, Error>>() {
            Ok(made) => self.made.extend(made),
            Err(error) => _ = self.failure.get_or_insert(error),
        }
        let reading =
            |request| reading(self.made.get(&key(request))?.as_ref()?, target).map(Arc::new);
        let readings: Vec<_> = requests.iter().map(reading).collect();
        self.runs += readings.iter().flatten().count() as u64;
        readings
    }

    fn make(&self, request: &Request, aim: Option<Aim>, fuel: u64) -> Result<Option<Made>, Error> {
        let (runner, cell) = (self.runner, self.cells.cell(&request.at));
        let untraced = |sample| Made { sample, tallies: None, digits: Default::default() };
        let given = self.measured.iter().find(|it| aim.is_none() && it.cell == cell);
        if let Some(sample) = given.and_then(|it| it.samples().nth(request.run as usize)) {
            return Ok(Some(untraced(sample.clone())));
        }
        if runner.is_stopped() || self.failure.is_some() || !self.cells.has_input_for(&cell) {
            return Ok(None);
        }
        let configuration = self.cells.configure(&cell)?;
        let input = runner.input(&configuration.supply, request.run)?;
        let (id, scope) =
            (configuration.independent_run(request.run), runner.context().scope(&input));
        let sample = |run| Sample::of(runner, (&input, &scope), &configuration, self.claims, run);
        if let Some(aim) = aim {
            match runner.trace(
                &configuration,
                &input,
                id,
                Tracing { aim, fuel, heeds_meter: true },
            )? {
                Ok(Some(Trace { run, total, phases, digits })) => {
                    return Ok(Some(Made {
                        sample: sample(run),
                        tallies: Some((total, phases)),
                        digits,
                    }));
                }
                Ok(None) => {}
                Err(_) => return Ok(None),
            }
        }
        let memory =
            if self.measured.iter().any(|it| it.is_fine) { Memory::Fine } else { Memory::Coarse };
        Ok(runner.run(&configuration, &input, id, memory)?.ok().map(|run| untraced(sample(run))))
    }
}

fn reading(made: &Made, target: Target<'_>) -> Option<Reading> {
    let Made { sample, tallies, digits } = made;
    let (terms, cost) = sample.terms_and_cost(target.place, target.kind, target.phase)?;
    // A C plugin stops counting its heap once its stack is deep.
    let is_coarser =
        |source: MemorySource| sample.usage.memory_source.resolution() > source.resolution();
    if !terms.iter().all(|term| term.is_finite())
        || matches!(target.aim, Some(Aim::Memory(it)) if is_coarser(it))
    {
        return None;
    }
    let tally = tallies.as_ref().and_then(|(total, phases)| match target.phase {
        Some(phase) => phases.get(sample.usage.phases.get_index_of(phase)?),
        None => Some(total),
    });
    let mut reading = Reading {
        terms: terms.to_vec(),
        cost,
        digits: *digits,
        work: sample.work as f64,
        ..Reading::default()
    };
    match tally {
        Some(tally) if target.kind == Kind::Time => {
            reading.steps =
                tally.steps.iter().map(|&(site, steps)| (number_of(site), steps as f64)).collect();
        }
        Some(tally) => reading.depth = tally.depth as f64,
        None => {}
    }
    Some(reading)
}

/// The judge knows a site only by a number.
fn number_of(site: Site) -> u64 {
    u64::from(site.module) << 32 | u64::from(site.number)
}

pub(super) fn site_of(number: u64) -> Site {
    Site { module: (number >> 32) as u32, number: number as u32 }
}
