#include "store/upkeep/inventory.h"

#include <sys/stat.h>

#include <algorithm>
#include <map>
#include <utility>

#include "pg/attempt.h"
#include "pg/code_limits.h"
#include "pg/guard.h"
#include "store/cache/assembly.h"
#include "store/definition/named_graphs.h"
#include "store/definition/resolve.h"
#include "store/definition/storage.h"
#include "store/indexing/index_files.h"
#include "store/open/private_cache.h"
#include "store/read/function_versions.h"

extern "C" {
#include "catalog/pg_authid.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/rls.h"
}

namespace pg_paths::store {
namespace {

struct ListedFile {
  std::string path;
  CacheLabel label;
};

// The others are only means to these.
bool is_listed(const CacheLabel& label) {
  const CacheKind kind = label.facts.kind;
  return kind == CacheKind::kImage || kind == CacheKind::kLayer || kind == CacheKind::kIndex;
}

bool may_watch(Oid role) {
  return pg::call([&] {
    return has_privs_of_role(GetUserId(), role) ||
           has_privs_of_role(GetUserId(), ROLE_PG_READ_ALL_STATS);
  });
}

// Takes no lock, so that nobody waits for a graph that they may not see.
bool may_see(const Definition& graph) {
  const auto is_readable = [](Oid relation) {
    return pg::call([&] {
      bool is_missing = false;
      return pg_class_aclcheck_ext(relation, GetUserId(), ACL_SELECT, &is_missing) == ACLCHECK_OK &&
             check_enable_rls(relation, InvalidOid, true) != RLS_ENABLED;
    });
  };
  std::set<Oid> tables = graph.relations();
  std::erase_if(tables,
                [](Oid table) { return pg::call([&] { return get_rel_relkind(table); }) == '\0'; });
  return may_watch(graph.owner) || (!tables.empty() && std::ranges::all_of(tables, is_readable));
}

// Null if the next query needs a new image.
std::optional<std::uint64_t> count_pending(const CacheLabel& image) {
  const std::optional<TrackedTables> tables =
      TrackedTables::find(*resolve_named_graph(image.graph));
  if (!tables || !is_image_of(image, *tables)) return std::nullopt;
  const Moment now = Moment::now(tables->relations);
  std::vector<RowChange> changes;
  if (!tables->append_committed_changes(image.commits, now.commits, changes) ||
      !append_own_changes(tables->relations, {}, now, changes)) {
    return std::nullopt;
  }
  return changes.size();
}

CacheItem describe_file(const ListedFile& file, std::optional<std::uint64_t> pending) {
  const CacheLabel::Facts& facts = file.label.facts;
  CacheItem item;
  item.graph = file.label.graph;
  item.kind = facts.kind;
  if (!file.label.description.empty() &&
      ((facts.kind == CacheKind::kIndex && !is_automatic_index(file.label)) ||
       may_watch(facts.builder))) {
    item.description = file.label.description;
  }
  if (is_draft(file.path)) {
    item.state = "building";
    item.progress = static_cast<double>(facts.work_done) /
                    static_cast<double>(std::max<std::uint64_t>(facts.work_total, 1));
    return item;
  }
  item.facts = facts;
  item.pending_changes = pending;
  if (!pending || names_replaced_functions(file.label.key)) item.state = "outdated";
  if (struct stat status{}; stat(file.path.c_str(), &status) == 0) item.bytes = status.st_size;
  return item;
}

void list_graph(const std::string& graph, const std::vector<ListedFile>& files,
                std::vector<CacheItem>& items) {
  const std::vector<IndexDefinition> indexes = index_definitions(graph);
  if (files.empty() && indexes.empty()) return;
  const std::optional<Definition> definition = read_definition(graph);
  if (!definition || !may_see(*definition)) return;
  const auto image = std::find_if(files.begin(), files.end(), [](const ListedFile& file) {
    return file.label.facts.kind == CacheKind::kImage && !is_draft(file.path);
  });
  std::optional<std::uint64_t> pending;
  // A dropped column or the like may have broken the graph, which must not keep the others hidden.
  if (image != files.end()) pg::attempt([&] { pending = count_pending(image->label); });
  for (const ListedFile& file : files) {
    const bool on_image =
        image != files.end() && file.label.facts.image == image->label.facts.image;
    items.push_back(describe_file(file, on_image ? pending : std::nullopt));
  }

  for (const IndexDefinition& index : indexes) {
    CacheItem item;
    item.graph = graph;
    item.kind = CacheKind::kIndex;
    item.state = "not built";
    item.description = describe_index(index);
    const auto is_its_file = [&](const ListedFile& file) {
      return file.label.facts.kind == CacheKind::kIndex &&
             file.label.description == item.description;
    };
    if (std::none_of(files.begin(), files.end(), is_its_file)) items.push_back(std::move(item));
  }
}

// Their graph may be gone.
void list_retired(std::vector<CacheItem>& items) {
  for (std::string& path : list_retired_files()) {
    std::optional<CacheLabel> label = CacheFile::read_label(path);
    if (!label || !is_listed(*label) ||
        !(may_watch(label->facts.builder) ||
          may_watch(graph_owner(label->graph).value_or(InvalidOid)))) {
      continue;
    }
    items.push_back(describe_file({std::move(path), std::move(*label)}, std::nullopt));
    items.back().state = "retired";
  }
}

void list_private(std::vector<CacheItem>& items) {
  for (const auto& entry : cached_graphs()) {
    if (entry->private_bytes() == 0 || !may_watch(entry->read_plan().user())) continue;
    const Schema& schema = *entry->read_plan().schema();
    CacheItem item;
    for (const EdgeTable& table : schema.edge_tables) {
      item.graph += (item.graph.empty() ? "" : ", ") + table.rows.name;
    }
    item.graph = schema.name.value_or(item.graph);
    item.shared = false;
    if (std::string text = entry->read_plan().plans().front().describe(); !text.empty()) {
      item.description = std::move(text);
    }
    const graph::Topology& topology = entry->graph()->overlay().base();
    item.facts = {.vertices = topology.vertex_count(),
                  .edges = topology.edge_count(),
                  .built_at = entry->built_at()};
    item.bytes = entry->private_bytes();
    items.push_back(std::move(item));
  }
}

}  // namespace

std::vector<CacheItem> list_cache() {
  // Its caller has named none of the graphs.
  const pg::BuiltInScope built_in_only;
  drop_obsolete_graphs();
  std::map<std::string, std::vector<ListedFile>> files_by_graph;
  for (std::string& path : list_cache_files()) {
    pg::check_interrupts();
    std::optional<CacheLabel> label = CacheFile::read_label(path);
    if (label && is_listed(*label)) {
      const std::string graph = label->graph;
      files_by_graph[graph].push_back({std::move(path), std::move(*label)});
    }
  }
  std::vector<CacheItem> items;
  for (const std::string& graph : graph_names()) list_graph(graph, files_by_graph[graph], items);
  list_retired(items);
  list_private(items);
  return items;
}

}  // namespace pg_paths::store
