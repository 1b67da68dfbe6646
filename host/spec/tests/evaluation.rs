use super::*;
use crate::value::{Record, Tensor};

#[test]
fn operators_mean_what_they_do_in_mathematics() {
    for text in [
        "1 + 2 * 3^2 == 19 && -2^2 == -4 && 2^3^2 == 512 && 2^-1 == 0.5 && 8 / 4 / 2 == 1",
        "-7 % 3 == 2 && 7 / 2 == 3.5 && 1 / 0 == infinity",
        "!1 in [2, 3] && (true || false && false)",
        "||[1, 2]| - 5| == 3 || false",
        "0.1 + 0.2 == 0.3 && [[0.1 + 0.2]] == [[0.3]] && 1.000001 != 1 && 1.5 != infinity",
        "2^53 + 1 != 2^53 && (2^64 - 1) % 10 == 5 && 0xffffffffffffffff - 1 == 2^64 - 2",
        "sum([2^53, 1, 1]) - 2^53 == 2 && [x + 1 for x in range(2^53, 2^53 + 8)][0] - 2^53 == 1",
        "let x = 2 in x in [2] && (if k > 5 then 1 else x) == 2",
        "k && !0 && sum([x > 1 for x in range(5)]) == 3",
        "Config.k == 3 && Config[\"n\"] == 100 && |Config| == 2 && \"a\" < \"b\"",
        "[[a, b] for a in range(3), b in range(a) if a + b > 1] == [[2, 0], [2, 1]]",
        "forall i in range(20): i >= 10 || range(10)[i] == i",
        "let s = [x * 2 for x in range(3)] in forall x in range(9): x + s[x % 3] == x + x % 3 * 2",
    ] {
        assert!(holds(text).unwrap(), "{text}");
        assert!(!holds(&format!("!({text})")).unwrap(), "{text}");
    }
}

/// The expected values are those of Python's `math` and `statistics`, or are worked out by hand.
#[test]
fn built_in_functions_give_known_values() {
    for (call, expected) in [
        ("erf(0.5)", 0.5204998778130465),
        ("normal_cdf(-1)", 0.15865525393145707),
        ("normal_quantile(0.975)", 1.959963984540054),
        ("lgamma(5)", 24f64.ln()),
        ("math.log(1000, 10) + log2(8) + ln(math.e) + log(81, 3) + log(exp(2))", 13.0),
        ("floor(-1.5) + 10 * ceil(1.2) + 100 * round(2.5) + cos(pi)", 317.0),
        ("variance([1, 2, 4]) + stddev([1, 3])^2", 13.0 / 3.0),
        ("median([5, 1, 2, 9]) + quantile([1, 2, 3], 0.25)", 5.0),
        ("min([3, 1, 2]) + max(1, 7, 2) + mean([[1, 2], [6]]) + product([2, 5])", 21.0),
        ("frobenius([[1, 2], [2, 4]])", 5.0),
        ("l1_distance([0, 0], [3, -4]) + l2_distance([0, 0], [3, 4]) + dot([1, 2], [3, 4])", 23.0),
        ("angle([1, 0], [1, 1]) * 4 / pi + cosine_similarity([3, 4], [4, 3])", 1.96),
        ("psnr([0, 0], [25.5, 25.5]) + psnr([0], [0.1], 1)", 40.0),
        ("jaccard([1, 2, 2, 3], [2, 3, 4])", 0.5),
    ] {
        let observed = observe(&format!("Expectation over runs [{call}] > 0"), ints([]), ints([]));
        let Samples::Numbers(got) = observed.unwrap().samples else { panic!() };
        assert!((got[0] - expected).abs() < 1e-9, "{call} is {got:?}");
    }
    for text in [
        "uniques([3, 1, 3]) == [3, 1] && count(3, [3, 1, 3]) == 2 && counts([3, 1, 3])[3] == 2",
        "sort([3, 1, 2]) == range(1, 4) && slice(range(5), 3) == [3, 4] && |range(1, 1.3, 0.1)| == 3",
        "concat([1], [2]) == flatten([[1], [2]]) && indices([7, 7]) == [0, 1] && range(3, 0) == []",
        "max([1, 5], 3) == [3, 5] && abs([1, 2] - [3, 1]) == [2, 1] && psnr([1], [1]) == infinity",
    ] {
        assert!(holds(text).unwrap(), "{text}");
    }
}

