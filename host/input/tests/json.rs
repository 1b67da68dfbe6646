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

/// Each is what pandas writes for `DataFrame({"id": [1, 2, 3], "amount": [9.5, 4.25, 7.0]})`.
#[test]
fn each_layout_of_pandas_is_a_table() {
    let records = r#"[{"id":1,"amount":9.5},{"id":2,"amount":4.25},{"id":3,"amount":7.0}]"#;
    let table =
        format!(r#"{{"schema":{{"fields":[{{"name":"id","type":"integer"}}]}},"data":{records}}}"#);
    let layouts = [
        r#"{"id":{"0":1,"1":2,"2":3},"amount":{"0":9.5,"1":4.25,"2":7.0}}"#,
        r#"{"0":{"id":1,"amount":9.5},"1":{"id":2,"amount":4.25},"2":{"id":3,"amount":7.0}}"#,
        r#"{"columns":["id","amount"],"index":[0,1,2],"data":[[1,9.5],[2,4.25],[3,7.0]]}"#,
        records,
        &table,
    ];
    let both = Type::Record(vec![("amount".into(), reals()), ("id".into(), reals())]);
    for layout in layouts {
        reads("t.json --column amount", layout, &reals(), json!([9.5, 4.25, 7]));
        reads("t.json --column amount", layout, &list(Type::Any), json!([9.5, 4.25, 7]));
        reads("t.json", layout, &both, json!({ "amount": [9.5, 4.25, 7], "id": [1, 2, 3] }));
        reads("t.json", layout, &Type::Matrix, json!([[1, 9.5], [2, 4.25], [3, 7]]));
        refuses("t.json --column price", layout, &reals(), &["\"price\"", "amount"]);
    }
    reads("t.json --column 2", "[[1,9.5],[2,4.25]]", &reals(), json!([9.5, 4.25]));
    for series in [r#"{"0":9.5,"1":7}"#, r#"{"name":"amount","index":[0,1],"data":[9.5,7]}"#] {
        reads("s.json", series, &reals(), json!([9.5, 7]));
    }
    let gap = r#"{"id":{"0":1,"1":2},"amount":{"0":null,"1":4.25}}"#;
    let notes = reads("t.json --column id --column amount", gap, &pairs(), json!([[2, 4.25]]));
    says(&notes, &["skipped 1 object"]);
}

#[test]
fn a_dotted_column_reaches_nested_keys() {
    let wrapped =
        r#"{"count":2,"results":[{"user":{"id":11},"a.b":1},{"user":{"id":12},"a.b":2}]}"#;
    reads("t.json --column results.user.id", wrapped, &reals(), json!([11, 12]));
    reads(
        "t.json --column results.a.b --column results.user.id",
        wrapped,
        &pairs(),
        json!([[1, 11], [2, 12]]),
    );
    reads("t.jsonl --column user.id", "{\"user\":{\"id\":11}}\n", &reals(), json!([11]));
    refuses("t.json --column results.user.name", wrapped, &reals(), &["user.name"]);
}
