//! What goes on the wire, for forms as other servers write them.

use relmap_client::{ErrorKind, File};
use serde_json::{Value, json};

use crate::support::*;

fn template(form: Value) -> Mock {
    Mock::at_root(HAL_FORMS, json!({"_links": {"self": {"href": "/"}}, "_templates": {"go": form}}))
}

#[tokio::test]
async fn a_form_is_sent_in_its_own_media_type() {
    let properties = json!([
        {"name": "n", "type": "number"}, {"name": "a.b", "value": "x y"}, {"name": "on", "type": "checkbox"},
    ]);
    for (media_type, body) in [
        ("application/merge-patch+json", r#"{"a.b":"x y","n":5,"on":true}"#),
        ("application/x-www-form-urlencoded", "a.b=x+y&n=5&on=true"),
    ] {
        let mock = template(
            json!({"method": "PATCH", "contentType": media_type, "properties": properties}),
        );
        mock.root()
            .await
            .form("go")
            .unwrap()
            .set("n", "5")
            .set("on", "yes")
            .submit()
            .await
            .unwrap();
        let sent = mock.last();
        assert_eq!(
            (sent.header("content-type"), &sent.body[..]),
            (Some(media_type), body.as_bytes())
        );
    }
}

#[tokio::test]
async fn digits_that_a_number_would_change_stay_text() {
    let mock = template(json!({"method": "POST", "properties": [{"name": "n", "type": "number"}]}));
    let form = mock.root().await.form("go").unwrap();
    form.set("n", "1.000000000000000001").submit().await.unwrap();
    assert_eq!(mock.last().json(), json!({"n": "1.000000000000000001"}));
}

#[tokio::test]
async fn a_templated_target_takes_its_values_from_the_fields() {
    let properties = json!([{"name": "id"}, {"name": "dry"}]);
    let mock =
        template(json!({"method": "DELETE", "target": "/notes/{id}", "properties": properties}));
    let form = mock.root().await.form("go").unwrap();
    fails(form.submit().await, ErrorKind::Invalid, "needs a value for `id`");
    form.set("id", 7).set("dry", true).submit().await.unwrap();
    assert_eq!(mock.lines(), ["GET /", "DELETE /notes/7?dry=true"]);
    assert!(mock.last().body.is_empty());
}

#[tokio::test]
async fn a_mason_template_goes_back_around_the_values() {
    let schema = json!({"properties": {"to": {"type": "object", "properties": {"city": {"type": "string"}}}}});
    let template = json!({"to": {"city": "Oslo", "zone": [1, null]}, "token": {"a.b": 1}});
    let control = json!({"href": "/x", "encoding": "json", "schema": schema, "template": template});
    let mock = Mock::at_root(MASON, json!({"@controls": {"go": control}}));
    mock.root().await.form("go").unwrap().set("to.city", "Cork").submit().await.unwrap();
    assert_eq!(
        mock.last().json(),
        json!({"to": {"city": "Cork", "zone": [1, null]}, "token": {"a.b": 1}})
    );
}

#[tokio::test]
async fn a_raw_form_takes_a_whole_body() {
    let action = json!({"name": "go", "method": "PUT", "href": "/x", "type": "image/png"});
    let mock = Mock::at_root(SIREN, json!({"actions": [action]}));
    let form = mock.root().await.form("go").unwrap();
    fails(form.submit().await, ErrorKind::Invalid, "a whole body of image/png");
    form.body("image/png", "PNG").submit().await.unwrap();
    assert_eq!(
        (mock.last().header("content-type"), &mock.last().body[..]),
        (Some("image/png"), &b"PNG"[..])
    );
}

#[tokio::test]
async fn mistakes_are_refused_before_anything_is_sent() {
    let properties = json!([
        {"name": "id", "value": "1", "readOnly": true}, {"name": "text"}, {"name": "photo", "type": "file"},
        {"name": "code", "regex": "(?=lookahead)x"},
    ]);
    let mock = template(json!({"method": "POST", "properties": properties}));
    let root = mock.root().await;
    fails(root.form("og"), ErrorKind::Missing, "no form `og`; it has: go");
    let form = || root.form("go").unwrap();
    let file = |media_type| File::new("a", media_type, "");
    for (filled, words) in [
        (form().set("txet", 1), "The form has: id, text, photo, code."),
        (form().set("id", 2), "cannot be changed"),
        (form().set("photo", "a.png"), "takes a file"),
        (form().file("text", file("a/b")), "takes no file"),
        (form().file("photo", file("a/b\r\nX: y")), "no media type"),
        (form().fill([1]), "a struct or a map"),
        (form().set("text", 1).body("a/b", "x"), "both"),
    ] {
        fails(filled.submit().await, ErrorKind::Invalid, words);
    }
    assert_eq!(mock.lines(), ["GET /"]);
    form().set("id", 1).set("code", "left to the server").submit().await.unwrap();
}

#[tokio::test]
async fn location_is_followed_when_the_answer_has_no_document() {
    let created = || status(201).header("location", "new/1");
    let new = || document(HAL, json!({"id": 1}));
    let submit = async |mock: &Mock| mock.root().await.form("go").unwrap().submit().await.unwrap();
    let form = || template(json!({"method": "POST"}));

    let mock = form().on("POST /", created().body("application/json", "")).on("GET /new/1", new());
    let answer = submit(&mock).await;
    assert_eq!((answer.status(), path(&answer), text(&answer, "id")), (201, "/new/1", "1".into()));

    let mock = form().on("POST /", created().body(HAL, json!({"id": 2})));
    assert_eq!((path(&submit(&mock).await), mock.lines().len()), ("/new/1", 2));

    let mock =
        form().on("POST /", status(303).header("location", "/new/1")).on("GET /new/1", new());
    assert_eq!(text(&submit(&mock).await, "id"), "1");
}

#[tokio::test]
async fn an_empty_answer_refreshes_to_the_resource_that_has_the_form() {
    let root = template(json!({"method": "POST", "target": "/pin"})).root().await;
    let answer = root.form("go").unwrap().submit().await.unwrap();
    assert_eq!((answer.status(), answer.format()), (204, None));
    assert_eq!(path(&answer.refresh().await.unwrap()), "/");
}

#[tokio::test]
async fn a_write_that_happened_is_never_an_error() {
    for (answer, words) in [
        (status(201).header("location", "/hidden"), "404"),
        (status(201).header("location", "ftp://localhost/"), "only http"),
        (status(303).header("location", "/hidden"), "which is a 404"),
        (status(200).body(HAL, "{broken"), "cannot be read"),
    ] {
        let root = template(json!({"method": "POST"})).on("POST /", answer).root().await;
        let answer = root.form("go").unwrap().submit().await.unwrap();
        assert!(answer.warnings()[0].message().contains(words), "{:?}", answer.warnings());
    }
}

#[tokio::test]
async fn if_match_guards_only_the_resource_whose_tag_it_is() {
    let form = |method, target| json!({"method": method, "target": target});
    let copy = json!({"_links": {"self": {"href": "/copy"}}});
    let body = json!({"id": 1, "_embedded": {"copy": copy}, "_templates": {
        "own": form("PUT", "/?_version=1"), "add": form("POST", "/"), "other": form("PUT", "/?id=2"),
    }});
    for (tag, sent) in [("\"a\"", Some("\"a\"")), ("W/\"a\"", None)] {
        let mock =
            Mock::default().on("GET /", document(HAL_FORMS, body.clone()).header("etag", tag));
        let root = mock.root().await;
        for (filled, wanted) in [
            (root.form("own").unwrap(), sent),
            (root.request("DELETE").unwrap(), sent),
            (root.form("own").unwrap().header("If-Match", "*"), Some("*")),
            (root.form("add").unwrap(), None),
            (root.form("other").unwrap(), None),
            (root.follow("copy").await.unwrap().request("DELETE").unwrap(), None),
        ] {
            filled.submit().await.unwrap();
            assert_eq!(mock.last().header("if-match"), wanted, "{filled:?}");
        }
    }
}

#[tokio::test]
async fn json_api_needs_no_forms() {
    let relationships =
        json!({"author": {"data": {"type": "people", "id": "1"}}, "tags": {"data": []}});
    let book = json!({"type": "books", "id": "7", "relationships": relationships, "links": {"self": "/7"}});
    let mock = Mock::at_root(JSON_API, json!({"data": [book]}));
    let list = mock.root().await;
    let tag = json!({"type": "tags", "id": "3"});
    list.form("create")
        .unwrap()
        .set("title", "A")
        .set("author", 2)
        .set("tags", &tag)
        .submit()
        .await
        .unwrap();
    let sent = json!({"author": {"data": {"type": "people", "id": "2"}}, "tags": {"data": [tag]}});
    let wanted =
        json!({"data": {"type": "books", "attributes": {"title": "A"}, "relationships": sent}});
    assert_eq!((mock.last().header("content-type"), mock.last().json()), (Some(JSON_API), wanted));

    let edit = list.members().unwrap()[0].form("edit").unwrap();
    fails(edit.clone().set("tags", [3]).submit().await, ErrorKind::Invalid, "type of `tags`");
    edit.set("author", ()).submit().await.unwrap();
    let wanted =
        json!({"data": {"type": "books", "id": "7", "relationships": {"author": {"data": null}}}});
    assert_eq!((mock.last().line.as_str(), mock.last().json()), ("PATCH /7", wanted));

    let create = Mock::at_root(JSON_API, json!({"data": []})).root().await.form("create").unwrap();
    fails(create.clone().set("a", 1).submit().await, ErrorKind::Invalid, "set `type`");
    create.set("type", "books").submit().await.unwrap();
}

#[tokio::test]
async fn a_put_without_a_form_starts_from_the_attributes() {
    let mock = Mock::at_root(HAL, json!({"id": 1, "to": {"city": "Oslo", "zip": "1"}, "a.b": 2}));
    mock.root().await.request("PUT").unwrap().set("to.city", "Cork").submit().await.unwrap();
    assert_eq!(mock.last().json(), json!({"id": 1, "to": {"city": "Cork", "zip": "1"}, "a.b": 2}));
}

#[tokio::test]
async fn a_template_goes_back_with_its_blanks() {
    let data = json!([{"name": "a", "value": "1"}, {"name": "b", "value": ""}]);
    let collection = json!({"version": "1.0", "href": "/", "template": {"data": data}});
    let mock = Mock::at_root("application/vnd.collection+json", json!({"collection": collection}));
    mock.root().await.form("create").unwrap().submit().await.unwrap();
    assert_eq!(mock.last().json(), json!({"template": {"data": data}}));
}

#[tokio::test]
async fn a_pages_form_is_sent_as_a_browser_would() {
    let page = r#"<form id="go" method="post"><input name="a" value="1"><input name="b">
        <input type="checkbox" name="c"><input type="radio" name="d" value="x">
        <select name="e" multiple><option>x</select><textarea name="f"></textarea></form>"#;
    let mock = Mock::default().on("GET /", status(200).body("text/html", page));
    mock.root().await.form("go").unwrap().submit().await.unwrap();
    assert_eq!(mock.last().body, "a=1&b=&f=");
}
