use std::io;

/// Why a command stopped.
#[derive(Debug)]
pub(crate) enum Failure {
    Message(String),
    /// Whoever reads the output, such as `head`, has had enough.
    ClosedPipe,
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Self {
        Self::Message(message.into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(error.to_string()),
        }
    }
}

impl From<relmap_client::Error> for Failure {
    fn from(error: relmap_client::Error) -> Self {
        let message = error.to_string();
        let is_foreign =
            error.kind() == relmap_client::ErrorKind::Url && message.ends_with("allowed");
        Self::Message(if is_foreign { format!("{message} with --allow-origin") } else { message })
    }
}
