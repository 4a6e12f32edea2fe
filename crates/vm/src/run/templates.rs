//! Inheritance, includes and imports.

use std::rc::Rc;

use stencast_compiler::operand::{CallId, NameId, Reg};

use super::closure::Closure;
use super::context::Context;
use super::machine::{Machine, Outcome};
use super::window::Window;
use crate::raw::cursor::Position;
use crate::template::suggest;
use crate::value::{Heap, hash_str};
use crate::{Error, ErrorKind, NameKind, Node, Object, Result, State, Template, Value, View, ops};

/// The attribute of a module that names its template. No export starts with an underscore.
const MODULE_NAME: &str = "__name__";

/// What `import` makes.
pub(super) struct Module<'r> {
    pub(super) context: Rc<Context<'r>>,
    pub(super) text: Value<'r>,
}

impl<'r> Object<'r> for Module<'r> {
    fn type_name(&self) -> &'static str {
        "TemplateModule"
    }

    fn attribute(&self, _: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        Ok(if name == MODULE_NAME { Some(self.context.template_name().into()) } else { self.context.exported(name) })
    }

    fn write_str(&self, state: &State<'r>, out: &mut String) -> Result<()> {
        ops::write_str(state, &self.text, out)
    }

    fn write_repr(&self, _: &State<'r>, out: &mut String) -> Result<()> {
        write_with_template_name(self.type_name(), &self.context, out);
        Ok(())
    }

    fn is_html(&self) -> bool {
        true
    }
}

/// `self`
struct Blocks<'r>(Rc<Context<'r>>);

impl<'r> Object<'r> for Blocks<'r> {
    fn type_name(&self) -> &'static str {
        "TemplateReference"
    }

    fn attribute(&self, _: &State<'r>, name: &str) -> Result<Option<Value<'r>>> {
        Ok(find_block(&self.0, name, hash_str(Node::str(name)), 0).map(|block| Heap::Closure(block).into()))
    }

    fn write_repr(&self, _: &State<'r>, out: &mut String) -> Result<()> {
        write_with_template_name(self.type_name(), &self.0, out);
        Ok(())
    }
}

fn write_with_template_name(type_name: &str, context: &Context<'_>, out: &mut String) {
    out.extend(["<", type_name, " "]);
    ops::write_str_repr(context.template_name(), out);
    out.push('>');
}

/// The first version of a block in the context's line of parents, from `level` on.
pub(super) fn find_block<'r>(context: &Rc<Context<'r>>, name: &str, hash: u64, level: usize) -> Option<Closure<'r>> {
    context.line.borrow().iter().enumerate().skip(level).find_map(|(level, &template)| {
        let index = template.block(name, hash)? as u32;
        Some(Closure { template, index, level: level as u32, context: context.clone(), captured: None })
    })
}

/// The version that `block` replaces.
pub(super) fn replaced_block<'r>(block: &Closure<'r>) -> Value<'r> {
    super_of(&block.context, block.name(), block.level as usize)
}

fn super_of<'r>(context: &Rc<Context<'r>>, name: Option<&Value<'r>>, level: usize) -> Value<'r> {
    let name = name.and_then(Value::as_str).unwrap_or_default();
    match find_block(context, name, hash_str(Node::str(name)), level + 1) {
        Some(block) => Heap::Closure(block).into(),
        None => Value::undefined(&format!("there is no parent block called '{name}'.")),
    }
}

#[cold]
fn not_found<'r>(state: &State<'r>, names: &Value<'r>) -> Error {
    const LONGEST_SHOWN: usize = 300;
    let shown = ops::to_str(state, names).unwrap_or_default();
    let shown = shown.as_str().map_or("", |shown| &shown[..shown.floor_char_boundary(LONGEST_SHOWN)]);
    let error = Error::new(ErrorKind::NotFound, format!("there is no template named `{shown}`"));
    suggest(error, shown, &state.host.names(NameKind::Template))
}

