//! The settings that change how a source is read.

/// How Jinja source is read. The default is Jinja2's.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// Opens a statement: `{%`.
    pub block_start: String,
    /// Closes a statement: `%}`.
    pub block_end: String,
    /// Opens an expression to print: `{{`.
    pub variable_start: String,
    /// Closes an expression to print: `}}`.
    pub variable_end: String,
    /// Opens a comment: `{#`.
    pub comment_start: String,
    /// Closes a comment: `#}`.
    pub comment_end: String,
    /// What each line end in text and in string literals becomes: `\n`, `\r\n` or `\r`.
    pub newline_sequence: String,
    /// A line that starts with this, after any indentation, is a statement.
    pub line_statement_prefix: Option<String>,
    /// From this to the end of the line is a comment.
    pub line_comment_prefix: Option<String>,
    /// Drops a line end that directly follows a statement or a comment.
    pub trim_blocks: bool,
    /// Drops the indentation before a statement or a comment.
    pub lstrip_blocks: bool,
    /// Keeps the line end that finishes the source.
    pub keep_trailing_newline: bool,
    /// Accepts the `generation` block of chat templates.
    pub generation_tag: bool,
    /// Accepts MaxBot's `delete`, `debug` and `warning` statements.
    pub state_tags: bool,
    /// How deep blocks and expressions may nest, taken together.
    pub max_nesting: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            block_start: "{%".into(),
            block_end: "%}".into(),
            variable_start: "{{".into(),
            variable_end: "}}".into(),
            comment_start: "{#".into(),
            comment_end: "#}".into(),
            newline_sequence: "\n".into(),
            line_statement_prefix: None,
            line_comment_prefix: None,
            trim_blocks: false,
            lstrip_blocks: false,
            keep_trailing_newline: false,
            generation_tag: false,
            state_tags: false,
            max_nesting: 128,
        }
    }
}

/// The lexer may compare a delimiter at each byte of the source.
const LONGEST_DELIMITER: usize = 64;

impl Options {
    /// Checks that a source can be read with these settings.
    ///
    /// # Errors
    ///
    /// Names the setting if a delimiter is empty or very long, two opening delimiters are the same, or
    /// `newline_sequence` is not a line end.
    pub fn validate(&self) -> Result<(), String> {
        let starts = [
            ("block_start", &self.block_start),
            ("variable_start", &self.variable_start),
            ("comment_start", &self.comment_start),
        ];
        let ends =
            [("block_end", &self.block_end), ("variable_end", &self.variable_end), ("comment_end", &self.comment_end)];
        if let Some((name, _)) = starts.iter().chain(&ends).find(|(_, delimiter)| delimiter.is_empty()) {
            return Err(format!("the delimiter `{name}` is empty"));
        }
        let prefixes = [
            ("line_statement_prefix", &self.line_statement_prefix),
            ("line_comment_prefix", &self.line_comment_prefix),
        ];
        let prefixes = prefixes.into_iter().filter_map(|(name, prefix)| Some((name, prefix.as_ref()?)));
        if let Some((name, _)) =
            starts.into_iter().chain(ends).chain(prefixes).find(|(_, mark)| mark.len() > LONGEST_DELIMITER)
        {
            return Err(format!("the delimiter `{name}` is longer than {LONGEST_DELIMITER} bytes"));
        }
        for (index, (name, delimiter)) in starts.iter().enumerate() {
            if let Some((other, _)) = starts[index + 1..].iter().find(|(_, other)| other == delimiter) {
                return Err(format!("the delimiters `{name}` and `{other}` are both `{delimiter}`, but must differ"));
            }
        }
        if !matches!(self.newline_sequence.as_str(), "\n" | "\r\n" | "\r") {
            return Err(format!(r#"`newline_sequence` is {:?}, not "\n", "\r\n" or "\r""#, self.newline_sequence));
        }
        Ok(())
    }
}
