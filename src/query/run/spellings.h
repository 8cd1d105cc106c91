#pragma once

// Where vertices have no table, each edge may spell a key in its own way, as 2.0 or 2.00. A query
// keeps to the first spelling that it meets, so that equal vertices have equal references.

#include <cstdint>
#include <map>
#include <string>
#include <unordered_map>

#include "query/model/elements.h"
#include "store/model/key_type.h"

namespace pg_paths::query {

class Spellings {
 public:
  // For a reference to a vertex of this table.
  std::string first_of(const ElementTable& table, std::string reference);

 private:
  struct Known {
    store::KeyType type;
    std::unordered_multimap<std::uint64_t, std::string> references{};  // by the key's hash
  };

  std::map<const ElementTable*, Known> tables_;
};

}  // namespace pg_paths::query
