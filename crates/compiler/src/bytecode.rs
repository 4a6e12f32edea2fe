//! The instruction set.
//!
//! A [`crate::Program`] is a list of functions: the template's top level, each block, each macro, and a few without
//! a name. A call gives the function a window of *registers*; its parameters are the first ones, its variables come
//! next, and temporaries lie above those. No instruction looks a local variable up by name.
//!
//! Three things lie outside the registers:
//!
//! - The *context*: the host's data, the top-level variables that have been exported, and the locals handed to an
//!   include or a scoped block. [`Instr::LoadName`] searches it.
//! - The *captured* variables of each call that defines macros. An inner function can read but never assign them, so
//!   their owner keeps them in registers and writes each new value through.
//! - The *output*, which instructions append to. A capture or a call can take its tail back as a string.
//!
//! Only [`Instr::LoopNext`] and [`Instr::LoopNextUnpack`] jump backwards. So they, [`Instr::EmitEach`], which runs
//! rounds for them, and the calls are the only places that must count steps.
//!
//! The types of the operands are in [`crate::operand`]. From the one list below come the enum, and the walk over
//! operands that the verifier and the disassembler use.

use stencast_syntax::ast::{Arithmetic, Comparison, Sign};

use crate::operand::{
    CallId, Collection, ConstId, Escape, Field, FunctionId, Join, Kind, Label, LoopRegs, NameId, Operand, Reg, Regs,
    ShortText, Slot, Src, Srcs, Text,
};

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* })*) => {
        /// One instruction. It reads all its operands before it writes `dst`.
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[repr(u8)]
        #[allow(missing_docs, reason = "operands are described with their instructions")]
        pub enum Instr {
            $($(#[$doc])* $name { $($field: $type),* },)*
        }

        impl Instr {
            /// The name of its variant.
            pub fn name(&self) -> &'static str {
                match self {
                    $(Instr::$name { .. } => stringify!($name),)*
                }
            }

            /// Shows each operand to `visit`, with its name.
            #[inline]
            pub fn visit_operands(&mut self, mut visit: impl FnMut(&'static str, Operand<'_>)) {
                match self {
                    $(Instr::$name { $($field),* } => { $(visit(stringify!($field), $field.as_operand());)* })*
                }
            }
        }
    };
}

