//! What a client of each format sends for a form that it leaves untouched, as the specs say.

use serde_json::{Map, Value, json};

use super::JSON;
use crate::support::http::URLENCODED;
use crate::support::items;

pub const WITH_FORMS: [&str; 11] = [
    "hal-forms",
    "halo",
    "siren",
    "collection-json",
    "json-api",
    "mason",
    "html",
    "json-ld",
    "uber",
    "transit",
    "unified",
];

/// The media type and body for the only form of `document`.
pub fn untouched(format: &str, document: &str) -> (&'static str, String) {
    if format == "html" {
        return (URLENCODED, urlencoded(&browser(document)));
    }
    let root: Value = serde_json::from_str(document).unwrap();
    if format == "uber" {
        return (URLENCODED, uber_body(&root));
    }
    if format == "transit" {
        let fields = items(&root["~:forms"][0]["~:fields"]).iter();
        let pairs =
            fields.filter_map(|it| Some((it["~:name"].as_str()?, it.get("~:value")?.clone())));
        return ("application/transit+json", Value::from_iter(pairs).to_string());
    }
    let only = |forms: &Value| forms.as_object().unwrap().values().next().unwrap().clone();
    let body = match format {
        "hal-forms" => flat(&only(&root["_templates"])["properties"], hal_forms_value),
        "halo" => flat(&only(&root["_controls"])["fields"], |field| field.get("value").cloned()),
        "json-api" => {
            flat(&root["data"]["meta"]["forms"][0]["fields"], |field| field.get("value").cloned())
        }
        "json-ld" => flat(&root["resource/forms"]["@value"][0]["fields"], |field| {
            field.get("value").cloned()
        }),
        "siren" => flat(&root["actions"][0]["fields"], siren_value),
        "unified" => {
            let fields =
                only(&root["_forms"])["_fields"].as_object().unwrap().values().cloned().collect();
            flat(&fields, unified_value)
        }
        "mason" => mason_control(&root).get("template").cloned().unwrap_or(json!({})),
        _ => {
            return (
                "application/vnd.collection+json",
                json!({"template": root["collection"]["template"]}).to_string(),
            );
        }
    };
    (JSON, body.to_string())
}

pub fn mason_control(root: &Value) -> &Value {
    root["@controls"]
        .as_object()
        .unwrap()
        .values()
        .find(|control| control.get("schema").is_some())
        .unwrap()
}

fn flat(fields: &Value, value: impl Fn(&Value) -> Option<Value>) -> Value {
    let pairs = items(fields)
        .iter()
        .filter_map(|field| Some((field["name"].as_str()?.to_owned(), value(field)?)));
    Value::Object(pairs.collect::<Map<_, _>>())
}

fn hal_forms_value(field: &Value) -> Option<Value> {
    field
        .get("options")
        .map_or(field.get("value"), |options| options.get("selectedValues"))
        .cloned()
}

fn siren_value(field: &Value) -> Option<Value> {
    let Some(offered) = field.get("value")?.as_array() else { return field.get("value").cloned() };
    let mut selected =
        offered.iter().filter(|each| each["selected"] == true).map(|each| each["value"].clone());
    if field["multiple"] == true { Some(selected.collect()) } else { selected.next() }
}

fn unified_value(field: &Value) -> Option<Value> {
    let is_lone_box = field["type"] == "checkbox" && field["_rules"]["choice"].is_null();
    if is_lone_box && field["checked"] != true { None } else { field.get("value").cloned() }
}

/// The `model`, expanded by another implementation of RFC 6570 with the values of the named elements.
fn uber_body(root: &Value) -> String {
    let form = items(&root["uber"]["data"]).iter().find(|each| each["model"].is_string()).unwrap();
    let text = |value: &Value| {
        stduritemplate::Value::String(
            value.as_str().map_or_else(|| value.to_string(), str::to_owned),
        )
    };
    let variable = |element: &Value| {
        let value = match element.get("data") {
            Some(list) => stduritemplate::Value::List(
                items(list).iter().map(|item| text(&item["value"])).collect(),
            ),
            None => text(element.get("value")?),
        };
        Some((element["name"].as_str()?.to_owned(), value))
    };
    let fields = items(&form["data"]);
    let elements = fields.iter().chain(fields.iter().flat_map(|field| items(&field["data"])));
    stduritemplate::expand(
        form["model"].as_str().unwrap(),
        &elements.filter_map(variable).collect(),
    )
    .unwrap()
}

pub fn urlencoded(pairs: &[(String, String)]) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
}

/// The names and values that a browser takes from a page's inputs.
pub fn browser(page: &str) -> Vec<(String, String)> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let page = roxmltree::Document::parse_with_options(page, options).unwrap();
    let mut pairs = Vec::new();
    for node in page.descendants().filter(|node| !node.has_attribute("disabled")) {
        let Some(name) = node.attribute("name") else { continue };
        let value =
            |node: roxmltree::Node<'_, '_>| node.attribute("value").unwrap_or_default().to_owned();
        let values: Vec<String> = match (node.tag_name().name(), node.attribute("type")) {
            ("input", Some("checkbox" | "radio")) if !node.has_attribute("checked") => continue,
            ("input", _) => vec![value(node)],
            ("textarea", _) => vec![node.text().unwrap_or_default().replace('\n', "\r\n")],
            ("select", _) => {
                let mut selected: Vec<String> = node
                    .children()
                    .filter(|option| option.has_attribute("selected"))
                    .map(value)
                    .collect();
                if selected.is_empty() && !node.has_attribute("multiple") {
                    selected.extend(node.first_element_child().map(value));
                }
                selected
            }
            _ => continue,
        };
        pairs.extend(values.into_iter().map(|value| (name.to_owned(), value)));
    }
    pairs
}
