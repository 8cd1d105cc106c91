#include "query/compile.h"

#include <array>
#include <string>
#include <utility>

#include "base/lru.h"
#include "lang/characters.h"
#include "pg/guard.h"
#include "query/bind/expressions.h"
#include "query/paths/explanation.h"
#include "query/paths/search_call.h"
#include "query/sql/printer.h"
#include "store/definition/resolve.h"

extern "C" {
#include "mb/pg_wchar.h"
}

namespace pg_paths::query {
namespace {

// Outside UTF-8, knows the blanks and punctuation of the Latin and Windows encodings.
lang::Character decode_in_server_encoding(std::string_view text) {
  const int encoding = GetDatabaseEncoding();
  if (encoding == PG_UTF8) return lang::decode_utf8(text);
  const auto byte = static_cast<unsigned char>(text.front());
  const bool is_windows =
      encoding == PG_WIN1250 || encoding == PG_WIN1251 || encoding == PG_WIN1252;
  constexpr std::u32string_view kFrom0x91 = U"\u2018\u2019\u201C\u201D\u2022\u2013\u2014";
  if (is_windows && byte - 0x91U < kFrom0x91.size()) return {kFrom0x91[byte - 0x91U], 1};
  const bool is_as_unicode =
      encoding == PG_LATIN1 || (encoding == PG_WIN1252 && byte > 0xA0) ||
      (byte == 0xA0 && (is_windows || (encoding >= PG_LATIN1 && encoding <= PG_LATIN10)));
  return {is_as_unicode ? byte : char32_t{0}, 1};
}

void append_in_server_encoding(char32_t code_point, std::string& text) {
  std::array<unsigned char, MAX_UNICODE_EQUIVALENT_STRING + 1> bytes{};
  pg::call([&] { pg_unicode_to_server(code_point, bytes.data()); });
  text += reinterpret_cast<const char*>(bytes.data());
}

struct Parsed {
  const Dialect* dialect;
  std::string text;
  std::shared_ptr<const Syntax> tree;
};

// Programs send the same text with other arguments, and parsing is a fifth of a small query's time.
std::shared_ptr<const Syntax> parse(const QueryText& query) {
  constexpr std::size_t kMostQueries = 64;
  constexpr std::size_t kLongestKept = 4096;
  static Lru<Parsed> recent(kMostQueries);
  const Parsed* known = recent.find([&](const Parsed& parsed) {
    return parsed.dialect == &query.dialect && parsed.text == query.text;
  });
  if (known != nullptr) return known->tree;
  auto tree = std::make_shared<const Syntax>(query.dialect.parse(
      query.text, {decode_in_server_encoding, append_in_server_encoding, pg::check_interrupts}));
  if (query.text.size() <= kLongestKept)
    recent.put({&query.dialect, std::string(query.text), tree});
  return tree;
}

}  // namespace

std::unique_ptr<Plan> compile(const QueryText& query) {
  const std::shared_ptr<const Syntax> parsed = parse(query);
  const Syntax& tree = *parsed;
  auto plan = std::make_unique<Plan>(query.dialect.traits().documents);
  const bool explained = plan->is_explained = tree.kind == Kind::kExplain;
  const GraphTables* graph =
      query.graph ? &plan->tables.add_graph(store::resolve_graph(*query.graph)) : nullptr;
  Lowering lowering(query.dialect, query.text, query.arguments, *plan, graph);
  Parameters parameters;
  Expressions expressions(lowering, parameters);

  sql::Select statement = query.dialect.lower_query(expressions, explained ? tree[0] : tree,
                                                    explained ? nullptr : query.row_type);
  if (explained) statement = select_explanations(expressions, query.row_type);
  sql::Printed printed = sql::print(statement);
  plan->sql = std::move(printed.text);
  plan->parameters = parameters.take();
  plan->json_parameters = parameters.take_json();
  for (SearchPlan& search : plan->searches) settle_outputs(search, printed.read_columns);
  return plan;
}

}  // namespace pg_paths::query
