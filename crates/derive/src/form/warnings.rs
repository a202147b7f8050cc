//! Declarations that compile, but do not do what they seem to.

use syn::{Generics, Type, TypeParamBound, WherePredicate};

use crate::errors::Errors;
use crate::options::Options;
use crate::shape::{self, Outer};

#[rustfmt::skip]
const NUMBERS: [&str; 14] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32", "f64"];

pub(super) fn check(ty: &Type, options: &Options<'_>, generics: &Generics, errors: &Errors) {
    let inner = shape::innermost(ty);
    let Some(name) = shape::type_name(inner) else { return };
    let is_list = holds_several(ty);
    for (key, of_text, of_list) in
        [("min", "min_length", "min_items"), ("max", "max_length", "max_items")]
    {
        if let Some(token) = options.given(key)
            && name == "String"
            && options.given("kind").is_none()
        {
            errors.warn(token, format!("`{key}` takes this text for a number; for its length use `{of_text}`, or say what it is with `kind = \"number\"`"));
        }
        if let Some(token) = options.given(of_text)
            && is_list
            && NUMBERS.contains(&name.as_str())
        {
            errors.warn(token, format!("`{of_text}` counts the digits of each number; for the length of the list use `{of_list}`"));
        }
        if let Some(token) = options.given(of_list)
            && !is_list
            && (name == "String" || NUMBERS.contains(&name.as_str()))
        {
            errors.at(token, format!("`{of_list}` needs a list or a map; use `{key}` for a number, or `{of_text}` for text"));
        }
    }
    if generics.type_params().any(|parameter| parameter.ident == name)
        && !is_bound_as_input(&name, generics)
    {
        errors.warn(inner, format!(
            "what `{name}` declares is neither published nor checked; bound it by `relmap::ToForm + serde::de::DeserializeOwned`, or say what it is with `#[form(shape = Type)]`"
        ));
    }
}

fn holds_several(ty: &Type) -> bool {
    match Outer::of(ty) {
        Outer::Transparent(inner) | Outer::Nullable(inner) => holds_several(inner),
        Outer::List(_) | Outer::Map(_) => true,
        Outer::Tuple(_) | Outer::Other => false,
    }
}

/// Generic code sees only the bounds of a parameter, and not the type that is given for it.
fn is_bound_as_input(parameter: &str, generics: &Generics) -> bool {
    let inline =
        generics.type_params().filter(|each| each.ident == parameter).flat_map(|each| &each.bounds);
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let in_clause = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(predicate)
            if shape::type_name(&predicate.bounded_ty).as_deref() == Some(parameter) =>
        {
            Some(&predicate.bounds)
        }
        _ => None,
    });
    let traits: Vec<String> = inline
        .chain(in_clause.flatten())
        .filter_map(|bound| match bound {
            TypeParamBound::Trait(bound) => Some(bound.path.segments.last()?.ident.to_string()),
            _ => None,
        })
        .collect();
    let has = |name: &str| traits.iter().any(|each| each == name);
    has("Choices") || has("ToForm") && (has("DeserializeOwned") || has("Deserialize"))
}
