//! What can be known about a body from its control flow alone.

use super::code::{Slots, slot_bit};
use crate::runtime::definition::{Body, slot};
use crate::runtime::outline::Outline;
use crate::runtime::{Class, Copula};
use crate::syntax::control::Step;

/// For each step, the slots that hold nouns on every way to it. They need no guard.
pub fn nouns(body: &Body, outlines: &[Outline], unsteady: Slots) -> Vec<Slots> {
    let steps = &body.flow.steps;
    // For each step, the slots that it leaves with nouns, and those that at any time lose theirs.
    let changes = steps.iter().map(|step| match (*step, step.sentence()) {
        (Step::NextItem { number, .. }, _) => (
            body.holders[number].item.map_or(0, |(item, index)| slot_bit(item) | slot_bit(index)),
            0,
        ),
        (Step::Assert(number), _) => (0, assignments(body, &outlines[number]).1),
        (_, Some(number)) => assignments(body, &outlines[number]),
        (_, None) => (0, 0),
    });
    let changes: Vec<_> = changes.collect();
    let mut before = vec![Slots::MAX; steps.len() + 1];
    before[0] = match (body.gives_any_class, body.is_dyad) {
        (true, _) => 0,
        (_, is_dyad) => {
            (slot_bit(slot::Y) | if is_dyad { slot_bit(slot::X) } else { 0 }) & !unsteady
        }
    };
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (step, (gained, lost)) in changes.iter().enumerate() {
            let kept = before[step] & !lost;
            let onward = body.flow.successors(step).map(|next| (next, (kept | gained) & !unsteady));
            for (next, nouns) in onward.chain(body.flow.catchers(step).map(|next| (next, kept))) {
                has_changed |= before[next] & !nouns != 0;
                before[next] &= nouns;
            }
        }
    }
    before
}

fn assignments(body: &Body, outline: &Outline) -> (Slots, Slots) {
    let locals = outline.assignments().filter(|(_, copula, _)| *copula == Copula::Local);
    locals.fold((0, 0), |(gained, lost), (name, _, class)| {
        let bit = body.slot(name).map_or(0, slot_bit);
        if class == Class::Noun { (gained | bit, lost) } else { (gained & !bit, lost | bit) }
    })
}

/// For each step and the end, whether the result so far can get from there to the end.
pub fn keeps_result(body: &Body) -> Vec<bool> {
    let steps = &body.flow.steps;
    let mut keeps = vec![false; steps.len() + 1];
    keeps[steps.len()] = true;
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for step in (0..steps.len()).rev().filter(|&step| !matches!(steps[step], Step::Run(_))) {
            let mut onward = body.flow.successors(step).chain(body.flow.catchers(step));
            if !keeps[step] && onward.any(|next| keeps[next]) {
                (keeps[step], has_changed) = (true, true);
            }
        }
    }
    keeps
}

/// Whether nothing but jumps lies between a step and the end.
pub fn ends_after(body: &Body, step: usize) -> bool {
    let mut next = step + 1;
    loop {
        match body.flow.steps.get(next) {
            None | Some(Step::Return) => return true,
            Some(&Step::Jump(target)) if target > next => next = target,
            Some(_) => return false,
        }
    }
}

/// Whether each test is one sentence, whose value can go straight to the step that uses it.
pub fn has_plain_tests(body: &Body) -> bool {
    let steps = &body.flow.steps;
    let mut is_target = vec![false; steps.len() + 1];
    for (step, kind) in steps.iter().enumerate() {
        let is_jump = matches!(kind, Step::Jump(_));
        let jumps = body.flow.successors(step).skip(usize::from(!is_jump));
        jumps.chain(body.flow.catchers(step)).for_each(|target| is_target[target] = true);
    }
    (0..steps.len()).filter(|&step| matches!(steps[step], Step::Test(_))).all(|step| {
        let user = steps.get(step + 1).filter(|_| !is_target[step + 1]);
        matches!(
            user,
            Some(Step::JumpUnless(_) | Step::Case { .. } | Step::StartLoop(_) | Step::Select(_))
        )
    })
}
