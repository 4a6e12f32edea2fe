//! A language model's prompt, from the chat template that came with the model.

use stencast::{Dialect, Environment, Limits, Result, Value};

const TEMPLATE: &str = "\
{% for tool in tools %}
<tool>{{ tool|tojson }}</tool>
{% endfor %}
{% for message in messages %}
<{{ message.role }}>{{ message.content|trim }}</{{ message.role }}>
{% endfor %}
{% if add_generation_prompt %}<assistant>{% endif %}";

const REQUEST: &str = r#"{
    "tools": [{"name": "weather", "description": "Today's forecast"}],
    "messages": [{"role": "user", "content": " Will it rain? "}],
    "add_generation_prompt": true
}"#;

fn main() -> Result<()> {
    let mut env = Environment::with_dialect(Dialect::Chat);
    // A downloaded template is a stranger's code.
    env.set_limits(Limits::untrusted());
    env.add_template("chat", TEMPLATE)?;

    // Read from text, the tool's keys stay in the order that the model was trained on.
    let prompt = env.get_template("chat")?.render(Value::from_json(REQUEST)?)?;

    let tool = r#"<tool>{"name": "weather", "description": "Today's forecast"}</tool>"#;
    assert_eq!(prompt, format!("{tool}\n<user>Will it rain?</user>\n<assistant>"));
    println!("{prompt}");
    Ok(())
}
