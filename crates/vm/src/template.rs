//! A program, linked to an environment and ready to run.

use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, OnceLock};

use hashbrown::HashTable;
use num_bigint::BigInt;
use stencast_compiler::bytecode::Instr;
use stencast_compiler::operand::{CallId, ConstId, Escape, Operand, Src, Text};
use stencast_compiler::{CallSite, Callee, CalleeKind, Constant, FunctionKind, NameSite, NameUse, Program};
use stencast_syntax::suggest::closest;

use crate::raw::node::PlainTags;
use crate::value::{Name, hash_str};
use crate::{
    Arena, Builtin, Error, ErrorKind, Frozen, Function, Host, Language, Methods, NameKind, Node, Place, Result, Role,
    Source, Value,
};

/// One of a [`Host`]'s templates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TemplateId(pub usize);

/// A linked template: its names, filters and constants are resolved. Many renders can run it at once.
pub struct Template {
    pub(crate) program: Arc<Program>,
    pub(crate) source: Arc<Source>,
    pub(crate) names: Box<[Name]>,
    /// By the position of the callee; `None` for one that does not exist.
    pub(crate) callees: Box<[Option<Function>]>,
    pub(crate) calls: Box<[Call]>,
    pub(crate) custom_escape: bool,
    /// How long its output tends to be.
    pub(crate) expected_size: AtomicUsize,
    /// A list of the constants.
    constants: Frozen,
    code: Box<[Instr]>,
    quiet_code: OnceLock<Box<[Instr]>>,
    /// The hash of each block's name, and its function.
    blocks: HashTable<(u64, usize)>,
}

pub(crate) struct Call {
    pub(crate) site: CallSite,
    pub(crate) simple: Option<SimpleCall>,
    /// The template that it names by a constant, once that has been found.
    pub(crate) template: OnceLock<TemplateId>,
}

/// A call with one to three arguments, all positional. The dispatch loop makes those itself.
pub(crate) struct SimpleCall {
    /// The filter, test or intrinsic that is called, if it is one of ours.
    pub(crate) builtin: Option<Builtin>,
    /// The first `count` are the arguments, and the last of them fills the rest.
    pub(crate) arguments: [Src; 3],
    pub(crate) count: u8,
}

impl Call {
    fn new(site: CallSite, program: &Program, callees: &[Option<Function>]) -> Call {
        let builtin = match site.callee.and_then(|callee| callees.get(callee as usize)) {
            Some(Some(Function::Builtin(builtin))) => Some(*builtin),
            _ => None,
        };
        let arguments = match *program.sources(site.arguments) {
            _ if site.has_spread() || site.keywords.length() > 0 => None,
            [a] => Some([a, a, a]),
            [a, b] => Some([a, b, b]),
            [a, b, c] => Some([a, b, c]),
            _ => None,
        };
        let simple = arguments.map(|arguments| SimpleCall { builtin, arguments, count: site.arguments.length() as u8 });
        Call { site, simple, template: OnceLock::new() }
    }
}

impl Template {
    /// Links `program` to the filters, tests and globals that `host` has now. With `custom_escape`, what would be
    /// escaped for HTML goes through [`Host::escape`].
    pub fn link(
        program: Arc<Program>,
        source: Arc<Source>,
        host: &dyn Host,
        language: &Language,
        custom_escape: bool,
    ) -> Result<Template> {
        let resolve = |callee: &Callee| match find_callee(callee, host, language) {
            None if callee.required => {
                let place = Place { source: source.clone(), span: callee.span, role: Role::Template };
                Err(unknown_callee(callee, host, ErrorKind::Syntax).at(place))
            }
            found => Ok(found),
        };
        let callees: Box<[_]> = program.callees().map(resolve).collect::<Result<_>>()?;
        let constants = Frozen::build(|arena| Ok(constants(&program, arena)))?;
        let mut code: Box<[Instr]> = program.code().into();
        for instr in code.iter_mut().filter(|_| custom_escape) {
            instr.visit_operands(|_, operand| match operand {
                Operand::Escape(escape) if *escape == Escape::Html => *escape = Escape::Custom,
                _ => {}
            });
        }
        let mut blocks = HashTable::new();
        for (index, function) in program.functions().iter().enumerate() {
            if let (FunctionKind::Block, Some(name)) = (function.kind, function.name) {
                let hash = hash_str(Node::str(program.string(name)));
                blocks.insert_unique(hash, (hash, index), |(hash, _)| *hash);
            }
        }
        Ok(Template {
            names: program.names().iter().map(|site| name(site, &constants, host, language)).collect(),
            calls: program.calls().iter().map(|&site| Call::new(site, &program, &callees)).collect(),
            expected_size: AtomicUsize::new(0),
            quiet_code: OnceLock::new(),
            program,
            source,
            callees,
            custom_escape,
            constants,
            code,
            blocks,
        })
    }

