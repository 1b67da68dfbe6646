use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::*;

/// One helper, `abs`, which shadows the built-in, counts its calls, and fails on 0.
#[derive(Default)]
struct Oracle(AtomicUsize);

impl Helpers for Oracle {
    fn call(&self, _: &str, arguments: &[Value]) -> Result<Value, String> {
        self.0.fetch_add(1, Relaxed);
        if arguments[0] == 0i64.into() { Err("zero\n".into()) } else { Ok(1i64.into()) }
    }
}

fn with_oracle(text: &str) -> Spec {
    let helpers = vec![HelperSignature { name: "abs".into(), arity: 1, returns: Type::Any }];
    spec_in(&Environment { helpers, ..open() }, text).unwrap()
}

/// The helper's calls for an input of 10 items, in 2 configurations of 3 runs each.
fn calls(text: &str) -> usize {
    let (spec, oracle) = (with_oracle(text), Oracle::default());
    let input = InputScope::new(&spec, &oracle, ints(1..=10));
    for k in ["1", "2"] {
        let params = params(&[("k", k)]);
        let config = ConfigScope::new(&input, &params);
        for output in 1..=3 {
            let run = config.run(ints([output; 10]));
            (0..spec.accuracy().len()).for_each(|claim| drop(run.observe(claim, 0, 0).unwrap()));
        }
    }
    oracle.0.into_inner()
}

#[test]
fn a_helper_runs_once_for_what_it_depends_on() {
    for (text, expected) in [
        ("Output[0] < abs(Input) * k; DEF f(x) = abs(x); Output[1] > f(Input)", 1),
        ("forall x in Output: x < abs(k)", 2),
        ("abs(Output) > 0; abs(Output) < 2", 6),
        ("forall x in Input: Probability over runs [Output[0] == abs(x) * k] > abs(x)", 10),
        ("Probability over x in Input [Output[0] > 0 && Output[1] == abs(x)] > 0", 10),
        ("forall a in Input, b in Input: Output[0] < abs(b) + a", 10),
        ("forall x in Output: abs(x) > 0", 6),
        ("k > 5 && abs(0)", 0),
        ("forall x in range(10): x == 0 || abs(x) > Output[0] - 9", 9),
    ] {
        assert_eq!(calls(text), expected, "{text}");
    }
}

#[test]
fn threads_share_one_call_and_one_list_of_bounds() {
    let spec = with_oracle("forall x in Input: Probability over runs [x in Output] > abs(x) / k");
    let (oracle, params) = (Oracle::default(), params(&[("k", "2")]));
    let input = InputScope::new(&spec, &oracle, ints(1..=1000));
    let config = ConfigScope::new(&input, &params);
    let bounds = || config.run(ints([1])).observe(0, 0, 0).unwrap().bounds;
    let [a, b] =
        std::thread::scope(|s| [s.spawn(bounds), s.spawn(bounds)].map(|t| t.join().unwrap()));
    assert!(Arc::ptr_eq(&a, &b));
    assert_eq!(oracle.0.load(Relaxed), 1000);
}

#[test]
fn a_helper_that_fails_or_breaks_its_declaration_is_named() {
    for (text, message) in [
        ("abs(0) > 0", "the helper `abs` failed: zero\\n"),
        ("abs text; abs(1) == \"a\"", "`abs(…)` is a number (1), but the spec declares `text`"),
    ] {
        let (spec, oracle, params) = (with_oracle(text), Oracle::default(), params(&[]));
        let input = InputScope::new(&spec, &oracle, ints([]));
        let error = ConfigScope::new(&input, &params).run(ints([])).observe(0, 0, 0).unwrap_err();
        assert_eq!((error.message(), error.blames_output), (message, false));
    }
}

/// Scanning would take 10^11 steps, far past the limit.
#[test]
fn count_and_in_do_not_scan() {
    let text = "forall x in uniques(Input): count(x, Input) == 1 && x in Output";
    assert!(holds_on(text, ints(0..300_000), ints(0..300_000)).unwrap());
}
