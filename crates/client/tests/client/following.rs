//! Links as other servers write them.

use relmap_client::ErrorKind;
use serde_json::json;

use crate::support::*;

fn named(name: &str) -> Answer {
    document(HAL, json!({"name": name}))
}

#[tokio::test]
async fn a_template_takes_its_variables_and_no_others() {
    let link = json!({"href": "/users/{id}{?tags*,page%5Bsize%5D}", "templated": true});
    let mock = Mock::at_root(HAL, json!({"_links": {"user": link}}))
        .on("GET /users/a%2Fb?tags=x&tags=y&page%5Bsize%5D=5", named("found"));
    let root = mock.root().await;
    let way = root.follow("user").with("id", "a/b").with("tags", ["x", "y"]).with("page[size]", 5);
    assert_eq!(text(&way.await.unwrap(), "name"), "found");
    fails(root.follow("user").await, ErrorKind::Invalid, "needs a value for `id`");
    fails(root.follow("user").with("id", "..").await, ErrorKind::Invalid, "another resource");
    fails(
        root.follow("user").with("di", 1).await,
        ErrorKind::Invalid,
        "it has: id, tags, page[size]",
    );
    assert_eq!(mock.lines().len(), 2);
}

#[tokio::test]
async fn a_get_form_and_a_templated_link_stand_for_each_other() {
    let action = json!({"name": "find", "href": "/f?keep=a%20b", "fields": [{"name": "q"}]});
    let link = json!({"href": "/f?keep=a%20b{&q}", "templated": true});
    for (media_type, body) in
        [(SIREN, json!({"actions": [action]})), (HAL, json!({"_links": {"find": link}}))]
    {
        let mock = Mock::at_root(media_type, body).on("GET /f?keep=a%20b&q=x", named("found"));
        let root = mock.root().await;
        root.follow("find").with("q", "x").await.unwrap();
        root.form("find").unwrap().set("q", "x").submit().await.unwrap();
    }
}

#[tokio::test]
async fn one_of_several_is_picked_by_name_or_place() {
    let admins = json!([{"href": "/a", "name": "ada"}, {"href": "/b", "title": "Bo"}]);
    let mock = Mock::at_root(HAL, json!({"_links": {"admin": admins}}))
        .on("GET /a", named("a"))
        .on("GET /b", named("b"));
    let root = mock.root().await;
    assert_eq!(path(&root.follow("admin").named("ada").await.unwrap()), "/a");
    assert_eq!(path(&root.follow("admin").named("Bo").await.unwrap()), "/b");
    assert_eq!(path(&root.follow("admin").nth(1).await.unwrap()), "/b");
    fails(root.follow("admin").named("cy").await, ErrorKind::Missing, "it has: ada, Bo");
    fails(root.follow("admin").nth(2).await, ErrorKind::Missing, "has 2 targets");
    assert_eq!(root.follow("admin").await.unwrap().members().unwrap().len(), 2);
    let all = root.follow("admin").items().to_vec().await.unwrap();
    assert_eq!(all.iter().map(|admin| text(admin, "name")).collect::<Vec<_>>(), ["a", "b"]);
}

#[tokio::test]
async fn a_short_name_that_two_rels_share_is_refused() {
    let curie = |name| json!({"name": name, "href": format!("/{name}/{{rel}}"), "templated": true});
    let links =
        json!({"curies": [curie("a"), curie("b")], "a:x": {"href": "/1"}, "b:x": {"href": "/2"}});
    let root = Mock::at_root(HAL, json!({"_links": links})).on("GET /2", named("two")).root().await;
    fails(root.follow("x").await, ErrorKind::Missing, "several rels called `x`");
    fails(root.follow("c:x").await, ErrorKind::Missing, "it has: a:x, b:x");
    assert_eq!(path(&root.follow("b:x").await.unwrap()), "/2");
}

#[tokio::test]
async fn an_embedded_copy_says_so_and_costs_no_request() {
    let copy = json!({"_links": {"self": {"href": "people/1"}}, "name": "old"});
    let whole = json!({"name": "new", "_links": {"boss": {"href": "2"}}});
    let mock =
        Mock::at_root(HAL, json!({"id": 1, "_embedded": {"author": copy, "note": {"a": 1}}}))
            .on("GET /people/1", document(HAL, whole))
            .on("GET /people/2", named("boss"));
    let root = mock.root().await;
    let author = root.follow("author").await.unwrap();
    assert_eq!(
        (author.is_embedded(), text(&author, "name"), mock.lines().len()),
        (true, "old".into(), 1)
    );
    assert_eq!(text(&author.refresh().await.unwrap(), "name"), "new");
    fails(author.follow("boss").await, ErrorKind::Missing, "embedded copy");
    assert_eq!(text(&root.follow("author").follow("boss").await.unwrap(), "name"), "boss");
    fails(root.follow("note").await.unwrap().refresh().await, ErrorKind::Missing, "no URL");
}

#[tokio::test]
async fn json_api_relations_may_be_empty_or_have_no_url() {
    let relationships = json!({
        "editor": {"data": null},
        "owner": {"data": {"type": "people", "id": "1"}},
        "agent": {"links": {"related": "/agent"}},
    });
    let mock = Mock::at_root(
        JSON_API,
        json!({"data": {"type": "a", "id": "1", "relationships": relationships}}),
    )
    .on("GET /agent", document(JSON_API, json!({"data": null})));
    let root = mock.root().await;
    fails(root.follow("editor").await, ErrorKind::Missing, "is empty");
    fails(root.follow("owner").await, ErrorKind::Missing, "by its id alone");
    fails(root.follow("owner").items().to_vec().await, ErrorKind::Missing, "by its id alone");
    for rel in ["editor", "agent"] {
        assert!(root.follow(rel).items().to_vec().await.unwrap().is_empty());
    }
}

