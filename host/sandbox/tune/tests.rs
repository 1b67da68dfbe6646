//! A tuned guest is compared with the same guest as wasmtime runs it by itself.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use wasmtime::{Engine, Instance, Module, Store};

use super::*;
use crate::bundled;
use crate::sandbox::engine::{Dialect, start};

static ENGINES: LazyLock<[Engine; 2]> =
    LazyLock::new(|| [Dialect::Plain, Dialect::Tuned].map(|it| start(1, it).unwrap().0));

const TYPES: [&str; 3] = ["f32", "f64", "v128"];

/// Values from which arithmetic makes NaNs, and NaNs of other bits than the canonical one.
const VALUES: [&str; 7] = ["0", "-1.5", "inf", "-inf", "nan", "-nan:0x12345", "nan:0x400001"];

fn module(code: &str) -> Vec<u8> {
    let locals: String =
        TYPES.map(|it| format!("(local ${it}0 {it}) (local ${it}1 {it})")).concat();
    let same: String = TYPES
        .map(|it| format!("(func $same_{it} (param {it}) (result {it}) (local.get 0))"))
        .concat();
    wat::parse_str(format!(
        r#"(module (memory (export "memory") 1) {same}
             (func (export "run") (local $at i32) (local $turns i32) {locals} {code}))"#
    ))
    .unwrap()
}

/// The fuel of a run, and the memory after it.
fn outcome(engine: &Engine, module: &[u8]) -> (u64, Vec<u8>) {
    let mut store = Store::new(engine, ());
    store.set_fuel(1 << 30).unwrap();
    let instance = Instance::new(&mut store, &Module::new(engine, module).unwrap(), &[]).unwrap();
    instance.get_typed_func::<(), ()>(&mut store, "run").unwrap().call(&mut store, ()).unwrap();
    let memory = instance.get_memory(&mut store, "memory").unwrap().data(&store)[..2048].to_vec();
    ((1 << 30) - store.get_fuel().unwrap(), memory)
}

fn tune(guest: &[u8]) -> Result<Vec<u8>> {
    tuned(guest, ENGINES[1].get_wasm_features())
}

fn assert_unchanged(code: &str) {
    let module = module(code);
    assert!(
        outcome(&ENGINES[0], &module) == outcome(&ENGINES[1], &tune(&module).unwrap()),
        "{code}"
    );
}

/// Stores `value` after those that were stored before.
fn stored(kind: &str, value: &str) -> String {
    format!("({kind}.store (local.tee $at (i32.add (local.get $at) (i32.const 16))) {value})")
}

/// Each floating-point operator, as the types of its result and its operands, and its name.
fn operators() -> Vec<(&'static str, Vec<&'static str>, String)> {
    let mut all = Vec::new();
    for (prefix, kind) in [("f32", "f32"), ("f64", "f64"), ("f32x4", "v128"), ("f64x2", "v128")] {
        let (binary, ternary) = match kind {
            "v128" => ("pmin pmax eq lt relaxed_min relaxed_max", "relaxed_madd relaxed_nmadd"),
            _ => ("copysign", ""),
        };
        let binary = format!("add sub mul div min max {binary}");
        for (names, count) in
            [("abs neg sqrt ceil floor trunc nearest", 1), (&binary, 2), (ternary, 3)]
        {
            let names = names.split_whitespace();
            all.extend(names.map(|name| (kind, vec![kind; count], format!("{prefix}.{name}"))));
        }
    }
    let others = [
        ("f32", &["f64"][..], "f32.demote_f64"),
        ("f64", &["f32"], "f64.promote_f32"),
        ("v128", &["v128"], "f32x4.demote_f64x2_zero"),
        ("v128", &["v128"], "f64x2.promote_low_f32x4"),
        ("v128", &["f32"], "f32x4.splat"),
        ("v128", &["f64"], "f64x2.splat"),
        ("f32", &["v128"], "f32x4.extract_lane 1"),
        ("f32", &["v128"], "f32x4.extract_lane 2"),
        ("f64", &["v128"], "f64x2.extract_lane 1"),
        ("v128", &["v128", "f32"], "f32x4.replace_lane 1"),
        ("v128", &["v128", "f64"], "f64x2.replace_lane 0"),
    ];
    all.extend(others.map(|(result, operands, name)| (result, operands.to_vec(), name.into())));
    all
}

fn constant(kind: &str, value: &str, has_wide_lanes: bool) -> String {
    match kind {
        "v128" if has_wide_lanes => format!("(v128.const f64x2 {value} {value})"),
        "v128" => format!("(v128.const f32x4 {value} {value} {value} {value})"),
        _ => format!("({kind}.const {value})"),
    }
}

