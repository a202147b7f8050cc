//! Any page: its title, and each `a[rel]`, `link` and `form`.

use relmap_core::format::Element;
use relmap_core::format::plain::Draft;
use relmap_core::{Error, Href, Resource};

use super::{forms, links, words};
use crate::url;

pub(super) fn read(page: Element<'_>) -> Result<Resource<'static>, Error> {
    let first = |name| page.descendants().find(|element| element.name() == name);
    let base = first("base").and_then(|base| base.attribute("href")).map(Href::url);
    let base = base.filter(|base| base.as_str().len() <= 2048);
    let resolve = |url: &str| resolve(base.as_ref().map(Href::as_str), url.trim());
    let mut draft = Draft::default();
    draft.title = first("title").map(words);
    for element in page.descendants() {
        match (element.name(), element.attribute("href")) {
            ("a" | "area" | "link", Some(url)) => links::add(&mut draft, element, &resolve(url)),
            ("form", _) => {
                let action = element.attribute("action").filter(|url| !url.trim().is_empty());
                forms::add(&mut draft, element, forms::read(element, action.map(resolve)));
            }
            _ => {}
        }
    }
    let body = first("body").unwrap_or(page);
    if !body.text().trim().is_empty() {
        body.warn("only the links and forms of this page are read");
    }
    draft.finish("page")
}

/// `url` joined to the page's `<base>`. Dot segments are left for the client, who has the rest to resolve.
fn resolve(base: Option<&str>, url: &str) -> Href {
    let has_scheme = url.find([':', '/', '?', '#']).is_some_and(|end| url[end..].starts_with(':'));
    let Some(base) = base.filter(|_| !has_scheme && !url.starts_with("//")) else {
        return Href::url(url);
    };
    let before = |marks: &[char]| base.split(marks).next().unwrap_or(base);
    let origin = url::origin(base).unwrap_or_default();
    let start = match url.chars().next() {
        Some('/') => origin.to_owned(),
        Some('?') => before(&['?', '#']).to_owned(),
        Some('#') | None => before(&['#']).to_owned(),
        Some(_) => match before(&['?', '#'])[origin.len()..].rsplit_once('/') {
            Some((folder, _)) => format!("{origin}{folder}/"),
            None if origin.is_empty() => String::new(),
            None => format!("{origin}/"),
        },
    };
    Href::url(start + url)
}
