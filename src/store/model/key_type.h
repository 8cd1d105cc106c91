#pragma once

// Values of any type, as a KeyList stores them and as the type's own `=` compares them.

#include <cstdint>
#include <string>
#include <string_view>

#include "graph/key_list.h"
#include "pg/server.h"

namespace pg_paths::store {

// A datum with its header and compression taken off.
struct Key {
  std::uint64_t word = 0;
  std::string_view bytes;
};

bool is_integer_type(Oid type);

// The unused bits of a short datum depend on who made it: compiled tuple deforming leaves them
// zero.
inline Datum sign_extend(Datum value, int length) {
  const int unused = 64 - 8 * length;
  return static_cast<Datum>(static_cast<std::int64_t>(value << unused) >> unused);
}

class KeyType {
 public:
  // A domain stands for its base type.
  KeyType(Oid type, Oid collation);

  Oid oid() const { return type_; }
  bool is_by_value() const { return by_value_; }

  Key from_datum(Datum value) const {
    return by_value_ ? Key{sign_extend(value, length_), {}} : from_pointer(value);
  }

  // In the current memory context.
  Datum to_datum(const Key& key) const;

  Key read(const graph::KeyList& list, std::uint32_t i) const {
    return by_value_ ? Key{list.word(i), {}} : Key{0, list.bytes(i)};
  }

  void add(const Key& key, graph::KeyListBuilder& list) const {
    by_value_ ? list.add_word(key.word) : list.add_bytes(key.bytes);
  }

  // The type must have a hash function, as that of a key space does.
  std::uint64_t hash(const Key& key) const {
    return by_value_ && !needs_operators_ ? key.word : hash_slowly(key);
  }

  bool equal(const Key& a, const Key& b) const {
    if (a.word == b.word && a.bytes == b.bytes) return true;
    return needs_operators_ && equal_by_operator(a, b);
  }

  // As a cast to text would give it.
  void append_text(const Key& key, std::string& text) const;

 private:
  Key from_pointer(Datum value) const;
  std::uint64_t hash_slowly(const Key& key) const;
  bool equal_by_operator(const Key& a, const Key& b) const;

  Oid type_;
  Oid collation_;
  int16 length_ = 0;
  bool by_value_ = false;
  bool needs_operators_ = false;  // not where equal values have equal bytes
};

}  // namespace pg_paths::store
