//! The derives of `Record` and `Choice`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Error, Fields, Generics, Ident, ItemEnum, ItemStruct, Result, parse_quote};

pub fn record(item: ItemStruct) -> Result<TokenStream> {
    let Fields::Named(named) = &item.fields else {
        return Err(Error::new_spanned(&item.ident, "a record needs named fields"));
    };
    let fields: Vec<_> = named.named.iter().filter_map(|field| field.ident.as_ref()).collect();
    let names: Vec<_> = fields.iter().map(|field| field.unraw().to_string()).collect();
    let types = named.named.iter().map(|field| &field.ty);
    let from = quote! {
        let mut fields = ::axprof::__private::Fields::new(value)?;
        ::core::result::Result::Ok(Self { #(#fields: fields.take(#names)?),* })
    };
    let into = quote! {
        ::axprof::Value::Record(::std::vec![
            #((#names.into(), ::axprof::IntoValue::into_value(self.#fields))),*
        ])
    };
    let spec_type = quote! {
        ::axprof::__private::record_type(&[
            #((#names, <#types as ::axprof::IntoValue>::spec_type())),*
        ])
    };
    Ok(conversions(&item.ident, &item.generics, [from, into, spec_type]))
}

pub fn choice(item: ItemEnum) -> Result<TokenStream> {
    if let Some(variant) = item.variants.iter().find(|variant| !variant.fields.is_empty()) {
        return Err(Error::new_spanned(variant, "a choice has no fields"));
    }
    let variants: Vec<_> = item.variants.iter().map(|variant| &variant.ident).collect();
    let names: Vec<_> = variants.iter().map(|variant| kebab_case(&variant.to_string())).collect();
    let from = quote!(::axprof::__private::choose(value, [#((#names, Self::#variants)),*]));
    let into = quote!(::axprof::Value::Text(match self { #(Self::#variants => #names),* }.into()));
    Ok(conversions(&item.ident, &item.generics, [from, into, quote!("text".into())]))
}

/// Both traits, from the bodies of their three methods.
fn conversions(name: &Ident, generics: &Generics, bodies: [TokenStream; 3]) -> TokenStream {
    let [from, into, spec_type] = bodies;
    let header = |conversion: TokenStream| {
        let mut generics = generics.clone();
        generics.type_params_mut().for_each(|kind| kind.bounds.push(parse_quote!(#conversion)));
        let (declared, applied, conditions) = generics.split_for_impl();
        quote!(impl #declared #conversion for #name #applied #conditions)
    };
    let [from_value, into_value] =
        [quote!(::axprof::FromValue), quote!(::axprof::IntoValue)].map(header);
    quote! {
        #from_value {
            fn from_value(value: ::axprof::Value) -> ::core::result::Result<Self, ::axprof::Error> {
                #from
            }
        }

        #into_value {
            fn into_value(self) -> ::axprof::Value {
                #into
            }

            fn spec_type() -> ::std::string::String {
                #spec_type
            }
        }
    }
}

fn kebab_case(camel: &str) -> String {
    let mut kebab = String::new();
    for letter in camel.chars() {
        if letter.is_uppercase() && !kebab.is_empty() {
            kebab.push('-');
        }
        kebab.extend(letter.to_lowercase());
    }
    kebab
}
