//! The options as a form, in every format that has forms.

use relmap::{Case, Document, Form, Policy, Request};

use super::*;
use crate::support::checks;

const WITH_FORMS: [&str; 10] = [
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
];
const QUERY: &str = "/orders?sort=-total,buyerName&filter[buyerName]=a%26b&filter[total][eq]=5&filter[state][ne]=open&q=x&page[number]=2&page[size]=3";

fn camel() -> Runner {
    runner(Policy::new().with_case(Case::Camel))
}

fn written(format: &str, target: &str) -> relmap::Response {
    let request = Request::new(format!("{target}&_format={format}"));
    let response = camel().respond(&list(&camel(), &request), &request);
    assert_eq!(response.status(), 200, "{}", response.text());
    checks::rules(response.content_type(), &response.text(), false).unwrap();
    response
}

fn head(format: &str, target: &str) -> relmap::Resource<'static> {
    let response = written(format, target);
    match camel().read(response.content_type(), response.body()).unwrap().document {
        Document::Collection(collection) => collection.head().clone(),
        other => panic!("{other:?}"),
    }
}

/// As a client sends it, blank fields too.
fn submitted(form: &Form) -> Request {
    let mut href = form.action().clone();
    for field in form.fields() {
        let values = field.value().map_or(&[relmap::Value::Null][..], relmap::Value::as_list);
        for value in values {
            href = href.with_query(&[(field.name(), &value.to_text())]);
        }
    }
    Request::new(href.as_str())
}

#[test]
fn the_form_sent_back_asks_for_the_same_from_the_first_page() {
    let asked = summary(&camel().listing(&Request::new(QUERY)).unwrap());
    for format in WITH_FORMS {
        let head = head(format, QUERY);
        let request = submitted(head.form("search").expect(format));
        let again = camel().listing::<Order>(&request).unwrap();
        assert_eq!(summary(&again), asked, "{format}");
        assert_eq!((again.page().offset(), again.page().size()), (0, 3), "{format}");
        assert_eq!(request.query_param("q").as_deref(), Some("x"), "{format}");
    }
}

#[test]
fn each_published_field_is_one_that_the_list_takes() {
    for format in WITH_FORMS {
        let form = head(format, "/orders?q=").form("search").unwrap().clone();
        assert_eq!(summary(&camel().listing(&submitted(&form)).unwrap()), "", "{format}");
        let kind = if format == "json-api" { "filter[orderKind]" } else { "filter[type]" };
        for name in [
            "sort",
            "filter[buyerName]",
            "filter[placedAt][gte]",
            "filter[due][null]",
            "filter[homeShop]",
            kind,
        ] {
            assert!(form.field(name).is_some(), "{name} in {format}");
        }
    }
    let form = head("hal-forms", "/orders?q=").form("search").unwrap().clone();
    let choices = |name| -> Vec<_> {
        form.field(name)
            .unwrap()
            .choices()
            .unwrap()
            .iter()
            .map(|choice| choice.value().to_text().into_owned())
            .collect()
    };
    assert_eq!(choices("filter[state]"), ["open", "on_hold"]);
    assert_eq!(choices("filter[isGift]"), ["true", "false"]);
    assert_eq!(choices("sort")[..2], ["buyerName", "-buyerName"]);
    assert_eq!(form.field("filter[total][lte]").unwrap().label(), Some("Total is at most"));
}

#[test]
fn page_links_keep_the_order_and_the_conditions() {
    let asked = summary(&camel().listing(&Request::new(QUERY)).unwrap());
    for (rel, offset) in [("first", 0), ("prev", 0), ("next", 6), ("last", 6)] {
        let href = head("hal", QUERY).link(rel).unwrap().href().clone();
        let listing = camel().listing::<Order>(&Request::new(href.as_str())).unwrap();
        assert_eq!((summary(&listing), listing.page().offset()), (asked.clone(), offset));
    }
}

#[test]
fn headings_sort_and_filters_are_folded_until_used() {
    let page = written("html", QUERY).text().into_owned();
    let page = checks::xml(&page).unwrap();
    let heading = |label| {
        page.descendants()
            .find(|node| {
                node.has_tag_name("th")
                    && node.descendants().any(|inner| inner.text() == Some(label))
            })
            .unwrap()
    };
    let after_click = |label| {
        let href = heading(label).first_element_child().unwrap().attribute("href").unwrap();
        let listing = camel().listing::<Order>(&Request::new(href)).unwrap();
        assert_eq!(
            (listing.conditions().len(), listing.page().offset(), listing.page().size()),
            (3, 0, 3)
        );
        summary(&listing).split(';').next().unwrap().to_owned()
    };
    assert_eq!(
        (heading("Total").attribute("aria-sort"), heading("Buyer").attribute("aria-sort")),
        (Some("descending"), None)
    );
    assert_eq!(
        [after_click("Total"), after_click("Buyer")],
        ["total Ascending", "buyer_name Ascending"]
    );
    assert!(heading("Note").first_element_child().is_none());
    assert!(
        written("html", "/orders?sort=total")
            .text()
            .contains(r#"aria-sort="ascending"><a href="/orders?_format=html&amp;sort=-total">"#)
    );

    assert!(written("html", QUERY).text().contains(r#"<details open="">"#));
    assert!(written("html", "/orders?filter[buyerName]=a").text().contains("<details>"));
}
