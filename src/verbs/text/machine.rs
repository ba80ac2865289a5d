//! The sequential machine: a table of states that cuts a list into words.

use crate::array::{Array, Type, joined, with_type};
use crate::error::{Result, ensure, fail};
use crate::limits::{memory, poll};
use crate::number::Tolerance;
use crate::verbs::{join, search};
use std::ops::Range;

/// The form of the result that lists every step.
const TRACE: i64 = 5;

/// `x ;: y`, where `x` is the form of the result, the states, the classes and the start.
pub fn sequential_machine(x: &Array, y: &Array) -> Result<Array> {
    ensure!(x.ty() == Type::Boxed, Domain, "a machine is a list of boxes, not {}", x.description());
    ensure!(x.rank() == 1, Rank, "a machine is a list of boxes, not {}", x.description());
    let parts = x.data::<Array>();
    ensure!(
        (2..=4).contains(&parts.len()),
        Length,
        "a machine has 2 to 4 parts, not {}",
        parts.len()
    );
    let given = |index: usize| parts.get(index).filter(|part| !part.is_empty());
    let form = parts[0].value::<i64>()?;
    ensure!((0..=TRACE).contains(&form), Index, "the form of the result is 0 to 5, not {form}");
    let mut machine = Machine::new(&parts[1], form == TRACE)?;
    let last_class = given(3).map_or(Ok(None), |start| machine.start_at(start, y.tally()))?;
    match (given(2), y.as_slice::<u8>().filter(|_| y.rank() <= 1)) {
        (Some(map), Some(bytes)) => {
            let classes = byte_classes(map, machine.columns)?;
            machine.run(bytes.len(), |at| classes[usize::from(bytes[at])], last_class)?;
        }
        (map, _) => {
            let classes = map.map_or_else(|| Ok(y.clone()), |map| classes_of(map, y))?;
            ensure!(classes.rank() <= 1, Rank, "classes are a list, not {}", classes.description());
            let classes = classes.values::<i64>()?;
            machine.run(classes.len(), |at| classes[at] as usize, last_class)?;
        }
    }
    machine.result(form, y)
}

/// The class of each byte.
fn byte_classes(map: &Array, columns: usize) -> Result<[usize; 256]> {
    let classes = match map.ty() {
        Type::Boxed => classes_of(map, &Array::list((0..=u8::MAX).collect()))?,
        _ => map.clone(),
    };
    ensure!(
        classes.shape() == [256],
        Length,
        "there is a class for each of 256 bytes, not {}",
        classes.len()
    );
    let classes = classes.values::<i64>()?;
    let in_table = |&class: &i64| memory::length(class) < columns;
    ensure!(
        map.ty() == Type::Boxed || classes.iter().all(in_table),
        Index,
        "the states have only {columns} columns"
    );
    Ok(std::array::from_fn(|byte| classes[byte] as usize))
}

/// For each item of `y`, the first box of `map` that holds it.
fn classes_of(map: &Array, y: &Array) -> Result<Array> {
    ensure!(map.ty() == Type::Boxed, Domain, "the classes of {} must be boxed", y.description());
    let sets = map.data::<Array>().iter().zip(0i64..);
    let mut owners = memory::vec(sets.clone().map(|(set, _)| set.tally()).sum::<usize>() + 1)?;
    owners.extend(sets.flat_map(|(set, class)| std::iter::repeat_n(class, set.tally())));
    owners.push(map.len() as i64);
    let found = search::index_of(&join::raze(map, None)?, y, Tolerance::DEFAULT)?;
    found.cast(Type::Integer)?.map(|&index: &i64| owners[index as usize])
}

/// A word, with the state and the class that ended it.
#[derive(Clone)]
struct Word {
    span: Range<usize>,
    state: usize,
    class: usize,
}

struct Machine {
    /// The next state and the action, for each state and class.
    table: Vec<(usize, u8)>,
    columns: usize,
    position: usize,
    word_start: Option<usize>,
    state: usize,
    words: Vec<Word>,
    /// A word that the next joins if both end in one state, as numbers join into a list.
    open_word: Option<Word>,
    trace: Option<Vec<i64>>,
}

impl Machine {
    fn new(states: &Array, is_traced: bool) -> Result<Self> {
        let &[rows, columns, pair] = states.shape() else {
            fail!(Rank, "the states are an array of rank 3, not {}", states.description())
        };
        ensure!(pair == 2, Length, "each entry is a state and an action, not {pair} numbers");
        let entry = |pair: &[i64]| {
            let (state, action) = (pair[0], pair[1]);
            ensure!(memory::length(state) < rows, Index, "there is no state {state} among {rows}");
            ensure!((0..8).contains(&action), Index, "an action is 0 to 7, not {action}");
            Ok((state as usize, action as u8))
        };
        Ok(Self {
            table: memory::try_collect(states.values()?.chunks(2).map(entry))?,
            columns,
            position: 0,
            word_start: None,
            state: 0,
            words: Vec::new(),
            open_word: None,
            trace: is_traced.then(Vec::new),
        })
    }

