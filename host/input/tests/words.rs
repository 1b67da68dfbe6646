use super::*;

fn items() -> Type {
    list(Type::Any)
}

#[test]
fn a_word_list_keeps_every_word() {
    let words = ["nan", "infinity", "it's", "Ångström", "NA", "null", "#tag", "\"quoted", "P2"];
    assert_eq!(reads("words", words.join("\n"), &items(), json!(words)), "");
    reads("a", "nan\ninfinity\n", &items(), json!(["nan", "infinity"]));
    reads("a", "[INFO] up\n[WARN] down\n", &items(), json!(["[INFO] up", "[WARN] down"]));
    reads("a", "10.0.0.1\n192.168.100.200\n", &items(), json!(["10.0.0.1", "192.168.100.200"]));
}

#[test]
fn items_that_are_all_numbers_are_numbers() {
    assert_eq!(reads("a", "7\n-2.5\n0x10\n1e3\n", &items(), json!([7, -2.5, 16, 1000])), "");
    says(&reads("a", "7\nNA\n8\n", &items(), json!([7, 8])), &["skipped 1 row", "line 2"]);
    reads("a", "7\n8\n", &list(Type::Text), json!(["7", "8"]));
}

#[test]
fn a_header_above_numbers_is_no_item() {
    says(&reads("a", "user id\n7\n8\n", &items(), json!([7, 8])), &["line 1", "user id"]);
    reads("a --header no", "id\n7\n8\n", &items(), json!(["id", "7", "8"]));
    reads("a --header yes", "word\nfig\n", &items(), json!(["fig"]));
    reads("a", "fig\nplum\n7\n8\n9\n", &items(), json!(["fig", "plum", "7", "8", "9"]));
}

#[test]
fn codes_that_numbers_would_merge_stay_text() {
    says(&reads("a", "7\n007\n", &items(), json!(["7", "007"])), &["\"007\" on line 2", "zero"]);
    let long = ["123456789012345678901234", "123456789012345678901235"];
    says(&reads("a", long.join("\n"), &items(), json!(long)), &["lose digits"]);
}

#[test]
fn a_word_far_below_numbers_makes_them_text() {
    let loaded = attempt("a", "12345\n".repeat(30_000) + "oops\n", &items()).unwrap();
    assert_eq!(loaded.value.to_json()[0], "12345");
    says(&loaded.notes.join("\n"), &["\"oops\" on line 30001"]);
}

#[test]
fn running_text_splits_into_lines_or_words() {
    let text = "“It's 3.5 km,” she said — twice.\n\n(Well-known, café.)";
    let words = json!(["It's", "3.5", "km", "she", "said", "twice", "Well-known", "café"]);
    reads("a --format words", text, &list(Type::Text), words.clone());
    reads("a --format words", text, &items(), words);
    let lines = json!(["“It's 3.5 km,” she said — twice.", "(Well-known, café.)"]);
    says(&reads("a", text, &list(Type::Text), lines), &["--format words"]);
    reads("a", text, &Type::Text, json!(text));
}

#[test]
fn words_may_be_numbers() {
    reads("a --format words", "1 -2\n.5", &items(), json!([1, -2, 0.5]));
    refuses("a --format words", "1 2\n3 x", &reals(), &["line 2", "\"x\""]);
}
