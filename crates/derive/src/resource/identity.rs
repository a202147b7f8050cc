//! What says which resource it is: its id, href, title and version.

use proc_macro2::TokenStream;
use quote::quote;
use relmap_uri_template::UriTemplate;
use syn::ext::IdentExt;
use syn::{Expr, Ident, LitStr};

use super::calls::{call, to_value};
use super::controls;
use super::fields::{Field, Role};
use super::mapping::Mapping;
use super::template::{Compiled, Scope};
use crate::options::{Options, as_string};

/// Sets the id, href and title. It runs again after a base mapper or flattened field, so that the
/// struct's own win.
pub(super) fn identity(
    scope: &Scope<'_>,
    options: &mut Options<'_>,
    mapping: &mut Mapping,
) -> TokenStream {
    let mut statements = TokenStream::new();
    let (computed, flagged_id) =
        (options.expr("id"), flagged(scope, |field| field.id_flag.as_ref()));
    if let (Some(source), Some(_)) = (&computed, flagged_id) {
        scope.errors.at(source, "a field is already the `id`");
    }
    let has_computed_id = computed.is_some();
    let id = flagged_id.or_else(|| called_id(scope.fields)).filter(|_| !has_computed_id);
    if let Some(computed) = computed {
        let ((statement, source), presence) =
            (computed_id(&computed, scope), scope.presence(&computed, &[]));
        statements.extend(statement);
        mapping.declarations.extend(quote!(declared.id = ::core::option::Option::Some(#presence);));
        mapping.address.extend(quote!(address.id = __derived::IdSource::#source;));
    }
    if let Some(field) = id {
        let write = field.overwrite();
        statements.extend(
            field.unless_skipped(
                quote!(__derived::in_place::identity(__resource, |__stale| #write)?;),
            ),
        );
        let name = field.ident.unraw().to_string();
        let is_certain =
            if field.serde.skip_if.is_some() { quote!(false) } else { scope.is_never_null(&name) };
        mapping.declarations.extend(quote! {
            declared.id = ::core::option::Option::Some(__derived::Presence::always_if(#is_certain));
        });
        let source =
            if scope.is_computed(&name) { quote!(Unknown) } else { quote!(Variable(#name)) };
        mapping.address.extend(quote!(address.id = __derived::IdSource::#source;));
    }
    let open = scope.open_variables(options);
    if let Some(source) = options.expr("href") {
        let url = scope.declared_url(&source, &open);
        mapping.declarations.extend(quote!(declared.href = ::core::option::Option::Some(#url);));
        statements.extend(match scope.compile(&source, &open) {
            Compiled::Writer(template) => {
                quote!(__derived::in_place::own_href(__resource, #template)?;)
            }
            Compiled::Value(href) => {
                quote!(if let ::core::option::Option::Some(href) = #href { __resource.href(href); })
            }
        });
        let template =
            as_string(&source).map_or_else(|| quote!(None), |template| quote!(Some(#template)));
        mapping.address.extend(quote!(address.template = ::core::option::Option::#template;));
        if id.is_none() && !has_computed_id {
            let inner_id = inner_id(scope, as_string(&source));
            mapping.address.extend(quote!(address.id = #inner_id;));
        }
        mapping.has_template = Some(as_string(&source).is_some());
        mapping.id_href = as_string(&source)
            .filter(|template| id.is_some_and(|id| scope.is_only(template, id)))
            .cloned();
    }
    if let Some(title) = options.expr("title") {
        let title = controls::text(&title);
        statements.extend(quote!(__resource.title(#title);));
    }
    if let Some(field) = flagged(scope, |field| field.title_flag.as_ref()) {
        let value = field.value();
        statements.extend(field.unless_skipped(quote!(__derived::title(__resource, &#value);)));
    }
    statements
}

fn called_id<'f>(fields: &'f [Field<'f>]) -> Option<&'f Field<'f>> {
    fields.iter().find(|field| field.is_called("id") && field.role == Role::Attribute)
}

/// The field that is always the id. A part could set another.
pub(super) fn settled_id<'f>(fields: &'f [Field<'f>], options: &Options<'_>) -> Option<&'f Ident> {
    let has_parts = options.given("extends").is_some()
        || fields.iter().any(|field| field.role == Role::Flattened);
    if has_parts || options.given("id").is_some() {
        return None;
    }
    let id = fields.iter().find(|field| field.id_flag.is_some()).or_else(|| called_id(fields))?;
    (id.serde.skip_if.is_none() && id.serde.with.is_none()).then_some(id.ident)
}

pub(super) fn version(scope: &Scope<'_>, options: &mut Options<'_>) -> Option<TokenStream> {
    let field = flagged(scope, |field| field.version_flag.as_ref());
    let value = match (options.expr("version"), field) {
        (Some(function), None) => to_value(&call(&function), &function),
        (None, Some(field)) => field.value(),
        (Some(function), Some(_)) => {
            scope.errors.at(function, "a field is already the `version`");
            return None;
        }
        (None, None) => return None,
    };
    Some(quote!(__resource.version(#value);))
}

/// The one field that has a flag.
fn flagged<'s>(
    scope: &Scope<'s>,
    flag: impl Fn(&'s Field<'s>) -> Option<&'s Ident>,
) -> Option<&'s Field<'s>> {
    let mut found = scope.fields.iter().filter_map(|field| Some((field, flag(field)?)));
    let first = found.next();
    found
        .for_each(|(_, flag)| scope.errors.at(flag, format!("only one field can be the `{flag}`")));
    first.map(|(field, _)| field)
}

/// The statement for `id = ...` on the struct, and the variant of `IdSource`.
fn computed_id(source: &Expr, scope: &Scope<'_>) -> (TokenStream, TokenStream) {
    let Some(template) = as_string(source) else {
        let value = to_value(&call(source), source);
        return (quote!(__resource.identity(#value);), quote!(Unknown));
    };
    let text = template.value();
    let only = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    if let Some(name) = only.filter(|name| !name.contains(['{', ','])) {
        let value = scope.variable(name, template);
        return (quote!(__resource.identity(#value);), quote!(Variable(#name)));
    }
    if !text.contains('{') {
        scope.errors.at(
            template,
            format!("every resource would have this id; for a field, write \"{{{text}}}\""),
        );
    }
    let href = scope.href(source, &[]);
    let statement = quote!(if let ::core::option::Option::Some(id) = #href {
        __resource.identity(::std::string::String::from(id.as_str()));
    });
    (statement, quote!(Template(#template)))
}

/// An expression for the `IdSource` of a struct that has its own href, and the id of a flattened
/// field. What that calls `id` is here `row.id`.
fn inner_id(scope: &Scope<'_>, href: Option<&LitStr>) -> TokenStream {
    let text = href.map(LitStr::value).unwrap_or_default();
    let expressions = UriTemplate::parse(&text).into_iter().flat_map(UriTemplate::expressions);
    let is_flattened = |name: &str| {
        scope.fields.iter().any(|field| field.role == Role::Flattened && field.is_called(name))
    };
    let arms = expressions.flat_map(|expression| expression.variables()).filter_map(|variable| {
        let outer = variable.name();
        let (_, inner) = outer.split_once('.').filter(|(field, _)| is_flattened(field))?;
        Some(
            quote!(__derived::IdSource::Variable(#inner) => __derived::IdSource::Variable(#outer),),
        )
    });
    quote!(match address.id { #(#arms)* _ => __derived::IdSource::Unknown })
}
