//! Finding a column by its name.

use crate::input::error::{Result, quoted, refuse};

/// The position of `wanted` in `names`: as it is spelled, else whatever its case and punctuation.
pub(in crate::input) fn find_name(names: &[String], wanted: &str) -> Result<Option<usize>> {
    let folded = |name: &str| -> String {
        name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
    };
    let loose = folded(wanted);
    let tests: [&dyn Fn(&str) -> bool; 2] =
        [&|name| name == wanted.trim(), &|name| !loose.is_empty() && folded(name) == loose];
    for test in tests {
        let mut found = (0..names.len()).filter(|&at| test(&names[at]));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => refuse!(
                "columns {} and {} are both called {}; give --column the position",
                first + 1,
                second + 1,
                quoted(wanted)
            ),
            (Some(only), None) => return Ok(Some(only)),
            (None, _) => {}
        }
    }
    Ok(None)
}

/// Names for a message.
pub(in crate::input) fn listed(names: &[String]) -> String {
    const SHOWN: usize = 20;
    let named = || names.iter().filter(|name| !name.is_empty());
    let shown: Vec<_> = named().take(SHOWN).map(|name| quoted(name)).collect();
    match named().count() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
