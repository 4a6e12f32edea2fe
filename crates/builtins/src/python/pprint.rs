//! Python's `pprint.pformat`.

use stencast_vm::{Dict, Result, State, Value, View, ops};

use super::sort::merge_sort;
use super::text::{is_space, push_repeated, split_lines};

const WIDTH: usize = 80;

/// Appends `repr(value)` with dicts sorted, and with whatever does not fit in 80 columns spread over lines.
pub fn pformat<'r>(state: &State<'r>, value: &Value<'r>, out: &mut String) -> Result<()> {
    Printer { state, out, open: Vec::new() }.value(value, Some(Margins { left: 0, right: 0 }))
}

/// The columns that are taken before a value, and after its last line.
#[derive(Clone, Copy)]
struct Margins {
    left: usize,
    right: usize,
}

struct Printer<'p, 'r> {
    state: &'p State<'r>,
    out: &'p mut String,
    /// The containers that are being written.
    open: Vec<[u64; 2]>,
}

impl<'r> Printer<'_, 'r> {
    /// Without margins it stays on one line.
    fn value(&mut self, value: &Value<'r>, margins: Option<Margins>) -> Result<()> {
        let start = self.out.len();
        self.layout(value, None)?;
        if margins.is_some_and(|Margins { left, right }| !fits(&self.out[start..], left + right)) {
            self.out.truncate(start);
            self.layout(value, margins)?;
        }
        Ok(())
    }

    /// With margins it is spread over lines, if its type allows that.
    fn layout(&mut self, value: &Value<'r>, margins: Option<Margins>) -> Result<()> {
        let state = self.state;
        let write_item = |this: &mut Self, item: &Value<'r>, margins| this.value(item, margins);
        let is_plain = !value.is_safe() || state.language().around_safe_repr == ["", ""];
        match (value.view(), margins) {
            (View::List(_) | View::Tuple(_) | View::Dict(_), _) if self.open.contains(&value.identity()) => {
                self.out.extend(["<Recursion on ", value.type_name(), ">"]);
                Ok(())
            }
            (View::List(list), _) => self.container(value, ["[", "]"], &list.to_vec(state)?, margins, write_item),
            (View::Tuple(items), _) if value.tuple_names().is_empty() => {
                self.container(value, ["(", if items.len() == 1 { ",)" } else { ")" }], items, margins, write_item)
            }
            (View::Dict(dict), _) => self.container(value, ["{", "}"], &sorted(state, dict)?, margins, Printer::entry),
            (View::Str(text), Some(margins)) if is_plain && !text.is_empty() => self.string(text, margins),
            _ => ops::write_repr(state, value, self.out),
        }
    }

    fn container<T>(
        &mut self,
        container: &Value<'r>,
        [open, close]: [&str; 2],
        items: &[T],
        margins: Option<Margins>,
        write: impl Fn(&mut Self, &T, Option<Margins>) -> Result<()>,
    ) -> Result<()> {
        self.state.charge(items.len())?;
        self.out.push_str(open);
        self.open.push(container.identity());
        self.state.nested(|| {
            for (index, item) in items.iter().enumerate() {
                let is_last = index + 1 == items.len();
                let inner = margins.map(|Margins { left, right }| Margins {
                    left: left + open.len(),
                    right: if is_last { right + close.len() } else { ",".len() },
                });
                write(self, item, inner)?;
                if !is_last {
                    self.out.push(',');
                    match inner {
                        Some(inner) => self.break_line(inner.left)?,
                        None => self.out.push(' '),
                    }
                }
            }
            Ok(())
        })?;
        self.open.pop();
        self.out.push_str(close);
        Ok(())
    }

    fn entry(&mut self, [key, value]: &[Value<'r>; 2], margins: Option<Margins>) -> Result<()> {
        let start = self.out.len();
        self.layout(key, None)?;
        self.out.push_str(": ");
        let after_key =
            |margins: Margins| Margins { left: margins.left + self.out[start..].chars().count(), ..margins };
        self.value(value, margins.map(after_key))
    }

    /// Writes adjacent literals, in parentheses unless a container's brackets hold them together.
    fn string(&mut self, text: &str, margins: Margins) -> Result<()> {
        let [open, close] = if self.open.is_empty() { ["(", ")"] } else { ["", ""] };
        let margins = Margins { left: margins.left + open.len(), right: margins.right + close.len() };
        let pieces = split_to_fit(self.state, text, margins)?;
        let [open, close] = if pieces.len() > 1 { [open, close] } else { ["", ""] };
        self.out.push_str(open);
        for (index, piece) in pieces.into_iter().enumerate() {
            if index > 0 {
                self.break_line(margins.left)?;
            }
            ops::write_str_repr(piece, self.out);
        }
        self.out.push_str(close);
        Ok(())
    }

    fn break_line(&mut self, indent: usize) -> Result<()> {
        self.out.push('\n');
        push_repeated(self.state, ' ', indent, self.out)
    }
}

fn fits(text: &str, taken: usize) -> bool {
    WIDTH.checked_sub(taken).is_some_and(|room| text.chars().nth(room).is_none())
}

/// Splits `text` after each line, and before a word wherever the literal would be too long.
fn split_to_fit<'t>(state: &State<'_>, text: &'t str, margins: Margins) -> Result<Vec<&'t str>> {
    let (mut pieces, mut literal) = (Vec::new(), String::new());
    let mut unread = text.len();
    for mut line in split_lines(text, true) {
        let mut end = 0;
        while end < line.len() {
            let rest = line[end..].trim_start_matches(|next| !is_space(next)).trim_start_matches(is_space);
            let word = line.len() - end - rest.len();
            unread -= word;
            literal.clear();
            ops::write_str_repr(&line[..end + word], &mut literal);
            state.charge(1 + literal.len() / 8)?;
            if end > 0 && !fits(&literal, margins.left + if unread == 0 { margins.right } else { 0 }) {
                pieces.push(&line[..end]);
                (line, end) = (&line[end..], 0);
            }
            end += word;
            state.check_memory(size_of_val(pieces.as_slice()))?;
        }
        pieces.push(line);
    }
    Ok(pieces)
}

/// Keys that have no order among them go by the names of their types.
fn sorted<'r>(state: &State<'r>, dict: Dict<'_, 'r>) -> Result<Vec<[Value<'r>; 2]>> {
    let class = |key: &Value<'r>| match key.view() {
        View::None => "NoneType",
        View::Str(_) if key.is_safe() => "markupsafe.Markup",
        _ => key.type_name(),
    };
    let mut entries: Vec<_> = dict.iter(state)?.collect();
    merge_sort(&mut entries, &|[a, _], [b, _]| {
        state.charge(1)?;
        match ops::compare(state, ops::Comparison::Less, a, b) {
            Err(error) if error.is_catchable() => Ok(class(a) < class(b)),
            answer => answer,
        }
    })?;
    Ok(entries)
}
