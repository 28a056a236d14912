//! castex.

pub mod math;
