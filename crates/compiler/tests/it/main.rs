//! The compiler, from source to disassembly.

mod listings;
mod refusals;

use stencast_compiler::{Options, Program};
use stencast_syntax::{Arena, Error, jinja};

fn compile_with(source: &str, optimize: bool) -> Result<Program, Vec<Error>> {
    let arena = Arena::new();
    let body = jinja::parse(source, &jinja::Options::default(), &arena)?;
    stencast_compiler::compile(body, &Options { autoescape: true, optimize, is_replaced: &|name| name == "string" })
}

fn compile(source: &str) -> Result<Program, Vec<Error>> {
    compile_with(source, true)
}
