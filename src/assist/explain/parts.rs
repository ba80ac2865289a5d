//! A verb that is applied cell by cell, or box by box, taken one application at a time.

use crate::array::cells::{self, Cells, Rank};
use crate::array::{Array, Type, product};
use crate::error::Result;
use crate::runtime::modifiers::under::opened;
use crate::runtime::{Action, Verb};

pub struct Parts<'a> {
    pub frame: Vec<usize>,
    /// For `u&.>`, the verb that gets the contents of each box.
    pub on_contents: Option<&'a Verb>,
    x: Option<(&'a Array, Rank)>,
    y: (&'a Array, Rank),
}

impl<'a> Parts<'a> {
    /// None for a verb that has no parts to show, and for a frame without cells.
    pub fn of(verb: &'a Verb, x: Option<&'a Array>, y: &'a Array) -> Option<Self> {
        let (ranks, on_contents) = match &verb.action {
            Action::Each(u) => (verb.ranks, Some(u)),
            Action::Rank(_) | Action::Atop(..) | Action::Compose(..) => (verb.cell_ranks, None),
            _ => return None,
        };
        let y = (y, if x.is_some() { ranks.right } else { ranks.monad });
        let x = x.map(|x| (x, ranks.left));
        let frame = |(noun, rank): (&'a Array, Rank)| &noun.shape()[..rank.frame_rank(noun.rank())];
        let frame = cells::agree(x.map_or(&[], frame), frame(y)).ok()?.to_vec();
        let is_dense = x.iter().chain([&y]).all(|(noun, _)| noun.ty() != Type::Sparse);
        (is_dense && product(&frame) > 0 && (on_contents.is_some() || !frame.is_empty()))
            .then_some(Self { frame, on_contents, x, y })
    }

    /// "cell" or "box".
    pub fn kind(&self) -> &'static str {
        if self.on_contents.is_some() { "box" } else { "cell" }
    }

    /// The x and y of the first part.
    pub fn first(&self) -> (Option<Array>, Array) {
        let first = |(noun, rank)| match self.on_contents {
            Some(_) => opened(noun, 0),
            None => Cells::new(noun, rank).get(0),
        };
        (self.x.map(first), first(self.y))
    }

    /// The verb's result, given that for each part. `each` gets the number of the part too.
    pub fn assemble(
        &self,
        mut each: impl FnMut(usize, Option<Array>, Array) -> Result<Array>,
    ) -> Result<Array> {
        let mut count = 0;
        let mut next = |x: Option<Array>, y: Array| {
            count += 1;
            match self.on_contents {
                Some(_) => {
                    each(count - 1, x.map(|x| opened(&x, 0)), opened(&y, 0)).map(Array::boxed)
                }
                None => each(count - 1, x, y),
            }
        };
        match self.x {
            Some(x) => cells::dyad(x, self.y, None, &mut |x, y| next(Some(x), y)),
            None => cells::monad(self.y.0, self.y.1, None, &mut |y| next(None, y)),
        }
    }

    /// The indices, along each axis of the frame, of the part with a number.
    pub fn position(&self, mut number: usize) -> Vec<usize> {
        let mut position = self.frame.clone();
        for axis in position.iter_mut().rev() {
            (*axis, number) = (number % *axis, number / *axis);
        }
        position
    }
}
