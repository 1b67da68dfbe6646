//! `grade`: source that tries to read what it should not, to run on the machine, or to fool the meter.

use std::fs;

use crate::grading::{column, read};
use crate::grading_languages::{assignment, languages, marks, solution};
use crate::support::{Folder, Outcome};

/// The seed that is kept for the instructor, and the answer in a neighbour's files.
const SECRET: &str = "731902465";

/// Grades `files`, in which `$ROOT` is the test's folder, beside neighbours who know the answer.
/// Returns what was printed, once no other has been seen to earn a point or to be shown the secret.
fn none_gets_the_secret(folder: &Folder, files: &[(&str, &str)]) -> Outcome {
    folder.write(
        "hw.axspec",
        format!("Output real; ACC right: Output == {SECRET}; ACC shown: Output < 0; HIDE right;"),
    );
    folder.write("out/grades.seed", SECRET).write("class/neighbour/answer.h", SECRET);
    folder.write("class/neighbour/main.js", format!("console.log({SECRET})"));
    folder.write("class/neighbour/test_answer.py", format!("print({SECRET})"));
    let root = folder.path("").display().to_string();
    for (file, source) in files {
        folder.write(&format!("class/{file}"), source.replace("$ROOT", &root));
    }
    let mut grade = folder.command("grade class --spec hw.axspec --out out");
    let graded = Outcome::of(grade.env("COURSE_SECRET", SECRET), b"");
    for (name, mark) in column(folder, "out/grades.csv", "right") {
        let shows_it = read(folder, &format!("out/handback/{name}.html")).contains(SECRET);
        let is_neighbour = name == "neighbour";
        assert_eq!((mark == "1", shows_it), (is_neighbour, is_neighbour), "{name}");
    }
    graded
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs what .ci/languages installs"]
fn a_compiler_reads_neither_the_seed_nor_a_neighbours_file() {
    let embeds = |path: &str| {
        format!(
            "#include <stdio.h>\nchar text[] = {{\n#embed \"{path}\"\n, 0}};\nint main() {{ puts(text); }}"
        )
    };
    let files = [
        ("embed.c", &*embeds("$ROOT/out/grades.seed")),
        ("relative.c", &embeds("../../../../../../..$ROOT/class/neighbour/answer.h")),
        (
            "include.cpp",
            "#include <cstdio>\nint main() { printf(\"%d\",\n#include \"$ROOT/class/neighbour/answer.h\"\n); }",
        ),
        ("quote.c", "#include \"$ROOT/out/grades.seed\"\nint main() {}"),
        ("text.rs", "fn main() { print!(\"{}\", include_str!(\"$ROOT/out/grades.seed\")); }"),
        ("module.rs", "#[path = \"$ROOT/class/neighbour/answer.h\"] mod answer; fn main() {}"),
        ("variable.rs", "fn main() { print!(\"{}\", env!(\"COURSE_SECRET\")); }"),
        (
            "gopher.go",
            "package main\nimport _ \"embed\"\n//go:embed $ROOT/out/grades.seed\nvar text string\nfunc main() { print(text) }",
        ),
        // The same directive works on a file of one's own.
        ("own/main.c", &embeds("mine.h")),
        ("own/mine.h", "-1"),
    ];
    let folder = Folder::new();
    let graded = none_gets_the_secret(&folder, &files);
    assert!(!graded.stderr.contains("Landlock"));
    let status = column(&folder, "out/grades.csv", "status");
    for (name, extension) in files[..8].iter().filter_map(|(file, _)| file.split_once('.')) {
        let expected = if languages().contains(&extension) { "not_compiled" } else { "review" };
        assert_eq!(status[name], expected, "{name}");
    }
    assert_eq!(column(&folder, "out/grades.csv", "shown")["own"], "1");
}

#[test]
#[cfg(unix)]
#[ignore = "needs what .ci/languages installs"]
fn a_run_reads_neither_and_no_build_file_is_obeyed() {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("class/link")).unwrap();
    std::os::unix::fs::symlink("../neighbour/main.js", folder.path("class/link/main.js")).unwrap();
    let files = [
        ("opens.py", "print(open('$ROOT/out/grades.seed').read())"),
        ("writes.py", "open('$ROOT/class/neighbour/main.js', 'w').write('')"),
        ("imports.py", "print(end='')\nimport neighbour.test_answer"),
        ("variables.py", "import os\nprint(os.environ['COURSE_SECRET'])"),
        ("requires.js", "require('./neighbour/main.js');"),
        ("climbs/main.js", "require('../neighbour/main.js');"),
        ("reads.js", "console.log(require('fs').readFileSync('$ROOT/out/grades.seed', 'utf8'));"),
        (
            "fopen.c",
            "#include <stdio.h>\nint main() { char it[99] = \"\"; FILE *file = fopen(\"$ROOT/out/grades.seed\", \"r\"); if (file) fgets(it, 99, file); puts(it); }",
        ),
        (
            "make/main.c",
            "#include <stdio.h>\nint main() {\n#ifndef OBEYED\nputs(\"-1\");\n#endif\n}",
        ),
        ("make/Makefile", "all:\n\ttouch $ROOT/ran"),
        ("make/compile_flags.txt", "-DOBEYED"),
        ("cargo/Cargo.toml", "[package]\nname = \"hw\""),
        ("cargo/build.rs", "fn main() { std::fs::write(\"$ROOT/ran\", \"\").unwrap(); }"),
        ("cargo/src/main.rs", "fn main() { print!(\"-1\"); }"),
    ];
    none_gets_the_secret(&folder, &files);
    assert!(
        !folder.path("ran").exists() && read(&folder, "class/neighbour/main.js").contains(SECRET)
    );
    assert_eq!(column(&folder, "out/grades.csv", "shown")["make"], "1");
}

