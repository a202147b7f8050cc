//! What surrounds the content: the head, the header, and the policy that guards them.

use base64::prelude::{BASE64_STANDARD, Engine};
use relmap_core::format::{MarkupWriter, WriteContext, reserved};
use relmap_core::{Error, Href, Request};
use sha2::{Digest, Sha256};

use crate::view::View;
use crate::{Options, url};

/// It must hold no `<` or `&`, which XHTML would parse.
const STYLE: &str = include_str!("style.css");

/// No escaped text can spell it.
const CONTENT: &str = "<!--relmap content-->";

/// The parts that a [layout](crate::Html::with_layout) arranges. Each is ready markup.
#[derive(Debug)]
pub struct Page<'p> {
    title: String,
    head: String,
    header: String,
    request: &'p Request,
}

impl<'p> Page<'p> {
    fn new(options: &Options, title: &str, context: &'p WriteContext<'_>) -> Self {
        let site = options.title.as_deref().map(|site| context.translate(site));
        let title = match &site {
            Some(site) if site != title => format!("{title} · {site}"),
            _ => title.to_owned(),
        };
        Self {
            title: escape(&title),
            head: markup(|out| View::new(options, context, out).head(&title)),
            header: markup(|out| View::new(options, context, out).header(site.as_deref())),
            request: context.request(),
        }
    }
}

impl Page<'_> {
    /// The page's title, escaped.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// What belongs inside `<head>`: the character set, viewport, title and styles.
    pub fn head(&self) -> &str {
        &self.head
    }

    /// The built-in `<header>`, with the links to the other formats.
    pub fn header(&self) -> &str {
        &self.header
    }

    /// A mark that the `<main>` element replaces.
    pub fn content(&self) -> &str {
        CONTENT
    }

    /// The request being answered. Nothing in it is escaped.
    pub fn request(&self) -> &Request {
        self.request
    }
}

/// Writes everything before the content, and returns everything after it.
pub(crate) fn begin(
    options: &Options,
    title: &str,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<String, Error> {
    let page = Page::new(options, title, context);
    let whole = match &options.layout {
        Some(layout) => layout(&page),
        None => default_layout(&page, options.language.as_deref().unwrap_or("en")),
    };
    let (before, after) = whole
        .split_once(CONTENT)
        .ok_or_else(|| Error::new("the HTML layout leaves out `page.content()`"))?;
    MarkupWriter::html(out).raw(before).raw("<main>\n");
    Ok(format!("</main>{after}"))
}

fn default_layout(page: &Page<'_>, language: &str) -> String {
    let attributes = [("xmlns", Some("http://www.w3.org/1999/xhtml")), ("lang", Some(language))];
    let root = markup(|out| {
        MarkupWriter::html(out).start("html", &attributes);
    });
    let Page { head, header, .. } = page;
    format!(
        "<!DOCTYPE html>\n{root}\n<head>{head}</head>\n<body>\n{header}\n{CONTENT}\n</body>\n</html>\n"
    )
}

/// Quotes too, since a layout may put the text in an attribute.
fn escape(text: &str) -> String {
    let escaped = markup(|out| {
        MarkupWriter::html(out).text(text);
    });
    escaped.replace('"', "&quot;").replace('\'', "&#39;")
}

fn markup(write: impl FnOnce(&mut Vec<u8>)) -> String {
    let mut out = Vec::new();
    write(&mut out);
    String::from_utf8_lossy(&out).into_owned()
}

impl View<'_> {
    fn head(&mut self, title: &str) {
        self.html.raw(r#"<meta charset="utf-8"/><meta name="viewport" content="width=device-width, initial-scale=1"/>"#);
        self.html.element("title", &[], title).raw("<style>").raw(STYLE).raw("</style>");
        for href in &self.options.stylesheets {
            self.html.empty("link", &[("rel", Some("stylesheet")), ("href", Some(href.as_str()))]);
        }
    }

    fn header(&mut self, site: Option<&str>) {
        let request = self.context.request();
        self.html.raw(r#"<header class="site">"#);
        self.anchor(&Href::url("/"), &[("class", Some("home"))], site.unwrap_or("API"));
        if request.method().is_safe() && !request.target().is_empty() {
            self.other_formats();
        }
        self.html.end("header");
    }

    fn other_formats(&mut self) {
        let context = self.context;
        let mut others = context.formats().filter(|(name, _)| *name != "html").peekable();
        if others.peek().is_none() {
            return;
        }
        let label = context.translate("Other formats");
        self.html.start("nav", &[("class", Some("formats")), ("aria-label", Some(&label))]);
        self.html.raw("<details>").element("summary", &[], &label).raw("<div>");
        for (name, media_type) in others {
            let href =
                context.request().href_with(&[reserved::FORMAT], &[(reserved::FORMAT, name)]);
            self.anchor(&href, &[("rel", Some("alternate")), ("type", Some(media_type))], name);
        }
        self.html.raw("</div></details></nav>");
    }
}

/// No scripts, frames or plug-ins, and only our own styles.
pub(crate) fn content_security_policy(options: &Options) -> String {
    let mut styles = format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(STYLE)));
    for href in &options.stylesheets {
        styles.push(' ');
        styles.push_str(url::origin(href.as_str()).unwrap_or("'self'"));
    }
    format!(
        "default-src 'none'; style-src {styles}; img-src 'self' http: https:; base-uri 'none'; frame-ancestors 'none'"
    )
}
