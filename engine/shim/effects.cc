// Walks code for the names that it reads and assigns, and hashes variables to see which changed.

#include "effects.h"

#include <cstring>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "parse.h"

namespace castex {
namespace {

using namespace giac;

class ReferenceFinder {
 public:
  explicit ReferenceFinder(const context *context) : context_(context) {}

  void statement(const gen &code) {
    if (code.is_symb_of_sommet(at_nodisp)) return statement(code._SYMBptr->feuille);
    seen_.clear();
    walk(code, {});
    // Only an assignment that is a statement by itself is sure to happen.
    if (!is_assignment(code)) return;
    for (const gen &target : items_of(code._SYMBptr->feuille[1])) {
      if (target.type != _IDNT) continue;
      assigned_[target._IDNTptr->id_name] = code._SYMBptr->feuille[0];
      found.certain.insert(target._IDNTptr->id_name);
    }
  }

  References found;

 private:
  static bool is_assignment(const gen &code) {
    if (!code.is_symb_of_sommet(at_sto)) return false;
    const gen &arguments = code._SYMBptr->feuille;
    return arguments.type == _VECT && arguments._VECTptr->size() == 2;
  }

  // Adds the names that a parameter list or a `local` declares.
  static void declare(const gen &list, Names &locals) {
    if (list.type == _IDNT) locals.insert(list._IDNTptr->id_name);
    if (list.type == _VECT) {
      for (const gen &item : *list._VECTptr) declare(item, locals);
    }
    if (is_assignment(list)) declare(list._SYMBptr->feuille[1], locals);
    if (list.is_symb_of_sommet(at_equal)) declare(list._SYMBptr->feuille[0], locals);
  }

  void name(const std::string &name) {
    const auto own = assigned_.find(name);
    if (own != assigned_.end()) {
      if (own->second.is_symb_of_sommet(at_program)) walk_once(own->second);
      return;
    }
    found.reads.insert(name);
    const auto stored = context_->tabptr->find(name.c_str());
    if (stored != context_->tabptr->end() && followed_.insert(name).second) walk(stored->second, {});
  }

  void walk_once(const gen &code) {
    if (seen_.insert(code._SYMBptr).second) walk(code, {});
  }

  void assignment(const gen &value, const gen &targets, const Names &locals) {
    // A function's body reads nothing until it is called.
    if (!value.is_symb_of_sommet(at_program) || depth_ > 1) walk(value, locals);
    for (const gen &target : items_of(targets)) {
      if (target.type != _IDNT) {
        walk(target, locals);
      } else if (!locals.count(target._IDNTptr->id_name)) {
        found.assigns.insert(target._IDNTptr->id_name);
      }
    }
  }

  void call(const gen &code, const Names &locals) {
    const gen &arguments = code._SYMBptr->feuille;
    found.commands.insert(code._SYMBptr->sommet.ptr()->s);
    if (is_assignment(code)) return assignment(arguments[0], arguments[1], locals);
    const bool is_local = code.is_symb_of_sommet(at_local);
    if ((!is_local && !code.is_symb_of_sommet(at_program)) || arguments.type != _VECT || arguments._VECTptr->empty()) {
      return walk(arguments, locals);
    }
    // The declarations of `local` are a pair: the local names, then the global ones.
    const gen &head = arguments._VECTptr->front();
    const bool is_pair = is_local && head.type == _VECT && head._VECTptr->size() == 2 && head[0].type == _VECT;
    Names inner = locals;
    declare(is_pair ? head[0] : head, inner);
    walk(arguments, inner);
  }

  void walk(const gen &code, const Names &locals) {
    ++depth_;
    if (code.type == _IDNT && !locals.count(code._IDNTptr->id_name)) name(code._IDNTptr->id_name);
    if (code.type == _FUNC) found.commands.insert(code._FUNCptr->ptr()->s);
    if (code.type == _SYMB) call(code, locals);
    if (code.type == _MAP && seen_.insert(code._MAPptr).second) {
      for (const auto &entry : *code._MAPptr) walk(entry.second, locals);
    }
    // Values share their parts, and may even contain themselves.
    if (code.type == _VECT && seen_.insert(code._VECTptr).second) {
      for (const gen &item : *code._VECTptr) walk(item, locals);
    }
    --depth_;
  }

  const context *context_;
  std::map<std::string, gen> assigned_;
  Names followed_;
  std::unordered_set<const void *> seen_;
  int depth_ = 0;
};

// Hashes a value by its structure, without printing it.
class Hasher {
 public:
  explicit Hasher(const context *context) : context_(context) {}

  uint64_t of(const gen &value) {
    const uint64_t kind = mix(value.type, value.type == _SYMB ? 0 : value.subtype);
    switch (value.type) {
      case _INT_:
        return mix(kind, value.val);
      case _DOUBLE_: {
        const double number = value._DOUBLE_val;
        return bytes(_DOUBLE_, &number, sizeof number);
      }
      case _ZINT:
        return bytes(mix(kind, mpz_sgn(*value._ZINTptr)), mpz_limbs_read(*value._ZINTptr),
                     mpz_size(*value._ZINTptr) * sizeof(mp_limb_t));
      case _CPLX:
        return mix(mix(kind, of(value._CPLXptr[0])), of(value._CPLXptr[1]));
      case _MOD:
        return mix(mix(kind, of(value._MODptr[0])), of(value._MODptr[1]));
      case _FRAC:
        return mix(mix(kind, of(value._FRACptr->num)), of(value._FRACptr->den));
      case _IDNT:
        return text(kind, value._IDNTptr->id_name);
      case _SYMB:
        return mix(text(kind, value._SYMBptr->sommet.ptr()->s), of(value._SYMBptr->feuille));
      case _VECT:
        return mix(kind, list(value));
      case _MAP: {
        if (!known_.emplace(value._MAPptr, 0).second) return known_[value._MAPptr];
        uint64_t hash = kind;
        for (const auto &entry : *value._MAPptr) hash = mix(mix(hash, of(entry.first)), of(entry.second));
        return known_[value._MAPptr] = hash;
      }
      default:
        return text(kind, value.print(context_));
    }
  }

