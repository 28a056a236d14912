//! Reads a LaTeX source for `castex build` and `castex check`.

use std::path::Path;

use castex_core::Diagnostics;
use castex_engine::Engine;

use super::{Document, Files, Output};
use crate::cli::Flags;

pub fn read(
    _: &Path,
    _: &Flags,
    _: &Output,
    _: &Engine,
    _: &mut Diagnostics,
) -> anyhow::Result<Document> {
    anyhow::bail!("LaTeX sources are not read yet")
}

pub fn typeset(
    _: &Path,
    _: &Flags,
    _: &Output,
    _: &Engine,
    _: &mut Diagnostics,
) -> anyhow::Result<Files> {
    anyhow::bail!("LaTeX sources are not read yet")
}
