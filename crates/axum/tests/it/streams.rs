use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::mpsc::{self, Receiver};

use axum::extract::{Path, State};
use axum::{Router, routing::get};
use stencast::{Error, Limits};
use stencast_axum::{Result, Templates};

use super::{PATIENCE, Server, environment};

#[test]
fn an_early_failure_is_a_500_and_a_late_one_breaks_the_connection() {
    async fn page(State(templates): State<Templates>, Path(name): Path<String>) -> Result {
        templates.stream(&name, ()).await
    }
    let mut env = environment(&[
        ("empty", ""),
        ("early", "text {{ a.b }}"),
        ("late", "{% for i in range(100000) %}{{ i }}{% endfor %}{{ a.b }}"),
        ("panic", "{% for i in range(100000) %}{{ i }}{% endfor %}{{ explode() }}"),
    ]);
    env.add_function("explode", || -> bool { panic!("a bug in the host") });
    let server = Server::new(Router::new().route("/{name}", get(page)).with_state(Templates::new(env)));
    assert_eq!(["/empty", "/early", "/missing"].map(|path| server.get(path).status), [200, 500, 500]);
    for path in ["/late", "/panic"] {
        assert!(matches!(server.try_get(path), Err(ureq::Error::Io(_))), "{path}");
    }
}

/// Asks for a page without end, and waits until its render has begun. The receiver gets the error that ends it.
fn request_endless(source: &str) -> (Server, TcpStream, Receiver<Error>) {
    let mut env = environment(&[("endless", source)]);
    env.set_limits(Limits::default().max_steps(u64::MAX).max_output(u64::MAX).timeout(PATIENCE));
    let ((started, start), (ended, end)) = (mpsc::channel(), mpsc::channel());
    let handler = |State(templates): State<Templates>| async move {
        templates
            .stream_with("endless", move |render, body| {
                started.send(()).unwrap();
                render.render_to((), body).or_else(|error| ended.send(error).map_err(Error::other))
            })
            .await
    };
    let server = Server::new(Router::new().route("/", get(handler)).with_state(Templates::new(env)));
    let mut client = TcpStream::connect(server.address).unwrap();
    client.write_all(b"GET / HTTP/1.1\r\nhost: localhost\r\n\r\n").unwrap();
    start.recv_timeout(PATIENCE).unwrap();
    (server, client, end)
}

#[test]
fn output_arrives_before_the_end_and_stops_when_the_client_leaves() {
    let (_server, mut client, end) = request_endless("{% for i in range(10 ** 18) %}{{ 'x' * 1000 }}{% endfor %}");
    client.read_exact(&mut vec![0; 1 << 20]).unwrap();
    drop(client);
    let error = end.recv_timeout(PATIENCE).unwrap();
    assert!(error.kind() == stencast::ErrorKind::Io || error.message().contains("cancelled"), "{error}");
}

#[test]
fn a_render_that_prints_nothing_stops_too() {
    let (_server, client, end) =
        request_endless("{% for i in range(10 ** 18) %}{% if i < 0 %}x{% endif %}{% endfor %}");
    drop(client);
    let error = end.recv_timeout(PATIENCE).unwrap();
    assert!(error.message().contains("cancelled"), "{error}");
}

#[tokio::test]
async fn a_body_that_nobody_reads_holds_little() {
    let templates = Templates::new(environment(&[("page", "")]));
    let ((filled, fill), (ended, end)) = (mpsc::channel(), mpsc::channel());
    let response = templates.stream_with("page", move |_, body| {
        let accepted = (1..=1000).map_while(|count| {
            body.write_all(&[0; 64 << 10]).ok()?;
            filled.send(count).ok()
        });
        ended.send(accepted.count()).map_err(Error::other)
    });
    let response = response.await.unwrap();
    // One chunk waits in the response, and four in the queue.
    while fill.recv_timeout(PATIENCE).unwrap() < 5 {}
    drop(response);
    assert_eq!(end.recv_timeout(PATIENCE), Ok(5));
}
