//! Tenants' templates under limits: one that is broken or runs away fails, and the others go on.

use stencast::{Environment, ErrorKind, Limits, Result, context};

/// A template can include any other of its environment, so each tenant gets a copy of `base`.
fn welcome(base: &Environment, source: &str) -> Result<String> {
    let mut env = base.clone();
    env.add_template("welcome.html", source)?;
    env.get_template("welcome.html")?.render(context! { name => "Ada" })
}

fn main() -> Result<()> {
    let mut base = Environment::new();
    base.set_limits(Limits::untrusted().max_source(64 << 10).max_output(1 << 20));

    for (source, kind) in [("{{ name * 10 ** 12 }}", ErrorKind::Limit), ("{{ name|uper }}", ErrorKind::Syntax)] {
        let error = welcome(&base, source).unwrap_err();
        assert_eq!(error.kind(), kind);
        println!("{error}\n");
    }

    assert_eq!(welcome(&base, "Welcome, {{ name }}!")?, "Welcome, Ada!");
    Ok(())
}
