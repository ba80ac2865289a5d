//! Seeded property tests: the laws of J, and that the optimiser changes no result, type or error.
//!
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for a longer or a different run.

mod calls;
#[path = "../../tools/programs/generator.rs"]
mod generator;
mod loops;
mod phrases;

use minij::{ErrorKind, Interpreter};
use phrases::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::cell::RefCell;

/// The type, shape and display of a result, or the class of its error.
type Outcome = Result<String, ErrorKind>;

const DESCRIBE: &str = "describe=: 3 : '(3!:0 y) ; ($ y) ; < 300 ((<. #) {. ]) , y'
summary=: 3 : '(describe y) , (describe |. , y) , < # ~. , y'";

fn workspace(optimizing: bool) -> RefCell<Interpreter> {
    let mut j = Interpreter::new();
    j.set_optimizing(optimizing);
    j.run(DESCRIBE).unwrap();
    RefCell::new(j)
}

thread_local! {
    static OPTIMIZED: RefCell<Interpreter> = workspace(true);
    static PLAIN: RefCell<Interpreter> = workspace(false);
}

fn outcome(j: &mut Interpreter, script: &str, sentence: &str) -> Outcome {
    let result = j.run(script).and_then(|()| j.eval(&format!("summary {sentence}")));
    result.map(|summary| summary.to_string()).map_err(|error| error.kind())
}

fn optimized(script: &str, sentence: &str) -> Outcome {
    OPTIMIZED.with_borrow_mut(|j| outcome(j, script, sentence))
}

fn plain(script: &str, sentence: &str) -> Outcome {
    PLAIN.with_borrow_mut(|j| outcome(j, script, sentence))
}

macro_rules! assert_unchanged {
    ($script:expr, $sentence:expr) => {{
        let (script, sentence) = (format!($script), format!($sentence));
        prop_assert_eq!(
            optimized(&script, &sentence),
            plain(&script, &sentence),
            "{}\n{}",
            script,
            sentence
        );
    }};
}

fn seeded(cases: u32) -> ProptestConfig {
    let asked = ProptestConfig::default();
    let is_set = |name| std::env::var_os(name).is_some();
    ProptestConfig {
        cases: if is_set("PROPTEST_CASES") { asked.cases } else { cases },
        rng_seed: if is_set("PROPTEST_RNG_SEED") { asked.rng_seed } else { RngSeed::Fixed(1) },
        failure_persistence: None,
        ..asked
    }
}

