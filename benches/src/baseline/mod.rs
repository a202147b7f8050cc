//! What a careful user writes today: structs that borrow their strings, `format!` for links, a hash
//! set for `included`, and `serde_json::to_vec`. Each writes the same bytes as relmap.

mod collection_json;
pub mod hal;
pub mod json_api;
mod mason;
mod siren;

use serde::Serialize;

use crate::workload::{self, Article, BASE, Comment, Format, Person};

pub fn write(articles: &[Article], format: Format) -> Vec<u8> {
    match format {
        workload::HAL => hal::write(articles),
        workload::JSON_API => json_api::write(articles),
        workload::SIREN => siren::write(articles),
        workload::COLLECTION_JSON => collection_json::write(articles),
        _ => mason::write(articles),
    }
}

pub fn bytes(document: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(document).expect("serializable")
}

pub fn list_url() -> String {
    format!("{BASE}/articles")
}

pub fn article_url(article: &Article) -> String {
    format!("{BASE}/articles/{}", article.id)
}

pub fn edit_url(article: &Article) -> String {
    format!("{BASE}/articles/{}/edit", article.id)
}

pub fn person_url(person: &Person) -> String {
    format!("{BASE}/people/{}", person.id)
}

pub fn comment_url(comment: &Comment) -> String {
    format!("{BASE}/comments/{}", comment.id)
}

#[derive(Serialize)]
struct Href {
    href: String,
}

/// HAL's `_links` and Mason's `@controls`.
#[derive(Serialize)]
struct Links {
    #[serde(rename = "self")]
    own: Href,
    #[serde(skip_serializing_if = "Option::is_none")]
    edit: Option<Href>,
}

impl Links {
    fn to(href: String) -> Self {
        Self { own: Href { href }, edit: None }
    }

    fn of(article: &Article) -> Self {
        Self { edit: Some(Href { href: edit_url(article) }), ..Self::to(article_url(article)) }
    }
}

/// Attributes, for formats that keep them in an object of their own.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Attributes<'a> {
    Article {
        #[serde(skip_serializing_if = "Option::is_none")]
        id: Option<u64>,
        title: &'a str,
        body: &'a str,
        views: u64,
        published: bool,
        date: &'a str,
    },
    Person {
        #[serde(skip_serializing_if = "Option::is_none")]
        id: Option<u64>,
        name: &'a str,
    },
    Comment {
        #[serde(skip_serializing_if = "Option::is_none")]
        id: Option<u64>,
        text: &'a str,
    },
}

impl<'a> Attributes<'a> {
    pub fn article(article: &'a Article, id: Option<u64>) -> Self {
        Self::Article {
            id,
            title: &article.title,
            body: &article.body,
            views: article.views,
            published: article.published,
            date: &article.date,
        }
    }
}
