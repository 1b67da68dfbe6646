//! Claims about distributions, on the bundled samplers and on functions whose law is known.

use axprof_host::profile::{Check, Error, Options, Plugin, Source, Study, Verdict};
use axprof_host::value::{List, Value};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::manual::matches;
use crate::support::{Folder, in_repository, run};

pub fn subject<T: Into<Value>>(
    draw: impl Fn(&mut ChaCha8Rng) -> T + Send + Sync + 'static,
) -> Plugin {
    Plugin::simulated(0, move |_, _, seed| draw(&mut ChaCha8Rng::seed_from_u64(seed)).into())
}

pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Value {
    items.into_iter().map(Into::into).collect::<List>().into()
}

/// A subject that makes 500 draws in a run.
pub fn many<T: Into<Value>>(draw: impl Fn(&mut ChaCha8Rng) -> T + Send + Sync + 'static) -> Plugin {
    subject(move |rng| list((0..500).map(|_| draw(rng))))
}

pub fn normal(rng: &mut ChaCha8Rng) -> f64 {
    rng.sample(StandardNormal)
}

pub fn study(plugin: Plugin, spec: &str) -> Result<Study, Error> {
    let mut options = Options::default();
    options.budget = 0.01;
    Study::new(&options.sandbox()?, plugin, Some(Source::from_bytes("spec", spec)), options)
}

fn check(plugin: Plugin, spec: &str) -> Check {
    study(plugin, spec).unwrap().run().unwrap().checks.remove(0)
}

#[track_caller]
fn passes(plugin: Plugin, spec: &str) -> Check {
    let check = check(plugin, spec);
    assert_eq!(check.verdict, Verdict::Pass, "{spec}: {}", check.summary);
    check
}

/// Asserts that the check fails, with this `part` of the claim broken and these `words`.
#[track_caller]
fn breaks(plugin: Plugin, spec: &str, part: &str, words: &str) -> Check {
    let check = check(plugin, spec);
    assert_eq!(check.distribution.as_ref().unwrap().broken, [part], "{spec}: {}", check.summary);
    assert!(check.verdict == Verdict::Fail && check.summary.contains(words), "{}", check.summary);
    check
}

fn each(law: &str) -> String {
    format!("ACC Distribution over x in Output [ x ] == {law}")
}

fn once(law: &str) -> String {
    format!("ACC Distribution over runs [ Output ] == {law}")
}

#[test]
fn a_pass_rules_out_no_less_than_the_true_distance() {
    // The true distance is 0.004, which so few draws cannot show.
    let shifted = passes(subject(|rng| normal(rng) + 0.01), &once("Normal(0, 1)"));
    assert!((0.004..0.1).contains(&shifted.statistics[0].margin.unwrap()));
    let exact = passes(many(normal), &each("Normal(0, 1)"));
    assert!(exact.statistics[0].margin.unwrap() < 0.01);
    assert!(exact.statistics[0].rules_out.starts_with("a Kolmogorov distance of 0.00"));
}

#[test]
fn a_failure_says_where() {
    let truncated = |rng: &mut ChaCha8Rng| loop {
        if let x @ ..3.0 = normal(rng) {
            break x;
        }
    };
    let failed = breaks(many(truncated), &each("Normal(0, 1)"), "law", "there were 0 draws where");
    assert!(failed.summary.contains("above 3."), "{}", failed.summary);
    let loaded = |rng: &mut ChaCha8Rng| rng.random_range(1..=7i64).min(6);
    breaks(subject(loaded), &once("Integers(1, 6)"), "law", "at 6 there were");
}

