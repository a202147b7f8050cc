//! A resource as people read it.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use relmap::{Form, Href, Link, Relation, Resource, Value};
use relmap_client::Representation;
use unicode_width::UnicodeWidthStr;

use super::fields::{Listed, describe_field, listed_fields};
use super::{Output, json, table, text};

const HEADING: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();
const NAME: Style = AnsiColor::Cyan.on_default();

const MAX_COLUMNS: usize = 32;
const MAX_NAME_WIDTH: usize = 32;

pub(super) struct Screen<'o> {
    output: &'o Output,
    text: String,
}

impl<'o> Screen<'o> {
    pub(super) fn of(shown: &Representation, output: &'o Output) -> String {
        let mut screen = Self { output, text: String::new() };
        let resource = shown.resource();
        screen.heading(shown);
        if let Some(problem) = resource.problem() {
            screen.pairs(None, vec![("problem".into(), problem.to_string())]);
        }
        let attributes = json::id_and_attributes(resource);
        let pair = |(name, value): (&str, &Value<'_>)| (name.into(), shown_value(value));
        screen.pairs(None, attributes.iter().map(pair).collect());
        screen.pairs(Some("Meta"), json::meta(resource).iter().map(pair).collect());
        if let Some(members) = shown.members() {
            screen.table(&members);
        }
        let links = shown.links().map(describe_link);
        screen.pairs(
            Some("Links"),
            resource.relations().map(describe_relation).chain(links).collect(),
        );
        screen.pairs(Some("Forms"), shown.forms().flat_map(describe_form).collect());
        screen.text
    }

    fn line(&mut self, style: Style, text: &str) {
        let _ = writeln!(self.text, "{style}{}{style:#}", self.output.clean(text));
    }

    fn heading(&mut self, shown: &Representation) {
        if let Some(title) = shown.resource().title() {
            self.line(HEADING, title);
        }
        let media_type = shown.headers().get("content-type").and_then(|own| own.to_str().ok());
        let content = match (shown.format(), shown.bytes().len()) {
            (Some(format), _) if shown.is_embedded() => format!("{format}, an embedded copy"),
            (Some(format), _) => format.to_owned(),
            (None, 0) => "no content".to_owned(),
            (None, bytes) => format!("{bytes} bytes of {}", media_type.unwrap_or("no type")),
        };
        let url = shown.url().map_or("(no URL)", |url| url.as_str());
        self.line(FAINT, &format!("{url}  {}  {content}", shown.status()));
    }

    /// Values are never cut, since a URL is of no use in part.
    fn pairs(&mut self, heading: Option<&str>, pairs: Vec<(String, String)>) {
        let clean =
            |(name, value): &(String, String)| (self.output.clean(name), self.output.clean(value));
        let pairs: Vec<_> = pairs.iter().map(clean).collect();
        let Some(widest) = pairs.iter().map(|(name, _)| name.width()).max() else { return };
        self.text.push('\n');
        if let Some(heading) = heading {
            self.line(HEADING, heading);
        }
        for (name, value) in pairs {
            let name = text::fit(&name, widest.min(MAX_NAME_WIDTH).max(name.width()));
            let _ = writeln!(self.text, "  {NAME}{name}{NAME:#}  {value}");
        }
    }

    fn table(&mut self, members: &[Representation]) {
        self.text.push('\n');
        if members.is_empty() {
            return self.line(FAINT, "  No items");
        }
        let records: Vec<_> =
            members.iter().map(|member| json::record(member.resource())).collect();
        let mut columns: Vec<&str> = Vec::new();
        for (name, _) in records.iter().flat_map(|record| record.iter()) {
            if columns.len() < MAX_COLUMNS && !columns.contains(&name) {
                columns.push(name);
            }
        }
        let names = columns.iter().map(|name| self.output.clean(name));
        let mut rows = vec![["#".to_owned()].into_iter().chain(names).collect()];
        for (place, record) in records.iter().enumerate() {
            let value = |name: &&str| record.get(name).map(Value::to_text).unwrap_or_default();
            let cells = columns.iter().map(|name| self.output.clean(&value(name)));
            rows.push([place.to_string()].into_iter().chain(cells).collect());
        }
        let width = terminal_size::terminal_size().map_or(80, |(width, _)| usize::from(width.0));
        for (index, line) in table::lines(&rows, width.saturating_sub(2)).iter().enumerate() {
            self.line(if index == 0 { HEADING } else { Style::new() }, &format!("  {line}"));
        }
    }
}

fn shown_value(value: &Value<'_>) -> String {
    if value.is_null() { "null".into() } else { value.to_text().into() }
}

fn words<'w>(words: impl IntoIterator<Item = Option<&'w str>>) -> String {
    words.into_iter().flatten().collect::<Vec<_>>().join("  ")
}

fn describe_link(link: &Link) -> (String, String) {
    let mut name = link.rel().local_name().to_owned();
    if let Some(own) = link.name() {
        name = format!("{name}[{own}]");
    }
    let method = link.method().map(|method| method.as_str());
    (name, words([method, Some(link.href().as_str()), link.title()]))
}

fn describe_relation(relation: &Relation<'_>) -> (String, String) {
    let mut targets = relation.targets();
    let only = targets.next().filter(|_| targets.len() == 0);
    let href = relation.href().or(only.and_then(Resource::href)).map(Href::as_str);
    let state = match (relation.targets().len(), relation.embedded().count()) {
        _ if !relation.is_loaded() => None,
        (0, _) => Some("(empty)".to_owned()),
        (1, 0) if href.is_some() => None,
        (1, 1) => Some("(embedded)".to_owned()),
        (count, 0) => Some(format!("({count} linked)")),
        (count, _) => Some(format!("({count} embedded)")),
    };
    let title = relation.title().or(only.and_then(Resource::title));
    (relation.name().to_string(), words([href, title, state.as_deref()]))
}

fn describe_form(form: &Form) -> Vec<(String, String)> {
    let request = format!("{} {}", form.method(), form.action());
    let head = (form.name().to_owned(), words([Some(request.trim_end()), form.title()]));
    let describe = |Listed { field, refinements }: Listed<'_>| {
        let value = field.value().map(|value| format!("= {}", value.to_text()));
        let others = (!refinements.is_empty()).then(|| format!("also {}", refinements.join(" ")));
        let kind = describe_field(field);
        (format!("  {}", field.name()), words([Some(&*kind), value.as_deref(), others.as_deref()]))
    };
    [head].into_iter().chain(listed_fields(form).into_iter().map(describe)).collect()
}
