use super::*;

#[test]
fn json_takes_the_declared_type() {
    reads("a", "[1, 18446744073709551615, \"NaN\"]", &reals(), json!([1, u64::MAX, "NaN"]));
    reads("a", "[\n[1, 2],\n[3, 4]]", &Type::Matrix, json!([[1, 2], [3, 4]]));
    let Value::Map(counts) =
        attempt("a", r#"{"7": 2}"#, &map(Type::Real, Type::Real)).unwrap().value
    else {
        panic!()
    };
    assert_eq!(counts.get(&7i64.into()), Some(2i64.into()));
    refuses("a.json", r#"[1, "2"]"#, &reals(), &["Input[1]", "`real`"]);
}

#[test]
fn objects_are_a_table() {
    let rows = [
        r#"{"key": "a", "value": 1}"#,
        r#"{"key": "b", "value": null}"#,
        r#"{"value": 3, "key": "c"}"#,
    ];
    for content in [rows.join("\n"), format!("[{}]", rows.join(","))] {
        let notes = reads("a", &content, &keyed(), json!({"key": ["a", "c"], "value": [1, 3]}));
        says(&notes, &["skipped 1 object"]);
        reads("a --column Value", &content, &reals(), json!([1, 3]));
        refuses("a --column size", &content, &reals(), &["\"size\"", "\"key\", \"value\""]);
    }
    reads("a --column xs", r#"{"name": "run", "xs": [1, 2]}"#, &reals(), json!([1, 2]));
}

#[test]
fn json_lines_may_hold_a_single_row() {
    reads("a.jsonl", r#"{"key": "a", "value": 1}"#, &keyed(), json!({"key": ["a"], "value": [1]}));
    reads("a.jsonl --column value", r#"{"value": 1}"#, &reals(), json!([1]));
}

#[test]
fn a_null_is_skipped_only_where_nothing_shifts() {
    says(&reads("a", "[1, null, 3]", &reals(), json!([1, 3])), &["skipped 1 null"]);
    refuses("a", "[[1, null, 3]]", &list(reals()), &["line 1", "null"]);
    refuses("a", "[1, null, 3]\n[4, 5, 6]", &list(reals()), &["null"]);
}

#[test]
fn faults_are_shown_with_their_line() {
    refuses("a.json", "[1,\n NaN]", &reals(), &["line 2", "\"NaN]\"", "quotes"]);
    refuses("a.json", r#"{"a": 1, "a": 2}"#, &Type::Any, &["\"a\" twice"]);
    refuses("a.json", "[1, 2", &reals(), &["stops short"]);
    refuses("a", "[".repeat(100_000), &Type::Any, &["32 deep"]);
    refuses("a", "[1, 2,]", &list(Type::Any), &["trailing comma"]);
}
