use relmap::{Context, Form, Href, Method, Request, ToForm, ToResource};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use super::{Line, Product, Tag, UUID, product, send_to};
use crate::support::{FORMATS, JSON_API, json, runner, text};

macro_rules! edit {
    ($name:ident, $resource:ty) => {
        #[derive(Debug, Deserialize, Form)]
        #[form(resource = $resource)]
        struct $name {}
    };
}

fn status<T: DeserializeOwned + ToForm + 'static>(target: &str, type_name: &str, id: &str) -> u16 {
    let body = json!({"data": {"type": type_name, "id": id}});
    send_to::<T>(&runner(), Method::PATCH, target, &body)
        .map_or_else(|problem| problem.status(), |_| 200)
}

#[test]
fn an_id_is_checked_against_a_url_with_a_parent() {
    #[derive(ToResource)]
    #[relmap(type = "lines", href = "/orders/{order}/lines/{id}")]
    struct Child {
        id: u32,
        order: u32,
    }
    edit!(Edit, Child);
    for target in ["/orders/7/lines/1", "/orders/7/lines/1/", "/orders/7/lines/1?x=2"] {
        assert_eq!(status::<Edit>(target, "lines", "1"), 200);
        assert_eq!(status::<Edit>(target, "lines", "2"), 409);
        assert_eq!(status::<Edit>(target, "lines", "7"), 409);
    }
}

#[test]
fn an_id_is_checked_against_a_views_own_url() {
    #[derive(ToResource)]
    #[relmap(href = "/archive/{row.id}")]
    struct Archived {
        #[relmap(view)]
        row: Tag,
    }
    edit!(Edit, Archived);
    assert_eq!(status::<Edit>("/archive/a", "tags", "a"), 200);
    assert_eq!(status::<Edit>("/archive/a", "tags", "b"), 409);
}

#[test]
fn a_composite_id_is_written_checked_and_linked() {
    edit!(Edit, Line);
    assert_eq!(json(&Line { order: 7, number: 1 }, "json-api", "/")["data"]["id"], "7-1");
    assert_eq!(status::<Edit>("/orders/7/lines/1", "lines", "7-1"), 200);
    for other in ["7-2", "8-1", "1", "7-1-1"] {
        assert_eq!(status::<Edit>("/orders/7/lines/1", "lines", other), 409, "{other}");
    }

    #[derive(ToResource)]
    struct Refund {
        #[relmap(has_one, key_of = Line)]
        line_id: String,
    }
    let hal = json(&Refund { line_id: "7-1".into() }, "hal", "/");
    assert_eq!(hal, json!({"_links": {"line": {"href": "/orders/7/lines/1"}}}));
    let unsplittable = json(&Refund { line_id: "7-1-1".into() }, "hal", "/");
    assert_eq!(unsplittable["line_id"], "7-1-1");
}

#[test]
fn an_id_of_text_parts_is_checked_whatever_they_hold() {
    #[derive(ToResource)]
    #[relmap(type = "repos", id = "{owner}-{name}", href = "/{owner}/{name}")]
    struct Repo {
        owner: &'static str,
        name: &'static str,
    }
    edit!(Edit, Repo);
    let data = &json(&Repo { owner: "a-b", name: "c d" }, "json-api", "/")["data"];
    let (url, id) = (data["links"]["self"].as_str().unwrap(), data["id"].as_str().unwrap());
    assert_eq!((url, id), ("/a-b/c%20d", "a-b-c%20d"));
    assert_eq!(status::<Edit>(url, "repos", id), 200);
    assert_eq!(status::<Edit>(url, "repos", "a-b-c"), 409);
}

#[test]
fn an_id_is_computed_by_a_function() {
    #[derive(ToResource)]
    #[relmap(type = "days", id = day_id)]
    struct Day {
        number: u32,
    }
    fn day_id(day: &Day, _: &Context<'_>) -> String {
        format!("day{:03}", day.number)
    }
    assert_eq!(json(&Day { number: 5 }, "json-api", "/")["data"]["id"], "day005");
}