/// A use of each rule in the optimiser's table, with `op` for any verb.
const IDIOMS: &[&str] = &[
    "x +//.@:(*/) y",
    "+//. x */ y",
    "x I.@:E. y",
    "I. x E. y",
    "x ([ -. -.) y",
    "/:~ y",
    "({~ /:) y",
    "(/: { ]) y",
    "\\:~ y",
    "({~ \\:) y",
    "(\\: { ]) y",
    ",/ y",
    ",./ y",
    ";/ y",
    ",&.>/ y",
    "(f ; f ; f) y [ (f=: x&i.) y",
    "(f ; f ; f) y [ (f=: e.&x) y",
    "3 (+/ % #)\\ y",
    "1 +/\\. y",
    "2 >./\\. y",
    "3 op/\\. y",
    "#/.~ 2000 $ y",
    "2 op\\ y",
    "2 op/\\ y",
    "_2 op\\ y",
    "2 2 op;._3 y",
    "(2 ,: 3) op;._3 y",
    "op&> y",
    "op@> y",
    "x op&> y",
    "x (+/ % #)/. (#x) $ y",
    "x ({. , #)/. (#x) $ , y",
    "(# , {.)/.~ 70 $ , y",
    "(2 $ x) (E. i. 1:) 70 $ y",
    "'ab' i.&0@:E. 'ababc'",
    "'bc' i.&1@:E. 70 $ 'abc' , \": # y",
    "+//. 3 9 $ y",
    "+//. 3 9 $ 4611686018427387904 , , y",
    "/:~\"1 y",
    "op~\"1 ] 2 3 $ y",
    "(4 5 $ x = {. , x) +./ . *. 5 3 $ y = {. , y",
    "(4 5 $ x = {. , x) ~:/ . *. 5 3 $ y = {. , y",
    "op&> 70 $ (, x) ; y",
    "op&.> 70 $ x ; y ; 1 2 ; 3 4",
    "('xyzw' {~ 'abc'&i.) 2000 $ y",
    "('xyzw' {~ 'abc' i. ]) 2000 $ y",
];

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn lifting_changes_nothing(u in verb(), x in noun(), y in noun(), rank in -1i32..3) {
        let rank = rank.to_string().replace('-', "_");
        assert_unchanged!("op=: {u}", "op\"({rank}) {y}");
        assert_unchanged!("op=: {u}", "{x} op\"({rank}) {y}");
        assert_unchanged!("op=: {u}", "{x} op\"({rank})/ {y}");
        assert_unchanged!("op=: 3 : 0\nt=. {u} y\nt , {u} t\n)", "op\"({rank}) {y}");
    }

    #[test]
    fn rules_change_nothing(idiom in proptest::sample::select(IDIOMS), u in verb(), x in noun(), y in noun()) {
        assert_unchanged!("op=: {u}\nx=: {x}\ny=: {y}", "{idiom}");
    }

    #[test]
    fn tacit_code_on_atoms_changes_nothing(u in atomic_chain(), x in atom(), y in atom()) {
        let repeat = "3 : 'for. i. 30 do. r=. (op :: ] y) ; x op y end.'";
        assert_unchanged!("op=: {u}\nx=: {x}", "{repeat} {y}");
    }

    #[test]
    fn compiled_loops_change_nothing(lines in proptest::collection::vec(statement(), 1..4), a in atom(), b in atom()) {
        let (lines, start) = (lines.join("\n"), "v=. 2 0 1 3 [ t=. i. 2 4");
        assert_unchanged!(
            "g=: 2\nf=: 3 : 0\n{start}\na=. {a}\nb=. {b}\nfor_i. i. 4 do.\n{lines}\nend.\na ; b ; v ; t ; g\n)",
            "(,: 3!:0&.>) f 0"
        );
    }

    #[test]
    fn definitions_on_atoms_change_nothing(lines in proptest::collection::vec(scalar_statement(), 1..4), a in atom(), b in atom()) {
        let lines = lines.join("\n");
        assert_unchanged!("g=: 2\nf=: 4 : 0\na=. x\nb=. y\nfor_i. i. 4 do.\n{lines}\nend.\na\n)", "{a} f {b}");
    }

    #[test]
    fn rank_is_the_loop_over_cells(u in verb(), y in noun()) {
        let each_item = "3 : ('r=. 0 $ a:' ; 'for_item. y do. r=. r , < op item end.' ; '> r')";
        let y = format!("2 # {y} , :: ] {y}");
        prop_assume!(plain("", &format!("0 e. $ {y}")) == plain("", "0"));
        let script = format!("op=: {u}");
        prop_assert_eq!(optimized(&script, &format!("op\"_1 ] {y}")), optimized(&script, &format!("{each_item} {y}")));
    }

    #[test]
    fn fixing_changes_no_result(u in verb(), v in verb(), y in noun()) {
        let script = format!("op=: {u}\nother=: {v}\nw=: op ; other@:op");
        prop_assert_eq!(optimized(&script, &format!("w f. {y}")), optimized(&script, &format!("w {y}")));
    }

    #[test]
    fn a_verb_reads_back_from_its_display(u in verb()) {
        let script = format!("op=: {u}\n\". 'v=: ' , 5!:5 <'op'");
        prop_assert_eq!(optimized(&script, "(5!:1 <'op') -: 5!:1 <'v'"), optimized("", "1"));
    }

    #[test]
    fn an_inverse_undoes(u in invertible(), y in proptest::collection::vec(0i32..50, 5)) {
        let y: Vec<_> = y.iter().map(i32::to_string).collect();
        let script = format!("op=: {u}\ny=: {}", y.join(" "));
        prop_assert_eq!(optimized(&script, "1e_6 > >./ | y - op^:_1 op y"), optimized("", "1"));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn lifting_in_groups_changes_nothing(u in uneven_verb(), y in many_cells()) {
        assert_unchanged!("op=: {u}\ny=: {y}", "op\"_1 y");
        assert_unchanged!("", "(|. y) op\"_1 y");
        assert_unchanged!("f=: 3 : 'if. 2 | {{. , y do. op y else. y end.'", "f\"_1 y");
        assert_unchanged!("", "2 op/\\ y");
    }

    #[test]
    fn lifting_over_pieces_changes_nothing(u in uneven_verb(), y in many_cells()) {
        assert_unchanged!("op=: {u}\ny=: 900 $ , {y}\nx=: 900 $ 1 0 1 1 0 0 0 1 0 0", "x op;._1 y");
        assert_unchanged!("", "(200 | *: i. 900) op/. y");
        assert_unchanged!("", "op&> x <;._1 y");
        assert_unchanged!("", "(, 3!:0&.>) 2 op&.> x <;.1 y");
    }

    #[test]
    fn summaries_of_parts_change_nothing(u in summary(), y in many_cells()) {
        assert_unchanged!("op=: {u}\ny=: {y}\nx=: (# y) $ 1 0 1 1 0 0 0", "x op;.1 y");
        assert_unchanged!("", "x op;._2 y");
        assert_unchanged!("", "_7 op\\ y");
        assert_unchanged!("", "(97 | *: i. # y) op/. y");
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    /// What is printed includes each error's carets and lines.
    #[test]
    fn whole_programs_print_the_same(seed in 0..1u64 << 40) {
        let program = generator::program(seed, true);
        let run = |j: &mut Interpreter| j.transcribe(&format!("{program}\ncocurrent 'base'"));
        let (optimized, plain) = (OPTIMIZED.with_borrow_mut(run), PLAIN.with_borrow_mut(run));
        let difference = optimized.lines().zip(plain.lines()).find(|(a, b)| a != b);
        prop_assert!(optimized == plain, "{program}\n{difference:?}");
    }
}

proptest! {
    #![proptest_config(seeded(15))]

    #[test]
    fn fusion_changes_nothing(u in atomic_chain(), phrase in expression("x ; y"), x in long_noun(), y in long_noun()) {
        assert_unchanged!("x=: {x}\ny=: {y}", "{phrase}");
        assert_unchanged!("", "+/ {phrase}");
        assert_unchanged!("", "x {u} y");
        assert_unchanged!("", "([: >./ {u}) y");
    }
}
