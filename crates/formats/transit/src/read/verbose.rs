//! From the cached mode to the verbose one, which is all that the rest of the reader knows.

use relmap_core::format::{Node, ReadContext};
use relmap_core::{Error, Map, Value};

const MAP_MARKER: &str = "^ ";
const CACHE_DIGITS: usize = 44;

/// What cache codes may add to a document: 1 MiB plus 32 times its size.
const FREE_BYTES: usize = 1 << 20;
const BYTES_PER_BYTE: usize = 32;

/// Gives `read` the map that `text` holds, as the verbose mode spells it.
pub(super) fn with_root<T>(
    text: &str,
    context: &ReadContext<'_>,
    read: impl Fn(Node<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    if text.trim_start().starts_with('{') {
        let outcome =
            context.json(text, |root| is_verbose(root).then(|| read(root)).transpose())?;
        if let Some(outcome) = outcome {
            return Ok(outcome);
        }
    }
    context.json(&expand(text, context)?.to_text(), read)
}

fn expand(text: &str, context: &ReadContext<'_>) -> Result<Value<'static>, Error> {
    let budget = text.len().saturating_mul(BYTES_PER_BYTE).saturating_add(FREE_BYTES);
    let mut cache = Cache { entries: Vec::new(), budget };
    // A context takes only an object.
    let limits = context.limits();
    let limits = limits.clone().with_nesting(limits.nesting().saturating_add(1));
    let own = ReadContext::new(&limits);
    let parsed = own.json(&format!("{{\"\":{text}}}"), |holder| {
        Ok(match holder.member("") {
            Some(root) if holder.count() == 1 => cache.value(root),
            _ => Err(Error::new("expected one JSON value")),
        })
    });
    // The text alone gives a syntax error its true column.
    let expanded =
        parsed.map_err(|held| context.json(text, |_| Ok(())).err().unwrap_or(held))??;
    // The cache counts every key, so none can be passed over.
    if !own.into_warnings().is_empty() {
        return Err(repeated_key());
    }
    match expanded {
        Value::Object(_) => Ok(expanded),
        _ => Err(Error::new("expected a Transit map")),
    }
}

fn repeated_key() -> Error {
    Error::new("a map has a key twice")
}

fn is_verbose(node: Node<'_>) -> bool {
    if node.is_object() {
        return node.members().all(|(key, member)| !key.starts_with('^') && is_verbose(member));
    }
    if node.is_array() {
        return node.items().all(is_verbose);
    }
    node.if_str().is_none_or(|text| !text.starts_with('^') && !text.starts_with("~#"))
}

/// Where a string stands, which decides whether it is cached.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Key,
    Value,
}

struct Cache {
    entries: Vec<String>,
    /// How many more bytes the codes may stand for.
    budget: usize,
}

impl Cache {
    fn value(&mut self, node: Node<'_>) -> Result<Value<'static>, Error> {
        if let Some(text) = node.if_str() {
            return Ok(self.string(text, Place::Value)?.into());
        }
        if node.is_array() {
            return self.array(node);
        }
        if !node.is_object() {
            return Ok(node.to_value());
        }
        let mut map = Map::new();
        for (key, member) in node.members() {
            self.entry(&mut map, key, Some(member))?;
        }
        Ok(map.into())
    }

    fn array(&mut self, node: Node<'_>) -> Result<Value<'static>, Error> {
        let mut items = vec![None; node.count()];
        for (index, item) in node.indexed_items() {
            items[index] = Some(item);
        }
        if let [Some(marker), entries @ ..] = &items[..]
            && marker.if_str() == Some(MAP_MARKER)
        {
            return self.map(entries);
        }
        let values: Vec<_> =
            items.into_iter().map(|item| self.nullable(item)).collect::<Result<_, _>>()?;
        Ok(match <[_; 2]>::try_from(values) {
            Ok([Value::String(tag), content]) if tag.starts_with("~#") => {
                Map::from_iter([(tag, content)]).into()
            }
            Ok(pair) => Value::Array(pair.into()),
            Err(values) => Value::Array(values),
        })
    }

    fn nullable(&mut self, node: Option<Node<'_>>) -> Result<Value<'static>, Error> {
        node.map_or(Ok(Value::Null), |node| self.value(node))
    }

    fn map(&mut self, entries: &[Option<Node<'_>>]) -> Result<Value<'static>, Error> {
        let mut map = Map::new();
        for entry in entries.chunks(2) {
            let (Some(key), [_, value]) = (entry[0].and_then(Node::if_str), entry) else {
                return Err(Error::new("a map must have a string and a value for each entry"));
            };
            self.entry(&mut map, key, *value)?;
        }
        Ok(map.into())
    }

    fn entry(
        &mut self,
        map: &mut Map<'static>,
        key: &str,
        value: Option<Node<'_>>,
    ) -> Result<(), Error> {
        let key = self.string(key, Place::Key)?;
        match map.insert(key, self.nullable(value)?) {
            Some(_) => Err(repeated_key()),
            None => Ok(()),
        }
    }

    fn string(&mut self, text: &str, place: Place) -> Result<String, Error> {
        if let Some(code) = text.strip_prefix('^') {
            return self.recall(code);
        }
        let is_name = ["~:", "~$", "~#"].iter().any(|tag| text.starts_with(tag));
        // Writers count as Java and JavaScript do.
        if (is_name || place == Place::Key) && text.encode_utf16().nth(3).is_some() {
            self.remember(text);
        }
        Ok(text.to_owned())
    }

    fn remember(&mut self, text: &str) {
        if self.entries.len() == CACHE_DIGITS * CACHE_DIGITS {
            self.entries.clear();
        }
        self.entries.push(text.to_owned());
    }

    fn recall(&mut self, code: &str) -> Result<String, Error> {
        let text = index(code).and_then(|index| self.entries.get(index));
        let text =
            text.ok_or_else(|| Error::new("a string that starts with `^` is no cache code"))?;
        self.budget = self.budget.checked_sub(text.len()).ok_or_else(|| {
            Error::new("the cache codes stand for more than 1 MiB plus 32 times the document")
        })?;
        Ok(text.clone())
    }
}

fn index(code: &str) -> Option<usize> {
    let digit = |byte: u8| usize::from(byte).checked_sub(48).filter(|digit| *digit < CACHE_DIGITS);
    match *code.as_bytes() {
        [low] => digit(low),
        [high, low] => Some(digit(high)? * CACHE_DIGITS + digit(low)?),
        _ => None,
    }
}
