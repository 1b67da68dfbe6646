//! Measures the error rates of both methods, by checking simulated subjects whose truth is known.
//!
//! `cargo run --release --example calibration -- [SEEDS [WORD]]` prints a Markdown table of the rows
//! whose names hold WORD, and exits 1 if the default method misses a target.

mod estimators;
mod row;
mod rows;
mod subjects;
mod trial;

use std::env;
use std::error::Error;
use std::process::ExitCode;

use axprof_host::profile::Method;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let seeds = arguments.next().map_or(Ok(2000), |seeds| seeds.parse())?;
    let word = arguments.next().unwrap_or_default();

    println!(
        "| Subject | Budget | Seeds | Target | Fails | Passes | Median runs | Met | Paper: fails | Paper: runs |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |");
    let mut all_met = true;
    for row in rows::all().iter().filter(|row| row.name.contains(&word)) {
        let seeds = row.most_seeds.min(seeds);
        let ours = trial::measure(row, Method::Calibrated, seeds)?;
        let paper = trial::measure(row, Method::Paper, seeds)?;
        let percent = |count: u64| format!("{:.2}%", 100.0 * count as f64 / seeds as f64);
        let met = row.target.is_met(&ours);
        all_met &= met;
        println!(
            "| {} | {} | {seeds} | {} | {} | {} | {} | {} | {} | {} |",
            row.name,
            row.budget,
            row.target,
            percent(ours.failed),
            percent(ours.passed),
            ours.median_runs,
            if met { "yes" } else { "NO" },
            percent(paper.failed),
            paper.median_runs,
        );
    }
    Ok(if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_meets_its_target_on_a_few_seeds() {
        for row in rows::all() {
            let rates = trial::measure(&row, Method::Calibrated, row.quick_seeds).unwrap();
            assert!(row.target.is_met(&rates), "{}: {rates:?}", row.name);
        }
    }

    #[test]
    fn the_paper_method_fails_a_long_sweep_as_often_as_its_level_implies() {
        let row =
            rows::all().into_iter().find(|row| row.name.contains("40 configurations")).unwrap();
        let rates = trial::measure(&row, Method::Paper, 100).unwrap();
        // 1 - 0.95^40 is 0.87, and three standard errors are 0.1.
        assert!((77..=97).contains(&rates.failed), "{rates:?}");
        assert!(!row.target.is_met(&rates));
    }
}
