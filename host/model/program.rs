//! The protocol of plain programs, wherever they run.

use super::fault::{Fault, FaultKind};
use crate::input::from_program_text;
use crate::value::{Params, Scalar, Type, Value};

/// The variable of the environment that holds the seed.
pub(crate) const SEED: &str = "AXPROF_SEED";

/// The seed for a script or a command. With 31 bits, every language's plainest integer holds it.
pub(crate) fn short_seed(seed: u64) -> u64 {
    seed >> 33
}

/// One `name=value` for each parameter.
pub(crate) fn arguments(params: &Params) -> impl Iterator<Item = String> {
    params.iter().map(|(name, value)| match value {
        Scalar::Text(text) => format!("{name}={text}"),
        Scalar::Bool(flag) => format!("{name}={flag}"),
        Scalar::Int(whole) => format!("{name}={whole}"),
        Scalar::Real(real) => format!("{name}={real}"),
    })
}

/// What a program has `printed`, as a `declared`.
pub(crate) fn output(printed: &[u8], declared: &Type) -> Result<Value, Fault> {
    from_program_text(printed, declared)
        .map_err(|why| Fault::new(FaultKind::BadOutput, format!("printed a bad result: {why}")))
}
