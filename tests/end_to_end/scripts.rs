//! Scripts and plain functions, which run in the shared interpreters with no build.
//!
//! JavaScript needs no tool, so its tests are not ignored.

use serde_json::{Value as Json, json};

use crate::languages::{fixture, run};
use crate::promises;
use crate::support::{Folder, Outcome};

const SUM: &str = "Input list of real; Output real; GENERATE linear(n, 100000, 1);
    PARAM n = 3 for ACC; PARAM n = 500 to 8000 times 2 for TIME, SPACE;
    ACC Output == sum(Input); TIME n; SPACE 1;";

fn exec(folder: &Folder, subject: &str) -> Outcome {
    run(folder, &format!("exec {subject} --generate 'linear(3, 5, 2)' --json -"))
}

#[track_caller]
fn output(folder: &Folder, subject: &str) -> Json {
    exec(folder, subject).exits(0).json()["output"].clone()
}

/// Each script adds up its input. Only those that are said to stream may pass `SPACE 1`.
#[track_caller]
fn only_streaming_keeps_to_constant_space(name: &str, scripts: &[(bool, &str)]) {
    for (streams, script) in scripts {
        let folder = Folder::new();
        let report = folder
            .write(name, script)
            .write("s.axspec", SUM)
            .run(&format!("run {name} --budget 0 --json -"));
        let checks = report.json()["checks"].clone();
        let verdicts = [0, 1, 2].map(|at| checks[at]["verdict"].clone());
        assert_eq!(
            verdicts,
            ["pass", "pass", if *streams { "pass" } else { "fail" }],
            "{script}\n{checks}"
        );
    }
}

#[test]
fn javascript_keeps_the_promises_as_a_program_and_as_a_function() {
    let folder = Folder::new();
    folder
        .write("promises.js", fixture("promises.js"))
        .write("main.js", fixture("promises-program.js"));
    for subject in ["main.js", "promises.js:observe"] {
        promises::are_kept(&folder, subject, &promises::all("promises.js:20"));
    }
}

#[test]
#[ignore = "needs componentize-py"]
fn python_keeps_the_promises_as_a_program_and_as_a_function() {
    let folder = Folder::new();
    folder.write("promises.py", fixture("promises.py"));
    for subject in ["promises.py", "promises.py:observe"] {
        promises::are_kept(
            &folder,
            subject,
            &promises::all("File \"promises.py\", line 24, in observe"),
        );
    }
}

#[test]
fn javascript_reads_standard_input_in_each_of_nodes_ways() {
    let lines = "require('readline').createInterface({ input: process.stdin })";
    let add = "(text) => text.split('\\n').reduce((sum, line) => sum + Number(line), 0)";
    only_streaming_keeps_to_constant_space(
        "s.js",
        &[
            (
                true,
                &format!(
                    "let sum = 0; {lines}.on('line', (it) => sum += +it).on('close', () => console.log(sum));"
                ),
            ),
            (
                true,
                &format!(
                    "(async () => {{ let sum = 0; for await (const it of {lines}) sum += +it; console.log(sum); }})();"
                ),
            ),
            // Cycles are garbage too, though only the collector can tell.
            (
                true,
                &format!(
                    "let sum = 0; {lines}.on('line', (it) => {{ const o = {{ it }}; o.o = o; sum += +o.it; }}).on('close', () => console.log(sum));"
                ),
            ),
            (
                true,
                &format!(
                    "let sum = 0; process.stdin.on('data', (it) => sum += ({add})(`${{it}}`)).on('end', () => console.log('%d', sum));"
                ),
            ),
            (
                false,
                &format!(
                    "let all = ''; process.stdin.on('data', (it) => all += it).on('end', () => process.stdout.write(`${{({add})(all)}}`));"
                ),
            ),
            (
                false,
                &format!(
                    "console.log(({add})(require('fs').readFileSync('/dev/stdin').toString()));"
                ),
            ),
        ],
    );
}

#[test]
#[ignore = "needs componentize-py"]
fn python_reads_standard_input_in_each_of_its_ways() {
    only_streaming_keeps_to_constant_space(
        "s.py",
        &[
            (true, "import sys\nprint(sum(map(int, sys.stdin)))"),
            (
                true,
                "import fileinput\ns = 0\nfor line in fileinput.input('-'):\n  cycle = [line]\n  cycle.append(cycle)\n  s += int(line)\nprint(s)",
            ),
            (false, "print(sum(map(int, open(0).read().split())))"),
        ],
    );
}

