//! What a pipe gets: the same JSON, whatever the server's format.

use relmap::{Field, Form, Href, Link, Map, Meta, Relation, Resource, Value};
use relmap_client::{Finding, Report, Representation};

/// Leaves out the members that are null.
fn object<'v>(members: impl IntoIterator<Item = (&'v str, Value<'v>)>) -> Value<'v> {
    Value::Object(members.into_iter().filter(|(_, value)| !value.is_null()).collect())
}

fn list<'v>(items: impl Iterator<Item = Value<'v>>) -> Value<'v> {
    Value::Array(items.collect())
}

fn flag(is_set: bool) -> Value<'static> {
    is_set.then_some(true).into()
}

pub(super) fn id_and_attributes<'r>(resource: &'r Resource<'_>) -> Map<'r> {
    let attributes = resource.attributes().map(|own| (own.name().as_str(), own.value()));
    resource.id().map(|id| ("id", id)).into_iter().chain(attributes).collect()
}

/// A member that is only a link has nothing to show but that.
pub(super) fn record<'r>(resource: &'r Resource<'_>) -> Map<'r> {
    let mut record = id_and_attributes(resource);
    if let Some(href) = resource.href().filter(|_| record.is_empty()) {
        record.insert("url", href.as_str());
    }
    record
}

pub(super) fn meta<'r>(resource: &'r Resource<'_>) -> Map<'r> {
    let members = resource.meta(Meta::Document).chain(resource.meta(Meta::Resource));
    members.map(|(name, value)| (name.as_str(), value)).collect()
}

pub(super) fn item<'r>(resource: &'r Resource<'_>) -> Value<'r> {
    Value::Object(id_and_attributes(resource))
}

pub(super) fn representation(shown: &Representation) -> Value<'static> {
    let resource = shown.resource();
    let members = shown.members();
    let members = members
        .as_ref()
        .map(|members| list(members.iter().map(|member| summary(member.resource(), shown))));
    let attributes = resource.attributes().map(|own| (own.name().as_str(), own.value()));
    let meta = meta(resource);
    let whole = object([
        ("url", shown.url().map(|url| url.as_str()).into()),
        ("status", shown.status().into()),
        ("format", shown.format().into()),
        ("embedded", flag(shown.is_embedded())),
        ("id", resource.id().into()),
        ("title", resource.title().into()),
        ("attributes", Value::Object(attributes.collect())),
        ("meta", (!meta.is_empty()).then_some(meta).into()),
        ("problem", resource.problem().map(ToString::to_string).into()),
        ("items", members.into()),
        ("links", list(shown.links().map(|own| link(own, shown)))),
        ("relations", list(resource.relations().map(|own| relation(own, shown)))),
        ("forms", list(shown.forms().map(|own| form(own, shown)))),
    ]);
    whole.into_owned()
}

/// Absolute, unless it is a template, whose braces would not survive that.
fn url(href: &Href, base: &Representation) -> Value<'static> {
    match base.resolve(href.as_str()) {
        Ok(url) if !href.is_template() => String::from(url).into(),
        _ => href.to_string().into(),
    }
}

/// Without its own relations, which in a graph of shared resources would have no end.
fn summary<'r>(resource: &'r Resource<'_>, base: &Representation) -> Value<'r> {
    let attributes = resource.attributes().map(|own| (own.name().as_str(), own.value()));
    let attributes = (!resource.is_reference()).then(|| Value::Object(attributes.collect()));
    object([
        ("url", resource.href().map(|href| url(href, base)).into()),
        ("id", resource.id().into()),
        ("title", resource.title().into()),
        ("attributes", attributes.into()),
    ])
}

fn link<'r>(link: &'r Link, base: &Representation) -> Value<'r> {
    object([
        ("rel", link.rel().as_str().into()),
        ("href", url(link.href(), base)),
        ("templated", flag(link.href().is_template())),
        ("method", link.method().map(|method| method.as_str()).into()),
        ("name", link.name().into()),
        ("title", link.title().into()),
    ])
}

fn relation<'r>(relation: &'r Relation<'_>, base: &Representation) -> Value<'r> {
    let targets = || list(relation.targets().map(|target| summary(target, base)));
    object([
        ("name", relation.name().as_str().into()),
        ("rel", relation.rel().as_str().into()),
        ("href", relation.href().map(|href| url(href, base)).into()),
        ("targets", relation.is_loaded().then(targets).into()),
    ])
}

fn form<'r>(form: &'r Form, base: &Representation) -> Value<'r> {
    object([
        ("name", form.name().into()),
        ("title", form.title().into()),
        ("method", form.method().as_str().into()),
        ("action", url(form.action(), base)),
        ("fields", list(form.fields().map(field))),
    ])
}

fn field(field: &Field) -> Value<'_> {
    let choices = field.choices().map(|all| list(all.iter().map(|choice| choice.value().into())));
    object([
        ("name", field.name().as_str().into()),
        ("type", field.kind().as_str().into()),
        ("label", field.label().into()),
        ("value", field.value().into()),
        ("required", flag(field.is_required())),
        ("multiple", flag(field.is_multiple())),
        ("choices", choices.into()),
    ])
}

pub(super) fn report(report: &Report) -> Value<'_> {
    object([
        ("ok", report.is_ok().into()),
        ("formats", report.formats().to_vec().into()),
        ("fetched", report.fetched().into()),
        ("skipped", report.skipped().into()),
        ("findings", list(report.findings().map(finding))),
    ])
}

fn finding(finding: &Finding) -> Value<'_> {
    object([
        ("kind", finding.kind().to_string().into()),
        ("url", finding.url().into()),
        ("message", finding.message().into()),
        ("found_on", finding.found_on().map(|url| url.as_str()).into()),
        ("formats", finding.formats().to_vec().into()),
    ])
}
