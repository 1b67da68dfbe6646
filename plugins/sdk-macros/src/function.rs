//! Reads a plain function's signature and comments.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, Expr, ExprLit, FnArg, Ident, ItemFn, Lit, LitStr, Meta, MetaNameValue, Pat,
    Result, Token, Type, parse_quote,
};

/// A function under one of the attributes.
pub struct Function {
    /// The function as it is compiled, without the attributes on its arguments.
    pub item: ItemFn,
    pub summary: String,
    pub arguments: Vec<Argument>,
    options: Vec<(Ident, LitStr)>,
}

/// Where an argument of a plugin or a generator comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Input,
    Seed,
    Rng,
    Parameter,
}

pub struct Argument {
    pub name: String,
    pub role: Role,
    pub summary: String,
    pub default: Option<Expr>,
    pub features: Vec<(String, Expr)>,
    pub declared: Type,
    /// The type that holds the value, which the declared type may borrow from.
    pub owned: Type,
    /// The local variable that holds the value.
    pub local: Ident,
}

impl Function {
    /// Parses a function, and options of the form `key = "text"` whose keys are among `allowed`.
    pub fn parse(options: TokenStream, function: TokenStream, allowed: &[&str]) -> Result<Self> {
        let mut parsed = Vec::new();
        let option = |option: syn::meta::ParseNestedMeta| {
            let key = option.path.require_ident()?.clone();
            if !allowed.iter().any(|allowed| key == allowed) {
                return Err(option.error(format!("the options are: {}", allowed.join(", "))));
            }
            parsed.push((key, option.value()?.parse()?));
            Ok(())
        };
        syn::meta::parser(option).parse2(options)?;

        let mut item: ItemFn = syn::parse2(function)?;
        let generics = &item.sig.generics;
        if generics.params.len() > generics.lifetimes().count() || item.sig.asyncness.is_some() {
            return Err(Error::new_spanned(&item.sig, "this cannot be generic or async"));
        }
        let arguments = item.sig.inputs.iter_mut().enumerate().map(Argument::take_from);
        let arguments = arguments.collect::<Result<_>>()?;
        item.attrs.push(parse_quote!(#[allow(clippy::too_many_arguments)]));
        Ok(Self { summary: summary(&item.attrs), item, arguments, options: parsed })
    }

    pub fn option(&self, key: &str) -> Option<&LitStr> {
        self.options.iter().find_map(|(name, value)| (name == key).then_some(value))
    }

    /// The option `name`, or else the function's name with `separator` between its words.
    pub fn name(&self, separator: &str) -> String {
        let own = || self.item.sig.ident.unraw().to_string().replace('_', separator);
        self.option("name").map_or_else(own, LitStr::value)
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Argument> {
        self.arguments.iter().filter(move |argument| argument.role == role)
    }

    /// A call of the function on its arguments' local variables.
    pub fn call(&self) -> TokenStream {
        let name = &self.item.sig.ident;
        let arguments = self.arguments.iter().map(|Argument { declared, local, .. }| {
            let Type::Reference(reference) = declared else { return quote!(#local) };
            let mutability = reference.mutability;
            quote!(&#mutability #local)
        });
        quote!(#name(#(#arguments),*))
    }
}

impl Argument {
    /// Reads an argument, and strips the attributes that the compiler would refuse.
    fn take_from((position, argument): (usize, &mut FnArg)) -> Result<Self> {
        let FnArg::Typed(typed) = argument else {
            return Err(Error::new_spanned(argument, "this cannot be a method"));
        };
        let name = match &*typed.pat {
            Pat::Ident(pattern) => pattern.ident.unraw().to_string(),
            _ => String::new(),
        };
        let owned = owned(&typed.ty);
        let role = match name.trim_start_matches('_') {
            _ if is_named(&owned, "Rng") => Role::Rng,
            "input" => Role::Input,
            "seed" => Role::Seed,
            _ => Role::Parameter,
        };
        let mut argument = Self {
            name: name.trim_start_matches('_').into(),
            role,
            summary: summary(&typed.attrs),
            default: None,
            features: Vec::new(),
            declared: (*typed.ty).clone(),
            owned,
            local: format_ident!("__argument{position}"),
        };
        for attribute in std::mem::take(&mut typed.attrs) {
            if !argument.apply(&attribute)? {
                typed.attrs.push(attribute);
            }
        }
        if argument.role == Role::Parameter && argument.name.is_empty() {
            let message = "a pattern needs `#[input]` or `#[name(\"…\")]`";
            return Err(Error::new_spanned(&typed.pat, message));
        }
        Ok(argument)
    }

    /// Returns whether the attribute is one of ours.
    fn apply(&mut self, attribute: &Attribute) -> Result<bool> {
        match attribute.path().get_ident().map(Ident::to_string).as_deref() {
            Some("doc") => {}
            Some("input") => self.role = Role::Input,
            Some("name") => self.name = attribute.parse_args::<LitStr>()?.value(),
            Some("default") => self.default = Some(attribute.parse_args()?),
            Some("feature") => {
                let features = Punctuated::<MetaNameValue, Token![,]>::parse_terminated;
                for feature in attribute.parse_args_with(features)? {
                    self.features.push((feature.path.require_ident()?.to_string(), feature.value));
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

fn owned(declared: &Type) -> Type {
    let Type::Reference(reference) = declared else { return declared.clone() };
    match &*reference.elem {
        Type::Slice(syn::TypeSlice { elem, .. }) => parse_quote!(::std::vec::Vec<#elem>),
        text if is_named(text, "str") => parse_quote!(::std::string::String),
        other => other.clone(),
    }
}

fn is_named(kind: &Type, name: &str) -> bool {
    matches!(kind, Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == name))
}

/// The first paragraph of a doc comment, on one line.
fn summary(attributes: &[Attribute]) -> String {
    let line = |attribute: &Attribute| match &attribute.meta {
        Meta::NameValue(MetaNameValue {
            path,
            value: Expr::Lit(ExprLit { lit: Lit::Str(text), .. }),
            ..
        }) if path.is_ident("doc") => Some(text.value()),
        _ => None,
    };
    let comment = attributes.iter().filter_map(line).collect::<Vec<_>>().join("\n");
    let paragraph = comment.trim().lines().map(str::trim).take_while(|line| !line.is_empty());
    paragraph.collect::<Vec<_>>().join(" ")
}
