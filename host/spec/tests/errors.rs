use super::*;

#[test]
fn a_fault_is_named_with_its_mend() {
    for (text, expected) in [
        ("PARAM epsilon = 1; ACC Output < epsilno", "did you mean `epsilon`?"),
        ("ACC Output < n", "--param n="),
        ("ACC output < 1", "did you mean `Output`?"),
        ("n real; TIME n", "`n` has no value"),
        ("ACC sqr(Output) < 1", "did you mean `sqrt`?"),
        ("oracle real; ACC oracle(Input) < 1", "`USE`"),
        ("Output lsit of real", "did you mean `list`?"),
        ("PARM k = 1", "did you mean `PARAM`?"),
        ("ACC Probabilty over runs [Output] > 0", "did you mean `Probability`?"),
        ("Output record { total: real }; ACC Output.totl > 0", "did you mean `total`?"),
        ("TIME 1\nSPACE 1", "end the statement before"),
        ("ACC Output = 1", "`==`"),
        ("ACC 0 < Output < 1", "do not chain"),
        ("ACC Output > 0 and Output < 1", "`&&`"),
        ("PARAM n = 5 to 1", "empty"),
        ("PARAM n = 10,000", "thousands"),
        ("PARAM metric = l1", "needs quotes"),
        ("PARAM n = 1; PARAM n = 2", "already has values"),
        ("USE \"a.wasm", "no closing quote"),
        ("PARAM n = 1; TIME n²", "`n^2`"),
        ("Output list of text; ACC Output < 1", "this is `list of text`"),
        ("Output list of text; ACC 1 in Output", "never equals"),
        ("Output real; ACC forall x in Output: x", "cannot range over"),
        ("ACC abs(1, 2)", "takes 1 argument, not 2"),
        ("DEF f(x) = g(x); DEF g(x) = f(x)", "in terms of itself"),
        ("DEF f(x) = y; ACC forall y in Input: f(y)", "unknown name `y`"),
        ("GENERATE linear(count = |Input|)", "cannot use `Input`"),
        ("ACC forall x in Output: Probability over runs [x] > 0", "Probability over x in"),
        ("ACC 2 * Probability over runs [Output] > 0", "cannot stand here"),
        ("ACC Probability over runs [Output]", "cannot stand here"),
        ("ACC Probability over runs [Probability over runs [Output] > 0] > 0", "cannot stand here"),
        ("ACC Expectation over runs [Output] > Expectation over runs [1]", "another statistic"),
        ("ACC forall a in Input: !forall b in Input: Probability over runs [a] > b", "join their"),
    ] {
        let refusal = refusal(text);
        assert!(refusal.contains(expected) && refusal.contains("test.axspec:"), "{refusal}");
    }
}

#[test]
fn an_error_points_at_its_line_and_column() {
    assert!(refusal("Output real;\r\nACC Output < bound;").contains("test.axspec:2:14"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let from_source = refusal("ACC \u{1b}[2J \u{9b} # \u{202e}\u{7}");
    let from_guest = spec("PARAM n = 1").params()[0].location.error("\u{1b}[2J", Some("\r".into()));
    for text in [from_source, from_guest.to_string()] {
        assert!(!text.contains(['\u{1b}', '\u{9b}', '\u{202e}', '\u{7}', '\r']), "{text:?}");
    }
}

#[test]
fn near_names_are_near() {
    assert_eq!(nearest("hyperlog", ["bloom", "hyperloglog"]), Some("hyperloglog"));
    assert_eq!(nearest("K", ["n", "k"]), Some("k"));
    assert_eq!(nearest("m", ["n", "k"]), None);
}

#[test]
fn a_failure_blames_the_output_only_if_it_read_the_output() {
    let nan = || list([f64::NAN; 10]);
    for (text, blames_output, message) in [
        ("Output[10] > 0", true, "out of range"),
        ("Output[0] > 0", true, "NaN"),
        ("!(Output[0] == 0)", true, "NaN"),
        ("Output == range(10)", true, "NaN"),
        ("max(Output) > 0", true, "NaN"),
        ("forall x in Output: x != 0", true, "NaN"),
        ("Probability over x in Output [x] > 0", true, "NaN"),
        ("Expectation over runs [Output[0]] > 0", true, "NaN"),
        ("Expectation over x in Output [x] > 0", true, "NaN"),
        ("|Output| > Input[5]", false, "out of range"),
        ("|Output| > sqrt(-1)", false, "NaN"),
        ("Probability over runs [|Output| > 0] > 0 / 0", false, "NaN"),
        ("|Output| > absent", false, "`absent` has no value"),
    ] {
        let error = observe(text, ints([1]), nan()).expect_err(text);
        assert_eq!(error.blames_output, blames_output, "{text}");
        assert!(error.message().contains(message), "{text}: {error}");
        assert!(error.into_spec_error().to_string().contains("test.axspec:1:"));
    }
}
