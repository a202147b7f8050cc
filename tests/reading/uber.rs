//! What UBER's one kind of element is taken for.

use relmap::{Cardinality, Encoding, Field, Form, InputKind, Link, Method, Relation};
use serde_json::json;

use crate::*;

fn elements(data: Value) -> Reading {
    read("uber", &json!({"uber": {"data": data}}))
}

fn through_uber(written: Resource<'static>) -> Resource<'static> {
    let reading = read("uber", &write(&Document::Resource(written), "uber"));
    assert_eq!(reading.warnings, []);
    resource(reading.document)
}

#[test]
fn a_lone_wrapper_of_attributes_names_the_type() {
    let boat = resource(case("uber-wrapped"));
    assert_eq!(
        (boat.type_name().as_str(), json!(boat.to_data())),
        ("boat", json!({"name": "Tern", "length": 7}))
    );
}

#[test]
fn our_own_values_keep_their_shapes_and_names() {
    for data in [
        json!({"only": {"a": 1}}),
        json!({"list": [], "map": {}, "none": null, "deep": [[], {}, [null], {"": {}}]}),
        json!({"2nd": {"a b": 1, "é": [2]}, "key": "shape", "_x": true}),
    ] {
        assert_eq!(json!(through_uber(resource(read("hal", &data).document)).to_data()), data);
    }
}

#[test]
fn an_item_of_a_resource_does_not_make_it_a_collection() {
    let item = json!({"_links": {"self": {"href": "/items/2"}}, "id": 2});
    let line = json!({"id": 1, "_embedded": {"item": item, "part": {"_embedded": {"item": item}}}});
    let line = through_uber(resource(read("hal", &line).document));
    assert!(line.relations().map(Relation::cardinality).eq([Cardinality::One; 2]));
}

#[test]
fn elements_of_one_name_are_a_list() {
    let crew = |url| json!({"name": "crew", "url": url, "data": []});
    let boat = resource(elements(json!([{"name": "tag", "value": 1}, crew("/a"), {"name": "tag", "value": 2}, crew("/b")])).document);
    assert_eq!(json!(boat.attribute("tag")), json!([1, 2]));
    assert_eq!(boat.relation("crew").unwrap().targets().len(), 2);
}

#[test]
fn an_element_of_items_is_a_to_many() {
    let owner = resource(case("uber-nested-list"));
    let boats = owner.relation("boats").unwrap();
    assert_eq!(
        (boats.rel().as_str(), boats.href().unwrap().as_str()),
        ("https://e.test/rels/boats", "/boats")
    );
    assert_eq!(json!(owner.to_data()), json!({"boats": [{"name": "Tern"}]}));
}

#[test]
fn a_models_parameters_are_the_fields() {
    let owner = resource(case("uber-model"));
    let form = owner.form("add").unwrap();
    assert_eq!((form.method(), form.encoding()), (&Method::POST, Encoding::UrlEncoded));
    let expected = [
        Field::new("size[m]", InputKind::Text).with_value(7),
        Field::new("n", InputKind::Text).with_label("boatName"),
        Field::new("kind", InputKind::Hidden).with_value("sail boat"),
        Field::new("tags", InputKind::Text).with_multiple(true),
        Field::new("note", InputKind::Text),
    ];
    assert_eq!(form.fields().cloned().collect::<Vec<_>>(), expected);
}

#[test]
fn a_model_that_is_no_list_of_parameters_gives_a_warning() {
    for model in ["a={b}-{c}", "<a>{b}</a>", r#"{"a": "{b}"}"#] {
        let reading = elements(json!([{"url": "/", "action": "append", "model": model}]));
        assert_eq!(reading.warnings[0].pointer(), "/uber/data/0/model", "{model}");
    }
}

#[test]
fn a_method_that_uber_lacks_is_never_offered_as_a_get() {
    let written = Resource::build("boats", |boat| {
        boat.link(Link::new("purge", "/a").with_method("PURGE"))
            .link(Link::new("delete", "/b").with_method("DELETE"));
        boat.form(Form::new("lock").with_method("LOCK").with_action("/c"));
        Ok(())
    });
    let boat = through_uber(written.unwrap());
    let links: Vec<_> = boat.links().map(|link| (link.href().as_str(), link.method())).collect();
    assert_eq!((links, boat.forms().len()), (vec![("/b", Some(&Method::DELETE))], 0));
}

#[test]
fn an_error_without_data_is_a_problem() {
    let failure = problem(case("uber-error"));
    assert_eq!(
        (failure.title(), failure.detail().unwrap().as_str()),
        ("No berth", "The harbour is full.")
    );
    assert_eq!((failure.attributes().count(), failure.links().len()), (1, 1));
}
