// Chooses the notation, the signs and the brackets for each kind of Giac value.

#include "typeset.h"

#include "formula.h"
#include "parse.h"
#include "text.h"

namespace castex {
namespace {

using namespace giac;

const Sign MINUS = {"−", "-"}, PLUS = {"+", "+"}, DOT = {"⋅", "\\cdot"}, EQUALS = {"=", "="};

// A fraction bar cannot break, so a longer numerator or denominator is written with a slash.
const size_t LONGEST_STACKED = 240;

// In LaTeX, a list with more items or characters than this may break after a comma.
const size_t SHORT_LIST_ITEMS = 3, SHORT_LIST_LENGTH = 20;

// Thrown for a value that cannot be set as a formula.
struct OnlyText {};

struct Operator {
  Sign sign;
  Binding binding;
};

const Operator *operator_named(const std::string &name) {
  static const std::map<std::string, Operator> operators = {
      {"=", {EQUALS, RELATION}},          {"==", {EQUALS, RELATION}},
      {"!=", {{"≠", "\\neq"}, RELATION}}, {"<", {{"<", "<"}, RELATION}},
      {">", {{">", ">"}, RELATION}},      {"<=", {{"≤", "\\leq"}, RELATION}},
      {">=", {{"≥", "\\geq"}, RELATION}}, {"and", {{"∧", "\\wedge"}, CONJUNCTION}},
      {"or", {{"∨", "\\vee"}, DISJUNCTION}}, {"..", {{"‥", "\\mathbin{..}"}, RANGE}},
      {"union", {{"∪", "\\cup"}, RANGE}}, {"intersect", {{"∩", "\\cap"}, RANGE}},
      {"minus", {{"∖", "\\setminus"}, RANGE}}, {"@", {{"∘", "\\circ"}, PRODUCT}},
      {"%", {{"%", "\\mathbin{\\%}"}, RANGE}}};
  const auto found = operators.find(trim(name));
  return found == operators.end() ? nullptr : &found->second;
}

// The name that textbooks give one of Giac's functions.
Formula textbook_name(const std::string &name) {
  static const std::map<std::string, std::string> names = {
      {"asin", "arcsin"}, {"acos", "arccos"}, {"atan", "arctan"}, {"acot", "arccot"}, {"asec", "arcsec"},
      {"acsc", "arccsc"}, {"asinh", "arsinh"}, {"acosh", "arcosh"}, {"atanh", "artanh"}, {"acoth", "arcoth"},
      {"re", "Re"}, {"im", "Im"}, {"Zeta", "zeta"}, {"Psi", "psi"}, {"Dirac", "delta"}, {"sign", "sgn"}};
  if (name == "log10") return subscript(function_name("log"), digits("10"));
  if (name == "log2") return subscript(function_name("log"), digits("2"));
  const auto found = names.find(name);
  return function_name(found == names.end() ? name : found->second);
}

// A term without its leading minus sign.
struct Signed {
  bool negative;
  Formula size;
};

class Typesetter {
 public:
  explicit Typesetter(const context *context) : context_(context) {}

  Formula of(const gen &value) {
    const Signed term = signed_of(value);
    return term.negative ? (tight(MINUS) + within(term.size, PRODUCT)).as(SUM) : term.size;
  }

 private:
  static Formula within(const Formula &formula, Binding least) {
    return formula.binding < least ? bracketed(formula) : formula;
  }

  Formula of(const gen &value, Binding least) { return within(of(value), least); }

  Formula as_text(const gen &value) {
    const std::string text = trim(value.print(context_));
    if (contains(text, "\n")) throw OnlyText();
    return code(text).as(value.type == _SYMB ? RANGE : ATOM);
  }

  Signed signed_of(const gen &value) {
    switch (value.type) {
      case _INT_:
      case _ZINT:
      case _DOUBLE_:
      case _REAL:
      case _FLOAT_:
        return number(value);
      case _FRAC:
        return product(makevecteur(value._FRACptr->num), makevecteur(value._FRACptr->den));
      case _CPLX:
        return complex(value._CPLXptr[0], value._CPLXptr[1]);
      case _SYMB:
        return operation(value);
      default:
        return {false, unsigned_of(value)};
    }
  }

