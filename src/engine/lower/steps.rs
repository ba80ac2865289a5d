//! Lowers a definition's body: its control flow around the outlines of its sentences.

use super::{Effort, Label, Writer};
use crate::array::Array;
use crate::engine::code::{Code, Operand, Operation, Register, Slots};
use crate::engine::flow;
use crate::runtime::definition::{Body, Holder};
use crate::runtime::outline::{self, Ending, Outline};
use crate::runtime::{Class, Interpreter, Name, Sentence};
use crate::syntax::control::Step;
use foldhash::HashMap;

/// What failed guards have shown about the names of a body.
#[derive(Default)]
pub struct Lessons {
    /// The part of speech that a name had, by the number of the sentence.
    pub classes: HashMap<(usize, Name), Class>,
    /// A name is here once for each time that it had another verb than was assumed.
    pub redefined: Vec<Name>,
    /// The locals whose slots have been found empty.
    pub absent: Vec<Name>,
    /// The slots that have lost their nouns behind the code's back.
    pub unsteady: Slots,
}

pub struct LoweredBody {
    pub code: Code,
    /// For each step that the code can start at, its first instruction and the slots that must
    /// then hold nouns.
    pub entries: Vec<Option<(usize, Slots)>>,
    /// For each step, whether the result so far may yet be the definition's.
    pub keeps_result: Vec<bool>,
}

/// The code of the current frame's body, unless that is too large.
pub fn body(j: &mut Interpreter, body: &Body, lessons: &Lessons) -> Option<LoweredBody> {
    let (outlines, steps) = (outlines(j, body, lessons), &body.flow.steps);
    let (nouns, keeps_result) =
        (flow::nouns(body, &outlines, lessons.unsteady), flow::keeps_result(body));
    let mut writer = Writer::new(j, Effort::Most, body.names.len());
    writer.absent.clone_from(&lessons.absent);
    let labels: Vec<_> = (0..=steps.len()).map(|_| writer.label()).collect();
    let stores_result = |step: usize| keeps_result[step + 1] && !flow::ends_after(body, step);
    let may_have_result =
        (0..steps.len()).any(|step| matches!(steps[step], Step::Run(_)) && stores_result(step));
    let (mut entries, mut tested, has_plain_tests) =
        (Vec::new(), None, flow::has_plain_tests(body));
    for (number, &step) in steps.iter().enumerate() {
        let is_entry =
            !(has_plain_tests && number > 0 && matches!(steps[number - 1], Step::Test(_)));
        if is_entry {
            writer.place(labels[number]);
        }
        (writer.step, writer.nouns) = (number as u32, nouns[number]);
        entries.push(is_entry.then_some((labels[number], nouns[number])));
        let sentence =
            step.sentence().map(|sentence| (&body.sentences[sentence], &outlines[sentence]));
        match (step, sentence, tested.take()) {
            (Step::Run(_), Some((_, outline)), _) => {
                if may_have_result
                    && (body.flow.catchers(number).next().is_some() || may_update(outline))
                {
                    writer.write(Operation::Clear, &[], Some(body.result as Register));
                }
                match writer.outline(outline, keeps_result[number + 1]) {
                    Some(value) if flow::ends_after(body, number) => {
                        writer.effect(Operation::Return, &[value])
                    }
                    Some(value) if stores_result(number) => {
                        writer.write(Operation::Copy, &[value], Some(body.result as Register))
                    }
                    Some(value) => writer.discard(value),
                    None => {}
                }
            }
            (Step::Test(_), Some((_, outline)), _) => match writer.outline(outline, true) {
                value if has_plain_tests => tested = value,
                Some(value) => {
                    writer.write(Operation::Copy, &[value], Some(body.tested() as Register))
                }
                None => {}
            },
            (Step::Assert(_), Some((sentence, outline)), _) => {
                writer.assertion(sentence, outline, labels[number + 1])
            }
            (Step::Jump(target), ..) => writer.jump(Operation::Jump, &[], labels[target]),
            (Step::Return, ..) => writer.effect(Operation::Return, &[]),
            (Step::NextItem { number, exit }, ..) => {
                writer.jump(Operation::NextItem(body.holders[number]), &[], labels[exit])
            }
            (Step::JumpUnless(target), _, Some(tested)) => {
                writer.jump(Operation::JumpUnless, &[tested], labels[target])
            }
            (Step::Case { number, otherwise }, _, Some(tested)) => {
                writer.jump(Operation::Case(body.holders[number]), &[tested], labels[otherwise]);
            }
            (Step::StartLoop(holder), _, Some(tested)) => {
                writer.start_loop(body.holders[holder], tested, labels[number + 1])
            }
            (Step::Select(holder), _, Some(tested)) => {
                writer.effect(Operation::Hold(body.holders[holder]), &[tested])
            }
            _ => {
                let target = body.flow.successors(number).last().unwrap_or(number + 1);
                writer.jump(Operation::Step, &[], labels[target]);
            }
        }
    }
    writer.place(labels[steps.len()]);
    writer.effect(Operation::Return, &[]);
    writer.fits().then_some(())?;
    writer.pack_temporaries();
    let position =
        |(label, nouns): (Label, Slots)| (writer.labels[label.0 as usize] as usize, nouns);
    let entries = entries.into_iter().map(|entry| entry.map(position)).collect();
    Some(LoweredBody { code: writer.finish(), entries, keeps_result })
}

