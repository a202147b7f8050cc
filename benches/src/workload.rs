//! The domain objects, and relmap's whole public call for them.

use std::sync::Arc;

use relmap::{Request, Runner, ToDocument, ToResource};

pub const BASE: &str = "https://api.example.com";

pub const PROSE: &str = "The quick brown fox jumps over the lazy dog, and then it rests. ";
pub const NON_ASCII: &str = "素早い茶色の狐が、のろまな犬を飛び越える。Съешь ещё этих булок. ";
pub const ESCAPES: &str = "\"a\"\n\\b\\\t\"c\"\r\n";

#[derive(ToResource)]
#[relmap(type = "people", href = "/people/{id}")]
pub struct Person {
    pub id: u64,
    pub name: String,
}

#[derive(ToResource)]
#[relmap(type = "comments", href = "/comments/{id}")]
pub struct Comment {
    pub id: u64,
    pub text: String,
}

#[derive(ToResource)]
#[relmap(
    type = "articles",
    href = "/articles/{id}",
    link(rel = "edit", href = "/articles/{id}/edit")
)]
pub struct Article {
    pub id: u64,
    pub title: String,
    pub body: String,
    pub views: u64,
    pub published: bool,
    pub date: String,
    #[relmap(has_one)]
    pub author: Arc<Person>,
    #[relmap(has_many)]
    pub comments: Vec<Comment>,
}

/// `count` articles whose 270-byte bodies repeat `text`.
pub fn each_article(count: usize, text: &str) -> impl Iterator<Item = Article> + use<> {
    let authors: Vec<Arc<Person>> =
        (1..=50).map(|id| Arc::new(Person { id, name: format!("Author number {id}") })).collect();
    let long = text.repeat(270 / text.len() + 1);
    let body = long[..long.floor_char_boundary(270)].to_owned();
    (1..=count as u64).map(move |id| Article {
        id,
        title: format!("The title of article {id}"),
        body: body.clone(),
        views: id * 37 % 100_000,
        published: id % 3 != 0,
        date: format!("2030-{:02}-{:02}T12:00:00Z", id % 12 + 1, id % 28 + 1),
        author: authors[id as usize % authors.len()].clone(),
        comments: (0..3)
            .map(|index| Comment {
                id: id * 3 + index,
                text: format!("Comment {index} on article {id}, well put."),
            })
            .collect(),
    })
}

pub fn articles(count: usize, text: &str) -> Vec<Article> {
    each_article(count, text).collect()
}

#[derive(Clone, Copy, PartialEq)]
pub struct Format {
    pub name: &'static str,
    pub media_type: &'static str,
}

pub const HAL: Format = Format { name: "hal", media_type: "application/hal+json" };
pub const JSON_API: Format = Format { name: "json-api", media_type: "application/vnd.api+json" };
pub const SIREN: Format = Format { name: "siren", media_type: "application/vnd.siren+json" };
pub const COLLECTION_JSON: Format =
    Format { name: "collection-json", media_type: "application/vnd.collection+json" };
pub const MASON: Format = Format { name: "mason", media_type: "application/vnd.mason+json" };
pub const HAL_FORMS: Format =
    Format { name: "hal-forms", media_type: "application/prs.hal-forms+json" };
pub const HTML: Format = Format { name: "html", media_type: "text/html" };
pub const FORMATS: [Format; 5] = [HAL, JSON_API, SIREN, COLLECTION_JSON, MASON];

impl Format {
    pub fn named(name: &str) -> Self {
        FORMATS
            .into_iter()
            .chain([HAL_FORMS, HTML])
            .find(|format| format.name == name)
            .expect("the name of a format")
    }
}

pub struct Site(pub Runner);

impl Site {
    pub fn new() -> Self {
        Self(Runner::builder().base_url(BASE).build().expect("a valid base URL"))
    }

    /// One article is a single resource, and more are a collection.
    pub fn serve(&self, articles: &[Article], format: Format) -> Vec<u8> {
        match articles {
            [one] => self.respond(one, "/articles/1", format),
            many => self.respond(many, "/articles", format),
        }
    }

    pub fn respond(
        &self,
        content: &(impl ToDocument + ?Sized),
        target: &str,
        format: Format,
    ) -> Vec<u8> {
        self.0.respond(content, &Request::new(target).accept(format.media_type)).into_body()
    }
}
