//! The attributes, driven through the interfaces as the host drives them.

use super::bindings::generator::exports::axprof::plugin::generators::Guest as Generators;
use super::bindings::helpers::exports::axprof::plugin::functions::Guest as Helpers;
use super::bindings::implementation::exports::axprof::plugin::algorithm::Guest as Plugin;
use super::bindings::types::{Argument, Scalar};
use super::*;
use crate::Rng;

/// Scales a sum,
/// in two lines.
///
/// Not part of the summary.
#[axprof::plugin]
fn scaled_sum(
    input: &[u32],
    /// The factor.
    #[default(2.0)]
    #[name("F")]
    factor: f64,
    unit: &str,
    seed: u64,
) -> Result<(f64, String, u64), &'static str> {
    let sum = f64::from(input.iter().sum::<u32>());
    if factor < 0.0 { Err("negative") } else { Ok((factor * sum, unit.into(), seed)) }
}

#[axprof::generator]
fn noise(#[feature(length = 1..=3)] count: usize, rng: &mut Rng) -> Vec<u64> {
    (0..count).map(|_| rng.bits()).collect()
}

#[axprof::helper]
fn longest(words: &[String], at_least: usize) -> Vec<&String> {
    words.iter().filter(|word| word.len() >= at_least).collect()
}

struct Component;

impl ExportedAlgorithm for Component {
    const EXPORTED: Algorithm = __axprof_scaled_sum;
}

impl ExportedGenerators for Component {
    const EXPORTED: &[Generator] = &[__axprof_noise];
}

impl ExportedHelpers for Component {
    const EXPORTED: &[Helper] = &[__axprof_longest];
}

fn given(arguments: &[(&str, Value)]) -> Vec<Argument> {
    let argument = |(name, value): &(&str, Value)| Argument {
        name: name.to_string(),
        value: wire::encode_scalar(value.clone(), name),
    };
    arguments.iter().map(argument).collect()
}

fn run(input: impl IntoValue, arguments: &[(&str, Value)]) -> Result<Value, String> {
    Component::load(wire::encode(input.into_value()))?;
    wire::decode(Component::run(given(arguments), 9)?)
}

#[test]
fn a_plugin_is_described_by_its_signature_and_comments() {
    let description = <Component as Plugin>::describe();
    assert_eq!(description.name, "scaled-sum");
    assert_eq!(description.summary, "Scales a sum, in two lines.");
    let [factor, unit] = &description.parameters[..] else { panic!("two parameters") };
    assert_eq!((&*factor.name, &*factor.summary), ("F", "The factor."));
    assert!(matches!((&factor.default, &unit.default), (Some(Scalar::Real(2.0)), None)));
}

#[test]
fn arguments_go_by_name_and_defaults_fill_the_rest() {
    let unit = ("unit", "m".into_value());
    assert_eq!(run([1, 2], std::slice::from_ref(&unit)), Ok((6.0, "m", 9).into_value()));
    assert_eq!(run([1, 2], &[unit, ("F", 5.into_value())]), Ok((15.0, "m", 9).into_value()));
}

#[test]
fn errors_name_their_cause() {
    let with = |name, value: Value| run([1], &[("unit", "m".into_value()), (name, value)]);
    let message = |result: Result<Value, String>| result.unwrap_err();
    assert_eq!(message(with("G", 1.into_value())), "there is no parameter `G`; there are: F, unit");
    assert_eq!(
        message(with("F", true.into_value())),
        "parameter `F` is true, but must be a number"
    );
    assert_eq!(message(with("F", (-1).into_value())), "negative");
    assert_eq!(message(run([1], &[])), "parameter `unit` needs a value");
    assert!(message(run([1, -1], &[])).starts_with("Input[1] is -1, but must be a whole number"));
}

#[test]
fn a_generator_has_features_and_follows_its_seed() {
    let feature = &<Component as Generators>::describe()[0].features[0];
    assert_eq!((&*feature.name, &*feature.parameter, feature.levels.len()), ("length", "count", 3));
    let made = Component::generate("noise".into(), given(&[("count", 1.into_value())]), 4);
    assert_eq!(wire::decode(made.unwrap()), Ok([Rng::new(4).bits()].into_value()));
    assert!(Component::generate("nose".into(), vec![], 4).unwrap_err().contains("are: noise"));
}

#[test]
fn a_helper_takes_its_arguments_in_order() {
    assert_eq!(<Component as Helpers>::describe()[0].returns, "list of text");
    let arguments = [["a", "bb"].into_value(), 2.into_value()].map(wire::encode).to_vec();
    let result = Component::call("longest".into(), arguments.clone());
    assert_eq!(wire::decode(result.unwrap()), Ok(["bb"].into_value()));
    let error = Component::call("longest".into(), arguments[..1].to_vec()).unwrap_err();
    assert_eq!(error, "`longest(words, at_least)` was called with 1 arguments");
}
