//! HAL+XML, read by way of the JSON that it stands for.

use std::collections::HashMap;

use relmap_core::format::{Element, ReadContext, Reader, Syntax, for_each_group};
use relmap_core::{Document, Error, Map, Value};

use super::RESERVED;
use crate::dialects::{Dialect, Forms};

const LINK_ATTRIBUTES: [&str; 9] =
    ["href", "templated", "type", "deprecation", "name", "profile", "title", "hreflang", "method"];

pub(crate) struct XmlReader;

impl Reader for XmlReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        let json = context.markup(text, Syntax::Xml, |root| {
            if root.local_name() != "resource" {
                return Err(root.error("expected the element `resource`"));
            }
            Ok(Value::from(object(root, is_collection(root))).to_text().into_owned())
        })?;
        Dialect { forms: Forms::Omitted, plural_rels: Vec::new() }.read(&json, context)
    }
}

fn named<'e>(parent: Element<'e>, name: &str) -> impl Iterator<Item = Element<'e>> + Clone {
    parent.children().filter(move |child| child.local_name() == name)
}

/// XML has no arrays, so a page of one member or none needs another sign.
fn is_collection(root: Element<'_>) -> bool {
    let is_paged = named(root, "link")
        .any(|link| matches!(link.attribute("rel"), Some("first" | "prev" | "next" | "last")));
    let path = root.attribute("href").and_then(|url| url.split('?').next());
    let last_word = |text: &'_ str| text.rsplit(['/', ':', '#']).next().map(str::to_owned);
    let rel = named(root, "resource").find_map(|member| member.attribute("rel"));
    let is_named_so = rel.is_some() && rel.and_then(last_word) == path.and_then(last_word);
    named(root, "id").next().is_none()
        && (is_paged || is_named_so || named(root, "total").next().is_some())
}

fn object<'e>(resource: Element<'e>, is_collection: bool) -> Map<'e> {
    let mut object: Map<'e> = resource.to_members(|child| {
        let is_reserved = RESERVED.contains(&child.local_name());
        if is_reserved {
            child.warn("dropped, because HAL reserves its name");
        }
        if child.attribute("xsi:nil").is_some() {
            child.warn("read as null, for which no element is written");
        }
        !is_reserved && !matches!(child.local_name(), "link" | "resource")
    });
    object.insert("_links", links(resource));
    let mut embedded = Map::new();
    let related = named(resource, "resource").filter_map(with_rel).collect::<Vec<_>>();
    let Ok(()) = for_each_group(
        related.into_iter(),
        |(rel, _)| rel,
        |rel, group| {
            let is_list = is_collection && !rel.ends_with("error");
            let targets = group.iter().map(|(_, target)| self::object(*target, false).into());
            embedded.insert(*rel, one_or_list(targets.collect(), is_list));
            Ok::<_, std::convert::Infallible>(())
        },
    );
    if is_collection && embedded.iter().all(|(_, targets)| matches!(targets, Value::Object(_))) {
        embedded.insert("items", Value::Array(Vec::new()));
    }
    object.insert("_embedded", embedded);
    object
}

fn with_rel(element: Element<'_>) -> Option<(&str, Element<'_>)> {
    let rel = element.attribute("rel");
    if rel.is_none() {
        element.warn("dropped, because it has no `rel`");
    }
    Some((rel?, element))
}

fn one_or_list(mut values: Vec<Value<'_>>, is_list: bool) -> Value<'_> {
    if values.len() == 1 && !is_list { values.pop().into() } else { Value::Array(values) }
}

fn links(resource: Element<'_>) -> Map<'_> {
    let mut order = Vec::new();
    let mut groups: HashMap<&str, Vec<Value<'_>>> = HashMap::new();
    let mut add = |rel, link: Map<'_>| {
        let group = groups.entry(rel).or_default();
        if group.is_empty() {
            order.push(rel);
        }
        group.push(Value::from(link).into_owned());
    };
    for (name, value) in resource.attributes() {
        match name.strip_prefix("xmlns:") {
            Some(prefix) => add(
                "curies",
                Map::from_iter([("name", prefix.to_owned()), ("href", curie_template(value))]),
            ),
            None if name == "href" => add("self", Map::from_iter([("href", value)])),
            None if matches!(name, "rel" | "xmlns") => {}
            None => resource.warn(format!("the attribute `{name}` is dropped")),
        }
    }
    for (rel, element) in named(resource, "link").filter_map(with_rel) {
        if element.attribute("href").is_none() {
            element.warn("dropped, because it has no `href`");
            continue;
        }
        let link = link(element);
        if rel == "self" && link.iter().len() > 1 && resource.attribute("href").is_none() {
            element.warn("only its `href` is written again");
        }
        add(rel, link);
    }
    let take = |rel| (rel, one_or_list(groups.remove(rel).unwrap_or_default(), rel == "curies"));
    order.into_iter().map(take).collect()
}

/// Some servers declare the template itself, and not the URI before the name.
fn curie_template(namespace: &str) -> String {
    if namespace.contains("{rel}") { namespace.to_owned() } else { format!("{namespace}{{rel}}") }
}

fn link(element: Element<'_>) -> Map<'_> {
    if element.children().next().is_some() || !element.text().trim().is_empty() {
        element.warn("its content is dropped");
    }
    let mut link = Map::new();
    for (name, value) in element.attributes().filter(|(name, _)| *name != "rel") {
        if LINK_ATTRIBUTES.contains(&name) {
            link.insert(
                name,
                if name == "templated" { (value == "true").into() } else { Value::from(value) },
            );
        } else {
            element.warn(format!("the attribute `{name}` is dropped"));
        }
    }
    link
}
