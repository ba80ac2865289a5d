//! Hot loops on atoms, which become machine code, against the plain evaluator, to the bit.

use super::{OPTIMIZED, PLAIN};
use minij::Interpreter;

const LISTS: &str = "
Bits=: 0 1 1 0 1
Words=: 2 0 1 _1 7 _7 63 _64 1000003 4294967296 _3037000500 9223372036854775807 _9223372036854775808
Floats=: 2.5 0 _0.5 3 _3 1e_320 1e300 _ __ 9.3e18 , (- 0.0 * 0.5) , 3 + 1e_14 _1e_14
Letters=: 'abba'";

pub fn assert_unchanged(script: &str) {
    let run = |j: &mut Interpreter| j.transcribe(&format!("{LISTS}\n{script}"));
    let (optimized, plain) = (OPTIMIZED.with_borrow_mut(run), PLAIN.with_borrow_mut(run));
    assert!(!plain.is_empty() && !plain.contains("error"), "{script}\n{plain}");
    let difference = optimized.lines().zip(plain.lines()).enumerate().find(|(_, (a, b))| a != b);
    assert!(optimized == plain, "{script}\n{difference:?}");
}

/// Runs a phrase in `a` and `b` on all pairs from two lists, and then on pairs that it is not made for.
fn on_pairs(phrase: &str, x: &str, y: &str) {
    assert_unchanged(&format!(
        "f=: 4 : 0
        r=. 0 $ a:
        for_a. x do. for_b. y do.
          try. t=. {phrase} catch. t=. 'failed' end.
          r=. r , < t
        end. end.
        )
        ,@(3!:3)&> ({x} f {y}) , ({x} f {y}) , (0 1 f 2 3) , 2 3 f 0.5 2"
    ));
}

#[test]
fn every_dyad_on_every_kind() {
    let bitwise = (16..=34).map(|m| format!("({m} b.)"));
    for verb in bitwise.chain((0..16).map(|m| format!("({m} b.)"))) {
        on_pairs(&format!("a {verb} b"), "(7 {. Words)", "Words");
        on_pairs(&format!("a {verb} b"), "Bits", "Bits");
    }
    for verb in "+ - * % <. >. | = ~: < <: > >: +. *. +: *: (<.@%)".split(' ') {
        let kinds =
            [("Bits", "Bits"), ("Bits", "Words"), ("Words", "Words"), ("Letters", "Letters")];
        for (x, y) in kinds.into_iter().chain([("Words", "Floats"), ("Floats", "Floats")]) {
            on_pairs(&format!("a {verb} b"), x, y);
        }
    }
}

#[test]
fn every_monad_and_constant_on_every_kind() {
    let monads = "+ - * % +: -: *: %: >: <: -. | <. >.".split(' ').map(|verb| format!("{verb} b"));
    let divisors = ["1", "2", "7", "8", "_3", "0", "1000003", "9223372036854775807"];
    let quotients = divisors.into_iter().flat_map(|n| [format!("{n} | b"), format!("b <.@% {n}")]);
    for phrase in monads.chain(quotients).chain(["b ^ 2".into(), "b ^ 5".into()]) {
        ["Bits", "Words", "Floats"].into_iter().for_each(|y| on_pairs(&phrase, "0 1 0", y));
    }
}

#[test]
fn arrays_change_in_place_only_where_nothing_else_sees_them() {
    for list in ["Bits", "Words", "Floats", "Letters"] {
        for line in [
            "v=. (i { v) (i - 2)} v",
            "v=. (i { v) (i - 2)} v [ w=. v",
            "v=. v , i { v",
            "v=. v , {: w=. v",
            "t=. ((< i , 1) { t) (< 1 , i)} t",
            "t=. ({. v) (< p)} t [ p=. i , 2",
            "g=: (i { g) (i - 2)} g",
            "g=: g , i { g",
            "w=. g [ g=: ({: g) i} g",
            "h=: g [ g=: ({: g) i} g",
            "v=. (# v) i} v",
            "v=. ({. v) (k * 3)} v",
        ] {
            assert_unchanged(&format!(
                "f=: 3 : 0
                h=: w=. v=. 1 |. g=: |. y
                t=. 4 4 $ y
                for_k. i. 40 do. i=. 4 | k
                  try. {line} catch. w=. k end.
                end.
                v ; w ; t ; g ; h ; y
                )
                ,@(3!:3)&> f {list}"
            ));
        }
    }
}

/// A list that is searched often gets a table, which a search for two items at once never uses.
#[test]
fn a_remembered_list_follows_its_changes() {
    let kinds = ["]", "(, 3&|)", "<@\":", "<@(, 3&|)", "(4 \": ])", "<`(<@(%&2))@.(0 = 9&|)"];
    for (item, change) in kinds.into_iter().flat_map(|kind| {
        ["seen=. seen , it", "seen=. it , seen", "seen=. it (300 | k)} seen", "seen=. }. seen , it"]
            .map(|it| (kind, it))
    }) {
        let script = format!(
            "f=: 3 : 0
            seen=. {item}\"0 ] 3 * i. 300
            for_k. i. 400 do.
              it=. {item} 1000 | 7 * k
              if. (seen i. it) ~: {{. seen i. ,:~ it do. k return. end.
              if. 0 = 150 | k do. {change} end.
            end.
            _1
            )
            f 0"
        );
        assert_eq!(Interpreter::new().transcribe(&script), "_1\n", "{script}");
    }
}

#[test]
fn an_insertion_is_a_loop_from_the_right() {
    for verb in ["([ + 2 * ])", "(-@-~)", "(, 2&{.)", "(] [ echo@[)", "([ + -:@])"] {
        let inserted = format!("f=: 3 : '{verb}/ y'");
        assert_unchanged(&format!(
            "{inserted}\nf i. 150\nf\\ Floats -. _ __\nf\\ i. 9 2\nf\"0 i. 9"
        ));
    }
}
