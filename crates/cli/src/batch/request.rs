//! The fields of a request.

use stencast::{Dialect, Value, ValueKind};

/// Why a line is not a valid request.
pub type Invalid = String;

pub struct Request {
    pub setup: Setup,
    pub template: String,
    pub context: Value,
    pub state: Value,
}

/// The part of a request that decides its environment.
pub struct Setup {
    pub dialect: Dialect,
    pub templates: Value,
    pub options: Value,
}

impl Setup {
    /// A text that only the same setup has.
    pub fn key(&self) -> Result<String, Invalid> {
        let parts = Value::from([self.dialect.name().into(), self.templates.clone(), self.options.clone()]);
        parts.to_json().map_err(|error| error.message().to_owned())
    }
}

const FIELDS: [&str; 7] = ["id", "dialect", "templates", "template", "context", "state", "options"];

/// A template's code may repeat its name for each tag.
const LONGEST_NAME: usize = 255;

impl Request {
    /// A field that is null counts as left out.
    pub fn read(fields: &Value) -> Result<Request, Invalid> {
        if fields.kind() != ValueKind::Map {
            return Err("a request must be a JSON object".to_owned());
        }
        let is_known = |name: &Value| name.as_str().is_some_and(|name| FIELDS.contains(&name));
        if let Some((name, _)) = fields.entries().find(|(name, _)| !is_known(name)) {
            return Err(format!("unknown field {}; the fields are {}", quote(&name), FIELDS.join(", ")));
        }
        let field = |name: &str| fields.get(name).filter(|value| value.kind() != ValueKind::None);
        let object = |name: &str| match field(name) {
            Some(value) if value.kind() != ValueKind::Map => Err(format!("`{name}` must be an object")),
            value => Ok(value.unwrap_or_default()),
        };
        let dialect = match field("dialect") {
            Some(name) => text("dialect", &name)?.parse::<Dialect>().map_err(|error| error.message().to_owned())?,
            None => Dialect::default(),
        };
        let (templates, state) = (object("templates")?, object("state")?);
        if let Some((name, _)) = templates.entries().find(|(_, source)| source.as_str().is_none()) {
            return Err(format!("the source of template {} must be a string", quote(&name)));
        }
        if let Some((name, _)) =
            templates.entries().find(|(name, _)| name.as_str().is_some_and(|name| name.len() > LONGEST_NAME))
        {
            return Err(format!("the name {} is longer than {LONGEST_NAME} bytes", quote(&name)));
        }
        check_state(dialect, &state)?;
        Ok(Request {
            template: text("template", &field("template").ok_or("the request names no `template`")?)?.to_owned(),
            setup: Setup { dialect, templates, options: object("options")? },
            context: object("context")?,
            state,
        })
    }
}

fn check_state(dialect: Dialect, state: &Value) -> Result<(), Invalid> {
    if state.is_true() && dialect != Dialect::Maxbot {
        return Err("`state` is only for the dialect `maxbot`".to_owned());
    }
    check_namespaces(state)
}

/// Finds a misshapen state before the render does, which could not say where it came from.
pub fn check_namespaces(state: &Value) -> Result<(), String> {
    match ["slots", "user"].into_iter().find(|&name| state.get(name).is_some_and(|part| part.kind() != ValueKind::Map))
    {
        Some(name) => Err(format!("`{name}` in the state must be an object")),
        None => Ok(()),
    }
}

/// The start of a name, which may be as long as the line.
fn quote(name: &Value) -> String {
    let name = name.as_str().unwrap_or_default();
    format!("{:?}", &name[..name.floor_char_boundary(LONGEST_NAME)])
}

pub fn text<'v>(name: &str, value: &'v Value) -> Result<&'v str, Invalid> {
    value.as_str().ok_or_else(|| format!("`{name}` must be a string"))
}
