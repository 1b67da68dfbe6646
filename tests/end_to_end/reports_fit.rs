//! Reports fit the places where they are read.

use std::fs;

use crate::support::{Folder, Outcome};

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

#[test]
fn the_summary_wraps_at_words_and_keeps_its_indent() {
    let (folder, command) = (Folder::new(), "run coin --param bias=0.7");
    let narrow = Outcome::of(folder.command(command).env("COLUMNS", "80"), b"").exits(1).stdout;
    let whole = folder.run(command).stdout;
    let words = |text: &str| {
        text.rsplit_once(" runs in").unwrap().0.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        words(&narrow).rsplit_once('(').unwrap().0,
        words(&whole).rsplit_once('(').unwrap().0
    );
    assert!(narrow.lines().count() > whole.lines().count());
    assert!(
        narrow
            .lines()
            .all(|line| line.chars().count() <= 80 || line.contains("replay: axprof-host")),
        "{narrow}"
    );
    let at_margin = |text: &str| text.lines().filter(|line| !line.starts_with(' ')).count();
    assert_eq!(at_margin(&narrow), at_margin(&whole));
}

#[test]
fn a_junit_case_has_one_name_whatever_its_outcome() {
    let folder = Folder::new();
    let spec = "PARAM n = 10 for ACC; PARAM n = 100, 200, 400 for TIME; PARAM k = 3; GENERATE linear(count = n);
        ACC Probability over runs [ Output == k ] >= 0.9; TIME n;";
    let cases = |body: &str, options: &str| {
        folder.write("f.axspec", spec).write("f.js", format!("function f(items, k) {{ {body} }}"));
        folder.run(&format!("run f.js --inputs 2 --junit r.xml {options}"));
        let text = read(&folder, "r.xml");
        let cases = text.lines().filter_map(|line| line.trim().strip_prefix("<testcase "));
        cases.map(|it| it.trim_end_matches(['/', '>']).to_string()).collect::<Vec<_>>()
    };
    let (passed, stopped) = (cases("return k;", ""), cases("for (;;);", "--max-fuel 1e9"));
    assert!(
        stopped.len() == 2 && stopped.iter().all(|it| passed.contains(it)),
        "{stopped:#?} {passed:#?}"
    );
    assert!(passed.iter().all(|it| it.contains(r#"classname="f_js""#)), "{passed:#?}");
}

#[test]
fn markdown_fits_a_comment() {
    let folder = Folder::new();
    let claims: String =
        (0..150).map(|it| format!("ACC Output == {it} + {};\n", ["n"; 90].join(" + "))).collect();
    folder
        .write("f.js", "const f = items => -1;")
        .write("f.axspec", format!("PARAM n = 1, 2; {claims}"));
    folder.run("run f.js --markdown r.md").exits(1);
    let page = read(&folder, "r.md");
    assert!(
        (50_000..65_536).contains(&page.len()) && page.ends_with(" claims more.\n"),
        "{}",
        page.len()
    );
}

#[test]
fn the_page_lists_its_claims_has_legends_and_folds_plots_that_say_little() {
    let folder = Folder::new();
    folder
        .run("run hyperloglog --claim ACC --param k=8,10 --param n=1000,2000,4000 --html r.html")
        .exits(0);
    let page = read(&folder, "r.html");
    assert!(page.contains(r##"<a href="#claim-1">"##) && page.contains("</i>n = 2000</li>"));
    let (shown, folded) = page.split_once(r#"<details class="more">"#).unwrap();
    assert!(
        shown.contains("Fuel against n")
            && !shown.contains("Fuel against k")
            && folded.contains("Fuel against k")
    );
}

#[test]
fn a_failed_sweep_of_one_parameter_is_shown_once() {
    let folder = Folder::new();
    folder.write("s.axspec", "Output real; PARAM coins = 1000 to 64000 times 2; TIME sqrt(coins);");
    folder.run("run coin --spec s.axspec --html r.html").exits(1);
    let page = read(&folder, "r.html");
    let (shown, folded) = page.split_once(r#"<details class="more">"#).unwrap();
    assert!(shown.contains("Fuel against coins: too fast"));
    assert!(!shown.contains("Fuel against coins<") && folded.contains("Fuel against coins<"));
}

#[test]
fn what_excuses_a_pass_is_not_shown_beneath_a_failure() {
    let (folder, excuse) = (Folder::new(), "a failure takes stronger evidence");
    let failed = folder.run("run faulty/lsh-weak-combiner --claim 1 --json r.json").exits(1);
    assert!(read(&folder, "r.json").contains(excuse));
    assert!(!failed.stdout.contains(excuse), "{}", failed.stdout);
}
