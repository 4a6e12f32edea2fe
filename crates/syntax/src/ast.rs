//! The tree that every language parses to.
//!
//! Nodes live in an arena and are `Copy`, so dropping a tree never recurses. Chains of operators and of `elif` are
//! flat lists, so only true nesting makes a tree deep, and the parsers refuse trees deeper than their limit.

use crate::Span;

/// Statements that run in order.
pub type Body<'a> = &'a [Stmt<'a>];

/// A name as it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ident<'a> {
    /// The name.
    pub name: &'a str,
    /// Where it stands.
    pub span: Span,
}

/// A statement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stmt<'a> {
    /// What it does.
    pub kind: StmtKind<'a>,
    /// Its text, or its opening tag if it has a body.
    pub span: Span,
}

/// What a statement does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are described with their variants")]
pub enum StmtKind<'a> {
    /// Text to copy to the output; white space control and line ends are already applied.
    Text(&'a str),
    /// Prints a value.
    Print(&'a Expr<'a>),
    /// Evaluates an expression for its effects.
    Do(&'a Expr<'a>),
    /// Runs the first branch whose test holds, or else `otherwise`.
    If { branches: &'a [Branch<'a>], otherwise: Body<'a> },
    /// A loop.
    For(&'a For<'a>),
    /// Leaves the innermost loop.
    Break,
    /// Starts the innermost loop's next round.
    Continue,
    /// Assigns a value.
    Set(&'a Binding<'a>),
    /// Assigns a value to a variable of an enclosing `with` or loop, instead of making one in the innermost scope.
    Reassign(&'a Binding<'a>),
    /// Assigns the output of `body`, after `filter`, whose innermost input is [`ExprKind::Captured`].
    SetBlock { target: &'a Target<'a>, filter: Option<&'a Expr<'a>>, body: Body<'a> },
    /// Prints the output of `body` after `filter`, whose innermost input is [`ExprKind::Captured`].
    FilterBlock { filter: &'a Expr<'a>, body: Body<'a> },
    /// Runs `body` in a scope of its own. The values of `bindings` are evaluated outside that scope.
    With { bindings: &'a [Binding<'a>], body: Body<'a> },
    /// Runs `body` in a scope of its own, with escaping on or off.
    Autoescape { enabled: &'a Expr<'a>, body: Body<'a> },
    /// Defines a macro.
    Macro { name: Ident<'a>, definition: &'a Macro<'a> },
    /// Prints `call`, an [`ExprKind::Call`], passing `caller` under that keyword.
    CallBlock { call: &'a Expr<'a>, caller: &'a Macro<'a> },
    /// Names the parent template.
    Extends(&'a Expr<'a>),
    /// Defines a block, and prints its most derived version.
    Block(&'a Block<'a>),
    /// Prints another template: one name, or the first that exists of several.
    Include { template: &'a Expr<'a>, ignore_missing: bool, with_context: bool },
    /// As `Include`, but the other template sees only the globals and `variables`.
    IncludeOnly { template: &'a Expr<'a>, variables: &'a [(Ident<'a>, Expr<'a>)] },
    /// Binds another template's exports, as a module, to `target`.
    Import { template: &'a Expr<'a>, target: Ident<'a>, with_context: bool },
    /// Binds some of another template's exports.
    FromImport { template: &'a Expr<'a>, names: &'a [ImportedName<'a>], with_context: bool },
}

/// An `if` or `elif` with its body.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Branch<'a> {
    /// The condition.
    pub test: Expr<'a>,
    /// What runs if it holds.
    pub body: Body<'a>,
}

/// A loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct For<'a> {
    /// What each item is assigned to.
    pub target: Target<'a>,
    /// What is looped over.
    pub items: Expr<'a>,
    /// Items for which this is false are skipped, and not counted.
    pub filter: Option<Expr<'a>>,
    /// Whether the body may call `loop(items)`.
    pub recursive: bool,
    /// What runs for each item.
    pub body: Body<'a>,
    /// What runs if no round did.
    pub otherwise: Body<'a>,
}

/// A value with its destination.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binding<'a> {
    /// The destination.
    pub target: Target<'a>,
    /// The value.
    pub value: Expr<'a>,
}

/// The left side of an assignment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are described with their variants")]
pub enum Target<'a> {
    /// A variable.
    Name(Ident<'a>),
    /// `object.name`, where `object` is a namespace.
    Attribute { object: Ident<'a>, name: Ident<'a> },
    /// One target for each item of the value.
    Unpack(&'a [Target<'a>], Span),
}

/// The parameters and body of a macro, or of the caller of a `call` block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Macro<'a> {
    /// Those with a default come last, and no name stands twice.
    pub parameters: &'a [Parameter<'a>],
    /// What a call runs.
    pub body: Body<'a>,
}

/// A macro's parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter<'a> {
    /// Its name.
    pub name: Ident<'a>,
    /// Evaluated in each call that gives no value.
    pub default: Option<Expr<'a>>,
}

