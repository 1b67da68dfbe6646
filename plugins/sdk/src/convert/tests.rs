use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;

use crate::export::wire;
use crate::{Choice, FromValue, IntoValue, Matrix, Record, Rows, Tensor, Texts, Value};

#[derive(Debug, Clone, PartialEq, Record)]
struct Estimate {
    count: u64,
    words: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Choice)]
enum Metric {
    L1,
    GreatCircle,
}

fn convert<T: FromValue>(from: impl IntoValue) -> Result<T, String> {
    let crossed = wire::decode(wire::encode(from.into_value()))?;
    Ok(T::from_value(crossed).map_err(|error| error.under("x"))?)
}

fn refusal<T: FromValue + Debug>(from: impl IntoValue) -> String {
    convert::<T>(from).unwrap_err()
}

fn survives<T: FromValue + IntoValue + Clone + PartialEq + Debug>(value: T) {
    assert_eq!(convert::<T>(value.clone()), Ok(value));
}

#[test]
fn every_kind_of_value_survives_the_boundary() {
    survives((true, i64::MIN, u64::MAX, 0.1));
    survives(vec!["é".to_string(), String::new()]);
    survives(Texts::from_iter(["a", "bc"]));
    survives(vec![vec![1.5], vec![], vec![2.0, 3.0]]);
    survives(vec![[u64::MAX, 0], [1, 2]]);
    survives(Rows::from_iter([vec!["a".to_string()], vec![]]));
    survives([Matrix::new(1, 2, vec![1.0, 2.0]), Matrix::zeros(2, 1)]);
    survives(Tensor { shape: vec![4], coordinates: vec![3], values: vec![], imaginary: vec![2.0] });
    survives(HashMap::from([([1, 2], vec![3]), ([4, 5], vec![])]));
    survives(BTreeMap::from([(7, Estimate { count: 1, words: vec!["a".into()] })]));
    survives(vec![Metric::GreatCircle, Metric::L1]);
    survives(Vec::<Estimate>::new());
}

#[test]
fn numbers_convert_when_they_stay_the_same() {
    assert_eq!(convert(1e6), Ok(1_000_000_u32));
    assert_eq!(convert(vec![-3, 1_i64 << 60]), Ok(vec![-3.0, 2_f64.powi(60)]));
    assert_eq!(convert(-(2_f64.powi(63))), Ok(i64::MIN));
    assert_eq!(convert(0), Ok(0.0));
}

#[test]
fn lossy_conversions_are_refused_with_their_place() {
    let byte = "but must be a whole number from 0 to 255";
    assert_eq!(refusal::<u8>(256), format!("x is 256, {byte}"));
    assert_eq!(refusal::<Vec<u8>>(vec![1.0, 2.5]), format!("x[1] is 2.5, {byte}"));
    assert_eq!(refusal::<Vec<[u8; 2]>>(vec![[1, 2], [-3, 4]]), format!("x[1][0] is -3, {byte}"));
    assert!(refusal::<f64>((1_i64 << 53) + 1).contains("holds exactly"));
    assert!(refusal::<i64>(2_f64.powi(63)).contains("whole number"));
    assert!(refusal::<u64>(f64::NAN).contains("NaN"));
    assert!(refusal::<f32>(1e300).contains("range"));
}

#[test]
fn wrong_shapes_are_refused_with_their_place() {
    assert_eq!(refusal::<Vec<f64>>(vec!["a"]), "x[0] is the text \"a\", but must be a number");
    assert_eq!(refusal::<Vec<f64>>(3), "x is 3, but must be a list");
    assert_eq!(
        refusal::<Matrix>(vec![vec![1, 2], vec![3]]),
        "x[1] is a row of 1, but must be a row of 2, like the first"
    );
    assert_eq!(refusal::<Estimate>(BTreeMap::from([("count", 1)])), "x has no field `words`");
    assert_eq!(
        refusal::<Metric>("l3"),
        "x is the text \"l3\", but must be one of: l1, great-circle"
    );
}

#[test]
fn rows_matrices_and_tensors_convert_to_each_other() {
    let matrix = Matrix::new(2, 2, vec![0.0, 5.0, 7.0, 0.0]);
    assert_eq!(convert(vec![[0, 5], [7, 0]]), Ok(matrix.clone()));
    assert_eq!(convert(&matrix), Ok(Rows::with_width(vec![0, 5, 7, 0], 2)));
    let tensor: Tensor = convert(matrix).unwrap();
    assert_eq!((tensor.coordinates, tensor.values), (vec![0, 1, 1, 0], vec![5.0, 7.0]));
}

#[test]
fn bulk_data_is_packed() {
    assert!(matches!(vec![vec![1.0], vec![]].into_value(), Value::Rows(..)));
    assert!(matches!(vec![&"a"].into_value(), Value::Texts(_)));
}

#[test]
fn types_are_named_as_a_spec_writes_them() {
    assert_eq!(Vec::<[u32; 2]>::spec_type(), "list of (pair of real)");
    assert_eq!(HashMap::<String, Vec<f64>>::spec_type(), "map from text to (list of real)");
    assert_eq!(Estimate::spec_type(), "record { count: real, words: list of text }");
}
