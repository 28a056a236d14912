//! castex.