  Formula unsigned_of(const gen &value) {
    switch (value.type) {
      case _IDNT:
        return name(value._IDNTptr->id_name);
      case _FUNC:
        return upright(value._FUNCptr->ptr()->s);
      case _MOD:
        return (of(value._MODptr[0], SUM) + infix(operator_named("%")->sign) + of(value._MODptr[1], ATOM)).as(RANGE);
      case _VECT:
        return collection(value);
      case _MAP:
        return table(value);
      default:
        return as_text(value);
    }
  }

  Signed number(const gen &value) {
    std::string text = value.print(context_);
    const bool negative = text[0] == '-';
    text.erase(0, negative);
    if (text.find_first_not_of("0123456789.e+-") != std::string::npos || !isdigit(text[0])) {
      return {negative, is_plain_name(text) ? name(text) : code(text)};
    }
    const size_t mark = text.find('e');
    if (mark == std::string::npos) return {negative, digits(text)};
    const Formula power = superscript(digits("10"), of(gen(std::atoi(text.c_str() + mark + 1))));
    return {negative, (digits(text.substr(0, mark)) + infix({"×", "\\times"}) + power).as(PRODUCT)};
  }

  static bool is_plain_name(const std::string &text) {
    return std::all_of(text.begin(), text.end(), [](char c) { return isalpha(c & 0xFF) || c == '_'; });
  }

  static Formula name(const std::string &text) {
    if (text == "infinity" || text == "inf") return symbol({"∞", "\\infty"});
    if (text == "euler_gamma") return identifier("gamma");
    // Units start with an underscore.
    return text.size() > 1 && text[0] == '_' ? upright(text.substr(1)) : identifier(text);
  }

  Signed complex(const gen &real, const gen &imaginary) {
    const gen part = symbolic(at_prod, makesequence(imaginary, gen(identificateur("i"))));
    return is_exactly_zero(real) ? signed_of(part) : Signed{false, sum(makevecteur(real, part))};
  }

  Formula sum(const vecteur &terms) {
    Formula result;
    for (const gen &term : terms) {
      if (&term == &terms.front()) {
        result = of(term, SUM);
        continue;
      }
      const Signed next = signed_of(term);
      const bool is_sum = term.type == _CPLX || term.is_symb_of_sommet(at_plus);
      const bool starts_signed = contains("+-", next.size.latex.substr(0, 1));
      result.allow_break() += infix(next.negative ? MINUS : PLUS);
      result += within(next.size, is_sum && !next.negative && !starts_signed ? SUM : PRODUCT);
    }
    return result.as(SUM);
  }

  static void split_factors(const gen &factor, vecteur &above, vecteur &below) {
    if (factor.is_symb_of_sommet(at_inv)) {
      below.push_back(factor._SYMBptr->feuille);
    } else if (factor.is_symb_of_sommet(at_prod)) {
      for (const gen &inner : arguments_of(factor)) split_factors(inner, above, below);
    } else {
      above.push_back(factor);
    }
  }

  static Formula times(const Formula &left, const Formula &right) {
    const bool reads_as_call = left.last == Edge::LETTER && right.first == Edge::BRACKET;
    const bool has_word = right.first == Edge::WORD ? left.last != Edge::NUMBER : left.last == Edge::WORD;
    if (right.first == Edge::NUMBER || reads_as_call || has_word) return infix(DOT);
    return right.first == Edge::FUNCTION || right.first == Edge::WORD ? thin_space() : Formula();
  }

  // `x^6*order_size(x)` is Giac's O(x^6).
  static bool ends_in_remainder(const vecteur &factors) {
    return factors.size() == 2 && factors.back().is_symb_of_sommet(at_order_size);
  }

