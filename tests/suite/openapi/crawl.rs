//! The music store against the document that it serves.

use std::collections::BTreeSet;

use serde_json::Value;

use super::Judge;
use crate::support::http::{Answer, Server};
use crate::support::keys;

/// Every text in `value` that is a URL of the server, without its template variables.
fn urls(value: &Value, server: &Server, found: &mut Vec<String>) {
    match value {
        Value::String(text) => {
            let path = text.split_once(&server.url).map(|(_, path)| path);
            found.extend(
                path.filter(|path| path.starts_with('/') && !path.contains('{')).map(String::from),
            );
        }
        Value::Array(items) => items.iter().for_each(|item| urls(item, server, found)),
        Value::Object(members) => members.values().for_each(|member| urls(member, server, found)),
        _ => {}
    }
}

fn route_of<'d>(document: &'d Value, target: &str) -> Option<&'d str> {
    let segments: Vec<&str> = target.split(['?', '#']).next()?.split('/').collect();
    keys(&document["paths"]).into_iter().find(|route| {
        route.split('/').count() == segments.len()
            && route
                .split('/')
                .zip(&segments)
                .all(|(own, given)| own == *given || own.starts_with('{'))
    })
}

fn judge(judge: &Judge, method: &str, target: &str, answer: &Answer) {
    let route = route_of(&judge.document, target).unwrap();
    let verdict = judge.response(
        (method, route),
        answer.status,
        &answer.header("content-type"),
        &answer.json(),
    );
    verdict.unwrap_or_else(|fault| {
        panic!("{method} {target} as {}: {fault}", answer.header("content-type"))
    });
}

#[test]
fn a_crawl_of_the_music_store_fits_its_document() {
    let server = Server::store(music_store::Store::sample().unwrap());
    let home = server.get("/", "application/hal+json").json();
    let described = Judge::new(
        server.get(home["_links"]["service-desc"]["href"].as_str().unwrap(), "*/*").json(),
    );
    let starts = [
        "/",
        "/rels/artist",
        "/albums/1/relationships/artist?include=artist",
        "/albums?include=artist.albums,tracks.album&fields[tracks]=name&sort=-title&page[size]=1",
        "/tracks?filter[name][near]=x",
        "/artists/0",
    ];
    for accept in described.json_types("/") {
        let (mut waiting, mut seen) = (starts.map(String::from).to_vec(), BTreeSet::new());
        let mut routes = BTreeSet::new();
        while let Some(target) = waiting.pop() {
            let Some(route) =
                route_of(&described.document, &target).filter(|_| seen.insert(target.clone()))
            else {
                continue;
            };
            let answer = server.get(&target, &accept);
            judge(&described, "get", &target, &answer);
            urls(&answer.json(), &server, &mut waiting);
            routes.insert(route);
        }
        assert!(routes.len() >= 10, "{accept}: {routes:?}");

        let headers = [("accept", accept.as_str()), ("content-type", "application/json")];
        for (method, target, body, status) in [
            ("POST", "/albums", r#"{"title":"New","artist":1}"#, 201),
            ("POST", "/albums", r#"{"title":""}"#, 422),
            ("PATCH", "/albums/1?_version=old", "{}", 412),
            ("DELETE", "/artists/1", "", 409),
        ] {
            let answer = server.send(method, target, &headers, body.as_bytes());
            assert_eq!(answer.status, status);
            judge(&described, &method.to_lowercase(), target, &answer);
        }
    }
}
