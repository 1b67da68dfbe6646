mod binary;
mod encodings;
mod json;
mod matrices;
mod programs;
mod tables;
mod traces;
mod words;

use proptest::prelude::*;
use serde_json::{Value as Json, json};

use super::*;

fn list(item: Type) -> Type {
    Type::List(Box::new(item))
}

fn reals() -> Type {
    list(Type::Real)
}

fn pairs() -> Type {
    list(Type::Pair(Box::new(Type::Real)))
}

fn map(key: Type, item: Type) -> Type {
    Type::Map(Box::new(key), Box::new(item))
}

fn keyed() -> Type {
    Type::Record(vec![("key".into(), list(Type::Text)), ("value".into(), reals())])
}

/// Reads `content` as the command line `file.csv --column x` would.
fn attempt(command: &str, content: impl AsRef<[u8]>, declared: &Type) -> Result<Loaded> {
    let words: Vec<_> = command.split(' ').collect();
    let mut options = ReadOptions::default();
    for pair in words[1..].chunks(2) {
        match *pair {
            ["--column", name] => options.columns.push(name.into()),
            ["--format", name] => options.format = Some(name.parse().unwrap()),
            ["--header", answer] => options.header = Some(answer == "yes"),
            ["--decimal", mark] => options.decimal = mark.chars().next(),
            ["--encoding", label] => options.encoding = Some(label.into()),
            ["--sheet", name] => options.sheet = Some(name.into()),
            _ => panic!("unknown option {pair:?}"),
        }
    }
    read_from(words[0], content.as_ref(), declared, &options)
}

/// JSON in which 2 and 2.0 are alike.
fn plain_json(value: &Value) -> Json {
    fn level(json: Json) -> Json {
        match json {
            Json::Array(items) => items.into_iter().map(level).collect(),
            Json::Object(fields) => fields.into_iter().map(|(k, v)| (k, level(v))).collect(),
            _ => match json.as_f64() {
                Some(real) if json.is_f64() && real.fract() == 0.0 => json!(real as i64),
                _ => json,
            },
        }
    }
    level(value.to_json())
}

/// Asserts the value, and returns the notes.
#[track_caller]
fn reads(command: &str, content: impl AsRef<[u8]>, declared: &Type, expected: Json) -> String {
    let shown = String::from_utf8_lossy(content.as_ref()).into_owned();
    let loaded =
        attempt(command, content, declared).unwrap_or_else(|e| panic!("{shown:.200}: {e}"));
    assert_eq!(plain_json(&loaded.value), expected, "{shown:.200}");
    loaded.notes.join("\n")
}

#[track_caller]
fn refuses(command: &str, content: impl AsRef<[u8]>, declared: &Type, parts: &[&str]) {
    says(&attempt(command, content, declared).unwrap_err().to_string(), parts);
}

#[track_caller]
fn says(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "{message:?} lacks {part:?}");
    }
}

#[test]
fn every_format_parses_from_its_name() {
    for format in Format::ALL {
        assert_eq!(format.to_string().parse(), Ok(*format));
    }
    says(&"xml".parse::<Format>().unwrap_err().to_string(), &["\"xml\"", "matrix-market"]);
}

#[test]
fn a_path_is_read_and_named_in_errors() {
    let folder = tempfile::tempdir().unwrap();
    let (path, options) = (folder.path().join("DATA.CSV"), ReadOptions::default());
    says(&read(&path, &reals(), &options).unwrap_err().to_string(), &["DATA.CSV", "cannot open"]);
    says(&read(folder.path(), &reals(), &options).unwrap_err().to_string(), &["folder"]);
    std::fs::write(&path, "\"4\"\n\"5\"\n").unwrap();
    assert_eq!(read(&path, &reals(), &options).unwrap().value.to_json(), json!([4, 5]));
}

#[test]
fn an_option_that_would_be_ignored_is_refused() {
    refuses("a.mtx --column 2", "", &Type::Tensor, &["--column", "matrix-market"]);
    refuses("a.txt --decimal x", "1", &reals(), &["--decimal"]);
}

#[test]
fn control_characters_are_escaped_in_errors() {
    let error = attempt("a\x1b.txt", "1\n2\n\x1b[31m\n", &reals()).unwrap_err();
    assert_eq!(error.line(), Some(3));
    assert!(!error.to_string().contains('\x1b'), "{error}");
}

fn any_type() -> impl Strategy<Value = Type> {
    let any = || Type::Any;
    prop::sample::select(vec![
        any(),
        Type::Real,
        Type::Matrix,
        Type::Tensor,
        reals(),
        pairs(),
        keyed(),
        list(any()),
        list(Type::Text),
        list(Type::Bool),
        list(list(any())),
        list(reals()),
        map(any(), any()),
        list(Type::Record(vec![("key".into(), any())])),
    ])
}

fn any_content() -> impl Strategy<Value = Vec<u8>> {
    let pieces = "\n|\n|\n|\r|,|,|;|\t| | |\"|1|2|0|-|.|1,234|0x1f|4294967295|NA|key|value|Total|é|\
                  # |[|]|{|}|:|null|sep=;\n|P2 |P5 |I  10,2\n|%%MatrixMarket matrix \
                  |array |coordinate |real |pattern |symmetric\n|skew-symmetric\n";
    let pieces: Vec<&[u8]> = pieces.split('|').map(str::as_bytes).chain([&b"\xff"[..]]).collect();
    prop::collection::vec(prop::sample::select(pieces), 0..20).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_content_gives_the_declared_type_or_an_error(
        content in any_content(),
        declared in any_type(),
        name in prop::sample::select(&["a", "a", "a.csv", "a.tsv", "a.json", "a.tns", "a.pgm"][..]),
        option in prop::sample::select(&[
            "", "", "", " --header yes", " --header no", " --column 2", " --column key",
            " --column 1 --column value", " --decimal ,", " --format words", " --format lines",
        ][..]),
    ) {
        let from_file = attempt(&format!("{name}{option}"), &content, &declared).map(|l| l.value);
        for value in from_file.into_iter().chain(from_program_text(&content, &declared)) {
            prop_assert_eq!(declared.conform(value.clone()), Ok(value));
        }
    }
}
