//! The music store, as its clients meet it.

use std::collections::BTreeMap;

use relmap::{Document, Encoding, Form, Method, Resource};
use serde_json::{Value, json};

use crate::support::http::{Answer, MULTIPART, Server, URLENCODED, multipart};
use crate::support::*;

const JSON: (&str, &str) = ("content-type", "application/json");
pub const MEDIA_TYPES: [&str; 14] = [
    "application/hal+json",
    "application/prs.hal-forms+json",
    "application/halo+json",
    "application/vnd.collection+json",
    "application/vnd.siren+json",
    JSON_API,
    "application/vnd.mason+json",
    "application/ld+json",
    "application/vnd.uber+json",
    "application/transit+json",
    "application/vnd.unified+json",
    "application/vnd.argo+json",
    "application/hal+xml",
    "application/xhtml+xml",
];

fn sample() -> Server {
    Server::store(music_store::Store::sample().unwrap())
}

/// A page's links by the last word of their rels, and its members' attributes as text.
type Page = (BTreeMap<String, String>, Vec<BTreeMap<String, String>>);

/// The head or resource, and any members.
fn read(answer: &Answer) -> (Resource<'static>, Vec<Resource<'static>>) {
    match runner().read(&answer.header("content-type"), &answer.body).unwrap().document {
        Document::Collection(list) => (list.head().clone(), list.members().cloned().collect()),
        other => (resource(other), Vec::new()),
    }
}

