//! Yaks' own inputs give Yaks' expected output, but for the differences named here.

use relmap::hal::Hal;
use relmap::{
    Collection, Encoding, Field, Form, InputKind, Policy, Request, Runner, ToDocument, ToResource,
};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use yaml_rust2::{Yaml, YamlLoader};

use crate::support::{shared_json, shared_text};

#[derive(Deserialize, ToResource)]
#[relmap(type = "scholars", href = "/authors/{slug}", var(slug = |scholar, _| scholar.pinyin.to_lowercase()))]
#[relmap(link(rel = "profile", href = "/profiles/scholar"))]
#[relmap(link(
    rel = "http://literature.example.com/rels/quotes",
    href = "/quotes/?author={slug}&q={query}",
    open = "query",
    title = "Search for quotes"
))]
#[relmap(form(with = |_, _| search_form()))]
struct Scholar {
    id: u64,
    name: String,
    pinyin: String,
    latinized: String,
    #[relmap(has_many)]
    works: Vec<Work>,
}

fn search_form() -> Form {
    let form = Form::new("search").with_title("Find a Scholar").with_encoding(Encoding::UrlEncoded);
    form.with_field(Field::new("name", InputKind::Text).with_label("Scholar Name"))
        .with_field(Field::new("pinyin", InputKind::Text).with_label("Hanyu Pinyin"))
}

#[derive(Deserialize, ToResource)]
#[relmap(type = "works", href = "/work/{id}", link(rel = "profile", href = "/profiles/work"))]
struct Work {
    id: u64,
    chinese_name: String,
    english_name: String,
    #[relmap(has_many)]
    #[serde(default)]
    quotes: Vec<Quote>,
    #[relmap(has_one)]
    era: Option<Era>,
}

#[derive(Deserialize, ToResource)]
#[relmap(type = "quotes")]
struct Quote {
    id: u64,
    chinese: Option<String>,
}

#[derive(Deserialize, ToResource)]
#[relmap(type = "erae")]
struct Era {
    id: u64,
    name: String,
}

fn input<T: DeserializeOwned>(name: &str) -> T {
    fn convert(yaml: &Yaml) -> Value {
        match yaml {
            Yaml::Integer(number) => json!(number),
            Yaml::String(text) => json!(text),
            Yaml::Array(items) => items.iter().map(convert).collect(),
            Yaml::Hash(members) => {
                members.iter().map(|(key, value)| (key.as_str().unwrap(), convert(value))).collect()
            }
            other => panic!("{other:?}"),
        }
    }
    serde_json::from_value(convert(
        &YamlLoader::load_from_str(&shared_text(&format!("conformance/yaks/{name}.yaml"))).unwrap()
            [0],
    ))
    .unwrap()
}

fn runner(base_url: &str, rel_template: &str) -> Runner {
    let hal = Hal::new()
        .with_plural_rel("http://literature.example.com/rels/quotes")
        .with_plural_rel("copyright");
    Runner::builder()
        .base_url(base_url)
        .policy(Policy::new().with_rel_template(rel_template))
        .format(hal)
        .build()
        .unwrap()
}

