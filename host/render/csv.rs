//! CSV, for spreadsheets and data frames: a row for each check.

use indexmap::IndexSet;

use super::{RenderError, outline, text};
use crate::model::{Check, Measurement, Report};
use crate::value::Scalar;

/// The report's checks with their measurements. Each parameter has a column, `param_NAME`.
pub fn render(report: &Report) -> Result<String, RenderError> {
    let parameters: IndexSet<_> = report.checks.iter().flat_map(|it| it.params.keys()).collect();
    let measured = report.measurements_by_params();
    let mut rows = Vec::new();
    for (number, check) in report.checks.iter().enumerate() {
        let measurement = measured(&check.params).filter(|_| check.growth.is_none());
        let params = parameters.iter().map(|&name| {
            let cell = check.params.get(name).map(|value| match value {
                Scalar::Text(value) => words(value),
                other => other.to_string(),
            });
            (format!("param_{name}"), cell.unwrap_or_default())
        });
        let named = |(name, cell): (&str, String)| (name.to_string(), cell);
        let cells = identity(report, check).into_iter().map(named).chain(params);
        let cells = cells.chain(evidence(check, measurement).into_iter().map(named));
        let (names, cells): (Vec<_>, Vec<_>) = cells.unzip();
        if number == 0 {
            rows.push(names.iter().map(|name| words(name)).collect());
        }
        rows.push(cells);
    }
    write(rows)
}

/// Rows of text, in which no cell can be taken for a formula.
pub(crate) fn table(rows: impl Iterator<Item = Vec<String>>) -> Result<String, RenderError> {
    write(rows.map(|row| row.iter().map(|cell| words(cell)).collect()))
}

fn write(rows: impl IntoIterator<Item = Vec<String>>) -> Result<String, RenderError> {
    let failed = |cause: &dyn std::error::Error| RenderError::new("CSV", cause);
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.into_iter().try_for_each(|row| writer.write_record(row)).map_err(|it| failed(&it))?;
    String::from_utf8(writer.into_inner().map_err(|it| failed(&it))?).map_err(|it| failed(&it))
}

fn identity(report: &Report, check: &Check) -> Vec<(&'static str, String)> {
    vec![
        ("plugin", words(&report.plugin.name)),
        ("claim_number", check.claim_number.to_string()),
        ("kind", check.kind.name().into()),
        ("claim", words(&check.claim)),
    ]
}

fn evidence(check: &Check, measurement: Option<&Measurement>) -> Vec<(&'static str, String)> {
    let part = check.statistics.first();
    let (interval, items) =
        (part.and_then(|it| it.interval), part.and_then(|it| it.items.as_ref()));
    let costs = measurement.map(|it| it.total);
    vec![
        ("input", number(check.input)),
        ("verdict", check.verdict.name().into()),
        ("runs", check.runs.to_string()),
        ("measure", words(part.map_or("", |it| &it.measure))),
        ("estimate", number(part.and_then(|it| it.estimate))),
        ("interval_low", number(interval.map(|it| it[0]))),
        ("interval_high", number(interval.map(|it| it[1]))),
        ("relation", words(part.map_or("", |it| outline::relation(&it.relation)))),
        ("bound", number(part.and_then(|it| it.bound))),
        ("p_value", number(part.and_then(|it| it.p_value))),
        ("items", number(items.map(|it| it.count))),
        ("failed_items", number(items.map(|it| it.failed))),
        ("fuel_mean", number(costs.map(|it| it.fuel.mean))),
        ("fuel_deviation", number(costs.map(|it| it.fuel.deviation))),
        ("memory_bytes_mean", number(costs.map(|it| it.memory_bytes.mean))),
        ("memory_bytes_deviation", number(costs.map(|it| it.memory_bytes.deviation))),
        ("r_squared", number(check.growth.as_ref().and_then(|it| it.r_squared))),
        ("summary", words(&check.summary)),
        ("replay", words(check.replay.as_deref().unwrap_or_default())),
        ("rules_out", words(&outline::ruled_out(check).unwrap_or_default())),
    ]
}

fn number(value: Option<impl serde::Serialize>) -> String {
    value.and_then(|value| serde_json::to_string(&value).ok()).unwrap_or_default()
}

/// `text` with an apostrophe wherever a spreadsheet could start a formula: at the start, and after
/// a semicolon, at which one that is set to a European locale starts a new cell.
fn words(text: &str) -> String {
    let guarded = |cell: &str| {
        let start = cell.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        format!("{}{cell}", if formula { "'" } else { "" })
    };
    text::line(text).split(';').map(guarded).collect::<Vec<_>>().join(";")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_starts_a_formula() {
        let cells = ["=1+1", " @SUM(A1)", "a;\"-2", "\t=1", "a - b; c"].map(words);
        assert_eq!(cells, ["'=1+1", "' @SUM(A1)", "a;'\"-2", "\\t=1", "a - b; c"]);
    }
}
