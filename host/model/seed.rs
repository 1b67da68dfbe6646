//! Seeds, derived so that any one run can be made again alone.

use sha2::{Digest, Sha256};

use crate::value::Params;

/// The root of the seeds for one configuration or one generator call.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Seeds(u64);

impl Seeds {
    /// It depends on the values alone, not on their order or on what else is in the sweep.
    pub(crate) fn new(master: u64, purpose: &str, params: &Params) -> Self {
        let mut sorted: Vec<_> = params.iter().collect();
        sorted.sort_by_key(|&(name, _)| name);
        let mut hash = Sha256::new().chain_update(master.to_le_bytes());
        let values = sorted.into_iter().flat_map(|(name, value)| [name.clone(), value.to_string()]);
        for text in [purpose.to_string()].into_iter().chain(values) {
            hash.update((text.len() as u64).to_le_bytes());
            hash.update(text);
        }
        Self(hash.finalize().iter().take(8).fold(0, |seed, &byte| seed << 8 | u64::from(byte)))
    }

    pub(crate) fn at(self, input: u64, run: u64) -> u64 {
        mix(mix(self.0, input), run)
    }
}

/// Output number `index` of SplitMix64 (Steele, Lea and Flood, 2014) started at `state`.
fn mix(state: u64, index: u64) -> u64 {
    let z = state.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 31
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Scalar;

    #[test]
    fn the_mixer_gives_the_published_sequence() {
        assert_eq!([mix(1234567, 0), mix(1234567, 1)], [6457827717110365317, 3203168211198807973]);
    }

    #[test]
    fn the_order_of_parameters_does_not_matter() {
        let (k, n) = (("k".to_string(), Scalar::Int(8)), ("n".to_string(), Scalar::Int(9)));
        let seeds = |pairs: [_; 2]| Seeds::new(1, "run", &Params::from(pairs));
        assert_eq!(seeds([k.clone(), n.clone()]), seeds([n, k]));
    }
}
