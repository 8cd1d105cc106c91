#include "query/run/statements.h"

#include "base/lru.h"
#include "pg/catalog_watch.h"
#include "pg/memory_context.h"

namespace pg_paths::query {
namespace {

constexpr std::size_t kMaxStatements = 64;
constexpr std::size_t kMaxSqlBytes = std::size_t{64} << 10U;

struct Prepared {
  std::string sql;
  std::vector<Oid> parameter_types;
  std::vector<Oid> column_types;
  pg::SessionKey session;
  pg::CatalogWatch watch;
  std::shared_ptr<const pg::Statement> statement;
};

}  // namespace

std::shared_ptr<const pg::Statement> prepare(const std::string& sql,
                                             const std::vector<Oid>& parameter_types,
                                             const std::vector<Oid>& column_types) {
  // Never destroyed, since that would be after the backend has shut down.
  static auto* const recent = new Lru<Prepared>(kMaxStatements);
  const pg::SessionKey session;
  const auto fits = [&](const Prepared& candidate) {
    return candidate.sql == sql && candidate.parameter_types == parameter_types &&
           candidate.column_types == column_types && candidate.session == session &&
           candidate.watch.is_current();
  };
  if (const Prepared* found = recent->find(fits)) return found->statement;
  // The server keeps a plan when a type that its text names is renamed.
  pg::CatalogWatch watch;
  auto statement = std::make_shared<const pg::Statement>(sql, parameter_types, column_types);
  if (sql.size() > kMaxSqlBytes) return statement;
  const pg::ScratchMemory scratch;
  watch.add_query(statement->query());
  recent->erase_if([](const Prepared& kept) { return !kept.watch.is_current(); });
  recent->put({sql, parameter_types, column_types, session, watch, statement});
  return statement;
}

}  // namespace pg_paths::query
