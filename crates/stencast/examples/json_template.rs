//! A JSON template, whose output is valid JSON whatever the data holds.

use stencast::{Dialect, Environment, Result, context};

const TEMPLATE: &str = r#"{
    "$template": {
        "title": "{{title}}",
        "hosts": [{"{{#ports as port}}": "localhost:{{port}}"}],
        "{{?debug}}": {"log": "verbose"}
    }
}"#;

#[derive(Debug, serde::Deserialize)]
struct Settings {
    title: String,
    hosts: Vec<String>,
    log: Option<String>,
}

fn main() -> Result<()> {
    let mut env = Environment::with_dialect(Dialect::Json);
    env.add_template("settings.json", TEMPLATE)?;

    let data = context! { title => "The \"new\" site", ports => [80, 443], debug => false };
    let settings: Settings = env.get_template("settings.json")?.render_json(data)?;

    assert_eq!(settings.title, "The \"new\" site");
    assert_eq!(settings.hosts, ["localhost:80", "localhost:443"]);
    assert_eq!(settings.log, None);
    println!("{settings:#?}");
    Ok(())
}
