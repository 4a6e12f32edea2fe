//! Rendering one block or one macro alone.
//!
//! The top level runs first, *quietly*: it skips what only prints, runs no blocks, and its output is dropped. That
//! leaves the context as the block would find it in the whole page.

use ahash::AHashSet;
use stencast_compiler::FunctionKind;
use stencast_compiler::bytecode::Instr;
use stencast_compiler::operand::NameId;

use super::machine::{Machine, Outcome};
use super::templates::find_block;
use crate::template::suggest;
use crate::value::{Name, hash_str};
use crate::{Args, Error, ErrorKind, Frozen, Node, Result, Template, Value};

impl<'r> Machine<'_, '_, 'r> {
    pub(super) fn render_block(&mut self, template: &'r Template, name: &'r str) -> Result<Value<'r>> {
        self.run_quietly(template, Some(name))?;
        let context = self.state.context();
        let Some(block) = find_block(&context, name, hash_str(Node::str(name)), 0) else {
            let line = context.line.borrow();
            let known: Vec<_> =
                line.iter().flat_map(|template| template.program.block_names()).map(str::to_owned).collect();
            return Err(suggest(
                Error::new(ErrorKind::NotFound, format!("there is no block named `{name}`")),
                name,
                &known,
            ));
        };
        self.enter_with(&block, Args::new(&[]), Outcome::Host)?;
        self.run()
    }

    pub(super) fn render_macro(
        &mut self,
        template: &'r Template,
        name: &str,
        values: &'r [Frozen],
        keywords: &'r [&'r str],
    ) -> Result<Value<'r>> {
        self.run_quietly(template, None)?;
        let context = self.state.context();
        let variable = context.variables.borrow().get_str(name).cloned();
        let Some(closure) = variable.as_ref().and_then(Value::as_closure) else {
            let variables = context.variables.borrow();
            let macros = variables.iter().filter(|[_, value]| value.as_closure().is_some());
            let known: Vec<_> = macros.filter_map(|[name, _]| name.as_str().map(str::to_owned)).collect();
            return Err(suggest(
                Error::new(ErrorKind::NotFound, format!("there is no macro named `{name}`")),
                name,
                &known,
            ));
        };
        let values: Vec<_> = values.iter().map(|value| value.value().clone()).collect();
        let names: Vec<_> = keywords.iter().map(|name| Value::borrowed_str(name)).collect();
        self.enter_with(closure, Args::with_keywords(&values, &names), Outcome::Host)?;
        self.run()
    }

    fn run_quietly(&mut self, template: &'r Template, up_to_block: Option<&'r str>) -> Result<()> {
        self.quiet = Some(up_to_block);
        self.output.begin_capture();
        self.enter_template(template, Outcome::Host, None)?;
        self.run()?;
        self.unwind();
        self.quiet = None;
        self.output.end_capture(self.state).map(drop)
    }

    /// Whether a block that is reached now would only write to the output that is dropped.
    #[inline]
    pub(super) fn is_quiet(&self) -> bool {
        let is_top_level = |frame: &super::machine::Frame<'r>| frame.position.function().kind == FunctionKind::Template;
        self.quiet.is_some() && self.output.open_captures() == 1 && self.frames.iter().all(is_top_level)
    }

    /// Whether the wanted block is `name` or lies within any version of it.
    pub(super) fn stops_at(&mut self, name: NameId) -> Result<bool> {
        let (Some(Some(wanted)), true) = (self.quiet, self.frames.iter().all(|frame| frame.caller_context.is_none()))
        else {
            return Ok(false);
        };
        let context = self.state.context();
        let mut pending: Vec<&'r Name> = vec![self.window().name(name)];
        let mut seen = AHashSet::new();
        while let Some(name) = pending.pop() {
            if name.text() == wanted {
                return Ok(true);
            }
            if !seen.insert(name.text()) {
                continue;
            }
            for &template in context.line.borrow().iter() {
                self.state.charge(1 + name.text().len() / 32)?;
                let Some(index) = template.block(name.text(), name.hash) else { continue };
                self.state.charge(template.program.functions()[index].steps)?;
                pending.extend(
                    template.code(false)[template.program.functions()[index].code.clone()].iter().filter_map(|instr| {
                        if let Instr::EmitBlock { name, .. } = instr {
                            Some(&template.names[name.index()])
                        } else {
                            None
                        }
                    }),
                );
            }
        }
        Ok(false)
    }
}
