// Pieces of a formula, each written as MathML Core and as LaTeX at once so that the two agree.
#pragma once

#include <string>
#include <vector>

namespace castex {

// How tightly a formula holds together, loosest first. A looser one needs brackets inside a tighter.
enum Binding { SEQUENCE, MAPPING, DISJUNCTION, CONJUNCTION, RELATION, RANGE, SUM, PRODUCT, FRACTION, POWER, ATOM };

// What a formula starts or ends with, which decides the sign between two factors.
enum class Edge { OTHER, NUMBER, LETTER, WORD, FUNCTION, BRACKET };

struct Formula {
  std::vector<std::string> pieces{""};  // MathML; a line may break between two pieces
  std::string latex;
  Binding binding = ATOM;
  bool tall = false;
  Edge first = Edge::OTHER, last = Edge::OTHER;

  Formula &operator+=(const Formula &next);
  Formula &allow_break();
  Formula as(Binding binding) const;

  // As one MathML element.
  std::string element() const;
};

Formula operator+(Formula left, const Formula &right);

struct Sign {
  const char *character, *latex;
};

Formula digits(const std::string &text);
Formula identifier(const std::string &name);
Formula upright(const std::string &name);
Formula function_name(const std::string &name);
Formula symbol(Sign sign);
Formula infix(Sign sign);
Formula tight(Sign sign);
Formula thin_space();
Formula words(const std::string &text);
Formula code(const std::string &text);

Formula fenced(Sign open, const Formula &inside, Sign close);
Formula bracketed(const Formula &inside);
Formula over(const Formula &top, const Formula &bottom);
Formula choose(const Formula &top, const Formula &bottom);
Formula superscript(const Formula &base, const Formula &script);
Formula subscript(const Formula &base, const Formula &script);
Formula square_root(const Formula &inside);
Formula nth_root(const Formula &inside, const Formula &index);
Formula overline(const Formula &inside);

// An integral, sum, product or limit sign. Either bound may be empty.
Formula big_operator(Sign sign, const Formula &lower, const Formula &upper);

// Rows of equal length. `align` is 'c' or 'l'.
Formula grid(const std::vector<std::vector<Formula>> &rows, char align);

}  // namespace castex
