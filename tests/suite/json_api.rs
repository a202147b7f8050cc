//! The server's MUSTs of JSON:API 1.1. Each test names the statements that it covers.

use relmap::MaybeLoaded::Loaded;
use relmap::*;
use serde_json::{Value, json};

use crate::support::fixtures::*;
use crate::support::http::Server;
use crate::support::*;

#[derive(Debug, PartialEq, serde::Deserialize, Form)]
#[form(resource = Post)]
struct PostInput {
    title: Patch<String>,
    #[form(relation = Person)]
    author: Patch<u64>,
    #[form(relation = Comment)]
    comments: Option<Vec<u64>>,
}

fn submit(method: Method, target: &str, body: Value) -> Result<PostInput, (u16, String)> {
    let outcome = runner().submit::<PostInput, PostInput>(
        body.to_string().as_bytes(),
        &sending(method, target, JSON_API),
    );
    outcome.map(Submission::into_inner).map_err(|problem| {
        (problem.status(), problem.violations().next().unwrap().pointer().unwrap().to_owned())
    })
}

fn refused(status: u16, pointer: &str) -> Result<PostInput, (u16, String)> {
    Err((status, pointer.into()))
}

/// `response-content-type` `response-unsupported-media-type` `response-not-acceptable`
#[test]
fn media_type_parameters() {
    for (parameters, is_allowed) in [
        ("", true),
        (r#"; profile="http://x.test/a http://x.test/b""#, true),
        ("; charset=utf-8", false),
        (r#"; ext="http://x.test/e""#, false),
    ] {
        let media_type = format!("{JSON_API}{parameters}");
        let response = runner().respond(&post(1), &Request::new("/").accept(&media_type));
        assert_eq!(
            (response.status(), response.content_type()),
            if is_allowed { (200, JSON_API) } else { (406, "application/problem+json") }
        );
        let outcome = runner().submit::<PostInput, PostInput>(
            br#"{"data":{"type":"posts"}}"#,
            &sending(Method::POST, "/posts", &media_type),
        );
        assert_eq!(outcome.err().map(|problem| problem.status()), (!is_allowed).then_some(415));
    }
    assert_eq!(
        runner()
            .respond(
                &post(1),
                &Request::new("/").accept(format!("{JSON_API};charset=utf-8, {JSON_API}"))
            )
            .status(),
        200
    );
}

/// `json-object` `required-top-level` `data-errors` `data-included` `additional-members`
/// `json-api-type` `meta-objects` `top-level-links` `top-level-links-members` `error-object-key`
#[test]
fn the_top_level() {
    #[derive(ToResource)]
    struct Totals {
        count: u8,
        #[relmap(has_one)]
        latest: Post,
    }
    assert_eq!(keys(&json(&cyclic(), "json-api", "/")), ["data", "included", "jsonapi", "links"]);
    let errors = json(&full_problem(), "json-api", "/");
    assert_eq!((keys(&errors), errors["errors"].is_array()), (vec!["errors", "jsonapi"], true));
    let meta = json!({"count": 1, "latest": {"id": 1, "title": "Post 1", "author": null}});
    assert_eq!(
        json(&Totals { count: 1, latest: post(1) }, "json-api", "/?include=latest"),
        json!({"jsonapi": {"version": "1.1"}, "meta": meta})
    );
    assert_eq!(
        json(&post(1), "json-api", "/posts/1?a=b")["links"],
        json!({"self": "/posts/1?a=b"})
    );
}

/// `primary-data` `fetch-response-code` `fetch-primary-data-collection` `fetch-primary-data-single`
/// `resource-required-top-level` `resource-optional-top-level` `resource-id-type` `resource-id-type-types`
/// `resource-attributes-key` `resource-relationships-key` `resource-relationships-object`
/// `resource-linkage` `resource-identifier-required-members`
#[test]
fn resource_objects() {
    let response = runner()
        .respond(&[post_by(1, person(7))], &Request::new("/posts?include=").accept(JSON_API));
    let object = json!({
        "type": "posts", "id": "1", "attributes": {"title": "Post 1"},
        "relationships": {"author": {"data": {"type": "people", "id": "7"}}}, "links": {"self": "/posts/1"},
    });
    assert_eq!((response.status(), &response.json().unwrap()["data"]), (200, &json!([object])));
    assert_eq!(json(&post_by(1, person(7)), "json-api", "/")["data"], object);
    assert_eq!(json(&Vec::<Post>::new(), "json-api", "/")["data"], json!([]));
}

#[test]
fn a_resource_without_an_id_has_its_url_or_is_an_attribute() {
    #[derive(ToResource)]
    struct Size {
        cm: u8,
    }
    #[derive(ToResource)]
    #[relmap(href = "/settings")]
    struct Settings {
        #[relmap(has_one)]
        size: Size,
    }
    let data = json!({"type": "settings", "id": "/settings", "attributes": {"size": {"cm": 1}}, "links": {"self": "/settings"}});
    assert_eq!(json(&Settings { size: Size { cm: 1 } }, "json-api", "/")["data"], data);
    assert_eq!(json(&[Size { cm: 1 }], "json-api", "/")["meta"], json!({"members": [{"cm": 1}]}));
}

/// `resource-unique` `compound-documents-top-level-included` `compound-documents-full-linkage`
/// `compound-documents-duplicates`
#[test]
fn members_that_are_also_included_appear_once_with_all_their_linkage() {
    let commented =
        |id| Post { comments: Loaded(vec![Comment { id, author: person(8) }]), ..post(id) };
    let author =
        Person { posts: Loaded(vec![commented(1), commented(2), commented(3)]), ..person(7) };
    let posts = [post(3), post_by(1, author), post(2), post(2)];
    let request = Request::new("/posts?include=author.posts.comments").accept(JSON_API);
    let whole = runner().respond(&posts, &request).json().unwrap();
    checks::unique_identities(&whole).and(checks::full_linkage(&whole)).unwrap();
    let commented_ids = |document: &Value| {
        items(&document["data"])
            .iter()
            .map(|post| post["relationships"]["comments"]["data"][0]["id"].clone())
            .collect::<Value>()
    };
    assert_eq!(commented_ids(&whole), json!(["3", "1", "2"]));

    let mut body = Vec::new();
    runner().stream(Collection::new(posts), &request).write_to(&mut body).unwrap();
    let streamed: Value = serde_json::from_slice(&body).unwrap();
    checks::unique_identities(&streamed).and(checks::full_linkage(&streamed)).unwrap();
    assert_eq!(commented_ids(&streamed), json!([null, "1", "2"]));
}

/// `resource-type-constraints` `resource-fields` `member-name-character` `member-name-globally-allowed`
/// `member-name-allowed-characters-only` `member-name-reserved-characters`
#[test]
fn member_names() {
    for (name, is_valid) in [
        ("a", true),
        ("a b-c_d", true),
        ("größe", true),
        ("", false),
        ("-a", false),
        ("a_", false),
        ("a.b", false),
        ("a+", false),
        ("@a", false),
    ] {
        for (type_name, attribute) in [(name, "a"), ("a", name)] {
            let resource = Resource::build(type_name, |resource| {
                Ok(_ = resource.id(1).attribute(attribute, 1))
            })
            .unwrap();
            assert_eq!(
                runner()
                    .write(&Document::Resource(resource), "json-api", &Request::new("/"))
                    .is_ok(),
                is_valid,
                "{name}"
            );
        }
    }
    let both = json!({"data": {"type": "posts", "attributes": {"author": 1}, "relationships": {"author": {"data": null}}}});
    assert_eq!(submit(Method::POST, "/posts", both), refused(400, "/data/relationships/author"));
}

/// `ignore-additional-members` `member-name-case` `member-name-at-members-no-process`
/// `member-name-at-members-ignore-for-definitions`
#[test]
fn what_is_not_known_is_ignored() {
    let body = json!({"x": 1, "data": {"type": "posts", "x": 1, "attributes": {"Title": "no", "@title": "no"}, "relationships": {"@author": 5}}});
    assert_eq!(
        submit(Method::POST, "/posts", body),
        Ok(PostInput { title: Patch::Absent, author: Patch::Absent, comments: None })
    );
}

/// `inclusion-unrequested` `inclusion-include-parameter-value` `inclusion-bad-request`
/// `sparse-fieldsets-parameter-value` `sparse-fieldsets-additional-fields`
#[test]
fn include_and_fields() {
    let post = Post { editor: Loaded(person(8)), ..cyclic() };
    let document =
        json(&post, "json-api", "/?include=editor&fields[people]=name&fields[posts]=editor,title");
    assert_eq!(
        document["included"],
        json!([{"type": "people", "id": "8", "attributes": {"name": "Person 8"}, "links": {"self": "/people/8"}}])
    );
    assert_eq!(keys(&document["data"]["relationships"]), ["editor"]);
    assert_eq!(
        runner().respond(&post, &Request::new("/?include=editor.title").accept(JSON_API)).status(),
        400
    );
}

/// `pagination-links-object` `pagination-keys` `pagination-unavailable-link`
#[test]
fn pagination() {
    let page = Paging::by_number().read(&Request::new("/posts")).unwrap().with_total(26);
    assert_eq!(
        keys(&json(&Collection::new([post(1)]).with_page(page), "json-api", "/posts")["links"]),
        ["first", "last", "next", "self"]
    );
}

/// `create-single-resource` `create-type-member` `create-relationships-member`
/// `create-client-generated-ids-forbidden` `create-responses-409-bad-type`
#[test]
fn creating() {
    let create = |data| submit(Method::POST, "/posts", json!({"data": data}));
    assert_eq!(create(json!([{"type": "posts"}])), refused(400, "/data"));
    assert_eq!(create(json!({})), refused(400, "/data"));
    assert_eq!(
        create(json!({"type": "posts", "relationships": {"author": {}}})),
        refused(400, "/data/relationships/author")
    );
    assert_eq!(create(json!({"type": "posts", "id": "9"})), refused(403, "/data/id"));
    assert_eq!(create(json!({"type": "people"})), refused(409, "/data/type"));
    assert_eq!(
        create(
            json!({"type": "posts", "relationships": {"author": {"data": {"type": "posts", "id": "1"}}}})
        ),
        refused(409, "/data/relationships/author")
    );
}

/// `update-patch-resource` `update-patch-resource-members` `update-interpret-resource-attributes`
/// `update-interpret-resource-relationships` `update-resource-relationship-value` `update-resource-409-no-match`
#[test]
fn updating() {
    let update = |mut data: Value| {
        (data["type"], data["id"]) = (json!("posts"), json!("1"));
        submit(Method::PATCH, "/posts/1", json!({"data": data}))
    };
    let unchanged = || PostInput { title: Patch::Absent, author: Patch::Absent, comments: None };
    assert_eq!(update(json!({})), Ok(unchanged()));
    assert_eq!(update(json!({"attributes": {}})), Ok(unchanged()));
    assert_eq!(
        update(json!({"attributes": {"title": null}})),
        Ok(PostInput { title: Patch::Null, ..unchanged() })
    );
    let relationships =
        json!({"author": {"data": {"type": "people", "id": "7"}}, "comments": {"data": []}});
    assert_eq!(
        update(json!({"relationships": relationships})),
        Ok(PostInput { author: Patch::Set(7), comments: Some(vec![]), ..unchanged() })
    );
    assert_eq!(
        update(json!({"relationships": {"author": {"links": {}}}})),
        refused(400, "/data/relationships/author")
    );
    assert_eq!(
        submit(Method::PATCH, "/posts/1", json!({"data": {"type": "posts"}})),
        refused(400, "/data")
    );
    assert_eq!(
        submit(Method::PATCH, "/posts/1", json!({"data": {"type": "posts", "id": "2"}})),
        refused(409, "/data/id")
    );
}

/// `patch-to-one-data-member` `patch-post-delete-to-many-data-member`
#[test]
fn relationship_bodies() {
    assert_eq!(
        submit(Method::PATCH, "/posts/1/relationships/author", json!({"data": null}))
            .unwrap()
            .author,
        Patch::Null
    );
    assert_eq!(
        submit(
            Method::DELETE,
            "/posts/1/relationships/comments",
            json!({"data": [{"type": "comments", "id": "5"}]})
        )
        .unwrap()
        .comments,
        Some(vec![5])
    );
    assert_eq!(submit(Method::PATCH, "/posts/1/relationships/author", json!({})), refused(400, ""));
}

/// `create-responses-201-document` `create-responses-201-self` `update-resource-404-related`
#[test]
fn over_http() {
    let store = Server::store(music_store::Store::sample().unwrap());
    let create = |artist: &str| {
        let data = json!({"type": "albums", "attributes": {"title": "New"}, "relationships": {"artist": {"data": {"type": "artists", "id": artist}}}});
        store.send(
            "POST",
            "/albums",
            &[("accept", JSON_API), ("content-type", JSON_API)],
            json!({"data": data}).to_string().as_bytes(),
        )
    };
    let created = create("1");
    assert_eq!(
        (created.status, &created.json()["data"]["links"]["self"]),
        (201, &json!(created.header("location")))
    );
    let unknown = create("999");
    assert_eq!(
        (unknown.status, &unknown.json()["errors"][0]["source"]["pointer"]),
        (404, &json!("/data/relationships/artist"))
    );
}
