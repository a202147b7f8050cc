//! Reads a document in one format and writes it in another.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use relmap::collection_json::{CollectionJson, Extension};
use relmap::{Request, Runner};

use crate::arguments::Style;
use crate::failure::Failure;
use crate::output::{Output, Secrets};

/// Those of every runner, and the two that hold only errors.
fn format_names() -> Vec<&'static str> {
    let runner = Runner::builder().build();
    runner.iter().flat_map(Runner::formats).chain(["problem", "problem-xml"]).collect()
}

/// The arguments of `relmap convert`. Exempt from semantic versioning.
#[derive(Debug, Args)]
pub struct Conversion {
    /// The format to read
    #[arg(long, value_parser = format_names())]
    from: String,
    /// The format to write
    #[arg(long, value_parser = format_names())]
    to: String,
    /// Write Collection+JSON with all of its extensions
    #[arg(long)]
    extensions: bool,
    /// The document; standard input if it is left out or is `-`
    file: Option<PathBuf>,
}

impl Conversion {
    /// Converts, and starts each message with the name of `program`.
    pub fn run(&self, program: &'static str) -> ExitCode {
        let output = Output::new(program, Style::default(), Secrets::default());
        output.finish(self.convert(&output))
    }

    pub(crate) fn convert(&self, output: &Output) -> Result<(), Failure> {
        let Self { from, to, extensions, file } = self;
        let file = file.as_deref().filter(|path| *path != Path::new("-"));
        let source = file.map_or("standard input".into(), |path| path.display().to_string());
        let input = read(file).map_err(|error| format!("cannot read {source}: {error}"))?;

        let collection_json =
            CollectionJson::new().with_extensions(Extension::all().filter(|_| *extensions));
        let runner =
            Runner::builder().format(collection_json).build().map_err(|error| error.to_string())?;
        let reading = runner
            .read(from, &input)
            .map_err(|error| format!("cannot read {source} as {from}: {error}"))?;
        reading.warnings.iter().for_each(|warning| output.warn(warning));

        let unwritable = |error| format!("cannot write {to}: {error}");
        let adapted = runner.adapt(reading.document, to).map_err(unwritable)?;
        adapted.warnings.iter().for_each(|warning| output.warn(warning));
        let written = runner.write(&adapted.document, to, &Request::new("")).map_err(unwritable)?;
        output.body(&[written.body(), b"\n"].concat())
    }
}

fn read(file: Option<&Path>) -> io::Result<Vec<u8>> {
    let Some(path) = file else {
        let mut input = Vec::new();
        return io::stdin().read_to_end(&mut input).map(|_| input);
    };
    std::fs::read(path)
}
