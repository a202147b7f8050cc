//! `#[derive(Form)]`.

mod field;
mod shape;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DataStruct, DeriveInput, Fields, Ident};

use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::{Direction, Serde, default_name};

pub(crate) fn derive(
    input: &DeriveInput,
    mut options: Options<'_>,
    errors: &Errors,
) -> TokenStream {
    let Data::Struct(DataStruct { fields: fields @ (Fields::Named(_) | Fields::Unit), .. }) =
        &input.data
    else {
        errors.at(
            &input.ident,
            "`Form` needs a struct with named fields; for an enum, derive `Choices`",
        );
        return TokenStream::new();
    };
    let name = default_name(&input.ident);
    let settings = settings(&mut options);
    let action = options.string("action");
    if let Some(action) = action.as_ref().filter(|action| action.value().contains('{')) {
        errors.at(
            action,
            "an input has no values to expand; put the template in `#[relmap(form(action = ...))]`",
        );
    }
    let action = action.map(|action| quote!(.with_action(#action)));
    let resource = options
        .ty("resource")
        .map(|ty| quote!(.with_resource(<#ty as __relmap::ToResource>::DESCRIPTION)));
    let check = options.expr("check").map(|check| {
        let found = quote!(__relmap::__private::derived::call(self, context, #check));
        quote_spanned!(check.span()=> violations.extend(__relmap::__private::derived::violations(#found));)
    });
    options.finish();

    let container = Serde::parse(&input.attrs, Direction::Deserialize, errors);
    let (additions, inner_checks): (Vec<_>, Vec<_>) =
        fields.iter().filter_map(|field| field::emit(field, &container, errors)).unzip();
    let ident = &input.ident;
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    quote! {
        #[automatically_derived]
        #[allow(unused_variables, unused_mut)]
        impl #impl_generics __relmap::ToForm for #ident #type_generics #where_clause {
            fn to_form(context: &__relmap::Context<'_>) -> __relmap::Form {
                let mut form = __relmap::Form::new(#name) #settings #action #resource;
                #(#additions)*
                form
            }

            fn check(&self, context: &__relmap::Context<'_>) -> ::std::vec::Vec<__relmap::Violation> {
                let mut violations = ::std::vec::Vec::new();
                #(#inner_checks)*
                #check
                violations
            }
        }
    }
}

/// The `with_` calls for what an input and a mapper that publishes it may both set.
pub(crate) fn settings(options: &mut Options<'_>) -> TokenStream {
    const ENCODINGS: &[(&str, &str)] =
        &[("json", "Json"), ("urlencoded", "UrlEncoded"), ("multipart", "Multipart")];
    const METHODS: &[(&str, &str)] = &[
        ("GET", "GET"),
        ("POST", "POST"),
        ("PUT", "PUT"),
        ("PATCH", "PATCH"),
        ("DELETE", "DELETE"),
    ];
    let name = options.string("name").map(|name| quote!(.with_name(#name)));
    let title = options.string("title").map(|title| quote!(.with_title(#title)));
    let method = options.one_of("method", METHODS).map(|method| quote!(.with_method(#method)));
    let encoding = options.one_of("encoding", ENCODINGS).map(|variant| {
        let variant = Ident::new(variant, Span::call_site());
        quote!(.with_encoding(__relmap::Encoding::#variant))
    });
    quote!(#name #title #method #encoding)
}
