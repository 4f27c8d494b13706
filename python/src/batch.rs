//! Lets each method take one string or many, and does the work without the GIL.

use lemmaton::Error;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyString};

use crate::errors::raised;

/// Between two slices of a batch, Ctrl-C is heard and the results so far become Python objects.
const SLICE_ITEMS: usize = 4096;
const SLICE_BYTES: usize = 1 << 20;

pub type Object<'py> = Bound<'py, PyAny>;
pub type Text<'py> = Bound<'py, PyString>;

/// `work` turns some strings into as many results, and `wrap` makes an object of each string and its result.
/// `None` stays `None`.
pub fn map<'py, R: Send>(
    input: &Object<'py>,
    mut work: impl FnMut(&[&str]) -> Result<Vec<R>, Error> + Send,
    mut wrap: impl FnMut(&Text<'py>, R) -> PyResult<Object<'py>>,
) -> PyResult<Object<'py>> {
    let py = input.py();
    if let Ok(text) = input.cast::<PyString>() {
        let only = [text.to_str()?];
        return wrap(text, py.detach(|| work(&only)).map_err(raised)?.remove(0));
    }
    if is_missing(input)? {
        return Ok(py.None().into_bound(py));
    }
    let mut items = input.try_iter()?;
    let mut outputs = Vec::new();
    loop {
        let slice = next_slice(&mut items)?;
        if slice.is_empty() {
            return Ok(PyList::new(py, outputs)?.into_any());
        }
        let texts = slice.iter().flatten().map(|text| text.to_str()).collect::<PyResult<Vec<_>>>()?;
        let mut results = py.detach(|| work(&texts)).map_err(raised)?.into_iter();
        for item in &slice {
            outputs.push(match item.as_ref().and_then(|text| Some((text, results.next()?))) {
                Some((text, result)) => wrap(text, result)?,
                None => py.None().into_bound(py),
            });
        }
        py.check_signals()?;
    }
}

fn next_slice<'py>(items: impl Iterator<Item = PyResult<Object<'py>>>) -> PyResult<Vec<Option<Text<'py>>>> {
    let mut slice = Vec::new();
    let mut bytes = 0;
    for item in items.take(SLICE_ITEMS) {
        let item = item?;
        let text = if !item.is_instance_of::<PyString>() && is_missing(&item)? {
            None
        } else {
            Some(item.cast_into::<PyString>()?)
        };
        bytes += text.as_ref().map_or(Ok(0), |text| text.to_str().map(str::len))?;
        slice.push(text);
        if bytes > SLICE_BYTES {
            break;
        }
    }
    Ok(slice)
}

/// pandas marks a missing value with NaN, `NA` or `NaT`.
fn is_missing(item: &Object) -> PyResult<bool> {
    let is_nan = item.cast::<PyFloat>().is_ok_and(|number| number.value().is_nan());
    Ok(item.is_none() || is_nan || matches!(item.get_type().name()?.to_str()?, "NAType" | "NaTType"))
}
