//! The values of relations: ids, URLs and JSON:API's identifiers.

use std::collections::{BTreeMap, HashMap};

use bumpalo::Bump;
use relmap_core::__private::runner::{
    address, choice_url, is_url, locate, public_type_name, takes_reference, types,
};
use relmap_core::__private::shape::Input;
use relmap_core::{Choice, Description, Field};

use super::Arranger;

const STRAY: &str = "href";

/// The URL in a relation's value that names no target which the field can take.
pub(crate) fn stray_url<'a>(field: &Field, value: Input<'a>) -> Option<&'a str> {
    match value {
        Input::Object([(STRAY, Input::Text(url))]) if field.relation().is_some() => Some(url),
        _ => None,
    }
}

/// The ids of a linkage with their types, so that none is taken for a URL.
pub(super) fn identifiers<'a>(ids: Input<'a>, types: &[String], arena: &'a Bump) -> Input<'a> {
    let identifier =
        |(id, type_name): (&Input<'a>, &String)| identifier(arena.alloc_str(type_name), *id, arena);
    match (ids, types) {
        (Input::List(ids), _) => {
            Input::List(arena.alloc_slice_fill_iter(ids.iter().zip(types).map(identifier)))
        }
        (id, [type_name]) => identifier((&id, type_name)),
        _ => ids,
    }
}

fn identifier<'a>(type_name: &'a str, id: Input<'a>, arena: &'a Bump) -> Input<'a> {
    Input::Object(arena.alloc([("type", Input::Text(type_name)), ("id", id)]))
}

/// For each relation field with choices: from a choice's text or URL to its text.
#[derive(Default)]
pub(super) struct Offers<'a>(BTreeMap<*const Field, HashMap<&'a str, &'a str>>);

impl<'a> Arranger<'_, 'a> {
    /// What the field's type reads: an id, or for a `Reference` also a URL without the base.
    pub(super) fn target(
        &mut self,
        value: Input<'a>,
        field: &'a Field,
        declared: Description,
    ) -> Input<'a> {
        match (value, value.get("type"), value.get("id")) {
            (Input::Text(text), ..) if is_url(text) => {
                self.offered(field, text).unwrap_or_else(|| self.by_url(text, field, declared))
            }
            (Input::Object(_), Some(Input::Text(type_name)), Some(id)) => {
                self.by_identifier(type_name, id, field, declared).unwrap_or(value)
            }
            _ => value,
        }
    }

    fn by_url(&mut self, sent: &'a str, field: &'a Field, declared: Description) -> Input<'a> {
        let stray = Input::Object(self.arena.alloc([(STRAY, Input::Text(sent))]));
        let base = (self.environment.base)();
        let Some((url, (own, variables))) =
            spellings(sent, &base).find_map(|url| Some((url, locate(declared, url)?)))
        else {
            let has_urls = types(declared).into_iter().any(|each| address(each).template.is_some());
            return if has_urls { stray } else { Input::Text(sent) };
        };
        let id = address(own).id_of(&variables).map(|id| &*self.arena.alloc_str(&id));
        let path = url.split(['?', '#']).next().unwrap_or(url);
        // Among several types, an id alone would not say which.
        let telling_id = id.filter(|_| types(declared).len() == 1);
        match self.offered(field, path).or_else(|| self.offered(field, telling_id?)) {
            Some(choice) => choice,
            None if takes_reference(field) => Input::Text(url),
            None => telling_id.map_or(stray, Input::Text),
        }
    }

    fn by_identifier(
        &mut self,
        type_name: &str,
        id: Input<'a>,
        field: &'a Field,
        declared: Description,
    ) -> Option<Input<'a>> {
        let types = types(declared);
        let own = types.iter().find(|each| {
            public_type_name(each.type_name(), self.environment.context) == *type_name
        })?;
        if !takes_reference(field) {
            return Some(id);
        }
        let url = field.choices().and_then(|_| address(*own).href_of(&id.to_value()));
        Some(match url.and_then(|url| self.offered(field, url.as_str())) {
            Some(choice) => choice,
            None if types.len() == 1 && !is_url(&id.to_text()) => id,
            None => identifier(own.type_name(), id, self.arena),
        })
    }

    /// The choice that `text` stands for.
    fn offered(&mut self, field: &'a Field, text: &str) -> Option<Input<'a>> {
        let (choices, arena) = (field.choices()?, self.arena);
        let offers = self.offers.0.entry(field).or_insert_with(|| {
            let spellings = |choice: &'a Choice| {
                let own: &str = arena.alloc_str(&choice.value().to_text());
                choice_url(choice).into_iter().chain([own]).map(move |spelling| (spelling, own))
            };
            choices.iter().flat_map(spellings).collect()
        });
        offers.get(text).copied().map(Input::Text)
    }
}

/// What of a URL may match a template, the likeliest first.
fn spellings<'u>(url: &'u str, base: &str) -> impl Iterator<Item = &'u str> + use<'u> {
    const MAX_BASE_SEGMENTS: usize = 8;
    let path = without_origin(url);
    let below_base = path.strip_prefix(without_origin(base)).filter(|rest| rest.starts_with('/'));
    // A runner that was told of no base cannot know what a full URL has before its own paths.
    let guesses = if base.is_empty() && path != url { MAX_BASE_SEGMENTS } else { 0 };
    let before_query = path.split(['?', '#']).next().unwrap_or(path);
    let guessed =
        before_query.match_indices('/').skip(1).take(guesses).map(move |(start, _)| &path[start..]);
    below_base.into_iter().chain([url]).chain(guessed)
}

fn without_origin(url: &str) -> &str {
    match url.split_once("://").filter(|_| !url.starts_with('/')) {
        Some((_, rest)) => rest.find('/').map_or("", |start| &rest[start..]),
        None => url,
    }
}
