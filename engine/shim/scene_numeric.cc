// Compiles a Giac expression into a function of floating-point numbers.

#include "scene_numeric.h"

#include <algorithm>
#include <cmath>

#include "scene_object.h"

namespace castex::scene {

using namespace giac;

namespace {

using Unary = Complex (*)(Complex);
using Binary = Complex (*)(Complex, Complex);

template <double (*function)(double)>
Complex on_reals(Complex z) {
  return function(real_part(z));
}

// Reals stay exactly real, and an overflow stays an infinity instead of becoming NaN.
Complex times(Complex a, Complex b) { return a.imag() == 0 && b.imag() == 0 ? a.real() * b.real() : a * b; }

Complex inverse(Complex z) { return z.imag() == 0 ? 1 / z.real() : 1.0 / z; }

Complex power(Complex base, Complex exponent) {
  const bool real = base.imag() == 0 && exponent.imag() == 0;
  if (real && (base.real() >= 0 || exponent.real() == std::floor(exponent.real()))) return std::pow(base.real(), exponent.real());
  return std::pow(base, exponent);
}

Complex odd_root(Complex z, Complex index) {
  const bool odd = std::abs(std::fmod(index.real(), 2)) == 1;
  return odd && real_part(z) < 0 ? -power(-z, inverse(index)) : power(z, inverse(index));
}

double sign_of(double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }
double step_of(double x) { return std::isnan(x) ? x : x >= 0; }
double factorial_of(double x) { return std::tgamma(x + 1); }

Unary unary_of(const std::string &name) {
  static const std::map<std::string, Unary> functions{
      {"-", [](Complex z) { return Complex(0) - z; }},
      {"inv", inverse},
      {"sq", [](Complex z) { return times(z, z); }},
      {"sqrt", [](Complex z) { return std::sqrt(z); }},
      {"exp", [](Complex z) { return z.imag() == 0 ? std::exp(z.real()) : std::exp(z); }},
      {"ln", [](Complex z) { return std::log(z); }},
      {"log10", [](Complex z) { return std::log10(z); }},
      {"abs", [](Complex z) { return Complex(std::abs(z)); }},
      {"arg", [](Complex z) { return Complex(std::arg(z)); }},
      {"re", [](Complex z) { return Complex(z.real()); }},
      {"im", [](Complex z) { return Complex(z.imag()); }},
      {"conj", [](Complex z) { return std::conj(z); }},
      {"sin", on_reals<::sin>},
      {"cos", on_reals<::cos>},
      {"tan", on_reals<::tan>},
      {"asin", on_reals<::asin>},
      {"acos", on_reals<::acos>},
      {"atan", on_reals<::atan>},
      {"sinh", on_reals<::sinh>},
      {"cosh", on_reals<::cosh>},
      {"tanh", on_reals<::tanh>},
      {"asinh", on_reals<::asinh>},
      {"acosh", on_reals<::acosh>},
      {"atanh", on_reals<::atanh>},
      {"floor", on_reals<::floor>},
      {"ceil", on_reals<::ceil>},
      {"round", on_reals<::round>},
      {"erf", on_reals<::erf>},
      {"erfc", on_reals<::erfc>},
      {"Gamma", on_reals<::tgamma>},
      {"!", on_reals<factorial_of>},
      {"sign", on_reals<sign_of>},
      {"Heaviside", on_reals<step_of>}};
  const auto found = functions.find(name);
  return found == functions.end() ? nullptr : found->second;
}

Binary binary_of(const std::string &name) {
  static const std::map<std::string, Binary> functions{
      {"+", [](Complex a, Complex b) { return a + b; }},
      {"-", [](Complex a, Complex b) { return a - b; }},
      {"*", times},
      {"/", [](Complex a, Complex b) { return times(a, inverse(b)); }},
      {"^", power},
      {"surd", odd_root},
      {"max", [](Complex a, Complex b) { return a.real() > b.real() ? a : b; }},
      {"min", [](Complex a, Complex b) { return a.real() < b.real() ? a : b; }}};
  const auto found = functions.find(name);
  return found == functions.end() ? nullptr : found->second;
}

Numeric combine(const std::string &name, const std::vector<Numeric> &operands) {
  if (const Unary unary = operands.size() == 1 ? unary_of(name) : nullptr) {
    return [unary, operand = operands.front()](const Point &at) { return unary(operand(at)); };
  }
  const Binary binary = binary_of(name);
  if (!binary || operands.empty()) return {};
  return [binary, operands](const Point &at) {
    Complex result = operands.front()(at);
    for (size_t i = 1; i < operands.size(); ++i) result = binary(result, operands[i](at));
    return result;
  };
}

}  // namespace

Numeric compile(const gen &expression, const vecteur &variables, const context *context) {
  if (const int place = expression.type == _IDNT ? equalposcomp(variables, expression) : 0) {
    return [place](const Point &at) { return Complex(at[place - 1]); };
  }
  if (expression.type != _SYMB) {
    const auto number = expression.type == _VECT ? std::nullopt : point_of(expression, context);
    if (!number) return {};
    return [value = Complex((*number)[0], (*number)[1])](const Point &) { return value; };
  }
  std::vector<Numeric> operands;
  for (const gen &operand : gen2vecteur(expression._SYMBptr->feuille)) {
    operands.push_back(compile(operand, variables, context));
    if (!operands.back()) return {};
  }
  return combine(expression._SYMBptr->sommet.ptr()->s, operands);
}

Mapping compile_mapping(const gen &expression, const vecteur &variables, const context *context) {
  std::vector<Numeric> coordinates;
  for (const gen &coordinate : gen2vecteur(expression)) {
    coordinates.push_back(variables.size() <= 3 ? compile(coordinate, variables, context) : nullptr);
    if (!coordinates.back()) return {};
  }
  if (coordinates.size() == 1) {
    return [place = coordinates.front()](const Point &at) {
      const Complex z = place(at);
      return Point{z.real(), z.imag(), 0};
    };
  }
  if (coordinates.size() != 3) return {};
  return [coordinates](const Point &at) {
    return Point{real_part(coordinates[0](at)), real_part(coordinates[1](at)), real_part(coordinates[2](at))};
  };
}

double real_part(Complex z) { return std::abs(z.imag()) <= NEARLY_REAL * std::abs(z.real()) ? z.real() : NAN; }

bool is_finite(const Point &point) {
  return std::all_of(point.begin(), point.end(), [](double x) { return std::isfinite(x); });
}

double distance(const Point &a, const Point &b) { return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]); }

Point between(const Point &a, const Point &b, double share) {
  return {a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share, a[2] + (b[2] - a[2]) * share};
}

}  // namespace castex::scene
