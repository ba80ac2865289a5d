//! Lowers the outline of a sentence. A local that is only read stays in its slot, with no instruction.

use super::{Effort, MOST_IN_LINE, Writer};
use crate::engine::code::{Guard, Operand, Operation, Register, Unpacking, slot_bit};
use crate::primitives::Primitive;
use crate::runtime::outline::{self, Assumption, Ending, Outline, Stretch, Term};
use crate::runtime::{Class, Copula, Locative, Name, Ranks, Targets, Value, Verb};
use smallvec::SmallVec;

/// The claims on the values of the parts so far that have not been used.
type Made = Vec<Option<Operand>>;

impl Writer<'_> {
    /// Gives the sentence's value, unless the plain evaluator is to finish it.
    pub(super) fn outline(&mut self, outline: &Outline, is_wanted: bool) -> Option<Operand> {
        self.pack_temporaries();
        let (mut made, mut stretches) = (Made::new(), outline.stretches.iter().peekable());
        let mut may_be_disturbed = false;
        for index in 0..=outline.parts.len() {
            if let Some(stretch) = stretches.next_if(|stretch| stretch.first == index) {
                let is_final =
                    stretches.peek().is_none() && matches!(outline.ending, Ending::Unforeseen);
                self.guard(
                    outline,
                    stretch,
                    &made,
                    is_final,
                    std::mem::take(&mut may_be_disturbed),
                );
            }
            let Some(part) = outline.parts.get(index) else { break };
            self.span = Some(part.span.clone());
            let value = match &part.operation {
                outline::Operation::Given => self.argument(),
                outline::Operation::Load(name) => {
                    match self.slot(*name).filter(|_| !self.absent.contains(name)) {
                        Some(slot) => Operand::Kept(slot),
                        None => self.value(Operation::Load(*name), &[]),
                    }
                }
                outline::Operation::Refer(name) if is_only_applied(outline, index) => {
                    self.constant(Verb::named(*name, Ranks::INFINITE))
                }
                outline::Operation::Refer(name) => {
                    self.value(Operation::Refer(*name, None.into()), &[])
                }
                outline::Operation::Combine { parts, .. } if only_amends(outline, index) => {
                    self.take(&mut made, &parts[0])
                }
                outline::Operation::Combine { parts, is_pure } => {
                    let parts: Vec<_> =
                        parts.iter().map(|part| self.take(&mut made, part)).collect();
                    if !is_pure {
                        may_be_disturbed = true;
                        self.copy_locals(&mut made, None);
                    }
                    let phrase =
                        self.value(Operation::Combine(is_pure.then(Default::default)), &parts);
                    self.end_calm();
                    phrase
                }
                outline::Operation::Apply { x, verb, y, is_pure } => {
                    let y = self.take(&mut made, y);
                    let x = x.as_ref().map(|x| self.take(&mut made, x));
                    match (x, verb) {
                        (Some(x), &Term::Made(part)) if only_amends(outline, part) => {
                            let indices = self.take(&mut made, verb);
                            let is_swapped = modified(outline, part, word!("~")).is_some();
                            if is_swapped {
                                self.amend(y, indices, x)
                            } else {
                                self.amend(x, indices, y)
                            }
                        }
                        _ => {
                            may_be_disturbed |= !is_pure;
                            self.application(&mut made, verb, x, y, *is_pure)
                        }
                    }
                }
                outline::Operation::Assign { name, copula, value } => {
                    let value = self.take(&mut made, value);
                    self.assignment(&mut made, (*name, *copula), value, part.class)
                }
                outline::Operation::Unpack { targets, copula, value } => {
                    let value = self.take(&mut made, value);
                    let is_last = index + 1 == outline.parts.len() && outline.stretches.len() == 1;
                    self.unpacking(
                        &mut made,
                        targets,
                        *copula,
                        value,
                        part.class,
                        is_wanted || !is_last,
                    )
                }
            };
            made.push(Some(value));
        }
        self.span = None;
        let Ending::Value(last) = &outline.ending else { return None };
        Some(self.take(&mut made, last))
    }

    fn take(&mut self, made: &mut Made, term: &Term) -> Operand {
        match term {
            Term::Known(value) => self.constant(value.clone()),
            Term::Made(part) => made[*part].take().expect("an outline uses each value once"),
        }
    }

    /// The register of a local, if the code is that of the frame's definition.
    fn slot(&self, name: Name) -> Option<Register> {
        self.j.frame.slot(name).filter(|_| self.slots > 0).map(|slot| slot as Register)
    }

    fn guard(
        &mut self,
        outline: &Outline,
        stretch: &Stretch,
        made: &Made,
        is_final: bool,
        is_needed: bool,
    ) {
        let (mut names, mut slots) = (Vec::new(), Vec::new());
        self.steady.clear();
        for (name, assumption) in &stretch.assumptions {
            match (self.slot(*name).filter(|_| !self.absent.contains(name)), assumption) {
                (Some(slot), Assumption::Class(Class::Noun))
                    if self.nouns & slot_bit(slot.into()) != 0 => {}
                (Some(slot), Assumption::Class(class)) => slots.push((slot, *class)),
                _ => names.push((*name, assumption.clone())),
            }
            if let Assumption::Identical(value) = assumption {
                self.steady.push((*name, value.clone()));
            }
        }
        if names.is_empty() && slots.is_empty() && !is_final && !is_needed {
            return;
        }
        let (mut operands, mut has_guess) = (SmallVec::new(), false);
        let start = stretch.start.map(|term| {
            operands.push(match term {
                Term::Known(value) => self.constant(value.clone()),
                Term::Made(part) => {
                    has_guess |= is_guessed(outline, *part);
                    made[*part].expect("what is on the stack has not been used")
                }
            });
            (outline.class_of(term), outline.class_of(term))
        });
        let is_steady = !is_final
            && names.iter().all(|&(name, _)| {
                self.j.frame.slot(name).is_none()
                    && !matches!(name.locative, Some(Locative::Indirect { .. }))
            });
        let (nouns, held_at) = (self.nouns, 0.into());
        let guard = Guard { start, is_final, names, slots, nouns, has_guess, is_steady, held_at };
        self.push(Operation::Guard(guard.into()), operands, None);
        self.end_calm();
    }

    /// Takes the values that wait in a slot, or in any slot, out of the way of a change to it.
    fn copy_locals(&mut self, made: &mut Made, only: Option<Register>) {
        for waiting in made.iter_mut().flatten() {
            if only.is_none_or(|slot| *waiting == Operand::Kept(slot)) {
                *waiting = self.out_of_slot(*waiting);
            }
        }
    }

    fn out_of_slot(&mut self, operand: Operand) -> Operand {
        match operand {
            Operand::Kept(slot) if usize::from(slot) < self.slots => {
                self.value(Operation::Copy, &[operand])
            }
            _ => operand,
        }
    }

    fn application(
        &mut self,
        made: &mut Made,
        verb: &Term,
        x: Option<Operand>,
        y: Operand,
        is_pure: bool,
    ) -> Operand {
        let is_in_line = self.effort != Effort::Least
            && self.slots + self.claims.len() < usize::from(Register::MAX / 2);
        self.in_line_until = if is_in_line { self.instructions.len() + MOST_IN_LINE } else { 0 };
        let verb = self.take(made, verb);
        let known = self
            .constant_of(verb)
            .and_then(Value::as_verb)
            .filter(|verb| !verb.refers_to_itself)
            .cloned();
        if let (Some(verb), true) = (&known, is_pure) {
            return self.verb(verb, x, y);
        }
        self.copy_locals(made, None);
        let result = match known.map(|verb| self.through_names(&verb)) {
            Some(verb) if self.is_in_line(&verb, x.is_some()) => {
                // Once one part has had its effects, nothing is known of the names in the others.
                self.steady.clear();
                let (y, x) = (self.out_of_slot(y), x.map(|x| self.out_of_slot(x)));
                self.verb(&verb, x, y)
            }
            Some(verb) => self.apply(&verb, x, y),
            None => self.value(
                Operation::Call,
                &[y].into_iter().chain(x).chain([verb]).collect::<Vec<_>>(),
            ),
        };
        self.end_calm();
        result
    }

    fn assignment(
        &mut self,
        made: &mut Made,
        (name, copula): (Name, Copula),
        value: Operand,
        class: Class,
    ) -> Operand {
        let slot = self.slot(name).filter(|_| copula == Copula::Local);
        if let Some(slot) = slot {
            self.note_class(slot, class);
            self.copy_locals(made, Some(slot));
        }
        let place = slot.is_none().then_some((name, copula));
        let is_update = self.is_fresh(value)
            && self.instructions.last_mut().is_some_and(|last| {
                match &mut last.operation {
                    Operation::Apply(verb) if verb.is(word!(",")) && last.operands.len() == 2 => {
                        last.operation = Operation::Append(place)
                    }
                    Operation::Amend(known @ None, _) => *known = place,
                    _ => return false,
                }
                true
            });
        match slot {
            Some(slot) if class == Class::Noun => {
                self.store(value, Some(slot));
                Operand::Kept(slot)
            }
            None if is_update => {
                self.end_calm();
                value
            }
            _ => self.assign(name, copula, value),
        }
    }

    fn assign(&mut self, name: Name, copula: Copula, value: Operand) -> Operand {
        let result = self.value(Operation::Assign(name, copula), &[value]);
        self.end_calm();
        result
    }

    fn note_class(&mut self, slot: Register, class: Class) {
        let bit = slot_bit(slot.into());
        self.nouns = if class == Class::Noun { self.nouns | bit } else { self.nouns & !bit };
    }

    fn unpacking(
        &mut self,
        made: &mut Made,
        targets: &Targets,
        copula: Copula,
        value: Operand,
        class: Class,
        is_wanted: bool,
    ) -> Operand {
        let class = targets.class(class);
        let slots: Vec<_> = targets
            .names
            .iter()
            .filter_map(|&name| self.slot(name))
            .filter(|_| copula == Copula::Local)
            .collect();
        slots.iter().for_each(|&slot| self.note_class(slot, class));
        self.copy_locals(made, None);
        let is_direct =
            class == Class::Noun && slots.len() == targets.names.len() && slots.len() > 1;
        let (mut items, mut is_linked) = (vec![self.spend(value)], false);
        if is_direct && !is_wanted {
            // The items come from the left, so the rest of the list is always the first operand.
            while items.len() < slots.len()
                && let Some(at) = self.application_of(items[0], word!(";"), 2)
            {
                items.splice(0..1, self.instructions.remove(at).operands);
                is_linked = true;
            }
            if let (false, 2) = (is_linked, slots.len())
                && let Some(pair) = self.absorb_append(items[0])
            {
                items = pair.into();
            }
        }
        let unpacking = Unpacking {
            targets: targets.clone(),
            copula,
            slots: is_direct.then_some(slots),
            is_linked,
        };
        let result = self.temporary();
        self.push(Operation::Unpack(unpacking.into()), items.into(), result.register());
        self.end_calm();
        result
    }
}

