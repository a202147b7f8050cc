//! What a document must be, beyond what the schemas check.

use std::collections::HashSet;
use std::fmt;
use std::sync::LazyLock;

use jsonschema::Validator;
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Value, json};

use super::{items, keys, shared_json, shared_text};

pub type Verdict = Result<(), String>;

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Deserializes only if no object repeats a key.
struct UniqueKeys;

impl<'de> Deserialize<'de> for UniqueKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

macro_rules! scalars {
    ($($method:ident($($ty:ty)?)),*) => {$(fn $method<E>(self $(, _: $ty)?) -> Result<Self, E> { Ok(self) })*};
}

impl<'de> Visitor<'de> for UniqueKeys {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    scalars!(
        visit_unit(),
        visit_bool(bool),
        visit_u64(u64),
        visit_i64(i64),
        visit_f64(f64),
        visit_str(&str)
    );

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Self, A::Error> {
        let mut seen = HashSet::new();
        while let Some((key, _)) = members.next_entry::<String, Self>()? {
            if !seen.insert(key.clone()) {
                return Err(de::Error::custom(format!("the key `{key}` repeats")));
            }
        }
        Ok(self)
    }
}

pub fn strict_json(text: &str) -> Result<Value, String> {
    serde_json::from_str::<UniqueKeys>(text)
        .and_then(|_| serde_json::from_str(text))
        .map_err(|error| format!("{error} in {text}"))
}

pub fn xml(text: &str) -> Result<roxmltree::Document<'_>, String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(text, options)
        .map_err(|error| format!("{error} in {text}"))
}

/// Well-formedness, and the format's own rules. `is_sparse` excuses missing linkage, as `fields` does.
pub fn rules(content_type: &str, text: &str, is_sparse: bool) -> Verdict {
    if !content_type.ends_with("json") {
        return xml(text).map(drop);
    }
    let document = strict_json(text)?;
    match content_type {
        "application/vnd.api+json" => unique_identities(&document).and(if is_sparse {
            Ok(())
        } else {
            full_linkage(&document)
        }),
        "application/vnd.collection+json" => collection_json(&document),
        "application/vnd.siren+json" => unique_actions(&document),
        "application/vnd.uber+json" => uber(&document["uber"]),
        "application/vnd.unified+json" => unified(&document),
        _ => Ok(()),
    }
}

fn primaries(document: &Value) -> &[Value] {
    if document["data"].is_object() {
        std::slice::from_ref(&document["data"])
    } else {
        items(&document["data"])
    }
}

fn identity(object: &Value) -> String {
    format!("{} {}", object["type"], object["id"])
}

pub fn unique_identities(document: &Value) -> Verdict {
    let mut seen = HashSet::new();
    let mut all = primaries(document).iter().chain(items(&document["included"]));
    all.try_for_each(|object| {
        ensure(seen.insert(identity(object)), || {
            format!("{} appears twice in {document}", identity(object))
        })
    })
}

/// Every included resource is reached by a chain of linkage from the primary data.
pub fn full_linkage(document: &Value) -> Verdict {
    let mut unreached: Vec<&Value> = items(&document["included"]).iter().collect();
    let mut reached: Vec<&Value> = primaries(document).iter().collect();
    while let Some(object) = reached.pop() {
        let relationships =
            object["relationships"].as_object().into_iter().flat_map(|all| all.values());
        let linked: HashSet<String> = relationships.flat_map(primaries).map(identity).collect();
        reached.extend(unreached.extract_if(.., |included| linked.contains(&identity(included))));
    }
    ensure(unreached.is_empty(), || {
        format!("nothing links to {} in {document}", identity(unreached[0]))
    })
}

pub fn unique_actions(entity: &Value) -> Verdict {
    let unique = |list: &Value| {
        items(list).iter().map(|item| item["name"].to_string()).collect::<HashSet<_>>().len()
            == items(list).len()
    };
    ensure(
        unique(&entity["actions"])
            && items(&entity["actions"]).iter().all(|action| unique(&action["fields"])),
        || format!("a name repeats in {entity}"),
    )?;
    items(&entity["entities"]).iter().try_for_each(unique_actions)
}

/// The rules of the specification, for an element and those below it.
fn uber(element: &Value) -> Verdict {
    let is_name = |name: &str| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|each| each.is_ascii_alphanumeric() || "-_:.".contains(each))
    };
    let is_valid = |(key, member): (&String, &Value)| match key.as_str() {
        "name" => member.as_str().is_some_and(is_name),
        "value" => !member.is_array() && !member.is_object(),
        "rel" | "sending" | "accepting" | "data" => member.is_array(),
        "action" => {
            ["append", "partial", "read", "remove", "replace"].iter().any(|known| member == known)
        }
        "url" => {
            member.as_str().is_some_and(|url| url.contains('{') == (element["templated"] == "true"))
        }
        "model" => member
            .as_str()
            .is_some_and(|model| stduritemplate::expand(model, &Default::default()).is_ok()),
        _ => true,
    };
    ensure(element.as_object().is_some_and(|members| members.iter().all(is_valid)), || {
        format!("{element} is no UBER element")
    })?;
    items(&element["data"]).iter().chain(element.get("error")).try_for_each(uber)
}

