//! The stated limits that bound the time, memory and stack which a spec or an output can take.

/// The size of a spec file, in bytes.
pub const MAX_BYTES: usize = 1 << 20;
/// The depth of an expression, also once `DEF` and `let` are written out.
pub const MAX_NESTING: usize = 100;
/// The parts of all expressions together, once `DEF` is written out.
pub const MAX_PARTS: usize = 100_000;
/// The range variables in scope at one place.
pub const MAX_VARIABLES: usize = 32;
/// The values of one parameter.
pub const MAX_VALUES: usize = 10_000;
/// The terms of a cost formula, multiplied out.
pub const MAX_TERMS: usize = 64;
/// The items of one `forall`, `over`, comprehension or `range`.
pub const MAX_ITEMS: usize = 20_000_000;
/// The size of one computed value, in words of 8 bytes.
pub const MAX_WORDS: usize = 25_000_000;
/// The work of one cached expression. A step is about one number read or written.
pub const MAX_STEPS: usize = 400_000_000;
