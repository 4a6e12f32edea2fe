//! A boolean rule that is compiled once, and evaluated many times on several threads.

use std::thread;

use stencast::{Environment, Expression, Result, Undefined};

#[derive(serde::Serialize)]
struct Order {
    total: u32,
    country: &'static str,
}

struct Offer {
    condition: Expression,
}

impl Offer {
    /// How many of the totals below 100 get it.
    fn reach_in(&self, country: &'static str) -> Result<u32> {
        (0..100).map(|total| Ok(u32::from(self.condition.evaluate(Order { total, country })?.is_true()))).sum()
    }
}

fn main() -> Result<()> {
    let mut env = Environment::new();
    // A misspelt name is then an error, and not just false.
    env.set_undefined(Undefined::Strict);
    let free_shipping = &Offer { condition: env.compile_expression("total >= 50 and country in ['NO', 'SE']")? };

    let [norway, denmark] = thread::scope(|scope| {
        let threads = ["NO", "DK"].map(|country| scope.spawn(move || free_shipping.reach_in(country)));
        threads.map(|thread| thread.join().expect("a rule does not panic"))
    });

    let reached = norway? + denmark?;
    assert_eq!(reached, 50);
    println!("`{}` holds for {reached} of 200 orders", free_shipping.condition.source());
    Ok(())
}
