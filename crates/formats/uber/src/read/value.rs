//! Elements as values.

use std::convert::Infallible;

use relmap_core::format::for_each_group;
use relmap_core::{Map, Value};

use super::element::Element;
use crate::vocabulary::{ARRAY, KEY, OBJECT, SHAPE};

/// Names need not be unique, so the elements of one name make a list.
pub(super) fn of_group(group: &[Element<'_>]) -> Value<'static> {
    match group {
        [only] => of_element(*only),
        several => Value::Array(several.iter().copied().map(of_element).collect()),
    }
}

pub(super) fn of_element(element: Element<'_>) -> Value<'static> {
    if !element.has_data() {
        return element.0.get("value").or(element.0.get("url")).map(|node| node.to_value()).into();
    }
    if let Some(value) = element.0.get("value") {
        value.warn("not read, because its element has `data` too");
    }
    if !is_object(element) {
        return Value::Array(element.children().map(item).collect());
    }
    let mut members = Map::new();
    let Ok(()) = for_each_group(element.children(), Element::name, |name, group| {
        members.insert(name.unwrap_or_default().to_owned(), of_group(group));
        Ok::<_, Infallible>(())
    });
    members.into()
}

fn item(element: Element<'_>) -> Value<'static> {
    match element.name() {
        Some(name) => Map::from_iter([(name.to_owned(), of_element(element))]).into(),
        None => of_element(element),
    }
}

pub(super) fn is_object(element: Element<'_>) -> bool {
    element.shape() != Some(ARRAY) && element.children().all(|child| child.name().is_some())
}

/// Whether the writer would give `value` all that is below `element`, which it was read from.
pub(super) fn is_written_so(element: Element<'_>, value: &Value<'_>) -> bool {
    let count = element.children().count();
    let fits = |keys: &[&str], (child, value): (Element<'_>, &Value<'_>)| {
        child.is_written_so(keys) && is_written_so(child, value)
    };
    match value {
        Value::Array(items) => {
            element.shape() != Some(OBJECT)
                && element.children().zip(items).all(|pair| fits(&["value", SHAPE, "data"], pair))
        }
        Value::Object(members) => {
            let mut pairs = element.children().zip(members.iter().map(|(_, member)| member));
            count == members.iter().len()
                && pairs.all(|pair| fits(&["name", KEY, "value", SHAPE, "data"], pair))
        }
        _ => true,
    }
}
