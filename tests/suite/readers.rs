//! Documents back into the model.

use relmap::*;
use serde_json::json;

use crate::support::fixtures::*;
use crate::support::*;

fn read(format: &str, document: serde_json::Value) -> (Document<'static>, Vec<String>) {
    let reading = runner().read(format, document.to_string().as_bytes()).unwrap();
    (
        reading.document,
        reading.warnings.iter().map(|warning| warning.pointer().to_owned()).collect(),
    )
}

fn size(resource: &Resource<'_>) -> usize {
    1 + resource.relations().flat_map(Relation::embedded).map(size).sum::<usize>()
}

#[test]
fn every_fixture_reads_back_as_its_kind_without_warnings() {
    let runner = absolute().format(extended()).build().unwrap();
    for (name, request, document) in all(&runner) {
        for format in JSON_FORMATS {
            let written = runner.write(&document, format, &request).unwrap();
            let reading = runner.read(written.content_type(), written.body()).unwrap();
            assert_eq!(
                std::mem::discriminant(&reading.document),
                std::mem::discriminant(&document),
                "{name} in {format}"
            );
            assert_eq!(reading.warnings, [], "{name} in {format}");
        }
    }
}

#[test]
fn a_resource_deserializes_into_the_users_type() {
    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Author {
        id: u64,
        name: String,
    }
    #[derive(Debug, PartialEq, serde::Deserialize)]
    struct Article {
        id: u64,
        author: Author,
    }
    let runner = absolute().format(extended()).build().unwrap();
    for format in JSON_FORMATS {
        let written =
            runner.write(&post_by(1, person(7)), format, &Request::new("/posts/1")).unwrap();
        let article = resource(runner.read(format, written.body()).unwrap().document);
        assert_eq!(
            article.deserialize::<Article>().unwrap(),
            Article { id: 1, author: Author { id: 7, name: "Person 7".into() } },
            "{format}"
        );
        assert_eq!(
            article.deserialize::<std::collections::BTreeMap<String, u64>>().unwrap_err().pointer(),
            Some("/title")
        );
    }
}

#[test]
fn errors_read_as_problems() {
    let sent = full_problem();
    for format in ["problem", "json-api", "mason", "siren", "json-ld", "uber", "transit", "unified"]
    {
        let Document::Problem(problem) = read(format, json(&sent, format, "/")).0 else {
            panic!("{format}")
        };
        let parts = |problem: &Problem| {
            format!(
                "{:?}",
                (
                    problem.status(),
                    problem.id(),
                    problem.code(),
                    problem.title(),
                    problem.detail(),
                    problem.type_uri(),
                    problem.time(),
                    problem.developer_message()
                )
            )
        };
        assert_eq!(parts(&problem), parts(&sent), "{format}");
        assert!(
            problem.links().eq(sent.links()) && problem.attributes().eq(sent.attributes()),
            "{format}"
        );
    }
    let invalid = Problem::new(422)
        .with_violation(Violation::field("a/b", "No.").with_code("no"))
        .with_violation(Violation::parameter("q", "No."));
    for format in ["problem", "json-api", "siren", "json-ld", "uber", "transit", "unified"] {
        let Document::Problem(problem) = read(format, json(&invalid, format, "/")).0 else {
            panic!("{format}")
        };
        assert!(
            problem
                .violations()
                .map(|each| (each.source(), each.code()))
                .eq(invalid.violations().map(|each| (each.source(), each.code()))),
            "{format}"
        );
    }
}

#[test]
fn a_riding_problem_reads_back() {
    let runner = absolute().build().unwrap();
    let (_, request, document) =
        all(&runner).into_iter().find(|(name, ..)| *name == "riding_problem").unwrap();
    for format in JSON_FORMATS.into_iter().filter(|format| *format != "argo") {
        let report = resource(
            runner
                .read(format, runner.write(&document, format, &request).unwrap().body())
                .unwrap()
                .document,
        );
        assert_eq!(
            report.problem().map(|problem| (problem.title(), problem.detail())),
            Some(("Stale", Some("From the cache.".into()))),
            "{format}"
        );
    }
}

