//! The state that handlers render with.

use std::io::Write;
#[cfg(feature = "reload")]
use std::{path::Path, sync::Arc};

#[cfg(feature = "reload")]
use stencast::Reloader;
use stencast::{CancelHandle, Context, Environment, Render};

use crate::content_type::{of_template, typed};
use crate::{Failure, Result, stream};

/// A site's templates, to keep in the router's state. A clone is cheap and shares them.
///
/// A response's content type follows the template's extension: `html`, `htm`, `xml`, `svg`, `json`, `css`, `js` or
/// `csv`, with or without a further `.j2`, `.jinja` or `.jinja2`. Anything else is plain text.
#[derive(Clone, Debug)]
pub struct Templates {
    source: Source,
    shows_errors: bool,
}

#[derive(Clone, Debug)]
enum Source {
    Fixed(Environment),
    #[cfg(feature = "reload")]
    Watched(Arc<Reloader>),
}

impl Templates {
    /// Serves the templates of `env`. Call [`Environment::check`] first to find their mistakes at start-up.
    pub fn new(env: Environment) -> Templates {
        Templates { source: Source::Fixed(env), shows_errors: false }
    }

    /// Serves the templates in `folder` with the settings of `env`, and reloads them when they change. A broken edit is
    /// logged, and the last good version keeps serving. It needs the cargo feature `reload`, which is on by default.
    ///
    /// # Errors
    ///
    /// The folder cannot be watched, or its templates have errors to begin with.
    #[cfg(feature = "reload")]
    pub fn watch(env: Environment, folder: impl AsRef<Path>) -> stencast::Result<Templates> {
        let reloader = Reloader::new(env, folder, |outcome| match outcome {
            Ok(()) => tracing::info!("reloaded the templates"),
            Err(error) => tracing::error!("cannot reload the templates, so the last good ones stay:\n{error}"),
        })?;
        Ok(Templates { source: Source::Watched(Arc::new(reloader)), shows_errors: false })
    }

    /// Whether a [`Failure`] is a page with the error's report. That quotes the source, so it is off by default.
    #[must_use]
    pub fn development(self, enabled: bool) -> Templates {
        Templates { shows_errors: enabled, ..self }
    }

    /// The environment as it is now, for output that is not a response, such as an email.
    pub fn environment(&self) -> Environment {
        match &self.source {
            Source::Fixed(env) => env.clone(),
            #[cfg(feature = "reload")]
            Source::Watched(reloader) => reloader.current(),
        }
    }

    /// The template `name` with the variables in `context`.
    ///
    /// # Errors
    ///
    /// The template cannot be loaded or rendered.
    pub fn render(&self, name: &str, context: impl Context) -> Result {
        self.render_with(name, |render| render.render(context))
    }

    /// Only the block `block` of the template `name`, as a fragment for htmx.
    ///
    /// # Errors
    ///
    /// As for [`Templates::render`], or there is no such block.
    pub fn render_block(&self, name: &str, block: &str, context: impl Context) -> Result {
        self.render_with(name, |render| render.block(block).render(context))
    }

    /// As [`Templates::render`], for a render with settings of its own.
    ///
    /// ```
    /// use stencast::{Environment, ErrorKind, Limits};
    ///
    /// let mut env = Environment::new();
    /// env.add_template("tenant.html", "{{ 'a' * 10 ** 8 }}")?;
    /// let templates = stencast_axum::Templates::new(env);
    /// let outcome = templates.render_with("tenant.html", |render| render.limits(Limits::untrusted()).render(()));
    /// assert_eq!(outcome.unwrap_err().error().kind(), ErrorKind::Limit);
    /// # Ok::<(), stencast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The template cannot be loaded, or `run` failed.
    pub fn render_with(&self, name: &str, run: impl FnOnce(Render<'_>) -> stencast::Result<String>) -> Result {
        let env = self.environment();
        match env.get_template(name).and_then(|template| run(template.configure())) {
            Ok(page) => Ok(typed(of_template(name, env.dialect()), page)),
            Err(error) => Err(Failure::logged(name, error, self.shows_errors)),
        }
    }

    /// Sends a large page while it is rendered, in bounded memory, and stops when the client leaves.
    ///
    /// It holds one of tokio's blocking threads meanwhile, and so must be awaited within a tokio runtime.
    ///
    /// # Errors
    ///
    /// As for [`Templates::render`], until the first output. A later failure is logged and breaks the connection, since
    /// the status has been sent.
    pub async fn stream(&self, name: &str, context: impl Context + Send + 'static) -> Result {
        self.stream_with(name, |render, body| render.render_to(context, body)).await
    }

    /// As [`Templates::stream`], for a render with settings of its own. `run` may block, to read a database say.
    ///
    /// ```
    /// # async fn handler(templates: stencast_axum::Templates) -> stencast_axum::Result {
    /// let limits = stencast::Limits::default().max_output(u64::MAX);
    /// templates.stream_with("export.csv", move |render, body| render.limits(limits).render_to((), body)).await
    /// # }
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Templates::stream`], or `run` failed or panicked.
    pub async fn stream_with(
        &self,
        name: &str,
        run: impl FnOnce(Render<'_>, &mut dyn Write) -> stencast::Result<()> + Send + 'static,
    ) -> Result {
        let (env, shows_errors) = (self.environment(), self.shows_errors);
        let content_type = of_template(name, env.dialect());
        let (name, logged_name) = (name.to_owned(), name.to_owned());
        let render = move |cancel: &CancelHandle, body: &mut dyn Write| {
            run(env.get_template(&name)?.configure().cancel_with(cancel), body)
        };
        let body = stream::body(render, move |error| Failure::logged(&logged_name, error, shows_errors)).await?;
        Ok(typed(content_type, body))
    }
}
