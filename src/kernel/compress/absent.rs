//! Stands in on processors for which no shuffles are written.

use super::Sink;

pub fn compress<T>(_: &[bool], _: &[T], _: &mut Sink<T>) -> usize {
    0
}

pub fn positions(_: &[bool], _: usize, _: &mut Sink<i64>) -> usize {
    0
}
