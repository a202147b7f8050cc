//! Public suites and schemas, and proof that each of our own checks can fail.

use std::path::{Path, PathBuf};

use relmap::{Document, Method, Request};
use relmap_uri_template::{Binding, UriTemplate};
use serde_json::{Value, json};

use crate::support::*;

#[test]
fn each_check_rejects_a_bad_document() {
    let (one, two) = (json!({"type": "a", "id": "1"}), json!({"type": "a", "id": "2"}));
    assert!(checks::strict_json(r#"{"a":[{"b":1,"b":2}]}"#).unwrap_err().contains("`b` repeats"));
    assert!(checks::xml("<a><1/></a>").is_err() && checks::xml("<a>\u{0}</a>").is_err());
    assert!(checks::unique_identities(&json!({"data": one, "included": [one]})).is_err());
    assert!(checks::full_linkage(&json!({"data": one, "included": [two]})).is_err());
    let island = json!({"type": "a", "id": "2", "relationships": {"self": {"data": two}}});
    assert!(checks::full_linkage(&json!({"data": one, "included": [island]})).is_err());
    assert!(
        checks::unique_actions(&json!({"entities": [{"actions": [{"name": "a"}, {"name": "a"}]}]}))
            .is_err()
    );
    for bad in [
        json!({"links": [{"href": "/"}]}),
        json!({"links": [{"rel": "a", "href": "/{x}"}]}),
        json!({"items": [{"data": [{"name": "a", "value": []}]}]}),
    ] {
        let mut collection = bad;
        collection["version"] = "1.0".into();
        assert!(checks::collection_json(&json!({"collection": collection})).is_err());
    }
    assert!(
        checks::plain_collection_json(&json!({"collection": {"items": [{"inline": true}]}}))
            .is_err()
    );
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn each_schema_rejects_a_bad_document() {
    for (content_type, bad) in [
        (JSON_API, json!({"data": {"type": "a", "id": 1}})),
        (JSON_API, json!({"data": {"type": "a", "id": "1", "links": {"other": "http://x.test/"}}})),
        (
            "application/vnd.siren+json",
            json!({"links": [{"rel": ["bare"], "href": "http://x.test/"}]}),
        ),
        ("application/vnd.siren+json", json!({"links": [{"rel": ["self"], "href": "/relative"}]})),
        (
            "application/vnd.mason+json",
            json!({"@controls": {"a": {"href": "/", "alt": [{"title": "no href"}]}}}),
        ),
        ("application/problem+json", json!({"status": "404"})),
    ] {
        assert!(checks::schema(content_type, &bad.to_string()).is_err(), "{bad}");
    }
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn every_fixture_fits_its_schema() {
    let runner = absolute().build().unwrap();
    for (_, request, document) in fixtures::all(&runner) {
        for format in JSON_FORMATS {
            let response = runner.write(&document, format, &request).unwrap();
            checks::schema(response.content_type(), &response.text()).unwrap();
        }
    }
}

fn binding(value: &Value) -> Binding<'_> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), Into::into).into();
    match value {
        Value::Null => Binding::Undefined,
        Value::Array(list) => Binding::List(list.iter().map(text).collect()),
        Value::Object(map) => {
            Binding::Map(map.iter().map(|(key, value)| (key.into(), text(value))).collect())
        }
        scalar => Binding::Text(text(scalar)),
    }
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn uri_template_suite() {
    let mut count = 0;
    for file in files(&shared("conformance/uri-template")) {
        let groups: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
        for group in groups.as_object().unwrap().values() {
            for case in items(&group["testcases"]) {
                let bind = |name: &str| group["variables"].get(name).map(binding);
                let outcome = UriTemplate::parse(case[0].as_str().unwrap())
                    .and_then(|template| template.expand(bind));
                let outcome = outcome.map_or(Value::Bool(false), Value::from);
                assert!(
                    outcome == case[1] || items(&case[1]).contains(&outcome),
                    "{case} gave {outcome}"
                );
                count += 1;
            }
        }
    }
    assert_eq!(count, 270);
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|end| end == "json"))
        .collect()
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn valid_json_api_responses_are_read() {
    let all = files(&shared("conformance/json-api/tests/response/valid"));
    assert_eq!(all.len(), 21);
    for file in all {
        let bytes = std::fs::read(&file).unwrap();
        let original: Value = serde_json::from_slice(&bytes).unwrap();
        match runner().read("json-api", &bytes).unwrap().document {
            Document::Problem(problem) => {
                assert_eq!(problem.violations().len(), items(&original["errors"]).len())
            }
            Document::Collection(list) => {
                assert_eq!(list.members().len(), original["data"].as_array().unwrap().len())
            }
            Document::Resource(resource) => {
                assert_eq!(
                    resource.id().and_then(|id| id.as_str()),
                    original["data"]["id"].as_str(),
                    "{file:?}"
                );
                assert_eq!(
                    resource.relations().len(),
                    keys(&original["data"]["relationships"]).len(),
                    "{file:?}"
                );
            }
            Document::Empty(_) => assert_eq!(original.get("data"), Some(&Value::Null), "{file:?}"),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn json_api_requests_are_read_or_refused_with_a_pointer() {
    #[derive(Debug, serde::Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Article {
        id: Option<String>,
        title: Option<String>,
        to_one: Option<u64>,
        to_many: Option<Vec<u64>>,
    }
    let (mut read, mut refused) = (0, 0);
    for (folder, method, target) in [
        ("resource/create", Method::POST, "/articles"),
        ("resource/update", Method::PATCH, "/articles/2"),
        ("relationship/update", Method::PATCH, "/articles/2/relationships/toMany"),
    ] {
        for file in files(&shared(&format!("conformance/json-api/tests/request/{folder}"))) {
            let bytes = std::fs::read(&file).unwrap();
            let sent: Value = serde_json::from_slice(&bytes).unwrap();
            let outcome =
                runner().submit::<Article, ()>(&bytes, &sending(method.clone(), target, JSON_API));
            if file.parent().unwrap().ends_with("valid") {
                let (article, data) = (outcome.unwrap().into_inner(), &sent["data"]);
                assert_eq!(
                    (article.id.as_deref(), article.title.as_deref()),
                    (data["id"].as_str(), data["attributes"]["title"].as_str())
                );
                assert_eq!(article.to_one, data["relationships"].get("toOne").map(|_| 140));
                assert_eq!(
                    article.to_many.map(|ids| ids.len()),
                    (data.is_array() || article.to_one.is_some()).then_some(2)
                );
                read += 1;
            } else {
                let problem = outcome.unwrap_err();
                // The suite writes the whole document's pointer as "/", where RFC 6901 has "".
                let expected = sent["meta"]["errors-present-in-document"][0]["source"]["pointer"]
                    .as_str()
                    .unwrap()
                    .trim_end_matches('/');
                assert_eq!(
                    (problem.status(), problem.violations().next().unwrap().pointer()),
                    (400, Some(expected)),
                    "{file:?}"
                );
                refused += 1;
            }
        }
    }
    assert_eq!((read, refused), (8, 8));
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn every_json_file_of_yaks_is_read_without_loss() {
    let all = files(&shared("conformance/yaks"));
    assert_eq!(all.len(), 11);
    for file in all {
        let name = file.file_name().unwrap().to_str().unwrap();
        let format = name
            .split('.')
            .nth(1)
            .unwrap()
            .replace('_', "-")
            .replace("collection-json", "collection")
            .replace("collection", "collection-json");
        let reading = runner().read(&format, &std::fs::read(&file).unwrap()).unwrap();
        assert_eq!(reading.warnings, [], "{name}");
        let hal = runner().write(&reading.document, "hal", &Request::new("")).unwrap();
        let known = [
            ("confucius", "Kongzi"),
            ("john", "boingboing"),
            ("list", "不問馬"),
            ("plant", "Passiflora"),
            ("you", "Squid!"),
        ];
        assert!(
            hal.text().contains(known.iter().find(|(start, _)| name.starts_with(start)).unwrap().1),
            "{name}"
        );
        assert_eq!(
            matches!(reading.document, Document::Resource(_)),
            name.starts_with("confucius") || name.starts_with("john"),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn each_json_api_must_has_a_test_or_is_the_applications_job() {
    let text = shared_text("conformance/json-api/normative-statements-1.1.json");
    let statements: Value = serde_json::from_str(&text[text.find('{').unwrap()..]).unwrap();
    let (tests, page) = (
        concat!(
            include_str!("json_api.rs"),
            include_str!("linkage.rs"),
            include_str!("lists/store.rs")
        ),
        include_str!("../../docs/formats/json-api.md"),
    );
    let musts = items(&statements["included"])
        .iter()
        .filter(|statement| statement["attributes"]["level"] == "MUST");
    let ids: Vec<String> =
        musts.map(|statement| format!("`{}`", statement["id"].as_str().unwrap())).collect();
    assert!(ids.len() > 100);
    assert_eq!(
        ids.iter().filter(|id| !tests.contains(*id) && !page.contains(*id)).collect::<Vec<_>>(),
        Vec::<&String>::new()
    );
}
