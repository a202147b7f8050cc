use relmap_core::format::{CollectionWriter, Format, MarkupWriter, WriteContext};
use relmap_core::{Error, Link, Rel, Resource};

use crate::links::LinkSource;

/// HAL in XML: `application/hal+xml`. Its name is `hal-xml`. It has no forms and no reader.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct HalXml;

impl HalXml {
    /// The format.
    pub fn new() -> Self {
        Self
    }
}

impl Format for HalXml {
    fn name(&self) -> &'static str {
        "hal-xml"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["application/hal+xml"]
    }

    fn problem_media_type(&self) -> Option<&'static str> {
        Some("application/problem+xml")
    }

    fn write_resource(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.begin_collection(resource, context, out)?.end(resource, context, out)
    }

    fn begin_collection(
        &self,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error> {
        let xml = &mut MarkupWriter::xml(out);
        xml.raw(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
        let curies = context.curies().filter_map(|curie| {
            curie
                .uri_prefix()
                .filter(|_| is_prefix(curie.name()))
                .map(|uri| (format!("xmlns:{}", curie.name()), uri))
        });
        let curies: Vec<(String, &str)> = curies.collect();
        let url = head.href().map(|href| context.url(href));
        let mut attributes = vec![("rel", url.as_ref().map(|_| "self")), ("href", url.as_deref())];
        attributes.extend(curies.iter().map(|(name, uri)| (name.as_str(), Some(*uri))));
        content(xml.start("resource", &attributes), head, context)?;
        Ok(Box::new(Members(head.type_name().into())))
    }
}

/// Holds the rel that members are embedded under.
struct Members(Rel);

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        embed(&mut MarkupWriter::xml(out), &self.0, member, context)
    }

    fn end(
        self: Box<Self>,
        _: &Resource<'_>,
        _: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        MarkupWriter::xml(out).end("resource");
        Ok(())
    }
}

/// Whether a CURIE's name can be an XML namespace prefix.
fn is_prefix(name: &str) -> bool {
    MarkupWriter::xml_name(name) == name && !name.to_ascii_lowercase().starts_with("xml")
}

fn rel_text(rel: &Rel, context: &WriteContext<'_>) -> String {
    context
        .compact_rel_if(rel, |curie| curie.uri_prefix().is_some() && is_prefix(curie.name()))
        .to_string()
}

fn embed(
    xml: &mut MarkupWriter<'_>,
    rel: &Rel,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let url = resource.href().map(|href| context.url(href));
    xml.start("resource", &[("rel", Some(&rel_text(rel, context))), ("href", url.as_deref())]);
    content(xml, resource, context)?;
    xml.end("resource");
    Ok(())
}

fn content(
    xml: &mut MarkupWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if resource.problem().is_some() {
        return content(xml, &resource.with_problem_embedded()?, context);
    }
    // The element's own `href` stands for the first `self` link.
    for source in LinkSource::all(resource).skip(usize::from(resource.href().is_some())) {
        let rel = rel_text(source.rel(), context);
        source.for_each(|each| link(xml, &rel, each, context));
    }
    for attribute in resource.attributes() {
        if matches!(attribute.name().as_str(), "link" | "resource") {
            return Err(context.bad_attribute_name(resource, attribute.name(), "is reserved"));
        }
        if !attribute.value().is_null() {
            xml.xml_value(attribute.name(), attribute.value());
        }
    }
    for relation in resource.relations() {
        relation.embedded().try_for_each(|target| embed(xml, relation.rel(), target, context))?;
    }
    Ok(())
}

fn link(xml: &mut MarkupWriter<'_>, rel: &str, link: &Link, context: &WriteContext<'_>) {
    xml.empty(
        "link",
        &[
            ("rel", Some(rel)),
            ("href", Some(&context.url(link.href()))),
            ("templated", link.href().is_template().then_some("true")),
            ("type", link.media_type()),
            ("deprecation", link.deprecation()),
            ("name", link.name()),
            ("profile", link.profile()),
            ("title", link.title()),
            ("hreflang", link.hreflang()),
        ],
    );
}
