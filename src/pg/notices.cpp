#include "pg/notices.h"

#include "pg/guard.h"

namespace pg_paths::pg {
namespace {

void report(int level, const std::string& message, const std::string& hint,
            const std::string& detail) {
  call([&] {
    ereport(level, errmsg_internal("%s", message.c_str()),
            detail.empty() ? 0 : errdetail_internal("%s", detail.c_str()),
            hint.empty() ? 0 : errhint("%s", hint.c_str()));
  });
}

}  // namespace

void notice(const std::string& message, const std::string& hint) {
  report(NOTICE, message, hint, {});
}

void warning(const std::string& message, const std::string& hint, const std::string& detail) {
  report(WARNING, message, hint, detail);
}

}  // namespace pg_paths::pg
