//! Lifts an explicit definition that has no loops and assigns only its own locals.

use super::Operand::{self, Each, Same};
use super::tree::Lifter;
use crate::array::{Array, Type};
use crate::runtime::definition::Body;
use crate::runtime::outline::{Ending, Operation, Outline, Term};
use crate::runtime::{Class, Copula, Definition, Form, Interpreter, Verb, is_true};
use crate::syntax::control::Step;
use crate::verbs::all_cells;
use std::cell::RefCell;
use std::rc::Rc;

/// The outlines of a body's sentences if all its locals are nouns, and the stamp of the locales they are for.
#[derive(Default)]
pub struct Outlines(RefCell<(u64, Rc<[Outline]>)>);

type Locals = [Option<Operand>];

impl Lifter<'_> {
    pub fn explicit(
        &mut self,
        verb: &Verb,
        definition: &Definition,
        x: Option<Operand>,
        y: Operand,
    ) -> Option<Operand> {
        let body =
            definition.body(x.is_some()).filter(|_| matches!(verb.form, Form::Definition(_)))?;
        if body.flow.has_loop() || self.j.debugger.is_watching() {
            return None;
        }
        let mut locals = vec![Some(y), x];
        locals.resize(body.names.len(), None);
        // An empty frame hides the caller's locals.
        self.j.enter(body, None, None);
        let (Outlines(known), stamp) = (
            &crate::optimize::analysis(verb).outlines[usize::from(body.is_dyad)],
            self.j.locales.stamp(),
        );
        if known.borrow().0 != stamp {
            let expect = |_: &Interpreter, name| body.slot(name).map(|_| Class::Noun);
            let outlines =
                body.sentences.iter().map(|sentence| Outline::of(self.j, sentence, &expect));
            known.replace((stamp, outlines.collect()));
        }
        let outlines = known.borrow().1.clone();
        let result = self.steps(body, &outlines, &mut locals);
        if let (true, Some(Each(cells))) = (self.j.is_observed, &result) {
            self.j.count_calls(cells.tally());
        }
        self.j.leave();
        result
    }

    fn steps(&mut self, body: &Body, outlines: &[Outline], locals: &mut Locals) -> Option<Operand> {
        let (mut position, mut result, mut tested) = (0, None, None);
        while let Some(step) = body.flow.steps.get(position) {
            position += 1;
            match *step {
                Step::Run(number) => {
                    result = Some(self.sentence(&outlines[number], body, locals)?)
                }
                Step::Test(number) => {
                    tested = Some(self.sentence(&outlines[number], body, locals)?)
                }
                Step::JumpUnless(_) if self.holds(tested.take()?)? => {}
                Step::Jump(target) | Step::JumpUnless(target) => position = target,
                Step::Return => break,
                _ => return None,
            }
        }
        result
    }

    /// The outcome of a test, if it is the same for all the cells.
    fn holds(&mut self, tested: Operand) -> Option<bool> {
        let Each(cells) = tested else { return Some(is_true(tested.array())) };
        let is_whole = cells.rank() == 1 && matches!(cells.ty(), Type::Boolean | Type::Integer);
        let numbers = is_whole.then(|| cells.values::<i64>().ok())??;
        Some(self.agreed(numbers.iter().map(|&number| i64::from(number != 0)))? == 1)
    }

    fn sentence(&mut self, outline: &Outline, body: &Body, locals: &mut Locals) -> Option<Operand> {
        let mut made: Vec<Option<Operand>> = Vec::with_capacity(outline.parts.len());
        let take = |made: &mut Locals, term: &Term| match term {
            Term::Known(value) => value.as_noun().cloned().map(Same),
            Term::Made(part) => made[*part].take(),
        };
        let Ending::Value(last) = &outline.ending else { return None };
        for part in &outline.parts {
            let result = match &part.operation {
                Operation::Load(name) if let Some(slot) = body.slot(*name) => {
                    locals[slot].clone()?
                }
                Operation::Load(name) => {
                    let noun =
                        self.j.peek(*name)?.as_noun().filter(|noun| noun.ty() != Type::Sparse)?;
                    Same(noun.clone())
                }
                Operation::Apply { x, verb, y, .. } => {
                    let x = x.as_ref().map_or(Some(None), |x| take(&mut made, x).map(Some))?;
                    self.verb(verb.known()?.as_verb()?, x, take(&mut made, y)?)?
                }
                Operation::Assign { name, copula: Copula::Local, value } => {
                    locals[body.slot(*name)?].insert(take(&mut made, value)?).clone()
                }
                Operation::Unpack { targets, copula: Copula::Local, value }
                    if !targets.takes_gerund =>
                {
                    let (list, count) = (take(&mut made, value)?, targets.names.len());
                    if count < 2
                        || !list.is_each()
                        || list.array().ty() == Type::Boxed
                        || list.cell_shape().first() != Some(&count)
                    {
                        return None;
                    }
                    for (index, &name) in targets.names.iter().enumerate() {
                        let item =
                            all_cells::from(&Array::count(index), list.array(), false, true)?
                                .ok()?;
                        locals[body.slot(name)?] = Some(Each(item));
                    }
                    list
                }
                _ => return None,
            };
            made.push(Some(result));
        }
        take(&mut made, last)
    }
}