  Signed multiply(const vecteur &factors) {
    std::vector<Formula> shown;
    bool negative = false;
    for (const gen &factor : factors) {
      if (&factor != &factors.front()) {
        shown.push_back(of(factor));
        continue;
      }
      const Signed first = signed_of(factor);
      negative = first.negative;
      if (first.size.latex != "1") shown.push_back(first.size);
    }
    if (shown.size() < 2) return {negative, shown.empty() ? digits("1") : shown.front()};
    Formula result = within(shown.front(), PRODUCT);
    for (size_t i = 1; i < shown.size(); ++i) {
      const Formula next = within(shown[i], PRODUCT), sign = times(result, next);
      if (result.last == Edge::BRACKET || sign.latex == DOT.latex) result.allow_break();
      if (result.last == Edge::BRACKET && next.first == Edge::BRACKET) result.latex += "\\allowbreak";
      (result += sign) += next;
    }
    return {negative, result.as(PRODUCT)};
  }

  Signed product(const vecteur &above, const vecteur &below) {
    const Signed top = multiply(above);
    if (below.empty()) return top;
    const Signed bottom = multiply(below);
    const bool negative = top.negative != bottom.negative;
    if (std::max(top.size.latex.size(), bottom.size.latex.size()) <= LONGEST_STACKED) {
      return {negative, over(top.size, bottom.size)};
    }
    Formula slashed = within(top.size, PRODUCT).allow_break() + infix({"/", "\\mathbin{/}"});
    return {negative, (slashed + within(bottom.size, POWER)).as(SUM)};
  }

  Formula power(const gen &base, const gen &exponent) {
    if (exponent.type == _FRAC && exponent == plus_one_half) return square_root(of(base));
    const bool counts = exponent.type == _INT_ && exponent.val > 1;
    for (const unary_function_ptr *function : {at_sin, at_cos, at_tan, at_sinh, at_cosh, at_tanh}) {
      if (!counts || !base.is_symb_of_sommet(function)) continue;
      return call(superscript(function_name(function->ptr()->s), of(exponent)), arguments_of(base)).as(POWER);
    }
    return superscript(of(base, ATOM), of(exponent));
  }

  Formula list(const vecteur &items) {
    Formula result;
    for (const gen &item : items) {
      if (&item != &items.front()) {
        const bool is_long = items.size() > SHORT_LIST_ITEMS || result.latex.size() > SHORT_LIST_LENGTH;
        (result += infix({",", is_long ? ",\\allowbreak" : ","})).allow_break();
      }
      result += of(item, MAPPING);
    }
    return result.as(items.size() == 1 ? MAPPING : SEQUENCE);
  }

  Formula call(const Formula &function, const vecteur &arguments) {
    return (function + bracketed(list(arguments))).as(ATOM);
  }

  Formula collection(const gen &value) {
    const vecteur &items = *value._VECTptr;
    if (value.subtype == _SEQ__VECT && !items.empty()) return list(items);
    if (value.subtype == _SET__VECT) {
      return items.empty() ? symbol({"∅", "\\emptyset"}) : fenced({"{", "\\{"}, list(items), {"}", "\\}"});
    }
    if (value.subtype == _TUPLE__VECT) return bracketed(list(items));
    if (value.subtype == _GRAPH__VECT || value.subtype == _ASSUME__VECT || value.subtype == _SEQ__VECT) return as_text(value);
    const auto is_row = [&](const gen &row) {
      return row.type == _VECT && (row.subtype == 0 || row.subtype == _MATRIX__VECT) && !row._VECTptr->empty() &&
             row._VECTptr->size() == items.front()._VECTptr->size();
    };
    if (items.empty() || value.subtype == _LIST__VECT || !std::all_of(items.begin(), items.end(), is_row)) {
      const Formula shown = fenced({"[", "["}, list(items), {"]", "]"});
      return value.subtype == _POLY1__VECT ? upright("poly1") + shown : shown;
    }
    std::vector<std::vector<Formula>> rows;
    for (const gen &row : items) {
      rows.emplace_back();
      for (const gen &entry : *row._VECTptr) rows.back().push_back(cell(entry));
    }
    return bracketed(grid(rows, 'c'));
  }

