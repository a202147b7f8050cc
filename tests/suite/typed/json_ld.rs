use relmap::json_ld::JsonLd;
use relmap::{Collection, CollectionResource, Form, Patch, Reference, Request};
use serde::Deserialize;
use serde_json::json;

use super::records::record;
use super::*;
use crate::support::fixtures::{Person, person, post, post_by};

fn links(resource: &Resource<'_>) -> Vec<String> {
    resource.links().map(|link| format!("{} {}", link.rel(), link.href())).collect()
}

#[test]
fn a_policy_changes_the_names_and_not_the_types() {
    let context = &written(&camel(), &record(), JSON_LD)["@context"];
    assert_eq!(context["unitPrice"], json!({"@type": "xsd:decimal"}));
}

#[test]
fn only_a_member_that_differs_from_the_first_has_a_context() {
    let members =
        [json!({"a": [1]}), json!({"a": []}), json!({"a": null, "b": 1}), json!({"a": 1})];
    let list = CollectionResource::new(holding(&json!({})), members.iter().map(holding).collect());
    let list = written(&runner(), &Document::Collection(list), JSON_LD);
    assert_eq!(list["@context"]["a"], json!({"@container": "@list"}));
    let contexts: Value = (0..4).map(|at| list["hydra:member"][at]["@context"].clone()).collect();
    assert_eq!(contexts, json!([null, null, null, {"a": {"@id": "a"}}]));
}

#[test]
fn a_name_that_is_no_term_is_refused_or_adapted() {
    for name in ["@id", "a:b", "a/b", "", "hydra"] {
        let document = Document::Resource(holding(&json!({name: 1})));
        let error = runner().write(&document, JSON_LD, &Request::new("")).unwrap_err();
        assert!(error.to_string().contains("with_attribute_rename(\"json-ld\""), "{error}");
        let adapted = runner().adapt(document, JSON_LD).unwrap();
        assert_eq!(adapted.warnings.len(), 1);
        assert_eq!(written(&runner(), &adapted.document, JSON_LD)["@id"], "/things/1");
    }
}

#[test]
fn every_response_names_the_documentation() {
    let format = JsonLd::new().with_documentation("/docs");
    let runner = Runner::builder().base_url("https://x.test/api").format(format).build().unwrap();
    let request = Request::new("/posts").accept(JSON_LD);
    let link =
        r#"<https://x.test/api/docs>; rel="http://www.w3.org/ns/hydra/core#apiDocumentation""#;
    for response in
        [runner.respond(&post(1), &request), runner.respond(&Problem::not_found(), &request)]
    {
        assert_eq!(response.headers().last(), Some(("link", link)));
        assert_eq!(response.json().unwrap()["@context"]["@vocab"], "https://x.test/api/docs#");
    }
    let stream = runner.stream(Collection::new([post(1)]), &request);
    assert_eq!(stream.headers().last(), Some(("link", link)));
}

#[test]
fn a_collection_is_read_with_or_without_the_prefix() {
    for prefix in ["", "hydra:"] {
        let document = r#"{"@context": "/contexts/Book", "@id": "/books", "@type": "~Collection",
            "~member": [{"@id": "/books/1", "@type": "Book", "next": "b", "member": [1], "author": "/people/2"}, "/books/2"],
            "~totalItems": 9,
            "~view": {"@id": "/books?page=1", "@type": "~PartialCollectionView", "~next": "/books?page=2"},
            "~search": {"@type": "~IriTemplate", "~template": "/books{?order[id]}"}}"#;
        let document: Value = serde_json::from_str(&document.replace('~', prefix)).unwrap();
        let Document::Collection(list) = read(JSON_LD, &document) else { panic!("{prefix}") };
        assert_eq!(
            links(list.head()),
            ["self /books?page=1", "next /books?page=2", "search /books{?order%5Bid%5D}"]
        );
        assert_eq!(list.head().extent().unwrap().total(), Some(9));
        let members: Vec<_> = list.members().collect();
        assert_eq!(
            json!(members[0].to_data()),
            json!({"next": "b", "member": [1], "author": "/people/2"})
        );
        assert_eq!(links(members[0]), ["self /books/1", "author /people/2"]);
        assert!(members[0].type_name() == "Book" && members[1].is_reference());
        assert_eq!(written(&runner(), &Document::Collection(list), JSON_LD), document);
    }
}

#[test]
fn a_change_to_what_was_read_is_written() {
    let document =
        json!({"@context": "/c", "hydra:member": [{"@id": "/1", "a": 1}, {"@id": "/2", "a": 2}]});
    let Document::Collection(list) = read(JSON_LD, &document) else { panic!() };
    let (head, mut members) = list.into_parts();
    members[0] = members[0].clone().with_title("New");
    members.pop();
    let changed =
        written(&runner(), &Document::Collection(CollectionResource::new(head, members)), JSON_LD);
    let [member] = &changed["hydra:member"].as_array().unwrap()[..] else { panic!("{changed}") };
    assert!(member["hydra:title"] == "New" && member["@context"].is_object(), "{member}");
}

#[test]
fn api_platforms_violations_are_read() {
    let document = json!({"@context": "/contexts/ConstraintViolationList", "@type": "ConstraintViolationList",
        "hydra:title": "An error occurred", "hydra:description": "isbn: Blank.", "status": 422,
        "violations": [{"propertyPath": "isbn", "message": "Blank."}]});
    let Document::Problem(problem) = read(JSON_LD, &document) else { panic!() };
    assert_eq!((problem.status(), problem.title()), (422, "An error occurred"));
    assert_eq!(problem.violations().next().unwrap().message(), "Blank.");
}

#[test]
fn a_body_sets_relations_by_iri_or_node_and_must_be_compact() {
    #[derive(Debug, Deserialize, Form)]
    struct Input {
        title: Patch<String>,
        author: Reference<Person>,
    }
    let sent_back = written(&runner(), &post_by(1, person(7)), JSON_LD);
    for body in [sent_back, json!({"title": {"@value": "Post 1"}, "author": "/people/7"})] {
        let input = put::<Input>(&runner(), JSON_LD, &body).unwrap();
        assert_eq!(input.title, Patch::Set("Post 1".into()));
        assert!(format!("{:?}", input.author).contains('7'), "{input:?}");
    }
    for body in [
        json!([]),
        json!({"@graph": [{"title": "a"}]}),
        json!({"author": "/people/7", "http://x.test/vocab#title": "a"}),
        json!({"@context": {"v": "http://x.test/vocab#"}, "author": "/people/7", "v:title": "a"}),
    ] {
        assert_eq!(put::<Input>(&runner(), JSON_LD, &body).unwrap_err().status(), 400, "{body}");
    }
}

#[test]
fn a_null_title_is_no_attribute() {
    let node = resource(read(JSON_LD, &json!({"@id": "/1", "hydra:title": null, "a": 1})));
    assert_eq!(json!(node.to_data()), json!({"a": 1}));
}
