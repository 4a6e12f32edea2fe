//! Finding text in text.

/// The first place at which `part` stands in `text`.
///
/// Most searches are short or end soon, and setting up a clever one would take longer than they do. So this looks for
/// the first byte, and only changes to an algorithm that is always linear once that has misled it often.
#[inline]
pub fn find(text: &str, part: &str) -> Option<usize> {
    const MOST_FALSE_STARTS: usize = 16;
    let (text, part) = (text.as_bytes(), part.as_bytes());
    let Some((&first, rest)) = part.split_first() else { return Some(0) };
    let starts = text.get(..=text.len().checked_sub(part.len())?)?;
    let mut from = 0;
    for _ in 0..MOST_FALSE_STARTS {
        let start = from + memchr::memchr(first, &starts[from..])?;
        from = start + 1;
        if rest.first().is_none_or(|second| text[from] == *second && text[from..].starts_with(rest)) {
            return Some(start);
        }
    }
    memchr::memmem::find(&text[from..], part).map(|found| from + found)
}

/// The places at which `part`, which is not empty, stands in `text` without overlapping.
#[inline]
pub fn find_each<'t>(text: &'t str, part: &'t str) -> impl Iterator<Item = usize> + 't {
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + find(text.get(from..)?, part)?;
        from = start + part.len().max(1);
        Some(start)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_library() {
        let long = format!("{}ab{}", "a".repeat(40), "éa".repeat(30));
        for text in ["", "a", "abab", "aaa", "xéabé", &long] {
            for part in ["a", "ab", "aa", "aab", "é", "éab", "b", &long] {
                let expected: Vec<_> = text.match_indices(part).map(|(at, _)| at).collect();
                assert_eq!(find_each(text, part).collect::<Vec<_>>(), expected, "{part} in {text}");
            }
            assert_eq!(find(text, ""), Some(0));
        }
    }
}
