use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::tree::{Clause, Naive, Names, Stop, Tree, clauses, print_clauses, rows, trees};
use super::*;
use crate::spec::syntax::{self, Binary, Expr, Syntax};

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Prints a parsed expression with parentheses around every part.
fn reprint(expr: &Expr) -> String {
    let series = |items: &[Expr]| items.iter().map(reprint).collect::<Vec<_>>().join(", ");
    let clauses = |clauses: &[syntax::Clause]| {
        let clause = |clause: &syntax::Clause| match &clause.variable {
            Some(name) => format!(", {} in {}", name.text, reprint(&clause.expr)),
            None => format!(" if {}", reprint(&clause.expr)),
        };
        clauses.iter().map(clause).collect::<String>()[2..].to_string()
    };
    let text = match &*expr.kind {
        Syntax::Literal(value) => value.to_string(),
        Syntax::Name(name) => name.clone(),
        Syntax::List(items) => format!("[{}]", series(items)),
        Syntax::Negate(a) => format!("-{}", reprint(a)),
        Syntax::Not(a) => format!("!{}", reprint(a)),
        Syntax::Size(a) => format!("|{}|", reprint(a)),
        Syntax::Binary(operator, a, b) => {
            let symbol = match operator {
                Binary::Or => "||",
                Binary::And => "&&",
                Binary::In => "in",
                Binary::SignedRank => ".==",
                Binary::Compare(relation) => relation.symbol(),
                Binary::Arithmetic(arithmetic) => arithmetic.symbol(),
            };
            format!("{} {symbol} {}", reprint(a), reprint(b))
        }
        Syntax::Index(a, b) => format!("{}[{}]", reprint(a), reprint(b)),
        Syntax::Field(a, name) => format!("{}.{}", reprint(a), name.text),
        Syntax::Call(name, arguments) => format!("{}({})", name.text, series(arguments)),
        Syntax::If(a, b, c) => format!("if {} then {} else {}", reprint(a), reprint(b), reprint(c)),
        Syntax::Let(name, a, b) => format!("let {} = {} in {}", name.text, reprint(a), reprint(b)),
        Syntax::Forall(all, body) => format!("forall {}: {}", clauses(all), reprint(body)),
        Syntax::Comprehension(all, body) => format!("[{} for {}]", reprint(body), clauses(all)),
        Syntax::Statistic(kind, syntax::Population::Items(all), body) => {
            format!("{kind:?} over {} [{}]", clauses(all), reprint(body))
        }
        Syntax::Statistic(..)
        | Syntax::Distribution(..)
        | Syntax::Formula(..)
        | Syntax::Within(..)
        | Syntax::Given(..) => {
            unreachable!("the strategies write plain statistics over items")
        }
    };
    format!("({text})")
}

fn parsed_again(text: &str) -> String {
    reprint(&parse("a", text.as_bytes()).unwrap().statements.claims[0].body)
}

fn types() -> impl Strategy<Value = Type> {
    let simple = vec![Type::Any, Type::Bool, Type::Real, Type::Text, Type::Matrix, Type::Tensor];
    select(simple).prop_recursive(4, 16, 2, |inner| {
        (0..4, inner.clone(), inner).prop_map(|(kind, a, b)| match kind {
            0 => Type::List(a.into()),
            1 => Type::Pair(a.into()),
            2 => Type::Map(a.into(), b.into()),
            _ => Type::Record(vec![("to".into(), a), ("real".into(), b)]),
        })
    })
}

fn ranges() -> BoxedStrategy<Vec<Clause>> {
    let [_, condition, list] = trees(1);
    clauses(&list, &condition)
}

fn cells() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(select(&[0., 1., 2., 3., 4., 5., 7., -1., 0.5][..]), 0..10)
}

/// Whole numbers are stored as integers, so that lists of both kinds occur.
fn value(cells: &[f64]) -> Value {
    list(cells.iter().map(|&cell| Value::from(&Scalar::number(cell))))
}

/// Checks the numbers that `claim` shows against the naive ones, in two runs on one input.
fn agree(
    claim: &str,
    input: &[f64],
    outputs: &[Vec<f64>],
    naive: impl Fn(&Names) -> Result<Vec<f64>, Stop>,
) -> Result<(), TestCaseError> {
    let spec = spec(&format!("ACC let x = 1 in let y = 2 in {claim}"));
    let (scope, params) = (InputScope::new(&spec, &(), value(input)), params(&[("k", "3")]));
    let config = ConfigScope::new(&scope, &params);
    for output in outputs {
        let numbers = [("x", 1.0), ("y", 2.0), ("k", 3.0)].map(|(x, n)| (x, Ok(Naive::Number(n))));
        let lists =
            [("Input", input), ("Output", output)].map(|(x, l)| (x, Ok(Naive::List(l.into()))));
        let expected = naive(&[&numbers[..], &lists[..]].concat());
        let observed = config.run(value(output)).observe(0, 0, 0).map(|seen| match &seen.samples {
            Samples::Events(_) => events(seen).into_iter().map(f64::from).collect(),
            Samples::Numbers(numbers) => numbers.clone(),
            Samples::Summaries(all) => all.iter().flat_map(|s| [s.count as f64, s.mean]).collect(),
        });
        if expected != Err(Stop::TooLarge) {
            prop_assert_eq!(
                observed.as_ref().ok(),
                expected.as_ref().ok(),
                "{}: {:?}",
                claim,
                observed
            );
        }
    }
    Ok(())
}

