//! What a visitor sees of a failed render.

use std::fmt;

use axum::http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use stencast::{Environment, Error, context};

use crate::content_type::{HTML, TEXT, typed};

/// What a handler returns: by default a response, or else a [`Failure`].
pub type Result<T = Response, E = Failure> = std::result::Result<T, E>;

/// A render that failed. It has been logged through `tracing`.
///
/// As a response it is a plain 500 that tells nothing, or in [development](crate::Templates::development) a page with
/// the error's report.
#[derive(Debug)]
pub struct Failure {
    error: Error,
    is_shown: bool,
}

impl Failure {
    pub(crate) fn logged(template: &str, error: Error, is_shown: bool) -> Failure {
        tracing::error!(template, "cannot render: {error:#}");
        Failure { error, is_shown }
    }

    /// Why it failed.
    pub fn error(&self) -> &Error {
        &self.error
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let mut response = match self.is_shown.then(|| error_page(&self.error)) {
            Some(Ok(page)) => typed(HTML, page),
            _ => typed(TEXT, "Internal Server Error"),
        };
        *response.status_mut() = StatusCode::INTERNAL_SERVER_ERROR;
        let headers = response.headers_mut();
        headers.insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
        headers
            .insert(CONTENT_SECURITY_POLICY, HeaderValue::from_static("default-src 'none'; style-src 'unsafe-inline'"));
        response
    }
}

/// The page has an environment of its own, so that the site's settings cannot turn its escaping off.
fn error_page(error: &Error) -> stencast::Result<String> {
    let mut env = Environment::new();
    env.add_template("error.html", include_str!("error.html"))?;
    let reports: Vec<_> = error.all().map(Error::to_string).collect();
    env.get_template("error.html")?.render(context! { reports })
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(formatter)
    }
}

impl std::error::Error for Failure {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.error.source()
    }
}
