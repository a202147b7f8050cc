//! Faults that users reported against other libraries. Those about negotiation, paging, bodies and
//! HTTP are with those subjects.

use relmap::MaybeLoaded::Loaded;
use relmap::*;
use serde_json::json;

use crate::support::fixtures::*;
use crate::support::*;

fn ids(list: &serde_json::Value) -> Vec<String> {
    items(list)
        .iter()
        .map(|object| {
            format!("{}/{}", object["type"].as_str().unwrap(), object["id"].as_str().unwrap())
        })
        .collect()
}

#[test]
fn a_to_many_has_one_shape_for_any_number() {
    for count in 0..3 {
        let post = Post {
            comments: Loaded((0..count).map(|id| Comment { id, author: person(1) }).collect()),
            ..post(1)
        };
        for (format, query, pointer) in [
            ("hal", "?include=comments", "/_embedded/comments"),
            ("hal", "", "/_links/comments"),
            ("json-api", "?include=comments", "/data/relationships/comments/data"),
            ("json-api", "", "/data/relationships/comments/data"),
            ("mason", "?include=comments", "/comments"),
            ("mason", "", "/comments"),
            ("argo", "?include=comments", "/data/comments"),
            ("argo", "", "/data/comments"),
            ("json-ld", "?include=comments", "/comments"),
            ("json-ld", "", "/comments"),
            ("transit", "?include=comments", "/~0:relations/~0:comments/~0:targets"),
            ("transit", "", "/~0:relations/~0:comments/~0:targets"),
            ("uber", "?include=comments", "/uber/data/3/data"),
            ("uber", "", "/uber/data/3/data"),
            ("unified", "?include=comments", "/_embedded/comments"),
            ("unified", "", "/_embedded/comments"),
        ] {
            let document = json(&post, format, &format!("/posts/1{query}"));
            assert_eq!(
                document.pointer(pointer).and_then(|list| list.as_array()).map(Vec::len),
                Some(count as usize),
                "{document}"
            );
        }
    }
}

#[test]
fn an_empty_collection_is_named_paged_and_checked() {
    let page = Paging::by_number().read(&Request::new("/posts")).unwrap().with_total(0);
    let none = Collection::new(Vec::<Post>::new()).with_page(page);
    let hal = json(&none, "hal", "/posts");
    assert_eq!(
        (&hal["_embedded"], &hal["_links"]["last"]["href"]),
        (&json!({"posts": []}), &json!("/posts?page%5Bnumber%5D=1"))
    );
    for format in FORMATS {
        assert_eq!(
            runner()
                .respond(&none, &Request::new(format!("/posts?include=nope&_format={format}")))
                .status(),
            400
        );
    }
}

#[test]
fn an_absent_to_one_with_a_template_has_no_link() {
    #[derive(ToResource)]
    struct Draft {
        id: u64,
        #[relmap(has_one, href = "/people/{author.id}")]
        author: Option<Person>,
        #[relmap(has_one, href = "/people/editor-of/{id}")]
        editor: Option<Person>,
    }
    let draft = Draft { id: 1, author: None, editor: None };
    for format in FORMATS {
        assert!(!text(&draft, format, "/d").contains("/people"), "{format}");
    }
    assert_eq!(
        json(&draft, "json-api", "/d")["data"]["relationships"],
        json!({"author": {"data": null}, "editor": {"data": null}})
    );
}

#[test]
fn a_curie_that_only_an_embed_uses_is_declared() {
    let post = Post { editor: Loaded(person(2)), ..post(1) };
    let hal = absolute().build().unwrap().respond(&post, &Request::new("/")).json().unwrap();
    assert_eq!(
        hal["_links"]["curies"],
        json!([{"name": "ex", "href": "http://x.test/rels/{rel}", "templated": true}])
    );
    assert_eq!(keys(&hal["_embedded"]), ["ex:editor"]);
    assert!(hal["_embedded"]["ex:editor"]["_links"].get("curies").is_none());
}

