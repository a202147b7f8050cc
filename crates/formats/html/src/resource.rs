//! The page of one resource.

use relmap_core::format::plain;
use relmap_core::{Cardinality, Link, Relation, Resource};

use crate::table::Table;
use crate::text;
use crate::view::{Owner, View};

impl View<'_> {
    pub(crate) fn resource(&mut self, resource: &Resource<'_>) {
        self.begin_article("resource", resource, &text::title_of(resource));
        self.links(resource.other_links());
        self.summary(resource, Owner::Page);
        resource
            .relations()
            .filter(|relation| has_section(relation))
            .for_each(|relation| self.relation_section(relation));
        self.forms(&plain::forms_with_link_forms(resource), |_| true);
        self.html.raw("</article>\n");
    }

    /// Opens the page's `<article>`, with its heading and any riding problem.
    pub(crate) fn begin_article(&mut self, class: &str, resource: &Resource<'_>, title: &str) {
        let id = resource.id().map(|id| id.to_text());
        self.html.start(
            "article",
            &[
                ("class", Some(class)),
                ("data-type", Some(resource.type_name())),
                ("data-id", id.as_deref()),
            ],
        );
        self.html.raw("<header>").element("h1", &[], title);
        if let Some(href) = resource.href() {
            self.anchor(
                href,
                &[("rel", Some("self")), ("class", Some("self"))],
                &plain::variable_text(href.as_str()),
            );
        }
        self.html.raw("</header>\n");
        if let Some(problem) = resource.problem() {
            self.html.raw(r#"<aside class="problem card">"#).element("h2", &[], problem.title());
            self.problem_details(problem);
            self.html.raw("</aside>\n");
        }
    }

    /// Those templated on their query are left for the forms.
    pub(crate) fn links<'l>(&mut self, links: impl Iterator<Item = &'l Link>) {
        let mut links = links.filter(|link| !link.href().is_query_template()).peekable();
        if links.peek().is_none() {
            return;
        }
        self.html.raw(r#"<ul class="links">"#);
        for link in links {
            self.html.raw("<li>");
            self.link(link, Owner::Page);
            self.html.end("li");
        }
        self.html.raw("</ul>\n");
    }

    /// The attributes, and the relations that have no section of their own.
    fn summary(&mut self, resource: &Resource<'_>, owner: Owner) {
        let relations = resource
            .relations()
            .filter(|relation| owner == Owner::Nested || !has_section(relation));
        if resource.attributes().len() == 0 && relations.clone().next().is_none() {
            return;
        }
        self.html.raw(r#"<dl class="attributes card">"#);
        for attribute in resource.attributes() {
            self.definition(attribute.name(), &text::attribute_label(attribute), |view| {
                view.value(attribute.value())
            });
        }
        for relation in relations {
            self.definition(relation.name(), &text::relation_label(relation), |view| {
                view.relation_links(relation, owner)
            });
        }
        self.html.raw("</dl>\n");
    }

    fn relation_section(&mut self, relation: &Relation<'_>) {
        let rel = self.rel(relation.rel());
        self.html
            .start("section", &[("class", Some("relation")), ("data-name", Some(relation.name()))]);
        self.html.raw("<header>").element("h2", &[], &text::relation_label(relation));
        let single =
            relation.targets().next().filter(|_| relation.cardinality() == Cardinality::One);
        match (relation.href(), single.and_then(Resource::href)) {
            (Some(href), _) | (None, Some(href)) => {
                let label = single.map_or_else(
                    || self.context.translate("View all").into_owned(),
                    text::title_of,
                );
                self.anchor(href, &[("rel", Some(&rel))], &label);
            }
            (None, None) => {}
        }
        self.html.raw("</header>\n");
        if let Some(target) = single {
            self.summary(target, Owner::Nested);
        } else {
            let mut table = Table::new(
                if relation.href().is_some() { Owner::Nested } else { Owner::Page },
                rel,
            );
            relation.targets().for_each(|target| table.add(self, target));
            table.end(self);
        }
        self.html.raw("</section>\n");
    }

    /// A relation in a line or a cell.
    pub(crate) fn relation_links(&mut self, relation: &Relation<'_>, owner: Owner) {
        let rel = self.rel(relation.rel());
        let rel = [(owner.rel_attribute(), Some(rel.as_str()))];
        if let Some(href) = relation.href() {
            let single =
                relation.targets().next().filter(|_| relation.cardinality() == Cardinality::One);
            return self.anchor(
                href,
                &rel,
                &single.map_or_else(|| text::relation_label(relation), text::title_of),
            );
        }
        if relation.targets().len() == 0 {
            return self.value(&relmap_core::Value::Null);
        }
        self.html.raw(r#"<ul class="targets">"#);
        for target in relation.targets() {
            self.html.raw("<li>");
            match target.href() {
                Some(href) => self.anchor(href, &rel, &text::title_of(target)),
                None => self.value(&target.to_data()),
            }
            self.html.end("li");
        }
        self.html.end("ul");
    }
}

fn has_section(relation: &Relation<'_>) -> bool {
    relation.is_embedded()
        && (relation.cardinality() == Cardinality::Many || relation.targets().len() > 0)
}
