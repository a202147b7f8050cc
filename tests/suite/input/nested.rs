//! Reading and checking nested bodies.

use std::collections::{BTreeMap, HashMap};

use relmap::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::order::{Address, Line, NewOrder, Payment};
use super::{JSON, faults, post};
use crate::support::http::{MULTIPART, URLENCODED, multipart};
use crate::support::{runner, sending};

const BASE: &str = "shipping.street=s&payment.kind=invoice";

#[test]
fn every_violation_comes_at_once() {
    let body = r#"{"shipping":{"zip_code":"x"},"lines":[{"sku":"gone","quantity":5000},{"sku":7,"quantity":"many"}],
        "payment":{"kind":"card","number":"1","expires":"soon"}}"#;
    let expected = [
        "/shipping/street required",
        "/shipping/zip_code pattern",
        "/lines/0/quantity max",
        "/lines/0/sku sold_out",
        "/lines/1/quantity type",
        "/payment/number pattern",
        "/payment/expires type",
        "/lines/1/sku type",
    ];
    assert_eq!(faults(post::<NewOrder>(JSON, body)), expected);
    assert_eq!(
        faults(post::<NewOrder>(JSON, "{}")),
        ["/shipping required", "/lines min_items", "/payment required"]
    );
    assert_eq!(
        faults(post::<NewOrder>(URLENCODED, "x=1")),
        ["/shipping.street required", "/lines min_items", "/payment.kind required"]
    );
    let six: String =
        (0..6).map(|index| format!("&lines[{index}].sku=a&lines[{index}].quantity=1")).collect();
    assert_eq!(faults(post::<NewOrder>(URLENCODED, format!("{BASE}{six}"))), ["/lines max_items"]);
}

#[test]
fn indexes_give_the_order_and_blank_rows_are_absent() {
    let rows = "lines[10].sku=b&lines[10].quantity=2&lines[5].sku=&lines[5].quantity=&lines[2].sku=a&lines[2].quantity=1&lines[2].gift=on";
    let blank = "billing_address.street=&billing_address.zip_code=&payment.number=not+a+card";
    let order = post::<NewOrder>(URLENCODED, format!("{BASE}&{rows}&{blank}")).unwrap();
    assert_eq!(
        (order.lines, order.billing_address, order.payment),
        (super::order::order().lines, None, Payment::Invoice)
    );
    let half = format!("{BASE}&{rows}&lines[11].gift=on&billing_address.zip_code=1234");
    assert_eq!(
        faults(post::<NewOrder>(URLENCODED, half)),
        [
            "/lines[11].sku required",
            "/lines[11].quantity required",
            "/billing_address.street required"
        ]
    );
    let unindexed = post::<NewOrder>(URLENCODED, format!("{BASE}&lines[][sku]=a")).unwrap_err();
    assert!(
        unindexed.status() == 400 && unindexed.to_string().contains("needs that row's index"),
        "{unindexed}"
    );
}

#[test]
fn a_declared_name_with_brackets_matches_first() {
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct Input {
        #[serde(rename = "filter[name]")]
        name: String,
        filter: BTreeMap<String, String>,
        #[serde(rename = "a.b")]
        dotted: Option<Address>,
    }
    let input = post::<Input>(URLENCODED, "filter[name]=x&filter[other]=y&a.b.street=s").unwrap();
    assert_eq!((input.name, input.filter), ("x".into(), [("other".into(), "y".into())].into()));
    assert_eq!(input.dotted.unwrap().street, "s");
}

#[test]
fn the_policy_respells_only_the_first_step() {
    let runner = Runner::builder().policy(Policy::new().with_case(Case::Camel)).build().unwrap();
    let request =
        sending(Method::POST, "/orders", URLENCODED).accept("application/vnd.collection+json");
    let body = format!(
        "{BASE}&lines[0].sku=a&lines[0].quantity=1&billingAddress.street=b&billingAddress.zip_code=x"
    );
    let problem = runner.submit::<NewOrder, NewOrder>(body.as_bytes(), &request).unwrap_err();
    let details = runner.write(&problem, "problem", &request).unwrap().json().unwrap();
    assert_eq!(details["errors"][0]["field"], "billingAddress.zip_code");
    assert_eq!(details["errors"][0]["pointer"], "#/billingAddress.zip_code");
    let page = runner.write(&problem, "html", &request).unwrap().text().into_owned();
    assert!(
        page.contains(r#"name="billingAddress.zip_code" aria-invalid="true""#)
            && page.contains("<b>Billing address › Postcode</b>"),
        "{page}"
    );
}

#[test]
fn another_crates_wrapper_is_told_from_its_collection() {
    /// As sqlx has it.
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(transparent)]
    struct Json<T>(T);
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct Open {
        #[serde(flatten)]
        line: Line,
        #[serde(flatten)]
        more: HashMap<String, u8>,
    }
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct Input {
        one: Json<Line>,
        maybe: Json<Option<Line>>,
        list: Json<Vec<Line>>,
        map: Json<HashMap<String, Line>>,
        open: Json<Open>,
        lists: std::collections::LinkedList<Vec<Line>>,
    }
    let body = |quantity| {
        let line = serde_json::json!({"sku": "a", "quantity": quantity, "gift": false});
        let all = serde_json::json!({
            "one": line, "maybe": line, "list": [line], "map": {"k": line}, "open": line, "lists": [[line]],
        });
        all.to_string()
    };
    assert_eq!(post::<Input>(JSON, body(1)), Ok(serde_json::from_str(&body(1)).unwrap()));
    let places = ["one", "maybe", "list/0", "map/k", "open", "lists/0/0"];
    assert_eq!(
        faults(post::<Input>(JSON, body(0))),
        places.map(|it| format!("/{it}/quantity min"))
    );
}