#[test]
fn javascript_imports_siblings_and_packages() {
    let folder = Folder::new();
    let main = "import double, { three } from 'old'; import { half } from 'new/half';
        import table from './data/table.json'; const { one } = await import('./one.cjs');
        console.log(JSON.stringify([double(three), half(8), table.five, one]));";
    folder.write("app/main.js", main).write("app/one.cjs", "exports.one = require('./data').one;");
    folder
        .write("app/data/index.js", "module.exports = { one: 1 };")
        .write("app/data/table.json", r#"{"five":5}"#);
    folder.write("node_modules/old/package.json", r#"{"main":"lib/old"}"#);
    folder.write(
        "node_modules/old/lib/old.js",
        "module.exports = (x) => 2 * x; module.exports.three = 3;",
    );
    folder.write(
        "app/node_modules/new/package.json",
        r#"{"exports":{"./*":{"import":"./esm/*.js"}}}"#,
    );
    folder.write("app/node_modules/new/esm/half.js", "export const half = (x) => x / 2;");
    assert_eq!(output(&folder, "app/main.js"), json!([6, 4, 5, 1]));
}

#[test]
fn javascript_has_buffers_text_and_hashes() {
    let folder = Folder::new();
    let script = "function show() { return [
        require('crypto').createHash('sha256').update('abc').digest('hex').slice(0, 8),
        Buffer.from('né').toString('base64'), Buffer.from('01020304', 'hex').readUInt32BE(0),
        new TextDecoder().decode(new TextEncoder().encode('né')), structuredClone(new Set([4])),
    ]; }";
    // The hash is the example of FIPS 180.
    assert_eq!(
        output(folder.write("s.js", script), "s.js"),
        json!(["ba7816bf", "bsOp", 0x0102_0304, "né", [4]])
    );
}

#[test]
#[ignore = "needs componentize-py"]
fn python_imports_siblings_packages_and_the_standard_library() {
    let folder = Folder::new();
    let main = "import colorsys, queue, pure\nfrom tools.deep import two\n\
        def f(items): return [queue.MINE, two, pure.three, int(colorsys.rgb_to_hsv(1, 0, 0)[1]), hash('a')]";
    folder.write("main.py", main).write("queue.py", "MINE = 1").write("tools/deep.py", "two = 2");
    folder.write(".venv/lib/python3/site-packages/pure/__init__.py", "from .inner import three");
    folder.write(".venv/lib/python3/site-packages/pure/inner.py", "three = 3");
    // The last is the low half of `PYTHONHASHSEED=0 python3 -c 'print(hash("a"))'`.
    assert_eq!(output(&folder, "main.py"), json!([1, 2, 3, 1, -468_864_544]));
}

#[test]
#[ignore = "needs componentize-py"]
fn python_imports_mmap_and_refuses_only_to_map() {
    let folder = Folder::new();
    folder.write("named.py", "from mmap import mmap\ndef f(items): return isinstance(items, mmap)");
    folder.write("used.py", "import mmap\ndef f(items): return len(mmap.mmap(-1, 8))");
    assert_eq!(output(&folder, "named.py"), json!(false));
    exec(&folder, "used.py").exits(1).says("cannot map memory");
}

#[test]
#[ignore = "needs componentize-py"]
fn a_python_package_can_ask_for_its_own_version() {
    let folder = Folder::new();
    folder.write("own/__init__.py", "from importlib.metadata import version\nv = version('own')");
    folder.write("asks.py", "import own\ndef f(items): return own.v");
    folder
        .write("other.py", "import importlib.metadata as m\ndef f(items): return m.version('no')");
    assert_eq!(output(&folder, "asks.py"), json!("0+unknown"));
    exec(&folder, "other.py").exits(1).says("No package metadata was found for no");
}

#[test]
#[ignore = "needs componentize-py"]
fn a_package_with_compiled_code_gets_three_lines_that_point_to_native() {
    let folder = Folder::new();
    let package =
        "try:\n  import numpy._umath\nexcept ImportError:\n  raise OSError('advice\\n' * 50)";
    folder.write(".venv/lib/python3/site-packages/numpy/__init__.py", package);
    folder.write("s.py", "import numpy\nprint(numpy.pi)\ndef f(items): pass");
    exec(folder.write("warm.py", "print(1)"), "warm.py").exits(0);
    for subject in ["s.py", "s.py:f"] {
        let refused =
            exec(&folder, subject).exits(2).says("numpy._umath").says("s.py:1").says("--native");
        assert_eq!(refused.stderr.lines().count(), 3, "{}", refused.stderr);
    }
}

