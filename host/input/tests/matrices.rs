use std::collections::HashSet;
use std::path::PathBuf;

use super::*;

fn market(banner: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {banner}\n% a comment\n{body}")
}

#[test]
fn entries_are_sorted_and_summed_and_zeros_stay() {
    let content = market("coordinate real general", "2 3 4\n2 3 1.5D1\n1 2 0\n2 3 -5\n2 1 7\n");
    let expected =
        json!({"shape": [2, 3], "coordinates": [[0, 1], [1, 0], [1, 2]], "values": [0, 7, 10]});
    says(&reads("a", content, &Type::Tensor, expected), &["1 repeated value"]);
}

#[test]
fn every_symmetry_is_expanded() {
    for (banner, body, expected) in [
        ("coordinate integer symmetric", "2 2 2\n1 1 4\n2 1 5", json!([[4, 5], [5, 0]])),
        ("coordinate real skew-symmetric", "2 2 1\n2 1 5", json!([[0, -5], [5, 0]])),
        ("coordinate pattern symmetric", "2 2 1\n2 1", json!([[0, 1], [1, 0]])),
        ("array real general", "2 3\n1\n2\n3\n4\n5\n0", json!([[1, 3, 5], [2, 4, 0]])),
        ("array real symmetric", "3 3\n1\n2\n3\n4\n5\n6", json!([[1, 2, 3], [2, 4, 5], [3, 5, 6]])),
        ("array real skew-symmetric", "3 3\n1\n2\n3", json!([[0, -1, -2], [1, 0, -3], [2, 3, 0]])),
    ] {
        reads("a.mtx", market(banner, body), &Type::Matrix, expected);
    }
    let expected = json!({"shape": [2, 2], "coordinates": [[0, 1], [1, 0]], "values": [3, 3], "imaginary": [-4, 4]});
    reads(
        "a",
        market("coordinate complex hermitian", "2 2 1\n2 1 3 4"),
        &Type::Any,
        expected.clone(),
    );
    reads("a", market("array complex hermitian", "2 2\n0 0\n3 4\n0 0"), &Type::Any, expected);
}

#[test]
fn a_vector_is_a_list_or_a_column() {
    let content = "%%MatrixMarket vector coordinate real general\n3 1\n2 7\n";
    reads("a", content, &reals(), json!([0, 7, 0]));
    reads("a", content, &Type::Matrix, json!([[0], [7], [0]]));
}

#[test]
fn a_malformed_matrix_is_refused_with_its_cause() {
    for (banner, body, cause) in [
        ("coordinate real sideways", "1 1 0", "\"sideways\""),
        ("array pattern general", "1 1", "pattern"),
        ("coordinate real general", "", "before the line of sizes"),
        ("coordinate real symmetric", "2 3 0", "no symmetry"),
        ("coordinate real general", "2 2 1\n0 1 1", "start at 1"),
        ("coordinate real general", "2 2 1\n1 3 1", "line 4: the index 3"),
        ("coordinate real general", "2 2 1\n1 1", "no value"),
        ("coordinate real general", "2 2 1\n1 1 1,5", "\"1,5\""),
        ("coordinate pattern general", "2 2 1\n1 1 9 9", "too many"),
        ("coordinate integer general", "2 2 1\n1 1 0.5", "not an integer"),
        ("coordinate real skew-symmetric", "2 2 1\n1 1 9", "diagonal"),
        ("coordinate real general", "2 2 1\n1 1 1\n2 2 1", "one more"),
    ] {
        refuses("a.mtx", market(banner, body), &Type::Tensor, &[cause]);
    }
}

#[test]
fn a_huge_declared_size_takes_no_memory() {
    let sparse = market("coordinate real general", "4000000000 4000000000 1\n1 1 2");
    let expected = json!({"shape": [4_000_000_000u32, 4_000_000_000u32], "coordinates": [[0, 0]], "values": [2]});
    reads("a", &sparse, &Type::Tensor, expected);
    refuses("a", &sparse, &Type::Matrix, &["33554432 cells", "Input tensor"]);
    for (banner, body, cause) in [
        ("coordinate real general", "9 9 9000000000000000\n1 1 2", "ends after 1 value"),
        ("array real symmetric", "4294967295 4294967295\n1", "ends after 1 value"),
        ("array real general", "4294967296 1\n1", "not a size"),
    ] {
        refuses("a", market(banner, body), &Type::Any, &[cause]);
    }
    refuses("a", "P5 200000000 200000000 65535\n\0\0", &Type::Matrix, &["but 1 follow"]);
}

