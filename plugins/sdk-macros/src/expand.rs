//! Writes, beside each function, a constant that describes and calls it.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Error, Expr, ExprLit, Ident, Lit, Path, Result, Token};

use crate::function::{Argument, Function, Role};

pub fn plugin(options: TokenStream, function: TokenStream) -> Result<TokenStream> {
    let function = Function::parse(options, function, &["spec", "name"])?;
    refuse(function.with_role(Role::Input).nth(1), "a plugin has one input; use a tuple")?;
    let featured = function.arguments.iter().find(|argument| !argument.features.is_empty());
    refuse(featured, "only a generator has features")?;

    let input = function.with_role(Role::Input).next();
    let input = input.map_or(quote!(::axprof::Value), |Argument { owned, .. }| quote!(#owned));
    let spec = function.option("spec").map(|path| {
        quote!(::core::include_str!(
            ::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #path)
        ))
    });
    let (spec, parameters) = (optional(spec), parameters(&function));
    let (locals, call) = (locals(&function), function.call());
    let fields = quote! {
        spec: #spec,
        parameters: #parameters,
        load: ::axprof::__private::Input::load::<#input>,
        run: |__input, mut __arguments, __seed| {
            #locals
            ::axprof::__private::Outcome::into_result(::axprof::__private::metered(|| #call))
        },
    };
    let described = describe(&function, quote!(Algorithm), "-", fields);
    let constant = constant_of(&function.item.sig.ident);
    Ok(quote! {
        #described
        ::axprof::__export!(
            implementation, ExportedAlgorithm, ::axprof::__private::Algorithm, #constant
        );
    })
}

pub fn generator(options: TokenStream, function: TokenStream) -> Result<TokenStream> {
    let function = Function::parse(options, function, &["name"])?;
    refuse(function.with_role(Role::Input).next(), "a generator has no input")?;
    let features = function.arguments.iter().flat_map(|Argument { name, features, .. }| {
        features.iter().map(move |(feature, levels)| {
            quote!(::axprof::__private::Feature {
                name: #feature,
                parameter: #name,
                levels: || ::core::iter::IntoIterator::into_iter(#levels)
                    .map(::axprof::IntoValue::into_value)
                    .collect(),
            })
        })
    });
    let (parameters, locals, call) = (parameters(&function), locals(&function), function.call());
    let fields = quote! {
        parameters: #parameters,
        features: &[#(#features),*],
        generate: |mut __arguments, __seed| {
            #locals
            ::axprof::__private::Outcome::into_result(#call)
        },
    };
    Ok(describe(&function, quote!(Generator), "_", fields))
}

pub fn helper(options: TokenStream, function: TokenStream) -> Result<TokenStream> {
    let function = Function::parse(options, function, &["name", "returns"])?;
    refuse(function.with_role(Role::Rng).next(), "a helper depends on its arguments alone")?;
    let defaulted = function.arguments.iter().find(|argument| argument.default.is_some());
    refuse(defaulted, "a helper's arguments have no defaults")?;

    let names = function.arguments.iter().map(|argument| &argument.name);
    let locals = function.arguments.iter().map(|Argument { name, owned, local, .. }| {
        quote!(let mut #local: #owned = ::axprof::__private::argument(&mut __values, #name)?;)
    });
    let returns = match (function.option("returns"), &function.item.sig.output) {
        (Some(declared), _) => quote!(|| #declared.into()),
        (None, syn::ReturnType::Type(_, result)) => quote! {
            <<#result as ::axprof::__private::Outcome>::Success as ::axprof::IntoValue>::spec_type
        },
        (None, _) => return Err(Error::new_spanned(&function.item.sig, "a helper needs a result")),
    };
    let call = function.call();
    let fields = quote! {
        arguments: &[#(#names),*],
        returns: #returns,
        call: |mut __values| {
            #(#locals)*
            ::axprof::__private::Outcome::into_result(#call)
        },
    };
    Ok(describe(&function, quote!(Helper), "_", fields))
}

/// Exports a list of functions, given the names of their world, its trait and their type.
pub fn export(functions: TokenStream, names: [&str; 3]) -> Result<TokenStream> {
    let [world, exported, kind] = names.map(|name| format_ident!("{name}"));
    let mut paths = Punctuated::<Path, Token![,]>::parse_terminated.parse2(functions)?;
    for last in paths.iter_mut().filter_map(|path| path.segments.last_mut()) {
        last.ident = constant_of(&last.ident);
    }
    Ok(quote! {
        ::axprof::__export!(#world, #exported, &'static [::axprof::__private::#kind], &[#paths]);
    })
}

/// The function, and its constant of type `kind` with these `fields` after the name and summary.
fn describe(
    function: &Function,
    kind: TokenStream,
    separator: &str,
    fields: TokenStream,
) -> TokenStream {
    let Function { item, summary, .. } = function;
    let (name, constant) = (function.name(separator), constant_of(&item.sig.ident));
    // Kept out of line, the function has a frame under its own name in a trap's backtrace.
    let chosen = item.attrs.iter().any(|attribute| attribute.path().is_ident("inline"));
    let inlining = (!chosen).then(|| quote!(#[inline(never)]));
    quote! {
        #inlining
        #item

        #[doc(hidden)]
        #[allow(non_upper_case_globals, unused_mut, clippy::redundant_closure)]
        pub const #constant: ::axprof::__private::#kind =
            ::axprof::__private::#kind { name: #name, summary: #summary, #fields };
    }
}

fn constant_of(function: &Ident) -> Ident {
    format_ident!("__axprof_{}", function.unraw(), span = function.span())
}

fn parameters(function: &Function) -> TokenStream {
    let parameters = function.with_role(Role::Parameter).map(|argument| {
        let Argument { name, summary, default, owned, .. } = argument;
        let default = optional(default.as_ref().map(|default| match default {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => {
                quote!(|| ::axprof::IntoValue::into_value(#text))
            }
            _ => quote!(|| <#owned as ::axprof::IntoValue>::into_value(#default)),
        }));
        quote!(::axprof::__private::Parameter { name: #name, summary: #summary, default: #default })
    });
    quote!(&[#(#parameters),*])
}

/// A `let` for each argument of a plugin or a generator.
fn locals(function: &Function) -> TokenStream {
    let local = |Argument { role, owned, local, .. }: &Argument| {
        let value = match role {
            Role::Input => quote!(__input.take()?),
            Role::Seed => quote!(__seed),
            Role::Rng => quote!(::axprof::Rng::new(__seed)),
            Role::Parameter => quote!(__arguments.take()?),
        };
        quote!(let mut #local: #owned = #value;)
    };
    function.arguments.iter().map(local).collect()
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or(
        quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}

fn refuse(argument: Option<&Argument>, message: &str) -> Result<()> {
    argument.map_or(Ok(()), |argument| Err(Error::new_spanned(&argument.declared, message)))
}
