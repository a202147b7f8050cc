//! What kind of document it is, and what its resources hold.

use relmap::{Limits, Meta};
use serde_json::json;

use crate::*;

fn meta(resource: &Resource<'_>, about: Meta) -> Value {
    resource.meta(about).map(|(name, value)| (name.to_string(), json!(value))).collect()
}

#[test]
fn a_resource_with_one_list_and_an_id_by_another_name_is_no_collection() {
    let order = resource(case("hal-order-lines"));
    assert_eq!(
        (order.attribute("number"), order.relation("lines").unwrap().targets().len()),
        (Some(&7.into()), 1)
    );
    let page =
        json!({"_links": {"self": {"href": "/orders/2"}}, "page": 2, "_embedded": {"orders": []}});
    collection(read("hal", &page).document);
}

#[test]
fn nested_arrays_of_embedded_resources_are_read() {
    let post = resource(case("hal-nested-embed"));
    assert!(
        post.relation("term")
            .unwrap()
            .targets()
            .map(|term| term.attribute("name"))
            .eq([Some(&"News".into())])
    );
}

#[test]
fn the_query_is_a_part_of_a_url() {
    assert_eq!(
        href(collection(case("collection-json-query-identity")).head(), "next"),
        "/api?list=notes&p=2"
    );
}

#[test]
fn masons_meta_is_read() {
    let owner = resource(case("mason-meta"));
    assert_eq!((owner.title(), href(&owner, "terms-of-service")), (Some("T"), "/tos"));
    assert_eq!(meta(&owner, Meta::Document), json!({"description": "D"}));
}

#[test]
fn a_partial_list_says_so() {
    let owner = resource(case("argo-nested-page"));
    let pictures = owner.relation("pics").unwrap();
    assert!(pictures.is_partial());
    assert_eq!(pictures.extent().unwrap().total(), Some(9));
    assert!(pictures.links().map(|link| link.href().as_str()).eq(["/p?o=1"]));
}

#[test]
fn empty_errors_are_none_and_null_data_is_no_resource() {
    assert_eq!(resource(case("json-api-errors-empty")).attribute("n"), Some(&1.into()));
    let Document::Empty(head) = case("json-api-data-null") else { panic!("it has a resource") };
    assert_eq!(href(&head, "self"), "/a/1/b");
    assert!(runner().write(&Document::Empty(head), "hal", &Request::new("")).is_err());
}

#[test]
fn a_relationship_has_both_of_its_urls() {
    let owner = resource(case("json-api-rel-self"));
    let urls = |name| {
        let relation = owner.relation(name).unwrap();
        [relation.linkage_href(), relation.href()].map(|url| url.map(|url| url.as_str()))
    };
    assert_eq!(urls("b"), [Some("/a/1/relationships/b"), None]);
    assert_eq!(urls("c"), [Some("/a/1/relationships/c"), Some("/a/1/c")]);
}

#[test]
fn a_document_has_its_own_links() {
    let owner = resource(case("json-api-doc-self"));
    assert_eq!(href(&owner, "self"), "/a/1?v=2");
    assert_eq!(
        json!(owner.envelope().unwrap().member(&["links"])),
        json!({"self": "/a/1?include=b"})
    );
}

#[test]
fn meta_is_meta() {
    let owner = resource(case("json-api-meta-clash"));
    assert_eq!(json!(owner.to_data()), json!({"id": "1", "count": 2}));
    assert_eq!(meta(&owner, Meta::Document), json!({"count": 9, "took": 3}));
    assert_eq!(meta(&owner, Meta::Resource), json!({"rev": 5}));
}

#[test]
fn too_many_members_are_refused_before_any_is_built() {
    let runner =
        Runner::builder().limits(Limits::new().with_resources(100).with_depth(0)).build().unwrap();
    // Building the first would pass the `depth` limit.
    let list = |first: Value, other: Value| [vec![first], vec![other; 100]].concat();
    let entity = json!({"rel": ["item"], "entities": [{"rel": ["a"]}]});
    for (format, document) in [
        ("hal", json!({"_embedded": {"a": list(json!({"_embedded": {"b": {}}}), json!({}))}})),
        ("siren", json!({"class": ["collection"], "entities": list(entity.clone(), entity)})),
        ("mason", json!({"items": list(json!({"b": {"@controls": {}}}), json!({}))})),
        ("argo", json!({"data": list(json!({"b": {"uri": "/", "data": {}}}), json!({}))})),
        (
            "uber",
            json!({"uber": {"data": list(json!({"data": [{"rel": ["a"], "data": []}]}), json!({"data": []}))}}),
        ),
        (
            "unified",
            json!({"_meta": {"dataCount": 101}, "_embedded": {"a": list(json!({"_embedded": {"b": {}}}), json!({}))}}),
        ),
        ("json-ld", json!({"hydra:member": list(json!({"a": {"@type": "b"}}), json!({}))})),
        (
            "transit",
            json!({"~:members": list(json!({"~:relations": {"~:a": {"~:targets": [{}]}}}), json!({}))}),
        ),
        ("json-api", json!({"data": list(json!({}), json!({}))})),
        ("collection-json", json!({"collection": {"items": list(json!(1), json!(1))}})),
    ] {
        let error = runner.read(format, document.to_string().as_bytes()).unwrap_err();
        assert!(error.is_limit() && error.to_string().contains("`resources`"), "{format}: {error}");
    }
}

#[test]
fn a_list_of_warnings_says_that_it_was_cut() {
    let warnings = |count| read("hal", &json!({"_links": {"a": vec![json!({}); count]}})).warnings;
    assert_eq!(warnings(100)[99].pointer(), "/_links/a/99");
    let cut = warnings(101);
    assert_eq!((cut.len(), cut[98].pointer()), (100, "/_links/a/98"));
    assert_eq!(cut[99].to_string(), "there are more warnings; the list was cut here");
}

#[test]
fn flattened_data_is_nested_again_in_any_order() {
    for names in [["a.b.c", "a.d", "a.d", "e"], ["a.d", "e", "a.b.c", "a.d"]] {
        let data = names.map(|name| json!({"name": name, "value": 1}));
        let document = json!({"collection": {"items": [{"data": data}]}});
        let read = read("collection-json", &document).document;
        assert_eq!(write(&read, "collection-json"), document);
        let data = json!(collection(read).members().next().unwrap().to_data());
        assert_eq!(data, json!({"a": {"b": {"c": 1}, "d": [1, 1]}, "e": 1}));
    }
}

#[test]
fn a_document_of_meta_alone_stays_one_whatever_its_names() {
    let document = json!({"meta": {"id": "1", "type": "a"}});
    assert_eq!(write(&read("json-api", &document).document, "json-api"), document);
}

#[test]
fn a_mason_resource_with_a_composite_id_may_have_items() {
    let is_list = |href: &str| {
        let body = serde_json::json!({"number": 7, "items": [{"copies": 1}], "@controls": {"self": {"href": href}}});
        let runner = relmap::Runner::builder().build().unwrap();
        let read = runner.read("mason", body.to_string().as_bytes()).unwrap();
        matches!(read.document, relmap::Document::Collection(_))
    };
    assert_eq!((is_list("/branches/north/loans/7"), is_list("/loans")), (false, true));
}
