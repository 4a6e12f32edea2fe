//! [Stencast](stencast) templates as [axum] responses.
//!
//! ```
//! use axum::extract::{Path, State};
//! use axum::{Router, routing::get};
//! use stencast::{Environment, context};
//! use stencast_axum::{Result, Templates};
//!
//! async fn hello(State(templates): State<Templates>, Path(name): Path<String>) -> Result {
//!     templates.render("hello.html", context! { name })
//! }
//!
//! let mut env = Environment::new();
//! env.add_template("hello.html", "<h1>Hello {{ name }}!</h1>")?;
//! let app: Router = Router::new().route("/{name}", get(hello)).with_state(Templates::new(env));
//! # Ok::<(), stencast::Error>(())
//! ```

#![warn(missing_debug_implementations, clippy::missing_errors_doc)]

mod content_type;
mod failure;
mod stream;
mod templates;

pub use failure::{Failure, Result};
pub use templates::Templates;

#[cfg(all(doctest, feature = "reload"))]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct ServersPage;
