//! Hot verbs without effects, which call each other in machine code, against the plain evaluator.

use super::loops::assert_unchanged;

/// Runs a sentence often enough for its verbs to be compiled, after each of some changes.
fn after_each(definitions: &str, sentence: &str, changes: &[&str]) {
    let runs = "run\"0 i. 3\n";
    let changed: String = changes.iter().map(|change| format!("{change}\n{runs}")).collect();
    assert_unchanged(&format!(
        "{definitions}
        run=: 3 : 'try. for. i. 30 do. r=. {sentence} end. (3!:0 ; ]) r catch. 0 ; 13!:11 $0 end.'
        {runs}{changed}"
    ));
}

#[test]
fn recursion_meets_other_types_and_overflow() {
    let changes = ["N=: 25", "N=: 6.5", "N=: 25x", "N=: 'a'", "N=: 1", "N=: 7"];
    for verb in [
        "{{ if. y < 2 do. 1 else. y * f y - 1 end. }}",
        "{{ if. y < 2 do. 1 return. end. t=. f <: y if. t do. t * y end. }}\"0",
        "1:`(* $:@<:)@.(>&1)",
        "1:`(* f@<:)@.(>&1)",
        "{{ 1 f y }} : {{ if. y > 1 do. (x * y) f y - 1 else. x end. }}",
        "{{ if. y > 1 do. 0.5 + f y - 1 end. }}",
    ] {
        after_each(&format!("N=: 7\nf=: {verb}"), "f N", &changes);
    }
}

#[test]
fn a_callee_or_a_global_changes() {
    let definitions = "K=: 3
        g=: {{ y + K }}
        h=: +: @ g
        f=: {{ if. y do. (h y) + f y - 1 else. 0 end. }}";
    let changes = [
        "K=: 4",
        "K=: 0.5",
        "g=: {{ y - K }}",
        "g=: *:",
        "h=: {{ K=: K + y }}",
        "h=: g",
        "g=: 5",
        "g=: {{ y , y }}",
        "g=: -\n0 0 $ 4!:55 < 'h'\nh_z_=: >:",
    ];
    after_each(definitions, "f 6", &changes);
}

#[test]
fn a_local_hides_a_name_from_a_tacit_verb_alone() {
    let definitions = "g=: {{ y + 1 }}
        t=: +: @ g
        e=: {{ +: g y }}
        shown=: {{ (t y) , e y }}
        hidden=: {{ (t y) , e y [ y=. (g=. *:) y }}";
    after_each(definitions, "(shown 3) , hidden 3", &["g=: {{ y + 2 }}"]);
}

#[test]
fn arrays_are_read_and_stay_whole() {
    let definitions = "T=: 3 * i. 40
        U=: 2 7 1 8
        sum=: {{ if. y < # x do. (y { x) + ((4 | y) { U) + x sum y + 1 else. 0 end. }}
        last=: {{ if. y do. x last y - 1 else. x end. }}
        twice=: {{ y + y }}\"0";
    let changes = ["T=: 9 (3)} T", "U=: 0.5 (1)} U", "T=: T , 1", "U=: 2 7", "T=: 'ab'"];
    after_each(definitions, "(T sum 0) , (T last 3) , (twice 2) , twice U", &changes);
}

#[test]
fn endless_recursion_is_a_stack_error() {
    let printed = minij::Interpreter::new()
        .transcribe("f=: {{ if. y do. >: f y - 1 else. 0 end. }}\n+/ f\"0 ] 500 # 9\nf _1\nf 9");
    assert!(printed.starts_with("4500\n|stack error") && printed.ends_with("\n9\n"), "{printed}");
}
