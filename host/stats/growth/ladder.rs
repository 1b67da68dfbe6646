//! The measured chains of one slice, and the *levels* that follow from them.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::chain::{Layout, Plan};
use super::constants::LEAST_SHARE;
use super::{Part, Probe, Reading, Request};

/// One number for each size of each chain.
pub(super) type Table = Vec<Vec<f64>>;

/// One run.
#[derive(Clone)]
pub(super) struct Rung {
    pub size: f64,
    /// The value of the slice's term, or 1 if it has none.
    pub term: f64,
    pub reading: Arc<Reading>,
}

/// Chains of equal length. If the slice has a term, the first rung of each is its anchor.
#[derive(Clone)]
pub(super) struct Ladder<'a> {
    pub plan: Plan<'a>,
    pub chains: Vec<(usize, Vec<Rung>)>,
    /// How many chains were tried. One that the subject refused in part is left out.
    pub tried: usize,
    pub work: f64,
}

impl<'a> Ladder<'a> {
    /// Measures `count` chains. Sizes at the low end that the subject refuses are left out, and the
    /// result is `None` if too few remain.
    pub fn new(plan: Plan<'a>, count: usize, probe: &mut Probe<'_>) -> Option<Self> {
        let mut ladder = Self { plan, chains: Vec::new(), tried: 0, work: 0.0 };
        let chains = ladder.measure(count, probe);
        let length = chains.iter().map(|(_, rungs)| rungs.len()).min()?;
        let needed = if plan.layout == Layout::Given { 2 } else { 3 } + ladder.anchors();
        ladder.keep(chains, length);
        (length >= needed && !ladder.chains.is_empty()).then_some(ladder)
    }

    /// Doubles the number of chains.
    pub fn widen(&mut self, probe: &mut Probe<'_>) {
        let chains = self.measure(2 * self.tried, probe);
        self.keep(chains, self.chains[0].1.len());
    }

    /// The same chains, each one size longer, unless the subject refuses one or its run would take more
    /// than `reach` times the costliest of the range.
    pub fn lengthened(&self, reach: f64, probe: &mut Probe<'_>) -> Option<Self> {
        let next = |(number, rungs): &(usize, Vec<Rung>)| {
            Some((*number, self.plan.after(rungs.last()?.size)?))
        };
        let wanted: Vec<_> = self.chains.iter().map(next).collect::<Option<_>>()?;
        let mut longer = self.clone();
        for (place, rung) in longer.read(&wanted, reach, probe).into_iter().enumerate() {
            longer.chains[place].1.push(rung?);
        }
        Some(longer)
    }

    /// The chains up to `count`, each from its top down to the first size that was refused.
    fn measure(&mut self, count: usize, probe: &mut Probe<'_>) -> Vec<(usize, Vec<Rung>)> {
        let numbers = std::mem::replace(&mut self.tried, count)..count;
        let plan = self.plan;
        let of_chain = |number| plan.sizes(number).into_iter().map(move |size| (number, size));
        let wanted: Vec<_> = numbers.clone().flat_map(of_chain).collect();
        let rungs = self.read(&wanted, 1.0, probe);
        let accepted = |rungs: &[Option<Rung>]| {
            let from = rungs.iter().rposition(Option::is_none).map_or(0, |refused| refused + 1);
            rungs[from..].iter().flatten().cloned().collect()
        };
        numbers.zip(rungs.chunks(plan.sizes(0).len()).map(accepted)).collect()
    }

    fn read(
        &mut self,
        wanted: &[(usize, f64)],
        reach: f64,
        probe: &mut Probe<'_>,
    ) -> Vec<Option<Rung>> {
        let (slice, plain) = (self.plan.slice, self.plan.layout == Layout::Given);
        let request = |&(number, size): &(usize, f64)| Request {
            at: slice.at(size),
            run: number as u64,
            plain,
            reach,
        };
        let readings = probe(&wanted.iter().map(request).collect::<Vec<_>>());
        self.work += readings.iter().flatten().map(|reading| reading.work).sum::<f64>();
        let rung = |(&(_, size), reading): (&(usize, f64), Option<Arc<Reading>>)| {
            let reading = reading?;
            Some(Rung { size, term: slice.term.map_or(1.0, |term| reading.terms[term]), reading })
        };
        wanted.iter().zip(readings).map(rung).collect()
    }

    /// Keeps the last `length` rungs of each chain that has so many, and whose term rises from its anchor.
    fn keep(&mut self, chains: Vec<(usize, Vec<Rung>)>, length: usize) {
        for (number, mut rungs) in chains.into_iter().filter(|(_, rungs)| rungs.len() >= length) {
            rungs.drain(..rungs.len() - length);
            if self.anchors() == 0 || rungs.iter().skip(1).all(|rung| rung.term > rungs[0].term) {
                self.chains.push((number, rungs));
            }
        }
    }

