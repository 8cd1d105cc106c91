#pragma once

// Reading a graph's tables. A ReadPlan is a request with all its SQL analysed, once, into trees. A
// SourcePlan says how a table's rows name their vertices, and an Expression what a weight or filter
// makes of them. Rows come from StoredRows or a RowQuery, and never pass through a user's text
// again: the readers in row_readers.h run those same trees on them.

#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "pg/catalog_watch.h"
#include "store/model/open_graph.h"
#include "store/read/source_plan.h"
#include "store/read/step_plan.h"

namespace pg_paths::store {

// A graph's tables, analysed for one user. All requests on the graph share it.
struct SourcePlans {
  SourcePlans(std::shared_ptr<const Schema> resolved, bool needs_rows,
              Reader reader = Reader::kConnection);

  std::shared_ptr<const Schema> schema;
  bool needs_edge_rows;
  pg::SessionKey session;
  pg::HeededSettings settings = pg::HeededSettings::current();
  std::deque<SourcePlan> vertices;
  std::deque<SourcePlan> edges;
  QueryTraits traits;
  pg::CatalogWatch watch;
  std::string key;
};

// How much of a StepPlan is computed for the whole graph. The rest is left to the search.
enum class Coverage : std::uint8_t { kNothing, kWeights, kAll };

class ReadPlan {
 public:
  // Takes the locks of a SELECT and checks its privileges, also when the plan is a remembered one.
  static std::shared_ptr<const ReadPlan> get(const GraphRequest& request);

  // Checks privileges. The tables must be locked.
  ReadPlan(std::shared_ptr<const SourcePlans> sources, std::vector<Rules> rules);

  // For the worker: one plan, which a connection of `user` has analysed, and the expressions in it.
  ReadPlan(std::shared_ptr<const SourcePlans> sources, Oid user, StepPlan plan,
           const std::vector<std::shared_ptr<const Expression>>& expressions);

  // With less of each of plans(). Its rules() are those that would give it.
  std::shared_ptr<const ReadPlan> narrowed(std::span<const Coverage> coverage) const;

  const std::shared_ptr<const Schema>& schema() const { return sources_->schema; }
  const SourcePlans& sources() const { return *sources_; }
  const std::shared_ptr<const SourcePlans>& shared_sources() const { return sources_; }
  const std::vector<Rules>& rules() const { return rules_; }
  const std::vector<StepPlan>& plans() const { return plans_; }
  Oid user() const { return user_; }
  bool needs_edge_rows() const { return sources_->needs_edge_rows; }

  // Equal where two read plans give the same graphs from the same rows.
  const std::string& key() const { return key_; }

  // Equal where they give the same vertices and edges, whatever the rules.
  const std::string& topology_key() const { return sources_->key; }

  // Of the sources and all expressions together.
  const QueryTraits& traits() const { return traits_; }
  const pg::CatalogWatch& watch() const { return watch_; }

  // The result depends on nothing but the rows of tables().
  bool is_repeatable() const { return traits_.repeatable; }
  const std::vector<Oid>& tables() const { return traits_.tables; }

  // Each vertex and edge is a stored row that any user who may read it sees alike.
  bool has_plain_rows() const;

  // Furthermore, what the rules make of an edge depends on no other rows than its own and its
  // ends'.
  bool is_trackable() const;

  // Whether a weight or filter of any plan can raise an error.
  bool can_raise() const;

  // Those of the current user. Making or getting a plan checks them too.
  void check_privileges() const;

 private:
  struct Analysed {
    Scope scope;
    std::size_t rules;
    std::shared_ptr<const Expression> expression;
  };

  StepPlan make_plan(std::size_t position);
  const Expression* analyse(const std::optional<std::string>& text, const Expression::Role& role,
                            const Scope& scope, std::size_t rules);
  void summarise();

  std::shared_ptr<const SourcePlans> sources_;
  std::vector<Rules> rules_;
  Oid user_;
  std::vector<Analysed> expressions_;
  std::vector<StepPlan> plans_;
  QueryTraits traits_;
  pg::CatalogWatch watch_;
  std::string key_;
};

// Whether the expressions give the same for everybody, from the rows of an edge and its ends alone.
bool is_row_by_row(const StepPlan& plan);

// Furthermore, whether they may run in the worker, and their layer serves every role.
bool is_built_in(const StepPlan& plan);

// False if a filter could leave a self-loop open only the other way round, and at another cost.
bool weights_bound_filtered_costs(const StepPlan& plan);

StepPlan narrow(const StepPlan& plan, Coverage coverage);

}  // namespace pg_paths::store
