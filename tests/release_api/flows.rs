//! The library's main flows, called as a user of the release calls them.

use std::fs;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use axprof_host::compare::{Comparison, Tolerance};
use axprof_host::input::{self, Format, ReadOptions};
use axprof_host::profile::{Control, GivenInput, Piece, Plugin, RunId, Source};
use axprof_host::report::journal::Journal;
use axprof_host::report::{csv, html, json, junit, markdown, saved, terminal};
use axprof_host::value::{Scalar, Type, Value};
use axprof_host::{Error, Options, Report, Study, Verdict};
use tempfile::TempDir;

/// Options for the two accuracy claims of `coin`, with 10 coins and with 100.
fn tosses(bias: f64) -> Options {
    let mut options = Options::default();
    options.params.insert("coins".into(), vec![Scalar::Int(10), Scalar::Int(100)]);
    options.params.insert("bias".into(), vec![Scalar::number(bias)]);
    options.claims = vec!["ACC".into()];
    options
}

fn coin(options: Options) -> Study {
    Study::open("coin", None, options).unwrap()
}

fn run(options: Options) -> Report {
    coin(options).run().unwrap()
}

#[test]
fn a_plan_lists_the_claims_and_their_configurations() {
    let plan = Study::of_spec("coin", tosses(0.5)).unwrap().plan().unwrap();
    let claims = plan.claims.iter().map(|it| (it.label.as_deref(), it.configurations));
    assert_eq!(Vec::from_iter(claims), [(Some("fair"), 2), (Some("majority"), 2)]);
    assert!(terminal::plan(&plan).contains("majority"));
}

#[test]
fn a_fair_coin_passes_and_a_biased_one_fails() {
    assert_eq!([0.5, 0.9].map(|bias| run(tosses(bias)).verdict), [Verdict::Pass, Verdict::Fail]);
}

#[test]
fn verdicts_are_ordered_from_best_to_worst() {
    assert!([Verdict::Pass, Verdict::Inconclusive, Verdict::Fail].is_sorted());
}

#[test]
fn an_unknown_plugin_is_a_usage_error() {
    let opened = Study::open("no-such-plugin", None, Options::default());
    assert!(matches!(opened, Err(Error::Usage(message)) if message.contains("no-such-plugin")));
}

#[test]
fn a_coin_that_always_lands_heads_gives_the_number_of_coins() {
    let mut options = tosses(1.0);
    options.params.insert("coins".into(), vec![Scalar::Int(37)]);
    let execution = coin(options).exec(RunId { input: 0, run: 3 }).unwrap();
    assert_eq!(execution.run.output, Value::from(37.0));
    assert!(execution.run.usage.total.fuel > 37);
    assert!(terminal::execution(&execution).contains("37"));
}

#[test]
fn a_native_function_is_checked_on_an_input_that_was_read() {
    let mut read = ReadOptions::default();
    read.format = Some(Format::Lines);
    let declared = Type::List(Box::new(Type::Real));
    let loaded = input::read_from("three lines", &b"4\n5\n6\n"[..], &declared, &read).unwrap();
    let mut options = Options::default();
    options.input = Some(GivenInput::Value(loaded.value));

    let plugin = Plugin::native("size", |input, _, _| input.size().unwrap().into());
    let spec = "Input list of real; Output real; ACC Output == 3; ACC Output == 4;";
    let spec = Source::from_bytes("size.axspec", spec);
    let study = Study::new(&options.sandbox().unwrap(), plugin, Some(spec), options).unwrap();
    let verdicts = study.run().unwrap().checks.into_iter().map(|check| check.verdict);
    assert_eq!(Vec::from_iter(verdicts), [Verdict::Pass, Verdict::Fail]);
}

#[test]
fn a_report_renders_in_every_format_and_its_json_reads_back() {
    let report = run(tosses(0.9));
    let rendered = [csv::render, html::render, junit::render].map(|it| it(&report).unwrap());
    for text in
        [markdown::render(&report), terminal::summary(&report, true)].iter().chain(&rendered)
    {
        assert!(text.contains("majority"), "{text}");
    }
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("report.json");
    fs::write(&path, json::render(&report).unwrap()).unwrap();
    assert_eq!(saved::read_run(&path).unwrap(), report);
}

#[test]
fn a_claim_that_stops_holding_is_a_regression() {
    let passing =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/release-1/sampled_mean.json");
    let old = saved::read_run(&passing).unwrap();
    let (mut new, mut tolerance) = (old.clone(), Tolerance::default());
    tolerance.fail_over = Some(5.0);
    assert_eq!(Comparison::of(&old, &new, tolerance).unwrap().regressions(), 0);

    new.checks[0].verdict = Verdict::Fail;
    let comparison = Comparison::of(&old, &new, tolerance).unwrap();
    assert_eq!(comparison.regressions(), 1);
    for text in [markdown::comparison(&comparison), terminal::comparison(&comparison, false)] {
        assert!(text.contains("close"), "{text}");
    }
}

#[test]
fn merged_shards_have_the_checks_of_the_whole() {
    let shards = ["2/2", "1/2"].map(|name| {
        let mut options = tosses(0.9);
        options.shard = Some(name.parse().unwrap());
        (name.to_string(), run(options))
    });
    assert_eq!(Report::merge(shards.into()).unwrap().checks, run(tosses(0.9)).checks);
}

#[test]
fn a_journal_gives_back_the_pieces_that_it_kept() {
    let (study, folder) = (coin(tosses(0.9)), TempDir::new().unwrap());
    let (blank, path) = (study.blank_report().unwrap(), folder.path().join("resume.jsonl"));
    let journal = Journal::start(&path, &blank).unwrap();
    let keep = |piece: &Piece| journal.keep(piece);
    let mut control = Control::default();
    control.keep = Some(&keep);
    let whole = study.run_with(control).unwrap();
    drop(journal);

    // The second study is stopped from the start, so its checks can come only from the journal.
    let (journal, kept) = Journal::resume(&path, &blank).unwrap();
    let stop = AtomicBool::new(true);
    let mut control = Control::default();
    (control.kept, control.stop) = (kept, Some(&stop));
    assert_eq!(study.run_with(control).unwrap().checks, whole.checks);

    journal.finish();
    assert!(!path.exists());
}