impl<'r> Window<'_, 'r> {
    /// The template that the call's first argument names, or with `choices`, the first that exists of those it lists.
    fn named_template(&self, call: CallId, choices: bool) -> Result<Option<&'r Template>> {
        /// What asking a loader is taken to cost.
        const LOOKUP_STEPS: usize = 16;
        let (state, call) = (self.state, self.template.call(call));
        if let Some(id) = call.template.get() {
            return state.host.template(*id).map(Some);
        }
        let source = self.template.program.sources(call.site.arguments)[0];
        let find = |name: &Value<'r>| {
            let Some(name) = name.as_str() else { return Ok(None) };
            state.charge(LOOKUP_STEPS + name.len())?;
            state.host.find_template(name)
        };
        let names = self.src(source);
        names.reject_if_undefined()?;
        let mut found = find(names)?;
        if choices && !names.is_str() && ops::is_true(state, names)? {
            let mut names = names.iter(state)?;
            while let (None, Some(name)) = (found, if found.is_none() { names.next(state)? } else { None }) {
                found = find(&name)?;
            }
        }
        if let Some(id) = found.filter(|_| source.is_constant()) {
            call.template.get_or_init(|| id);
        }
        let template = found.map(|id| state.host.template(id)).transpose()?;
        // Loading it may have taken far longer than the steps that were paid.
        state.check_clock().map(|()| template)
    }

    fn required_template(&self, call: CallId, choices: bool) -> Result<&'r Template> {
        let names = || self.each(self.template.call(call).site.arguments).next().cloned().unwrap_or_default();
        self.named_template(call, choices)?.ok_or_else(|| not_found(self.state, &names()))
    }

    /// `context`, seeing the locals that the call hands over and then `outer`.
    fn with_locals(&self, call: CallId, context: Context<'r>, outer: Rc<Context<'r>>) -> Result<Rc<Context<'r>>> {
        let site = &self.template.call(call).site;
        let names = &self.template.constants()[site.keywords.range()];
        self.state.charge(names.len())?;
        let locals = self.each(site.arguments).skip(site.arguments.length() - names.len()).cloned().collect();
        Ok(Rc::new(context.within(outer, names, locals)))
    }
}

impl<'r> Machine<'_, '_, 'r> {
    pub(super) fn load_self(&mut self, dst: Reg) {
        let blocks = Value::object(Blocks(self.state.context()));
        self.window().set(dst, blocks);
    }

    pub(super) fn load_super(&mut self, dst: Reg) {
        let (context, frame) = (self.state.context(), self.frame());
        let name = frame.position.template().function_name(frame.position.function().name);
        let block = super_of(&context, name, frame.level);
        self.window().set(dst, block);
    }

    pub(super) fn extend(&mut self, extended: Reg, call: CallId) -> Result<()> {
        let mut window = self.window();
        if !window.reg(extended).is_none() {
            return Err(Error::runtime("the template extends another one already"));
        }
        let parent = window.required_template(call, false)?;
        window.state.context().line.borrow_mut().push(parent);
        window.set(extended, true.into());
        Ok(())
    }

    pub(super) fn emit_parent(&mut self) -> Result<()> {
        let (level, context) = (self.frame().level + 1, self.state.context());
        let Some(&parent) = context.line.borrow().get(level) else { return Ok(()) };
        // A template can extend itself under a condition that it then changes, so only the limit shows a cycle.
        self.enter_template(parent, Outcome::Written, None).map_err(|error| {
            match context.line.borrow()[..level].iter().any(|child| std::ptr::eq(*child, parent)) {
                true => {
                    Error::new(error.kind(), format!("`{}` extends itself, in a cycle: {error}", parent.source.name))
                }
                false => error,
            }
        })?;
        self.frame().level = level;
        Ok(())
    }

    pub(super) fn emit_block(&mut self, required: bool, name: NameId, call: CallId) -> Result<()> {
        let (context, window) = (self.state.context(), self.window());
        let name = window.name(name);
        window.state.charge(context.line.borrow().len() / 4)?;
        let is_replaced =
            |block: &Closure<'r>| find_block(&context, name.text(), name.hash, block.level as usize + 1).is_some();
        let Some(block) =
            find_block(&context, name.text(), name.hash, 0).filter(|block| !required || is_replaced(block))
        else {
            return Err(Error::runtime(format!(
                "the block `{}` is required, and no child template defines it",
                name.text()
            )));
        };
        self.enter_block(&block, call, Outcome::Written)
    }