instructions! {
    // Variables

    /// Copies a register or a constant.
    Move { dst: Reg, src: Src }
    /// Loads the undefined value of the variable `name`. Unless it `hides` that name, an include that is handed it
    /// looks further.
    LoadUndefined { hides: bool, dst: Reg, name: NameId }
    /// Loads the undefined value of an `if` expression that is false and has no `else`.
    LoadNoElse { dst: Reg }
    /// Loads `name` from the context or the globals, or else its undefined value.
    LoadName { dst: Reg, name: NameId }
    /// Puts a top-level variable in the context. What is `imported` is not among the template's own exports.
    Export { imported: bool, name: NameId, src: Reg }
    /// Loads a variable of the function `depth` + 1 levels around this one.
    LoadCaptured { dst: Reg, depth: u32, slot: u32 }
    /// Writes a variable through to where inner functions read it.
    StoreCaptured { slot: Slot, src: Reg }

    // Parts of values

    /// `object.name` or `object["name"]`, as the name says. The site remembers where in a dict it found the key.
    GetAttr { dst: Reg, object: Reg, name: NameId }
    /// `object[key]`
    GetItem { dst: Reg, object: Reg, key: Src }
    /// `object[start:stop:step]`
    Slice { dst: Reg, object: Reg, start: Src, stop: Src, step: Src }
    /// `object.name = src`, on a namespace.
    SetAttr { object: Reg, name: NameId, src: Src }
    /// `object.name = join(parts)`, where the first part is a temporary that holds the old `object.name`. That one
    /// and all registers above it are dead afterwards, so a value that nothing else refers to grows in place.
    Accumulate { join: Join, object: Reg, name: NameId, parts: Srcs }
    /// Empties `first` and the registers above it, which are dead. It comes before a call or an include, where an old
    /// `object.name` that is left in one would keep the callee's `Accumulate` from growing it in place.
    Release { first: Reg }
    /// Spreads the items of `src` over `dst`. It is an error if there are more or fewer.
    Unpack { dst: Regs, src: Reg }

    // Operators

    /// Makes a list, a tuple, or a dict from keys and values in turn.
    Collect { into: Collection, dst: Reg, items: Srcs }
    /// Appends to a list that only this function refers to.
    Push { list: Reg, src: Reg }
    /// Copies the lists, tuples and dicts in `value`, so that none stands in it twice.
    Unshare { value: Reg }
    /// `-src` or `+src`
    Sign { sign: Sign, dst: Reg, src: Src }
    /// `left op right`
    Arithmetic { op: Arithmetic, dst: Reg, left: Src, right: Src }
    /// `left op right`, as a boolean.
    Compare { op: Comparison, dst: Reg, left: Src, right: Src }
    /// `a + b + c` or `a ~ b ~ c`, with no values in between.
    Join { join: Join, dst: Reg, parts: Srcs }

    // Jumps

    /// Goes on at `to`.
    Jump { to: Label }
    /// Jumps if `src` is falsy, and leaves it as it is: it is the value of an `and` that stops here.
    JumpIfFalsy { src: Reg, to: Label }
    /// Jumps if `src` is truthy, and leaves it as it is: it is the value of an `or` that stops here.
    JumpIfTruthy { src: Reg, to: Label }
    /// Jumps if the truth of `object.name` is `when`.
    JumpIfAttr { when: bool, object: Reg, name: NameId, to: Label }
    /// Jumps if `left op right` is `when`.
    JumpIfCompare { when: bool, op: Comparison, left: Src, right: Src, to: Label }
    /// Jumps if `src == text` is `when`. The text is a constant string that fits in a register.
    JumpIfText { when: bool, src: Reg, text: ConstId, to: Label }
    /// Jumps if `object.name == text` is `when`. The text is as for `JumpIfText`.
    JumpIfAttrText { when: bool, object: Reg, name: NameId, text: ConstId, to: Label }
    /// Jumps if whether `src` is of this kind is `when`.
    JumpIfKind { when: bool, kind: Kind, src: Reg, to: Label }
    /// Jumps. If one of the `covers` instructions before it fails, the function goes on just after it instead. That
    /// is never so for a limit, nor for an error in a function that they call.
    Rescue { only_undefined: bool, covers: u32, to: Label }

    // Loops

    /// Starts going through `items`, and jumps to the loop's `LoopNext`.
    LoopStart { state: LoopRegs, items: Src, to: Label }
    /// If there is another item, stores it, counts the round, pays `steps`, and jumps back to the body.
    LoopNext { dst: Reg, state: LoopRegs, steps: u32, to: Label }
    /// As `LoopNext` and `Unpack` together. Going through a dict's items this way makes no tuples.
    LoopNextUnpack { dst: Regs, state: LoopRegs, steps: u32, to: Label }
    /// `loop.length`. A one-pass sequence is read to its end for this.
    LoopLength { dst: Reg, state: LoopRegs }
    /// `loop.last`
    LoopLast { dst: Reg, state: LoopRegs }
    /// `loop.nextitem`
    LoopPeek { dst: Reg, state: LoopRegs }
    /// `loop.previtem`: `src`, unless `round` is the first.
    LoopPrevious { dst: Reg, round: Reg, src: Reg }
    /// `loop.cycle(choices)` in the round that counts from 1.
    LoopCycle { dst: Reg, round: Reg, choices: Srcs }
    /// Makes `loop` as an object that yields `items`. This is only needed where `loop` is passed on, or must run the
    /// filter ahead of the body. A `filter` that is not none is a function of an item: it returns a tuple of the one
    /// value to yield for it, or none.
    MakeLoop { dst: Reg, items: Reg, filter: Src, depth: Src, recurse: Src }

    // Calls

    /// Calls the filter, test or intrinsic that the site names.
    CallBuiltin { dst: Reg, call: CallId }
    /// Calls `callee`. If `printed` is the mode of an `Emit` of `dst` that comes next, a macro whose result would be
    /// printed unchanged writes straight to the output, and that `Emit` is skipped.
    Call { printed: Option<Escape>, dst: Reg, callee: Reg, call: CallId }
    /// Calls the attribute `name` of the first argument, with the others. `printed` is as for `Call`.
    CallMethod { printed: Option<Escape>, dst: Reg, name: NameId, call: CallId }
    /// Makes a macro of `function`, which sees this call's captured variables.
    MakeClosure { dst: Reg, function: FunctionId }
    /// Ends the function. Its result is what it wrote.
    End {}
    /// Ends the function with a value.
    Return { src: Src }

    // Templates

    /// Loads `self`, whose attributes are the blocks.
    LoadSelf { dst: Reg }
    /// Loads `super`: the version of the running block that it replaces.
    LoadSuper { dst: Reg }
    /// Adds the template that the call's argument names to the line of parents, and sets `extended` to true. It is
    /// an error if that is true already.
    Extend { extended: Reg, call: CallId }
    /// Runs the parent's top level, in the same context.
    EmitParent {}
    /// Runs the most derived version of the block `name`. The call's keyword arguments are locals for its context.
    EmitBlock { required: bool, name: NameId, call: CallId }
    /// Stores the output of the block that the running one replaces, as a safe string that is empty if there is none.
    /// The call is as for `EmitBlock`.
    CallReplacedBlock { dst: Reg, call: CallId }
    /// Runs the template that the call's argument names. Its keyword arguments are locals for the context.
    Include { with_context: bool, ignore_missing: bool, call: CallId }
    /// As `Include`, but makes a module of the template's exports and output.
    Import { with_context: bool, dst: Reg, call: CallId }
    /// Loads one of a module's exports, or an undefined value that says which module lacks it.
    ImportName { dst: Reg, module: Reg, name: NameId }

    // Output

    /// Writes text.
    EmitText { text: Text }
    /// Prints `src` between two texts.
    Emit { escape: Escape, before: ShortText, src: Reg, after: ShortText }
    /// Prints what `LoadName` would load between two texts.
    EmitName { escape: Escape, before: ShortText, name: NameId, after: ShortText }
    /// Prints `object.name` between two texts.
    EmitAttr { escape: Escape, before: ShortText, object: Reg, name: NameId, after: ShortText }
    /// Stands before the `LoopNext` of a loop whose body is one `Emit` of its item, with the operands of those two.
    /// It runs as many rounds as are quick to run, which may be none, and leaves the rest to the loop.
    EmitEach { escape: Escape, before: ShortText, state: LoopRegs, after: ShortText, steps: u32 }
    /// Prints what `Join` would make, without making it if the parts are plain strings.
    EmitJoin { escape: Escape, join: Join, parts: Srcs }
    /// Marks the end of the output.
    BeginCapture {}
    /// Takes back the output since the last mark, as a string that may be `safe`.
    EndCapture { safe: bool, dst: Reg }
    /// Makes `value` a safe string if the context escapes.
    MarkSafe { value: Reg }
    /// Sets whether the context escapes, which builtins and macro calls look at, and stores what it was.
    SetAutoescape { previous: Reg, src: Src }
}

const _: () = assert!(size_of::<Instr>() <= 24, "an operand has made every instruction larger");
