//! Edge lists, as SNAP, KONECT and spreadsheets write them, read as adjacency matrices.

use std::collections::HashSet;

use super::error::{Result, counted, refuse};
use super::sparse::Entries;
use super::text::Lines;
use crate::value::{Number, Packing, Rows, Value};

/// What the top of a table says of the graph that it may be.
#[derive(Default)]
pub(super) struct Preamble {
    is_undirected: bool,
    is_bipartite: bool,
    /// KONECT's files may have a fourth column, which is a time.
    is_konect: bool,
    /// Whether a comment or a header stands above the numbers.
    is_titled: bool,
    has_size_line: bool,
    /// The header's names for the two ends of an edge, and for its weight, if it has such names.
    pub columns: Vec<String>,
}

/// The usual names of those columns.
const NAMES: [&[&str]; 3] =
    [&["source", "from", "src", "fromnodeid"], &["target", "to", "dst", "tonodeid"], &["weight"]];

impl Preamble {
    pub(super) fn of(head: &str) -> Self {
        let is_comment = |line: &&str| line.starts_with(['#', '%']);
        let lines = || Lines(head).map(str::trim).filter(|line| !line.is_empty());
        let mut preamble = Self::default();
        for comment in lines().take_while(is_comment).map(str::to_lowercase) {
            let first = comment.strip_prefix('%').and_then(|rest| rest.split_whitespace().next());
            preamble.is_konect |= matches!(first, Some("sym" | "asym" | "bip"));
            preamble.is_bipartite |= first == Some("bip");
            preamble.is_undirected |= first == Some("sym") || comment.contains("undirected");
        }
        let cells =
            |line: &str| line.split([' ', '\t', ',', ';']).filter(|it| !it.is_empty()).count();
        let mut data = lines().filter(|line| !is_comment(line));
        let (first, second) = (data.next().unwrap_or_default(), data.next().unwrap_or_default());
        let is_header = first.contains(char::is_alphabetic) && first.parse::<f64>().is_err();
        preamble.has_size_line = !is_header && cells(first) == 2 && cells(second) > 2;
        let named = |names: &[&str]| {
            let mut cells = first.split(['\t', ',', ';']).map(|it| it.trim().trim_matches('"'));
            cells
                .find(|cell| names.iter().any(|name| cell.eq_ignore_ascii_case(name)))
                .map(String::from)
        };
        // A third column of another name may hold the weights too, so a table that is in order is left whole.
        let is_in_order = cells(first) <= 3
            && named(NAMES[0]).is_some_and(|it| first.trim_start_matches('"').starts_with(&it));
        if let [Some(from), Some(to), weight] = NAMES.map(named)
            && !(is_in_order
                && second.split(['\t', ',', ';']).all(|it| !it.contains(char::is_alphabetic)))
        {
            preamble.columns = [from, to].into_iter().chain(weight).collect();
        }
        preamble.is_titled = is_header || lines().next().is_some_and(|line| is_comment(&line));
        preamble
    }

    /// `table` as an adjacency matrix if its rows are edges, and otherwise as it is. One with no title is more
    /// likely a matrix if it is square, or has a weight of 0 or a row of zeros.
    pub(super) fn read(&self, table: Value, notes: &mut Vec<String>) -> Result<Value> {
        let Value::List(list) = &table else { return Ok(table) };
        let Packing::Rows(rows) = list.packing() else { return Ok(table) };
        let (count, widest) = (list.len(), if self.is_konect { 4 } else { 3 });
        let width = rows.ends().first().map_or(0, |&end| end as usize);
        let is_id = |cell: Number| cell.to_whole().is_some_and(|id| id >= 0);
        let is_edge = |row| rows.at(row).len() == width && rows.at(row).iter().take(2).all(is_id);
        let is_zero = |cell: Number| cell.to_f64() == 0.0;
        let is_sparse = |row| rows.at(row).iter().skip(if width > 2 { 2 } else { 0 }).all(is_zero);
        if !(2..=widest).contains(&width)
            || self.has_size_line
            || !self.is_titled && (count == width || (0..count).any(is_sparse))
            || !(0..count).all(is_edge)
        {
            let note = "read the table as a dense matrix, since its rows do not look like edges";
            notes.extend(
                ((2..=widest).contains(&width) && count > width && !self.has_size_line)
                    .then(|| note.into()),
            );
            return Ok(table);
        }
        self.adjacency(rows, width > 2, notes)
    }

    fn adjacency(&self, rows: &Rows, is_weighted: bool, notes: &mut Vec<String>) -> Result<Value> {
        let mut edges = Vec::with_capacity(rows.ends().len());
        for row in (0..rows.ends().len()).map(|at| rows.at(at)) {
            let id = |at| match row.at(at).to_whole().and_then(|id| u32::try_from(id).ok()) {
                Some(id) if id < u32::MAX => Ok(id),
                _ => refuse!(
                    "the id {} is too large for an index; number the vertices from 1",
                    row.at(at)
                ),
            };
            edges.push(([id(0)?, id(1)?], if is_weighted { row.at(2).to_f64() } else { 1.0 }));
        }
        let first = u32::from(edges.iter().all(|(ends, _)| !ends.contains(&0)));
        let length =
            |side: usize| edges.iter().map(|(ends, _)| ends[side] + 1 - first).max().unwrap_or(0);
        let shape = if self.is_bipartite {
            vec![length(0), length(1)]
        } else {
            vec![length(0).max(length(1)); 2]
        };
        let mirrors = self.is_undirected && !self.is_bipartite;
        let listed: HashSet<_> = edges.iter().filter(|_| mirrors).map(|(ends, _)| *ends).collect();
        let mut entries = Entries::default();
        for &([from, to], weight) in &edges {
            entries.push(&[from - first, to - first], weight, None)?;
            if mirrors && !listed.contains(&[to, from]) {
                entries.push(&[to - first, from - first], weight, None)?;
            }
        }
        notes.push(format!(
            "read {} of {} graph as a {} by {} adjacency matrix, with ids from {first}{}; \
             --format rows or --format csv gives the table as it is",
            counted(edges.len(), "edge"),
            if mirrors {
                "an undirected"
            } else if self.is_bipartite {
                "a bipartite"
            } else {
                "a directed"
            },
            shape[0],
            shape[1],
            if is_weighted { " and the third column as weights" } else { "" },
        ));
        Ok(entries.into_tensor(shape, notes)?.into())
    }
}
