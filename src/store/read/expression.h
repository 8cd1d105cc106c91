#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "pg/statement.h"
#include "store/read/query_traits.h"
#include "store/read/scan_text.h"

namespace pg_paths::store {

// A weight or filter on one table, checked and analysed but not run.
class Expression {
 public:
  enum class Role : std::uint8_t { kWeight, kEdgeFilter, kVertexFilter };

  Expression(const std::shared_ptr<const Schema>& schema, std::string text, Role role, Scope scope);

  // As a float8 if it is a weight, and as a boolean otherwise.
  void add_to(ScanText& scan) const;

  const std::string& text() const { return text_; }
  const pg::Statement& analysis() const { return *analysis_; }
  const QueryTraits& traits() const { return traits_; }

  // The same for expressions that give the same values, in whichever backend.
  const std::string& fingerprint() const { return fingerprint_; }

  bool reads_vertices() const { return reads_vertices_; }
  bool can_raise() const { return can_raise_; }

  // Whether an expression with this text might mean something else in the other direction.
  static bool may_read_vertices(std::string_view text);

 private:
  void analyse(const std::shared_ptr<const Schema>& schema);
  void choose_conversion(const Node* value);
  std::string describe() const;

  std::string text_;
  Role role_;
  Scope scope_;
  std::unique_ptr<pg::Statement> analysis_;
  QueryTraits traits_;
  std::string fingerprint_;
  std::string before_;  // SQL round the text that converts its value
  std::string after_;
  bool reads_vertices_ = false;
  bool can_raise_ = true;
};

}  // namespace pg_paths::store
