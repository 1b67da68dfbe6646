//! What `exec` can keep of one run: its input, its output and its profile.

use crate::reports::read;
use crate::support::{Folder, Guest};

/// The fuel of the stacks in a folded profile that hold `frames`.
fn fuel(profile: &str, frames: &str) -> f64 {
    let lines = profile.lines().map(|line| line.rsplit_once(' ').unwrap());
    lines
        .filter(|(stack, _)| stack.contains(frames))
        .map(|(_, it)| it.parse::<f64>().unwrap())
        .sum()
}

#[test]
fn a_saved_input_gives_the_same_run() {
    let folder = Folder::new();
    for call in ["uniform(count = 50, min = 0, max = 1)", "zipf(count = 50, skew = 1.1)"] {
        for name in ["in.json", "in.txt", "in.csv"] {
            let exec = |options: String| {
                let command =
                    format!("exec reservoir --param size=50 --param n=50 --json - {options}");
                folder.run(&command).exits(0).json()["output"].take()
            };
            let generated =
                exec(format!("--generate '{call}' --save-input {name} --save-output out.json"));
            assert_eq!(exec(format!("--input {name}")), generated, "{call} in {name}");
            assert_eq!(exec("--input out.json".into()), generated);
        }
    }
}

#[test]
fn text_that_lines_would_change_is_saved_as_json() {
    let folder = Folder::new();
    let items = r#"[" padded ","","007"]"#;
    folder.write("items.json", items);
    folder.run("exec reservoir --input items.json --save-input in.txt").exits(0);
    assert_eq!(read(&folder, "in.txt").trim(), items);
    folder.run("exec reservoir --input items.json --save-input in.mtx").exits(2).says(".json");
}

#[test]
fn a_record_is_saved_as_a_table_and_a_loose_type_is_warned_of() {
    let folder = Folder::new();
    folder
        .write("g.wasm", Guest::coin(0.5).build())
        .write("items.json", r#"{"a": [1, 2], "b": [0.5, 3]}"#);
    folder.write("g.axspec", "Input record { a: list of real, b: list of real };");
    let saved = folder.run("exec g.wasm --input items.json --save-input in.csv").exits(0);
    assert_eq!(
        (read(&folder, "in.csv").as_str(), saved.stderr.as_str()),
        ("a,b\n1,0.5\n2,3\n", "")
    );
    folder.write("g.axspec", "Input any;").write("items.csv", "a,b\nx,1\ny,2\n");
    let loose = folder.run("exec g.wasm --input items.csv --save-input in.json").exits(0);
    loose.says("only if the spec declares its type");
}

#[test]
fn a_run_that_never_ends_still_leaves_its_input_and_its_profile() {
    let folder = Folder::new();
    let guest = Guest::new("(call $burn (i64.const 1_000_000_000)) (f64.const 0)");
    folder
        .write("g.wasm", guest.build())
        .write("g.axspec", "GENERATE linear(count = 3, start = 7);");
    let options = "--max-fuel 100000 --save-input in.txt --save-output out.txt --profile p.folded";
    folder.run(&format!("exec g.wasm {options}")).exits(1).says("ran out of fuel");
    assert_eq!(read(&folder, "in.txt"), "7\n8\n9\n");
    assert!(fuel(&read(&folder, "p.folded"), "run;run;burn") > 99_000.0);
    assert!(!folder.path("out.txt").exists());
}

#[test]
fn a_profile_splits_fuel_as_the_guest_spends_it_and_repeats() {
    // The two alternate quickly, which samples at a fixed gap would fall into step with.
    let body = "(call $phase (i32.const 0))
        (loop $more (call $light) (call $heavy)
          (br_if $more (i64.lt_u (local.tee $i (i64.add (local.get $i) (i64.const 1))) (i64.const 500))))
        (call $pause) (call $burn (i64.const 50_000)) (call $resume) (f64.const 0)";
    let fields =
        "(func $light (call $burn (i64.const 100))) (func $heavy (call $burn (i64.const 300)))";
    let guest = Guest { fields: fields.into(), ..Guest::new(body).texts(&["a;b"]) };
    let folder = Folder::new();
    folder.write("g.wasm", guest.build());
    let ran = folder.run("exec g.wasm --profile p.folded --json -").exits(0).json();
    let profile = read(&folder, "p.folded");
    let share = |frames, of: &str| fuel(&profile, frames) / ran[of].as_f64().unwrap();
    assert!((share("run;a,b;", "fuel") - 1.0).abs() < 0.01, "{profile}");
    assert!((share(";heavy", "fuel") - 0.75).abs() < 0.03, "{profile}");
    assert!((share("paused;", "paused_fuel") - 1.0).abs() < 0.01, "{profile}");
    assert_eq!(folder.run("exec g.wasm --profile -").exits(0).stdout, profile);
}