    fn anchors(&self) -> usize {
        usize::from(self.plan.slice.term.is_some())
    }

    /// A number for each rung, the anchors included.
    pub fn table(&self, of: impl Fn(&Rung) -> f64) -> Table {
        self.chains.iter().map(|(_, rungs)| rungs.iter().map(&of).collect()).collect()
    }

    /// Like [`Self::table`], for each rung that has a level.
    pub fn beside_levels(&self, of: impl Fn(&Rung) -> f64) -> Table {
        self.table(of).into_iter().map(|mut row| row.split_off(self.anchors())).collect()
    }

    /// The first level that lies in the given range, or an earlier one if that leaves fewer than three.
    pub fn first_in_range(&self) -> usize {
        let sizes = &self.beside_levels(|rung| rung.size)[0];
        let below = sizes.iter().filter(|&&size| size < 0.99 * self.plan.slice.low_size()).count();
        below.min(sizes.len().saturating_sub(3))
    }

    pub fn costs(&self, part: Part) -> Table {
        self.table(|rung| rung.reading.of(part))
    }

    /// The mean over the chains of the last of `values`, less the start-up cost.
    pub fn top(&self, values: &Table) -> f64 {
        let start_up = |row: &[f64]| if self.anchors() == 0 { 0.0 } else { row[0] };
        values.iter().map(|row| row[row.len() - 1] - start_up(row)).sum::<f64>()
            / values.len() as f64
    }

    /// The amount of the term that the last levels are counted in.
    pub fn unit(&self) -> f64 {
        self.top(&self.table(|rung| rung.term))
    }

    /// What `values` have gained since the anchor, for each unit that the term has gained. The level
    /// of a cost that follows the term is constant, whatever its start-up cost.
    pub fn levels(&self, values: &Table) -> Table {
        if self.anchors() == 0 {
            return values.clone();
        }
        let of_chain = |((_, rungs), values): (&(usize, Vec<Rung>), &Vec<f64>)| {
            let level = |at: usize| (values[at] - values[0]) / (rungs[at].term - rungs[0].term);
            (1..rungs.len()).map(level).collect()
        };
        self.chains.iter().zip(values).map(of_chain).collect()
    }

    /// Like [`Self::levels`], but from the rung so many `steps` before each, and not from the anchor.
    pub fn margins(&self, values: &Table, steps: usize) -> Table {
        let of_chain = |((_, rungs), values): (&(usize, Vec<Rung>), &Vec<f64>)| {
            let margin = |at: usize| {
                (values[at] - values[at - steps]) / (rungs[at].term - rungs[at - steps].term)
            };
            (1 + steps..rungs.len()).map(margin).collect()
        };
        self.chains.iter().zip(values).map(of_chain).collect()
    }

    /// For a term f with a logarithm, the factor of f in a·f + b·f/log + c through the anchor and each
    /// two neighbours. The plain level of n log(n/32) rises for ever, but this one is constant.
    pub fn levels_past_logarithm(&self, values: &Table) -> Option<Table> {
        let of_chain = |((_, rungs), values): (&(usize, Vec<Rung>), &Vec<f64>)| {
            let lower = |at: usize| rungs[at].term / rungs[at].size.ln();
            let lower_grows = lower(rungs.len() - 1) > 1.1 * lower(1);
            let per = |at: usize| if lower_grows { lower(at) - lower(0) } else { 1.0 };
            let cost = |at: usize| (values[at] - values[0]) / per(at);
            let term = |at: usize| (rungs[at].term - rungs[0].term) / per(at);
            let level = |at: usize| (cost(at) - cost(at - 1)) / (term(at) - term(at - 1));
            (2..rungs.len()).map(level).collect::<Vec<_>>()
        };
        let levels: Table = self.chains.iter().zip(values).map(of_chain).collect();
        let is_usable = |row: &Vec<f64>| row.len() >= 3 && row.iter().all(|it| it.is_finite());
        levels.iter().all(is_usable).then_some(levels)
    }

    /// The whole cost, and each part that is large enough at some top for its rise to count.
    pub fn parts(&self) -> Vec<Part> {
        let share = if self.plan.slice.is_constant { 0.0 } else { LEAST_SHARE };
        let mut parts = BTreeSet::from([Part::Whole]);
        for top in self.chains.iter().filter_map(|(_, rungs)| rungs.last()) {
            let anchor = self.chains[0].1[0].reading.all_steps() * self.anchors() as f64;
            let least = (share * (top.reading.all_steps() - anchor)).max(2.0);
            let large = top.reading.steps.iter().filter(|(_, steps)| *steps >= least);
            parts.extend(large.map(|&(site, _)| Part::Code(site)));
            parts.extend((top.reading.depth > 0.0).then_some(Part::Stack));
        }
        parts.into_iter().collect()
    }
}
