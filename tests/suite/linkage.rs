//! Relationships' own URLs, and `meta`. Each test names the statements of JSON:API that it covers.

use relmap::MaybeLoaded::{Loaded, NotLoaded};
use relmap::{
    Case, Collection, Document, Linkage, MaybeLoaded, Meta, Paging, Policy, Request, Resource,
    Runner, ToDocument, ToResource,
};
use serde_json::{Value, json};

use crate::support::http::Server;
use crate::support::{FORMATS, JSON_API, checks, runner};

#[derive(ToResource)]
#[relmap(type = "people", href = "/people/{slug}")]
struct Person {
    id: uuid::Uuid,
    slug: &'static str,
}

#[derive(ToResource)]
#[relmap(type = "songs", href = "/songs/{id}", meta = |_, _| json!({"play_count": 3}))]
struct Song {
    id: u64,
    #[relmap(has_one, optional)]
    writer: Person,
}

#[derive(ToResource)]
#[relmap(linkage_meta = |entry, _| json!({"list_position": entry.position}))]
struct Entry {
    #[relmap(view)]
    song: Song,
    #[relmap(skip)]
    position: u8,
}

#[derive(ToResource)]
#[relmap(type = "lists", href = "/lists/{id}", document_meta = |_, _| json!({"api": "v2"}))]
struct List {
    id: u64,
    #[relmap(
        has_many,
        href = "/lists/{id}/songs",
        linkage_href = "/lists/{id}/relationships/songs"
    )]
    #[relmap(meta = |list, _| list.count.map(|count| json!({"song_count": count})))]
    top_songs: MaybeLoaded<Vec<Entry>>,
    #[relmap(has_one, key_of = Person, linkage_href = "/lists/{id}/relationships/owner")]
    owner_id: Option<uuid::Uuid>,
    #[relmap(has_one, key_of = Person, if = |_, _| false)]
    auditor_id: Option<uuid::Uuid>,
    #[relmap(skip)]
    count: Option<u8>,
}

const ADA: &str = "00000000-0000-0000-0000-00000000000a";
const SONGS: &str = "/lists/1/relationships/songs";

fn list() -> List {
    let entry = |id, position| Entry {
        song: Song { id, writer: Person { id: ADA.parse().unwrap(), slug: "ada" } },
        position,
    };
    List {
        id: 1,
        top_songs: Loaded(vec![entry(7, 1), entry(5, 2)]),
        owner_id: ADA.parse().ok(),
        auditor_id: None,
        count: Some(2),
    }
}

fn get(content: &impl ToDocument, target: &str) -> (u16, Value) {
    let runner = Runner::builder().policy(Policy::new().with_case(Case::Camel));
    let response = runner.build().unwrap().respond(content, &Request::new(target).accept(JSON_API));
    (response.status(), checks::strict_json(&response.text()).unwrap())
}

fn identifiers() -> Value {
    json!([
        {"type": "songs", "id": "7", "meta": {"listPosition": 1}},
        {"type": "songs", "id": "5", "meta": {"listPosition": 2}},
    ])
}

#[test]
fn meta_stands_on_documents_resources_relationships_and_linkage() {
    let (_, document) = get(&list(), "/lists/1");
    assert_eq!(document["meta"], json!({"api": "v2"}));
    assert_eq!(document["included"][0]["meta"], json!({"playCount": 3}));
    let links = json!({"self": SONGS, "related": "/lists/1/songs"});
    assert_eq!(
        document["data"]["relationships"]["topSongs"],
        json!({"links": links, "data": identifiers(), "meta": {"songCount": 2}})
    );

    // Each member has its own, and none of the one before.
    let bare = List { id: 2, top_songs: NotLoaded, count: None, ..list() };
    let head = List { top_songs: NotLoaded, ..list() };
    let (_, document) = get(&Collection::new(vec![list(), bare]).with_head(head), "/lists");
    let links = json!({"self": "/lists/2/relationships/songs", "related": "/lists/2/songs"});
    assert_eq!(document["data"][1]["relationships"]["topSongs"], json!({"links": links}));
    assert_eq!(document["meta"]["api"], "v2");
}

#[test]
fn meta_that_json_api_cannot_hold_is_an_error() {
    for (about, name) in
        [(Meta::Resource, "links"), (Meta::Document, "errors"), (Meta::Resource, "a.b")]
    {
        let resource =
            Resource::build("things", |resource| Ok(_ = resource.id(1).meta(about, name, 1)))
                .unwrap();
        let error = runner()
            .write(&Document::Resource(resource), "json-api", &Request::new("/"))
            .unwrap_err();
        assert!(error.to_string().contains(&format!("meta `{name}`")), "{error}");
    }
}

/// `fetch-relationships` `fetch-relationships-response-200` `fetch-relationships-response-200-primary-data`
/// `fetch-relationships-response-exists-empty`
#[test]
fn linkage_is_the_primary_data() {
    assert_eq!(
        get(&Linkage::new(list(), "top_songs"), SONGS),
        (
            200,
            json!({
                "jsonapi": {"version": "1.1"},
                "links": {"self": SONGS, "related": "/lists/1/songs"},
                "data": identifiers(),
                "meta": {"api": "v2", "songCount": 2},
            })
        )
    );
    let data = |list, name| get(&Linkage::new(list, name), SONGS).1.get("data").cloned();
    assert_eq!(data(list(), "owner"), Some(json!({"type": "people", "id": ADA})));
    assert_eq!(data(List { owner_id: None, ..list() }, "owner"), Some(Value::Null));
    assert_eq!(
        data(List { top_songs: Loaded(Vec::new()), ..list() }, "top_songs"),
        Some(json!([]))
    );
}

