//! HTML for [relmap](https://docs.rs/relmap): any API as pages that a person can use, without
//! JavaScript or outside assets.

mod collection;
mod fields;
mod forms;
mod groups;
mod input;
mod outline;
mod page;
mod problem;
mod read;
mod resource;
mod table;
mod text;
mod url;
mod view;

use std::fmt;
use std::sync::Arc;

use relmap_core::format::{CollectionWriter, Format, FormsWritten, Reader, WriteContext};
use relmap_core::{Error, Href, Problem, Request, Resource};

pub use page::Page;
use view::View;

type Layout = Arc<dyn Fn(&Page<'_>) -> String + Send + Sync>;
type TokenSource = Arc<dyn Fn(&Request) -> Option<String> + Send + Sync>;

/// HTML: `text/html`, and the same page as `application/xhtml+xml`. Its name is `html`.
///
/// ```
/// use relmap_html::Html;
///
/// struct Session { csrf_token: String }
///
/// let format = Html::new()
///     .with_title("Music store")
///     .with_stylesheet("/brand.css")
///     .with_csrf_token("_csrf", |request| Some(request.value::<Session>()?.csrf_token.clone()));
/// ```
#[derive(Clone, Default)]
pub struct Html(Arc<Options>);

#[derive(Clone, Default)]
struct Options {
    title: Option<String>,
    language: Option<String>,
    stylesheets: Vec<Href>,
    layout: Option<Layout>,
    csrf: Option<Csrf>,
    content_security_policy: Option<String>,
}

#[derive(Clone)]
struct Csrf {
    field: String,
    token: TokenSource,
}

impl Html {
    /// The format with no options set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the API in each page's header and title.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Self {
        self.set(|options| options.title = Some(title.into()))
    }

    /// Sets the pages' language tag, which is otherwise `en`.
    #[must_use]
    pub fn with_language(self, tag: impl Into<String>) -> Self {
        self.set(|options| options.language = Some(tag.into()))
    }

    /// Adds a stylesheet after the built-in one. The Content-Security-Policy allows it.
    #[must_use]
    pub fn with_stylesheet(self, href: impl Into<Href>) -> Self {
        self.set(|options| options.stylesheets.push(href.into()))
    }

    /// Makes the whole page, around [`Page::content`]. What it returns is trusted markup. Writing
    /// fails if the content is not in it.
    #[must_use]
    pub fn with_layout(self, layout: impl Fn(&Page<'_>) -> String + Send + Sync + 'static) -> Self {
        self.set(|options| options.layout = Some(Arc::new(layout)))
    }

    /// Adds a hidden field with the token to each write form that targets this origin. Checking it
    /// is the application's job.
    #[must_use]
    pub fn with_csrf_token(
        self,
        field: impl Into<String>,
        token: impl Fn(&Request) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        self.set(|options| {
            options.csrf = Some(Csrf { field: field.into(), token: Arc::new(token) })
        })
    }

    /// Replaces the Content-Security-Policy, for a layout that needs scripts or fonts.
    #[must_use]
    pub fn with_content_security_policy(self, policy: impl Into<String>) -> Self {
        self.set(|options| options.content_security_policy = Some(policy.into()))
    }

    fn set(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(Arc::make_mut(&mut self.0));
        self
    }

    fn write_page(
        &self,
        title: &str,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
        content: impl FnOnce(&mut View<'_>),
    ) -> Result<(), Error> {
        let ending = page::begin(&self.0, title, context, out)?;
        content(&mut View::new(&self.0, context, out));
        out.extend_from_slice(ending.as_bytes());
        Ok(())
    }
}

impl fmt::Debug for Html {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Html").field("title", &self.0.title).finish_non_exhaustive()
    }
}

impl Format for Html {
    fn name(&self) -> &'static str {
        "html"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["text/html; charset=utf-8", "application/xhtml+xml"]
    }

    fn headers(&self) -> Vec<(&'static str, String)> {
        let policy = match &self.0.content_security_policy {
            Some(policy) => policy.clone(),
            None => page::content_security_policy(&self.0),
        };
        vec![("content-security-policy", policy), ("x-content-type-options", "nosniff".into())]
    }

    fn is_for_browsers(&self) -> bool {
        true
    }

    fn forms_written(&self) -> FormsWritten {
        FormsWritten::TopLevel
    }

    fn write_resource(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.write_page(&text::title_of(resource), context, out, |view| view.resource(resource))
    }

    fn begin_collection(
        &self,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error> {
        collection::begin(self.0.clone(), head, context, out)
    }

    fn problem_media_type(&self) -> Option<&'static str> {
        None
    }

    fn write_problem(
        &self,
        problem: &Problem,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.write_page(&problem::title(problem), context, out, |view| view.problem_page(problem))
    }

    fn reader(&self) -> Option<&dyn Reader> {
        Some(&read::PageReader)
    }
}
