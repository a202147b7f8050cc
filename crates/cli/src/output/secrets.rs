//! Credentials, which a server may repeat in what it says.

use relmap::Value;
use relmap_client::Url;

use crate::connection::Connection;

/// Anything shorter would be found in ordinary text too.
const MIN_LENGTH: usize = 8;

/// A header with one of these words in its name holds a credential.
const SECRET_WORDS: [&str; 8] =
    ["auth", "authorization", "cookie", "key", "apikey", "password", "secret", "token"];

#[derive(Default)]
pub(crate) struct Secrets(Vec<String>);

impl Secrets {
    pub(crate) fn of(connection: &Connection) -> Self {
        let mut secrets = Self::default();
        secrets.add(connection.token().unwrap_or_default());
        for (name, value) in connection.headers().unwrap_or_default() {
            if name.split(['-', '_']).any(|word| SECRET_WORDS.contains(&word)) {
                // Without a scheme such as `Bearer`.
                secrets.add(value.split_once(' ').map_or(&value, |(_, credential)| credential));
            }
        }
        secrets
    }

    pub(super) fn add_password_of(&mut self, url: &str) {
        if let Ok(url) = Url::parse(url) {
            self.add(url.password().unwrap_or_default());
        }
    }

    fn add(&mut self, secret: &str) {
        if secret.len() >= MIN_LENGTH {
            self.0.push(secret.into());
        }
    }

    pub(super) fn hide(&self, text: &str) -> String {
        self.0.iter().fold(text.into(), |text: String, secret| text.replace(secret, "[secret]"))
    }

    pub(super) fn hide_in(&self, value: &Value<'_>) -> Value<'static> {
        match value {
            Value::String(text) => self.hide(text).into(),
            Value::Array(items) => {
                Value::Array(items.iter().map(|item| self.hide_in(item)).collect())
            }
            Value::Object(members) => Value::Object(
                members.iter().map(|(key, own)| (self.hide(key), self.hide_in(own))).collect(),
            ),
            other => other.clone().into_owned(),
        }
    }
}