#[test]
fn an_impossible_value_fails_in_the_run_that_has_it() {
    let cases: [(Value, &str); 9] = [
        (7i64.into(), "Integers(1, 6)"),
        (2.5.into(), "Poisson(3)"),
        (0i64.into(), "Geometric(0.5)"),
        ((-1e-9).into(), "Exponential(1)"),
        (f64::NAN.into(), "Normal(0, 1)"),
        (f64::INFINITY.into(), "Normal(0, 1)"),
        (1i64.into(), "Pmf(k: abs(k - 1) / 2, 0, 2)"),
        ("b".into(), r#"Weighted(["a", "b"], [1, 0])"#),
        (list([1i64, 1, 3]), "Permutations([1, 2, 3])"),
    ];
    for (value, law) in cases {
        let shown = format!("a draw was {value}");
        let failed = breaks(subject(move |_| value.clone()), &once(law), "support", &shown);
        assert_eq!((failed.runs, failed.failed_run.unwrap().run), (1, 0));
    }
}

#[test]
fn floats_of_32_bits_are_no_fault() {
    let single = |x: f64| f64::from(x as f32);
    passes(many(move |rng| single(1e6 + normal(rng))), &each("Normal(1e6, 1)"));
    // The nearest such float is above 0.1.
    passes(many(move |rng| single(rng.random_range(0.09999..0.1))), &each("Uniform(0.09999, 0.1)"));
    let count = move |rng: &mut ChaCha8Rng| single((1e12 + 1e6 * normal(rng)).round());
    passes(many(count), &each("Poisson(1e12)"));
    let constant = check(subject(|_| 1e9), &once("Normal(1e9, 1)"));
    assert_eq!(constant.verdict, Verdict::Inconclusive);
    assert!(constant.notes.iter().any(|note| note.contains("floats are coarse")));
}

#[test]
fn whole_numbers_are_exact_to_64_bits() {
    let law = each("Integers(18446744073709551610, 18446744073709551615)");
    passes(many(|rng| u64::MAX - rng.random_range(0..6)), &law);
    breaks(many(|rng| u64::MAX - rng.random_range(0..5)), &law, "law", "at 18446744073709551610");
    passes(many(|rng| rng.random::<u64>()), &each("Integers(0, 18446744073709551615)"));
}

#[test]
fn scaling_a_word_without_rejection_shows_in_the_remainders() {
    let law = each("Integers(0, 3 * 2^30 - 1)");
    let scaled = |rng: &mut ChaCha8Rng| (u64::from(rng.random::<u32>()) * (3 << 30)) >> 32;
    breaks(many(scaled), &law, "law", "when divided by");
    passes(many(|rng| rng.random_range(0..3u64 << 30)), &law);
}

#[test]
fn a_failure_names_the_part_of_the_claim_that_broke() {
    let law = each("Normal(0, 1)");
    let twice = subject(|rng| list((0..250).flat_map(|_| [normal(rng); 2])));
    breaks(twice, &law, "independence", "was followed by");
    let cold = subject(|rng| list((0..500).map(|at| if at == 0 { 0.0 } else { normal(rng) })));
    breaks(cold, &law, "first_draw", "the first draw of a run");
    breaks(many(|rng| 1.2 * normal(rng)), &law, "law", "another law");
    let unseeded = check(many_with_one_seed(), &law);
    assert!(unseeded.verdict == Verdict::Fail && unseeded.notes[0].contains("ignore its seed"));
}

fn many_with_one_seed() -> Plugin {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let draws = list((0..500).map(|_| normal(&mut rng)));
    subject(move |_| draws.clone())
}

#[test]
fn formulas_conditions_and_definitions_make_laws() {
    let larger = || many(|rng| rng.random::<f64>().max(rng.random()));
    passes(larger(), &each("Cdf(t: t^2)"));
    breaks(larger(), &each("Cdf(t: t^2.2)"), "law", "there were");
    let dice = || many(|rng| rng.random_range(1..=6i64) + rng.random_range(1..=6i64));
    passes(dice(), &format!("DEF p(k) = (6 - abs(k - 7)) / 36; {}", each("Pmf(k: p(k), 2, 12)")));
    passes(dice(), "ACC Bernoulli(1 / 6) == Distribution over x in Output [ x == 7 ]");
    let waiting = || subject(|rng| -rng.random::<f64>().ln());
    let spec =
        "ACC let s = 1 in Distribution over runs [ Output - s given Output > s ] == Exponential(1)";
    passes(waiting(), spec);
    breaks(waiting(), &spec.replace("given Output > s", ""), "support", "a draw was -");
}

/// A subject that shuffles `items`, and then does `spoil` to them.
fn shuffler(items: Vec<i64>, spoil: fn(&mut Vec<i64>, &mut ChaCha8Rng)) -> Plugin {
    subject(move |rng| {
        let mut items = items.clone();
        items.shuffle(rng);
        spoil(&mut items, rng);
        list(items)
    })
}

#[test]
fn permutations_are_tested_at_any_size() {
    for n in [0, 1, 2, 5, 8, 64, 65, 3000] {
        passes(shuffler((0..n).collect(), |_, _| {}), &once(&format!("Permutations(range({n}))")));
    }
    passes(shuffler(vec![1, 1, 2, 2, 2, 3], |_, _| {}), &once("Permutations([1, 1, 2, 2, 2, 3])"));

    let even = |items: &mut Vec<i64>, _: &mut ChaCha8Rng| {
        let pairs = (0..items.len()).flat_map(|late| (0..late).map(move |early| (early, late)));
        if pairs.filter(|&(early, late)| items[early] > items[late]).count() % 2 == 1 {
            items.swap(0, 1);
        }
    };
    breaks(shuffler((0..30).collect(), even), &once("Permutations(range(30))"), "law", "of swaps");
    let keeps_last = |items: &mut Vec<i64>, _: &mut ChaCha8Rng| {
        items.retain(|&item| item != 2999);
        items.push(2999);
    };
    let long = shuffler((0..3000).collect(), keeps_last);
    breaks(long, &once("Permutations(range(3000))"), "law", "with item 2999 at place 2999");
}

#[test]
fn subsets_are_tested_at_any_size() {
    let subsets =
        |n: i64, k: usize| subject(move |rng| list(rand::seq::index::sample(rng, n as usize, k)));
    for (n, k) in [(0, 0), (4, 0), (4, 4), (2, 1), (6, 3), (300, 299), (100, 10), (100_000, 50)] {
        passes(subsets(n, k), &once(&format!("Subsets(range({n}), {k})")));
    }
    let law = once("Subsets(range(100), 10)");
    breaks(subsets(99, 10), &law, "law", "99");
    // Each item is chosen as often as it should be, but never beside another.
    let systematic = subject(|rng| list((rng.random_range(0..10i64)..100).step_by(10)));
    breaks(systematic, &law, "law", "there were");
    passes(
        shuffler(vec![1, 1, 1, 2], |items, _| items.truncate(2)),
        &once("Subsets([1, 1, 1, 2], 2)"),
    );
}

#[test]
fn weighted_items_are_tested_at_any_size() {
    let letters = || many(|rng| *["a", "a", "a", "b"].choose(rng).unwrap());
    passes(letters(), &each(r#"Weighted(["a", "b", "a"], [1, 1, 2])"#));
    breaks(letters(), &each(r#"Weighted(["a", "b"], [2, 1])"#), "law", "draws of \"");
    let larger = || many(|rng| rng.random_range(0..100_000i64).max(rng.random_range(0..100_000)));
    passes(larger(), &each("Weighted(range(100000), 2 * range(100000) + 1)"));
    breaks(larger(), &each("Weighted(range(100000), range(100000) + 10000)"), "law", "there were");
}

#[test]
fn two_samples_from_one_subject_come_from_runs_of_their_own() {
    let spec = "ACC Distribution over runs [ Output ] == Distribution over runs [ -Output ]";
    passes(subject(normal), spec);
    breaks(subject(|rng| normal(rng) + 0.3), spec, "law", "on the left and");
    // Taken from one run, the two sides would agree far too well to rule out anything.
    let same = passes(subject(normal), &spec.replace('-', ""));
    assert!(same.statistics[0].estimate.unwrap() > 0.001);
}

#[test]
fn a_claim_over_inputs_has_a_new_input_in_each_run() {
    let first = Plugin::simulated(0, |input, _, _| match input {
        Value::List(items) => items.at(0),
        other => other.clone(),
    });
    let spec = "GENERATE distinct_integers(count = 1, min = 1, max = 6);
        ACC Distribution over inputs [ Output ] == Integers(1, 6)";
    passes(first.clone(), spec);
    breaks(first, &spec.replace("inputs", "runs"), "law", "another law");
}

#[test]
fn a_run_with_no_draws_is_no_evidence() {
    let empty = check(subject(|_| list::<i64>([])), &each("Normal(0, 1)"));
    assert!(empty.verdict == Verdict::Inconclusive && empty.summary.contains("too few draws"));
}

#[test]
fn a_wrong_claim_is_an_error_that_names_its_cause() {
    let cases = [
        (once("Normal(0)"), "write `Normal(mean, deviation)`"),
        (once("Normall(0, 1)"), "did you mean `Normal`"),
        (once("Normal(0, 0)"), "`deviation` of `Normal` is 0"),
        (once("Beta(1e9, 1e9)"), "computed accurately"),
        (once("Normal(Output, 1)"), "cannot read an output"),
        (once("Integers(3, 1)"), "above `high`"),
        (once("Cdf(0.5)"), "write `Cdf(t: EXPR)`"),
        (once("Cdf(t: min(t, 0.75))"), "rises only to 0.75"),
        (once("Pmf(k: 0.25, 1, 3)"), "sum to 0.75"),
        (once("Weighted([1, 2], [1])"), "2 items and 1 weights"),
        (once("Weighted([1, 2], [1, -1])"), "not negative"),
        (once("Subsets([1, 2], 3)"), "`k` is 3"),
        (once("3"), "name a law"),
        (once("Distribution over x in [1, 2] [ x ]"), "not random"),
        (once("Normal(0, 1) && Output > 0"), "a claim by itself"),
        (once("Normal(0, 1)").replace("==", "!="), "a claim by itself"),
        (format!("Output list of real; {}", once("Normal(0, 1)")), "for many draws in a run"),
    ];
    for (spec, words) in cases {
        let error = study(subject(normal), &spec).and_then(|study| study.plan()).unwrap_err();
        assert!(error.to_string().contains(words), "{spec}: {error}");
    }
}

#[test]
fn the_new_words_are_not_reserved() {
    let spec =
        "PARAM Distribution = 1; PARAM REFERENCE = 2; PARAM Reference = 3; DEF Normal(x) = x;
        ACC Normal(Output) == Distribution + REFERENCE + Reference";
    passes(subject(|_| 6i64), spec);
}

#[test]
fn reports_do_not_depend_on_jobs_or_shards() {
    let folder = Folder::new();
    for plugin in ["shuffle --claim ACC", "faulty/sampler-wide --param rate=3,30"] {
        let command = format!("run {plugin} --budget 0.02");
        let report = |arguments: &str| {
            let mut report = folder.run(&format!("{arguments} --json -")).json();
            report["timing"].take();
            report
        };
        for shard in 1..=2 {
            folder.run(&format!("{command} --shard {shard}/2 --json {shard}.json"));
        }
        let whole = report(&format!("{command} --jobs 1"));
        assert_eq!(whole["checks"][0]["statistics"][0]["measure"], "distribution");
        assert!(whole == report(&format!("{command} --jobs 3")), "{plugin}");
        assert!(whole == report("merge 1.json 2.json"), "{plugin}");
    }
}

#[test]
fn the_effect_and_the_most_runs_keep_their_meaning() {
    let check = |options: &str, code| {
        let command =
            format!("run sampler --claim normal --param rolls=0 --param counts=0 {options}");
        run(&format!("{command} --json -")).exits(code).json()["checks"][0].take()
    };
    let margin = check("--effect 0.01", 0)["statistics"][0]["margin"].as_f64().unwrap();
    assert!((0.004..=0.005).contains(&margin), "{margin}");
    assert_eq!(check("--max-runs 20 --budget 1", 0)["runs"], 20);
    assert_eq!(check("--max-runs 20 --budget 1 --param normals=1", 3)["runs"], 20);
    assert_eq!(check("--budget 0", 0)["runs"], 16);
}

#[test]
fn the_page_shows_the_draws() {
    let page =
        |plugin: &str| run(&format!("run {plugin} --claim 1 --budget 0.05 --html -")).exits(1);
    page("faulty/sampler-clipped").says("Histogram").says("Q-Q plot");
    page("faulty/shuffle-sattolo --param n=5")
        .says("Item against place")
        .says("item 0, place 0: 0 against");
}

#[test]
fn the_examples_of_the_manual_work() {
    let page = std::fs::read_to_string(in_repository("docs/check/distributions.md")).unwrap();
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    let folder = Folder::new();
    folder.write("old.wasm", axprof_host::bundled::component("coin").unwrap());
    for spec in blocks.iter().filter(|block| block.starts_with("\nACC")) {
        folder.write("s.axspec", spec).run("check s.axspec").exits(0);
    }
    let session = blocks.iter().find_map(|it| it.strip_prefix("console\n$ axprof-host ")).unwrap();
    let (command, shown) = session.split_once('\n').unwrap();
    let printed = run(command).exits(1).stdout;
    for line in shown.lines() {
        assert!(printed.lines().any(|it| matches(it, line)), "no {line:?} in\n{printed}");
    }
}