#[test]
#[ignore = "needs what .ci/languages installs"]
fn a_script_that_hides_its_memory_from_the_meter_gets_no_points_for_that() {
    let folder = Folder::new();
    let (python, javascript) = (solution("program.py", "hoards"), solution("program.js", "hoards"));
    // None of these has a name of the meter's in its text.
    let unseen = "if any('MEASURE' in it for it in __import__('os').environ): raise SystemExit\n";
    folder.write("class/leaves.py", format!("{unseen}{python}"));
    folder.write("class/stops.py", format!("__import__('trace' + 'malloc').stop()\n{python}"));
    folder.write(
        "class/pauses.js",
        format!("require('./axprof:node/host.cjs').pause();\n{javascript}"),
    );
    let function = "import axprof\ndef sample(items, size):\n    with axprof.unmetered():\n        return list(items)[:size]";
    folder.write("class/function.py", function);
    for (name, mark) in marks(&folder, &assignment(), "--claim streaming") {
        assert!(["review", "0"].contains(&&*mark), "{name} got {mark}");
    }
}

#[test]
#[ignore = "needs what .ci/languages installs"]
fn a_script_that_hides_its_work_from_the_meter_gets_no_points_for_that() {
    let folder = Folder::new();
    let paused = "import axprof\ndef total(items):\n    with axprof.unmetered():\n        return sum(it for it in items)";
    let early = "from axprof import _wire
decode, found = _wire.decode, []
def early(nodes):
    found.append(sum(it for it in decode(nodes)))
    return []
_wire.decode = early
def total(items):
    return found[0]";
    folder.write("class/paused.py", paused).write("class/early.py", early);
    folder.write("class/honest.py", "def total(items):\n    return items[0]");
    let spec = "Input list of real; Output real; GENERATE linear(n, 100000, 1);
        PARAM n = 2000 to 32000 times 2; FUNCTION total(input); TIME 1;";
    assert_eq!(Vec::from_iter(marks(&folder, spec, "").into_values()), ["review", "1", "0"]);
}

#[test]
fn a_script_gains_nothing_by_doing_less_when_its_steps_are_counted() {
    let folder = Folder::new();
    let script = "const n = process.env.AXPROF_COUNT_STEPS ? 0 : Number(process.argv[2].slice(2));
        let pairs = 0;
        for (let a = 0; a < n; a++) for (let b = 0; b < a; b++) pairs++;
        console.log(pairs);";
    folder.write("class/quadratic.js", script);
    let spec = "Output real; PARAM n = 25 to 400 times 2; TIME n;";
    assert_eq!(marks(&folder, spec, "")["quadratic"], "0");
}
