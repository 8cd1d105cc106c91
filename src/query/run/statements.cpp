#include "query/run/statements.h"

#include "base/lru.h"
#include "pg/catalog_watch.h"

namespace pg_paths::query {
namespace {

constexpr std::size_t kMaxStatements = 64;
constexpr std::size_t kMaxSqlBytes = std::size_t{64} << 10U;

struct Prepared {
  std::string sql;
  std::vector<Oid> parameter_types;
  pg::SessionKey session;
  std::shared_ptr<const pg::Statement> statement;
};

}  // namespace

std::shared_ptr<const pg::Statement> prepare(const std::string& sql,
                                             const std::vector<Oid>& parameter_types) {
  // Never destroyed, since that would be after the backend has shut down. The text is made from the
  // current catalogs, and the server plans it again when they change.
  static auto* const recent = new Lru<Prepared>(kMaxStatements);
  const pg::SessionKey session;
  const auto fits = [&](const Prepared& candidate) {
    return candidate.sql == sql && candidate.parameter_types == parameter_types &&
           candidate.session == session;
  };
  if (const Prepared* found = recent->find(fits)) return found->statement;
  auto statement = std::make_shared<const pg::Statement>(sql, parameter_types);
  if (sql.size() <= kMaxSqlBytes) recent->put({sql, parameter_types, session, statement});
  return statement;
}

}  // namespace pg_paths::query
