use serde::Serialize;

use super::{Links, bytes, comment_url, list_url, person_url};
use crate::workload::{Article, BASE, Person};

#[derive(Serialize)]
struct PersonView<'a> {
    _links: Links,
    id: u64,
    name: &'a str,
}

#[derive(Serialize)]
struct CommentView<'a> {
    _links: Links,
    id: u64,
    text: &'a str,
}

#[derive(Serialize)]
struct Embedded<'a> {
    author: PersonView<'a>,
    comments: Vec<CommentView<'a>>,
}

#[derive(Serialize)]
pub struct ArticleView<'a> {
    _links: Links,
    id: u64,
    title: &'a str,
    body: &'a str,
    views: u64,
    published: bool,
    date: &'a str,
    _embedded: Embedded<'a>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Members<'a> {
    Articles(Vec<ArticleView<'a>>),
    People(Vec<PersonView<'a>>),
}

#[derive(Serialize)]
pub struct List<'a> {
    _links: Links,
    _embedded: Members<'a>,
}

fn person(person: &Person) -> PersonView<'_> {
    PersonView { _links: Links::to(person_url(person)), id: person.id, name: &person.name }
}

pub fn article(article: &Article) -> ArticleView<'_> {
    let Article { id, title, body, views, published, date, author, comments } = article;
    let comments = comments.iter().map(|comment| CommentView {
        _links: Links::to(comment_url(comment)),
        id: comment.id,
        text: &comment.text,
    });
    let _embedded = Embedded { author: person(author), comments: comments.collect() };
    ArticleView {
        _links: Links::of(article),
        id: *id,
        title,
        body,
        views: *views,
        published: *published,
        date,
        _embedded,
    }
}

pub fn list(articles: &[Article]) -> List<'_> {
    List {
        _links: Links::to(list_url()),
        _embedded: Members::Articles(articles.iter().map(article).collect()),
    }
}

pub fn write(articles: &[Article]) -> Vec<u8> {
    if let [one] = articles { bytes(&article(one)) } else { bytes(&list(articles)) }
}

pub fn people(people: &[Person]) -> Vec<u8> {
    bytes(&List {
        _links: Links::to(format!("{BASE}/people")),
        _embedded: Members::People(people.iter().map(person).collect()),
    })
}
