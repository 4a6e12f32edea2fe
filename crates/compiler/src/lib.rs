//! The AST to register bytecode. [`bytecode`] is the specification of the machine.
//!
//! This crate is internal to Stencast and changes without notice: depend on `stencast` instead.

pub mod bytecode;
mod disassemble;
mod lower;
pub mod operand;
mod program;
mod verify;

pub use disassemble::disassemble;
pub use lower::{Options, compile, compile_expression};
pub use program::{
    CallSite, Callee, CalleeKind, Constant, Dependency, Function, FunctionKind, NameSite, NameUse, Program,
};
