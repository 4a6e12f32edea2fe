//! TOML. Dates and times become ISO 8601 strings, which is how the date filters take them.

use stencast::{Limits, Value};
use toml::Spanned;
use toml::de::{DeInteger, DeTable, DeValue};

use super::mistake::Mistake;

pub fn read(text: &str, limits: Limits) -> Result<Value, Mistake> {
    // Through serde, a date would arrive as a map with a private key, and an integer could not pass 128 bits.
    let document = DeTable::parse(text).map_err(|error| match error.span() {
        Some(span) => Mistake::at(text, span.start, error.message()),
        None => Mistake { message: error.message().to_owned(), place: None },
    })?;
    Converter { text, max_nesting: limits.max_data_nesting }.table(document.get_ref(), 1)
}

struct Converter<'t> {
    text: &'t str,
    max_nesting: usize,
}

impl Converter<'_> {
    fn table(&self, table: &DeTable<'_>, depth: usize) -> Result<Value, Mistake> {
        table.iter().map(|(key, value)| Ok((key.get_ref(), self.value(value, depth)?))).collect()
    }

    /// `depth` counts the tables and arrays around it.
    fn value(&self, value: &Spanned<DeValue<'_>>, depth: usize) -> Result<Value, Mistake> {
        let mistake = |message: &str| Mistake::at(self.text, value.span().start, message);
        match value.get_ref() {
            DeValue::String(text) => Ok(text.as_ref().into()),
            DeValue::Boolean(boolean) => Ok((*boolean).into()),
            DeValue::Datetime(moment) => Ok(moment.to_string().into()),
            // The parser lets a prefix such as `0x` stand alone.
            DeValue::Integer(number) if number.as_str().is_empty() => Err(mistake("the integer has no digits")),
            DeValue::Integer(number) => integer(number).ok_or_else(|| mistake("the integer is too large")),
            DeValue::Float(number) => match number.as_str().parse::<f64>() {
                Ok(float) if float.is_infinite() && !number.as_str().ends_with("inf") => {
                    Err(mistake("the float is too large"))
                }
                parsed => parsed.map(Value::from).map_err(|_| mistake("invalid float")),
            },
            _ if depth >= self.max_nesting => Err(mistake(&format!("it is nested more than {depth} deep"))),
            DeValue::Array(items) => items.iter().map(|item| self.value(item, depth + 1)).collect(),
            DeValue::Table(table) => self.table(table, depth + 1),
        }
    }
}

fn integer(number: &DeInteger<'_>) -> Option<Value> {
    match i128::from_str_radix(number.as_str(), number.radix()) {
        Ok(small) => Some(small.into()),
        Err(_) if number.radix() == 10 => Value::from_json(number.as_str().trim_start_matches('+')).ok(),
        Err(_) => None,
    }
}
