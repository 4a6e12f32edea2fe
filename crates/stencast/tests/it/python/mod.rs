//! Python's methods and formatting, through templates. The expected outputs are those of Jinja2 on Python 3.11.

mod formatting;
mod layout;
mod limits;
mod strings;
mod values;

use stencast::{Environment, ErrorKind, Result};

fn print(env: &Environment, expression: &str) -> Result<String> {
    env.render_str(&format!("{{{{ {expression} }}}}"), ())
}

#[track_caller]
fn prints(expression: &str, expected: &str) {
    assert_eq!(print(&Environment::new(), expression).unwrap(), expected);
}

#[track_caller]
fn fails(expression: &str, cause: &str) {
    let error = print(&Environment::new(), expression).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Runtime, "{error}");
    assert!(error.message().contains(cause), "{error}");
}
