//! What a browser is told that a response is.

use axum::body::Body;
use axum::http::HeaderValue;
use axum::http::header::{CONTENT_TYPE, X_CONTENT_TYPE_OPTIONS};
use axum::response::Response;
use stencast::Dialect;

pub(crate) const HTML: &str = "text/html; charset=utf-8";
pub(crate) const TEXT: &str = "text/plain; charset=utf-8";
const JSON: &str = "application/json";

/// The list is short on purpose: only the names that are escaped by default may be served as markup.
const BY_EXTENSION: [(&str, &str); 8] = [
    ("html", HTML),
    ("htm", HTML),
    ("xml", "application/xml; charset=utf-8"),
    ("svg", "image/svg+xml; charset=utf-8"),
    ("json", JSON),
    ("css", "text/css; charset=utf-8"),
    ("js", "text/javascript; charset=utf-8"),
    ("csv", "text/csv; charset=utf-8"),
];

pub(crate) fn of_template(name: &str, dialect: Dialect) -> &'static str {
    if dialect == Dialect::Json {
        return JSON;
    }
    let name = ["j2", "jinja", "jinja2"].iter().find_map(|suffix| strip_extension(name, suffix)).unwrap_or(name);
    let known = BY_EXTENSION.iter().find(|(extension, _)| strip_extension(name, extension).is_some());
    known.map_or(TEXT, |&(_, content_type)| content_type)
}

/// Case does not count, as it does not for escaping.
fn strip_extension<'n>(name: &'n str, extension: &str) -> Option<&'n str> {
    name.rsplit_once('.').filter(|(_, found)| found.eq_ignore_ascii_case(extension)).map(|(stem, _)| stem)
}

/// A response that browsers take for `content_type` and nothing else.
pub(crate) fn typed(content_type: &'static str, body: impl Into<Body>) -> Response {
    let mut response = Response::new(body.into());
    response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(content_type));
    response.headers_mut().insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}
