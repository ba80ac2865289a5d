//! Prints random programs for `tools/differential.py`, as a JSON list: `programs SEED COUNT`.

mod generator;

fn main() {
    let numbers: Result<Vec<u64>, _> = std::env::args().skip(1).map(|word| word.parse()).collect();
    let Ok(&[seed, count]) = numbers.as_deref() else {
        eprintln!("usage: programs SEED COUNT");
        std::process::exit(2);
    };
    let programs = (0..count).map(|index| generator::program(seed << 20 | index, false));
    println!("{}", serde_json::Value::from_iter(programs));
}
