//! One page of a list, and its links to the others.

use std::sync::Arc;

use relmap_core::{Extent, Link, Rel, ResourceBuilder};

use crate::list::ListForm;

/// What a page's position is given as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Number,
    Offset,
    Cursor,
}

/// The page that a client asked for. Say what lies beyond it, and give it to
/// [`Collection::with_page`](crate::Collection::with_page).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Page {
    style: Style,
    position_parameter: &'static str,
    pub(crate) offset: u64,
    size: u64,
    pub(crate) cursor: Option<String>,
    total: Option<u64>,
    has_more: bool,
    prev_cursor: Option<String>,
    next_cursor: Option<String>,
    /// The options of the listing that it was read with.
    pub(crate) form: Option<Arc<ListForm>>,
}

impl Page {
    pub(crate) fn first(style: Style, position_parameter: &'static str, size: u64) -> Self {
        Self {
            style,
            position_parameter,
            offset: 0,
            size,
            cursor: None,
            total: None,
            has_more: false,
            prev_cursor: None,
            next_cursor: None,
            form: None,
        }
    }

    /// How many members to skip. It fits an `i64`, and is 0 when paging by cursor.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// How many members to take, at most.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// The cursor that the client sent. `None` on the first page.
    pub fn cursor(&self) -> Option<&str> {
        self.cursor.as_deref()
    }

    /// Says how many members the whole list has. By number or offset, that gives `next` and `last`.
    #[must_use]
    pub fn with_total(mut self, total: u64) -> Self {
        self.total = Some(total);
        self
    }

    /// By number or offset, without a total: says whether there is a next page.
    #[must_use]
    pub fn with_more(mut self, has_more: bool) -> Self {
        self.has_more = has_more;
        self
    }

    /// By cursor: gives the cursors of the pages before and after, where there are such pages.
    #[must_use]
    pub fn with_cursors(mut self, prev: Option<String>, next: Option<String>) -> Self {
        self.prev_cursor = prev;
        self.next_cursor = next;
        self
    }

    pub(crate) fn describe(&self, head: &mut ResourceBuilder<'_, '_>) {
        if self.style == Style::Cursor {
            self.link_by_cursor(head);
            head.extent(Extent::new(None, self.total).with_page_size(self.size));
        } else {
            self.link_by_offset(head);
            head.extent(Extent::new(Some(self.offset), self.total).with_page_size(self.size));
        }
        if let Some(total) = self.total
            && head.resource().attribute("total").is_none()
        {
            head.attribute("total", total);
        }
        if let Some(form) = &self.form {
            form.publish(head);
        }
    }

    fn link_by_cursor(&self, head: &mut ResourceBuilder<'_, '_>) {
        let first = head.context().request().href_with(&[self.position_parameter], &[]);
        head.link(Link::new(Rel::FIRST, first));
        if let Some(cursor) = &self.prev_cursor {
            self.link(head, Rel::PREV, cursor);
        }
        if let Some(cursor) = &self.next_cursor {
            self.link(head, Rel::NEXT, cursor);
        }
    }

    fn link_by_offset(&self, head: &mut ResourceBuilder<'_, '_>) {
        for (rel, offset) in [
            (Rel::FIRST, Some(0)),
            (Rel::PREV, self.prev_offset()),
            (Rel::NEXT, self.next_offset()),
            (Rel::LAST, self.last_offset()),
        ] {
            let Some(offset) = offset else { continue };
            let position =
                if self.style == Style::Number { offset / self.size + 1 } else { offset };
            self.link(head, rel, &position.to_string());
        }
    }

    fn link(&self, head: &mut ResourceBuilder<'_, '_>, rel: Rel, position: &str) {
        let parameter = self.position_parameter;
        let href = head.context().request().href_with(&[parameter], &[(parameter, position)]);
        head.link(Link::new(rel, href));
    }

    fn prev_offset(&self) -> Option<u64> {
        if self.offset == 0 {
            return None;
        }
        // From beyond the end, the way back is to the last page.
        if self.total.is_some_and(|total| self.offset >= total) {
            return self.last_offset();
        }
        Some(self.offset.saturating_sub(self.size))
    }

    fn next_offset(&self) -> Option<u64> {
        let next = self.offset + self.size;
        let exists = match self.total {
            Some(total) => next < total,
            None => self.has_more,
        };
        exists.then_some(next)
    }

    fn last_offset(&self) -> Option<u64> {
        Some(self.total?.saturating_sub(1) / self.size * self.size)
    }
}
