use std::collections::HashSet;

use serde::Serialize;

use super::{Attributes, article_url, bytes, comment_url, edit_url, list_url, person_url};
use crate::workload::Article;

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
            author: Linkage {
                data: Identifier { r#type: "people", id: article.author.id.to_string() },
            },
            comments: Linkage { data: comments },
        },
        links: Links { own: article_url(article) },
        meta: Meta { links: [OtherLink { rel: "edit", href: edit_url(article) }] },
    }
}

fn included(articles: &[Article]) -> Vec<Included<'_>> {
    let (mut seen, mut included) = (HashSet::new(), Vec::new());
    for Article { author, comments, .. } in articles {
        if seen.insert(("people", author.id)) {
            let attributes = Attributes::Person { id: None, name: &author.name };
            included.push(Included {
                r#type: "people",
                id: author.id.to_string(),
                attributes,
                links: Links { own: person_url(author) },
            });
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
