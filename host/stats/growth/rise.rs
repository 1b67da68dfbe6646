//! Whether the level of a densely measured curve keeps rising.
//!
//! The range is cut into four windows, and the level must rise from each to the next. One change of
//! slope, with or without a jump, makes two rises at most; a staircase is too rough to make three;
//! a lower-order term makes rises that die away.

use super::curve::{Curve, Level};

pub(super) const WINDOWS: usize = 4;
/// A ratio of sizes that no tread of a doubling array's staircase spans.
pub(super) const PLATEAU: f64 = 2.5;
/// A level that rests over this ratio of sizes, as a count of digits does, is not logarithmic.
const LONG_REST: f64 = 5.0;
/// A level that grows with a higher power of the size is polynomial, and otherwise logarithmic.
const POLYNOMIAL: f64 = 0.3;

/// What a curve shows, from the weakest case against it to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Rise {
    Bounded,
    /// The level rises steadily, by too little to count.
    Slight,
    /// More runs could tell.
    Unsure,
    /// The level keeps rising, at the top by this much per unit of ln(size).
    Sustained(f64),
}

/// How strong and how large a rise must be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Standard {
    /// Standard errors that each rise must exceed.
    pub z: f64,
    /// Whether the axis is whole. Real ones, such as a skew, often shift cost by a bounded factor.
    pub whole: bool,
    /// The part of every cost that is start-up.
    pub start_up: f64,
    /// Whether no more runs will be made.
    pub last_look: bool,
}

impl Standard {
    /// Whether cost may not go from `low` to `high` where the formula allows no growth.
    pub fn forbids(&self, low: f64, high: f64, polynomial: bool) -> bool {
        let growth = high - low;
        if !self.whole {
            return growth > low;
        }
        // A start-up cost excuses the few instructions that a longer number takes, but no more.
        growth > 0.01 * low || (polynomial && growth > (0.01 * (low - self.start_up)).max(1000.0))
    }

    fn is_material(&self, curve: &Curve, from: usize, levels: &[Level], polynomial: bool) -> bool {
        if !curve.has_term {
            let cost = |index: usize| curve.samples[index].cost;
            return self.forbids(cost(from), cost(curve.last()), polynomial);
        }
        // Bounded effects, such as a table filling up, start out polynomial. And with few samples
        // there is no measure of roughness.
        let least = if polynomial || curve.last() < 2 * WINDOWS { 0.2 } else { 0.05 };
        let (first, last) = (levels[0], levels[levels.len() - 1]);
        // Against n log n, a further logarithm raises the slope in step with ln(size).
        // A lower-order term, such as quicksort's −2.8 n, raises it far less.
        let by_logarithm = (last.position + 1.0) / (first.position + 1.0).max(1.0) - 1.0;
        let floor =
            if curve.term_has_logarithm() && !polynomial { by_logarithm / 2.0 } else { 0.0 };
        last.value > 0.0 && last.value - first.value > floor.max(least) * first.value.abs()
    }
}

/// Judges the whole curve and its upper parts, since a fault may set in late.
pub(super) fn trend(curve: &Curve, standard: &Standard) -> Rise {
    let smooth = if curve.has_term { curve.without_jumps() } else { None };
    let mut strongest = rising_jumps(curve).map_or(Rise::Bounded, Rise::Sustained);
    for curve in std::iter::once(curve).chain(&smooth) {
        let last = curve.last();
        let wide = |&from: &usize| last - from >= 2 * WINDOWS && curve.span(from, last) >= PLATEAU;
        for from in std::iter::once(0).chain([last / 4, last / 2].into_iter().filter(wide)) {
            let found = trend_from(curve, from, standard);
            if found > strongest {
                strongest = found;
            }
        }
    }
    strongest
}

