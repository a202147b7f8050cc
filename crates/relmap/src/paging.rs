//! Reading which page a client asks for.

use std::borrow::Cow;

use relmap_core::format::schema::Schema;
use relmap_core::{Problem, Request, Violation};

use crate::describe::QueryParameter;
use crate::page::{Page, Style};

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
        self.position_parameter = position;
        self.size_parameter = size;
        self
    }

    /// The page that the request asks for.
    ///
    /// # Errors
    /// A 400 that names the parameter, when it is no whole number or is out of range.
    pub fn read(&self, request: &Request) -> Result<Page, Problem> {
        let size = self.read_size(request)?;
        let parameter = self.position_parameter;
        let mut page = Page::first(self.style, parameter, size);
        match self.style {
            Style::Number => {
                let number = read_position(request, parameter, 1, MAX_OFFSET / size)?;
                page.offset = (number - 1) * size;
            }
            Style::Offset => page.offset = read_position(request, parameter, 0, MAX_OFFSET)?,
            Style::Cursor => page.cursor = given(request, parameter).map(Cow::into_owned),
        }
        Ok(page)
    }

    /// Those of the position and of the size.
    pub(crate) fn parameters(&self) -> [&'static str; 2] {
        [self.position_parameter, self.size_parameter]
    }

    fn read_size(&self, request: &Request) -> Result<u64, Problem> {
        let Some(text) = given(request, self.size_parameter) else {
            return Ok(self.default_size.into());
        };
        match text.parse::<u32>() {
            Ok(size) if (1..=self.max_size).contains(&size) => Ok(size.into()),
            _ => Err(refusal(self.size_parameter, &format!("from 1 to {}", self.max_size))),
        }
    }
}

/// A parameter that is blank counts as absent.
fn given<'r>(request: &'r Request, parameter: &str) -> Option<Cow<'r, str>> {
    request.query_param(parameter).filter(|text| !text.is_empty())
}

/// A page's number or offset, which starts at `least`.
fn read_position(
    request: &Request,
    parameter: &'static str,
    least: u64,
    most: u64,
) -> Result<u64, Problem> {
    let Some(text) = given(request, parameter) else { return Ok(least) };
    match text.parse::<u128>().map(u64::try_from) {
        Ok(Ok(position)) if (least..=most).contains(&position) => Ok(position),
        // The greatest position is of no interest, unless it was passed.
        Err(_) | Ok(Ok(0)) => Err(refusal(parameter, &format!("of {least} or more"))),
        Ok(_) => Err(refusal(parameter, &format!("from {least} to {most}"))),
    }
}

fn refusal(parameter: &'static str, range: &str) -> Problem {
    let violation = Violation::parameter(parameter, format!("Enter a whole number {range}."));
    Problem::new(400).with_violation(violation.with_code("invalid_page"))
}

/// Its position and size.
pub fn paging_parameters(paging: &Paging) -> Vec<QueryParameter> {
    let whole = |least: u64, most: u64| {
        Schema::of_type("integer").with("minimum", least).with("maximum", most)
    };
    let (position, description) = match paging.style {
        Style::Number => (whole(1, MAX_OFFSET / u64::from(paging.max_size)), "The page's number."),
        Style::Offset => (whole(0, MAX_OFFSET), "How many members to skip."),
        Style::Cursor => (Schema::string(), "The cursor from a link to another page."),
    };
    let size = whole(1, paging.max_size.into()).with("default", paging.default_size);
    [
        (paging.position_parameter, position, description),
        (paging.size_parameter, size, "How many members a page has."),
    ]
    .map(|(name, schema, description)| QueryParameter {
        name: name.into(),
        schema,
        description: description.into(),
    })
    .into()
}
