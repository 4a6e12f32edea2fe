//! The example site.

use std::time::{Duration, Instant};
use std::{fs, thread};

use stencast::Environment;
use stencast_axum::Templates;
use tempfile::TempDir;

use super::{PATIENCE, Reply, Server, routes};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/site/templates");

fn serve(folder: impl AsRef<std::path::Path>) -> Server {
    Server::new(routes::router(Templates::watch(Environment::new(), folder).unwrap().development(true)))
}

#[test]
fn the_fragment_is_the_comment_tree_of_the_front_page() {
    let server = serve(FOLDER);
    let (page, fragment) = (server.get("/").body, server.get("/comments").body);
    assert!(page.contains("<title>How long should tea steep? · Tea room</title>"), "{page}");
    assert!(fragment.starts_with("<ul id=\"comments\">") && page.contains(&fragment), "{fragment}");
    assert_eq!((fragment.matches("<li>").count(), fragment.matches("<ul>").count()), (15, 9));
    assert!(fragment.contains("Does &lt;b&gt;bold&lt;/b&gt; work"), "{fragment}");
}

#[test]
fn the_form_echoes_its_input_as_text() {
    let server = serve(FOLDER);
    assert!(server.get("/echo").body.contains("value=\"\""));
    let form = [("name", "\"><script>"), ("text", "</textarea>{{ 1 + 1 }} 茶")];
    let page = Reply::read(server.client.post(server.url("/echo")).send_form(form).unwrap()).unwrap().body;
    assert!(page.contains("value=\"&#34;&gt;&lt;script&gt;\""), "{page}");
    assert!(page.contains("<blockquote>&lt;/textarea&gt;{{ 1 + 1 }} 茶</blockquote>"), "{page}");
}

#[test]
fn the_export_arrives_whole() {
    let Reply { content_type, body, .. } = serve(FOLDER).get("/squares.csv");
    let rows: String = (1..=100_000_u64).map(|number| format!("{number},{}\n", number * number)).collect();
    assert_eq!(content_type, "text/csv; charset=utf-8");
    assert!(body == format!("number,square\n{rows}"));
}

#[test]
fn a_mistake_and_a_missing_page_have_their_statuses() {
    let server = serve(FOLDER);
    let (mistake, missing) = (server.get("/mistake"), server.get("/nowhere"));
    assert!(mistake.status == 500 && mistake.body.contains("did you mean `thread`?"), "{mistake:?}");
    assert!(missing.status == 404 && missing.body.contains("<h1>No such page</h1>"), "{missing:?}");
}

#[test]
fn no_request_fails_while_templates_are_edited() {
    let copy = TempDir::new().unwrap();
    for file in fs::read_dir(FOLDER).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), copy.path().join(file.file_name())).unwrap();
    }
    let server = serve(copy.path());
    let deadline = Instant::now() + PATIENCE;
    for edition in ["<nav>first</nav>", "<nav>second</nav>"] {
        fs::write(copy.path().join("nav.html"), "{% if broken").unwrap();
        assert_eq!(server.get("/").status, 200);
        fs::write(copy.path().join("nav.html"), edition).unwrap();
        loop {
            let reply = server.get("/");
            assert!(reply.status == 200 && Instant::now() < deadline, "{reply:?}");
            if reply.body.contains(edition) {
                break;
            }
            thread::sleep(Duration::from_millis(5));
        }
    }
}
