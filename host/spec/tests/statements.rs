use super::*;

fn shown(values: &[Scalar]) -> String {
    values.iter().map(Scalar::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_specs_of_the_paper_and_its_slides_check() {
    let declarations = "L1HashEqProb real; excluded list of real; eta real; oracle list of real; \
        PSNR real; p_ab real; abs real; math.log real; k real;";
    let (reals, vectors) = ("list of real", "list of (list of real)");
    for (input, output, claim) in [
        (
            vectors,
            vectors,
            "TIME k*l*datasize; SPACE l*datasize; ACC forall di in indices(Input), qi in indices(Input) : Probability over runs [ [qi, di] in Output ] == L1HashEqProb(Input[di], Input[qi], 10, k, l)",
        ),
        (reals, reals, "ACC Probability over i in excluded(Config,Input) [ i in Output ] < p"),
        (
            reals,
            "map from real to real",
            "ACC Probability over i in uniques(Input) [ (count(i,Input) - Output[i]) > epsilon*|Input| ] < 1 - delta",
        ),
        (
            reals,
            "real",
            "ACC Probability over inputs [ abs(datasize-Output) < (datasize*1.04)/sqrt(2ˆk) ] >= 0.65",
        ),
        (
            reals,
            reals,
            "ACC forall i in Input : Probability over runs [ i in Output ] == min(ressize/datasize,1)",
        ),
        (
            "list of matrix",
            "real",
            "ACC Probability over runs [Output < (eta(delta)/samplingFactor)*(frobenius(Input[0])*frobenius(Input[1]))] > delta",
        ),
        (reals, reals, "ACC Probability over runs [ Output == oracle(Config,Input) ] > r"),
        ("matrix", "matrix", "ACC Expectation over runs [ PSNR(Input, Output) ] >= -10*log10(1-r)"),
        (
            "list of (vector of real)",
            "list of (pair of (vector of real))",
            "forall a in Input, b in Input : Probability over runs [ [a, b] in Output ] == 1 - (1 - (p_ab(a, b)) ^ k) ^ l",
        ),
        (reals, "real", "Probability over inputs [Output > 25] == 0.1"),
        (reals, reals, "Probability over i in Input [Output[i] > 25] == 0.1"),
        (reals, reals, "Expectation over i in Input [Output[i]] == 100"),
        (reals, reals, "forall i in Input: Probability over runs [Output [i] > 25] == 0.1"),
        (reals, reals, "TIME n*math.log(n, 2); ACC len(Output) != size(Input) && Output .== 3"),
    ] {
        let spec = spec(&format!("Input {input}; Output {output}; {declarations} {claim}"));
        assert_eq!(spec.accuracy().len(), 1, "{claim}");
        assert_eq!(spec.output_type(), &parse_type(output).unwrap());
    }
}

#[test]
fn a_claim_keeps_its_label_text_and_parameters() {
    let spec = spec(
        "PARAM unused = 1; DEF bound = 1 / k;\n\
         ACC unbiased: (Expectation over inputs [ Output / n ] # why\n\t<= bound);\nTIME query: k",
    );
    let claim = &spec.accuracy()[0];
    assert_eq!(claim.label.as_deref(), Some("unbiased"));
    assert_eq!(claim.text, "(Expectation over inputs [ Output / n ] <= bound)");
    assert_eq!(claim.parameters, ["n", "k"]);
    assert_eq!(spec.costs()[0].label.as_deref(), Some("query"));
    assert_eq!(spec.input_type(), &Type::Any);
}

#[test]
fn ranges_of_values_do_not_drift() {
    for (text, expected) in [
        ("0.2 to 0.8 step 0.2", "0.2 0.4 0.6 0.8"),
        ("-0.3 to 0.1 step 0.1", "-0.3 -0.2 -0.1 0 0.1"),
        ("100 to 100000 times 10", "100 1000 10000 100000"),
        ("0.1 to 0.001 times 0.1", "0.1 0.01 0.001"),
        ("1, 5 to 7, 2^8, 5, 1e3", "1 5 6 7 256 1000"),
        ("9 to 2 step -3", "9 6 3"),
        ("9007199254740993 to 9007199254740994", "9007199254740993 9007199254740994"),
        ("\"a,b\", true", "a,b true"),
    ] {
        assert_eq!(shown(&spec(&format!("PARAM x = {text}")).params()[0].values), expected);
        assert_eq!(shown(&parse_values(text).unwrap()), expected);
    }
    assert_eq!(parse_values("1e3,0.5 to 1 step 0.5").unwrap()[2], Scalar::Int(1));
}

#[test]
fn bare_words_are_text_on_the_command_line() {
    let values = parse_values("l1, data/a-b.txt,3d,e1").unwrap();
    assert_eq!(values, ["l1", "data/a-b.txt", "3d", "e1"].map(|text| Scalar::Text(text.into())));
    for bad in ["", "1,,2", "5 to 1", "1,000", "1 to", "1 to 5 step 0", "1e999"] {
        assert!(parse_values(bad).is_err(), "{bad}");
    }
}

#[test]
fn sweeps_name_their_purposes() {
    let spec = spec("PARAM n = 1; PARAM n = 2, 3 for SPACE, TIME;");
    assert_eq!(spec.params()[0].purposes.len(), 3);
    assert_eq!(spec.params()[1].purposes, [Purpose::Time, Purpose::Space]);
}

#[test]
fn generator_arguments_are_computed_from_parameters() {
    let text = "USE “oracle.wasm”; DEF half(x) = x / 2; GENERATE g(half(k), count = n, order = \"sorted\")";
    let mut parsed = parse("a", text.as_bytes()).unwrap();
    assert_eq!(parsed.uses()[0].0, "oracle.wasm");
    let spec = parsed.clone().check(&open()).unwrap();
    let call = spec.generator().unwrap();
    let arguments = call.arguments(&params(&[("k", "8"), ("n", "5")])).unwrap();
    assert_eq!(arguments[..2], [(None, Scalar::Int(4)), (Some("count".into()), Scalar::Int(5))]);
    assert!(call.passes("n") && !call.passes("count"));
    assert_eq!(call.parameters, ["k", "n"]);
    assert!(call.arguments(&params(&[])).unwrap_err().to_string().contains("`k` has no value"));

    parsed.replace_generator("zipf(count = m)").unwrap();
    assert!(
        parsed.check(&Environment::default()).unwrap_err().to_string().contains("--generate:1:14")
    );
}

#[test]
fn every_encoding_gives_the_same_claim() {
    let text = "# café\r\nACC\u{a0}Output ≥ −1e-3 × 2";
    let utf16 = |mark: &str, to: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(to).collect::<Vec<_>>()
    };
    for bytes in [
        text.into(),
        format!("\u{feff}{text}").into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        b"# caf\xe9\rACC\xa0Output >= \x961e-3 * 2".to_vec(),
    ] {
        let spec = parse("a", &bytes).unwrap().check(&open()).unwrap();
        assert!(spec.text().starts_with("# café\nACC"));
        assert!(holds_on(spec.text(), ints([]), (-0.002).into()).unwrap());
        assert!(!holds_on(spec.text(), ints([]), (-0.0021).into()).unwrap());
    }
}

#[test]
fn cost_formulas_are_multiplied_out() {
    for (formula, terms) in [
        ("3*k*(n + log(n)) + 5", "k * n, k * log(n), 1"),
        ("(n + 1)^2", "n^2, n, 1"),
        ("n * (n - 1) / 2", "n^2, n"),
        ("max(n, 2^k) * sqrt(2)", "n, 2^k"),
        ("width(k) * log(1 / k)", "log(1 / k) / k"),
        ("n / (k + 1) + n^1.5 + n*k + k*n", "n / (k + 1), n^1.5, n * k"),
        ("log(|Input|)^2", "log(|Input|)^2"),
        ("7", "1"),
    ] {
        let spec = spec(&format!("DEF width(e) = 2 / e; TIME {formula}"));
        assert_eq!(spec.costs()[0].terms.join(", "), terms);
        assert_eq!(spec.costs()[0].reads_input, formula.contains("Input"));
    }
    let terms = |text| with_run(text, ints([4, 5]), 9i64.into(), |run| run.terms(0));
    assert_eq!(
        terms("SPACE 5 * n / k^2 + |Input| * Output + 2").unwrap(),
        [100.0 / 9.0, 18.0, 1.0]
    );
    assert!(terms("TIME log(k - 3)").unwrap_err().message().contains("not finite"));
}

#[test]
fn the_manual_has_a_working_example_and_every_function() {
    let manual = include_str!("../../../docs/reference/spec-language.md");
    let example = spec_in(&Environment::default(), manual.split("```").nth(1).unwrap()).unwrap();
    assert_eq!((example.accuracy().len(), example.costs().len()), (2, 2));
    for name in functions::Builtin::all().map(|builtin| builtin.name) {
        assert!(
            manual.contains(&format!("`{name}`")) || manual.contains(&format!("`{name}(")),
            "{name}"
        );
    }
}

#[test]
fn a_rubric_gives_points_hidden_claims_and_budgets() {
    let claims = r#"ACC right: Output > 0; TIME "is fast": 1; SPACE small: 1;"#;
    let rubric =
        r#"POINTS right = 6, "is fast" = 2.5; HIDE right; BUDGET fuel = 1e9, memory = 2^26"#;
    let spec = spec(&format!("{claims} {rubric}"));
    let rubric = spec.rubric();
    assert_eq!(["right", "is fast", "small"].map(|label| rubric.points(label)), [6.0, 2.5, 1.0]);
    assert_eq!((rubric.hides("right"), rubric.hides("small")), (true, false));
    assert_eq!((rubric.fuel, rubric.memory_bytes), (Some(1_000_000_000), Some(64 << 20)));
    assert!(refusal(&format!("{claims} HIDE rihgt")).contains("did you mean `right`"));
    assert!(refusal(&format!("{claims} POINTS right = -1")).contains("points from 0"));
    assert!(refusal(&format!("{claims} BUDGET time = 5")).contains("`fuel` or `memory`"));
}
