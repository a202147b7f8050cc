use relmap::{
    Case, Choice, Context, Form, Method, Policy, Problem, Reference, Request, Runner, ToResource,
    Violation,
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

#[test]
fn linkage_to_what_cannot_exist_is_not_found() {
    #[derive(Debug, Deserialize, Form)]
    #[form(check = no_second_firm)]
    #[expect(dead_code, reason = "it is always refused")]
    struct Deal {
        #[form(max_length = 3)]
        title: Option<String>,
        #[form(relation = Firm, choices = [1, 2])]
        firm_id: Option<u32>,
        #[form(relation = Firm, choices = [1, 2], max_items = 2)]
        rivals: Vec<u32>,
        #[form(relation = Shop)]
        shop: Option<u8>,
        line: Option<Reference<Line>>,
    }
    fn no_second_firm(deal: &Deal, _: &Context<'_>) -> Vec<Violation> {
        let refusal = Violation::field("firm_id", "Not that one.").with_code("invalid");
        Vec::from_iter((deal.firm_id == Some(2)).then_some(refusal))
    }
    let refused = |title: &str, name: &str, data: Value| {
        let relationships = json!({name: {"data": data}});
        let data = json!({"type": "deals", "attributes": {"title": title}, "relationships": relationships});
        let problem = post::<Deal>(json!({"data": data})).unwrap_err();
        let pointer = problem.violations().last().unwrap().pointer().unwrap();
        assert_eq!(pointer, format!("/data/relationships/{name}"));
        (problem.status(), problem.violations().count())
    };
    let firm = |id| json!({"type": "firms", "id": id});
    assert_eq!(refused("a", "firm", firm("9")), (404, 1));
    assert_eq!(refused("long", "firm", firm("9")), (404, 2));
    assert_eq!(refused("a", "rivals", json!([firm("1"), firm("9")])), (404, 1));
    assert_eq!(refused("a", "line", json!({"type": "lines", "id": "7"})), (404, 1));
    for id in ["x", "-1", "256"] {
        assert_eq!(refused("a", "shop", json!({"type": "corner_shops", "id": id})), (404, 1));
    }

    assert_eq!(refused("a", "firm", firm("2")), (422, 1));
    assert_eq!(refused("a", "firm", json!([firm("1"), firm("1")])), (422, 1));
    assert_eq!(refused("a", "rivals", json!([firm("1"), firm("1"), firm("1")])), (422, 1));
    assert_eq!(faults(post::<Deal>(json!({"firm": 9}))), ["/firm choice"]);
}

#[test]
fn an_id_may_be_a_path() {
    for id in ["/b", "/docs/read me.md", "/a/b/c?d", "/"] {
        assert_eq!(post::<Input>(json!({"tag": id})).unwrap().tag.unwrap(), id);
        assert_eq!(post::<Input>(json!({"tags": [id, "/tags/a"]})).unwrap().tags, [id, "a"]);
        let form = format!("tag={}", id.replace(' ', "+"));
        assert_eq!(crate::input::post::<Input>(URLENCODED, form).unwrap().tag.unwrap(), id);
        // A link is never an id, and a `Reference` has a URL for such a one.
        let link = json!({"_links": {"tag": {"href": id}}});
        assert_eq!(faults(post::<Input>(link)), ["/_links/tag type"]);
        assert_eq!(faults(post::<Input>(json!({"label": id}))), ["/label type"]);
    }

    #[derive(ToResource)]
    #[relmap(type = "files", href = "/files{+id}")]
    struct File {
        id: String,
    }
    #[derive(Debug, Deserialize, Form)]
    struct Attach {
        #[form(relation = File)]
        file: String,
    }
    for sent in ["/photos/2024", "/files/photos/2024"] {
        assert_eq!(post::<Attach>(json!({"file": sent})).unwrap().file, "/photos/2024");
    }
}

#[test]
fn another_types_url_is_not_taken_for_a_path() {
    #[derive(Debug, Deserialize, Form)]
    #[form(resource = Post)]
    #[expect(dead_code, reason = "it is always refused")]
    struct Retag {
        #[form(relation = Tag)]
        tag: String,
    }
    let known = ["/posts/x", "/products/mug", "/api/products/mug?x", "/api/tags/a", "/tags/.."];
    let unknown =
        ["/people/7", "/people/7/", &format!("/people/{UUID}"), "https://x.test/people/ada"];
    for url in known.into_iter().chain(unknown) {
        assert_eq!(faults(post::<Retag>(json!({"tag": url}))), ["/tag type"], "{url}");
    }
}

#[test]
fn another_resources_url_is_no_base() {
    #[derive(ToResource)]
    #[relmap(type = "drafts", href = "/drafts/tags/{id}")]
    struct Draft {
        id: String,
    }
    #[derive(Debug, Deserialize, Form)]
    #[expect(dead_code, reason = "only their types matter")]
    struct Retag {
        #[form(relation = Tag)]
        tag: String,
        draft: Option<Reference<Draft>>,
        firm: Option<Reference<Firm>>,
    }
    let sent = |path: &str| post::<Retag>(json!({"tag": format!("https://x.test{path}")}));
    assert_eq!(sent("/api/v1/tags/a").unwrap().tag, "a");
    for path in ["/firms/1/tags/a", "/api/firms/1/tags/a", "/drafts/tags/a", "/api/drafts/tags/a"] {
        assert_eq!(faults(sent(path)), ["/tag type"], "{path}");
    }
}

#[test]
fn a_row_answers_to_both_names_of_a_relation() {
    #[derive(ToResource)]
    #[relmap(type = "entries")]
    struct Entry {
        #[relmap(has_one, key_of = Product)]
        product_id: uuid::Uuid,
    }
    #[derive(Debug, Deserialize, Form)]
    #[form(resource = Entry)]
    #[serde(deny_unknown_fields)]
    struct Row {
        product: Option<Reference<Product>>,
        #[form(relation = Firm, max = 5)]
        firm_ids: Vec<u32>,
    }
    #[derive(Debug, Deserialize, Form)]
    struct Basket {
        rows: Vec<Row>,
    }
    let row = json!({"product_id": UUID, "firms": [1, "/firms/2"]});
    let form = format!("rows[0].product_id={UUID}&rows[0].firms[1]=2&rows[0].firms[0]=1");
    for basket in [post::<Basket>(json!({"rows": [row]})), crate::input::post(URLENCODED, form)] {
        let row = basket.unwrap().rows.remove(0);
        assert_eq!((row.product.unwrap().id(), row.firm_ids), (Some(UUID), vec![1, 2]));
    }
    let sent = |row: Value| faults(post::<Basket>(json!({"rows": [row]})));
    assert_eq!(sent(json!({"firms": [6]})), ["/rows/0/firms/0 max"]);
    assert_eq!(sent(json!({"firm_ids": [1], "firms": [2]})), ["/rows/0/firms unknown_field"]);
}

#[derive(ToResource)]
#[relmap(type = "seats", href = "/seats/{id}")]
struct JoinedSeat {
    id: (u32, String),
}

#[derive(ToResource)]
#[relmap(type = "places", href = "/seats/{id.1}/in/{id.0}")]
struct SplitSeat {
    id: (u32, String),
}

#[test]
fn a_tuple_id_is_read_from_its_url() {
    #[derive(Debug, Deserialize, Form)]
    struct Booking {
        #[form(relation = JoinedSeat)]
        joined: Option<(u32, String)>,
        #[form(relation = SplitSeat)]
        split: Vec<(u32, String)>,
    }
    let id = (4, "/a,b".to_owned());
    let linkage = |type_name| json!({"type": type_name, "id": r#"[4,"/a,b"]"#});
    let relationships =
        json!({"joined": {"data": linkage("seats")}, "split": {"data": [linkage("places")]}});
    for body in [
        json!({"joined": "/seats/4,%2Fa%2Cb", "split": ["/seats/%2Fa%2Cb/in/4"]}),
        json!({"joined": id, "split": [id]}),
        json!({"data": {"type": "bookings", "relationships": relationships}}),
    ] {
        let booking = post::<Booking>(body).unwrap();
        assert_eq!((booking.joined, booking.split), (Some(id.clone()), vec![id.clone()]));
    }
    for url in ["/seats/4", "/seats/x,a", "/seats/4,a,b"] {
        assert!(
            faults(post::<Booking>(json!({"joined": url})))[0].starts_with("/joined "),
            "{url}"
        );
    }
}

#[test]
fn a_reference_has_the_parts_of_a_tuple_id() {
    #[derive(Debug, Deserialize, Form)]
    struct Booking {
        joined: Reference<JoinedSeat>,
        split: Reference<SplitSeat>,
    }
    fn parts<T>(seat: &Reference<T>) -> (Option<u32>, Option<String>, Option<String>) {
        (seat.variable("id.0"), seat.variable("id.1"), seat.id())
    }
    let id = r#"[4,"a,b"]"#;
    for (joined, split, id) in [("/seats/4,a%2Cb", "/seats/a%2Cb/in/4", None), (id, id, Some(id))] {
        let booking = post::<Booking>(json!({"joined": joined, "split": split})).unwrap();
        let expected = (Some(4), Some("a,b".to_owned()), id.map(str::to_owned));
        assert_eq!((parts(&booking.joined), parts(&booking.split)), (expected.clone(), expected));
    }
    for split in ["junk", "4", "[4]", r#"{"a":4}"#] {
        let body = json!({"joined": id, "split": split});
        assert_eq!(faults(post::<Booking>(body)), ["/split invalid"], "{split}");
    }
}
