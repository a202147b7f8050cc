//! Links, rels and CURIEs.

use relmap::{Href, Method, Policy};
use serde_json::json;

use crate::*;

#[test]
fn a_curie_gives_its_own_name() {
    let users = collection(case("hal-curie-collection"));
    assert_eq!(users.head().type_name(), "users");
    let owner = resource(case("hal-curie-query"));
    let rel = owner.relation("owner").unwrap().rel();
    assert_eq!(
        (rel.as_str(), rel.curie()),
        ("https://example.com/doc/owner?context=x", Some("ex:owner"))
    );
    assert!(
        ["owner", "ex:owner", rel.as_str()].iter().all(|name| rel.is_called(name))
            && !rel.is_called("x")
    );
    assert!(owner.relation("tags").is_some());
}

#[test]
fn the_nearest_curie_wins() {
    let root = resource(case("hal-curie-override"));
    let up = root.relation("up").unwrap().targets().next().unwrap();
    assert_eq!(href(up, "https://b.example/owner"), "/o");
}

#[test]
fn a_curie_is_written_only_where_it_is_declared() {
    let document = json!({
        "id": 1,
        "_links": {"curies": [{"name": "x", "href": "https://a.example/{rel}", "templated": true}], "x:a": {"href": "/a"}},
        "_embedded": {"up": {"_links": {"x:b": {"href": "/b"}}}},
    });
    let root = resource(read("hal", &document).document);
    let up = Document::Resource(root.relation("up").unwrap().targets().next().unwrap().clone());
    assert_eq!(write(&up, "hal"), json!({"_links": {"https://a.example/b": {"href": "/b"}}}));

    let root = Document::Resource(root);
    let mason = write(&root, "mason");
    assert_eq!(
        (&mason["@namespaces"]["x"]["name"], &mason["@controls"]["x:a"]["href"]),
        (&json!("https://a.example/"), &json!("/a"))
    );

    let other_x =
        Runner::builder().policy(Policy::new().with_curie("x", "https://c.example/{rel}"));
    let written = other_x.build().unwrap().write(&root, "hal", &Request::new("")).unwrap();
    assert_eq!(
        href(
            &resource(runner().read("hal", written.body()).unwrap().document),
            "https://a.example/a"
        ),
        "/a"
    );
}

#[test]
fn a_links_method_stays_and_never_becomes_a_get() {
    let document = case("hal-link-method");
    assert_eq!(resource(document.clone()).link("delete").unwrap().method(), Some(&Method::DELETE));
    let siren = write(&document, "siren");
    assert_eq!(siren["actions"], json!([{"name": "delete", "method": "DELETE", "href": "/x/1"}]));
    assert_eq!(siren["links"].as_array().unwrap().len(), 1);
    assert_eq!(write(&document, "mason")["@controls"]["delete"]["method"], "DELETE");
    assert_eq!(write(&document, "json-api")["data"]["meta"]["links"][0]["method"], "DELETE");
    assert!(!text(&document, "collection-json").contains("delete"));
    assert!(!text(&document, "argo").contains("delete"));
}

#[test]
fn an_array_of_one_link_stays_an_array() {
    assert_eq!(href(&resource(case("hal-one-link-array")), "roles"), "/r/1");
    assert_eq!(write(&case("hal-one-link-array"), "hal-forms"), case_json("hal-one-link-array"));
}

#[test]
fn variables_with_punctuation_can_be_expanded() {
    let owner = resource(case("hal-template"));
    let expand = |rel, name: &str| {
        assert!(owner.link(rel).unwrap().href().variables().eq([name]), "{rel}");
        Href::template(href(&owner, rel), &[(name, 5.into())]).unwrap().to_string()
    };
    assert_eq!(expand("a", "offset"), "/x?offset=5");
    assert_eq!(expand("c", "id"), "/x/5");
    assert_eq!(expand("e", "user-id"), "/x/5");
    assert_eq!(expand("f", "page[size]"), "/x?page%5Bsize%5D=5");
    assert!(["b", "d", "g"].iter().all(|rel| !owner.link(*rel).unwrap().href().is_template()));
}

#[test]
fn a_self_with_a_hole_is_not_the_resources_url() {
    let own = |href: &str| {
        let document = read("hal", &json!({"_links": {"self": {"href": href}}})).document;
        resource(document).href().map(ToString::to_string)
    };
    assert_eq!((own("/users{?page}").as_deref(), own("/users/{id}")), (Some("/users"), None));
}

#[test]
fn every_rel_and_class_stays() {
    let course = resource(case("siren-link-rels"));
    let image = course.relation("image").unwrap().targets().next().unwrap();
    assert!(
        image
            .rels()
            .iter()
            .map(|rel| rel.as_str())
            .eq(["https://example.com/rels/image", "nofollow"])
    );
    assert!(image.classes().iter().eq(["image", "banner"]));
    assert!(resource(case("siren-state-class")).classes().iter().eq(["active", "course"]));

    let list = collection(case("siren-member-rel"));
    assert_eq!(list.head().member_rel().unwrap().local_name(), "enrollment");
    assert!(list.members().map(|member| member.href().unwrap().as_str()).eq(["/e/1"]));
    assert_eq!(href(list.head(), "https://example.com/rels/owner"), "/u/1");
}

#[test]
fn a_rel_of_several_words_is_several_rels() {
    let document = json!({"collection": {"href": "/n", "links": [{"rel": "next last", "href": "/n?p=2"}], "items": []}});
    let list = collection(read("collection-json", &document).document);
    assert_eq!((href(list.head(), "next"), href(list.head(), "last")), ("/n?p=2", "/n?p=2"));
}

#[test]
fn unknown_members_can_be_looked_at() {
    let document = json!({"_links": {"author": {"href": "/a", "embeddable": true}}});
    let owner = resource(read("hal", &document).document);
    let unknown: Vec<_> = owner.link("author").unwrap().kept().unwrap().unknown_members().collect();
    assert_eq!(unknown, [("/embeddable".to_owned(), &true.into())]);
}
