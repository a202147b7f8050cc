use serde::Serialize;

use super::{Links, bytes, comment_url, list_url, person_url};
use crate::workload::Article;

#[derive(Serialize)]
struct PersonView<'a> {
    id: u64,
    name: &'a str,
    #[serde(rename = "@controls")]
    controls: Links,
}

#[derive(Serialize)]
struct CommentView<'a> {
    id: u64,
    text: &'a str,
    #[serde(rename = "@controls")]
    controls: Links,
}

#[derive(Serialize)]
struct ArticleView<'a> {
    id: u64,
    title: &'a str,
    body: &'a str,
    views: u64,
    published: bool,
    date: &'a str,
    author: PersonView<'a>,
    comments: Vec<CommentView<'a>>,
    #[serde(rename = "@controls")]
    controls: Links,
}

#[derive(Serialize)]
struct List<'a> {
    #[serde(rename = "@controls")]
    controls: Links,
    items: Vec<ArticleView<'a>>,
}

fn view(article: &Article) -> ArticleView<'_> {
    let Article { id, title, body, views, published, date, author, comments } = article;
    let author =
        PersonView { id: author.id, name: &author.name, controls: Links::to(person_url(author)) };
    let comments = comments
        .iter()
        .map(|each| CommentView {
            id: each.id,
            text: &each.text,
            controls: Links::to(comment_url(each)),
        })
        .collect();
    ArticleView {
        id: *id,
        title,
        body,
        views: *views,
        published: *published,
        date,
        author,
        comments,
        controls: Links::of(article),
    }
}

pub fn write(articles: &[Article]) -> Vec<u8> {
    match articles {
        [one] => bytes(&view(one)),
        many => {
            bytes(&List { controls: Links::to(list_url()), items: many.iter().map(view).collect() })
        }
    }
}
