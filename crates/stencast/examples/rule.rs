//! A boolean rule that is compiled once and evaluated many times.

use stencast::{Environment, Result};

#[derive(serde::Serialize)]
struct Order {
    total: u32,
    country: &'static str,
}

fn main() -> Result<()> {
    let ships_free = Environment::new().compile_expression("total >= 50 and country in ['NO', 'SE']")?;

    let mut free = 0;
    for total in 0..100 {
        for country in ["NO", "DK"] {
            free += u32::from(ships_free.evaluate(Order { total, country })?.is_true());
        }
    }

    assert_eq!(free, 50);
    println!("{free} of 200 orders ship free");
    Ok(())
}
