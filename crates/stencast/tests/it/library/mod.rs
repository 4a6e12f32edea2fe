//! The API: environments, data, extensions, loaders and errors.

mod environment;
mod errors;
mod functions;
mod in_place;
mod loaders;
mod mistakes;
mod objects;
#[cfg(feature = "reload")]
mod reload;
mod rendering;
mod serde_model;
mod threads;
mod values;
mod warnings;

use stencast::Environment;

fn environment(templates: &[(&str, &str)]) -> Environment {
    let mut env = Environment::new();
    for &(name, source) in templates {
        env.add_template(name, source).unwrap();
    }
    env
}

fn render(env: &Environment, name: &str) -> String {
    env.get_template(name).unwrap().render(()).unwrap()
}
