use super::*;
use crate::value::Packing;

const TRACE: &str = "\
==7== Lackey, an example Valgrind tool
I  00001000,3
 L 1fff000010,8
I  00001003,2
I  00002000,10
 S 1fff000018,8
I  0000200a,2
 M 00003000,4
I  0000200a,2
I  0000200c,1
I  00001005,4
==7== Exit code:       0
";

#[test]
fn whole_numbers_are_exact_to_64_bits() {
    let content = "0xffffffffffffffff 0X10\n9007199254740993 18446744073709551614\n";
    let expected = json!([[u64::MAX, 16], [(1u64 << 53) + 1, u64::MAX - 1]]);
    reads("a", content, &pairs(), expected);
    let Value::List(rows) = attempt("a", content, &pairs()).unwrap().value else { panic!() };
    assert!(matches!(rows.packing(), Packing::Rows(_)));
    reads("a", "0xffffffffffffffff -1\n0.5 2\n", &pairs(), json!([[u64::MAX, -1], [0.5, 2]]));
}

#[test]
fn addresses_without_0x_are_hexadecimal_throughout() {
    let notes = reads(
        "a",
        "pc to\n1000 10e2\n0040ab70 20\n",
        &pairs(),
        json!([[0x1000, 0x10e2], [0x40ab70, 0x20]]),
    );
    says(&notes, &["hexadecimal"]);
    refuses("a", "10 20\n1a 30\n", &pairs(), &["line 2", "0x"]);
}

#[test]
fn edges_are_the_jumps_between_instructions() {
    let expected = json!([[0x1003, 0x2000], [0x200c, 0x1005]]);
    assert_eq!(reads("a --format lackey-edges", TRACE, &pairs(), expected.clone()), "");
    says(&reads("a", TRACE, &pairs(), expected), &["--format lackey-loads"]);
}

#[test]
fn loads_pair_an_instruction_with_an_address() {
    let expected = json!([[0x1000, 0x1fff000010u64], [0x200a, 0x3000]]);
    says(&reads("a --format lackey-loads", TRACE, &pairs(), expected), &["no loaded values"]);
}

#[test]
fn a_programs_own_output_makes_no_false_edge() {
    let trace = "I  1000,2\nhelloI  1002,2\nI  1004,2\nI  3000,2\n";
    let notes = reads("a --format lackey-edges", trace, &pairs(), json!([[0x1004, 0x3000]]));
    says(&notes, &["skipped 1 line", "line 2"]);
}

#[test]
fn a_log_without_a_trace_names_the_flag() {
    refuses("a", "==7== Lackey, an example Valgrind tool\n", &pairs(), &["--trace-mem=yes"]);
}