fn page(answer: &Answer) -> Page {
    if answer.header("content-type").ends_with("json") {
        let (head, members) = read(answer);
        let values = |member: &Resource<'_>| {
            member
                .attributes()
                .map(|each| (each.name().to_string(), each.value().to_text().into()))
                .collect()
        };
        return (
            head.links()
                .map(|link| (link.rel().local_name().into(), link.href().as_str().into()))
                .collect(),
            members.iter().map(values).collect(),
        );
    }
    let document = checks::xml(answer.text()).unwrap();
    let is_member = |node: &roxmltree::Node<'_, '_>| {
        node.has_attribute("data-id")
            || node.has_tag_name("resource") && node.parent_element().is_some()
    };
    let links = document
        .descendants()
        .filter(|node| !node.ancestors().any(|ancestor| is_member(&ancestor)))
        .filter_map(|node| node.attribute("rel").zip(node.attribute("href")));
    let cell = |node: roxmltree::Node<'_, '_>| {
        let text =
            node.descendants().filter(|inner| inner.is_text()).filter_map(|inner| inner.text());
        (node.attribute("data-name").unwrap_or(node.tag_name().name()).to_owned(), text.collect())
    };
    let members = document
        .descendants()
        .filter(is_member)
        .map(|member| member.children().map(cell).collect());
    (
        links
            .map(|(rel, href)| (relmap::Rel::from(rel).local_name().into(), href.into()))
            .collect(),
        members.collect(),
    )
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn a_crawl_finds_every_track_in_every_format() {
    let (store, file) = Server::chinook();
    let connection = rusqlite::Connection::open(&file).unwrap();
    let mut query = connection.prepare("SELECT TrackId || '', Name, coalesce(Composer, ''), Milliseconds || '', UnitPrice || '' FROM Track ORDER BY TrackId").unwrap();
    let rows: Vec<[String; 5]> = query
        .query_map([], |row| Ok([0, 1, 2, 3, 4].map(|column| row.get_unwrap(column))))
        .unwrap()
        .map(Result::unwrap)
        .collect();
    assert_eq!(rows.len(), 3503);
    for media_type in MEDIA_TYPES {
        let (mut next, mut found) =
            (page(&store.get("/", media_type)).0.remove("tracks"), Vec::new());
        while let Some(url) = next {
            let answer = store.get(&url, media_type);
            checks::rules(media_type, answer.text(), false).unwrap();
            let (mut links, members) = page(&answer);
            found.extend(members.into_iter().map(|mut member| {
                ["id", "name", "composer", "milliseconds", "unit_price"]
                    .map(|name| member.remove(name).unwrap_or_default())
            }));
            next = links.remove("next");
        }
        assert_eq!(found.len(), rows.len(), "{media_type}");
        found.iter().zip(&rows).for_each(|(track, row)| assert_eq!(track, row, "{media_type}"));
    }
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn its_documents_fit_the_schemas() {
    let (store, _file) = Server::chinook();
    for target in [
        "/",
        "/artists",
        "/artists/1?include=albums.tracks.album",
        "/artists/1/albums",
        "/albums/1",
        "/albums/1/relationships/artist",
        "/tracks?include=album.tracks",
        "/nope",
        "/albums?include=nope",
    ] {
        for media_type in MEDIA_TYPES {
            let answer = store.get(target, media_type);
            let content_type = answer.header("content-type");
            checks::rules(&content_type, answer.text(), false)
                .and(checks::schema(&content_type, answer.text()))
                .unwrap();
        }
    }
    let endless =
        store.get("/albums/141?include=tracks.album.tracks.album.tracks.album.tracks", "*/*");
    assert_eq!((endless.status, &endless.json()["code"]), (400, &json!("limit_exceeded")));
}

/// Sends `values` as the specification of `media_type` tells a client to.
fn submit(
    store: &Server,
    media_type: &str,
    form: &Form,
    own: Option<&Resource<'_>>,
    values: &[(&str, &str)],
) -> Answer {
    let mut all: BTreeMap<&str, Value> = form
        .fields()
        .filter_map(|field| Some((field.name().as_str(), json!(field.value()?))))
        .collect();
    all.extend(values.iter().map(|(name, value)| (*name, json!(value))));
    let (content_type, body) = match media_type {
        "application/vnd.collection+json" => (
            media_type,
            json!({"template": {"data": all.iter().map(|(name, value)| json!({"name": name, "value": value})).collect::<Value>()}}),
        ),
        JSON_API => {
            let mut data = json!({"type": "artists", "attributes": all});
            own.and_then(Resource::id).into_iter().for_each(|id| data["id"] = json!(id));
            (media_type, json!({"data": data}))
        }
        _ => (form.encoding().media_type(), json!(all)),
    };
    store.send(
        form.method().as_str(),
        form.action().as_str(),
        &[("accept", media_type), ("content-type", content_type)],
        body.to_string().as_bytes(),
    )
}

#[test]
fn each_formats_published_forms_can_be_submitted() {
    let store = sample();
    for media_type in &MEDIA_TYPES[1..11] {
        let form = |resource: &Resource<'_>, method: Method| {
            resource.forms().find(|form| *form.method() == method).cloned()
        };
        let list = read(&store.get("/artists", media_type)).0;
        let (create, search) =
            (form(&list, Method::POST).unwrap(), form(&list, Method::GET).unwrap());
        let found = |name: &str| {
            let url = search
                .action()
                .clone()
                .with_query(&[(search.fields().next().unwrap().name(), name)]);
            page(&store.get(url.as_str(), media_type))
                .1
                .into_iter()
                .map(|artist| artist["name"].clone())
                .collect::<Vec<_>>()
        };
        assert_eq!(submit(&store, media_type, &create, None, &[("name", "")]).status, 422);
        let created = submit(&store, media_type, &create, None, &[("name", "Zoë & 'Co'")]);
        assert_eq!((created.status, found("zo")), (201, vec!["Zoë & 'Co'".into()]), "{media_type}");

        let artist = read(&store.get(&created.header("location"), media_type)).0;
        let edit = form(&artist, Method::PUT).unwrap();
        assert_eq!(edit.field("name").unwrap().value(), Some(&"Zoë & 'Co'".into()));
        assert_eq!(
            submit(&store, media_type, &edit, Some(&artist), &[("name", "Zola")]).status,
            200
        );
        assert_eq!(found("zo"), ["Zola"]);
        // Collection+JSON has no form for it: a client deletes an item at its URL.
        let artist = read(&store.get(&created.header("location"), media_type)).0;
        let delete = form(&artist, Method::DELETE)
            .map_or_else(|| artist.href().unwrap().clone(), |form| form.action().clone());
        assert_eq!(
            (store.send("DELETE", delete.as_str(), &[], b"").status, found("zo").len()),
            (204, 0)
        );
    }
}

