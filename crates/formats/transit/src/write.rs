//! The model as maps with keyword keys.

use relmap_core::format::{
    CollectionWriter, JsonWriter, Node, ReadContext, ValueShape, WriteContext, plain,
};
use relmap_core::{
    Cardinality, Error, Form, Href, Limits, Link, Problem, Rel, Relation, Render, Resource, Value,
};

use crate::FAMILY;
use crate::values::{self, keyword_key, text_member};

pub(crate) fn document(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = JsonWriter::new(out, context);
    Writer { context }.resource(&mut json, resource)?;
    json.finish();
    Ok(())
}

pub(crate) fn problem_document(
    problem: &Problem,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    if plain::write_kept_problem(problem, FAMILY, out) {
        return Ok(());
    }
    let mut json = JsonWriter::new(out, context);
    json.object(|json| Writer { context }.problem(json, &problem.to_resource()?))?;
    json.finish();
    Ok(())
}

pub(crate) fn begin_collection(
    head: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<Box<dyn CollectionWriter>, Error> {
    let start = out.len();
    let json = &mut JsonWriter::new(out, context);
    json.begin_object();
    Writer { context }.members(json, head)?;
    if let Some(extent) = head.extent() {
        for (key, figure) in [("~:offset", extent.offset()), ("~:total", extent.total())] {
            if let Some(figure) = figure {
                untyped(json.key(key), &figure.into());
            }
        }
    }
    json.key("~:members").begin_array();
    Ok(Box::new(Members { start }))
}

struct Members {
    /// Where the document starts in the output.
    start: usize,
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        Writer { context }.resource(&mut JsonWriter::new(out, context), member)
    }

    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        json.end_object();
        json.finish();
        plain::restore_envelope(head, FAMILY, out, self.start)
    }
}

#[derive(Clone, Copy)]
struct Writer<'w> {
    context: &'w WriteContext<'w>,
}

