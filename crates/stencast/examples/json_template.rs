//! A JSON template, whose output is valid JSON whatever the data holds.

use serde_json::json;
use stencast::{Dialect, Environment, Result, context};

const TEMPLATE: &str = r#"{
    "$template": {
        "title": "{{title}}",
        "hosts": [{"{{#ports as port}}": "localhost:{{port}}"}],
        "{{?debug}}": {"log": "verbose"}
    }
}"#;

fn main() -> Result<()> {
    let mut env = Environment::with_dialect(Dialect::Json);
    env.add_template("settings.json", TEMPLATE)?;

    let data = context! { title => "The \"new\" site", ports => [80, 443], debug => false };
    let settings = env.get_template("settings.json")?.render_json(data)?;

    assert_eq!(settings, json!({"title": "The \"new\" site", "hosts": ["localhost:80", "localhost:443"]}));
    println!("{settings:#}");
    Ok(())
}
