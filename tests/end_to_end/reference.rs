//! A second subject, which a spec reads as `Reference`.

use std::fs;

use axprof_host::bundled;
use axprof_host::profile::{Check, Plugin, Verdict};
use axprof_host::value::{Record, Value};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::distributions::{list, many, normal, study, subject};
use crate::support::Folder;

const SAME: &str = "ACC Distribution over runs [ Output ] == Distribution over runs [ Reference ]";
const SAME_EACH: &str =
    "ACC Distribution over x in Output [ x ] == Distribution over x in Reference [ x ]";

fn against(plugin: Plugin, reference: Plugin, spec: &str) -> Check {
    let study = study(plugin, spec).unwrap().with_reference(reference).unwrap();
    study.run().unwrap().checks.remove(0)
}

#[test]
fn numbers_are_compared_with_those_of_the_reference() {
    let same = against(many(normal), many(normal), SAME_EACH);
    assert!(same.verdict == Verdict::Pass && same.statistics[0].margin.unwrap() < 0.02);
    let wide = against(many(|rng| 1.1 * normal(rng)), many(normal), SAME_EACH);
    assert!(wide.verdict == Verdict::Fail && wide.summary.contains("the two laws differ"));
    let with_nan = many(|rng| if rng.random_bool(0.01) { f64::NAN } else { normal(rng) });
    assert!(against(with_nan, many(normal), SAME_EACH).summary.contains("outside the numbers"));
}

#[test]
fn numbers_that_differ_only_by_rounding_are_one_value() {
    let tenths = |scale: fn(f64) -> f64| many(move |rng| scale(f64::from(rng.random_range(0..10))));
    let check = against(tenths(|k| k * 0.1), tenths(|k| k / 10.0), SAME_EACH);
    assert_eq!(check.verdict, Verdict::Pass, "{}", check.summary);
}

#[test]
fn other_values_are_compared_by_equality() {
    let record = |heads: f64, is_reversed: bool| {
        many(move |rng| {
            let side = Value::from(if rng.random_bool(heads) { "heads" } else { "tails" });
            let mut fields =
                [("side".into(), side), ("die".into(), rng.random_range(1..=6i64).into())];
            fields.rotate_left(is_reversed.into());
            Record::new(fields).unwrap()
        })
    };
    assert_eq!(against(record(0.5, false), record(0.5, true), SAME_EACH).verdict, Verdict::Pass);
    let biased = against(record(0.6, false), record(0.5, false), SAME_EACH);
    assert!(biased.verdict == Verdict::Fail && biased.summary.contains("\"side\""));

    let unique = || many(|rng: &mut ChaCha8Rng| list([rng.random::<u64>()]));
    let unrepeated = against(unique(), unique(), SAME_EACH);
    assert!(unrepeated.verdict == Verdict::Inconclusive && unrepeated.summary.contains("repeated"));
}

#[test]
fn the_reference_has_a_seed_of_its_own_in_any_claim() {
    let coin = || subject(|rng| rng.random::<bool>());
    let spec = "ACC Probability over runs [ Output == Reference ] == 0.5";
    assert_eq!(against(coin(), coin(), spec).verdict, Verdict::Pass);
}

fn with_coins(spec: &str) -> Folder {
    let folder = Folder::new();
    folder.write("old/coin.wasm", bundled::component("coin").unwrap()).write("s.axspec", spec);
    folder
}

#[test]
fn a_spec_names_its_reference_and_an_option_replaces_it() {
    let folder = with_coins(&format!("REFERENCE \"old/coin.wasm\"; {SAME}"));
    folder.run("run coin --spec s.axspec --budget 0").exits(0).says("Kolmogorov distance");

    let spec = "REFERENCE \"missing.wasm\"; PARAM n = 3; GENERATE linear(count = n);";
    folder.write("s.axspec", format!("{spec} {SAME}"));
    let command = "run shuffle --spec s.axspec --budget 0";
    folder.run(command).exits(2).says("there is no file `missing.wasm`");
    folder.run(&format!("{command} --reference shuffle")).exits(0);
    let failed = folder.run(&format!("{command} --reference faulty/shuffle-sattolo")).exits(1);
    let replay = failed.stdout.lines().find_map(|line| line.split_once("replay: axprof-host "));
    folder.run(replay.unwrap().1).exits(1).says("the two laws differ");
}

