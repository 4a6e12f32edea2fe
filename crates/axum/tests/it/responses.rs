use std::fs;

use axum::extract::{Path, State};
use axum::{Router, routing::get};
use stencast::{Dialect, Environment, ErrorKind, context};
use stencast_axum::{Result, Templates};
use tempfile::NamedTempFile;

use super::{Server, environment};

fn serve(templates: Templates) -> Server {
    async fn page(State(templates): State<Templates>, Path(name): Path<String>) -> Result {
        templates.render(&name, context! { text => "<i>" })
    }
    Server::new(Router::new().route("/{name}", get(page)).with_state(templates))
}

#[test]
fn only_what_is_escaped_is_served_as_markup() {
    let cases = [
        ("a.html", "text/html; charset=utf-8", "&lt;i&gt;"),
        ("a.htm.j2", "text/html; charset=utf-8", "&lt;i&gt;"),
        ("a.svg.jinja2", "image/svg+xml; charset=utf-8", "&lt;i&gt;"),
        ("A.HTML.J2", "text/html; charset=utf-8", "&lt;i&gt;"),
        ("a.xml", "application/xml; charset=utf-8", "&lt;i&gt;"),
        ("a.json", "application/json", "<i>"),
        ("a.xhtml", "text/plain; charset=utf-8", "<i>"),
        ("html", "text/plain; charset=utf-8", "<i>"),
    ];
    let server = serve(Templates::new(environment(&cases.map(|(name, ..)| (name, "{{ text }}")))));
    for (name, content_type, body) in cases {
        let reply = server.get(&format!("/{name}"));
        assert_eq!((reply.status, &*reply.content_type, &*reply.body), (200, content_type, body), "{name}");
    }
}

#[test]
fn a_json_template_is_json_whatever_its_name() {
    let mut env = Environment::with_dialect(Dialect::Json);
    env.add_template("a.html", r#"{"$template": {"text": "{{text}}"}}"#).unwrap();
    assert_eq!(serve(Templates::new(env)).get("/a.html").content_type, "application/json");
}

#[test]
fn a_failure_tells_the_visitor_nothing() {
    let server = serve(Templates::new(environment(&[("a.html", "before {{ secret.field }}")])));
    for path in ["/a.html", "/missing.html"] {
        let reply = server.get(path);
        assert_eq!((reply.status, &*reply.body), (500, "Internal Server Error"));
    }
}

#[test]
fn a_failure_is_logged_with_its_place() {
    let log = NamedTempFile::new().unwrap();
    // Other tests reach the same logging call at the same time, which a subscriber for one thread could miss.
    tracing_subscriber::fmt().with_writer(log.reopen().unwrap()).init();
    let failure = Templates::new(environment(&[("logged.html", "\n{{ a.b }}")])).render("logged.html", ()).unwrap_err();
    assert_eq!(failure.error().kind(), ErrorKind::Undefined);
    let log = fs::read_to_string(log.path()).unwrap();
    assert!(log.lines().any(|line| line.contains("ERROR") && line.contains("logged.html:2:4: `a` is")), "{log}");
}

#[test]
fn the_error_page_escapes_source_names_and_messages() {
    let mut env = environment(&[("a.html", "</pre><script>{% include text %}")]);
    env.set_autoescape(false);
    let server = serve(Templates::new(env).development(true));
    let reply = server.get("/a.html");
    assert_eq!((reply.status, &*reply.content_type), (500, "text/html; charset=utf-8"));
    assert!(reply.body.contains("&lt;/pre&gt;&lt;script&gt;") && reply.body.contains("`&lt;i&gt;`"), "{reply:?}");
    assert!(!reply.body.contains("<script") && !reply.body.contains("<i>"), "{reply:?}");
    assert!(server.get("/%3Cimg%3E").body.contains("`&lt;img&gt;` does not exist"));
}

#[test]
fn the_error_page_shows_each_error_once() {
    let mut env = Environment::new();
    env.add_loader(|_: &str| Ok(Some("{{ 1 + }}\n{{ ) }}".to_owned())));
    assert_eq!(serve(Templates::new(env).development(true)).get("/a.html").body.matches("--&gt; a.html").count(), 2);
}
