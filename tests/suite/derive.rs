//! What the derives and hand-written mappers offer.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use relmap::*;
use serde::Serialize;
use serde_json::json;

use crate::support::fixtures::*;
use crate::support::*;

fn hal(content: &(impl ToDocument + ?Sized)) -> serde_json::Value {
    json(content, "hal", "/")
}

#[test]
fn attributes_equal_what_serde_writes() {
    fn shout<S: serde::Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&text.to_uppercase())
    }
    #[derive(Serialize)]
    enum Shape {
        Dot,
        Line(u8),
        Box { side: f32 },
    }
    #[derive(Serialize, ToResource)]
    #[serde(rename_all = "camelCase")]
    struct Everything<'a, T> {
        borrowed_text: &'a str,
        generic: T,
        #[serde(rename(serialize = "out", deserialize = "in"))]
        renamed: i128,
        #[serde(skip_serializing_if = "Option::is_none")]
        absent: Option<u8>,
        #[serde(serialize_with = "shout")]
        loud: String,
        #[serde(flatten)]
        rest: BTreeMap<&'static str, bool>,
        shapes: Vec<Shape>,
        by_number: BTreeMap<u8, (char, ())>,
        floats: [f64; 3],
    }
    let value = Everything {
        borrowed_text: AWKWARD,
        generic: [Some(0.1_f32), None],
        renamed: i128::MIN,
        absent: None,
        loud: "a".into(),
        rest: [("x_y", true)].into(),
        shapes: vec![Shape::Dot, Shape::Line(1), Shape::Box { side: 1.0 }],
        by_number: [(1, ('é', ()))].into(),
        floats: [1e21, f64::NAN, -0.0],
    };
    assert_eq!(text(&value, "hal", "/"), serde_json::to_string(&value).unwrap());
}

#[test]
fn names_ids_and_computed_attributes() {
    #[derive(ToResource)]
    #[relmap(rename_all = "kebab-case", href = "/u/{key}", title = |user, _| user.first_name.to_uppercase())]
    #[relmap(attribute(name = "initial", with = |user, _| &user.first_name[..1]))]
    #[relmap(attribute(name = "never", with = |_, _| 1, if = |_, _| false))]
    #[relmap(attribute(name = "age", try_with = |user, _| user.age.parse::<u8>()))]
    struct SiteUser {
        #[relmap(id, skip)]
        key: &'static str,
        first_name: String,
        #[relmap(rename = "raw", if = |user, _| user.key != "a b")]
        age: &'static str,
    }
    let user = SiteUser { key: "a b", first_name: "Ada".into(), age: "36" };
    assert_eq!(
        hal(&user),
        json!({"_links": {"self": {"href": "/u/a%20b"}}, "first-name": "Ada", "initial": "A", "age": 36})
    );
    let mapped = resource(runner().map(&user, &Request::new("/")).unwrap());
    assert_eq!(
        (mapped.type_name().as_str(), mapped.id(), mapped.title()),
        ("site_user", Some(&"a b".into()), Some("ADA"))
    );
    assert_eq!(
        runner().map(&SiteUser { age: "x", ..user }, &Request::new("/")).unwrap_err().to_string(),
        "invalid digit found in string"
    );
}

#[test]
fn relations_see_through_wrappers() {
    #[derive(ToResource)]
    struct Wrapped<'a, T> {
        #[relmap(has_one)]
        generic: T,
        #[relmap(has_one)]
        borrowed: &'a Company,
        #[relmap(has_one)]
        boxed: Option<Box<Company>>,
        #[relmap(has_one)]
        counted: MaybeLoaded<Rc<Company>>,
        #[relmap(has_many)]
        slice: &'a [Company],
        #[relmap(has_many)]
        shared: Arc<[Arc<Company>]>,
        #[relmap(has_many)]
        unknown: Option<Vec<Company>>,
    }
    let company = || Company { id: "c" };
    let value = Wrapped {
        generic: company(),
        borrowed: &company(),
        boxed: Some(company().into()),
        counted: MaybeLoaded::Loaded(company().into()),
        slice: &[company()],
        shared: [company().into()].into(),
        unknown: None,
    };
    let one = hal(&company());
    assert_eq!(
        hal(&value),
        json!({"_embedded": {"generic": one, "borrowed": one, "boxed": one, "counted": one, "slice": [one], "shared": [one]}})
    );
}

