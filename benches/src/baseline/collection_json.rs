use serde::Serialize;

use super::{article_url, bytes, comment_url, edit_url, list_url, person_url};
use crate::workload::Article;

#[derive(Serialize)]
struct Datum<T> {
    name: &'static str,
    value: T,
}

#[derive(Serialize)]
struct Link {
    rel: &'static str,
    href: String,
}

type Text<'a> = Datum<&'a str>;

#[derive(Serialize)]
struct Item<'a> {
    href: String,
    data: (Datum<u64>, Text<'a>, Text<'a>, Datum<u64>, Datum<bool>, Text<'a>),
    links: Vec<Link>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Document<'a> {
    Collection {
        version: &'static str,
        #[serde(skip_serializing_if = "Option::is_none")]
        href: Option<String>,
        links: [Link; 1],
        items: Vec<Item<'a>>,
    },
}

fn datum<T>(name: &'static str, value: T) -> Datum<T> {
    Datum { name, value }
}

fn item(article: &Article) -> Item<'_> {
    let Article { id, title, body, views, published, date, author, comments } = article;
    let data = (
        datum("id", *id),
        datum("title", &**title),
        datum("body", &**body),
        datum("views", *views),
        datum("published", *published),
        datum("date", &**date),
    );
    let links = [
        Link { rel: "edit", href: edit_url(article) },
        Link { rel: "author", href: person_url(author) },
    ];
    let comments = comments.iter().map(|each| Link { rel: "comments", href: comment_url(each) });
    Item { href: article_url(article), data, links: links.into_iter().chain(comments).collect() }
}

pub fn write(articles: &[Article]) -> Vec<u8> {
    let (href, own) = if let [one] = articles {
        (None, article_url(one))
    } else {
        (Some(list_url()), list_url())
    };
    bytes(&Document::Collection {
        version: "1.0",
        href,
        links: [Link { rel: "self", href: own }],
        items: articles.iter().map(item).collect(),
    })
}
