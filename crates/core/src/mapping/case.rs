use compact_str::CompactString;

/// How names of several words are spelled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Case {
    /// `blog_posts`
    Snake,
    /// `blog-posts`
    Kebab,
    /// `blogPosts`
    Camel,
}

impl Case {
    /// Changes only the joints between words. Case-conversion crates drop punctuation, which would
    /// ruin `filter[first_name]` and `_rev`.
    pub(crate) fn apply(self, name: &str) -> CompactString {
        let mut out = CompactString::default();
        let mut characters = name.chars().peekable();
        let mut previous = ' ';
        let mut starts_word = false;
        while let Some(character) = characters.next() {
            let next = characters.peek().copied().unwrap_or(' ');
            if matches!(character, '_' | '-')
                && previous.is_alphanumeric()
                && next.is_alphanumeric()
            {
                starts_word = true;
            } else {
                if starts_word || is_hump(previous, character, next) {
                    self.start_word(character, &mut out);
                } else {
                    out.extend(character.to_lowercase());
                }
                starts_word = false;
            }
            previous = character;
        }
        out
    }

    fn start_word(self, first: char, out: &mut CompactString) {
        match self {
            Self::Camel => return out.extend(first.to_uppercase()),
            Self::Snake => out.push('_'),
            Self::Kebab => out.push('-'),
        }
        out.extend(first.to_lowercase());
    }
}

/// Whether a capital starts a word. `userID` and `HTTPServer` each have two.
fn is_hump(previous: char, character: char, next: char) -> bool {
    let ends_acronym = previous.is_uppercase() && next.is_lowercase();
    character.is_uppercase() && (previous.is_lowercase() || previous.is_numeric() || ends_acronym)
}

#[cfg(test)]
mod tests {
    use super::Case;

    #[test]
    fn only_joints_between_words_change() {
        for (name, snake, kebab, camel) in [
            ("blog_posts", "blog_posts", "blog-posts", "blogPosts"),
            ("HTTPServer", "http_server", "http-server", "httpServer"),
            ("userID", "user_id", "user-id", "userId"),
            ("filter[first_name]", "filter[first_name]", "filter[first-name]", "filter[firstName]"),
            ("_rev", "_rev", "_rev", "_rev"),
        ] {
            let cased = [Case::Snake, Case::Kebab, Case::Camel].map(|case| case.apply(name));
            assert_eq!(cased, [snake, kebab, camel]);
        }
    }
}
