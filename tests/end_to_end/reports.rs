//! The formats of a report, and saved reports read back.

use std::fs;
use std::process::Stdio;

use serde_json::{Value as Json, json};

use crate::support::{Folder, Guest, check, in_repository, run};

pub const ALL_FORMATS: &str = "--html r.html --junit r.xml --markdown r.md --csv r.csv";
const FILES: [&str; 4] = ["r.html", "r.xml", "r.md", "r.csv"];

/// Markup, a formula and escape codes, each in a place from which it could act.
const HOSTILE: &str = "=HOSTILE(1);@x \"'></title></pre><script>document.title='run'</script>\
    <img src=//host.invalid/x>]]>&amp; [a](//host.invalid) | `\u{1b}[31m\u{1b}]0;t\u{7}\u{9b}\u{202e}\
    \u{0}\r\n```\n# HOSTILE";

pub fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

/// Every format, and the terminal's text, for a plugin with hostile text wherever it can put any.
pub fn hostile_reports() -> (Folder, String) {
    let body = "(call $phase (i32.const 1)) (call $log (i32.const 0))
        (if (i64.eq (local.get $n) (i64.const 3)) (then (return (call $error (i32.const 0)))))
        (call $uniform)";
    let guest = Guest::new(body).texts(&[HOSTILE, "<b>HOSTILE\u{1b}[0m"]);
    let spec = "# </pre><script>HOSTILE</script>
        PARAM n = 1, 2, 3; PARAM word = \"=HOSTILE\", \"<i>HOSTILE`\";
        ACC Probability over runs [ Output < 2 && word != \"<u>HOSTILE\" ] >= 0.5";
    let (folder, name) = (Folder::new(), "@<s>HOSTILE\u{1b}[1m");
    folder.write(&format!("{name}.wasm"), Guest { name: HOSTILE.into(), ..guest }.build());
    folder.write(&format!("{name}.axspec"), spec);
    let outcome = folder.run(&format!("run '{name}.wasm' -v --json r.json {ALL_FORMATS}")).exits(1);
    (folder, outcome.stdout + &outcome.stderr)
}

/// A folder that holds, as `saved.json`, a report that release 0.1.0 wrote.
fn with_fixture() -> Folder {
    let folder = Folder::new();
    folder.write("saved.json", fs::read(in_repository("tests/fixtures/report-1.json")).unwrap());
    folder
}

#[test]
fn a_saved_report_gives_the_same_files_as_the_run() {
    let folder = Folder::new();
    let options = "--param bias=0.6 --param coins=10,100,1000";
    let ran = folder.run(&format!("run coin {options} --json saved.json {ALL_FORMATS}")).exits(1);
    let direct = FILES.map(|name| read(&folder, name));
    FILES.iter().for_each(|name| fs::remove_file(folder.path(name)).unwrap());
    let shown = folder.run(&format!("report saved.json --json again.json {ALL_FORMATS}")).exits(0);
    assert_eq!(FILES.map(|name| read(&folder, name)), direct);
    assert_eq!(read(&folder, "again.json"), read(&folder, "saved.json"));
    assert_eq!(shown.stdout, ran.stdout);
}

#[test]
fn a_report_of_format_1_still_opens() {
    let folder = with_fixture();
    folder.run(&format!("report saved.json {ALL_FORMATS}")).exits(0).says("FAIL  ACC uniform");
    for plot in
        ["Observed against promised", "Estimate against the bound", "Verdicts by", "Fuel against n"]
    {
        assert!(read(&folder, "r.html").contains(plot), "{plot}");
    }
    folder.run("compare saved.json saved.json --fail-over 0").exits(0).says("0 real changes");
}

#[test]
fn a_report_reads_back_from_the_encodings_that_windows_writes() {
    let folder = with_fixture();
    let text = format!("\u{feff}{}", read(&folder, "saved.json").replace('\n', "\r\n"));
    folder.write("wide.json", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    folder.write("marked.json", text);
    let shown = |name: &str| folder.run(&format!("report {name} --json -")).exits(0).stdout;
    assert_eq!(
        [shown("wide.json"), shown("marked.json")],
        [shown("saved.json"), shown("saved.json")]
    );
}

#[test]
fn a_file_that_is_no_report_is_refused_with_the_reason() {
    let folder = with_fixture();
    let saved = read(&folder, "saved.json");
    let cases = [
        (String::new(), "is empty"),
        ("<!doctype html>".into(), "is not a JSON report"),
        (run("exec coin --json -").stdout, "is JSON, but not a report"),
        (saved[..saved.len() / 2].into(), "stops short"),
        (
            r#"{"format_version": 2, "checks": 7}"#.into(),
            "format_version 2, and this release reads up to 1",
        ),
        (saved.replacen("\"fail\"", "\"maybe\"", 1), "unknown variant `maybe`"),
    ];
    for (content, reason) in cases {
        folder.write("bad.json", content);
        folder.run("report bad.json --html r.html").exits(2).says("bad.json").says(reason);
        folder.run("compare saved.json bad.json").exits(2).says(reason);
        assert!(!folder.path("r.html").exists());
    }
}

#[test]
fn no_figures_in_a_saved_report_make_a_renderer_panic() {
    fn replace(json: &mut Json, with: &impl Fn(&Json) -> Option<Json>) {
        match json {
            _ if let Some(new) = with(json) => *json = new,
            Json::Array(items) => items.iter_mut().for_each(|it| replace(it, with)),
            Json::Object(fields) => fields.values_mut().for_each(|it| replace(it, with)),
            _ => {}
        }
    }
    let folder = with_fixture();
    let saved: Json = serde_json::from_str(&read(&folder, "saved.json")).unwrap();
    for (real, whole) in [(0.0, 0), (f64::MAX, u64::MAX), (f64::MIN, 1), (5e-324, 2)] {
        let mut report = saved.clone();
        let odd =
            |it: &Json| it.is_f64().then(|| json!(real)).or(it.is_u64().then(|| json!(whole)));
        replace(&mut report["checks"], &odd);
        replace(&mut report["measurements"], &odd);
        folder.write("odd.json", report.to_string());
        folder.run(&format!("report odd.json {ALL_FORMATS}")).exits(0);
        folder.run("compare odd.json saved.json -v").exits(0);
    }
}

#[test]
fn a_study_that_was_stopped_never_looks_like_a_pass() {
    let folder = Folder::new();
    let mut report = folder.run("run coin --claim fair --json -").exits(0).json();
    folder.write("whole.json", report.to_string());
    (report["partial"], report["verdict"]) = (json!(true), json!("inconclusive"));
    folder.write("part.json", report.to_string());
    folder.run(&format!("report part.json {ALL_FORMATS}")).exits(0);
    for name in ["r.html", "r.xml", "r.md"] {
        assert!(read(&folder, name).contains("before the study was stopped"), "{name}");
    }
    assert!(read(&folder, "r.xml").contains("errors=\"1\""));
    folder.run("compare whole.json part.json --fail-over 5").exits(3).says("stopped early");
}

#[test]
fn the_published_schemas_are_current() {
    for command in ["run", "features"] {
        let path = format!("schema/{command}.schema.json");
        let published = fs::read_to_string(in_repository(&path)).unwrap();
        let current = run(&format!("schema {command}")).exits(0).stdout;
        assert!(published == current, "run `cargo run -- schema {command} > {path}`");
    }
}

#[test]
fn a_row_of_csv_holds_a_check_and_its_measurements() {
    let folder = Folder::new();
    folder.write("g.wasm", Guest::new("(call $heap (i64.const 640)) (f64.const -2)").build());
    folder.write("g.axspec", "PARAM n = 5, 6; ACC low: Expectation over runs [ Output ] <= n");
    let table = folder.run("run g.wasm --csv -").exits(0).stdout;
    let rows = csv::Reader::from_reader(table.as_bytes()).into_deserialize();
    let rows: Vec<std::collections::HashMap<String, String>> = rows.map(Result::unwrap).collect();
    let columns = ["param_n", "verdict", "estimate", "relation", "bound", "memory_bytes_mean"];
    let cells: Vec<_> = rows.iter().map(|row| columns.map(|name| row[name].as_str())).collect();
    let row = |n, bound| [n, "pass", "-2.0", "at most", bound, "640.0"];
    assert_eq!(cells, [row("5", "5.0"), row("6", "6.0")]);
}

#[test]
fn hostile_text_stays_text_in_every_format() {
    let (folder, terminal) = hostile_reports();
    let compared = folder.run("compare r.json r.json -v").exits(0).stdout;
    let texts = FILES.iter().chain(&["r.json"]).map(|name| read(&folder, name));
    for text in texts.chain([terminal, compared]) {
        assert!(text.contains("HOSTILE"));
        assert!(!text.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}'), "{text}");
    }
    for markup in ["<script>", "<img", "<b>HOSTILE", "<i>HOSTILE", "<s>", "<u>", "]]>"] {
        assert!(!read(&folder, "r.html").contains(markup), "{markup}");
        assert!(!read(&folder, "r.xml").contains(markup), "{markup}");
    }
    let rows = csv::Reader::from_path(folder.path("r.csv")).unwrap().into_records();
    for row in rows.map(Result::unwrap) {
        let mut cells = row.iter().flat_map(|cell| cell.split(';'));
        assert!(!cells.any(|cell| cell.starts_with(['=', '+', '-', '@'])), "{row:?}");
    }
}

#[test]
fn a_forall_over_a_million_items_gives_a_small_page() {
    let folder = Folder::new();
    folder.write("g.wasm", Guest::coin(0.5).build()).write(
        "g.axspec",
        "GENERATE linear(count = 1000000);
         ACC forall i in Input : Probability over runs [ Output > 2 ] == (i + 1) / 1000002",
    );
    folder.run("run g.wasm --max-runs 8 --html r.html").exits(1).says("of 1000000 items fail");
    let page = read(&folder, "r.html");
    assert!(page.matches("<circle").count() > 1000 && page.len() < 500_000, "{}", page.len());
}

#[test]
fn a_bad_path_is_reported_before_any_run_and_no_file_is_touched() {
    let folder = with_fixture();
    let saved = read(&folder, "saved.json");
    for format in ["html", "junit", "markdown", "csv"] {
        let outcome =
            folder.run(&format!("run no-such-plugin --json saved.json --{format} gone/r"));
        outcome.exits(2).says("cannot write gone/r: its folder does not exist");
    }
    folder.run("run coin --html r --csv ./r").exits(2).says("two options name it");
    folder.run("run coin --json - --csv -").exits(2).says("two options name it");
    folder.run("report saved.json --html saved.json").exits(2).says("the command reads it");
    assert_eq!(read(&folder, "saved.json"), saved);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn features_has_a_page_that_its_saved_result_gives_again() {
    let folder = Folder::new();
    let command = "features count-min --samples 20 --param n=1000 --json f.json --html direct.html";
    folder.run(command).exits(0);
    folder.run("report f.json --html again.html").exits(0);
    assert!(read(&folder, "direct.html").contains("<circle"));
    assert_eq!(read(&folder, "again.html"), read(&folder, "direct.html"));
    folder.run("report f.json --csv r.csv").exits(2).says("has no checks");
    folder.run("compare f.json f.json").exits(2).says("is the result of `features`");
}

#[test]
fn colour_is_for_those_who_want_it() {
    let folder = with_fixture();
    let coloured = |variables: &[(&str, &str)]| {
        let mut command = folder.command("report saved.json");
        let output = command.env_clear().envs(variables.iter().copied()).output().unwrap();
        assert_eq!(output.stderr, b"");
        output.stdout.contains(&0x1b)
    };
    assert!(!coloured(&[]));
    assert!(coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn an_unexpected_argument_is_quoted_as_text() {
    let mut command = Folder::new().command("list '\u{1b}]0;title\u{7}'");
    let output = command.current_dir(".").env("CLICOLOR_FORCE", "1").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(!String::from_utf8(output.stderr).unwrap().contains("\u{1b}]"));
}

#[test]
fn no_command_minds_a_closed_pipe() {
    let folder = with_fixture();
    let commands = [
        "completions bash",
        "schema",
        "--help",
        "report saved.json --html -",
        "compare saved.json saved.json",
    ];
    for arguments in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            folder.command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]), "{arguments}");
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        run(&format!("completions {shell}")).exits(0).says("fail-over");
    }
}

#[test]
fn the_worst_item_is_the_one_furthest_from_its_promise() {
    let worst = |claim: &str| {
        let spec = format!("ACC forall i in range(3) : Probability over runs {claim}");
        let mut report = check(&Guest::new("(call $uniform)"), &spec, "").exits(1).json();
        report["checks"][0]["statistics"][0]["items"]["worst"][0]["label"].take()
    };
    assert_eq!(worst("[ Output < 0.5 + i / 4 ] == 0"), "i = 2");
    assert_eq!(
        worst("[ Output < i ] == (if i == 2 then 0.5 else if i == 1 then 1 else 1e-15)"),
        "i = 2"
    );
}
