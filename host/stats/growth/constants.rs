//! Every tuned number of the method. Each was chosen by the reasoning that is given below, and then checked
//! on the subjects in `tests/growth/tuning`.

/// A chain doubles its size at least this often if whole numbers allow, and at most this often.
pub(super) const DOUBLINGS: (u32, u32) = (4, 6);

/// The start-up cost is read at a size this many times under a chain's first.
pub(super) const ANCHOR_RATIO: f64 = 16.0;

/// The chains of a first look, those that a leaning part gets at any cost, and the most there are.
pub(super) const FIRST_CHAINS: usize = 2;
pub(super) const SURE_CHAINS: usize = 8;
pub(super) const MOST_CHAINS: usize = 128;

/// The work, in fuel, that a doubt may take under any budget: a fifth of a second.
pub(super) const FREE_WORK: f64 = 1e9;

/// More chains are made while the power of the whole cost is less certain than this.
pub(super) const WANTED_MARGIN: f64 = 0.1;

/// The least rise of a level in one doubling. A logarithm rises by 5% at a million.
pub(super) const LEAST_RATE: f64 = 0.03;

/// Under a term with a logarithm, a rise slower than this rate may be a second logarithm. The whole must
/// then rise by at least this share of what a logarithm does.
pub(super) const STEEP_RATE: f64 = 0.2;
pub(super) const SECOND_LOGARITHM: f64 = 0.7;

/// If runs vary by more than this, a term with a logarithm is taken as it is, and its level must rise
/// by this much. A square root outgrows a logarithm by some 20% in a doubling.
pub(super) const WILD_VARIATION: f64 = 0.15;
pub(super) const LEAST_WILD_RATE: f64 = 0.12;

/// What a part must add in one doubling, beyond the formula, as a share of the whole. Behind C++'s
/// `cin`, a sort adds a little under 0.1%.
pub(super) const LEAST_SHARE: f64 = 0.0002;

/// The steps that a part must gain in one doubling for each unit of the term. C++'s sort, which is
/// much unrolled, gains a quarter. An array whose factor of growth falls, as Go's does, gains less.
pub(super) const LEAST_STEPS_PER_UNIT: f64 = 0.16;

/// Where the formula allows no growth, a rise over the range counts from this share of the whole. If
/// the formula is a constant, and so all cost is start-up, it also counts from so many units, and that of a
/// loop from so many steps in one doubling. A binary search gains one.
pub(super) const LEAST_SHARE_OF_CONSTANT: f64 = 0.01;
pub(super) const LEAST_UNITS: f64 = 1000.0;
pub(super) const LEAST_STEPS: f64 = 0.6;

/// A rise has died away once it is under this share of what it was. That of a logarithm stays
/// level, and that of a lower-order term falls to a half or less in two doublings.
pub(super) const DYING: f64 = 0.5;

/// The most doublings beyond the range, and their work for each unit of work inside it. That pays for
/// two doublings of a linear cost.
pub(super) const DOUBLINGS_BEYOND: usize = 4;
pub(super) const WORK_BEYOND: f64 = 3.5;

/// The slices of one axis that are examined beside the costliest, if they bend upwards more.
pub(super) const MOST_BENT: usize = 2;

/// A cost may change by this factor with a real parameter that the formula lacks, such as a skew.
pub(super) const REAL_FACTOR: f64 = 2.0;

/// Growth that the formula lacks can be of lower order only while it is under this share of the
/// whole where the formula is largest.
pub(super) const LOWER_ORDER_SHARE: f64 = 0.25;

/// A part is put down to the digits of a text if they leave this many times less of it unexplained
/// than a logarithm does. It takes so many chains to fit a cost for each of the ten.
pub(super) const DIGITS_CLOSER: f64 = 10.0;
pub(super) const DIGITS_CHAINS: usize = 4;

/// The share of all touched pages by which they must rise. A collector's own tables take a page or two more
/// as a run goes on, as SpiderMonkey's do beside its 166 others.
pub(super) const LEAST_SHARE_OF_PAGES: f64 = 0.02;
