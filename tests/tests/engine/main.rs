//! The engine, through `castex eval`, `castex check` and `castex engine`.

mod caching;
mod evaluating;
mod managing;
mod typesetting;