  // Tables of variations and of signs are matrices of strings, which read better without quotes.
  Formula cell(const gen &entry) { return entry.type == _STRNG ? words(*entry._STRNGptr) : of(entry); }

  Formula table(const gen &value) {
    std::vector<std::vector<Formula>> rows;
    for (const auto &entry : *value._MAPptr) rows.push_back({of(entry.first), infix({"↦", "\\mapsto"}), of(entry.second)});
    return rows.empty() ? upright("table") + bracketed({}) : fenced({"{", "\\{"}, grid(rows, 'l'), {"}", "\\}"});
  }

  static vecteur arguments_of(const gen &call) {
    const gen &inner = call._SYMBptr->feuille;
    bool is_operator = operator_named(call._SYMBptr->sommet.ptr()->s);
    for (const unary_function_ptr *head : {at_plus, at_prod, at_pow, at_unit, at_of, at_at, at_program}) {
      is_operator = is_operator || call.is_symb_of_sommet(head);
    }
    return is_operator && inner.type == _VECT ? *inner._VECTptr : items_of(inner);
  }

  Signed operation(const gen &value) {
    const unary_function_ptr &head = value._SYMBptr->sommet;
    const vecteur arguments = arguments_of(value);
    if (head == at_neg && arguments.size() == 1) return {true, of(arguments[0])};
    if (head == at_division && arguments.size() == 2) return product(makevecteur(arguments[0]), makevecteur(arguments[1]));
    if (head == at_prod && ends_in_remainder(arguments)) return {false, call(function_name("O"), makevecteur(arguments[0]))};
    if (head == at_prod || head == at_inv) {
      vecteur above, below;
      split_factors(value, above, below);
      return product(above, below);
    }
    if (head == at_plus && arguments.size() == 1) return {false, (tight(PLUS) + of(arguments[0], PRODUCT)).as(SUM)};
    if (head == at_plus && !arguments.empty()) return {false, sum(arguments)};

    const Operator *between = operator_named(head.ptr()->s);
    if (between && arguments.size() > 1) return {false, chain(*between, arguments)};
    for (auto form : {&Typesetter::notation, &Typesetter::calculus}) {
      const Formula formula = (this->*form)(head, arguments);
      if (!formula.latex.empty()) return {false, formula};
    }
    // Giac gives operators and statements a printer of their own.
    const std::string name = head.ptr()->s;
    const bool is_call = !head.ptr()->printsommet || starts_with(value.print(context_), name + "(");
    return {false, is_call && isalpha(name[0] & 0xFF) ? call(textbook_name(name), arguments) : as_text(value)};
  }

  Formula chain(const Operator &between, const vecteur &operands) {
    Formula result;
    for (const gen &operand : operands) {
      if (&operand != &operands.front()) result.allow_break() += infix(between.sign);
      result += of(operand, between.binding == DISJUNCTION ? RELATION : Binding(between.binding + 1));
    }
    return result.as(between.binding);
  }

  // The signs that textbooks use for a function, or else an empty formula.
  Formula notation(const unary_function_ptr &head, const vecteur &arguments) {
    if (arguments.size() == 1) {
      const gen &x = arguments[0];
      if (head == at_sqrt) return square_root(of(x));
      if (head == at_exp) return x.type == _INT_ && x.val == 1 ? identifier("e") : superscript(identifier("e"), of(x));
      if (head == at_abs) return fenced({"|", "\\lvert "}, of(x), {"|", "\\rvert "});
      if (head == at_floor) return fenced({"⌊", "\\lfloor "}, of(x), {"⌋", "\\rfloor "});
      if (head == at_ceil) return fenced({"⌈", "\\lceil "}, of(x), {"⌉", "\\rceil "});
      if (head == at_conj) return overline(of(x));
      if (head == at_factorial) return (of(x, ATOM) + tight({"!", "!"})).as(POWER);
      if (head == at_not) return (tight({"¬", "\\neg"}) + of(x, ATOM)).as(SUM);
      if (head == at_quote) return of(x);
    }
    if (arguments.size() == 2) {
      const gen &x = arguments[0], &y = arguments[1];
      if (head == at_pow) return power(x, y);
      if (head == at_surd) return nth_root(of(x), of(y));
      if (head == at_NTHROOT) return nth_root(of(y), of(x));
      if (head == at_comb || head == at_binomial) return choose(of(x), of(y));
      if (head == at_at) return subscript(of(x, ATOM), of(y));
      if (head == at_of) return call(x.type == _IDNT ? function_name(x._IDNTptr->id_name) : of(x, ATOM), items_of(y));
      if (head == at_unit) return (of(x, PRODUCT) + thin_space() + of(y, PRODUCT)).as(PRODUCT);
    }
    if (head == at_program && arguments.size() == 3) return mapping(arguments[0], arguments[2]);
    if (arguments.size() >= 2 && (head == at_piecewise || (head == at_when && arguments.size() == 3))) return cases(arguments);
    return {};
  }