 private:
  // One round of SplitMix64, with its constants.
  static uint64_t mix(uint64_t hash, uint64_t more) {
    hash = (hash ^ (more + 0x9E3779B97F4A7C15)) * 0xBF58476D1CE4E5B9;
    return hash ^ hash >> 31;
  }

  static uint64_t bytes(uint64_t hash, const void *data, size_t size) {
    for (size_t i = 0; i < size; ++i) hash = mix(hash, static_cast<const unsigned char *>(data)[i]);
    return hash;
  }

  static uint64_t text(uint64_t hash, const std::string &text) { return bytes(hash, text.data(), text.size()); }

  // A list that is shared is hashed once, which also ends the walk in one that contains itself.
  uint64_t list(const gen &value) {
    const bool shared = value.ref_count() > 1;
    if (shared && !known_.emplace(value._VECTptr, 0).second) return known_[value._VECTptr];
    uint64_t hash = 0;
    for (const gen &item : *value._VECTptr) hash = mix(hash, of(item));
    if (shared) known_[value._VECTptr] = hash;
    return hash;
  }

  const context *context_;
  std::unordered_map<const void *, uint64_t> known_;
};

gen settings_of(const context *context) {
  vecteur settings = cas_setup(context);
  const global &modes = *context->globalptr;
  for (int mode : {modes._xcas_mode_, modes._calc_mode_, modes._python_compat_, modes._series_flags_,
                   modes._step_infolevel_, modes._default_color_, modes._eval_level, modes._language_,
                   int(modes._keep_algext_), int(modes._auto_assume_)}) {
    settings.push_back(mode);
  }
  settings.push_back(string2gen(modes._autosimplify_ + modes._format_double_, false));
  return settings;
}

// Null for a value that is held whole in its `gen`.
const void *address_of(const gen &value) {
  const bool is_immediate = value.type == _INT_ || value.type == _DOUBLE_ || value.type == _FLOAT_ || value.type == _FUNC;
  return is_immediate ? nullptr : value._VECTptr;
}

// Whether the code may change a variable that it does not name.
bool reaches_unnamed(const References &references) {
  for (const char *command : {"expr", "execute", "make_symbol", "array_sto", ".", "ans", "quest", "restart"}) {
    if (references.commands.count(command)) return true;
  }
  return false;
}

}  // namespace

References references_of(const vecteur &statements, const context *context) {
  ReferenceFinder finder(context);
  for (const gen &statement : statements) finder.statement(statement);
  finder.found.reads.insert(SETTINGS);
  for (const char *constant : {"pi", "infinity", "undef", "euler_gamma"}) finder.found.reads.erase(constant);
  if (finder.found.commands.count("ans") || finder.found.commands.count("quest")) finder.found.reads.insert("ans");
  return finder.found;
}

Names Fingerprints::update(const References *references, const context *context) {
  Names changed;
  if (!references || reaches_unnamed(*references) || scan(references, context, changed)) scan(nullptr, context, changed);
  const uint64_t settings = Hasher(context).of(settings_of(context));
  if (std::exchange(settings_, settings) != settings) changed.insert(SETTINGS);
  return changed;
}

// Hashing every value after every cell would make a page's time grow with the square of its length.
// So this passes over a value that the code does not name and that has not moved. It returns whether
// a value changed where it lies, in which case others may share the part that changed.
bool Fingerprints::scan(const References *references, const context *context, Names &changed) {
  for (const Names &names : references ? std::vector<Names>{references->reads, references->assigns} : std::vector<Names>()) {
    for (const std::string &name : names) {
      if (fingerprints_.count(name)) fingerprints_[name].is_named = true;
    }
  }
  Hasher hasher(context);
  bool in_place = false;
  auto known = fingerprints_.begin();
  const auto forget = [&] {
    changed.insert(known->first);
    known = fingerprints_.erase(known);
  };
  // Both tables are in the order of `strcmp`.
  for (const auto &[name, value] : *context->tabptr) {
    // Every `integrate` notes here what it assumed. The assumptions themselves are on their variables.
    if (name[0] == 'a' && !std::strcmp(name, "assumptions")) continue;
    int order = 1;
    while (known != fingerprints_.end() && (order = std::strcmp(known->first.c_str(), name)) < 0) forget();
    const void *address = address_of(value);
    if (order != 0) {
      fingerprints_.emplace_hint(known, name, Fingerprint{hasher.of(value), address});
      changed.insert(name);
      continue;
    }
    Fingerprint &fingerprint = known++->second;
    const bool stayed = address && address == fingerprint.address;
    if (stayed && references && !fingerprint.is_named) continue;
    const uint64_t hash = hasher.of(value);
    if (hash != fingerprint.hash) changed.insert(name);
    in_place = in_place || (stayed && hash != fingerprint.hash);
    fingerprint = {hash, address};
  }
  while (known != fingerprints_.end()) forget();
  return in_place;
}

const uint64_t *Fingerprints::of(const std::string &name) const {
  const auto found = fingerprints_.find(name);
  return name == SETTINGS ? &settings_ : found == fingerprints_.end() ? nullptr : &found->second.hash;
}

}  // namespace castex
