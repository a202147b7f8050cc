//! Request bodies.

use std::collections::BTreeMap;

use relmap::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::support::fixtures::*;
use crate::support::http::{MULTIPART, URLENCODED, multipart};
use crate::support::*;

const JSON: &str = "application/json";

fn submit<T: DeserializeOwned + ToForm + 'static>(
    method: Method,
    content_type: &str,
    body: impl AsRef<[u8]>,
) -> Result<T, Problem> {
    runner()
        .submit::<T, T>(body.as_ref(), &sending(method, "/things", content_type))
        .map(Submission::into_inner)
}

fn post<T: DeserializeOwned + ToForm + 'static>(
    content_type: &str,
    body: impl AsRef<[u8]>,
) -> Result<T, Problem> {
    submit(Method::POST, content_type, body)
}

/// Each violation as "pointer code".
fn faults<T: std::fmt::Debug>(outcome: Result<T, Problem>) -> Vec<String> {
    let problem = outcome.unwrap_err();
    assert_eq!(problem.status(), 422, "{problem}");
    problem
        .violations()
        .map(|violation| {
            format!("{} {}", violation.pointer().unwrap_or("-"), violation.code().unwrap_or("-"))
        })
        .collect()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_encoding_gives_the_same_value() {
    let expected = AccountInput {
        login: "ada".into(),
        password: None,
        age: Some(42),
        plan: Plan::Pro,
        topics: vec!["a".into(), "b".into()],
        active: true,
        bio: Some("é +\nb".into()),
    };
    let members = r#""login":"ada","age":42,"plan":"pro","topics":["a","b"],"active":true,"bio":"é +\nb","admin":true"#;
    let (object, form) = (
        format!("{{{members}}}"),
        "login=ada&password=&age=42&plan=pro&topics=a&topics=b&active=on&bio=",
    );
    let pairs = [
        ("login", "ada"),
        ("password", ""),
        ("age", "42"),
        ("plan", "pro"),
        ("topics", "a"),
        ("topics", "b"),
        ("active", "true"),
        ("bio", "é +\r\nb"),
    ];
    let template = serde_json::json!({"template": {"data": pairs.map(|(name, value)| serde_json::json!({"name": name, "value": value.replace('\r', "")}))}});
    let names = pairs.map(|(name, _)| format!("name=\"{name}\""));
    let parts: Vec<(&str, &[u8])> = names
        .iter()
        .zip(pairs)
        .map(|(name, (_, value))| (name.as_str(), value.as_bytes()))
        .collect();
    let bodies: Vec<(&str, Vec<u8>)> = vec![
        (JSON, object.clone().into()),
        ("Application/JSON ; Charset=\"UTF-8\"", format!("\u{FEFF}{object}\r\n").into()),
        ("application/json; charset=ISO-8859-1", object.chars().map(|character| character as u8).collect()),
        (JSON, utf16(&format!("\u{FEFF}{object}"), u16::to_le_bytes)),
        ("application/json; charset=utf-16", utf16(&object, u16::to_be_bytes)),
        (JSON, r#"{"login":"ada","age":"42","plan":"pro","topics":["a","b"],"active":"true","bio":"é +\nb"}"#.into()),
        ("application/hal+json", format!(r#"{{"_links":{{"self":{{"href":"/"}}}},{members}}}"#).into()),
        ("application/vnd.mason+json", format!(r#"{{"@controls":{{}},{members}}}"#).into()),
        ("application/ld+json", format!(r#"{{"@context":"/c","@id":"/",{members}}}"#).into()),
        ("application/transit+json", object.clone().into()),
        (JSON_API, format!(r#"{{"data":{{"type":"accounts","attributes":{object}}}}}"#).into()),
        ("application/vnd.collection+json", template.to_string().into()),
        (URLENCODED, format!("{form}%C3%A9+%2B%0D%0Ab&_csrf=x").into()),
        ("APPLICATION/X-WWW-FORM-URLENCODED; charset=latin1", format!("{form}%e9%20%2b%0Ab\r\n").into()),
        (URLENCODED, utf16(&format!("\u{FEFF}{form}é+%2B%0Ab"), u16::to_le_bytes)),
        (MULTIPART, multipart(&parts)),
        ("Multipart/Form-Data; BOUNDARY=\"B\"", multipart(&[("name=\"_json\"; filename=\"blob\"", object.as_bytes())])),
    ];
    for (content_type, body) in bodies {
        assert_eq!(
            post::<AccountInput>(content_type, &body).as_ref(),
            Ok(&expected),
            "{content_type}: {}",
            String::from_utf8_lossy(&body)
        );
    }
}

#[test]
fn a_browser_sends_nothing_for_unticked_boxes() {
    let input = post::<AccountInput>(URLENCODED, "login=ada&plan=free&age=").unwrap();
    assert_eq!((input.active, &input.topics, input.age), (false, &vec![], None));
    assert_eq!(post(JSON, r#"{"login":"ada","plan":"free"}"#), Ok(input));
}

#[test]
fn what_cannot_be_read_names_the_cause_and_place() {
    let deep = format!(r#"{{"a":{}{}}}"#, "[".repeat(200), "]".repeat(200));
    let bodies: [(&str, &[u8], u16, &str); 15] = [
        (URLENCODED, br#"{"login":"ada"}"#, 400, "looks like JSON"),
        (
            MULTIPART,
            &multipart(&[("name=\"bio\"\r\nContent-Transfer-Encoding: base64", b"eA==")]),
            400,
            "`base64`",
        ),
        ("text/csv", b"a", 415, "`text/csv` cannot be read. Send application/json"),
        ("application/vnd.siren+json", b"{}", 415, "cannot be read"),
        ("application/json; charset=klingon", b"{}", 415, "`klingon`"),
        (JSON, b"{\n  \"login\": }", 400, "line 2 column 12"),
        (JSON, b"", 400, "invalid JSON"),
        (JSON, b"[]", 400, "expected a JSON object"),
        (JSON, b"{\"login\":\"\xE9\"}", 400, "byte 11 is not valid UTF-8"),
        (JSON, deep.as_bytes(), 400, "the `nesting` limit"),
        (URLENCODED, b"login=%E9", 400, "`login` is not valid UTF-8"),
        ("multipart/form-data", b"x", 400, "`boundary`"),
        (MULTIPART, b"--B\r\nContent-Disposition: form-data; name=\"a\"\r\n\r\ncut", 400, "part 1"),
        (MULTIPART, &multipart(&[("name=\"bio\"", b"\xFF")]), 400, "in the part `bio`, byte 1"),
        (
            "application/vnd.collection+json",
            br#"{"template":{"data":[{"value":1}]}}"#,
            400,
            "/template/data/0",
        ),
    ];
    for (content_type, body, status, expected) in bodies {
        let problem = post::<AccountInput>(content_type, body).unwrap_err();
        assert!(problem.status() == status && problem.to_string().contains(expected), "{problem}");
    }
    let compressed = sending(Method::POST, "/", JSON).with_header("content-encoding", "gzip");
    assert_eq!(runner().submit::<AccountInput, ()>(b"x", &compressed).unwrap_err().status(), 415);
}

#[test]
fn size_limits() {
    let runner = Runner::builder()
        .limits(Limits::new().with_body_bytes(20).with_upload_bytes(300))
        .build()
        .unwrap();
    let send = |content_type, body: Vec<u8>| {
        runner
            .submit::<PhotoInput, PhotoInput>(&body, &sending(Method::POST, "/", content_type))
            .map(drop)
            .map_err(|problem| problem.to_string())
    };
    let file = |length| multipart(&[("name=\"photo\"; filename=\"a.jpg\"", &vec![0; length])]);
    assert_eq!(send(MULTIPART, file(100)), Ok(()));
    assert!(send(MULTIPART, file(300)).unwrap_err().contains(
        "413 Content Too Large: The body has more than 300 bytes (the `upload_bytes` limit)"
    ));
    assert!(
        send(MULTIPART, multipart(&[("name=\"caption\"", &[b'a'; 21])]))
            .unwrap_err()
            .contains("`body_bytes`")
    );
    assert!(send(JSON, vec![b' '; 21]).unwrap_err().contains("`body_bytes`"));
}

#[test]
fn all_violations_come_at_once_and_point_into_the_body() {
    let members = r#"{"login":"A","age":17,"topics":["a","z"],"active":"maybe","bio":5}"#;
    let expected = [
        "/login min_length",
        "/login pattern",
        "/age min",
        "/plan required",
        "/topics/1 choice",
        "/active type",
        "/bio type",
    ];
    assert_eq!(faults(post::<AccountInput>(JSON, members)), expected);
    let document = format!(r#"{{"data":{{"type":"a","attributes":{members}}}}}"#);
    assert_eq!(
        faults(post::<AccountInput>(JSON_API, document)),
        expected.map(|fault| format!("/data/attributes{fault}"))
    );
    let template = r#"{"template":{"data":[{"name":"active","value":true},{"name":"login","value":"abcdefghi"}]}}"#;
    assert_eq!(
        faults(post::<AccountInput>("application/vnd.collection+json", template)),
        ["/template/data/1/value max_length", "/template/data required"]
    );
}

#[test]
fn each_constraint_holds_at_its_edge() {
    #[derive(Debug, Deserialize, Form)]
    #[expect(dead_code)]
    struct Edges {
        #[form(pattern = r"a|b\d")]
        #[serde(alias = "old")]
        pattern: Option<String>,
        #[form(min_length = 2, max_length = 2)]
        length: Option<String>,
        #[form(min = 0.1, max = 9.9, step = 0.01)]
        price: Option<f64>,
        #[form(max = 9_007_199_254_740_992_u64)]
        big: Option<u64>,
        #[form(min = "2030-01-02")]
        day: Option<chrono::NaiveDate>,
        #[form(kind = "email")]
        email: Option<String>,
        site: Option<url::Url>,
        #[form(kind = "color")]
        color: Option<String>,
        #[form(kind = "date")]
        date: Option<String>,
        #[form(kind = "week")]
        week: Option<String>,
        #[form(kind = "month", min = "2030-02", step = 2)]
        month: Option<String>,
        #[form(max = "17:00", step = 900)]
        time: Option<chrono::NaiveTime>,
        moment: Option<chrono::NaiveDateTime>,
        #[form(choices = [0.5, 1.0])]
        ratio: Option<f64>,
        single: Option<f32>,
    }
    for (name, good, bad) in [
        ("pattern", "b1", &["ab1", "a\nx", "b١"][..]),
        ("old", "a", &["aa"]),
        ("length", "é🎵", &["é", "abc"]),
        ("price", "0.29", &["0.09", "9.91", "0.295", "NaN", "inf", "1,5"]),
        ("big", "9007199254740992", &["9007199254740993", "-1", "1.5"]),
        ("day", "2030-01-02", &["2030-01-01", "2030-02-30", "02/01/2030"]),
        ("email", "a.b@x.test", &["a", "a@", "a b@x.test"]),
        ("site", "http://x.test", &["x.test"]),
        ("color", "#1a2B3c", &["1a2b3c", "#1a2b3", "#1a2b3c4"]),
        ("date", "2024-02-29", &["2023-02-29", "0000-01-01", "2024-2-1"]),
        ("week", "2020-W53", &["2023-W53"]),
        ("month", "2030-04", &["2030-03", "2029-12", "2030-14"]),
        ("time", "17:00:00", &["17:15", "09:07", "24:00"]),
        ("moment", "2030-01-01T10:00", &["2030-01-01"]),
        ("ratio", "1", &["0.75"]),
        ("single", "1e38", &["1e39"]),
    ] {
        let send = |value: &str| {
            post::<Edges>(
                URLENCODED,
                form_urlencoded::Serializer::new(String::new()).append_pair(name, value).finish(),
            )
        };
        send(good).unwrap();
        bad.iter().for_each(|value| {
            assert!(faults(send(value))[0].starts_with(&format!("/{name} ")), "{value}")
        });
    }
}

#[test]
fn the_application_adds_checks_and_refusals() {
    #[derive(Debug, Deserialize, Form)]
    #[form(check = |span, _| (span.from > span.to).then(|| Violation::field("to", "Too early.").with_code("order")))]
    struct Span {
        #[form(max = 5)]
        from: u8,
        to: u8,
    }
    assert_eq!(faults(post::<Span>(JSON, r#"{"from":9,"to":1}"#)), ["/from max", "/to order"]);
    let accepted = runner()
        .submit::<Span, Span>(
            br#"{"data":{"type":"s","attributes":{"from":1,"to":2}}}"#,
            &sending(Method::POST, "/", JSON_API),
        )
        .unwrap();
    let refusal = accepted.reject([Violation::field("to", "Taken.")]);
    assert_eq!(refusal.form().unwrap().field("to").unwrap().value(), Some(&2.into()));
    assert_eq!(faults(Err::<(), _>(refusal)), ["/data/attributes/to -"]);
}

#[test]
fn a_patch_tells_absent_null_and_set() {
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct Changes {
        a: Patch<u8>,
        b: Patch<String>,
        c: Patch<bool>,
        #[form(required)]
        name: Option<String>,
    }
    #[derive(Debug, Deserialize, Form)]
    #[expect(dead_code)]
    struct Terms {
        #[form(required)]
        accepted: bool,
    }
    assert_eq!(faults(submit::<Terms>(Method::PATCH, URLENCODED, "x=1")), ["/accepted required"]);
    let expected = Changes { a: Patch::Absent, b: Patch::Null, c: Patch::Set(true), name: None };
    assert_eq!(submit(Method::PATCH, JSON, r#"{"b":null,"c":true}"#).as_ref(), Ok(&expected));
    assert_eq!(submit(Method::PATCH, URLENCODED, "b=&c=false&c=true").as_ref(), Ok(&expected));
    assert_eq!(
        faults(submit::<Changes>(Method::PATCH, JSON, r#"{"name":null}"#)),
        ["/name required"]
    );
    assert_eq!(faults(submit::<Changes>(Method::PUT, JSON, "{}")), ["/name required"]);
}

#[test]
fn uploads() {
    let send = |photo: &str, bytes: &[u8]| {
        post::<PhotoInput>(
            MULTIPART,
            multipart(&[(&format!("name=\"photo\"; {photo}"), bytes), ("name=\"caption\"", b"Hi")]),
        )
    };
    let input =
        send("filename=\"../a/é.png\"\r\nContent-Type: Image/PNG", b"\x00\xFF\r\n--").unwrap();
    assert_eq!(
        (input.photo.file_name(), input.photo.media_type(), input.photo.bytes()),
        ("é.png", "image/png", &b"\x00\xFF\r\n--"[..])
    );
    assert_eq!(input.caption.as_deref(), Some("Hi"));
    assert_eq!(
        send("filename=\"..\"\r\nContent-Type: image/png", b"x").unwrap().photo.file_name(),
        ""
    );
    assert_eq!(
        faults(send("filename=\"\"\r\nContent-Type: application/octet-stream", b"")),
        ["/photo required"]
    );
    assert_eq!(faults(send("filename=\"a.exe\"", b"x")), ["/photo accept"]);
    assert_eq!(
        faults(post::<PhotoInput>(
            JSON,
            r#"{"photo":{"file_name":"a","media_type":"image/png","bytes":[1]}}"#
        )),
        ["/photo/file_name type"]
    );

    #[derive(Deserialize, Form)]
    struct Several {
        files: Vec<Upload>,
        extra: Option<Upload>,
    }
    let several = post::<Several>(
        MULTIPART,
        multipart(&[
            ("name=\"files\"; filename=\"a\"", b"1"),
            ("name=\"files\"; filename=\"b\"", b""),
            ("name=\"extra\"; filename=\"\"", b""),
        ]),
    )
    .unwrap();
    assert_eq!((several.files.len(), several.extra), (2, None));
}

#[test]
fn a_relation_takes_an_id_a_url_or_a_hal_link() {
    #[derive(Debug, Deserialize, Form)]
    struct Input {
        #[form(relation = Person)]
        author_id: u64,
    }
    for (content_type, body) in [
        (JSON, r#"{"author":7}"#),
        (JSON, r#"{"_links":{"author":"/people/7"}}"#),
        (
            JSON,
            r#"{"_links":{"author":{"href":"/posts/1/author"}},"_embedded":{"author":{"_links":{"self":{"href":"/people/7"}}}}}"#,
        ),
        (JSON, r#"{"author":"http://x.test/api/people/7"}"#),
        ("application/hal+json", r#"{"_links":{"ex:author":{"href":"/people/7"}}}"#),
        (
            JSON_API,
            r#"{"data":{"type":"posts","relationships":{"author":{"data":{"type":"people","id":"7"}}}}}"#,
        ),
    ] {
        assert_eq!(post::<Input>(content_type, body).unwrap().author_id, 7);
    }
    assert_eq!(faults(post::<Input>(JSON, r#"{"author":"/posts/7"}"#)), ["/author type"]);
    assert_eq!(
        faults(post::<Input>(JSON_API, r#"{"data":{"type":"posts"}}"#)),
        ["/data/relationships/author required"]
    );
    assert_eq!(
        faults(post::<Input>(JSON, r#"{"_links":{"author":{"title":"no href"}}}"#)),
        ["/_links/author type"]
    );

    #[derive(ToResource)]
    #[relmap(form(input = Input, method = "PATCH"))]
    struct Draft {
        #[relmap(has_one, key_of = Person)]
        author_id: u64,
    }
    assert_eq!(
        json(&Draft { author_id: 7 }, "halo", "/")["_controls"]["input"]["fields"][0]["value"],
        7
    );
}

#[test]
fn serde_attributes_and_inputs_without_a_form() {
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct Size {
        #[form(max = 9)]
        cm: u8,
        folded: bool,
    }
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct Parcel {
        #[serde(flatten)]
        size: Size,
        #[serde(default)]
        count: u8,
    }
    assert_eq!(
        post(URLENCODED, "cm=3&folded=on&count="),
        Ok(Parcel { size: Size { cm: 3, folded: true }, count: 0 })
    );
    assert_eq!(
        post(URLENCODED, "cm=3"),
        Ok(Parcel { size: Size { cm: 3, folded: false }, count: 0 })
    );
    assert_eq!(faults(post::<Parcel>(URLENCODED, "cm=10&folded=on")), ["/cm max"]);

    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    #[expect(dead_code)]
    struct Strict {
        sizes: BTreeMap<String, Size>,
        name: String,
    }
    let outcome = runner().submit::<Strict, ()>(
        br#"{"sizes":{"a/b":{"cm":"x"}},"other":1,"_csrf":1}"#,
        &sending(Method::POST, "/", JSON),
    );
    assert_eq!(faults(outcome), ["/sizes/a~1b/cm type", "/other unknown_field"]);
    let outcome =
        runner().submit::<Strict, ()>(br#"{"sizes":{}}"#, &sending(Method::POST, "/", JSON));
    assert_eq!(faults(outcome), ["/name required"]);
}

#[test]
fn a_get_is_read_from_its_query() {
    #[derive(Debug, Deserialize, Form)]
    #[form(method = "GET")]
    #[serde(deny_unknown_fields)]
    struct Search {
        #[form(max = 5)]
        min_stars: Option<u8>,
    }
    let runner = || Runner::builder().policy(Policy::new().with_case(Case::Camel)).build().unwrap();
    assert_eq!(
        runner()
            .submit::<Search, Search>(b"", &Request::new("/?minStars=4&include="))
            .unwrap()
            .min_stars,
        Some(4)
    );
    let problem =
        runner().submit::<Search, Search>(b"", &Request::new("/?minStars=6")).unwrap_err();
    assert_eq!(
        (problem.status(), problem.violations().next().unwrap().source()),
        (400, &Source::Parameter("minStars".into()))
    );
    assert!(text(&problem, "html", "/").contains("Enter 5 or less."));
}

#[test]
fn a_type_called_relationships_is_no_relationship_url() {
    #[derive(Deserialize, Form)]
    struct Input {
        note: String,
    }
    let body = br#"{"data":{"type":"relationships","id":"5","attributes":{"note":"x"}}}"#;
    assert_eq!(
        runner()
            .submit::<Input, Input>(body, &sending(Method::PATCH, "/v1/relationships/5", JSON_API))
            .unwrap()
            .note,
        "x"
    );
}
