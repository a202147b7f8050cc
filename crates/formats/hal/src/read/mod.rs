mod templates;

use std::collections::HashMap;

use relmap_core::format::plain::{self, Draft};
use relmap_core::format::{Body, Entry, Node, ReadContext, Reader, pointer_step};
use relmap_core::{Cardinality, Document, Error, Rel, Request, Resource, Value};

use self::templates::read_template;
use crate::dialects::Dialect;

/// Servers add these to plain HAL too, so every dialect reads both.
const RESERVED: [&str; 4] = ["_links", "_embedded", "_templates", "_controls"];

impl Reader for Dialect {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        context.json(text, |root| {
            let reading = Reading::new(root, context);
            let members = reading.members_key(root);
            let draft = reading.draft(root, members.map(|(key, _)| key), 0)?;
            let Some((key, list)) = members else {
                return draft.finish("resource").map(Document::Resource);
            };
            let rel = reading.rel(key);
            let mut head = draft;
            head.type_name = Some(rel.local_name().into());
            head.finish_collection(reading.resources(list, rel.local_name(), 0)?, "")
        })
    }

    fn body_members(&self) -> Option<&'static [&'static str]> {
        Some(&RESERVED)
    }

    fn read_body(
        &self,
        text: &str,
        _: &Request,
        context: &ReadContext<'_>,
    ) -> Option<Result<Body, Error>> {
        Some(context.json(text, |root| {
            let mut body = Body::from_object(root, |name| !RESERVED.contains(&name));
            // A client may send back what it got, in which an embedded target has no link.
            for section in ["_links", "_embedded"] {
                for (key, targets) in root.members_of(section) {
                    let mut urls = targets.items().map(target_url);
                    let value = if targets.is_array() {
                        Value::Array(urls.collect())
                    } else {
                        urls.next().into()
                    };
                    body.links.push(Entry::new(
                        Rel::from(key).local_name(),
                        value,
                        format!("/{section}{}", pointer_step(key)),
                    ));
                }
            }
            Ok(body)
        }))
    }
}

/// The URL of a link or an embedded resource, or else its id. Anything else stays as it is, and so
/// fails as a relation's value.
fn target_url(target: Node<'_>) -> Value<'static> {
    let own = target.get("_links").and_then(|links| links.get("self")?.get("href"));
    own.or(target.get("href")).or(target.get("id")).unwrap_or(target).to_value()
}

struct Reading<'r> {
    curies: HashMap<&'r str, &'r str>,
    context: &'r ReadContext<'r>,
}

impl<'r> Reading<'r> {
    fn new(root: Node<'r>, context: &'r ReadContext<'r>) -> Self {
        let declared = root.get("_links").into_iter().flat_map(|links| links.items_of("curies"));
        let template =
            |curie: Node<'r>| curie.text("href").filter(|href| plain::is_short(href, curie));
        let curies = declared.filter_map(|curie| curie.text("name").zip(template(curie))).collect();
        Self { curies, context }
    }

    fn rel(&self, key: &str) -> Rel {
        let expanded = key
            .split_once(':')
            .and_then(|(prefix, name)| Some(self.curies.get(prefix)?.replacen("{rel}", name, 1)));
        expanded.map_or_else(|| key.into(), Rel::from)
    }

    /// HAL does not mark collections. One has no id, and embeds one array that it does not link to.
    fn members_key<'n>(&self, root: Node<'n>) -> Option<(&'n str, Node<'n>)> {
        let mut embeds =
            root.members_of("_embedded").filter(|(key, _)| self.rel(key).local_name() != "error");
        let (key, list) = embeds.next().filter(|(key, list)| plain::is_short(key, *list))?;
        let is_linked = root.get("_links").and_then(|links| links.get(key)).is_some();
        (list.is_array() && embeds.next().is_none() && !is_linked && root.get("id").is_none())
            .then_some((key, list))
    }

    fn resources(
        &self,
        list: Node<'_>,
        type_name: &str,
        depth: usize,
    ) -> Result<Vec<Resource<'static>>, Error> {
        list.items()
            .filter_map(Node::object)
            .map(|node| self.draft(node, None, depth)?.finish(type_name))
            .collect()
    }

    fn draft(
        &self,
        node: Node<'_>,
        members_key: Option<&str>,
        depth: usize,
    ) -> Result<Draft, Error> {
        self.context.admit_resource(depth)?;
        let mut draft = Draft::default();
        draft.attributes(node.members().filter(|(name, _)| !RESERVED.contains(name)));
        for (key, links) in
            node.members_of("_links").filter(|(key, links)| plain::is_short(key, *links))
        {
            if key == "curies" {
                let is_known = |curie: &Node<'_>| {
                    curie.text("name").and_then(|name| self.curies.get(name).copied())
                        == curie.text("href")
                };
                links
                    .items()
                    .filter(|curie| !is_known(curie))
                    .for_each(|curie| curie.warn("only the root's CURIEs are expanded"));
                continue;
            }
            let rel = self.rel(key);
            draft.links.extend(
                links.items().filter_map(|link| plain::read_link_properties(rel.clone(), link)),
            );
        }
        for (key, embeds) in node
            .members_of("_embedded")
            .filter(|(key, embeds)| Some(*key) != members_key && plain::is_short(key, *embeds))
        {
            let rel = self.rel(key);
            let targets = self.resources(embeds, rel.local_name(), depth + 1)?;
            if rel.local_name() == "error"
                && let Some(error) = embeds.get("title")
                && error.value().as_str().is_some()
                && embeds.get("status").or(embeds.get("_embedded")).is_none()
            {
                draft.problem = Some(plain::read_error_resource(
                    embeds.members().filter(|(name, _)| !RESERVED.contains(name)),
                    targets.iter().flat_map(Resource::links),
                ));
                continue;
            }
            let cardinality = if embeds.is_array() { Cardinality::Many } else { Cardinality::One };
            draft.relation_by_rel(rel, cardinality, targets, embeds);
        }
        let templates =
            node.members_of("_templates").map(|(name, form)| (read_template(name, form), form));
        let controls = node.members_of("_controls").map(|(_, form)| (plain::read_form(form), form));
        for (form, node) in templates.chain(controls) {
            form.into_iter().for_each(|form| draft.form(form, node));
        }
        Ok(draft)
    }
}
