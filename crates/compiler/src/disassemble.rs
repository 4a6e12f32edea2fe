//! A program as text, for people.

use crate::operand::{CallId, ConstId, Operand, Src};
use crate::{Constant, Function, Program};

/// Longer source is cut short beside its instruction.
const SOURCE_WIDTH: usize = 48;

/// Lists each function's instructions, with the `source` that each came from.
pub fn disassemble(program: &Program, source: &str) -> String {
    let mut listing = String::new();
    for (index, function) in program.functions.iter().enumerate() {
        listing += &heading(program, index, function);
        for at in function.code.clone() {
            let mut instr = program.code[at];
            let mut line = format!("{at:4}  {:15}", instr.name());
            instr.visit_operands(|field, operand| {
                if let Some(shown) = show(program, operand) {
                    line += &format!(" {field}={shown}");
                }
            });
            let span = program.spans[at];
            let text = source.get(span.start as usize..span.end as usize).unwrap_or_default();
            let excerpt: String =
                text.chars().take(SOURCE_WIDTH).map(|c| if c.is_control() { ' ' } else { c }).collect();
            listing += if excerpt.is_empty() { line } else { format!("{line:84} ; {excerpt}") }.trim_end();
            listing.push('\n');
        }
    }
    listing
}

fn heading(program: &Program, index: usize, function: &Function) -> String {
    let named = program.names[function.parameters.range()].iter().map(|site| program.string(site.name));
    let extras =
        [(function.takes_caller, "caller"), (function.takes_kwargs, "kwargs"), (function.takes_varargs, "varargs")];
    let parameters: Vec<_> =
        named.chain(extras.into_iter().filter_map(|(taken, name)| taken.then_some(name))).collect();
    format!(
        "f{index} {:?} {}({}), {} registers\n",
        function.kind,
        function.name.map_or("", |name| program.string(name)),
        parameters.join(", "),
        function.registers
    )
}

/// `None` for an operand that says nothing: an empty text, or a call that is not printed.
fn show(program: &Program, operand: Operand<'_>) -> Option<String> {
    Some(match operand {
        Operand::Regs(regs) if regs.length() == 1 => format!("r{}", regs.start),
        Operand::Regs(regs) => format!("r{:?}", regs.range()),
        Operand::Src(src) => source(program, src),
        Operand::Srcs(srcs) => list(program.sources(srcs).iter().map(|src| source(program, *src))),
        Operand::Label(label) => label.index().to_string(),
        Operand::Slot(slot) => slot.index().to_string(),
        Operand::Name(name) => program.string(program.names[name.index()].name).to_owned(),
        Operand::Call(call) => arguments(program, call),
        Operand::Function(function) => format!("f{}", function.index()),
        Operand::Text(text) if text.length() == 0 => return None,
        Operand::Text(text) => format!("{:?}", &program.text[text.range()]),
        Operand::Escape(escape) => format!("{escape:?}"),
        Operand::Plain(value) => Some(format!("{value:?}")).filter(|shown| shown != "None")?,
    })
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

fn source(program: &Program, src: Src) -> String {
    if src.is_constant() { constant(program, src.index()) } else { format!("r{}", src.index()) }
}

fn constant(program: &Program, index: usize) -> String {
    match program.constants[index] {
        Constant::None => "none".to_owned(),
        Constant::Bool(value) => value.to_string(),
        Constant::Int(value) => value.to_string(),
        Constant::BigInt { digits, radix } => format!("{radix}#{}", &program.text[digits.range()]),
        Constant::Float(value) => format!("{value:?}"),
        Constant::Str(text) => format!("{:?}", &program.text[text.range()]),
        Constant::SafeStr(text) => format!("safe{:?}", &program.text[text.range()]),
        Constant::List(items) => list(items.range().map(|index| constant(program, index))),
    }
}

fn arguments(program: &Program, call: CallId) -> String {
    let call = program.calls[call.index()];
    let keywords = call.keywords.range().map(|index| format!("{}=", program.string(ConstId(index as u32))));
    let spreads = [(call.spread, "*"), (call.spread_keywords, "**")].into_iter().filter(|(given, _)| *given);
    let marks: Vec<String> = keywords.chain(spreads.map(|(_, mark)| mark.to_owned())).collect();
    let unmarked = std::iter::repeat_n(String::new(), call.arguments.length() - marks.len());
    let shown =
        unmarked.chain(marks).zip(program.sources(call.arguments)).map(|(mark, src)| mark + &source(program, *src));
    let callee = call.callee.map_or("", |callee| &program.callees[callee as usize].name);
    format!("{callee}({})", shown.collect::<Vec<_>>().join(", "))
}
