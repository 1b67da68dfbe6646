//! A model of approximate memory, on which the Chisel kernels run (Misailovic et al., 2014).
//!
//! Each load fails independently, with one probability. A failed load returns a number with the
//! right sign and exponent and a random significand. What is stored stays as it was. Stores,
//! arithmetic and control flow are exact.

use axprof::Rng;

const SIGNIFICAND: u64 = (1 << (f64::MANTISSA_DIGITS - 1)) - 1;

/// Memory whose loads may fail.
pub struct Memory {
    rng: Rng,
    /// The logarithm of the chance that one load succeeds.
    log_success: f64,
    until_failure: u64,
}

impl Memory {
    /// The least reliable memory in which `loads` loads all succeed with probability `r`.
    pub fn with_reliability(r: f64, loads: f64, seed: u64) -> Result<Self, String> {
        if !(r > 0.0 && r <= 1.0) {
            return Err(format!("`r` is {r}, but must be more than 0 and at most 1"));
        }
        let log_success = r.ln() / loads.max(1.0);
        let mut memory = Self { rng: Rng::new(seed), log_success, until_failure: 0 };
        memory.schedule_failure();
        Ok(memory)
    }

    /// Reads a stored number.
    #[inline]
    pub fn load(&mut self, stored: f64) -> f64 {
        if self.until_failure > 0 {
            self.until_failure -= 1;
            return stored;
        }
        self.schedule_failure();
        f64::from_bits(stored.to_bits() ^ (self.rng.bits() & SIGNIFICAND))
    }

    /// The successes before a failure are geometric, so a load that succeeds needs no random number.
    #[cold]
    fn schedule_failure(&mut self) {
        self.until_failure = if self.log_success < 0.0 {
            ((1.0 - self.rng.real()).ln() / self.log_success) as u64
        } else {
            u64::MAX
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_loads_succeed_as_often_as_asked() {
        for (r, expected) in [(0.25, 5_000), (0.9, 18_000), (1.0, 20_000)] {
            let succeeds = |&seed: &u64| {
                let mut memory = Memory::with_reliability(r, 3.0, seed).unwrap();
                (0..3).all(|_| memory.load(1.5) == 1.5)
            };
            assert!((0..20_000).filter(succeeds).count().abs_diff(expected) < 220, "r = {r}");
        }
    }

    #[test]
    fn a_failed_load_keeps_sign_and_exponent() {
        let mut memory = Memory::with_reliability(1e-9, 1.0, 1).unwrap();
        let mut loaded = (0..100).map(|_| memory.load(-200.0));
        assert!(loaded.all(|x| x != -200.0 && -256.0 < x && x <= -128.0));
    }

    #[test]
    fn a_reliability_must_be_a_probability() {
        assert!([0.0, 1.1, f64::NAN].iter().all(|&r| Memory::with_reliability(r, 1.0, 1).is_err()));
    }
}