#[test]
fn an_ancestor_is_a_link_and_a_shared_resource_is_not() {
    let hal = json(&cyclic(), "hal", "/posts/1");
    let second_post = &hal["_embedded"]["author"]["_embedded"]["posts"][0];
    assert_eq!(
        (&second_post["id"], &second_post["_links"]["author"]["href"]),
        (&json!(2), &json!("/people/7"))
    );
    assert!(second_post.get("_embedded").is_none());

    let employed = |id| Person { employer: Loaded(Company { id: "D" }), ..person(id) };
    let diamond = Post { editor: Loaded(employed(3)), ..post_by(1, employed(2)) };
    let target = "/posts/1?include=author.employer,editor.employer";
    assert_eq!(text(&diamond, "hal", target).matches(r#""id":"D""#).count(), 2);
    assert_eq!(
        ids(&json(&diamond, "json-api", target)["included"]),
        ["people/2", "companies/D", "people/3"]
    );
}

#[test]
fn a_chain_past_the_limit_is_a_problem() {
    struct Endless;
    const NEXT: Association = Association::one("next", || Endless::DESCRIPTION);
    impl ToResource for Endless {
        const DESCRIPTION: Description = Description::new("links").with_associations(&[NEXT]);
        fn to_resource<'a>(&'a self, resource: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
            resource.relation(&NEXT).embed([self])
        }
    }
    let runner = Runner::builder().on_problem(|problem, _| problem).build().unwrap();
    for format in FORMATS {
        let response = runner.respond(&Endless, &Request::new(format!("/?_format={format}")));
        assert!(
            response.status() == 500 && response.text().contains("the `depth` limit"),
            "{}",
            response.text()
        );
    }
}

#[test]
fn templates_expand_in_steps_and_encode_once() {
    let expand = |template: &str, values: &[(&str, Value<'_>)]| {
        Href::template(template, values).unwrap().as_str().to_owned()
    };
    assert_eq!(
        expand(&expand("/s{?a,b}", &[("a", "x y".into())]), &[("b", 2.into())]),
        "/s?a=x%20y&b=2"
    );
    assert_eq!(expand("/s{?a,b}", &[("b", 2.into())]), "/s?b=2{&a}");
    assert_eq!(expand("/s?b=2{&a}", &[("a", "x y".into())]), "/s?b=2&a=x%20y");
    assert_eq!(
        expand("/f/{id}{?q}", &[("id", "a/b".into()), ("q", "+{x}#".into())]),
        "/f/a%2Fb?q=%2B%7Bx%7D%23"
    );
}

#[test]
fn a_self_link_is_never_a_template() {
    #[derive(ToResource)]
    #[relmap(href = "/users{?page}", open = "page")]
    struct Users;
    assert_eq!(json(&Users, "hal", "/")["_links"]["self"], json!({"href": "/users"}));
}

#[test]
fn the_primary_resource_is_not_included() {
    assert_eq!(
        ids(&json(&cyclic(), "json-api", "/posts/1?include=author.posts")["included"]),
        ["people/7", "posts/2"]
    );
}

#[test]
fn a_resource_on_two_paths_keeps_the_relationships_of_both() {
    let editor = Person { employer: Loaded(Company { id: "c" }), ..person(7) };
    let post = Post { editor: Loaded(editor), ..post_by(1, person(7)) };
    let document = json(&post, "json-api", "/posts/1?include=author,editor.employer");
    assert_eq!(ids(&document["included"]), ["people/7", "companies/c"]);
    let relationships = json!({"posts": {"links": {"related": "/people/7/posts"}}, "employer": {"data": {"type": "companies", "id": "c"}}});
    assert_eq!(document["included"][0]["relationships"], relationships);
}

#[test]
fn an_optional_relation_has_linkage_at_every_hop() {
    let post = Post { comments: Loaded(vec![Comment { id: 5, author: person(8) }]), ..post(1) };
    let document = json(&post, "json-api", "/posts/1?include=comments.author");
    assert_eq!(ids(&document["included"]), ["comments/5", "people/8"]);
    checks::full_linkage(&document).unwrap();
}

#[test]
fn a_bad_include_is_refused_and_an_empty_one_includes_nothing() {
    let response =
        runner().respond(&cyclic(), &Request::new("/posts/1?include=author,nope").accept(JSON_API));
    assert_eq!(
        (response.status(), &response.json().unwrap()["errors"][0]["source"]),
        (400, &json!({"parameter": "include"}))
    );
    assert_eq!(json(&cyclic(), "json-api", "/posts/1?include=")["included"], json!([]));
}

#[test]
fn fields_hide_fields_but_not_what_is_included() {
    let post = post_by(1, person(7));
    assert_eq!(
        keys(&json(&post, "json-api", "/posts/1?fields[posts]=")["data"]),
        ["id", "links", "type"]
    );
    let document = json(&post, "json-api", "/posts/1?fields[posts]=title&include=author");
    assert_eq!(keys(&document["data"]), ["attributes", "id", "links", "type"]);
    assert_eq!(ids(&document["included"]), ["people/7"]);
    for format in FORMATS {
        let sparse = text(&post, format, "/posts/1?fields%5Bposts%5D=");
        assert!(!sparse.contains("Post 1") && !sparse.contains("people"), "{sparse}");
    }
}

#[test]
fn the_greatest_id_is_exact() {
    let post = post_by(u64::MAX, person(u64::MAX));
    assert_eq!(json(&post, "hal", "/")["id"], u64::MAX);
    let data = &json(&post, "json-api", "/")["data"];
    assert_eq!(
        [&data["id"], &data["relationships"]["author"]["data"]["id"]],
        ["18446744073709551615"; 2]
    );
}

#[test]
fn a_name_that_a_format_reserves_is_an_error_that_a_rename_mends() {
    #[derive(ToResource)]
    struct Clash {
        id: u64,
        r#type: u8,
        _links: u8,
        link: u8,
        #[relmap(rename = "@meta")]
        meta: u8,
        #[relmap(rename = "author")]
        author_name: u8,
        #[relmap(has_one)]
        author: Person,
    }
    let clash =
        Clash { id: 1, r#type: 1, _links: 2, link: 3, meta: 4, author_name: 5, author: person(7) };
    for (format, reserved) in [
        ("hal", &["_links"][..]),
        ("hal-xml", &["link"]),
        ("json-api", &["type", "_links", "@meta", "author"]),
        ("mason", &["@meta", "author"]),
        ("argo", &["author"]),
        ("siren", &[]),
        ("collection-json", &[]),
        ("html", &[]),
        ("json-ld", &["@meta", "author"]),
        ("transit", &[]),
        ("uber", &[]),
        ("unified", &[]),
    ] {
        let write = |policy: &Policy| {
            Runner::builder().policy(policy.clone()).build().unwrap().write(
                &clash,
                format,
                &Request::new("/"),
            )
        };
        let mut policy = Policy::new();
        for (index, name) in reserved.iter().enumerate() {
            let message = write(&policy).unwrap_err().to_string();
            assert!(
                message.contains(&format!("`{name}` of `clash`"))
                    && message.contains(&format!("_rename(\"{format}\", \"{name}\"")),
                "{message}"
            );
            let rename = if *name == "author" {
                Policy::with_relation_rename
            } else {
                Policy::with_attribute_rename
            };
            policy = rename(policy, format, name, &format!("mended{index}"));
        }
        let response = write(&policy).unwrap();
        checks::rules(response.content_type(), &response.text(), false).unwrap();
        assert_eq!(response.text().contains("mended0"), !reserved.is_empty());
    }
}

#[test]
fn a_relation_that_is_not_loaded_and_has_no_link_is_omitted() {
    for format in FORMATS {
        let output = text(&post(1), format, "/posts/1").to_lowercase();
        assert!(!output.contains("editor") && !output.contains("comments"), "{output}");
    }
}

#[test]
fn the_naming_case_applies_to_names_and_not_to_data() {
    #[derive(Debug, serde::Deserialize, Form)]
    struct Input {
        #[form(relation = Post)]
        blog_posts: Vec<u64>,
    }
    #[derive(ToResource)]
    #[relmap(type = "web_sites", form(input = Input, action = "/"))]
    struct Site {
        id: u64,
        page_views: serde_json::Value,
        #[relmap(has_many, optional)]
        blog_posts: Vec<Post>,
    }
    let runner = Runner::builder().policy(Policy::new().with_case(Case::Kebab)).build().unwrap();
    let site = Site { id: 1, page_views: json!({"a_b": 1}), blog_posts: vec![post(1)] };
    let request = Request::new("/?include=blog-posts&fields[web-sites]=page-views,blog-posts");
    for format in FORMATS {
        let output = runner.write(&site, format, &request).unwrap().text().into_owned();
        assert!(
            output.contains("blog-posts")
                && output.contains("page-views")
                && output.contains("a_b")
                && !output.contains("blog_posts"),
            "{output}"
        );
    }
    assert_eq!(runner.respond(&site, &Request::new("/?include=blog_posts")).status(), 400);

    let request = sending(Method::POST, "/", "application/json");
    assert_eq!(
        runner.submit::<Input, Input>(br#"{"blog-posts": [1]}"#, &request).unwrap().blog_posts,
        [1]
    );
    let problem = runner.submit::<Input, Input>(br#"{"blog-posts": ["x"]}"#, &request).unwrap_err();
    let error = &runner.respond(&problem, &request).json().unwrap()["errors"][0];
    assert_eq!([&error["pointer"], &error["field"]], ["#/blog-posts/0", "blog-posts"]);
}

#[test]
fn a_field_that_serde_skips_is_in_no_output() {
    #[derive(ToResource)]
    #[expect(dead_code)]
    struct User {
        id: u64,
        #[serde(skip)]
        hash: &'static str,
        #[serde(default, skip_serializing)]
        token: &'static str,
    }
    for format in FORMATS {
        assert!(
            !text(
                &User { id: 1, hash: "s3cret", token: "s3cret" },
                format,
                "/?fields[user]=hash,token"
            )
            .contains("s3cret")
        );
    }
}

#[test]
fn nothing_of_one_caller_reaches_the_next() {
    struct Caller(&'static str);
    #[derive(ToResource)]
    #[relmap(link(rel = "me", href = |_, context| context.value::<Caller>().map(|caller| format!("/inbox/{}", caller.0))))]
    struct Home {
        id: u64,
    }
    let runner = runner();
    for format in FORMATS {
        let ask = |request: Request| {
            runner
                .write(&[Home { id: 1 }, Home { id: 2 }], format, &request)
                .unwrap()
                .text()
                .into_owned()
        };
        assert!(
            ask(Request::new("/").with_value(Caller("ada"))).contains("/inbox/ada")
                || format == "argo"
        );
        assert!(!ask(Request::new("/").with_value(Caller("bob"))).contains("/inbox/ada"));
        assert!(!ask(Request::new("/")).contains("/inbox"));
    }
}

#[test]
fn a_radio_group_is_one_siren_field_and_form_names_are_unique() {
    let siren = json(&account(), "siren", "/");
    let plans: Vec<_> = items(&siren["actions"][0]["fields"])
        .iter()
        .filter(|field| field["name"] == "plan")
        .collect();
    let values =
        json!([{"value": "free"}, {"title": "Professional", "value": "pro", "selected": true}]);
    assert_eq!((plans.len(), &plans[0]["type"], &plans[0]["value"]), (1, &json!("radio"), &values));

    #[derive(ToResource)]
    #[relmap(form(name = "go"), form(name = "go", method = "DELETE"))]
    struct Twice;
    for format in FORMATS {
        assert_eq!(
            runner().write(&Twice, format, &Request::new("/")).unwrap_err().to_string(),
            "`twice` has two forms called `go`"
        );
    }
}

#[test]
fn a_form_on_an_embedded_resource_targets_that_resource() {
    #[derive(ToResource)]
    #[relmap(href = "/teams/{id}")]
    struct Team {
        id: u64,
        #[relmap(has_one)]
        owner: Account,
    }
    for (format, pointer) in [
        ("hal-forms", "/_embedded/owner/_templates/edit/target"),
        ("halo", "/_embedded/owner/_controls/edit/action"),
        ("siren", "/entities/0/actions/0/href"),
        ("json-api", "/included/0/meta/forms/0/action"),
        ("mason", "/owner/@controls/edit/href"),
        ("json-ld", "/owner/resource~1forms/@value/0/action"),
        ("unified", "/_embedded/owner/_forms/edit/action"),
    ] {
        assert_eq!(
            json(&Team { id: 9, owner: account() }, format, "/teams/9").pointer(pointer).unwrap(),
            "/accounts/1"
        );
    }
}

#[test]
fn violations_point_at_relationships_and_escape_keys() {
    let problem = Problem::new(422)
        .with_violation(Violation::new(Source::Relation("author".into()), "No."))
        .with_violation(Violation::field("a/b", "No."));
    let errors = &json(&problem, "json-api", "/")["errors"];
    assert_eq!(
        [&errors[0]["source"]["pointer"], &errors[1]["source"]["pointer"]],
        ["/data/relationships/author", "/data/attributes/a~1b"]
    );
    assert_eq!(json(&problem, "hal", "/")["errors"][1]["pointer"], "#/a~1b");
}

#[test]
fn a_problems_attribute_never_repeats_a_key() {
    let names = [
        "status",
        "title",
        "code",
        "message",
        "errors",
        "links",
        "instance",
        "@message",
        "_links",
        "error_code",
        "x_status",
    ];
    let problem = names
        .into_iter()
        .fold(full_problem().with_violation(Violation::field("a", "No.")), |problem, name| {
            problem.with_attribute(name, "mine")
        });
    for runner in [runner(), Runner::builder().problems_as_resources().build().unwrap()] {
        for format in FORMATS {
            let response = runner.write(&problem, format, &Request::new("/")).unwrap();
            checks::rules(response.content_type(), &response.text(), false).unwrap();
        }
    }
    let document = json(&problem, "problem", "/");
    assert_eq!((&document["status"], &document["x_status"]), (&json!(409), &json!("mine")));
}
