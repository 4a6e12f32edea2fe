//! An expression that is compiled once and evaluated many times.

use std::fmt;
use std::sync::Arc;

use stencast_compiler::Program;
use stencast_vm::{self as vm, Source};

use crate::environment::Engine;
use crate::template::context_variables;
use crate::{Context, Render, Result, Value};

/// A compiled expression, from [`Environment::compile_expression`](crate::Environment::compile_expression). It
/// borrows nothing, so it can be stored anywhere and shared among threads.
///
/// ```
/// use stencast::{Environment, context};
///
/// let rule = Environment::new().compile_expression("total >= 50 or 'vip' in tags")?;
/// assert!(rule.evaluate(context! { total => 20, tags => ["vip"] })?.is_true());
/// assert!(!rule.evaluate(context! { total => 20, tags => ["new"] })?.is_true());
/// # Ok::<(), stencast::Error>(())
/// ```
#[derive(Clone)]
pub struct Expression(Arc<Compiled>);

struct Compiled {
    engine: Arc<Engine>,
    source: Arc<Source>,
    program: Arc<Program>,
    linked: vm::Template,
}

impl Expression {
    pub(crate) fn compile(engine: Arc<Engine>, text: &str) -> vm::Result<Expression> {
        let source = Arc::new(Source { name: String::new(), text: text.to_owned() });
        let program = engine.compile_expression(&source)?;
        let linked = engine.link(Arc::clone(&program), Arc::clone(&source))?;
        Ok(Expression(Arc::new(Compiled { engine, source, program, linked })))
    }

    /// Its value with the variables in `context`. Tuples, ranges and lazy sequences become lists.
    ///
    /// # Errors
    ///
    /// An operation failed, a limit was passed, or the result is something that cannot outlive its evaluation, such as
    /// a function.
    pub fn evaluate(&self, context: impl Context) -> Result<Value> {
        self.configure().evaluate(context)
    }

    /// Starts an evaluation with settings of its own.
    pub fn configure(&self) -> Render<'_, Expression> {
        Render::new(&self.0.engine, &self.0.linked)
    }

    /// The text that it was compiled from.
    pub fn source(&self) -> &str {
        &self.0.source.text
    }

    /// The variables that it may read from its context, sorted, without the environment's globals. In the JSON dialect
    /// names are resolved during the evaluation, so it lists none.
    pub fn variables(&self) -> Vec<&str> {
        context_variables(&self.0.engine, &self.0.program)
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Expression").field(&self.source()).finish()
    }
}
