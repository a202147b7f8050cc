use std::collections::HashSet;

use serde::Serialize;

use super::{Attributes, article_url, bytes, comment_url, edit_url, list_url, person_url};
use crate::workload::{Article, BASE, Person};

#[derive(Serialize)]
struct Identifier {
    r#type: &'static str,
    id: String,
}

#[derive(Serialize)]
struct Linkage<T> {
    data: T,
}

#[derive(Serialize)]
struct Relationships {
    author: Linkage<Identifier>,
    comments: Linkage<Vec<Identifier>>,
}

#[derive(Serialize)]
struct Links {
    #[serde(rename = "self")]
    own: String,
}

#[derive(Serialize)]
struct OtherLink {
    rel: &'static str,
    href: String,
}

#[derive(Serialize)]
struct Meta {
    links: [OtherLink; 1],
}

#[derive(Serialize)]
struct Included<'a> {
    r#type: &'static str,
    id: String,
    attributes: Attributes<'a>,
    links: Links,
}

#[derive(Serialize)]
struct Primary<'a> {
    r#type: &'static str,
    id: String,
    attributes: Attributes<'a>,
    relationships: Relationships,
    links: Links,
    meta: Meta,
}

#[derive(Serialize)]
struct Version {
    version: &'static str,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Document<'a> {
    One { jsonapi: Version, links: Links, data: Box<Primary<'a>>, included: Vec<Included<'a>> },
    Many { jsonapi: Version, data: Vec<Primary<'a>>, included: Vec<Included<'a>>, links: Links },
}

fn author_linkage(article: &Article) -> Linkage<Identifier> {
    Linkage { data: Identifier { r#type: "people", id: article.author.id.to_string() } }
}

fn meta(article: &Article) -> Meta {
    Meta { links: [OtherLink { rel: "edit", href: edit_url(article) }] }
}

fn person(person: &Person) -> Included<'_> {
    Included {
        r#type: "people",
        id: person.id.to_string(),
        attributes: Attributes::Person { id: None, name: &person.name },
        links: Links { own: person_url(person) },
    }
}

fn primary(article: &Article) -> Primary<'_> {
    let comments = article
        .comments
        .iter()
        .map(|each| Identifier { r#type: "comments", id: each.id.to_string() })
        .collect();
    Primary {
        r#type: "articles",
        id: article.id.to_string(),
        attributes: Attributes::article(article, None),
        relationships: Relationships {
            author: author_linkage(article),
            comments: Linkage { data: comments },
        },
        links: Links { own: article_url(article) },
        meta: meta(article),
    }
}

fn included(articles: &[Article]) -> Vec<Included<'_>> {
    let (mut seen, mut included) = (HashSet::new(), Vec::new());
    for Article { author, comments, .. } in articles {
        if seen.insert(("people", author.id)) {
            included.push(person(author));
        }
        for comment in comments.iter().filter(|comment| seen.insert(("comments", comment.id))) {
            let attributes = Attributes::Comment { id: None, text: &comment.text };
            included.push(Included {
                r#type: "comments",
                id: comment.id.to_string(),
                attributes,
                links: Links { own: comment_url(comment) },
            });
        }
    }
    included
}

pub fn write(articles: &[Article]) -> Vec<u8> {
    let (jsonapi, included) = (Version { version: "1.1" }, included(articles));
    bytes(&match articles {
        [one] => Document::One {
            jsonapi,
            links: Links { own: article_url(one) },
            data: Box::new(primary(one)),
            included,
        },
        many => Document::Many {
            jsonapi,
            data: many.iter().map(primary).collect(),
            included,
            links: Links { own: list_url() },
        },
    })
}

/// What [`selected`] answers.
pub const SELECTION: &str = "/articles?include=author&fields%5Barticles%5D=title,views,author";

/// A list written for that one selection, which hand-written code would have to know in advance.
pub fn selected(articles: &[Article]) -> Vec<u8> {
    #[derive(Serialize)]
    struct Fields<'a> {
        title: &'a str,
        views: u64,
    }

    #[derive(Serialize)]
    struct Author {
        author: Linkage<Identifier>,
    }

    #[derive(Serialize)]
    struct Sparse<'a> {
        r#type: &'static str,
        id: String,
        attributes: Fields<'a>,
        relationships: Author,
        links: Links,
        meta: Meta,
    }

    #[derive(Serialize)]
    struct List<'a> {
        jsonapi: Version,
        data: Vec<Sparse<'a>>,
        included: Vec<Included<'a>>,
        links: Links,
    }

    let data = articles.iter().map(|article| Sparse {
        r#type: "articles",
        id: article.id.to_string(),
        attributes: Fields { title: &article.title, views: article.views },
        relationships: Author { author: author_linkage(article) },
        links: Links { own: article_url(article) },
        meta: meta(article),
    });
    let mut seen = HashSet::new();
    let authors =
        articles.iter().map(|article| &article.author).filter(|author| seen.insert(author.id));
    bytes(&List {
        jsonapi: Version { version: "1.1" },
        data: data.collect(),
        included: authors.map(|author| person(author)).collect(),
        links: Links { own: format!("{BASE}{SELECTION}") },
    })
}