#[test]
fn linkage_is_paged_and_takes_include() {
    let target = format!("{SONGS}?include=topSongs.writer&fields[lists]=owner&page[size]=2");
    let page = Paging::by_number().read(&Request::new(&target)).unwrap().with_total(3);
    let (_, document) = get(&Linkage::new(list(), "top_songs").with_page(page), &target);

    let types: Vec<_> =
        document["included"].as_array().unwrap().iter().map(|each| &each["type"]).collect();
    assert_eq!(types, ["songs", "people", "songs"]);
    assert_eq!((&document["data"], &document["meta"]["total"]), (&identifiers(), &json!(3)));
    assert!(document["links"]["next"].as_str().unwrap().ends_with("number%5D=2"));
    assert_eq!(get(&Linkage::new(list(), "owner"), "/?include=topSongs").0, 400);
}

/// `fetch-relationships-response-404`
#[test]
fn linkage_that_is_hidden_or_unknown_is_never_empty() {
    assert_eq!(get(&Linkage::new(list(), "auditor"), SONGS).0, 404);
    assert_eq!(get(&Linkage::new(list(), "nope"), SONGS).0, 404);
    assert_eq!(
        get(&Linkage::new(List { top_songs: NotLoaded, ..list() }, "top_songs"), SONGS).0,
        500
    );
    let hiding = Runner::builder().after_map(|resource| Ok(_ = resource.remove_relation("owner")));
    assert_eq!(
        hiding
            .build()
            .unwrap()
            .respond(&Linkage::new(list(), "owner"), &Request::new(SONGS))
            .status(),
        404
    );
}

#[test]
fn every_format_names_each_target() {
    for format in FORMATS {
        let written = |name| {
            let response =
                runner().write(&Linkage::new(list(), name), format, &Request::new(SONGS)).unwrap();
            checks::rules(response.content_type(), &response.text(), false).unwrap();
            response.text().into_owned()
        };
        let songs = written("top_songs");
        assert!(
            format == "json-api" || songs.contains("/songs/7") && songs.contains("/songs/5"),
            "{format}: {songs}"
        );
        // No URL can be made from this key.
        assert!(written("owner").contains(ADA), "{format}");
    }
}

#[test]
fn what_is_no_target_is_refused_and_does_not_empty_the_list() {
    #[derive(Debug, serde::Deserialize, relmap::Form)]
    struct Songs {
        songs: Vec<relmap::Reference<Song>>,
    }

    let own = json!([{"~#link": {"rel": "self", "href": "/lists/1"}}]);
    let bodies = |targets: Value| {
        let relations = json!({"~:songs": {"~:targets": targets}});
        [
            ("application/json", json!({"songs": targets})),
            ("application/hal+json", json!({"_links": {"songs": targets}})),
            ("application/hal+json", json!({"_embedded": {"songs": targets}})),
            (JSON_API, json!({"data": targets})),
            (
                "application/transit+json",
                json!({"~:links": own, "~:attributes": {}, "~:relations": relations}),
            ),
        ]
    };
    for (targets, count) in [(json!([]), Some(0)), (json!([null]), None), (json!([1.5]), None)] {
        for (media_type, body) in bodies(targets) {
            let request = crate::support::sending(relmap::Method::PATCH, SONGS, media_type);
            let read = runner().submit::<Songs, Songs>(body.to_string().as_bytes(), &request);
            assert_eq!(read.ok().map(|input| input.songs.len()), count, "{body}");
        }
    }
}

/// `respond-patch-to-one-relationship-link` `patch-to-one-response` `updating-relationship-204-status`
#[test]
fn the_music_store_serves_an_albums_artist() {
    let store = Server::store(music_store::Store::sample().unwrap());
    let album = store.get("/albums/1", JSON_API).json();
    let url = album["data"]["relationships"]["artist"]["links"]["self"].as_str().unwrap();
    let before = store.get(url, JSON_API);
    assert_eq!(before.json()["data"], json!({"type": "artists", "id": "1"}));
    let patch = |data: Value, tag: &str| {
        let headers = [("content-type", JSON_API), ("accept", JSON_API), ("if-match", tag)];
        store.send("PATCH", url, &headers, json!({"data": data}).to_string().as_bytes()).status
    };
    let artist = |id| json!({"type": "artists", "id": id});
    for (data, status) in [
        (artist("99"), 404),
        (json!({"type": "tracks", "id": "2"}), 409),
        (Value::Null, 422),
        (json!([artist("2")]), 422),
    ] {
        assert_eq!(patch(data.clone(), "*"), status, "{data}");
    }
    assert_eq!(store.get(url, JSON_API).body, before.body);
    assert_eq!(
        [patch(artist("2"), &before.header("etag")), patch(artist("3"), &before.header("etag"))],
        [204, 412]
    );
    assert_eq!(store.get(url, JSON_API).json()["data"], artist("2"));
    assert_eq!(store.get("/albums/99/relationships/artist", JSON_API).status, 404);
}
