//! The derive macros of [relmap](https://docs.rs/relmap). Use them through that crate, where their
//! attributes are documented.

mod choices;
mod columns;
mod docs;
mod errors;
mod form;
mod hygiene;
mod options;
mod resource;
mod serde_attrs;
mod shape;

use proc_macro::TokenStream;
use quote::quote;
use syn::{DeriveInput, parse_macro_input};

use errors::Errors;
use options::Options;

/// Derives `ToResource` from `#[relmap(...)]` attributes.
#[proc_macro_derive(ToResource, attributes(relmap, serde))]
pub fn derive_to_resource(input: TokenStream) -> TokenStream {
    expand(&parse_macro_input!(input), "relmap", resource::derive)
}

/// Derives `ToForm` from an input's types and `#[form(...)]` attributes.
#[proc_macro_derive(Form, attributes(form, serde))]
pub fn derive_form(input: TokenStream) -> TokenStream {
    expand(&parse_macro_input!(input), "form", form::derive)
}

/// Derives `Choices` for an enum of unit variants.
#[proc_macro_derive(Choices, attributes(form, serde))]
pub fn derive_choices(input: TokenStream) -> TokenStream {
    expand(&parse_macro_input!(input), "form", choices::derive)
}

/// Derives `Columns` from `#[list(...)]` attributes.
#[proc_macro_derive(Columns, attributes(list, relmap, serde))]
pub fn derive_columns(input: TokenStream) -> TokenStream {
    expand(&parse_macro_input!(input), "list", columns::derive)
}

type Derive = fn(&DeriveInput, Options<'_>, &Errors) -> proc_macro2::TokenStream;

/// Runs a derive, and wraps its output so that it names the library as `__relmap`.
fn expand(input: &DeriveInput, namespace: &str, derive: Derive) -> TokenStream {
    let errors = Errors::default();
    let mut options = Options::from_attributes(&input.attrs, namespace, &errors);
    let library = options.expr("crate").map_or_else(|| quote!(::relmap), |path| quote!(#path));
    let body = hygiene::unify(derive(input, options, &errors));
    let output = quote! {
        const _: () = {
            use #library as __relmap;
            #[allow(unused_imports)]
            use __relmap::__private::{
                derived::{
                    self as __derived, ByInto as _, BySerde as _, EchoBySerde as _, HooksByForm as _, HooksBySerde as _,
                    IsResource as _, NoEcho as _, NoHooks as _, NoResource as _, ShapeByChoices as _, ShapeByForm as _, ShapeByKnown as _,
                    ShapeBySchema as _, ShapeByTrial as _,
                },
                shape as __shape,
            };
            #body
        };
    };
    errors.report(output).into()
}
