#include "store/definition/resolve.h"

#include <cstdint>
#include <set>
#include <utility>

#include "base/error.h"
#include "base/lru.h"
#include "pg/catalog_watch.h"
#include "pg/guard.h"
#include "pg/notices.h"
#include "pg/sql_text.h"
#include "store/definition/builder.h"
#include "store/definition/edge_query.h"
#include "store/definition/make_schema.h"
#include "store/definition/name_rights.h"
#include "store/definition/storage.h"
#include "store/definition/table_list.h"
#include "store/model/schema.h"

extern "C" {
#include "access/xact.h"
#include "storage/lmgr.h"
#include "utils/inval.h"
}

namespace pg_paths::store {
namespace {

enum class Accept : std::uint8_t { kAny, kNamed, kUnnamed };

using StatementId = std::pair<TimestampTz, TimestampTz>;

StatementId current_statement() {
  return {GetCurrentTransactionStartTimestamp(), GetCurrentStatementStartTimestamp()};
}

struct Resolution {
  std::shared_ptr<const Schema> schema;
  std::vector<Oid> relations;
  std::optional<StatementId> only_for;
};

// A search may run many times a second, and its author needs telling only once.
void warn_once_if_backwards(const Table& table, const EndColumns& ends) {
  static auto* const told = new std::set<Oid>();
  if (!ends.by_column_order || !names_say_the_opposite(table, ends)) return;
  if (!told->insert(table.rows.relation).second) return;
  pg::warning(describe_direction(table, ends) + ", though the names say the opposite",
              "Name the ends, as in " +
                  pg::quote_text(as_list_item(table, {ends.target, ends.source})) + ".",
              kColumnOrderDecides);
}

Definition define_unnamed(std::string_view text, Tables& tables, Resolution& resolution) {
  DefinitionBuilder builder({}, tables);
  if (looks_like_query(text)) {
    EdgeQuery query = analyze_edge_query(text, tables.watch());
    resolution.relations = std::move(query.relations);
    if (query.depends_on_session) resolution.only_for = current_statement();
    tables.add_query(std::move(query.rows));
    builder.add_edge_table(InvalidOid, {});
  } else {
    for (const ListedTable& table : find_listed_tables(text)) {
      EdgeOptions options;
      options.source = table.source;
      options.target = table.target;
      options.listed = table.listed;
      const EndColumns ends = builder.add_edge_table(table.relation, options);
      warn_once_if_backwards(tables.get(table.relation), ends);
    }
  }
  return builder.finish();
}

Resolution read_catalogs(std::string_view text, Accept accept, Tables& tables) {
  Resolution resolution;
  std::optional<Definition> definition;
  if (accept != Accept::kUnnamed) {
    watch_definitions(tables.watch());
    definition = read_definition(text);
  }
  if (!definition && accept == Accept::kNamed) throw_unknown_graph(text);
  if (definition && accept == Accept::kAny && !is_meant_by_name(*definition, tables)) {
    definition.reset();
  }
  if (!definition) definition = define_unnamed(text, tables, resolution);
  resolution.schema = std::make_shared<const Schema>(make_schema(std::move(*definition), tables));

  const auto note_relations = [&](const auto& elements) {
    for (const auto& element : elements) {
      if (OidIsValid(element.rows.relation)) resolution.relations.push_back(element.rows.relation);
    }
  };
  note_relations(resolution.schema->vertex_tables);
  note_relations(resolution.schema->edge_tables);
  return resolution;
}

struct Remembered {
  std::string text;
  Accept accept;
  pg::SessionKey session;
  pg::CatalogWatch watch;
  Resolution resolution;
};

// Never destroyed, since that would be after the backend has shut down.
Lru<Remembered>& remembered() {
  constexpr std::size_t kMaxEntries = 64;
  static auto* const entries = new Lru<Remembered>(kMaxEntries);
  return *entries;
}

bool is_outdated(const Remembered& entry) {
  const std::optional<StatementId>& statement = entry.resolution.only_for;
  return !entry.watch.is_current() || (statement && *statement != current_statement());
}

std::shared_ptr<const Schema> recall(std::string_view text, Accept accept) {
  const pg::SessionKey session;
  const Remembered* entry = remembered().find([&](const Remembered& candidate) {
    return candidate.text == text && candidate.accept == accept && candidate.session == session &&
           !is_outdated(candidate);
  });
  if (entry == nullptr) return nullptr;
  pg::call([&] {
    for (const Oid relation : entry->resolution.relations) {
      LockRelationOid(relation, AccessShareLock);
    }
    // A lock that was held already brings no invalidations.
    AcceptInvalidationMessages();
  });
  return is_outdated(*entry) ? nullptr : entry->resolution.schema;
}

void remember(Remembered entry) {
  constexpr std::size_t kMaxTextBytes = std::size_t{4} << 20U;
  remembered().erase_if(is_outdated);
  remembered().put(std::move(entry), kMaxTextBytes,
                   [](const Remembered& kept) { return kept.text.size(); });
}

std::shared_ptr<const Schema> resolve(std::string_view text, Accept accept) {
  if (auto schema = recall(text, accept)) return schema;

  // What was read before waiting for a lock may be outdated after it, so read again. By then the
  // locks are held, and further invalidations are about other objects.
  constexpr int kMaxAttempts = 3;
  for (int attempt = 1;; ++attempt) {
    pg::call(AcceptInvalidationMessages);
    Tables tables;
    pg::SessionKey session;
    const auto is_final = [&] { return tables.watch().is_current() || attempt == kMaxAttempts; };
    Resolution resolution;
    try {
      resolution = read_catalogs(text, accept, tables);
    } catch (const Error&) {
      if (is_final()) throw;
      continue;
    }
    if (!is_final()) continue;
    remember({std::string(text), accept, std::move(session), tables.watch(), resolution});
    return resolution.schema;
  }
}

}  // namespace

std::shared_ptr<const Schema> resolve_graph(std::string_view graph) {
  return resolve(graph, Accept::kAny);
}

std::shared_ptr<const Schema> resolve_named_graph(std::string_view name) {
  return resolve(name, Accept::kNamed);
}

std::shared_ptr<const Schema> resolve_unnamed_graph(std::string_view tables_or_query) {
  return resolve(tables_or_query, Accept::kUnnamed);
}

}  // namespace pg_paths::store
