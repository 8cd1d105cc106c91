#include "store/model/key_type.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>
#include <functional>
#include <utility>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/try_input.h"
#include "store/model/row_text.h"

extern "C" {
#include "access/nbtree.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "common/hashfn.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/typcache.h"
}

namespace pg_paths::store {
namespace {

bool equal_values_have_equal_bytes(Oid type, Oid collation) {
  if (type == TEXTOID || type == VARCHAROID) {
    return !OidIsValid(collation) || collation == DEFAULT_COLLATION_OID ||
           get_collation_isdeterministic(collation);
  }
  return is_integer_type(type) || type == UUIDOID || type == BYTEAOID;
}

std::vector<KeyType> part_types(const KeySpace& space) {
  std::vector<KeyType> types;
  types.reserve(space.parts.size());
  for (const KeySpace& part : space.parts) types.emplace_back(part);
  return types;
}

template <typename Number>
void append_number(Number number, std::string& bytes) {
  bytes.append(reinterpret_cast<const char*>(&number), sizeof(number));
}

template <typename Number>
Number take_number(std::string_view& bytes) {
  Number number = 0;
  std::memcpy(&number, bytes.data(), sizeof(number));
  bytes.remove_prefix(sizeof(number));
  return number;
}

}  // namespace

bool is_integer_type(Oid type) {
  return type == INT8OID || type == INT4OID || type == INT2OID;
}

KeyType::KeyType(Oid type, Oid collation) : type_(type), collation_(collation) {
  static_assert(SIZEOF_DATUM == 8, "keys need a 64-bit server");
  pg::call([this] {
    type_ = getBaseType(type_);
    get_typlenbyval(type_, &length_, &by_value_);
    if (equal_values_have_equal_bytes(type_, collation_)) return;
    if (!OidIsValid(collation_)) collation_ = get_typcollation(type_);
    needs_operators_ = true;
  });
}

KeyType::KeyType(const KeySpace& space)
    : KeyType(space.parts.empty() ? KeyType(space.type, space.collation)
                                  : KeyType(part_types(space))) {}

KeyType::KeyType(std::vector<KeyType> parts)
    : type_(RECORDOID), length_(-1), parts_(std::move(parts)) {
  needs_operators_ = std::any_of(parts_.begin(), parts_.end(),
                                 [](const KeyType& part) { return part.needs_operators_; });
  const auto is_integer = [](const KeyType& part) { return is_integer_type(part.type_); };
  if (std::all_of(parts_.begin(), parts_.end(), is_integer)) word_bits_ = 63 / parts_.size();
}

Datum KeyType::pack_bytes(const Datum* values, std::string& buffer) const {
  buffer.assign(VARHDRSZ, '\0');
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const Key key = parts_[i].from_datum(values[i]);
    if (parts_[i].by_value_) {
      append_number(key.word, buffer);
    } else {
      append_number(static_cast<std::uint32_t>(key.bytes.size()), buffer);
      buffer.append(key.bytes);
    }
  }
  if (!AllocSizeIsValid(buffer.size())) {
    throw Error(sqlstate::kProgramLimitExceeded, "a composite key is longer than a value can be",
                "Key the table by shorter columns.");
  }
  SET_VARSIZE(buffer.data(), buffer.size());
  return PointerGetDatum(buffer.data());
}

Key KeyType::part(const Key& packed, std::size_t position) const {
  if (is_one_word(packed.word)) {
    const std::uint64_t mask = (std::uint64_t{1} << word_bits_) - 1;
    return {packed.word >> (parts_.size() - 1 - position) * word_bits_ & mask, {}};
  }
  std::string_view bytes = packed.bytes;
  Key key;
  for (std::size_t i = 0; i <= position; ++i) {
    if (parts_[i].by_value_) {
      key = {take_number<std::uint64_t>(bytes), {}};
    } else {
      const auto size = take_number<std::uint32_t>(bytes);
      key = {0, bytes.substr(0, size)};
      bytes.remove_prefix(size);
    }
  }
  return key;
}

Key KeyType::from_pointer(Datum value) const {
  if (length_ == -1) return {0, pg::text_view(value)};
  const char* bytes = DatumGetCString(value);
  return {0, {bytes, length_ > 0 ? static_cast<std::size_t>(length_) : std::strlen(bytes) + 1}};
}