  Formula mapping(const gen &parameters, const gen &body) {
    for (const unary_function_ptr *statement : {at_bloc, at_local, at_return, at_ifte, at_for, at_sto}) {
      if (has_op(body, *statement)) throw OnlyText();
    }
    const vecteur names = parameters.type == _VECT ? *parameters._VECTptr : vecteur(1, parameters);
    const Formula from = names.size() == 1 ? of(names[0]) : bracketed(list(names));
    return (from + infix({"↦", "\\mapsto"}) + of(body, MAPPING)).as(MAPPING);
  }

  // Conditions and values take turns, and an odd one at the end holds for the rest.
  Formula cases(const vecteur &arguments) {
    std::vector<std::vector<Formula>> rows;
    for (size_t i = 0; i + 1 < arguments.size(); i += 2) rows.push_back({of(arguments[i + 1]), of(arguments[i])});
    if (arguments.size() % 2) rows.push_back({of(arguments.back()), words("otherwise")});
    return fenced({"{", "\\{"}, grid(rows, 'l'), {"", "."}).as(SUM);
  }

  Formula calculus(const unary_function_ptr &head, const vecteur &arguments) {
    if (arguments.size() < 2 || arguments[1].type != _IDNT) return {};
    const gen &body = arguments[0], &variable = arguments[1];
    const size_t count = arguments.size();
    const Formula d = upright("d");
    if ((head == at_integrate || head == at_int) && (count == 2 || count == 4)) {
      const Formula sign = big_operator({"∫", "\\int"}, count == 4 ? of(arguments[2]) : Formula(),
                                        count == 4 ? of(arguments[3]) : Formula());
      return (sign + of(body, PRODUCT) + thin_space() + d + of(variable)).as(SUM);
    }
    if ((head == at_sum || head == at_product) && count == 4) {
      const Sign sign = head == at_sum ? Sign{"∑", "\\sum"} : Sign{"∏", "\\prod"};
      const Formula from = of(variable) + infix(EQUALS) + of(arguments[2]);
      return (big_operator(sign, from, of(arguments[3])) + of(body, PRODUCT)).as(SUM);
    }
    if (head == at_limit && count == 3) {
      const Formula towards = of(variable) + infix({"→", "\\to"}) + of(arguments[2]);
      return (big_operator({"lim", "\\lim"}, towards, {}) + of(body, PRODUCT)).as(SUM);
    }
    if (head == at_derive && count == 2) return (over(d, d + of(variable)) + of(body, ATOM)).as(SUM);
    if (head == at_derive && count == 3 && arguments[2].type == _INT_) {
      const Formula order = of(arguments[2]);
      return (over(superscript(d, order), d + superscript(of(variable), order)) + of(body, ATOM)).as(SUM);
    }
    return {};
  }

  const context *context_;
};

}  // namespace

Typeset typeset(const gen &value, const context *context) {
  try {
    const Formula formula = Typesetter(context).of(value);
    std::string mathml = "<math>";
    for (const std::string &piece : formula.pieces) mathml += "<mrow>" + piece + "</mrow>";
    return {formula.latex, mathml + "</math>"};
  } catch (const OnlyText &) {
    return {};
  }
}

}  // namespace castex
