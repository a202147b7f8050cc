use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};

use crate::baseline::{
    Attributes, article_url, bytes, comment_url, edit_url, list_url, person_url,
};
use crate::workload::Article;

/// Makes each distinct related resource from its type, id, attributes and URL.
fn included<R>(
    articles: &[Article],
    make: impl Fn(&str, u64, Attributes<'_>, String) -> R,
) -> Vec<R> {
    let (mut seen, mut included) = (HashSet::new(), Vec::new());
    for Article { author, comments, .. } in articles {
        if seen.insert(("people", author.id)) {
            included.push(make(
                "people",
                author.id,
                Attributes::Person { id: None, name: &author.name },
                person_url(author),
            ));
        }
        let new = comments.iter().filter(|each| seen.insert(("comments", each.id)));
        included.extend(new.map(|each| {
            make(
                "comments",
                each.id,
                Attributes::Comment { id: None, text: &each.text },
                comment_url(each),
            )
        }));
    }
    included
}

fn other_links(article: &Article) -> (String, Value) {
    ("links".into(), json!([{"rel": "edit", "href": edit_url(article)}]))
}

fn document_url(articles: &[Article]) -> String {
    if let [article] = articles { article_url(article) } else { list_url() }
}

pub fn with_jsonapi_core(articles: &[Article]) -> Vec<u8> {
    use jsonapi_core::*;
    let make = |type_name: &str, id: u64, attributes: Attributes<'_>, url: String| {
        let mut resource = Resource::default();
        (resource.r#type, resource.id, resource.attributes) =
            (type_name.into(), Some(id.to_string()), json!(attributes));
        resource.links.get_or_insert_default().insert("self", Some(Link::String(url)));
        resource
    };
    let primary = |article: &Article| {
        let mut resource =
            make("articles", article.id, Attributes::article(article, None), article_url(article));
        let author = RelationshipData::ToOne(Some(ResourceIdentifier::new(
            "people",
            article.author.id.to_string(),
        )));
        let comments = RelationshipData::ToMany(
            article
                .comments
                .iter()
                .map(|each| ResourceIdentifier::new("comments", each.id.to_string()))
                .collect(),
        );
        resource.relationships = [
            ("author".into(), ResourceRelationship::new(author)),
            ("comments".into(), ResourceRelationship::new(comments)),
        ]
        .into();
        resource.meta = Some([other_links(article)].into_iter().collect());
        resource
    };
    let builder = if let [article] = articles {
        DocumentBuilder::single(primary(article))
    } else {
        DocumentBuilder::collection(articles.iter().map(primary).collect())
    };
    let mut version = JsonApiObject::default();
    version.version = Some("1.1".into());
    bytes(
        &builder
            .include_many(included(articles, make))
            .link("self", Link::String(document_url(articles)))
            .jsonapi(version)
            .build(),
    )
}

pub fn with_jsonapi(articles: &[Article]) -> Vec<u8> {
    use jsonapi::api::*;
    let links = |url: String| Some(HashMap::from([("self".into(), url.into())]));
    let make = |type_name: &str, id: u64, attributes: Attributes<'_>, url: String| {
        let Value::Object(attributes) = json!(attributes) else {
            unreachable!("attributes are an object")
        };
        Resource {
            _type: type_name.into(),
            id: id.to_string(),
            attributes: attributes.into_iter().collect(),
            links: links(url),
            ..Resource::default()
        }
    };
    let primary = |article: &Article| {
        let identifier = |type_name: &str, id: u64| ResourceIdentifier {
            _type: type_name.into(),
            id: id.to_string(),
        };
        let author = IdentifierData::Single(identifier("people", article.author.id));
        let comments = IdentifierData::Multiple(
            article.comments.iter().map(|each| identifier("comments", each.id)).collect(),
        );
        let relationships = [("author", author), ("comments", comments)]
            .map(|(name, data)| (name.into(), Relationship { data: Some(data), links: None }));
        let resource =
            make("articles", article.id, Attributes::article(article, None), article_url(article));
        Resource {
            relationships: Some(relationships.into()),
            meta: Some([other_links(article)].into()),
            ..resource
        }
    };
    let data = if let [article] = articles {
        PrimaryData::Single(primary(article).into())
    } else {
        PrimaryData::Multiple(articles.iter().map(primary).collect())
    };
    let jsonapi = Some(JsonApiInfo { version: Some("1.1".into()), meta: None });
    bytes(&DocumentData {
        data: Some(data),
        included: Some(included(articles, make)),
        links: links(document_url(articles)),
        meta: None,
        jsonapi,
    })
}
