//! The flags that set limits.

use std::time::Duration;

use clap::Args;
use stencast::Limits;

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// For strangers' templates: 1 second, 10^7 steps, 64 MiB of memory and 16 MiB of output
    #[arg(long)]
    untrusted: bool,
    /// The most work that a render may do [default: 1000000000]
    #[arg(long, value_name = "STEPS")]
    max_steps: Option<u64>,
    /// The most memory that a render may hold, in bytes or with K, M or G [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,
    /// The most output that a render may write, in bytes or with K, M or G [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_output: Option<u64>,
    /// The longest that a render may take, in seconds or with ms [default: no limit]
    #[arg(long, value_name = "TIME", value_parser = time)]
    timeout: Option<Duration>,
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        let base = if self.untrusted { Limits::untrusted() } else { Limits::default() };
        base.max_steps(self.max_steps.unwrap_or(base.max_steps))
            .max_memory(self.max_memory.map_or(base.max_memory, |bytes| bytes.try_into().unwrap_or(usize::MAX)))
            .max_output(self.max_output.unwrap_or(base.max_output))
            .timeout(self.timeout.or(base.timeout))
    }
}

fn size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 4096, 512K, 64M or 1G";
    let (digits, unit) = text.split_at(text.find(|character: char| !character.is_ascii_digit()).unwrap_or(text.len()));
    let scale: u64 = match unit.to_ascii_lowercase().as_str() {
        "" => 1,
        "k" | "kib" => 1 << 10,
        "m" | "mib" => 1 << 20,
        "g" | "gib" => 1 << 30,
        _ => return Err(EXPECTED),
    };
    digits.parse::<u64>().ok().and_then(|count| count.checked_mul(scale)).ok_or(EXPECTED)
}

fn time(text: &str) -> Result<Duration, &'static str> {
    let (number, per_second) = match text.strip_suffix("ms") {
        Some(milliseconds) => (milliseconds, 1000.0),
        None => (text.strip_suffix('s').unwrap_or(text), 1.0),
    };
    let time = number.parse::<f64>().ok().and_then(|number| Duration::try_from_secs_f64(number / per_second).ok());
    time.ok_or("expected a time such as 2, 0.5 or 250ms")
}