    pub(super) fn call_replaced_block(&mut self, dst: Reg, call: CallId) -> Result<()> {
        let (state, context, frame) = (self.state, self.state.context(), self.frame());
        if context.line.borrow().len() == 1 {
            return Err(Error::runtime("this block can replace no other, since no template extends another here"));
        }
        state.charge(context.line.borrow().len() / 4)?;
        let name = frame.position.template().function_name(frame.position.function().name);
        let name = name.and_then(Value::as_str).unwrap_or_default();
        match find_block(&context, name, hash_str(Node::str(name)), frame.level + 1) {
            Some(block) => self.enter_block(&block, call, Outcome::Value { dst, safe: true })?,
            None => self.window().set(dst, "".into()),
        }
        Ok(())
    }

    /// Runs `block`, seeing the locals that the call hands over.
    #[inline]
    fn enter_block(&mut self, block: &Closure<'r>, call: CallId, outcome: Outcome) -> Result<()> {
        let (context, window) = (&block.context, self.window());
        let scoped = if window.template.call(call).site.arguments.length() > 0 {
            let inner = Context::new(window.template, true);
            inner.line.replace(context.line.borrow().clone());
            inner.autoescape.set(context.autoescape.get());
            Some(window.with_locals(call, inner, context.clone())?)
        } else {
            None
        };
        self.enter(
            Position::start(block.template, block.index as usize, false),
            self.registers.len(),
            outcome,
            scoped,
        )?;
        self.frame().level = block.level as usize;
        Ok(())
    }

    pub(super) fn include(&mut self, with_context: bool, ignore_missing: bool, call: CallId) -> Result<()> {
        let window = self.window();
        let found = if ignore_missing {
            window.named_template(call, true)?
        } else {
            Some(window.required_template(call, true)?)
        };
        let Some(template) = found else { return Ok(()) };
        let context = Context::new(template, false);
        let context = match (with_context, window.template.call(call).site.keywords.length()) {
            (true, _) => window.with_locals(call, context, window.state.context())?,
            (false, 0) => Rc::new(context),
            (false, _) => window.with_locals(call, context.clone(), Rc::new(context))?,
        };
        self.enter_template(template, Outcome::Written, Some(context))
    }

    pub(super) fn import(&mut self, with_context: bool, dst: Reg, call: CallId) -> Result<()> {
        let (state, mut window) = (self.state, self.window());
        let template = window.required_template(call, false)?;
        let context = Context::new(template, false);
        let context = if with_context {
            window.with_locals(call, context, state.context())?
        } else if let Some((_, module)) =
            state.records().modules.borrow().iter().find(|(it, _)| std::ptr::eq(*it, template))
        {
            window.set(dst, module.clone());
            return Ok(());
        } else {
            Rc::new(context)
        };
        self.enter_template(template, Outcome::Module { dst, shared: !with_context }, Some(context))
    }

    pub(super) fn import_name(&mut self, dst: Reg, module: Reg, name: NameId) -> Result<()> {
        let (state, at) = (self.state, self.frame().position.current());
        let mut window = self.window();
        let (module, name, here) = (window.reg(module).clone(), window.name(name).text(), window.template);
        let View::Object(object) = module.view() else { return Ok(()) };
        let export = object.attribute(state, name)?.map(Ok).unwrap_or_else(|| {
            let offset = here.program.span(at).start as usize;
            state.charge_bytes(offset)?;
            let line = stencast_syntax::text::line_number(&here.source.text, offset);
            let other = object.attribute(state, MODULE_NAME)?.unwrap_or_default();
            let other = other.as_str().unwrap_or_default();
            let importer = &here.source.name;
            Ok::<_, Error>(Value::undefined(&format!(
                "the template '{other}' (imported on line {line} in '{importer}') does not export the requested name '{name}'"
            )))
        })?;
        window.set(dst, export);
        Ok(())
    }
}