Datum KeyType::to_pointer(const Key& key) const {
  if (length_ == -1) return pg::make_text(key.bytes);
  void* copy = pg::call([&] { return palloc(key.bytes.size()); });
  std::memcpy(copy, key.bytes.data(), key.bytes.size());
  return PointerGetDatum(copy);
}

std::uint64_t KeyType::hash_slowly(const Key& key) const {
  if (!needs_operators_) {
    return hash_bytes(reinterpret_cast<const unsigned char*>(key.bytes.data()),
                      static_cast<int>(key.bytes.size()));
  }
  if (!parts_.empty()) {
    std::uint64_t all = 0;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      all = all * kLargeOddNumber + parts_[i].hash(part(key, i));
    }
    return all;
  }
  const Datum value = to_datum(key);
  return DatumGetUInt32(pg::call([&] {
    TypeCacheEntry* entry = lookup_type_cache(type_, TYPECACHE_HASH_PROC_FINFO);
    return FunctionCall1Coll(&entry->hash_proc_finfo, collation_, value);
  }));
}

bool KeyType::equal_by_operator(const Key& a, const Key& b) const {
  if (!parts_.empty()) {
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (!parts_[i].equal(part(a, i), part(b, i))) return false;
    }
    return true;
  }
  const Datum left = to_datum(a);
  const Datum right = to_datum(b);
  return DatumGetBool(pg::call([&] {
    TypeCacheEntry* entry = lookup_type_cache(type_, TYPECACHE_EQ_OPR_FINFO);
    return FunctionCall2Coll(&entry->eq_opr_finfo, collation_, left, right);
  }));
}

bool KeyType::has_spellings() const {
  if (!needs_operators_) return false;
  if (!parts_.empty()) {
    return std::any_of(parts_.begin(), parts_.end(), std::mem_fn(&KeyType::has_spellings));
  }
  // The server asks the same before it merges equal entries of an index.
  return pg::call([this] {
    const TypeCacheEntry* entry = lookup_type_cache(type_, TYPECACHE_BTREE_OPFAMILY);
    const Oid input = entry->btree_opintype;
    const Oid test = get_opfamily_proc(entry->btree_opf, input, input, BTEQUALIMAGE_PROC);
    return !OidIsValid(test) || type_ == INTERVALOID ||
           !DatumGetBool(OidFunctionCall1Coll(test, collation_, ObjectIdGetDatum(input)));
  });
}

void KeyType::append_text(const Key& key, std::string& text) const {
  if (is_integer_type(type_)) {
    std::array<char, 24> digits{};
    const auto written = std::to_chars(digits.data(), digits.data() + digits.size(),
                                       static_cast<std::int64_t>(key.word));
    text.append(digits.data(), written.ptr);
  } else if (type_ == TEXTOID || type_ == VARCHAROID) {
    text.append(key.bytes);
  } else if (type_ == BPCHAROID) {
    text.append(key.bytes.substr(0, key.bytes.find_last_not_of(' ') + 1));
  } else if (parts_.empty()) {
    text.append(pg::output_text(to_datum(key), type_));
  } else {
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      text += i == 0 ? '(' : ',';
      const std::size_t start = text.size();
      if (parts_[i].type_ == BPCHAROID) {
        text.append(part(key, i).bytes);  // a row keeps the padding
      } else {
        parts_[i].append_text(part(key, i), text);
      }
      quote_row_field(start, text);
    }
    text += ')';
  }
}

std::optional<Datum> KeyType::parse(std::string_view text) const {
  if (type_ == TEXTOID || type_ == BPCHAROID) return pg::make_text(text);
  if (type_ == INT8OID) {
    std::int64_t number = 0;
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), number);
    if (parsed.ec == std::errc{} && parsed.ptr == text.data() + text.size()) {
      return Int64GetDatum(number);
    }
    if (text.find_first_of("/(") != std::string_view::npos) return std::nullopt;
  }
  if (parts_.empty()) return pg::try_input(type_, text);

  const std::optional<std::vector<std::string>> fields = split_row_text(text, parts_.size());
  if (!fields) return std::nullopt;
  std::vector<Datum> values;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const std::optional<Datum> value = parts_[i].parse((*fields)[i]);
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  std::string buffer;
  return to_datum(from_datum(pack(values.data(), buffer)));
}

}  // namespace pg_paths::store
