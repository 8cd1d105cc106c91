#include "query/aql/aql_options.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <initializer_list>

#include "pg/datum.h"
#include "query/model/warning.h"

namespace pg_paths::query::aql {
namespace {

// These only tune ArangoDB.
constexpr auto kTuning = std::to_array<std::string_view>(
    {"algorithm", "disableIndex", "forceIndexHint", "indexHint", "maxProjections", "parallelism"});

class OptionReader {
 public:
  OptionReader(Expressions& expressions, Kind method)
      : expressions_(expressions), method_(method) {}

  SearchOptions read(const Syntax& object) {
    for (const Syntax& field : object.children) {
      setting_ = &field.children.back();
      name_ =
          setting_ == &field[0] ? setting_->text : constant_text(expressions_, field[0], "option");
      const bool is_known = read_common() || (method_ == Kind::kTraversal && read_for_traversal());
      if (!is_known) warn("unknown option " + in_quotes(name_) + " is ignored", known_options());
    }
    options_.order = order_.value_or(says_bfs_ ? Order::kBreadthFirst : Order::kDepthFirst);
    if (options_.unique_vertices == Uniqueness::kGlobal && options_.order == Order::kDepthFirst) {
      expressions_.lowering().fail(object, sqlstate::kInvalidParameterValue,
                                   "uniqueVertices: 'global' does not go with a depth-first order",
                                   "Add order: 'bfs' or order: 'weighted'.");
    }
    return std::move(options_);
  }

 private:
  bool read_common() {
    const bool takes_weights = method_ != Kind::kKPaths;
    if (name_ == "useCache") {
      options_.use_cache = truth();
    } else if (name_ == "weightAttribute" && takes_weights) {
      options_.weight_attribute = constant_text(expressions_, *setting_, name_);
    } else if (name_ == "defaultWeight" && takes_weights) {
      const Value value = expressions_.lower(*setting_);
      if (!value.is_number() || !value.constant || value.constant->starts_with('-')) {
        reject("Give a number that is not negative, as a literal or a parameter.");
      }
      options_.default_weight = std::strtod(value.constant.value_or("").c_str(), nullptr);
    } else {
      return std::find(kTuning.begin(), kTuning.end(), name_) != kTuning.end();
    }
    return true;
  }

  bool read_for_traversal() {
    if (name_ == "order") {
      order_ = static_cast<Order>(choice({"dfs", "bfs", "weighted"}));
    } else if (name_ == "bfs") {
      says_bfs_ = truth();
    } else if (name_ == "uniqueVertices") {
      options_.unique_vertices = static_cast<Uniqueness>(choice({"none", "path", "global"}));
    } else if (name_ == "uniqueEdges") {
      options_.unique_edges = static_cast<Uniqueness>(choice({"none", "path"}));
    } else if (name_ == "edgeCollections") {
      options_.edge_collections = names();
    } else if (name_ == "vertexCollections") {
      options_.vertex_collections = names();
    } else {
      return false;
    }
    return true;
  }

  const char* known_options() const {
    if (method_ == Kind::kKPaths) return "The only option of K_PATHS is useCache.";
    if (method_ != Kind::kTraversal) {
      return "The options are weightAttribute, defaultWeight and useCache.";
    }
    return "The options are order, uniqueVertices, uniqueEdges, edgeCollections, "
           "vertexCollections, weightAttribute, defaultWeight and useCache.";
  }

  bool truth() const {
    const Sql value = expressions_.lower(*setting_).sql;
    if (!value.is_true() && !value.is_false()) reject("Give true or false.");
    return value.is_true();
  }

  std::size_t choice(std::initializer_list<std::string_view> choices) const {
    const std::string given = constant_text(expressions_, *setting_, name_);
    std::string hint = "Give";
    for (const std::string_view& known : choices) {
      if (known == given) return &known - choices.begin();
      hint += &known == choices.begin() ? " '" : &known + 1 == choices.end() ? " or '" : ", '";
      hint.append(known).push_back('\'');
    }
    reject(hint + ".");
  }

  // Null, like an empty list, stands for all.
  CollectionNames names() const {
    CollectionNames found{setting_};
    const Value value = expressions_.lower(*setting_);
    const bool is_list = value.shape == Shape::kList;
    if (value.is_null() || value.constant == "[]" ||
        (setting_->kind == Kind::kList && setting_->children.empty())) {
      return found;
    }
    if (!value.constant || value.has_null_item || !(is_list ? value.item() : value).is(TEXTOID)) {
      reject("Give a name or a list of names, as literals or a parameter.");
    }
    const std::string constant = value.constant.value_or("");
    if (!is_list) return {setting_, {constant}};
    for (const Datum name : pg::array_elements(pg::input_value(constant, TEXTARRAYOID)).values) {
      found.names.emplace_back(pg::text_view(name));
    }
    return found;
  }

  [[noreturn]] void reject(const std::string& hint) const {
    const Lowering& lowering = expressions_.lowering();
    lowering.fail(*setting_, sqlstate::kInvalidParameterValue,
                  "invalid " + name_ + ": " + std::string(lowering.text_of(*setting_)), hint);
  }

  Expressions& expressions_;
  Kind method_;
  SearchOptions options_;
  std::optional<Order> order_;
  bool says_bfs_ = false;
  std::string name_;
  const Syntax* setting_ = nullptr;
};

}  // namespace

std::string constant_text(Expressions& expressions, const Syntax& node, const std::string& what) {
  const Value value = expressions.lower(node);
  if (value.is(TEXTOID) && value.constant) return *value.constant;
  expressions.lowering().fail(
      node, sqlstate::kInvalidParameterValue,
      "invalid " + what + ": " + std::string(expressions.lowering().text_of(node)),
      "Give a string, as a literal or a parameter.");
}

SearchOptions read_options(Expressions& expressions, const Syntax& search, Kind method) {
  const Syntax* given = search.find(Kind::kOptions);
  return given != nullptr ? OptionReader(expressions, method).read((*given)[0]) : SearchOptions();
}

}  // namespace pg_paths::query::aql
