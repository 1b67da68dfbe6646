//! Measures how often correct samplers fail a claim about their distribution.
//!
//! `cargo run --release --example calibration-distributions -- [SEEDS [WORD]]` prints a Markdown table
//! of the rows whose laws hold WORD, and exits 1 if one fails more often than alpha allows.

mod rows;

use std::env;
use std::error::Error;
use std::process::ExitCode;

use axprof_host::internal::{Alternative, binomial_test};
use axprof_host::profile::{self, Options, Plugin, Sandbox, Source, Study, Verdict};
use axprof_host::value::Scalar;
use rand::SeedableRng;
use rand::rngs::SmallRng;

use self::rows::Row;

/// One column of the table.
struct Setting {
    name: &'static str,
    values_of_p: &'static str,
    draws_a_run: usize,
    effect: f64,
    budget: f64,
    /// It gets one seed for each so many of the others.
    seeds_for_one: u64,
}

/// Alpha holds at any stopping time, so many short checks test it best. A few long ones would show an
/// error in a law's function.
const SETTINGS: [Setting; 3] = [
    Setting {
        name: "One configuration",
        values_of_p: "7",
        draws_a_run: 250,
        effect: 0.2,
        budget: 0.0005,
        seeds_for_one: 1,
    },
    Setting {
        name: "40 configurations",
        values_of_p: "1 to 40",
        draws_a_run: 16,
        effect: 0.5,
        budget: 0.0,
        seeds_for_one: 1,
    },
    Setting {
        name: "Long checks",
        values_of_p: "7",
        draws_a_run: 10_000,
        effect: 0.2,
        budget: 0.1,
        seeds_for_one: 2000,
    },
];

#[derive(Debug, Default)]
struct Outcomes {
    studies: u64,
    failed: u64,
    inconclusive: u64,
    /// In the last check that was made.
    draws: u64,
}

impl Outcomes {
    /// Whether an exact binomial test, at the level 0.01, leaves 1% of failures and 2% of studies
    /// without a pass as possible.
    fn meet_target(&self) -> bool {
        let allows =
            |count, share| binomial_test(count, self.studies, share, Alternative::Greater) > 0.01;
        allows(self.failed, 0.01) && allows(self.failed + self.inconclusive, 0.02)
    }
}

fn measure(
    sandbox: &Sandbox,
    row: &Row,
    setting: &Setting,
    seeds: u64,
) -> Result<Outcomes, profile::Error> {
    let (draws, count) = (row.draws, setting.draws_a_run.min(10_000 / row.size));
    let sampler = Plugin::simulated(0, move |_, params, seed| {
        let Scalar::Int(p) = params["p"] else { unreachable!("the settings give whole numbers") };
        draws(&mut SmallRng::seed_from_u64(seed), count, p as u64).into()
    });
    let spec = format!(
        "PARAM p = {}; Distribution over x in Output [ x ] == {}",
        setting.values_of_p, row.law
    );
    let mut outcomes = Outcomes::default();
    for seed in 1..=seeds.div_ceil(setting.seeds_for_one) {
        let mut options = Options::default();
        (options.seed, options.jobs) = (seed, 1);
        (options.effect, options.budget) = (setting.effect, setting.budget);
        let source = Source::from_bytes(row.law, spec.as_str());
        let mut study = Study::new(sandbox, sampler.clone(), Some(source), options)?;
        if row.law.contains("Reference") {
            study = study.with_reference(sampler.clone())?;
        }
        let report = study.run()?;
        outcomes.studies += 1;
        outcomes.failed += u64::from(report.verdict == Verdict::Fail);
        outcomes.inconclusive += u64::from(report.verdict == Verdict::Inconclusive);
        let last = report.checks.last().and_then(|check| check.distribution.as_ref());
        outcomes.draws = last.map_or(0, |it| it.draws);
    }
    Ok(outcomes)
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let seeds = env::args().nth(1).map_or(Ok(2000), |seeds| seeds.parse())?;
    let (word, sandbox) = (env::args().nth(2).unwrap_or_default(), Options::default().sandbox()?);
    println!("| Law | {} |", SETTINGS.map(|setting| setting.name).join(" | "));
    println!("| --- | --- | --- | --- |");
    let mut missed = 0;
    for row in rows::all().iter().filter(|row| row.law.contains(&word)) {
        print!("| `{}` {}", row.law, row.remark);
        for setting in &SETTINGS {
            let outcomes = measure(&sandbox, row, setting, seeds)?;
            let Outcomes { studies, failed, inconclusive, draws } = outcomes;
            print!(" | {failed} of {studies} fail, {inconclusive} inconclusive, {draws} draws");
            if !outcomes.meet_target() {
                missed += 1;
                print!(", MISSED");
            }
        }
        println!(" |");
    }
    Ok(ExitCode::from(u8::from(missed > 0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_meets_its_target_on_a_few_seeds() {
        let sandbox = Options::default().sandbox().unwrap();
        for row in rows::all() {
            for (setting, seeds) in SETTINGS.iter().zip([20, 2]) {
                let outcomes = measure(&sandbox, &row, setting, seeds).unwrap();
                assert!(outcomes.meet_target(), "{}, {}: {outcomes:?}", row.law, setting.name);
            }
        }
    }

    #[test]
    fn a_sampler_of_another_law_misses_the_target() {
        let row = Row { law: "Uniform(-1, p + 0.5)", ..rows::all().remove(0) };
        let outcomes =
            measure(&Options::default().sandbox().unwrap(), &row, &SETTINGS[0], 5).unwrap();
        assert!(!outcomes.meet_target(), "{outcomes:?}");
    }
}