/// Data stands apart, and a rel has one link.
fn unified(resource: &Value) -> Verdict {
    const SECTIONS: [&str; 6] = ["_meta", "_links", "_curies", "_data", "_embedded", "_forms"];
    let members =
        |key: &str| resource[key].as_object().into_iter().flat_map(|section| section.values());
    ensure(
        keys(resource).iter().all(|key| SECTIONS.contains(key))
            && members("_links").all(|link| link["href"].is_string()),
        || format!("{resource} is no unified resource"),
    )?;
    members("_embedded")
        .flat_map(|embed| embed.as_array().map_or(std::slice::from_ref(embed), Vec::as_slice))
        .try_for_each(unified)
}

/// The rules of the specification, which hold with extensions too.
pub fn collection_json(document: &Value) -> Verdict {
    let collection = &document["collection"];
    ensure(keys(document) == ["collection"] && collection["version"] == "1.0", || {
        format!("no collection of version 1.0 in {document}")
    })?;
    let members = items(&collection["items"]);
    let links = members.iter().chain([collection]).flat_map(|owner| items(&owner["links"]));
    for link in links
        .chain(items(&collection["queries"]).iter().filter(|query| query["encoding"].is_null()))
    {
        let is_url = link["href"].as_str().is_some_and(|href| !href.contains(['{', ' ']));
        ensure(is_url && link["rel"].is_string(), || format!("{link} needs a rel and a URL"))?;
    }
    let mut data = members
        .iter()
        .chain(items(&collection["queries"]))
        .chain([&collection["template"]])
        .flat_map(|owner| items(&owner["data"]));
    data.try_for_each(|datum| {
        ensure(
            datum["name"].is_string() && !datum["value"].is_array() && !datum["value"].is_object(),
            || format!("{datum} needs a name and a scalar"),
        )
    })
}

/// Without extensions, only the specification's members appear.
pub fn plain_collection_json(value: &Value) -> Verdict {
    const KNOWN: &str = "collection version href links items queries template error data name value prompt rel render title code message";
    let unknown = keys(value).into_iter().find(|key| !KNOWN.split(' ').any(|known| known == *key));
    ensure(unknown.is_none(), || format!("unknown member {unknown:?}"))?;
    value
        .as_object()
        .into_iter()
        .flat_map(|object| object.values())
        .chain(items(value))
        .try_for_each(plain_collection_json)
}

fn validator(schema: &Value) -> Validator {
    jsonschema::options().should_validate_formats(true).build(schema).unwrap()
}

/// Its pattern for media types escapes characters that today's regular expressions may not, and its
/// registered rels are from before RFC 8631.
fn siren_schema() -> Value {
    let mut schema = shared_json("conformance/siren/schema.json");
    let registered = schema["definitions"]["RelValue"]["anyOf"][1]["enum"].as_array_mut().unwrap();
    registered.extend(["service-desc".into(), "service-doc".into()]);
    schema["definitions"]["MediaType"]["pattern"] =
        r"^(application|audio|image|message|model|multipart|text|video)/[\w!#$&.+^-]{1,127}(;.+)?$"
            .into();
    schema
}

/// The schema uses formats as types, and types `alt` as an object where the specification has an array.
fn mason_schema() -> Value {
    let text = shared_json("conformance/mason/schema.json").to_string();
    let mut schema: Value = serde_json::from_str(
        &text
            .replace(r#""type":"uri""#, r#""type":"string""#)
            .replace(r#""type":"date-time""#, r#""type":"string""#),
    )
    .unwrap();
    schema.as_object_mut().unwrap().remove("id");
    let alt =
        json!({"type": "array", "items": {"$ref": "#/definitions/controls/patternProperties/.*"}});
    schema["definitions"]["controls"]["patternProperties"][".*"]["properties"]["alt"] = alt;
    schema
}

/// Passes a media type that has no schema.
pub fn schema(content_type: &str, text: &str) -> Verdict {
    static SCHEMAS: LazyLock<[(&str, Validator); 4]> = LazyLock::new(|| {
        [
            (
                "application/vnd.api+json",
                validator(&shared_json("conformance/json-api/schema-1.1-draft.json")),
            ),
            ("application/vnd.siren+json", validator(&siren_schema())),
            ("application/vnd.mason+json", validator(&mason_schema())),
            (
                "application/problem+json",
                validator(
                    &serde_json::from_str(
                        &shared_text("conformance/problem/schema.folded.txt").replace("\\\n", ""),
                    )
                    .unwrap(),
                ),
            ),
        ]
    });
    let Some((_, validator)) = SCHEMAS.iter().find(|(known, _)| *known == content_type) else {
        return Ok(());
    };
    validator
        .validate(&strict_json(text)?)
        .map_err(|error| format!("{error} at {} in {text}", error.instance_path()))
}