/// The large values are those of Python's `math.comb` and `math.factorial`.
#[test]
fn counting_and_ordering_are_exact() {
    for text in [
        "[rank(x, [3, 1, 3, 2.5]) for x in [0, 1, 2.9, 3, 9]] == [0, 1, 2, 4, 4] && rank(1, []) == 0",
        "factorial([0, 5]) == [1, 120] && factorial(20) - 2432902008176640000 == 0",
        "factorial(25) == 1.5511210043330986e25 && factorial(171) == infinity",
        "choose(5, 2) == 10 && choose(5, 6) == 0 && choose(67, 33) - 14226520737620288370 == 0",
        "abs(choose(100, 50) / 1.008913445455642e29 - 1) < 1e-14",
        "permutations([7, 8, 9])[3] == [8, 9, 7] && |uniques(permutations(range(5)))| == 120",
        "[1, 2] <= [1, 3] && !([1, 2] < [1, 3]) && !([1, 2] >= [1, 3]) && [[1], [2]] > 0",
    ] {
        assert!(holds(text).unwrap(), "{text}");
    }
    for text in ["factorial(-1) > 0", "|permutations(range(30))| > 0", "[1, 2] < [1, 2, 3]"] {
        assert!(holds(text).is_err(), "{text}");
    }
}

#[test]
fn matrices_multiply_as_matrices_and_otherwise_work_cell_by_cell() {
    let check = |text| holds_on(text, matrix(2, &[1., 2., 3., 4.]), matrix(2, &[1., 1., 6., 4.]));
    for text in [
        "Input * Output == [[13, 9], [27, 19]] && hadamard(Input, Output) == [[1, 2], [18, 16]]",
        "max(abs(Output - Input) / Input) == 1 && (2 * Input)[1][0] == 6",
        "transpose(Input) == [[1, 3], [2, 4]] && shape(Input) == [2, 2]",
        "[sum(row) for row in Input] == [3, 7] && Input != Output",
    ] {
        assert!(check(text).unwrap(), "{text}");
    }
    assert!(check("Input + [[1, 2]] == 0").unwrap_err().message().contains("differ in shape"));
}

#[test]
fn records_maps_and_tensors_come_apart() {
    let tensor = Tensor::new(vec![5, 7], vec![0, 1, 4, 6], vec![], vec![]).unwrap();
    let record = Record::new([("seen".to_string(), map(&[(4, 10), (5, 20)]))]).unwrap();
    let text = "Input tensor; Output record { seen: map from real to real };
        |Input| == 2 && shape(Input) == [5, 7] && columns(Input) == 7 && Output.seen[9] == 0
        && 4 in Output.seen && sum(Output.seen) == 30 && values(Output.seen) == [10, 20]";
    assert!(holds_on(text, tensor.into(), record.into()).unwrap());
}

#[test]
fn a_parameter_may_share_a_name_with_a_function() {
    let spec =
        spec("PARAM count = 2; PARAM size = 3; count(1, [1, 1]) == count && size([1]) < size");
    assert_eq!(spec.accuracy()[0].parameters, ["count", "size"]);
}

/// Nine differences of one sign give p = 2 / 2^9, and symmetric ones give p = 1.
#[test]
fn the_signed_rank_operator_tests_the_centre() {
    assert!(!holds_on("Output .== 0", ints([]), ints(1..10)).unwrap());
    assert!(holds_on("Output .== 5", ints([]), ints(1..10)).unwrap());
}

#[test]
fn items_are_found_however_they_are_stored() {
    let far = [i64::MIN, -1, i64::MAX, 1 << 53, (1 << 53) + 1, -1, 4];
    let near = [3, -2, 0, 1, 2, -2, 4];
    for (input, absent) in [
        (ints(near), ints([-3, -1, 5, i64::MIN, i64::MAX, 9])),
        (ints(near), list([0.5, -1.0, 1e300, f64::NAN, 5.0, -3.0])),
        (ints(far), list([u64::MAX, 1 << 63, 0, 1, 2, (1 << 53) + 2])),
        (
            list(far.map(|n| Value::from(n.to_string().as_str()))),
            list(["", "1", "-", "44", "a", "b"]),
        ),
        (list(far.map(|n| ints([n, 0]))), list(far.map(|n| ints([n, 1])))),
    ] {
        let text = "[count(x, Input) for x in Input] == [1, 2, 1, 1, 1, 2, 1]
            && uniques(Input) == concat(slice(Input, 0, 5), [Input[6]]) && forall x in Output: !x in Input";
        assert!(holds_on(text, input.clone(), absent).unwrap(), "{input}");
    }
}