#[test]
fn the_declared_type_converts_between_dense_and_sparse() {
    let expected = json!({"shape": [2, 3], "coordinates": [[0, 1], [1, 2]], "values": [5, 6]});
    reads("a.csv", "0,5,0\n0,0,6\n", &Type::Tensor, expected.clone());
    reads("a.json", expected.to_string(), &Type::Tensor, expected);
    reads("a.tns", "1 2 5\n2 1 6\n", &list(reals()), json!([[0, 5], [6, 0]]));
    refuses("a.tns", "1 1 1 5\n", &Type::Matrix, &["order 3"]);
    refuses("a", market("array complex general", "1 1\n1 2"), &Type::Matrix, &["complex"]);
}

#[test]
fn a_frostt_tensor_is_as_large_as_its_indices_or_its_header() {
    let entries = "# comment\n2 1 4 0.5\n2 1 3 1\n1 3 1 2\n2 1 4 1\n";
    let tensor = |shape: [u32; 3]| json!({"shape": shape, "coordinates": [[0, 2, 0], [1, 0, 2], [1, 0, 3]], "values": [2, 1, 1.5]});
    reads("a.tns", entries, &Type::Tensor, tensor([2, 3, 4]));
    reads("a.tns", format!("3 4\n5 5 5\n{entries}"), &Type::Tensor, tensor([5, 5, 5]));
    refuses("a.tns", format!("3 9\n5 5 5\n{entries}"), &Type::Tensor, &["declares 9"]);
    refuses("a.tns", "1 1 1 1\n1 1 1\n", &Type::Tensor, &["line 2", "4 numbers"]);
}

#[test]
fn a_grey_image_is_a_matrix() {
    let expected = json!([[10, 32, 35], [0, 200, 255]]);
    reads("a", "P2\n# made up\n3 2 255\n10 32 35\n0 200 255\n", &Type::Matrix, expected.clone());
    reads("a", b"P5 3 2 255\n\n #\0\xc8\xff", &Type::Matrix, expected);
    reads("a.pgm", b"P5 2 1 65535\n\x01\x02\0\n", &Type::Matrix, json!([[258, 10]]));
    refuses("a", "P2 1 1 9 10", &Type::Matrix, &["grey level 10"]);
    refuses("a", "P6 1 1 255\nrgb", &Type::Matrix, &["not grey"]);
}

fn public_files(folder: &str) -> Vec<PathBuf> {
    let data = std::env::var_os("AXPROF_TEST_DATA").expect("AXPROF_TEST_DATA names a folder");
    let paths =
        std::fs::read_dir(Path::new(&data).join(folder)).unwrap().map(|e| e.unwrap().path());
    let files: Vec<_> = paths.filter(|path| path.extension().is_some_and(|e| e == "mtx")).collect();
    assert!(!files.is_empty());
    files
}

#[test]
#[ignore = "needs the public test files in AXPROF_TEST_DATA"]
fn public_format_files_load_unless_named_invalid() {
    for path in public_files("matrix-market") {
        let invalid = path.file_name().unwrap().to_string_lossy().starts_with("invalid_");
        let outcome = read(&path, &Type::Tensor, &ReadOptions::default());
        assert_eq!(outcome.is_err(), invalid, "{path:?}: {outcome:?}");
    }
}

#[test]
#[ignore = "needs the public test files in AXPROF_TEST_DATA"]
fn public_matrices_have_the_blocks_that_scipy_counts() {
    for path in public_files("matrices") {
        let exact = std::fs::read(path.with_file_name("exact-blocks.json")).unwrap();
        let exact: Json = serde_json::from_slice(&exact).unwrap();
        let blocks = &exact[path.file_name().unwrap().to_str().unwrap()]["blocks"];
        let loaded = read(&path, &Type::Tensor, &ReadOptions::default()).unwrap();
        let Value::Tensor(tensor) = loaded.value else { panic!() };
        for (r, c) in [(1, 1), (2, 7), (12, 5)] {
            let found: HashSet<_> =
                tensor.coordinates().chunks(2).map(|at| (at[0] / r, at[1] / c)).collect();
            assert_eq!(blocks[r as usize - 1][c as usize - 1], found.len(), "{path:?}");
        }
    }
}

