#pragma once

// Values of any type, as a KeyList stores them and as the type's own `=` compares them.
//
// A composite key is packed into one value, so that the rest of the store need not know of it.
// Small integers share a word, whose top bit tells it from a pointer or a place in a heap. Other
// parts follow each other in a run of bytes. Equal integers are always packed alike.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/key_list.h"
#include "pg/server.h"
#include "store/model/schema.h"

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
  explicit KeyType(const KeySpace& space);
  explicit KeyType(std::vector<KeyType> parts);

  Oid oid() const { return type_; }
  bool is_by_value() const { return by_value_; }

  // Empty unless it is composite.
  const std::vector<KeyType>& parts() const { return parts_; }

  // For a composite key: whether the datum holds all of it.
  static bool is_one_word(Datum packed) { return (packed & kOneWord) != 0; }

  // A composite key from a datum for each part. It may point into `buffer`.
  Datum pack(const Datum* values, std::string& buffer) const {
    if (word_bits_ == 0) return pack_bytes(values, buffer);
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const std::uint64_t part = sign_extend(values[i], parts_[i].length_);
      if (part >> word_bits_ != 0) return pack_bytes(values, buffer);
      word = word << word_bits_ | part;
    }
    return word | kOneWord;
  }

  Key part(const Key& packed, std::size_t position) const;

  Key from_datum(Datum value) const {
    if (by_value_) return {sign_extend(value, length_), {}};
    return word_bits_ != 0 && is_one_word(value) ? Key{value, {}} : from_pointer(value);
  }

  // In the current memory context.
  Datum to_datum(const Key& key) const { return is_word(key) ? key.word : to_pointer(key); }

  Key read(const graph::KeyList& list, std::uint32_t i) const {
    const std::uint64_t word = list.word(i);
    return by_value_ || is_one_word(word) ? Key{word, {}} : Key{0, list.bytes(i)};
  }

  void add(const Key& key, graph::KeyListBuilder& list) const {
    is_word(key) ? list.add_word(key.word) : list.add_bytes(key.bytes);
  }

  // The type must have a hash function, as that of a key space does.
  std::uint64_t hash(const Key& key) const {
    if (needs_operators_ || !is_word(key)) return hash_slowly(key);
    // The parts of a packed word would cancel each other out where it is folded in half.
    return by_value_ ? key.word : key.word + (key.word >> word_bits_) * kLargeOddNumber;
  }

  bool equal(const Key& a, const Key& b) const {
    if (a.word == b.word && a.bytes == b.bytes) return true;
    return needs_operators_ && equal_by_operator(a, b);
  }

  // Whether equal keys can read differently, as 2.0 and 2.00 do.
  bool has_spellings() const;

  // As a cast to text would give it.
  void append_text(const Key& key, std::string& text) const;

  // In the current memory context. Null if the text is no value of the type.
  std::optional<Datum> parse(std::string_view text) const;

 private:
  static constexpr std::uint64_t kOneWord = std::uint64_t{1} << 63U;
  static constexpr std::uint64_t kLargeOddNumber = 0xD6E8FEB86659FD93;

  bool is_word(const Key& key) const { return by_value_ || is_one_word(key.word); }
  Datum pack_bytes(const Datum* values, std::string& buffer) const;
  Datum to_pointer(const Key& key) const;
  Key from_pointer(Datum value) const;
  std::uint64_t hash_slowly(const Key& key) const;
  bool equal_by_operator(const Key& a, const Key& b) const;

  Oid type_;
  Oid collation_ = InvalidOid;
  int16 length_ = 0;
  bool by_value_ = false;
  bool needs_operators_ = false;  // not where equal values have equal bytes
  unsigned word_bits_ = 0;        // for each part, if all are integers
  std::vector<KeyType> parts_;
};

}  // namespace pg_paths::store
