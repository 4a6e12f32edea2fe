//! `minijinja-site PORT FOLDER`: the example site's front page, from the same templates and data, on MiniJinja.
//!
//! It reloads as the example does, by swapping whole environments, so that neither server takes a lock to render.

#[path = "../../../crates/axum/examples/site/content.rs"]
mod content;

use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{env, fs, thread};

use anyhow::{Context, Result};
use arc_swap::ArcSwap;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::X_CONTENT_TYPE_OPTIONS;
use axum::response::{Html, IntoResponse};
use axum::{Router, routing::get};
use minijinja::Environment;
use minijinja::value::Serde;
use notify::{Config, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};
use tokio::net::TcpListener;

type Templates = Arc<ArcSwap<Environment<'static>>>;

#[tokio::main]
async fn main() -> Result<()> {
    let (port, folder) = env::args().nth(1).zip(env::args().nth(2)).context("usage: minijinja-site PORT FOLDER")?;
    let templates = Arc::new(ArcSwap::from_pointee(load(folder.as_ref())?));
    let _watcher = watch(folder.into(), Arc::clone(&templates))?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port.parse()?)).await?;
    println!("http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, Router::new().route("/", get(front_page)).with_state(templates)).await?)
}

async fn front_page(State(templates): State<Templates>) -> Result<impl IntoResponse, StatusCode> {
    let env = templates.load();
    let page = env.get_template("thread.html").and_then(|template| template.render(Serde(&*content::THREAD)));
    Ok(([(X_CONTENT_TYPE_OPTIONS, "nosniff")], Html(page.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?)))
}

fn load(folder: &Path) -> Result<Environment<'static>> {
    let mut env = Environment::new();
    for file in fs::read_dir(folder)? {
        let file = file?;
        env.add_template_owned(file.file_name().to_string_lossy().into_owned(), fs::read_to_string(file.path())?)?;
    }
    Ok(env)
}

fn watch(folder: PathBuf, templates: Templates) -> Result<RecommendedWatcher> {
    let (sender, changes) = mpsc::channel();
    let mut watcher = RecommendedWatcher::new(sender, Config::default().with_event_kinds(EventKindMask::CORE))?;
    watcher.watch(&folder, RecursiveMode::Recursive)?;
    thread::spawn(move || {
        while changes.recv().is_ok() {
            while changes.recv_timeout(Duration::from_millis(10)).is_ok() {}
            match load(&folder) {
                Ok(env) => templates.store(Arc::new(env)),
                Err(error) => eprintln!("cannot reload the templates: {error}"),
            }
        }
    });
    Ok(watcher)
}
