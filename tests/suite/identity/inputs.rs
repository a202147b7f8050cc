use relmap::{
    Case, Choice, Context, Form, Method, Policy, Problem, Reference, Request, Runner, ToResource,
};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Firm, Line, Owner, Product, Shop, Tag, UUID, post, product, send_to};
use crate::input::faults;
use crate::support::http::URLENCODED;
use crate::support::{json, resource, runner, sending};

#[derive(Debug, Default, Deserialize, Form)]
#[serde(default)]
struct Input {
    #[form(relation = Tag)]
    tag: Option<String>,
    #[form(relation = Tag)]
    tags: Vec<String>,
    #[form(relation = Product)]
    product_id: Option<uuid::Uuid>,
    item: Option<Reference<Product>>,
    line: Option<Reference<Line>>,
    owner: Option<Reference<Owner>>,
    owners: Vec<Reference<Owner>>,
    label: Option<Reference<Tag>>,
}

fn linked(name: &str, data: Value) -> Result<Input, Problem> {
    post(json!({"data": {"type": "things", "relationships": {name: {"data": data}}}}))
}

#[test]
fn a_url_gives_its_id_without_the_query() {
    for url in ["/tags/a", "/tags/a?include=x", "/tags/a/", "https://x.test/tags/%61#top"] {
        assert_eq!(post::<Input>(json!({"tag": url})).unwrap().tag.unwrap(), "a");
        assert_eq!(post::<Input>(json!({"tags": [url, "b"]})).unwrap().tags, ["a", "b"]);
    }
    let based = Runner::builder().base_url("https://x.test/api").build().unwrap();
    let sent = send_to::<Input>(
        &based,
        Method::POST,
        "/",
        &json!({"tag": "https://x.test/api/tags/a", "owner": "/api/shops/2"}),
    )
    .unwrap();
    assert_eq!((sent.tag.as_deref(), sent.owner.as_ref().unwrap().id()), (Some("a"), Some(2)));
}

#[test]
fn another_types_url_is_refused() {
    for url in ["/firms/1", "/posts/1/tags/a", "https://x.test/"] {
        assert_eq!(faults(post::<Input>(json!({"tag": url}))), ["/tag type"]);
        assert_eq!(faults(post::<Input>(json!({"tags": ["a", url]}))), ["/tags/1 type"]);
        assert_eq!(faults(post::<Input>(json!({"item": url}))), ["/item type"]);
    }
    assert_eq!(faults(post::<Input>(json!({"product_id": "/products/mug"}))), ["/product_id type"]);
    let problem = runner()
        .submit::<Input, Input>(b"tag=/firms/1", &sending(Method::POST, "/", URLENCODED))
        .unwrap_err();
    assert_eq!(
        problem.form().unwrap().field("tag").unwrap().value().unwrap().as_str(),
        Some("/firms/1")
    );
}

#[test]
fn a_url_that_names_no_one_resource_is_refused() {
    #[derive(ToResource)]
    #[relmap(href = "/queried{?id}")]
    struct Queried {
        id: u32,
    }
    #[derive(Debug, Deserialize, Form)]
    #[expect(dead_code, reason = "it is always refused")]
    struct Doubtful {
        queried: Option<Reference<Queried>>,
        #[form(relation = Owner)]
        owner: Option<u32>,
    }
    assert_eq!(
        faults(post::<Doubtful>(json!({"queried": "/queried?id=3", "owner": "/shops/1"}))),
        ["/queried type", "/owner type"]
    );
    for url in ["/tags/%FF", "/tags/..", "/tags/%2e"] {
        assert_eq!(faults(post::<Input>(json!({"label": url}))), ["/label type"]);
    }
    let based = Runner::builder().base_url("https://x.test/api").build().unwrap();
    assert_eq!(
        faults(send_to::<Input>(
            &based,
            Method::POST,
            "/",
            &json!({"tag": "https://x.test/tags/a"})
        )),
        ["/tag type"]
    );
}

#[test]
fn a_linkage_id_is_untouched() {
    for id in ["/docs/tags/a", "/tags/a", "a%20b"] {
        let tag = json!({"type": "tags", "id": id});
        assert_eq!(linked("tag", tag.clone()).unwrap().tag.unwrap(), id);
        assert_eq!(linked("tags", json!([tag])).unwrap().tags, [id]);
        assert_eq!(linked("label", tag).unwrap().label.unwrap().id::<String>().unwrap(), id);
    }
}

