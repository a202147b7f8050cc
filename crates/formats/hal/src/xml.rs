use std::collections::HashSet;

use relmap_core::format::plain::{self, CurieTable, Curies};
use relmap_core::format::{
    CollectionWriter, Curie, Format, FormsWritten, MarkupWriter, NameOf, WriteContext,
};
use relmap_core::{Error, Link, Method, Name, Rel, Resource};

use crate::links::LinkSource;

/// HAL in XML: `application/hal+xml`. Its name is `hal-xml`. It has no forms, and a reader
/// with the feature `xml`.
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

    #[cfg(feature = "xml")]
    fn reader(&self) -> Option<&dyn relmap_core::format::Reader> {
        Some(&crate::read::xml::XmlReader)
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
        let curies = CurieTable::new(own_namespaces(head, context).map(|(curie, _)| curie));
        let url = head.href().map(|href| context.url(href));
        let rel = url.is_some().then_some("self");
        let declarations = declarations(head, context);
        let mut attributes = vec![("rel", rel), ("href", url.as_deref())];
        attributes.extend(declarations.iter().map(|(name, uri)| (name.as_str(), Some(*uri))));
        xml.start("resource", &attributes);
        Writer { curies: Curies::new(&curies), context }.content(xml, head)?;
        let rel = head.member_rel().cloned().unwrap_or_else(|| head.type_name().into());
        Ok(Box::new(Members { rel, curies }))
    }
}

fn is_reserved(name: &str) -> bool {
    matches!(name, "link" | "resource")
}

struct Members {
    /// What members are embedded under.
    rel: Rel,
    curies: CurieTable,
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let writer = Writer { curies: Curies::new(&self.curies), context };
        writer.embed(&mut MarkupWriter::xml(out), &self.rel, member)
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

/// Those of the root's own CURIEs that XML can declare, each with its namespace.
fn own_namespaces<'r>(
    root: &'r Resource<'_>,
    context: &'r WriteContext<'_>,
) -> impl Iterator<Item = (&'r Link, &'r str)> {
    plain::own_namespaces(root, context).filter(|(curie, _)| curie.name().is_some_and(is_prefix))
}

/// By attribute, the namespace of each CURIE that XML can declare.
fn declarations<'r>(
    root: &'r Resource<'_>,
    context: &'r WriteContext<'_>,
) -> Vec<(String, &'r str)> {
    let usable = context.curies().filter(|curie| is_prefix(curie.name()));
    let of_policy = usable.filter_map(|curie| Some((curie.name(), curie.uri_prefix()?)));
    let own = own_namespaces(root, context).filter_map(|(curie, uri)| Some((curie.name()?, uri)));
    let mut names = HashSet::new();
    let distinct = of_policy.chain(own).filter(|(name, _)| names.insert(*name));
    distinct.map(|(name, uri)| (format!("xmlns:{name}"), uri)).collect()
}

/// Whether a CURIE's name can be an XML namespace prefix.
fn is_prefix(name: &str) -> bool {
    MarkupWriter::xml_name(name) == name && !name.to_ascii_lowercase().starts_with("xml")
}

struct Writer<'w> {
    curies: Curies<'w>,
    context: &'w WriteContext<'w>,
}

impl Writer<'_> {
    fn rel_text(&self, rel: &Rel) -> String {
        let is_declared =
            |curie: Curie<'_>| curie.uri_prefix().is_some() && is_prefix(curie.name());
        match self.curies.spelling(rel) {
            Some(curie) => curie.to_owned(),
            None => self.context.compact_rel_if(rel, is_declared).to_string(),
        }
    }

    fn embed(
        &self,
        xml: &mut MarkupWriter<'_>,
        rel: &Rel,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        let url = resource.href().map(|href| self.context.url(href));
        xml.start("resource", &[("rel", Some(&self.rel_text(rel))), ("href", url.as_deref())]);
        self.content(xml, resource)?;
        xml.end("resource");
        Ok(())
    }

    fn content(&self, xml: &mut MarkupWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        if resource.problem().is_some() {
            return self.content(xml, &resource.with_problem_embedded()?);
        }
        // The element's own `href` stands for the first `self` link.
        let already_written = usize::from(resource.href().is_some());
        for source in LinkSource::all(resource).skip(already_written) {
            let rel = self.rel_text(source.rel());
            source.visit_links(|each| {
                link(xml, &rel, each, self.context);
                Ok(())
            })?;
        }
        for attribute in resource.attributes() {
            if is_reserved(attribute.name()) {
                return Err(self.context.bad_attribute_name(
                    resource,
                    attribute.name(),
                    "is reserved",
                ));
            }
            if !attribute.value().is_null() {
                xml.xml_value(attribute.name(), attribute.value());
            }
        }
        for relation in resource.relations() {
            for target in relation.embedded() {
                self.embed(xml, relation.rel(), target)?;
            }
        }
        Ok(())
    }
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