#[test]
fn a_field_called_id_is_not_lost_beside_a_computed_id() {
    #[derive(ToResource)]
    #[relmap(type = "rows", id = "{tenant}.{id}")]
    struct Row {
        tenant: u32,
        id: u32,
    }
    let row = Row { tenant: 1, id: 2 };
    assert_eq!(json(&row, "hal", "/")["id"], 2);
    assert!(
        relmap::testing::check_declarations(&runner(), &[Row::DESCRIPTION])[0]
            .contains("the attribute `id`")
    );
    let policy = relmap::Policy::new().with_attribute_rename("json-api", "id", "number");
    let renaming = relmap::Runner::builder().policy(policy).build().unwrap();
    let written = renaming.write(&row, "json-api", &Request::new("/")).unwrap();
    assert!(
        written.text().contains(r#""id":"1.2","attributes":{"tenant":1,"number":2}"#),
        "{}",
        written.text()
    );
}

#[test]
fn a_tuple_id_is_accepted_as_it_was_published() {
    #[derive(ToResource)]
    #[relmap(type = "seats", href = "/seats/{id}")]
    struct Joined {
        id: (u32, String),
    }
    #[derive(ToResource)]
    #[relmap(type = "seats", href = "/rows/{id.0}/seats/{id.1}")]
    struct Split {
        id: (u32, String),
    }
    edit!(EditJoined, Joined);
    edit!(EditSplit, Split);
    let id = || (4, "a,b".to_owned());
    let check = |document: serde_json::Value, status: fn(&str, &str, &str) -> u16| {
        let url = document["data"]["links"]["self"].as_str().unwrap();
        assert_eq!(status(url, "seats", document["data"]["id"].as_str().unwrap()), 200);
        assert_eq!(status(url, "seats", r#"[5,"a,b"]"#), 409);
        assert_eq!(status(url, "seats", "4"), 409);
    };
    check(json(&Joined { id: id() }, "json-api", "/"), status::<EditJoined>);
    check(json(&Split { id: id() }, "json-api", "/"), status::<EditSplit>);
}

#[test]
fn a_handler_checks_the_id_where_the_url_has_a_slug() {
    edit!(Edit, Product);
    let body = json!({"data": {"type": "products", "id": UUID}});
    let submission = send_to::<Edit>(&runner(), Method::PATCH, "/products/mug", &body).unwrap();
    assert!(submission.check_id(UUID).is_ok());
    let problem = submission.check_id(uuid::Uuid::nil()).unwrap_err();
    assert_eq!(
        (problem.status(), problem.violations().next().unwrap().pointer()),
        (409, Some("/data/id"))
    );
}

#[test]
fn an_id_that_is_no_path_segment_is_an_error() {
    #[derive(ToResource)]
    struct Keyed {
        #[relmap(has_one, key_of = Tag)]
        tag_id: &'static str,
    }
    let request = Request::new("/");
    for id in ["..", ".", ""] {
        let error = runner().write(&Tag { id: id.into() }, "hal", &request).unwrap_err();
        assert!(error.to_string().contains("would link to another resource"), "{error}");
        assert!(runner().write(&Keyed { tag_id: id }, "hal", &request).is_err());
        for template in ["/tags/{id}/posts", "/tags{/id}{?q}"] {
            assert!(Href::template(template, &[("id", id.into())]).is_err());
        }
        for template in ["/tags?from=/{id}", "/tags/x{id}", "/tags{?id}"] {
            assert!(Href::template(template, &[("id", id.into())]).is_ok());
        }
    }
    assert_eq!(json(&Tag { id: "...".into() }, "hal", "/")["_links"]["self"]["href"], "/tags/...");
}

#[test]
fn none_is_null_in_json_api_and_not_found_elsewhere() {
    let respond = |accept| runner().respond(&None::<Product>, &Request::new("/").accept(accept));
    let null = respond(JSON_API);
    assert_eq!(
        (null.status(), &*null.text()),
        (200, r#"{"jsonapi":{"version":"1.1"},"data":null}"#)
    );
    for accept in ["application/hal+json", "application/vnd.siren+json", "text/html"] {
        assert_eq!(respond(accept).status(), 404);
    }
    for format in FORMATS {
        assert_eq!(text(&Some(product()), format, "/"), text(&product(), format, "/"));
    }
}
