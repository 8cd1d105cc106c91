#pragma once

// Binding: syntax becomes a Value in a scope. This folder has what the dialects share of that.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "query/bind/dialect.h"
#include "query/bind/scope.h"

namespace pg_paths::query {

class Expressions {
 public:
  // Sees each subexpression first, and may lower it in some other way.
  using Interceptor = std::function<std::optional<Value>(const Syntax&)>;

  // An inner scope, for as long as it lives.
  class Block {
   public:
    explicit Block(Expressions& owner, bool sees_outer = true)
        : owner_(owner), outer_(owner.scope_), scope_(sees_outer ? outer_ : nullptr) {
      owner_.scope_ = &scope_;
    }
    Block(const Block&) = delete;
    Block& operator=(const Block&) = delete;
    ~Block() { owner_.scope_ = outer_; }

   private:
    Expressions& owner_;
    Variables* outer_;
    mutable Variables scope_;
  };

  Expressions(Lowering& lowering, Parameters& parameters)
      : lowering_(lowering), parameters_(parameters) {}
  Expressions(const Expressions&) = delete;
  Expressions& operator=(const Expressions&) = delete;

  Lowering& lowering() const { return lowering_; }
  const Dialect& dialect() const { return lowering_.dialect(); }
  Parameters& parameters() const { return parameters_; }
  // For the rules of a search, which run outside the statement.
  void forbid_references() { reads_references_ = false; }
  bool reads_references() const { return reads_references_; }
  void intercept(Interceptor interceptor) { interceptor_ = std::move(interceptor); }

  Variables& scope() const { return *scope_; }
  void define(std::string name, Value value) { scope_->define(std::move(name), std::move(value)); }
  // Likewise, but throws if there is such a variable.
  void declare(const Syntax& name, Value value);
  const Value* find(std::string_view name) const { return scope_->find(name); }

  Value lower(const Syntax& node);
  Sql condition(const Syntax& node);
  // Likewise, where false and null are the same.
  Sql filter(const Syntax& node) { return dialect().filter(*this, node); }
  // A constant from 0 to `most`. Messages call it `what`.
  std::uint64_t count(const Syntax& node, std::string_view what, std::uint64_t most);

  // The dialect's.
  Value apply(Kind kind, const Value& left, const Value& right);
  Sql truth(const Value& value);
  Value as_number(const Value& value);
  Sql as_text(const Value& value);
  Value as_list(const Value& value) {
    return value.shape == Shape::kList ? value : dialect().as_list(*this, unmixed(value));
  }
  Sql sort_key(const Value& value, const Syntax& key);

  // In common_kind.cpp

  // Whether an integer beside a fraction may become one, in a dialect that allows it.
  enum class Numbers : std::uint8_t { kWiden, kKeep };
  // Brings the values to one kind, and returns one that stands for any of them.
  Value unify(Values& values, Numbers numbers = Numbers::kWiden);

  // In mixed.cpp

  using Operation = std::function<Value(Values&)>;
  // What `use`, which may repeat its SQL, makes of a value that is computed only once.
  Value once(const Value& value, const std::function<Value(const Value&)>& use);
  Value once_each(Values values, const Operation& use, std::size_t first = 0);
  // The one of these scalars that is not null, with its own type.
  Value mix(const Values& alternatives);
  // What the operation, which sees no mixed value, gives for the types that the operands have.
  Value for_each_type(Values operands, const Operation& operation);
  Value for_each_type(const Value& operand, const std::function<Value(const Value&)>& operation);
  // A mixed value as plain JSON, and any other as it is.
  Value unmixed(const Value& value);

  // In properties.cpp

  // As the user sees it, with documents in the place of references. May be NULL.
  Sql json(const Value& value);
  // `name` is a Name node.
  Value property(const Value& owner, const Syntax& name);
  Value property(const Value& owner, std::string name) {
    return property(owner, {Kind::kName, std::move(name), 0, 0, 1, {}});
  }
  Sql reference(const Value& element) const;
  // For a reference that was made of some row's key: the one that the query has for that vertex.
  Sql respelled(const Value& vertex);

  // In lists.cpp

  // Joins the rows to the items of a list, and returns the item.
  Value loop_over(sql::Rows& rows, const Value& list);
  // What `map` makes of each item that `keep`, if given, lets pass.
  Value map(const Value& items, const std::function<Value(const Value&)>& map,
            const std::function<Sql(const Value&)>& keep = nullptr);
  // What `use` makes of a value that is computed only once. Null for null.
  Value with_value(const Value& value, const std::function<Value(const Value&)>& use);
  Value item_at(const Value& list, const Sql& position);
  // SQL's `ANY (...)` of a constant list, with its items as the type.
  Sql any_item(const Value& constant_list, Oid type);
  // One that a list or a column can hold.
  Value as_item(const Value& value);
  // The jsonb in which a list or map holds such an item.
  Sql stored(const Value& item) const;
  // The list of the value in each of the rows.
  Value list_of(sql::Rows rows, const Value& value);
  Value list_of(const Values& items);
  // Defines the variable of a Map or a Quantified.
  void define_item(const Syntax& loop, const Value& item);

 private:
  Value lower_kind(const Syntax& node);
  Value variable(const Syntax& node) const;

  Value apply_to_types(Kind kind, const Value& left, const Value& right);

  Value common_kind(Values values, Numbers numbers);
  Value common_scalar_kind(const Values& values, Numbers numbers);
  Value convert(const Value& value, const Value& kind);
  Value choose_by_type(Values operands, const Operation& operation);

  Value list_literal(const Syntax& node);
  Value subscript(const Syntax& node);
  Value comprehension(const Syntax& node);

  Value element_property(const Value& element, const Syntax& name);
  Value read_field(const Value& element, const ElementField& field);

  Lowering& lowering_;
  Parameters& parameters_;
  Variables outermost_;
  Variables* scope_ = &outermost_;
  Interceptor interceptor_;
  bool reads_references_ = true;
};

// The name under which an Element node finds its value. No query can spell it.
inline constexpr std::string_view kCurrentItem{"\0", 1};

// The list of a Map or a Quantified.
const Syntax& looped_list(const Syntax& loop);

// The table of a row that has just one. Throws otherwise.
const ElementTable& only_table(const RowAlias& row);
// An expression over a row's alias, for use wherever the row is.
Value exposed(const RowAlias& row, const Value& value);

// Whether a reference is really to one of the tables that its value lists.
Sql is_among_tables(const Value& element);

// "expected <expected>, not <the kind of the value>"
[[noreturn]] void fail_type(std::string_view expected, const Value& actual);

// Gives a text the collation that SQL derives for it from the operands.
Value with_collation_of(const Values& operands, Value result);

// The name of SQL's operator for a comparison or arithmetic.
const char* operator_name(Kind kind);
inline bool is_comparison(Kind kind) {
  return kind >= Kind::kEqual && kind <= Kind::kGreaterOrEqual;
}

}  // namespace pg_paths::query
