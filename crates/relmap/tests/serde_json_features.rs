//! CI also runs this with serde_json's `preserve_order` and `arbitrary_precision` on, as an
//! application may have them.

#![cfg(all(feature = "hal", feature = "read"))]

use relmap::{Method, Request, Runner, ToResource};

#[derive(serde::Serialize, serde::Deserialize, ToResource)]
struct Sample {
    count: u64,
    data: serde_json::Value,
}

#[test]
fn json_values_are_written_and_read_as_serde_json_does() {
    let text = r#"{"count":7,"data":{"z":1.5,"a":[18446744073709551615,-1,0.1,123456789012345678901234567890123456789012]}}"#;
    let (runner, sample) =
        (Runner::builder().build().unwrap(), serde_json::from_str::<Sample>(text).unwrap());
    let expected = serde_json::to_string(&sample).unwrap();
    assert_eq!(runner.respond(&sample, &Request::new("/")).text(), expected);

    let document = runner.read("hal", expected.as_bytes()).unwrap().document;
    assert_eq!(runner.respond(&document, &Request::new("/")).text(), expected);

    let request =
        Request::new("/").with_method(Method::POST).with_header("content-type", "application/json");
    let submitted = runner.submit::<Sample, ()>(text.as_bytes(), &request).unwrap();
    assert_eq!(
        (submitted.count, submitted.data["z"].as_f64(), submitted.data["a"][0].as_u64()),
        (7, Some(1.5), Some(u64::MAX))
    );
}
