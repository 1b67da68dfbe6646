//! One trace, and the scores of designs on it.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use axprof::Rng;
use multi_hash::{Design, Intervals, Randomizer, Trace, Tuple};
use perfect_profiler::{Score, Truth};

/// Every design gets the same random tables, as far as it has as many.
const SEED: u64 = 1;

/// A trace at one setting.
pub struct Study<'a> {
    trace: &'a Trace,
    intervals: Intervals,
    pub truths: Vec<Truth>,
    known: Vec<(Design, Score)>,
}

impl<'a> Study<'a> {
    pub fn new(trace: &'a Trace, intervals: Intervals) -> Result<Self, String> {
        let truths = Truth::of(trace, intervals)?.collect();
        Ok(Self { trace, intervals, truths, known: Vec::new() })
    }

    /// Runs `design` at this setting, unless it has run already.
    pub fn score(&mut self, design: Design) -> Result<Score, String> {
        // A lone counter is always the least.
        let conservative = design.conservative || design.tables == 1;
        let design = Design { intervals: self.intervals, conservative, ..design };
        if let Some((_, score)) = self.known.iter().find(|(other, _)| *other == design) {
            return Ok(score.clone());
        }
        let mut rng = Rng::new(SEED);
        let profile = design.profile(self.trace.events(), || Randomizer::new(&mut rng))?;
        let score = Score::of(&self.truths, &profile.candidates)?;
        self.known.push((design, score.clone()));
        Ok(score)
    }
}

pub fn read(path: &Path) -> Result<Trace, String> {
    let lines = BufReader::new(File::open(path).map_err(|error| error.to_string())?).lines();
    let mut events = Vec::new();
    for (number, line) in (1..).zip(lines) {
        let line = line.map_err(|error| format!("line {number}: {error}"))?;
        if !line.trim().is_empty() {
            let misfit = || format!("line {number} is not two numbers, decimal or after 0x");
            events.push(tuple(&line).ok_or_else(misfit)?);
        }
    }
    Ok(events.into())
}

fn tuple(line: &str) -> Option<Tuple> {
    let mut numbers = line.split_ascii_whitespace().map(|word| match word.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16).ok(),
        None => word.parse().ok().or_else(|| word.parse().ok().map(i64::cast_unsigned)),
    });
    let tuple = [numbers.next()??, numbers.next()??];
    numbers.next().is_none().then_some(tuple)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_two_whole_numbers_and_nothing_else() {
        assert_eq!(tuple("0xff\t18446744073709551615\r"), Some([255, u64::MAX]));
        assert_eq!(tuple("7 -1"), Some([7, u64::MAX]));
        assert_eq!(["1", "1 2 3", "1 ff", "1 2.5"].map(tuple), [None; 4]);
    }
}
