//! The environments of earlier requests, with the templates that they have compiled.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use stencast::Environment;

/// Past either bound the cache starts afresh. The bytes are those of the keys, which hold the templates' sources.
const MOST_ENVIRONMENTS: usize = 1024;
const MOST_BYTES: usize = 4 << 20;

#[derive(Default)]
pub struct Cache(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    environments: HashMap<String, Environment>,
    bytes: usize,
}

impl Cache {
    /// The environment under `key`, or else a new one. `build` runs under the lock, so it must compile nothing.
    pub fn get<E>(&self, key: String, build: impl FnOnce() -> Result<Environment, E>) -> Result<Environment, E> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(env) = kept.environments.get(&key) {
            return Ok(env.clone());
        }
        let env = build()?;
        if kept.environments.len() == MOST_ENVIRONMENTS || kept.bytes + key.len() > MOST_BYTES {
            *kept = Kept::default();
        }
        kept.bytes += key.len();
        kept.environments.insert(key, env.clone());
        Ok(env)
    }
}
