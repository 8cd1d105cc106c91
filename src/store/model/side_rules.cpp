#include "store/model/side_rules.h"

namespace pg_paths::store {

Rules budget_rules(const Rules& searched, const std::string& budget) {
  Rules rules = searched;
  for (EdgeRules& table : rules.edges) {
    if (table.forward) table.forward->weight = budget;
    if (table.reverse) table.reverse->weight = budget;
  }
  rules.null_weight = NullWeight::kDefault;
  rules.default_weight = 0;
  rules.allow_negative = false;
  return rules;
}

}  // namespace pg_paths::store
