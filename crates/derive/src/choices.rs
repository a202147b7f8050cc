//! `#[derive(Choices)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Variant};

use crate::docs;
use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::{Direction, RenameAll, Serde};

pub(crate) fn derive(input: &DeriveInput, options: Options<'_>, errors: &Errors) -> TokenStream {
    options.finish();
    let Data::Enum(data) = &input.data else {
        errors.at(&input.ident, "`Choices` can only be derived for an enum");
        return TokenStream::new();
    };
    let rule = Serde::parse(&input.attrs, Direction::Deserialize, errors).rename_all;
    let choices = data.variants.iter().filter_map(|variant| choice(variant, rule, errors));
    let (ident, doc) = (&input.ident, docs::text(&input.attrs));
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    quote! {
        #[automatically_derived]
        impl #impl_generics __relmap::Choices for #ident #type_generics #where_clause {
            fn choices() -> ::std::vec::Vec<__relmap::Choice> {
                ::std::vec![#(#choices),*]
            }

            fn __may_vary() -> bool {
                false
            }

            fn __doc() -> &'static str {
                #doc
            }
        }
    }
}

/// `None` for a variant that serde skips.
fn choice(variant: &Variant, rule: Option<RenameAll>, errors: &Errors) -> Option<TokenStream> {
    let mut options = Options::from_attributes(&variant.attrs, "form", errors);
    let label = options.string("label").map(|label| quote!(.with_label(#label)));
    options.finish();
    let serde = Serde::parse(&variant.attrs, Direction::Deserialize, errors);
    if serde.skip.is_some() {
        return None;
    }
    if !variant.fields.is_empty() {
        let message = "a choice cannot hold data; for an enum with data, derive `Form`";
        errors.at(&variant.fields, message);
    }
    let (value, aliases) = (serde.variant_name(&variant.ident, rule), &serde.aliases);
    Some(quote!(__derived::with_aliases(__relmap::Choice::new(#value) #label, &[#(#aliases),*])))
}
