//! One small domain, and the documents that every format is tried on.

use relmap::*;
use serde::Deserialize;

#[derive(Debug, Clone, ToResource)]
#[relmap(type = "people", href = "/people/{id}")]
pub struct Person {
    pub id: u64,
    #[relmap(title)]
    pub name: String,
    #[relmap(has_one, optional)]
    pub employer: MaybeLoaded<Company>,
    #[relmap(has_many, href = "/people/{id}/posts")]
    pub posts: MaybeLoaded<Vec<Post>>,
}

#[derive(Debug, Clone, ToResource)]
#[relmap(type = "companies", href = "/companies/{id}")]
pub struct Company {
    pub id: &'static str,
}

#[derive(Debug, Clone, ToResource)]
#[relmap(type = "comments", href = "/comments/{id}")]
pub struct Comment {
    pub id: u64,
    #[relmap(has_one)]
    pub author: Person,
}

#[derive(Debug, Clone, ToResource)]
#[relmap(type = "posts", href = "/posts/{id}")]
pub struct Post {
    pub id: u64,
    pub title: String,
    #[relmap(has_one)]
    pub author: Option<Person>,
    #[relmap(has_one)]
    pub editor: MaybeLoaded<Person>,
    #[relmap(has_many, optional)]
    pub comments: MaybeLoaded<Vec<Comment>>,
}

pub fn person(id: u64) -> Person {
    Person {
        id,
        name: format!("Person {id}"),
        employer: MaybeLoaded::NotLoaded,
        posts: MaybeLoaded::NotLoaded,
    }
}

pub fn post(id: u64) -> Post {
    Post {
        id,
        title: format!("Post {id}"),
        author: None,
        editor: MaybeLoaded::NotLoaded,
        comments: MaybeLoaded::NotLoaded,
    }
}

pub fn post_by(id: u64, author: Person) -> Post {
    Post { author: Some(author), ..post(id) }
}

/// Post 1, whose author's posts are 1 and 2.
pub fn cyclic() -> Post {
    post_by(
        1,
        Person {
            posts: MaybeLoaded::Loaded(vec![post_by(1, person(7)), post_by(2, person(7))]),
            ..person(7)
        },
    )
}

#[derive(ToResource)]
#[relmap(type = "albums", href = "/albums/{id}")]
#[relmap(link(rel = "collection", href = "/albums"))]
#[relmap(link(
    rel = "search",
    href = "/tracks?album={id}{&q}",
    open = "q",
    title = "Find a track"
))]
#[relmap(link(rel = "track", href = "/albums/{id}/tracks/{n}", open = "n"))]
#[relmap(link(
    rel = "cover",
    href = "/covers/{id}.png",
    render = "image",
    media_type = "image/png"
))]
#[relmap(link(
    rel = "cover",
    href = "/covers/{id}.pdf",
    render = "attachment",
    name = "print",
    hreflang = "en",
    profile = "http://x.test/p",
    deprecation = "http://x.test/d"
))]
struct Album {
    id: u64,
    #[relmap(title, label = "Album title")]
    title: &'static str,
    price: f32,
    year: Option<u16>,
    tags: Vec<&'static str>,
    size: serde_json::Value,
}

#[derive(ToResource)]
#[relmap(type = "results")]
pub enum Hit {
    Person(Person),
    Company(Company),
}

#[derive(Debug, PartialEq, Deserialize, Choices)]
#[serde(rename_all = "lowercase")]
pub enum Plan {
    Free,
    #[form(label = "Professional")]
    Pro,
}

#[derive(Debug, PartialEq, Deserialize, Form)]
#[form(name = "edit", title = "Edit account", method = "PUT")]
pub struct AccountInput {
    #[form(
        label = "Login",
        pattern = "[a-z]+",
        min_length = 2,
        max_length = 8,
        placeholder = "ada",
        fieldset = "Sign-in"
    )]
    pub login: String,
    #[form(kind = "password", fieldset = "Sign-in")]
    pub password: Option<String>,
    #[form(min = 18, max = 120)]
    pub age: Option<u8>,
    #[form(kind = "radio")]
    pub plan: Plan,
    #[form(choices = ["a", "b"])]
    pub topics: Vec<String>,
    pub active: bool,
    #[form(kind = "textarea")]
    pub bio: Option<String>,
}

#[derive(Debug, Deserialize, Form)]
#[form(name = "upload")]
pub struct PhotoInput {
    #[form(accept = "image/png,.jpg")]
    pub photo: Upload,
    pub caption: Option<String>,
}

