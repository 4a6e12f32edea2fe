//! What the VM asks of those around it: the environment, the language's builtins, and the settings of a render.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::{
    Builtin, Error, ErrorKind, Frozen, Function, HtmlSpelling, Limits, Result, Source, State, Template, TemplateId,
    Value,
};

/// The environment that templates run in.
pub trait Host {
    /// The filter `name`.
    fn filter(&self, name: &str) -> Option<&Function>;

    /// The test `name`.
    fn test(&self, name: &str) -> Option<&Function>;

    /// The variable `name` that every template sees.
    fn global(&self, name: &str) -> Option<&Frozen>;

    /// The template `name`, if it exists. Templates remember the answer, so it must hold until they are linked again.
    fn find_template(&self, _name: &str) -> Result<Option<TemplateId>> {
        Ok(None)
    }

    /// A template that `find_template` has found.
    fn template(&self, _id: TemplateId) -> Result<&Template> {
        Err(Error::new(ErrorKind::NotFound, "the environment has no templates"))
    }

    /// Compiles and links source that a render has made.
    fn compile(&self, _source: Arc<Source>, _form: SourceForm) -> Result<Template> {
        Err(Error::runtime("the environment cannot compile during a render"))
    }

    /// All names of one kind, to suggest one for a name that is misspelt.
    fn names(&self, _kind: NameKind) -> Vec<String> {
        Vec::new()
    }

    /// Appends `text`, escaped in the host's own way; false if it has none.
    fn escape(&self, _text: &str, _out: &mut String) -> bool {
        false
    }
}

/// What a source holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum SourceForm {
    Template,
    Expression,
}

/// The kinds of thing that a [`Host`] has by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum NameKind {
    Filter,
    Test,
    Global,
    Template,
}

/// The operations on which languages differ. The interpreter handles the cases on which all agree (printing a string
/// or an integer, finding a key that a dict has) and calls these for the rest.
pub struct Language {
    /// Appends what printing a value writes, escaped for HTML if the flag is set and the value is not safe.
    pub print: for<'r> fn(&State<'r>, &Value<'r>, bool, &mut String) -> Result<()>,
    /// How escaped quotes are spelled.
    pub spelling: &'static HtmlSpelling,
    /// What stands before and after a safe string inside a printed list or dict.
    pub around_safe_repr: [&'static str; 2],
    /// `value.name`, where the name is a string. `None` becomes an undefined value.
    pub attribute: Lookup,
    /// `value[key]`. `None` becomes an undefined value.
    pub item: Lookup,
    /// The methods with this name. Where a dict has one, `dict.name` always goes to [`Language::attribute`].
    pub methods: fn(&str) -> Methods,
    /// `text % values`
    pub percent: for<'r> fn(&State<'r>, &Value<'r>, &Value<'r>) -> Result<Value<'r>>,
    /// The operation that a front end calls by this name, and templates cannot.
    pub intrinsic: fn(&str) -> Option<Builtin>,
}

type Lookup = for<'r> fn(&State<'r>, &Value<'r>, &Value<'r>) -> Result<Option<Value<'r>>>;

/// The methods that share one name, by the type of their receiver.
#[derive(Clone, Copy, Default)]
pub struct Methods {
    /// Of strings, safe or not.
    pub str: Option<Builtin>,
    /// Of lists.
    pub list: Option<Builtin>,
    /// Of dicts.
    pub dict: Option<Builtin>,
}

impl Methods {
    /// The one for `receiver`. Other types' methods are rare, and are found as attributes.
    #[inline(always)]
    pub fn of(&self, receiver: &Value<'_>) -> Option<Builtin> {
        match receiver {
            _ if receiver.is_str() => self.str,
            _ if receiver.is_dict() => self.dict,
            _ if receiver.as_list().is_some() => self.list,
            _ => None,
        }
    }
}

/// What may be done with an undefined value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UndefinedMode {
    /// It prints as nothing, is false and is empty. Anything else is an error.
    #[default]
    Lenient,
    /// Any use but a test for it is an error.
    Strict,
    /// As `Lenient`, and its attributes and items are undefined too.
    Chainable,
    /// As `Lenient`, but it prints its own name.
    Debug,
    /// As `Chainable`, but printing it is an error.
    Unprintable,
}

/// Finds the text to show for a message.
pub trait Translator {
    /// The translation of `message`, or `None` to keep it. `plural` is its plural form, with the count.
    fn translate(&self, context: Option<&str>, message: &str, plural: Option<(&str, i64)>) -> Option<String>;

    /// As `translate`, where the template has asked for the language with this code.
    fn translate_into(
        &self,
        _code: &str,
        context: Option<&str>,
        message: &str,
        plural: Option<(&str, i64)>,
    ) -> Option<String> {
        self.translate(context, message, plural)
    }
}

/// How serious a template's log message is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Level {
    Debug,
    Warning,
}

type Log<'r> = dyn Fn(Level, &str) + 'r;

/// What the host chooses for one render.
#[derive(Clone, Copy, Default)]
pub struct Settings<'r> {
    /// How much it may use.
    pub limits: Limits,
    /// Stops the render soon after it becomes true.
    pub cancelled: Option<&'r AtomicBool>,
    /// What may be done with an undefined value.
    pub undefined: UndefinedMode,
    /// Whether a printed boolean is `true` or `false`.
    pub lowercase_booleans: bool,
    /// The line end that `wordwrap` writes, if it is not `\n`.
    pub newline_sequence: Option<&'r str>,
    /// A local time in ISO 8601 form, which templates read in place of the clock.
    pub now: Option<&'r str>,
    /// Translates messages.
    pub translator: Option<&'r dyn Translator>,
    /// Receives templates' log messages.
    pub log: Option<&'r Log<'r>>,
}
