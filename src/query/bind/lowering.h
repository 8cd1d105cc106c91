#pragma once

// What all parts of the lowering of one query share.

#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "lang/syntax.h"
#include "query/model/plan.h"

namespace pg_paths::query {

using lang::Kind;
using Syntax = lang::Node;

class Lowering {
 public:
  // `arguments` is a jsonb object, or 0.
  Lowering(std::string_view query, Datum arguments, Plan& plan)
      : query_(query), arguments_(arguments), plan_(plan) {}

  Plan& plan() const { return plan_; }
  Catalog& catalog() const { return plan_.catalog; }
  bool is_aql() const { return plan_.language == lang::Language::kAql; }
  std::string_view text_of(const Syntax& node) const {
    return query_.substr(node.begin, node.end - node.begin);
  }

  // For a column or a table. No two are alike, so columns need no qualifying.
  std::string new_name() { return "pg_paths_" + std::to_string(new_number()); }
  int new_number() { return ++number_; }

  // The value that the caller gave a Parameter node.
  Value argument(const Syntax& parameter, Parameters& parameters) const;

  [[noreturn]] void fail(const Syntax& node, SqlState state, std::string message,
                         std::string hint = {}) const;
  [[noreturn]] void refuse(const Syntax& node, const std::string& construct,
                           std::string hint = {}) const;

  // "<what> <the node's text> does not exist", with the nearest name that does.
  [[noreturn]] void fail_unknown(const Syntax& name, SqlState state, std::string_view what,
                                 const std::vector<std::string>& known) const;

 private:
  std::string_view query_;
  Datum arguments_;
  Plan& plan_;
  int number_ = 0;
};

// By edit distance. `known` is not empty.
std::string nearest(const std::string& name, const std::vector<std::string>& known);

void warn(const std::string& message, const char* hint);

}  // namespace pg_paths::query
