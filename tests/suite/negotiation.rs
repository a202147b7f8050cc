//! Choosing the format, and the base URL.

use relmap::{
    Accept, Limits, Method, Problem, Request, Response, Runner, RunnerBuilder, ToResource, Trust,
};

use crate::support::fixtures::post;
use crate::support::{JSON_API, runner, sending};

const HAL: &str = "application/hal+json";
const SIREN: &str = "application/vnd.siren+json";
const HTML: &str = "text/html; charset=utf-8";
const PROBLEM: &str = "application/problem+json";

fn served(runner: &Runner, request: Request) -> (u16, String) {
    let response = runner.respond(&post(1), &request);
    assert!(response.headers().any(|header| header == ("vary", "Accept")));
    (response.status(), response.content_type().into())
}

#[test]
fn accept_headers() {
    for (accept, expected) in [
        ("", HAL),
        ("*/*", HAL),
        ("*", HAL),
        ("nonsense, ;q=1", HAL),
        ("application/*", HAL),
        ("application/json", "application/json"),
        ("application/json, text/plain, */*", "application/json"),
        ("APPLICATION/VND.SIREN+JSON ; Q=0.5", SIREN),
        ("text/*, */*", HTML),
        ("*/*, application/vnd.siren+json", SIREN),
        ("application/vnd.api+json, application/vnd.siren+json", SIREN),
        ("application/vnd.siren+json;q=0.4, application/vnd.api+json;q=0.5,", JSON_API),
        ("application/hal+json;q=0, */*", "application/prs.hal-forms+json"),
        ("application/hal+json;q=0, application/json", "application/json"),
        ("application/hal+json;q=2, application/vnd.siren+json;q=0.1", SIREN),
        ("text/html, image/gif, *; q=.2, */*; q=.2", HTML),
        ("image/gif, *; q=.2", HAL),
        (r#"application/hal+json;profile="a,b", text/html;q=0.1"#, HAL),
        (r#"image/gif;x="\", text/html", application/vnd.siren+json"#, SIREN),
        ("text/html;level=1;q=0, text/*", HTML),
        ("text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8", HTML),
    ] {
        assert_eq!(
            served(&runner(), Request::new("/").accept(accept)),
            (200, expected.into()),
            "{accept}"
        );
    }
    assert_eq!(
        served(&runner(), Request::new("/").accept("image/gif").accept(SIREN)),
        (200, SIREN.into())
    );
}

#[test]
fn nothing_suitable_is_a_406_that_lists_the_offer() {
    for accept in ["image/png", "*/*;q=0", PROBLEM] {
        let response = runner().respond(&post(1), &Request::new("/").accept(accept));
        assert_eq!((response.status(), response.content_type()), (406, PROBLEM));
        assert_eq!(response.json().unwrap()["offered"][0], HAL);
    }
    assert_eq!(served(&runner(), Request::new("/?_format=nope")).0, 406);
}

#[test]
fn options_and_the_format_parameter() {
    let with = |builder: RunnerBuilder, target: &str, accept: &str| {
        served(&builder.build().unwrap(), Request::new(target).accept(accept)).1
    };
    assert_eq!(with(Runner::builder(), "/?_format=siren", HAL), SIREN);
    assert_eq!(with(Runner::builder().default_format("siren"), "/", "*/*"), SIREN);
    assert_eq!(with(Runner::builder().force_format("siren"), "/?_format=hal", HAL), SIREN);
    assert_eq!(with(Runner::builder().fall_back_to_default(), "/", "image/png"), HAL);
    assert_eq!(
        with(
            Runner::builder().only_formats(["json-api", "siren"]),
            "/",
            &format!("{HAL}, {SIREN}, {JSON_API}")
        ),
        JSON_API
    );
}

#[test]
fn a_problems_format() {
    for (accept, expected) in [
        (HAL, PROBLEM),
        ("application/vnd.argo+json", PROBLEM),
        ("application/vnd.amundsen-uber+json", "application/vnd.amundsen-uber+json"),
        ("application/ld+json", "application/ld+json"),
        ("application/transit+json", "application/transit+json"),
        ("application/vnd.unified+json", "application/vnd.unified+json"),
        ("application/hal+xml", "application/problem+xml"),
        ("image/png", PROBLEM),
        (SIREN, SIREN),
        ("application/vnd.siren+json, */*", SIREN),
        ("application/vnd.siren+json, application/problem+json", PROBLEM),
        ("application/vnd.siren+json, application/problem+json;q=0.9", SIREN),
        ("text/html", HTML),
    ] {
        let response = runner().respond(&Problem::not_found(), &Request::new("/").accept(accept));
        assert_eq!((response.status(), response.content_type()), (404, expected), "{accept}");
    }
}

#[test]
fn a_long_header_is_refused_by_name() {
    let runner = Runner::builder().limits(Limits::new().with_accept_bytes(30)).build().unwrap();
    let response = runner.respond(&post(1), &Request::new("/").accept("a/b,".repeat(8)));
    assert!(response.status() == 431 && response.text().contains("`accept_bytes`"));
}

#[test]
fn the_accept_header_crate_converts() {
    for (header, expected) in [
        ("text/html;q=0.5, application/vnd.siren+json", SIREN),
        ("application/hal+json;q=0, */*", "application/prs.hal-forms+json"),
        ("application/*", HAL),
    ] {
        let theirs: accept_header::Accept = header.parse().unwrap();
        assert_eq!(served(&runner(), Request::new("/").accept(Accept::from(theirs))).1, expected);
    }
}

fn own_url(builder: RunnerBuilder, request: Request) -> String {
    let hal = builder.build().unwrap().respond(&[post(1)], &request).json().unwrap();
    let own = hal["_links"]["self"]["href"].as_str().unwrap();
    assert_eq!(hal["_embedded"]["posts"][0]["_links"]["self"]["href"], format!("{own}/1"));
    own.into()
}

#[test]
fn a_prefix_appears_once() {
    let base = |url| Runner::builder().base_url(url);
    assert_eq!(
        own_url(base("https://x.test/api/"), Request::new("/posts")),
        "https://x.test/api/posts"
    );
    assert_eq!(
        own_url(base("https://x.test/api"), Request::new("/api/posts")),
        "https://x.test/api/posts"
    );
    assert_eq!(own_url(base("/api"), Request::new("/posts").with_mount("/api")), "/api/posts");
    assert_eq!(
        own_url(base("/proxy"), Request::new("/posts").with_mount("/v1")),
        "/proxy/v1/posts"
    );
    assert_eq!(
        own_url(base("/api"), Request::new("/posts").with_mount("/api/v1")),
        "/api/v1/posts"
    );
    assert_eq!(own_url(base(""), Request::new("//posts")), "/posts");
}

#[test]
fn forwarding_headers_count_only_when_trusted() {
    let asked = |trust: Option<Trust>, headers: &[(&str, &str)]| {
        let request = headers.iter().fold(Request::new("/posts"), |request, (name, value)| {
            request.with_header(name, value)
        });
        own_url(trust.into_iter().fold(Runner::builder(), RunnerBuilder::trust), request)
    };
    let proxied = [
        ("Host", "inner:8080"),
        ("X-Forwarded-Host", "x.test, inner"),
        ("X-Forwarded-Proto", "https,http"),
        ("X-Forwarded-Port", "443,8080"),
    ];
    assert_eq!(asked(None, &proxied), "/posts");
    assert_eq!(asked(Some(Trust::Host), &proxied), "http://inner:8080/posts");
    assert_eq!(asked(Some(Trust::Forwarded), &proxied), "https://x.test/posts");
    assert_eq!(
        asked(
            Some(Trust::Forwarded),
            &[("forwarded", r#"for=a;Host="[::1]:8443";proto=https, host=b"#)]
        ),
        "https://[::1]:8443/posts"
    );
    for host in ["x.test/\"", "a@x.test", "x.test:99999", ""] {
        assert_eq!(asked(Some(Trust::Host), &[("host", host)]), "/posts");
    }
}

#[test]
fn a_forwarded_prefix_counts_only_when_trusted_and_clean() {
    let asked = |prefix: &str| Request::new("/posts").with_header("X-Forwarded-Prefix", prefix);
    let trusting = || Runner::builder().trust_forwarded_prefix();
    assert_eq!(own_url(Runner::builder().trust(Trust::Forwarded), asked("/shop")), "/posts");
    assert_eq!(own_url(trusting(), asked("/shop/, /inner")), "/shop/posts");
    assert_eq!(own_url(trusting(), asked("/a <b>")), "/a%20%3Cb%3E/posts");
    assert_eq!(
        own_url(trusting().base_url("https://x.test/api"), asked("/shop").with_mount("/v1")),
        "https://x.test/shop/api/v1/posts"
    );
    assert_eq!(
        own_url(trusting().trust(Trust::Host), asked("/shop").with_header("host", "y.test")),
        "http://y.test/shop/posts"
    );
    for prefix in
        ["", "/", "shop", "//y.test", "/\\y.test", "http://y.test", "/a/../b", "/%2E", "/a?b"]
    {
        assert_eq!(own_url(trusting(), asked(prefix)), "/posts", "{prefix}");
    }
}

#[test]
fn a_write_can_be_answered_in_the_format_of_its_body() {
    let mirroring = Runner::builder().prefer_body_format().build().unwrap();
    for (method, body, accept, expected) in [
        (Method::POST, JSON_API, "*/*", JSON_API),
        (Method::PATCH, JSON_API, "", JSON_API),
        (Method::POST, JSON_API, "application/vnd.siren+json, */*", SIREN),
        (Method::POST, JSON_API, "application/vnd.api+json;q=0, */*", HAL),
        (Method::POST, "application/json", "*/*", HAL),
        (Method::GET, JSON_API, "*/*", HAL),
    ] {
        let request = sending(method, "/", body).accept(accept);
        assert_eq!(served(&mirroring, request).1, expected, "{body} {accept}");
    }
    let request = sending(Method::POST, "/", JSON_API).accept("*/*");
    assert_eq!(mirroring.respond(&Problem::new(422), &request).content_type(), JSON_API);
    assert_eq!(served(&runner(), request).1, HAL);
}

#[test]
fn a_document_without_forms_is_plain_hal_for_a_client_that_names_both() {
    const FORMS: &str = "application/prs.hal-forms+json";
    #[derive(ToResource)]
    #[relmap(href = "/notes/1", form(name = "delete", method = "DELETE", if = |note, _| note.is_open))]
    struct Note {
        is_open: bool,
    }
    #[derive(ToResource)]
    struct Folder {
        #[relmap(has_one)]
        note: Note,
    }
    let runner =
        Runner::builder().format(relmap::hal::Hal::new().with_plural_rel("self")).build().unwrap();
    let both = Request::new("/").accept(format!("{FORMS}, {HAL};q=0.9"));
    for (is_open, expected) in [(true, FORMS), (false, HAL)] {
        let note = || Note { is_open };
        let responses = [
            runner.respond(&note(), &both),
            runner.respond(&[Note { is_open: false }, note()], &both),
            runner.respond(&Folder { note: note() }, &both),
        ];
        assert_eq!(responses.each_ref().map(Response::content_type), [expected; 3]);
    }
    let closed = Note { is_open: false };
    assert_eq!(
        runner.respond(&closed, &both),
        runner.respond(&closed, &Request::new("/").accept(HAL))
    );
    for request in [Request::new("/").accept(FORMS), both.with_target("/?_format=hal-forms")] {
        assert_eq!(runner.respond(&closed, &request).content_type(), FORMS);
    }
}

#[test]
fn the_tests_know_every_format_in_its_order() {
    assert_eq!(runner().formats().collect::<Vec<_>>(), crate::support::FORMATS);
}