    /// Takes the position, the start of the word and the state. Gives the class that ends the input.
    fn start_at(&mut self, start: &Array, length: usize) -> Result<Option<usize>> {
        let start = start.values::<i64>()?;
        ensure!(start.len() <= 4, Length, "a machine starts from 4 numbers, not {}", start.len());
        let given = |index: usize, default| start.get(index).copied().unwrap_or(default);
        (self.position, self.state) = (memory::place(given(0, 0)), memory::place(given(2, 0)));
        self.word_start = usize::try_from(given(1, -1)).ok();
        let is_inside = self.position <= length && given(1, -1) <= given(0, 0);
        ensure!(is_inside, Index, "the machine starts outside an input of length {length}");
        ensure!(
            self.state < self.table.len() / self.columns.max(1),
            Index,
            "there is no state {}",
            given(2, 0)
        );
        Ok(usize::try_from(given(3, -1)).ok())
    }

    fn run(
        &mut self,
        length: usize,
        class_at: impl Fn(usize) -> usize,
        last: Option<usize>,
    ) -> Result<()> {
        let mut class = 0;
        while self.position < length {
            class = class_at(self.position);
            if !self.step(class)? {
                return Ok(());
            }
        }
        if let Some(class) = last {
            return self.step(class).map(drop);
        }
        if self.word_start.is_some()
            || self.open_word.as_ref().is_some_and(|word| word.state == self.state)
        {
            self.word_start.get_or_insert(length);
            self.emit(class, true)?;
        }
        self.close_word()
    }

    /// Whether the machine goes on.
    #[inline(always)]
    fn step(&mut self, class: usize) -> Result<bool> {
        let entry =
            (class < self.columns).then(|| self.table.get(self.state * self.columns + class));
        let Some(&(next, action)) = entry.flatten() else {
            fail!(Index, "there is no class {} among {} columns", class as i64, self.columns)
        };
        if let Some(trace) = &mut self.trace {
            let start = self.word_start.unwrap_or(usize::MAX);
            let signed = |number: usize| number.cast_signed() as i64;
            memory::reserve(trace, 6)?;
            trace
                .extend([self.position, start, self.state, class, next, action.into()].map(signed));
        }
        match action {
            0 => {}
            1 => self.word_start = Some(self.position),
            2..=5 => {
                self.emit(class, action >= 4)?;
                self.word_start = (action % 2 == 0).then_some(self.position);
            }
            6 => return Ok(false),
            _ => {
                poll()?;
                ensure!(self.position > 0, Index, "the machine cannot back up from the first item");
                (self.state, self.position) = (next, self.position - 1);
                return Ok(true);
            }
        }
        (self.state, self.position) = (next, self.position + 1);
        Ok(true)
    }

    #[inline]
    fn emit(&mut self, class: usize, may_join: bool) -> Result<()> {
        let (end, state) = (self.position, self.state);
        let Some(start) = self.word_start.filter(|&start| start <= end) else {
            ensure!(
                self.trace.is_some(),
                Index,
                "at item {end} the machine ends a word that it has not begun"
            );
            return Ok(());
        };
        match &mut self.open_word {
            Some(word) if may_join && word.state == state => {
                word.span.end = end.max(word.span.start)
            }
            _ => {
                self.close_word()?;
                self.open_word = Some(Word { span: start..end, state, class });
            }
        }
        if may_join { Ok(()) } else { self.close_word() }
    }

    #[inline]
    fn close_word(&mut self) -> Result<()> {
        memory::reserve(&mut self.words, 1)?;
        self.words.extend(self.open_word.take());
        Ok(())
    }

    fn result(self, form: i64, y: &Array) -> Result<Array> {
        if let Some(trace) = self.trace {
            return Ok(Array::new(&[trace.len() / 6, 6], trace));
        }
        let (words, count) = (self.words.iter(), self.words.len());
        let numbers = |part: Range<usize>| {
            words.clone().flat_map(move |word| {
                let entry = word.state * self.columns + word.class;
                let all = [word.span.start, word.span.len(), entry].map(|number| number as i64);
                all.into_iter().take(part.end).skip(part.start)
            })
        };
        match form {
            0 => Array::collect(&[count], words.map(|word| y.items(word.span.clone()).compacted())),
            1 => with_type!(y.ty(), T => {
                let items = words.clone().map(|word| word.span.len()).sum();
                let (atoms, size) = (y.data::<T>(), y.item_len());
                let kept = words.flat_map(|word| &atoms[word.span.start * size..word.span.end * size]);
                Array::collect(&joined(&[items], y.item_shape()), kept.cloned())
            }),
            2 => Array::collect(&[count, 2], numbers(0..2)),
            3 => Array::collect(&[count], numbers(2..3)),
            _ => Array::collect(&[count, 3], numbers(0..3)),
        }
    }
}
