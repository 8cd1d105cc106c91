#include "query/run/statements.h"

#include <algorithm>
#include <cstdint>
#include <list>

#include "pg/catalog.h"

namespace pg_paths::query {
namespace {

constexpr std::size_t kMaxStatements = 64;
constexpr std::size_t kMaxSqlBytes = std::size_t{64} << 10U;

struct Prepared {
  std::string sql;
  std::vector<Oid> parameter_types;
  std::shared_ptr<const pg::Statement> statement;
};

}  // namespace

std::shared_ptr<const pg::Statement> prepare(const std::string& sql,
                                             const std::vector<Oid>& parameter_types) {
  // Most recent first. Never destroyed, since that would be after the backend has shut down.
  static auto* const recent = new std::list<Prepared>();
  static std::uint64_t prepared_at = 0;
  if (prepared_at != pg::catalog_generation()) recent->clear();
  prepared_at = pg::catalog_generation();

  const auto found = std::find_if(recent->begin(), recent->end(), [&](const Prepared& candidate) {
    return candidate.sql == sql && candidate.parameter_types == parameter_types;
  });
  if (found != recent->end()) {
    recent->splice(recent->begin(), *recent, found);
    return found->statement;
  }
  auto statement = std::make_shared<const pg::Statement>(sql, parameter_types);
  if (sql.size() <= kMaxSqlBytes) recent->push_front({sql, parameter_types, statement});
  if (recent->size() > kMaxStatements) recent->pop_back();
  return statement;
}

}  // namespace pg_paths::query