#[derive(ToResource)]
#[relmap(type = "accounts", href = "/accounts/{id}")]
#[relmap(form(input = AccountInput, prefill), form(input = PhotoInput, action = "/accounts/{id}/photo"), form(name = "close", method = "DELETE"))]
pub struct Account {
    pub id: u64,
    pub login: &'static str,
    pub plan: &'static str,
    pub topics: Vec<&'static str>,
    pub active: bool,
}

pub fn account() -> Account {
    Account { id: 1, login: "ada", plan: "pro", topics: vec!["b"], active: true }
}

#[derive(ToResource)]
#[relmap(title = "All posts", form(with = |_, _| Form::new("search").with_method("GET").with_field(Field::new("filter[q]", InputKind::Search))))]
#[relmap(form(with = |_, _| Form::new("create").with_field(Field::new("title", InputKind::Text).with_required(true))))]
struct PostList;

#[derive(ToResource)]
#[relmap(type = "reports", href = "/reports/{id}")]
struct Report {
    id: u64,
    #[relmap(problem)]
    warning: Option<Problem>,
}

pub const AWKWARD: &str = "<b>\"q\" & 'a'</b> \\ \n\t\u{0} é 日本 🎵 ]]> {x} %41";

#[derive(ToResource)]
#[relmap(type = "notes", href = "/notes/{id}", link(rel = "related", href = "/s{?text}", title = |note, _| note.text))]
struct Note {
    id: &'static str,
    #[relmap(title)]
    text: &'static str,
    keys: std::collections::BTreeMap<&'static str, u64>,
}

pub fn full_problem() -> Problem {
    Problem::new(409)
        .with_id("0b9e1c1e-6f5a-4c55-9d0e-3f1f6f0c2a11")
        .with_type_uri("/problems/sold-out")
        .with_code("sold_out")
        .with_title("Sold out")
        .with_message("None are left.")
        .with_message("Try later.")
        .with_developer_message("Stock is 0.")
        .with_time("2030-01-02T03:04:05Z")
        .with_link(Link::new("about", "/help"))
        .with_attribute("left", 0)
}

/// Each has a name, a request and a document, mapped by `runner`.
pub fn all(runner: &Runner) -> Vec<(&'static str, Request, Document<'static>)> {
    fn fixture(
        runner: &Runner,
        name: &'static str,
        target: &str,
        content: &(impl ToDocument + ?Sized),
    ) -> (&'static str, Request, Document<'static>) {
        let request = Request::new(target);
        let document = runner.map(content, &request).unwrap();
        (name, request, document)
    }
    let album = Album {
        id: 1,
        title: "Blue",
        price: 9.9,
        year: None,
        tags: vec!["folk", "70s"],
        size: serde_json::json!({"cm": 30}),
    };
    let second_page = "/posts?page%5Bsize%5D=2&page%5Bnumber%5D=2";
    let page = Paging::by_number().read(&Request::new(second_page)).unwrap().with_total(5);
    let posts =
        Collection::new(vec![post_by(3, person(7)), post(4)]).with_head(PostList).with_page(page);
    let employed = Person { employer: MaybeLoaded::Loaded(Company { id: "acme" }), ..person(7) };
    let nested = Post {
        comments: MaybeLoaded::Loaded(vec![Comment { id: 5, author: person(8) }]),
        ..post_by(1, employed)
    };
    let form = Form::new("create")
        .with_action("/posts")
        .with_field(Field::new("title", InputKind::Text).with_value("x"));
    let invalid = Problem::new(422)
        .with_form(form)
        .with_violation(Violation::field("title", "Too short.").with_code("min_length"))
        .with_violation(Violation::parameter("draft", "Not a flag."))
        .with_violation(Violation::new(Source::Header("If-Match".into()), "Missing."));
    vec![
        fixture(runner, "single", "/albums/1", &album),
        fixture(runner, "collection", second_page, &posts),
        fixture(runner, "empty", "/posts", &Vec::<Post>::new()),
        fixture(runner, "nested", "/posts/1?include=author,comments.author", &nested),
        fixture(runner, "cyclic", "/posts/1", &cyclic()),
        fixture(
            runner,
            "mixed",
            "/search",
            &[Hit::Person(person(7)), Hit::Company(Company { id: "acme" })],
        ),
        fixture(runner, "forms", "/accounts/1", &account()),
        fixture(runner, "error", "/orders", &full_problem()),
        fixture(runner, "failed_form", "/posts", &invalid),
        fixture(
            runner,
            "riding_problem",
            "/reports/1",
            &Report {
                id: 1,
                warning: Some(
                    Problem::new(503).with_title("Stale").with_message("From the cache."),
                ),
            },
        ),
        fixture(
            runner,
            "awkward",
            "/notes/a%2Fb%20%3F",
            &Note { id: "a/b ?", text: AWKWARD, keys: [("<1 \"k\">", u64::MAX)].into() },
        ),
    ]
}
