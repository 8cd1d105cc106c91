#pragma once

#include <string>

#include "pg/guard.h"

namespace pg_paths::query {

inline void warn(const std::string& message, const std::string& hint) {
  pg::call([&] {
    ereport(WARNING, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg_internal("%s", message.c_str()), errhint("%s", hint.c_str()));
  });
}

}  // namespace pg_paths::query
