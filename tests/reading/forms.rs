//! Forms: where they go, how, and with what.

use relmap::{Encoding, Field, Form, Href, InputKind, Method};
use serde_json::json;

use crate::*;

fn form(case_name: &str, name: &str) -> Form {
    let owner = match case(case_name) {
        Document::Collection(list) => list.head().clone(),
        other => resource(other),
    };
    owner.form(name).unwrap_or_else(|| panic!("no form `{name}`")).clone()
}

fn value(field: Option<&Field>) -> Value {
    serde_json::to_value(field.unwrap().value()).unwrap()
}

fn extension(field: Option<&Field>, name: &str) -> Value {
    let found = field.unwrap().extensions().find(|(known, _)| *known == name);
    serde_json::to_value(found.map(|(_, value)| value)).unwrap()
}

#[test]
fn a_get_is_a_link_or_a_form_that_keeps_its_template() {
    let page = resource(case("mason-get-method"));
    assert_eq!((page.href().unwrap().as_str(), href(&page, "next")), ("/n/1", "/n/2"));
    assert_eq!(href(&resource(case("mason-query-template")), "search"), "/n{?q}");

    let search = form("mason-search", "search");
    assert!(search.is_query() && search.action().is_template());
    assert_eq!(search.action().as_str(), "/x/?sortby={sortby}");
    assert_eq!(search.field("sortby").unwrap().choices().unwrap().len(), 2);
}

#[test]
fn a_templated_target_keeps_its_method_and_variables() {
    let edit = form("mason-templated-write", "edit");
    assert_eq!((edit.method(), edit.action().as_str()), (&Method::POST, "/n/{id}"));
    let delete = form("hal-forms-templated-target", "default");
    assert_eq!((delete.method(), delete.action().as_str()), (&Method::DELETE, "/notes/{id}"));
    assert_eq!(
        Href::template(delete.action().as_str(), &[("id", 7.into())]).unwrap().as_str(),
        "/notes/7"
    );
}

#[test]
fn no_format_turns_a_templated_target_into_another_url() {
    use relmap::collection_json::{CollectionJson, Extension};
    let runner = Runner::builder()
        .format(CollectionJson::new().with_extensions(Extension::all()))
        .build()
        .unwrap();
    let document = case("hal-forms-templated-target");
    for format in [
        "hal-forms",
        "halo",
        "collection-json",
        "siren",
        "json-api",
        "mason",
        "json-ld",
        "uber",
        "transit",
        "unified",
    ] {
        let written = runner.write(&document, format, &Request::new("/n")).unwrap();
        let again = resource(runner.read(format, written.body()).unwrap().document);
        let delete = again.form("default").unwrap();
        assert_eq!(
            (delete.method(), delete.action().as_str()),
            (&Method::DELETE, "/notes/{id}"),
            "{format}"
        );
    }
}

#[test]
fn a_form_keeps_its_rel_apart_from_its_name() {
    let owner = resource(case("mason-form-rel"));
    let forms: Vec<_> =
        owner.forms().map(|form| (form.name(), form.rel().unwrap().as_str())).collect();
    assert_eq!(
        forms,
        [("archive", "https://a.example/rels#archive"), ("archive-2", "https://b.example/archive")]
    );
    let query = form("collection-json-query-name", "by title");
    assert_eq!(query.rel().unwrap().as_str(), "search");
    assert!(write(&case("collection-json-query-name"), "mason")["@controls"]["search"].is_object());
}

#[test]
fn a_form_keeps_its_media_type_and_encoding() {
    for (case_name, name, media_type, encoding) in [
        ("hal-forms-content-type", "a", "application/merge-patch+json", Encoding::Json),
        ("hal-forms-content-type", "b", "text/uri-list", Encoding::Raw),
        (
            "hal-forms-content-type",
            "c",
            "application/x-www-form-urlencoded; charset=utf-8",
            Encoding::UrlEncoded,
        ),
        ("siren-action-types", "a", "application/xml", Encoding::Raw),
        ("siren-action-types", "b", "application/merge-patch+json", Encoding::Json),
        ("siren-action-types", "c", "image/png", Encoding::Raw),
        ("mason-raw", "edit-media", "application/octet-stream", Encoding::Raw),
        ("mason-json-file", "edit", "multipart/form-data", Encoding::Multipart),
    ] {
        let form = form(case_name, name);
        assert_eq!((form.media_type(), form.encoding()), (media_type, encoding), "{case_name}");
    }
    assert_eq!(form("mason-json-file", "edit").json_part(), Some("meta"));
    assert_eq!(
        write(&case("siren-action-types"), "hal-forms")["_templates"]["c"]["contentType"],
        "image/png"
    );
    assert_eq!(
        write(&case("hal-forms-content-type"), "siren")["actions"][1]["type"],
        "text/uri-list"
    );
    assert_eq!(
        write(&case("siren-action-types"), "mason")["@controls"]["c"]["accept"],
        json!(["image/png"])
    );
}

