use http_halforms::Hal;
use rustic_hal::HalResource;
use serde_json::{Value, json};

use crate::baseline::{
    Attributes, article_url, bytes, comment_url, edit_url, list_url, person_url,
};
use crate::workload::Article;

pub fn with_json_macro(articles: &[Article]) -> Vec<u8> {
    // Assigning moves a subtree, where naming it inside `json!` would copy it.
    let one = |article: &Article| {
        let Article { id, title, body, views, published, date, author, comments } = article;
        let mut value = json!({
            "_links": {"self": {"href": article_url(article)}, "edit": {"href": edit_url(article)}},
            "id": id, "title": title, "body": body, "views": views, "published": published, "date": date,
            "_embedded": {"author": {"_links": {"self": {"href": person_url(author)}}, "id": author.id, "name": author.name}},
        });
        value["_embedded"]["comments"] = comments.iter().map(|each| json!({"_links": {"self": {"href": comment_url(each)}}, "id": each.id, "text": each.text})).collect();
        value
    };
    if let [article] = articles {
        return bytes(&one(article));
    }
    let mut list = json!({"_links": {"self": {"href": list_url()}}});
    list["_embedded"]["articles"] = articles.iter().map(one).collect::<Value>();
    bytes(&list)
}

pub fn with_http_halforms(articles: &[Article]) -> Vec<u8> {
    let one = |article: &Article| {
        let person = &*article.author;
        let author = Hal::new(Attributes::Person { id: Some(person.id), name: &person.name })
            .with_link("self", person_url(person));
        let own = Hal::new(Attributes::article(article, Some(article.id)))
            .with_link("self", article_url(article))
            .with_link("edit", edit_url(article));
        let comments = article.comments.iter().map(|each| {
            Hal::new(Attributes::Comment { id: Some(each.id), text: &each.text })
                .with_link("self", comment_url(each))
        });
        comments.fold(own.with_embedded("author", author), |own, comment| {
            own.with_embedded("comments", comment)
        })
    };
    match articles {
        [article] => bytes(&one(article)),
        many => {
            bytes(&many.iter().fold(Hal::new(()).with_link("self", list_url()), |list, article| {
                list.with_embedded("articles", one(article))
            }))
        }
    }
}

pub fn with_rustic_hal(articles: &[Article]) -> Vec<u8> {
    let one = |article: &Article| {
        let person = &*article.author;
        let author =
            HalResource::new(Attributes::Person { id: Some(person.id), name: &person.name })
                .with_link("self", person_url(person));
        let comments = article.comments.iter().map(|each| {
            HalResource::new(Attributes::Comment { id: Some(each.id), text: &each.text })
                .with_link("self", comment_url(each))
        });
        let own = HalResource::new(Attributes::article(article, Some(article.id)))
            .with_link("self", article_url(article))
            .with_link("edit", edit_url(article));
        own.with_resource("author", author).with_resources("comments", comments.collect())
    };
    match articles {
        [article] => bytes(&one(article)),
        many => bytes(
            &HalResource::new(json!({}))
                .with_link("self", list_url())
                .with_resources("articles", many.iter().map(one).collect()),
        ),
    }
}