#[test]
fn keys_conditions_and_computed_relations() {
    #[derive(ToResource)]
    struct Job {
        id: u64,
        #[relmap(has_one, key_of = Company)]
        company_id: &'static str,
        #[relmap(has_many, key_of = Person)]
        reviewer_ids: Vec<u64>,
        #[relmap(skip)]
        boss_id: u64,
        #[relmap(has_one, key = boss_id, rel = "up", title = "Boss")]
        boss: MaybeLoaded<Person>,
        #[relmap(has_one, link_if = |job, _| job.id == 1)]
        holder: Person,
        #[relmap(has_one, if = |_, _| false)]
        hidden: Person,
    }
    #[derive(ToResource)]
    #[relmap(has_many(name = "next", of = Post, with = |counter, _| (1..=counter.id).map(post), href = "/next"))]
    #[relmap(has_one(name = "costly", of = Post, with = |_, _| -> Option<Post> { panic!("not asked for") }, optional, if = |_, context| context.selection().includes("costly")))]
    struct Counter {
        id: u64,
    }
    let job = Job {
        id: 1,
        company_id: "a/b",
        reviewer_ids: vec![2],
        boss_id: 3,
        boss: MaybeLoaded::NotLoaded,
        holder: person(4),
        hidden: person(5),
    };
    let links = json!({
        "company": {"href": "/companies/a%2Fb"}, "reviewers": [{"href": "/people/2"}],
        "up": {"href": "/people/3", "title": "Boss"}, "holder": {"href": "/people/4"},
    });
    assert_eq!(hal(&job), json!({"id": 1, "_links": links}));
    assert_eq!(json(&job, "hal", "/?include=holder")["_links"], links);
    assert_eq!(
        hal(&Counter { id: 2 })["_embedded"],
        json!({"next": [hal(&post(1)), hal(&post(2))]})
    );
}

/// A mapper with state, for a foreign type.
struct AddressMapper(&'static str);

impl Mapper<std::net::Ipv4Addr> for AddressMapper {
    const DESCRIPTION: Description = Description::new("addresses");

    fn map<'a>(
        &self,
        address: &'a std::net::Ipv4Addr,
        resource: &mut ResourceBuilder<'a, '_>,
    ) -> Result<(), Error> {
        resource.id(address.to_string()).attribute("network", self.0);
        Ok(())
    }
}

#[test]
fn a_mapper_serves_values_lists_and_relations() {
    #[derive(ToResource)]
    struct Host {
        #[relmap(has_many, mapper = AddressMapper("lan"))]
        addresses: Vec<Arc<std::net::Ipv4Addr>>,
    }
    let (address, expected) =
        (std::net::Ipv4Addr::LOCALHOST, json!({"id": "127.0.0.1", "network": "lan"}));
    assert_eq!(hal(&Mapped::new(address, AddressMapper("lan"))), expected);
    assert_eq!(
        hal(&Collection::new([address]).with_mapper(AddressMapper("lan")))["_embedded"]["addresses"]
            [0],
        expected
    );
    assert_eq!(
        hal(&Host { addresses: vec![address.into()] })["_embedded"]["addresses"][0],
        expected
    );
}

#[test]
fn mappers_build_on_mappers() {
    struct Base;
    impl<T> Mapper<T> for Base {
        const DESCRIPTION: Description = Description::new("base");
        fn map<'a>(&self, _: &'a T, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
            for rel in ["help", "license", "index"] {
                resource.link(Link::new(rel, "/base"));
            }
            Ok(())
        }
    }
    #[derive(ToResource)]
    #[relmap(type = "featured", extends = Base, remove_link = "license", link(rel = "help", href = "/own/{post.id}", replace))]
    struct Featured {
        #[relmap(flatten)]
        post: Post,
        rank: u8,
    }
    let featured = Featured { post: post_by(1, person(7)), rank: 2 };
    let links = json!({"self": {"href": "/posts/1"}, "index": {"href": "/base"}, "help": {"href": "/own/1"}, "author": {"href": "/people/7"}});
    assert_eq!(
        json(&featured, "hal", "/?include="),
        json!({"_links": links, "id": 1, "title": "Post 1", "rank": 2})
    );
    assert_eq!(json(&featured, "hal", "/?include=author")["_embedded"]["author"]["id"], 7);
    assert_eq!(Featured::DESCRIPTION.attributes().collect::<Vec<_>>(), ["id", "title", "rank"]);
}

