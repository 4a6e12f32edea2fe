//! A small site on loopback, whose templates can be edited while it runs.
//!
//! `cargo run -p stencast-axum --example site [PORT [FOLDER]]`. A debug build shows errors in the browser.

mod content;
mod routes;

use std::env;
use std::error::Error;
use std::net::Ipv4Addr;

use stencast::Environment;
use stencast_axum::Templates;
use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    tracing_subscriber::fmt().with_writer(std::io::stderr).init();
    let port = env::args().nth(1).map_or(Ok(3000), |port| port.parse())?;
    let folder = env::args().nth(2).unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/site/templates").into());

    let templates = Templates::watch(Environment::new(), folder)?.development(cfg!(debug_assertions));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!("http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, routes::router(templates)).await?)
}
