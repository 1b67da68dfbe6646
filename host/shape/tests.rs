use rand::SeedableRng;
use serde_json::{Value as Json, json};

use super::*;
use crate::input::{ReadOptions, read_from};
use crate::spec::parse_type;
use crate::value::Number;

fn node(declared: &str, json: Json) -> Node {
    let (text, declared) = (json.to_string(), parse_type(declared).unwrap());
    let loaded = read_from("input.json", text.as_bytes(), &declared, &ReadOptions::default());
    Node::from(&loaded.unwrap().value)
}

fn list(numbers: impl IntoIterator<Item = i64>) -> Node {
    node("list of real", numbers.into_iter().collect())
}

fn json_of(node: &Node) -> Json {
    node.to_value().unwrap().to_json()
}

fn wholes(node: &Node) -> Vec<i64> {
    node.keys().iter().map(|it| it.number().unwrap().to_whole().unwrap() as i64).collect()
}

fn after(pattern: &str, input: &Node) -> Node {
    pattern.parse::<Pattern>().unwrap().apply(input.clone(), 1).unwrap()
}

fn learn(samples: &[Node]) -> Domain {
    Domain::learn(&samples.iter().collect::<Vec<_>>(), [None; 2])
}

#[test]
fn each_arrangement_is_the_one_that_the_manual_shows() {
    let page = include_str!("../../docs/check/search.md");
    let rows = page.lines().filter_map(|row| match row.split('|').collect::<Vec<_>>()[..] {
        ["", step, shown, ""] if shown.trim().starts_with(|it: char| it.is_ascii_digit()) => {
            Some((step.trim().trim_matches('`'), shown))
        }
        _ => None,
    });
    let rows: Vec<_> = rows.filter(|(step, _)| step.parse::<Pattern>().is_ok()).collect();
    assert_eq!(rows.len(), 12);
    for (step, shown) in rows {
        let shown: Vec<i64> = shown.split_whitespace().map(|it| it.parse().unwrap()).collect();
        assert_eq!(wholes(&after(step, &list(1..=8))), shown, "{step}");
    }
}

#[test]
fn relabelling_keeps_every_comparison_and_the_range() {
    let input = list([900_000, 5, 77_000, 5, 1_000_000, 31]);
    let order = |node: &Node| {
        let all = wholes(node);
        all.iter().flat_map(|a| all.iter().map(move |b| a.cmp(b))).collect::<Vec<_>>()
    };
    for step in ["stride(1024)", "outlier", "extremes", "powers"] {
        let made = after(step, &input);
        assert_eq!(order(&made), order(&input), "{step}");
        assert!(wholes(&made).iter().all(|it| (5..=1_000_000).contains(it)), "{step}");
    }
    let strided = wholes(&after("stride(1024)", &input));
    assert!(strided.iter().all(|it| (it - strided[0]) % 1024 == 0));
}

#[test]
fn texts_get_a_common_prefix_and_stay_distinct() {
    let input = node("list of text", json!(["id:pear", "id:plum", "id:kiwi"]));
    let made: Vec<String> =
        serde_json::from_value(json_of(&after("common_prefix", &input))).unwrap();
    assert!(
        made.iter().all(|it| it.len() == 7 && it.starts_with("id:") && it[..6] == made[0][..6])
    );
    assert!(made[2] < made[0] && made[0] < made[1], "{made:?}");
}

#[test]
fn a_step_reaches_fields_rows_and_matrices() {
    let record =
        node("record { a: text, b: matrix }", json!({ "a": "cab", "b": [[4, 3], [2, 1]] }));
    let made = after("sorted on .a, reversed on .b, sorted on .b[*]", &record);
    assert_eq!(json_of(&made), json!({ "a": "abc", "b": [[1.0, 2.0], [3.0, 4.0]] }));
    let pair = node("pair of text", json!(["xy", "abcde"]));
    assert_eq!(json_of(&after("cut(100)", &pair)), json!(["de", "abcde"]));
    let missing = "sorted on .c".parse::<Pattern>().unwrap().apply(record, 1);
    assert_eq!(missing.unwrap_err(), "the input has no part `.c`");
}

#[test]
fn every_pattern_reads_back_from_its_text_and_suits_inputs_of_any_length() {
    let sample = node(
        "record { a: list of real, b: list of text }",
        json!({ "a": [3, 1.5], "b": ["x", "yz", "w", "v"] }),
    );
    let others =
        [json!({ "a": [], "b": [""] }), json!({ "a": [1e308, -1e308, 0], "b": ["", "a"] })];
    let others = others.map(|it| node("record { a: list of real, b: list of text }", it));
    let (catalogue, mut random) = (Catalogue::new(&sample), Random::seed_from_u64(1));
    let mut patterns = catalogue.classics();
    for place in 0..2000 {
        patterns.push(catalogue.breed(&patterns[place], &patterns[place / 2], &mut random));
    }
    for pattern in patterns.iter().filter(|it| it.steps() > 0) {
        assert_eq!(pattern.to_string().parse().as_ref(), Ok(pattern));
        for input in others.iter().chain([&sample]) {
            let made = pattern.apply(input.clone(), 7).unwrap();
            assert_eq!(made.children()[0].weight(), input.children()[0].weight(), "{pattern}");
        }
    }
}

