//! The small types with which the host steers a render.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use stencast_vm as vm;

/// What a template may do with an undefined value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Undefined {
    /// It prints as nothing, is false and is empty; any other use is an error. This is Jinja2's default.
    Lenient,
    /// Any use but a test for it is an error.
    Strict,
    /// As `Lenient`, and its attributes and items are undefined too.
    Chainable,
    /// As `Lenient`, but it prints its own name, as in `{{ name }}`.
    Debug,
}

impl Undefined {
    pub(crate) fn mode(self) -> vm::UndefinedMode {
        match self {
            Undefined::Lenient => vm::UndefinedMode::Lenient,
            Undefined::Strict => vm::UndefinedMode::Strict,
            Undefined::Chainable => vm::UndefinedMode::Chainable,
            Undefined::Debug => vm::UndefinedMode::Debug,
        }
    }
}

/// Which statement logged a message. It prints as that statement's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LogLevel {
    /// `{% debug ... %}`
    Debug,
    /// `{% warning ... %}`
    Warning,
}

impl LogLevel {
    pub(crate) fn of(level: vm::Level) -> LogLevel {
        match level {
            vm::Level::Debug => LogLevel::Debug,
            vm::Level::Warning => LogLevel::Warning,
        }
    }
}

impl fmt::Display for LogLevel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            LogLevel::Debug => "debug",
            LogLevel::Warning => "warning",
        })
    }
}

/// A text that a template wants translated, as gettext would be given it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Message<'a> {
    /// The text, or its singular form. Placeholders look like `%(name)s`.
    pub text: &'a str,
    /// The plural form, with the number that chooses between the forms.
    pub plural: Option<(&'a str, i64)>,
    /// What tells it apart from other messages with the same text.
    pub context: Option<&'a str>,
    /// The code of the language to translate into, where Django's `language` tag has chosen one.
    pub language: Option<&'a str>,
}

/// The host's translating function.
pub(crate) struct Translate<F>(pub(crate) F);

impl<F: Fn(Message<'_>) -> Option<String>> vm::Translator for Translate<F> {
    fn translate(&self, context: Option<&str>, text: &str, plural: Option<(&str, i64)>) -> Option<String> {
        self.0(Message { text, plural, context, language: None })
    }

    fn translate_into(
        &self,
        code: &str,
        context: Option<&str>,
        text: &str,
        plural: Option<(&str, i64)>,
    ) -> Option<String> {
        self.0(Message { text, plural, context, language: Some(code) })
    }
}

/// Stops renders from another thread. Clones share one flag; see [`Render::cancel_with`](crate::Render::cancel_with).
#[derive(Clone, Debug, Default)]
pub struct CancelHandle(pub(crate) Arc<AtomicBool>);

impl CancelHandle {
    /// A handle that is not cancelled.
    pub fn new() -> CancelHandle {
        CancelHandle::default()
    }

    /// Stops every render that has this handle within a few thousand steps, with an error of kind
    /// [`Limit`](crate::ErrorKind::Limit) unless it is done by then. It cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`CancelHandle::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
