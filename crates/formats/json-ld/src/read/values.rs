//! Values as the plain JSON that they stand for.

use relmap_core::format::Node;
use relmap_core::{Map, Number, Value};

use super::scope::{Coercion, Scope};

/// The value of the member `key`.
pub(super) fn read<'n>(key: &str, node: Node<'n>, scope: &Scope<'_, 'n>) -> Value<'static> {
    if scope.coercion(key) == Coercion::Json { node.to_value() } else { data(node, scope) }
}

fn data<'n>(node: Node<'n>, scope: &Scope<'_, 'n>) -> Value<'static> {
    let node = unwrapped(node);
    if node.is_array() {
        let mut items = vec![Value::Null; node.count()];
        for (index, item) in node.indexed_items() {
            items[index] = data(item, scope);
        }
        return Value::Array(items);
    }
    if !node.is_object() {
        return node.to_value();
    }
    if let Some(literal) = literal(node) {
        return literal;
    }
    let scope = scope.inside(node);
    let members = node.members().filter(|(key, _)| *key != "@context");
    Map::from_iter(members.map(|(key, member)| (key.to_owned(), read(key, member, &scope)))).into()
}

/// The items of an explicit list or set, or else `node`.
pub(super) fn unwrapped(node: Node<'_>) -> Node<'_> {
    let items = node.get("@list").or_else(|| node.get("@set"));
    items.filter(|items| node.count() == 1 && items.is_array()).unwrap_or(node)
}

/// `None` for one with a language or the like, which a bare value would lose.
fn literal(node: Node<'_>) -> Option<Value<'static>> {
    let value = node.member("@value")?;
    if node.members().any(|(key, _)| !matches!(key, "@value" | "@type")) {
        return None;
    }
    let is_integer = node.get("@type").and_then(Node::if_str).is_some_and(|datatype| {
        matches!(datatype, "xsd:integer" | "http://www.w3.org/2001/XMLSchema#integer")
    });
    // A longer one would be rounded, and stays text.
    let is_exact = |digits: &&str| digits.parse::<i128>().is_ok() || digits.parse::<u128>().is_ok();
    let number = value.if_str().filter(|_| is_integer).filter(is_exact).and_then(Number::parse);
    Some(number.map_or_else(|| value.to_value(), Value::Number))
}