#[test]
fn a_function_takes_its_parameters_by_name() {
    let folder = Folder::new();
    let script = "function f(items, scale, shift = 1, own = [2]) { return items[0] * scale + shift + own[0]; }
const g = (items, { scale, label = 'a,b' }, seed) => [scale, label, seed < 2 ** 31];";
    folder.write("s.js", script);
    assert_eq!(output(&folder, "s.js:f --param scale=10"), 53);
    assert_eq!(output(&folder, "s.js:g --param scale=2"), json!([2, "a,b", true]));
    exec(&folder, "s.js:f").exits(2).says("scale");
    exec(&folder, "s.js:h").exits(2).says("no function `h`");
    exec(&folder, "s.js").exits(2).says("s.js:f, s.js:g");
    folder.run("inspect s.js:f").exits(0).says("shift");
    folder.run("build s.js").exits(2).says("axprof-host run s.js");
}

#[test]
fn a_script_that_fails_is_shown_with_its_own_lines() {
    let folder = Folder::new();
    let fails = |script: &str| exec(folder.write("s.js", script), "s.js --max-fuel 1e9");
    fails("console.log(1);\nlet x = ;").exits(2).says("SyntaxError").says("s.js:2");
    fails("console.log(1);\nPromise.reject(new Error('lost'));")
        .exits(1)
        .says("lost")
        .says("s.js:2");
    fails("try { process.exit(3); } catch { console.log(1); }")
        .exits(1)
        .says("exited with status 3");
    fails("console.log((function f() { return f() + 1; })());").exits(1).says("call stack");
    let endless = fails("console.log(1); for (;;);").exits(1).says("ran out of fuel");
    assert_eq!(endless.stderr.lines().count(), 1, "{}", endless.stderr);
}

#[test]
fn importing_a_package_is_free_and_the_top_of_an_own_module_is_not() {
    let folder = Folder::new();
    let work = "for (let at = 0; at < 1e5; at++);";
    folder.write("own.js", work).write("node_modules/package/index.js", work);
    let fuel = |name: &str| {
        folder.write("s.js", format!("require('{name}'); console.log(1);"));
        exec(&folder, "s.js").exits(0).json()["fuel"].as_u64().unwrap()
    };
    // Each turn of the loop takes several instructions.
    assert!(fuel("package") < 500_000 && fuel("./own") > 500_000);
}

#[test]
#[cfg(unix)]
fn a_script_can_import_nothing_outside_its_folder() {
    let folder = Folder::new();
    folder.write("secret.json", "7").write("app/notes.txt", "7").write("app/.hidden.json", "7");
    std::os::unix::fs::symlink(folder.path("secret.json"), folder.path("app/link.json")).unwrap();
    let whole = folder.path("secret.json").display().to_string();
    let import = |name: &str| {
        exec(folder.write("app/s.js", format!("console.log(require('{name}'));")), "app/s.js")
    };
    for name in ["../secret.json", "./link.json", "./notes.txt", "./.hidden.json", &whole] {
        import(name).exits(1).says("Cannot find module");
    }
    folder.write("app/open.json", "7");
    import("./open.json").exits(0);
}

#[test]
fn an_edit_of_a_sibling_changes_the_digest() {
    let folder = Folder::new();
    folder.write("s.js", "require('./answer');");
    let digest = |answer: u8| {
        folder.write("answer.js", format!("console.log({answer});"));
        folder.run("inspect s.js --json -").exits(0).json()["digest"].clone()
    };
    assert!(digest(1) == digest(1) && digest(1) != digest(2));
}

#[test]
fn a_script_may_be_saved_as_windows_saves_it() {
    let text = "\u{feff}#!/usr/bin/env node\r\nconsole.log('é'.length);\r\n";
    let wide: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &wide] {
        assert_eq!(output(Folder::new().write("S.JS", bytes), "S.JS"), 1);
    }
}

#[test]
#[ignore = "needs esbuild"]
fn typescript_is_bundled_again_after_an_edit() {
    let folder = Folder::new();
    let plugin = "import { plugin } from 'axprof';\nimport { answer } from '../answer';\n\
                  export default plugin({}, (): number => answer());";
    folder
        .write("p/plugin.ts", plugin)
        .write("answer.ts", "export const answer = (): number => 1;");
    assert_eq!(output(&folder, "p"), 1);
    assert_eq!(exec(&folder, "p").exits(0).stderr, "");
    folder.write(
        "answer.ts",
        "type Unused = 1;\nexport function answer() {\n  throw new Error('edited');\n}",
    );
    exec(&folder, "p").exits(1).says("edited").says("answer.ts:3");
}

#[test]
fn the_notice_of_quickjs_comes_with_the_program() {
    Folder::new()
        .run("licenses")
        .exits(0)
        .says("Fabrice Bellard")
        .says("Permission is hereby granted");
}
