//! The wheel, as pip installs it in an environment that is not activated.
#![cfg(unix)]

use std::process::Command;
use std::{env, fs};

use crate::manual::follow;
use crate::support::{Folder, Outcome, in_repository};

const FAIR: &str = "import random
def shuffle(items):
    return random.sample(items, len(items))";

const UNBUILDABLE: &str = "import axprof, no_such_module
@axprof.plugin
def nothing(): pass";

const MORE_TESTS: &str = r#"
import pytest
from axprof_host import NoVerdictError, check

def test_parameters_of_each_type_arrive():
    given = {"k": [1, 2], "w": 2.5, "metric": "l2"}
    report = check("lsh", "--claim=ACC", "--budget=0", params=given)
    found = [it["params"] for it in report["checks"]]
    assert {(it["k"], it["w"], it["metric"]) for it in found} == {(1, 2.5, "l2"), (2, 2.5, "l2")}

def test_a_mistake_is_no_verdict():
    with pytest.raises(NoVerdictError, match="missing.axspec"):
        check("coin", spec="missing.axspec")
    with pytest.raises(NoVerdictError, match="top of a source file"):
        check(lambda items: items)

def test_an_inconclusive_claim_fails_the_test():
    with pytest.raises(AssertionError, match="INCONCLUSIVE"):
        check("coin", "--claim=ACC", "--max-runs=16")
"#;

/// The program `name` of the environment in `folder`, with nothing on its path but the system's own.
fn installed(folder: &Folder, name: &str, arguments: &str) -> Outcome {
    let mut command = Command::new(folder.path("environment/bin").join(name));
    command.args(shlex::split(arguments).unwrap()).current_dir(folder.path(""));
    let host = folder.command("");
    command.envs(host.get_envs().filter_map(|(name, value)| Some((name, value?))));
    Outcome::of(command.env("PATH", "/usr/bin:/bin").env_remove("PYTHONPATH"), b"")
}

#[test]
#[ignore = "needs the wheel, which .ci/run builds"]
fn the_wheel_checks_a_function_from_pytest() {
    let (folder, _) = follow("docs/check/install.md");
    let mut python = Command::new("python3");
    Outcome::of(python.args(["-m", "venv"]).arg(folder.path("environment")), b"").exits(0);
    let built = fs::read_dir(env::var_os("AXPROF_TEST_DIST").unwrap()).unwrap();
    let wheel = built.map(|it| it.unwrap().path()).find(|it| it.extension().unwrap() == "whl");
    let wheel = wheel.unwrap().display().to_string();
    installed(&folder, "pip", &format!("install --no-compile '{wheel}[python]' pytest")).exits(0);

    folder.write("deck.py", FAIR).write("test_more.py", MORE_TESTS);
    installed(&folder, "pytest", "test_deck.py test_more.py").exits(0).says("4 passed");
    folder.write("deck.py", FAIR.replace("random.sample(items, len(items))", "items[::-1]"));
    installed(&folder, "pytest", "test_deck.py").exits(1).says("the draws have another law");

    // The tool of the extra is found although it is not on the path. It is what refuses this file.
    folder.write("p/plugin.py", UNBUILDABLE);
    let refused = installed(&folder, "axprof-host", "build p").exits(2).says("no_such_module");
    assert!(!refused.stderr.contains("pip install componentize-py"), "{}", refused.stderr);
}

#[test]
fn the_extras_have_the_versions_that_the_program_asks_for() {
    let manifest: toml::Table =
        fs::read_to_string(in_repository("pyproject.toml")).unwrap().parse().unwrap();
    let folder = Folder::new();
    folder.write("python/plugin.py", UNBUILDABLE).write("c/a.c", "").write("go/go.mod", "module a");
    for (extra, packages) in manifest["project"]["optional-dependencies"].as_table().unwrap() {
        let mut build = folder.command(&format!("build {extra}"));
        let package = packages[0].as_str().unwrap();
        Outcome::of(build.env("PATH", ""), b"").exits(2).says(&format!("pip install {package}"));
    }
}
