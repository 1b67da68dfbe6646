//! Numbers that stay exact while they are whole.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// A number. The variant is only storage: equal numbers compare and hash alike in any of them.
///
/// So that numbers can be keys, NaN equals NaN here; [`Number::compare`] tells it apart.
#[derive(Debug, Clone, Copy)]
pub enum Number {
    /// A whole number.
    Int(i64),
    /// A whole number that may not fit `Int`.
    Natural(u64),
    /// A floating-point number.
    Real(f64),
}

/// 2^64: reals of smaller magnitude that are whole convert to `i128` exactly.
const WHOLE_LIMIT: f64 = 18_446_744_073_709_551_616.0;

impl Number {
    /// The nearest `f64`.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Int(whole) => whole as f64,
            Self::Natural(whole) => whole as f64,
            Self::Real(real) => real,
        }
    }

    /// The exact value, if it is whole and within 64 bits.
    #[inline]
    pub fn to_whole(self) -> Option<i128> {
        match self {
            Self::Int(whole) => Some(whole.into()),
            Self::Natural(whole) => Some(whole.into()),
            Self::Real(real) if real.abs() < 9e18 => {
                let whole = real as i64;
                (whole as f64 == real).then_some(whole.into())
            }
            Self::Real(real) => (real.abs() < WHOLE_LIMIT).then_some(real as i128),
        }
    }

    /// `whole` exactly if it fits 64 bits, else the nearest real.
    #[inline]
    pub fn from_whole(whole: i128) -> Self {
        match (i64::try_from(whole), u64::try_from(whole)) {
            (Ok(signed), _) => Self::Int(signed),
            (_, Ok(unsigned)) => Self::Natural(unsigned),
            _ => Self::Real(whole as f64),
        }
    }

    /// The exact order of two numbers, or `None` if either is NaN.
    #[inline]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(left), Self::Int(right)) => Some(left.cmp(&right)),
            (Self::Natural(left), Self::Natural(right)) => Some(left.cmp(&right)),
            (Self::Real(left), Self::Real(right)) => left.partial_cmp(&right),
            _ => match (self.to_whole(), other.to_whole()) {
                (Some(left), Some(right)) => Some(left.cmp(&right)),
                (Some(_), None) if other.to_f64() >= WHOLE_LIMIT => Some(Ordering::Less),
                (None, Some(_)) if self.to_f64() >= WHOLE_LIMIT => Some(Ordering::Greater),
                _ => self.to_f64().partial_cmp(&other.to_f64()),
            },
        }
    }
}

impl From<u64> for Number {
    fn from(whole: u64) -> Self {
        i64::try_from(whole).map_or(Self::Natural(whole), Self::Int)
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match self.compare(*other) {
            Some(order) => order.is_eq(),
            None => self.to_f64().is_nan() && other.to_f64().is_nan(),
        }
    }
}

impl Eq for Number {}

impl Hash for Number {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(match self.to_whole() {
            Some(whole) => whole as u64,
            None if self.to_f64().is_nan() => f64::NAN.to_bits(),
            None => self.to_f64().to_bits(),
        });
    }
}

/// The shortest text that reads back as the same number; whole numbers have no decimal point.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let real = self.to_f64();
        match self.to_whole() {
            Some(whole) => write!(f, "{whole}"),
            None if (1e-6..1e16).contains(&real.abs()) => write!(f, "{real}"),
            None => write!(f, "{real:e}"),
        }
    }
}
