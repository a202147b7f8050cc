//! Nested forms in each format, and in a browser.

use std::collections::BTreeMap;

use relmap::*;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::clients::{WITH_FORMS, browser, mason_control, untouched, urlencoded};
use super::order::{Everything, Filled, Line, NewOrder, Order, Orders, app, everything, order};
use super::{JSON, post, send};
use crate::outside_tools::run_script;
use crate::support::http::{Server, URLENCODED};
use crate::support::{items, json, runner, sending, text};

#[test]
fn an_empty_order_form() {
    let runner = Runner::builder()
        .only_formats(["hal-forms", "collection-json", "siren", "mason", "html", "uber", "unified"])
        .build()
        .unwrap();
    let orders = Collection::new(Vec::<Order>::new()).with_head(Orders);
    insta::assert_snapshot!(testing::snapshot(&runner, &orders, &Request::new("/orders")));
}

#[test]
fn a_field_of_every_kind_comes_back() {
    for format in WITH_FORMS {
        let (content_type, body) =
            untouched(format, &text(&Filled { input: everything() }, format, "/everything"));
        assert_eq!(
            send::<Everything>(Method::PUT, content_type, &body),
            Ok(everything()),
            "{format}: {body}"
        );
    }
}

#[test]
fn masons_schema_refuses_what_the_server_does() {
    let document = json(&Order { input: order() }, "mason", "/orders/1");
    let control = mason_control(&document);
    assert!(jsonschema::is_valid(&control["schema"], &control["template"]));
    for (pointer, wrong) in [
        ("/lines/0/quantity", json!(100)),
        ("/lines", json!([])),
        ("/payment/kind", json!("card")),
        ("/shipping/zip_code", json!("x")),
    ] {
        let mut body = control["template"].clone();
        *body.pointer_mut(pointer).unwrap() = wrong;
        assert!(
            !jsonschema::is_valid(&control["schema"], &body)
                && post::<NewOrder>(JSON, body.to_string()).is_err(),
            "{pointer}"
        );
    }
}

#[test]
fn a_refused_form_is_refilled_at_depth_with_its_errors_and_no_password() {
    #[derive(Debug, Deserialize, Form)]
    #[expect(dead_code)]
    struct Login {
        #[form(max_length = 2)]
        user: String,
        #[form(kind = "password")]
        secret: String,
    }
    #[derive(Debug, Deserialize, Form)]
    #[expect(dead_code)]
    struct Input {
        logins: Vec<Login>,
    }
    let problem = post::<Input>(
        URLENCODED,
        "logins[4].user=ok&logins[4].secret=hunter2&logins[9].user=long&logins[9].secret=hunter2",
    )
    .unwrap_err();
    let fields = &json(&problem, "siren", "/")["actions"][0]["fields"];
    let seen: Vec<_> = items(fields)
        .iter()
        .map(|field| json!([field["name"], field["value"], field["errors"]]))
        .collect();
    assert_eq!(
        json!(seen),
        json!([
            ["logins[0].user", "ok", null],
            ["logins[0].secret", null, null],
            ["logins[1].user", "long", ["Use at most 2 characters."]],
            ["logins[1].secret", null, null]
        ])
    );
    assert!(!testing::snapshot(&runner(), &problem, &Request::new("/")).contains("hunter2"));
}

/// The page that a button of `page` leads to.
fn press<T: serde::de::DeserializeOwned + ToForm + std::fmt::Debug + 'static>(
    page: &str,
    typed: &str,
    button: &str,
) -> String {
    let request = sending(Method::POST, "/", URLENCODED).accept("text/html");
    let body = format!("{}&{typed}&{button}", urlencoded(&browser(page)));
    let response = runner()
        .respond(&runner().submit::<T, T>(body.as_bytes(), &request).unwrap_err(), &request);
    assert!(!response.text().contains("role=\"alert\""));
    response.text().into_owned()
}

fn inputs(page: &str) -> String {
    let pairs = browser(page).into_iter().filter(|(name, value)| {
        !value.is_empty() || name.ends_with("name") && name != "parent.name"
    });
    pairs.map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn buttons_add_and_remove_rows_keys_and_levels() {
    #[derive(Debug, Serialize, Deserialize, Form, ToResource)]
    #[relmap(href = "/", form(input = Folder, prefill))]
    struct Folder {
        name: String,
        #[relmap(attribute)]
        folders: Vec<Folder>,
        #[relmap(attribute)]
        parent: Option<Box<Folder>>,
        sizes: BTreeMap<String, u8>,
    }
    let folder = |name: &str, folders| Folder {
        name: name.into(),
        folders,
        parent: None,
        sizes: BTreeMap::new(),
    };
    let page = text(&folder("a", vec![folder("b", vec![]), folder("c", vec![])]), "html", "/");
    let page = press::<Folder>(&page, "", "_remove=folders[0]");
    assert_eq!(inputs(&page), "name=a folders[0].name=c");
    let page = press::<Folder>(&page, "", "_add=folders[0].folders");
    let page = press::<Folder>(&page, "", "_add=folders");
    assert_eq!(
        inputs(&page),
        "name=a folders[0].name=c folders[0].folders[0].name= folders[1].name="
    );
    let page = press::<Folder>(&page, "_key:sizes=big", "_add=sizes");
    assert!(page.contains(r#"name="sizes.big" autofocus="""#), "{page}");
    let page = press::<Folder>(&page, "", "_add=folders[1].parent");
    assert!(inputs(&page).contains("folders[1].parent.name="), "{page}");
    let sent = post::<Folder>(URLENCODED, urlencoded(&browser(&page))).unwrap();
    assert_eq!(json!(sent), json!(folder("a", vec![folder("c", vec![])])));
}

#[test]
fn embedded_rows_fill_a_form_and_unloaded_ones_withhold_it() {
    #[derive(ToResource)]
    #[relmap(href = "/lines/{id}")]
    struct Row {
        id: u8,
        sku: &'static str,
        quantity: u8,
        gift: bool,
    }
    #[derive(Debug, Deserialize, Form)]
    struct Input {
        lines: Vec<Line>,
        #[form(value = 1)]
        copies: u8,
    }
    #[derive(ToResource)]
    #[relmap(href = "/cart", form(input = Input, method = "PUT", prefill))]
    struct Cart {
        copies: u8,
        #[relmap(has_many, href = "/cart/lines")]
        lines: Vec<Row>,
    }
    let cart = Cart { copies: 3, lines: vec![Row { id: 1, sku: "a", quantity: 1, gift: true }] };
    let (content_type, body) = untouched("hal-forms", &text(&cart, "hal-forms", "/cart"));
    let input = send::<Input>(Method::PUT, content_type, body).unwrap();
    assert_eq!((&input.lines[..], input.copies), (&order().lines[..1], 3));
    assert!(json(&cart, "hal-forms", "/cart?include=").get("_templates").is_none());
    // Embedded resources are no rows, and must not pass for an empty list.
    assert_eq!(
        send::<Input>(Method::PUT, JSON, text(&cart, "hal", "/cart")).unwrap_err().status(),
        422
    );
}

#[test]
#[ignore = "needs npm packages"]
fn ketting_sends_an_untouched_form_back() {
    run_script("node", "ketting_forms.js", &Server::axum(|_| app()));
}

#[test]
#[ignore = "needs npm packages and Chromium"]
fn chromium_places_orders() {
    run_script("node", "browser_forms.js", &Server::axum(|_| app()));
}
