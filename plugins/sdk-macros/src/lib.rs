//! The attributes and derives of the `axprof` crate, which re-exports them.

mod derive;
mod expand;
mod function;

use proc_macro::TokenStream;

fn finish(result: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    result.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Exports a function as the component's algorithm. Its doc comment is the summary.
///
/// Options: `spec = "PATH"`, from the crate's `Cargo.toml`, is the spec that the plugin carries;
/// `name = "NAME"` replaces the function's name, in which `_` would become `-`.
///
/// | Argument | Receives |
/// | --- | --- |
/// | called `input`, or marked `#[input]` | the input, converted off the meter |
/// | called `seed` | the run's seed, a `u64` |
/// | of type `Rng` or `&mut Rng` | a generator with that seed |
/// | any other | the parameter of that name |
///
/// A parameter may have a doc comment, a `#[default(VALUE)]`, and a `#[name("NAME")]` for specs.
///
/// Nothing is exported when the crate has a feature called `library` and it is on.
#[proc_macro_attribute]
pub fn plugin(options: TokenStream, function: TokenStream) -> TokenStream {
    finish(expand::plugin(options.into(), function.into()))
}

/// Makes a function a generator, which [`export_generators!`] can then export.
///
/// It takes parameters, a seed and `name` as [`macro@plugin`] does. `#[feature(order = LEVELS)]`
/// on a parameter says that it controls the feature `order`; `LEVELS` is an array or an iterator.
#[proc_macro_attribute]
pub fn generator(options: TokenStream, function: TokenStream) -> TokenStream {
    finish(expand::generator(options.into(), function.into()))
}

/// Makes a function a helper for specs, which [`export_helpers!`] can then export.
///
/// Every argument comes from the spec's call. The result's type is declared from the Rust type,
/// unless `returns = "TYPE"` gives another. `name = "NAME"` replaces the function's name.
#[proc_macro_attribute]
pub fn helper(options: TokenStream, function: TokenStream) -> TokenStream {
    finish(expand::helper(options.into(), function.into()))
}

/// Exports generators, each named by the path of its definition: `export_generators!(a, text::b);`
#[proc_macro]
pub fn export_generators(functions: TokenStream) -> TokenStream {
    finish(expand::export(functions.into(), ["generator", "ExportedGenerators", "Generator"]))
}

/// Exports helpers, each named by the path of its definition: `export_helpers!(a, exact::b);`
#[proc_macro]
pub fn export_helpers(functions: TokenStream) -> TokenStream {
    finish(expand::export(functions.into(), ["helpers", "ExportedHelpers", "Helper"]))
}

/// Converts a struct with named fields to and from a record.
#[proc_macro_derive(Record)]
pub fn record(item: TokenStream) -> TokenStream {
    finish(syn::parse(item).and_then(derive::record))
}

/// Converts an enum without fields to and from text: `GreatCircle` is `"great-circle"`.
#[proc_macro_derive(Choice)]
pub fn choice(item: TokenStream) -> TokenStream {
    finish(syn::parse(item).and_then(derive::choice))
}
