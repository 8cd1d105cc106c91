#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "pg/query_tree.h"
#include "store/model/schema.h"
#include "store/read/query_traits.h"
#include "store/read/table_row.h"

namespace pg_paths::store {

// A value of some rows, cut loose from the tables that they come from. One tree, with all its
// casts, gives the traits and the fingerprint and is what an Evaluator runs.
class Formula {
 public:
  struct Input {
    std::size_t from;  // a table's position in FROM
    AttrNumber column;
    Oid type;
  };

  // A built-in formula, in the form in which a connection hands it to the worker.
  struct Portable {
    std::string query;  // empty if the value is just its one input
    std::vector<Input> inputs;
    std::string fingerprint;
    pg::HeededSettings settings;
  };

  // What the tree calls the one row that holds all its inputs.
  static constexpr const char* kInputsName = "inputs";

  // `value` is an expression at the top level of `analysed`. `memory` must outlive the formula.
  Formula(const Query& analysed, const Node* value, pg::TreeMemory& memory);

  // Throws if the tree is not built in any more.
  Formula(const Portable& portable, pg::TreeMemory& memory);
  Portable portable() const;

  // Throws unless each input has the type that `from` has for its column. Rows are read with those.
  void check_inputs(std::span<const RowSource* const> from) const;

  // As it was analysed, for use in that query. Null in the worker.
  const Node* tree() const { return tree_; }

  // Selects the value from the inputs. Null if the value is just its one input.
  const Query* query() const { return query_; }

  const std::vector<Input>& inputs() const { return inputs_; }
  void add_columns(std::size_t from, ColumnSet& columns) const;

  const QueryTraits& traits() const { return traits_; }

  // The same for formulas that give the same values, in whichever backend.
  const std::string& fingerprint() const { return fingerprint_; }

 private:
  const Node* tree_ = nullptr;
  Query* query_ = nullptr;
  std::vector<Input> inputs_;
  QueryTraits traits_;
  std::string fingerprint_;
};

// Throws unless the text of each of `from` still meant those rows when the query was analysed. No
// lock keeps a schema from being renamed, and analysis can run code that changes the search path.
void check_from(const Query& analysed, std::span<const RowSource* const> from);

// What makes a fingerprint the current user's alone, as that of code which is not built in must be.
std::string for_own_role();

}  // namespace pg_paths::store
