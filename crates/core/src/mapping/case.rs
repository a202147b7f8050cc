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
                // `userID` and `HTTPServer` each have two words.
                let is_hump = previous.is_lowercase()
                    || previous.is_numeric()
                    || previous.is_uppercase() && next.is_lowercase();
                match (self, starts_word || character.is_uppercase() && is_hump) {
                    (Self::Camel, true) => out.extend(character.to_uppercase()),
                    (Self::Snake, true) => {
                        out.extend(['_'].into_iter().chain(character.to_lowercase()))
                    }
                    (Self::Kebab, true) => {
                        out.extend(['-'].into_iter().chain(character.to_lowercase()))
                    }
                    (_, false) => out.extend(character.to_lowercase()),
                }
                starts_word = false;
            }
            previous = character;
        }
        out
    }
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
