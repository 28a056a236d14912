//! Markdown through `pandoc --filter castex`, `castex build` and `castex check`, under both Pandocs.

mod building;
mod course;
mod filtering;
mod formats;
mod manual;
mod mistakes;
mod numbering;
mod reading;