#[test]
fn edge_lists_become_adjacency_matrices() {
    let graph =
        |shape: [u32; 2], coordinates: Json| json!({ "shape": shape, "coordinates": coordinates });
    let snap = "# Directed graph: tiny.txt\n# FromNodeId\tToNodeId\n0\t3\n2\t0\n";
    let notes = reads("g.txt", snap, &Type::Tensor, graph([4, 4], json!([[0, 3], [2, 0]])));
    says(&notes, &["2 edges of a directed graph", "ids from 0", "--format rows"]);
    let both_ways = graph([3, 3], json!([[0, 1], [1, 0], [1, 2], [2, 1], [2, 2]]));
    reads("out.g", "% sym unweighted\n% 3 3 3\n1 2\n2 3\n3 3\n", &Type::Tensor, both_ways.clone());
    reads("g.txt", "# Undirected graph\n1 2\n2 1\n2 3\n3 3\n", &Type::Tensor, both_ways);
    let timed = "% bip positive\n1 4 1 1187\n2 1 1 1188\n";
    reads("out.g", timed, &Type::Tensor, graph([2, 4], json!([[0, 3], [1, 0]])));
    let weighted =
        json!({ "shape": [3, 3], "coordinates": [[0, 2], [1, 0]], "values": [0.5, 2.25] });
    reads("g.csv", "from;to;weight\r\n2;1;2,25\r\n1;3;0,5\r\n", &Type::Tensor, weighted.clone());
    reads(
        "g.csv",
        "Weight,Note,Target,Source\n2.25,x,1,2\n0.5,y,3,1\n",
        &Type::Tensor,
        weighted.clone(),
    );
    let named = "kind,w,a,b\nx,2.25,2,1\ny,0.5,1,3\n";
    reads("g.csv --column a --column b --column w", named, &Type::Tensor, weighted);
    refuses("g.txt", "1 2\n2 3\n3 5000000000\n", &Type::Tensor, &["5000000000", "too large"]);
}

#[test]
fn a_table_that_is_no_edge_list_stays_a_matrix() {
    for (command, content, shape) in [
        ("t.txt --format rows", "1 2\n3 4\n5 6\n7 8\n", [4, 2]),
        ("t.csv --format csv", "1,2\n3,4\n5,6\n7,8\n", [4, 2]),
        ("t.txt", "1 2 3\n4 5 6\n7 8 9\n", [3, 3]),
        ("t.txt", "2 3\n1 2 3\n4 5 6\n", [2, 3]),
        ("t.txt", "1 2\n3 0.5\n5 6\n7 8\n", [4, 2]),
    ] {
        let loaded = attempt(command, content, &Type::Tensor).unwrap();
        assert_eq!(loaded.value.to_json()["shape"], json!(shape), "{content}");
    }
}

#[test]
fn what_a_matrix_cannot_keep_is_told() {
    let file = |field: &str, entry: &str| {
        format!("%%MatrixMarket matrix coordinate {field} general\n1 1 1\n1 1 {entry}\n")
    };
    let notes =
        |field, entry| attempt("m.mtx", file(field, entry), &Type::Tensor).unwrap().notes.join("");
    says(&notes("integer", "9007199254740993"), &["rounded 1 integer over 2^53"]);
    assert_eq!(notes("integer", "-9007199254740994"), "");
    says(&reads("m.mtx", file("pattern", "7"), &Type::Matrix, json!([[1]])), &["ignored 1 value"]);
    for content in [&b"MATLAB 5.0 MAT-file, Platform: posix\0\0"[..], b"\0\0\0\0\x02\0\0\0"] {
        refuses("m.mat", content, &Type::Tensor, &["a MATLAB file", "mmwrite"]);
    }
}
