//! `#[derive(Columns)]`: the options of the type here, and those of each column in `column`.

mod column;
mod operators;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DataStruct, DeriveInput, Fields};

use self::column::{Source, Types};
use crate::errors::Errors;
use crate::options::Options;
use crate::resource::shown_fields;

pub(crate) fn derive(
    input: &DeriveInput,
    mut options: Options<'_>,
    errors: &Errors,
) -> TokenStream {
    let Data::Struct(DataStruct { fields: Fields::Named(fields), .. }) = &input.data else {
        errors.at(&input.ident, "`Columns` needs a struct with named fields");
        return TokenStream::new();
    };
    let types = Types { column: options.ty("column_type"), value: options.ty("value_type") };
    let mut columns = TokenStream::new();
    for (field, shown) in fields.named.iter().zip(shown_fields(input, fields)) {
        if !field.attrs.iter().any(|attribute| attribute.path().is_ident("list")) {
            continue;
        }
        let mut options = Options::from_attributes(&field.attrs, "list", errors);
        let ty = &field.ty;
        if options.flag("flatten").is_some() {
            columns.extend(quote_spanned!(ty.span()=> __columns.extend(<#ty as __relmap::Columns>::__declaration(__context).columns);));
        } else if let Some(source) = Source::of_field(field, shown, &mut options, errors) {
            columns.extend(column::emit(source, &mut options, &types, errors));
        }
        options.finish();
    }
    for mut options in options.lists("computed") {
        if let Some(source) = Source::computed(&mut options) {
            columns.extend(column::emit(source, &mut options, &types, errors));
        }
        options.finish();
    }

    let paging = options
        .expr("paging")
        .map_or_else(|| quote!(__relmap::Paging::by_number()), |paging| quote!(#paging));
    let own_parameters = options.strings("allow");
    let name = options.string("name").map_or_else(|| "search".into(), |name| name.value());
    let title = options.string("title").map_or_else(|| "Search".into(), |title| title.value());
    options.finish();

    let column_type = types.column.map_or_else(|| quote!(&'static str), |ty| quote!(#ty));
    let value_type = types.value.map_or_else(|| quote!(__relmap::Value<'static>), |ty| quote!(#ty));
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let ident = &input.ident;
    quote! {
        use __relmap::__private::list as __list;

        #[automatically_derived]
        impl #impl_generics __relmap::Columns for #ident #type_generics #where_clause {
            type Column = #column_type;
            type Value = #value_type;

            fn __declaration(__context: &__relmap::Context<'_>) -> __list::Declaration<Self::Column, Self::Value> {
                #[allow(unused_mut)]
                let mut __columns = ::std::vec::Vec::new();
                #columns
                __list::Declaration {
                    columns: __columns,
                    paging: #paging,
                    own_parameters: &[#(#own_parameters),*],
                    form_name: #name,
                    form_title: #title,
                }
            }
        }
    }
}
