use relmap_core::{Extent, Link, Problem, Rel, Request, ResourceBuilder, Violation};

/// How a list is cut into pages. Pages have 25 members, and a client may ask for up to 500.
///
/// ```
/// # use relmap::{Paging, Request};
/// const PAGING: Paging = Paging::by_number().with_size(10, 100);
///
/// let page = PAGING.read(&Request::new("/albums?page[number]=3"))?;
/// assert_eq!((page.offset(), page.size()), (20, 10));
/// # Ok::<(), relmap::Problem>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Paging {
    style: Style,
    position_parameter: &'static str,
    size_parameter: &'static str,
    default_size: u32,
    max_size: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Style {
    Number,
    Offset,
    Cursor,
}

/// Offsets must fit the signed integers of databases.
const MAX_OFFSET: u64 = i64::MAX as u64 - u32::MAX as u64;

impl Paging {
    /// By `page[number]`, from 1, and `page[size]`.
    pub const fn by_number() -> Self {
        Self {
            style: Style::Number,
            position_parameter: "page[number]",
            size_parameter: "page[size]",
            default_size: 25,
            max_size: 500,
        }
    }

    /// By `page[offset]`, from 0, and `page[limit]`.
    pub const fn by_offset() -> Self {
        Self { style: Style::Offset, ..Self::by_number() }
            .with_parameters("page[offset]", "page[limit]")
    }

    /// By `page[cursor]`, whose meaning is the application's, and `page[size]`.
    pub const fn by_cursor() -> Self {
        Self { style: Style::Cursor, position_parameter: "page[cursor]", ..Self::by_number() }
    }

    /// Sets the default and greatest size. A size is at least 1, and the greatest at least the default.
    #[must_use]
    pub const fn with_size(mut self, default: u32, max: u32) -> Self {
        self.default_size = if default == 0 { 1 } else { default };
        self.max_size = if max < self.default_size { self.default_size } else { max };
        self
    }

    /// Renames the query parameters.
    #[must_use]
    pub const fn with_parameters(mut self, position: &'static str, size: &'static str) -> Self {
        (self.position_parameter, self.size_parameter) = (position, size);
        self
    }

    /// The page that the request asks for.
    ///
    /// # Errors
    /// A 400 that names the parameter, when it is no whole number or is out of range.
    pub fn read(&self, request: &Request) -> Result<Page, Problem> {
        let given = |name| request.query_param(name).filter(|text| !text.is_empty());
        let number = |name: &'static str, default: u64, least: u64, most: u64| {
            let Some(text) = given(name) else { return Ok(default) };
            text.parse().ok().filter(|number| (least..=most).contains(number)).ok_or_else(|| {
                // The greatest position is of no interest, unless it was passed.
                let is_reachable = name == self.size_parameter
                    || text.parse::<u128>().is_ok_and(|number| number > most.into());
                let range = if is_reachable {
                    format!("from {least} to {most}")
                } else {
                    format!("of {least} or more")
                };
                let violation =
                    Violation::parameter(name, format!("Enter a whole number {range}."));
                Problem::new(400).with_violation(violation.with_code("invalid_page"))
            })
        };
        let size = number(self.size_parameter, self.default_size.into(), 1, self.max_size.into())?;
        let (offset, cursor) = match self.style {
            Style::Number => {
                ((number(self.position_parameter, 1, 1, MAX_OFFSET / size)? - 1) * size, None)
            }
            Style::Offset => (number(self.position_parameter, 0, 0, MAX_OFFSET)?, None),
            Style::Cursor => (0, given(self.position_parameter).map(Into::into)),
        };
        Ok(Page {
            paging: *self,
            offset,
            size,
            cursor,
            total: None,
            has_more: false,
            prev_cursor: None,
            next_cursor: None,
        })
    }
}

/// The page that a client asked for. Say what lies beyond it, and give it to
/// [`Collection::with_page`](crate::Collection::with_page).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Page {
    paging: Paging,
    offset: u64,
    size: u64,
    cursor: Option<String>,
    total: Option<u64>,
    has_more: bool,
    prev_cursor: Option<String>,
    next_cursor: Option<String>,
}

impl Page {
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
        (self.prev_cursor, self.next_cursor) = (prev, next);
        self
    }

    pub(crate) fn describe(&self, head: &mut ResourceBuilder<'_, '_>) {
        let (request, parameter) = (head.context().request(), self.paging.position_parameter);
        let by_cursor = self.paging.style == Style::Cursor;
        if by_cursor {
            head.link(Link::new(Rel::FIRST, request.href_with(&[parameter], &[])));
        }
        let positions = if by_cursor {
            [None, self.prev_cursor.clone(), self.next_cursor.clone(), None]
        } else {
            self.positions()
        };
        for (rel, position) in
            [Rel::FIRST, Rel::PREV, Rel::NEXT, Rel::LAST].into_iter().zip(positions)
        {
            if let Some(position) = position {
                head.link(Link::new(
                    rel,
                    request.href_with(&[parameter], &[(parameter, &position)]),
                ));
            }
        }
        if let Some(total) = self.total.filter(|_| head.resource().attribute("total").is_none()) {
            head.attribute("total", total);
        }
        head.extent(Extent::new((!by_cursor).then_some(self.offset), self.total));
    }

    /// Those of the first, previous, next and last page.
    fn positions(&self) -> [Option<String>; 4] {
        let (offset, size) = (self.offset, self.size);
        let last = self.total.map(|total| total.saturating_sub(1) / size * size);
        // From beyond the end, the way back is to the last page.
        let is_beyond = self.total.is_some_and(|total| offset >= total);
        let prev =
            (offset > 0).then(|| last.filter(|_| is_beyond).unwrap_or(offset.saturating_sub(size)));
        let next = self
            .total
            .map_or(self.has_more, |total| offset + size < total)
            .then_some(offset + size);
        let position = |offset: u64| {
            if self.paging.style == Style::Number { offset / size + 1 } else { offset }
        };
        [Some(0), prev, next, last].map(|offset| offset.map(|offset| position(offset).to_string()))
    }
}