#[tokio::test]
async fn relative_urls_resolve_against_the_last_response() {
    let mock = Mock::default()
        .on("GET /", status(302).header("location", "v2/start"))
        .on(
            "GET /v2/start",
            document(
                HAL,
                json!({"_links": {"self": {"href": "/else/"}, "up": {"href": "more?a"}}}),
            ),
        )
        .on("GET /v2/more?a", named("more"));
    let root = mock.root().await;
    assert_eq!((path(&root), path(&root.follow("up").await.unwrap())), ("/v2/start", "/v2/more"));
}

#[tokio::test]
async fn link_headers_are_links() {
    let header = r#"</a,b>; title="x; \"y\", z"; REL="Help about", </c>;rel=up;anchor="/d", junk"#;
    let answer = status(200)
        .body("image/png", "PNG")
        .header("link", header)
        .header("link", "</e>; rel=last");
    let root = Mock::default().on("GET /", answer).on("GET /a,b", named("help")).root().await;
    assert_eq!(root.rels(), ["help", "about", "last"]);
    assert_eq!(root.links().next().unwrap().title(), Some(r#"x; "y", z"#));
    assert_eq!(text(&root.follow("about").await.unwrap(), "name"), "help");
    fails(root.follow("up").await, ErrorKind::Missing, "Its body is image/png");
}

#[tokio::test]
async fn a_link_that_writes_is_a_form_and_is_never_fetched() {
    let mock = Mock::at_root(HAL, json!({"_links": {"cancel": {"href": "/c", "method": "POST"}}}));
    let root = mock.root().await;
    fails(root.follow("cancel").await, ErrorKind::Missing, "is a POST");
    root.form("cancel").unwrap().set("why.text", "late").submit().await.unwrap();
    assert_eq!(mock.lines(), ["GET /", "POST /c"]);
    assert_eq!(mock.last().json(), json!({"why": {"text": "late"}}));
}

#[tokio::test]
async fn a_loose_label_is_read_by_its_members() {
    for (label, body, format) in [
        ("application/vnd.hal+json", json!({"a": 1}), "hal"),
        ("application/siren+json", json!({"properties": {"a": 1}}), "siren"),
        ("application/json", json!({"a": 1, "data": 2, "links": 3}), "hal"),
        (
            "application/json; charset=UTF-8",
            json!({"class": ["x"], "properties": {"a": 1}}),
            "siren",
        ),
        ("application/vnd.x+json", json!({"a": 1, "@controls": {}}), "mason"),
        ("application/json", json!({"uber": {"data": [{"name": "a", "value": 1}]}}), "uber"),
        (
            "application/vnd.amundsen-uber+json",
            json!({"uber": {"data": [{"name": "a", "value": 1}]}}),
            "uber",
        ),
        ("application/json", json!({"@context": "/c", "@id": "/", "a": 1}), "json-ld"),
        ("application/json", json!({"_links": {}, "_data": {"a": 1}}), "unified"),
        (
            "Application/JSON",
            json!({"data": {"type": "x", "id": "1", "attributes": {"a": 1}}}),
            "json-api",
        ),
    ] {
        let root = Mock::at_root(label, body).root().await;
        assert_eq!((root.format(), text(&root, "a")), (Some(format), "1".into()), "{label}");
    }
}

#[tokio::test]
async fn any_failure_has_a_problem_with_the_response_s_status() {
    for (answer, words) in [
        (status(409).body(MASON, json!({"@error": {"@message": "Locked"}, "a": 1})), "Locked"),
        (
            status(409)
                .body("application/problem+json", json!({"status": 500, "detail": "Locked"})),
            "Locked",
        ),
        (status(409).body("application/json", json!({"detail": "Locked"})), "Locked"),
        (status(409).body("application/json", json!({"message": "Locked"})), "Locked"),
        (status(409).body("text/plain", "Locked\n"), "Locked"),
        (status(409).body(HAL, "{broken"), "Conflict"),
        (status(409).body("text/html", "<p>Locked"), "Conflict"),
        (status(409), "Conflict"),
    ] {
        let outcome = Mock::default().on("GET /", answer).client().get("/").await;
        let error = fails(outcome, ErrorKind::Status, words);
        assert_eq!((error.status(), error.problem().unwrap().status()), (Some(409), 409));
    }
}

#[tokio::test]
async fn what_cannot_be_read_is_an_error_or_a_warning() {
    let broken = Mock::default().on("GET /", status(200).body(HAL, "{broken"));
    fails(broken.client().get("/").await, ErrorKind::Unreadable, "line 1");
    let plain = Mock::default().on("GET /", status(200).body("text/html", "OK"));
    assert_eq!(plain.root().await.bytes(), b"OK");
    let root = Mock::at_root(HAL, json!({"n": "x", "_links": {"next": 5}})).root().await;
    assert_eq!(root.warnings()[0].pointer(), "/_links/next");
    fails(root.deserialize::<std::collections::HashMap<String, u8>>(), ErrorKind::Unreadable, "/n");
}
