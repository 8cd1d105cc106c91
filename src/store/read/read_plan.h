#pragma once

#include <array>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "store/model/open_graph.h"
#include "store/read/scan.h"
#include "store/read/step_plan.h"

namespace pg_paths::store {

// A graph and its rules, analysed for one user: what to read, who may, and how long the result
// holds. It reads no row itself.
class ReadPlan {
 public:
  // Checks the caller's privileges, also when the read plan is a remembered one.
  static std::shared_ptr<const ReadPlan> get(const GraphRequest& request);

  explicit ReadPlan(const GraphRequest& request);

  const std::shared_ptr<const Schema>& schema() const { return request_.schema; }
  const std::vector<StepPlan>& plans() const { return plans_; }
  Oid user() const { return user_; }
  bool needs_edge_rows() const { return request_.needs_edge_rows; }

  // Equal where two read plans give the same graphs from the same rows.
  const std::string& key() const { return key_; }

  // Equal where they give the same vertices and edges, whatever the rules.
  const std::string& topology_key() const { return topology_key_; }

  // The result depends on nothing but the rows of tables().
  bool is_repeatable() const { return repeatable_; }
  const std::vector<Oid>& tables() const { return tables_; }

  // Furthermore, a row's edge or vertex depends on no other rows than that and its ends'.
  bool is_trackable() const { return repeatable_ && row_by_row_; }

  // Whether rows have a lasting address, as those of views and foreign tables do not.
  bool has_addresses() const;
  bool has_addresses(std::size_t edge_table) const { return edge_addresses_[edge_table]; }

  // For all of plans(), and kept for the next use.
  const EdgeScan& edge_scan(std::size_t table, ScanShape shape) const;
  const VertexScan& vertex_scan(std::size_t table, ScanShape shape) const;

 private:
  bool serves(const GraphRequest& request) const;
  void check_privileges() const;
  bool add_source(const RowSource& rows, const std::vector<const Column*>& columns, bool is_edges);
  void add_traits(const QueryTraits& traits);
  StepPlan make_plan(const Rules& rules);
  const Expression* analyse(const std::optional<std::string>& text, Expression::Role role,
                            const Scope& scope);
  std::string make_key() const;

  GraphRequest request_;
  Oid user_;
  std::array<bool, 3> parser_settings_;
  std::uint64_t generation_;

  std::vector<std::unique_ptr<pg::Statement>> sources_;  // for their privileges
  struct Analysed {
    Expression::Role role;
    Scope scope;
    std::unique_ptr<Expression> expression;
  };
  std::vector<Analysed> expressions_;
  std::vector<StepPlan> plans_;
  std::vector<Oid> tables_;
  std::vector<bool> edge_addresses_;
  std::string topology_key_;
  std::string key_;
  bool vertex_addresses_ = true;
  bool repeatable_ = true;
  bool row_by_row_ = true;
  bool has_session_literal_ = false;

  mutable std::map<std::pair<std::size_t, ScanShape>, EdgeScan> edge_scans_;
  mutable std::map<std::pair<std::size_t, ScanShape>, VertexScan> vertex_scans_;
};

}  // namespace pg_paths::store
