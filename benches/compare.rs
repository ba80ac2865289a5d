//! Times the workloads on minij and on any `jconsole` that is on the path, and compares answers.
//!
//!     cargo bench                      all workloads
//!     cargo bench -- scalar text.find  those whose names start so
//!
//! "vs tuned" scales J's time to that of its AVX-512 build, by each workload's `tuned` figure.
//! Set `J_IS_TUNED=1` if your `jconsole` is that build.

use std::collections::BTreeMap;
use std::error::Error;
use std::io::Write;
use std::process::{Command, ExitCode, Stdio};
use toml::{Table, Value};

const FILES: [(&str, &str); 7] = [
    ("untuned.toml", include_str!("untuned.toml")),
    ("programs.toml", include_str!("programs.toml")),
    ("everyday.toml", include_str!("everyday.toml")),
    ("assorted.toml", include_str!("assorted.toml")),
    ("workloads.toml", include_str!("workloads.toml")),
    ("more.toml", include_str!("more.toml")),
    ("recurrences.toml", include_str!("recurrences.toml")),
];
/// J lacks the library that this file times.
const WITHOUT_J: &str = "recurrences.toml";
const RUNS: usize = 5;
/// The two consoles take turns, so that a busy spell of the machine does not fall on one alone.
const ROUNDS: usize = 3;
const MARK: &str = "@@next@@";
const BOX_LINES: &str = "┌┬┐├┼┤└┴┘│─+|-";

struct Measurement {
    milliseconds: f64,
    /// The process's peak, where the system reports one.
    megabytes: Option<f64>,
    answer: String,
}

fn field<'a>(workload: &'a Value, name: &str) -> &'a str {
    workload.get(name).and_then(Value::as_str).unwrap_or("")
}

/// The best of several runs in one process.
fn measure(console: &str, prelude: &str, workload: &Value) -> Option<Measurement> {
    let timed = format!("6!:2 'r=: {}'", field(workload, "run").replace('\'', "''"));
    let setup = format!("{prelude}{}", field(workload, "setup"));
    let peak = "2!:0 :: '' 'grep VmHWM /proc/' , (\": 2!:6 '') , '/status 2>/dev/null'";
    let steps =
        [&setup[..]].into_iter().chain([&timed[..]; RUNS]).chain([peak, field(workload, "check")]);
    let script: String = steps.map(|step| format!("{step}\n'{MARK}'\n")).collect();

    let mut child =
        Command::new(console).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    child.stdin.take()?.write_all(script.as_bytes()).ok()?;
    let printed = String::from_utf8_lossy(&child.wait_with_output().ok()?.stdout).into_owned();
    let outputs: Vec<_> = printed.split(MARK).map(str::trim).collect();

    let seconds = outputs.get(1..=RUNS)?.iter().map(|time| time.replace('_', "-").parse().ok());
    let best = seconds.collect::<Option<Vec<f64>>>()?.into_iter().reduce(f64::min)?;
    let kilobytes =
        outputs.get(RUNS + 1)?.split_whitespace().find_map(|word| word.parse::<f64>().ok());
    let answer = outputs.get(RUNS + 2)?.replace(|c: char| BOX_LINES.contains(c), " ");
    let answer = answer.split_whitespace().collect::<Vec<_>>().join(" ");
    Some(Measurement {
        milliseconds: best * 1e3,
        megabytes: kilobytes.map(|size| size / 1024.0),
        answer,
    })
}

/// Prints one line, and gives the ratio to tuned J if there is a J.
fn compare(
    name: &str,
    prelude: &str,
    workload: &Value,
    with_j: bool,
) -> Result<Option<f64>, String> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        ours.push(measure(env!("CARGO_BIN_EXE_minij"), prelude, workload).ok_or("failed")?);
        theirs.extend(with_j.then(|| measure("jconsole", prelude, workload)).flatten());
    }
    let best = |all: Vec<Measurement>| {
        all.into_iter().min_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds))
    };
    let ours = best(ours).ok_or("failed")?;
    let Some(theirs) = best(theirs) else {
        println!("{name:40}{:10.2}", ours.milliseconds);
        return Ok(None);
    };
    if ours.answer != theirs.answer {
        return Err(format!("gives {}, and J {}", ours.answer, theirs.answer));
    }
    let tuned = workload.get("tuned").and_then(Value::as_float);
    let scale = tuned.filter(|_| std::env::var_os("J_IS_TUNED").is_none()).unwrap_or(1.0);
    let ratio = ours.milliseconds / theirs.milliseconds;
    let memory =
        ours.megabytes.zip(theirs.megabytes).map_or("-".into(), |(a, b)| format!("{:.2}", a / b));
    let times = format!("{:10.2}{:10.2}", ours.milliseconds, theirs.milliseconds);
    println!("{name:40}{times}{ratio:8.3}{:10.3}{memory:>8}", ratio / scale);
    Ok(Some(ratio / scale))
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let mut status = ExitCode::SUCCESS;
    for (file, text) in FILES {
        let mut groups: Table = text.parse()?;
        let prelude = groups.remove("prelude").ok_or("the workloads have no prelude")?;
        let mut ratios = BTreeMap::<_, Vec<f64>>::new();
        println!("{file:40}  minij ms      J ms   ratio  vs tuned  memory");
        for (group, workloads) in &groups {
            for (name, workload) in workloads.as_table().into_iter().flatten() {
                let name = format!("{group}.{name}");
                if !wanted.is_empty() && !wanted.iter().any(|start| name.starts_with(start)) {
                    continue;
                }
                match compare(&name, prelude.as_str().unwrap_or(""), workload, file != WITHOUT_J) {
                    Ok(ratio) => ratios.entry(group).or_default().extend(ratio),
                    Err(fault) => {
                        println!("{name}: {fault}");
                        status = ExitCode::FAILURE;
                    }
                }
            }
        }
        for (group, ratios) in ratios.iter().filter(|(_, ratios)| !ratios.is_empty()) {
            let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
            println!("geometric mean vs tuned, {group}: {:.3}", mean.exp());
        }
        println!();
    }
    Ok(status)
}
