//! What the targets check. Beyond not panicking, whatever is written must be well-formed.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use relmap::collection_json::{CollectionJson, Extension};
use relmap::{
    Case, Choices, Collection, Form, Href, Method, Paging, Patch, Policy, Request, Response,
    Runner, ToResource, Trust, Upload,
};
use serde::Deserialize;

/// Any number picks one.
fn some_format(number: usize) -> &'static str {
    RUNNER.formats().nth(number % RUNNER.formats().len()).expect("a format")
}

static RUNNER: LazyLock<Runner> = LazyLock::new(|| {
    let policy = Policy::new().with_case(Case::Kebab).with_curie("ex", "http://x.test/{rel}");
    let builder = Runner::builder().base_url("/api").trust(Trust::Forwarded).policy(policy);
    builder
        .format(CollectionJson::new().with_extensions(Extension::all()))
        .build()
        .expect("a valid runner")
});

/// With no policy, a body can take the shortcut for values that need no arranging.
static PLAIN_RUNNER: LazyLock<Runner> =
    LazyLock::new(|| Runner::builder().build().expect("a valid runner"));

#[derive(ToResource)]
#[relmap(type = "nodes", href = "/nodes/{id}", form(input = Input))]
struct Node {
    id: u8,
    #[relmap(has_many, href = "/nodes/{id}/children")]
    child_nodes: Vec<Node>,
    #[relmap(has_one, optional)]
    next: Option<Box<Node>>,
}

fn node(depth: u8) -> Node {
    let below = || depth.checked_sub(1).map(node);
    Node { id: depth % 2, child_nodes: below().into_iter().collect(), next: below().map(Box::new) }
}

#[derive(Deserialize, Choices)]
enum Plan {
    A,
    B,
}

#[derive(Deserialize, Form)]
#[form(resource = Node)]
#[expect(dead_code)]
struct Input {
    #[form(pattern = "[a-z]+", max_length = 5)]
    name: String,
    #[form(min = -1, step = 0.5)]
    real: Option<f32>,
    #[form(min = -5, step = 3)]
    whole: Patch<i128>,
    flag: bool,
    plans: Vec<Plan>,
    #[form(kind = "datetime-local", step = 60)]
    when: Option<String>,
    #[form(kind = "week")]
    week: Option<String>,
    #[form(relation = Node)]
    next_id: Patch<u8>,
    #[form(accept = "image/*,.a")]
    file: Option<Upload>,
    any: Option<serde_json::Value>,
    #[form(max_items = 3)]
    rows: Vec<Row>,
    owners: Vec<relmap::Reference<Node>>,
    by_key: BTreeMap<String, Tagged>,
    adjacent: Option<Adjacent>,
}

/// Wherever it stands, `n` is at most 5 in a submission that is accepted.
#[derive(Deserialize, Form)]
#[serde(deny_unknown_fields)]
struct Row {
    #[form(max = 5)]
    #[serde(alias = "m")]
    n: u8,
    next: Patch<Box<Row>>,
    x: Option<External>,
}

#[derive(Deserialize, Form)]
#[serde(tag = "t")]
enum Tagged {
    A(Row),
    B {
        n: Untagged,
    },
    #[serde(other)]
    C,
}

#[derive(Deserialize, Form)]
#[serde(tag = "k", content = "c")]
enum Adjacent {
    A,
    B(Vec<Row>),
}

#[derive(Deserialize, Form)]
enum External {
    A,
    B(Box<Row>),
    C(bool, Box<Tagged>),
}

#[derive(Deserialize, Form)]
#[serde(untagged)]
enum Untagged {
    A(Box<Row>),
    B(Vec<Untagged>),
    C(bool),
}

/// It takes any name.
#[derive(Deserialize, Form)]
#[expect(dead_code)]
struct Open {
    rows: Vec<OpenRow>,
    #[serde(flatten)]
    more: BTreeMap<String, Row>,
}

#[derive(Deserialize, Form)]
#[expect(dead_code)]
struct OpenRow {
    flag: bool,
    #[serde(flatten)]
    more: serde_json::Map<String, serde_json::Value>,
}

impl Input {
    fn greatest(&self) -> Option<u8> {
        let inline = match &self.adjacent {
            Some(Adjacent::B(rows)) => rows,
            _ => &[][..],
        };
        self.rows
            .iter()
            .chain(inline)
            .map(Row::greatest)
            .chain(self.by_key.values().map(Tagged::greatest))
            .max()
    }
}

impl Row {
    fn greatest(&self) -> u8 {
        let next = if let Patch::Set(next) = &self.next { next.greatest() } else { 0 };
        let x = match &self.x {
            Some(External::B(row)) => row.greatest(),
            Some(External::C(flag, tagged)) => tagged.greatest().max((*flag).into()),
            _ => 0,
        };
        self.n.max(next).max(x)
    }
}

impl Tagged {
    fn greatest(&self) -> u8 {
        match self {
            Self::A(row) => row.greatest(),
            Self::B { n } => n.greatest(),
            Self::C => 0,
        }
    }
}

