//! Configuration, hooks, failures, limits and streams.

use std::sync::{Arc, Mutex};

use relmap::collection_json::CollectionJson;
use relmap::format::{CollectionWriter, Format, WriteContext};
use relmap::hal::HalForms;
use relmap::*;
use serde_json::json;

use crate::support::fixtures::*;
use crate::support::*;

#[derive(ToResource)]
#[relmap(attribute(name = "n", try_with = |flaky, _| if flaky.id == 2000 { Err("secret cause") } else { Ok(1) }))]
struct Flaky {
    id: u64,
}

/// The id and cause of each problem that a hook saw.
type Seen = Arc<Mutex<Vec<(String, String)>>>;

fn watched(builder: RunnerBuilder) -> (Runner, Seen) {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let hook = move |problem: Problem, _: &Request| {
        log.lock().unwrap().push((
            problem.id().unwrap_or_default().to_owned(),
            problem.cause().map(ToString::to_string).unwrap_or_default(),
        ));
        problem
    };
    (builder.on_problem(hook).build().unwrap(), seen)
}

#[test]
fn a_runner_is_shared_between_threads() {
    let runner = runner();
    let statuses = std::thread::scope(|scope| {
        [1, 2]
            .map(|id| (id, &runner))
            .map(|(id, runner)| scope.spawn(move || runner.respond(&post(id), &Request::new("/"))))
            .map(|thread| thread.join().unwrap().status())
    });
    assert_eq!(statuses, [200; 2]);
}

