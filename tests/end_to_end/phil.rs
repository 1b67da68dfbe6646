//! Fill estimation, on generated matrices and on a user's files.

use std::path::Path;
use std::{env, fs};

use serde_json::{Value as Json, json};

use crate::support::{Folder, run};

const PATTERN: &str = "%%MatrixMarket matrix coordinate pattern symmetric";

#[test]
fn the_fills_of_a_small_file_are_exact() {
    let folder = Folder::new();
    // The nonzeros are (1, 1), (2, 1), (1, 2) and (4, 4).
    folder.write("a.mtx", format!("{PATTERN}\n4 4 3\n1 1\n2 1\n4 4\n"));
    let fills = |options: &str| {
        let printed = folder.run(&format!("exec phil --input a.mtx --json - {options}"));
        serde_json::from_value::<Vec<Vec<f64>>>(printed.exits(0).json()["output"].take()).unwrap()
    };
    assert_eq!(fills("--param B=2"), [[1.0, 1.5], [1.5, 2.0]]);
    assert_eq!(fills("--param B=1 --param base=2"), [[2.0]]);
    assert_eq!(
        fills("--param B=2 --param epsilon=0.1 --param 'base=\"4x1\"'"),
        [[3.0, 4.0], [6.0, 8.0]]
    );
}

#[test]
fn a_huge_shape_takes_no_memory() {
    let folder = Folder::new();
    folder.write("a.mtx", format!("{PATTERN}\n4000000000 4000000000 1\n4000000000 1\n"));
    let printed = folder.run("exec phil --input a.mtx --max-memory 2MiB --json -").exits(0).json();
    assert_eq!(printed["output"][11][11].as_f64(), Some(144.0));
}

#[test]
fn a_tensor_file_is_sampled_and_passes() {
    let cells = (0..1000).filter(|cell| cell * cell % 11 < 4);
    let line = |cell| format!("{} {} {} 1.5\n", cell / 100 + 1, cell / 10 % 10 + 1, cell % 10 + 1);
    let folder = Folder::new();
    folder.write("a.tns", cells.map(line).collect::<String>());
    folder.run("run phil --input a.tns --param B=2 --param epsilon=2 --claim ACC").exits(0);
}

#[test]
fn pphil_is_unbiased() {
    run("run phil --param processors=7 --param B=4 --claim each_unbiased").exits(0);
}

#[test]
fn oski_breaks_the_bound_that_phil_keeps() {
    run("run oski --spec phil --claim within_epsilon").exits(1).says("B = 12");
}

#[test]
fn phil_keeps_its_usual_error_on_its_worst_case() {
    run("run phil --param kind=pathological-phil --param B=12 --claim usual_error").exits(0);
}

#[test]
fn the_block_size_of_a_mesh_is_its_unknowns() {
    let profile = "1 2 2 2  2 3 3 3  2 3 4 4  2 3 4 4.5";
    let arguments = format!("exec block-size --param 'profile=\"{profile}\"' --json -");
    let choice = run(&format!("{arguments} --generate 'finite_elements(unknowns = 3)'")).exits(0);
    let choice = &choice.json()["output"];
    assert_eq!([&choice["rows"], &choice["columns"]], [&json!(3), &json!(3)]);
}

#[test]
#[ignore = "needs the public test files in AXPROF_TEST_DATA"]
fn exact_fills_of_public_matrices_are_those_of_scipy() {
    let data = Path::new(&env::var_os("AXPROF_TEST_DATA").unwrap()).join("matrices");
    let exact: Json =
        serde_json::from_slice(&fs::read(data.join("exact-blocks.json")).unwrap()).unwrap();
    assert_eq!(exact.as_object().unwrap().len(), 5);
    for (name, counts) in exact.as_object().unwrap() {
        let blocks: Vec<Vec<f64>> = serde_json::from_value(counts["blocks"].clone()).unwrap();
        // The claim is about the helper, so the plugin gets an epsilon that keeps it quick.
        let spec = format!(
            "Input tensor; USE \"sparse\"; PARAM B = 12; PARAM epsilon = 1000;
             DEF blocks = {blocks:?};
             ACC forall r in range(B), c in range(B) :
                 exact_fill(Input, B, 1)[r][c] == (r + 1) * (c + 1) * blocks[r][c] / |Input|;"
        );
        let folder = Folder::new();
        folder.write("a.mtx", fs::read(data.join(name)).unwrap()).write("exact.axspec", spec);
        folder.run("run phil --spec exact.axspec --input a.mtx").exits(0);

        let phil = folder.run("exec phil --input a.mtx --param B=12 --param epsilon=0 --json -");
        let (fills, nonzeros) = (phil.exits(0).json(), counts["nonzeros"].as_f64().unwrap());
        for (r, c) in (0..12).flat_map(|r| (0..12).map(move |c| (r, c))) {
            let fill = ((r + 1) * (c + 1)) as f64 * blocks[r][c] / nonzeros;
            assert_eq!(fills["output"][r][c].as_f64(), Some(fill), "{name}");
        }
    }
}

#[test]
#[ignore = "needs the public test files in AXPROF_TEST_DATA"]
fn phil_passes_on_a_public_stiffness_matrix() {
    let file = Path::new(&env::var_os("AXPROF_TEST_DATA").unwrap()).join("matrices/bcsstk13.mtx");
    let folder = Folder::new();
    folder.write("a.mtx", fs::read(file).unwrap()).run("run phil --input a.mtx").exits(0);
}