#[test]
fn empty_strings_in_a_template_are_ignored() {
    assert_eq!(form("hal-forms-blank-target", "default").action().as_str(), "/n");
    let form = form("hal-forms-empty-regex", "default");
    let fields: Vec<_> =
        form.fields().map(|field| (field.name().as_str(), field.pattern())).collect();
    assert_eq!(fields, [("a", None)]);
}

#[test]
fn options_keep_their_counts() {
    let form = form("hal-forms-options", "default");
    let list = form.field("a").unwrap();
    assert_eq!(
        (list.min_items(), list.max_items(), list.choices().unwrap().len()),
        (Some(1), Some(2), 3)
    );
    assert_eq!(extension(form.field("u"), "templated"), true);
    assert_eq!(extension(form.field("t"), "rows"), 3);
    assert_eq!(form.field("d").unwrap().min(), Some(&"2020-01-01".into()));
}

#[test]
fn a_schema_keeps_nested_fields_defaults_and_descriptions() {
    let form = form("mason-schema", "edit");
    assert!(form.fields().map(|field| field.name().as_str()).eq(["n", "tags", "addr.city"]));
    assert_eq!(
        (value(form.field("n")), extension(form.field("n"), "description")),
        (json!(1), json!("Count"))
    );
    assert!(form.field("tags").unwrap().is_multiple());
}

#[test]
fn a_schemas_pattern_matches_anywhere() {
    let pattern = |schema: &str| {
        let control = json!({"href": "/", "encoding": "json", "schema": {"properties": {"u": {"pattern": schema}}}});
        let owner = resource(read("mason", &json!({"@controls": {"edit": control}})).document);
        let whole = relmap::format::plain::anchored(
            owner.form("edit").unwrap().field("u").unwrap().pattern().unwrap(),
        );
        jsonschema::validator_for(&json!({"pattern": whole})).unwrap()
    };
    for (schema, accepted, refused) in [
        ("^https://", "https://e.test", "see https://e.test"),
        ("b", "abc", "ac"),
        ("^a|b$", "ax", "xa"),
        ("^(?:a)|(?:b)$", "xb", "bx"),
        ("^(?:a|b)$", "b", "ab"),
    ] {
        assert!(
            pattern(schema).is_valid(&json!(accepted))
                && !pattern(schema).is_valid(&json!(refused)),
            "{schema}"
        );
    }
    assert!(form("mason-pattern", "edit").field("o.a").is_some());
}

#[test]
fn template_data_goes_back_unchanged() {
    let form = form("mason-template", "edit");
    let template = serde_json::to_value(form.json_template()).unwrap();
    assert_eq!(template, case_json("mason-template")["@controls"]["edit"]["template"]);
    assert_eq!(value(form.field("o")), json!({"a": 1}));
}

#[test]
fn siren_fields_keep_their_values_and_kinds() {
    let boxes = form("siren-checkbox", "a");
    let agree = boxes.field("agree").unwrap();
    assert_eq!((agree.kind(), agree.value()), (InputKind::Checkbox, None));
    assert_eq!(agree.choices().unwrap()[0].value(), &"yes".into());
    assert_eq!(
        (boxes.field("r").unwrap().kind(), value(boxes.field("r"))),
        (InputKind::Radio, json!("x"))
    );
    assert_eq!(extension(boxes.field("w"), "type"), "datetime");
    assert_eq!(extension(boxes.field("k"), "class"), json!(["z"]));

    let hidden = form("siren-hidden-list", "s");
    let values: Vec<_> = hidden.fields().map(|field| (field.kind(), value(Some(field)))).collect();
    assert_eq!(
        values,
        [
            (InputKind::Checkbox, json!(false)),
            (InputKind::Hidden, json!(["3", "4"])),
            (InputKind::Hidden, json!(false))
        ]
    );
}

