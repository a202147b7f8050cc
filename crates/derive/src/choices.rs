//! `#[derive(Choices)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput};

use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::{Direction, Serde};

pub(crate) fn derive(input: &DeriveInput, options: Options<'_>, errors: &Errors) -> TokenStream {
    options.finish();
    let Data::Enum(data) = &input.data else {
        errors.at(&input.ident, "`Choices` can only be derived for an enum");
        return TokenStream::new();
    };
    let rule = Serde::parse(&input.attrs, Direction::Deserialize, errors).rename_all;
    let choices = data.variants.iter().filter_map(|variant| {
        let mut options = Options::from_attributes(&variant.attrs, "form", errors);
        let label = options.string("label").map(|label| quote!(.with_label(#label)));
        options.finish();
        let serde = Serde::parse(&variant.attrs, Direction::Deserialize, errors);
        if serde.skip.is_none() && !variant.fields.is_empty() {
            errors.at(&variant.fields, "a choice cannot hold data; for an enum with data, derive `Form`");
        }
        let value = serde.variant_name(&variant.ident, rule);
        let aliases = &serde.aliases;
serde.skip.is_none().then(|| quote!(__derived::with_aliases(__relmap::Choice::new(#value) #label, &[#(#aliases),*])))
    });
    let ident = &input.ident;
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
        }
    }
}
