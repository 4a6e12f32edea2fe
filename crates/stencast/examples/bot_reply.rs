//! A bot's reply that keeps state from one message to the next.

use stencast::{Dialect, Environment, Result, Value, context};

const REPLY: &str = "\
{% set slots.dishes = slots.dishes|default([]) + [dish] %}
So far: {{ slots.dishes|join(', ') }}.";

fn main() -> Result<()> {
    let mut env = Environment::with_dialect(Dialect::Maxbot);
    env.add_template("reply", REPLY)?;
    let reply = env.get_template("reply")?;

    let mut state = Value::default();
    reply.configure().state(&mut state).render(context! { dish => "soup" })?;

    // Between messages the state can be stored as JSON.
    let mut state = Value::from_json(&state.to_json()?)?;
    let text = reply.configure().state(&mut state).render(context! { dish => "trout" })?;

    assert_eq!(text, "So far: soup, trout.");
    println!("{text}");
    Ok(())
}
