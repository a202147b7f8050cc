//! A resource's sections.

use relmap_core::format::plain::{self, CurieTable, Curies};
use relmap_core::format::{JsonWriter, WriteContext, for_each_group};
use relmap_core::{Cardinality, Error, Href, Link, Problem, Rel, Relation, Resource};

use super::form;
use crate::{FAMILY, RIDING_PROBLEM};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Level {
    Root,
    Embedded,
}

#[derive(Clone, Copy)]
pub(super) struct Writer<'w> {
    pub(super) curies: Curies<'w>,
    pub(super) context: &'w WriteContext<'w>,
}

#[derive(Clone, Copy)]
enum LinkSource<'r> {
    Link(&'r Link),
    Relation(&'r Relation<'r>, &'r Href),
}

impl<'r> LinkSource<'r> {
    fn rel(self) -> &'r Rel {
        match self {
            Self::Link(link) => link.rel(),
            Self::Relation(relation, _) => relation.rel(),
        }
    }
}

impl Writer<'_> {
    pub(super) fn resource(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        level: Level,
    ) -> Result<(), Error> {
        let table = CurieTable::of(resource, self.context);
        let writer = Writer { curies: self.curies.with(&table), ..*self };
        plain::write_kept(json, resource.kept(), FAMILY, self.context, |json| {
            json.object(|json| {
                if level == Level::Root {
                    json.key("_meta").object(|json| json.member("success", true));
                }
                writer.own_members(json, resource, level)?;
                if !resource.is_reference() {
                    json.optional_object("_embedded", |json| writer.embedded(json, resource))?;
                }
                form::write_all(json, resource, None, self.context)
            })
        })
    }

    pub(super) fn problem(
        &self,
        json: &mut JsonWriter<'_>,
        problem: &Problem,
        level: Level,
    ) -> Result<(), Error> {
        let error = match level {
            Level::Root => problem.to_resource()?,
            Level::Embedded => problem.to_riding_resource()?,
        };
        json.object(|json| {
            json.key("_meta").object(|json| {
                json.member("success", false);
                json.member("message", problem.detail().as_deref().unwrap_or(problem.title()));
            });
            self.own_members(json, &error, level)?;
            form::write_all(json, &error, Some(problem), self.context)
        })
    }

    /// `neighbours` are the other rels of the `_embedded` that it goes in.
    pub(super) fn riding_problem<'r>(
        &self,
        json: &mut JsonWriter<'_>,
        owner: &Resource<'_>,
        mut neighbours: impl Iterator<Item = &'r Rel>,
    ) -> Result<(), Error> {
        let Some(problem) = owner.problem() else { return Ok(()) };
        if neighbours.any(|rel| rel.as_str() == RIDING_PROBLEM) {
            let type_name = owner.type_name();
            return Err(Error::new(format!(
                "a problem cannot ride on `{type_name}`, which embeds an `{RIDING_PROBLEM}` already"
            )));
        }
        self.problem(json.key(RIDING_PROBLEM), problem, Level::Embedded)
    }

    pub(super) fn own_members(
        &self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        level: Level,
    ) -> Result<(), Error> {
        json.optional_object("_links", |json| self.links(json, resource))?;
        if level == Level::Root || resource.is_foreign() {
            json.optional_object("_curies", |json| self.declare_curies(json, resource, level));
        }
        json.optional_object("_data", |json| {
            if resource.is_reference() && resource.href().is_none() {
                json.member("id", resource.id());
            }
            for attribute in resource.attributes() {
                json.name_key(attribute.name()).value(attribute.value());
            }
        });
        Ok(())
    }

    #[inline]
    pub(super) fn key<'j, 'o>(
        &self,
        json: &'j mut JsonWriter<'o>,
        rel: &Rel,
    ) -> &'j mut JsonWriter<'o> {
        match self.curies.spelling(rel) {
            Some(curie) => json.key(curie),
            None => json.rel_key(&self.context.compact_rel(rel)),
        }
    }

    /// A rel has one link, so the first wins.
    fn links(&self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        let relations = resource
            .relations()
            .filter_map(|each| Some(LinkSource::Relation(each, lone_href(each)?)));
        let sources = resource.links().map(LinkSource::Link).chain(relations);
        let rel_of = |source| self.context.compact_rel(LinkSource::rel(source));
        for_each_group(sources, rel_of, |_, group| {
            self.key(json, group[0].rel());
            match group[0] {
                LinkSource::Link(link) => {
                    plain::write_kept(json, link.kept(), FAMILY, self.context, |json| {
                        json.object(|json| plain::write_link_properties(json, link));
                        Ok(())
                    })
                }
                LinkSource::Relation(relation, href) => json.object(|json| {
                    json.key("href").href(href);
                    json.flag("templated", href.is_template());
                    json.member("title", relation.title());
                    Ok(())
                }),
            }
        })
    }

    /// All of the policy's are declared, used or not: a stream cannot know which its members will use.
    fn declare_curies(&self, json: &mut JsonWriter<'_>, resource: &Resource<'_>, level: Level) {
        let of_policy = self
            .context
            .curies()
            .filter(|_| level == Level::Root)
            .map(|curie| (curie.name(), curie.template()));
        let own = plain::own_curies(resource, self.context)
            .filter_map(|curie| Some((curie.name()?, curie.href().as_str())));
        for (name, template) in of_policy.chain(own) {
            json.key(name).object(|json| {
                json.member("name", name);
                json.member("href", template);
                json.flag("templated", template.contains('{'));
            });
        }
    }

    fn embedded(&self, json: &mut JsonWriter<'_>, resource: &Resource<'_>) -> Result<(), Error> {
        let relations = resource.relations().filter(|relation| is_nested(relation));
        self.riding_problem(json, resource, relations.clone().map(Relation::rel))?;
        let rel_of = |relation| self.context.compact_rel(Relation::rel(relation));
        for_each_group(relations, rel_of, |_, group| {
            let write = |json: &mut JsonWriter<'_>, target: &Resource<'_>| {
                self.resource(json, target, Level::Embedded)
            };
            self.key(json, group[0].rel());
            match group {
                [only] => plain::write_targets(json, only, write),
                several => json.array(|json| {
                    several
                        .iter()
                        .flat_map(|each| each.targets())
                        .try_for_each(|target| write(json, target))
                }),
            }
        })
    }
}

/// A link to the first of several targets would pass for the whole list.
fn lone_href<'r>(relation: &'r Relation<'_>) -> Option<&'r Href> {
    match relation.cardinality() {
        Cardinality::One => relation.hrefs().next(),
        Cardinality::Many => relation.href(),
    }
}

/// Whether its targets go in `_embedded`, as they do too where no one link can stand for them.
fn is_nested(relation: &Relation<'_>) -> bool {
    match relation.cardinality() {
        Cardinality::One => {
            relation.embedded().next().is_some()
                || relation.targets().len() > 0 && lone_href(relation).is_none()
        }
        Cardinality::Many => {
            relation.is_embedded() || relation.is_loaded() && relation.href().is_none()
        }
    }
}