fn trend_from(curve: &Curve, from: usize, standard: &Standard) -> Rise {
    let (last, z) = (curve.last(), standard.z);
    let count = (last - from + usize::from(!curve.has_term)).min(WINDOWS);
    if count < 2 + curve.shortest() {
        return Rise::Bounded;
    }
    let levels = curve.windows(from, last, count);
    let rises: Vec<Level> = levels.windows(2).map(|pair| pair[1].minus(pair[0])).collect();
    let overall = levels[count - 1].minus(levels[0]);
    let rates = || rises.iter().map(|rise| rise.rate().value);
    let plateau = (0.4 * overall.rate().value).max(0.2 * rates().fold(0.0, f64::max));
    if !overall.is_positive(1.5) || levels_off(curve, plateau, z) {
        return Rise::Bounded;
    }
    if !rises.iter().all(|rise| rise.is_positive(z)) {
        let could_rise = |rise: &Level| {
            let hope = rise.value + z * rise.noise.sqrt();
            hope > Level { noise: 0.0, ..*rise }.margin(z).max(overall.value / 20.0)
        };
        let open =
            rises.iter().all(could_rise) && standard.is_material(curve, from, &levels, false);
        return if open { Rise::Unsure } else { Rise::Bounded };
    }
    if sets_in_abruptly(&rises) || (!curve.has_term && records(curve, from, z) < count - 1) {
        return Rise::Bounded;
    }

    let pace = Pace::of(&levels);
    let polynomial = pace.exponent() > POLYNOMIAL;
    let pauses = |z: f64| !polynomial && rests(curve, from, 0.5 * overall.rate().value, z);
    // Three values cannot tell a logarithm from a cost that saturates.
    if pauses(z) || (count < WINDOWS && !polynomial) {
        return Rise::Bounded;
    }
    if !standard.is_material(curve, from, &levels, polynomial) {
        return Rise::Slight;
    }
    let doubtful = !standard.last_look && (pauses(0.0) || levels_off(curve, plateau, 0.0));
    match pace.persists(curve, standard) {
        Some(false) => Rise::Bounded,
        Some(true) if !doubtful => Rise::Sustained(pace.late.value),
        _ => Rise::Unsure,
    }
}

/// Whether the first rise is too small to belong with the other two, which one change of slope can
/// make. Any law of growth multiplies its rises by a steady or a growing factor.
fn sets_in_abruptly(rises: &[Level]) -> bool {
    let rates: Vec<f64> = rises.iter().map(|rise| rise.rate().value).collect();
    matches!(rates[..], [first, second, third] if second / first > 4.0 * (third / second).max(1.0))
}

/// The rate of the first rise and of the last.
struct Pace {
    early: Level,
    late: Level,
    /// How far apart they lie in ln(size), and the middle.
    distance: f64,
    middle: f64,
}

impl Pace {
    fn of(levels: &[Level]) -> Self {
        let rise = |to: usize| {
            let (low, high) = (levels[to - 1], levels[to]);
            (high.minus(low).rate(), (low.position + high.position) / 2.0)
        };
        let ((early, start), (late, end)) = (rise(1), rise(levels.len() - 1));
        Self { early, late, distance: end - start, middle: (start + end) / 2.0 }
    }

    /// The level goes as size to this power. Zero is a logarithm; below that, it converges.
    fn exponent(&self) -> f64 {
        (self.late.value / self.early.value).ln() / self.distance
    }

    /// Positive if the exponent is above `exponent`.
    fn beyond(&self, exponent: f64) -> Level {
        self.late.minus(self.early.times((exponent * self.distance).exp()))
    }

