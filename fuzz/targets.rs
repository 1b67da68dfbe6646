//! What each fuzz target does with its bytes.

use std::hint::black_box;
use std::sync::LazyLock;

use axprof_host::Options;
use axprof_host::input::{self, Format, ReadOptions};
use axprof_host::internal::{
    Algorithm, ConfigScope, Environment, Input, InputScope, from_program_text, parse, parse_type,
};
use axprof_host::value::{List, Numbers, Params, Type, Value};

use crate::guest::Guest;

static TYPES: LazyLock<Vec<Type>> = LazyLock::new(|| {
    let written = "any; real; text; list of any; list of real; list of text; list of (list of real); \
        list of (pair of real); matrix; tensor; map from any to real; \
        record { key: list of text, value: list of real }";
    written.split(';').map(|text| parse_type(text).unwrap()).collect()
});

/// Parses and checks a spec, and evaluates its claims on a small run.
pub fn spec(bytes: &[u8]) {
    let open = Environment { open: true, ..Environment::default() };
    let spec = match parse("fuzz", bytes).and_then(|parsed| parsed.check(&open)) {
        Ok(spec) => spec,
        Err(error) => return drop(black_box(error.to_string())),
    };
    let params: Params =
        spec.params().iter().map(|it| (it.name.clone(), it.values[0].clone())).collect();
    let list = || Value::from(List::from(Numbers::Ints(vec![3, 1, 4, 1, 5])));
    let input = InputScope::new(&spec, &(), list());
    let scope = ConfigScope::new(&input, &params);
    let run = scope.run(spec.output_type().conform(list()).unwrap_or(2.5.into()));
    for (claim, groups) in spec.accuracy().iter().map(|claim| &claim.groups).enumerate() {
        for (group, atoms) in groups.iter().map(|group| group.atoms.len()).enumerate() {
            (0..atoms).for_each(|atom| drop(black_box(run.observe(claim, group, atom))));
        }
    }
    (0..spec.costs().len()).for_each(|cost| drop(black_box(run.terms(cost))));
    black_box(spec.generator().map(|call| call.arguments(&params)));
}

/// Reads a file, and a program's output. The last three bytes pick the type and the options.
pub fn input(bytes: &[u8]) {
    let Some((bytes, &[declared, format, flags])) = bytes.split_last_chunk() else { return };
    let declared = &TYPES[usize::from(declared) % TYPES.len()];
    let mut options = ReadOptions::default();
    options.format = Format::ALL.get(usize::from(format) % (2 * Format::ALL.len())).copied();
    options.header = [None, None, Some(true), Some(false)][usize::from(flags & 3)];
    options.decimal = [None, None, Some('.'), Some(',')][usize::from(flags >> 2 & 3)];
    options.columns = ["2", "a"].map(String::from).into();
    options.columns.truncate(usize::from(flags >> 4).saturating_sub(13));
    let loaded = input::read_from("fuzz", bytes, declared, &options).map(|loaded| loaded.value);
    for value in [loaded, from_program_text(bytes, declared)].into_iter().flatten() {
        assert!(declared.conform(value).is_ok(), "a reader must give the declared type");
    }
}

/// Makes the bytes a guest's result: a count of nodes, and then its memory from address 0x8000.
pub fn value(bytes: &[u8]) {
    static ECHO: LazyLock<Algorithm> = LazyLock::new(|| {
        let load = "(memory.copy (i32.const 0x7ff8) (i32.load offset=12 (local.get 0))
                                 (i32.shl (i32.load offset=16 (local.get 0)) (i32.const 3)))";
        let guest = Guest {
            load: load.into(),
            ..Guest::new("(return (call $nodes (i32.load8_u (i32.const 0x7ff8))))")
        };
        let guest = Options::default().sandbox().unwrap().load("echo", &guest.build()).unwrap();
        Algorithm::of(&guest).unwrap().unwrap()
    });
    let words = bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect();
    let input = Input::new(List::from(Numbers::Naturals(words)).into());
    let Ok(run) = ECHO.run(&input, &Params::new(), 0, &Type::Any) else { return };
    assert!(run.output == run.output.clone(), "a value must equal itself");
    black_box((run.output.to_json(), run.output.to_string(), run.output.digest()));
    TYPES.iter().for_each(|declared| drop(black_box(declared.conform(run.output.clone()))));
}