#[test]
fn readers_keep_what_they_can_and_point_at_the_rest() {
    for (format, document, pointers) in [
        (
            "hal",
            json!({"a": 1, "_links": {"x": null, "y": [{"href": "/y"}, {"title": "no href"}], "z/": 5}, "_embedded": {"e": null, "f": 1}}),
            &["/_embedded/f", "/_links/y/1", "/_links/z~1"][..],
        ),
        (
            "siren",
            json!({"properties": {"a": 1}, "links": [null, {"rel": "y", "href": "/y"}, {"href": "/z"}], "entities": [{}], "other": 1}),
            &["/entities/0", "/links/2"],
        ),
        (
            "mason",
            json!({"a": 1, "@controls": {"x": null, "y": {"href": "/y"}, "z": {}}, "@other": 1}),
            &["/@controls/z"],
        ),
        (
            "argo",
            json!({"data": {"a": 1}, "links": [{"rel": "y", "href": "/y"}, {"rel": "z", "href": 5}], "actions": []}),
            &["/links/1/href"],
        ),
        (
            "uber",
            json!({"uber": {"data": [{"name": "a", "value": 1}, {"rel": "y", "url": "/y"}, {"rel": ["z"], "url": 5}, 7]}}),
            &["/uber/data/2/url", "/uber/data/3"],
        ),
        (
            "unified",
            json!({"_data": {"a": 1}, "_links": {"x": null, "y": {"href": "/y"}, "z": {}}, "_forms": {"f": 1}, "other": 1}),
            &["/_forms/f", "/_links/z"],
        ),
        (
            "json-api",
            json!({"data": {"type": "t", "id": 1, "attributes": {"a": 1}, "links": {"x": null, "y": {"href": "/y"}}}, "included": [{"type": "t", "id": "2"}, {"id": "3"}]}),
            &["/included/1"],
        ),
        (
            "collection-json",
            json!({"collection": {"href": "/1", "items": [{"href": "/1", "data": [{"name": "a", "value": 1}, {"value": 2}], "links": {"rel": "y", "href": "/y"}}], "x": 1}}),
            &["/collection/items/0/data/1"],
        ),
    ] {
        let (document, warnings) = read(format, document);
        let kept = resource(document);
        assert_eq!(
            (kept.attribute("a"), kept.link("y").map(|link| link.href().as_str())),
            (Some(&1.into()), Some("/y")),
            "{format}"
        );
        assert_eq!(warnings, pointers, "{format}");
    }
}

#[test]
fn what_is_no_such_document_is_an_error() {
    for (format, body, expected) in [
        ("hal", "[]", "expected a JSON object"),
        ("siren", "{", "line 1 column 1"),
        ("json-api", "{}", "`data`, `errors` or `meta`"),
        ("collection-json", "{}", "`collection`"),
        ("argo", "{}", "`data`"),
        ("uber", "{}", "`uber`"),
        ("unified", r#"{"id": 1}"#, "`_data`"),
        ("html", "", "expected an HTML element"),
        ("yaml", "", "no format is called `yaml`"),
        (
            "hal",
            &format!("{}{{}}{}", r#"{"id":1,"_embedded":{"a":"#.repeat(40), "}}".repeat(40)),
            "the `depth` limit",
        ),
    ] {
        let message = runner().read(format, body.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_graph_in_which_all_know_all_ends() {
    let everyone: Vec<_> = (0..60).map(|id| json!({"type": "p", "id": id.to_string()})).collect();
    let objects: Vec<_> = (0..60).map(|id| json!({"type": "p", "id": id.to_string(), "attributes": {"n": id}, "relationships": {"friends": {"data": everyone}}})).collect();
    let (document, warnings) =
        read("json-api", json!({"data": objects[0], "included": objects[1..]}));
    let first = resource(document);
    assert!((60..2000).contains(&size(&first)) && !warnings.is_empty(), "{}", size(&first));
    let written = json(&Document::Resource(first), "json-api", "");
    assert_eq!(items(&written["included"]).len(), 59);
}

#[test]
fn output_stays_in_proportion_to_a_hostile_document() {
    let (long, many) = ("k".repeat(4000), vec![json!({}); 2000]);
    let own_keys: Vec<_> = (0..2000).map(|index| json!({format!("k{index}"): 1})).collect();
    for document in [
        json!({"id": 1, "_embedded": {&long: many}}),
        json!({"id": 1, "a": {&long: vec![0; 2000]}}),
        json!({"_embedded": {"a": own_keys}}),
    ] {
        let size = document.to_string().len();
        let document = read("hal", document).0;
        FORMATS
            .iter()
            .for_each(|format| assert!(text(&document, format, "").len() < 100 * size, "{format}"));
    }
}

#[test]
fn text_and_numbers_pass_through_unchanged() {
    let original =
        r#"{"a b":0.9611757480989835,"a_x0020_b":"\r\u0085"}"#.replace("\\u0085", "\u{85}");
    let document = runner().read("hal", original.as_bytes()).unwrap().document;
    assert_eq!(text(&document, "hal", ""), original);
    let xml = text(&document, "hal-xml", "");
    let parsed = checks::xml(&xml).unwrap();
    let elements: Vec<_> = parsed
        .root_element()
        .children()
        .map(|node| (node.tag_name().name(), node.text().unwrap()))
        .collect();
    assert_eq!(elements, [("a_x0020_b", "0.9611757480989835"), ("a_x005F_x0020_b", "\r\u{85}")]);
}

#[test]
fn inline_collections_that_embed_each_other_end() {
    let item = |own: &str, other: &str| json!({"href": own, "links": [{"rel": "next", "href": other, "inline": true}]});
    let inline = json!({"/a": {"collection": {"items": [item("/a", "/b")]}}, "/b": {"collection": {"items": [item("/b", "/a")]}}});
    assert_eq!(
        size(&resource(
            read(
                "collection-json",
                json!({"collection": {"href": "/a", "items": [item("/a", "/b")], "inline": inline}})
            )
            .0
        )),
        3
    );
}
