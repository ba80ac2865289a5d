//! The engine against the plain evaluator, on programs that nobody would write.

use minij::Interpreter;
use minij::unstable::Hosted;
use std::time::Duration;

const SCRIPTS_PER_PAIR: usize = 50;
const MEMORY_BYTES: usize = 1 << 28;
/// The two ways differ in how soon they meet a limit.
const LIMITS: [&str; 3] = ["|time limit", "|stack error", "|out of memory"];

/// Two workspaces that have run the same scripts.
pub struct Pair {
    optimized: Interpreter,
    plain: Interpreter,
    scripts: usize,
}

fn workspace(is_optimizing: bool) -> Interpreter {
    let mut j = Interpreter::new();
    j.set_optimizing(is_optimizing);
    j.set_time_limit(Some(Duration::from_millis(300))).unwrap();
    j.limits().set_memory_limit(MEMORY_BYTES);
    j
}

impl Pair {
    pub fn new() -> Self {
        Self { optimized: workspace(true), plain: workspace(false), scripts: 0 }
    }

    pub fn agrees(&mut self, script: &str) -> Result<(), String> {
        let script = format!("{script}\n");
        let printed = [&mut self.optimized, &mut self.plain].map(|j| j.transcribe(&script));
        let [optimized, plain] = &printed;
        let is_cut_short = printed.iter().any(|it| LIMITS.iter().any(|limit| it.contains(limit)));
        self.scripts += 1;
        if optimized != plain || is_cut_short || self.scripts == SCRIPTS_PER_PAIR {
            *self = Self::new();
        }
        if optimized == plain || is_cut_short {
            return Ok(());
        }
        let difference = optimized.lines().zip(plain.lines()).find(|(a, b)| a != b);
        Err(format!("--- {:.400}\n{script}", format!("{difference:?}")))
    }
}