#[test]
fn a_template_is_sent_to_the_collections_href() {
    assert_eq!(form("collection-json-template-query", "template").action().as_str(), "/n?page=2");
    assert_eq!(form("collection-json-template-swap", "template").action().as_str(), "/m");
    assert_eq!(form("collection-json-template-swap", "invite").action().as_str(), "/m/invite");
    let failure = json!({"collection": {"href": "/n?page=2", "error": {"title": "No"}, "template": {"data": [{"name": "t"}]}}});
    let document = read("collection-json", &failure).document;
    assert_eq!(write(&document, "collection-json"), failure);
    assert_eq!(problem(document).form().unwrap().action().as_str(), "/n?page=2");
}

#[test]
fn a_patch_is_not_filled_from_the_attributes() {
    let action =
        json!({"name": "edit", "method": "PATCH", "href": "/n", "fields": [{"name": "n"}]});
    let owner =
        resource(read("siren", &json!({"properties": {"n": 1}, "actions": [action]})).document);
    assert_eq!(value(owner.form("edit").unwrap().field("n")), Value::Null);
}

#[test]
fn a_form_that_was_changed_is_written_from_the_model() {
    let changed =
        form("hal-forms-empty-regex", "default").map_fields(|field| field.with_value("new"));
    let owner = Resource::build("notes", |owner| {
        owner.form(changed);
        Ok(())
    });
    let written = write(&Document::Resource(owner.unwrap()), "hal-forms");
    assert_eq!(written["_templates"]["default"]["properties"][0]["value"], "new");
}

#[test]
fn a_schemas_rows_and_variants_are_fields() {
    let row = json!({"properties": {"n": {"type": "integer", "minimum": 1}}, "required": ["n"]});
    let variant = |kind: &str, key: &str| json!({"properties": {"kind": {"enum": [kind]}, key: {}}, "required": [key]});
    let properties = json!({
        "lines": {"type": "array", "items": row},
        "more": {"type": "array", "items": row},
        "pay": {"oneOf": [variant("card", "number"), variant("bill", "term"), {"type": "null"}]},
    });
    let template = json!({"lines": [{"n": 2}, {"n": 3}], "pay": {"kind": "bill", "term": 30}});
    let control = json!({"href": "/", "encoding": "json", "schema": {"properties": properties}, "template": template});
    let owner = resource(read("mason", &json!({"@controls": {"edit": control}})).document);
    let form = owner.form("edit").unwrap();
    let values: Value =
        form.fields().map(|field| (field.name().to_string(), value(Some(field)))).collect();
    assert_eq!(
        values,
        json!({"lines[0].n": 2, "lines[1].n": 3, "more[0].n": null, "pay.kind": "bill", "pay.number": null, "pay.term": 30})
    );
    assert_eq!(form.field("pay.kind").unwrap().choices().unwrap().len(), 2);
    assert_eq!(form.field("lines[1].n").unwrap().min(), Some(&1.into()));
    assert!(form.fields().all(|field| !field.is_required()));
}

#[test]
fn forms_cannot_multiply_a_long_url() {
    let templates: Value = (0..200).map(|index| (index.to_string(), json!({}))).collect();
    let document =
        json!({"_links": {"self": {"href": "u".repeat(10_000)}}, "_templates": templates});
    let error = runner().read("hal-forms", document.to_string().as_bytes()).unwrap_err();
    assert!(error.to_string().contains("repeat more than 1 MiB"));
}

#[test]
fn a_mason_query_has_no_field_that_a_url_cannot_carry() {
    let find = json!({
        "href": "/a{?q}", "isHrefTemplate": true, "template": {"": 2, "q": "x"}, "files": [{"name": ""}],
    });
    let original = json!({"@controls": {"find": find}});
    let document = read("mason", &original).document;
    assert_eq!(write(&document, "mason"), original);
    let owner = resource(document);
    let names: Vec<&str> =
        owner.form("find").unwrap().fields().map(|field| field.name().as_str()).collect();
    assert_eq!(names, ["q"]);
}