/// Whether a part's only use is as the verb of an application.
fn is_only_applied(outline: &Outline, index: usize) -> bool {
    outline.parts[index..].iter().any(|part| {
        matches!(part.operation, outline::Operation::Apply { verb: Term::Made(verb), .. } if verb == index)
    })
}

/// The operand of a part that is made by this adverb.
fn modified(outline: &Outline, index: usize, adverb: Primitive) -> Option<&Term> {
    let outline::Operation::Combine { parts, .. } = &outline.parts[index].operation else {
        return None;
    };
    match &parts[..] {
        [operand, Term::Known(Value::Modifier(it))] if it.primitive() == Some(adverb) => {
            Some(operand)
        }
        _ => None,
    }
}

/// Whether a part is `m}` or `m}~`, and is applied as a dyad with at most a `]` in between. Its
/// value is then the indices, and the verb is never built.
fn only_amends(outline: &Outline, index: usize) -> bool {
    let is_amend = |index| {
        modified(outline, index, word!("}")).is_some_and(|m| outline.class_of(m) == Class::Noun)
    };
    let swaps = |index: usize| {
        index < outline.parts.len()
            && matches!(modified(outline, index, word!("~")), Some(&Term::Made(part)) if part + 1 == index && is_amend(part))
    };
    let last = index + usize::from(swaps(index + 1));
    let is_same = |part: &outline::Part| matches!(&part.operation, outline::Operation::Apply { x: None, verb: Term::Known(Value::Verb(verb)), .. } if verb.is(word!("]")));
    let next = last + 1 + usize::from(outline.parts.get(last + 1).is_some_and(is_same));
    // A guard on the way could hand the parse over, which would then need the verb.
    let first = index - usize::from(swaps(index));
    (is_amend(index) || swaps(index))
        && !outline.stretches.iter().any(|stretch| (first + 1..=next).contains(&stretch.first))
        && matches!(outline.parts.get(next).map(|part| &part.operation),
            Some(&outline::Operation::Apply { x: Some(_), verb: Term::Made(verb), .. }) if verb == last)
}

/// Whether the part of speech of a part may not be what the outline says.
fn is_guessed(outline: &Outline, index: usize) -> bool {
    match &outline.parts[index].operation {
        outline::Operation::Combine { is_pure, .. } => !is_pure,
        outline::Operation::Assign { value: Term::Made(part), .. } => is_guessed(outline, *part),
        _ => false,
    }
}
