use relmap::{Case, MaybeLoaded, Policy, Request, Runner, ToResource};
use serde_json::json;

use super::{Firm, Product, UUID, product};
use crate::support::{FORMATS, JSON_API, json, runner, text};

#[derive(ToResource)]
#[relmap(type = "fruits", href = "/fruits/{id}", form(name = "delete", method = "DELETE"))]
struct Fruit {
    id: u32,
    #[relmap(has_one, key_of = Firm)]
    firm_id: Option<u32>,
}

#[derive(ToResource)]
struct FruitWithFirm {
    #[relmap(view)]
    row: Fruit,
    #[relmap(has_one, optional)]
    firm: MaybeLoaded<Option<Firm>>,
}

const FRUIT: Fruit = Fruit { id: 1, firm_id: Some(2) };

#[test]
fn a_view_keeps_its_rows_type_url_and_forms() {
    let view = FruitWithFirm::from((FRUIT, MaybeLoaded::NotLoaded));
    for format in FORMATS {
        assert_eq!(text(&view, format, "/"), text(&FRUIT, format, "/"), "{format}");
    }
    assert_eq!(
        text(&Vec::<FruitWithFirm>::new(), "hal", "/"),
        text(&Vec::<Fruit>::new(), "hal", "/")
    );

    #[derive(ToResource)]
    struct Basket {
        #[relmap(has_one, key_of = FruitWithFirm)]
        fruit_id: u32,
    }
    assert_eq!(json(&Basket { fruit_id: 1 }, "hal", "/")["_links"]["fruit"]["href"], "/fruits/1");
}

#[test]
fn a_loaded_relation_replaces_its_key() {
    let view = FruitWithFirm::from((FRUIT, MaybeLoaded::Loaded(Some(Firm { id: 2 }))));
    assert_eq!(json(&view, "json-api", "/?include=firm")["included"][0]["id"], "2");
    assert_eq!(json(&view, "hal", "/")["_links"]["firm"]["href"], "/firms/2");
    let includes = |target| {
        runner().selection::<FruitWithFirm>(&Request::new(target)).unwrap().includes("firm")
    };
    assert_eq!((includes("/"), includes("/?include=firm")), (false, true));

    #[derive(ToResource)]
    struct LoadedFirst {
        #[relmap(has_one)]
        firm: Firm,
        #[relmap(flatten)]
        row: Fruit,
    }
    let rows = [1, 2].map(|_| LoadedFirst { firm: Firm { id: 2 }, row: FRUIT });
    assert_eq!(json(&rows[0], "hal", "/")["_embedded"]["firm"]["id"], 2);
    for format in FORMATS {
        assert!(runner().write(&rows, format, &Request::new("/")).is_ok());
    }
}

#[test]
fn a_key_that_cannot_be_a_link_stays_an_attribute() {
    #[derive(ToResource)]
    #[relmap(type = "offers", href = "/offers/{id}")]
    struct Offer {
        id: u32,
        #[relmap(has_one, key_of = Product)]
        product_id: uuid::Uuid,
        #[relmap(has_many, key_of = Product)]
        gifts: Vec<uuid::Uuid>,
    }
    let gift = uuid::Uuid::from_u128(9);
    let offer = Offer { id: 1, product_id: UUID, gifts: vec![gift] };
    for format in FORMATS {
        let text = text(&offer, format, "/");
        assert!(
            text.contains(&UUID.to_string()) && text.contains(&gift.to_string()),
            "{format}: {text}"
        );
    }
    assert_eq!(
        json(&offer, "siren", "/")["properties"],
        json!({"id": 1, "product_id": UUID, "gifts": [gift]})
    );
    assert_eq!(json(&offer, "json-api", "/")["data"].get("attributes"), None);
    assert_eq!(json(&offer, "hal", "/?fields[offers]=gifts").get("product_id"), None);
    let camel = Runner::builder().policy(Policy::new().with_case(Case::Camel)).build().unwrap();
    assert!(camel.write(&offer, "hal", &Request::new("/")).unwrap().text().contains("productId"));
}

#[test]
fn a_skipped_key_stands_in_while_its_relation_is_not_loaded() {
    #[derive(ToResource)]
    struct Offer {
        #[relmap(skip)]
        product_id: uuid::Uuid,
        #[relmap(has_one, key = product_id)]
        product: MaybeLoaded<Product>,
    }
    let hal = |product| json(&Offer { product_id: UUID, product }, "hal", "/");
    assert_eq!(hal(MaybeLoaded::NotLoaded)["product_id"], json!(UUID));
    assert_eq!(hal(MaybeLoaded::Loaded(product())).get("product_id"), None);
}

#[test]
fn json_api_refuses_to_include_a_bare_key() {
    let respond = |accept| runner().respond(&FRUIT, &Request::new("/?include=firm").accept(accept));
    let refusal = respond(JSON_API);
    assert_eq!(refusal.status(), 400);
    assert!(refusal.text().contains("only the id of `firm` is known"));
    assert_eq!(respond("application/hal+json").status(), 200);
}
