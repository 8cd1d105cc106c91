#pragma once

#include <vector>

#include "store/model/schema.h"

namespace pg_paths::store {

// Sets the type and collation in which the columns' own `=` compares them, or text if there is
// none. Takes at least one column, with the keys of the space's vertex tables first.
void choose_key_type(const std::vector<Column>& columns, KeySpace& space);

}  // namespace pg_paths::store
