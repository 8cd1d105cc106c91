#include "store/read/query_traits.h"

#include <algorithm>
#include <string_view>
#include <unordered_set>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/relation.h"
#include "pg/sql_text.h"
#include "pg/table_access.h"
#include "pg/tree_walk.h"
#include "store/read/function_versions.h"

extern "C" {
#include "access/transam.h"
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "miscadmin.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"
}

namespace pg_paths::store {
namespace {

struct Findings {
  List* tables = NIL;
  List* views = NIL;
  List* functions = NIL;
  List* row_types = NIL;  // and other types, which have no fields
  bool repeatable = true;
  bool has_row_security = false;
  bool has_session_literal = false;
};

void note_table(const RangeTblEntry& entry, Findings& findings) {
  findings.has_row_security |= entry.securityQuals != NIL;
  findings.repeatable &= entry.securityQuals == NIL && entry.tablesample == nullptr;
  if (entry.relkind == RELKIND_VIEW && OidIsValid(entry.relid)) {
    findings.views = list_append_unique_oid(findings.views, entry.relid);
  } else if (entry.rtekind == RTE_RELATION) {
    findings.tables = list_append_unique_oid(findings.tables, entry.relid);
  }
}

// Their mappings can be altered, while the functions that use them count as immutable.
bool may_name_users_text_search(Node* node) {
  const bool has_type = IsA(node, Const) || IsA(node, Var) || IsA(node, Param) ||
                        IsA(node, FuncExpr) || IsA(node, OpExpr) || IsA(node, RelabelType) ||
                        IsA(node, FieldSelect) || IsA(node, SubscriptingRef);
  const Oid type = has_type ? exprType(node) : InvalidOid;
  if (type != REGCONFIGOID && type != REGDICTIONARYOID) return false;
  return !IsA(node, Const) ||
         DatumGetObjectId(castNode(Const, node)->constvalue) >= FirstNormalObjectId;
}

void note_node(Node* node, Findings& findings) {
  if (IsA(node, RangeTblEntry)) {
    note_table(*castNode(RangeTblEntry, node), findings);
  } else if (IsA(node, Const)) {
    findings.has_session_literal |= pg::depends_on_session(*castNode(Const, node));

  } else if (IsA(node, RowExpr)) {
    findings.row_types =
        list_append_unique_oid(findings.row_types, castNode(RowExpr, node)->row_typeid);
  } else if (IsA(node, Var)) {
    // System columns such as xmax change while the row does not.
    findings.repeatable &= castNode(Var, node)->varattno >= 0;
    findings.row_types = list_append_unique_oid(findings.row_types, castNode(Var, node)->vartype);
  }
  findings.repeatable &= !hides_mutable_parts(node) && !may_name_users_text_search(node);
  note_functions(node, findings.functions);
}

// A function that is given a row may read its fields by name, and a stored row needs their types.
// Each type is listed once, however often others hold it.
std::string field_names(List* types) {
  std::string names;
  std::unordered_set<Oid> seen;
  for (int next = 0; next < list_length(types); ++next) {
    const Oid type = list_nth_oid(types, next);
    if (type < FirstNormalObjectId || !seen.insert(type).second) continue;
    pg::check_interrupts();
    TupleDesc fields = pg::call([type]() -> TupleDesc {
      const Oid element = get_base_element_type(type);
      const Oid base = getBaseType(OidIsValid(element) ? element : type);
      return type_is_rowtype(base) && base != RECORDOID ? lookup_rowtype_tupdesc_copy(base, -1)
                                                        : nullptr;
    });
    if (fields == nullptr) continue;
    for (int i = 0; i < fields->natts; ++i) {
      const Form_pg_attribute field = TupleDescAttr(fields, i);
      names += pg::quote_name(NameStr(field->attname)) + std::to_string(field->atttypid);
      types = pg::call([&] { return lappend_oid(types, field->atttypid); });
    }
    names += ";";
  }
  return names;
}

// These are also changed in place.
bool is_catalog(Oid table) {
  return table < FirstNormalObjectId;
}

// Longer values and trees stand in a fingerprint by their SHA-256, since keys are copied a lot.
constexpr std::size_t kMostLiteralBytes = 1024;
constexpr std::size_t kMostTreeBytes = std::size_t{64} << 10U;

// This and the next two are server code.
Datum digest(Datum bytes) {
  return DirectFunctionCall1(sha256_bytea, bytes);
}

bool is_long_literal(const Node* node) {
  const auto* literal = reinterpret_cast<const Const*>(node);
  return IsA(node, Const) && !literal->constisnull && literal->constlen == -1 &&
         VARSIZE_ANY(DatumGetPointer(literal->constvalue)) > kMostLiteralBytes;
}

// The server writes a value out byte by byte, in one step that no cancel can stop.
const void* with_short_literals(const void* tree) {
  bool has_long = false;
  pg::walk_tree(static_cast<Query*>(const_cast<void*>(tree)),
                [&](Node* node) { has_long |= is_long_literal(node); });
  if (!has_long) return tree;
  auto* copy = static_cast<Query*>(copyObjectImpl(tree));
  pg::walk_tree(copy, [](Node* node) {
    CHECK_FOR_INTERRUPTS();
    if (!is_long_literal(node)) return;
    Const* literal = castNode(Const, node);
    literal->constvalue = digest(literal->constvalue);
    // No type has a negative modifier but -1, so no short literal can pass for this one.
    literal->consttypmod = literal->consttypmod < 0 ? -2 : -3 - literal->consttypmod;
  });
  return copy;
}

}  // namespace

void QueryTraits::add(const QueryTraits& other) {
  const auto merge = [](std::vector<Oid>& relations, const std::vector<Oid>& more) {
    if (more.empty()) return;
    std::unordered_set<Oid> known(relations.begin(), relations.end());
    for (const Oid relation : more) {
      if (known.insert(relation).second) relations.push_back(relation);
    }
  };
  merge(tables, other.tables);
  merge(views, other.views);
  repeatable &= other.repeatable;
  is_built_in &= other.is_built_in;
  is_taken_over |= other.is_taken_over;
  has_row_security |= other.has_row_security;
  is_volatile |= other.is_volatile;
  has_session_literal |= other.has_session_literal;
}

QueryTraits inspect_query(Query* query) {
  Findings findings;
  pg::call([&] {
    pg::walk_tree(query, [&findings](Node* node) { note_node(node, findings); });
    findings.repeatable &= !contain_mutable_functions(reinterpret_cast<Node*>(query));
  });

  QueryTraits traits;
  for (int i = 0; i < list_length(findings.tables); ++i) {
    const std::vector<Oid> family = pg::table_family(list_nth_oid(findings.tables, i));
    traits.tables.insert(traits.tables.end(), family.begin(), family.end());
    const pg::TableAccess access = pg::table_access(family.front());
    findings.repeatable &= access == pg::TableAccess::kHeap;
    traits.is_taken_over |= access == pg::TableAccess::kTakenOver;
  }
  traits.repeatable = findings.repeatable && std::ranges::none_of(traits.tables, is_catalog);
  for (int i = 0; i < list_length(findings.views); ++i) {
    traits.views.push_back(list_nth_oid(findings.views, i));
  }
  traits.has_row_security = findings.has_row_security;
  traits.is_volatile = !traits.repeatable && pg::call([&] {
    return contain_volatile_functions(reinterpret_cast<Node*>(query));
  });
  traits.has_session_literal = findings.has_session_literal;
  FunctionVersions versions = function_versions(findings.functions);
  traits.versions = std::move(versions.text);
  traits.settings = std::move(versions.settings);
  traits.versions += field_names(findings.row_types);
  return traits;
}

void check_table_privileges(const Query* query) {
  pg::call([&] {
    pg::walk_tree(const_cast<Query*>(query), [](Node* node) {
      if (!IsA(node, Query)) return;
      const Query* level = castNode(Query, node);
#if PG_VERSION_NUM >= 160000
      ExecCheckPermissions(level->rtable, level->rteperminfos, true);
#else
      ExecCheckRTPerms(level->rtable, true);
#endif
    });
  });
}

std::string fingerprint(const void* node) {
  // A space within a name or a literal is written with a backslash, so none can pass for this.
  constexpr std::string_view kLocation = " :location ";
  std::string_view tree = pg::call([&] { return nodeToString(with_short_literals(node)); });
  std::string text;
  for (std::size_t found = 0; (found = tree.find(kLocation)) != std::string_view::npos;) {
    pg::check_interrupts();
    text.append(tree.substr(0, found));
    tree.remove_prefix(tree.find_first_not_of("-0123456789", found + kLocation.size()));
  }
  if (text.append(tree).size() <= kMostTreeBytes) return text;
  const Datum bytes = pg::make_text(text);
  const std::string_view hash = pg::text_view(pg::call([&] { return digest(bytes); }));
  text.assign(2 * hash.size(), '0');
  hex_encode(hash.data(), hash.size(), text.data());
  text.shrink_to_fit();
  return text;
}

}  // namespace pg_paths::store
