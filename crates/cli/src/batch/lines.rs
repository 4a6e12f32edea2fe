//! Standard input and output, line by line, and the progress line.

use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Read, Stdin, StdoutLock, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::failure::Failure;

pub struct Requests {
    input: BufReader<Stdin>,
    longest: usize,
    /// A terminal can be read again after its end, so the end is remembered.
    has_ended: bool,
}

impl Requests {
    /// A line of more than `longest` bytes is cut just past that length.
    pub fn new(longest: usize) -> Requests {
        Requests { input: BufReader::with_capacity(1 << 16, io::stdin()), longest, has_ended: false }
    }

    pub fn has_line_ready(&self) -> bool {
        self.input.buffer().contains(&b'\n')
    }

    /// The next line with its line end, unless the input has ended.
    pub fn next_line(&mut self) -> Result<Option<Vec<u8>>, Failure> {
        if self.has_ended {
            return Ok(None);
        }
        let line = self.read().map_err(|cause| Failure::Io("read the requests".to_owned(), cause))?;
        self.has_ended = line.is_empty();
        Ok((!self.has_ended).then_some(line))
    }

    fn read(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.input.by_ref().take((self.longest as u64).saturating_add(1)).read_until(b'\n', &mut line)?;
        if line.len() > self.longest && !line.ends_with(b"\n") {
            self.input.skip_until(b'\n')?;
        }
        Ok(line)
    }
}

pub struct Replies {
    output: BufWriter<StdoutLock<'static>>,
    /// It is only drawn if standard error is a terminal.
    progress: ProgressBar,
    is_on_terminal: bool,
}

impl Replies {
    pub fn new() -> Replies {
        let style = ProgressStyle::with_template("{human_pos} answered in {elapsed}").expect("the template is valid");
        let progress = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndLeave);
        Replies { output: BufWriter::new(io::stdout().lock()), progress, is_on_terminal: io::stdout().is_terminal() }
    }

    pub fn write(&mut self, reply: &str) -> Result<(), Failure> {
        self.progress.inc(1);
        let written = if self.is_on_terminal {
            // The progress line makes way, or the reply would be written into it.
            self.progress.suspend(|| writeln!(self.output, "{reply}").and_then(|()| self.output.flush()))
        } else {
            writeln!(self.output, "{reply}")
        };
        written.map_err(Failure::writing)
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        self.output.flush().map_err(Failure::writing)
    }
}
