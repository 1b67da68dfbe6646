use std::cmp::Ordering;

use serde_json::json;

use super::*;

fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> List {
    items.into_iter().map(Into::into).collect()
}

#[test]
fn whole_numbers_compare_exactly_beyond_the_precision_of_a_real() {
    let above = Number::Int((1 << 53) + 1);
    assert_eq!(above.compare(Number::Real(9_007_199_254_740_992.0)), Some(Ordering::Greater));
    assert_eq!(
        Number::Natural(u64::MAX).compare(Number::Real(2f64.powi(64))),
        Some(Ordering::Less)
    );
    assert_ne!(Number::Natural(u64::MAX), Number::Int(-1));
    assert_eq!(Number::Int(0), Number::Real(-0.0));
}

#[test]
fn packing_never_rounds_a_whole_number() {
    let items = [Value::from(u64::MAX), Value::from(-1i64), Value::from(0.5)];
    assert_eq!(Value::from(list(items)).to_json(), json!([u64::MAX, -1, 0.5]));
}

#[test]
fn an_index_finds_items_however_they_are_stored() {
    let index = Index::new(&list([list([1i64, 2]), list([3i64]), list([1i64, 2])]));
    let probe = List::unpacked([Value::from(1.0), Value::from(2u64)]);
    assert_eq!(index.count(&probe.into()), 2);
    assert_eq!(index.position(&list([3.0]).into()), Some(1));
    assert_eq!(Index::new(&list(["b", "a", "b"])).uniques(), list(["b", "a"]));
    assert_eq!(Index::new(&list(["b", "a", "b"])).count(&"b".into()), 2);
}

#[test]
fn malformed_parts_are_refused() {
    assert!(Texts::new("é".into(), vec![1, 2]).is_err());
    assert!(Rows::new(Numbers::Ints(vec![1, 2]), vec![2, 1, 2]).is_err());
    assert!(Matrix::new(usize::MAX, 2, vec![]).is_err());
    assert!(Tensor::new(vec![2, 2], vec![1, 1, 0, 0], vec![], vec![]).is_err());
    assert!(Tensor::new(vec![2, 2], vec![0, 2], vec![], vec![]).is_err());
    let repeated = Map::new(list([Value::from(1i64), 1.0.into()]), list([5i64, 6]));
    assert_eq!(repeated.unwrap_err().0, "a map has the key 1 twice");
}

#[test]
fn a_mismatch_names_its_place() {
    let declared = Type::Record(vec![("sample".into(), Type::List(Box::new(Type::Real)))]);
    let sample = list([Value::from(1i64), "two".into()]);
    let value = Record::new([("sample".to_string(), sample.into())]).unwrap();
    assert_eq!(
        declared.conform(value.into()).unwrap_err().describe("Output"),
        "Output.sample[1] is a text (\"two\"), but the spec declares `real`"
    );
}

#[test]
fn rows_of_one_length_conform_to_a_matrix() {
    let square = Type::Matrix.conform(list([list([1i64, 2]), list([3i64, 4])]).into()).unwrap();
    assert_eq!(square, Matrix::new(2, 2, vec![1.0, 2.0, 3.0, 4.0]).unwrap().into());
    assert!(Type::Matrix.conform(list([list([1i64, 2]), list([3i64])]).into()).is_err());
}

#[test]
fn a_typed_parameter_has_one_form() {
    assert_eq!(Scalar::parse("1e3"), Scalar::Int(1000));
    assert_eq!(Scalar::parse("nan"), Scalar::Text("nan".into()));
    assert_eq!(Scalar::parse("\"7\""), Scalar::Text("7".into()));
}