fn held(rows: &[Names], condition: &Tree) -> Result<Vec<f64>, Stop> {
    let flags: Vec<bool> = rows.iter().map(|row| condition.truth(row)).collect::<Result<_, _>>()?;
    Ok((0..flags.len()).filter(|&item| flags[item]).map(|item| item as f64).collect())
}

const WORDS: &str = "ACC TIME PARAM DEF GENERATE USE Input Output Config Probability Expectation \
    over runs forall let in if then else for to step list of real x k f count max range 0 1 1e308 \
    \"a\" ( ) [ ] { } | || && ! - + * ^ / == < .== = , ; : . #";

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_printed_expression_parses_to_the_same_tree(all in ranges(), [_, tree, _] in trees(4)) {
        let text = |spare| format!("Probability over {} [{}]", print_clauses(&all, spare), tree.print(0, spare));
        let whole = format!("({})", text(true));
        prop_assert_eq!(&parsed_again(&text(false)), &whole);
        prop_assert_eq!(&parsed_again(&whole), &whole);
    }

    #[test]
    fn a_printed_type_parses_to_the_same_type(ty in types()) {
        prop_assert_eq!(parse_type(&ty.to_string()), Ok(ty));
    }

    #[test]
    fn any_bytes_give_a_spec_or_a_clean_error(
        bytes in prop::collection::vec(any::<u8>(), 0..40),
        words in prop::collection::vec(select(WORDS.split(' ').collect::<Vec<_>>()), 0..12),
        [_, tree, _] in trees(2),
        cut in any::<prop::sample::Index>(),
    ) {
        let mut damaged = tree.print(0, false);
        damaged.insert_str(cut.index(damaged.len()), words.first().unwrap_or(&"\u{1b}"));
        for bytes in [bytes, words.join(" ").into(), damaged.into()] {
            let checked = parse("a", &bytes).and_then(|parsed| parsed.check(&open())).map(drop);
            let values = parse_values(&String::from_utf8_lossy(&bytes)).map(drop);
            for error in [checked, values].into_iter().filter_map(Result::err).map(|e| e.to_string()) {
                prop_assert!(error.starts_with("error: "));
                prop_assert!(!error.contains(|c: char| c.is_control() && c != '\n'), "{:?}", error);
            }
        }
    }

    #[test]
    fn conditions_agree_with_a_naive_interpreter(
        [_, tree, _] in trees(4), input in cells(), outputs in [cells(), cells()],
    ) {
        agree(&tree.print(0, false), &input, &outputs, |names| {
            let items = if tree.ranges_over_nothing(names) { &[] } else { std::slice::from_ref(names) };
            held(items, &tree)
        })?;
    }

    #[test]
    fn statistics_agree_with_a_naive_interpreter(
        all in ranges(), [number, condition, _] in trees(3), input in cells(), outputs in [cells(), cells()],
    ) {
        let (over, test) = (print_clauses(&all, false), condition.print(0, false));
        agree(&format!("Probability over {over} [{test}] > 0"), &input, &outputs, |names| {
            let rows = rows(&all, names)?;
            let count = rows.len() as f64;
            Ok(vec![count, held(&rows, &condition)?.len() as f64 / count.max(1.0)])
        })?;
        if !over.contains("Output") {
            let claim = format!("forall {over}: Probability over runs [{test}] > 0");
            agree(&claim, &input, &outputs, |names| held(&rows(&all, names)?, &condition))?;
            let claim = format!("forall {over}: Expectation over runs [{}] > 0", number.print(0, false));
            agree(&claim, &input, &outputs, |names| rows(&all, names)?.iter().map(|row| number.real(row)).collect())?;
        }
    }
}

#[test]
fn every_function_gives_a_value_or_an_error_for_any_arguments() {
    let tensor = crate::value::Tensor::new(vec![2], vec![1], vec![], vec![]).unwrap();
    let mut odd = vec![tensor.into(), map(&[(1, 2)]), matrix(1, &[1.0, f64::NAN]), matrix(1, &[])];
    odd.extend([ints([]), list([ints([1]), ints([])]), list(["a", ""]), "a".into(), true.into()]);
    odd.extend([0.0, -1.0, 0.5, f64::NAN, f64::INFINITY, -1e300].map(Value::from));
    odd.extend([u64::MAX.into(), i64::MIN.into(), list([f64::NAN, f64::INFINITY, 1.0])]);
    let calls = functions::Builtin::all().flat_map(|builtin| {
        let arity = builtin.arity.0..=builtin.arity.1.min(3);
        arity.map(|n| format!("{}({})", builtin.name, ["Input", "Output", "Input"][..n].join(", ")))
    });
    let operators = "+ - * / % ^ == < in .==".split(' ').map(|op| format!("Input {op} Output"));
    for call in calls.chain(operators).chain(["Input[Output]".into()]) {
        let (spec, params) = (spec(&format!("|[{call}]| == 1")), params(&[]));
        for input in &odd {
            let input = InputScope::new(&spec, &(), input.clone());
            let config = ConfigScope::new(&input, &params);
            for output in &odd {
                match config.run(output.clone()).observe(0, 0, 0) {
                    Ok(observation) => assert_eq!(events(observation), [0]),
                    Err(error) => assert!(!error.message().is_empty()),
                }
            }
        }
    }
}
