//! The flags that say how templates are read.

use std::io::{self, Write};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use stencast::{Dialect, Environment, Limits, LogLevel, Syntax, Undefined};

use crate::failure::Failure;

#[derive(Args)]
#[command(next_help_heading = "Language")]
pub struct LanguageArgs {
    /// The templates' language, which sets the defaults of the other options [default: jinja]
    #[arg(long, value_parser = dialect_parser())]
    pub dialect: Option<Dialect>,
    /// Make it an error to use an undefined value
    #[arg(long)]
    pub strict: bool,
    /// Escape printed values for HTML [default: in .html, .htm, .xml and .svg files]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    autoescape: Option<bool>,
    /// Print booleans as `true` and `false`
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    lowercase_booleans: Option<bool>,
    /// Fix the clock that templates read, as in 2025-01-15T12:00:00
    #[arg(long, value_name = "TIME")]
    now: Option<String>,
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name())).try_map(|name| name.parse())
}

impl LanguageArgs {
    /// An environment without templates, in the dialect that was asked for or else in `usual`.
    pub fn environment(&self, usual: Dialect, limits: Limits) -> Result<Environment, Failure> {
        let mut env = Environment::with_dialect(self.dialect.unwrap_or(usual));
        env.set_limits(limits);
        env.set_logger(log);
        if self.strict {
            env.set_undefined(Undefined::Strict);
        }
        if let Some(enabled) = self.autoescape {
            env.set_autoescape(enabled);
        }
        if let Some(enabled) = self.lowercase_booleans {
            env.set_lowercase_booleans(enabled);
        }
        if let Some(now) = &self.now {
            env.set_now(now)?;
        }
        Ok(env)
    }
}

fn log(level: LogLevel, message: &str) {
    let label = if level == LogLevel::Debug { "debug" } else { "warning" };
    // A closed log is no reason to fail the render.
    let _ = writeln!(io::stderr(), "{label}: {message}");
}

#[derive(Args)]
#[command(next_help_heading = "Jinja syntax")]
pub struct SyntaxArgs {
    /// Drop the line end after a statement
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    trim_blocks: Option<bool>,
    /// Drop the indentation before a statement
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    lstrip_blocks: Option<bool>,
    /// Keep the line end that finishes the template
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    keep_trailing_newline: Option<bool>,
    /// What the template's line ends become [default: lf]
    #[arg(long, value_name = "KIND", value_parser = newline_parser())]
    newline: Option<&'static str>,
    /// What opens a statement [default: {%]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    block_start: Option<String>,
    /// What closes a statement [default: %}]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    block_end: Option<String>,
    /// What opens an expression to print [default: {{]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    variable_start: Option<String>,
    /// What closes an expression to print [default: }}]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    variable_end: Option<String>,
    /// What opens a comment [default: {#]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    comment_start: Option<String>,
    /// What closes a comment [default: #}]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    comment_end: Option<String>,
    /// What makes a whole line a statement
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    line_statement_prefix: Option<String>,
    /// What makes the rest of a line a comment
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    line_comment_prefix: Option<String>,
}

fn newline_parser() -> impl TypedValueParser<Value = &'static str> {
    PossibleValuesParser::new(["lf", "crlf", "cr"]).map(|kind| match kind.as_str() {
        "crlf" => "\r\n",
        "cr" => "\r",
        _ => "\n",
    })
}

impl SyntaxArgs {
    pub fn syntax(&self) -> Syntax {
        let mut syntax = Syntax::new();
        syntax = self.trim_blocks.into_iter().fold(syntax, Syntax::trim_blocks);
        syntax = self.lstrip_blocks.into_iter().fold(syntax, Syntax::lstrip_blocks);
        syntax = self.keep_trailing_newline.into_iter().fold(syntax, Syntax::keep_trailing_newline);
        syntax = self.newline.into_iter().fold(syntax, Syntax::newline_sequence);
        syntax = self.block_start.as_deref().into_iter().fold(syntax, Syntax::block_start);
        syntax = self.block_end.as_deref().into_iter().fold(syntax, Syntax::block_end);
        syntax = self.variable_start.as_deref().into_iter().fold(syntax, Syntax::variable_start);
        syntax = self.variable_end.as_deref().into_iter().fold(syntax, Syntax::variable_end);
        syntax = self.comment_start.as_deref().into_iter().fold(syntax, Syntax::comment_start);
        syntax = self.comment_end.as_deref().into_iter().fold(syntax, Syntax::comment_end);
        syntax = self.line_statement_prefix.as_deref().into_iter().fold(syntax, Syntax::line_statement_prefix);
        self.line_comment_prefix.as_deref().into_iter().fold(syntax, Syntax::line_comment_prefix)
    }
}
