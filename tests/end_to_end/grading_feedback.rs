//! `grade`: what students and the instructor read, and the secret seed.

use std::fs;
use std::process::Command;

use serde_json::Value as Json;

use crate::grading::read;
use crate::support::{Folder, Outcome, in_repository};

const SPEC: &str = "Input list of real; Output real; GENERATE linear(3, 41, 1);
    ACC total: Output == sum(Input); ACC secret: Output < 424242;
    POINTS total = 2, secret = 8; HIDE secret; BUDGET fuel = 1e8;";

fn class() -> Folder {
    let folder = Folder::new();
    folder.write("hw.axspec", SPEC);
    folder.write("class/right.js", "console.log(126)");
    folder.write("class/wrong.js", "console.error('<b>thinking</b>'); console.log(125)");
    folder.write("class/throws.js", "function inner() { throw new Error('no sum'); }\ninner();");
    folder.write("class/endless.js", "for (;;);");
    folder.write("class/broken.js", "let = = 1;");
    folder.write("class/<i>coffee.java", "");
    folder.run("grade class --spec hw.axspec --out out").exits(3);
    folder
}

#[test]
fn students_get_their_score_and_an_example_in_plain_words() {
    let folder = class();
    let results = |name: &str| -> Json {
        serde_json::from_str(&read(&folder, &format!("out/{name}/results.json"))).unwrap()
    };
    let shown = |name: &str| results(name)["tests"][0]["output"].as_str().unwrap().to_string();
    assert_eq!(results("wrong")["output"], "Score: 8 of 10");
    for part in [
        "Expected: Output == sum(Input)",
        "sum(Input) = 41",
        "Input:\n  41\nYour output",
        "Your output:\n  125",
        "Standard error:\n  <b>thinking",
    ] {
        assert!(shown("wrong").contains(part), "no {part:?} in {}", shown("wrong"));
    }
    assert!(shown("throws").contains("at inner (throws.js:1"));
    assert!(shown("endless").contains("ran for too long"));
    assert!(results("broken")["output"].as_str().unwrap().contains("SyntaxError"));

    let seed = read(&folder, "out/grades.seed");
    let pages = Vec::from_iter(fs::read_dir(folder.path("out/handback")).unwrap().flatten());
    assert_eq!(pages.len(), 6);
    for page in pages {
        let page = fs::read_to_string(page.path()).unwrap();
        let text = &page[page.find("<header>").unwrap()..page.find("</main>").unwrap()];
        assert!(text.trim_start_matches("<header>").trim_start().starts_with("<h1>Score: "));
        for word in [seed.trim(), "424242", "plugin", "fuel", "ACC", "FAIL", "seed", "<b>", "<i>"] {
            assert!(!text.contains(word), "{word} in {text}");
        }
    }
}

#[test]
fn a_secret_seed_is_drawn_once_and_kept() {
    let folder = Folder::new();
    folder
        .write("hw.axspec", "Output real; ACC Output == 1;")
        .write("class/a.js", "console.log(1)");
    let seed = |out: &str, options: &str| {
        let said =
            folder.run(&format!("grade class --spec hw.axspec --out {out} {options}")).exits(0);
        let report: Json =
            serde_json::from_str(&read(&folder, &format!("{out}/a/full-report.json"))).unwrap();
        (report["options"]["seed"].to_string(), said.stderr.contains("can predict"))
    };
    let first = seed("first", "");
    assert_eq!(first, (read(&folder, "first/grades.seed").trim().into(), false));
    assert_eq!(seed("first", ""), first);
    assert_ne!(seed("second", ""), first);
    assert_eq!(seed("given", "--seed 5"), ("5".into(), false));
    assert_eq!(seed("shard", "--shard 1/2"), ("1".into(), true));
}

#[test]
fn a_student_checks_the_visible_claims_with_one_command() {
    let folder = Folder::new();
    folder.run("new hw --assignment").exits(0).says("axprof-host grade hw/solutions");
    folder.run("new hw --assignment").exits(2).says("already exists");
    let [whole, visible] =
        ["hw/assignment.axspec", "hw/handout/visible.axspec"].map(|it| read(&folder, it));
    let claims = |spec: &str| {
        let is_shared = |line: &&str| !line.starts_with(['#']) && !line.starts_with("POINTS");
        Vec::from_iter(
            spec.lines().filter(is_shared).filter(|it| !it.contains("uniform")).map(String::from),
        )
    };
    assert!(claims(&whole) == claims(&visible) && !visible.contains("uniform"));

    folder.write("work/main.js", "require('./say.js')").write("work/say.js", "console.log(1)");
    // What an earlier build has left is not the work.
    folder.write("work/main.wasm", "stale");
    for work in ["work/say.js", "work --single"] {
        let checked =
            folder.run(&format!("grade {work} --spec hw/handout/visible.axspec --claim sample"));
        assert!(
            checked.exits(0).says("Your output:\n    1\n").stdout.starts_with("Score: 0 of 2\n")
        );
    }
}

#[test]
#[ignore = "needs what .ci/reports installs"]
fn the_pages_work_in_chromium() {
    let folder = class();
    for (scenario, page) in
        [("student", "out/handback/wrong.html"), ("instructor", "out/grades.html")]
    {
        let mut python = Command::new(std::env::var_os("AXPROF_TEST_PYTHON").unwrap());
        python.arg(in_repository("tests/reports/browser.py")).arg(scenario).arg(folder.path(page));
        Outcome::of(&mut python, b"").exits(0);
    }
}
