#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "pg/catalog_watch.h"
#include "store/read/formula.h"
#include "store/read/name_resolver.h"
#include "store/read/weight_type.h"

namespace pg_paths::store {

// A user's weight or filter on one table, checked and analysed but not run.
class Expression {
 public:
  enum class Result : std::uint8_t { kCondition, kCost, kCostOrTime };

  struct Role {
    std::string name;  // of the argument, for messages
    Result result;
    friend bool operator==(const Role&, const Role&) = default;
  };

  // A built-in expression, in the form in which a connection hands it to the worker.
  struct Portable {
    std::string text;
    Role role;
    Formula::Portable formula;
    WeightType weight_type;
    bool can_raise;
  };

  // `names` and `from` give the text's names their meaning.
  Expression(std::string text, Role role, const pg::ParserHooks& names, const FromClause& from);

  // The text is for messages only, and no privilege can be checked.
  Expression(const Portable& portable, const FromClause& from);
  Portable portable() const {
    return {text_, role_, formula_->portable(), weight_type_, can_raise_};
  }

  const std::string& text() const { return text_; }
  const Role& role() const { return role_; }

  // Gives a boolean, or a value of weight_type().
  const Formula& formula() const { return *formula_; }
  WeightType weight_type() const { return weight_type_; }

  const QueryTraits& traits() const { return formula_->traits(); }
  const std::string& fingerprint() const { return formula_->fingerprint(); }

  // Whether it reads any table of FROM but the first.
  bool reads_vertices() const;
  bool can_raise() const { return can_raise_; }

  void check_privileges() const;

  // What it names, beyond the tables of FROM.
  const pg::CatalogWatch& watch() const { return watch_; }

  // Whether an expression with this text might name `src` or `dst`.
  static bool may_read_vertices(std::string_view text);

 private:
  Query* analyse(const pg::ParserHooks& names, const std::string& from_clause) const;
  Node* convert(Node* value);
  std::string describe() const;

  std::string text_;
  Role role_;
  pg::CatalogWatch watch_;
  pg::TreeMemory memory_;
  const Query* tables_ = nullptr;  // its FROM, which notes the columns that are read
  std::optional<Formula> formula_;
  WeightType weight_type_ = WeightType::kFloat8;
  bool can_raise_ = true;
};

}  // namespace pg_paths::store