#[test]
fn a_bad_pattern_names_its_fault() {
    for (text, fault) in [
        ("sortd", "there is no step `sortd`"),
        ("few", "`few` takes a whole number from 1"),
        ("few(0)", "`few` takes a whole number from 1"),
        ("sorted(2)", "`sorted` takes no number"),
        ("sorted on [x]", "`[x]` is no part"),
        ("", "there is no step ``"),
    ] {
        assert!(text.parse::<Pattern>().unwrap_err().starts_with(fault), "{text}");
    }
}

#[test]
fn what_all_samples_share_is_kept() {
    let domain = learn(&[list([1, 4, 9]), list([2, 3, 7])]);
    let admits = |numbers: &[i64]| domain.admits(&list(numbers.iter().copied()), Fit::Exact);
    assert!(admits(&[1, 2, 3]));
    for outside in [&[1, 2][..], &[2, 1, 3], &[1, 1, 3], &[0, 2, 3], &[1, 2, 10]] {
        assert!(!admits(outside), "{outside:?}");
    }
    assert!(!domain.admits(&node("list of real", json!([1, 2.5, 3])), Fit::Exact));
    assert!(
        domain.admits(&list([1]), Fit::Shrunk(&[]))
            && !domain.admits(&list([1]), Fit::Shrunk(&[3]))
    );
    assert_eq!(domain.describe(), "lists (distinct, ascending) of whole numbers from 1 to 9");
}

#[test]
fn a_range_reaches_the_end_that_the_generator_was_given_if_samples_come_near_it() {
    let samples = [list((3..100).step_by(2)), list((4..100).step_by(2))];
    let with = |ends: [i64; 2]| {
        Domain::learn(&samples.each_ref(), ends.map(|it| Some(Number::Int(it)))).describe()
    };
    assert!(with([0, 100]).ends_with("from 0 to 100") && with([0, 9999]).ends_with("from 0 to 99"));
}

#[test]
fn trees_overlaps_and_sums_are_guarantees_too() {
    let rows = |it: Json| node("list of (list of real)", it);
    let trees = learn(
        &[json!([[0, 1], [1, 2], [3, 2], [4, 0]]), json!([[4, 3], [0, 4], [1, 0], [2, 4]])]
            .map(rows),
    );
    assert!(trees.admits(&rows(json!([[0, 1], [0, 2], [0, 3], [0, 4]])), Fit::Exact));
    assert!(!trees.admits(&rows(json!([[0, 1], [1, 2], [2, 0], [3, 4]])), Fit::Exact));
    let shares = learn(&[list([1, 9, 0]), list([5, 0, 5])]);
    assert!(
        shares.admits(&list([3, 3, 4]), Fit::Exact) && !shares.admits(&list([3, 3, 3]), Fit::Exact)
    );
}

#[test]
fn shrinking_finds_the_plainest_input_of_each_kind() {
    let smallest = |start: Node, fails: fn(&Json) -> bool| {
        json_of(&shrink(start, &mut |it| {
            Some(it.to_value().is_some_and(|it| fails(&it.to_json())))
        }))
    };
    let reals = node("list of real", json!([0.123456, 0.87654321, 0.4]));
    let in_gap = |it: &Json| {
        it.as_array().unwrap().iter().any(|it| (0.85..0.89).contains(&it.as_f64().unwrap()))
    };
    assert_eq!(smallest(reals, in_gap), json!([0.85]));
    let words = node("list of text", json!(["kiwi", "mississippi", "plum"]));
    let doubles =
        |it: &Json| it.to_string().as_bytes().windows(2).any(|it| it[0] == it[1] && it[0] > b'_');
    assert_eq!(smallest(words, doubles), json!(["aa"]));
    let matrix = node("matrix", json!([[5, 2, 8], [7, 1, 3], [9, 6, 4]]));
    assert_eq!(
        smallest(matrix, |it| it[0][1] != it[1][0] && it[1][1].is_number()),
        json!([[0.0, 0.0], [1.0, 0.0]])
    );
}

#[test]
fn shrinking_stops_when_it_is_told_to() {
    let mut asked = 0;
    let left = shrink(list(0..1000), &mut |it| {
        asked += 1;
        (asked <= 3).then(|| it.weight() > 1)
    });
    assert_eq!((asked, left.children().len()), (4, 250));
}
