//! The page of one resource.

use relmap_core::format::plain;
use relmap_core::{Cardinality, Link, Relation, Resource, Value};

use crate::table::{Sorting, Table};
use crate::text;
use crate::view::{Owner, View};

impl View<'_> {
    pub(crate) fn resource(&mut self, resource: &Resource<'_>) {
        self.begin_article("resource", resource, &text::title_of(resource));
        self.links(resource.other_links());
        self.summary(resource, Owner::Page);
        for relation in resource.relations().filter(|relation| has_section(relation)) {
            self.relation_section(relation);
        }
        self.forms(&plain::forms_with_link_forms(resource), |_| true);
        self.html.raw("</article>\n");
    }

    /// The start tag of the element that stands for a resource.
    pub(crate) fn resource_tag(&mut self, element: &str, class: &str, resource: &Resource<'_>) {
        let id = resource.id().map(|id| id.to_text());
        self.html.start(
            element,
            &[
                ("class", Some(class)),
                ("data-type", Some(resource.type_name())),
                ("data-id", id.as_deref()),
            ],
        );
    }

    /// Opens the page's `<article>`, with its heading and any riding problem.
    pub(crate) fn begin_article(&mut self, class: &str, resource: &Resource<'_>, title: &str) {
        self.resource_tag("article", class, resource);
        self.html.raw("<header>").element("h1", &[], title);
        if let Some(href) = resource.href() {
            let label = plain::variable_text(href.as_str());
            self.anchor(href, &[("rel", Some("self")), ("class", Some("self"))], &label);
        }
        self.html.raw("</header>\n");
        if let Some(problem) = resource.problem() {
            self.html.raw(r#"<aside class="problem card">"#).element("h2", &[], problem.title());
            self.problem_details(problem);
            self.html.raw("</aside>\n");
        }
    }

    /// Those that write, or are templated on their query, are left for the forms.
    pub(crate) fn links<'l>(&mut self, links: impl Iterator<Item = &'l Link>) {
        let mut links = links.filter(|link| !link.needs_form()).peekable();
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
            self.attribute(attribute);
        }
        for relation in relations {
            let label = text::relation_label(relation);
            self.definition(relation.name(), &label, |view| view.relation_links(relation, owner));
        }
        self.html.raw("</dl>\n");
    }

    fn relation_section(&mut self, relation: &Relation<'_>) {
        let rel = self.rel(relation.rel());
        self.html
            .start("section", &[("class", Some("relation")), ("data-name", Some(relation.name()))]);
        self.section_header(relation, &rel);
        match single_target(relation) {
            Some(target) => self.summary(target, Owner::Nested),
            None => self.targets_table(relation, rel.into_owned()),
        }
        self.html.raw("</section>\n");
    }

    fn section_header(&mut self, relation: &Relation<'_>, rel: &str) {
        self.html.raw("<header>").element("h2", &[], &text::relation_label(relation));
        let single = single_target(relation);
        if let Some(href) = relation.href().or(single.and_then(Resource::href)) {
            let label = match single {
                Some(target) => text::title_of(target),
                None => self.context.translate("View all"),
            };
            self.anchor(href, &[("rel", Some(rel))], &label);
        }
        self.html.raw("</header>\n");
    }

    fn targets_table(&mut self, relation: &Relation<'_>, rel: String) {
        // A relation's own URL, in the header, is the page's link for this rel.
        let owner = if relation.href().is_some() { Owner::Nested } else { Owner::Page };
        let mut table = Table::new(owner, rel, Sorting::default());
        for target in relation.targets() {
            table.add(self, target);
        }
        table.end(self);
    }

    /// A relation in a line or a cell.
    pub(crate) fn relation_links(&mut self, relation: &Relation<'_>, owner: Owner) {
        let rel = self.rel(relation.rel());
        let rel = [(owner.rel_attribute(), Some(&*rel))];
        if let Some(href) = relation.href() {
            let label = match single_target(relation) {
                Some(target) => text::title_of(target),
                None => text::relation_label(relation).into(),
            };
            return self.anchor(href, &rel, &label);
        }
        if relation.targets().len() == 0 {
            return self.value(&Value::Null);
        }
        self.html.raw(r#"<ul class="targets">"#);
        for target in relation.targets() {
            self.html.raw("<li>");
            match target.href() {
                Some(href) => {
                    self.anchor_around(href, &rel, |view| text::write_title(&mut view.html, target))
                }
                None => self.value(&target.to_data()),
            }
            self.html.end("li");
        }
        self.html.end("ul");
    }
}

fn single_target<'r>(relation: &'r Relation<'r>) -> Option<&'r Resource<'r>> {
    match relation.cardinality() {
        Cardinality::One => relation.targets().next(),
        Cardinality::Many => None,
    }
}

fn has_section(relation: &Relation<'_>) -> bool {
    relation.is_embedded()
        && (relation.cardinality() == Cardinality::Many || relation.targets().len() > 0)
}
