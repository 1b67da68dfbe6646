//! A few runs that went against a failed claim, made again so that they can be explained.

use super::evidence::worst_item;
use super::experiment::Experiment;
use super::layout::Stream;
use super::part_test::{EXAMPLES, PartTest};
use super::trial::{State, Trial};
use crate::claims::checker::{Memory, Runner};
use crate::model::{Check, Error, Example, RunId, Verdict};
use crate::spec::{ConfigScope, Measure};
use crate::stats::sequential::Side;

/// Under a `forall` the worst item is known only at the end, so the first runs are searched for it:
/// this share of them, and no more than this many.
const SEARCHED: (u64, u64) = (4, 32);

/// Gives the `check` of `trial` its examples. `shared` is the scope on the fixed stream's input.
pub(super) fn add(
    check: &mut Check,
    runner: &dyn Runner,
    experiment: &Experiment<'_>,
    trial: &Trial<'_>,
    shared: Option<&ConfigScope<'_>>,
) -> Result<(), Error> {
    let failed =
        matches!(trial.state, State::Decided(Verdict::Fail)) && check.verdict == Verdict::Fail;
    let found = trial.tests.iter().filter(|_| failed).find_map(|it| Some((it, breach(it)?)));
    let Some((test, (item, side))) = found else { return Ok(()) };
    let (part, configuration) = (test.part, experiment.configuration);
    let history = experiment.histories[part.stream as usize].as_ref();
    // One run says all that there is to say of runs that were all the same.
    let wanted =
        if history.is_some_and(|it| it.same_input && it.same_output) { 1 } else { EXAMPLES };
    let first_runs =
        (0..(test.runs / SEARCHED.0).min(SEARCHED.1)).map(|it| experiment.id(part.stream, it));
    let candidates: Vec<RunId> = if part.quantifier.is_some() {
        first_runs.collect()
    } else {
        test.examples[side as usize].clone()
    };
    for id in candidates {
        let shared = history.zip(shared).filter(|_| part.stream == Stream::Fixed);
        let input = match shared {
            Some((history, _)) => history.input.clone(),
            None => runner.input(&configuration.supply, id.input)?,
        };
        let Ok(run) = runner.run(configuration, &input, id, Memory::Coarse)? else { continue };
        let own = runner.context().scope(&input);
        let own = ConfigScope::new(&own, &configuration.params);
        let atom = (trial.layout.claim.index, part.group, part.index);
        let scope = shared.map_or(&own, |(_, scope)| scope).run(run.output);
        if let Some(facts) = scope.explain(atom, item, side == Side::Above) {
            check.examples.push(Example { input: id.input, run: id.run, facts, replay: None });
        }
        if check.examples.len() == wanted {
            break;
        }
    }
    Ok(())
}

/// The item of a failed probability, and the side on which single runs count against it. Where a
/// condition should hold in some runs and not in others, as under `== 0.5`, no run does.
fn breach(test: &PartTest<'_>) -> Option<(usize, Side)> {
    let totals =
        test.totals().filter(|_| matches!(test.part.atom.measure, Measure::Probability(_)))?;
    let item = worst_item(test, totals);
    let estimate = totals.estimate(item);
    let side = if estimate.excess > 0.0 { Side::Above } else { Side::Below };
    let is_certain = estimate.bound <= 0.0 || estimate.bound >= 1.0;
    (test.fails(item) && (test.part.sides() == [side] || is_certain)).then_some((item, side))
}
