//! Course sites: real mdBook 0.4 and 0.5, and Zola's own template engines and highlighter.

mod mdbook;
mod zola;
mod zola_prose;