    /// The instructions. With `quiet`, the stretches of the top level that only print are jumped over.
    #[inline]
    pub(crate) fn code(&self, quiet: bool) -> &[Instr] {
        if !quiet {
            return &self.code;
        }
        self.quiet_code.get_or_init(|| {
            let mut code = self.code.clone();
            for stretch in self.program.output_only() {
                code[stretch.start.index()] = Instr::Jump { to: stretch.end };
            }
            code
        })
    }

    #[inline(always)]
    pub(crate) fn constants<'r>(&'r self) -> &'r [Value<'r>] {
        Value::from_nodes(self.constants.node().as_plain_list(&PlainTags::unedited(false)).unwrap_or_default())
    }

    #[inline]
    pub(crate) fn call(&self, call: CallId) -> &Call {
        &self.calls[call.index()]
    }

    pub(crate) fn text(&self, text: Text) -> &str {
        &self.program.text()[text.range()]
    }

    /// The name of a block or a macro.
    #[inline]
    pub(crate) fn function_name<'r>(&'r self, name: Option<ConstId>) -> Option<&'r Value<'r>> {
        self.constants().get(name?.index())
    }

    /// The function of the block `name`, whose hash is `hash`.
    #[inline]
    pub(crate) fn block(&self, name: &str, hash: u64) -> Option<usize> {
        let is_named = |index: usize| {
            self.function_name(self.program.functions()[index].name).and_then(Value::as_str) == Some(name)
        };
        self.blocks.find(hash, |(stored, index)| *stored == hash && is_named(*index)).map(|(_, index)| *index)
    }
}

fn constants<'a>(program: &Program, arena: &'a Arena) -> Node<'a> {
    let text = |text: Text| &program.text()[text.range()];
    let mut nodes = arena.room(program.constants().len());
    for constant in program.constants() {
        let node = match *constant {
            Constant::None => Node::NONE,
            Constant::Bool(value) => Node::bool(value),
            Constant::Int(value) => Node::int(value),
            Constant::BigInt { digits, radix } => {
                arena.integer(&BigInt::parse_bytes(text(digits).as_bytes(), radix).unwrap_or_default())
            }
            Constant::Float(value) => Node::float(value),
            Constant::Str(value) => arena.str(text(value)),
            Constant::SafeStr(value) => arena.str(text(value)).with_safety(true),
            Constant::List(items) => Node::list(arena.bump.alloc_slice_copy(&nodes.filled()[items.range()])),
        };
        nodes.push(&arena.bump, node);
    }
    Node::list(nodes.finish())
}

fn name(site: &NameSite, constants: &Frozen, host: &dyn Host, language: &Language) -> Name {
    let key = constants.item(site.name.index()).expect("every name is a constant");
    let text = key.node().as_str().unwrap_or_default();
    let (methods, global) = match site.usage {
        NameUse::Attribute | NameUse::Item => ((language.methods)(text), None),
        NameUse::Variable => (Methods::default(), host.global(text).cloned()),
        NameUse::Binding => (Methods::default(), None),
    };
    Name::new(key, site.usage == NameUse::Item, methods, global)
}

fn find_callee(callee: &Callee, host: &dyn Host, language: &Language) -> Option<Function> {
    match callee.kind {
        CalleeKind::Filter => host.filter(&callee.name).cloned(),
        CalleeKind::Test => host.test(&callee.name).cloned(),
        CalleeKind::Intrinsic => (language.intrinsic)(&callee.name).map(Function::Builtin),
    }
}

/// The error for a filter or a test that does not exist.
#[cold]
pub fn unknown_callee(callee: &Callee, host: &dyn Host, kind: ErrorKind) -> Error {
    let (noun, known) = match callee.kind {
        CalleeKind::Filter => ("filter", host.names(NameKind::Filter)),
        CalleeKind::Test => ("test", host.names(NameKind::Test)),
        CalleeKind::Intrinsic => ("operation", Vec::new()),
    };
    suggest(Error::new(kind, format!("there is no {noun} named `{}`", callee.name)), &callee.name, &known)
}

/// Adds the one of `known` that `name` is probably a misspelling of.
pub(crate) fn suggest(error: Error, name: &str, known: &[String]) -> Error {
    match closest(name, known.iter().map(String::as_str)) {
        Some(meant) => error.with_help(format!("did you mean `{meant}`?")),
        None => error,
    }
}
