//! The page of a collection: its search forms, a table, paging, and its write forms.

use std::sync::Arc;

use relmap_core::format::{CollectionWriter, WriteContext, plain};
use relmap_core::{Attribute, Error, Form, Link, Rel, Resource};

use crate::table::{Sorting, Table};
use crate::view::{Owner, View};
use crate::{Options, page, text};

struct PagingLink {
    rel: &'static str,
    label: &'static str,
}

const PAGING: [PagingLink; 4] = [
    PagingLink { rel: "first", label: "First" },
    PagingLink { rel: "prev", label: "Previous" },
    PagingLink { rel: "next", label: "Next" },
    PagingLink { rel: "last", label: "Last" },
];

fn is_paging(link: &Link) -> bool {
    PAGING.iter().any(|paging| link.rel().as_str() == paging.rel)
}

pub(crate) fn begin(
    options: Arc<Options>,
    head: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<Box<dyn CollectionWriter>, Error> {
    let title = text::label_or(head.title(), head.type_name());
    let ending = page::begin(&options, &title, context, out)?;
    let view = &mut View::new(&options, context, out);
    view.begin_article("collection", head, &title);
    view.links(head.other_links().filter(|link| !is_paging(link)));
    view.head_attributes(head);
    view.forms(&plain::forms_with_link_forms(head), Form::is_query);
    let table = Table::new(Owner::Page, Rel::ITEM.as_str().into(), Sorting::of(head));
    Ok(Box::new(Members { options, table, count: 0, ending }))
}

struct Members {
    options: Arc<Options>,
    table: Table,
    count: u64,
    ending: String,
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.count += 1;
        self.table.add(&mut View::new(&self.options, context, out), member);
        Ok(())
    }

    fn reserve(&mut self, times: usize) -> usize {
        self.table.reserve(times)
    }

    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let view = &mut View::new(&self.options, context, out);
        self.table.end(view);
        view.paging(head, self.count);
        view.forms(&plain::forms_with_link_forms(head), |form| !form.is_query());
        view.html.raw("</article>\n").raw(&self.ending);
        Ok(())
    }
}

impl View<'_> {
    fn head_attributes(&mut self, head: &Resource<'_>) {
        // The paging controls show the total.
        let is_shown =
            |attribute: &&Attribute<'_>| head.extent().is_none() || attribute.name() != "total";
        let mut attributes = head.attributes().filter(is_shown).peekable();
        if attributes.peek().is_none() {
            return;
        }
        self.html.raw(r#"<dl class="attributes card">"#);
        for attribute in attributes {
            self.attribute(attribute);
        }
        self.html.raw("</dl>\n");
    }

    fn paging(&mut self, head: &Resource<'_>, count: u64) {
        if head.extent().is_none() && PAGING.iter().all(|paging| head.link(paging.rel).is_none()) {
            return;
        }
        let title = self.context.translate("Pages");
        self.html.start("nav", &[("class", Some("paging")), ("aria-label", Some(&title))]);
        self.position(head, count);
        for PagingLink { rel, label } in PAGING {
            match head.link(rel) {
                Some(link) => {
                    self.anchor(link.href(), &[("rel", Some(rel))], &self.context.translate(label))
                }
                None => self.phrase("span", &[("class", Some("disabled"))], label),
            }
        }
        self.html.raw("</nav>\n");
    }

    /// "21–40 of 95", or as much of it as is known.
    fn position(&mut self, head: &Resource<'_>, count: u64) {
        let shown = match head.extent().and_then(|extent| extent.offset()) {
            Some(offset) if count > 0 => {
                format!("{}–{}", offset.saturating_add(1), offset.saturating_add(count))
            }
            _ => count.to_string(),
        };
        self.html.raw("<p>").text(&shown);
        if let Some(total) = head.extent().and_then(|extent| extent.total()) {
            self.html.text(&format!(" {} ", self.context.translate("of")));
            self.html.element("span", &[("data-name", Some("total"))], &total.to_string());
        }
        self.html.end("p");
    }
}