#[test]
fn equality_with_the_reference_is_a_differential_test() {
    let folder = with_coins("REFERENCE \"coin\"; ACC Output == Reference");
    folder.run("run coin --spec s.axspec --param bias=1 --budget 0").exits(0);
    folder.run("run coin --spec s.axspec").exits(1).says("Reference = ");
}

#[test]
fn a_reference_that_cannot_be_used_is_an_error_and_no_verdict() {
    let folder = with_coins(SAME);
    folder.run("run coin --spec s.axspec").exits(2).says("give --reference");
    folder.run("run coin --reference coin").exits(2).says("no claim reads `Reference`");
    folder.write("old/s.axspec", format!("REFERENCE \"../s.axspec\"; {SAME}"));
    folder.run("run coin --spec old/s.axspec").exits(2).says("in or below the spec's folder");
    folder.write("s.axspec", "REFERENCE \"coin\"; ACC Output == Reference[0]");
    folder.run("run coin --spec s.axspec").exits(2).says("Reference[0]");
    folder.write("s.axspec", "REFERENCE \"coin\"; TIME Reference");
    folder.run("run coin --spec s.axspec").exits(2).says("only an `ACC`");
    folder.write("s.axspec", "REFERENCE \"sampler\"; ACC Output == Reference; Output real");
    folder.run("run coin --spec s.axspec").exits(2).says("the reference sampler");
}

#[test]
fn shards_with_different_references_do_not_merge() {
    let folder = with_coins(&format!("PARAM n = 2, 3; GENERATE linear(count = n); {SAME}"));
    for (shard, reference) in [(1, "shuffle"), (2, "faulty/shuffle-naive")] {
        let options = format!("--reference {reference} --shard {shard}/2 --json {shard}.json");
        folder.run(&format!("run shuffle --spec s.axspec --budget 0 {options}"));
    }
    folder.run("merge 1.json 2.json").exits(2).says("reference");
}

#[test]
fn grading_uses_the_reference_and_hides_a_hidden_distribution() {
    let folder = Folder::new();
    let spec = "REFERENCE \"shuffle\"; PARAM n = 4; GENERATE linear(count = n); HIDE uniform;
        ACC same: sort(Output) == sort(Reference);
        ACC uniform: Distribution over runs [ Output ] == Permutations(Input)";
    folder.write("s.axspec", spec);
    for (student, plugin) in [("ann", "shuffle"), ("bob", "faulty/shuffle-sattolo")] {
        folder.write(&format!("class/{student}.wasm"), bundled::component(plugin).unwrap());
    }
    folder.run("grade class --spec s.axspec --out out --budget 0").exits(0);
    let results =
        |student: &str| fs::read_to_string(folder.path(&format!("out/{student}/results.json")));
    let score = |student| {
        serde_json::from_str::<serde_json::Value>(&results(student).unwrap()).unwrap()["score"]
            .as_f64()
    };
    assert_eq!([score("ann"), score("bob")], [Some(2.0), Some(1.0)]);
    let page = fs::read_to_string(folder.path("out/bob/report.html")).unwrap();
    for secret in ["Permutations", "Item against place", "cycle", "expected"] {
        assert!(!page.contains(secret) && !results("bob").unwrap().contains(secret), "{secret}");
    }
}

#[test]
fn a_function_of_a_script_may_be_the_reference() {
    let folder = Folder::new();
    let draws = "export const flat = () => Math.random();
                 export const flipped = () => 1 - Math.random();
                 export const squared = () => Math.random() ** 2;";
    folder.write("draws.mjs", draws).write("draws.axspec", SAME);
    folder.run("run draws.mjs:flipped --reference draws.mjs:flat").exits(0);
    folder.run("run draws.mjs:squared --reference draws.mjs:flat").exits(1).says("laws differ");
}