    /// Whether the rises go on, rather than die away. `None` if noise hides which.
    fn persists(&self, curve: &Curve, standard: &Standard) -> Option<bool> {
        let z = standard.z;
        if curve.term_has_logarithm() {
            // n log n − n converges slowly: its exponent is −2 / (1 + ln n).
            let lead = self.beyond(-1.0 / (1.0 + self.middle.max(1.0)));
            return (lead.value.abs() > lead.margin(z)).then_some(lead.value > 0.0);
        }
        // A slope that climbs in octaves, as a merge sort's does, makes uneven rises.
        let least = if self.distance < 1.0 { -0.1 } else { (-0.35 / self.distance).min(-0.1) };
        if self.beyond(least).times(-1.0).is_positive(z) {
            return Some(false);
        }
        // At the last look n log n is preferred to n − c√n, which would need a huge c.
        let shown = (standard.last_look && curve.has_term) || self.beyond(-0.5).is_positive(z);
        (shown && self.exponent() > least.min(-0.25)).then_some(true)
    }
}

/// Whether the level rises at less than `rate` over `from..=to`, by `z` standard errors.
fn is_flat(curve: &Curve, from: usize, to: usize, rate: f64, z: f64) -> bool {
    to - from >= curve.shortest() && {
        let rise = Level { slack: 0.0, ..curve.rise(from, to) }.rate();
        rise.value + rise.margin(z) < rate
    }
}

/// Whether the curve is flat over some [`LONG_REST`] after `from`.
fn rests(curve: &Curve, from: usize, rate: f64, z: f64) -> bool {
    (from..curve.last()).any(|start| {
        let end = (start..=curve.last()).find(|&end| curve.span(start, end) >= LONG_REST);
        end.is_some_and(|end| is_flat(curve, start, end, rate, z))
    })
}

/// Whether the curve ends in a plateau, where its level rises at less than `rate`: one too long for
/// the tread of a staircase, or one that no treads come before.
pub(super) fn levels_off(curve: &Curve, rate: f64, z: f64) -> bool {
    let (last, shortest) = (curve.last(), curve.shortest());

    let long =
        |span| curve.back(last, span).is_some_and(|from| is_flat(curve, from, last, rate, z));
    let tread_to = |to: usize| to >= shortest && is_flat(curve, to - shortest, to, rate, z);
    let knee = (0..=last).rfind(|&to| !tread_to(to)).unwrap_or(0);
    let short = last - knee >= 2 && !(curve.back(knee, 3.0).unwrap_or(0)..knee).any(tread_to);
    long(PLATEAU) || long(LONG_REST) || short
}

/// How many times cost climbs clear of its previous record.
fn records(curve: &Curve, from: usize, z: f64) -> usize {
    let mut record = from;
    let mut climbs = 0;
    for index in from + 1..=curve.last() {
        if curve.step(record, index).is_positive(z / 2.0) {
            (record, climbs) = (index, climbs + 1);
        }
    }
    climbs
}

/// The rate of a bare staircase whose every jump is larger, for the term at which it comes, than
/// the one before: a doubling array that holds more than the term.
fn rising_jumps(curve: &Curve) -> Option<f64> {
    let last = curve.last();
    let jumps: Vec<usize> = (0..last).filter(|&i| curve.step(i, i + 1).is_positive(3.0)).collect();
    let bare = curve.has_term && jumps.len() >= WINDOWS && 4 * jumps.len() <= 3 * last;
    if !bare || curve.samples[0].term <= 0.0 {
        return None;
    }
    // A jump lies somewhere between two samples, so its relative height has two bounds.
    let height = |i: usize, at: usize| curve.step(i, i + 1).value / curve.samples[at].term;
    let (first, top) = (jumps[0], jumps[jumps.len() - 1]);
    let rising = jumps.windows(2).all(|j| height(j[1], j[1] + 1) > height(j[0], j[0] + 1));
    let steep = jumps.windows(3).all(|j| height(j[2], j[2] + 1) > 1.1 * height(j[0], j[0]));
    let resolved = curve.step(first, first + 1).value > 4.0 * curve.resolution;
    (rising && steep && resolved && curve.span(top + 1, last) < 2.0)
        .then(|| (height(top, top + 1) - height(first, first)) / curve.span(first, top).ln())
}
