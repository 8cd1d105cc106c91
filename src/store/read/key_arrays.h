#pragma once

#include <functional>
#include <span>

#include "store/model/key_type.h"

namespace pg_paths::store {

// Gives keys the form that RowQuery::run() takes, in the current memory context. That is an array;
// or for composite keys, which are taken in groups that differ only in their id, a pointer to one
// array for each part.
void for_each_key_array(const KeySpace& space, const KeyType& type, std::span<Datum> keys,
                        const std::function<void(Datum)>& receive);

}  // namespace pg_paths::store
