//! The values of relations: ids, URLs and JSON:API's identifiers.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap};

use bumpalo::Bump;
use relmap_core::__private::runner::{
    address, choice_url, is_url, public_type_name, takes_reference, types,
};
use relmap_core::__private::shape::{Input, Leaf, LeafKind, Wants};
use relmap_core::{Choice, Description, Field};

use super::Arranger;
use super::urls::{
    KnownTypes, Located, locate_after_prefix, locate_below, may_be_path_id, without_query,
};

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

/// What is kept between the values of a body's relations.
#[derive(Default)]
pub(super) struct Targets<'a> {
    /// For each field with choices: from a choice's text or URL to its text.
    offers: Option<BTreeMap<*const Field, HashMap<&'a str, &'a str>>>,
    /// The fields that a format's links set. Their values are URLs, whatever they look like.
    pub(super) linked: Vec<*const Field>,
    known: OnceCell<KnownTypes>,
}

impl<'a> Arranger<'_, 'a> {
    /// What the field's type reads: an id, or for a `Reference` also a URL without the base.
    pub(super) fn target(
        &mut self,
        value: Input<'a>,
        leaf: &Leaf,
        field: &'a Field,
        declared: Description,
    ) -> Input<'a> {
        // JSON-LD's node stands for its URL.
        let value = value.get("@id").unwrap_or(value);
        match (value, value.get("type"), value.get("id")) {
            (Input::Text(text), ..) if is_url(text) => self
                .offered(field, text)
                .or_else(|| self.by_url(text, leaf, field, declared))
                .unwrap_or_else(|| Input::Object(self.arena.alloc([(STRAY, value)]))),
            (Input::Object(_), Some(Input::Text(type_name)), Some(id)) => {
                self.by_identifier(type_name, id, field, declared).unwrap_or(value)
            }
            // To JSON Schema, `5.0` is an integer.
            (Input::Float(_) | Input::Digits(_), ..) if takes_reference(field) => {
                value.to_integer()
            }
            _ => value,
        }
    }

    /// `None` when it names no target that the field can take.
    fn by_url(
        &mut self,
        sent: &'a str,
        leaf: &Leaf,
        field: &'a Field,
        declared: Description,
    ) -> Option<Input<'a>> {
        let Some(Located { url, target, variables }) = self.locate(sent, declared) else {
            return self.is_id(sent, leaf, field, declared).then_some(Input::Text(sent));
        };
        // Among several types, an id alone would not say which.
        let is_telling = types(declared).len() == 1;
        let id = address(target).id_of(&variables).filter(|_| is_telling);
        let id = id.map(|id| &*self.arena.alloc_str(&id));
        let choice = self.offered(field, without_query(url)).or_else(|| self.offered(field, id?));
        match choice {
            Some(choice) => Some(choice),
            None if takes_reference(field) => Some(Input::Text(url)),
            None if is_telling && is_composite_id(leaf) => {
                address(target).id_parts(&variables).map(|parts| self.composite_id(&parts))
            }
            None => id.map(Input::Text),
        }
    }

    fn locate(&self, url: &'a str, declared: Description) -> Option<Located<'a>> {
        let base = (self.environment.base)();
        if base.is_empty() && !url.starts_with('/') {
            // The template may be a full URL itself.
            return locate_below("", url, declared)
                .or_else(|| locate_after_prefix(url, declared, || self.known_types()));
        }
        locate_below(&base, url, declared)
    }

    /// Whether `text`, which looks like a URL and is none of the target's type, is an id after all.
    fn is_id(&self, text: &str, leaf: &Leaf, field: &Field, declared: Description) -> bool {
        if types(declared).into_iter().all(|each| address(each).template.is_none()) {
            return true;
        }
        let takes_any_text = !takes_reference(field)
            && field.choices().is_none()
            && !field.kind().is_numeric()
            && leaf.trial.is_none_or(|trial| trial.attempt(Input::Text(text)).is_ok());
        takes_any_text
            && !self.targets.linked.contains(&std::ptr::from_ref(field))
            && may_be_path_id(text, declared, self.known_types())
    }

    fn known_types(&self) -> &KnownTypes {
        self.targets.known.get_or_init(|| {
            let resource = (self.form)(self.environment.context).resource();
            KnownTypes::reached_from(self.shapes.relations().into_iter().chain(resource))
        })
    }

    /// A tuple, or a struct where the parts have names. Their text converts as the type asks.
    fn composite_id(&mut self, parts: &[(String, String)]) -> Input<'a> {
        if let Some(places) = &mut self.places {
            places.hide_inside();
        }
        let arena = self.arena;
        let text = |text: &str| Input::Text(arena.alloc_str(text));
        if (0..).zip(parts).all(|(index, (name, _))| name.parse() == Ok::<usize, _>(index)) {
            return Input::List(
                arena.alloc_slice_fill_iter(parts.iter().map(|(_, part)| text(part))),
            );
        }
        let pairs = parts.iter().map(|(name, part)| (&*arena.alloc_str(name), text(part)));
        Input::Object(arena.alloc_slice_fill_iter(pairs))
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
        let offers =
            self.targets.offers.get_or_insert_default().entry(field).or_insert_with(|| {
                let spellings = |choice: &'a Choice| {
                    let own: &str = arena.alloc_str(&choice.value().to_text());
                    choice_url(choice).into_iter().chain([own]).map(move |spelling| (spelling, own))
                };
                choices.iter().flat_map(spellings).collect()
            });
        offers.get(text).copied().map(Input::Text)
    }
}

/// Whether a relation's field is a tuple or a struct, and so one id of several parts.
pub(super) fn is_composite_id(leaf: &Leaf) -> bool {
    leaf.kind == LeafKind::Composite
        && leaf.trial.is_some_and(|trial| matches!(trial.wants(), Wants::Tuple | Wants::Struct(_)))
}
