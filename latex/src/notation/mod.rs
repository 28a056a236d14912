//! The small languages of siunitx, numprint, mhchem and systeme, as ordinary formulas.
//!
//! Each is a pure function from text to math-mode LaTeX, which both castex's converter and LaTeX with
//! amsmath alone can set. The packages' stand-ins reach them through `write`.

mod chemistry;
mod number;
mod options;
mod quantities;
mod systems;
mod tokens;
mod units;

use options::Options;

type Written = Result<String, String>;

/// `arguments` in the notation `kind`. `options` is a list of `key=value`, in which later keys win.
///
/// | kind | arguments |
/// |---|---|
/// | `num`, `complexnum`, `numlist`, `numproduct`, `ang` | the numbers |
/// | `qty`, `complexqty`, `qtylist`, `qtyproduct`, `numprint` | the numbers and a unit |
/// | `numrange`, `qtyrange` | two numbers, and for the second a unit |
/// | `unit` | a unit |
/// | `unit-names` | none: it gives `\UnitNames{A,ampere,…}`, the commands that have a meaning in units |
/// | `ce`, `pu` | a chemical formula, a physical quantity |
/// | `systeme` | the order of the variables, and the equations |
pub fn write(kind: &str, options: &str, arguments: &[String]) -> Written {
    arguments.iter().try_for_each(|argument| tokens::check_depth(argument))?;
    let options = Options::read(options);
    let [first, second, third] =
        [0, 1, 2].map(|index| arguments.get(index).map_or("", |argument| argument.trim()));
    match kind {
        "num" | "complexnum" => quantities::quantity(&options, first, ""),
        "qty" | "complexqty" => quantities::quantity(&options, first, second),
        "numlist" | "qtylist" => quantities::list(&options, first, second),
        "numproduct" | "qtyproduct" => quantities::product(&options, first, second),
        "numrange" | "qtyrange" => quantities::range(&options, [first, second], third),
        "ang" => quantities::angle(&options, first),
        "numprint" => quantities::numprint(&options, first, second),
        "unit" => units::write(&options, first).map(|unit| unit.latex),
        "unit-names" => Ok(format!("\\UnitNames{{{}}}", units::names().join(","))),
        "ce" => chemistry::equation(first),
        "pu" => chemistry::physical_quantity(first),
        "systeme" => systems::write(&options, first, second),
        _ => Err(format!("there is no notation called {kind}")),
    }
}

#[cfg(test)]
mod tests;
