//! Tolerant reading of JSON, with a pointer for everything that is refused or dropped.
//!
//! A node does not carry its path. Pointers are found afterwards, from its place on the tape.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

use super::tape::{Children, Kind, Tape, Token};
use super::warnings::{MAX_WARNINGS, Warning};
use crate::base::{Error, Limits};
use crate::model::Href;
use crate::text::pointer_step;
use crate::value::{Map, Value, parse_json};

/// A place in a JSON document being read. Asking it for the wrong type gives `None` and a warning.
#[derive(Debug, Clone, Copy)]
pub struct Node<'n> {
    place: usize,
    tree: &'n Tree<'n>,
}

#[derive(Debug)]
struct Tree<'n> {
    tape: &'n Tape<'n>,
    /// By place, the values that [`Node::value`] has lent.
    values: OnceCell<Vec<OnceCell<Box<Value<'static>>>>>,
    warnings: RefCell<BTreeMap<usize, String>>,
}

pub(super) fn visit<T>(tape: &Tape<'_>, read: impl FnOnce(Node<'_>) -> T) -> (T, Vec<Warning>) {
    let tree = Tree { tape, values: OnceCell::new(), warnings: RefCell::default() };
    let root = Node { place: 0, tree: &tree };
    for &place in &tape.shadowed {
        root.at(place).warn("dropped, because a later member has its name");
    }
    let outcome = read(root);
    let locate = |(place, message)| Warning::new(pointer(tape, place), message);
    (outcome, tree.warnings.take().into_iter().map(locate).collect())
}

fn pointer(tape: &Tape<'_>, target: usize) -> String {
    let mut pointer = String::new();
    let mut parent = 0;
    while parent != target {
        let (mut child, mut index) = (parent + 1, 0);
        while child + tape.tokens[child].span as usize <= target {
            child += tape.tokens[child].span as usize;
            index += 1;
        }
        match tape.tokens[parent].kind {
            Kind::Array => pointer.push_str(&format!("/{index}")),
            _ => pointer.push_str(&pointer_step(tape.tokens[child].key)),
        }
        parent = child;
    }
    pointer
}

fn number(text: &str) -> Value<'static> {
    /// A float holds every decimal that is this short.
    const EXACT_LENGTH: usize = 15;
    if let Ok(whole) = text.parse::<u64>() {
        return whole.into();
    }
    if text.len() <= EXACT_LENGTH
        && text.contains('.')
        && let Ok(float) = text.parse::<f64>()
    {
        return float.into();
    }
    parse_json(text, &Limits::new(), 1).map_or(Value::Null, Value::into_owned)
}

impl<'n> Node<'n> {
    #[inline(always)]
    fn token(self) -> &'n Token<'n> {
        &self.tree.tape.tokens[self.place]
    }

    #[inline(always)]
    fn at(self, place: usize) -> Self {
        Self { place, ..self }
    }

