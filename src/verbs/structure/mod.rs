//! The verbs that move atoms about, whatever their type.

pub mod all_cells;
pub mod amend;
pub mod copy;
pub mod from_indices;
pub mod index_forms;
pub mod join;
pub mod moving_atoms;
pub mod rectangle;
pub mod rotate;
pub mod shape;
pub mod take;
pub mod transpose;
