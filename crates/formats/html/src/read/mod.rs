//! Pages back into the model: all of our own markup, and the links and forms of any other.

mod fields;
mod foreign;
mod forms;
mod links;
mod problem;
mod resource;
mod table;
mod value;

use relmap_core::format::{Element, ReadContext, Reader, Syntax};
use relmap_core::{Document, Error};

pub(crate) struct PageReader;

impl Reader for PageReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.markup(text, Syntax::Html, |page| {
            if page.children().next().is_none() {
                return Err(page.error("expected an HTML element"));
            }
            let mains = page.descendants().filter(|element| element.name() == "main");
            for article in mains.flat_map(|main| named(main, "article")) {
                if let Some(alert) = classed(article, "problem").find(|child| child.name() == "div")
                {
                    return Ok(Document::Problem(problem::read_page(article, alert)));
                }
                if article.attribute("data-type").is_some() {
                    return resource::read_page(article, context);
                }
            }
            foreign::read(page).map(Document::Resource)
        })
    }
}

/// The children called `name`.
fn named<'e>(parent: Element<'e>, name: &str) -> impl Iterator<Item = Element<'e>> + Clone {
    parent.children().filter(move |child| child.name() == name)
}

/// The children that have `class`.
fn classed<'e>(parent: Element<'e>, class: &str) -> impl Iterator<Item = Element<'e>> + Clone {
    parent.children().filter(move |child| child.has_class(class))
}

/// The text as a browser shows it.
fn words(element: Element<'_>) -> String {
    element.text().split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}
