/// A relation's field that the application may not have loaded.
///
/// Not loaded is not the same as empty: the relation is then only a link, or left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum MaybeLoaded<T> {
    /// Nothing is known.
    #[default]
    NotLoaded,
    /// The related value.
    Loaded(T),
}

impl<T> MaybeLoaded<T> {
    /// Converts the value, if it is loaded.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> MaybeLoaded<U> {
        match self {
            Self::NotLoaded => MaybeLoaded::NotLoaded,
            Self::Loaded(value) => MaybeLoaded::Loaded(convert(value)),
        }
    }

    /// The value, if it is loaded.
    pub fn get(&self) -> Option<&T> {
        match self {
            Self::NotLoaded => None,
            Self::Loaded(value) => Some(value),
        }
    }
}
