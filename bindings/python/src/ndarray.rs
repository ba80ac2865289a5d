//! One copy between a NumPy array and J's atoms, in either direction.

use crate::failure::Result;
use minij::unstable::exchange;
use numpy::npyffi::{self, NpyTypes, PY_ARRAY_API, npy_intp};
use numpy::{PyArrayDescr, PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use std::ffi::c_void;
use std::ptr;

/// `minij._arrays`, which imports NumPy. Without that import, the `numpy` crate would panic.
pub fn helpers(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    Ok(MODULE.get_or_try_init(py, || py.import("minij._arrays").map(Bound::unbind))?.bind(py))
}

/// A type whose values lie in memory as those of a dtype do.
///
/// # Safety
/// The dtype has the size of the type, and holds no Python objects.
pub unsafe trait Plain: Copy {
    fn dtype(py: Python<'_>) -> PyResult<Bound<'_, PyArrayDescr>>;
}

macro_rules! plain {
    ($($rust:ty: $dtype:literal),*) => {$(
        // SAFETY: the table below pairs types of the same size.
        unsafe impl Plain for $rust {
            fn dtype(py: Python<'_>) -> PyResult<Bound<'_, PyArrayDescr>> {
                static DTYPE: PyOnceLock<Py<PyArrayDescr>> = PyOnceLock::new();
                let make = || helpers(py).and_then(|_| PyArrayDescr::new(py, $dtype)).map(Bound::unbind);
                Ok(DTYPE.get_or_try_init(py, make)?.bind(py).clone())
            }
        }
    )*};
}

plain!(bool: "bool", i8: "i1", i64: "i8", f64: "f8", exchange::Complex: "c16", u8: "S1", u32: "U1");

/// An array in row-major order: over `atoms`, or if that is null over fresh memory of its own.
///
/// # Safety
/// Atoms that are given have room for the shape, and outlive the array.
unsafe fn make<'py, T: Plain>(
    py: Python<'py>,
    shape: &[usize],
    atoms: *mut c_void,
) -> PyResult<Bound<'py, PyUntypedArray>> {
    let dtype = T::dtype(py)?.into_dtype_ptr();
    let flags = if atoms.is_null() { 0 } else { npyffi::NPY_ARRAY_WRITEABLE };
    // SAFETY: the call takes over the dtype, only reads the shape, and checks its rank and axes.
    unsafe {
        let (class, axes) = (npyffi::get_type_object(py, NpyTypes::PyArray_Type), shape.as_ptr());
        let (rank, axes) = (shape.len() as i32, axes.cast::<npy_intp>().cast_mut());
        let (strides, owner) = (ptr::null_mut(), ptr::null_mut());
        let array = PY_ARRAY_API
            .PyArray_NewFromDescr(py, class, dtype, rank, axes, strides, atoms, flags, owner);
        Ok(Bound::from_owned_ptr_or_err(py, array)?.cast_into_unchecked())
    }
}

/// A new array with these atoms.
pub fn written<'py, T: Plain>(
    py: Python<'py>,
    shape: &[usize],
    atoms: &[T],
) -> PyResult<Bound<'py, PyAny>> {
    // SAFETY: no atoms are given.
    let array = unsafe { make::<T>(py, shape, ptr::null_mut())? };
    assert_eq!(array.len(), atoms.len());
    // SAFETY: the array is new and contiguous, and has as many atoms of this size.
    unsafe {
        let first = (*npyffi::_PyArray_GET_ITEM_DATA(array.as_array_ptr())).data.cast::<T>();
        first.copy_from_nonoverlapping(atoms.as_ptr(), atoms.len());
    }
    Ok(array.into_any())
}

/// A [`Plain`] type of which any bits are a value.
///
/// # Safety
/// That is so.
pub unsafe trait AnyBits: Plain {}

macro_rules! any_bits {
    ($($rust:ty),*) => {$(
        // SAFETY: these are numbers, with no padding.
        unsafe impl AnyBits for $rust {}
    )*};
}

any_bits!(i8, i64, f64, exchange::Complex, u8, u32);

/// The atoms in row-major order. NumPy deals with strides, alignment, byte order and widening.
pub fn read<T: AnyBits>(source: &Bound<PyUntypedArray>, shape: &[usize]) -> Result<Vec<T>> {
    let (py, mut atoms) = (source.py(), exchange::room_for::<T>(shape)?);
    if !shape.contains(&0) {
        // SAFETY: the vector has room, and the array over it ends with this block. A copy that
        // succeeds has written every atom.
        unsafe {
            let target = make::<T>(py, shape, atoms.as_mut_ptr().cast())?;
            if PY_ARRAY_API.PyArray_CopyInto(py, target.as_array_ptr(), source.as_array_ptr()) < 0 {
                return Err(PyErr::fetch(py).into());
            }
            atoms.set_len(shape.iter().product());
        }
    }
    Ok(atoms)
}
