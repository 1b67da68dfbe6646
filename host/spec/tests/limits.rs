use super::*;

#[test]
fn deep_nesting_is_refused() {
    let deep =
        |open: &str, close: &str| format!("{}1{}", open.repeat(20_000), close.repeat(20_000));
    let chain = (1..500).map(|i| format!("DEF f{i}(x) = f{}(x) + 1;", i - 1)).collect::<String>();
    for text in [
        deep("(", ")"),
        deep("[", "]"),
        deep("-", ""),
        deep("!", ""),
        deep("1 + ", ""),
        deep("2^", ""),
        deep("", "[0]"),
        deep("abs(", ")"),
        deep("let x = 1 in ", ""),
        deep("Probability over x in ", " [1]"),
        format!("PARAM n = {}", deep("1^", "")),
        format!("Input {}real", "list of ".repeat(20_000)),
        format!("DEF f0(x) = x; {chain} f499(1)"),
    ] {
        assert!(refusal(&text).contains("nested more than 100 deep"), "{}", &text[..40]);
    }
}

#[test]
fn nesting_up_to_the_limit_fits_a_small_stack() {
    let deepest = || {
        let sum = format!("{}Output{} > 0", "abs(".repeat(97), ")".repeat(97));
        assert!(holds_on(&sum, ints([]), 1i64.into()).unwrap());
        let loops = format!("let x = Output in {} x > 0", "forall x in [x]: ".repeat(32));
        assert!(holds_on(&loops, ints([]), 1i64.into()).unwrap());
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(deepest).unwrap().join().unwrap();
}

#[test]
fn a_spec_that_grows_past_a_limit_is_refused() {
    let doubling: String =
        (1..30).map(|i| format!("DEF f{i}(x) = f{0}(x) + f{0}(x);", i - 1)).collect();
    for (text, expected) in [
        (format!("DEF f0(x) = x; {doubling} f29(1)"), "over 100000 parts"),
        (format!("forall {}y in Input: 1", "x in Input, ".repeat(32)), "32 range variables"),
        ("PARAM n = 1 to 1e18".into(), "at most 10000 values"),
        ("PARAM n = 1 to 2 times 1.0000001".into(), "at most 10000 values"),
        ("TIME (Input[0] + Input[1] + Input[2] + Input[3])^8".into(), "more than 64 terms"),
        (" ".repeat(2 << 20), "too large"),
    ] {
        assert!(refusal(&text).contains(expected), "{expected}");
    }
}

#[test]
fn an_output_cannot_make_evaluation_endless_or_huge() {
    for (text, expected) in [
        ("|range(Output[9999] * 1e9)| > 0", "more than 20000000 items"),
        ("forall a in Output, b in Output: a + b >= 0", "more than 20000000 items"),
        ("|[Output for x in Output]| > 0", "words of memory"),
        ("forall a in Output, b in range(5): Output != [a, b]", "steps"),
        ("let m = matrix([[x] for x in Output]) in |m * transpose(m)| > 0", "words of memory"),
    ] {
        let error = holds_on(text, ints([]), ints(0..10_000)).expect_err(text);
        assert!(error.message().contains(expected) && error.blames_output, "{text}: {error}");
    }
}

#[test]
fn shared_expressions_are_not_computed_once_per_use() {
    let doubling = "let x = x + x in ".repeat(45);
    assert!(holds(&format!("forall x in range(3): {doubling} x % 2^45 == 0")).unwrap());
    assert!(spec(&format!("TIME let x = n in {doubling} log(x)")).costs()[0].terms[0].len() < 1000);
}