#[test]
fn linkage_of_the_wrong_shape_is_refused() {
    let tag = |id| json!({"type": "tags", "id": id});
    for (name, data) in [
        ("tags", Value::Null),
        ("tags", tag("a")),
        ("owners", Value::Null),
        ("tag", tag("")),
        ("tags", json!([tag("")])),
    ] {
        assert_eq!(linked(name, data).unwrap_err().status(), 400, "{name}");
    }
    assert_eq!(linked("tag", json!([tag("a"), tag("b")])).unwrap_err().status(), 422);
    assert!(linked("tags", json!([])).unwrap().tags.is_empty());
    assert!(linked("tag", Value::Null).unwrap().tag.is_none());
}

#[test]
fn a_reference_keeps_the_variables_of_its_url() {
    let item = post::<Input>(json!({"item": "/products/blue%20mug"})).unwrap().item.unwrap();
    assert_eq!(
        (item.variable::<String>("slug").unwrap(), item.id::<String>()),
        ("blue mug".into(), None)
    );
    let item = linked("item", json!({"type": "products", "id": UUID})).unwrap().item.unwrap();
    assert_eq!((item.variable::<String>("slug"), item.id()), (None, Some(UUID)));
    for sent in ["/orders/7/lines/2", "7-2"] {
        let line = post::<Input>(json!({"line": sent})).unwrap().line.unwrap();
        assert_eq!(
            (line.variable("order"), line.variable("number"), line.id()),
            (Some(7), Some(2), Some("7-2".to_owned()))
        );
    }
    assert_eq!(faults(post::<Input>(json!({"line": "7"}))), ["/line invalid"]);
}

#[test]
fn a_reference_keeps_the_type_of_its_target() {
    let kinds = |input: Input| {
        Vec::from_iter(
            input
                .owners
                .iter()
                .map(|owner| (owner.is::<Firm>(), owner.is::<Shop>(), owner.id::<u32>())),
        )
    };
    let expected = [(true, false, Some(1)), (false, true, Some(1))];
    let linkage = |shops| json!([{"type": "firms", "id": "1"}, {"type": shops, "id": "1"}]);
    assert_eq!(kinds(linked("owners", linkage("corner_shops")).unwrap()), expected);
    assert_eq!(kinds(post(json!({"owners": ["/firms/1", "/shops/1"]})).unwrap()), expected);
    assert_eq!(
        kinds(crate::input::post(URLENCODED, "owners=/firms/1&owners=/shops/1").unwrap()),
        expected
    );

    let camel = Runner::builder().policy(Policy::new().with_case(Case::Camel)).build().unwrap();
    let body = json!({"data": {"type": "things", "relationships": {"owners": {"data": linkage("cornerShops")}}}});
    assert_eq!(
        kinds(send_to::<Input>(&camel, Method::POST, "/", &body).unwrap().into_inner()),
        expected
    );

    assert_eq!(faults(post::<Input>(json!({"owner": 1}))), ["/owner invalid"]);
    assert_eq!(linked("owner", json!({"type": "tags", "id": "1"})).unwrap_err().status(), 409);
}

#[test]
fn references_are_read_in_rows_and_picked_from_choices() {
    #[derive(Debug, Deserialize, Form)]
    struct Basket {
        rows: Vec<Row>,
    }
    #[derive(Debug, Deserialize, Form)]
    struct Row {
        #[form(choices = firms)]
        firm: Reference<Firm>,
    }
    fn firms(_: &Context<'_>) -> Vec<Choice> {
        vec![Choice::new(1), Choice::new("/firms/2")]
    }
    let ids = |firms: Value| {
        let rows: Vec<Value> =
            firms.as_array().unwrap().iter().map(|firm| json!({"firm": firm})).collect();
        post::<Basket>(json!({"rows": rows})).map(|basket| {
            Vec::from_iter(basket.rows.iter().map(|row| row.firm.id::<u32>().unwrap()))
        })
    };
    assert_eq!(
        ids(json!([1, "/firms/1", "http://x.test/firms/2", {"type": "firms", "id": "2"}])).unwrap(),
        [1, 1, 2, 2]
    );
    assert_eq!(faults(ids(json!([1, "/firms/3"]))), ["/rows/1/firm choice"]);
}

