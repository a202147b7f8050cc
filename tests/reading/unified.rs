//! The unified draft's sections.

use relmap::{Field, Violation};
use serde_json::json;

use crate::*;

#[test]
fn a_field_has_what_a_browser_would_send_and_its_whole_pattern() {
    let owner = resource(case("unified-form"));
    let form = owner.form("edit").unwrap();
    let values: Vec<_> = form.fields().map(Field::value).collect();
    assert_eq!(json!(values), json!(["Tern", "yes", null, 1, null]));
    let name = form.field("name").unwrap();
    assert_eq!(name.pattern(), Some("^[A-Za-z]+$"));
    assert_eq!(
        name.extensions().map(|(name, _)| name.as_str()).collect::<Vec<_>>(),
        ["_rules.vowel"]
    );
    assert!(form.field("id").unwrap().is_read_only());
}

#[test]
fn a_list_as_data_is_a_collection() {
    let list = collection(case("unified-data-list"));
    let extent = list.head().extent().unwrap();
    assert_eq!((list.members().len(), extent.page_size(), extent.total()), (2, Some(10), Some(2)));
}

#[test]
fn a_failed_forms_errors_are_the_violations() {
    let failure = problem(case("unified-error"));
    assert_eq!(
        (failure.detail().unwrap().as_str(), failure.form().unwrap().name()),
        ("Not saved.", "add")
    );
    assert!(failure.violations().eq([&Violation::field("name", "Use letters.").with_code("word")]));
}

#[test]
fn a_rel_has_its_first_link_unless_the_document_had_more() {
    let links = json!({"_links": {"a": [{"href": "/1"}, {"href": "/2"}]}});
    assert_eq!(
        write(&read("hal", &links).document, "unified")["_links"],
        json!({"a": {"href": "/1"}})
    );
    assert_eq!(write(&read("unified", &links).document, "unified")["_links"], links["_links"]);
}

#[test]
fn a_curie_and_its_uri_both_come_back() {
    let original = json!({
        "_meta": {"success": true},
        "_curies": {"e": {"href": "https://e.test/{rel}"}},
        "_links": {"e:a": {"href": "/1"}, "https://e.test/a": {"href": "/2"}},
    });
    assert_eq!(write(&read("unified", &original).document, "unified"), original);
}
