//! Every fixture through every format.

use relmap::testing::snapshot;

use crate::support::{FORMATS, absolute, checks, extended, fixtures};

#[test]
fn every_format() {
    let runner = absolute().build().unwrap();
    for (name, request, document) in fixtures::all(&runner) {
        insta::assert_snapshot!(name, snapshot(&runner, &document, &request));
    }
}

#[test]
fn collection_json_with_every_extension() {
    let runner = absolute().format(extended()).only_formats(["collection-json"]).build().unwrap();
    let affected = fixtures::all(&runner).into_iter().filter(|(name, ..)| {
        ["single", "collection", "nested", "forms", "failed_form"].contains(name)
    });
    let text: String = affected
        .map(|(name, request, document)| {
            format!("# {name}\n{}", snapshot(&runner, &document, &request))
        })
        .collect();
    insta::assert_snapshot!("collection_json_extensions", text);
}

#[test]
fn problems_as_resources() {
    let runner = absolute()
        .problems_as_resources()
        .only_formats(["hal-forms", "hal-xml", "argo"])
        .build()
        .unwrap();
    let (_, request, document) =
        fixtures::all(&runner).into_iter().find(|(name, ..)| *name == "failed_form").unwrap();
    insta::assert_snapshot!("problems_as_resources", snapshot(&runner, &document, &request));
}

#[test]
fn every_fixture_keeps_its_formats_rules() {
    let (plain, with_extensions) =
        (absolute().build().unwrap(), absolute().format(extended()).build().unwrap());
    for (_, request, document) in fixtures::all(&plain) {
        for (runner, format) in FORMATS
            .map(|format| (&plain, format))
            .into_iter()
            .chain([(&with_extensions, "collection-json")])
        {
            let response = runner.write(&document, format, &request).unwrap();
            checks::rules(response.content_type(), &response.text(), false).unwrap();
        }
        checks::plain_collection_json(
            &plain.write(&document, "collection-json", &request).unwrap().json().unwrap(),
        )
        .unwrap();
    }
}