impl Writer<'_> {
    fn resource(self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        plain::write_kept(json, resource.kept(), FAMILY, self.context, |json| {
            json.object(|json| self.members(json, resource))
        })
    }

    fn members(self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        let shape_of = |name: &str| self.context.attribute_shape(resource, name);
        text_member(json, "~:type", Some(resource.type_name()));
        if let Some(id) = resource.id() {
            values::value(json.key("~:id"), id, shape_of("id"));
        }
        text_member(json, "~:title", resource.title());
        // Only a reference lacks them.
        if !resource.is_reference() {
            json.key("~:attributes").object(|json| {
                for attribute in resource.attributes() {
                    let name = attribute.name();
                    values::value(keyword_key(json, name), attribute.value(), shape_of(name));
                }
            });
        }
        self.links(json, resource.links())?;
        json.optional_object("~:relations", |json| {
            resource.relations().try_for_each(|relation| self.relation(json, relation))
        })?;
        json.optional_array("~:forms", |json| {
            resource.forms().try_for_each(|form| self.form(json, form))
        })?;
        match resource.problem() {
            Some(problem) => self.problem(json, &problem.to_riding_resource()?),
            None => Ok(()),
        }
    }

    fn relation(self, json: &mut JsonWriter<'_>, relation: &Relation<'_>) -> Result<(), Error> {
        keyword_key(json, relation.name()).object(|json| {
            self.rel(json.key("~:rel"), relation.rel());
            json.key("~:cardinality").string(match relation.cardinality() {
                Cardinality::One => "~:one",
                Cardinality::Many => "~:many",
            });
            if let Some(href) = relation.href() {
                self.href(json.key("~:href"), href);
            }
            text_member(json, "~:title", relation.title());
            if !relation.is_loaded() {
                return Ok(());
            }
            json.key("~:targets")
                .array(|json| relation.targets().try_for_each(|target| self.resource(json, target)))
        })
    }

    fn rel(self, json: &mut JsonWriter<'_>, rel: &Rel) {
        let expanded = self.context.expanded_rel(rel);
        if rel.as_str().starts_with(values::SPECIAL) {
            values::string(json, &expanded.to_string());
        } else {
            json.rel(&expanded);
        }
    }

    /// A template is no URI, and readers that parse one would refuse it.
    fn href(self, json: &mut JsonWriter<'_>, href: &Href) {
        let (base, rest) = self.context.url_parts(href);
        if href.is_template() {
            values::string(json, &[base, rest].concat());
        } else {
            values::unescaped(json, &["~r", base, rest]);
        }
    }

    fn links<'l>(
        self,
        json: &mut JsonWriter<'_>,
        mut links: impl Iterator<Item = &'l Link>,
    ) -> Result<(), Error> {
        json.optional_array("~:links", |json| {
            links.try_for_each(|link| {
                plain::write_kept(json, link.kept(), FAMILY, self.context, |json| {
                    self.link(json, link)
                })
            })
        })
    }

    fn link(self, json: &mut JsonWriter<'_>, link: &Link) -> Result<(), Error> {
        if !fits_transits_link(link) {
            let write = |json: &mut JsonWriter<'_>| plain::write_link(json, link, self.context);
            return self.with_keywords(json, write);
        }
        json.object(|json| {
            json.key("~#link").object(|json| {
                self.href(json.key("href"), link.href());
                self.rel(json.key("rel"), link.rel());
                text_member(json, "name", link.name());
                text_member(json, "prompt", link.title());
                if link.render() == Render::Image {
                    json.member("render", "image");
                }
            });
        });
        Ok(())
    }

    fn form(self, json: &mut JsonWriter<'_>, form: &Form) -> Result<(), Error> {
        plain::write_kept(json, form.kept(), FAMILY, self.context, |json| {
            self.with_keywords(json, |json| plain::write_form(json, form))
        })
    }

    /// `error` is a problem as a resource.
    fn problem(self, json: &mut JsonWriter<'_>, error: &Resource<'_>) -> Result<(), Error> {
        json.key("~:problem").object(|json| {
            for attribute in error.attributes() {
                let json = keyword_key(json, attribute.name());
                if attribute.name() == "errors" {
                    self.with_keywords(json, |json| json.value(attribute.value()))?;
                } else {
                    untyped(json, attribute.value());
                }
            }
            self.links(json, error.links())?;
            error.forms().try_for_each(|form| self.form(json.key("~:form"), form))
        })
    }

    /// Writes one of relmap's plain spellings, with keywords for its keys.
    fn with_keywords(
        self,
        json: &mut JsonWriter<'_>,
        write: impl FnOnce(&mut JsonWriter<'_>),
    ) -> Result<(), Error> {
        let mut spelled = Vec::new();
        let mut writer = JsonWriter::new(&mut spelled, self.context);
        writer.object(|writer| write(writer.key("")));
        writer.finish();
        let text = str::from_utf8(&spelled).map_err(Error::new)?;
        ReadContext::new(&Limits::new().with_nesting(usize::MAX)).json(text, |holder| {
            holder.members().for_each(|(_, node)| transcode(json, node));
            Ok(())
        })
    }
}

fn untyped(json: &mut JsonWriter<'_>, value: &Value<'_>) {
    values::value(json, value, ValueShape::default());
}

/// Some readers refuse a link with more than these.
fn fits_transits_link(link: &Link) -> bool {
    let others = [link.media_type(), link.hreflang(), link.profile(), link.deprecation()];
    !link.href().is_template()
        && others.iter().all(Option::is_none)
        && link.method().is_none()
        && link.render() != Render::Attachment
}

fn transcode(json: &mut JsonWriter<'_>, node: Node<'_>) {
    if node.is_array() {
        return json.array(|json| node.items().for_each(|item| transcode(json, item)));
    }
    if !node.is_object() {
        return untyped(json, &node.to_value());
    }
    json.object(|json| {
        for (key, member) in node.members() {
            let json = keyword_key(json, &key.into());
            match (key, member.if_str()) {
                ("href" | "action" | "optionsHref", Some(url)) if !url.contains('{') => {
                    values::unescaped(json, &["~r", url]);
                }
                // The application's data, whose keys stay strings.
                ("value" | "min" | "max" | "step", _) => untyped(json, &member.to_value()),
                _ => transcode(json, member),
            }
        }
    });
}
