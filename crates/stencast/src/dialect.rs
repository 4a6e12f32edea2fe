//! The template languages, and all that the choice of one decides.

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use stencast_builtins::{Library, chat, django, jinja, json, maxbot};
use stencast_syntax as syntax;
use stencast_vm::UndefinedMode;

use crate::environment::{Autoescape, Builtins};
use crate::{Error, Result};

/// A template language. Choose one with [`Environment::with_dialect`](crate::Environment::with_dialect).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Jinja2 3.1 with its `do`, `loopcontrols` and `i18n` extensions.
    #[default]
    Jinja,
    /// Jinja as the chat templates of language models expect it.
    Chat,
    /// Jinja as MaxBot has it, with the state namespaces `slots` and `user`.
    Maxbot,
    /// The template language of Django 5.2, with its `i18n` library.
    Django,
    /// JSON templates, as jsonte reads them.
    Json,
}

/// What an environment of one dialect starts with.
pub(crate) struct Preset {
    pub(crate) library: &'static Library,
    pub(crate) autoescape: Autoescape,
    pub(crate) undefined: UndefinedMode,
    pub(crate) lowercase_booleans: bool,
    /// Whether templates see `slots` and `user`.
    pub(crate) has_state: bool,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Dialect] = &[Dialect::Jinja, Dialect::Chat, Dialect::Maxbot, Dialect::Django, Dialect::Json];

    /// Its name in lower case, which [`str::parse`] reads back.
    pub fn name(self) -> &'static str {
        match self {
            Dialect::Jinja => "jinja",
            Dialect::Chat => "chat",
            Dialect::Maxbot => "maxbot",
            Dialect::Django => "django",
            Dialect::Json => "json",
        }
    }

    pub(crate) fn preset(self) -> Preset {
        let jinja = Preset {
            library: &jinja::LIBRARY,
            autoescape: Autoescape::ByExtension,
            undefined: UndefinedMode::Lenient,
            lowercase_booleans: false,
            has_state: false,
        };
        match self {
            Dialect::Jinja => jinja,
            Dialect::Chat => Preset { library: &chat::LIBRARY, autoescape: Autoescape::Fixed(false), ..jinja },
            Dialect::Django => Preset { library: &django::LIBRARY, autoescape: Autoescape::Fixed(true), ..jinja },
            Dialect::Json => Preset { library: &json::LIBRARY, autoescape: Autoescape::Fixed(false), ..jinja },
            Dialect::Maxbot => Preset {
                library: &maxbot::LIBRARY,
                undefined: UndefinedMode::Unprintable,
                lowercase_booleans: true,
                has_state: true,
                ..jinja
            },
        }
    }

    /// Its builtins by name, which all its environments share.
    pub(crate) fn builtins(self) -> &'static Builtins {
        static INDEXED: [OnceLock<Builtins>; Dialect::ALL.len()] = [const { OnceLock::new() }; _];
        INDEXED[self as usize].get_or_init(|| Builtins::index(self.preset().library))
    }

    /// The parser's settings, before the host's [`Syntax`](crate::Syntax) changes them.
    pub(crate) fn syntax(self) -> syntax::jinja::Options {
        let trims = matches!(self, Dialect::Chat | Dialect::Maxbot);
        syntax::jinja::Options {
            trim_blocks: trims,
            lstrip_blocks: trims,
            generation_tag: self == Dialect::Chat,
            state_tags: self == Dialect::Maxbot,
            ..Default::default()
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Dialect> {
        Dialect::ALL.iter().copied().find(|dialect| dialect.name() == name).ok_or_else(|| {
            let known: Vec<_> = Dialect::ALL.iter().map(|dialect| dialect.name()).collect();
            Error::new(format!("unknown dialect `{name}`; the dialects are {}", known.join(", ")))
        })
    }
}
