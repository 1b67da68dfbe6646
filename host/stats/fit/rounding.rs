//! How far a correct sampler may be from its law, since it works with finitely many bits.

/// The error allowed in the probability below any point: 2^-22. It is twice that of a uniform number
/// of 23 random bits, and over twenty times that of the laws' own functions.
pub const GRAIN: f64 = 1.0 / (1 << 22) as f64;

/// A draw may be off by this many units in its last place.
const LAST_PLACES: f64 = 4.0;

/// The kind of float that holds a sampler's draws.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    /// 32 bits.
    Single,
    /// 64 bits.
    Double,
}

impl Precision {
    /// The narrowest kind that holds `x`.
    #[inline]
    pub fn of(x: f64) -> Self {
        if f64::from(x as f32) == x { Self::Single } else { Self::Double }
    }

    /// The least and the greatest value that rounding, overflow or underflow can confuse with `x`.
    pub fn around(self, x: f64) -> (f64, f64) {
        let (epsilon, least, most) = match self {
            Self::Single => (f32::EPSILON.into(), f32::MIN_POSITIVE.into(), f32::MAX.into()),
            Self::Double => (f64::EPSILON, f64::MIN_POSITIVE, f64::MAX),
        };
        let x = x.clamp(-most, most);
        let reach = (x.abs() * epsilon * LAST_PLACES).max(least);
        let overflowing = |end: f64| if end.abs() > most { end * f64::INFINITY } else { end };
        (overflowing(x - reach), overflowing(x + reach))
    }

    /// Whether it holds every whole number up to the size of `x`.
    pub fn counts_to(self, x: f64) -> bool {
        let digits = if self == Self::Single { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
        x.abs() < (1u64 << digits) as f64
    }
}