/// The outline of each sentence. What a name is expected to be comes from a lesson, from the last
/// assignment to it in the text, or from its value now.
#[expect(clippy::mutable_key_type, reason = "a name hashes by its address")]
fn outlines(j: &mut Interpreter, body: &Body, lessons: &Lessons) -> Vec<Outline> {
    let mut assigned: HashMap<Name, Class> = HashMap::default();
    let mut outlines = Vec::with_capacity(body.sentences.len());
    for step in &body.flow.steps {
        if let Step::NextItem { number, .. } = *step
            && let Some((item, index)) = body.holders[number].item
        {
            assigned.extend([item, index].map(|slot| (body.names[slot], Class::Noun)));
        }
        let Some(number) = step.sentence() else { continue };
        let expect = |j: &Interpreter, name: Name| {
            let (now, is_local) =
                (j.peek(name).map(|value| value.class()), body.slot(name).is_some());
            let foreseen = lessons.classes.get(&(number, name)).or(assigned.get(&name)).copied();
            let varies =
                j.is_local(name) || lessons.redefined.iter().filter(|&&it| it == name).count() > 1;
            match () {
                () if is_local => foreseen.or(now).or(Some(Class::Noun)),
                () if varies || now.is_none() || name.locative.is_some() => foreseen.or(now),
                () => foreseen
                    .filter(|_| foreseen != now && lessons.classes.contains_key(&(number, name))),
            }
        };
        let mut outline = Outline::of(j, &body.sentences[number], &expect);
        let class = if let Ending::Value(last) = &outline.ending {
            outline.class_of(last)
        } else {
            Class::Noun
        };
        let takes_any_class = body.gives_any_class || body.sentences[number].ends_in_assignment();
        if class != Class::Noun && !(takes_any_class && matches!(step, Step::Run(_))) {
            outline.leave_unforeseen();
        }
        assigned.extend(outline.assignments().map(|(name, _, class)| (name, class)));
        outlines.push(outline);
    }
    outlines
}

/// Whether a sentence assigns what a verb gives, and so may change an array in place.
fn may_update(outline: &Outline) -> bool {
    let is_change = |part: &outline::Part| match &part.operation {
        outline::Operation::Apply { verb, .. } => verb
            .known()
            .and_then(|verb| verb.as_verb())
            .is_none_or(|verb| verb.atomic_dyad.is_none()),
        _ => false,
    };
    outline.parts.iter().any(is_change)
}

impl Writer<'_> {
    fn assertion(&mut self, sentence: &Sentence, outline: &Outline, next: Label) {
        self.jump(Operation::JumpUnlessAsserting, &[], next);
        if let Some(value) = self.outline(outline, true) {
            self.span = Some(sentence.span());
            self.effect(Operation::Assert, &[value]);
            self.span = None;
        }
    }

    /// A loop over `i. n`, `>: i. n` or `k + i. n` is tried first without the list.
    fn start_loop(&mut self, holder: Holder, items: Operand, top: Label) {
        if let Some((at, first)) = self.range_start(items) {
            let kept = |operand: Operand| operand.register().map_or(operand, Operand::Kept);
            let operands = [self.instructions[at].operands[0], first].map(kept);
            self.push(Operation::HoldRange(holder), operands.into_iter().collect(), None);
            self.aim(top);
            self.instructions[at..].rotate_right(1);
        }
        self.effect(Operation::Hold(holder), &[items]);
    }

    /// Where the instructions start that make a range, if they are the last, and its first number.
    fn range_start(&mut self, items: Operand) -> Option<(usize, Operand)> {
        let last = self.instructions.len().checked_sub(1)?;
        let (list, first, at) = if self.application_of(items, word!(">:"), 1) == Some(last) {
            (
                self.instructions[last].operands[0],
                self.constant(Array::atom(1i64)),
                last.checked_sub(1)?,
            )
        } else if self.application_of(items, word!("+"), 2) == Some(last) {
            (
                self.instructions[last].operands[0],
                self.instructions[last].operands[1],
                last.checked_sub(1)?,
            )
        } else {
            (items, self.constant(Array::atom(0i64)), last)
        };
        let is_apart = first.register() != list.register();
        (is_apart && self.application_of(list, word!("i."), 1) == Some(at)).then_some((at, first))
    }
}
