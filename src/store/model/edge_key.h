#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "graph/key_list.h"
#include "pg/statement.h"
#include "store/model/key_type.h"
#include "store/model/schema.h"

namespace pg_paths::store {

// How one edge table's keys are stored. They become text only in a result, so no setting of the
// connection that loaded them matters.
class EdgeKey {
 public:
  explicit EdgeKey(const EdgeTable& table);

  // `columns` starts at the first column of the key.
  void add(const pg::Row& columns, graph::KeyListBuilder& list) const {
    if (types_.size() > 1) {
      add_composite(columns, list);
    } else if (types_.empty()) {
      list.add_word(0);
    } else if (columns.nulls[0]) {
      list.add_null();
    } else {
      types_[0].add(types_[0].from_datum(columns.values[0]), list);
    }
  }

  void copy(const graph::KeyList& from, std::uint32_t i, graph::KeyListBuilder& list) const;

  // A composite key is written as row text. False if there is no key.
  bool append_text(const graph::KeyList& list, std::uint32_t i, std::string& text) const;

 private:
  void add_composite(const pg::Row& columns, graph::KeyListBuilder& list) const;
  std::vector<Key> read_composite(const graph::KeyList& list, std::uint32_t i) const;

  std::vector<KeyType> types_;
  bool is_integer_pair_ = false;
};

}  // namespace pg_paths::store
