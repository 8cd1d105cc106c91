#include "store/model/edge_key.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "pg/datum.h"
#include "pg/guard.h"

extern "C" {
#include "catalog/pg_type.h"
#include "funcapi.h"
}

namespace pg_paths::store {
namespace {

// A pair of integers, typically (source, target), shares one word when both are small enough. The
// top bit tells it from a place in the heap.
constexpr std::uint64_t kPackedPair = std::uint64_t{1} << 63;
constexpr int kPairBits = 31;
constexpr std::uint64_t kPairLimit = std::uint64_t{1} << kPairBits;

void append_word(std::uint64_t word, std::string& bytes) {
  bytes.append(reinterpret_cast<const char*>(&word), sizeof(word));
}

std::uint64_t take_word(std::string_view& bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes.data(), sizeof(word));
  bytes.remove_prefix(sizeof(word));
  return word;
}

}  // namespace

EdgeKey::EdgeKey(const EdgeTable& table) {
  for (const Column& column : table.key) types_.emplace_back(column.type, column.collation);
  is_integer_pair_ =
      types_.size() == 2 && is_integer_type(types_[0].oid()) && is_integer_type(types_[1].oid());
}

void EdgeKey::add_composite(const pg::Row& columns, graph::KeyListBuilder& list) const {
  if (std::find(columns.nulls, columns.nulls + types_.size(), true) !=
      columns.nulls + types_.size()) {
    list.add_null();
    return;
  }
  if (is_integer_pair_) {
    const std::uint64_t first = types_[0].from_datum(columns.values[0]).word;
    const std::uint64_t second = types_[1].from_datum(columns.values[1]).word;
    if (first < kPairLimit && second < kPairLimit) {
      list.add_word(kPackedPair | first << kPairBits | second);
      return;
    }
  }
  std::string bytes;
  for (std::size_t i = 0; i < types_.size(); ++i) {
    const Key key = types_[i].from_datum(columns.values[i]);
    append_word(types_[i].is_by_value() ? key.word : key.bytes.size(), bytes);
    bytes.append(key.bytes);
  }
  list.add_bytes(bytes);
}

void EdgeKey::copy(const graph::KeyList& from, std::uint32_t i, graph::KeyListBuilder& list) const {
  if (from.is_null(i)) return list.add_null();
  const bool is_word = types_.size() > 1 ? (from.word(i) & kPackedPair) != 0
                                         : types_.empty() || types_[0].is_by_value();
  is_word ? list.add_word(from.word(i)) : list.add_bytes(from.bytes(i));
}

std::vector<Key> EdgeKey::read_composite(const graph::KeyList& list, std::uint32_t i) const {
  if (const std::uint64_t word = list.word(i); (word & kPackedPair) != 0) {
    return {{(word >> kPairBits) % kPairLimit, {}}, {word % kPairLimit, {}}};
  }
  std::vector<Key> keys;
  std::string_view bytes = list.bytes(i);
  for (const KeyType& type : types_) {
    const std::uint64_t word = take_word(bytes);
    keys.push_back(type.is_by_value() ? Key{word, {}} : Key{0, bytes.substr(0, word)});
    bytes.remove_prefix(keys.back().bytes.size());
  }
  return keys;
}

bool EdgeKey::append_text(const graph::KeyList& list, std::uint32_t i, std::string& text) const {
  if (types_.empty() || list.is_null(i)) return false;
  if (types_.size() == 1) {
    types_[0].append_text(types_[0].read(list, i), text);
    return true;
  }
  const std::vector<Key> keys = read_composite(list, i);
  if (is_integer_pair_) {
    text += '(';
    types_[0].append_text(keys[0], text);
    text += ',';
    types_[1].append_text(keys[1], text);
    text += ')';
    return true;
  }
  std::vector<Datum> values;
  for (std::size_t column = 0; column < keys.size(); ++column) {
    values.push_back(types_[column].to_datum(keys[column]));
  }
  const Datum row = pg::call([&] {
    TupleDesc type = CreateTemplateTupleDesc(static_cast<int>(types_.size()));
    for (std::size_t column = 0; column < types_.size(); ++column) {
      TupleDescInitEntry(type, static_cast<AttrNumber>(column + 1), "key", types_[column].oid(), -1,
                         0);
    }
    auto* nulls = static_cast<bool*>(palloc0(types_.size() * sizeof(bool)));
    return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(type), values.data(), nulls));
  });
  text += pg::output_text(row, RECORDOID);
  return true;
}

}  // namespace pg_paths::store
