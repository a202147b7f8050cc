use relmap_core::format::{
    CollectionWriter, Format, FormsWritten, MarkupWriter, NameOf, WriteContext,
};
use relmap_core::{Error, Link, Method, Name, Rel, Resource};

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

    fn forms_written(&self) -> FormsWritten {
        FormsWritten::None
    }

    fn accepts_name(&self, name: &Name, of: NameOf) -> bool {
        !(of.is_attribute() && is_reserved(name))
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
        let namespaces = namespaces(context);
        let url = head.href().map(|href| context.url(href));
        let rel = url.is_some().then_some("self");
        let mut attributes = vec![("rel", rel), ("href", url.as_deref())];
        for namespace in &namespaces {
            attributes.push((&namespace.attribute, Some(namespace.uri)));
        }
        xml.start("resource", &attributes);
        content(xml, head, context)?;
        Ok(Box::new(Members {
            rel: head.member_rel().cloned().unwrap_or_else(|| head.type_name().into()),
        }))
    }
}

fn is_reserved(name: &str) -> bool {
    matches!(name, "link" | "resource")
}

struct Members {
    /// What members are embedded under.
    rel: Rel,
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        embed(&mut MarkupWriter::xml(out), &self.rel, member, context)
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

struct Namespace<'c> {
    attribute: String,
    uri: &'c str,
}

/// The CURIEs that XML can declare.
fn namespaces<'c>(context: &'c WriteContext<'_>) -> Vec<Namespace<'c>> {
    let mut namespaces = Vec::new();
    for curie in context.curies() {
        if let Some(uri) = curie.uri_prefix()
            && is_prefix(curie.name())
        {
            namespaces.push(Namespace { attribute: format!("xmlns:{}", curie.name()), uri });
        }
    }
    namespaces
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
    let already_written = usize::from(resource.href().is_some());
    for source in LinkSource::all(resource).skip(already_written) {
        let rel = rel_text(source.rel(), context);
        source.visit_links(|each| {
            link(xml, &rel, each, context);
            Ok(())
        })?;
    }
    for attribute in resource.attributes() {
        if is_reserved(attribute.name()) {
            return Err(context.bad_attribute_name(resource, attribute.name(), "is reserved"));
        }
        if !attribute.value().is_null() {
            xml.xml_value(attribute.name(), attribute.value());
        }
    }
    for relation in resource.relations() {
        for target in relation.embedded() {
            embed(xml, relation.rel(), target, context)?;
        }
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
            ("method", link.method().map(Method::as_str)),
        ],
    );
}
