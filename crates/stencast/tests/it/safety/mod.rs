//! What `docs/security.md` promises.

mod allocation;
mod depth;
mod growth;
mod isolation;
mod limits;
mod models;
mod runaways;

use proptest::test_runner::{Config, RngSeed};
use stencast::{Dialect, Environment};

/// Runs `work` with the stack that Rust gives a new thread, whatever the test runner was told.
fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn environment(dialect: Dialect, templates: &[(&str, &str)]) -> Environment {
    let mut env = Environment::with_dialect(dialect);
    templates.iter().for_each(|&(name, source)| env.add_template(name, source).unwrap());
    env
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
