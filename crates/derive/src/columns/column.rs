//! One column: its name, what the handler gets for it, and how its values are read.

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{ExprPath, Ident, Type};

use super::operators;
use crate::errors::Errors;
use crate::options::Options;
use crate::resource::Shown;
use crate::serde_attrs::{Direction, Serde};
use crate::shape::{self, Outer};

/// The type's `column_type` and `value_type`.
pub(super) struct Types {
    pub(super) column: Option<Type>,
    pub(super) value: Option<Type>,
}

/// The field, or the `computed(...)`, that a column comes from.
pub(super) struct Source {
    /// What it is called in Rust.
    own_name: String,
    span: Span,
    shown: Shown,
    ty: Type,
    /// serde's `deserialize_with`.
    with: Option<ExprPath>,
}

impl Source {
    pub(super) fn of_field(
        field: &syn::Field,
        mut shown: Shown,
        options: &mut Options<'_>,
        errors: &Errors,
    ) -> Option<Self> {
        let ident = field.ident.as_ref()?;
        if let (Some(condition), None) = (&shown.condition, options.given("if")) {
            errors.at(condition, "sorting or filtering would reveal what this hides; say who may with `#[list(if = |context| ...)]`");
        }
        if let Some(name) = options.string("rename") {
            shown.name = name.value();
        }
        let (ty, with) = match options.ty("of") {
            Some(ty) => (ty, None),
            None => {
                (field.ty.clone(), Serde::parse(&field.attrs, Direction::Deserialize, errors).with)
            }
        };
        Some(Self { own_name: ident.unraw().to_string(), span: ident.span(), shown, ty, with })
    }

    pub(super) fn computed(options: &mut Options<'_>) -> Option<Self> {
        let (name, ty) = (options.string("name"), options.ty("of"));
        let (name, ty) = (options.required("name", name), options.required("of", ty));
        let name = name?;
        let shown = Shown { name: name.value(), label: None, is_relation: false, condition: None };
        Some(Self { own_name: name.value(), span: name.span(), shown, ty: ty?, with: None })
    }
}

/// A statement that adds the column to `__columns`.
pub(super) fn emit(
    source: Source,
    options: &mut Options<'_>,
    types: &Types,
    errors: &Errors,
) -> TokenStream {
    let Shown { name, label, is_relation, .. } = &source.shown;
    let token = Ident::new("column", source.span);
    if name.is_empty() || name.starts_with('-') || name.contains([',', '[', ']']) {
        errors.at(&token, format!("a query cannot spell `{name}`; give the column a `rename`"));
    }
    let label = options
        .string("label")
        .map(|label| label.value())
        .or(label.clone())
        .unwrap_or_else(|| humanize(name));
    let spelling = if *is_relation { quote!(Relation) } else { quote!(Attribute) };
    let sorts = options.flag("sort").is_some();
    let (filtering, parse) = match filtering(&source, options, errors) {
        Some(filtering) => {
            let parse = parse(&source, types);
            (quote!(Some(#filtering)), quote!(Some(#parse)))
        }
        None if sorts => (quote!(None), quote!(None)),
        None => {
            errors.at(&token, "say what the column is for: `sort`, `filter` or both");
            (quote!(None), quote!(None))
        }
    };
    let make = make(&source, options, types, errors);
    let statement = quote! {
        __columns.push(__list::Column::<Self::Column, Self::Value> {
            key: __list::Key {
                name: #name,
                spelling: __list::Spelling::#spelling,
                label: #label,
                sorts: #sorts,
                filtering: ::core::option::Option::#filtering,
            },
            make: || #make,
            parse: ::core::option::Option::#parse,
        });
    };
    match options.expr("if") {
        Some(test) => quote!(if __derived::call_with_context(__context, #test) { #statement }),
        None => statement,
    }
}

/// An expression of the `column_type`.
fn make(source: &Source, options: &mut Options<'_>, types: &Types, errors: &Errors) -> TokenStream {
    let own_name = &source.own_name;
    match (options.expr("column"), &types.column) {
        (Some(column), _) => quote_spanned!(column.span()=> ::core::convert::Into::into(#column)),
        (None, None) => quote!(#own_name),
        (None, Some(ty)) => match syn::parse_str::<Ident>(&own_name.to_upper_camel_case()) {
            Ok(mut variant) => {
                variant.set_span(source.span);
                quote!(<#ty>::#variant)
            }
            Err(_) => {
                errors.push(syn::Error::new(source.span, "`column` is missing"));
                TokenStream::new()
            }
        },
    }
}

/// An expression of type `Filtering`, if the column is filtered.
fn filtering(source: &Source, options: &mut Options<'_>, errors: &Errors) -> Option<TokenStream> {
    let (filter, bare) = (options.flag_or_string("filter"), options.string("bare"));
    if filter.is_none() && bare.is_none() {
        return None;
    }
    if matches!(Outer::of(value_type(&source.ty)), Outer::List(_) | Outer::Map(_) | Outer::Tuple(_))
    {
        errors.at(&source.ty, "a filter has one value; give its type with `of = Type`");
    }
    let operators = match filter.flatten().map(|list| operators::list(&list, errors)) {
        Some(list) => quote!(Some(#list)),
        None => quote!(None),
    };
    let bare = match bare.and_then(|bare| operators::one(&bare.value(), &bare, errors)) {
        Some(operator) => quote!(Some(#operator)),
        None => quote!(None),
    };
    let shape = shape::through(&source.ty, source.with.as_ref(), Direction::Deserialize);
    Some(quote!(__list::Filtering {
        describe: |__builder, __context, __field| #shape,
        operators: ::core::option::Option::#operators,
        bare: ::core::option::Option::#bare,
    }))
}

/// A closure that reads text as the field's type, and converts that to the `value_type`.
fn parse(source: &Source, types: &Types) -> TokenStream {
    let (whole, inner) = (&source.ty, value_type(&source.ty));
    let mismatch = quote!(<__shape::Mismatch as __derived::serde::de::Error>::custom);
    let read = match &source.with {
        Some(function) if matches!(Outer::of(whole), Outer::Nullable(_)) => {
            quote!(#function(input).and_then(|value: #whole| value.ok_or_else(|| #mismatch("it is empty")))?)
        }
        Some(function) => quote!(#function(input).map(|value: #whole| value)?),
        None if shape::type_name(inner).as_deref() == Some("str") => {
            quote!(<::std::string::String as __derived::serde::Deserialize>::deserialize(input)?)
        }
        None => {
            quote_spanned!(inner.span()=> <#inner as __derived::serde::Deserialize>::deserialize(input)?)
        }
    };
    let convert = match &types.value {
        Some(_) => {
            quote_spanned!(inner.span()=> __list::bind(value))
        }
        None => {
            quote!(__derived::Probe(&value).to_value().map(__relmap::Value::into_owned).map_err(#mismatch))
        }
    };
    quote!(|input| {
        let value = #read;
        #convert
    })
}

/// The type inside any `Option` or pointer.
fn value_type(ty: &Type) -> &Type {
    match Outer::of(ty) {
        Outer::Transparent(inner) | Outer::Nullable(inner) => value_type(inner),
        _ => ty,
    }
}

/// `unit_price` and `unitPrice` become "Unit price".
fn humanize(name: &str) -> String {
    let words = name.to_snake_case().replace('_', " ");
    if words == "id" {
        return "ID".into();
    }
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
