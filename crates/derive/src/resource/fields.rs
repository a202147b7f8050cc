//! A struct's fields, each sorted into the part that it plays.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, Ident, Type};

use super::calls::{overwrite, to_value};
use crate::docs;
use crate::errors::Errors;
use crate::options::Options;
use crate::serde_attrs::{Direction, RenameAll, Serde};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cardinality {
    One,
    Many,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Attribute,
    Relation(Cardinality),
    /// Another resource, whose attributes, links and relations become this one's.
    Flattened,
    Problem,
    Skipped,
}

pub(super) struct Field<'i> {
    pub(super) ident: &'i Ident,
    pub(super) ty: &'i Type,
    pub(super) doc: String,
    pub(super) name: String,
    /// The name that it would have as an attribute.
    pub(super) key_name: String,
    pub(super) role: Role,
    pub(super) serde: Serde,
    pub(super) id_flag: Option<Ident>,
    pub(super) title_flag: Option<Ident>,
    pub(super) version_flag: Option<Ident>,
    pub(super) view_flag: Option<Ident>,
    pub(super) mapper: Option<Expr>,
    pub(super) key_of: Option<Type>,
}

impl<'i> Field<'i> {
    /// Also returns the options that are left for the field's role to take.
    pub(super) fn parse<'e>(
        field: &'i syn::Field,
        rule: Option<RenameAll>,
        errors: &'e Errors,
    ) -> Option<(Self, Options<'e>)> {
        let ident = field.ident.as_ref()?;
        let serde = Serde::parse(&field.attrs, Direction::Serialize, errors);
        let mut options = Options::from_attributes(&field.attrs, "relmap", errors);
        let roles = [
            ("has_one", Role::Relation(Cardinality::One)),
            ("has_many", Role::Relation(Cardinality::Many)),
            ("flatten", Role::Flattened),
            ("view", Role::Flattened),
            ("problem", Role::Problem),
            ("skip", Role::Skipped),
        ];
        let given: Vec<(Ident, Role)> =
            roles.into_iter().filter_map(|(key, role)| Some((options.flag(key)?, role))).collect();
        if let [(first, _), (second, _), ..] = &given[..] {
            errors.at(second, format!("a field cannot be both `{first}` and `{second}`"));
        }
        let default = if serde.skip.is_some() { Role::Skipped } else { Role::Attribute };
        let role = given.first().map_or(default, |(_, role)| *role);
        let is_relation = matches!(role, Role::Relation(_));
        let id_flag = if is_relation { None } else { options.flag("id") };
        let title_flag = if is_relation { None } else { options.flag("title") };

        let version_flag = if is_relation { None } else { options.flag("version") };
        let exposing = given.iter().find(|(_, role)| *role != Role::Skipped).map(|(flag, _)| flag);
        if let (Some(skip), Some(flag)) = (
            &serde.skip,
            exposing.or(id_flag.as_ref()).or(title_flag.as_ref()).or(version_flag.as_ref()),
        ) {
            errors.at(flag, format!("`{flag}` would reveal a field that `#[serde({skip})]` hides; remove one of them"));
        }
        if let (Some(_), Some(flag)) = (&serde.with, exposing) {
            errors.at(
                flag,
                format!("`{flag}` cannot honour serde's `serialize_with`; remove one of them"),
            );
        }

        let (mapper, key_of) =
            if is_relation { (options.expr("mapper"), options.ty("key_of")) } else { (None, None) };
        let rename = options.string("rename").map(|name| name.value());
        if key_of.is_some()
            && rename.is_none()
            && serde.rename.is_none()
            && has_doubtful_plural(ident)
        {
            errors.warn(
                ident,
                format!(
                    "this relation is called `{}`; name it with `rename = \"...\"`",
                    relation_ident(ident)
                ),
            );
        }
        let view_flag = given.iter().map(|(flag, _)| flag).find(|flag| *flag == "view").cloned();
        let name = rename.unwrap_or_else(|| match &key_of {
            Some(_) => serde.field_name(&relation_ident(ident), rule),
            None => serde.field_name(ident, rule),
        });
        Some((
            Self {
                ident,
                ty: &field.ty,
                doc: docs::text(&field.attrs),
                name,
                key_name: serde.field_name(ident, rule),
                view_flag,
                role,
                serde,
                id_flag,
                title_flag,
                version_flag,
                mapper,
                key_of,
            },
            options,
        ))
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        self.ident.unraw() == name
    }

    /// The field as a `Value`, as serde would write it.
    pub(super) fn value(&self) -> TokenStream {
        let ident = self.ident;
        if self.serde.with.is_none() {
            return to_value(&quote!(&self.#ident), self.ty);
        }
        let write = self.overwrite();
        quote!({
            let mut __value = __relmap::Value::Null;
            let __stale = &mut __value;
            #write?;
            __value
        })
    }

    /// Writes the field over the value `__stale`, and gives a `Result`.
    pub(super) fn overwrite(&self) -> TokenStream {
        let ident = self.ident;
        match &self.serde.with {
            Some(function) => {
                quote_spanned!(function.span()=> #function(&self.#ident, __derived::serializer(__stale)))
            }
            None => overwrite(&quote!(&self.#ident), self.ty),
        }
    }

    /// Guards `statements` with serde's `skip_serializing_if`.
    pub(super) fn unless_skipped(&self, statements: TokenStream) -> TokenStream {
        let ident = self.ident;
        match &self.serde.skip_if {
            Some(function) => quote!(if !#function(&self.#ident) { #statements }),
            None => statements,
        }
    }

    pub(super) fn mapper(&self) -> TokenStream {
        match &self.mapper {
            Some(mapper) => quote!(&__derived::Named(#mapper)),
            None => quote!(&__relmap::OwnMapper),
        }
    }
}

/// `artist_id` is the relation `artist`, and `track_ids` is `tracks`.
fn relation_ident(key: &Ident) -> Ident {
    let name = key.unraw().to_string();
    let one = name.strip_suffix("_id").map(str::to_owned);
    let many = name.strip_suffix("_ids").map(|stem| format!("{stem}s"));
    one.or(many)
        .filter(|name| name.starts_with(char::is_alphabetic))
        .map_or_else(|| key.clone(), |name| Ident::new(&name, key.span()))
}

/// Whether English may not make the plural by adding an `s`.
fn has_doubtful_plural(key: &Ident) -> bool {
    const REGULAR: [&str; 4] = ["ay", "ey", "oy", "uy"];
    const DOUBTFUL: [&str; 10] =
        ["y", "s", "x", "z", "ch", "sh", "child", "person", "man", "media"];
    let name = key.unraw().to_string();
    let Some(stem) = name.strip_suffix("_ids") else { return false };
    DOUBTFUL.iter().any(|end| stem.ends_with(end)) && !REGULAR.iter().any(|end| stem.ends_with(end))
}

/// How a field appears in its resource, for the derives that must agree with that.
pub(crate) struct Shown {
    pub(crate) name: String,
    pub(crate) label: Option<String>,
    pub(crate) is_relation: bool,
    /// The token of its `if`.
    pub(crate) condition: Option<Ident>,
}

/// One for each named field. Mistakes in the attributes are left for `ToResource` to report.
pub(crate) fn shown_fields(input: &syn::DeriveInput, fields: &syn::FieldsNamed) -> Vec<Shown> {
    let unreported = &Errors::default();
    let mut options = Options::from_attributes(&input.attrs, "relmap", unreported);
    let serde = Serde::parse(&input.attrs, Direction::Serialize, unreported);
    let rule = options.one_of("rename_all", RenameAll::NAMES).or(serde.rename_all);
    let parsed = fields.named.iter().filter_map(|field| Field::parse(field, rule, unreported));
    let shown = |(field, mut options): (Field<'_>, Options<'_>)| Shown {
        name: field.name,
        label: options
            .string("label")
            .or_else(|| options.string("title"))
            .map(|label| label.value()),
        is_relation: matches!(field.role, Role::Relation(_)),
        condition: options.given("if").cloned(),
    };
    parsed.map(shown).collect()
}
