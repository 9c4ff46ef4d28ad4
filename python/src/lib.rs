//! `ladderlift._core`: the compiled part of the Python package. The Python files give it its interface.

mod arrays;
mod kernel;
mod multistate;
mod posterior;
mod questions;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<kernel::Kernel>()?;
    module.add_class::<multistate::Solution>()?;
    module.add_class::<posterior::StoredRun>()?;
    module.add_function(wrap_pyfunction!(posterior::extend, module)?)?;
    module.add_function(wrap_pyfunction!(posterior::sample, module)?)?;
    module.add_function(wrap_pyfunction!(questions::predict, module)?)?;
    module.add_function(wrap_pyfunction!(questions::reweight, module)?)?;
    module.add_function(wrap_pyfunction!(questions::tau, module)?)
}
