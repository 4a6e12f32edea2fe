//! Lowering: one walk over the AST that writes instructions.
//!
//! An expression is compiled in one of four ways: into a given register (`overwrite`), to wherever it already is
//! (`operand`), as jumps (`jump_if`), or straight to the output (`print`).

mod builder;
mod call;
mod condition;
mod expr;
mod functions;
mod loop_use;
mod loops;
mod print;
mod scope;
mod stmt;
mod tables;
mod templates;
mod walk;

use ahash::{AHashMap, AHashSet};
use stencast_syntax::ast::{Body, Expr};
use stencast_syntax::{Error, Span, with_stack};

use self::builder::Builder;
use self::scope::Scopes;
use crate::bytecode::Instr;
use crate::operand::{Escape, Reg, ShortText};
use crate::{CalleeKind, Function, FunctionKind, Program};

/// How to compile.
pub struct Options<'o> {
    /// Whether printed values are escaped.
    pub autoescape: bool,
    /// Whether to fuse and specialise instructions. It never changes what a template prints; tests compare the two.
    pub optimize: bool,
    /// Whether the host has replaced the builtin filter or test of this name, so that it must really be called.
    pub is_replaced: &'o dyn Fn(&str) -> bool,
}

/// Compiles a template.
pub fn compile(body: Body<'_>, options: &Options<'_>) -> Result<Program, Vec<Error>> {
    let mut compiler = Compiler::new(options);
    compiler.top_level(body);
    compiler.finish(Function::default())
}

/// Compiles a program that returns the value of `expr`.
pub fn compile_expression(expr: &Expr<'_>, options: &Options<'_>) -> Result<Program, Vec<Error>> {
    let mut compiler = Compiler::new(options);
    let src = compiler.operand(expr);
    compiler.emit(Instr::Return { src }, expr.span);
    compiler.finish(Function { kind: FunctionKind::Expression, ..Function::default() })
}

/// What depends on the statements around the one being compiled.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    /// Whether escaping is on, as far as that is known before the render.
    autoescape: bool,
    /// Within an `autoescape` block whose argument is not a constant.
    autoescape_varies: bool,
    /// At the top level, or only under `if` there: what is assigned is exported.
    top_level: bool,
    /// Directly under an `if`, where an unknown filter or test only fails when it is reached.
    conditional: bool,
    /// Where text and printed values are dropped once the template has a parent.
    yields_to_parent: bool,
    /// The register that holds the text of the `filter` or `set` block whose filter is being compiled.
    captured: Option<Reg>,
}

struct Compiler<'a, 'o> {
    options: &'o Options<'o>,
    program: Program,
    /// The function being written.
    function: Builder,
    scopes: Scopes<'a>,
    around: Surroundings,
    parent: templates::Parent,
    block_names: AHashSet<&'a str>,
    /// The variables that have been assigned a `namespace(...)`.
    namespaces: AHashSet<&'a str>,
    callees: AHashMap<(CalleeKind, &'a str), u32>,
    /// See `may_repeat`.
    repeated: usize,
    errors: Vec<Error>,
}

impl<'a, 'o> Compiler<'a, 'o> {
    fn new(options: &'o Options<'o>) -> Self {
        Compiler {
            options,
            program: Program {
                functions: vec![Function::default()],
                // Enough for a small template, which then allocates each table once.
                text: String::with_capacity(512),
                constants: Vec::with_capacity(32),
                names: Vec::with_capacity(16),
                locals: String::with_capacity(64),
                autoescape: options.autoescape,
                ..Program::default()
            },
            function: Builder::new(),
            scopes: Scopes::new(),
            around: Surroundings { autoescape: options.autoescape, ..Surroundings::default() },
            parent: templates::Parent::default(),
            block_names: AHashSet::default(),
            namespaces: AHashSet::default(),
            callees: AHashMap::default(),
            repeated: 0,
            errors: Vec::new(),
        }
    }

    fn finish(mut self, top_level: Function) -> Result<Program, Vec<Error>> {
        if !self.errors.is_empty() {
            return Err(self.errors);
        }
        self.program.functions[0] = self.assemble(top_level);
        self.program.text.extend(std::iter::repeat_n(' ', ShortText::CAPACITY));
        match crate::verify::verify(&self.program) {
            Ok(()) => Ok(self.program),
            Err(fault) => Err(vec![Error::new(Span::default(), format!("the compiler made invalid code: {fault}"))]),
        }
    }

    fn fail(&mut self, span: Span, message: impl Into<String>) {
        const MOST_ERRORS: usize = 25;
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(Error::new(span, message));
        }
    }

    /// Whether there is room for `amount` more of what a short statement repeats from around it: an include lists the
    /// locals in scope, and a `break` ends each open capture. Many of both would make the code grow as their product.
    fn may_repeat(&mut self, amount: usize, span: Span) -> bool {
        const MOST_REPEATED: usize = 1 << 20;
        if self.repeated <= MOST_REPEATED && self.repeated + amount > MOST_REPEATED {
            let message = format!(
                "the includes, blocks and loop exits repeat more than {MOST_REPEATED} local variables and captures, which no setting allows"
            );
            self.errors.push(Error::limit(span, message));
        }
        self.repeated += amount;
        self.repeated <= MOST_REPEATED
    }

    /// Runs `compile` in changed surroundings.
    fn within<T>(&mut self, around: Surroundings, compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.around, around);
        let result = compile(self);
        self.around = outer;
        result
    }

    /// How values are printed here.
    fn escape(&self) -> Escape {
        if self.around.autoescape_varies { Escape::Dynamic } else { self.fixed_escape() }
    }

    fn fixed_escape(&self) -> Escape {
        if self.around.autoescape { Escape::Html } else { Escape::Off }
    }
}
