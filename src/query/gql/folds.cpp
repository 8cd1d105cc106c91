#include "query/gql/folds.h"

#include <algorithm>

#include "query/bind/hazards.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

// The children of a Reduce.
enum ReducePart : std::uint8_t { kAccumulator, kStart, kItemName, kItems, kStep, kTest };

// Three-valued: unknown if a test that is null could have changed the outcome.
Value quantify(sql::Rows rows, Kind quantity, const Sql& test) {
  const Sql outcome = rows.aggregate(test, [&](const Sql& each) {
    const Sql counted = quantity == Kind::kAll ? sql::negation(each) : each;
    const Sql count = sql::builtin("count", {"*"}) + " FILTER (WHERE " + counted + ")";
    const Sql is_unknown = sql::builtin("bool_or", {sql::is_null(each)});
    const bool is_single = quantity == Kind::kSingle;
    const Sql decided = Sql::truth(quantity == Kind::kAny);
    return "CASE WHEN " + sql::infix(count, ">", is_single ? "1" : "0") + " THEN " + decided +
           " WHEN " + is_unknown + " THEN NULL ELSE " +
           (is_single ? sql::infix(count, "=", "1") : sql::negation(decided)) + " END";
  });
  return boolean(rows.only(outcome));
}

bool is_same_kind(const Value& left, const Value& right) {
  return left.shape == right.shape && left.type == right.type && left.keys == right.keys &&
         left.tables.size() == right.tables.size() && left.is_always_null == right.is_always_null &&
         (left.shape == Shape::kScalar ||
          std::equal(left.parts.begin(), left.parts.end(), right.parts.begin(), is_same_kind));
}

// A recursive query with a row for the start and one for each item.
class Fold {
 public:
  Fold(Expressions& expressions, const Syntax& node, const Value& items)
      : expressions_(expressions),
        node_(node),
        items_(items),
        size_(sql::builtin("jsonb_array_length", {items.sql})),
        rows_(expressions.lowering().new_rows()) {
    sql::ColumnIds& ids = expressions.lowering().column_ids();
    const Sql done = Sql::column(ids.next());
    const Sql so_far = Sql::column(ids.next());
    const Values terms = settle_kind(done, so_far);
    const Value kind = expressions.as_item(terms[0]);
    // Both terms must agree even in their collations.
    const auto term = [&](const Value& value) {
      return sql::cast(value.sql, kind.type) +
             (kind.type == TEXTOID ? " COLLATE pg_catalog.\"default\"" : "");
    };
    const sql::Fragments columns = rows_.call(
        "(WITH RECURSIVE fold(" + done + ", " + so_far + ") AS (SELECT 0, " + term(terms[1]) +
            " UNION ALL SELECT " + sql::infix(done, "+", "1") + ", " + term(terms[2]) +
            " FROM fold WHERE " + sql::infix(done, "<", size_) + ") TABLE fold)",
        2);
    done_ = columns[0];
    result_ = like(kind, columns[1]);
  }

  Value last() {
    rows_.filter(sql::infix(done_, "=", size_));
    return like(result_, rows_.only(result_.sql));
  }

  Value all_pass() {
    rows_.filter(sql::infix(done_, ">", "0"));
    const Expressions::Block block(expressions_);
    define(result_, sql::infix(done_, "-", "1"));
    return quantify(rows_, Kind::kAll, expressions_.condition(node_[kTest]));
  }

 private:
  void define(const Value& accumulator, const Sql& position) {
    expressions_.define(node_[kAccumulator].text, accumulator);
    expressions_.define(node_[kItemName].text, expressions_.item_at(items_, position));
  }

  // The accumulator, the start and the step, in a kind that the step does not widen any further.
  Values settle_kind(const Sql& done, const Sql& so_far) {
    constexpr int kMostRounds = 6;
    const Value start = expressions_.lower(node_[kStart]);
    Value accumulator = like(start, so_far);
    for (int round = 0; round < kMostRounds; ++round) {
      const Expressions::Block block(expressions_);
      define(accumulator, done);
      // At first the accumulator is the start, and a constant fits more types than its own.
      Values terms{round == 0 ? start : accumulator, start, expressions_.lower(node_[kStep])};
      const Value widened = like(expressions_.unify(terms), so_far);
      if (is_same_kind(widened, accumulator)) return terms;
      accumulator = widened;
    }
    expressions_.lowering().refuse(node_, "an accumulator whose type keeps changing");
  }

  Expressions& expressions_;
  const Syntax& node_;
  const Value& items_;
  Sql size_;
  sql::Rows rows_;
  Sql done_;
  Value result_;
};

}  // namespace

Value test_items(Expressions& expressions, const Value& items, Kind quantity,
                 const std::function<Sql(const Value&)>& test) {
  return expressions.with_value(items, [&](const Value& whole) {
    sql::Rows rows = expressions.lowering().new_rows();
    const Sql passes = test(expressions.loop_over(rows, whole));
    return quantify(rows, quantity, passes);
  });
}

Value lower_quantified(Expressions& expressions, const Syntax& node) {
  const Value items = expressions.as_list(expressions.lower(looped_list(node)));
  return test_items(expressions, items, node[0].kind, [&](const Value& item) {
    const Expressions::Block block(expressions);
    expressions.define_item(node, item);
    return expressions.condition(node.children.back());
  });
}

Sql lower_filter(Expressions& expressions, const Syntax& condition) {
  if (condition.kind == Kind::kAnd) {
    return sql::all_of(
        {lower_filter(expressions, condition[0]), lower_filter(expressions, condition[1])});
  }
  Sql test = expressions.condition(condition);
  const bool is_negated = condition.kind == Kind::kNot;
  const Syntax& loop = is_negated ? condition[0] : condition;
  if (loop.kind != Kind::kQuantified || test.is_volatile() || has_subquery(loop)) return test;
  const bool forbids = loop.has(is_negated ? Kind::kAny : Kind::kNone);
  if (!forbids && (is_negated || !loop.has(Kind::kAll))) return test;

  const Syntax demand =
      forbids ? made_node(Kind::kNot, loop, {loop.children.back()}) : loop.children.back();
  const std::vector<std::string> names{loop[1].text};
  bool may_fail = false;
  const Value items = expressions.as_list(expressions.lower(looped_list(loop)));
  const Value may_hold = test_items(expressions, items, Kind::kAll, [&](const Value& item) {
    const Expressions::Block block(expressions);
    expressions.define_item(loop, item);
    may_fail = risk_of_condition(expressions, demand, names) == Risk::kGuardable;
    return may_fail ? guarded_condition(expressions, demand, names) : Sql::truth(true);
  });
  return may_fail ? sql::when(may_hold.sql, test) : test;
}

Value lower_reduce(Expressions& expressions, const Syntax& node) {
  Value items = expressions.as_list(expressions.lower(node[kItems]));
  if (items.item().shape == Shape::kElement && expressions.reads_references()) {
    const std::string announcer = std::to_string(expressions.lowering().new_number());
    items = like(items, sql::own("announce", {items.sql, announcer}));
  }
  return expressions.with_value(items, [&](const Value& whole) {
    Fold fold(expressions, node, whole);
    return node.kind == Kind::kReduce ? fold.last() : fold.all_pass();
  });
}

}  // namespace pg_paths::query::gql
