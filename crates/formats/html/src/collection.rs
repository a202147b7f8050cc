//! The page of a collection: its search forms, a table, paging, and its write forms.

use std::sync::Arc;

use relmap_core::format::{CollectionWriter, WriteContext, plain};
use relmap_core::{Error, Form, Rel, Resource};

use crate::table::Table;
use crate::view::{Owner, View};
use crate::{Options, page, text};

const PAGING: [(&str, &str); 4] =
    [("first", "First"), ("prev", "Previous"), ("next", "Next"), ("last", "Last")];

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
    view.links(
        head.other_links().filter(|link| PAGING.iter().all(|(rel, _)| link.rel().as_str() != *rel)),
    );
    // The paging controls show the total.
    let mut attributes = head
        .attributes()
        .filter(|attribute| head.extent().is_none() || attribute.name() != "total")
        .peekable();
    if attributes.peek().is_some() {
        view.html.raw(r#"<dl class="attributes card">"#);
        attributes.for_each(|each| {
            view.definition(each.name(), &text::attribute_label(each), |view| {
                view.value(each.value())
            })
        });
        view.html.raw("</dl>\n");
    }
    view.forms(&plain::forms_with_link_forms(head), Form::is_query);
    let table = Table::new(Owner::Page, Rel::ITEM.as_str().into());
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
    fn paging(&mut self, head: &Resource<'_>, count: u64) {
        if head.extent().is_none() && PAGING.iter().all(|(rel, _)| head.link(*rel).is_none()) {
            return;
        }
        self.html
            .start(
                "nav",
                &[
                    ("class", Some("paging")),
                    ("aria-label", Some(&self.context.translate("Pages"))),
                ],
            )
            .raw("<p>");
        if let Some(offset) = head.extent().and_then(|extent| extent.offset()).filter(|_| count > 0)
        {
            self.html.text(&format!(
                "{}–{}",
                offset.saturating_add(1),
                offset.saturating_add(count)
            ));
        } else {
            self.html.text(&count.to_string());
        }
        if let Some(total) = head.extent().and_then(|extent| extent.total()) {
            self.html.text(&format!(" {} ", self.context.translate("of"))).element(
                "span",
                &[("data-name", Some("total"))],
                &total.to_string(),
            );
        }
        self.html.end("p");
        for (rel, label) in PAGING {
            match head.link(rel) {
                Some(link) => {
                    self.anchor(link.href(), &[("rel", Some(rel))], &self.context.translate(label))
                }
                None => self.phrase("span", &[("class", Some("disabled"))], label),
            }
        }
        self.html.raw("</nav>\n");
    }
}
