//! Python's values as J's. One that would change on the way is an error.

use crate::failure::Result;
use crate::ndarray::{self, AnyBits, helpers};
use crate::to_python::{self, DEEPEST, boxes_class, fraction_class};
use minij::Array;
use minij::unstable::exchange::{self, Complex, Element, Extended, Rational, array, atom, deeper};
use num_bigint::BigInt;
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyComplex, PyFloat, PyInt, PyList, PyString, PyTuple};

pub fn value(object: &Bound<PyAny>) -> Result<Array> {
    nested(object, 0)
}

fn nested(object: &Bound<PyAny>, depth: usize) -> Result<Array> {
    let py = object.py();
    if let Ok(boolean) = object.cast::<PyBool>() {
        Ok(atom(boolean.is_true()))
    } else if object.is_instance_of::<PyInt>() {
        object.extract::<i64>().map(atom).or_else(|_| extended(object).map(atom))
    } else if let Ok(float) = object.cast::<PyFloat>() {
        Ok(atom(float.value()))
    } else if let Ok(text) = object.cast::<PyString>() {
        characters(text.to_str()?.as_bytes())
    } else if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
        let items = contents(object, &[object.len()?], depth)?;
        let is_boxed = object.is_instance(boxes_class(py)?)?;
        gathered(py, &[items.len()], items, is_boxed)
    } else if let Ok(bytes) = object.cast::<PyBytes>() {
        characters(bytes.as_bytes())
    } else if let Ok(complex) = object.cast::<PyComplex>() {
        Ok(atom(Complex::new(complex.real(), complex.imag())))
    } else if let Some(array) = of_ndarray(object, depth)? {
        Ok(array)
    } else if object.is_instance(fraction_class(py)?)? {
        let [numerator, denominator] = [intern!(py, "numerator"), intern!(py, "denominator")]
            .map(|term| extended(&object.getattr(term)?));
        Ok(atom(Rational::reduced(numerator?, denominator?)?))
    } else {
        nested(&helpers(py)?.call_method1(intern!(py, "simpler"), (object,))?, depth)
    }
}

fn extended(integer: &Bound<PyAny>) -> Result<Extended> {
    let big: BigInt = integer.extract()?;
    Extended::check_bits(big.bits())?;
    Ok(big.into())
}

fn characters(bytes: &[u8]) -> Result<Array> {
    let mut atoms = exchange::room_for(&[bytes.len()])?;
    atoms.extend_from_slice(bytes);
    Ok(array(&[bytes.len()], atoms))
}

/// The values of the items of a sequence, which has as many as the shape.
fn contents(items: &Bound<PyAny>, shape: &[usize], depth: usize) -> Result<Vec<Array>> {
    if depth == DEEPEST {
        let cause = format!("the value contains itself, or nests more than {DEEPEST} deep");
        return Err(PyValueError::new_err(cause).into());
    }
    let mut arrays = exchange::room_for(shape)?;
    let count = if shape.contains(&0) { 0 } else { shape.iter().product() };
    for item in items.try_iter()?.take(count) {
        let item = item?;
        items.py().check_signals()?;
        arrays.push(deeper(|| Ok(nested(&item, depth + 1)))??);
    }
    if arrays.len() < count {
        return Err(PyValueError::new_err("the value changed while it was being read").into());
    }
    Ok(arrays)
}

/// A numeric array if all the items are numbers, and else boxes.
fn gathered(py: Python, shape: &[usize], items: Vec<Array>, is_boxed: bool) -> Result<Array> {
    if is_boxed || !items.iter().all(exchange::is_number) {
        return Ok(array(shape, items));
    }
    exchange::joined_numbers(shape, &items)?.or_else(|changed| {
        let number = to_python::value(py, changed)?;
        let number = number.str().map_or("a long number".into(), |text| format!("{text:.40}"));
        let cause = format!(
            "{number} would be rounded in an array with floats; round it first, or use minij.Boxes"
        );
        Err(PyValueError::new_err(cause).into())
    })
}

/// None unless the object is a plain array of a dtype that J can hold whatever its values.
fn of_ndarray(object: &Bound<PyAny>, depth: usize) -> Result<Option<Array>> {
    fn copied<T: AnyBits + Element>(
        source: &Bound<PyUntypedArray>,
        shape: &[usize],
    ) -> Result<Array> {
        Ok(array(shape, ndarray::read::<T>(source, shape)?))
    }

    let (py, helpers) = (object.py(), helpers(object.py())?);
    let Ok(source) = object.cast_exact::<PyUntypedArray>() else { return Ok(None) };
    let (dtype, shape) = (source.dtype(), &source.shape().to_vec());
    Ok(Some(match (dtype.kind(), dtype.itemsize()) {
        // A view can put any byte in one of NumPy's booleans. The vector is changed in place.
        (b'b', _) => {
            let bytes = ndarray::read::<i8>(source, shape)?;
            array(shape, bytes.into_iter().map(|byte| byte != 0).collect())
        }
        (b'i', ..=8) | (b'u', ..=4) => copied::<i64>(source, shape)?,
        (b'f', ..=8) => copied::<f64>(source, shape)?,
        (b'c', ..=16) => copied::<Complex>(source, shape)?,
        (b'S', 1) => copied::<u8>(source, shape)?,
        (b'U', 4) => copied::<u32>(source, shape)?,
        (b'O', _) => {
            let is_boxed = helpers.call_method1("holds_boxes", (source,))?.is_truthy()?;
            let mut items = contents(&source.getattr("flat")?, shape, depth)?;
            // An array of Python's integers is one that must not overflow.
            if !is_boxed && items.iter().all(exchange::is_number) {
                for item in &mut items {
                    if let exchange::Atoms::Integers(&[small]) = exchange::atoms(item) {
                        *item = atom(Extended::from(small));
                    }
                }
            }
            gathered(py, shape, items, is_boxed)?
        }
        _ => return Ok(None),
    }))
}