#[test]
fn what_is_not_selected_is_not_computed() {
    #[derive(ToResource)]
    #[relmap(attribute(name = "costly", with = |_, _| -> u8 { panic!("not asked for") }))]
    #[relmap(has_many(name = "many", of = Post, href = "/many", with = |_, _| -> Vec<Post> { panic!("not asked for") }))]
    struct Lazy {
        cheap: u8,
    }
    assert_eq!(
        json(&Lazy { cheap: 1 }, "hal", "/?fields[lazy]=cheap,many&include="),
        json!({"cheap": 1, "_links": {"many": {"href": "/many"}}})
    );
}

#[test]
fn a_mixed_collection_includes_what_any_member_has() {
    let hits = [
        Hit::Company(Company { id: "c" }),
        Hit::Person(Person { employer: MaybeLoaded::Loaded(Company { id: "d" }), ..person(7) }),
    ];
    assert_eq!(json(&hits, "json-api", "/?include=employer")["included"][0]["id"], "d");
}

#[test]
fn a_form_is_inferred_from_the_types() {
    #[derive(serde::Deserialize, Form)]
    #[expect(dead_code)]
    struct Inferred {
        text: String,
        small: u8,
        real: Option<f64>,
        flag: bool,
        plans: Vec<Plan>,
        file: Patch<Upload>,
        #[serde(default, rename = "when")]
        date: chrono::NaiveDate,
        #[form(choices = |context| [Choice::new(context.request().path())])]
        path: String,
        #[form(skip)]
        hidden: Option<u8>,
    }
    #[derive(ToResource)]
    #[relmap(form(input = Inferred, action = "/go"))]
    struct Page;
    let fields = json!([
        {"name": "text", "type": "text", "required": true},
        {"name": "small", "type": "number", "required": true, "min": 0, "max": 255, "step": 1},
        {"name": "real", "type": "number"},
        {"name": "flag", "type": "checkbox"},
        {"name": "plans", "type": "select", "multiple": true, "options": [{"value": "free"}, {"value": "pro", "label": "Professional"}]},
        {"name": "file", "type": "file"},
        {"name": "when", "type": "date"},
        {"name": "path", "type": "select", "required": true, "options": [{"value": "/here"}]},
    ]);
    let form = json!({"name": "inferred", "method": "POST", "action": "/go", "media_type": "multipart/form-data", "fields": fields});
    assert_eq!(json(&Page, "halo", "/here")["_controls"]["inferred"], form);
}

#[test]
fn a_prefilled_form_is_left_out_when_fields_hide_its_values() {
    assert_eq!(
        keys(&json(&account(), "hal-forms", "/?fields[accounts]=login")["_templates"]),
        ["close", "upload"]
    );
}

#[test]
fn forms_that_change_a_resource_carry_its_version() {
    #[derive(ToResource)]
    #[relmap(
        href = "/notes/{id}",
        form(name = "edit", method = "PUT"),
        form(name = "find", method = "GET")
    )]
    #[relmap(
        form(name = "pin", action = "/notes/{id}/pin"),
        form(name = "other", action = "/notes/{id}0")
    )]
    struct Note {
        id: u8,
        #[relmap(skip, version)]
        revision: &'static str,
    }
    let note = Note { id: 1, revision: "a&b" };
    let mapped = resource(runner().map(&note, &Request::new("/")).unwrap());
    assert_eq!(mapped.version(), Some("a&b"));
    let actions: Vec<&str> = mapped.forms().map(|form| form.action().as_str()).collect();
    assert_eq!(
        actions,
        ["/notes/1?_version=a%26b", "/notes/1", "/notes/1/pin?_version=a%26b", "/notes/10"]
    );
    assert!(json(&note, "collection-json", "/")["collection"]["template"].is_object());
}
