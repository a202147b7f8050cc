use serde::Serialize;

use super::{Attributes, article_url, bytes, comment_url, edit_url, list_url, person_url};
use crate::workload::Article;

#[derive(Serialize)]
struct Link {
    rel: [&'static str; 1],
    href: String,
}

#[derive(Serialize)]
struct Related<'a> {
    class: [&'static str; 1],
    rel: [&'static str; 1],
    properties: Attributes<'a>,
    links: [Link; 1],
}

#[derive(Serialize)]
struct ArticleView<'a> {
    class: [&'static str; 1],
    #[serde(skip_serializing_if = "Option::is_none")]
    rel: Option<[&'static str; 1]>,
    properties: Attributes<'a>,
    entities: Vec<Related<'a>>,
    links: [Link; 2],
}

#[derive(Serialize)]
struct List<'a> {
    class: [&'static str; 2],
    entities: Vec<ArticleView<'a>>,
    links: [Link; 1],
}

fn own(href: String) -> Link {
    Link { rel: ["self"], href }
}

fn view<'a>(article: &'a Article, rel: Option<[&'static str; 1]>) -> ArticleView<'a> {
    let person = &*article.author;
    let author = Related {
        class: ["people"],
        rel: ["author"],
        properties: Attributes::Person { id: Some(person.id), name: &person.name },
        links: [own(person_url(person))],
    };
    let comments = article.comments.iter().map(|each| Related {
        class: ["comments"],
        rel: ["comments"],
        properties: Attributes::Comment { id: Some(each.id), text: &each.text },
        links: [own(comment_url(each))],
    });
    let links = [own(article_url(article)), Link { rel: ["edit"], href: edit_url(article) }];
    ArticleView {
        class: ["articles"],
        rel,
        properties: Attributes::article(article, Some(article.id)),
        entities: [author].into_iter().chain(comments).collect(),
        links,
    }
}

pub fn write(articles: &[Article]) -> Vec<u8> {
    match articles {
        [one] => bytes(&view(one, None)),
        many => bytes(&List {
            class: ["articles", "collection"],
            entities: many.iter().map(|each| view(each, Some(["item"]))).collect(),
            links: [own(list_url())],
        }),
    }
}