impl Untagged {
    fn greatest(&self) -> u8 {
        match self {
            Self::A(row) => row.greatest(),
            Self::B(items) => items.iter().map(Self::greatest).max().unwrap_or(0),
            Self::C(flag) => (*flag).into(),
        }
    }
}

fn check(response: &Response) {
    let text = std::str::from_utf8(response.body()).expect("UTF-8");
    if response.content_type().ends_with("json") {
        serde_json::from_str::<serde::de::IgnoredAny>(text).expect("well-formed JSON");
    } else {
        // In XML, that is an attribute called `script`.
        let has_script = response.content_type().contains("html") && text.contains("<script");
        assert!(!has_script && !text.contains('\0'));
    }
}

/// Accept and the forwarding headers, one on each line.
pub fn accept(text: &str) {
    let names = [
        "accept",
        "forwarded",
        "host",
        "x-forwarded-host",
        "x-forwarded-port",
        "x-forwarded-proto",
    ];
    let request = names
        .into_iter()
        .zip(text.split('\n'))
        .fold(Request::new("/"), |request, (name, value)| request.with_header(name, value));
    let response = RUNNER.respond(&node(0), &request);
    assert!([200, 406, 431].contains(&response.status()));
    check(&response);
}

/// A template, then the value of its variable `a`.
pub fn uri_template(text: &str) {
    let (template, value) = text.split_once('\n').unwrap_or((text, ""));
    let hrefs = [
        Href::template(template, &[("a", value.into()), ("l", vec![value, ""].into())]).ok(),
        Some(Href::url(text)),
    ];
    for href in hrefs.into_iter().flatten() {
        assert!(
            href.as_str().bytes().all(|byte| byte.is_ascii_graphic() && !b"\"<>\\".contains(&byte)),
            "{href:?}"
        );
        let again = Href::template(href.as_str(), &[]).expect("what is left is a template");
        assert!(again.variables().eq(href.variables()));
        assert!(!href.to_url().is_some_and(|url| url.is_template()));
    }
}

/// A request's target: its selection, paging and search.
pub fn query(target: &str) {
    let request = Request::new(target);
    for paging in [Paging::by_number(), Paging::by_offset(), Paging::by_cursor()] {
        let response = RUNNER.respond(
            &paging
                .read(&request)
                .map(|page| Collection::new([node(2)]).with_page(page.with_total(99))),
            &request,
        );
        assert!(response.status() < 500);
        check(&response);
    }
    RUNNER
        .submit::<Input, Input>(b"", &request)
        .err()
        .into_iter()
        .for_each(|problem| check(&RUNNER.respond(&problem, &request)));
}

/// The first byte picks the media type, the method, the input and the format of the refusal.
pub fn submission(bytes: &[u8]) {
    const TYPES: [&str; 10] = [
        "application/json",
        "application/x-www-form-urlencoded",
        "application/x-www-form-urlencoded; charset=shift_jis",
        "multipart/form-data; boundary=B",
        "application/hal+json",
        "application/vnd.api+json",
        "application/vnd.collection+json",
        "application/vnd.mason+json",
        "application/ld+json",
        "application/transit+json",
    ];
    let Some((&choice, body)) = bytes.split_first() else { return };
    let is_open = usize::from(choice & 15) >= TYPES.len();
    let whole = if is_open { Method::PUT } else { Method::POST };
    let method = if choice & 16 == 0 { whole } else { Method::PATCH };
    let request = Request::new("/nodes/1")
        .with_method(method)
        .with_header("content-type", TYPES[usize::from(choice & 15) % TYPES.len()]);
    let runner = if body.len().is_multiple_of(2) { &RUNNER } else { &PLAIN_RUNNER };
    let greatest = if is_open {
        let open = runner.submit::<Open, Open>(body, &request);
        open.map(|open| open.more.values().map(Row::greatest).max())
    } else {
        runner.submit::<Input, Input>(body, &request).map(|input| input.greatest())
    };
    let problem = match greatest {
        Ok(greatest) => return assert!(greatest <= Some(5)),
        Err(problem) => problem,
    };
    assert!(problem.status() < 500);
    let format = some_format(usize::from(choice >> 5) + body.len() / 2);
    check(&runner.write(&problem, format, &request).expect("a problem fits every format"));
}

/// Whatever is read can be written in every format, or gives an error.
pub fn read(format: &str, bytes: &[u8]) {
    let Ok(reading) = RUNNER.read(format, bytes) else { return };
    assert!(reading.warnings.len() <= 100);
    if let relmap::Document::Resource(resource) = &reading.document {
        let _ = resource.deserialize::<serde_json::Value>();
    }
    let request = Request::new("/");
    match RUNNER.write(&reading.document, format, &request) {
        Ok(response) => check(&response),
        Err(error) => assert!(error.is_limit(), "its own format refuses it: {error}"),
    }
    // One other format for each input keeps the runs quick.
    let other = some_format(bytes.len());
    let adapted = RUNNER.adapt(reading.document, other).expect("a known format");
    if let Ok(response) = RUNNER.write(&adapted.document, other, &request) {
        check(&response);
    }
}
