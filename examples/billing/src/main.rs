//! Starts the billing application on loopback.

use std::net::Ipv4Addr;
use std::path::PathBuf;
use std::process::ExitCode;

use billing::{app, database};
use clap::Parser;
use tokio::net::TcpListener;

/// Serves customers and invoices as a hypermedia API on 127.0.0.1.
#[derive(Parser)]
struct Arguments {
    /// The port; 0 picks a free one
    #[arg(long, default_value_t = 3000)]
    port: u16,
    /// A Chinook SQLite file, which gains three tables and which writes will change; without it,
    /// a small database in memory
    #[arg(long, value_name = "FILE")]
    db: Option<PathBuf>,
}

#[tokio::main]
async fn main() -> ExitCode {
    match serve(Arguments::parse()).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("billing: {message}");
            ExitCode::FAILURE
        }
    }
}

async fn serve(Arguments { port, db }: Arguments) -> Result<(), Box<dyn std::error::Error>> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .await
        .map_err(|error| format!("cannot listen on port {port}: {error}"))?;
    let db = match db {
        Some(path) => database::open(&path)
            .await
            .map_err(|error| format!("cannot use {}: {error}", path.display()))?,
        None => database::sample().await?,
    };
    let url = format!("http://{}", listener.local_addr()?);
    let app = app(db, &url)?;
    println!("Serving on {url}");
    Ok(axum::serve(listener, app).await?)
}
