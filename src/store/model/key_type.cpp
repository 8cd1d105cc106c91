#include "store/model/key_type.h"

#include <array>
#include <charconv>
#include <cstring>

#include "pg/datum.h"
#include "pg/guard.h"

extern "C" {
#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "common/hashfn.h"
#include "utils/lsyscache.h"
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

Key KeyType::from_pointer(Datum value) const {
  if (length_ == -1) return {0, pg::text_view(value)};
  const char* bytes = DatumGetCString(value);
  return {0, {bytes, length_ > 0 ? static_cast<std::size_t>(length_) : std::strlen(bytes) + 1}};
}

Datum KeyType::to_datum(const Key& key) const {
  if (by_value_) return key.word;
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
  const Datum value = to_datum(key);
  return DatumGetUInt32(pg::call([&] {
    TypeCacheEntry* entry = lookup_type_cache(type_, TYPECACHE_HASH_PROC_FINFO);
    return FunctionCall1Coll(&entry->hash_proc_finfo, collation_, value);
  }));
}

bool KeyType::equal_by_operator(const Key& a, const Key& b) const {
  const Datum left = to_datum(a);
  const Datum right = to_datum(b);
  return DatumGetBool(pg::call([&] {
    TypeCacheEntry* entry = lookup_type_cache(type_, TYPECACHE_EQ_OPR_FINFO);
    return FunctionCall2Coll(&entry->eq_opr_finfo, collation_, left, right);
  }));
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
  } else {
    text.append(pg::output_text(to_datum(key), type_));
  }
}

}  // namespace pg_paths::store
