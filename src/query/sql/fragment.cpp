#include "query/sql/fragment.h"

#include <algorithm>
#include <functional>

#include "base/error.h"
#include "query/sql/tree.h"

namespace pg_paths::query::sql {

Fragment Fragment::column(ColumnId column) {
  Fragment fragment({}, Form::kSimple);
  fragment.inputs_.push_back({0, column});
  return fragment;
}

Fragment Fragment::subquery(Select select) {
  Fragment fragment("()");
  fragment.is_volatile_ = (select.rows && select.rows->is_volatile) ||
                          std::any_of(select.outputs.begin(), select.outputs.end(),
                                      std::mem_fn(&Fragment::is_volatile));
  fragment.inputs_.push_back({1, {}, std::make_shared<const Select>(std::move(select))});
  return fragment;
}

Fragment& Fragment::operator+=(const Fragment& other) {
  if (other.empty()) return *this;
  if (size() + other.size() > kMaxBytes) fail_too_large();
  form_ = empty() ? other.form_ : Form::kCompound;
  is_volatile_ |= other.is_volatile_;
  for (const Input& input : other.inputs_) {
    inputs_.push_back({text_.size() + input.offset, input.column, input.subquery});
  }
  text_ += other.text_;
  return *this;
}

void fail_too_large() {
  throw Error(sqlstate::kProgramLimitExceeded, "expression is too large",
              "Name its parts with LET, and pass long lists as parameters.");
}

}  // namespace pg_paths::query::sql
