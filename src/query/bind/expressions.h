#pragma once

// Expressions of either language to SQL.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "query/bind/lowering.h"
#include "query/model/value.h"

namespace pg_paths::query {

// The variables that an expression reads and does not bind itself.
std::vector<std::string> free_variables(const Syntax& expression);

// A scope, and the lowering of expressions in it.
class Expressions {
 public:
  struct Variable {
    std::string name;
    Value value;
  };

  // Sees each subexpression first, and may lower it in some other way.
  using Interceptor = std::function<std::optional<Value>(const Syntax&)>;

  // Forgets the variables that were defined during its life.
  class Block {
   public:
    explicit Block(Expressions& owner) : owner_(owner), size_(owner.variables_.size()) {}
    Block(const Block&) = delete;
    Block& operator=(const Block&) = delete;
    ~Block() { owner_.variables_.resize(size_); }

   private:
    Expressions& owner_;
    std::size_t size_;
  };

  Expressions(Lowering& lowering, Parameters& parameters)
      : lowering_(lowering), parameters_(parameters) {}

  Lowering& lowering() const { return lowering_; }
  Parameters& parameters() const { return parameters_; }
  // For the rules of a search, which run outside the statement.
  void forbid_references() { reads_references_ = false; }
  void intercept(Interceptor interceptor) { interceptor_ = std::move(interceptor); }

  // Hides any variable of the same name.
  void define(std::string name, Value value);
  // Throws if there is one.
  void declare(const Syntax& name, Value value);
  const Value* find(std::string_view name) const;
  const std::vector<Variable>& variables() const { return variables_; }

  Value lower(const Syntax& node);
  std::string condition(const Syntax& node);
  // A constant from 0 to `most`. Messages call it `what`.
  std::uint64_t count(const Syntax& node, std::string_view what, std::uint64_t most);

  // In properties.cpp

  // As the user sees it, with documents in the place of references. May be NULL.
  std::string json(const Value& value);
  // `name` is a Name node.
  Value property(const Value& owner, const Syntax& name);
  Value label(const Value& element);
  std::string has_labels(const Value& element, const Syntax& labels);
  // Those of the tables whose rows may have the labels. `all` has the labels that exist.
  ElementTables tables_with_labels(const ElementTables& all, const Syntax& labels);
  std::string reference(const Value& element) const;

  // In lists.cpp

  // Throws in GQL if it cannot be a list; in AQL that makes an empty one.
  Value as_list(const Value& value);
  // A FROM item with one column for the items of a list, and an item as read from that column.
  struct Loop {
    std::string function;
    std::string column;
    Value item;
    std::string from_item() const { return function + " AS " + column + "(" + column + ")"; }
  };
  Loop loop_over(const Value& list);
  // What `map` makes of each item that `keep`, if given, lets pass.
  Value map(const Value& items, const std::function<Value(const Value&)>& map,
            const std::function<std::string(const Value&)>& keep = nullptr);
  Value item_at(const Value& list, const std::string& position);
  // One that a list can hold.
  Value as_item(const Value& value);
  // Brings the values to one kind, and returns one that stands for any of them.
  Value unify(std::vector<Value>& values);

 private:
  Value lower_kind(const Syntax& node);
  Value variable(const Syntax& node) const;
  Value object(const Syntax& node);
  Value choice(const Syntax& node);
  Value cases(const Syntax& node);

  Value list_literal(const Syntax& node);
  Value subscript(const Syntax& node);
  Value comprehension(const Syntax& node);
  Value quantified(const Syntax& node);
  void define_item(const Syntax& loop, const Value& item);

  Value element_property(const Value& element, const Syntax& name);
  Value read_slot(const Value& element, const Slot& slot);

  Lowering& lowering_;
  Parameters& parameters_;
  std::vector<Variable> variables_;
  Interceptor interceptor_;
  bool reads_references_ = true;
};

// The name under which an Element node finds its value. No query can spell it.
inline constexpr std::string_view kCurrentItem{"\0", 1};

}  // namespace pg_paths::query
