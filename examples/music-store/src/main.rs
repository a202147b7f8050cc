//! Starts the music store on loopback.

use std::net::Ipv4Addr;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use music_store::{Store, app};
use tokio::net::TcpListener;

/// Serves a music catalogue as a hypermedia API on 127.0.0.1.
#[derive(Parser)]
struct Arguments {
    /// The port; 0 picks a free one
    #[arg(long, default_value_t = 3000)]
    port: u16,
    /// A SQLite file with Chinook's Artist, Album and Track tables, which writes will change;
    /// without it, a small catalogue in memory
    #[arg(long, value_name = "FILE")]
    db: Option<PathBuf>,
    /// What links start with, when clients come through a proxy; without it, the address served
    #[arg(long, value_name = "URL")]
    base_url: Option<String>,
}

#[tokio::main]
async fn main() -> ExitCode {
    match serve(Arguments::parse()).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("music-store: {message}");
            ExitCode::FAILURE
        }
    }
}

async fn serve(
    Arguments { port, db, base_url }: Arguments,
) -> Result<(), Box<dyn std::error::Error>> {
    let store = match db {
        Some(path) => {
            Store::open(&path).map_err(|error| format!("cannot use {}: {error}", path.display()))?
        }
        None => Store::sample()?,
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .await
        .map_err(|error| format!("cannot listen on port {port}: {error}"))?;
    let url = format!("http://{}", listener.local_addr()?);
    let app = app(store, base_url.as_deref().unwrap_or(&url).trim_end_matches('/'))?;
    println!("Serving on {url}");
    Ok(axum::serve(listener, app).await?)
}