/// An expression of this `kind`, nested so deep, whose choices are taken from `dice`.
fn expression(kind: &str, depth: u32, dice: &mut impl Iterator<Item = usize>) -> String {
    let [form, pick] = [(); 2].map(|()| dice.next().unwrap_or(0));
    let local = format!("${kind}{}", pick % 2);
    let mut inner = |kind: &str| expression(kind, depth - 1, dice);
    match form % if depth == 0 { 3 } else { 16 } {
        0 | 1 => constant(kind, VALUES[pick % VALUES.len()], form % 2 == 0),
        2 => format!("(local.get {local})"),
        3 => format!("(local.tee {local} {})", inner(kind)),
        4 => format!("(select {} {} (i32.const {}))", inner(kind), inner(kind), pick % 2),
        5 => format!("(call $same_{kind} {})", inner(kind)),
        6 => format!("(block (result {kind}) (br_if 0 {} (i32.const {})))", inner(kind), pick % 2),
        _ => {
            let fitting: Vec<_> = operators().into_iter().filter(|it| it.0 == kind).collect();
            let (_, operands, name) = &fitting[pick % fitting.len()];
            format!("({name} {})", operands.iter().map(|it| inner(it)).collect::<String>())
        }
    }
}

fn statements() -> impl Strategy<Value = String> {
    let statement = (select(&TYPES[..]), 0..6, prop::collection::vec(0..1000_usize, 80));
    let statement = statement.prop_map(|(kind, form, dice)| {
        let value = expression(kind, 3, &mut dice.into_iter());
        match form {
            0 | 1 => format!("(local.set ${kind}{form} {value})"),
            2 => format!(
                "(if (i32.and (local.get $turns) (i32.const 1)) (then (nop) (drop {value})))"
            ),
            _ => stored(kind, &value),
        }
    });
    prop::collection::vec(statement, 1..5).prop_map(|all| all.concat())
}

/// The ways in which a loop around `body` can end after so many `turns`.
fn loops(body: &str, turns: u32) -> [String; 3] {
    let count = "(local.tee $turns (i32.add (local.get $turns) (i32.const 1)))";
    let (goes_on, ends) = (
        format!("(i32.lt_u {count} (i32.const {turns}))"),
        format!("(i32.ge_u {count} (i32.const {turns}))"),
    );
    [
        format!("(loop {body} (br_if 0 {goes_on}))"),
        format!("(block (loop (br_if 1 {ends}) {body} (br 0)))"),
        format!(
            "(block (loop (if {ends} (then (br 2)))
               (block (br_if 1 (i32.eq (local.get $turns) (i32.const 3))) (br_if 0 (local.get $at)))
               {body} (br_if 0 (i32.const 1))))"
        ),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn tuning_changes_no_bit_and_no_fuel(
        parts in [statements(), statements(), statements()], turns in 1..10_u32, form in 0..3_usize,
    ) {
        assert_unchanged(&format!("{} {} {}", parts[0], loops(&parts[1], turns)[form], parts[2]));
    }
}

#[test]
fn every_operator_gives_the_bits_that_wasmtime_would() {
    for (result, operands, name) in operators() {
        let applied = |value| {
            let operand = |kind: &&str| {
                format!("(call $same_{kind} {})", constant(kind, value, name.contains("64")))
            };
            stored(
                result,
                &format!("({name} {})", operands.iter().map(operand).collect::<String>()),
            )
        };
        assert_unchanged(&VALUES.map(applied).concat());
    }
}

#[test]
fn code_that_cannot_be_reached_hides_no_result() {
    assert_unchanged(
        "i32.const 0 (f64.sqrt (call $same_f64 (f64.const -1)))
         block br 0 f64.sqrt f64.sqrt local.set $f640 end f64.store",
    );
}

#[test]
fn only_the_last_result_of_a_sum_of_products_is_tested() {
    let product = "(f64.mul (local.get $f640) (local.get $f640))";
    let code = format!(
        "(local.set $f641 {product}) {}",
        stored("f64", &format!("(f64.add (local.get $f641) {product})"))
    );
    let nan = f64::NAN.to_le_bytes();
    assert_eq!(memchr::memmem::find_iter(&tune(&module(&code)).unwrap(), &nan).count(), 1);
}

#[test]
fn every_bundled_component_can_be_tuned() {
    for name in bundled::names() {
        let tuned = tune(bundled::component(name).unwrap()).unwrap();
        Validator::new_with_features(ENGINES[1].get_wasm_features()).validate_all(&tuned).unwrap();
    }
}