    #[inline(always)]
    fn children(self) -> Children<'n> {
        self.tree.tape.children(self.place)
    }

    /// The value here. It is built on the first call, so the other methods are quicker.
    pub fn value(self) -> &'n Value<'n> {
        let unbuilt = || vec![OnceCell::new(); self.tree.tape.tokens.len()];
        let built: &'n Value<'static> = self.tree.values.get_or_init(unbuilt)[self.place]
            .get_or_init(|| Box::new(self.to_value()));
        built
    }

    /// A copy of the value here that outlives the document.
    #[inline]
    pub fn to_value(self) -> Value<'static> {
        let token = self.token();
        match token.kind {
            Kind::Null => Value::Null,
            Kind::Bool => Value::Bool(token.text == "true"),
            Kind::Number => number(token.text),
            Kind::String => Value::String(Cow::Owned(token.text.to_owned())),
            Kind::Array => self.to_array(),
            Kind::Object => self.to_object(),
        }
    }

    fn to_array(self) -> Value<'static> {
        let mut items = Vec::with_capacity(self.token().count.into());
        items.extend(self.children().map(|(place, _)| self.at(place).to_value()));
        Value::Array(items)
    }

    fn to_object(self) -> Value<'static> {
        let mut map = Map::with_capacity(self.token().count.into());
        for (key, member) in self.members() {
            map.insert(key.to_owned(), member.to_value());
        }
        Value::Object(map)
    }

    /// The value [as text](Value::to_text).
    #[inline]
    pub fn to_text(self) -> Cow<'n, str> {
        match self.token().kind {
            Kind::String | Kind::Bool => Cow::Borrowed(self.token().text),
            _ => Cow::Owned(self.to_value().to_text().into_owned()),
        }
    }

    /// Whether it is `null`.
    #[inline]
    pub fn is_null(self) -> bool {
        self.token().kind == Kind::Null
    }

    /// Whether it is an object.
    #[inline]
    pub fn is_object(self) -> bool {
        self.token().kind == Kind::Object
    }

    /// Whether it is an array.
    #[inline]
    pub fn is_array(self) -> bool {
        self.token().kind == Kind::Array
    }

    /// Whether it is an object, or an array of nothing else.
    #[inline]
    pub fn has_only_objects(self) -> bool {
        self.is_object()
            || self.is_array() && self.children().all(|(_, item)| item.kind == Kind::Object)
    }

    /// How many items or members it has, nulls too.
    #[inline]
    pub fn count(self) -> usize {
        match self.token().count {
            u16::MAX => self.children().count(),
            few => few.into(),
        }
    }

    /// The member `key`, even if it is `null`.
    #[inline(always)]
    pub fn member(self, key: &str) -> Option<Self> {
        if !self.is_object() {
            return None;
        }
        self.tree.tape.find(self.place, key).map(|place| self.at(place))
    }

    /// The member `key`, unless it is `null`, which servers send for what is absent.
    #[inline(always)]
    pub fn get(self, key: &str) -> Option<Self> {
        self.member(key).filter(|member| !member.is_null())
    }

    /// The members of this object.
    #[inline]
    pub fn members(self) -> impl Iterator<Item = (&'n str, Self)> {
        let members = self.object().map_or(Children::NONE, Self::children);
        members.map(move |(place, token)| (token.key, self.at(place)))
    }

    /// The members of the object at `key`, if there is one.
    #[inline(always)]
    pub fn members_of(self, key: &str) -> impl Iterator<Item = (&'n str, Self)> + use<'n> {
        let members = self.get(key).and_then(Self::object).map_or(Children::NONE, Self::children);
        members.map(move |(place, token)| (token.key, self.at(place)))
    }

    /// The items of this array, or else this value alone. Nulls are skipped.
    #[inline]
    pub fn items(self) -> impl Iterator<Item = Self> + Clone {
        self.non_null(self.list())
    }

    /// The [`items`](Self::items), with an array's nulls. A request's `[null]` must not read as `[]`.
    pub fn all_items(self) -> impl Iterator<Item = Self> {
        self.list().filter(move |_| !self.is_null()).map(move |(place, _)| self.at(place))
    }

    /// The [`items`](Self::items) at `key`, if there are any.
    #[inline(always)]
    pub fn items_of(self, key: &str) -> impl Iterator<Item = Self> + Clone + use<'n> {
        self.non_null(self.member(key).map_or(Children::NONE, Self::list))
    }

    /// The [`items`](Self::items) of this array, each with its index.
    pub fn indexed_items(self) -> impl Iterator<Item = (usize, Self)> {
        let all = self.list().map(move |(place, _)| self.at(place));
        all.enumerate().filter(|(_, item)| !item.is_null())
    }

    #[inline(always)]
    fn list(self) -> Children<'n> {
        if self.is_array() { self.children() } else { self.tree.tape.alone(self.place) }
    }

    #[inline(always)]
    fn non_null(self, list: Children<'n>) -> impl Iterator<Item = Self> + Clone + use<'n> {
        list.filter(|(_, item)| item.kind != Kind::Null).map(move |(place, _)| self.at(place))
    }

    /// This node, if it is an object.
    #[inline]
    pub fn object(self) -> Option<Self> {
        self.expect("an object", self.is_object().then_some(self))
    }

    /// This string.
    #[inline]
    pub fn as_str(self) -> Option<&'n str> {
        self.expect("a string", self.if_str())
    }

    /// This string, with no warning if it is something else.
    #[inline]
    pub fn if_str(self) -> Option<&'n str> {
        let token = self.token();
        (token.kind == Kind::String).then_some(token.text)
    }

    /// The string at `key`.
    #[inline(always)]
    pub fn text(self, key: &str) -> Option<&'n str> {
        self.member(key)?.as_str()
    }

    /// The whole number at `key`, which may be written as a string.
    pub fn integer<T: TryFrom<u64>>(self, key: &str) -> Option<T> {
        let member = self.get(key)?;
        let whole = member.token().text.parse::<u64>().ok();
        member.expect("a whole number", whole.and_then(|whole| whole.try_into().ok()))
    }

    /// Whether `key` is `true`, which may be written as a string.
    #[inline]
    pub fn flag(self, key: &str) -> bool {
        let Some(member) = self.get(key) else { return false };
        member.expect("a boolean", member.token().text.parse().ok()) == Some(true)
    }

    /// This string as an href. Braces make it a template, since servers forget to say so.
    #[inline]
    pub fn as_href(self) -> Option<Href> {
        self.as_str().map(Href::read)
    }

    /// The href at `key`, without which this object is of no use.
    #[inline]
    pub fn required_href(self, key: &str) -> Option<Href> {
        self.required(key)?.as_href()
    }

    /// The member `key`, without which this object is of no use.
    #[inline(always)]
    pub fn required(self, key: &str) -> Option<Self> {
        let member = self.object()?.get(key);
        if member.is_none() {
            self.warn_lacking(key);
        }
        member
    }

    #[cold]
    fn warn_lacking(self, key: &str) {
        self.warn(format!("dropped, because it has no `{key}`"));
    }

    /// Warns of each member that is not among the `known` ones.
    pub fn warn_unknown(self, known: &[&str]) {
        for (key, member) in self.members() {
            if !known.contains(&key) && !member.is_null() {
                member.warn("unknown member");
            }
        }
    }

    /// Reports that this value was not kept. One read reports at most 100 places.
    #[cold]
    pub fn warn(self, message: impl Into<String>) {
        let mut warnings = self.tree.warnings.borrow_mut();
        warnings.entry(self.place).or_insert_with(|| message.into());
        // One too many tells that the list is cut.
        if warnings.len() > MAX_WARNINGS + 1 {
            warnings.pop_last();
        }
    }

    /// An error that points here.
    pub fn error(self, message: impl Into<String>) -> Error {
        Error::new(message.into()).with_pointer(pointer(self.tree.tape, self.place))
    }

    /// Whether `other` has the same members in the same order, or is the same scalar.
    pub fn is_same_as(self, other: Self) -> bool {
        let (own, other) = (self.tokens(), other.tokens());
        let spelling = |token: &Token<'n>| (token.kind, token.span, token.text);
        own.len() == other.len()
            && own.iter().map(spelling).eq(other.iter().map(spelling))
            && own[1..].iter().zip(&other[1..]).all(|(own, other)| own.key == other.key)
    }

    fn tokens(self) -> &'n [Token<'n>] {
        &self.tree.tape.tokens[self.place..][..self.token().span as usize]
    }

    /// Roughly the bytes that a copy of it takes.
    pub fn weight(self) -> usize {
        let weigh = |token: &Token<'_>| token.key.len() + token.text.len() + size_of::<Value<'_>>();
        self.tokens().iter().map(weigh).sum()
    }

    #[inline(always)]
    fn expect<T>(self, kind: &str, converted: Option<T>) -> Option<T> {
        if converted.is_none() && !self.is_null() {
            self.warn_expected(kind);
        }
        converted
    }

    #[cold]
    fn warn_expected(self, kind: &str) {
        self.warn(format!("expected {kind}"));
    }
}
