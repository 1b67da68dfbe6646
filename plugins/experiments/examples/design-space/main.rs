//! Prints the multi-hash profiler's design space on some traces, as the tables of
//! docs/papers/multi-hash.md. It runs the plugin's own code natively, and reads each trace once.

mod study;

use std::path::Path;
use std::process::ExitCode;

use multi_hash::{Architecture, Design, Intervals};
use perfect_profiler::Error;
use study::Study;

const USAGE: &str = "usage: design-space TRACE...\n\
    A trace has a tuple a line: two whole numbers, decimal or hexadecimal after 0x.";

const BEST: Design = Design::BEST;
const BEST_SINGLE: Design = Design { architecture: Architecture::BestSingleHash, ..BEST };

/// The cells of one row, each under its heading.
type Row = Vec<(String, String)>;

/// A title, and how to get the rows for one trace at one setting.
type Table = (&'static str, fn(&mut Study) -> Result<Row, String>);

const TABLES: [Table; 7] = [
    ("Tuples in an interval (Figures 4 and 5)", census),
    ("One table, without and with retaining (P) and resetting (R) (Figure 7)", single_hash),
    ("1 / 2 / 4 / 8 tables, by conservative update (C) and resetting (Figures 10 and 11)", options),
    ("The best design against its baselines (Figures 12 and 14)", baselines),
    ("False positive / false negative / neutral positive / neutral negative", parts),
    ("Median / worst interval, and the share of intervals over 1% (Figure 13)", spread),
    ("The best design, by its number of counters", sizes),
];

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args().skip(1).collect();
    if paths.is_empty() || paths.iter().any(|path| path.starts_with('-')) {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    }
    let mut tables = TABLES.map(|_| [Vec::new(), Vec::new()]);
    for path in &paths {
        if let Err(error) = add_rows(Path::new(path), &mut tables) {
            eprintln!("error: {path}: {error}");
            return ExitCode::from(2);
        }
    }
    for ((title, _), by_setting) in TABLES.iter().zip(tables) {
        print(title, &by_setting.concat());
    }
    ExitCode::SUCCESS
}

fn add_rows(path: &Path, tables: &mut [[Vec<Row>; 2]]) -> Result<(), String> {
    let (trace, name) = (study::read(path)?, path.file_name().unwrap_or_default().display());
    let settings = [("10K, 1%", Intervals::SHORT), ("1M, 0.1%", Intervals::LONG)];
    for (at, (setting, intervals)) in settings.into_iter().enumerate() {
        let mut study = Study::new(&trace, intervals)?;
        for ((_, cells), rows) in TABLES.iter().zip(&mut *tables) {
            let start =
                vec![("Setting".into(), setting.into()), ("Trace".into(), name.to_string())];
            rows[at].push([start, cells(&mut study)?].concat());
        }
    }
    Ok(())
}

fn print(title: &str, rows: &[Row]) {
    let line = |cells: Vec<&str>| println!("| {} |", cells.join(" | "));
    println!("### {title}\n");
    line(rows[0].iter().map(|(heading, _)| heading.as_str()).collect());
    line(vec!["---"; rows[0].len()]);
    rows.iter().for_each(|row| line(row.iter().map(|(_, cell)| cell.as_str()).collect()));
    println!();
}

/// Fractions as percentages, with fewer decimals as they grow.
fn percents(fractions: impl IntoIterator<Item = f64>) -> String {
    let percent = |fraction: f64| {
        let decimals = usize::from(fraction < 0.1) + usize::from(fraction < 1.0);
        format!("{:.decimals$}", 100.0 * fraction)
    };
    fractions.into_iter().map(percent).collect::<Vec<_>>().join(" / ")
}

/// A cell for each heading, with the errors of its designs.
fn errors(
    study: &mut Study,
    columns: impl IntoIterator<Item = (String, Vec<Design>)>,
) -> Result<Row, String> {
    let cell = |(heading, designs): (String, Vec<Design>)| {
        let totals = designs.into_iter().map(|design| Ok(study.score(design)?.overall.total));
        Ok((heading, percents(totals.collect::<Result<Vec<_>, String>>()?)))
    };
    columns.into_iter().map(cell).collect()
}

const SWITCHES: [[bool; 2]; 4] = [[false, false], [true, false], [false, true], [true, true]];

fn census(study: &mut Study) -> Result<Row, String> {
    let truths = &study.truths;
    let mean = |count: fn(&_) -> usize| {
        format!("{:.0}", truths.iter().map(count).sum::<usize>() as f64 / truths.len() as f64)
    };
    Ok(vec![
        ("Intervals".into(), truths.len().to_string()),
        ("Distinct".into(), mean(|truth| truth.distinct())),
        ("Candidates".into(), mean(|truth| truth.candidates())),
    ])
}

fn single_hash(study: &mut Study) -> Result<Row, String> {
    let column = |[retaining, resetting]: [bool; 2]| {
        let heading = format!("P{} R{}", u8::from(retaining), u8::from(resetting));
        (heading, vec![Design { tables: 1, retaining, resetting, ..BEST }])
    };
    errors(study, SWITCHES.map(column))
}

fn options(study: &mut Study) -> Result<Row, String> {
    let column = |[conservative, resetting]: [bool; 2]| {
        let heading = format!("C{} R{}", u8::from(conservative), u8::from(resetting));
        let design = |tables| Design { tables, conservative, resetting, ..BEST };
        (heading, [1, 2, 4, 8].map(design).into())
    };
    errors(study, SWITCHES.map(column))
}

fn baselines(study: &mut Study) -> Result<Row, String> {
    let stratified = Design { architecture: Architecture::Stratified, ..BEST };
    let others =
        [("Stratified".into(), vec![stratified]), ("Best single".into(), vec![BEST_SINGLE])];
    let column = |tables| (format!("Tables: {tables}"), vec![Design { tables, ..BEST }]);
    errors(study, others.into_iter().chain([1, 2, 4, 8, 16].map(column)))
}

fn sizes(study: &mut Study) -> Result<Row, String> {
    let column = |counters: u32| (counters.to_string(), vec![Design { counters, ..BEST }]);
    errors(study, [512, 1024, 2048, 4096, 8192].map(column))
}

/// A cell for the best single-hash design and one for the best multi-hash design.
fn both_best(study: &mut Study, figures: fn(&[Error]) -> Vec<f64>) -> Result<Row, String> {
    let cell = |(heading, design): (&str, Design)| {
        Ok((heading.into(), percents(figures(&study.score(design)?.by_interval))))
    };
    [("Best single", BEST_SINGLE), ("4 tables", BEST)].into_iter().map(cell).collect()
}

fn parts(study: &mut Study) -> Result<Row, String> {
    both_best(study, |errors| Error::mean(errors).parts().into())
}

fn spread(study: &mut Study) -> Result<Row, String> {
    both_best(study, |errors| {
        let mut totals: Vec<_> = errors.iter().map(|error| error.total).collect();
        totals.sort_by(f64::total_cmp);
        let (count, over) = (totals.len(), totals.iter().filter(|&&total| total > 0.01).count());
        let median = (totals[(count - 1) / 2] + totals[count / 2]) / 2.0;
        vec![median, totals[count - 1], over as f64 / count as f64]
    })
}
