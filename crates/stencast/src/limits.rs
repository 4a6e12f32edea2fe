//! How much a template may use.

use std::time::Duration;

use stencast_vm as vm;

/// Compiling takes memory and time by the words and marks of a source, far more than by its bytes. A source may have
/// one for this many bytes of `max_memory`, and can always have as many as `Limits::untrusted` allows.
const MEMORY_PER_WORD: usize = 64;
const FEWEST_WORDS: usize = 1 << 20;

/// The bounds on loading and rendering. Passing one is an error of kind [`Limit`](crate::ErrorKind::Limit), which
/// names the setting that raises it.
///
/// The defaults are far above real use. Each field has a method of the same name that sets it.
///
/// ```
/// use stencast::{Environment, ErrorKind, Limits};
///
/// let mut env = Environment::new();
/// env.set_limits(Limits::untrusted().max_steps(1_000));
/// let error = env.render_str("{% for i in range(100000) %}{{ i }}{% endfor %}", ()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of source in one template: 16 MiB. Only the environment's setting counts.
    pub max_source: usize,
    /// Blocks and expressions within each other: 128. Only the environment's setting counts.
    pub max_nesting: usize,
    /// Lists and maps within each other, wherever they are converted, printed or compared: 256.
    pub max_data_nesting: usize,
    /// Macros, blocks, includes and recursive loops within each other: 500.
    pub max_call_depth: usize,
    /// Units of work, about one for each round of a loop, call, item visited or 32 bytes of text: 10^9.
    pub max_steps: u64,
    /// Bytes held by the values that a render makes: 1 GiB. The environment's setting also bounds the words and marks
    /// of a source, at one for each 64 bytes.
    pub max_memory: usize,
    /// Bytes of output: 1 GiB.
    pub max_output: u64,
    /// The time that a render may take: no bound.
    pub timeout: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Limits {
        let vm::Limits { max_steps, max_memory, max_output, max_call_depth, max_data_nesting, timeout } =
            vm::Limits::default();
        let (max_source, max_nesting) = (16 << 20, 128);
        Limits { max_source, max_nesting, max_data_nesting, max_call_depth, max_steps, max_memory, max_output, timeout }
    }
}

macro_rules! setters {
    ($($name:ident: $type:ty),*) => {$(
        #[doc = concat!("Sets [`", stringify!($name), "`](field@Limits::", stringify!($name), ").")]
        #[must_use]
        pub fn $name(self, $name: $type) -> Limits {
            Limits { $name, ..self }
        }
    )*};
}

impl Limits {
    /// For strangers' templates: one second, 10^7 steps, 64 MiB of memory and 16 MiB of output.
    pub fn untrusted() -> Limits {
        Limits::default()
            .timeout(Duration::from_secs(1))
            .max_steps(10_000_000)
            .max_memory(64 << 20)
            .max_output(16 << 20)
    }

    setters! {
        max_source: usize, max_nesting: usize, max_data_nesting: usize, max_call_depth: usize,
        max_steps: u64, max_memory: usize, max_output: u64
    }

    /// Sets [`timeout`](field@Limits::timeout), or with `None` lifts it.
    #[must_use]
    pub fn timeout(self, timeout: impl Into<Option<Duration>>) -> Limits {
        Limits { timeout: timeout.into(), ..self }
    }

    /// Refuses a source that is too large to compile.
    pub(crate) fn admit(&self, name: &str, text: &str) -> vm::Result<()> {
        if text.len() > self.max_source {
            return Err(source_too_large(name, self.max_source));
        }
        let most = self.most_words_and_marks();
        if text.len() > most && words_and_marks(text) > most {
            let message = format!(
                "{} has more than the limit of {most} words and marks; raise `max_memory` to allow more",
                subject(name)
            );
            return Err(vm::Error::new(vm::ErrorKind::Limit, message));
        }
        Ok(())
    }

    /// How much source may be parsed without a look at the clock.
    pub(crate) fn most_words_and_marks(&self) -> usize {
        (self.max_memory / MEMORY_PER_WORD).max(FEWEST_WORDS)
    }

    #[inline]
    pub(crate) fn of_render(&self) -> vm::Limits {
        let Limits { max_steps, max_memory, max_output, max_call_depth, max_data_nesting, timeout, .. } = *self;
        vm::Limits { max_steps, max_memory, max_output, max_call_depth, max_data_nesting, timeout }
    }
}

pub(crate) fn source_too_large(name: &str, limit: usize) -> vm::Error {
    let message =
        format!("{} is larger than the limit of {limit} bytes; raise `max_source` to allow more", subject(name));
    vm::Error::new(vm::ErrorKind::Limit, message)
}

fn subject(name: &str) -> String {
    if name.is_empty() { "the source".to_owned() } else { format!("template `{name}`") }
}

/// About the most tokens that `text` can have, in any language.
pub(crate) fn words_and_marks(text: &str) -> usize {
    let marks = text.chars().filter(|character| !character.is_alphanumeric() && !character.is_whitespace()).count();
    marks + text.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty()).count()
}
