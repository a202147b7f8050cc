//! The readers' own JSON scanner, against serde_json.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use relmap::Limits;
use relmap::format::ReadContext;

use crate::*;

fn scan(text: &str) -> Result<Value, String> {
    let read = ReadContext::new(&Limits::new()).json(text, |root| Ok(root.to_value()));
    read.map(|value| serde_json::from_str(&value.to_text()).unwrap())
        .map_err(|error| error.to_string())
}

#[test]
fn it_accepts_and_refuses_what_serde_json_does() {
    let pieces = [
        "{",
        "}",
        "[",
        "]",
        ",",
        ":",
        " ",
        "\n",
        "\u{c}",
        "\"",
        "\"a\"",
        "\"a\":",
        "\\",
        "\\\"",
        "\\u00e9",
        "\\ud83d",
        "\\ude00",
        "é",
        "abcdefghi",
        "0",
        "1",
        "-",
        ".",
        "e",
        "E+",
        "999",
        "18446744073709551616",
        "true",
        "nul",
        "l",
    ];
    let config = Config {
        cases: 8_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let soup = prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..5);
    let frames = prop::sample::select(vec![
        ("{\"k\":", "}"),
        ("{\"k\":\"", "\"}"),
        ("{\"k\":[1", "]}"),
        ("{", "}"),
        ("{}", ""),
    ]);
    proptest!(config, |(soup in soup, (before, after) in frames)| {
        let text = format!("{before}{}{after}", soup.concat());
        let expected = serde_json::from_str::<Value>(&text).map_err(|error| format!("invalid JSON: {error}"));
        prop_assert_eq!(scan(&text), expected, "{}", text);
    });
}

#[test]
fn of_two_members_with_one_name_the_last_counts_and_the_first_is_named() {
    for others in [0, 63, 64, 500] {
        let between: String = (0..others).map(|index| format!("\"k{index}\":0,")).collect();
        let text =
            format!("{{\"a\":1,{between}\"a\":2,\"_links\":{{\"self\":{{\"href\":\"/\"}}}}}}");
        let reading = runner().read("hal", text.as_bytes()).unwrap();
        assert!(reading.warnings.iter().map(|warning| warning.pointer()).eq(["/a"]));
        let owner = resource(reading.document);
        assert_eq!((owner.attribute("a"), owner.attributes().len()), (Some(&2.into()), others + 1));
    }
}
