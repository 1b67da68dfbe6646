//! The `value` module.

use std::cmp::Ordering;
use std::fmt::Display;
use std::hash::Hash;
use std::sync::Arc;

use axprof_host::value::{
    List, MAX_DEPTH, Malformed, Map, Matrix, Mismatch, Number, NumberSlice, Numbers, Packing,
    Params, Record, Rows, Scalar, Tensor, Texts, Type, Value,
};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde_json::Value as Json;

use crate::pins::{Data, Failure, Stored};

fields! {
    Mismatch { path: String, expected: Type, found: String }
}

all_variants! {
    Packing { Numbers(NumberSlice<'a>), Texts(&'a Texts), Rows(&'a Rows), Mixed(&'a [Value]) }
    Number { Int(i64), Natural(u64), Real(f64) }
    NumberSlice { Ints(&'a [i64]), Naturals(&'a [u64]), Reals(&'a [f64]) }
    Numbers { Ints(Vec<i64>), Naturals(Vec<u64>), Reals(Vec<f64>) }
    Scalar { Bool(bool), Int(i64), Real(f64), Text(String) }
    Type {
        Any, Bool, Real, Text, List(Box<Type>), Pair(Box<Type>), Map(Box<Type>, Box<Type>), Matrix,
        Tensor, Record(Vec<(String, Type)>),
    }
    Value {
        Bool(bool), Number(Number), Text(Arc<str>), List(List), Map(Arc<Map>), Matrix(Arc<Matrix>),
        Tensor(Arc<Tensor>), Record(Arc<Record>),
    }
}

signatures! {
    Matrix::new: fn(usize, usize, Vec<f64>) -> Result<Matrix, Malformed>;
    Matrix::rows: fn(&Matrix) -> usize;
    Matrix::columns: fn(&Matrix) -> usize;
    Matrix::cells: fn(&Matrix) -> &[f64];
    Matrix::row: fn(&Matrix, usize) -> &[f64];
    Tensor::new: fn(Vec<u32>, Vec<u32>, Vec<f64>, Vec<f64>) -> Result<Tensor, Malformed>;
    Tensor::shape: fn(&Tensor) -> &[u32];
    Tensor::entries: fn(&Tensor) -> usize;
    Tensor::coordinates: fn(&Tensor) -> &[u32];
    Tensor::values: fn(&Tensor) -> &[f64];
    Tensor::imaginary: fn(&Tensor) -> &[f64];
    Map::new: fn(List, List) -> Result<Map, Malformed>;
    Map::get: fn(&Map, &Value) -> Option<Value>;
    Map::keys: fn(&Map) -> &List;
    Map::values: fn(&Map) -> &List;
    Map::len: fn(&Map) -> usize;
    Map::is_empty: fn(&Map) -> bool;
    Record::fields: fn(&Record) -> &IndexMap<String, Value>;
    List::packing: fn(&List) -> Packing<'_>;
    List::len: fn(&List) -> usize;
    List::is_empty: fn(&List) -> bool;
    List::at: fn(&List, usize) -> Value;
    Number::to_f64: fn(Number) -> f64;
    Number::to_whole: fn(Number) -> Option<i128>;
    Number::from_whole: fn(i128) -> Number;
    Number::compare: fn(Number, Number) -> Option<Ordering>;
    NumberSlice::len: fn(NumberSlice<'a>) -> usize;
    NumberSlice::is_empty: fn(NumberSlice<'a>) -> bool;
    NumberSlice::at: fn(NumberSlice<'a>, usize) -> Number;
    NumberSlice::to_numbers: fn(NumberSlice<'a>) -> Numbers;
    Numbers::as_slice: fn(&Numbers) -> NumberSlice<'_>;
    Rows::new: fn(Numbers, Vec<u32>) -> Result<Rows, Malformed>;
    Rows::at: fn(&Rows, usize) -> NumberSlice<'_>;
    Rows::cells: fn(&Rows) -> NumberSlice<'_>;
    Rows::ends: fn(&Rows) -> &[u32];
    Texts::new: fn(String, Vec<u32>) -> Result<Texts, Malformed>;
    Texts::push: fn(&mut Texts, &str) -> Result<(), Malformed>;
    Texts::at: fn(&Texts, usize) -> &str;
    Texts::joined: fn(&Texts) -> &str;
    Texts::ends: fn(&Texts) -> &[u32];
    Scalar::number: fn(f64) -> Scalar;
    Scalar::parse: fn(&str) -> Scalar;
    Scalar::to_f64: fn(&Scalar) -> Option<f64>;
    Scalar::value_type: fn(&Scalar) -> Type;
    Mismatch::describe: fn(&Mismatch, &str) -> String;
    Type::empty: fn(&Type) -> Value;
    Type::conform: fn(&Type, Value) -> Result<Value, Mismatch>;
    MAX_DEPTH: usize;
    Value::digest: fn(&Value) -> String;
    Value::to_json: fn(&Value) -> Json;
    Value::size: fn(&Value) -> Option<usize>;
    Value::kind: fn(&Value) -> &'static str;
}

traits! {
    Matrix, Tensor, Map, Record, Mismatch: [Data + PartialEq + Eq]
    List: [Data + Default + PartialEq + Eq]
    Packing<'a>, NumberSlice<'a>: [Data + Copy]
    Number: [Data + Copy + PartialEq + Eq + Hash + Display]
    Numbers, Rows: [Data]
    Texts: [Data + Default]
    Scalar: [Stored + Display + JsonSchema]
    Type: [Data + PartialEq + Eq + Display]
    Malformed: [Data + Failure + PartialEq + Eq]
    Value: [Data + PartialEq + Eq + Hash + Display]
    List: [From<Numbers> + From<Texts> + From<Rows> + FromIterator<Value>]
    Number: [From<u64>]
    Value:
        [for<'b> From<&'b Scalar> + From<bool> + From<Number> + From<List> + From<i64> + From<u64>
        + From<usize> + From<f64> + for<'b> From<&'b str> + From<Map> + From<Matrix> + From<Tensor>
        + From<Record>]
}

same_types! {
    Params = IndexMap<String, Scalar>;
}

// A literal stops compiling if its struct gains a field.
const _: fn() -> Mismatch =
    || Mismatch { path: String::new(), expected: Type::Any, found: String::new() };
const _: fn(String) -> Malformed = Malformed;

// A function pointer cannot state `impl Trait`, so each of these repeats a signature and calls it.

fn _map_iter(map: &Map) -> impl ExactSizeIterator<Item = (Value, Value)> {
    map.iter()
}

fn _record(fields: impl IntoIterator<Item = (String, Value)>) -> Result<Record, Malformed> {
    Record::new(fields)
}

fn _unpacked(items: impl Into<Arc<[Value]>>) -> List {
    List::unpacked(items)
}

fn _select(list: &List, places: impl Iterator<Item = usize>) -> List {
    list.select(places)
}

fn _list_iter(list: &List) -> impl ExactSizeIterator<Item = Value> + Clone {
    list.iter()
}

fn _slice_iter(slice: NumberSlice<'_>) -> impl ExactSizeIterator<Item = Number> + Clone {
    slice.iter()
}

fn _pack(numbers: impl Iterator<Item = Number> + Clone) -> Option<Numbers> {
    Numbers::pack(numbers)
}
