//! A list's parameters, for a description of the API.

use relmap_core::__private::describe::leaf_schema;
use relmap_core::format::schema::Schema;
use relmap_core::{Context, Limits};

use super::parameter::SORT;
use super::value_kind::ValueKind;
use super::{Columns, Key, Operator};
use crate::describe::QueryParameter;
use crate::paging::paging_parameters;

/// `sort`, each filter, and the page.
pub fn list_parameters<T: Columns>(context: &Context<'_>, limits: &Limits) -> Vec<QueryParameter> {
    let declaration = T::__declaration(context);
    let keys: Vec<Key> = declaration.columns.iter().map(|column| column.key).collect();
    let mut parameters = Vec::from_iter(sort(&keys, context, limits));
    parameters.extend(keys.iter().flat_map(|key| filters(key, context, limits)));
    parameters.extend(paging_parameters(&declaration.paging));
    for name in declaration.own_parameters.iter().filter(|name| !name.ends_with('*')) {
        parameters.push(QueryParameter {
            name: (*name).into(),
            schema: Schema::string(),
            description: String::new(),
        });
    }
    parameters
}

fn sort(keys: &[Key], context: &Context<'_>, limits: &Limits) -> Option<QueryParameter> {
    let names = keys.iter().filter(|key| key.sorts).map(|key| key.public_name(context));
    let orders: Vec<Vec<String>> =
        names.map(|name| vec![name.to_string(), format!("-{name}")]).collect();
    if orders.is_empty() {
        return None;
    }
    let at_most_once = |both: &Vec<String>| {
        let either = Schema::any().with("enum", both.clone());
        Schema::any().with("contains", either).with("minContains", 0).with("maxContains", 1)
    };
    let schema = Schema::array(Schema::string().with("enum", orders.concat()))
        .with("maxItems", limits.sort_keys())
        .with("allOf", Vec::from_iter(orders.iter().map(at_most_once)));
    let description =
        "The order, most significant first. `-` means descending. Each field may be given once.";
    Some(QueryParameter { name: SORT.into(), schema, description: description.into() })
}

fn filters(key: &Key, context: &Context<'_>, limits: &Limits) -> Vec<QueryParameter> {
    let Some(filtering) = key.filtering else { return Vec::new() };
    let (kind, column) =
        (ValueKind::of(filtering, key.spelling, context), key.public_name(context));
    let parameter = |name: String, operator: Operator| QueryParameter {
        name,
        schema: operand(&kind, operator, limits),
        description: format!("Only those whose `{column}` {}.", meaning(operator)),
    };
    let explicit = kind
        .operators
        .iter()
        .map(|operator| parameter(format!("filter[{column}][{}]", operator.name()), *operator));
    [parameter(format!("filter[{column}]"), kind.bare)].into_iter().chain(explicit).collect()
}

fn meaning(operator: Operator) -> String {
    match operator {
        Operator::Null => "is missing or, with `false`, is not".into(),
        Operator::In => "is one of these".into(),
        other => format!("{} this", other.label()),
    }
}

fn operand(kind: &ValueKind, operator: Operator, limits: &Limits) -> Schema {
    let value = leaf_schema(&kind.leaf, &kind.field);
    match operator {
        Operator::Null => Schema::of_type("boolean"),
        Operator::Contains => Schema::string(),
        Operator::In => {
            // Spaces round an item are dropped, and none may then be empty.
            let item = if value == Schema::string() {
                value.with("pattern", r"^[^,]*[^,\s\x85][^,]*$")
            } else {
                value
            };
            Schema::array(item).with("maxItems", limits.filter_items())
        }
        _ => value,
    }
}
