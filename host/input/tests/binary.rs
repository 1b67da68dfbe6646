//! The files are in `tests/fixtures/files`, where `make.py` shows what was put in each.

use super::*;

fn file(command: &str) -> Vec<u8> {
    let name = command.split(' ').next().unwrap();
    std::fs::read(format!("{}/tests/fixtures/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[track_caller]
fn gives(command: &str, declared: &Type, expected: Json) -> String {
    reads(command, file(command), declared, expected)
}

#[track_caller]
fn is_refused(command: &str, declared: &Type, parts: &[&str]) {
    refuses(command, file(command), declared, parts);
}

fn coordinates(command: &str) -> Json {
    attempt(command, file(command), &Type::Tensor).unwrap().value.to_json()["coordinates"].take()
}

#[test]
fn arrays_of_each_type_keep_their_values() {
    says(&gives("reals.npy", &reals(), json!([0.1, -2.5e-300, "NaN"])), &["1 NaN"]);
    gives("halves.npy", &reals(), json!([0.5, -3]));
    gives("big-endian.npy", &Type::Any, json!([1, -2, 300]));
    gives("ids.npy", &reals(), json!([u64::MAX, (1_u64 << 53) + 1]));
    gives("flags.npy", &list(Type::Bool), json!([true, false]));
    gives("words.npy", &list(Type::Any), json!(["né", "007", ""]));
}

#[test]
fn arrays_keep_their_shape_in_either_order() {
    for name in ["grid.npy", "grid-by-column.npy"] {
        gives(name, &Type::Matrix, json!([[1.5, 0, -3], [4, 5, 0]]));
        gives(&format!("{name} --column 3"), &reals(), json!([-3, 0]));
        assert_eq!(coordinates(name), json!([[0, 0], [0, 2], [1, 0], [1, 1]]));
    }
    gives("cube.npy", &Type::Any, json!([[[0, 0], [0, 0], [7, 0]], [[0, 0], [0, 7], [0, 0]]]));
    assert_eq!(coordinates("cube.npy"), json!([[0, 2, 0], [1, 1, 1]]));
}

#[test]
fn edges_are_an_adjacency_matrix_unless_the_table_is_asked_for() {
    assert_eq!(coordinates("edges.npy"), json!([[0, 1], [1, 2], [2, 0]]));
    assert_eq!(coordinates("edges.npy --format rows"), json!([[0, 1], [1, 0], [1, 1], [2, 0]]));
    assert_eq!(coordinates("edges.parquet"), json!([[0, 1], [1, 2]]));
    assert_eq!(coordinates("edges.parquet --format rows").as_array().unwrap().len(), 6);
}

#[test]
fn an_array_that_has_no_reader_is_named_for_what_it_is() {
    is_refused("fields.npy", &reals(), &["named fields"]);
    is_refused("objects.npy", &reals(), &["pickled"]);
    is_refused("complex.npy", &reals(), &["<c16"]);
    is_refused("two.npz", &reals(), &["zip archive", "unpack"]);
    is_refused("reals.npy --header yes", &reals(), &["--header does not apply to a NumPy array"]);
}

#[test]
fn parquet_columns_are_picked_as_those_of_a_csv() {
    for codec in ["snappy", "gzip", "zstd"] {
        let command = format!("sales-{codec}.parquet --column unit_price");
        says(&gives(&command, &reals(), json!([9.5, 1.234, 1e-20])), &["skipped 1 row"]);
    }
    let column = |name| format!("sales-snappy.parquet --column {name}");
    gives(&column("customer"), &list(Type::Any), json!(["Åsa", "O\"Neil,\tJr.", "NA", "007"]));
    gives(&column("3"), &reals(), json!([(1_u64 << 53) + 1, 2, 3, 4]));
    gives(&column("day"), &list(Type::Text), json!(vec!["2024-02-29"; 4]));
    let both = json!({"key": ["Åsa", "NA", "007"], "value": [9.5, 1.234, 1e-20]});
    says(&gives(&column("customer --column 2"), &keyed(), both), &["skipped 1 row"]);
    is_refused(&column("cost"), &reals(), &["\"Customer\", \"Unit price\", \"id\", \"day\""]);
    is_refused("sales-brotli.parquet --column id", &reals(), &["brotli", "zstd"]);
}

#[test]
fn nested_parquet_columns_are_picked_as_keys_of_json() {
    gives("nested.parquet --column point", &list(reals()), json!([[0.5, 1], [2, -3]]));
    gives("nested.parquet --column user.id", &reals(), json!([11, 12]));
    gives("nested.parquet --column user.owes", &reals(), json!([1.25, 3]));
}

#[test]
fn a_parquet_schema_of_any_depth_is_refused_in_words() {
    let lengths: [(usize, &[u8]); 3] =
        [(100, b"\x66"), (16_000, b"\x82\x7d"), (40_000, b"\xc2\xb8\x02")];
    for (depth, nodes) in lengths {
        // In Thrift's compact form: a version, then a root, nested groups and one leaf, and then no rows.
        let (root, group) = (b"\x48\x01r\x15\x02\0", b"\x35\0\x18\x01g\x15\x02\0".repeat(depth));
        let (leaf, end) = (b"\x15\x02\x25\0\x18\x01x\0", b"\x16\0\x19\x0c\0");
        let footer = [b"\x15\x02\x19\xfc", nodes, root, &group, leaf, end].concat();
        let file = [b"PAR1", &footer[..], &(footer.len() as u32).to_le_bytes(), b"PAR1"].concat();
        refuses("deep.parquet", file, &Type::Any, &["nests over 32 deep"]);
    }
}

#[test]
fn a_sheet_is_read_as_its_csv_would_be() {
    let notes = gives("book.xlsx --column amount", &reals(), json!([1234.5, 0.125]));
    says(&notes, &["read the sheet \"Sales 2024\"", "\"Grid\"", "line 5", "line 7"]);
    gives("book.xlsx --column 3 --decimal ,", &reals(), json!([1234.5, 0.125]));
    gives("book.xlsx --column customer", &list(Type::Any), json!(["Åsa", "007", "Li, Wei"]));
    let days = json!(["2024-02-29", "2024-03-01 08:30:00", "2024-03-02"]);
    gives("book.xlsx --column day", &list(Type::Text), days);
    gives("book.xlsx --column paid", &list(Type::Bool), json!([true, false, true]));
}

#[test]
fn the_sheet_is_the_first_that_has_the_column_and_an_error_names_it() {
    is_refused("book.xlsx --column x", &reals(), &["#DIV/0!", "read the sheet \"Errors\""]);
    is_refused("book.xlsx --column y", &reals(), &["read the sheet \"Cover\"", "\"Grid\""]);
}

#[test]
fn another_sheet_is_picked_by_name() {
    let notes = gives("book.xlsx --sheet grid", &Type::Matrix, json!([[1.5, 0, -3], [4, 5, 0]]));
    assert_eq!(notes, "took line 1 as data; if it is a header, pass --header yes");
    gives("book.xlsx --sheet Hidden", &reals(), json!([99]));
    is_refused("book.xlsx --sheet Errors", &reals(), &["line 5", "#DIV/0!"]);
    is_refused("book.xlsx --sheet Blank", &reals(), &["no values"]);
    is_refused("book.xlsx --sheet Costs", &reals(), &["no sheet \"Costs\"", "\"Sales 2024\""]);
    refuses("a.csv --sheet Grid", "1\n", &reals(), &["--sheet", "workbook"]);
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for name in ["grid.npy", "sales-zstd.parquet", "nested.parquet", "book.xlsx"] {
        let whole = file(name);
        for length in (6..whole.len()).step_by(7) {
            assert!(attempt(name, &whole[..length], &Type::Any).is_err(), "{name}, {length} bytes");
        }
    }
}

#[test]
fn a_changed_byte_never_causes_a_panic() {
    for name in ["grid.npy", "words.npy", "sales-snappy.parquet", "nested.parquet", "book.xlsx"] {
        let (whole, mut refused) = (file(name), 0);
        for (place, flipped) in (0..whole.len()).zip([0x01, 0x80, 0xff, 0x10].iter().cycle()) {
            let mut damaged = whole.clone();
            damaged[place] ^= flipped;
            refused += usize::from(attempt(name, damaged, &Type::Any).is_err());
        }
        assert!(refused > 0, "{name}");
    }
}
