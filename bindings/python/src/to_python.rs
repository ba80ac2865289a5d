//! J's values as Python's. None of them shares memory with the workspace.

use crate::failure::Result;
use crate::ndarray::{self, helpers};
use minij::Array;
use minij::unstable::exchange::{self, Atoms, Extended, Rational, deeper};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyComplex, PyList, PyString, PyType};
use pyo3::{IntoPyObjectExt, intern};

/// How deeply lists and boxes may nest.
pub const DEEPEST: usize = 1000;

type Object<'py> = Bound<'py, PyAny>;

pub fn boxes_class(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    CLASS.import(py, "minij", "Boxes")
}

pub fn fraction_class(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    CLASS.import(py, "fractions", "Fraction")
}

pub fn value<'py>(py: Python<'py>, array: &Array) -> Result<Object<'py>> {
    nested(py, array, 0)
}

fn nested<'py>(py: Python<'py>, array: &Array, depth: usize) -> Result<Object<'py>> {
    let shape = array.shape();
    Ok(match (exchange::atoms(array), shape.len()) {
        (Atoms::Booleans(atoms), 0) => atoms[0].into_bound_py_any(py)?,
        (Atoms::Integers(atoms), 0) => atoms[0].into_bound_py_any(py)?,
        (Atoms::Floats(atoms), 0) => atoms[0].into_bound_py_any(py)?,
        (Atoms::Complexes(atoms), 0) => {
            PyComplex::from_doubles(py, atoms[0].re, atoms[0].im).into_any()
        }
        (Atoms::Extendeds(atoms), 0) => integer(py, &atoms[0])?,
        (Atoms::Rationals(atoms), 0) => fraction(py, &atoms[0])?,
        (Atoms::Booleans(atoms), _) => ndarray::written(py, shape, atoms)?,
        (Atoms::Integers(atoms), _) => ndarray::written(py, shape, atoms)?,
        (Atoms::Floats(atoms), _) => ndarray::written(py, shape, atoms)?,
        (Atoms::Complexes(atoms), _) => ndarray::written(py, shape, atoms)?,
        (Atoms::Extendeds(atoms), _) => objects(list(py, atoms, integer)?, shape, false)?,
        (Atoms::Rationals(atoms), _) => objects(list(py, atoms, fraction)?, shape, false)?,
        (Atoms::Bytes(bytes), ..=1) => text_or_bytes(py, bytes)?,
        (Atoms::Bytes(bytes), _) => ndarray::written(py, shape, bytes)?,
        (Atoms::Unicode(units), ..=1) => {
            let points = char::decode_utf16(units.iter().copied())
                .map(|point| point.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from));
            wide_characters(py, shape, &Vec::from_iter(points))?
        }
        (Atoms::Unicode(units), _) => {
            wide_characters(py, shape, &Vec::from_iter(units.iter().map(|&unit| unit.into())))?
        }
        (Atoms::Unicode4(points), _) => wide_characters(py, shape, points)?,
        (Atoms::Boxes(_), _) if depth == DEEPEST => {
            return Err(
                PyValueError::new_err(format!("the boxes nest more than {DEEPEST} deep")).into()
            );
        }
        (Atoms::Boxes(boxes), rank) => {
            let items =
                list(py, boxes, |py, contents| deeper(|| Ok(nested(py, contents, depth + 1)))?)?;
            if rank == 1 { boxes_class(py)?.call1((items,))? } else { objects(items, shape, true)? }
        }
        (Atoms::Symbols, _) => return Err(unfit("symbols; 5 s: y gives them as strings")),
        (Atoms::Sparse, _) => return Err(unfit("sparse arrays; 0 $. y makes one dense")),
    })
}

fn unfit(what: &str) -> crate::failure::Failure {
    PyTypeError::new_err(format!("Python has no type for J's {what}")).into()
}

fn integer<'py>(py: Python<'py>, number: &Extended) -> Result<Object<'py>> {
    Ok(match number.to_i64() {
        Some(small) => small.into_bound_py_any(py)?,
        None => (&*number.to_big()).into_bound_py_any(py)?,
    })
}

fn fraction<'py>(py: Python<'py>, number: &Rational) -> Result<Object<'py>> {
    if number.is_infinite() {
        return Ok(number.to_f64().into_bound_py_any(py)?);
    }
    let terms = (integer(py, number.numerator())?, integer(py, number.denominator())?);
    Ok(fraction_class(py)?.call1(terms)?)
}

fn text_or_bytes<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Object<'py>> {
    if std::str::from_utf8(bytes).is_ok() {
        return PyString::from_bytes(py, bytes).map(Bound::into_any);
    }
    let copy = |room: &mut [u8]| {
        room.copy_from_slice(bytes);
        Ok(())
    };
    PyBytes::new_with(py, bytes.len(), copy).map(Bound::into_any)
}

fn wide_characters<'py>(py: Python<'py>, shape: &[usize], points: &[u32]) -> PyResult<Object<'py>> {
    if let Some(point) = points.iter().find(|&&point| point > char::MAX.into()) {
        return Err(PyValueError::new_err(format!("Unicode has no character {point}")));
    }
    if shape.len() > 1 {
        return ndarray::written(py, shape, points);
    }
    // Python's strings may hold lone surrogates, which Rust's may not.
    let bytes = Vec::from_iter(points.iter().flat_map(|point| point.to_le_bytes()));
    PyBytes::new(py, &bytes).call_method1(intern!(py, "decode"), ("utf-32-le", "surrogatepass"))
}

fn list<'py, T>(
    py: Python<'py>,
    atoms: &[T],
    convert: impl Fn(Python<'py>, &T) -> Result<Object<'py>>,
) -> Result<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for atom in atoms {
        py.check_signals()?;
        list.append(convert(py, atom)?)?;
    }
    Ok(list)
}

fn objects<'py>(
    items: Bound<'py, PyList>,
    shape: &[usize],
    is_boxed: bool,
) -> PyResult<Object<'py>> {
    helpers(items.py())?.call_method1("objects", (&items, shape, is_boxed))
}
