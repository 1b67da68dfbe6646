//! What a declared type asks of a table, and which columns supply it.

use super::header::Heading;
use super::names::{find_name, listed};
use super::sample::Sample;
use super::split::Separator;
use crate::input::error::{InputError, Result, counted, quoted, refuse};
use crate::input::notation::is_numeral;
use crate::value::Type;

/// The arrangement of cells that a type declares. Every type here is a scalar's, or `any`.
#[derive(Debug, Clone)]
pub(super) enum Shape {
    /// One column.
    Column(Type),
    /// A list for each row.
    Rows(Type),
    /// A list of two for each row.
    Pairs(Type),
    Matrix,
    /// A column of keys and one of values.
    Map(Type, Type),
    /// A column for each field.
    Fields(Vec<(String, Type)>),
    /// A record for each row.
    Records(Vec<(String, Type)>),
}

impl Shape {
    /// `None` for `any`, which leaves the choice to [`Self::natural`].
    pub fn of(declared: &Type) -> Result<Option<Self>> {
        let scalar = |item: &Type| {
            matches!(item, Type::Any | Type::Bool | Type::Real | Type::Text).then(|| item.clone())
        };
        let column = |field: &Type| match field {
            Type::List(item) => scalar(item),
            _ => (*field == Type::Any).then_some(Type::Any),
        };
        let each = |fields: &[(String, Type)], cell: &dyn Fn(&Type) -> Option<Type>| {
            let cells = fields.iter().map(|(name, field)| Some((name.clone(), cell(field)?)));
            cells.collect::<Option<Vec<_>>>().filter(|cells| !cells.is_empty())
        };
        let shape = match declared {
            Type::Any => return Ok(None),
            Type::Bool | Type::Real | Type::Text => Some(Self::Column(declared.clone())),
            Type::Matrix | Type::Tensor => Some(Self::Matrix),
            Type::List(item) | Type::Pair(item) => match &**item {
                Type::List(cell) => scalar(cell).map(Self::Rows),
                Type::Pair(cell) => scalar(cell).map(Self::Pairs),
                Type::Record(fields) => each(fields, &scalar).map(Self::Records),
                item => scalar(item).map(Self::Column),
            },
            Type::Map(key, item) => scalar(key).zip(scalar(item)).map(|(k, v)| Self::Map(k, v)),
            Type::Record(fields) => each(fields, &column).map(Self::Fields),
        };
        match shape {
            Some(shape) => Ok(Some(shape)),
            None => refuse!("a table cannot hold a `{declared}`; write the input as JSON"),
        }
    }

    /// One column is a list; several are rows, or a record if they have names and some hold text.
    pub fn natural(sample: &Sample, heading: &Heading<'_>, columns: &[usize]) -> Self {
        let named = |&at: &usize| {
            let name = heading.names().get(at).filter(|name| !name.is_empty());
            (name.cloned().unwrap_or_else(|| (at + 1).to_string()), Type::Any)
        };
        let numeric = columns.iter().all(|at| sample.numeric.binary_search(at).is_ok());
        match columns {
            [_] => Self::Column(Type::Any),
            _ if numeric || heading.header.is_none() => Self::Rows(Type::Any),
            _ => Self::Fields(columns.iter().map(named).collect()),
        }
    }

