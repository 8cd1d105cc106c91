#pragma once

// Turns a tree of relations into SQL text, which is the last step of compiling.
//
// Readers are printed before what they read, from the outermost select list inwards. So each level
// passes on only the columns that are read above it, and a search learns which outputs it needs.

#include <string>
#include <unordered_set>

#include "query/sql/tree.h"

namespace pg_paths::query::sql {

struct Printed {
  std::string text;
  std::unordered_set<ColumnId> read_columns;
};

Printed print(const Select& select);

// An expression that stands alone, such as a rule of a search.
std::string print(const Fragment& expression);

}  // namespace pg_paths::query::sql