#[test]
fn constraints_are_found_behind_aliases_wrappers_and_generics() {
    type Lines = Option<Vec<Box<Line>>>;
    #[derive(Debug, Deserialize, Form)]
    struct Sku(#[form(pattern = "[a-z]+")] String);
    #[derive(Debug, Deserialize, Form)]
    #[serde(bound = "")]
    struct Batch<T: ToForm + DeserializeOwned> {
        items: Vec<T>,
    }
    #[derive(Debug, Deserialize)]
    struct ByHand {
        n: u8,
    }
    impl ToForm for ByHand {
        fn to_form(_: &Context<'_>) -> Form {
            Form::new("f").with_field(Field::new("n", InputKind::Number).with_max(1))
        }
    }
    #[derive(Debug, Deserialize, Form)]
    struct Input {
        aliased: Lines,
        keyed: HashMap<u8, Line>,
        linked: std::collections::LinkedList<Line>,
        pair: Option<(u8, Line)>,
        skus: Vec<Sku>,
        lines: Batch<Line>,
        addresses: Batch<Address>,
        by_hand: Option<ByHand>,
    }
    let bad = r#"{"sku":"a","quantity":0}"#;
    let body = format!(
        r#"{{"aliased":[{bad}],"keyed":{{"3":{bad}}},"linked":[{bad}],"pair":[1,{bad}],"skus":["a","B"],
        "lines":{{"items":[{bad}]}},"addresses":{{"items":[{{}}]}},"by_hand":{{"n":2}}}}"#
    );
    let expected = [
        "/aliased/0/quantity min",
        "/keyed/3/quantity min",
        "/linked/0/quantity min",
        "/pair/1/quantity min",
        "/skus/1 pattern",
        "/lines/items/0/quantity min",
        "/addresses/items/0/street required",
        "/by_hand/n max",
    ];
    assert_eq!(faults(post::<Input>(JSON, body)), expected);
    let empty = post::<Input>(URLENCODED, "skus=a&by_hand.n=1").unwrap();
    assert!(
        empty.aliased.is_none()
            && empty.keyed.is_empty()
            && empty.linked.is_empty()
            && empty.pair.is_none()
    );
    assert!(empty.lines.items.is_empty() && empty.addresses.items.is_empty());
    assert_eq!((empty.skus[0].0.as_str(), empty.by_hand.unwrap().n), ("a", 1));
    assert_eq!(
        faults(post::<Input>(JSON, r#"{"keyed":{"x":{"sku":"a","quantity":1}}}"#)),
        ["/keyed/x type"]
    );
}

#[test]
fn no_spelling_gets_past_a_constraint() {
    #[derive(Debug, Deserialize, Form)]
    #[serde(deny_unknown_fields)]
    #[expect(dead_code)]
    struct Inner {
        #[serde(alias = "old")]
        #[form(max = 5)]
        n: u8,
    }
    #[derive(Debug, Deserialize, Form)]
    #[serde(untagged)]
    #[expect(dead_code)]
    enum Either {
        Loose {
            #[form(max = 5)]
            n: u8,
        },
        Strict {
            #[form(max = 50)]
            n: u8,
            extra: bool,
        },
    }
    #[derive(Debug, Deserialize, Form)]
    #[expect(dead_code)]
    struct Input {
        inner: Option<Inner>,
        either: Option<Either>,
    }
    for (body, expected) in [
        (r#"{"inner":{"old":9}}"#, "/inner/old max"),
        (r#"{"inner":[9]}"#, "/inner/n max"),
        (r#"{"inner":{"n":1,"n":9}}"#, "/inner/n max"),
        (r#"{"inner":{"n":1,"old":9}}"#, "/inner/n invalid"),
        (r#"{"inner":"{\"n\":9}"}"#, "/inner max"),
        (r#"{"inner":{"n":1,"m":1}}"#, "/inner/m unknown_field"),
        // serde makes the first variant of it, whatever the client meant.
        (r#"{"either._variant":"Strict","either.n":9,"either.extra":true}"#, "/either.n max"),
    ] {
        assert_eq!(faults(post::<Input>(JSON, body)), [expected], "{body}");
    }
}

#[test]
fn a_type_may_contain_itself() {
    #[derive(Debug, PartialEq, Deserialize, Form)]
    struct Folder {
        #[form(max_length = 2)]
        name: String,
        children: Vec<Folder>,
        link: Option<Box<Folder>>,
    }
    let folder =
        post::<Folder>(URLENCODED, "name=a&children[0].name=b&children[0].link.name=c").unwrap();
    assert_eq!(folder.children[0].link.as_ref().unwrap().name, "c");
    let deep = r#"{"name":"a","children":[{"name":"b","link":{"name":"long"}}]}"#;
    assert_eq!(faults(post::<Folder>(JSON, deep)), ["/children/0/link/name max_length"]);
}

#[test]
fn serde_functions_and_skipped_fields_keep_working() {
    fn words<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
        Ok(String::deserialize(input)?.split(',').map(Into::into).collect())
    }
    #[derive(Debug, PartialEq, Deserialize, Form)]
    #[serde(tag = "kind")]
    enum Input {
        Only {
            #[serde(deserialize_with = "words")]
            tags: Vec<String>,
            #[serde(with = "chrono::serde::ts_seconds_option")]
            at: Option<chrono::DateTime<chrono::Utc>>,
            #[form(skip)]
            hidden: u8,
        },
    }
    let at = chrono::DateTime::from_timestamp(60, 0);
    assert_eq!(
        post(URLENCODED, "kind=Only&tags=a,b&at=60&hidden=1"),
        Ok(Input::Only { tags: vec!["a".into(), "b".into()], at, hidden: 1 })
    );
    assert!(matches!(
        post(URLENCODED, "kind=Only&tags=a&hidden=1"),
        Ok(Input::Only { at: None, .. })
    ));
}

#[test]
fn computed_options_are_computed_for_each_request() {
    #[derive(Debug, Deserialize, Form)]
    #[expect(dead_code)]
    struct Row {
        #[form(choices = |context| context.value::<u8>().map(Choice::new))]
        pick: u8,
        #[form(max = context.value::<u8>().copied())]
        most: u8,
    }
    #[derive(Debug, Deserialize, Form)]
    #[expect(dead_code)]
    struct Input {
        rows: Vec<Row>,
    }
    let send = |allowed: u8| {
        runner().submit::<Input, Input>(
            b"rows[0].pick=2&rows[0].most=2",
            &sending(Method::POST, "/", URLENCODED).with_value(allowed),
        )
    };
    assert_eq!(faults(send(1)), ["/rows[0].pick choice", "/rows[0].most max"]);
    assert!(send(2).is_ok());
}

#[test]
fn files_nest() {
    #[derive(Debug, Deserialize, Form)]
    struct Photo {
        caption: String,
        #[form(accept = ".png")]
        file: Upload,
    }
    #[derive(Debug, Deserialize, Form)]
    struct Input {
        photos: Vec<Photo>,
    }
    let json: (&str, &[u8]) = ("name=\"_json\"", br#"{"photos":[{"caption":"a"}]}"#);
    let input = post::<Input>(
        MULTIPART,
        multipart(&[json, ("name=\"photos[0].file\"; filename=\"a.png\"", b"1")]),
    )
    .unwrap();
    assert_eq!((input.photos[0].caption.as_str(), input.photos[0].file.bytes()), ("a", &b"1"[..]));
    let parts: [(&str, &[u8]); 4] = [
        ("name=\"photos[0].caption\"", b"a"),
        ("name=\"photos[0].file\"; filename=\"a.exe\"", b"1"),
        ("name=\"photos[1].caption\"", b""),
        ("name=\"photos[1].file\"; filename=\"\"", b""),
    ];
    assert_eq!(faults(post::<Input>(MULTIPART, multipart(&parts))), ["/photos[0].file accept"]);
}

#[test]
fn a_reference_takes_an_integer_that_has_a_zero_fraction() {
    #[derive(ToResource)]
    #[relmap(type = "shops", href = "/shops/{id}")]
    struct Shop {
        id: u64,
    }
    #[derive(Debug, Deserialize, Form)]
    struct Input {
        shops: Vec<Reference<Shop>>,
    }
    let sent = post::<Input>(JSON, r#"{"shops": [7.0, 1e2, 18446744073709551615]}"#).unwrap();
    let ids: Vec<u64> = sent.shops.iter().filter_map(Reference::id).collect();
    assert_eq!(ids, [7, 100, u64::MAX]);
    let refused = post::<Input>(JSON, r#"{"shops": [7.5, 18446744073709551616]}"#);
    assert_eq!(faults(refused), ["/shops/0 invalid", "/shops/1 invalid"]);
}
