//! From one format to another.

use serde_json::json;

use crate::*;

fn convert(document: Document<'static>, format: &str) -> (Value, Vec<String>) {
    let adapted = runner().adapt(document, format).unwrap();
    (write(&adapted.document, format), adapted.warnings.iter().map(ToString::to_string).collect())
}

#[test]
fn a_reserved_name_is_renamed_with_a_warning() {
    let (written, warnings) = convert(case("json-api-type-attr"), "json-api");
    assert_eq!(written["data"]["attributes"], json!({"x_type": 3}));
    assert_eq!(
        warnings,
        ["json-api cannot write the attribute `type`, so it is renamed to `x_type`"]
    );

    let (written, warnings) = convert(case("json-api-meta-links"), "json-api");
    assert_eq!(written["meta"], json!({"x_links": {"me": {"href": "/u/1"}}}));
    assert!(warnings[0].contains("`links`"));

    let clashing = json!({"id": 1, "a": 1, "@b": 2, "x_b": 3, "_embedded": {"a": {"id": 2}}});
    let (written, _) = convert(read("hal", &clashing).document, "mason");
    assert_eq!(written, json!({"id": 1, "a": 1, "x_b_4": 2, "x_b": 3, "x_a": {"id": 2}}));
}

#[test]
fn what_another_format_leaves_out_is_named() {
    let document = read(
        "hal",
        &json!({"_links": {"a": {"href": "/a", "count": 1}, "b": {"href": "/b", "count": 2}}}),
    )
    .document;
    assert_eq!(convert(document.clone(), "hal-forms").1, [""; 0]);
    assert_eq!(convert(document, "siren").1, ["siren has no place for `/count` of a link"]);
    assert_eq!(convert(case("argo-nested-page"), "argo").1, [""; 0]);
    assert_eq!(
        convert(case("argo-nested-page"), "hal").1,
        ["hal does not say that `pics` is only a part of its list"]
    );
}

#[test]
fn every_case_can_be_converted_to_every_format() {
    for file in folder("cases").read_dir().unwrap() {
        let name = file.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        if name == "json-api-data-null" {
            continue;
        }
        for format in JSON_FORMATS
            .into_iter()
            .chain(["hal-xml", "html"])
            .filter(|format| *format != "problem")
        {
            let adapted = runner().adapt(case(&name), format).unwrap().document;
            let written = runner().write(&adapted, format, &Request::new(""));
            assert!(written.is_ok(), "{name} to {format}: {written:?}");
        }
    }
}