    pub fn field_names(&self) -> Vec<&str> {
        match self {
            Self::Fields(fields) | Self::Records(fields) => {
                fields.iter().map(|(name, _)| name.as_str()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The type of each list to fill. Rows fill one, with all of their cells.
    pub fn item_types(&self) -> Vec<Type> {
        match self {
            Self::Column(item) | Self::Rows(item) | Self::Pairs(item) => vec![item.clone()],
            Self::Matrix => vec![Type::Real],
            Self::Map(key, item) => vec![key.clone(), item.clone()],
            Self::Fields(fields) | Self::Records(fields) => {
                fields.iter().map(|(_, item)| item.clone()).collect()
            }
        }
    }

    /// How many columns it takes, unless any number will do.
    pub fn width(&self) -> Option<usize> {
        match self {
            Self::Rows(_) | Self::Matrix => None,
            Self::Pairs(_) => Some(2),
            _ => Some(self.item_types().len()),
        }
    }

    /// The columns to read, of the `used` ones, when the user names none.
    pub fn default_columns(
        &self,
        used: &[usize],
        sample: &Sample,
        heading: &Heading<'_>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<usize>> {
        let fields = self.field_names();
        let by_name = fields.iter().map(|field| find_name(heading.names(), field));
        let by_name: Vec<_> = by_name.collect::<Result<_>>()?;
        if !fields.is_empty() && by_name.iter().all(Option::is_some) {
            return Ok(by_name.into_iter().flatten().collect());
        }
        let misplaced = by_name.iter().zip(used).any(|(named, at)| named.is_some_and(|n| n != *at));
        match (self, self.width(), &sample.numeric[..]) {
            (_, width, _) if width.is_none_or(|width| width == used.len()) && !misplaced => {
                let pairs = fields.iter().zip(used);
                notes.extend(
                    pairs.map(|(field, &at)| format!("read {} as `{field}`", heading.column(at))),
                );
                Ok(used.to_vec())
            }
            (Self::Column(Type::Real), _, &[only]) if only < heading.names().len() => {
                notes.push(format!("read {}, the only one of numbers", heading.column(only)));
                Ok(vec![only])
            }
            (_, width, _) => Err(unchosen(sample, heading, used.len(), width.unwrap_or(0))),
        }
    }
}

/// The columns that have a name or a value.
pub(super) fn used_columns(sample: &Sample, heading: &Heading<'_>) -> Vec<usize> {
    let rows = || heading.header.into_iter().chain(heading.data);
    let used = |&at: &usize| rows().any(|row| !row.cell(at).is_empty());
    (0..table_width(sample, heading)).filter(used).collect()
}

pub(super) fn table_width(sample: &Sample, heading: &Heading<'_>) -> usize {
    heading.header.map_or(sample.width, |header| header.cells.len())
}

/// The column that one `--column` means.
pub(super) fn chosen_column(choice: &str, sample: &Sample, heading: &Heading<'_>) -> Result<usize> {
    let (names, width) = (heading.names(), table_width(sample, heading));
    let position = as_position(choice, width);
    match (find_name(names, choice), position) {
        (Ok(Some(named)), Some(position)) if named != position => refuse!(
            "--column {choice} could be a position or the name of column {}; rename that column",
            named + 1
        ),
        (_, Some(position)) => Ok(position),
        (Ok(Some(named)), None) => Ok(named),
        (Err(twice), None) => Err(twice),
        (Ok(None), None) => {
            refuse!(
                "there is no column {}; --column takes {}",
                quoted(choice),
                choices(names, width)
            )
        }
    }
}

pub(super) fn as_position(choice: &str, width: usize) -> Option<usize> {
    choice.parse::<usize>().ok()?.checked_sub(1).filter(|&position| position < width)
}

fn choices(names: &[String], width: usize) -> String {
    match names {
        [] => format!("a position from 1 to {width}, as the table has no header"),
        _ => format!("{}, or a position from 1 to {width}", listed(names)),
    }
}

fn unchosen(sample: &Sample, heading: &Heading<'_>, found: usize, needed: usize) -> InputError {
    let Some(row) = heading.data.iter().find(|row| row.cells.len() == sample.width) else {
        return InputError::no_values();
    };
    let choices = choices(heading.names(), table_width(sample, heading));
    let mend = match sample.separator {
        _ if found < needed => "add what is missing, or pass --format".into(),
        Separator::Byte(b',') if needed == 1 && is_numeral(&row.cells.join(",")) => format!(
            "if that is one number, pass `--decimal ,` (12,5) or `--decimal .` (1,234.5); \
             else give --column {choices}"
        ),
        Separator::Blanks if needed == 1 => format!(
            "give --column {choices}; or read every cell with --format words, \
             or whole lines with --format lines"
        ),
        _ if needed == 1 => format!("give --column {choices}"),
        _ => format!("give --column once for each, in order: it takes {choices}"),
    };
    let (shown, found) = (sample.separator.shown(&row.cells), counted(found, "column"));
    InputError::new(format!("{shown} has {found}, and the spec's Input takes {needed}; {mend}"))
        .at(row.line)
}
