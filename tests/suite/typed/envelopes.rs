//! The schemas of the formats that do not write values as plain JSON.

use relmap_axum::Hypermedia;
use relmap_openapi::OpenApi;
use relmap_openapi::axum::{ApiRouter, get};

use super::*;
use crate::openapi::{Judge, document};

const TYPES: [&str; 4] =
    [JSON_LD, TRANSIT, "application/vnd.uber+json", "application/vnd.unified+json"];

#[test]
fn a_record_fits_and_a_wrong_value_at_any_depth_does_not() {
    let api: ApiRouter = ApiRouter::new().route("/record", get(async || Hypermedia(record())));
    for runner in [runner(), camel()] {
        let options = OpenApi::new("Records", "1").without_fields();
        let judge = Judge::new(document(&options, &runner, api.routes()));
        for media_type in TYPES {
            let text = written(&runner, &record(), media_type).to_string();
            let verdict = |text: &str| {
                judge.response(
                    ("get", "/record"),
                    200,
                    media_type,
                    &serde_json::from_str(text).unwrap(),
                )
            };
            verdict(&text).unwrap();
            for (right, wrong) in [
                ("00000000-0000-0000-0000-000000000000", "nil"),
                ("12345678901234567890.10", "much"),
                ("\"Voucher\"", "\"Cheque\""),
                ("9007199254740991", "\"9\""),
                ("\"2030-12-31\"", "20301231"),
                ("opens\"", "closes\""),
            ] {
                let spoiled = text.replace(right, wrong);
                assert_ne!(spoiled, text, "{media_type} has no {right}");
                assert!(verdict(&spoiled).is_err(), "{media_type} allows {wrong}");
            }
        }
    }
}
