//! Servers on loopback, asked over real HTTP.

#[path = "../../examples/site/content.rs"]
mod content;
mod responses;
#[path = "../../examples/site/routes.rs"]
mod routes;
mod site;
mod streams;

use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use axum::Router;
use stencast::Environment;
use tokio::net::TcpListener;
use tokio::runtime::{Builder, Runtime};
use ureq::http::Response;
use ureq::{Agent, Body};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// It serves until it is dropped.
struct Server {
    address: SocketAddr,
    client: Agent,
    _runtime: Runtime,
}

#[derive(Debug)]
struct Reply {
    status: u16,
    content_type: String,
    body: String,
}

impl Server {
    fn new(router: Router) -> Server {
        let runtime = Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, 0))).unwrap();
        let address = listener.local_addr().unwrap();
        runtime.spawn(axum::serve(listener, router).into_future());
        let config = Agent::config_builder().proxy(None).http_status_as_error(false).timeout_global(Some(PATIENCE));
        Server { address, client: config.build().into(), _runtime: runtime }
    }

    fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    fn try_get(&self, path: &str) -> Result<Reply, ureq::Error> {
        Reply::read(self.client.get(self.url(path)).call()?)
    }

    fn get(&self, path: &str) -> Reply {
        self.try_get(path).unwrap()
    }
}

impl Reply {
    fn read(mut response: Response<Body>) -> Result<Reply, ureq::Error> {
        let content_type = response.headers()["content-type"].to_str().unwrap().to_owned();
        Ok(Reply { status: response.status().as_u16(), content_type, body: response.body_mut().read_to_string()? })
    }
}

fn environment(templates: &[(&str, &str)]) -> Environment {
    let mut env = Environment::new();
    for &(name, source) in templates {
        env.add_template(name, source).unwrap();
    }
    env
}
