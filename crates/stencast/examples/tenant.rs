//! Tenants' templates under limits: one that runs away fails, and the others go on.

use stencast::{Environment, ErrorKind, Limits, Result, context};

fn main() -> Result<()> {
    let mut env = Environment::new();
    env.set_limits(Limits::untrusted().max_output(1 << 20));
    env.add_template("greedy.txt", "{{ name * 10 ** 12 }}")?;
    env.add_template("modest.txt", "Welcome, {{ name }}!")?;

    let error = env.get_template("greedy.txt")?.render(context! { name => "Ada" }).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    println!("{error}");

    assert_eq!(env.get_template("modest.txt")?.render(context! { name => "Ada" })?, "Welcome, Ada!");
    Ok(())
}