#[test]
fn mistakes_in_configuration_are_named() {
    let policy = |policy| Runner::builder().policy(policy);
    for (builder, expected) in [
        (Runner::builder().base_url("example.com"), "`example.com` must be like"),
        (Runner::builder().base_url("https://x.test/?a"), "must be like"),
        (Runner::builder().default_format("yaml"), "no format is called `yaml`"),
        (Runner::builder().only_formats([]), "needs a format"),
        (policy(Policy::new().with_rel_template("http://x.test/")), "one `{rel}`"),
        (policy(Policy::new().with_curie("a:b", "http://x.test/{rel}")), "`a:b`"),
        (policy(Policy::new().with_attribute_rename("jsonapi", "a", "b")), "`jsonapi`"),
    ] {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_mappers_failure_is_a_whole_500_and_its_cause_goes_to_the_hook() {
    for format in FORMATS {
        let (runner, seen) = watched(Runner::builder());
        let response = runner.respond(
            &[Flaky { id: 1 }, Flaky { id: 2000 }],
            &Request::new(format!("/?_format={format}")),
        );
        checks::rules(response.content_type(), &response.text(), false).unwrap();
        let [(id, cause)] = &seen.lock().unwrap()[..] else { panic!("one problem") };
        assert_eq!((response.status(), cause.as_str(), id.len()), (500, "secret cause", 36));
        assert!(
            response.text().contains(id)
                && !response.text().contains("secret")
                && !response.text().contains("flaky"),
            "{}",
            response.text()
        );
    }
}

#[test]
fn a_hook_removes_members_by_their_declared_names() {
    #[derive(ToResource)]
    #[relmap(form(name = "delete", method = "DELETE"), form(name = "close"))]
    struct Account {
        id: u64,
        secret_code: u32,
        #[relmap(has_one)]
        main_owner: Flaky,
    }
    let runner = Runner::builder()
        .policy(Policy::new().with_case(Case::Kebab))
        .after_map(|resource| {
            if !resource.is_collection() {
                resource
                    .remove_attribute("secret_code")
                    .remove_relation("main_owner")
                    .remove_form("delete");
            }
            Ok(())
        })
        .build()
        .unwrap();
    let account = Account { id: 1, secret_code: 2, main_owner: Flaky { id: 3 } };
    let Ok(Document::Resource(mapped)) = runner.map(&account, &Request::new("/")) else { panic!() };
    assert_eq!(mapped.to_data().to_text(), r#"{"id":1}"#);
    assert_eq!(mapped.forms().map(Form::name).collect::<Vec<_>>(), ["close"]);
}

#[test]
fn a_failed_streams_error_holds_its_problem() {
    let members = Collection::new([Flaky { id: 2000 }]);
    let error = runner().stream(members, &Request::new("/")).write_to(std::io::sink()).unwrap_err();
    let problem = error.get_ref().downcast_ref::<Problem>().unwrap();
    assert_eq!(problem.cause().unwrap().to_string(), "secret cause");
}

#[test]
fn hooks_see_each_resource_response_and_problem() {
    let runner = Runner::builder()
        .value(5_u8)
        .after_map(
            |resource| Ok(_ = resource.attribute("hooked", resource.context().value::<u8>())),
        )
        .after_format(|response, request| {
            response.add_header("X-Length", format!("{} {}", request.path(), response.body().len()))
        })
        .on_problem(|problem, _| problem.with_status(410))
        .build()
        .unwrap();
    let response = runner.respond(&[post_by(1, person(7))], &Request::new("/p"));
    assert_eq!(response.text().matches(r#""hooked":5"#).count(), 3);
    assert_eq!(
        response.headers().last(),
        Some(("x-length", &*format!("/p {}", response.body().len())))
    );
    let response = runner.respond(&Err::<Post, _>(Problem::not_found()), &Request::new("/"));
    assert_eq!(
        (response.status(), response.json().unwrap()),
        (410, json!({"status": 410, "title": "Gone"}))
    );
}

#[test]
fn translation_sees_the_request() {
    let translate = |text: &str, request: &Request| {
        request.header("accept-language").map(|language| format!("{language}:{text}"))
    };
    let runner = Runner::builder().translate(translate).build().unwrap();
    let request =
        sending(Method::PUT, "/", "application/json").with_header("accept-language", "de");
    let form =
        &runner.write(&account(), "halo", &request).unwrap().json().unwrap()["_controls"]["edit"];
    let login = &form["fields"][0];
    assert_eq!(
        [&form["title"], &login["label"], &login["fieldset"], &login["value"]],
        ["de:Edit account", "de:Login", "de:Sign-in", "ada"]
    );
    let problem =
        runner.respond(&Problem::not_found().with_message("Gone."), &request).json().unwrap();
    assert_eq!([&problem["title"], &problem["detail"]], ["de:Not Found", "de:Gone."]);

    let runner = Runner::builder()
        .translate(|text, _| {
            (text == "Use at most {} characters.").then(|| "Höchstens {} Zeichen.".into())
        })
        .build()
        .unwrap();
    let problem = runner
        .submit::<AccountInput, AccountInput>(br#"{"login": "abcdefghi"}"#, &request)
        .unwrap_err();
    assert_eq!(
        runner.respond(&problem, &request).json().unwrap()["errors"][0]["detail"],
        "Höchstens 8 Zeichen."
    );
}

#[test]
fn the_policy_names_types() {
    let runner = Runner::builder()
        .policy(Policy::new().with_type_names(|name| format!("v1_{name}")).with_case(Case::Camel))
        .build()
        .unwrap();
    let document = runner
        .write(&post_by(1, person(7)), "json-api", &Request::new("/?fields[v1People]="))
        .unwrap()
        .json()
        .unwrap();
    assert_eq!(
        document["included"],
        json!([{"type": "v1People", "id": "7", "links": {"self": "/people/7"}}])
    );
}

#[test]
fn format_options() {
    #[derive(ToResource)]
    #[relmap(href = "/a", form(name = "close", method = "DELETE"))]
    struct OneForm;
    let runner = Runner::builder()
        .format(HalForms::new().with_default_key())
        .format(CollectionJson::new().with_template("close"))
        .build()
        .unwrap();
    let write = |content: &Document<'_>, format| {
        runner.write(content, format, &Request::new("/")).unwrap().json().unwrap()
    };
    let (one, several) = (
        runner.map(&OneForm, &Request::new("/")).unwrap(),
        runner.map(&account(), &Request::new("/")).unwrap(),
    );
    assert_eq!(keys(&write(&one, "hal-forms")["_templates"]), ["default"]);
    assert_eq!(keys(&write(&several, "hal-forms")["_templates"]), ["close", "edit", "upload"]);
    assert_eq!(write(&several, "collection-json")["collection"]["template"], json!({"data": []}));
}

#[test]
fn a_format_from_outside_is_negotiated() {
    struct Ids;
    impl Format for Ids {
        fn name(&self) -> &'static str {
            "ids"
        }
        fn media_types(&self) -> &'static [&'static str] {
            &["text/x-ids"]
        }
        fn write_resource(
            &self,
            resource: &Resource<'_>,
            _: &WriteContext<'_>,
            out: &mut Vec<u8>,
        ) -> Result<(), Error> {
            out.extend(resource.id().unwrap().to_text().bytes());
            Ok(())
        }
        fn begin_collection(
            &self,
            _: &Resource<'_>,
            _: &WriteContext<'_>,
            _: &mut Vec<u8>,
        ) -> Result<Box<dyn CollectionWriter>, Error> {
            Err(Error::new("no lists"))
        }
    }
    let (runner, _) = watched(Runner::builder().format(Ids));
    assert_eq!(runner.respond(&post(4), &Request::new("/").accept("text/x-ids")).text(), "4");
    let failure = runner.respond(&[post(4)], &Request::new("/").accept("text/x-ids"));
    assert_eq!((failure.status(), failure.content_type()), (500, "application/problem+json"));
}

#[test]
fn selection_tells_a_handler_what_to_load() {
    let includes = |query: &str| {
        let selection = runner().selection::<Post>(&Request::new(format!("/?{query}"))).unwrap();
        ["author", "author.posts", "comments", "comments.author"]
            .map(|path| selection.includes(path))
    };
    assert_eq!(includes(""), [true, true, false, false]);
    assert_eq!(includes("include=comments.author"), [false, false, true, true]);
    let off = Runner::builder().without_selection().build().unwrap();
    assert_eq!(
        off.respond(&post(1), &Request::new("/?include=nope&fields[posts]=")).json().unwrap()["title"],
        "Post 1"
    );
    assert_eq!(
        runner()
            .respond(&post(1), &Request::new("/?include=nope").with_method(Method::POST))
            .status(),
        200
    );
}

#[test]
fn each_limit_is_named() {
    let (runner, _) = watched(Runner::builder().limits(Limits::new().with_resources(2)));
    for (query, status, name) in [
        (format!("include={}", "author,".repeat(65)), 400, "`include_paths`"),
        (format!("include={}author", "author.posts.".repeat(4)), 400, "`include_depth`"),
        (String::new(), 500, "`resources`"),
    ] {
        let response =
            runner.respond(&[post(1), post(2), post(3)], &Request::new(format!("/?{query}")));
        assert!(
            response.status() == status && response.text().contains(name),
            "{}",
            response.text()
        );
    }
}

#[test]
fn a_stream_equals_the_buffered_body_in_every_format() {
    let runner = absolute().format(extended()).build().unwrap();
    for count in [0, 1, 1200] {
        let posts: Vec<Post> = (0..count).map(|id| post_by(id, person(id % 7))).collect();
        for format in FORMATS {
            let (request, mut body) =
                (Request::new(format!("/posts?_format={format}")), Vec::new());
            let (stream, whole) = (
                runner.stream(Collection::new(&posts), &request),
                runner.respond(&posts, &request),
            );
            assert!(stream.headers().eq(whole.headers()));
            stream.write_to(&mut body).unwrap();
            assert!(body == whole.body(), "{format} with {count}");
        }
    }
}

#[test]
fn an_error_part_way_leaves_no_whole_document() {
    for format in FORMATS {
        let (runner, seen) = watched(Runner::builder());
        let (request, mut body) = (Request::new(format!("/?_format={format}")), Vec::new());
        let members =
            (0..3000).map(|id| if id == 2999 { Err("lost the database") } else { Ok(post(id)) });
        let stream = runner.stream(Collection::new(members), &request);
        let content_type = stream.content_type().to_owned();
        assert!(stream.write_to(&mut body).is_err() && !body.is_empty());
        assert!(
            checks::rules(&content_type, &String::from_utf8_lossy(&body), false).is_err(),
            "{format}"
        );
        assert!(
            runner
                .stream(Collection::new((0..3000).map(|id| Flaky { id })), &request)
                .write_to(Vec::new())
                .is_err()
        );
        assert_eq!(
            seen.lock().unwrap().iter().map(|(_, cause)| cause.as_str()).collect::<Vec<_>>(),
            ["lost the database", "secret cause"]
        );
    }
}

#[test]
fn a_stream_is_refused_before_its_first_member() {
    let (mut body, never) =
        (Vec::new(), std::iter::from_fn(|| -> Option<Post> { panic!("not read") }));
    let stream = runner().stream(Collection::new(never), &Request::new("/?include=nope"));
    assert_eq!(stream.status(), 400);
    stream.write_to(&mut body).unwrap();
    assert!(String::from_utf8(body).unwrap().contains("nope"));
}

#[test]
fn a_problems_id_that_is_a_uri_is_its_instance() {
    for (id, instance) in [
        ("s3://bucket/x", "s3://bucket/x"),
        ("git+ssh://a.test", "git+ssh://a.test"),
        ("3:x", "3%3Ax"),
    ] {
        assert_eq!(json(&Problem::not_found().with_id(id), "problem", "/")["instance"], instance);
    }
}