/// A part of a template that a child may replace.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block<'a> {
    /// Its name.
    pub name: Ident<'a>,
    /// Whether it sees the local variables around it.
    pub scoped: bool,
    /// Whether a child must replace it.
    pub required: bool,
    /// Its content.
    pub body: Body<'a>,
}

/// `name as alias` in a `from` statement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImportedName<'a> {
    /// The name in the other template.
    pub name: Ident<'a>,
    /// The name here: the same, unless one was given.
    pub alias: Ident<'a>,
}

/// An expression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expr<'a> {
    /// What it computes.
    pub kind: ExprKind<'a>,
    /// All of its text.
    pub span: Span,
}

/// What an expression computes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are described with their variants")]
pub enum ExprKind<'a> {
    /// A constant.
    Literal(Literal<'a>),
    /// A variable.
    Name(&'a str),
    /// The output of the body of the enclosing [`StmtKind::SetBlock`] or [`StmtKind::FilterBlock`].
    Captured,
    /// `[a, b]`
    List(&'a [Expr<'a>]),
    /// `(a, b)`
    Tuple(&'a [Expr<'a>]),
    /// `{key: value}`, as keys and values in turn.
    Dict(&'a [Expr<'a>]),
    /// `object.name`
    Attribute { object: &'a Expr<'a>, name: &'a str },
    /// `object[key]`
    Item { object: &'a Expr<'a>, key: &'a Expr<'a> },
    /// `object[start:stop:step]`; a part that is left out is the literal none.
    Slice { object: &'a Expr<'a>, bounds: &'a [Expr<'a>; 3] },
    /// `-a` or `+a`
    Sign(Sign, &'a Expr<'a>),
    /// `not a`
    Not(&'a Expr<'a>),
    /// `first op a op b`, applied from left to right. `rest` is not empty.
    Arithmetic { first: &'a Expr<'a>, rest: &'a [(Arithmetic, Expr<'a>)] },
    /// `a ~ b ~ c`, with two operands or more.
    Concat(&'a [Expr<'a>]),
    /// `first < a < b`, which means `first < a and a < b`. `rest` is not empty.
    Compare { first: &'a Expr<'a>, rest: &'a [(Comparison, Expr<'a>)] },
    /// The first falsy one of two operands or more, or else the last.
    And(&'a [Expr<'a>]),
    /// The first truthy one of two operands or more, or else the last.
    Or(&'a [Expr<'a>]),
    /// `then if test else otherwise`
    Conditional { test: &'a Expr<'a>, then: &'a Expr<'a>, otherwise: Option<&'a Expr<'a>> },
    /// `callee(arguments)`
    Call { callee: &'a Expr<'a>, arguments: &'a Arguments<'a> },
    /// `input|name(arguments)`
    Filter(&'a Application<'a>),
    /// `input is name(arguments)`
    Test(&'a Application<'a>),
    /// `value`, or `fallback` if an operation in it fails: in any way but a limit, or `only_undefined` ones.
    Attempt { value: &'a Expr<'a>, fallback: &'a Literal<'a>, only_undefined: bool },
    /// The output of the block that the enclosing one replaces, if there is one. It sees the local variables here.
    ReplacedBlock,
    /// A function that yields `body`, and sees the variables around it.
    Lambda { parameters: &'a [Ident<'a>], body: &'a Expr<'a> },
    /// Calls the builtin `name`, which templates cannot name: this is how a front end adds an operation.
    Intrinsic { name: &'static str, arguments: &'a [Expr<'a>] },
}

/// A constant.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields are described with their variants")]
pub enum Literal<'a> {
    /// `none`
    None,
    /// `true` or `false`
    Bool(bool),
    /// An integer that fits 64 bits.
    Int(i64),
    /// A larger integer: ASCII `digits` in base `radix`, with no prefix and no underscores.
    BigInt { digits: &'a str, radix: u32 },
    /// A number with a fraction or an exponent.
    Float(f64),
    /// A string, with its escapes resolved.
    Str(&'a str),
    /// A string that is never escaped.
    SafeStr(&'a str),
}

/// A filter or a test, applied to a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Application<'a> {
    /// Its name, dots included.
    pub name: Ident<'a>,
    /// The value.
    pub input: Expr<'a>,
    /// The arguments after the value.
    pub arguments: Arguments<'a>,
}

/// The arguments of a call.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Arguments<'a> {
    /// `a, b`
    pub positional: &'a [Expr<'a>],
    /// `name=a`; no name stands twice.
    pub keywords: &'a [(Ident<'a>, Expr<'a>)],
    /// `*items`
    pub spread: Option<&'a Expr<'a>>,
    /// `**entries`
    pub spread_keywords: Option<&'a Expr<'a>>,
}

/// An operator before a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Sign {
    Minus,
    Plus,
}

/// An operator between numbers, or between what Python lets stand for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
}

impl Arithmetic {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "//", "%", "**"][self as usize]
    }
}

/// An operator that yields a boolean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
}
