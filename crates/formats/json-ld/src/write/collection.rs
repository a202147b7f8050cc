//! A collection as a `hydra:Collection`.

use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext};
use relmap_core::{Error, Href, Link, Resource};

use super::node::Writer;
use super::terms::Terms;
use super::{controls, open_document};
use crate::vocabulary::PAGING;

pub(super) struct Members {
    terms: Terms,
    /// The head's JSON. It waits for the first member, whose terms go into the context before it.
    held: Option<Vec<u8>>,
    count: u64,
}

impl Members {
    pub(super) fn begin(
        head: &Resource<'_>,
        mut terms: Terms,
        context: &WriteContext<'_>,
    ) -> Result<Self, Error> {
        let mut held = Vec::new();
        let json = &mut JsonWriter::new(&mut held, context);
        let mut writer = Writer { terms: &mut terms, context };
        writer.enter(json, head)?;
        let whole = head.href().map(without_paging);
        if let Some(whole) = &whole {
            json.key("@id").href(whole);
        }
        json.member("@type", "hydra:Collection");
        json.member("hydra:title", head.title());
        json.member("hydra:totalItems", head.extent().and_then(|extent| extent.total()));
        writer.properties(json, head)?;
        let pages = PAGING.map(|(rel, _)| head.link(rel).filter(|link| is_plain_get(link)));
        let is_page = |link: &Link| pages.iter().flatten().any(|page| std::ptr::eq(*page, link));
        let others = head.other_links().filter(|link| !is_page(link));
        controls::write(json, head, others, whole.as_ref().map(Href::as_str), context)?;
        view(json, head.href().filter(|own| Some(*own) != whole.as_ref()), pages);
        json.key("hydra:member").begin_array();
        Ok(Self { terms, held: Some(held), count: 0 })
    }

    fn release(&mut self, context: &WriteContext<'_>, out: &mut Vec<u8>) {
        if let Some(held) = self.held.take() {
            open_document(&mut self.terms, &held, &mut JsonWriter::new(out, context));
        }
    }
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.count += 1;
        let json = &mut JsonWriter::new(self.held.as_mut().unwrap_or(out), context);
        Writer { terms: &mut self.terms, context }.nested(json, member)?;
        self.release(context, out);
        Ok(())
    }

    fn end(
        mut self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.release(context, out);
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        let is_paged = PAGING.iter().any(|(rel, _)| head.link(*rel).is_some());
        if head.extent().is_none() && !is_paged {
            json.member("hydra:totalItems", self.count);
        }
        json.end_object();
        json.finish();
        Ok(())
    }
}

fn is_plain_get(link: &Link) -> bool {
    !link.href().is_template() && !link.is_write()
}

/// The URL of the whole list, of which every page is a view.
fn without_paging(page: &Href) -> Href {
    let Some((path, query)) = page.as_str().split_once('?') else { return page.clone() };
    let is_paging = |pair: &&str| pair.starts_with("page%5B") || pair.starts_with("page%5b");
    let others: Vec<&str> = query.split('&').filter(|pair| !is_paging(pair)).collect();
    if others.is_empty() { path.into() } else { format!("{path}?{}", others.join("&")).into() }
}

/// `page` is the document's URL, if that is not the whole list's.
fn view(json: &mut JsonWriter<'_>, page: Option<&Href>, links: [Option<&Link>; PAGING.len()]) {
    if page.is_none() && links.iter().all(Option::is_none) {
        return;
    }
    json.key("hydra:view").object(|json| {
        if let Some(page) = page {
            json.key("@id").href(page);
        }
        json.member("@type", "hydra:PartialCollectionView");
        for ((_, name), link) in PAGING.into_iter().zip(links) {
            if let Some(link) = link {
                json.key(&["hydra:", name].concat()).href(link.href());
            }
        }
    });
}