/// Each difference is a pointer into Yaks' file, and what we have there. `null` is nothing.
fn compare(
    runner: &Runner,
    content: &impl ToDocument,
    target: &str,
    format: &str,
    file: &str,
    differences: &[(&str, Value)],
) {
    let mut expected = shared_json(&format!("conformance/yaks/{file}.json"));
    for (pointer, ours) in differences {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        let (parent, key) = (
            expected.pointer_mut(parent).unwrap().as_object_mut().unwrap(),
            key.replace("~1", "/"),
        );
        let theirs =
            if ours.is_null() { parent.remove(&key) } else { parent.insert(key, ours.clone()) };
        assert!(
            if ours.is_null() { theirs.is_some() } else { theirs.as_ref() != Some(ours) },
            "{pointer} is no difference"
        );
    }
    assert_eq!(
        runner.write(content, format, &Request::new(target)).unwrap().json().unwrap(),
        expected,
        "{file}"
    );
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn confucius() {
    let url = |path: &str| format!("http://literature.example.com{path}");
    let (runner, scholar) = (runner(&url(""), &url("/rel/{rel}")), input::<Scholar>("confucius"));
    let check = |format, file: &str, differences: &[(&str, Value)]| {
        compare(
            &runner,
            &scholar,
            "/authors/kongzi",
            format,
            &format!("confucius.{file}"),
            differences,
        )
    };
    let own = url("/authors/kongzi");

    let rel = "http:~1~1literature.example.com~1rel";
    let absent_to_one_is_omitted =
        (&*format!("/_embedded/{rel}~1works/1/_embedded/{rel}~1era"), Value::Null);
    check("hal", "hal", std::slice::from_ref(&absent_to_one_is_omitted));
    let a_form_says_where_it_goes = ("/_controls/search/action", json!(own));
    check("halo", "halo", &[absent_to_one_is_omitted, a_form_says_where_it_goes]);

    let profile = |name: &str| json!({"rel": "profile", "href": url(&format!("/profiles/{name}"))});
    let quotes = json!({"rel": url("/rels/quotes"), "href": url("/quotes/?author=kongzi&q={query}"), "templated": true, "title": "Search for quotes"});
    let mut form =
        shared_json("conformance/yaks/confucius.halo.json")["_controls"]["search"].take();
    form["action"] = json!(own);
    let version_and_own_url_are_stated =
        [("/jsonapi", json!({"version": "1.1"})), ("/links", json!({"self": own}))];
    let unnamed_links_and_forms_go_in_meta = [
        ("/data/links", json!({"self": own})),
        ("/data/meta", json!({"links": [profile("scholar"), quotes], "forms": [form]})),
        ("/included/0/links/profile", Value::Null),
        ("/included/0/meta", json!({"links": [profile("work")]})),
        ("/included/4/links/profile", Value::Null),
        ("/included/4/meta", json!({"links": [profile("work")]})),
    ];
    check(
        "json-api",
        "json_api",
        &[&version_and_own_url_are_stated[..], &unnamed_links_and_forms_go_in_meta].concat(),
    );

    let an_item_is_not_where_clients_post = ("/collection/href", Value::Null);
    let self_is_a_collection_link = ("/collection/links", json!([{"rel": "self", "href": own}]));
    let work = |id: u64| json!({"rel": url("/rel/works"), "href": url(&format!("/work/{id}"))});
    let relations_are_links_and_templates_are_not =
        ("/collection/items/0/links", json!([profile("scholar"), work(11), work(12)]));
    check(
        "collection-json",
        "collection_json",
        &[
            an_item_is_not_where_clients_post,
            self_is_a_collection_link,
            relations_are_links_and_templates_are_not,
        ],
    );
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn list_of_quotes() {
    let (runner, quotes) = (runner("", "rel:{rel}"), input::<Vec<Quote>>("list_of_quotes"));
    compare(&runner, &quotes, "", "hal", "list_of_quotes.hal", &[]);
    compare(&runner, &quotes, "", "collection-json", "list_of_quotes.collection_json", &[]);
    let version_is_stated = ("/jsonapi", json!({"version": "1.1"}));
    compare(&runner, &quotes, "", "json-api", "list_of_quotes.json_api", &[version_is_stated]);
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn messages() {
    #[derive(Deserialize, ToResource)]
    #[relmap(href = "/api/{id}", link(rel = "profile", href = "/profiles/message"))]
    struct Message {
        #[relmap(skip)]
        id: u64,
        text: String,
        date_posted: String,
    }
    let runner = runner("http://www.youtypeitwepostit.com", "rel:{rel}");
    compare(
        &runner,
        &input::<Vec<Message>>("youtypeitwepostit"),
        "/api/",
        "collection-json",
        "youtypeitwepostit.collection_json",
        &[],
    );
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn plants() {
    #[derive(ToResource)]
    #[relmap(type = "plants", href = "/plants/{id}/{slug}", var(slug = |plant, _| plant.name.to_lowercase().replace(' ', "_")))]
    #[relmap(link(rel = "profile", href = "/doc/plant"))]
    struct Plant {
        #[relmap(skip)]
        id: u64,
        name: &'static str,
        r#type: &'static str,
    }
    #[derive(ToResource)]
    #[relmap(link(rel = "profile", href = "/doc/plant_collection"))]
    struct Plants;
    let plants = [(7, "Plain grass", "grass"), (15, "Oak", "tree"), (33, "Passiflora", "flower")]
        .map(|(id, name, r#type)| Plant { id, name, r#type });
    let (runner, plants) = (
        runner("http://api.example.com", "http://api.example.com/rels/{rel}"),
        Collection::new(plants).with_head(Plants),
    );
    compare(&runner, &plants, "/plants", "hal", "plant_collection.hal", &[]);
    compare(&runner, &plants, "/plants", "collection-json", "plant_collection.collection", &[]);
}

#[test]
#[ignore = "needs RELMAP_FIXTURES"]
fn john() {
    #[derive(ToResource)]
    #[relmap(link(rel = "copyright", href = "/api/copyright/{year}"), var(year = |_, _| 2024))]
    struct Friend {
        id: u64,
        name: &'static str,
        #[relmap(has_one)]
        pet_peeve: Peeve,
        #[relmap(has_many)]
        pets: [Pet; 2],
    }
    #[derive(ToResource)]
    struct Peeve {
        id: u64,
        r#type: &'static str,
    }
    #[derive(ToResource)]
    struct Pet {
        id: u64,
        name: &'static str,
        species: &'static str,
    }
    let pets = [
        Pet { id: 2, name: "boingboing", species: "dog" },
        Pet { id: 3, name: "wassup", species: "cat" },
    ];
    let john = Friend {
        id: 1,
        name: "john",
        pet_peeve: Peeve { id: 4, r#type: "parsing with regexps" },
        pets,
    };
    compare(&runner("", "http://api.mysuperfriends.com/{rel}"), &john, "", "hal", "john.hal", &[]);
}
