//! Checking one subject under many seeds, with the library's own `Study`.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;

use axprof_host::profile::{
    Error, GivenInput, Method, Options, Report, Sandbox, Source, Study, Verdict,
};

use crate::row::Row;

#[derive(Debug)]
pub struct Rates {
    pub seeds: u64,
    /// Seeds on which the study failed, and named the faulty item if the row has one.
    pub failed: u64,
    pub passed: u64,
    /// Over all checks of all seeds.
    pub median_runs: u64,
}

/// The rates over the seeds 1 to `seeds`, at default settings but for the row's budget.
pub fn measure(row: &Row, method: Method, seeds: u64) -> Result<Rates, Error> {
    let sandbox = Options::default().sandbox()?;
    let next = AtomicU64::new(1);
    let work = || -> Result<Vec<(Verdict, Vec<u64>)>, Error> {
        let mine =
            std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&seed| seed <= seeds);
        mine.map(|seed| Ok(reduce(row, &check(&sandbox, row, method, seed)?))).collect()
    };
    let results = thread::scope(|scope| {
        let workers: Vec<_> = (0..Options::default().jobs).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect::<Result<Vec<_>, _>>()
    })?;
    let (verdicts, runs): (Vec<_>, Vec<_>) = results.into_iter().flatten().unzip();
    let mut runs = runs.concat();
    runs.sort_unstable();
    let count = |verdict| verdicts.iter().filter(|&&it| it == verdict).count() as u64;
    let median_runs = runs.get(runs.len() / 2).copied().unwrap_or(0);
    Ok(Rates { seeds, failed: count(Verdict::Fail), passed: count(Verdict::Pass), median_runs })
}

fn check(sandbox: &Sandbox, row: &Row, method: Method, seed: u64) -> Result<Report, Error> {
    let mut options = Options::default();
    (options.seed, options.method, options.jobs) = (seed, method, 1);
    options.budget = row.budget;
    options.input = row.input.map(|input| GivenInput::Value(input(seed)));
    let spec = Source::from_bytes(row.name, row.spec);
    Study::new(sandbox, row.subject.clone(), Some(spec), options)?.run()
}

fn reduce(row: &Row, report: &Report) -> (Verdict, Vec<u64>) {
    let worst =
        report.checks[0].statistics[0].items.as_ref().map(|items| items.worst[0].label.as_str());
    let unnamed =
        report.verdict == Verdict::Fail && row.faulty_item.is_some() && worst != row.faulty_item;
    let verdict = if unnamed { Verdict::Inconclusive } else { report.verdict };
    (verdict, report.checks.iter().map(|check| check.runs).collect())
}
