mod body;
mod values;
mod verbose;

use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::format::{Body, Kept, Node, ReadContext, Reader};
use relmap_core::{
    Attribute, Cardinality, Document, Error, Extent, Form, Href, Link, Map, Problem, Relation,
    Render, Request, Resource, Value,
};

use self::values::{Decoder, decode, is_plain, tagged, text};
use crate::FAMILY;

pub(crate) struct TransitReader;

impl Reader for TransitReader {
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error> {
        verbose::with_root(text, context, |root| Reading { context }.document(root))
    }

    fn read_body(
        &self,
        text: &str,
        _: &Request,
        context: &ReadContext<'_>,
    ) -> Option<Result<Body, Error>> {
        Some(verbose::with_root(text, context, body::read))
    }
}

#[derive(Clone, Copy)]
struct Reading<'r> {
    context: &'r ReadContext<'r>,
}

/// What a map is, where that changes the meaning of its keys.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Resource,
    Head,
}

impl Reading<'_> {
    fn document(self, root: Node<'_>) -> Result<Document<'static>, Error> {
        if tagged(root).is_some() {
            return Err(root.error("expected a Transit map"));
        }
        if let Some(members) = root.get("~:members").filter(|list| is_list_of_maps(*list)) {
            let head = self.draft(root, Role::Head, 0)?;
            return head.finish_collection(self.resources(members, "items", 0)?, "items");
        }
        if root.get("~:attributes").is_some_and(is_map) {
            return self.draft(root, Role::Resource, 0)?.finish("resource").map(Document::Resource);
        }
        if let Some(problem) = root.get("~:problem").filter(|it| is_map(*it) && root.count() == 1) {
            return Ok(Document::Problem(
                self.problem(problem).with_kept(Kept::whole(FAMILY, root)),
            ));
        }
        // Another server's map is all data.
        let mut draft = Draft::default();
        add_attributes(&mut draft, root);
        draft.keep(Kept::whole(FAMILY, root));
        draft.finish("resource").map(Document::Resource)
    }

    fn resources(
        self,
        list: Node<'_>,
        type_name: &str,
        depth: usize,
    ) -> Result<Vec<Resource<'static>>, Error> {
        self.context.expect_resources(list.count())?;
        let read = |node: Node<'_>| {
            let draft = self.draft(node, Role::Resource, depth)?;
            match node.get("~:attributes") {
                Some(_) => draft.finish(type_name),
                None => draft.finish_reference(type_name),
            }
        };
        list.items().map(read).collect()
    }

    fn draft(self, node: Node<'_>, role: Role, depth: usize) -> Result<Draft, Error> {
        self.context.admit_resource(depth)?;
        let mut draft = Draft::default();
        let mut kept = Kept::new(FAMILY);
        for (key, member) in node.members().filter(|(_, member)| !member.is_null()) {
            let mut is_written_so = is_plain(member);
            match key {
                "~:type" => draft.type_name = text(member).map(Into::into),
                "~:title" => draft.title = text(member),
                "~:id" => draft.id = decode(member),
                "~:attributes" if is_map(member) => {
                    add_attributes(&mut draft, member);
                    is_written_so = member
                        .members()
                        .all(|(key, value)| key.starts_with("~:") && is_plain(value));
                }
                "~:offset" | "~:total" if role == Role::Head => {
                    draft.extent =
                        Some(Extent::new(figure(node, "~:offset"), figure(node, "~:total")));
                    is_written_so = false;
                }
                "~:problem" if is_map(member) => draft.problem = Some(self.problem(member)),
                _ => {
                    if !self.add_parts(&mut draft, (key, member), role, depth)? {
                        kept.unknown(&[key], member.to_value());
                    }
                    continue;
                }
            }
            if !is_written_so || key == "~:problem" {
                kept.spelled(&[key], Some(member.to_value()));
            }
        }
        draft.keep(kept);
        Ok(draft)
    }

    /// Adds what keeps its own spelling, and says whether the member holds any such.
    fn add_parts(
        self,
        draft: &mut Draft,
        (key, member): (&str, Node<'_>),
        role: Role,
        depth: usize,
    ) -> Result<bool, Error> {
        match (key, role) {
            ("~:links", _) => {
                member.items().filter_map(|node| self.link(node)).for_each(|link| draft.link(link));
            }
            ("~:forms", _) => {
                for node in member.items() {
                    self.form(node).into_iter().for_each(|form| draft.form(form, node));
                }
            }
            ("~:relations", Role::Resource) => {
                for (key, node) in member.members() {
                    if let Some(relation) = self.relation(key, node, depth + 1)? {
                        draft.relation(relation, node);
                    }
                }
            }
            ("~:members", Role::Head) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn relation(
        self,
        key: &str,
        node: Node<'_>,
        depth: usize,
    ) -> Result<Option<Relation<'static>>, Error> {
        let Some(name) = key.strip_prefix("~:").filter(|_| is_map(node)) else {
            node.warn("dropped, because a relation is a map under a keyword");
            return Ok(None);
        };
        if !plain::is_short(name, node) {
            return Ok(None);
        }
        let is_one = node.text("~:cardinality") == Some("~:one");
        let mut relation =
            Relation::new(name, if is_one { Cardinality::One } else { Cardinality::Many });
        for (key, member) in node.members().filter(|(_, member)| !member.is_null()) {
            match (key, member.if_str()) {
                ("~:cardinality", Some("~:one" | "~:many")) => {}
                ("~:rel", _) => relation = apply(relation, plain_text(member), Relation::with_rel),
                ("~:title", _) => {
                    relation = apply(relation, plain_text(member), Relation::with_title)
                }
                ("~:href", _) => {
                    relation = apply(relation, relation_href(member), Relation::with_href)
                }
                ("~:targets", _) if is_list_of_maps(member) => {
                    relation = relation.with_targets(self.resources(member, name, depth)?);
                }
                _ => member.warn("dropped, because a relation has no such member"),
            }
        }
        if is_one && relation.cardinality() == Cardinality::Many {
            node.warn("read as to-many, because it has several targets");
        }
        Ok(Some(relation))
    }

    fn link(self, node: Node<'_>) -> Option<Link> {
        let Some(("link", own)) = tagged(node) else {
            let link = self.as_plain(node, decode(node), plain::read_link)?;
            return Some(link.with_kept(Kept::whole(FAMILY, node)));
        };
        let (rel, target) = (text(own.required("rel")?)?, own.required("href")?);
        let mut link = Link::new(rel, href(target)?);
        if own.count() == 2 && is_uri(target, link.href()) && own.get("rel").is_some_and(is_plain) {
            return Some(link);
        }
        link = apply(link, own.get("name").and_then(text), Link::with_name);
        link = apply(link, own.get("prompt").and_then(text), Link::with_title);
        link = link.with_render(Render::from_name(own.text("render")));
        Some(link.with_kept(Kept::whole(FAMILY, node)))
    }

    fn form(self, node: Node<'_>) -> Option<Form> {
        let form = self.as_plain(node, decode(node), plain::read_form)?;
        Some(form.with_kept(Kept::whole(FAMILY, node)))
    }

    fn problem(self, node: Node<'_>) -> Problem {
        let links: Vec<Link> = node.items_of("~:links").filter_map(|it| self.link(it)).collect();
        let mut decoder = Decoder::default();
        let members: Map<'_> = node
            .members()
            .filter(|(key, _)| !matches!(*key, "~:links" | "~:form"))
            .map(|(key, member)| (decoder.key(key, member), decoder.value(member)))
            .collect();
        let problem = self.as_plain(node, members.into(), |error| {
            Some(plain::read_error_resource(error.members(), links.iter()))
        });
        let form = node.get("~:form").and_then(|form| self.form(form));
        apply(problem.unwrap_or_else(|| Problem::new(500)), form, Problem::with_form)
    }

    /// Reads the `decoded` value of `node` as one of relmap's plain spellings.
    fn as_plain<T>(
        self,
        node: Node<'_>,
        decoded: Value<'_>,
        read: impl FnOnce(Node<'_>) -> Option<T>,
    ) -> Option<T> {
        node.object()?;
        let own = ReadContext::new(self.context.limits());
        let found = own.json(&decoded.to_text(), |root| Ok(read(root))).ok().flatten();
        match own.into_warnings().first() {
            Some(warning) => node.warn(warning.to_string()),
            None if found.is_none() => node.warn("dropped, because it is no such map"),
            None => {}
        }
        found
    }
}

fn is_map(node: Node<'_>) -> bool {
    node.is_object() && tagged(node).is_none()
}

fn is_list_of_maps(node: Node<'_>) -> bool {
    node.is_array() && node.items().all(is_map)
}

fn add_attributes(draft: &mut Draft, map: Node<'_>) {
    let mut decoder = Decoder::default();
    for (key, member) in map.members() {
        draft.attribute(Attribute::new(decoder.key(key, member), decoder.value(member)), member);
    }
}

fn figure(head: Node<'_>, key: &str) -> Option<u64> {
    decode(head.get(key)?).as_number()?.as_u64()
}

/// For text whose spelling is not kept.
fn plain_text(node: Node<'_>) -> Option<String> {
    let text = text(node)?;
    if !is_plain(node) && node.if_str().and_then(|it| it.strip_prefix('~')) != Some(&text) {
        node.warn("read as a string");
    }
    Some(text)
}

/// Braces make it a template.
fn href(node: Node<'_>) -> Option<Href> {
    let text = text(node)?;
    Some(Href::template(&text, &[]).unwrap_or_else(|_| Href::url(text)))
}

fn is_uri(node: Node<'_>, href: &Href) -> bool {
    !href.is_template() && node.if_str().and_then(|it| it.strip_prefix("~r")) == Some(href.as_str())
}

fn relation_href(node: Node<'_>) -> Option<Href> {
    let href = href(node)?;
    let is_template = href.is_template() && node.if_str() == Some(href.as_str());
    if !is_template && !is_uri(node, &href) {
        node.warn(format!("read as the URI `{href}`"));
    }
    Some(href)
}
