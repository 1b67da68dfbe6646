use super::*;
use Logic::{All, Any, Leaf};

#[test]
fn negation_is_pushed_into_relations_and_quantifiers() {
    let spec = spec(
        "ACC !(0.5 < Probability over runs [Output] || Output > 1 && Output < 3
            || forall a in Input: let c = a + 1 in forall b in range(c):
                Expectation over inputs [Output] == b && Probability over x in Input [x] <= Output)",
    );
    let claim = &spec.accuracy()[0];
    assert_eq!(claim.logic, All(vec![Leaf(0), Leaf(1), Leaf(2)]));
    let shape = |group: usize| {
        let Group { quantifier, atoms, .. } = &claim.groups[group];
        (*quantifier, atoms.iter().map(|atom| (atom.measure, atom.relation)).collect::<Vec<_>>())
    };
    assert_eq!(shape(0), (None, vec![(Measure::Probability(Over::Runs), Relation::AtMost)]));
    assert_eq!(shape(1), (None, vec![(Measure::Always, Relation::AtLeast)]));
    let atoms = vec![
        (Measure::Expectation(Over::Inputs), Relation::Unequal),
        (Measure::Probability(Over::Items), Relation::Greater),
    ];
    assert_eq!(shape(2), (Some(Quantifier::Any), atoms));
    assert_eq!(claim.groups[2].logic, Any(vec![Leaf(0), Leaf(1)]));
    assert_eq!(claim.groups[1].atoms[0].text, "!(Output > 1 && Output < 3)");
    let reads = |atom: &Atom| (atom.bound_reads_input, atom.bound_reads_output);
    assert_eq!(
        claim.groups[2].atoms.iter().map(reads).collect::<Vec<_>>(),
        [(true, false), (false, true)]
    );
}

#[test]
fn repeats_in_a_range_are_separate_items() {
    let text = "forall i in Input: Probability over runs [i in Output] == i / 10";
    let observation = observe(text, ints([5, 6, 5, 7, 5]), ints([7, 5, 9, 5])).unwrap();
    assert_eq!(*observation.bounds, [0.5, 0.6, 0.5, 0.7, 0.5]);
    assert_eq!(events(observation), [0, 2, 3, 4]);
}

#[test]
fn items_are_numbered_and_labelled_with_the_last_variable_fastest() {
    let text = "forall a in range(200), b in range(200) if a != b: Probability over runs [[a, b] in Output] > 0";
    let output = list([ints([1, 0]), ints([0, 2]), ints([3, 3]), ints([1, 0])]);
    assert_eq!(events(observe(text, ints([]), output).unwrap()), [1, 199]);
    let (spec, params) = (spec(text), params(&[]));
    let input = InputScope::new(&spec, &(), ints([]));
    assert_eq!(ConfigScope::new(&input, &params).item_label(0, 0, 199).unwrap(), "a = 1, b = 0");
}

#[test]
fn statistics_over_items_are_summed_up_per_run() {
    let summaries =
        |text| match observe(text, ints([1, 2, 2, 6]), map(&[(1, 1), (2, 5)])).unwrap().samples {
            Samples::Summaries(all) => {
                all.iter().map(|s| (s.count, s.mean, s.variance)).collect::<Vec<_>>()
            }
            other => panic!("{other:?}"),
        };
    assert_eq!(
        summaries("Probability over i in Input [Output[i] > count(i, Input)] < 1"),
        [(4, 0.5, 1.0 / 3.0)]
    );
    assert_eq!(
        summaries("forall m in [0, 2, 9]: Expectation over i in Input if i > m [i] < [1][0]"),
        [(4, 2.75, 14.75 / 3.0), (1, 6.0, 0.0), (0, 0.0, 0.0)]
    );
    assert_eq!(
        summaries("0 < Expectation over a in [Input][0], b in [[1]][0] [b]"),
        [(4, 1.0, 0.0)]
    );
}

#[test]
fn an_empty_range_has_no_items() {
    let text = "forall i in Input: Expectation over runs [Output[i]] == 1 / Input[0]";
    let observation = observe(text, ints([]), ints([])).unwrap();
    assert_eq!((observation.bounds.len(), observation.samples), (0, Samples::Numbers(vec![])));
}

#[test]
fn a_false_condition_is_explained_by_its_first_failing_item() {
    let explain = |text, item| {
        with_run(text, ints([2, 4, 6]), ints([2, 3, 1]), |run| {
            run.explain((0, 0, 0), item, false).unwrap()
        })
    };
    assert_eq!(
        explain("|Output| == 3 && forall i in indices(Input): Output[i] >= Input[i]", 0),
        "at i = 1, `Output[i] >= Input[i]` is false: Output[i] = 3 and Input[i] = 4"
    );
    assert_eq!(
        explain("k > 5 || !(2 in Output)", 0),
        "`k > 5` is false: k = 3; `2 in Output` is true: Output = [2, 3, 1]"
    );
    assert_eq!(
        explain("forall x in Input: x < 5 && Probability over runs [x in Output] > 0", 2),
        "`x < 5` is false: x = 6"
    );
}

#[test]
fn the_error_measure_follows_the_first_atom() {
    let measure =
        |text| with_run(text, ints([1, 2]), ints([2, 7]), |run| run.error_measure(0).unwrap());
    assert_eq!(measure("Probability over i in indices(Input) [Output[i] - Input[i] < 1] > 0"), 2.0);
    assert_eq!(measure("forall i in indices(Input): Output[i] <= Input[i]"), 3.0);
    assert_eq!(measure("Expectation over runs [sum(Output)] > 0"), 9.0);
    assert_eq!(measure("forall i in Input: Probability over runs [i in Output] > 0"), 0.5);
}