#[test]
fn a_cover_is_uploaded_and_offered_as_an_attachment() {
    let store = sample();
    let cover =
        ("name=\"cover\"; filename=\"c.png\"\r\nContent-Type: image/png", &b"\x89PNG\r\n"[..]);
    for (album, media_type, parts) in [
        ("/albums/1", "application/prs.hal-forms+json", &[cover][..]),
        ("/albums/2", "application/vnd.mason+json", &[("name=\"_json\"", b"{}"), cover]),
    ] {
        let before = read(&store.get(album, media_type)).0;
        let form = before.forms().find(|form| form.encoding() == Encoding::Multipart).unwrap();
        assert!(!page(&store.get(album, media_type)).0.contains_key("cover"));
        assert_eq!(
            store
                .send(
                    form.method().as_str(),
                    form.action().as_str(),
                    &[("content-type", MULTIPART)],
                    &multipart(parts)
                )
                .status,
            200
        );
        let file = store.get(&page(&store.get(album, media_type)).0["cover"], "*/*");
        assert_eq!(
            (file.body.as_slice(), file.header("content-type")),
            (cover.1, "image/png".into())
        );
        assert!(
            file.header("content-disposition").starts_with("attachment")
                && store.get(album, "text/html").text().contains("download=\"\"")
        );
    }
    assert_eq!(
        [
            store.send("DELETE", "/albums/1", &[], b"").status,
            store.get("/albums/1/cover", "*/*").status,
            store.get("/tracks/1", "*/*").status
        ],
        [204, 404, 200]
    );
}

#[test]
fn albums_are_created_replaced_and_changed() {
    let store = sample();
    let url = store
        .send("POST", "/albums", &[("content-type", URLENCODED)], b"title=One&artist=1")
        .header("location");
    for (method, body, title, artist) in [
        ("PATCH", "{}", "One", 1),
        ("PATCH", r#"{"artist":2}"#, "One", 2),
        ("PATCH", r#"{"title":"Two"}"#, "Two", 2),
        ("PUT", r#"{"title":"Three","artist":3,"id":1}"#, "Three", 3),
    ] {
        assert_eq!(store.send(method, &url, &[JSON], body.as_bytes()).status, 200);
        let album = store.get(&url, "*/*").json();
        assert_eq!(
            (&album["title"], &album["_embedded"]["store:artist"]["id"]),
            (&json!(title), &json!(artist))
        );
    }
}

#[test]
fn a_refused_request_changes_nothing() {
    let store = sample();
    let everything = || {
        ["/artists", "/albums", "/tracks?page%5Bsize%5D=500"]
            .map(|target| store.get(target, "*/*").body)
    };
    let (before, long) = (everything(), json!({"name": "é".repeat(121)}).to_string());
    for (method, target, body, status) in [
        ("POST", "/artists", "{}", 422),
        ("POST", "/artists", &long, 422),
        ("POST", "/artists?include=nope", r#"{"name":"A"}"#, 400),
        ("PATCH", "/artists/1", r#"{"name":null}"#, 422),
        ("PUT", "/artists/99", r#"{"name":"A"}"#, 404),
        ("DELETE", "/artists/1", "", 409),
        ("DELETE", "/albums/99", "", 404),
        ("POST", "/albums", r#"{"title":"A","artist":99}"#, 422),
        ("PATCH", "/albums/1", r#"{"title":"A","artist":99}"#, 422),
        ("POST", "/albums/1/cover", "{}", 422),
        ("GET", "/artists/99/albums", "", 404),
        ("GET", "/artists?sort=nope", "", 400),
        ("GET", "/tracks?page%5Bsize%5D=501", "", 400),
    ] {
        assert_eq!(
            store.send(method, target, &[JSON], body.as_bytes()).status,
            status,
            "{method} {target}"
        );
    }
    assert!(everything() == before);
    assert_eq!(
        store
            .send(
                "POST",
                "/artists",
                &[JSON],
                json!({"name": "é".repeat(120)}).to_string().as_bytes()
            )
            .status,
        201
    );
}

#[test]
fn a_search_takes_its_text_literally() {
    let store = sample();
    let total = |text: &str| {
        store.get(&format!("/tracks?filter%5Bname%5D={text}"), "*/*").json()["total"].clone()
    };
    assert_eq!(["%25", "_", "'%20OR%201--", "FERRY", ""].map(total), [1, 0, 0, 2, 30]);
}
