//! A profile as folded stacks, which speedscope, inferno and `flamegraph.pl` open.

use super::text;
use crate::model::FuelProfile;

/// A line for each stack: its frames between semicolons, a space, and its fuel.
pub fn render(profile: &FuelProfile) -> String {
    let frame = |name: &String| text::line(name).replace(';', ",");
    let line = |(stack, fuel): (&Vec<String>, &u64)| {
        format!("{} {fuel}\n", stack.iter().map(frame).collect::<Vec<_>>().join(";"))
    };
    profile.iter().map(line).collect()
}
