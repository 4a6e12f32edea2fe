//! The site's pages.

use axum::extract::{Form, State};
use axum::http::StatusCode;
use axum::response::IntoResponse;
use axum::{Router, routing::get};
use serde::{Deserialize, Serialize};
use stencast::{OnePass, context};
use stencast_axum::{Result, Templates};

use super::content::THREAD;

pub fn router(templates: Templates) -> Router {
    Router::new()
        .route("/", get(thread))
        .route("/comments", get(comments))
        .route("/echo", get(form).post(echo))
        .route("/squares.csv", get(squares))
        .route("/mistake", get(mistake))
        .fallback(not_found)
        .with_state(templates)
}

async fn thread(State(templates): State<Templates>) -> Result {
    templates.render("thread.html", &*THREAD)
}

/// One block of the front page, as htmx would ask for it.
async fn comments(State(templates): State<Templates>) -> Result {
    templates.render_block("thread.html", "comments", &*THREAD)
}

#[derive(Deserialize, Serialize)]
struct Note {
    name: String,
    text: String,
}

async fn form(State(templates): State<Templates>) -> Result {
    templates.render("echo.html", ())
}

async fn echo(State(templates): State<Templates>, Form(note): Form<Note>) -> Result {
    templates.render("echo.html", context! { note })
}

/// Neither the rows nor the output are ever all in memory.
async fn squares(State(templates): State<Templates>) -> Result {
    templates
        .stream_with("squares.csv", |render, body| {
            render.object("numbers", &OnePass::new(1..=100_000)).render_to((), body)
        })
        .await
}

/// Fails on purpose, to show the error page.
async fn mistake(State(templates): State<Templates>) -> Result {
    templates.render("mistake.html", context! { thread => &*THREAD })
}

async fn not_found(State(templates): State<Templates>) -> Result<impl IntoResponse> {
    Ok((StatusCode::NOT_FOUND, templates.render("not_found.html", ())?))
}
