//! A struct: identity first, so that cycles are noticed; then the fields in order; then controls.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Fields, Generics, Ident};

use super::fields::{Cardinality, Field, Role};

use super::calls::conditional;
use super::identity::{identity, settled_id, version};
use super::mapping::Mapping;
use super::template::Scope;
use super::{attribute, bounds, controls, meta, relation, view};
use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::{Direction, RenameAll, Serde};

pub(super) fn map(
    input: &DeriveInput,
    fields: &Fields,
    options: &mut Options<'_>,
    errors: &Errors,
) -> Mapping {
    let container = Serde::parse(&input.attrs, Direction::Serialize, errors);
    if let Some(into) = &container.into {
        errors.at(
            into,
            "serde hides this struct's fields behind another type; derive `ToResource` on that one",
        );
    }
    let rule = options.one_of("rename_all", RenameAll::NAMES).or(container.rename_all);
    let (fields, field_options): (Vec<_>, Vec<_>) =
        fields.iter().filter_map(|field| Field::parse(field, rule, errors)).unzip();
    check_names(&fields, errors);
    let variables = options.lists("var").into_iter().flat_map(Options::into_assignments).collect();
    let scope =
        Scope { fields: &fields, variables, settled_id: settled_id(&fields, options), errors };

    let mut mapping = Mapping::default();
    view::inherit(input, &fields, &mut mapping, errors);
    let base = options.expr("extends");
    mapping.has_base = base.is_some();
    if let Some(base) = &base {
        mapping.parts.push(quote!(__derived::describe_mapper::<Self, _>(&#base)));
    }
    let identity = identity(&scope, options, &mut mapping);
    mapping.body.extend(identity.clone());
    mapping.body.extend(base.map(|base| quote_spanned!(base.span()=> __relmap::Mapper::map(&#base, self, __resource)?; #identity)));
    mapping.body.extend(meta::of_resource(options, "linkage_meta", &quote!(Linkage)));
    if fields.iter().all(|field| field.role != Role::Flattened) {
        mapping.body.extend(quote!(if __resource.is_reference() {
            return ::core::result::Result::Ok(());
        }));
    }
    for (field, mut options) in fields.iter().zip(field_options) {
        let statements = match field.role {
            Role::Skipped => TokenStream::new(),
            Role::Attribute => {
                attribute::from_field(field, &mut options, &scope, &input.generics, &mut mapping)
            }
            Role::Relation(cardinality) => relation::from_field(
                field,
                cardinality,
                &mut options,
                &scope,
                &input.generics,
                &mut mapping,
            ),
            Role::Flattened => flatten(field, &options, &identity, &input.generics, &mut mapping),
            Role::Problem => problem(field.ident, &mut mapping),
        };
        if field.role != Role::Skipped {
            mapping.body.extend(field.unless_skipped(conditional(&mut options, statements)));
        }
        options.finish();
    }

    mapping.body.extend(version(&scope, options));
    mapping.body.extend(meta::of_resource(options, "meta", &quote!(Resource)));
    mapping.body.extend(meta::of_resource(options, "document_meta", &quote!(Document)));
    each(options, "attribute", &mut mapping, attribute::computed);
    each(options, "has_one", &mut mapping, |options, mapping| {
        relation::computed(Cardinality::One, options, &scope, mapping)
    });
    each(options, "has_many", &mut mapping, |options, mapping| {
        relation::computed(Cardinality::Many, options, &scope, mapping)
    });
    let removed = options.strings("remove_link");
    mapping.body.extend(quote!(#(__resource.remove_links(#removed);)*));
    mapping.declarations.extend(quote!(#(declared.removed_links.push(#removed);)*));
    each(options, "link", &mut mapping, |options, mapping| {
        controls::link(options, &scope, mapping)
    });
    let forms = forms(options, &scope, &mut mapping);
    mapping.body.extend(forms);
    if !mapping.parts.is_empty()
        || fields.iter().any(|key| fields.iter().any(|loaded| is_key_of(key, loaded)))
    {
        let keys = std::mem::take(&mut mapping.ending);
        mapping.ending = quote!(__derived::prefer_loaded(__resource, const { &<Self as __relmap::ToResource>::DESCRIPTION }); #keys);
    }
    mapping
}

/// The forms, which are built only if they can be seen.
fn forms(options: &mut Options<'_>, scope: &Scope<'_>, mapping: &mut Mapping) -> TokenStream {
    let mut statements = TokenStream::new();
    let (mut names, mut may_clash) = (Vec::new(), false);
    for mut nested in options.lists("form") {
        if let Some(name) = nested.given_string("name") {
            may_clash |= names.contains(&name);
            names.push(name);
        }
        let form = controls::form(&mut nested, scope, mapping);
        statements.extend(conditional(&mut nested, form));
        nested.finish();
    }
    // Two of one name are an error in every format.
    if may_clash || statements.is_empty() {
        return statements;
    }
    quote!(if __derived::shows_forms(__resource) { #statements })
}

/// Emits every `key(...)` on the container.
fn each(
    options: &mut Options<'_>,
    key: &'static str,
    mapping: &mut Mapping,
    emit: impl Fn(&mut Options<'_>, &mut Mapping) -> Option<TokenStream>,
) {
    for mut nested in options.lists(key) {
        let statements = emit(&mut nested, mapping).unwrap_or_default();
        mapping.body.extend(conditional(&mut nested, statements));
        nested.finish();
    }
}

fn flatten(
    field: &Field<'_>,
    options: &Options<'_>,
    identity: &TokenStream,
    generics: &Generics,
    mapping: &mut Mapping,
) -> TokenStream {
    let (ident, ty) = (field.ident, field.ty);
    let to_resource = quote_spanned!(ty.span()=> <#ty as __relmap::ToResource>);
    mapping.bounds.extend(bounds::to_resource(ty, generics));
    mapping.parts.push(quote!(#to_resource::DESCRIPTION));
    if field.serde.skip_if.is_some() || options.given("if").is_some() {
        mapping.declarations.extend(quote!(declared.has_conditional_part = true;));
    }
    let part = quote_spanned!(ty.span()=> __derived::part::<#ty>(__resource, &self.#ident)?);
    quote!(#part; #identity)
}

fn problem(ident: &Ident, mapping: &mut Mapping) -> TokenStream {
    mapping.declarations.extend(quote!(declared.has_problem = true;));
    quote_spanned! {ident.span()=>
        if let ::core::option::Option::Some(problem) = &self.#ident {
            __resource.problem(__relmap::Problem::clone(problem));
        }
    }
}

/// Whether `key` is the foreign key of the relation that `loaded` holds.
fn is_key_of(key: &Field<'_>, loaded: &Field<'_>) -> bool {
    key.key_of.is_some()
        && loaded.key_of.is_none()
        && key.role == loaded.role
        && key.name == loaded.name
}

fn check_names(fields: &[Field<'_>], errors: &Errors) {
    let namespace = |field: &Field<'_>| match field.role {
        Role::Attribute if !field.serde.is_flattened => Some("attribute"),
        Role::Relation(_) => Some("relation"),
        _ => None,
    };
    for (index, field) in fields.iter().enumerate() {
        if let Some(kind) = namespace(field)
            && fields[..index]
                .iter()
                .filter(|earlier| !is_key_of(earlier, field) && !is_key_of(field, earlier))
                .any(|earlier| earlier.name == field.name && namespace(earlier) == Some(kind))
        {
            errors.at(field.ident, format!("another {kind} is already called `{}`", field.name));
        }
    }
}