#[test]
fn a_choice_with_a_slug_is_picked_by_id_or_url_and_prefilled() {
    #[derive(ToResource)]
    #[relmap(href = "/offer", form(input = Pick, prefill))]
    struct Offer {
        #[relmap(has_one)]
        item: Product,
        #[relmap(has_one)]
        owner: Owner,
    }
    #[derive(Debug, Deserialize, Form)]
    struct Pick {
        #[form(choices = products)]
        item: Reference<Product>,
    }
    fn products(_: &Context<'_>) -> Vec<Choice> {
        vec![Choice::new(UUID.to_string()).with_url("/products/blue mug")]
    }

    for sent in [
        json!(UUID),
        json!("http://x.test/products/blue%20mug?x"),
        json!({"type": "products", "id": UUID}),
    ] {
        assert_eq!(post::<Pick>(json!({"item": sent})).unwrap().item.id(), Some(UUID));
    }
    assert_eq!(faults(post::<Pick>(json!({"item": "/products/cup"}))), ["/item choice"]);
    let offer = Offer { item: product(), owner: Owner::Firm(Firm { id: 1 }) };
    let options = &json(&offer, "hal-forms", "/")["_templates"]["pick"]["properties"][0]["options"];
    assert_eq!(options["selectedValues"], json!([UUID]));
}

#[derive(ToResource)]
#[relmap(type = "posts", href = "/posts/{id}", form(input = PostInput, prefill))]
struct Post {
    id: u32,
    #[relmap(has_many, key_of = Tag, rename = "categories")]
    category_ids: Vec<String>,
    #[relmap(has_many)]
    companies: Vec<Firm>,
    #[relmap(has_one)]
    owner: Owner,
    #[relmap(has_one)]
    item: Product,
}

#[derive(Debug, Deserialize, Form)]
#[form(resource = Post, method = "PUT")]
struct PostInput {
    category_ids: Vec<String>,
    #[form(relation = Firm)]
    company_ids: Vec<u32>,
    owner: Reference<Owner>,
    item: Reference<Product>,
}

fn a_post() -> Post {
    let category_ids = vec!["a".into(), "/b".into()];
    Post {
        id: 1,
        category_ids,
        companies: vec![Firm { id: 3 }],
        owner: Owner::Shop(Shop { id: 2 }),
        item: product(),
    }
}

fn assert_is_the_post(input: &PostInput) {
    assert_eq!((&input.category_ids, &input.company_ids), (&a_post().category_ids, &vec![3]));
    assert_eq!((input.owner.type_name(), input.owner.id()), ("corner_shops", Some(2)));
    assert!(input.item.id() == Some(UUID) || input.item.variable("slug") == Some(product().slug));
}

#[test]
fn an_input_finds_the_relations_of_its_resource() {
    for (format, content_type) in
        [("json-api", "application/vnd.api+json"), ("hal", "application/hal+json")]
    {
        let body = json(&a_post(), format, "/posts/1").to_string();
        let request = sending(Method::PUT, "/posts/1", content_type);
        assert_is_the_post(
            &runner().submit::<PostInput, PostInput>(body.as_bytes(), &request).unwrap(),
        );
    }
}

#[test]
fn a_prefilled_form_names_the_same_targets() {
    let post = resource(runner().map(&a_post(), &Request::new("/posts/1")).unwrap());
    let fields = post.forms().next().unwrap().fields();
    let values = fields
        .map(|field| (field.name().to_string(), serde_json::to_value(field.value()).unwrap()));
    let body = Value::Object(values.collect());
    assert_is_the_post(&send_to::<PostInput>(&runner(), Method::PUT, "/posts/1", &body).unwrap());
}

#[test]
fn a_missing_relation_is_pointed_at_by_its_own_name() {
    #[derive(Debug, Deserialize, Form)]
    struct Album {
        #[form(relation = Firm)]
        #[expect(dead_code, reason = "it is never sent")]
        artist_id: u32,
    }
    assert_eq!(
        faults(post::<Album>(json!({"data": {"type": "albums"}}))),
        ["/data/relationships/artist required"]
    );
}
