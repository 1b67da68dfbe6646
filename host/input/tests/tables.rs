use super::*;

const FLIGHTS: &str = "a.csv --column dest --column delay";

#[test]
fn every_way_to_save_a_table_gives_the_same_columns() {
    for content in [
        "dest,n,delay\nIAH,1,1234.5\nMIA,2,-3\n",
        "\u{feff}Dest ;N;DELAY\r\nIAH;1;1234,5\r\n\r\nMIA;2;\u{2212}3\r\n;;\r\n",
        "dest;n;delay\nIAH;1;1.234,5\nMIA;2;-3",
        "dest;n;delay\nIAH;1;1\u{a0}234,5\nMIA;2;-3",
        "dest\tn\tdelay\nIAH\t1,2\t1.2345e3\nMIA\t2\t-3\n",
        "sep=|\ndest|n|delay\nIAH|1|1234.5\nMIA|2|-3\n",
        "\"dest\", \"n\", \"delay\"\n\"IAH\", \"a, \"\"b\"\"\nc\", \"1,234.5\"\nMIA, 2, -3\n",
        "Flights of 2013,,\n,,\n# by day\ndelay,n,dest,\n1234.5,1,IAH,\n-3,2,MIA,\n",
        "dest,n,delay\nIAH,1,1234.5\nMIA,2,-3\nTotal,3,1231.5\n",
        ",dest,n,delay\n,IAH,1,1234.5\n,MIA,2,-3\n,Total,3,1231.5\n",
        "```csv\ndest,n,delay\nIAH,1,1234.5\nMIA,2,-3\n```\n",
    ] {
        reads(FLIGHTS, content, &keyed(), json!({"key": ["IAH", "MIA"], "value": [1234.5, -3]}));
    }
}

#[test]
fn whatever_is_skipped_is_noted() {
    let content = "Flights\n\ndest,delay\nIAH,NA\nMIA,4\n,5\nBQN,\nTotal,9\n";
    let notes = reads(FLIGHTS, content, &keyed(), json!({"key": ["MIA"], "value": [4]}));
    let missing = "skipped 3 rows with a missing value (first on line 4)";
    says(&notes, &["\"Flights\"", "line 3 as the header", missing, "line 8, a last row of totals"]);
}

#[test]
fn na_and_total_can_be_keys() {
    let expected = json!({"NA": 1, "Total": 2, "ZA": 3});
    let notes =
        reads("a.csv", "k,v\nNA,1\nTotal,2\nZA,3\n", &map(Type::Text, Type::Real), expected);
    says(&notes, &["kept 1 cell", "line 2"]);
}

#[test]
fn a_number_with_two_readings_is_refused_until_the_mark_is_given() {
    for content in ["1,234\n", "1,234\n5,678\n", "2.5\n1,234\n7\n", "size\n1,234\n7\n8\n"] {
        for name in ["a.txt", "a.csv"] {
            refuses(name, content, &reals(), &["line ", "1,234", "--decimal"]);
            refuses(name, content, &list(Type::Any), &["line ", "1,234", "--decimal"]);
        }
    }
    reads("a --decimal .", "1,234\n5,678\n", &reals(), json!([1234, 5678]));
    reads("a --decimal ,", "1,234\n5,678\n", &reals(), json!([1.234, 5.678]));
    reads("a.csv --decimal , --column x", "x\n1,5\n2,5\n", &reals(), json!([1.5, 2.5]));
    refuses("a.csv --column 2", "a;1.234\nb;7\n", &reals(), &["line 1", "1.234 or 1234"]);
    reads("a.csv --column 2", "a;1.234\nb;0.5\n", &reals(), json!([1.234, 0.5]));
    refuses("a.csv --column 2", "a;1.5\nb;2,5\n", &reals(), &["line 2", "\"2,5\""]);
    refuses("a.csv --column 2", "a;1.234\nb;2,5\n", &reals(), &["line 1", "\"1.234\""]);
}

#[test]
fn a_spoilt_number_is_neither_header_nor_missing() {
    for cell in ["12kg", "#DIV/0!", "$5", "1e999", "0x10000000000000000"] {
        refuses("a", format!("{cell}\n1\n2\n"), &reals(), &["line 1", cell]);
    }
    refuses("a", "size\nabout 5\n1\n2\n", &reals(), &["line 2", "about 5"]);
    let content = "dest,delay\nIAH,late\nMIA,1\nBQN,2\n";
    refuses("a.csv --column 2", content, &reals(), &["a.csv, line 2", "\"delay\"", "\"late\""]);
}

#[test]
fn a_row_of_another_width_is_refused() {
    refuses(FLIGHTS, "dest,delay\nIAH,1,5\nMIA,2,5\n", &keyed(), &["line 2", "3 cells", "quotes"]);
    refuses("a", "1 2\n3 4\n5\n", &pairs(), &["line 3", "1 cell"]);
    refuses("a.csv", "1,2,\n".repeat(3000) + "1,2,3\n", &pairs(), &["line 3001", "column 3"]);
}

#[test]
fn a_stray_quote_does_not_swallow_rows() {
    refuses(FLIGHTS, "dest,delay\nIAH,1\n\"MIA,2\nBQN,3\n", &keyed(), &["line 3", "quote"]);
    refuses(FLIGHTS, "dest,delay\nA,1\n\"B,2\n\"C,3\n", &keyed(), &["line 3", "quote"]);
    refuses("a.csv", "\"1\n2\n", &reals(), &["line 1", "quote"]);
    reads(
        FLIGHTS,
        "dest,delay\n5\" nail,1\n",
        &keyed(),
        json!({"key": ["5\" nail"], "value": [1]}),
    );
}

