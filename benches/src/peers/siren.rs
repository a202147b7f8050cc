use siren_types::{Entity, NavigationalLink, SubEntity};

use crate::baseline::{
    Attributes, article_url, bytes, comment_url, edit_url, list_url, person_url,
};
use crate::workload::Article;

fn entity(class: &str, properties: Attributes<'_>, url: String) -> Entity {
    let entity =
        Entity::default().with_class_member(class).with_link(NavigationalLink::new(&["self"], url));
    entity.with_properties(properties).expect("an object")
}

fn one(article: &Article) -> Entity {
    let mut own =
        entity("articles", Attributes::article(article, Some(article.id)), article_url(article))
            .with_link(NavigationalLink::new(&["edit"], edit_url(article)));
    let person = &*article.author;
    own.push_sub_entity(SubEntity::from_entity(
        entity(
            "people",
            Attributes::Person { id: Some(person.id), name: &person.name },
            person_url(person),
        ),
        &["author"],
    ));
    for each in &article.comments {
        own.push_sub_entity(SubEntity::from_entity(
            entity(
                "comments",
                Attributes::Comment { id: Some(each.id), text: &each.text },
                comment_url(each),
            ),
            &["comments"],
        ));
    }
    own
}

pub fn with_siren_types(articles: &[Article]) -> Vec<u8> {
    if let [article] = articles {
        return bytes(&one(article));
    }
    let mut list = Entity::default()
        .with_class_member("articles")
        .with_class_member("collection")
        .with_link(NavigationalLink::new(&["self"], list_url()));
    articles
        .iter()
        .for_each(|article| list.push_sub_entity(SubEntity::from_entity(one(article), &["item"])));
    bytes(&list)
}
