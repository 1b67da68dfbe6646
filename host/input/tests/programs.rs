use super::*;

fn output(text: &str, declared: &Type) -> Json {
    plain_json(&from_program_text(text.as_bytes(), declared).unwrap())
}

#[test]
fn each_type_is_written_as_the_protocol_says_and_reads_back() {
    for (json, declared, text) in [
        ("2.5", Type::Real, "2.5\n"),
        ("true", Type::Bool, "true\n"),
        ("[]", reals(), ""),
        ("[1.0, -0.5, 1e300, \"NaN\"]", reals(), "1\n-0.5\n1e300\nNaN\n"),
        ("[18446744073709551615]", reals(), "18446744073709551615\n"),
        (r#"["[a] b", "", "é"]"#, list(Type::Text), "[a] b\n\né\n"),
        ("[[1, 2], [], [3]]", list(reals()), "1 2\n\n3\n"),
        ("[[1, 2], [3, 4]]", pairs(), "1 2\n3 4\n"),
        ("[[1, 2], [3, 4]]", Type::Matrix, "2 2\n1 2\n3 4\n"),
        (r#"{"a": 1, "b": 2}"#, map(Type::Text, Type::Real), "a 1\nb 2\n"),
        (r#"{"7": [1, 2]}"#, map(Type::Real, reals()), "7 1 2\n"),
        (r#"["a\nb"]"#, list(Type::Text), "[\"a\\nb\"]\n"),
        (r#"{"a b": 1}"#, map(Type::Text, Type::Real), "{\"a b\":1}\n"),
        (r#"{"key": ["a"], "value": [1]}"#, keyed(), "{\"key\":[\"a\"],\"value\":[1]}\n"),
        (
            "[[0, 1.5]]",
            Type::Tensor,
            "{\"shape\":[1,2],\"coordinates\":[[0,1]],\"values\":[1.5]}\n",
        ),
    ] {
        let value = attempt("a.json", json, &declared).unwrap().value;
        assert_eq!(String::from_utf8(to_program_text(&value).unwrap()).unwrap(), text);
        assert_eq!(from_program_text(text.as_bytes(), &declared), Ok(value), "{text}");
    }
}

#[test]
fn output_is_read_by_the_declared_type() {
    assert_eq!(output(" 1 2\r\n3\t-inf", &reals()), json!([1, 2, 3, "-Infinity"]));
    assert_eq!(output("1 2 3\n4 5 6\n\n", &Type::Matrix), json!([[1, 2, 3], [4, 5, 6]]));
    assert_eq!(output("New York 3\n", &map(Type::Text, Type::Real)), json!({"New York": 3}));
    assert_eq!(
        output("value 1 2\nkey a b\n", &keyed()),
        json!({"key": ["a", "b"], "value": [1, 2]})
    );
    assert_eq!(output("007\r\n", &Type::Text), json!("007"));
    assert_eq!(output("True\n", &Type::Real), json!(1));
    assert_eq!(output("7\n", &Type::Any), json!(7));
    assert_eq!(output("1 2\n3 4\n", &Type::Any), json!([[1, 2], [3, 4]]));
}

#[test]
fn output_is_never_skipped_or_guessed() {
    for (text, declared, cause) in [
        (&b""[..], Type::Real, "no value"),
        (b"estimate: 5\n", Type::Real, "2 values"),
        (b"1,234\n", Type::Real, "\"1,234\" is not a number"),
        (b"1\nNA\n", reals(), "line 2"),
        (b"[1, null]", reals(), "null"),
        (b"[1] done", reals(), "not valid JSON"),
        (b"1 2\n3\n", pairs(), "Output[1]"),
        (b"1 2 3\n4\n", Type::Matrix, "one length"),
        (b"a 1\na 2\n", map(Type::Text, Type::Real), "twice"),
        (b"ok\n\xff", list(Type::Text), "line 2: this is not UTF-8"),
    ] {
        says(&from_program_text(text, &declared).unwrap_err().to_string(), &[cause]);
    }
}