#[test]
fn a_table_of_text_must_say_whether_it_has_a_header() {
    let (content, texts) = ("fig,red\nplum,blue\n", list(Type::Text));
    refuses("a.csv --column 1", content, &texts, &["line 1", "--header"]);
    reads("a.csv --column 1 --header no", content, &texts, json!(["fig", "plum"]));
    reads("a.csv --column 1 --header yes", content, &texts, json!(["plum"]));
    reads("a.csv --column red", content, &texts, json!(["blue"]));
}

#[test]
fn names_that_are_numbers_are_not_taken_for_data_silently() {
    let content = "city,2019,2020\nOslo,5,6\n";
    says(&reads("a.csv --column 2", content, &reals(), json!([2019, 5])), &["--header yes"]);
    reads("a.csv --column 2 --header yes", content, &reals(), json!([5]));
    reads("a.csv --column 2020", content, &reals(), json!([6]));
}

#[test]
fn a_wrong_choice_of_columns_lists_the_right_ones() {
    let content = "x,y,x\n1,2,3\n4,5,6\n";
    refuses("a.csv", content, &reals(), &["--column", "\"y\""]);
    refuses("a.csv --column z", content, &reals(), &["no column \"z\"", "\"y\"", "1 to 3"]);
    refuses("a.csv --column 0", content, &reals(), &["no column \"0\""]);
    refuses("a.csv --column x", content, &reals(), &["columns 1 and 3"]);
    refuses("a.csv --column y", content, &pairs(), &["takes 2 columns"]);
    reads("a.csv --column 3 --column y", content, &pairs(), json!([[3, 2], [6, 5]]));
}

#[test]
fn a_record_finds_its_fields_by_name_or_else_in_order() {
    let expected = json!({"key": ["a"], "value": [1]});
    reads("a.csv", "Value,n,Key\n1,9,a\n", &keyed(), expected.clone());
    says(&reads("a.csv", "k,v\na,1\n", &keyed(), expected), &["column \"v\" as `value`"]);
    refuses("a.csv", "value,id\n1,2\n", &keyed(), &["--column"]);
    let record = Type::Record(vec![("id".into(), Type::Real), ("ok".into(), Type::Bool)]);
    reads("a.csv", "ok,id\nTRUE,4\n", &list(record), json!([{"id": 4, "ok": true}]));
}

#[test]
fn a_map_refuses_a_repeated_key() {
    refuses("a", "a 1\nb 2\na 3\n", &map(Type::Text, Type::Real), &["\"a\" twice"]);
}

#[test]
fn rows_may_differ_in_length_but_a_matrix_may_not() {
    reads("a", "# points\n1 2\t3\n\n4\n", &list(reals()), json!([[1, 2, 3], [4]]));
    reads("a", "1,2,3\n4,,\n", &list(reals()), json!([[1, 2, 3], [4]]));
    refuses("a", "1 2 3\n4 5 6\n7 8\n", &Type::Matrix, &["line 3"]);
    refuses("a", "1,2\nNA,4\n", &Type::Matrix, &["line 2", "\"NA\""]);
}

#[test]
fn a_matrix_may_state_its_size() {
    reads("a", "2 3\n1 2 3\n4 5 6\n", &Type::Matrix, json!([[1, 2, 3], [4, 5, 6]]));
    reads("a --header yes", "1 3\n1 2 3\n", &Type::Matrix, json!([[1, 2, 3]]));
    refuses("a", "3 3\n1 2 3\n4 5 6\n", &Type::Matrix, &["declares 3 rows"]);
    refuses("a", "1 2\n3 4\n", &Type::Matrix, &["--header"]);
    reads("a --header yes", "1 2\n3 4\n", &Type::Matrix, json!([[3, 4]]));
    reads("a --header no", "1 2\n3 4\n", &Type::Matrix, json!([[1, 2], [3, 4]]));
}

#[test]
fn a_list_may_run_along_one_line() {
    reads("a", "1, 2, 3.5\n", &reals(), json!([1, 2, 3.5]));
    reads("a", "1 2 3\n", &list(Type::Any), json!([1, 2, 3]));
    refuses("a", "1 2\n3 4\n", &reals(), &["--column", "--format words"]);
}

#[test]
fn rows_longer_than_a_block_are_read() {
    let content = format!("title\n{0}\n{0}\n", vec!["1000"; 20_000].join(","));
    reads("a.csv", content, &Type::Matrix, json!(vec![vec![1000; 20_000]; 2]));
}

#[test]
fn any_takes_the_natural_form() {
    reads("a", "1\n2\n", &Type::Any, json!([1, 2]));
    reads("a", "1 2\n3 4\n", &Type::Any, json!([[1, 2], [3, 4]]));
    reads("a", "k,v\na,1\n", &Type::Any, json!({"k": ["a"], "v": [1]}));
    reads("a", "so, then\nwell, no, yes\n", &Type::Any, json!(["so, then", "well, no, yes"]));
}

#[test]
fn a_file_with_no_values_is_refused() {
    for content in ["", " \n\n", "# nothing\n"] {
        refuses("a.csv", content, &reals(), &["no values"]);
    }
    refuses("a --header yes", "", &list(Type::Any), &["no values"]);
    refuses(FLIGHTS, "dest,delay\n", &keyed(), &["no values"]);
}
