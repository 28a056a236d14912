// Evaluates a curve's or a surface's expression at more places than Giac did. It knows only pure
// functions, so it cannot change the session, and it is far faster than Giac's evaluator.
#pragma once

#include <complex>
#include <functional>

#include "scene_shape.h"

namespace castex::scene {

using Complex = std::complex<double>;

// Takes the values of the variables.
using Numeric = std::function<Complex(const Point &)>;

// Empty if the expression holds anything but numbers, the variables and the usual functions.
Numeric compile(const giac::gen &expression, const giac::vecteur &variables, const giac::context *context);

// Gives a point of the plane or of space, with a NaN in it where there is none.
using Mapping = std::function<Point(const Point &)>;

// For a complex expression, or a list of three real ones. Empty as for `compile`.
Mapping compile_mapping(const giac::gen &expression, const giac::vecteur &variables, const giac::context *context);

// A smaller imaginary part, as a share of the number's size, is a rounding error.
constexpr double NEARLY_REAL = 1e-12;

// NaN unless the number is real.
double real_part(Complex z);

bool is_finite(const Point &point);
double distance(const Point &a, const Point &b);
Point between(const Point &a, const Point &b, double share = 0.5);

}  // namespace castex::scene
