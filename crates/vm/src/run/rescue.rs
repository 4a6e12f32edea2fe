//! Going on after an operation that the template expects may fail. Nothing is looked up until one does.

use stencast_compiler::bytecode::Instr;

use super::machine::Machine;
use crate::{Error, ErrorKind, Result};

/// What making and dropping an error is taken to cost.
const STEPS_PER_RESCUE: usize = 4;

impl Machine<'_, '_, '_> {
    /// Resumes the running frame after the innermost `Rescue` that takes `error`; or else hands that back.
    #[cold]
    pub(super) fn rescue(&mut self, error: Error) -> Result<()> {
        let Some(frame) = self.frames.last_mut().filter(|_| error.is_catchable()) else { return Err(error) };
        let takes_error = |distance: usize, instr: &Instr| match *instr {
            Instr::Rescue { only_undefined, covers, .. } => {
                distance <= covers as usize && (!only_undefined || error.kind() == ErrorKind::Undefined)
            }
            _ => false,
        };
        let distance = frame.position.skip_past(takes_error).ok_or(error)?;
        self.state.charge(STEPS_PER_RESCUE + distance / 16)
    }
}
